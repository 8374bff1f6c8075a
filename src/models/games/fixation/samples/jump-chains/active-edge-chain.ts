// The jump chain for regular, undirected graphs without weights or loops. It lists the active edges, whose ends differ
// in type, and samples changes by rejection: it proposes an active edge and a direction, and accepts these with their
// weight over the highest possible weight.
import type { Random } from "../../../../../core/random/random.ts";
import { Specialised } from "../../../../../core/specialised-loop.ts";
import type { StoredGraph } from "../../../../../graphs/graph.ts";
import type { TwoTypeProcess } from "../../process/two-type-process.ts";
import type { EdgeTables } from "./edge-tables.ts";
import { type EventCounter, PendingEvents } from "./event-counter.ts";
import type { JumpChain } from "./jump-chain.ts";

const TRIES_PER_BATCH = 1 << 15;
const COST_PER_TRY = 80;
/** The bin of events that had probability 1, so that nothing was skipped before them. */
const CERTAIN = 0;

/** The edge of each link, and the two nodes of each edge. */
function numberEdges({ neighbours, size, maxDegree: degree }: StoredGraph): { edgeOf: Int32Array; ends: Int32Array } {
  const edgeOf = new Int32Array(neighbours.length);
  const ends = new Int32Array(neighbours.length);
  // Rows are sorted, so a node's links to earlier nodes come first, in the order in which this loop visits them.
  const numbered = new Int32Array(size);
  let edge = 0;
  for (let node = 0; node < size; node++) {
    for (let link = node * degree + numbered[node]; link < (node + 1) * degree; link++, edge++) {
      const later = neighbours[link];
      edgeOf[link] = edgeOf[later * degree + numbered[later]++] = edge;
      ends[2 * edge] = node;
      ends[2 * edge + 1] = later;
    }
  }
  return { edgeOf, ends };
}

interface EdgeState {
  /** Only a `reproduction` needs the total fitness. */
  readonly chain: { mutants: number; activeEdges: number; totalFitness: number };
  readonly edgeOf: Int32Array;
  readonly ends: Int32Array;
  readonly codes: Int32Array;
  /** All edges, with the active ones first, and the position of each edge in that list. */
  readonly edges: Int32Array;
  readonly positions: Int32Array;
  /** A proposal in bin k stands for an event that is proposed with probability k × `unit`. */
  readonly pending: PendingEvents;
  readonly unit: number;
  readonly certainBin: number;
}

interface EdgeEvents {
  /** Makes up to `count` proposals, and returns their number. */
  makeProposals(count: number, random: Random): number;
  flip(node: number): void;
}

export function activeEdgeChain(process: TwoTypeProcess, graph: StoredGraph, tables: EdgeTables): JumpChain {
  const { size, maxDegree: degree } = graph;
  const { fitness, highest } = tables;
  const { event } = process;
  const { edgeOf, ends } = numberEdges(graph);
  const codes = new Int32Array(size);
  const edges = new Int32Array(ends.length / 2).map((_, edge) => edge);
  const unit = (2 * (event === "reproduction" ? 1 / degree : event === "revision" ? highest / degree : highest)) / size;
  const pending = new PendingEvents(edges.length + 2, (bin) => (bin === CERTAIN ? 1 : bin * unit));
  const chain = { mutants: 0, activeEdges: 0, totalFitness: 0, start, advance };
  const state = { chain, edgeOf, ends, codes, edges, positions: edges.slice(), pending, unit, certainBin: CERTAIN };
  const events = new Specialised(edgeEvents, [process, graph, tables, state]);

  function start(node: number): void {
    if (chain.mutants > 0) codes.fill(0);
    chain.mutants = chain.activeEdges = 0;
    chain.totalFitness = size * fitness[0];
    events.closures.flip(node);
  }

  function advance(counter: EventCounter, random: Random): boolean {
    const tries = events.closures.makeProposals(Math.min(counter.eventsLeft, TRIES_PER_BATCH) | 0, random);
    events.count(tries * COST_PER_TRY);
    pending.flush(counter, random);
    return true;
  }

  return chain;
}

