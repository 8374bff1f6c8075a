import type { Table } from "../core/table.ts";
import type { Scenario } from "../models/scenario.ts";
import { resultsOf } from "./library.ts";
import { knownOptions, QUESTION_OPTIONS } from "./options.ts";
import type { QuestionOptions, Results } from "./types.ts";

export type FitOptions = QuestionOptions;

export interface FitResults extends Pick<Results, "tables" | "scenario" | "seed"> {
  /** The estimates. They are also found in `tables`, with `quality`, `fitted`, `profiles` and `sample`. */
  readonly table: Table;
}

/**
 * Fits a scenario, or the one in a file, to the data that its key `fit` names. With `out` the work goes to a run folder,
 * and can be resumed. `plot` draws the result, and `run` takes it as its option `fit`.
 *
 * `const fitted = await fit("guts.yaml"); fitted.table.rows(); await run("lp50.yaml", {fit: fitted})`
 */
export async function fit(scenario: Scenario | string, given: FitOptions = {}): Promise<FitResults> {
  const options = knownOptions("fit", given, QUESTION_OPTIONS);
  const { series: table, ...others } = await resultsOf(scenario, options, { fit: {} });
  return { table, ...others };
}
