// Local minimisation within the unit cube: Fisher scoring where the problem allows it, and otherwise a simplex search.
import { clamp } from "../../../core/numerics/math.ts";
import type { Pausable } from "../../../experiment/calculation.ts";
import { solveSymmetric } from "../cholesky.ts";
import type { Linearisation, UnitPoint } from "../problem.ts";
import { type Candidate, candidateAt, FAILED, type Objective } from "./objective.ts";

export interface LocalSearch {
  /** The size of the first simplex. */
  readonly step: number;
  /** It ends when −ln L falls by less than this. */
  readonly tolerance: number;
  /** A coordinate that keeps its value. */
  readonly fixed?: number;
}

const MAX_SIMPLEX_STEPS_PER_COORDINATE = 250;
const MAX_RESTARTS = 6;
/** A rough search gives up sooner, since the best of its results is refined anyway. */
const maxScoringSteps = (tolerance: number): number => (tolerance < 1e-6 ? 200 : 30);
/** The first is large enough that the noise of an equation solver does not swamp a difference. */
const DIFFERENCE_STEPS = [1e-5, 1e-7, 1e-9, 1e-11];
/** A step is too long for a derivative if it moves the predictions by more than this many standard errors. */
const MAX_DIFFERENCE = 0.3;

const inCube = (point: UnitPoint): number[] => point.map((x) => clamp(x, 0, 1));

/** The method of Nelder and Mead. Vertices may leave the cube at a penalty, since clamping would flatten the simplex. */
function* simplexSearch(
  objective: Objective,
  start: UnitPoint,
  free: readonly number[],
  step: number,
  tolerance: number,
): Pausable<Candidate> {
  const vertexAt = (point: UnitPoint): Candidate => {
    let outside = 0;
    for (const x of point) outside += x < 0 ? -x : x > 1 ? x - 1 : 0;
    return { point, nll: objective.nll(point) + outside };
  };
  const corners = free.map((i) => start.with(i, start[i] + (start[i] + step > 1 ? -step : step)));
  let simplex = [start, ...corners].map(vertexAt).sort((a, b) => a.nll - b.nll);
  const last = free.length;
  const centre = [...start];

  for (let steps = 1; steps <= MAX_SIMPLEX_STEPS_PER_COORDINATE * last; steps++) {
    const [best, worst] = [simplex[0], simplex[last]];
    if (worst.nll - best.nll < tolerance) break;
    for (const i of free) {
      let sum = 0;
      for (let vertex = 0; vertex < last; vertex++) sum += simplex[vertex].point[i];
      centre[i] = sum / last;
    }
    const beyond = (factor: number): Candidate => vertexAt(centre.map((x, i) => x + factor * (x - worst.point[i])));
    let next = beyond(1);
    if (next.nll < best.nll) {
      const expanded = beyond(2);
      if (expanded.nll < next.nll) next = expanded;
    } else if (next.nll >= simplex[last - 1].nll) {
      const toBeat = Math.min(next.nll, worst.nll);
      next = beyond(next.nll < worst.nll ? 0.5 : -0.5);
      if (next.nll >= toBeat) {
        const shrunk = simplex.slice(1).map(({ point }) => vertexAt(point.map((x, i) => (x + best.point[i]) / 2)));
        simplex = [best, ...shrunk].sort((a, b) => a.nll - b.nll);
        continue;
      }
    }
    let place = last;
    for (; place > 0 && simplex[place - 1].nll > next.nll; place--) simplex[place] = simplex[place - 1];
    simplex[place] = next;
    if (!objective.isFast || steps % 64 === 0) yield;
  }
  return candidateAt(objective, inCube(simplex[0].point));
}

/** A simplex can collapse before it reaches a minimum, so the search starts again until that gains nothing. */
function* minimiseBySimplex(
  objective: Objective,
  start: UnitPoint,
  { step, tolerance, fixed }: LocalSearch,
): Pausable<Candidate> {
  const free = [...start.keys()].filter((i) => i !== fixed);
  let best = candidateAt(objective, inCube(start));
  for (let restart = 0; restart <= MAX_RESTARTS && free.length > 0; restart++) {
    const before = best.nll;
    best = yield* simplexSearch(objective, best.point, free, restart === 0 ? step : step / 3, tolerance);
    if (best.nll === FAILED || (restart > 0 && before - best.nll < 10 * tolerance)) break;
  }
  return best;
}

