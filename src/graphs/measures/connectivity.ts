// Reachability in a graph.
import type { Graph, Hierarchy, SparseRows, WellMixedGraph } from "../graph.ts";

/** A breadth-first search that reuses its arrays for many start nodes. */
export class BreadthFirstSearch {
  /** In links from the start; −1 if not reached. */
  readonly distances: Int32Array;
  private readonly queue: Int32Array;
  reached = 0;

  constructor(private readonly rows: SparseRows) {
    this.distances = new Int32Array(rows.offsets.length - 1).fill(-1);
    this.queue = new Int32Array(this.distances.length);
  }

  get reachedAll(): boolean {
    return this.reached === this.distances.length;
  }

  /** Continues the search from `start`, which must not have been reached yet. */
  extend(start: number): this {
    const { distances, queue } = this;
    const { offsets, neighbours } = this.rows;
    let head = this.reached;
    let tail = head + 1;
    queue[head] = start;
    distances[start] = 0;
    for (; head < tail && tail < queue.length; head++) {
      const node = queue[head];
      for (let link = offsets[node]; link < offsets[node + 1]; link++) {
        const neighbour = neighbours[link];
        if (distances[neighbour] >= 0) continue;
        distances[neighbour] = distances[node] + 1;
        queue[tail++] = neighbour;
      }
    }
    this.reached = tail;
    return this;
  }

  from(start: number): this {
    this.distances.fill(-1);
    this.reached = 0;
    return this.extend(start);
  }
}

const isCoupled = (graph: WellMixedGraph | Hierarchy): boolean =>
  graph.kind === "well-mixed" || graph.shellChances[0] < 1 || graph.unitSizes.length === 1;

/** Every node reaches every other. */
export function isConnected(graph: Graph): boolean {
  if (graph.kind !== "stored") return isCoupled(graph);
  return (
    new BreadthFirstSearch(graph).extend(0).reachedAll &&
    (!graph.directed || new BreadthFirstSearch(graph.incoming).extend(0).reachedAll)
  );
}

/** Some node reaches all others. */
export function hasRoot(graph: Graph): boolean {
  if (graph.kind !== "stored" || !graph.directed) return isConnected(graph);
  // No earlier search reached the last start, so if any node is a root, that one is.
  const search = new BreadthFirstSearch(graph);
  let lastStart = 0;
  for (let node = 0; node < graph.size; node++) {
    if (search.distances[node] >= 0) continue;
    lastStart = node;
    search.extend(node);
  }
  return search.from(lastStart).reachedAll;
}
