// The loop that runs one task: advance to the next time that something is observed, observe, and see whether to stop.
import type { Emit, Params, SavedState, Simulation, TableLayout } from "../core/family.ts";
import type { Seed } from "../core/random/seed.ts";
import { heldCells } from "./absorbed.ts";
import { OUTCOMES } from "./outcomes/outcomes.ts";
import { OutcomeTally, type SavedTally } from "./outcomes/tally.ts";
import type { Point } from "./point.ts";
import { firstAfter } from "./recorded-times.ts";
import type { RowBuffer } from "./rows.ts";
import { isSnapshotTick, namesSnapshots, packSnapshot, SNAPSHOTS } from "./snapshots.ts";

/** A task's progress: its variant, the index of the next recorded time, and the time of the last observation. */
type Position = { variant: number; tick: number; observed: number };
export type SavedTask = Readonly<Position> & { readonly simulation: SavedState; readonly outcomes?: SavedTally };

/** What a task needs of its experiment. */
export interface TaskSource {
  readonly replicates: number;
  point(index: number): Point;
  seedOf(point: number, replicate: number): Seed;
}

interface TableSink {
  readonly table: string;
  readonly when: NonNullable<TableLayout["when"]>;
  readonly emit: Emit;
}

export function createTaskSimulation(
  experiment: TaskSource,
  point: number,
  replicate: number,
  variant: number,
  live = false,
): Simulation {
  const { model } = experiment.point(point);
  const seed = experiment.seedOf(point, replicate);
  return model.create(model.variants ? seed.with(variant) : seed, { replicate, variant, live });
}

/** One replicate of one sweep point, with all its variants in turn. */
export class TaskRun {
  private readonly pointIndex: number;
  private readonly replicate: number;
  private readonly point: Point;
  private readonly sinks: readonly TableSink[];
  private position: Position = { variant: 0, tick: 0, observed: -1 };
  /** Set if the table `outcomes` is wanted: where its rows go, and the outcomes of the present variant so far. */
  private readonly outcomes?: { readonly buffer: RowBuffer; tally: OutcomeTally };
  /** Set if this task is the one of which snapshots are kept. */
  private readonly snapshots?: RowBuffer;
  simulation: Simulation;

  /**
   * Rows go to `buffers`, which has one for each observed table. With `liveVariant`, only that variant is run, and
   * by the caller: it advances `simulation` to `nextTime()`, and then calls `observe`.
   */
  constructor(
    private readonly experiment: TaskSource,
    task: number,
    buffers: Readonly<Record<string, RowBuffer>>,
    saved?: SavedTask,
    liveVariant?: number,
  ) {
    this.pointIndex = Math.floor(task / experiment.replicates);
    this.replicate = task % experiment.replicates;
    this.point = experiment.point(this.pointIndex);
    const { tables, variants } = this.point.model;
    const first = [this.pointIndex, this.replicate, 0, ...(variants ? [0] : [])];
    const { outcomes } = this.point;
    const buffer = buffers[OUTCOMES];
    this.outcomes =
      outcomes?.length && buffer ? { buffer, tally: new OutcomeTally(outcomes, saved?.outcomes) } : undefined;
    // Besides `series`, an outcome may read a table that the run does not keep.
    const read = (this.outcomes && outcomes?.map(({ table }) => table).filter((table) => table !== "series")) ?? [];
    const observed = [...new Set([...Object.keys(buffers), ...read])].filter((table) => Object.hasOwn(tables, table));
    this.sinks = observed.map((table) => {
      const [buffer, isRead] = [buffers[table], read.includes(table)];
      const emit: Emit = (cells, time = this.position.observed) => {
        first[2] = time;
        if (variants) first[3] = this.position.variant;
        buffer?.add(first, cells);
        if (isRead)
          this.outcomes?.tally.add({ cells, time, variant: this.position.variant, params: this.params }, 0, table);
      };
      return { table, when: tables[table].when ?? "recorded", emit };
    });

    if (saved) this.position = { variant: saved.variant, tick: saved.tick, observed: saved.observed };
    const live = liveVariant !== undefined;
    if (live) this.position.variant = liveVariant;
    // It is assigned for every task, since objects of two shapes would make V8 compile the loop again.
    this.snapshots =
      !live && task === 0 && namesSnapshots(SNAPSHOTS, this.point.model) ? buffers[SNAPSHOTS] : undefined;
    this.simulation = createTaskSimulation(experiment, this.pointIndex, this.replicate, this.position.variant, live);
    if (saved) this.simulation.restore(saved.simulation);
  }

