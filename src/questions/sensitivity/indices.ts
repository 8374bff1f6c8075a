// Sobol's indices, by the estimators of Saltelli and others (2010) for the first order and Jansen (1999) for the total.
import { mean, quantile, sum } from "../../core/numerics/statistics.ts";
import type { Random } from "../../core/random/random.ts";

/** An outcome at two independent points A and B, and then for each input at A with that input taken from B. */
export type Sample = readonly number[];

const RESAMPLES = 1000;

/** For each input its first-order index, then its total index. `drawSample` is called once for each sample. */
function estimate(samples: readonly Sample[], drawSample: (index: number) => Sample): Float64Array {
  const inputs = samples[0].length - 2;
  const indices = new Float64Array(2 * inputs);
  let [total, squares] = [0, 0];
  for (let index = 0; index < samples.length; index++) {
    const sample = drawSample(index);
    const atA = sample[0];
    const atB = sample[1];
    total += atA + atB;
    squares += atA * atA + atB * atB;
    for (let input = 0; input < inputs; input++) {
      const change = sample[2 + input] - atA;
      indices[2 * input] += atB * change;
      indices[2 * input + 1] += (change * change) / 2;
    }
  }
  const spread = (squares - (total * total) / (2 * samples.length)) / 2;
  return indices.map((value) => (spread > 0 ? value / spread : NaN));
}

/** The number of runs at A and B that in effect carry an outcome's variance: (Σd²)² / Σd⁴, for deviations d from the mean. */
export function effectiveRuns(samples: readonly Sample[]): number {
  const values = samples.flatMap((sample) => sample.slice(0, 2));
  const centre = mean(values);
  const squares = values.map((value) => (value - centre) * (value - centre));
  return (sum(squares) * sum(squares)) / sum(squares.map((square) => square * square));
}

/**
 * For each input: the first-order index with the ends of its 95 % bootstrap interval, and the same for the total index.
 * They are NaN if the outcome does not vary.
 */
export function sobolIndices(given: readonly Sample[], random: Random): number[][] {
  // The estimator of the first order is far less noisy for an outcome with mean 0.
  const centre = mean(given.flatMap((sample) => sample.slice(0, 2)));
  const samples = given.map((sample) => sample.map((value) => value - centre));
  const best = estimate(samples, (index) => samples[index]);
  const resamples = Array.from({ length: RESAMPLES }, () =>
    estimate(samples, () => samples[random.integer(samples.length)]),
  );
  const withInterval = (k: number): number[] => {
    const sorted = Float64Array.from(resamples, (indices) => indices[k])
      .filter(Number.isFinite)
      .sort();
    return [best[k], quantile(sorted, 0.025), quantile(sorted, 0.975)];
  };
  return Array.from({ length: best.length / 2 }, (_, input) => [2 * input, 2 * input + 1].flatMap(withInterval));
}
