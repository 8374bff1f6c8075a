// The contract between a family of models and everything else: a family gives a schema and a simulation, and gets
// scenarios, sweeps, threads, checkpoints, tables, figures and the lab. `models/definition.ts` says how it is listed.
import type * as z from "zod";
import type { Actions } from "./actions.ts";
import type { KeyPath } from "./checking/errors.ts";
import type { Inputs } from "./inputs.ts";
import type { Seed } from "./random/seed.ts";
import type { Cell, Column } from "./table.ts";

/** `Keys` are what users write, `Config` is what the schema makes of them, and `State` is what they see of a run. */
export interface Family<Config = unknown, State = unknown, Keys = unknown> {
  /** A strict object of the family's own keys. The keys that all families share are removed first. */
  readonly schema: z.ZodType<Config, Keys>;
  /** Words for `stop` besides `absorbed`. */
  readonly stopWords?: readonly string[];
  /** The keys that fix a size, a graph or the start, as dotted paths with `*` for any key. Their params cannot be set. */
  readonly fixedKeys?: readonly string[];
  /** Set if the arguments of users' functions hold the params, besides `this`. */
  readonly passesParams?: boolean;
  /** The version of what `save` returns. A task whose checkpoint has another version starts again. */
  readonly stateVersion: number;
  /** Checks what the schema cannot, throwing all faults at once, and does the work that replicates share. */
  prepare(config: Config, context: Context): Model<State>;
}

export type Numbers = number | readonly Numbers[];
export type Params = Readonly<Record<string, Numbers>>;

/** What the shared keys say about one sweep point. */
export interface Context {
  readonly params: Params;
  /** As the scenario gives it. A run ends at `until`, or else at the model's `defaultUntil`, or else at `lastAt`. */
  readonly until: number | undefined;
  /** The last time in `at`, or 0. */
  readonly lastAt: number;
  readonly hasInterventions?: boolean;
  /** The tables that will be observed, so that history is kept only for those. */
  readonly record: ReadonlySet<string>;
  /** The scenario's own seed, for what all tasks share. */
  readonly seed: Seed;
  readonly inputs: Inputs;
  /** Whether tables have the column `name`, if the first sweep point or a run folder has settled that. */
  readonly nameColumn?: boolean;
  /** Set for a run that the first release began. It keeps the defaults of that release, so that all its tasks have one model. */
  readonly firstRelease?: boolean;
  warn(path: KeyPath, message: string): void;
}

/** A checked sweep point, from which each of its replicates is made. */
export interface Model<State = unknown> {
  /** When a run ends, if the scenario does not say. */
  readonly defaultUntil?: number;
  /** Recorded times before this one are left out. */
  readonly burnIn?: number;
  /** Set if recorded times must be whole numbers. */
  readonly wholeTimes?: boolean;
  /** Set for a calculation, whose time is the fraction of its work done. It runs to 1, and ignores the scenario's times. */
  readonly timeless?: boolean;
  /** Every replicate runs each variant (a treatment), with a seed of its own. `column` follows `t` in all tables. */
  readonly variants?: { readonly column: string; readonly count: number };
  /** The tables that this model can record, `series` among them. */
  readonly tables: Readonly<Record<string, TableLayout>>;
  /**
   * Set if the model has a space to picture. A run then keeps these columns of this table for its first task, at `count`
   * recorded times (3 by default), unless it records the whole table.
   */
  readonly snapshots?: { readonly table: string; readonly columns: readonly string[]; readonly count?: number };
  readonly derived?: DerivedColumns;
  readonly condensed?: Readonly<Record<string, CondensedTable>>;
  /** Set if a run may well fail at once. A check of every sweep point then tries its first moment. */
  readonly needsTrial?: boolean;
  /** The keys that this model ignores. Those that the scenario gives, and no sweep point uses, get a warning. */
  unusedKeys?(): readonly UnusedKey[];
  /** Set if the params may decide the solver. A run cannot go on under another. */
  readonly solver?: string;
  /** The interventions that it has besides `set`. They are given only simulations of this model. */
  readonly actions?: Actions<never>;
  create(seed: Seed, task: Task): Simulation<State>;
}

/** Its warning reads `PATH: PROBLEM, because REASON`. */
export interface UnusedKey {
  readonly path: KeyPath;
  /** By default "has no effect". */
  readonly problem?: string;
  /** Why, and then a sentence with the remedy. */
  readonly reason: string;
  /** Set for a key that may be there on purpose, such as one for another method. It matters only if it is swept. */
  readonly onlyIfSwept?: boolean;
  /** Set for a key whose value the command replaces. It matters only if the user sets it from outside the scenario. */
  readonly onlyIfSet?: boolean;
  /** Set if it holds for the first values or individuals only, so that an intervention could end it. */
  readonly mayChange?: boolean;
  /** Set if the warning also holds where the scenario leaves the key to its default. */
  readonly isDefault?: boolean;
}