  get time(): number {
    return this.simulation.time;
  }

  /** The fraction that is done, from 0 to 1. */
  get fraction(): number {
    const { model, times } = this.point;
    return (this.position.variant + (Math.min(1, this.time / times.until) || 0)) / (model.variants?.count ?? 1);
  }

  /** Runs to the end and returns true, or returns false as soon as `pause` returns true. */
  advance(pause: () => boolean): boolean {
    for (;;) {
      const time = this.nextTime();
      if (!this.simulation.advanceTo(time, pause)) return false;
      if (this.observe(time)) {
        const variant = this.position.variant + 1;
        if (variant >= (this.point.model.variants?.count ?? 1)) return true;
        this.position = { variant, tick: 0, observed: -1 };
        this.simulation = createTaskSimulation(this.experiment, this.pointIndex, this.replicate, variant);
      }
      if (pause()) return false;
    }
  }

  save(): SavedTask {
    return { ...this.position, simulation: this.simulation.save(), outcomes: this.outcomes?.tally.save() };
  }

  /** The next time at which a table is due, or Infinity if there is none. */
  nextTime(): number {
    const { times } = this.point;
    const { tick, observed } = this.position;
    let next = times.at(tick);
    for (const { when } of this.sinks) {
      if (when === "recorded") continue;
      const time = typeof when === "string" ? times.until : firstAfter(when, observed);
      if (time > observed && time <= times.until) next = Math.min(next, time);
    }
    return next;
  }

  /** Returns whether the run ends here. */
  observe(time: number): boolean {
    const { position, simulation } = this;
    const { times } = this.point;
    const isRecorded = times.at(position.tick) === time;
    const before = position.observed;
    position.observed = time;
    if (isRecorded) position.tick++;
    const isLast = (isRecorded && this.observeSeries(time)) || this.nextTime() === Infinity;

    for (const { table, when, emit } of this.sinks) {
      const isDue =
        typeof when === "string"
          ? (isRecorded && when !== "end") || (isLast && when !== "recorded")
          : firstAfter(when, before) === time;
      if (isDue && table !== "series") simulation.observers[table](emit);
    }
    if (this.snapshots && isRecorded && (isLast || isSnapshotTick(this.point.model, times, position.tick - 1))) {
      const packed = packSnapshot(this.point.model, simulation);
      if (packed) this.snapshots.add([0, 0, time], [packed]);
    }
    if (isLast) this.emitOutcomes();
    return isLast;
  }

  private get params(): Params {
    return this.simulation.params ?? this.point.params ?? {};
  }

  private emitOutcomes(): void {
    const { outcomes, point } = this;
    if (!outcomes) return;
    const variant = point.model.variants ? [this.position.variant] : [];
    outcomes.buffer.add([this.pointIndex, this.replicate, ...variant], outcomes.tally.results());
    outcomes.tally = new OutcomeTally(point.outcomes ?? []);
  }

  /** Returns whether `stop` holds. The observer is called only once, since it may be costly or the user's code. */
  private observeSeries(time: number): boolean {
    const { stop, times, model } = this.point;
    const { params } = this;
    const { ofRow, ofSimulation, holdsFinalState } = stop ?? {};
    const { tick, variant } = this.position;
    const tally = this.outcomes?.tally;
    const emit = this.sinks.find(({ table }) => table === "series")?.emit;
    let holds = ofSimulation?.(this.simulation) ?? false;
    if (!ofRow && !tally) {
      if (emit) this.simulation.observers.series(emit);
      return holds;
    }
    this.simulation.observers.series((cells) => {
      emit?.(cells);
      const row = { cells, time, variant, params };
      tally?.add(row, tick - 1);
      if (holds && holdsFinalState) tally?.hold({ ...row, cells: heldCells(cells, model.tables.series) }, tick, times);
      holds ||= Boolean(ofRow?.(row));
    });
    return holds;
  }
}
