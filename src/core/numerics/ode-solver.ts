import { smallVector } from "../arrays/small-vector.ts";
import { type KeyPath, ScenarioError } from "../checking/errors.ts";
import { LIMITS } from "../checking/limits.ts";
import { DormandPrince, type Rates } from "./dormand-prince.ts";
import { clamp, pow } from "./math.ts";
import { type Bracket, findZero } from "./roots.ts";

type OdeEvent = (time: number, y: Float64Array) => number;

export interface OdeProblem {
  readonly size: number;
  readonly rates: Rates;
  /** Set if the rates depend only on this many leading entries of `y` (the others are integrals). It saves time. */
  readonly coupledSize?: number;
  /** A step's error in y[i] stays below `atol[i] + rtol |y[i]|`. `atol` may be 0, or tiny for relative accuracy. */
  readonly rtol: number;
  readonly atol: number | ArrayLike<number>;
  /** A step ends where one of these functions reaches 0 from either side. `rates` should be smooth across it. */
  readonly events?: readonly OdeEvent[];
  /** The first time after `from` at which the rates jump or turn, if that is not beyond `to`. A step ends there. */
  readonly nextDiscontinuity?: (from: number, to: number) => number;
  /** The longest step, for rates or events whose discontinuities are unknown. */
  readonly maxStep?: number;
  /** The end time of the run, if known, so that a run that would need too many steps is refused early. */
  readonly horizon?: number;
  /** The most steps that the rest of the run may be estimated to need. The default is `LIMITS.solverSteps`. */
  readonly maxSteps?: number;
  /** The key at which a failure of the solver is reported, and advice to give if the equations are too stiff. */
  readonly onFailure: { readonly path: KeyPath; readonly remedy: string };
}

/** The field names are those of stored checkpoints. */
export type SavedSolver = {
  time: number;
  y: Float64Array;
  nextLength: number;
  fired: readonly number[];
  paceSteps: number;
  paceTime: number;
};

const NONE: readonly number[] = [];
/** An event function that starts at zero is evaluated after this fraction of the step to find its sign. */
const EVENT_OFFSET = 1e-8;

const STEPS_BETWEEN_PAUSES = 512;
/** The mean step size is measured over this many steps, so that a short transient is not mistaken for stiffness. */
const STEPS_BETWEEN_STIFFNESS_CHECKS = 50_000;

/** The `usual` longest step of a model, changed where a run to `until` would take under 500 steps or over a million. */
export const defaultMaxStep = (usual: number, until: number): number =>
  until > 0 ? clamp(usual, until / 1e6, until / 500) : usual;

/** Solves dy/dt = rates(t, y) in adaptive steps. Set `y`, and `time` unless it is 0; then call `advanceTo` or `step`. */
export class OdeSolver {
  time = 0;
  /** The state at `time`. Call `restart` after changing it, or after a discontinuous change of the rates. */
  readonly y: Float64Array;
  /** When the last step began. */
  stepStart = 0;

  private readonly stages: DormandPrince;
  private readonly atol: ArrayLike<number>;
  /** Whether the last stage holds the rates at `y`, which saves one evaluation in seven. */
  private ratesKnown = false;
  /** Where the last step ended before any event cut it short. */
  private stepEnd = 0;
  /** The events that ended the last step, and each event function's value at the start of the current step. */
  private fired = NONE;
  private readonly startValues: number[] = [];
  /** The size of the next step; 0 until the first is chosen. */
  private nextLength = 0;
  /** The number of steps since the last stiffness check, and the time that they covered. */
  private paceSteps = 0;
  private paceTime = 0;
  /** The last time before the next discontinuity. A step that ends there reads its last rates here. */
  private pieceEnd = Infinity;

  constructor(private readonly problem: OdeProblem) {
    const { size, coupledSize = size, atol } = problem;
    const rates: Rates = problem.nextDiscontinuity
      ? (time, y, into) => problem.rates(Math.min(time, this.pieceEnd), y, into)
      : problem.rates;
    this.y = smallVector(size);
    this.stages = new DormandPrince(rates, size, coupledSize);
    this.atol = typeof atol === "number" ? new Array<number>(size).fill(atol) : atol;
  }

  private get lastStepSize(): number {
    return this.stepEnd - this.stepStart;
  }

  restart(): void {
    this.ratesKnown = false;
  }

  /** Advances to exactly `time`, or returns false if `pause` returns true first. Use `step` to act on events. */
  advanceTo(time: number, pause?: () => boolean): boolean {
    for (let steps = 1; this.time < time; steps++) {
      this.step(time);
      if (steps % STEPS_BETWEEN_PAUSES === 0 && this.time < time && pause?.()) return false;
    }
    return true;
  }

  /** Takes one step, at most to `limit` (finite, and after `time`). Returns the indices of the events that ended it. */
  step(limit: number): readonly number[] {
    const { stages, problem, y, time } = this;
    stages.begin(y);
    if (!this.ratesKnown) problem.rates(time, y, stages.startRates);
    if (this.nextLength === 0) this.nextLength = this.firstStepSize();

    const nextDiscontinuity = problem.nextDiscontinuity?.(time, limit) ?? Infinity;
    this.pieceEnd = Math.max(time, nextDiscontinuity * (1 - Number.EPSILON / 2));
    this.time = this.findStep(Math.min(limit, nextDiscontinuity));
    this.stepStart = time;
    this.stepEnd = this.time;
    this.fired = problem.events ? this.stopAtEvents(problem.events) : NONE;
    this.ratesKnown = this.fired === NONE;
    if (this.ratesKnown) stages.finish(y);
    if (this.time === nextDiscontinuity) this.restart();
    if (this.time < limit) this.checkStiffness(limit);
    return this.fired;
  }

