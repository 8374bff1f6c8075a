import { existsSync } from "node:fs";
import { join } from "node:path";
import { formatFault } from "../core/checking/errors.ts";
import { counted } from "../core/checking/wording.ts";
import { isBeingExtended, readManifest } from "../runner/folder/manifest.ts";
import { statusOf } from "../runner/folder/run-folder.ts";
import { changedTables } from "../runner/folder/tables.ts";
import { loggedWarnings } from "../runner/slurm/logs.ts";
import { activeJobs, jobName } from "../runner/slurm/queue.ts";
import { resumeCommand } from "./interruption.ts";
import { printable } from "./messages.ts";

const MAX_SHOWN = 10;

export async function statusCommand(path: string): Promise<void> {
  const { tasks, done, failures, begun, owners, isComplete } = statusOf(path);
  // The folder may have been copied to a machine without Slurm.
  const queued = !isComplete && existsSync(join(path, "logs")) ? await activeJobs(path).catch(() => []) : [];
  const isRunning = owners.length > 0 || queued.length > 0;
  const hasFailed = failures.length > 0 && done + failures.length === tasks;
  const changed = isComplete ? await changedTables(path, readManifest(path)) : [];
  const state =
    changed.length > 0
      ? "damaged"
      : isComplete
        ? "complete"
        : isRunning
          ? "running"
          : hasFailed
            ? "failed"
            : "interrupted";

  const lines = [
    `${state}: ${done.toLocaleString("en")} of ${counted(tasks, "task")} done (${Math.floor((100 * done) / tasks)} %)`,
  ];
  lines.push(...changed.map(formatFault));
  if (isBeingExtended(path)) lines.push("The run is being extended, and keeps its earlier tables until that is done.");
  if (begun > 0) lines.push(`${counted(begun, "task")} under way, with a checkpoint`);
  if (queued.length > 0) lines.push(`${counted(queued.length, "job")} in Slurm, named ${jobName(path)}`);
  for (const { pid, host } of owners.slice(0, MAX_SHOWN)) lines.push(`process ${pid} on ${host} is working`);
  if (failures.length > 0) lines.push(`${counted(failures.length, "task")} failed:`);
  for (const { name, time, message } of failures.slice(0, MAX_SHOWN)) {
    lines.push(`  ${name}${time === undefined ? "" : `, t = ${time}`}: ${message}`);
  }
  lines.push(...loggedWarnings(path));
  if (state === "interrupted") lines.push(`To go on: ${resumeCommand(path)}`);
  process.stdout.write(`${printable(lines.join("\n"))}\n`);
}
