import type { TimeSeries } from "../../../core/inputs.ts";
import { firstIndex } from "../../../core/numerics/search.ts";

/** A linear piece of a profile, which has `value` at `start` and lasts until `end`. */
export class Ramp {
  start = NaN;
  end = NaN;
  value = NaN;
  slope = NaN;

  at(time: number): number {
    return this.value + this.slope * (time - this.start);
  }
}

/** A value that changes with time. At a jump the new value applies, and the end values hold outside the points. */
export class Profile {
  constructor(
    private readonly points: TimeSeries,
    private readonly stepwise: boolean,
    private readonly scale: number,
  ) {}

  static constant(value: number): Profile {
    return new Profile(UNIT, true, value);
  }

  get highest(): number {
    return this.scale * this.points.values.reduce((a, b) => Math.max(a, b));
  }

  times(factor: number): Profile {
    return new Profile(this.points, this.stepwise, this.scale * factor);
  }

  /** The part that lasts `length` from `start`, with `start` as its time 0. */
  window(start: number, length: number): Profile {
    const { times, values } = this.points;
    if (times.length === 1) return this;
    const first = Math.max(0, firstIndex(times.length, (i) => times[i] > start) - 1);
    const end = firstIndex(times.length, (i) => times[i] > start + length) + 1;
    const points = {
      times: times.subarray(first, end).map((time) => time - start),
      values: values.subarray(first, end),
    };
    return new Profile(points, this.stepwise, this.scale);
  }

  at(time: number): number {
    return this.points === UNIT ? this.scale : this.rampAt(time, scratch).at(time);
  }

  /** The exact mean from one time to a later one. */
  mean(from: number, to: number): number {
    if (this.points === UNIT) return this.scale;
    const ramp = this.rampAt(from, scratch);
    if (to <= ramp.end) return ramp.at((from + to) / 2);
    let area = 0;
    for (let start = from; start < to; ) {
      const end = Math.min(to, this.rampAt(start, ramp).end);
      area += (end - start) * ramp.at((start + end) / 2);
      start = end;
    }
    return area / (to - from);
  }

  /** Sets `ramp` to the piece that holds from `time` on. */
  rampAt(time: number, ramp: Ramp): Ramp {
    const { times, values } = this.points;
    const next = this.points === UNIT ? 1 : firstIndex(times.length, (i) => times[i] > time);
    const last = Math.max(0, next - 1);
    const isFlat = this.stepwise || next === 0 || next === times.length;
    ramp.start = times[last];
    ramp.end = next < times.length ? times[next] : Infinity;
    ramp.value = this.scale * values[last];
    ramp.slope = isFlat ? 0 : (this.scale * (values[next] - values[last])) / (ramp.end - ramp.start);
    return ramp;
  }
}

const UNIT: TimeSeries = { times: Float64Array.of(0), values: Float64Array.of(1) };
const scratch = new Ramp();
