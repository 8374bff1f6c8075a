// Lattices: node x + X·(y + Y·z) sits at (x, y, z), and its links go to fixed offsets from there.
import type { Lattice, LatticeType, Offset, StoredGraph } from "./graph.ts";
import { graphFromRows } from "./rows.ts";

/** Which of a lattice's two lists of offsets holds at (x, y). */
function parityAt(type: LatticeType, x: number, y: number): number {
  return (type === "triangular" ? x + y : y) & 1;
}

/** Writes the neighbours of `node` to `into` from `start`, in the order of the offsets. Returns the end index. */
function writeNeighbours(
  { type, sides, boundary }: Lattice,
  offsets: readonly (readonly Offset[])[],
  node: number,
  into: Int32Array,
  start: number,
): number {
  const width = sides[0];
  const height = sides[1] ?? 1;
  const depth = sides[2] ?? 1;
  const x = node % width;
  const y = Math.floor(node / width) % height;
  const z = Math.floor(node / (width * height));
  let end = start;
  for (const offset of offsets[parityAt(type, x, y)]) {
    const toX = x + offset[0];
    const toY = y + offset[1];
    const toZ = z + offset[2];
    const inside = toX >= 0 && toX < width && toY >= 0 && toY < height && toZ >= 0 && toZ < depth;
    if (!inside && boundary === "fixed") continue;
    into[end++] = ((toX + width) % width) + width * (((toY + height) % height) + height * ((toZ + depth) % depth));
  }
  return end;
}

function offsetsOf({ type, offsets }: Lattice, selfLinks: boolean): readonly (readonly Offset[])[] {
  if (!selfLinks) return offsets;
  return offsets.map((list) => list.toSpliced(type === "line" ? list.filter(([x]) => x < 0).length : 0, 0, [0, 0, 0]));
}

/** Gives the nodes in [first, end) the links of the nodes `shift` before them, moved along by as much. */
function repeatRows(offsets: Int32Array, neighbours: Int32Array, first: number, end: number, shift: number): void {
  const links = offsets[first] - offsets[first - shift];
  repeatWithIncrement(offsets, first + 1, end + 1, shift, links);
  repeatWithIncrement(neighbours, offsets[first], offsets[end], links, shift);
}

function repeatWithIncrement(values: Int32Array, first: number, end: number, period: number, increment: number): void {
  for (let i = first; i < end; i++) values[i] = values[i - period] + increment;
}

export function latticeGraph(lattice: Lattice, selfLinks: boolean): StoredGraph {
  const { type, sides } = lattice;
  const [width, height = 1, depth = 1] = sides;
  const size = width * height * depth;
  const strides = [1, width, width * height];
  const cells = offsetsOf(lattice, selfLinks);
  const reaches = sides.map((_, axis) => cells.flat().reduce((most, to) => Math.max(most, Math.abs(to[axis])), 0));
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(size * cells[0].length);

  /** Writes the rows of the node, line, plane or cube (0 to 3 `axes`) that starts at node `first`. */
  function write(first: number, axes: number): void {
    if (axes === 0) {
      offsets[first + 1] = writeNeighbours(lattice, cells, first, neighbours, offsets[first]);
      neighbours.subarray(offsets[first], offsets[first + 1]).sort();
      return;
    }
    // Away from the border, a lattice repeats itself after two steps along any axis.
    const [side, stride, reach] = [sides[axes - 1], strides[axes - 1], reaches[axes - 1]];
    const from = Math.min(side, reach + 2);
    const to = Math.max(from, side - reach);
    for (let k = 0; k < from; k++) write(first + k * stride, axes - 1);
    if (from < to) repeatRows(offsets, neighbours, first + from * stride, first + to * stride, 2 * stride);
    for (let k = to; k < side; k++) write(first + k * stride, axes - 1);
  }
  write(0, sides.length);

  const symmetric = type !== "line" || cells[0].reduce((sum, [x]) => sum + x, 0) === 0;
  const rows = { offsets, neighbours: neighbours.subarray(0, offsets[size]), weights: undefined };
  return graphFromRows(rows, { symmetric, selfLinks, lattice });
}

/**
 * The graph's `neighbours`, with each row in the cyclic order from which groups of consecutive neighbours are formed:
 * clockwise on plane lattices of degree ≤ 8, by offset on a line, and by node number elsewhere. Only unweighted graphs
 * are reordered.
 */
export function cyclicNeighbours(graph: StoredGraph): Int32Array {
  const { lattice, offsets, size } = graph;
  if (!lattice?.intact || lattice.type === "cubic") return graph.neighbours;
  if (lattice.type !== "line" && lattice.offsets[0].length > 8) return graph.neighbours;
  const cells = offsetsOf(lattice, graph.selfLinks);
  const neighbours = new Int32Array(graph.neighbours.length);
  for (let node = 0; node < size; node++) writeNeighbours(lattice, cells, node, neighbours, offsets[node]);
  return neighbours;
}

/**
 * The factor κ that turns the sum of differences to the neighbours into the Laplacian at unit spacing; 1 without links.
 */
export function laplacianFactor({ type, sides, offsets }: Lattice): number {
  if (offsets[0].length === 0) return 1;
  if (type === "honeycomb") return 2 / 3;
  return (2 * sides.length) / offsets[0].reduce((sum, [x, y, z]) => sum + x * x + y * y + z * z, 0);
}
