// The loops of the pairwise fast path. From the same batch of events, they all give the same run.
import type { Random } from "../../../../core/random/random.ts";
import { type RangeLoop, specialisedLoop } from "../../../../core/specialised-loop.ts";
import { Compiler } from "../../../../formula/compile.ts";
import { type AcceptanceBounds, BYTE_VALUES, type PairwiseComparison } from "../../copying.ts";
import type { Population } from "../population.ts";
import type { CodedPairScores } from "../scores/coded.ts";
import type { SummedTraitScores } from "../scores/trait-pairs.ts";
import type { EventBatch } from "./event-batch.ts";

/** In event i of the batch, the focal `nodes[i]` compares itself with the reference `neighbours[i]`. */
export interface PairwiseEvents {
  readonly population: Population;
  readonly batch: EventBatch;
  readonly comparison: PairwiseComparison;
  readonly random: Random;
  readonly ancestry: Random;
}

/** Runs the events from `first` to `end` − 1, but stops when a strategy dies out. Returns the index of the next. */
export type PairwiseLoop = RangeLoop<number>;

/** Works for any population. It reads no score if focal and reference are alike and have the same ancestor. */
export function generalLoop(events: PairwiseEvents): PairwiseLoop {
  return specialisedLoop(compareByScores, [events, events.comparison.bounds()]);
}

function compareByScores(events: PairwiseEvents, { below, above }: AcceptanceBounds): PairwiseLoop {
  const { population, batch, comparison, random, ancestry } = events;
  const { strategies, dimensions, ancestors, scores } = population;
  const { nodes, neighbours, bytes } = batch;

  function copies(focal: number, reference: number, byte: number, stream: Random): boolean {
    const advantage = scores.fitness(reference, stream) - scores.fitness(focal, stream);
    const accepted = advantage > above[byte];
    // The bounds nearly always decide, so this is one predictable branch where `||` would be two unpredictable ones.
    const decided = +accepted | +(advantage < below[byte]);
    return decided ? accepted : comparison.accepts(advantage, byte, stream);
  }

  return (first, end) => {
    const { extinctions } = population;
    for (let i = first; i < end; i++) {
      const focal = nodes[i];
      const reference = neighbours[i];
      if (dimensions === 0 ? strategies[focal] !== strategies[reference] : !population.alike(focal, reference)) {
        if (!copies(focal, reference, bytes[i], random)) continue;
        population.copy(focal, reference);
        if (population.extinctions !== extinctions) return i + 1;
      } else if (ancestors !== undefined && ancestors[focal] !== ancestors[reference]) {
        if (copies(focal, reference, bytes[i], ancestry)) ancestors[focal] = ancestors[reference];
      }
    }
    return end;
  };
}

/** The most neighbourhood codes that `tabulatedLoop` can take, as it packs two of them into a 16-bit index. */
export const MAX_CODES = 256;

/**
 * For matrix games with few possible neighbourhoods, and no ancestors. A table holds the probability of copying for
 * every pair of neighbourhood codes, so an event that changes nothing costs one look-up.
 */
export function tabulatedLoop(events: PairwiseEvents, scores: CodedPairScores): PairwiseLoop {
  const { population, comparison } = events;
  const { fitnesses } = scores;
  // The probability in 256ths, rounded up. It stays 0 where both have the same strategy, as copying changes nothing.
  const thresholds = new Uint16Array(fitnesses.length * MAX_CODES);
  for (let own = 0; own < fitnesses.length; own++) {
    for (let other = 0; other < fitnesses.length; other++) {
      if ((own - other) % population.vacant === 0) continue;
      const probability = comparison.probability(fitnesses[other] - fitnesses[own]);
      thresholds[(own << 8) | other] = Math.ceil(probability * BYTE_VALUES);
    }
  }
  return specialisedLoop(compareByTable, [events, scores, thresholds]);
}

function compareByTable(events: PairwiseEvents, scores: CodedPairScores, thresholds: Uint16Array): PairwiseLoop {
  const { population, comparison, random } = events;
  const { nodes, neighbours, bytes } = events.batch;
  const { codes, fitnesses } = scores;

  /** The next event whose byte lies below its threshold, or `end`. A call here would slow the loop. */
  const nextCandidate = (first: number, end: number): number => {
    let i = first;
    while (i < end && bytes[i] >= thresholds[(codes[nodes[i]] << 8) | codes[neighbours[i]]]) i++;
    return i;
  };

  return (first, end) => {
    const { extinctions } = population;
    for (let i = nextCandidate(first, end); i < end; i = nextCandidate(i + 1, end)) {
      const own = codes[nodes[i]];
      const other = codes[neighbours[i]];
      const margin = thresholds[(own << 8) | other] - bytes[i];
      // Rounding leaves one byte undecided: that just below the threshold.
      if (margin === 1 && !comparison.accepts(fitnesses[other] - fitnesses[own], bytes[i], random)) continue;
      population.copy(nodes[i], neighbours[i]);
      if (population.extinctions !== extinctions) return i + 1;
    }
    return end;
  };
}

/**
 * For continuous traits, and no ancestors. The loop is generated with the payoff's formula in it: a typed loop that
 * calls the formula is over 10 % slower. Events with a payoff that is not finite go to the `general`
 * loop, which reports it.
 *
 * Acceptance is near 50 %, so the source of the new traits is selected without a branch. These scores cache nothing,
 * so the traits are written directly and no listener is notified.
 */
export function compiledTraitLoop(
  { population, batch, comparison, random }: PairwiseEvents,
  scores: SummedTraitScores,
  general: PairwiseLoop,
): PairwiseLoop {
  const { traits, dimensions, map } = population;
  const { nodes, neighbours, bytes } = batch;
  const trait = (node: string, k: number): string => `traits[${node} * ${dimensions} + ${k}]`;
  const eachTrait = (code: (k: number) => string): string[] => Array.from({ length: dimensions }, (_, k) => code(k));
  const alike = eachTrait((k) => `${trait("focal", k)} === ${trait("reference", k)}`).join(" && ");
  const copyTraits = eachTrait((k) => `${trait("focal", k)} = ${trait("source", k)};`).join("");

  const compiler = new Compiler();
  const constants = { population, traits, map, nodes, neighbours, bytes, general, comparison, random };
  for (const [name, value] of Object.entries({ ...constants, ...comparison.bounds() })) compiler.capture(value, name);
  return compiler.buildLoop(`
    for (let i = first; i < end; i++) {
      const focal = nodes[i], reference = neighbours[i];
      if (${alike}) continue;
      let own, other;
      ${scores.code(compiler, "focal", "own")}
      ${scores.code(compiler, "reference", "other")}
      const advantage = map.of(other) - map.of(own), byte = bytes[i];
      if (!Number.isFinite(advantage)) {
        general(i, i + 1);
        continue;
      }
      let accepted = +(advantage > above[byte]);
      if ((accepted | +(advantage < below[byte])) === 0) accepted = comparison.accepts(advantage, byte, random) ? 1 : 0;
      const source = focal ^ ((focal ^ reference) & (0 - accepted)); // accepted ? reference : focal
      ${copyTraits}
    }
    population.changes++;
    return end;`);
}
