// Stress layout by stochastic gradient descent (Zheng, Pawar and Goodman 2019): springs as long as the distances in the
// graph are relaxed one at a time. In a large graph a node has springs only to its neighbours and to some pivots.
import { pow } from "../../core/numerics/math.ts";
import { shuffle } from "../../core/random/samplers.ts";
import { Seed } from "../../core/random/seed.ts";
import type { StoredGraph } from "../../graphs/graph.ts";

const ROUNDS = 40;
/**
 * The number of springs to pivots that are relaxed in a round. In a graph of up to √SPRINGS nodes, every node is a
 * pivot.
 */
const SPRINGS = 400_000;
const MIN_PIVOTS = 12;

/**
 * The number of links from `source` to each node, ignoring direction. Unreachable nodes get the largest distance plus
 * 2.
 */
function distancesFrom(graph: StoredGraph, source: number): Int32Array {
  const distances = new Int32Array(graph.size).fill(-1);
  const queue = new Int32Array(graph.size);
  const directions = graph.directed ? [graph, graph.incoming] : [graph];
  distances[source] = 0;
  queue[0] = source;
  let length = 1;
  for (let next = 0; next < length; next++) {
    const node = queue[next];
    for (const { offsets, neighbours } of directions) {
      for (let link = offsets[node]; link < offsets[node + 1]; link++) {
        if (distances[neighbours[link]] >= 0) continue;
        distances[neighbours[link]] = distances[node] + 1;
        queue[length++] = neighbours[link];
      }
    }
  }
  const beyond = distances[queue[length - 1]] + 2;
  return length === graph.size ? distances : distances.map((distance) => (distance < 0 ? beyond : distance));
}

/** Moves node `moved` by the share `pull` of the way to where it is `length` from node `fixed`. */
function relax(
  positions: Float64Array,
  axes: number,
  moved: number,
  fixed: number,
  length: number,
  pull: number,
): void {
  let square = 0;
  for (let axis = 0; axis < axes; axis++) {
    const gap = positions[moved * axes + axis] - positions[fixed * axes + axis];
    square += gap * gap;
  }
  if (square === 0) return;
  const stretch = pull * (1 - length / Math.sqrt(square));
  for (let axis = 0; axis < axes; axis++) {
    positions[moved * axes + axis] -= stretch * (positions[moved * axes + axis] - positions[fixed * axes + axis]);
  }
}

/** Scales and centres the positions to fit the unit square or cube, keeping their proportions. */
function fitUnitBox(positions: Float64Array, axes: number): Float64Array {
  const low = new Float64Array(axes).fill(Infinity);
  const high = new Float64Array(axes).fill(-Infinity);
  for (let i = 0; i < positions.length; i++) {
    low[i % axes] = Math.min(low[i % axes], positions[i]);
    high[i % axes] = Math.max(high[i % axes], positions[i]);
  }
  const span = Math.max(...high.map((value, axis) => value - low[axis])) || 1;
  return positions.map((value, i) => 0.5 + (value - (low[i % axes] + high[i % axes]) / 2) / span);
}

/** Each node's x, y (and z) in turn, from 0 to 1. A graph always gets the same layout; 10⁴ nodes take about a second. */
export function layOutNetwork(graph: StoredGraph, axes: 2 | 3 = 2): Float64Array {
  const { size, offsets, neighbours } = graph;
  const random = Seed.of(0).with("layout").random();
  const nodes = Int32Array.from({ length: size }, (_, node) => node);
  shuffle(random, nodes);
  const pivots = nodes.slice(0, Math.max(MIN_PIVOTS, Math.floor(SPRINGS / size)));
  const distances = Array.from(pivots, (pivot) => distancesFrom(graph, pivot));
  const order = pivots.map((_, i) => i);
  const reach = distances[0].reduce((a, b) => Math.max(a, b), 1);
  const positions = Float64Array.from({ length: size * axes }, () => reach * random.uniform());

  for (let round = 0; round < ROUNDS; round++) {
    const step = reach * reach * pow(0.02 / (reach * reach), round / (ROUNDS - 1));
    // A pivot stands for size / pivots nodes. Its weight is capped by the distance, or near nodes would crowd round it.
    const pullAt = (length: number): number =>
      Math.min(1, (step * Math.min(size / pivots.length, length)) / (length * length)) / 2;
    shuffle(random, order);
    for (const i of order) {
      for (let node = 0; node < size; node++) {
        const length = distances[i][node];
        if (length > 1) relax(positions, axes, node, pivots[i], length, pullAt(length));
      }
    }
    shuffle(random, nodes);
    for (const node of nodes) {
      for (let link = offsets[node]; link < offsets[node + 1]; link++) {
        relax(positions, axes, node, neighbours[link], 1, pullAt(1));
        if (graph.directed) relax(positions, axes, neighbours[link], node, 1, pullAt(1));
      }
    }
  }
  return fitUnitBox(positions, axes);
}
