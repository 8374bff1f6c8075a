// ECx, LCx, EPx and LPx: the least factor on a treatment's concentrations that lowers a column by x per cent.
import { Faults, ScenarioError } from "../../../core/checking/errors.ts";
import { counted } from "../../../core/checking/wording.ts";
import type { Emit } from "../../../core/family.ts";
import { findZero } from "../../../core/numerics/roots.ts";
import type { Seed } from "../../../core/random/seed.ts";
import type { Cell, Column } from "../../../core/table.ts";
import { checkNumberColumns } from "../columns.ts";
import type { Engine } from "../engines.ts";
import type { Treatment } from "../exposure/treatments.ts";
import type { LifeHistory } from "../life-history/simulation.ts";
import type { EcotoxConfig } from "../schema.ts";

/** The relative tolerance of the search. The manual promises 1e-6. */
const PRECISION = 2e-7;
const MAX_WINDOWS = 20_000;

export interface ThresholdPlan {
  readonly variables: readonly { readonly name: string; readonly column: number }[];
  readonly levels: readonly number[];
  /** Ascending. */
  readonly times: readonly number[];
  readonly range: readonly [number, number];
  readonly windows?: { readonly length: number; readonly starts: readonly number[] };
}

type ThresholdKeys = NonNullable<EcotoxConfig["thresholds"]>;

/** The number of windows that start at 0, `step`, 2 `step`, … and end by `until`. */
export const countWindows = (window: number, step: number, until: number): number =>
  Math.floor((until - window) / step + 1e-9) + 1;

function windowsOf({ window, window_step, at }: ThresholdKeys, until: number): ThresholdPlan["windows"] {
  const refusal = (key: string, message: string): ScenarioError => new ScenarioError(["thresholds", key], message);
  if (window === undefined) {
    if (window_step !== undefined) throw refusal("window_step", "goes with window. Add that, or remove this key.");
    return undefined;
  }
  if (at) throw refusal("at", "each window is judged at its own end. Remove at, or window.");
  if (window > until)
    throw refusal("window", `${window} is longer than the run, ${until}. Shorten it, or raise until.`);
  const step = window_step ?? 1;
  const count = countWindows(window, step, until);
  if (count > MAX_WINDOWS) {
    throw refusal("window_step", `${step} would make more than ${counted(MAX_WINDOWS, "window")}. Use a longer step.`);
  }
  return { length: window, starts: Array.from({ length: count }, (_, i) => Number((i * step).toPrecision(14))) };
}

export function prepareThresholds(keys: ThresholdKeys, series: readonly Column[], until: number): ThresholdPlan {
  const { of, levels, at, range } = keys;
  const faults = new Faults();
  const columns = faults.attempt(() => checkNumberColumns(of, series, ["thresholds", "of"])) ?? [];
  if (range[0] > range[1]) faults.add(["thresholds", "range"], `${range[0]} is above ${range[1]}. Swap them.`);
  const windows = faults.attempt(() => windowsOf(keys, until));
  faults.throwIfAny();
  const times = [...new Set(at ?? [until])].sort((a, b) => a - b);
  return { variables: of.map((name, i) => ({ name, column: columns[i] })), levels, times, range, windows };
}

/** The life history at one factor. It is solved only up to the latest time that has been asked for. */
class Trial {
  private readonly rows: Cell[][] = [];

  constructor(
    private readonly factor: number,
    private readonly life: LifeHistory,
    private readonly times: readonly number[],
  ) {}

  value(column: number, timeIndex: number): number {
    const { life, rows, times } = this;
    while (rows.length <= timeIndex) {
      this.solveUntil(times[rows.length]);
      rows.push(life.row());
    }
    return rows[timeIndex][column] as number;
  }

  private solveUntil(time: number): void {
    try {
      while (this.life.time < time) this.life.step(time);
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      const remedy = "If that factor is of no interest, narrow this range.";
      throw new ScenarioError(
        ["thresholds", "range"],
        `at a factor of ${this.factor}, ${error.faults[0].message} ${remedy}`,
      );
    }
  }
}

/** The value of one column at one of the times, if the concentrations are multiplied by a factor. */
type Response = (factor: number, timeIndex: number) => number;
/** How far a column is above its value at the wanted effect. */
export type Excess = (factor: number) => number;
export type Finding = [factor: number | null, status: "found" | "below" | "above" | "undefined"];

/** Remembers the results for the first factors, since all searches scan the same ones. */
function remembered<T>(solve: (factor: number) => T): (factor: number) => T {
  const known = new Map<number, T>();
  return (factor) => {
    const result = known.get(factor) ?? solve(factor);
    if (known.size < 4096) known.set(factor, result);
    return result;
  };
}

/** Every factor starts the same individual again, from `seed`. */
export function responseOf(
  { name, column }: ThresholdPlan["variables"][number],
  times: readonly number[],
  engine: Engine,
  treatment: Treatment,
  seed: Seed,
): Response {
  if (name === "S_z" && engine.survival) {
    const survivalAt = remembered(engine.survival(treatment, seed.random(), times));
    return (factor, timeIndex) => survivalAt(factor)[timeIndex];
  }
  const trialAt = remembered((factor) => {
    const C_W = treatment.C_W.map((profile) => profile.times(factor));
    return new Trial(factor, engine.lifeHistory({ ...treatment, C_W }, seed.random()), times);
  });
  return (factor, timeIndex) => trialAt(factor).value(column, timeIndex);
}

/** There is none if the control's value is 0. */
export function excessOf(response: Response, level: number, timeIndex: number): Excess | undefined {
  const control = response(0, timeIndex);
  return control === 0 ? undefined : (factor) => response(factor, timeIndex) - (1 - level / 100) * control;
}

/** Scans upward by doubling for the first factor at which `excess` is not positive, and refines it. */
export function searchFactor(excess: Excess | undefined, [low, high]: ThresholdPlan["range"]): Finding {
  if (!excess) return [null, "undefined"];
  let atFrom = excess(low);
  if (atFrom <= 0) return [null, "below"];
  for (let from = low; from < high; from *= 2) {
    const to = Math.min(2 * from, high);
    const atTo = excess(to);
    if (atTo <= 0) return [findZero(excess, { from, atFrom, to, atTo }, PRECISION * from), "found"];
    atFrom = atTo;
  }
  return [null, "above"];
}

export function observeThresholds(
  plan: ThresholdPlan,
  engine: Engine,
  treatment: Treatment,
  seed: Seed,
  emit: Emit,
): void {
  for (const variable of plan.variables) {
    const response = responseOf(variable, plan.times, engine, treatment, seed);
    for (const level of plan.levels) {
      for (const [timeIndex, time] of plan.times.entries()) {
        emit([variable.name, level, ...searchFactor(excessOf(response, level, timeIndex), plan.range)], time);
      }
    }
  }
}
