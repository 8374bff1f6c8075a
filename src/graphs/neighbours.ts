// Reading the links of any kind of graph, stored or not.
import type { KeyPath } from "../core/checking/errors.ts";
import type { Random } from "../core/random/random.ts";
import { findLink, type Graph, type SparseRows, type StoredGraph } from "./graph.ts";
import { drawInHierarchy, hierarchyWeight, unitMember } from "./hierarchy.ts";
import { checkLinkCount, graphFromRows } from "./rows.ts";

/** Gives a neighbour of `node`, or −1 if it has none. */
export type NeighbourDraw = (node: number, random: Random) => number;

const cumulativeCache = new WeakMap<Float64Array, Float64Array>();

/** The cumulative weights within each row, cached. */
function cumulativeWeights(offsets: Int32Array, weights: Float64Array): Float64Array {
  let sums = cumulativeCache.get(weights);
  if (sums) return sums;
  sums = weights.slice();
  for (let node = 0; node + 1 < offsets.length; node++) {
    for (let link = offsets[node] + 1; link < offsets[node + 1]; link++) sums[link] += sums[link - 1];
  }
  cumulativeCache.set(weights, sums);
  return sums;
}

function drawFromRows({ offsets, neighbours, weights }: SparseRows): NeighbourDraw {
  if (!weights) {
    return (node, random) => {
      const degree = offsets[node + 1] - offsets[node];
      return degree === 0 ? -1 : neighbours[offsets[node] + random.integer(degree)];
    };
  }
  const sums = cumulativeWeights(offsets, weights);
  return (node, random) => {
    let low = offsets[node];
    let high = offsets[node + 1] - 1;
    if (high < low) return -1;
    const target = random.uniform() * sums[high];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (target < sums[middle]) high = middle;
      else low = middle + 1;
    }
    return neighbours[low];
  };
}

/** A uniformly drawn node other than `except`, which may be −1; −1 if there is none. */
export function drawOther(size: number, except: number, random: Random): number {
  if (except < 0) return random.integer(size);
  if (size === 1) return -1;
  const other = random.integer(size - 1);
  return other < except ? other : other + 1;
}

/** Draws out- or in-neighbours in proportion to their links' weights: in O(1), or O(log degree) with weights. */
export function neighbourDraw(graph: Graph, direction: "out" | "in" = "out"): NeighbourDraw {
  if (graph.kind === "stored") return drawFromRows(direction === "in" ? graph.incoming : graph);
  if (graph.kind === "hierarchy") return (node, random) => drawInHierarchy(graph, node, direction === "in", random);
  const { size, selfLinks } = graph;
  return (node, random) => drawOther(size, selfLinks ? -1 : node, random);
}

/** The weight of the link `from` → `to`; 0 if there is none. */
export function linkWeight(graph: Graph, from: number, to: number): number {
  if (graph.kind === "hierarchy") return hierarchyWeight(graph, from, to);
  if (graph.kind === "well-mixed") return from !== to || graph.selfLinks ? 1 : 0;
  const link = findLink(graph, from, to);
  return link < 0 ? 0 : (graph.weights?.[link] ?? 1);
}

/** Calls `visit` for each out-link of `node`, in ascending order of neighbour. */
export function forEachLink(graph: Graph, node: number, visit: (neighbour: number, weight: number) => void): void {
  if (graph.kind === "stored") {
    const { offsets, neighbours, weights } = graph;
    for (let link = offsets[node]; link < offsets[node + 1]; link++)
      visit(neighbours[link], weights ? weights[link] : 1);
  } else if (graph.kind === "well-mixed") {
    for (let other = 0; other < graph.size; other++) if (other !== node || graph.selfLinks) visit(other, 1);
  } else if (graph.squareDemes && graph.shellChances[0] === 1) {
    forEachLink(graph.squareDemes, node, visit);
  } else {
    const level = graph.shellChances[0] === 1 ? 0 : graph.unitSizes.length - 1;
    for (let index = 0; index < graph.unitSizes[level]; index++) {
      const other = unitMember(graph, level, node, index);
      const weight = hierarchyWeight(graph, node, other);
      if (weight > 0) visit(other, weight);
    }
  }
}

/** The same graph with all its links stored. If there are too many, it throws an error at `path`. */
export function storeLinks(graph: Graph, path: KeyPath): StoredGraph {
  if (graph.kind === "stored") return graph;
  const { size, selfLinks } = graph;
  const uncoupled = graph.kind === "hierarchy" && graph.shellChances[0] === 1;
  if (uncoupled && graph.squareDemes) return graph.squareDemes;
  const capacity = size * ((uncoupled ? graph.unitSizes[0] : size) - (selfLinks ? 0 : 1));
  checkLinkCount(capacity, path);

  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(capacity);
  const weights = graph.kind === "hierarchy" && !uncoupled ? new Float64Array(capacity) : undefined;
  let count = 0;
  for (let node = 0; node < size; node++) {
    forEachLink(graph, node, (neighbour, weight) => {
      if (weights) weights[count] = weight;
      neighbours[count++] = neighbour;
    });
    offsets[node + 1] = count;
  }
  const rows = { offsets, neighbours: neighbours.subarray(0, count), weights: weights?.subarray(0, count) };
  return graphFromRows(rows, { symmetric: graph.kind === "well-mixed" || !graph.squareDemes, selfLinks });
}