function edgeEvents(process: TwoTypeProcess, graph: StoredGraph, tables: EdgeTables, state: EdgeState): EdgeEvents {
  const { event, ownWeight } = process;
  const { size, neighbours, maxDegree: degree } = graph;
  const { fitness, copies, highest, isConstant } = tables;
  const { chain, edgeOf, ends, codes, edges, positions, pending, unit, certainBin } = state;
  const isReproduction = event === "reproduction";
  const isRevision = event === "revision";

  const makeProposals = (count: number, random: Random): number => {
    let tries = 0;
    for (; tries < count && chain.activeEdges > 0; tries++) {
      const node = attempt(random);
      if (node >= 0) flip(node);
    }
    return tries;
  };

  /** Makes one proposal, and returns the node that changes, or −1. */
  const attempt = (random: Random): number => {
    const { activeEdges } = chain;
    let bin = activeEdges;
    let bound = highest;
    if (isReproduction) {
      // A parent's probability is its fitness over the total. The bound is raised slightly to make the bin an integer.
      const scale = chain.totalFitness / (size * activeEdges);
      bin = Math.min(bound / scale + 1, ends.length) | 0;
      bound = bin * scale;
    }
    if (bin * unit > 1) return attemptAnywhere(random);

    pending.add(bin, 1);
    const draw = random.integer(2 * activeEdges);
    const end = 2 * edges[draw >> 1] + (draw & 1);
    const node = ends[end];
    return random.chance(weightOf(node, ends[end ^ 1]) / bound) ? node : -1;
  };

  /** Where there is nothing to skip, any candidate of any node is proposed. A rejected candidate is not an event. */
  const attemptAnywhere = (random: Random): number => {
    const node = random.integer(size);
    const slot = random.integer(degree + ownWeight);
    const source = slot < degree ? neighbours[node * degree + slot] : node;
    const isAccepted = random.chance(weightOf(node, source) / (isRevision ? 1 : highest));
    if (isAccepted || isRevision) pending.add(certainBin, 1);
    return isAccepted && (codes[node] ^ codes[source]) & 1 ? node : -1;
  };

  /** The weight of the event in which `node` copies `source`, which lies within the bounds of `EdgeTables`. */
  const weightOf = (node: number, source: number): number => {
    if (isReproduction) return fitness[codes[source]];
    if (isRevision) return copies[codes[node] * fitness.length + codes[source]];
    let total = ownWeight * fitness[codes[node]];
    for (let link = node * degree, end = link + degree; link < end; link++) total += fitness[codes[neighbours[link]]];
    return fitness[codes[source]] / total;
  };

  const flip = (node: number): void => {
    if (isReproduction) chain.totalFitness += fitnessChange(node);
    codes[node] ^= 1;
    const type = codes[node] & 1;
    const step = 2 * type - 1;
    let count = chain.activeEdges;
    for (let link = node * degree, end = link + degree; link < end; link++) {
      const neighbour = neighbours[link];
      const code = codes[neighbour];
      codes[neighbour] = code + 2 * step;
      // The edge is swapped with the first inactive edge or the last active one. A branch here would be mispredicted
      // half of the time.
      const differs = (code & 1) ^ type;
      const border = count + differs - 1;
      count = border + differs;
      const edge = edgeOf[link];
      const position = positions[edge];
      const other = edges[border];
      edges[position] = other;
      positions[other] = position;
      edges[border] = edge;
      positions[edge] = border;
    }
    chain.activeEdges = count;
    chain.mutants += step;
  };

  /** The change in total fitness if `node` changes its type. */
  const fitnessChange = (node: number): number => {
    const step = codes[node] & 1 ? -2 : 2;
    let gain = fitness[codes[node] ^ 1] - fitness[codes[node]];
    for (let link = node * degree, end = isConstant ? 0 : link + degree; link < end; link++) {
      const code = codes[neighbours[link]];
      gain += fitness[code + step] - fitness[code];
    }
    return gain;
  };

  return { makeProposals, flip };
}
