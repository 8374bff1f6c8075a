// What a run folder's Slurm jobs have written to their logs.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The distinct warnings of all jobs. Some arise only with the results, such as that a fit's interval is open. */
export function loggedWarnings(path: string): string[] {
  const logs = join(path, "logs");
  const names = existsSync(logs) ? readdirSync(logs).filter((name) => name.endsWith(".log")) : [];
  return [...new Set(names.flatMap((name) => readFileSync(join(logs, name), "utf8").match(/^warning: .*/gm) ?? []))];
}
