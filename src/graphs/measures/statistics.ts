// The statistics that `evarium graph --stats` prints.

import { degreeOf, findLink, type Graph, type Hierarchy, type StoredGraph, type WellMixedGraph } from "../graph.ts";
import { forEachLink } from "../neighbours.ts";
import { type Pairs, unsortedIncoming } from "../rows.ts";
import { BreadthFirstSearch, isConnected } from "./connectivity.ts";
import { UnionFind } from "./union-find.ts";

/** Distances need a search from every node, so they are not computed for larger graphs. */
const MAX_NODES_FOR_DISTANCES = 5000;

/** An edge counts as two links. A node's total is its in-links plus its out-links. */
export interface GraphStatistics {
  readonly nodes: number;
  readonly links: number;
  readonly min_in: number;
  readonly mean_in: number;
  readonly max_in: number;
  readonly min_out: number;
  readonly mean_out: number;
  readonly max_out: number;
  readonly min_total: number;
  readonly mean_total: number;
  readonly max_total: number;
  /** Some link lacks a reverse of equal weight. */
  readonly directed: boolean;
  /** Weights differ. */
  readonly weighted: boolean;
  /** All in- and out-degrees are equal. */
  readonly regular: boolean;
  /** Every node reaches every other. */
  readonly connected: boolean;
  /** This and `clustering` ignore direction, weights and loops. */
  readonly components: number;
  /** The mean of the local clustering, which is 0 below degree 2. */
  readonly clustering: number;
  /** In links, over ordered pairs of distinct nodes; `null` unless the graph is connected and has at most 5000 nodes. */
  readonly mean_distance: number | null;
  readonly diameter: number | null;
}

type Range = readonly [least: number, most: number];
type Distances = Pick<GraphStatistics, "mean_distance" | "diameter">;

/** The measures that are computed from the links of a stored graph, and in closed form for other kinds. */
interface Measures extends Pick<GraphStatistics, "links" | "directed" | "weighted" | "components" | "clustering"> {
  readonly degrees: Readonly<Record<"in" | "out" | "total", Range>>;
  distances(): Distances;
}

function rangeOf(size: number, valueAt: (node: number) => number): Range {
  let [least, most] = [Infinity, -Infinity];
  for (let node = 0; node < size; node++) {
    least = Math.min(least, valueAt(node));
    most = Math.max(most, valueAt(node));
  }
  return [least, most];
}

/** Each pair of distinct nodes that is linked in either direction, once. */
function undirectedEdges(graph: StoredGraph): Pairs {
  const { size, offsets, neighbours, directed } = graph;
  const [from, to] = [new Int32Array(neighbours.length), new Int32Array(neighbours.length)];
  let count = 0;
  for (let node = 0; node < size; node++) {
    for (let link = offsets[node]; link < offsets[node + 1]; link++) {
      const other = neighbours[link];
      if (other <= node && (!directed || findLink(graph, other, node) >= 0)) continue;
      from[count] = node;
      to[count++] = other;
    }
  }
  return { from: from.subarray(0, count), to: to.subarray(0, count), directed: false };
}

/** Each triangle is found once, from its corner of least degree, so that hubs cost no more than their edges. */
function meanClustering(size: number, { from, to }: Pairs): number {
  if (size > 2 && 2 * from.length === size * (size - 1)) return 1;
  const degrees = new Int32Array(size);
  for (const ends of [from, to]) for (const node of ends) degrees[node]++;
  const isLesser = (a: number, b: number): boolean => (degrees[a] - degrees[b] || a - b) < 0;
  const lesser = from.map((node, edge) => (isLesser(node, to[edge]) ? node : to[edge]));
  const greater = lesser.map((node, edge) => from[edge] + to[edge] - node);
  const { offsets, neighbours } = unsortedIncoming(size, { from: greater, to: lesser, directed: true });

  const triangles = new Float64Array(size);
  const markedBy = new Int32Array(size).fill(-1);
  for (let a = 0; a < size; a++) {
    for (let link = offsets[a]; link < offsets[a + 1]; link++) markedBy[neighbours[link]] = a;
    for (let link = offsets[a]; link < offsets[a + 1]; link++) {
      const b = neighbours[link];
      for (let onward = offsets[b]; onward < offsets[b + 1]; onward++) {
        if (markedBy[neighbours[onward]] !== a) continue;
        triangles[a]++;
        triangles[b]++;
        triangles[neighbours[onward]]++;
      }
    }
  }
  return degrees.reduce((sum, k, node) => (k < 2 ? sum : sum + (2 * triangles[node]) / (k * (k - 1))), 0) / size;
}

