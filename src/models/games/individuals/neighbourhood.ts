import type { Random } from "../../../core/random/random.ts";
import { weightedIndex } from "../../../core/random/samplers.ts";
import { type Graph, type SparseRows, storedLinksOf } from "../../../graphs/graph.ts";
import { hierarchyWeight } from "../../../graphs/hierarchy.ts";
import { type NeighbourDraw, neighbourDraw } from "../../../graphs/neighbours.ts";

/** After this many consecutive draws of neighbours already taken, `some` lists the rest and draws from that list. */
const MAX_REPEATS = 32;

/**
 * Lists the out- or in-neighbours of a node, in any kind of graph. A method returns the list's length, and leaves the
 * list in `nodes` and `weights` from index `first` on. It is valid until the next call.
 */
export class Neighbourhood {
  nodes: Int32Array;
  /** Absent if all are 1. */
  weights: Float64Array | undefined;
  first = 0;
  /** The rows that `all` reads, unless the neighbours are all the nodes of a `block`. */
  readonly rows: SparseRows | undefined;
  /**
   * The size of a complete deme or well-mixed population, whose nodes are numbered consecutively. 0 if there are
   * `rows`.
   */
  readonly block: number;
  /** Draws one neighbour by the weight of its link, or gives −1 if there is none. */
  readonly draw: NeighbourDraw;

  private readonly includesSelf: boolean;
  private buffer = new Int32Array(0);
  private weightBuffer = new Float64Array(0);
  private taken: Uint8Array | undefined;

  /** `across` is the size of the population that the links lead to, if it is another. */
  constructor(
    private readonly graph: Graph,
    private readonly direction: "out" | "in",
    across?: number,
  ) {
    const stored = storedLinksOf(graph);
    if (graph.kind === "well-mixed" && across) this.graph = { kind: "well-mixed", size: across, selfLinks: true };
    this.rows = direction === "in" ? stored?.incoming : stored;
    this.block = stored ? 0 : graph.kind === "hierarchy" ? graph.unitSizes[0] : this.graph.size;
    this.includesSelf = graph.selfLinks || across !== undefined;
    this.draw = neighbourDraw(this.graph, direction);
    this.nodes = this.buffer;
    this.weights = undefined;
  }

  /** The length of the list that `all` gives. */
  degree(node: number): number {
    const { rows } = this;
    return rows ? rows.offsets[node + 1] - rows.offsets[node] : this.block - (this.includesSelf ? 0 : 1);
  }

  /** The number of neighbours that can be drawn, which in a coupled hierarchy is all nodes. */
  reach(node: number): number {
    const { graph } = this;
    if (graph.kind === "hierarchy" && graph.shellChances[0] < 1) return graph.size - (graph.selfLinks ? 0 : 1);
    return this.degree(node);
  }

  /** Lists the neighbours that `all` means for partners and references: in a hierarchy, only those in the deme. */
  all(node: number): number {
    const { rows, block } = this;
    if (rows) {
      this.nodes = rows.neighbours;
      this.weights = rows.weights;
      this.first = rows.offsets[node];
      return rows.offsets[node + 1] - this.first;
    }
    const nodes = this.startList(block);
    const start = block === this.graph.size ? 0 : node - (node % block);
    let count = 0;
    for (let other = start; other < start + block; other++)
      if (other !== node || this.includesSelf) nodes[count++] = other;
    return count;
  }

  /** Lists every neighbour that can be drawn, with the weight of its link. */
  every(node: number): number {
    const { graph } = this;
    if (graph.kind !== "hierarchy" || graph.shellChances[0] === 1) return this.all(node);
    const nodes = this.startList(graph.size);
    if (this.weightBuffer.length === 0) this.weightBuffer = new Float64Array(graph.size);
    this.weights = this.weightBuffer;
    let count = 0;
    for (let other = 0; other < graph.size; other++) {
      const weight =
        this.direction === "in" ? hierarchyWeight(graph, other, node) : hierarchyWeight(graph, node, other);
      nodes[count] = other;
      this.weights[count] = weight;
      if (weight > 0) count++;
    }
    return count;
  }

  /** Lists `wanted` neighbours, drawn without replacement, or all if there are no more. The list has no weights. */
  some(node: number, wanted: number, random: Random): number {
    if (this.reach(node) <= wanted) {
      const count = this.every(node);
      this.weights = undefined;
      return count;
    }
    const nodes = this.startList(wanted);
    nodes[0] = this.draw(node, random);
    if (wanted === 1) return 1;

    this.taken ??= new Uint8Array(this.graph.size);
    const { taken } = this;
    taken[nodes[0]] = 1;
    let count = 1;
    for (let failures = 0; count < wanted && failures < MAX_REPEATS; ) {
      const other = this.draw(node, random);
      failures = taken[other] ? failures + 1 : 0;
      if (!taken[other]) nodes[count++] = other;
      taken[other] = 1;
    }
    if (count < wanted) count = this.drawRest(node, nodes.slice(0, count), taken, wanted, random);
    for (let i = 0; i < count; i++) taken[this.nodes[i]] = 0;
    return count;
  }

  /** Lists `all` neighbours, or draws the `wanted` number. */
  take(node: number, wanted: number | "all", random: Random): number {
    return wanted === "all" ? this.all(node) : this.some(node, wanted, random);
  }

  private drawRest(node: number, drawn: Int32Array, taken: Uint8Array, wanted: number, random: Random): number {
    const count = this.every(node);
    const { first, weights } = this;
    const candidates = this.nodes.slice(first, first + count);
    const remaining = Float64Array.from(candidates, (other, i) => (taken[other] ? 0 : (weights?.[first + i] ?? 1)));
    const nodes = this.startList(wanted);
    nodes.set(drawn);
    const length = Math.min(wanted, count);
    for (let i = drawn.length; i < length; i++) {
      const pick = weightedIndex(random, remaining);
      nodes[i] = candidates[pick];
      remaining[pick] = 0;
    }
    return length;
  }

  private startList(length: number): Int32Array {
    if (this.buffer.length < length) this.buffer = new Int32Array(length);
    this.nodes = this.buffer;
    this.weights = undefined;
    this.first = 0;
    return this.buffer;
  }
}
