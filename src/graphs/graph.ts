// A graph is N nodes and weighted, directed links; an edge is a link each way. Graphs never change, so tasks share them.

/** Compressed sparse rows: node i's links are `offsets[i]` … `offsets[i + 1] − 1`, sorted by neighbour. */
export interface SparseRows {
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** One per link, all positive; absent if all are 1. */
  readonly weights: Float64Array | undefined;
}

export type LatticeType = "line" | "square" | "cubic" | "honeycomb" | "triangular";
export type Offset = readonly [x: number, y: number, z: number];

export interface Lattice {
  readonly type: LatticeType;
  /** The nodes along each axis: one, two or three numbers. */
  readonly sides: readonly number[];
  readonly boundary: "periodic" | "fixed";
  /**
   * The offsets of an inner node, without (0, 0, 0): for even and for odd cells, which differ only on `honeycomb` and
   * `triangular`. They go clockwise on plane lattices of degree ≤ 8, and ascend otherwise.
   */
  readonly offsets: readonly [even: readonly Offset[], odd: readonly Offset[]];
  /** False once links have been moved, added or cut into demes. Only the nodes' positions are then still valid. */
  readonly intact: boolean;
}

/** A graph whose links are stored. The inherited rows are the out-links. */
export interface StoredGraph extends SparseRows {
  readonly kind: "stored";
  readonly size: number;
  /** The in-links. They are the same arrays as the out-links unless the graph is directed. */
  readonly incoming: SparseRows;
  /** Some link lacks a reverse of equal weight. */
  readonly directed: boolean;
  /** All in- and out-degrees are equal, so that node i's links start at i × `maxDegree`. */
  readonly regular: boolean;
  /** The largest in- or out-degree. */
  readonly maxDegree: number;
  /** Every node has the link i → i, which is in its row. Otherwise none has. */
  readonly selfLinks: boolean;
  /** The nodes' positions, if the graph was generated as a lattice. */
  readonly lattice: Lattice | undefined;
  /** The nodes' names, unless they are simply 0 … N − 1. */
  readonly names?: readonly string[];
}

/** Every node has a link to every other. */
export interface WellMixedGraph {
  readonly kind: "well-mixed";
  readonly size: number;
  readonly selfLinks: boolean;
}

/** Demes nested in ever larger units. `hierarchy.ts` defines the shells around a node. */
export interface Hierarchy {
  readonly kind: "hierarchy";
  readonly size: number;
  readonly selfLinks: boolean;
  /**
   * The number of nodes in a unit at each level, from a deme up to N. With complete demes, units are consecutive nodes.
   */
  readonly unitSizes: readonly number[];
  /** The links within square demes (shell 0, and self-links), for all N nodes. Absent if demes are complete. */
  readonly squareDemes: StoredGraph | undefined;
  /** The probability that a drawn neighbour comes from shell 0, 1, …, L. */
  readonly shellChances: readonly number[];
}

/** Users see these members through `graphs(space)` of `traits`, so their names are public. */
export type Graph = StoredGraph | WellMixedGraph | Hierarchy;

/** Throws a `RangeError` unless a library user's `node` is one of 0 … `size` − 1. */
export function checkNode(node: number, size: number): void {
  if (Number.isInteger(node) && node >= 0 && node < size) return;
  throw new RangeError(`There is no node ${node}. Use a whole number from 0 to ${size - 1}.`);
}

export function degreeOf({ offsets }: SparseRows, node: number): number {
  return offsets[node + 1] - offsets[node];
}

/** The index of the link `from` → `to` in `neighbours` and `weights`, or −1. */
export function findLink({ offsets, neighbours }: SparseRows, from: number, to: number): number {
  let low = offsets[from];
  let high = offsets[from + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (neighbours[middle] === to) return middle;
    if (neighbours[middle] < to) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The sum of the weights in each node's row. */
export function strengths(rows: SparseRows): Float64Array {
  const { offsets, weights } = rows;
  const sums = new Float64Array(offsets.length - 1);
  for (let node = 0; node < sums.length; node++) {
    if (!weights) sums[node] = degreeOf(rows, node);
    else for (let link = offsets[node]; link < offsets[node + 1]; link++) sums[node] += weights[link];
  }
  return sums;
}

/** The links that are stored: those of the graph, or of a hierarchy's square demes. */
export function storedLinksOf(graph: Graph): StoredGraph | undefined {
  return graph.kind === "stored" ? graph : graph.kind === "hierarchy" ? graph.squareDemes : undefined;
}

/** The nodes' positions, if they lie on a lattice. */
export function latticeOf(graph: Graph): Lattice | undefined {
  return storedLinksOf(graph)?.lattice;
}

/** Whether two graphs can be drawn with one layout: they are the same graph, or lattices with the same cells. */
export function shareLayout(a: Graph, b: Graph): boolean {
  const [first, second] = [latticeOf(a), latticeOf(b)];
  return a === b || (first !== undefined && first.type === second?.type && `${first.sides}` === `${second.sides}`);
}