/** An entry of Fisher's information, from the derivatives of the predictions along two coordinates. */
const informationOf = ({ curvatures }: Linearisation, a: Float64Array, b: Float64Array): number =>
  a.reduce((sum, value, k) => sum + value * curvatures[k] * b[k], 0);

/**
 * The derivative of each prediction along one coordinate, or zeros if the model fails on both sides. The step shrinks where
 * a range is far wider than the parameter's uncertainty.
 */
function derivativesAlong(objective: Objective, point: UnitPoint, here: Linearisation, i: number): Float64Array {
  const quotientsAt = (step: number): Float64Array | undefined => {
    const moved = point[i] + step;
    const near = moved >= 0 && moved <= 1 ? objective.linearise?.(point.with(i, moved)) : undefined;
    return near?.predicted.map((value, k) => (value - here.predicted[k]) / step);
  };
  let derivatives: Float64Array = new Float64Array(here.predicted.length);
  for (const step of DIFFERENCE_STEPS) {
    derivatives = quotientsAt(step) ?? quotientsAt(-step) ?? derivatives;
    if (step * Math.sqrt(informationOf(here, derivatives, derivatives)) <= MAX_DIFFERENCE) break;
  }
  return derivatives;
}

/**
 * For each observation that the parameters affect, the move from the best fit to its greatest prediction within a `rise` of
 * −ln L. It is exact if the model is linear. There are none without `linearise`.
 */
export function movesToExtremes(objective: Objective, best: UnitPoint, rise: number): number[][] {
  const here = objective.linearise?.(best);
  if (!here) return [];
  const derivatives = best.map((_, i) => derivativesAlong(objective, best, here, i));
  // The 1 keeps a parameter that has no effect within about its range.
  const information = derivatives.map((a, i) => derivatives.map((b, j) => informationOf(here, a, b) + +(i === j)));
  return [...here.predicted.keys()].flatMap((k) => {
    const gradient = derivatives.map((column) => column[k]);
    const direction = solveSymmetric(information, gradient);
    const variance = direction.reduce((sum, x, i) => sum + x * gradient[i], 0);
    return variance > 0 ? [direction.map((x) => x * Math.sqrt((2 * rise) / variance))] : [];
  });
}

/** Fisher scoring, with the damping of Levenberg and Marquardt. It needs far fewer runs than a simplex. */
function* minimiseByScoring(
  objective: Objective,
  start: UnitPoint,
  { tolerance, fixed }: LocalSearch,
): Pausable<Candidate> {
  let point = inCube(start);
  let here = objective.linearise?.(point);
  if (!here) return { point, nll: FAILED };
  let damping = 1e-3;

  for (let steps = 0; steps < maxScoringSteps(tolerance); steps++) {
    const before: Linearisation = here;
    const { nll, slopes } = before;
    const free: { i: number; derivatives: Float64Array; slope: number }[] = [];
    for (const i of point.keys()) {
      if (i === fixed) continue;
      const derivatives = derivativesAlong(objective, point, here, i);
      const slope = derivatives.reduce((sum, value, k) => sum + value * slopes[k], 0);
      // A coordinate that is pushed against a face of the cube stays on it.
      if (slope > 0 ? point[i] > 0 : slope < 0 && point[i] < 1) free.push({ i, derivatives, slope });
      yield;
    }
    const information = free.map((a) => free.map((b) => informationOf(before, a.derivatives, b.derivatives)));
    const gradient = free.map(({ slope }) => slope);

    for (; ; damping *= 5) {
      // The 1 also damps a coordinate that has almost no effect.
      const damped = information.map((row, a) => row.with(a, row[a] + damping * (row[a] + 1)));
      const move = solveSymmetric(damped, gradient);
      const expectedGain = move.reduce((sum, length, a) => sum + length * gradient[a], 0);
      if (expectedGain < tolerance || damping > 1e8) return { point, nll };
      const tried = [...point];
      for (const [a, { i }] of free.entries()) tried[i] = clamp(point[i] - move[a], 0, 1);
      const there = Number.isFinite(expectedGain) ? objective.linearise?.(tried) : undefined;
      yield;
      if (!there || there.nll >= nll) continue;
      [point, here] = [tried, there];
      break;
    }
    damping = Math.max(1e-9, damping / 8);
  }
  return { point, nll: here.nll };
}

export function minimise(objective: Objective, start: UnitPoint, search: LocalSearch): Pausable<Candidate> {
  return (objective.linearise ? minimiseByScoring : minimiseBySimplex)(objective, start, search);
}
