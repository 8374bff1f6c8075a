// The functions of the library that take a scenario or its path.

import { type Fault, formatFault } from "../core/checking/errors.ts";
import { assembleTables } from "../experiment/assembly.ts";
import { createLiveSimulation, type LiveSimulation, type TaskChoice } from "../experiment/live-simulation.ts";
import type { Rows } from "../experiment/rows.ts";
import { splitOffSnapshots } from "../experiment/snapshots.ts";
import type { ModelName, Scenario, StateOf } from "../models/scenario.ts";
import { warnOfMissingEstimates } from "../questions/fit/missing-estimates.ts";
import type { Request } from "../questions/request.ts";
import { checkJob } from "./check-job.ts";
import { reportFailures } from "./failures.ts";
import type { Job } from "./job.ts";
import { openJob } from "./open-job.ts";
import { EXECUTION_OPTIONS, FOLDER_OPTIONS, knownOptions, SCENARIO_OPTIONS, TASK_OPTIONS } from "./options.ts";
import { setOrigin } from "./origins.ts";
import { platform } from "./platform.ts";
import { reachLastRound } from "./rounds.ts";
import { locateFaults, sourceOf, withOverrides } from "./source.ts";
import { runInOrder, wholeTasks } from "./threads/in-order.ts";
import type {
  ExecutionOptions,
  FolderOptions,
  QuestionOptions,
  Results,
  ResumeOptions,
  RunOptions,
  ScenarioOptions,
} from "./types.ts";

export async function jobFor(
  scenario: unknown,
  options: ScenarioOptions & Pick<RunOptions, "fit">,
  request: Request = {},
  isChangedByHand = false,
): Promise<Job> {
  const given =
    typeof scenario === "string"
      ? await platform.loadSource(scenario)
      : sourceOf(scenario, platform.workingDirectory());
  const { seed, replicates, set = {}, onWarning = console.warn } = options;
  for (const warning of given.imported?.warnings ?? []) onWarning(formatFault(warning));
  const overrides = Object.entries({ seed, replicates }).filter(([, value]) => value !== undefined);
  const source = await locateFaults(given, () => withOverrides(given, [...Object.entries(set), ...overrides]));
  const warn = (warning: Fault): void => onWarning(formatFault(warning));
  if (options.fit === undefined) return openJob(source, request, warn, { isChangedByHand });
  const fitted = await (await import("./with-fit.ts")).withFit(source, options.fit, Object.keys(set), warn);
  return openJob(fitted.source, { ...request, ensemble: fitted.ensemble }, warn);
}

const resolvedOf = ({ source, experiment }: Job): Pick<Results, "scenario" | "seed"> => ({
  scenario: source.scenario as Scenario,
  seed: experiment.seed,
});

/** Runs all tasks in memory, whatever the question. It throws a `TaskError` if some failed. */
export async function collectResults(first: Job, options: ExecutionOptions): Promise<Results> {
  const job = await reachLastRound(first, options);
  const parts: Rows[] = [];
  const keep = wholeTasks((rows) => parts.push(rows), true);
  const failures = await runInOrder(job, options, keep);
  const { tables, snapshots } = splitOffSnapshots(assembleTables(job.experiment, parts));
  const { directory, moved } = job.source;
  setOrigin(tables, { directory, moved, request: job.request, snapshots });
  await reportFailures(job, failures, tables);
  return { series: tables[job.experiment.layout.main], tables, ...resolvedOf(job) };
}

/** Answers a question in memory, or in the run folder `out`. */
export async function resultsOf(scenario: unknown, options: QuestionOptions, request: Request): Promise<Results> {
  const { out } = options;
  const job = await jobFor(scenario, options, request);
  if (out === undefined) return collectResults(job, options);
  await platform.writeFolder(job, { ...options, out });
  return platform.readFolder(out);
}

/**
 * Runs a scenario, or the one in a YAML, JSON or `.ts` file, on all cores. An object that holds functions runs on the
 * calling thread alone: give its module's path to use more.
 *
 * `const {series} = await run({model: "genomes", until: 10, species: [{name: "snail"}]})`
 */
export function run(scenario: Scenario | string, options?: RunOptions & { out?: undefined }): Promise<Results>;
/** With `out`, rows stream to a run folder, with checkpoints, and none is kept in memory. `readRun` reads them back. */
export function run(scenario: Scenario | string, options: FolderOptions): Promise<Pick<Results, "scenario" | "seed">>;
export async function run(scenario: Scenario | string, given: Partial<FolderOptions> = {}): Promise<Partial<Results>> {
  const options = knownOptions("run", given, [
    ...SCENARIO_OPTIONS,
    "seeds",
    "fit",
    ...EXECUTION_OPTIONS,
    ...FOLDER_OPTIONS,
  ]);
  const { seeds, out } = options;
  if (seeds && (options.seed !== undefined || options.replicates !== undefined)) {
    const { onWarning = console.warn } = options;
    onWarning("seeds: takes the place of the options seed and replicates. Leave those out.");
  }
  if (seeds && !(seeds.length > 0 && seeds.every(Number.isSafeInteger))) {
    throw new RangeError("Give seeds as a list of integers.");
  }
  const job = await jobFor(scenario, options, { seeds });
  warnOfMissingEstimates(job.experiment);
  if (out === undefined) return collectResults(job, options);
  return resolvedOf(await platform.writeFolder(job, { ...options, out }));
}

/**
 * Finishes the run in a folder, or extends a finished one. If its scenario is a module, this runs that program.
 *
 * `await resume("results", {replicates: 1000}); await readRun("results")`
 */
export async function resume(folder: string, given: ResumeOptions = {}): Promise<Pick<Results, "scenario" | "seed">> {
  const options = knownOptions("resume", given, ["replicates", "checkpoint", "onWarning", ...EXECUTION_OPTIONS]);
  const { onWarning = console.warn } = options;
  return resolvedOf(await platform.resumeFolder(folder, options, (warning) => onWarning(formatFault(warning))));
}

/** The tables of a finished run folder, in CSV or Parquet. It runs no code: `(await readRun("results")).series`. */
export async function readRun(folder: string): Promise<Results> {
  return platform.readFolder(folder);
}

/** Checks every sweep point and runs nothing. It throws a `ScenarioError` with all faults: `await check("pd.yaml")`. */
export async function check(scenario: Scenario | string, options: ScenarioOptions = {}): Promise<void> {
  await checkJob(await jobFor(scenario, knownOptions("check", options, SCENARIO_OPTIONS)));
}

/**
 * One run of a scenario, at t = 0, to be advanced by hand. It follows the same trajectory as that task in `run`.
 *
 * `const simulation = await createSimulation(scenario, {replicate: 7}); simulation.advanceTo(10);`
 */
export async function createSimulation<Name extends ModelName = ModelName>(
  scenario: ({ model: Name } & Scenario<Name>) | string,
  given: ScenarioOptions & TaskChoice = {},
): Promise<LiveSimulation<StateOf<Name>>> {
  const options = knownOptions("createSimulation", given, [...TASK_OPTIONS, ...SCENARIO_OPTIONS]);
  const { source, experiment } = await jobFor(scenario, options, {}, true);
  return locateFaults(source, () => createLiveSimulation(experiment, options));
}
