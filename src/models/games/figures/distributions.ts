// How traits, fitness and numbers of neighbours are distributed over a population.
import type { StoredGraph } from "../../../graphs/graph.ts";
import { colourScale, orderedColours, PLAIN_COLOUR } from "../../../plots/colours.ts";
import {
  evenSample,
  extentOf,
  type Figure,
  type Layer,
  type LegendEntry,
  legendEntries,
  type Panel,
  panelSize,
  widened,
} from "../../../plots/figure.ts";
import type { FigureDefinition } from "../../../plots/figure-set.ts";
import { formatValue } from "../../../plots/format.ts";
import type { PointConfig } from "../../../plots/plot-data.ts";
import type { Selection } from "../../../plots/selection.ts";
import { gridRaster } from "../../../plots/views/heat-map.ts";
import {
  type Bins,
  binOf,
  binTotals,
  CUT_NOTE,
  cutAt,
  historyRaster,
  PEAK_NOTE,
  stackedBars,
  typicalPeak,
} from "../../../plots/views/histogram.ts";
import { withSingularPoints } from "../../../theory/figures/adaptive-dynamics.ts";
import type { AdaptiveDynamics } from "../../../theory/singular-points.ts";
import { adaptiveDynamicsOf } from "../analysis/adaptive-dynamics.ts";
import type { Trait } from "../catalogue/game.ts";
import type { GamesConfig } from "../schema.ts";
import { resolveSettings } from "../settings.ts";
import { type FigureContext, graphOf, type PopulationInfo, planOf } from "./context.ts";
import { evolvedGraph } from "./space.ts";

const SHARE = "Share of nodes";
const MAX_TIMES = 1000;

/** Each bin's share of the nodes, from the rows of `individuals` or from those of a histogram. */
function shares(rows: Selection, column: string, bins: Bins, size: number): Float64Array {
  if (!rows.has("bin")) return binTotals(bins, rows.numbers(column), () => 1).map((count) => count / size);
  const [high, frequency] = [rows.numbers("high"), rows.numbers("frequency")];
  return binTotals(
    bins,
    rows.numbers("low").map((low, i) => (low + high[i]) / 2),
    (i) => frequency[i],
  );
}

const sizeOf = ({ data, selected }: FigureContext, { name }: PopulationInfo): number =>
  planOf(data, selected.point, name).size;
const binCount = ({ data, selected }: FigureContext): number => data.configAt<GamesConfig>(selected.point).config.bins;

/** The distribution of a trait at each of some times. */
function histogramsOf(
  context: FigureContext,
  table: string,
  population: PopulationInfo,
  { name, low, high }: Trait,
): { bins: Bins; at(times: readonly number[]): Float64Array[] } {
  const rows = context.selected
    .rows(table)
    .where([...population.match, ...(table === "individuals" ? [] : [["trait", name] as const])]);
  const [bins, size] = [{ domain: [low, high], count: binCount(context) } as const, sizeOf(context, population)];
  return { bins, at: (times) => rows.atTimes(times).map((own) => shares(own, name, bins, size)) };
}

function barsPanel(
  { bins, at }: ReturnType<typeof histogramsOf>,
  population: PopulationInfo,
  { name }: Trait,
  time: number,
): Panel {
  return {
    heading: [population.name, `t = ${formatValue(time)}`].filter(Boolean).join(", "),
    size: [220, 220],
    x: { title: name, domain: bins.domain },
    y: { title: SHARE, include: [0] },
    layers: stackedBars(bins, [{ heights: at([time])[0], colour: PLAIN_COLOUR }]),
  };
}

function traitPanels(context: FigureContext, table: string, population: PopulationInfo, trait: Trait): Panel[] {
  const { selected, titleOf } = context;
  const found = histogramsOf(context, table, population, trait);
  const [{ name }, { bins }] = [trait, found];
  const bars = barsPanel(found, population, trait, selected.snapshotTimes(1)[0]);
  const times = evenSample(selected.times, MAX_TIMES);
  if (times.length < 2) return [bars];
  const histograms = found.at(times);
  const { legend, colourOf } = colourScale(SHARE, [0, typicalPeak(histograms)], "density");
  const axes = { x: { title: titleOf("t"), domain: extentOf(times) }, y: { title: name, domain: bins.domain } };
  const history: Panel = {
    heading: population.name,
    size: [360, 220],
    ...axes,
    layers: [historyRaster(times, histograms, colourOf)],
    legend,
  };
  const dynamicsOf = ({ config, context }: PointConfig<GamesConfig>): AdaptiveDynamics =>
    adaptiveDynamicsOf(resolveSettings(config, context.params), context);
  return [withSingularPoints(history, name, context, dynamicsOf), bars];
}

