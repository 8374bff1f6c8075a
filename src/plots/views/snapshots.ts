// Snapshots of a variable on a graph's nodes. A line of nodes shows all times at once, and a cubic lattice three layers.
import { type Graph, latticeOf } from "../../graphs/graph.ts";
import { floorIndex } from "../estimate.ts";
import { evenSample, extentOf, type Legend, type Panel, widened } from "../figure.ts";
import { formatValue } from "../format.ts";
import type { SelectedRun } from "../plot-data.ts";
import type { Selection } from "../selection.ts";
import { type ColourOf, graphPanels } from "./graph.ts";
import { gridRaster } from "./heat-map.ts";

export interface NodeVariable {
  readonly label?: string;
  readonly legend: Legend;
  /** The colours of the nodes, given the rows of one time. */
  coloursAt(rows: Selection): ColourOf;
}

const MAX_TIMES = 600;

/** Each node's value in `values`, which go with the column `node`; NaN if it has no row. */
export function byNode(rows: Selection, values: ArrayLike<number>, size: number): Float64Array {
  const all = new Float64Array(size).fill(NaN);
  for (const [i, node] of rows.numbers("node").entries()) all[node] = values[i];
  return all;
}

function spaceTime(
  size: number,
  rows: Selection,
  all: readonly number[],
  variable: NodeVariable,
  timeTitle: string,
): Panel {
  const times = evenSample(all, MAX_TIMES);
  const colours = rows.atTimes(times).map(variable.coloursAt);
  const [first, last] = widened(extentOf(times));
  const half = (last - first) / (times.length - 1) / 2;
  const timeAt = (row: number): number => first + 2 * half * row + half / 2;
  return {
    heading: variable.label,
    size: [320, 280],
    x: { title: "Node", domain: [-0.5, size - 0.5], integer: true },
    y: { title: timeTitle, domain: [last + half, first - half] },
    layers: [gridRaster(size, times.length, (node, row) => colours[floorIndex(times, timeAt(row))](node))],
    legend: variable.legend,
  };
}

/** Gives a function that makes a row of panels for each variable: at the selected times, or at the one of a frame. */
export function snapshotRows(
  graph: Graph,
  selected: SelectedRun,
  rows: Selection,
  variables: readonly NodeVariable[],
  timeTitle: string,
  isAnimated = false,
): (frameTime?: number) => Panel[][] {
  const lattice = latticeOf(graph);
  const stillTimes = selected.snapshotTimes(isAnimated || lattice?.type === "cubic" ? 1 : 3);
  if (lattice?.type === "line" && stillTimes.length > 1) {
    return () => variables.map((variable) => [spaceTime(graph.size, rows, selected.times, variable, timeTitle)]);
  }
  const [width = Infinity, height, depth] = lattice?.sides ?? [];
  const layers = depth === undefined ? [undefined] : [...new Set([0, depth >> 2, depth >> 1])];
  const side = stillTimes.length * layers.length * variables.length > 1 ? 230 : 360;
  // A frame has no finer pixels than the figure's, so its cells look even only if each has a whole number of them.
  const longest = Math.max(width, height ?? 1);
  const panelOf = graphPanels(graph, isAnimated && longest < 2 * side ? longest * Math.ceil(side / longest) : side);
  return (frameTime) =>
    variables.map(({ label, legend, ...variable }) =>
      (frameTime === undefined ? stillTimes : [frameTime]).flatMap((time) => {
        const colourOf = variable.coloursAt(rows.atTimes([time])[0]);
        return layers.map((z) => ({
          ...panelOf(z === undefined ? colourOf : (node) => colourOf(node + z * width * height)),
          heading: [label, `t = ${formatValue(time)}`, z !== undefined && `z = ${z}`].filter(Boolean).join(", "),
          legend,
        }));
      }),
    );
}
