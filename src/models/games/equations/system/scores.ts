// Computes a row of `series`. Its means are ratios of sums over the nodes; `ode` and `sde` have a single node.

import { dot, multiply, type Term } from "../../../../formula/simd/terms.ts";
import { fitnessOf } from "./mean-field.ts";
import { type System, splitState } from "./system.ts";

/** For each population xᵢπᵢ of each strategy, and then Σ xᵢfᵢ. */
export function weightedScores(system: System, state: readonly Term[]): Term[] {
  const states = splitState(system, state);
  const scores: Term[] = [];
  for (const { settings, meanField, fitnessMap } of system.populations) {
    const x = states[settings.index];
    const payoffs = meanField.payoffs(states[settings.opponent]);
    for (let i = 0; i < payoffs.length; i++) scores.push(multiply(x[i], payoffs[i]));
    scores.push(dot(payoffs.map(fitnessOf(fitnessMap)), x));
  }
  return scores;
}

export function countWeightedScores({ populations }: System): number {
  return populations.reduce((count, { settings }) => count + settings.game.strategies.length + 1, 0);
}

export function meanOf(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : NaN);

/** `shares` and `scores` are the means over the nodes of the state and of its `weightedScores`. */
export function seriesRow({ populations }: System, shares: readonly number[], scores: ArrayLike<number>): number[] {
  const row: number[] = [];
  let next = 0;
  for (const { settings, first, size, fitnessMap } of populations) {
    const count = settings.game.strategies.length;
    for (let i = 0; i < size; i++) row.push(shares[first + i]);
    if (settings.game.kind !== "sir") {
      let living = 0;
      let payoff = 0;
      for (let i = 0; i < count; i++) {
        living += shares[first + i];
        payoff += scores[next + i];
      }
      row.push(ratio(payoff, living), fitnessMap.unshifted(ratio(scores[next + count], living)));
      for (let i = 0; i < count; i++) row.push(ratio(scores[next + i], shares[first + i]));
    }
    next += count + 1;
  }
  return row;
}
