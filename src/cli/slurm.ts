// `--slurm`: submitting and waiting, and what the submitted jobs do.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { counted } from "../core/checking/wording.ts";
import type { TaskRange } from "../experiment/batch.ts";
import { reportFailures } from "../library/failures.ts";
import { type RunFolder, statusOf } from "../runner/folder/run-folder.ts";
import { mergeParts, runPart } from "../runner/folder/work.ts";
import { checkForSlurm, requeueSelf, secondsLeft } from "../runner/slurm/commands.ts";
import { loggedWarnings } from "../runner/slurm/logs.ts";
import { activeJobs, cancelCommand } from "../runner/slurm/queue.ts";
import { shellWord, splitWords } from "../runner/slurm/shell-words.ts";
import { submit } from "../runner/slurm/submit.ts";
import { resumably, resumeCommand } from "./interruption.ts";
import { say } from "./messages.ts";
import type { OutputFlags } from "./options.ts";

/** A job saves and requeues itself this long before its time limit, or a quarter of the limit before it if that is shorter. */
const MARGIN_SECONDS = 120;
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;
const MAX_UNANSWERED_POLLS = 10;

export async function checkSlurmFlags({ sbatch = "" }: OutputFlags): Promise<void> {
  splitWords(sbatch, "--sbatch");
  await checkForSlurm();
}

/** Throws if the run is not complete. This is judged by the folder's journals, not by Slurm's job states. */
async function checkComplete({ path, job }: RunFolder, sbatch?: string): Promise<void> {
  const { isComplete, tasks, done, failures } = statusOf(path);
  if (isComplete) return;
  if (done + failures.length === tasks) await reportFailures(job, failures);
  const again = `${resumeCommand(path)} --slurm${sbatch ? ` --sbatch ${shellWord(sbatch)}` : ""}`;
  throw new Error(
    `The jobs have ended with ${done} of ${counted(tasks, "task")} done; see ${join(path, "logs")}. To submit the rest: ${again}`,
  );
}

/** Polls with exponential backoff, to spare the controller, and tolerates a few failed polls. */
async function waitForJobs(path: string): Promise<void> {
  for (let pause = 1000, unanswered = 0; ; pause = Math.min(60_000, pause * 1.2)) {
    await sleep(pause);
    try {
      if ((await activeJobs(path)).length === 0) return;
      unanswered = 0;
    } catch (error) {
      if (++unanswered === MAX_UNANSWERED_POLLS) throw error;
    }
  }
}

/** Resolves with whether it has waited for the tables. */
export async function submitCommand(
  folder: RunFolder,
  flags: OutputFlags & { isNextRound?: boolean },
): Promise<boolean> {
  const { path } = folder;
  const { ids, jobs, tasks } = await submit(folder, { ...flags, sbatch: splitWords(flags.sbatch ?? "", "--sbatch") });
  const lowered =
    flags.jobs && jobs < Math.min(flags.jobs, tasks) ? " (the most that this Slurm allows in an array)" : "";
  say(
    `Submitted ${counted(tasks, "task")} in ${counted(jobs, "job")}${lowered}, and a job that merges them: ${ids.join(", ")}.`,
  );
  say(`To follow them: evarium status ${shellWord(path)}\nTo stop them: ${cancelCommand(path)}`);
  if (!flags.wait) return false;
  await waitForJobs(path);
  for (const warning of loggedWarnings(path)) say(warning);
  await checkComplete(folder, flags.sbatch);
  return true;
}

/** Inside a job: repeats a call until Slurm answers it or the signal aborts, and logs each failure. */
async function untilAnswered<T>(call: () => Promise<T>, signal: AbortSignal): Promise<T> {
  for (let pause = 1; ; pause = Math.min(60, 2 * pause)) {
    try {
      return await call();
    } catch (error) {
      signal.throwIfAborted();
      say(`warning: ${(error as Error).message}. Trying again in ${pause} s.`);
      await sleep(1000 * pause, undefined, { signal });
    }
  }
}

/** Resolves when the job's time limit is near, and rejects when the signal aborts. */
async function untilTimeIsUp(signal: AbortSignal): Promise<void> {
  const left = await untilAnswered(() => secondsLeft(signal), signal);
  await sleep(Math.min(MAX_TIMER_MILLISECONDS, 1000 * (left - Math.min(MARGIN_SECONDS, left / 4))), undefined, {
    signal,
  });
  if (1000 * left > MAX_TIMER_MILLISECONDS + 1000 * MARGIN_SECONDS) await untilTimeIsUp(signal);
}

export async function partCommand(folder: RunFolder, part: TaskRange, { checkpoint }: OutputFlags): Promise<void> {
  const timeIsUp = new Error("The time limit is near.");
  await resumably(folder.path, async (controller) => {
    const watch = new AbortController();
    untilTimeIsUp(watch.signal).then(
      () => controller.abort(timeIsUp),
      () => {},
    );
    try {
      await runPart(folder, part, { checkpoint, signal: controller.signal });
    } catch (error) {
      if (error !== timeIsUp) throw error;
      say("The time limit is near. This job has saved its work, and asks to be queued again.");
      await untilAnswered(requeueSelf, AbortSignal.timeout(1000 * MARGIN_SECONDS));
    } finally {
      watch.abort();
    }
  });
}

export async function mergeCommand(folder: RunFolder, flags: OutputFlags): Promise<void> {
  const next = await resumably(folder.path, ({ signal }) => mergeParts(folder, signal));
  if (next) {
    await submitCommand(next, { ...flags, isNextRound: true });
    return;
  }
  await checkComplete(folder);
  say("The run is complete.");
}
