// How observations scatter around a model's values.
import { counted } from "../../../core/checking/wording.ts";
import { clamp, log, logFactorial } from "../../../core/numerics/math.ts";
import { sum } from "../../../core/numerics/statistics.ts";
import type { Random } from "../../../core/random/random.ts";
import { binomial, poisson } from "../../../core/random/samplers.ts";

/** The observations of one column, with the model's value and the number of trials for each. */
export interface Comparison {
  readonly observed: readonly number[];
  readonly model: readonly number[];
  readonly sizes: readonly number[];
}

/** −ln L, with its derivative and its expected second derivative by each of the model's values. */
export interface Misfit {
  readonly nll: number;
  readonly slopes: readonly number[];
  readonly curvatures: readonly number[];
}

export interface ErrorModel {
  /** Set if it estimates a standard deviation for each column. */
  readonly hasDeviation?: boolean;
  /** What an observation must be, if not any number. */
  readonly domain?: { readonly words: string; holds(observed: number, size: number): boolean };
  misfit(comparison: Comparison): Misfit;
  /** Draws a count. Measurements have no such noise, since their standard deviation is not known. */
  draw?(random: Random, model: number, size: number): number;
}

/** A model that predicts nothing where something was seen is very unlikely, but a search must still be able to leave it. */
const SMALLEST = 1e-12;
/** Rounding may take a model's value this far out of its range. Further out, the likelihood is NaN. */
const ROUNDING = 1e-6;

/** A standard deviation needs this many more observations than there are parameters. */
const MIN_DEGREES = 2;

const bounded = (value: number, high: number): number =>
  value < -ROUNDING || value > high + ROUNDING ? NaN : clamp(value, SMALLEST, high - SMALLEST);
const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** With the standard deviation at its best, which makes the variance the mean square of the residuals. */
function normalMisfit({ observed, model }: Pick<Comparison, "observed" | "model">): Misfit {
  const residuals = model.map((value, i) => value - observed[i]);
  const variance = Math.max(1e-200, sum(residuals.map((residual) => residual * residual)) / residuals.length);
  return {
    nll: (residuals.length / 2) * (log(2 * Math.PI * variance) + 1),
    slopes: residuals.map((residual) => residual / variance),
    curvatures: residuals.map(() => 1 / variance),
  };
}

export const ERROR_MODELS: Readonly<Record<string, ErrorModel>> = {
  normal: { hasDeviation: true, misfit: normalMisfit },
  lognormal: {
    hasDeviation: true,
    domain: { words: "a number above 0", holds: (observed) => observed > 0 },
    misfit({ observed, model }) {
      const logs = observed.map(log);
      const { nll, slopes, curvatures } = normalMisfit({ observed: logs, model: model.map(log) });
      return {
        nll: nll + sum(logs),
        slopes: slopes.map((slope, i) => slope / model[i]),
        curvatures: curvatures.map((curvature, i) => curvature / (model[i] * model[i])),
      };
    },
  },
  poisson: {
    domain: { words: "a whole number ≥ 0", holds: isCount },
    misfit({ observed, model }) {
      const means = model.map((value) => bounded(value, Infinity));
      return {
        nll: sum(means.map((mean, i) => mean - observed[i] * log(mean) + logFactorial(observed[i]))),
        slopes: means.map((mean, i) => 1 - observed[i] / mean),
        curvatures: means.map((mean) => 1 / mean),
      };
    },
    draw: (random, model) => (Number.isFinite(model) ? poisson(random, Math.max(0, model)) : NaN),
  },
  binomial: {
    domain: {
      words: "a whole number from 0 to its size",
      holds: (observed, size) => isCount(observed) && isCount(size - observed),
    },
    misfit({ observed, model, sizes }) {
      const probabilities = model.map((value) => bounded(value, 1));
      const terms = probabilities.map((p, i) => {
        const [yes, no] = [observed[i], sizes[i] - observed[i]];
        return logFactorial(yes) + logFactorial(no) - logFactorial(sizes[i]) - yes * log(p) - no * log(1 - p);
      });
      return {
        nll: sum(terms),
        slopes: probabilities.map((p, i) => (sizes[i] * p - observed[i]) / (p * (1 - p))),
        curvatures: probabilities.map((p, i) => sizes[i] / (p * (1 - p))),
      };
    },
    draw: (random, model, size) => (Number.isNaN(bounded(model, 1)) ? NaN : binomial(random, size, clamp(model, 0, 1))),
  },
};

/** A warning, if the errors of one column make the intervals of so many `parameters` too narrow. */
export function columnWarnings(
  column: string,
  error: string,
  { slopes, curvatures }: Misfit,
  parameters: number,
): string[] {
  const degrees = slopes.length - parameters;
  if (ERROR_MODELS[error].hasDeviation) {
    if (degrees >= MIN_DEGREES) return [];
    const problem = `${column} has only ${counted(slopes.length, "observation")}, too few to estimate its standard deviation`;
    return [`${problem}. The fit may match it exactly at the cost of other data, and the intervals are too narrow.`];
  }
  // Pearson's χ², which has the mean `degrees` and twice that variance if the counts scatter as assumed.
  const pearson = sum(slopes.map((slope, i) => (slope * slope) / curvatures[i] || 0));
  if (degrees < 1 || pearson < degrees + Math.max(degrees, 5 * Math.sqrt(2 * degrees))) return [];
  const problem = `${column} varies about the fit ${Math.round(pearson / degrees)} times as much as ${error} errors allow`;
  return [`${problem}, so the intervals are too narrow. Improve the model, or use normal or lognormal errors.`];
}
