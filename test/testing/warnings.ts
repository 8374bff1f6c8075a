import { check, run } from "evarium";

export const quiet = { threads: 1, onWarning() {} };

/** Calls a function of the library on one thread, and adds its warnings to its results. */
export async function withWarnings(call, scenario, options = {}) {
  const warnings: string[] = [];
  const results = await call(scenario, { threads: 1, ...options, onWarning: (warning) => warnings.push(warning) });
  return { ...results, warnings };
}

/** The warnings of checking a scenario. */
export async function warningsOf(scenario, options = {}): Promise<string[]> {
  const warnings: string[] = [];
  await check(scenario, { ...options, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

/** The rows of a run's `series`, its tables, and its warnings. */
export async function runWithWarnings(scenario) {
  const { series, tables, warnings } = await withWarnings(run, { seed: 1, ...scenario });
  return { rows: series.rows(), tables, warnings };
}