function planePanel(
  context: FigureContext,
  table: string,
  population: PopulationInfo,
  [x, y]: readonly Trait[],
  time: number,
): Panel {
  const count = binCount(context);
  const all = context.selected.rows(table).where([...population.match, ["t", time]]);
  const isBinned = table !== "individuals";
  const rows = isBinned
    ? all.where([
        ["trait_x", x.name],
        ["trait_y", y.name],
      ])
    : all;
  const positionsOf = ({ name, low, high }: Trait, binned: string): Float64Array =>
    isBinned ? rows.numbers(binned) : rows.numbers(name).map((value) => binOf({ domain: [low, high], count }, value));
  const [across, up] = [positionsOf(x, "bin_x"), positionsOf(y, "bin_y")];
  const weights = isBinned ? rows.numbers("frequency") : new Float64Array(rows.count).fill(1);
  const total = isBinned ? 1 : sizeOf(context, population);
  const sums = new Map<number, number>();
  for (const [i, weight] of weights.entries()) {
    const cell = across[i] + count * (count - 1 - up[i]);
    if (weight > 0) sums.set(cell, (sums.get(cell) ?? 0) + weight);
  }
  const { legend, colourOf } = colourScale(SHARE, extentOf([0, ...sums.values()].map((sum) => sum / total)), "density");
  const colours = new Map(Array.from(sums, ([cell, sum]) => [cell, colourOf(sum / total)]));
  return {
    heading: population.name,
    size: [260, 260],
    x: { title: x.name, domain: [x.low, x.high] },
    y: { title: y.name, domain: [y.low, y.high] },
    layers: [gridRaster(count, count, (column, row) => colours.get(column + count * row))],
    legend,
  };
}

export function traitFigures(context: FigureContext): FigureDefinition[] {
  const { all, selected } = context;
  const traits = all.flatMap((population) => population.traits.map((trait) => ({ population, trait })));
  const pairs = all.flatMap((population) =>
    population.traits.flatMap((x, i) => population.traits.slice(i + 1).map((y) => ({ population, pair: [x, y] }))),
  );
  const distribution = (table: string): Figure => ({
    title: "Distribution of traits",
    caption: [selected.caption, selected.times.length > 1 ? PEAK_NOTE : ""],
    panels: traits.flatMap(({ population, trait }) => traitPanels(context, table, population, trait)),
    columns: 2,
  });
  const moving = (table: string): ((time: number) => Figure) => {
    const found = traits.map(({ population, trait }) => histogramsOf(context, table, population, trait));
    const tops = found.map(({ at }) => typicalPeak(at(evenSample(selected.times, MAX_TIMES))));
    return (time) => ({
      title: "Distribution of traits",
      caption: [selected.caption, CUT_NOTE],
      panels: traits.map(({ population, trait }, i) =>
        cutAt({ ...barsPanel(found[i], population, trait, time), size: panelSize(traits.length) }, tops[i]),
      ),
    });
  };
  const plane =
    (table: string) =>
    (time: number): Figure => ({
      title: "Joint distribution of traits",
      caption: [selected.caption, `At t = ${formatValue(time)}.`],
      panels: pairs.map(({ population, pair }) => planePanel(context, table, population, pair, time)),
    });
  const ofRun = { shows: "run", takes: ["time"] } as const;
  const offers: [boolean, FigureDefinition][] = [
    [
      traits.length > 0,
      {
        name: "trait-distribution",
        tables: ["trait-histogram", "individuals"],
        ...ofRun,
        needsAllTimes: true,
        draw: distribution,
        animate: moving,
      },
    ],
    [
      pairs.length > 0,
      {
        name: "trait-plane",
        tables: ["trait-histogram-2d", "individuals"],
        ...ofRun,
        draw: (table) => plane(table)(selected.snapshotTimes(1)[0]),
        animate: plane,
      },
    ],
  ];
  return offers.filter(([applies]) => applies).map(([, definition]) => definition);
}

