// All tasks of a question, run in the background by the scheduler of the command line.
import type { Fault } from "../../core/checking/errors.ts";
import { counted } from "../../core/checking/wording.ts";
import type { Table } from "../../core/table.ts";
import { assembleTables } from "../../experiment/assembly.ts";
import type { Experiment } from "../../experiment/experiment.ts";
import type { Rows } from "../../experiment/rows.ts";
import { splitOffSnapshots } from "../../experiment/snapshots.ts";
import { reportFailures } from "../../library/failures.ts";
import type { Job } from "../../library/job.ts";
import { openJob } from "../../library/open-job.ts";
import { reachLastRound } from "../../library/rounds.ts";
import { sourceOf } from "../../library/source.ts";
import { runInOrder, wholeTasks } from "../../library/threads/in-order.ts";
import type { ExecutionOptions } from "../../library/types.ts";
import { withFit } from "../../library/with-fit.ts";
import type { Progress } from "../../live/protocol.ts";
import type { LiveRun } from "../../live/view.ts";
import type { LabMethod } from "../../questions/definition.ts";
import type { Request } from "../../questions/request.ts";

/** The table that a fit goes on to predict, if the scenario has this key. */
export const PREDICTED = "thresholds";
/** Results so far are shown no more often than this, in milliseconds, and take at most this share of the time. */
const [MIN_INTERVAL, MAX_SHARE] = [300, 0.1];

export interface PooledResult {
  /** The name of the method's variant; empty if it has none. */
  readonly variant: string;
  readonly job: Job;
  readonly tables: Record<string, Table>;
  readonly snapshots?: Table;
  readonly isComplete: boolean;
  readonly isPrediction: boolean;
}

interface Listener {
  warn(warning: Fault): void;
  fail(error: unknown): void;
  /** Called whenever there are more results. */
  show(results: readonly PooledResult[]): void;
}

export class PooledRun implements LiveRun {
  /** Ticks do no work here. They only ask how far it is. */
  readonly pace = 10;
  changes = 0;
  progress: Progress = { clock: "Starting", share: 0, stage: "under way", absorbed: false, altered: false };
  private readonly results: PooledResult[] = [];
  private readonly controller = new AbortController();

  constructor(
    readonly experiment: Experiment,
    request: Request,
    variants: LabMethod["variants"] = { "": {} },
    private readonly listener: Listener,
  ) {
    const end = (stage: Progress["stage"]): void => {
      this.progress = { ...this.progress, stage };
    };
    this.runVariants(request, variants).then(
      () => {
        if (!experiment.question.tasksAreReplicates) this.progress = { ...this.progress, clock: "Solved" };
        end("ended");
      },
      (error) => {
        if (!this.controller.signal.aborted) listener.fail(error);
        end(this.controller.signal.aborted ? "cancelled" : "failed");
      },
    );
  }

  advance(ticks: number): number {
    return ticks;
  }

  cancel(): void {
    this.controller.abort();
  }

  /** The tables of a variant have its name as their folder. */
  tables(): Record<string, Table> {
    return Object.fromEntries(
      this.results.flatMap(({ variant, tables }) =>
        Object.entries(tables).map(([name, table]) => [variant ? `${variant}/${name}` : name, table]),
      ),
    );
  }

  private async runVariants(request: Request, variants: NonNullable<LabMethod["variants"]>): Promise<void> {
    const { scenario: given, seed } = this.experiment;
    for (const [variant, keys] of Object.entries(variants)) {
      const warn = (warning: Fault): void =>
        this.listener.warn(variant ? { ...warning, message: `${warning.message} (${variant})` } : warning);
      const scenario = { ...given, ...keys, seed };
      const source = sourceOf(scenario, ".");
      const tables = await this.runJob(await openJob(source, request, warn, { allowsUnused: true }), variant, false);
      if (!request.fit || given[PREDICTED] === undefined) continue;
      const fitted = await withFit(source, { tables, scenario: scenario as never }, [], warn);
      await this.runJob(
        await openJob(fitted.source, { table: PREDICTED, ensemble: fitted.ensemble }, warn, { allowsUnused: true }),
        variant,
        true,
      );
    }
  }

  private async runJob(first: Job, variant: string, isPrediction: boolean): Promise<Record<string, Table>> {
    const options: ExecutionOptions = {
      signal: this.controller.signal,
      onProgress: ({ done, total, stage = isPrediction ? "prediction" : undefined }) => {
        const count = `${Math.floor(done).toLocaleString("en-GB")} of ${counted(total, stage ? "task" : "run")}`;
        const clock = [[variant, stage].filter(Boolean).join(" "), count].filter(Boolean).join(": ");
        this.progress = { ...this.progress, clock, share: done / total };
      },
    };
    const job = await reachLastRound(first, options);
    const [parts, place] = [[] as Rows[], this.results.length];
    // The parts of a calculation mean nothing until all are there.
    const fillsIn = job.experiment.question.tasksAreReplicates && !isPrediction;
    let due = 0;
    const show = (isComplete: boolean): void => {
      if (!isComplete && !(fillsIn && parts.length > 0)) return;
      const start = performance.now();
      this.results[place] = {
        variant,
        job,
        isComplete,
        isPrediction,
        ...splitOffSnapshots(assembleTables(job.experiment, parts)),
      };
      this.listener.show(this.results);
      this.changes++;
      due = start + Math.max(MIN_INTERVAL, (performance.now() - start) / MAX_SHARE);
    };
    const keep = wholeTasks((rows) => parts.push(rows), true);
    const failures = await runInOrder(job, options, (slice) => {
      keep(slice);
      if (slice.to > slice.from && performance.now() >= due) show(false);
    }).catch((error) => {
      show(false);
      throw error;
    });
    if (failures.length === 0 || (fillsIn && parts.length > 0)) show(true);
    await reportFailures(job, failures);
    return this.results[place].tables;
  }
}
