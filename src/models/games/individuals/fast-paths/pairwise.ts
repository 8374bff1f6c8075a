// The fast path for `async` with a pairwise rule and one reference.
import { PairwiseComparison } from "../../copying.ts";
import type { PairwiseRule } from "../../rules.ts";
import type { RunContext } from "../dynamics.ts";
import { Neighbourhood } from "../neighbourhood.ts";
import type { Population } from "../population.ts";
import { CodedPairScores } from "../scores/coded.ts";
import { SummedTraitScores } from "../scores/trait-pairs.ts";
import { EventBatch } from "./event-batch.ts";
import type { FastPath } from "./fast-path.ts";
import {
  compiledTraitLoop,
  generalLoop,
  MAX_CODES,
  type PairwiseEvents,
  type PairwiseLoop,
  tabulatedLoop,
} from "./pairwise-loops.ts";

/** V8 takes about as long to optimise a generated loop as the general loop takes for this many events. */
export const EVENTS_BEFORE_COMPILING = 100_000;

/** A table or a compiled loop is made at once if it pays within this many generations. */
const GENERATIONS = 16;

/** Starts with the `general` loop, and changes to the compiled one once the run has proved long. */
function compileLater(general: PairwiseLoop, compile: () => PairwiseLoop): PairwiseLoop {
  let loop = general;
  let left = EVENTS_BEFORE_COMPILING;
  return (first, end) => {
    if (left > 0) {
      left -= end - first;
      if (left <= 0) loop = compile();
    }
    return loop(first, end);
  };
}

function chooseLoop(events: PairwiseEvents): PairwiseLoop {
  const { scores, ancestors, size } = events.population;
  const general = generalLoop(events);
  if (ancestors) return general;
  if (scores instanceof SummedTraitScores) {
    const compile = (): PairwiseLoop => compiledTraitLoop(events, scores, general);
    return EVENTS_BEFORE_COMPILING <= GENERATIONS * size ? compile() : compileLater(general, compile);
  }
  if (!(scores instanceof CodedPairScores)) return general;
  const codes = scores.fitnesses.length;
  return codes <= MAX_CODES && codes * codes <= GENERATIONS * size ? tabulatedLoop(events, scores) : general;
}

export function pairwiseFastPath(
  population: Population,
  rule: PairwiseRule,
  { random, ancestry }: RunContext,
): FastPath {
  const { competitionGraph, settings, range } = population;
  const batch = new EventBatch(competitionGraph, "in", random);
  const references = new Neighbourhood(competitionGraph, "in");
  const comparison = new PairwiseComparison(rule, settings.update, range);
  const loop = chooseLoop({ population, batch, comparison, random, ancestry });

  function run(count: number): number {
    if (batch.next === batch.nodes.length) batch.refill();
    const first = batch.next;
    batch.next = loop(first, Math.min(batch.nodes.length, first + count));
    return batch.next - first;
  }

  function runMutating(): void {
    run(1);
    const focal = batch.nodes[batch.next - 1];
    // A focal without a reference has not applied its rule, and so does not mutate.
    const hasReference = batch.neighbours[batch.next - 1] !== focal || references.reach(focal) > 0;
    if (hasReference) population.mutate(focal, random);
  }

  return { batch, run, runMutating: settings.mutation.timing === "reproduction" ? runMutating : undefined };
}
