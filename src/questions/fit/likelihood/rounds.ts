// Maximum likelihood, in three stages: the search, the profiles, and the sample from which predictions get intervals.
import { ScenarioError } from "../../../core/checking/errors.ts";
import { exp } from "../../../core/numerics/math.ts";
import { valueInRange } from "../../../experiment/value-range.ts";
import { evenSample } from "../../../plots/figure.ts";
import { type Problem, type QualityRow, type UnitPoint, unlessFailing, valuesAt } from "../problem.ts";
import {
  type Estimate,
  narrowIntervals,
  openEnds,
  openWarnings,
  type Plan,
  type Round,
  rounded,
  shareOf,
} from "../round.ts";
import { minimise, movesToExtremes } from "./minimise.ts";
import { bestOf, type Candidate, FAILED, INTERVAL_RISE, objectiveOf } from "./objective.ts";
import { END_TOLERANCE, ProfileSide } from "./profile.ts";
import { jointRise, RegionWalk } from "./region.ts";
import { distinctOptima, searchAtRandom, searchFrom, startCount } from "./search.ts";

export interface SearchPlan extends Plan {
  /** A point at which the model runs: the scenario's own values, if it has them. */
  readonly start: UnitPoint;
}

interface ProfilePlan extends Plan {
  /** The best comes first. */
  readonly optima: readonly Candidate[];
  readonly attempt: number;
}

interface SamplePlan extends Plan {
  readonly best: Candidate;
  /** For each parameter, in ascending order of it. */
  readonly profiles: readonly (readonly Candidate[])[];
  /** False if the profiles still found a better fit at the last attempt. */
  readonly hasConverged: boolean;
}

interface SamplePart {
  readonly boundary: readonly Candidate[];
  readonly interior: readonly Candidate[];
  /** The least and greatest prediction of each observation. */
  readonly bands: readonly (readonly (number | null)[])[];
}

const MAX_PROFILE_ATTEMPTS = 5;
const SAMPLE_TASKS = 8;
/** The sample includes the extreme predictions of up to this many observations. */
const MAX_EXTREMES = 128;

export function searchPlan(problem: Problem, start: UnitPoint): SearchPlan {
  return { stage: "search", tasks: problem.isFast ? 8 : startCount(objectiveOf(problem)), start };
}

function profilePlan(problem: Problem, optima: readonly Candidate[], attempt: number): ProfilePlan {
  if (optima.length > 0) return { stage: "profiles", tasks: 2 * problem.parameters.length, optima, attempt };
  throw new ScenarioError(
    ["fit"],
    "the data are impossible at all parameters that were tried. Check observe, and the ranges in estimate.",
  );
}

export function searchRound(problem: Problem, plan: SearchPlan): Round<Candidate[]> {
  const objective = objectiveOf(problem);
  return {
    *run(task, seed) {
      const random = seed.random();
      const found = task === 0 ? [yield* searchFrom(objective, plan.start)] : [];
      while (found.length < shareOf(startCount(objective), plan, task))
        found.push(yield* searchAtRandom(objective, random));
      return found;
    },
    next: (results) => profilePlan(problem, distinctOptima(results.flat()), 1),
  };
}

/** The points of any profile that fit well, and yet lie outside the interval of another parameter, whose profile has missed them. */
function outsideIntervals(profiles: SamplePlan["profiles"], best: Candidate): Candidate[] {
  const limit = best.nll + INTERVAL_RISE;
  const fitting = profiles.flat().filter(({ nll }) => nll < limit - 20 * END_TOLERANCE);
  return profiles.flatMap((profile, i) => {
    const inside = profile.filter(({ nll }) => nll <= limit + END_TOLERANCE).map(({ point }) => point[i]);
    return fitting.filter(({ point }) => point[i] < inside[0] || point[i] > inside[inside.length - 1]);
  });
}

/** Each task follows one profile to one side. Its first point is the best fit, which all tasks refine alike. */
export function profileRound(problem: Problem, { optima, attempt }: ProfilePlan): Round<Candidate[]> {
  const objective = objectiveOf(problem);
  return {
    *run(task, seed) {
      const best = yield* minimise(objective, optima[0].point, { step: 0.01, tolerance: 1e-9 });
      const side = new ProfileSide(objective, best, optima, task >> 1, task % 2 === 0 ? -1 : 1, seed.random());
      return [best, ...(yield* side.follow())];
    },
    next(sides) {
      const [[best]] = sides;
      const lowest = bestOf(sides.flat());
      const hasConverged = lowest.nll > best.nll - 2 * END_TOLERANCE;
      const profiles = problem.parameters.map((_, i) => [...sides[2 * i].toReversed(), ...sides[2 * i + 1].slice(1)]);
      const overlooked = outsideIntervals(profiles, best);
      if ((!hasConverged || overlooked.length > 0) && attempt < MAX_PROFILE_ATTEMPTS) {
        return profilePlan(problem, [lowest, ...optima, ...overlooked], attempt + 1);
      }
      const plan: SamplePlan = { stage: "sample", tasks: SAMPLE_TASKS, best, profiles, hasConverged };
      return plan;
    },
  };
}

