// The figures of a fixation run: its estimates with their intervals, over the sweep or the starting nodes.

import { Z_95 } from "../../../core/numerics/confidence.ts";
import { colourScale, PLAIN_COLOUR } from "../../../plots/colours.ts";
import type { Estimate } from "../../../plots/estimate.ts";
import {
  coordinatesOf,
  evenSample,
  extentOf,
  type Figure,
  GREY,
  type Layer,
  type LegendEntry,
  legendEntries,
  type Panel,
  panelSize,
} from "../../../plots/figure.ts";
import { checkColumn, chosenColumns, type FigureDefinition, type FigureSet } from "../../../plots/figure-set.ts";
import type { FinishedRun } from "../../../plots/finished-run.ts";
import { formatValue } from "../../../plots/format.ts";
import type { PlotData } from "../../../plots/plot-data.ts";
import type { Selection } from "../../../plots/selection.ts";
import { bandsFirst, curveLayers, shiftOf, type XAxis, xAxisOf } from "../../../plots/views/curves.ts";
import { describeGraph, graphPanels } from "../../../plots/views/graph.ts";
import { heatMapFigure, sweptAxes } from "../../../plots/views/heat-map.ts";
import { describeFailures, remainingCombinations } from "../../../plots/views/sample.ts";
import { byNode } from "../../../plots/views/snapshots.ts";
import { groupingOf } from "../../../plots/views/time-series.ts";
import { scheduleOf } from "../schedules.ts";
import type { GamesConfig } from "../schema.ts";
import { graphOf, planOf } from "./context.ts";

const TITLES: ReadonlyMap<string, string> = new Map([
  ["node", "Starting node"],
  ["probability", "Fixation probability"],
  ["fixation_time", "Time to fixation"],
  ["loss_time", "Time to loss"],
  ["absorption_time", "Time to absorption"],
  ["critical_ratio", "Critical ratio b/c"],
  ["sigma", "Structure coefficient σ"],
]);
const DEFAULT_COLUMNS = ["probability", "fixation_time", "critical_ratio", "sigma"];

const titleOf = (column: string): string => TITLES.get(column) ?? column;

/** A column with its 95 % interval, if it was sampled. */
function withInterval(rows: Selection, column: string, xAxis: XAxis): Estimate {
  const x = xAxis.positionsOf(rows);
  const y = rows.numbers(column);
  const errors = rows.has(`${column}_se`) ? rows.numbers(`${column}_se`) : y.map(() => NaN);
  const end = (name: string, sign: number): Float64Array =>
    rows.has(name) ? rows.numbers(name) : y.map((value, i) => value + sign * Z_95 * errors[i]);
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (i) => values[i]);
  return { x: sorted(x), y: sorted(y), low: sorted(end(`${column}_low`, -1)), high: sorted(end(`${column}_high`, 1)) };
}

/** The neutral fixation probability 1/N. It is left out if N differs between rows at the same x. */
function neutralLine(data: PlotData, rows: Selection, xAxis: XAxis): Layer[] {
  const probabilities = new Map<number, number>();
  for (const point of evenSample(rows.split(data.swept), 100)) {
    const probability = 1 / planOf(data, point.match).size;
    for (const place of xAxis.positionsOf(point.rows)) {
      if ((probabilities.get(place) ?? probability) !== probability) return [];
      probabilities.set(place, probability);
    }
  }
  const reach = xAxis.style === "categories" ? [-0.5, 0.5] : [0];
  const points = [...probabilities].sort(([a], [b]) => a - b).flatMap(([x, y]) => reach.map((by) => [x + by, y]));
  return [{ kind: "line", ...coordinatesOf(points), colour: GREY, width: 1.2, dashed: true }];
}

/** A lone estimate has its value beside it. */
function readingOf(rows: Selection, column: string, xAxis: XAxis, isLog = false): Layer[] {
  const [[x], [y]] = [xAxis.positionsOf(rows), rows.numbers(column)];
  if (rows.count !== 1 || !Number.isFinite(isLog ? Math.log(y) : y)) return [];
  return [{ kind: "label", x, y, text: formatValue(y, 4), align: "left", shift: [8, 0] }];
}

function xAxisFor(data: PlotData, rows: Selection, x: string | undefined): XAxis {
  if (x === undefined) return xAxisOf(rows, "", "", data.options);
  const xAxis = xAxisOf(rows, checkColumn(rows, x, "x", "any"), titleOf(x), data.options);
  // Nodes have no order in which a line could join them.
  if (x === "node" && rows.has("name") && !data.swept.includes("name")) {
    return xAxisOf(rows, "name", titleOf(x), data.options);
  }
  return x === "node"
    ? { ...xAxis, style: "categories", axis: { ...xAxis.axis, domain: [-0.5, rows.distinct(x).length - 0.5] } }
    : xAxis;
}

