// Individuals as dots: their traits against time, against position, and against both.
import { ScenarioError } from "../../../core/checking/errors.ts";
import { colourScale, PLAIN_COLOUR } from "../../../plots/colours.ts";
import {
  type Extent,
  evenSample,
  extentOf,
  type Figure,
  type Panel,
  panelSize,
  widened,
} from "../../../plots/figure.ts";
import { checkColumn, chosenColumns } from "../../../plots/figure-set.ts";
import { formatValue } from "../../../plots/format.ts";
import type { PlotData, SelectedRun } from "../../../plots/plot-data.ts";
import type { Selection } from "../../../plots/selection.ts";
import {
  binTotals,
  CUT_NOTE,
  cutAt,
  historyRaster,
  PEAK_NOTE,
  stackedBars,
  typicalPeak,
} from "../../../plots/views/histogram.ts";
import {
  boxPanel,
  DENSITY_SCALE,
  type Dimension,
  densityDots,
  extinctLabel,
  localDensity,
} from "../../../plots/views/scatter.ts";
import { withSingularPoints } from "../../../theory/figures/adaptive-dynamics.ts";
import { dynamicsToDraw } from "../analysis/adaptive-dynamics.ts";
import type { TraitsConfig } from "../schema.ts";
import { type Coordinate, isBounded, isDiscrete, type Layout } from "../spaces.ts";

/** What all figures of a traits run are given. */
export interface FigureContext {
  readonly data: PlotData;
  readonly selected: SelectedRun;
  readonly config: TraitsConfig;
  readonly layout: Layout;
  /** The coordinates that are drawn by default. The position is among them only if there is no other. */
  readonly traits: readonly Coordinate[];
  titleOf(column: string): string;
}

const MAX_DOTS = 300_000;
const MAX_BINS = 2000;
const HISTOGRAM_BINS = 60;

export function chosenTraits({ data, traits }: FigureContext, rows: Selection): string[] {
  return chosenColumns(data, rows) ?? traits.map(({ name }) => name);
}

/** For a figure that has room for one trait. */
export function chosenTrait(context: FigureContext, rows: Selection): string {
  const [trait] = chosenTraits(context, rows);
  if ((context.data.options.columns?.length ?? 0) > 1)
    context.data.warn(`A figure with room for one trait shows only ${trait}. Name one in the option columns.`);
  return trait;
}

const padded = ([low, high]: Extent, margin = 0.04 * (high - low)): Extent => [low - margin, high + margin];

/** A column of `rows`, on an axis that covers its space or else `all` the rows. */
function dimensionOf(
  { layout, selected, titleOf }: FigureContext,
  column: string,
  rows: Selection,
  all = rows,
): Dimension {
  const values = rows.numbers(column);
  if (column === "t") return { title: titleOf(column), values, domain: widened(extentOf(selected.times)) };
  const space = layout.coordinates.find(({ name }) => name === column)?.space;
  const integer = space !== undefined && isDiscrete(space);
  const found =
    space?.type === "graph" || (space && space === layout.position?.space && isBounded(space))
      ? ([space.min, space.max] as const)
      : extentOf(all.numbers(column));
  return {
    title: titleOf(column),
    values,
    domain:
      integer && found[0] <= found[1] ? padded(found, 0.5 + 0.02 * (found[1] - found[0])) : padded(widened(found)),
    integer,
  };
}

/** A sample of about `MAX_DOTS` rows, if there are more. */
export function thinned(rows: Selection): Selection {
  const stride = Math.ceil(rows.count / MAX_DOTS);
  // A golden-ratio sequence avoids aliasing with any period in the order of the rows.
  return stride > 1 ? rows.filter((place) => ((place * 0.618033988749895) % 1) * stride < 1) : rows;
}

function dotsPanel(size: Panel["size"], x: Dimension, y: Dimension, density: Float64Array): Panel {
  const axisOf = ({ title, domain, integer }: Dimension): Panel["x"] => ({ title, domain, integer });
  const layers = [x.values.length > 0 ? densityDots(x.values, y.values, density) : extinctLabel(x.domain, y.domain)];
  return { size, x: axisOf(x), y: axisOf(y), layers, legend: DENSITY_SCALE.legend };
}

export function timePanel(
  context: FigureContext,
  size: Panel["size"],
  trait: string,
  rows: Selection,
  all = rows,
): Panel {
  const [time, value] = ["t", trait].map((column) => dimensionOf(context, column, rows, all));
  const panel = dotsPanel(
    size,
    { ...time, domain: padded(time.domain, 0.01 * (time.domain[1] - time.domain[0])) },
    value,
    localDensity([value], time),
  );
  // Dots are widened to reach the next recorded time, which avoids stripes, unless they would be too large.
  const half = (0.55 * size[0]) / context.selected.times.length;
  const reach = half < 4.5 ? half : 2.2;
  return {
    ...panel,
    layers: panel.layers.map((layer) =>
      layer.kind === "dots" ? { ...layer, radius: Math.max(layer.radius, reach) } : layer,
    ),
  };
}

