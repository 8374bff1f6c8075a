// Parameter sets from the region in which −ln L lies below a limit. Walkers move along chords of the region, in directions
// that are differences between walkers, so that the moves suit its shape however thin and slanted it is.
import { clamp, exp, log } from "../../../core/numerics/math.ts";
import { findZero } from "../../../core/numerics/roots.ts";
import type { Random } from "../../../core/random/random.ts";
import { normal } from "../../../core/random/samplers.ts";
import type { Pausable } from "../../../experiment/calculation.ts";
import type { UnitPoint } from "../problem.ts";
import { minimise } from "./minimise.ts";
import { bestOf, type Candidate, candidateAt, FAILED, type Objective } from "./objective.ts";

const WALKERS = 24;
/** A point on the boundary has a −ln L at most this far below the limit. */
const BOUNDARY_TOLERANCE = 4e-3;

/** Half the 95 % quantile of χ² with `size` degrees of freedom: the rise of −ln L that bounds the joint region. */
export function jointRise(size: number): number {
  // The series of the regularised incomplete gamma function P(size / 2, x).
  const probability = (x: number): number => {
    let term = exp((size / 2) * log(x) - x) / (size % 2 === 1 ? Math.sqrt(Math.PI) : 1);
    for (let factor = size / 2; factor > 0; factor--) term /= factor;
    let sum = 0;
    for (let n = 1; term > 1e-16 * sum; n++) [sum, term] = [sum + term, (term * x) / (size / 2 + n)];
    return sum;
  };
  const excess = (x: number): number => probability(x) - 0.95;
  return findZero(excess, { from: 1, atFrom: excess(1), to: 4 + size, atTo: excess(4 + size) }, 1e-9);
}

export class RegionWalk {
  private readonly walkers: Candidate[];
  private readonly anchors: readonly Candidate[];

  /** The `known` points, such as those of the profiles, include the best fit. */
  constructor(
    private readonly objective: Objective,
    known: readonly Candidate[],
    private readonly limit: number,
    private readonly random: Random,
  ) {
    this.anchors = known.filter(({ nll }) => nll < limit - 0.05);
    this.walkers = Array.from({ length: WALKERS }, () => this.pick(this.anchors));
  }

  /** Points that are spread about evenly through the region, by slice sampling. */
  *interior(count: number): Pausable<Candidate[]> {
    const points: Candidate[] = [];
    for (let move = -WALKERS; move < count; move++) {
      const walker = (move + WALKERS) % WALKERS;
      const { point } = this.walkers[walker];
      const direction = this.direction();
      let high = 3 * this.random.uniform();
      let low = high - 3;
      for (let tries = 0; tries < 20; tries++) {
        const length = low + this.random.uniform() * (high - low);
        const tried = along(point, direction, length);
        const found = tried.every((x) => x >= 0 && x <= 1) ? candidateAt(this.objective, tried) : undefined;
        if (found && found.nll <= this.limit) {
          this.walkers[walker] = found;
          break;
        }
        if (length < 0) low = length;
        else high = length;
      }
      if (move >= 0) points.push(this.walkers[walker]);
      yield;
    }
    return points;
  }

  /** Points on the region's boundary, where predictions take their extremes. Some rays start on the profiles, to reach its far ends. */
  *boundary(count: number): Pausable<Candidate[]> {
    const points: Candidate[] = [];
    while (points.length < count) {
      const start = this.pick(this.random.chance(0.5) ? this.anchors : this.walkers);
      const ends = this.chord(start, this.direction());
      points.push(...ends);
      const fraction = this.random.uniform();
      const between = candidateAt(
        this.objective,
        ends[0].point.map((x, i) => x + fraction * (ends[1].point[i] - x)),
      );
      if (between.nll < this.limit) this.walkers[this.random.integer(WALKERS)] = between;
      yield;
    }
    return points;
  }

  /** The two points at which a line through `start` leaves the region. */
  chord(start: Candidate, direction: readonly number[]): Candidate[] {
    return [direction, direction.map((x) => -x)].map((towards) => this.endOfRay(start, towards));
  }

  /**
   * The point of the region at which `quantity` is least, starting from the least of some `known` ones. It often lies in a
   * small corner, which random rays miss.
   */
  *least(quantity: (point: UnitPoint) => number, known: readonly Candidate[]): Pausable<Candidate> {
    const { objective, limit } = this;
    let { point } = bestOf(known.map((one) => ({ point: one.point, nll: quantity(one.point) })));
    // A simplex stalls against a steep penalty on leaving the region, so a gentle one comes first.
    for (const [penalty, step] of [
      [0.3, 0.05],
      [10, 0.01],
    ]) {
      const nll = (tried: UnitPoint): number => {
        const excess = Math.max(0, objective.nll(tried) - limit + BOUNDARY_TOLERANCE);
        return Math.min(FAILED, quantity(tried) + penalty * excess * excess);
      };
      ({ point } = yield* minimise({ ...objective, nll }, point, { step, tolerance: 1e-6 }));
    }
    const found = candidateAt(objective, point);
    const centre = bestOf(this.anchors);
    return found.nll <= limit
      ? found
      : this.endOfRay(
          centre,
          point.map((x, i) => x - centre.point[i]),
        );
  }

  private pick(candidates: readonly Candidate[]): Candidate {
    return candidates[this.random.integer(candidates.length)];
  }

  private direction(): number[] {
    const { random, walkers } = this;
    const direction = walkers[0].point.map(() => 1e-9 * normal(random));
    for (const candidates of [walkers, walkers, walkers, this.anchors]) {
      const [a, b] = [this.pick(candidates).point, this.pick(candidates).point];
      const weight = normal(random) / (candidates === walkers ? 2 : 8);
      for (const i of direction.keys()) direction[i] += weight * (a[i] - b[i]);
    }
    return direction;
  }

  /** Where a ray leaves the region. It slides along any face of the cube that it meets. */
  private endOfRay(start: Candidate, direction: readonly number[]): Candidate {
    const { limit } = this;
    let [inside, low, high, atHigh] = [start, 0, Infinity, FAILED];
    for (let tries = 1; tries <= 24 && inside.nll < limit - BOUNDARY_TOLERANCE; tries++) {
      // −ln L is nearly quadratic, and so nearly linear in the square of the length.
      const linear = (limit - BOUNDARY_TOLERANCE / 2 - inside.nll) / (atHigh - inside.nll);
      const fraction = tries % 4 === 0 || atHigh === FAILED ? 0.5 : linear;
      const length = high < Infinity ? Math.sqrt(low * low + fraction * (high * high - low * low)) : 2 * low || 1;
      const found = candidateAt(
        this.objective,
        along(start.point, direction, length).map((x) => clamp(x, 0, 1)),
      );
      if (found.nll <= limit) [inside, low] = [found, length];
      else [high, atHigh] = [length, found.nll];
    }
    return inside;
  }
}

function along(point: UnitPoint, direction: readonly number[], length: number): number[] {
  return point.map((x, i) => x + length * direction[i]);
}
