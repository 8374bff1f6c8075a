// One population's cells in a row of `series`.
import type { Random } from "../../../../core/random/random.ts";
import type { Population } from "../population.ts";

/** A mean and a sum of squared deviations, by Welford's updates, so that equal values give their value and exactly 0. */
class Moments {
  private count = 0;
  private average = 0;
  private squares = 0;

  add(value: number): void {
    const deviation = value - this.average;
    this.average += deviation / ++this.count;
    this.squares += deviation * (value - this.average);
  }

  get mean(): number {
    return this.count > 0 ? this.average : NaN;
  }

  get sd(): number {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1)) : NaN;
  }
}

function traitCells(population: Population, shares: readonly number[], random: Random): number[] {
  const { size, strategies, traits, dimensions, scores, map } = population;
  const moments = Array.from({ length: dimensions }, () => new Moments());
  const [score, fitness] = [new Moments(), new Moments()];
  for (let node = 0; node < size; node++) {
    if (strategies[node] !== 0) continue;
    for (let trait = 0; trait < dimensions; trait++) moments[trait].add(traits[node * dimensions + trait]);
    const value = scores.score(node, random);
    score.add(value);
    fitness.add(map.shown(value));
  }
  return [...moments.flatMap(({ mean, sd }) => [mean, sd]), ...shares.slice(1), score.mean, fitness.mean, fitness.sd];
}

/** The mean score and fitness of each strategy's players, or NaN if it has none. */
function meansByStrategy(population: Population, random: Random): [scores: Float64Array, fitness: Float64Array] {
  const { size, strategies, counts, vacant, scores, map } = population;
  const means = new Float64Array(vacant).fill(NaN);
  const { byStrategy } = scores;
  if (byStrategy) {
    for (let strategy = 0; strategy < vacant; strategy++)
      if (counts[strategy] > 0) means[strategy] = byStrategy.scoreOf(strategy);
    return [means, means.map((score) => map.shown(score))];
  }
  // Sum the deviations from the first player's score, so that the mean of equal scores is exact.
  const deviations = new Float64Array(vacant);
  const fitness = new Float64Array(vacant);
  for (let node = 0; node < size; node++) {
    const strategy = strategies[node];
    if (strategy === vacant) continue;
    const score = scores.score(node, random);
    const first = Number.isNaN(means[strategy]) ? score : means[strategy];
    means[strategy] = first;
    deviations[strategy] += score - first;
    if (map.exponential) fitness[strategy] += map.shown(score);
  }
  for (let strategy = 0; strategy < vacant; strategy++) {
    means[strategy] += deviations[strategy] / counts[strategy];
    fitness[strategy] = map.exponential ? fitness[strategy] / counts[strategy] : map.shown(means[strategy]);
  }
  return [means, fitness];
}

/** `random` is the stream from which ephemeral scores are drawn for output. */
export function seriesCells(population: Population, random: Random): number[] {
  const { counts, size, vacant, living, settings } = population;
  const shares = Array.from(counts.subarray(0, settings.ecology ? vacant + 1 : vacant), (count) => count / size);
  if (settings.game.kind === "sir") return shares;
  if (settings.game.kind === "continuous") return traitCells(population, shares, random);

  const [scores, fitness] = meansByStrategy(population, random);
  const overall = (means: Float64Array): number =>
    means.reduce((sum, mean, s) => (counts[s] > 0 ? sum + mean * (counts[s] / living) : sum), living > 0 ? 0 : NaN);
  return [...shares, overall(scores), overall(fitness), ...scores];
}