export function fitnessFigure(context: FigureContext): FigureDefinition {
  const { selected } = context;
  const draw = (table: string): Figure => {
    const [time] = selected.snapshotTimes(1);
    const present = selected.rows(table).where([["t", time]]);
    const isExtinct = present.has("bin") ? !present.numbers("frequency").some(Boolean) : present.count === 0;
    const scored = context.all.filter(({ kind }) => kind !== "sir");
    const panels = scored.map((population): Panel => {
      const rows = present.where(population.match);
      const column = population.kind === "network" ? "score" : "fitness";
      const [low, high] = widened(
        extentOf(...(rows.has("bin") ? ["low", "high"] : [column]).map((name) => rows.numbers(name))),
      );
      const bins: Bins = { domain: [low, high], count: rows.has("bin") ? binCount(context) : 40 };
      const kinds = population.strategies.length > 0 ? population.strategies : [{ label: "", colour: PLAIN_COLOUR }];
      const size = sizeOf(context, population);
      const parts = kinds.map(({ label, colour }) => ({
        colour,
        heights: shares(label ? rows.where([["strategy", label]]) : rows, column, bins, size),
      }));
      return {
        heading: population.name,
        size: panelSize(scored.length),
        x: { title: context.titleOf(column) },
        y: { title: SHARE, include: [0] },
        layers: stackedBars(bins, parts),
        legend: { entries: legendEntries(population.strategies, "square") },
      };
    });
    return {
      title: "Distribution of fitness",
      caption: [
        selected.caption,
        `At t = ${formatValue(time)}.`,
        isExtinct ? "The population is extinct." : scored[0].strategies.length > 1 ? "Bars are stacked." : "",
      ],
      panels,
    };
  };
  return {
    name: "fitness-distribution",
    tables: ["fitness-histogram", "individuals"],
    shows: "run",
    takes: ["time"],
    draw,
  };
}

/** Dots on log scales if there are hubs, and otherwise stems. */
function degreePanel(graph: StoredGraph, heading: string | undefined, count: number): Panel {
  const directions = graph.directed ? [graph, graph.incoming] : [graph];
  const labels = graph.directed ? ["out", "in"] : [];
  const colours = [PLAIN_COLOUR, orderedColours(2)[1]];
  const log = graph.maxDegree >= 30 && graph.maxDegree > (5 * graph.offsets[graph.size]) / graph.size;
  const layers = directions.flatMap(({ offsets }, i): Layer[] => {
    const counts = new Float64Array(graph.maxDegree + 1);
    for (let node = 0; node < graph.size; node++) counts[offsets[node + 1] - offsets[node]]++;
    const degrees = [...counts.keys()].filter((degree) => counts[degree] > 0);
    const x = degrees.map((degree) => degree + (graph.directed && !log ? 0.24 * i - 0.12 : 0));
    const y = degrees.map((degree) => counts[degree] / graph.size);
    const stems: Layer = {
      kind: "line",
      x: x.flatMap((at) => [at, at, NaN]),
      y: y.flatMap((top) => [0, top, NaN]),
      colour: colours[i],
    };
    return [...(log ? [] : [stems]), { kind: "dots", x, y, colour: colours[i], radius: 3 }];
  });
  return {
    heading,
    size: panelSize(count),
    x: { title: "Degree (links per node)", log, integer: true, include: log ? [] : [0, graph.maxDegree + 1] },
    y: { title: SHARE, log },
    layers,
    legend: { entries: labels.map((label, i): LegendEntry => ({ label, colour: colours[i], symbol: "dot" })) },
  };
}

/** By default it is drawn only for graphs that are neither lattices nor regular. */
export function degreeFigures(context: FigureContext): FigureDefinition[] {
  const { data, selected, all } = context;
  const figure = (graphs: readonly [StoredGraph, string?][], when = ""): Figure => ({
    title: "Distribution of degrees",
    caption: [selected.caption, when],
    panels: graphs.map(([graph, heading]) => degreePanel(graph, heading, graphs.length)),
  });
  const name = "degree-distribution";
  if (all[0].kind === "network") {
    const [time] = selected.snapshotTimes(1);
    return [
      {
        name,
        tables: ["links"],
        shows: "run",
        takes: ["time"],
        draw: () => figure([[evolvedGraph(context, time)]], `At t = ${formatValue(time)}.`),
      },
    ];
  }
  const { config } = data.configAt<GamesConfig>(selected.point);
  const uses = all.flatMap(({ name: population }) => {
    const isApart =
      (config.populations?.[population ?? ""]?.competition_graph ?? config.competition_graph) !== undefined;
    const keys = isApart ? ["graph", "competition_graph"] : ["graph"];
    return keys.map((key) => ({
      population,
      key,
      heading: [population, isApart && key.replace("_", " ")].filter(Boolean).join(", "),
    }));
  });
  const isAsked = data.options.figures !== undefined;
  const draw = (): Figure =>
    figure(
      uses.flatMap(({ population, key, heading }): [StoredGraph, string][] => {
        const { kind, lattice } = planOf(data, selected.point, population, key);
        if (kind !== "stored" || (lattice?.intact && !isAsked)) return [];
        const graph = graphOf(data, selected, population, key) as StoredGraph;
        return graph.regular && !isAsked ? [] : [[graph, heading]];
      }),
    );
  return [{ name, tables: [], shows: "run", draw }];
}