function describeMethod({ tables }: FinishedRun): string {
  const [table] = Object.values(tables);
  if (!table.columns.includes("samples"))
    return table.columns.includes("sigma") ? "Under weak selection." : "Exact values.";
  return `${[...new Set(table.numbers("samples"))].join(", ")} samples each, with 95 % confidence intervals.`;
}

/** Overlaid runs may differ in their methods. */
function describeMethods({ run }: PlotData): string {
  const { runs = [run], names = [] } = run.overlaid ?? {};
  const methods = runs.map(describeMethod);
  return new Set(methods).size === 1 ? methods[0] : methods.map((method, i) => `${names[i]}: ${method}`).join(" ");
}

function estimatesFigure(data: PlotData, columns: readonly string[]): Figure {
  const { options } = data;
  const rows = data.rows();
  const x = options.x ?? (rows.has("node") ? "node" : (sweptAxes(data, rows)[0] ?? data.swept[0]));
  const xAxis = xAxisFor(data, rows, x);
  const points = remainingCombinations(data, rows, x).flatMap((point) =>
    x !== "node" && rows.has("node")
      ? point.rows.split(["node"]).map((part) => ({ ...part, match: [...point.match, ...part.match] }))
      : [point],
  );
  const grouping = points.length > 1 ? groupingOf(points, data) : undefined;
  const colours = grouping?.groups.map(({ colour }) => colour) ?? [PLAIN_COLOUR];
  const unit = scheduleOf(data.configAt<GamesConfig>().config.update).timing === "continuous" ? "" : " (generations)";
  const symbol = xAxis.style === "categories" ? "dot" : "line";
  const neutral = columns.includes("probability") ? neutralLine(data, rows, xAxis) : [];
  const entries: LegendEntry[] = [
    ...legendEntries(grouping?.groups ?? [], symbol),
    ...neutral.map((): LegendEntry => ({ label: "neutral, 1/N", colour: GREY, symbol: "dashes" })),
  ];
  const log = options.log?.includes("y");
  const panels = columns.map((column): Panel => {
    const curves = points.flatMap((point, i) =>
      curveLayers(withInterval(point.rows, column, xAxis), colours[i], xAxis.style, shiftOf(i, points.length)),
    );
    return {
      size: x === undefined ? [110, 175] : panelSize(columns.length),
      x: xAxis.axis,
      y: {
        title: titleOf(column) + (column.endsWith("_time") ? unit : ""),
        include: [0],
        log,
      },
      layers: bandsFirst([
        ...(column === "probability" ? neutral : []),
        ...curves,
        ...readingOf(rows, column, xAxis, log),
      ]),
      legend: grouping || column === "probability" ? { title: grouping?.title, entries } : undefined,
    };
  });
  return {
    title: "The fate of one mutant",
    caption: [data.filterCaption, describeMethods(data), describeFailures(data)],
    panels,
  };
}

function nodesFigure(data: PlotData, column: string): Figure {
  const selected = data.selectedRun();
  const rows = selected.rows(data.main);
  const graph = graphOf(data, selected);
  const values = byNode(rows, rows.numbers(column), graph.size);
  const { legend, colourOf } = colourScale(titleOf(column), extentOf(values, [0]));
  const panel = { ...graphPanels(graph, 360)((node) => colourOf(values[node])), legend };
  return {
    title: "The fate of a mutant by its starting node",
    caption: [describeGraph(graph), selected.caption],
    panels: [panel],
  };
}

export function figureSetOf(data: PlotData): FigureSet {
  const rows = data.rows();
  const columns = chosenColumns(data, rows) ?? DEFAULT_COLUMNS.filter((name) => rows.has(name));
  const quantities = columns.map((name) => ({ title: titleOf(name), columns: [{ name }] }));
  const tables = [data.main];
  const definitions: FigureDefinition[] = [
    { name: "fixation", tables, takes: ["columns", "x"], draw: () => estimatesFigure(data, columns) },
  ];
  if (rows.has("node")) {
    // If each sample has its own random graph, there is no one graph to draw.
    const { random } = planOf(data, data.selectedRun().point);
    if (!(random && rows.has("samples")))
      definitions.push({
        name: "nodes",
        tables,
        shows: "run",
        takes: ["columns"],
        draw: () => nodesFigure(data, columns[0]),
      });
  } else if (sweptAxes(data, rows).length > 1) {
    definitions.push({
      name: "sweep-map",
      onRequest: sweptAxes(data, rows).filter((name) => name !== data.run.overlaid?.column).length < 2,
      tables,
      takes: ["columns", "x"],
      draw: () => heatMapFigure(data, { rows, quantities }),
    });
  }
  return { title: "Fixation", titleOf, quantities, definitions, takesColumns: true };
}
