// The tables of adaptive dynamics, for any family that can give the invasion fitness of one trait.
import { ScenarioError } from "../core/checking/errors.ts";
import { listOf } from "../core/checking/wording.ts";
import type { Context } from "../core/family.ts";
import { clamp } from "../core/numerics/math.ts";
import { type Cell, numberColumns, textColumn } from "../core/table.ts";
import type { Analyses, Analysis } from "./question.ts";
import type { AnalysisRequest } from "./request.ts";
import { type AdaptiveDynamics, NEUTRAL_PROBES, type NoEquilibrium, SingularPointSearch } from "./singular-points.ts";

type Range = readonly [number, number];
type Reason = NoEquilibrium | "neutral";

/** Residents, and mutants, in the table `invasion-fitness`. */
export const GRID_SIZE = 101;

const REASONS: Readonly<Record<Reason, string>> = {
  extinct: "the resident cannot persist",
  unsettled: "the resident does not settle at an equilibrium",
  neutral: "there is no selection",
};

function rangeOf({ trait, bounds }: AdaptiveDynamics, { range = bounds }: AnalysisRequest): Range {
  if (!Number.isFinite(range[1] - range[0])) {
    const remedy = "Give the values to cover, such as --range=-2,2, or give its space a min and a max.";
    throw new ScenarioError(["--range"], `is missing, and ${trait} has no ends. ${remedy}`);
  }
  if (range[0] >= bounds[0] && range[1] <= bounds[1]) return range;
  throw new ScenarioError(["--range"], `${trait} runs from ${bounds[0]} to ${bounds[1]}. Give a range within that.`);
}

/** Warns of the stretches of `values` that have a reason to give no result. */
function warnOfGaps(
  { trait }: AdaptiveDynamics,
  values: readonly number[],
  reasons: readonly (Reason | undefined)[],
  consequence: string,
  context: Context,
): void {
  // The first and last values lie just inside the range, so what is tiny beside its width is shown as 0.
  const negligible = 1e-4 * (values[values.length - 1] - values[0]);
  const rounded = (i: number): number => (Math.abs(values[i]) < negligible ? 0 : Number(values[i].toPrecision(3)));
  for (const [reason, words] of Object.entries(REASONS)) {
    const stretches: string[] = [];
    for (let first = 0, end = 1; first < values.length; first = end++) {
      while (end < values.length && reasons[end] === reasons[first]) end++;
      if (reasons[first] !== reason || (reason === "neutral" && end - first < NEUTRAL_PROBES)) continue;
      stretches.push(end - first > 1 ? `from about ${rounded(first)} to ${rounded(end - 1)}` : `at ${rounded(first)}`);
    }
    if (stretches.length > 0)
      context.warn([], `With ${trait} ${listOf(stretches.slice(0, 6))}, ${words}. ${consequence}`);
  }
}

function singularPoints(dynamics: AdaptiveDynamics, range: Range, context: Context): Analysis {
  return {
    columns: [...numberColumns(dynamics.trait), textColumn("kind"), ...numberColumns("convergence", "curvature", "N")],
    *calculate() {
      const search = new SingularPointSearch(dynamics, range);
      const probes = yield* search.scan();
      const reasons = probes.map(({ value, sign }) => {
        if (!Number.isNaN(sign)) return sign === 0 ? "neutral" : undefined;
        const resident = dynamics.residentAt(value);
        return typeof resident === "string" ? resident : undefined;
      });
      const values = probes.map(({ value }) => clamp(value, ...range));
      warnOfGaps(dynamics, values, reasons, "No singular point is listed there.", context);
      const points = yield* search.singularPoints(probes);
      return points.map(({ value, kind, convergence, curvature, size }) => [value, kind, convergence, curvature, size]);
    },
  };
}

function invasionFitness(dynamics: AdaptiveDynamics, [low, high]: Range, context: Context): Analysis {
  const last = GRID_SIZE - 1;
  // Rounding gives 0.4 in place of 0.3999999999999999.
  const valueAt = (i: number): number => Number(((low * (last - i) + high * i) / last).toPrecision(14));
  const values = [low, ...Array.from({ length: last - 1 }, (_, i) => valueAt(i + 1)), high];
  return {
    columns: numberColumns("resident", "mutant", "fitness"),
    *calculate() {
      const rows: Cell[][] = [];
      const reasons: (Reason | undefined)[] = [];
      for (const x of values) {
        const resident = dynamics.residentAt(x);
        const settles = typeof resident !== "string";
        reasons.push(settles ? undefined : resident);
        for (const y of values) rows.push([x, y, !settles ? null : y === x ? 0 : resident.fitnessOf(y)]);
        yield;
      }
      warnOfGaps(dynamics, values, reasons, "Invasion fitness is empty there.", context);
      return rows;
    },
  };
}

/** `prepare` throws a `ScenarioError` if the theory does not apply. */
export function adaptiveAnalyses(
  prepare: () => AdaptiveDynamics,
  request: AnalysisRequest,
  context: Context,
): Analyses {
  const tableOf = (analysisOf: typeof singularPoints) => (): Analysis => {
    const dynamics = prepare();
    return analysisOf(dynamics, rangeOf(dynamics, request), context);
  };
  return { "singular-points": tableOf(singularPoints), "invasion-fitness": tableOf(invasionFitness) };
}