function intervalsOf(
  problem: Problem,
  { best, profiles, hasConverged }: SamplePlan,
): { estimates: Estimate[]; warnings: string[] } {
  const limit = best.nll + INTERVAL_RISE + END_TOLERANCE;
  const warnings: string[] = [];
  const estimates = problem.parameters.map((parameter, i): Estimate => {
    const profile = profiles[i];
    const isInside = ({ nll }: Candidate): boolean => nll <= limit;
    const [first, last] = [profile.findIndex(isInside), profile.findLastIndex(isInside)];
    const [from, to] = [profile[first].point[i], profile[last].point[i]];
    const [low, high] = [valueInRange(parameter, from), valueInRange(parameter, to)];
    const interval = `the interval of ${parameter.name}, from ${rounded(low)} to ${rounded(high)},`;
    if (profile.slice(first, last).some(({ nll }) => nll > limit + 0.02)) {
      warnings.push(`${interval} is broken: some values between its ends do not fit the data. See the table profiles.`);
    }
    if ([first - 1, last + 1].some((beyond) => profile[beyond]?.nll === FAILED)) {
      warnings.push(`${interval} ends near values at which the model fails, so the data may allow a wider one.`);
    }
    return { estimate: valueInRange(parameter, best.point[i]), low, high, open: openEnds(from === 0, to === 1) };
  });
  warnings.push(...(problem.errorWarnings?.(valuesAt(problem, best.point)) ?? []));
  if (!problem.linearise || problem.observations.at(-1)?.set === "validation")
    warnings.push(...narrowIntervals(profiles.length, "the intervals of predicted values"));
  if (!hasConverged) {
    warnings.push(
      "the profiles kept finding better fits, so these estimates are not the best. Narrow the ranges, or estimate fewer parameters.",
    );
  }
  return { estimates, warnings: [...warnings, ...openWarnings(problem, estimates)] };
}

/** The least and greatest finite number in each column of the `rows`. */
function extremesOf(rows: readonly ArrayLike<number | null>[], count: number): (number | null)[][] {
  return [Math.min, Math.max].map((pick) =>
    Array.from({ length: count }, (_, column) => {
      const values = rows.map((row) => row[column]).filter(Number.isFinite) as number[];
      return values.length > 0 ? pick(...values) : null;
    }),
  );
}

function likelihoodRows(problem: Problem, values: readonly number[]): QualityRow[] {
  const nll = problem.nll(values, "fit");
  const unknowns = problem.parameters.length + problem.implicitParameters;
  const rows: QualityRow[] = [
    ["fit", "nll", null, nll],
    ["fit", "aic", null, 2 * nll + 2 * unknowns],
  ];
  if (problem.observations.at(-1)?.set === "validation")
    rows.push(["validation", "nll", null, problem.nll(values, "validation")]);
  return rows;
}

export function sampleRound(problem: Problem, plan: SamplePlan): Round<SamplePart> {
  const objective = objectiveOf(problem);
  const { size, isFast } = objective;
  const { best, profiles } = plan;
  const onProfiles = [...new Map(profiles.flat().map((one) => [one.point.join(), one])).values()];
  const limit = best.nll + INTERVAL_RISE;
  const inIntervals = onProfiles.filter(({ nll }) => nll <= limit + END_TOLERANCE);
  // One parameter's region is an interval, whose ends the profile has already found.
  const boundaryCount = Math.min(3, size - 1) * (isFast ? 640 : 128);
  const observationCount = problem.observations.length;
  return {
    ...intervalsOf(problem, plan),
    *run(task, seed) {
      const random = seed.random();
      const walk = new RegionWalk(objective, onProfiles, limit, random);
      const boundary = yield* walk.boundary(shareOf(boundaryCount, plan, task));
      const isOwn = (_: unknown, i: number): boolean => i % plan.tasks === task;
      // Random rays miss the extremes of predictions, the more so the more parameters there are.
      const moves = size > 2 ? movesToExtremes(objective, best.point, INTERVAL_RISE) : [];
      for (const move of evenSample(moves, MAX_EXTREMES).filter(isOwn)) {
        boundary.push(...walk.chord(best, move));
        yield;
      }
      for (const prediction of problem.typicalPredictions?.filter(isOwn) ?? []) {
        const known = [...boundary, ...inIntervals];
        for (const sign of [1, -1])
          boundary.push(yield* walk.least((point) => sign * prediction(valuesAt(problem, point)), known));
      }
      const joint = new RegionWalk(objective, onProfiles, best.nll + jointRise(size), random);
      const interior = yield* joint.interior(shareOf(isFast ? 400 : 64, plan, task));
      const predictions: Float64Array[] = [];
      for (const { point } of [...boundary, ...inIntervals.filter(isOwn)]) {
        predictions.push(unlessFailing(() => problem.predict(valuesAt(problem, point))) ?? new Float64Array());
        yield;
      }
      return { boundary, interior, bands: extremesOf(predictions, observationCount) };
    },
    report(parts) {
      const values = valuesAt(problem, best.point);
      const interior = parts.flatMap((part) => part.interior);
      const weighted = interior.map(({ point, nll }) => ({
        values: valuesAt(problem, point),
        weight: exp(best.nll - nll),
      }));
      const [low, high] = extremesOf(
        parts.flatMap(({ bands }) => bands),
        observationCount,
      );
      const sample = [...inIntervals, ...parts.flatMap(({ boundary }) => boundary), ...interior];
      return {
        quality: [...likelihoodRows(problem, values), ...(problem.criteria?.(values, weighted) ?? [])],
        predictions: Array.from(problem.predict(values), (predicted, i) => [predicted, low[i], high[i]]),
        profiles: problem.parameters.flatMap((parameter, i) =>
          profiles[i].map(({ point, nll }) => [
            parameter.name,
            valueInRange(parameter, point[i]),
            nll < FAILED ? nll : null,
          ]),
        ),
        sample: sample
          .sort((a, b) => a.nll - b.nll)
          .map(({ point, nll }) => ({ values: valuesAt(problem, point), nll })),
      };
    },
  };
}
