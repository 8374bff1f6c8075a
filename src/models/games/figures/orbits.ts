// The paths of runs through the space of states: the simplex, and the phase plane.
import { ScenarioError } from "../../../core/checking/errors.ts";
import { counted } from "../../../core/checking/wording.ts";
import { PLAIN_COLOUR } from "../../../plots/colours.ts";
import {
  coordinatesOf,
  type Figure,
  INK,
  type Label,
  type Layer,
  type Legend,
  type LegendEntry,
  legendEntries,
} from "../../../plots/figure.ts";
import { chosenColumns, type FigureDefinition } from "../../../plots/figure-set.ts";
import { type Point, SIMPLEX_CORNERS, SIMPLEX_HEIGHT, simplexPoint } from "../../../plots/geometry/simplex.ts";
import type { PlotData } from "../../../plots/plot-data.ts";
import type { Selection } from "../../../plots/selection.ts";
import { barePanel } from "../../../plots/views/graph.ts";
import { describeFailures, describeSubset, remainingCombinations } from "../../../plots/views/sample.ts";
import { groupingOf } from "../../../plots/views/time-series.ts";
import type { FigureContext, PopulationInfo, Strategy } from "./context.ts";
import { onPlane, onSimplex, portraitOf } from "./rest-points.ts";

const MAX_ORBITS = 12;
/** The number of points of all orbits in a panel together. */
const MAX_STATES = 30_000;

interface Orbits {
  readonly layers: Layer[];
  readonly legend: Legend;
  readonly caption: string[];
}

/** Each run has its own orbit, since averaging cycles that drift out of phase would hide them. */
function orbitsOf(data: PlotData, statesIn: (rows: Selection) => Point[]): Orbits {
  const points = remainingCombinations(data, data.rows(), "t");
  const grouping = points.length > 1 ? groupingOf(points, data) : undefined;
  const replicates = data.rows().distinct("replicate").length;
  const each = Math.min(replicates, Math.max(1, Math.floor(MAX_ORBITS / points.length)));
  const runs = points.map(({ rows }) => rows.split(["replicate"]).slice(0, each));
  const orbits = runs.flatMap((own, i) =>
    own.map((run) => {
      const stride = Math.ceil((run.rows.count * each * points.length) / MAX_STATES);
      const states = statesIn(run.rows.filter((place) => place % stride === 0 || place === run.rows.count - 1));
      return {
        colour: grouping?.groups[i].colour ?? PLAIN_COLOUR,
        // The one orbit of an equation stands out among the replicates that it is overlaid with.
        standsOut: each > 1 && own.length === 1,
        states: states.filter(([x, y]) => !Number.isNaN(x + y)),
      };
    }),
  );
  const entries: LegendEntry[] = [
    ...legendEntries(grouping?.groups ?? [], "line"),
    { label: "start", colour: INK, symbol: "ring" },
    { label: "end", colour: INK, symbol: "dot" },
  ];
  return {
    layers: [
      ...orbits
        .toSorted((a, b) => +a.standsOut - +b.standsOut)
        .map(
          ({ states, colour, standsOut }): Layer => ({
            kind: "line",
            ...coordinatesOf(states),
            colour,
            width: standsOut ? 2 : 1,
            arrow: true,
            opacity: each > 1 && !standsOut ? 0.5 : 1,
          }),
        ),
      {
        kind: "dots",
        ...coordinatesOf(orbits.flatMap(({ states }) => states.slice(0, 1))),
        colour: "#ffffff",
        outline: INK,
        radius: 4,
      },
      { kind: "dots", ...coordinatesOf(orbits.flatMap(({ states }) => states.slice(-1))), colour: INK, radius: 3 },
    ],
    legend: { title: grouping?.title, entries },
    caption: [
      data.filterCaption,
      each < replicates
        ? describeSubset(each, replicates, "replicates")
        : replicates > 1
          ? `${counted(replicates, "replicate")}.`
          : "",
      describeFailures(data),
    ],
  };
}

