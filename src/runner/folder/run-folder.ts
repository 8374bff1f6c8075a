// Opens a run folder, and reports its run's progress.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Fault, ScenarioError } from "../../core/checking/errors.ts";
import type { Failure, TaskRange } from "../../experiment/batch.ts";
import { SNAPSHOTS } from "../../experiment/snapshots.ts";
import type { Job } from "../../library/job.ts";
import { openJob } from "../../library/open-job.ts";
import type { Source } from "../../library/source.ts";
import { sizeOf } from "../../library/threads/scheduler.ts";
import { loadSource } from "../load.ts";
import { VERSION } from "../package.ts";
import { WORK } from "./files.ts";
import { workFiles } from "./journal.ts";
import { type Owner, ownersOf } from "./locks.ts";
import { checkUnchanged, currentFile, currentManifest, MANIFEST, type Manifest, SCENARIO } from "./manifest.ts";
import { TaskIndex } from "./task-index.ts";

export interface RunFolder {
  readonly path: string;
  readonly manifest: Manifest;
  /** It reads nothing but the folder's own copies. */
  readonly job: Job;
}

export const allTasks = ({ progress }: Manifest): TaskRange => ({ from: 0, to: progress.tasks });

export function pathsIn(path: string, { moved, module }: Manifest): Pick<Source, "directory" | "moved" | "module"> {
  return { directory: resolve(path), moved, module: module && { ...module, path: resolve(path, module.path) } };
}

async function sourceIn(path: string, manifest: Manifest): Promise<Source> {
  if (!manifest.functions) return loadSource(currentFile(path, SCENARIO));
  return (await import("./stored-module.ts")).loadStoredModule(path, manifest);
}

/** Checks that the folder's run can be resumed with the same scenario. If its scenario is a module, this runs that program. */
export async function openFolder(path: string, warn: (warning: Fault) => void): Promise<RunFolder> {
  const manifest = currentManifest(path);
  checkUnchanged(path, manifest);
  const job = await openJob(
    { ...(await sourceIn(path, manifest)), ...pathsIn(path, manifest) },
    manifest.request,
    warn,
  );

  const { layout, taskCount, seed } = job.experiment;
  // The folders of the first release have no snapshots, and are finished without them.
  const fits = Object.entries(layout.outputs).every(([name, { columns }]) =>
    isDeepStrictEqual(columns, manifest.tables[name]?.columns ?? (name === SNAPSHOTS ? columns : undefined)),
  );
  const file = join(path, MANIFEST);
  if (!fits || taskCount !== manifest.progress.tasks || seed !== manifest.seed) {
    throw ScenarioError.inFile(
      file,
      undefined,
      "the scenario no longer gives these tasks and tables. Run it into a new folder.",
    );
  }
  if (manifest.evarium !== VERSION) {
    const message = `this run began under Evarium ${manifest.evarium}. The rest may differ in its draws, and in any result that has since been corrected. To have one version throughout, run it again in a new folder.`;
    warn({ file, path: [], message });
  }
  return { path, manifest, job };
}

export interface Status {
  readonly tasks: number;
  readonly done: number;
  readonly failures: readonly Failure[];
  /** Unfinished tasks that have a checkpoint. */
  readonly begun: number;
  readonly owners: readonly Owner[];
  readonly isComplete: boolean;
}

/** Runs nothing. */
export function statusOf(path: string): Status {
  const manifest = currentManifest(path);
  const { tasks, state } = manifest.progress;
  const isComplete = state === "complete";
  const idle = { tasks, done: isComplete ? tasks : 0, failures: [], begun: 0, owners: [], isComplete };
  if (isComplete || !existsSync(join(path, WORK))) return idle;
  try {
    const index = new TaskIndex(path, allTasks(manifest));
    const begun = workFiles(path, "checkpoint").filter(({ from }) => index.isMissing(from)).length;
    const owners = ownersOf(path, allTasks(manifest));
    return { ...idle, done: tasks - sizeOf(index.missing), failures: index.failures, begun, owners };
  } catch (error) {
    if (currentManifest(path).progress.state === "complete") return statusOf(path); // It was completed while the journals were being read.
    throw error;
  }
}
