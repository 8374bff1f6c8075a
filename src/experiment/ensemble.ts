// Intervals of predictions. Beside each run go runs at other values of some parameters, and each result `c` gains the
// columns `c_low` and `c_high` from them.
import type { Emit, Model, Observer, Params, SavedState, Simulation, TableLayout, Task } from "../core/family.ts";
import { weightedQuantiles } from "../core/numerics/statistics.ts";
import type { Seed } from "../core/random/seed.ts";
import { type Cell, numberColumns } from "../core/table.ts";
import { finish, type Pausable } from "./calculation.ts";
import { OUTCOME_SUMMARY, OUTCOMES } from "./outcomes/outcomes.ts";
import { applyOverrides } from "./overrides.ts";
import { outcomesOf } from "./point.ts";
import type { Question } from "./question.ts";

export interface Ensemble {
  /** Names in `params`, or dotted key paths. */
  readonly names: readonly string[];
  /** The members' values of those. */
  readonly sets: readonly (readonly number[])[];
  /**
   * With weights, each member has a random stream of its own, and an interval holds 95 % of the weight. Without, all share
   * the run's stream, and an interval is their whole range.
   */
  readonly weights?: readonly number[];
}

/** The members' results in one table at one time: for each row's identity, a list for each result. */
type Collected = Map<string, Float64Array[]>;

/** What a table's results are, and how its rows are matched between runs. */
class Results {
  readonly names: readonly string[];
  private readonly keys: readonly number[];
  private readonly valuesOf: (cells: ArrayLike<Cell>) => number[];

  constructor(
    { columns, keys = [], result }: TableLayout,
    private readonly ensemble: Ensemble,
  ) {
    const names = columns.map(({ name }) => name);
    const places = [...names.keys()].filter((i) => columns[i].kind === "number" && !keys.includes(names[i]));
    this.keys = keys.map((key) => names.indexOf(key));
    this.names = result ? [result.name] : places.map((i) => names[i]);
    this.valuesOf = (cells) => (result ? [result.rankOf(cells)] : places.map((i) => (cells[i] ?? NaN) as number));
  }

  collect(observer: Observer, member: number, into: Collected): void {
    observer((cells, time) => {
      const id = this.idOf(cells, time);
      const lists = into.get(id) ?? this.names.map(() => new Float64Array(this.ensemble.sets.length).fill(NaN));
      into.set(id, lists);
      for (const [i, value] of this.valuesOf(cells).entries()) lists[i][member] = value;
    });
  }

  /** Emits the rows of `observer` with their intervals. An end that is unbounded or unknown is empty. */
  emit(observer: Observer, collected: Collected, emit: Emit): void {
    observer((cells, time) => {
      const lists = collected.get(this.idOf(cells, time));
      const ends = this.valuesOf(cells).flatMap((own, i) => (lists ? this.intervalOf(own, lists[i]) : [NaN, NaN]));
      emit([...Array.from(cells), ...ends.map((end) => (Number.isFinite(end) ? end : null))], time);
    });
  }

  private intervalOf(own: number, values: Float64Array): number[] {
    if (this.ensemble.weights) return weightedQuantiles(values, this.ensemble.weights, [0.025, 0.975]);
    let [low, high] = Number.isNaN(own) ? [Infinity, -Infinity] : [own, own];
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
    return [low, high];
  }

  private idOf(cells: ArrayLike<Cell>, time?: number): string {
    return JSON.stringify([time, ...this.keys.map((key) => cells[key])]);
  }
}

interface EnsemblePlan {
  readonly until: number;
  readonly size: number;
  /** Of `series`, and of each table that names its own `result`. */
  readonly results: Readonly<Record<string, Results>>;
  isWanted(table: string): boolean;
  startMember(index: number): Simulation;
}

type SavedEnsemble = { own: SavedState; members: SavedState[] };

class EnsembleSimulation implements Simulation {
  readonly observers: Record<string, Observer>;
  /** They run only if `series` is wanted. The other tables need no run. */
  private readonly members: Simulation[] = [];
  /** The members before this one have reached the time of the present `advanceTo`. */
  private advanced = 0;
  private readonly atEnd: Record<string, Collected> = {};
  private readonly collecting = this.collectAtEnd();

  constructor(
    private readonly own: Simulation,
    private readonly plan: EnsemblePlan,
  ) {
    this.observers = { ...own.observers };
    for (const [table, results] of Object.entries(plan.results)) {
      this.observers[table] = (emit) => results.emit(own.observers[table], this.collected(table), emit);
    }
  }

  get time(): number {
    return this.own.time;
  }

