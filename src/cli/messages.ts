// Messages and errors. They go to standard error, so that standard output holds only data.
import { type Fault, formatFault, ScenarioError } from "../core/checking/errors.ts";
import { isOutOfMemory, memoryMessage } from "../core/checking/memory.ts";
import { TaskError } from "../library/failures.ts";

const MAX_LINES = 100;

/** Replaces control characters, which users' text may hold and the terminal would interpret. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, " ");

export function say(message: string): void {
  const clearProgress = process.stderr.isTTY ? "\r\x1b[K" : "";
  process.stderr.write(`${clearProgress}${printable(message)}\n`);
}

export const sayWarning = (warning: Fault): void => say(`warning: ${formatFault(warning)}`);

/** Says what went wrong, and gives the exit status: 2 if the input is at fault, else 1. */
export function reportError(error: unknown): number {
  const text = error instanceof Error ? (process.env.EVARIUM_DEBUG && error.stack) || error.message : String(error);
  const lines = (isOutOfMemory(error) ? memoryMessage(error) : text).split("\n");
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES, Infinity, `… and ${lines.length - MAX_LINES} more.`);
  say(lines.join("\n"));
  return error instanceof ScenarioError || (error instanceof TaskError && error.isInputFault) ? 2 : 1;
}

/** A pipe that its reader closes, as `head` does, is not an error. */
export function exitOnClosedPipe(): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? 0 : reportError(error)),
  );
  process.stderr.on("error", () => {});
}
