// The views of the family `traits`.

import { counted } from "../../../core/checking/wording.ts";
import { Table } from "../../../core/table.ts";
import { type LiveFigure, LiveTables, MAX_SNAPSHOTS, type Tables } from "../../../live/live-tables.ts";
import { pointCloud } from "../../../live/point-cloud.ts";
import type { PointCloud } from "../../../live/protocol.ts";
import { seriesViewName, timeSeriesViews } from "../../../live/time-series.ts";
import { type LiveModel, Notice, type View } from "../../../live/view.ts";
import type { WatchedRun } from "../../../live/watched-run.ts";
import { extentOf, widened } from "../../../plots/figure.ts";
import type { Viewport } from "../../../plots/render/pane.ts";
import { linearTicks, scaleOf } from "../../../plots/scales.ts";
import { DENSITY_SCALE, type Dimension, localDensity } from "../../../plots/views/scatter.ts";
import type { TraitsState } from "../family.ts";
import { figureSetOf } from "../figures/figures.ts";
import type { TraitsConfig } from "../schema.ts";
import { prepareLayout } from "../spaces.ts";

/** The sizes of the samples of individuals: for each past time, and for the present. */
const [PAST_SAMPLE, PRESENT_SAMPLE] = [150, 5000];
const MAX_COORDINATES = 12;

/** The columns of up to `max` individuals, evenly spread over all. */
function sample(state: TraitsState, columns: readonly string[], max: number): Float64Array[] {
  const count = Math.min(max, state.size);
  return columns.map((name) => {
    const all = state.column(name);
    return new Float64Array(count).map((_, i) => all[Math.floor((i * all.length) / count)]);
  });
}

function tableOf(samples: ReadonlyMap<number, readonly Float64Array[]>, columns: readonly string[]): Table {
  const rowCount = [...samples.values()].reduce((sum, [first]) => sum + first.length, 0);
  const [times, ...cells] = ["t", ...columns].map(() => new Float64Array(rowCount));
  let row = 0;
  for (const [time, values] of samples) {
    times.fill(time, row, row + values[0].length);
    for (const [i, some] of values.entries()) cells[i].set(some, row);
    row += values[0].length;
  }
  return new Table(new Map([["t", times], ...columns.map((name, i) => [name, cells[i]] as const)]));
}

function cloudOf(axes: readonly Dimension[], viewport: Viewport): PointCloud {
  const [time, x, y] = axes;
  if (time.values.length === 0) throw new Notice("The population is extinct.");
  const scales = axes.map(({ domain }) => scaleOf(domain, [0, 1]));
  const density = localDensity([x, y], time);
  const positions = new Float32Array(3 * density.length).map((_, i) =>
    scales[i % 3](axes[i % 3].values[Math.floor(i / 3)]),
  );
  const colours = DENSITY_SCALE.coloursOf(density.length, (i) => density[i]);
  return {
    ...pointCloud(positions, colours, DENSITY_SCALE.legend, viewport),
    diameter: 0.011,
    axes: axes.map(({ title, domain }, axis) => ({
      title,
      ticks: linearTicks(domain, 4).map(({ at, label }) => ({ at: scales[axis](at), label })),
    })),
  };
}

/** The lab shows a point cloud that can be turned. SVG has the figure, with a fixed point of view. */
function boxView(liveTables: LiveTables, figure: LiveFigure, past: () => Tables): View {
  return {
    ...liveTables.view(figure),
    render(request) {
      const { individuals } = past();
      const dimensions = ["t", request.chosen.Against, request.chosen.Trait].map((name): Dimension => {
        const values = individuals.numbers(name);
        const domain = widened(extentOf(values, name === "t" ? [0, liveTables.end] : []));
        return { title: liveTables.figureSet.titleOf(name), values, domain };
      });
      return { ...cloudOf(dimensions, request), caption: figure.note };
    },
  };
}

export function liveModelOf(run: WatchedRun): LiveModel {
  run.ticksAtWholeTimes = true;
  const state = run.simulations[0].state as TraitsState;
  const liveTables = new LiveTables(run, figureSetOf);
  const data = liveTables.plotData();
  const { config, context } = data.configAt<TraitsConfig>(data.selectedRun().point);
  const position = prepareLayout(config, context).position?.name;
  const others = state.coordinates.filter((name) => name !== position).slice(0, MAX_COORDINATES);
  const coordinates = [...others, ...(position === undefined ? [] : [position])];
  const columns = [...coordinates, ...(position === undefined ? [] : ["geo"])];

  const history = run.remember(() => sample(state, columns, PAST_SAMPLE), MAX_SNAPSHOTS);
  const past = (): Tables => ({ individuals: tableOf(history(), columns) });
  const present = (): Tables => ({
    individuals: tableOf(history().set(run.time, sample(state, columns, PRESENT_SAMPLE)), columns),
  });
  const ofPast = { tables: past, note: `Up to ${PAST_SAMPLE} individuals are drawn for each time.` };
  const ofPresent = { tables: present, note: `Up to ${counted(PRESENT_SAMPLE, "individual")} are drawn.` };
  const ofTrait = {
    menus: { Trait: columns },
    options: ({ Trait }) => ({ columns: [Trait] }),
  } satisfies Partial<LiveFigure>;
  const ofPair = {
    menus: {
      Trait: columns,
      Against: [...(others.length > 0 && position ? [position] : []), ...columns.slice(1), columns[0]],
    },
    options: ({ Trait, Against }) => ({ columns: [Trait], x: Against, time: run.time }),
  } satisfies Partial<LiveFigure>;

  const figures: LiveFigure[] = [
    { name: "trait-time", title: "Branching diagram", ...ofPast, ...ofTrait },
    { name: "trait-plane", title: "Individuals now", ...ofPresent, ...ofPair },
    {
      name: "lineages",
      title: "Lineages",
      tables: liveTables.present("lineages"),
      ...ofTrait,
      menus: { Trait: coordinates },
    },
    { name: "patch-trait-time", title: "Traits by patch", ...ofPast, ...ofTrait },
    { name: "patches", title: "Patches", tables: liveTables.present("patches") },
  ];
  const offered = figures.filter(
    ({ name }) => liveTables.offers(name) && (columns.length > 1 || name !== "trait-plane"),
  );
  const box = { name: "trait-3d", title: "History in 3D", ...ofPast, ...ofPair };
  return {
    run,
    views: [
      ...offered.map((figure) => liveTables.view(figure)),
      ...(columns.length > 1 ? [boxView(liveTables, box, past)] : []),
      ...timeSeriesViews(liveTables),
    ],
    initialViews: ["trait-time", "patches", coordinates.length > 1 ? "trait-plane" : "lineages", seriesViewName("N")],
    stepsByEvent: true,
  };
}