export interface Task {
  readonly replicate: number;
  readonly variant: number;
  /** Set if a user holds the simulation, and may read any part of its `state`. The trajectory must not depend on it. */
  readonly live?: boolean;
  /** Set if it will take over a run whose params were different, so that parts of its state may be in use. */
  readonly continues?: boolean;
}

export interface TableLayout {
  /** The columns after the sweep's, `replicate`, `t` and the variant. */
  readonly columns: readonly Column[];
  /** The columns that identify a row among those of one time, such as `species`. */
  readonly keys?: readonly string[];
  /** `series`, or a table with a `result`: the values of its keys, from which an outcome's `where` picks. They may include `t`. */
  readonly choices?: Readonly<Record<string, readonly string[]>>;
  /** `series`: the columns that count the events of the latest step, and so are 0 after absorption. */
  readonly eventCounts?: readonly string[];
  /** `series`: the columns that can still change after absorption. */
  readonly environment?: readonly string[];
  /**
   * When the observer is called: at each `recorded` time (the default), at the `end` alone, or at its own ascending
   * times. A `log` is called at recorded times and at the end, and gives the rows that arose since it was last called.
   */
  readonly when?: "recorded" | "end" | "log" | readonly number[];
  /** Set if the scenario asks for the table by a key of its own, so that `record` need not. */
  readonly implied?: boolean;
  /**
   * Set for a table of one result that its observer finds by runs of its own, such as a threshold. A prediction gives it an
   * interval. `rankOf` is the result in a row, or ±Infinity where its cell is empty because it is too high or too low.
   */
  readonly result?: { readonly name: string; rankOf(cells: ArrayLike<Cell>): number };
}

/** Columns appended to `series` that depend on other tasks. The rows passed include the sweep's columns. */
export interface DerivedColumns {
  readonly columns: readonly Column[];
  /** The dotted keys that they depend on, with their values. These must be the same at all sweep points. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Every row is passed to `learn`, in order, before any is passed to `derive`. */
  start(
    seriesColumns: readonly string[],
    sweepColumns: readonly string[],
  ): { learn(row: readonly Cell[]): void; derive(row: readonly Cell[]): readonly Cell[] };
}

/** A table that condenses another over the replicates of each sweep point. Its columns follow the sweep's. */
export interface CondensedTable {
  readonly source: string;
  readonly columns: readonly Column[];
  /** Set if it uses nothing of its own sweep point. The others then need not be prepared again to condense their rows. */
  readonly isSameAtAllPoints?: boolean;
  /** Starts on a sweep point. `add` is given its rows in order, from `replicate` on, in an array that is reused. */
  start(point: number): { add(row: readonly Cell[]): void; finish(emit: (cells: readonly Cell[]) => void): void };
}

/** Takes a row's cells, and copies them. `time` is the row's `t`, if that is not the present. */
export type Emit = (cells: ArrayLike<Cell>, time?: number) => void;

/**
 * Emits a table's rows. It draws nothing from the run's random stream, and changes nothing that the run depends on. If
 * `wanted` names the only columns that will be read, it may leave others empty, such as those that call the user's code.
 */
export type Observer = (emit: Emit, wanted?: readonly string[]) => void;

export type Saved = number | string | boolean | null | undefined | ArrayBufferView | readonly Saved[] | SavedState;
export type SavedState = { readonly [field: string]: Saved };

/**
 * One run. Its trajectory depends on the model and the seed alone: not on the times it is advanced to (equation solvers
 * apart), on pauses, on what is observed, or on being saved and restored.
 */
export interface Simulation<State = unknown> {
  readonly time: number;
  /** Nothing can change any more. */
  readonly absorbed: boolean;
  /** What users of the library may read and change. */
  readonly state: State;
  readonly observers: Readonly<Record<string, Observer>>;
  /** Set if the params can change during the run: their present values. */
  readonly params?: Params;
  /**
   * Advances to `time` and returns true. After about every millisecond of work it calls `pause`, and returns false if
   * that returns true. It is then called again with the same `time`, perhaps after `save` and `restore`.
   */
  advanceTo(time: number, pause?: () => boolean): boolean;
  /** Advances by the model's smallest step: an event, a step or a generation. */
  step(): void;
  /** Whether one of the family's `stopWords` holds. */
  holds?(word: string): boolean;
  /** A copy of all that has changed since `create`, the random stream included. */
  save(): SavedState;
  /** Continues from the saved state of a simulation with the same model and seed. It keeps no reference into `saved`. */
  restore(saved: SavedState): void;
  /**
   * Takes over the run of `previous`, whose model had other params but the same `fixedKeys`. Whatever was computed or
   * drawn in advance from the old params is renewed. By default the saved state of `previous` is restored.
   */
  continueFrom?(previous: Simulation<State>): void;
}