  get absorbed(): boolean {
    return this.own.absorbed && this.members.every(({ absorbed }) => absorbed);
  }

  get state(): unknown {
    return this.own.state;
  }

  get params(): Params | undefined {
    return this.own.params;
  }

  advanceTo(time: number, pause?: () => boolean): boolean {
    const { members, plan } = this;
    if (!this.own.advanceTo(time, pause)) return false;
    while (plan.isWanted("series") && this.advanced < plan.size) {
      members[this.advanced] ??= plan.startMember(this.advanced);
      if (!members[this.advanced].advanceTo(time, pause)) return false;
      this.advanced++;
      if (pause?.()) return false;
    }
    while (time >= plan.until && !this.collecting.next().done) if (pause?.()) return false;
    this.advanced = 0;
    return true;
  }

  step(): void {
    this.own.step();
  }

  holds(word: string): boolean {
    return [this.own, ...this.members].every((one) => one.holds?.(word));
  }

  save(): SavedEnsemble {
    return { own: this.own.save(), members: this.members.map((member) => member.save()) };
  }

  restore(saved: SavedEnsemble): void {
    this.own.restore(saved.own);
    for (const [index, state] of saved.members.entries()) {
      this.members[index] = this.plan.startMember(index);
      this.members[index].restore(state);
    }
  }

  private collected(table: string): Collected {
    if (table !== "series") {
      finish(this.collecting);
      return this.atEnd[table] ?? new Map();
    }
    const collected: Collected = new Map();
    for (const [index, { observers }] of this.members.entries())
      this.plan.results.series.collect(observers.series, index, collected);
    return collected;
  }

  private *collectAtEnd(): Pausable<void> {
    const { results, size, isWanted, startMember } = this.plan;
    const tables = Object.keys(results).filter((table) => table !== "series" && isWanted(table));
    for (const table of tables) this.atEnd[table] = new Map();
    for (let index = 0; index < size && tables.length > 0; index++) {
      const { observers } = this.members[index] ?? startMember(index);
      for (const table of tables) results[table].collect(observers[table], index, this.atEnd[table]);
      yield;
    }
  }
}

const endsOf = (result: string): string[] => [`${result}_low`, `${result}_high`];

/** `prepareMember` gives the model at one of the ensemble's sets. Only the tables that are wanted get their intervals. */
function withIntervals(
  model: Model,
  until: number,
  ensemble: Ensemble,
  prepareMember: (values: readonly number[]) => Model,
  isWanted: (table: string) => boolean,
): Model {
  const results: Record<string, Results> = {};
  const tables = { ...model.tables };
  for (const [name, layout] of Object.entries(tables)) {
    if (name !== "series" && !layout.result) continue;
    results[name] = new Results(layout, ensemble);
    tables[name] = {
      ...layout,
      columns: [...layout.columns, ...numberColumns(...results[name].names.flatMap(endsOf))],
      eventCounts: layout.eventCounts?.flatMap((count) => [count, ...endsOf(count)]),
    };
  }
  const create = (seed: Seed, task: Task): Simulation => {
    const startMember = (index: number): Simulation =>
      prepareMember(ensemble.sets[index]).create(ensemble.weights ? seed.with("member", index) : seed, task);
    return new EnsembleSimulation(model.create(seed, task), {
      until,
      size: ensemble.sets.length,
      results,
      isWanted,
      startMember,
    });
  };
  return { ...model, tables, create };
}

/** A plain run with intervals. `table` is the one table that it yields, if it is limited to one. */
export function withEnsemble(run: Question, ensemble: Ensemble, table: string | undefined): Question {
  return {
    ...run,
    prepare(scenario, family, context) {
      const point = run.prepare(scenario, family, context);
      const prepareMember = (values: readonly number[]): Model => {
        const own = applyOverrides(
          scenario,
          ensemble.names.map((name, i) => [name, values[i]]),
        );
        return run.prepare(own, family, { ...context, warn() {} }).model;
      };
      const isWanted = (name: string): boolean => {
        if (name !== "series") return table === undefined || table === name;
        return table === undefined
          ? scenario.series !== false || context.record.has("summary")
          : ["series", "summary"].includes(table);
      };
      const model = withIntervals(point.model, point.times.until, ensemble, prepareMember, isWanted);
      if (point.outcomes?.length && (table === undefined || table === OUTCOMES || table === OUTCOME_SUMMARY))
        context.warn(
          [OUTCOMES],
          "they are those at the fit's estimates, and their intervals leave out the uncertainty of these.",
        );
      return { ...point, model, outcomes: outcomesOf(scenario, { ...point, model }, context.warn) };
    },
  };
}
