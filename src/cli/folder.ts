// `run --out` and `resume`.
import { join } from "node:path";
import { listOf } from "../core/checking/wording.ts";
import type { TaskRange } from "../experiment/batch.ts";
import type { Job } from "../library/job.ts";
import { createFolder } from "../runner/folder/create.ts";
import { extendFolder } from "../runner/folder/extend.ts";
import { remove, WORK } from "../runner/folder/files.ts";
import { checkUnchanged, currentManifest, type Manifest } from "../runner/folder/manifest.ts";
import { openFolder, type RunFolder } from "../runner/folder/run-folder.ts";
import { checkTables } from "../runner/folder/tables.ts";
import { finishRun } from "../runner/folder/work.ts";
import { creating, resumably } from "./interruption.ts";
import { say, sayWarning } from "./messages.ts";
import { checkOutputFlags, type OutputFlags } from "./options.ts";
import { withProgress } from "./progress.ts";
import { sayDrawnSeed } from "./scenario-argument.ts";

interface ResumeFlags extends OutputFlags {
  readonly replicates?: number;
  /** The jobs that `--slurm` submits call `resume` with one of these. */
  readonly part?: TaskRange;
  readonly merge?: boolean;
}

const slurm = (): Promise<typeof import("./slurm.ts")> => import("./slurm.ts");

const tableFiles = (path: string, { tables }: Manifest): string =>
  listOf(
    Object.values(tables).map(({ file }) => join(path, file)),
    "and",
  );

const sayComplete = (path: string, manifest: Manifest): void =>
  say(`This run is already complete: see ${tableFiles(path, manifest)}.`);

/** Resolves with whether the tables have been written. */
async function finish(folder: RunFolder, flags: OutputFlags): Promise<boolean> {
  const { path, manifest } = folder;
  const wasComplete = manifest.progress.state === "complete";
  if (flags.slurm && !wasComplete) {
    if (!(await (await slurm()).submitCommand(folder, flags))) return false;
  } else {
    const { threads, checkpoint } = flags;
    await resumably(path, ({ signal }) =>
      withProgress(true, (onProgress) => finishRun(folder, { threads, checkpoint, signal, onProgress })),
    );
  }
  if (wasComplete) sayComplete(path, manifest);
  else say(`Wrote ${tableFiles(path, manifest)}.`);
  return true;
}

export async function startFolder(job: Job, path: string, flags: OutputFlags): Promise<boolean> {
  if (flags.slurm) await (await slurm()).checkSlurmFlags(flags);
  const folder = await creating(path, () => createFolder(path, job, flags.format ?? "csv"));
  sayDrawnSeed(folder.job);
  // The jobs will run the folder's copy of a module, so that must work.
  if (flags.slurm && folder.manifest.functions) await openFolder(path, () => {});
  return finish(folder, flags);
}

export async function resumeFolder(path: string, flags: ResumeFlags): Promise<void> {
  checkOutputFlags({ ...flags, out: path });
  if (flags.slurm) await (await slurm()).checkSlurmFlags(flags);
  const manifest = currentManifest(path);
  if (manifest.progress.state === "complete" && flags.replicates === undefined) {
    // Nothing is left to run, so the model is not even built.
    checkUnchanged(path, manifest);
    await checkTables(path, manifest);
    remove(join(path, WORK));
    return sayComplete(path, manifest);
  }
  const folder = await openFolder(path, sayWarning);
  if (flags.part) await (await slurm()).partCommand(folder, flags.part, flags);
  else if (flags.merge) await (await slurm()).mergeCommand(folder, flags);
  else await finish(await creating(path, () => extendFolder(folder, flags.replicates)), flags);
}
