// The space–time diagram of a line of nodes, which is too thin to show much at any one time.
import { latticeOf } from "../graphs/graph.ts";
import { floorIndex } from "../plots/estimate.ts";
import type { Figure, Panel, Tiling } from "../plots/figure.ts";
import { describeSubset } from "../plots/views/sample.ts";
import { type LiveTables, MAX_SNAPSHOTS } from "./live-tables.ts";
import type { NodeStates } from "./nodes.ts";
import type { View } from "./view.ts";

const MAX_NODES = 20_000;
/** Of a longer line, evenly spaced nodes are shown. */
const MAX_COLUMNS = 2000;

export function lineViews(liveTables: LiveTables, states: NodeStates): View[] {
  const { run, figureSet } = liveTables;
  const { size } = states.graph();
  if (latticeOf(states.graph())?.type !== "line" || size > MAX_NODES || states.rescales) return [];
  const columns = Math.min(size, MAX_COLUMNS);
  const history = run.remember(() => {
    const colouring = states.colouring(states.variables[0]);
    const indices = new Uint16Array(columns).map((_, i) => colouring.indices[Math.floor((i * size) / columns)]);
    return { ...colouring, indices };
  }, 2 * MAX_SNAPSHOTS);
  const title = `${states.title} over time`;
  const figure = (): Figure => {
    const past = history();
    const [times, colourings, { end }] = [[...past.keys()], [...past.values()], liveTables];
    const indices = new Uint16Array(columns * times.length);
    for (const [row, colouring] of colourings.entries()) indices.set(colouring.indices, row * columns);
    const tiling: Tiling = {
      grid: [Infinity, Infinity],
      cellAt: (x, y) => (y * end > run.time ? -1 : floorIndex(times, y * end) * columns + Math.floor(x * columns)),
    };
    const [{ palette, legend, caption = "" }] = colourings;
    const panel: Panel = {
      size: [420, 420],
      x: { title: "Node", domain: [-0.5, size - 0.5], integer: true },
      y: { title: figureSet.titleOf("t"), domain: [end, 0] },
      layers: [{ kind: "raster", tiling, colours: { palette, indices } }],
      legend,
    };
    return { title, caption: [caption, describeSubset(columns, size, "nodes")], panels: [panel] };
  };
  return [{ name: `${states.name}/history`, title, group: "Figures", figure }];
}