/** The same from the table `histogram`. */
function binnedPanel({ selected, config, titleOf }: FigureContext, size: Panel["size"], trait: string): Panel {
  const rows = selected.rows("histogram").where([["coordinate", trait]]);
  const width = config.histogram?.[trait] as number;
  const domain = padded(rows.count > 0 ? extentOf(rows.numbers("center")) : [0, 0], 1.5 * width);
  const bins = { domain, count: Math.min(MAX_BINS, Math.round((domain[1] - domain[0]) / width)) };
  const times = evenSample(selected.times, 1000);
  const histograms = rows.atTimes(times).map((own) => {
    const [centres, counts] = [own.numbers("center"), own.numbers("count")];
    return binTotals(bins, centres, (i) => counts[i]);
  });
  const { legend, colourOf } = colourScale("Individuals per bin", [0, typicalPeak(histograms)], "density");
  return {
    size,
    x: { title: titleOf("t"), domain: widened(extentOf(times)) },
    y: { title: titleOf(trait), domain },
    layers: [historyRaster(times, histograms, colourOf)],
    legend,
  };
}

export function timeFigure(context: FigureContext, table: string): Figure {
  const { data, selected, config } = context;
  const rows = thinned(selected.rows(table));
  const binned = Object.keys(config.histogram ?? {});
  const traits =
    table === "histogram"
      ? binned.filter((name) => data.options.columns?.includes(name) ?? true)
      : chosenTraits(context, rows);
  const size = traits.length > 1 ? ([440, 170] as const) : ([440, 280] as const);
  const panels = traits.map((trait) =>
    withSingularPoints(
      table === "histogram" ? binnedPanel(context, size, trait) : timePanel(context, size, trait, rows),
      trait,
      context,
      dynamicsToDraw,
    ),
  );
  return {
    title: "Traits over time",
    caption: [selected.caption, table === "histogram" ? PEAK_NOTE : ""],
    panels,
    columns: 1,
  };
}

/** The trait, and what it is drawn against: the option `x`, the position, or another coordinate. */
function chosenPair(context: FigureContext, rows: Selection, against?: string): [x: string, trait: string] {
  const { data, layout } = context;
  const trait = chosenTrait(context, rows);
  const fallback = [layout.position, ...layout.coordinates].find((one) => one && one.name !== trait)?.name;
  const x = data.options.x ?? against ?? fallback;
  if (x === undefined)
    throw new ScenarioError(["x"], `there is no coordinate besides ${trait}. Name another column, such as fitness.`);
  return [checkColumn(rows, x, "x"), trait];
}

/** Gives a function that draws the individuals at some times, on axes that cover all times. */
export function planeFigure(context: FigureContext): (times?: readonly number[]) => Figure {
  const { selected } = context;
  const all = selected.rows("individuals");
  const pair = chosenPair(context, all);
  const isFree = context.data.options.time === undefined && all.count > 0;
  const stillTimes = isFree ? evenSample(all.distinct("t") as number[], 4).slice(-3) : selected.snapshotTimes(1);
  const axes = pair.map((column) => dimensionOf(context, column, all));
  return (times = stillTimes) => {
    const panels = all.atTimes(times).map((own, i): Panel => {
      const [x, y] = axes.map((axis, k) => ({ ...axis, values: thinned(own).numbers(pair[k]) }));
      return {
        ...dotsPanel(times.length > 1 ? [220, 220] : [330, 300], x, y, localDensity([x, y])),
        heading: `t = ${formatValue(times[i])}`,
      };
    });
    return { title: `Individuals by ${pair.join(" and ")}`, caption: [selected.caption], panels };
  };
}

/** Gives a function that draws a histogram of each trait at a time. */
export function histogramFigure(context: FigureContext, isAnimated: boolean): (time: number) => Figure {
  const { selected, titleOf } = context;
  const all = selected.rows("individuals");
  const traits = chosenTraits(context, all).map((trait) => {
    const { domain, integer } = dimensionOf(context, trait, all);
    const [low, high] = [Math.ceil(domain[0]), Math.floor(domain[1])];
    const bins =
      integer && high - low < HISTOGRAM_BINS
        ? ({ domain: [low - 0.5, high + 0.5], count: high - low + 1 } as const)
        : { domain, count: HISTOGRAM_BINS };
    const countsAt = (time: number): Float64Array => binTotals(bins, all.atTimes([time])[0].numbers(trait), () => 1);
    return { trait, integer, bins, countsAt, peak: isAnimated ? typicalPeak(selected.times.map(countsAt)) : undefined };
  });
  return (time) => ({
    title: "Distribution of traits",
    caption: [selected.caption, isAnimated ? CUT_NOTE : ""],
    panels: traits.map(({ trait, integer, bins, countsAt, peak }) => {
      const panel: Panel = {
        heading: `t = ${formatValue(time)}`,
        size: panelSize(traits.length),
        x: { title: titleOf(trait), domain: bins.domain, integer },
        y: { title: "Individuals per bin", include: [0], integer: true },
        layers: stackedBars(bins, [{ heights: countsAt(time), colour: PLAIN_COLOUR }]),
      };
      return peak === undefined ? panel : cutAt(panel, peak);
    }),
  });
}

export function boxFigure(context: FigureContext, against?: string): Figure {
  const rows = thinned(context.selected.rows("individuals"));
  const pair = chosenPair(context, rows, against);
  const [time, x, y] = ["t", ...pair].map((column) => dimensionOf(context, column, rows));
  return {
    title: `Individuals by time, ${pair.join(" and ")}`,
    caption: [context.selected.caption],
    panels: [boxPanel([time, x, y], localDensity([x, y], time))],
  };
}
