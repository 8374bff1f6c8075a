// A checked scenario as a list of tasks: every sweep point times every replicate.
import { checkAll, type Fault, Faults, formatFault, ScenarioError } from "../core/checking/errors.ts";
import { LIMITS } from "../core/checking/limits.ts";
import { counted } from "../core/checking/wording.ts";
import type { Family } from "../core/family.ts";
import { dataFileOf, type Inputs } from "../core/inputs.ts";
import type { PlainMap } from "../core/plain-data.ts";
import { Seed } from "../core/random/seed.ts";
import { checkWithParams } from "../formula/schema.ts";
import type { SweepKeys } from "./axes.ts";
import { checkSameColumns, hasNameColumn, type Layout, layoutOf } from "./layout.ts";
import { resolveParams } from "./params.ts";
import { keysOf, type Point } from "./point.ts";
import type { Question } from "./question.ts";
import { runQuestion } from "./run-question.ts";
import { experimentKeys } from "./scenario.ts";
import { Sweep } from "./sweep.ts";

export interface ExperimentHost {
  readonly inputs: Inputs;
  /** Called once for each distinct warning. */
  warn?(warning: Fault): void;
  /** Set to leave out the warnings of settings that have no effect. */
  readonly allowsUnused?: boolean;
  /** Set if the user may change the run by hand, which can give an effect to a setting that has none at the start. */
  readonly isChangedByHand?: boolean;
  /** The names whose values were set from outside the scenario. Like swept ones, they are expected to have an effect. */
  readonly overridden?: readonly string[];
}

const MAX_FAULTS = 50;

export const drawSeed = (): number => crypto.getRandomValues(new Uint32Array(1))[0] >>> 1;
export const taskSeed = (seed: number, point: number, replicate: number): Seed => Seed.of(seed).with(point, replicate);

export class Experiment {
  readonly seed: number;
  readonly inputs: Inputs;
  /** The tasks of each sweep point. They are replicates unless the question says otherwise. */
  readonly replicates: number;
  readonly sweep: Sweep;
  readonly layout: Layout;
  readonly taskCount: number;
  private readonly record: ReadonlySet<string>;
  private readonly warned = new Set<string>();
  private latest?: { readonly index: number; readonly point: Point };

  /** Checks the scenario and its first sweep point. The others are checked as they are reached. */
  constructor(
    readonly scenario: PlainMap,
    readonly family: Family,
    private readonly host: ExperimentHost,
    readonly question: Question = runQuestion(),
  ) {
    const faults = new Faults();
    const params = resolveParams(scenario.params);
    // An invalid shared key is replaced by its default, so that the other faults are found too.
    faults.attempt(() => checkWithParams(experimentKeys, scenario, params));
    const valid = Object.entries(scenario).filter(([key]) => !faults.found.some(({ path }) => path[0] === key));
    const keys = question.design(checkWithParams(experimentKeys, Object.fromEntries(valid), params));
    this.inputs = host.inputs;
    this.seed = keys.seed ?? question.seeds?.[0] ?? drawSeed();
    const sweepOf = (given: SweepKeys): Sweep => new Sweep(scenario, given, keysOf(family), host.inputs);
    this.sweep = faults.attempt(() => sweepOf({ ...keys, seed: this.seed })) ?? sweepOf({ sweep: {} });
    this.replicates = keys.replicates;
    this.taskCount = this.sweep.count * this.replicates;
    if (this.taskCount > LIMITS.tasks) {
      faults.add(["replicates"], `a run has at most ${counted(LIMITS.tasks, "task")}. Use fewer replicates or points.`);
    }

    this.record = new Set(keys.record);
    if (keys.points && !Array.isArray(keys.points) && this.sweep.columns.length > 0) {
      const { warnings } = host.inputs.points(dataFileOf(keys.points));
      for (const message of warnings) this.warn({ path: ["points"], message });
    }
    [, this.layout] = checkAll(
      () => faults.throwIfAny(),
      () => layoutOf(this, question.tables(this.point(0).model, keys)),
    );
  }

  /** Checkpoints with another version cannot be restored. */
  get stateVersion(): number {
    return this.question.stateVersion ?? this.family.stateVersion;
  }

  /** The checked sweep point. Tasks come in order, so the latest point is cached. */
  point(index: number): Point {
    if (this.latest?.index === index) return this.latest.point;
    const warn = (path: Fault["path"], message: string): void => this.warn({ path, message });
    try {
      const shared = {
        record: this.record,
        seed: Seed.of(this.seed),
        inputs: this.inputs,
        nameColumn: this.nameColumn(),
        warn,
      };
      const point = this.question.prepare(this.sweep.scenarioAt(index), this.family, shared);
      if (index > 0) checkSameColumns(point, this.layout);
      this.latest = { index, point };
      return point;
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      throw new ScenarioError(error.faults.map((fault) => this.sweep.relocate(fault, index)));
    }
  }

  /** The seed of a task's random stream. It does not depend on how many replicates there are. */
  seedOf(point: number, replicate: number): Seed {
    const { seeds } = this.question;
    return seeds ? taskSeed(seeds[replicate], point, 0) : taskSeed(this.seed, point, replicate);
  }

  /** `b = 1.2, replicate 7`. A task that is no replicate has only the name of its point, which may be empty. */
  describe(task: number): string {
    const point = this.sweep.describe(Math.floor(task / this.replicates));
    return this.question.tasksAreReplicates ? `${point}${point && ", "}replicate ${task % this.replicates}` : point;
  }

  /** Throws the faults of all sweep points, each with the first point that has it. */
  checkEveryPoint(): void {
    const found = new Map<string, Fault>();
    for (let index = 0; index < this.sweep.count && found.size < MAX_FAULTS; index++) {
      const faults = new Faults();
      faults.attempt(() => {
        const { model, times } = this.point(index);
        if (!model.needsTrial) return;
        model.create(this.seedOf(index, 0), { replicate: 0, variant: 0 }).advanceTo(times.until, () => true);
      });
      const where = this.sweep.count > 1 ? ` (At ${this.sweep.describe(index)}.)` : "";
      for (const fault of faults.found.filter((one) => !found.has(formatFault(one)))) {
        found.set(formatFault(fault), { ...fault, message: fault.message + where });
      }
    }
    if (found.size > 0) throw new ScenarioError([...found.values()]);
  }

  warn(warning: Fault): void {
    const text = formatFault(warning);
    if (this.warned.has(text) || this.warned.size >= MAX_FAULTS) return;
    this.warned.add(text);
    this.host.warn?.(warning);
  }

  /** All sweep points have the columns of the first, whether or not their own nodes have names. */
  private nameColumn(): boolean | undefined {
    if (this.sweep.columns.some(({ name }) => name === "name")) return false;
    return this.layout && hasNameColumn(this.layout.outputs);
  }
}