/** The triangle, with a line for each fifth of each share, and its corners named. */
export function triangle(corners: readonly Strategy[]): { under: Layer[]; over: Layer[] } {
  const turned = (shares: number[], by: number): Point =>
    simplexPoint(shares[(3 - by) % 3], shares[(4 - by) % 3], shares[(5 - by) % 3]);
  const levels = [0.2, 0.4, 0.6, 0.8];
  const polyline = (points: readonly Point[], colour: string): Layer => ({
    kind: "line",
    ...coordinatesOf(points),
    colour,
    width: 1,
  });
  const grid = [0, 1, 2].flatMap((by) =>
    levels.flatMap((level): Point[] => [
      turned([level, 1 - level, 0], by),
      turned([level, 0, 1 - level], by),
      [NaN, NaN],
    ]),
  );
  const label = ([x, y]: Point, text: string, style: Partial<Label>): Label => ({
    kind: "label",
    x,
    y,
    text,
    ...style,
  });
  const sides: Partial<Label>[] = [
    { align: "right", shift: [-6, -2] },
    { shift: [0, 11] },
    { align: "left", shift: [6, -2] },
  ];
  const names: Partial<Label>[] = [
    { align: "right", shift: [-9, 8] },
    { align: "left", shift: [9, 8] },
    { shift: [0, -16] },
  ];
  return {
    under: [
      polyline(grid, "#e2e2e2"),
      polyline([...SIMPLEX_CORNERS, SIMPLEX_CORNERS[0]], INK),
      {
        kind: "dots",
        ...coordinatesOf(SIMPLEX_CORNERS),
        colour: (i) => corners[i].colour,
        radius: 6,
      },
    ],
    over: corners.flatMap(({ label: name }, by) => [
      label(SIMPLEX_CORNERS[by], name, { ...names[by], size: 13 }),
      ...levels.map((level) => label(turned([level, 0, 1 - level], by), String(level), { ...sides[by], size: 10 })),
    ]),
  };
}

function simplexFigure(data: PlotData, triples: readonly { heading?: string; corners: readonly Strategy[] }[]): Figure {
  const drawn = triples.map(({ heading, corners }) => {
    const { layers, legend, caption } = orbitsOf(data, (rows) => {
      const [first, second, third] = corners.map(({ name }) => rows.numbers(name));
      return Array.from(first, (share, i) => simplexPoint(share, second[i], third[i]));
    });
    const { under, over } = triangle(corners);
    const panel = barePanel([340, 340 * SIMPLEX_HEIGHT], [...under, ...layers, ...over], [0, 1], [0, SIMPLEX_HEIGHT]);
    return {
      caption,
      panel: onSimplex(
        { ...panel, heading, legend },
        corners.map(({ name }) => name),
        portraitOf(data),
      ),
    };
  });
  return {
    title: "Orbits in the simplex of shares",
    caption: [...drawn[0].caption, "Each side is marked with the share that rises along it."],
    panels: drawn.map(({ panel }) => panel),
  };
}

function planeFigure({ data, titleOf }: FigureContext, [x, y]: readonly string[]): Figure {
  const { layers, legend, caption } = orbitsOf(data, (rows) => {
    const up = rows.numbers(y);
    return Array.from(rows.numbers(x), (across, i) => [across, up[i]]);
  });
  const axisOf = (column: string, name: string): { title: string; log?: boolean } => ({
    title: titleOf(column),
    log: data.options.log?.includes(name),
  });
  return {
    title: "Phase plane",
    caption,
    panels: [
      onPlane({ size: [320, 300], x: axisOf(x, "x"), y: axisOf(y, "y"), layers, legend }, [x, y], portraitOf(data)),
    ],
  };
}

/** The columns that together determine a population's state. */
export function freeColumns({ strategies, traits, hasVacancy, hasDensities, column }: PopulationInfo): string[] {
  if (traits.length > 0) return traits.map(({ name }) => column(`mean_${name}`));
  return strategies.slice(0, hasVacancy || hasDensities ? undefined : -1).map(({ name }) => name);
}

export function orbitFigures(context: FigureContext): FigureDefinition[] {
  const { data, all } = context;
  /** The option `columns`, or else the defaults. */
  const chosen = (count: number, defaults: readonly string[]): readonly string[] => {
    const columns = chosenColumns(data, data.rows()) ?? defaults;
    if (columns.length === count) return columns;
    throw new ScenarioError(["columns"], `this figure shows ${count} columns of series. Name that many.`);
  };
  const strategies = all.flatMap((population) => population.strategies);
  const cornerOf = (name: string): Strategy =>
    strategies.find((one) => one.name === name) ?? { name, label: name, colour: INK };
  const triples = all
    .filter((population) => population.strategies.length === 3)
    .map(({ name, strategies: corners }) => ({ heading: name, corners }));
  const simplex = (): Figure =>
    simplexFigure(
      data,
      triples.length > 0 && !data.options.columns ? triples : [{ corners: chosen(3, []).map(cornerOf) }],
    );
  const free = all.flatMap(freeColumns);
  const isStill = context.selected.times.length < 2 || data.varied.length > 0;
  return [
    {
      name: "simplex",
      tables: ["series"],
      takes: ["columns"],
      onRequest: isStill || triples.length === 0,
      draw: simplex,
    },
    {
      name: "phase-plane",
      tables: ["series"],
      takes: ["columns"],
      onRequest: isStill || free.length !== 2 || triples.length > 0,
      draw: () => planeFigure(context, chosen(2, free.slice(0, 2))),
    },
  ];
}
