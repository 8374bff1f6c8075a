// Chooses the fastest jump chain for a process and its graphs.

import { degreeOf, type Graph, type StoredGraph, strengths } from "../../../../../graphs/graph.ts";
import { BreadthFirstSearch } from "../../../../../graphs/measures/connectivity.ts";
import { linkWeight } from "../../../../../graphs/neighbours.ts";
import { LumpedState } from "../../process/lumped-state.ts";
import { findNodeClasses, linkClasses, type NodeClass } from "../../process/node-classes.ts";
import { partnersIn } from "../../process/scores.ts";
import type { TwoTypeProcess } from "../../process/two-type-process.ts";
import { activeEdgeChain } from "./active-edge-chain.ts";
import { ActiveNodeChain } from "./active-node-chain.ts";
import { CachedLumpedChain, canCache, fitsCache } from "./cached-lumped-chain.ts";
import { edgeTables } from "./edge-tables.ts";
import type { JumpChain } from "./jump-chain.ts";
import { LumpedChain } from "./lumped-chain.ts";

// Rough costs of one change, in visits to a link. They affect only the choice, and not the distribution of the runs.
const ACTIVE_NODE_OVERHEAD = 12;
const PLAIN_EVENT = 5;
/** A plain birth that reads at most one partner. */
const FAST_BIRTH = 2.5;
/** Building the general engine for a run on its own graph. Such a run has about as many changes as there are nodes. */
const PLAIN_SET_UP = 5000;
/** In a well-mixed population, about one in this many events of a run changes anything. */
const EVENTS_PER_CHANGE = 16;
/** That also holds on a graph if all its nodes lie within this many links of one. */
const SHORT_DISTANCE = 6;
const MAX_CLASSES = 64;
const EDGE_TRY = 4;
const MAX_EDGE_DEGREE = 128;

/** A candidate that creates nothing stands for plain events. */
type Candidate = readonly [cost: number, create: () => JumpChain | undefined];

/** A change touches all the links of its node. Under `birth-death`, hubs are also the nodes that change most often. */
function activeNodeCost(
  { event }: TwoTypeProcess,
  competition: StoredGraph,
  partners: StoredGraph | undefined,
): number {
  const { size, offsets, neighbours, weights, incoming } = competition;
  const games = (node: number): number => (partners ? 2 * degreeOf(partners.incoming, node) : 0);
  if (event !== "reproduction" || (competition.regular && (!partners || partners.regular))) {
    return ACTIVE_NODE_OVERHEAD + (neighbours.length + 2 * (partners?.neighbours.length ?? 0)) / size;
  }
  const sums = strengths(competition);
  let visits = 0;
  for (let parent = 0; parent < size; parent++) {
    for (let link = offsets[parent]; link < offsets[parent + 1]; link++) {
      const node = neighbours[link];
      visits += ((weights ? weights[link] : 1) / sums[parent]) * (degreeOf(incoming, node) + games(node));
    }
  }
  return ACTIVE_NODE_OVERHEAD + visits / size;
}

function lumpedCost(classes: readonly NodeClass[], competition: Graph): number {
  if (fitsCache(classes)) return classes.length;
  const links = linkClasses(classes, (from, to) => linkWeight(competition, from, to)).neighbours.length;
  // In a sparse graph few classes change often, so most states are found in the cache.
  const isRevisited = canCache(classes) && competition.kind === "stored";
  return classes.length + (isRevisited ? 1 : 4) * (classes.length + links);
}

/** The number of rejected proposals grows with the ratio of the highest weight to the lowest. */
function edgeCandidates(process: TwoTypeProcess, graph: StoredGraph): Candidate[] {
  const { regular, directed, weights, selfLinks, maxDegree } = graph;
  if (!regular || directed || weights || selfLinks || maxDegree > MAX_EDGE_DEGREE) return [];
  const tables = edgeTables(process, maxDegree);
  if (!(tables.lowest > 0)) return [];
  const tries = Math.sqrt(tables.highest / tables.lowest);
  return [[maxDegree + EDGE_TRY * tries, () => activeEdgeChain(process, graph, tables)]];
}

/** The share by which a rare mutant is less likely to spread than to be replaced. It is negative for an advantage. */
function disadvantage({ event, game, scores, summands, map, payoffs, copyProbability }: TwoTypeProcess): number {
  const games = game.kind === "constant" || scores.combine === "average" ? 1 : summands[0];
  const [resident, mutant] = [map.of(games * payoffs[0]), map.of(games * payoffs[2])];
  if (event !== "revision") return 1 - mutant / resident;
  return 1 - copyProbability(resident, mutant) / copyProbability(mutant, resident);
}

/** On a graph with long distances, or with weak links, the types form patches, within which events are idle. */
function mixesQuickly(graph: Graph): boolean {
  if (graph.kind !== "stored" || graph.weights || graph.directed) return false;
  return new BreadthFirstSearch(graph).extend(0).distances.every((distance) => distance <= SHORT_DISTANCE);
}

/** Plain events can be cheaper only if they read few nodes, while a change would touch many. */
function plainCost(process: TwoTypeProcess, competition: Graph, partners: Graph): number {
  const { event, game, scores, map } = process;
  if (competition.kind === "hierarchy") {
    const migrants = (1 - competition.shellChances[0]) * competition.unitSizes[0];
    return PLAIN_EVENT * (EVENTS_PER_CHANGE + 1 / migrants);
  }
  const readsFew = event === "reproduction" || (event === "revision" && game.kind === "constant");
  if (!readsFew || competition.kind === "well-mixed") return Infinity;
  // Mutants at a disadvantage stay few, so that nearly all events are idle.
  const share = disadvantage(process);
  const events = EVENTS_PER_CHANGE + (share > 0 ? share * competition.size : 0);
  const readsOne = game.kind === "constant" || (scores.combine === "average" && !map.exponential);
  if (event === "reproduction" && readsOne && partners === competition && mixesQuickly(competition)) {
    return FAST_BIRTH * events;
  }
  const games = game.kind !== "constant" && partners.kind === "stored" ? partners.neighbours.length / partners.size : 0;
  return (PLAIN_EVENT + games) * events;
}

/** The cheapest jump chain, or `undefined` if plain events are cheaper. Lumping pays only if the graphs are reused. */
export function chooseJumpChain(
  process: TwoTypeProcess,
  graph: Graph,
  competition: Graph,
  isReused: boolean,
): JumpChain | undefined {
  const { kind } = process.game;
  const partners = kind === "constant" ? competition : partnersIn(graph);
  const isMixed = partners.kind === "well-mixed" && competition.kind === "well-mixed";
  if (kind === "group" && !isMixed) return undefined;

  const setUp = isReused ? 0 : PLAIN_SET_UP / competition.size;
  const candidates: Candidate[] = [[plainCost(process, competition, partners) + setUp, () => undefined]];
  const classes = isReused ? findNodeClasses([competition, partners], MAX_CLASSES) : undefined;
  if (classes) {
    const Chain = canCache(classes) ? CachedLumpedChain : LumpedChain;
    candidates.push([
      lumpedCost(classes, competition),
      () => new Chain(new LumpedState(process, classes, [competition, partners])),
    ]);
  }
  if (competition.kind === "stored" && partners.kind === "stored") {
    const games = kind === "constant" ? undefined : partners;
    candidates.push([
      activeNodeCost(process, competition, games),
      () => new ActiveNodeChain(process, competition, games),
    ]);
    if (partners === competition) candidates.push(...edgeCandidates(process, competition));
  }
  return candidates.reduce((best, candidate) => (candidate[0] < best[0] ? candidate : best))[1]();
}