function searchDistances(graph: StoredGraph): Distances {
  const search = new BreadthFirstSearch(graph);
  let [sum, diameter] = [0, 0];
  for (let start = 0; start < graph.size; start++) {
    const { distances } = search.from(start);
    for (let node = 0; node < graph.size; node++) {
      sum += distances[node];
      diameter = Math.max(diameter, distances[node]);
    }
  }
  return { mean_distance: sum / (graph.size * (graph.size - 1)), diameter };
}

function measureStored(graph: StoredGraph): Measures {
  const { size, incoming, weights } = graph;
  const edges = undirectedEdges(graph);
  return {
    links: graph.neighbours.length,
    degrees: {
      in: rangeOf(size, (node) => degreeOf(incoming, node)),
      out: rangeOf(size, (node) => degreeOf(graph, node)),
      total: rangeOf(size, (node) => degreeOf(incoming, node) + degreeOf(graph, node)),
    },
    directed: graph.directed,
    weighted: weights?.some((weight) => weight !== weights[0]) ?? false,
    components: UnionFind.of(size, edges).count,
    clustering: meanClustering(size, edges),
    distances: () => searchDistances(graph),
  };
}

/** Closed forms for implicit links: each block is a complete multipartite graph, with parts of equal size. */
function measureImplicit(graph: WellMixedGraph | Hierarchy): Measures {
  const { size } = graph;
  let [block, part, directed, weighted] = [size, 1, false, false];
  if (graph.kind === "hierarchy") {
    const { unitSizes, shellChances, squareDemes } = graph;
    if (shellChances[0] === 1) block = unitSizes[0];
    if (shellChances[0] === 0) part = unitSizes.at(-2) ?? 1;
    directed = squareDemes !== undefined && !squareDemes.regular;
    const weights = new Set<number>();
    forEachLink(graph, 0, (_, weight) => weights.add(weight));
    weighted = directed || weights.size > 1;
  }
  const others = block - part;
  const degree = others + (graph.selfLinks ? 1 : 0);
  return {
    links: size * degree,
    degrees: { in: [degree, degree], out: [degree, degree], total: [2 * degree, 2 * degree] },
    directed,
    weighted,
    components: size / block,
    clustering: others < 2 ? 0 : (others - part) / (others - 1),
    distances: () => ({ mean_distance: (others + 2 * (part - 1)) / (size - 1), diameter: part > 1 ? 2 : 1 }),
  };
}

function measure(graph: Graph): Measures {
  if (graph.kind === "stored") return measureStored(graph);
  const onlyLattices = graph.kind === "hierarchy" && graph.shellChances[0] === 1 && graph.squareDemes;
  return onlyLattices ? measureStored(onlyLattices) : measureImplicit(graph);
}

export function graphStatistics(graph: Graph): GraphStatistics {
  const { size } = graph;
  const { links, degrees, directed, weighted, components, clustering, distances } = measure(graph);
  const connected = isConnected(graph);
  const measurable = connected && size > 1 && size <= MAX_NODES_FOR_DISTANCES;
  return {
    nodes: size,
    links,
    min_in: degrees.in[0],
    mean_in: links / size,
    max_in: degrees.in[1],
    min_out: degrees.out[0],
    mean_out: links / size,
    max_out: degrees.out[1],
    min_total: degrees.total[0],
    mean_total: (2 * links) / size,
    max_total: degrees.total[1],
    directed,
    weighted,
    regular: new Set([...degrees.in, ...degrees.out]).size === 1,
    connected,
    components,
    clustering,
    ...(measurable ? distances() : { mean_distance: null, diameter: null }),
  };
}