  /** The state at a time within the last step, from `stepStart` to `time`. */
  interpolate(time: number, into: Float64Array): void {
    this.stages.interpolate((time - this.stepStart) / this.lastStepSize, this.lastStepSize, into);
  }

  save(): SavedSolver {
    const { time, y, nextLength, fired, paceSteps, paceTime } = this;
    return { time, y: y.slice(), nextLength, fired: [...fired], paceSteps, paceTime };
  }

  restore(saved: SavedSolver): void {
    this.time = saved.time;
    this.y.set(saved.y);
    this.nextLength = saved.nextLength;
    this.fired = [...saved.fired];
    this.paceSteps = saved.paceSteps;
    this.paceTime = saved.paceTime;
    this.restart();
  }

  /** The first step size: a hundredth of the shortest time scale |y / y′| among the nonzero entries. */
  private firstStepSize(): number {
    const { start, startRates } = this.stages;
    let span = 100;
    for (let i = 0; i < start.length; i++) {
      const own = Math.abs(start[i] / startRates[i]);
      if (own > 0 && own < span) span = own;
    }
    return Math.max(span / 100, 1e-6);
  }

  /** Shrinks the step until its error is within tolerance, and returns the time at which it ends. */
  private findStep(limit: number): number {
    const { time } = this;
    for (let maxGrowth = 10; ; maxGrowth = 1) {
      const wanted = Math.min(this.nextLength, this.problem.maxStep ?? Infinity);
      if (time + wanted === time || wanted < 1e-200) throw this.divergenceError();
      const end = time + wanted * 1.01 >= limit ? limit : time + wanted;
      const error = this.stages.attempt(time, end, this.problem.rtol, this.atol);
      const growth = Number.isNaN(error) ? 0.1 : clamp(0.9 * pow(error, -0.2), 0.2, maxGrowth);
      const next = (error <= 1 ? end - time : Math.min(wanted, end - time)) * growth;
      // A step that was shortened to reach the limit must not reduce the next step size.
      this.nextLength = Math.max(end === limit && growth >= 1 ? wanted : 0, next);
      if (error <= 1) return end;
    }
  }

  /**
   * Moves `time` back to the earliest zero of an event function in the step, and returns the events that fire there.
   */
  private stopAtEvents(events: readonly OdeEvent[]): readonly number[] {
    const { stages, stepStart, startValues } = this;
    let hasFired = false;
    for (let index = 0; index < events.length; index++) {
      const event = events[index];
      // A function that starts at zero takes the sign of the side to which it moves.
      let from = stepStart;
      startValues[index] = event(from, stages.start);
      if (startValues[index] === 0 || (this.fired.length > 0 && this.fired.includes(index))) {
        from += EVENT_OFFSET * this.lastStepSize;
        startValues[index] = this.valueAt(event, from);
      }
      const atTo = hasFired ? this.valueAt(event, this.time) : event(this.time, stages.end);
      if (!hasReachedZero(startValues[index], atTo) || from >= this.time) continue;
      this.time = this.locate(event, { from, atFrom: startValues[index], to: this.time, atTo });
      hasFired = true;
    }
    return hasFired ? this.eventsAtCurrentTime(events) : NONE;
  }

  private locate(event: OdeEvent, bracket: Bracket): number {
    const tolerance = 1e-12 * this.lastStepSize + 4 * Number.EPSILON * Math.abs(this.time);
    return findZero((time) => this.valueAt(event, time), bracket, tolerance);
  }

  private eventsAtCurrentTime(events: readonly OdeEvent[]): number[] {
    const fired: number[] = [];
    for (let index = 0; index < events.length; index++) {
      if (hasReachedZero(this.startValues[index], this.valueAt(events[index], this.time))) fired.push(index);
    }
    return fired;
  }

  /** Evaluates an event function at `time`. As a side effect, `y` holds the state at that time. */
  private valueAt(event: OdeEvent, time: number): number {
    if (time === this.stepEnd) this.stages.finish(this.y);
    else this.interpolate(time, this.y);
    return event(time, this.y);
  }

  private checkStiffness(limit: number): void {
    this.paceTime += this.time - this.stepStart;
    if (++this.paceSteps < STEPS_BETWEEN_STIFFNESS_CHECKS) return;
    const meanStepSize = this.paceTime / this.paceSteps;
    this.paceSteps = this.paceTime = 0;
    const { horizon = limit, maxSteps = LIMITS.solverSteps, onFailure } = this.problem;
    const stepsLeft = (Math.max(horizon, limit) - this.time) / meanStepSize;
    if (stepsLeft <= maxSteps) return;
    const isCapped = meanStepSize > (this.problem.maxStep ?? Infinity) / 2;
    const steps = `near t = ${formatNumber(this.time)} the step size is ${formatNumber(meanStepSize)}`;
    throw new ScenarioError(
      onFailure.path,
      `${isCapped ? "max_step is too short" : "the equations are too stiff"}: ${steps}, so the rest of the run would take ${formatNumber(stepsLeft)} steps. ${isCapped ? "Raise it." : onFailure.remedy}`,
    );
  }

  private divergenceError(): ScenarioError {
    return new ScenarioError(
      this.problem.onFailure.path,
      `the solution is no longer finite, or changes without bound, at t = ${formatNumber(this.time, 6)}. ` +
        "Check the rates there, or end the run earlier.",
    );
  }
}

function hasReachedZero(before: number, after: number): boolean {
  return before > 0 ? after <= 0 : before < 0 && after >= 0;
}

function formatNumber(value: number, digits = 2): string {
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}
