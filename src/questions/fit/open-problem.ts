// From the key `fit` and its files to the problem that they pose.

import { atKey, checkEach, ScenarioError } from "../../core/checking/errors.ts";
import { quoted } from "../../core/checking/wording.ts";
import type { TextTable } from "../../core/inputs.ts";
import { dataFileOf } from "../../core/inputs.ts";
import type { FitKeys } from "../../experiment/fit-keys.ts";
import { meantName, pathOf } from "../../experiment/overrides.ts";
import { keysOf } from "../../experiment/point.ts";
import { SHARED_KEYS } from "../../experiment/scenario.ts";
import { checkScale } from "../../experiment/value-range.ts";
import { observationsProblem } from "./observations/problem.ts";
import type { DataSet, Parameter, Problem } from "./problem.ts";
import type { FitContext } from "./scenario-runs.ts";
import { survivalProblem } from "./survival/problem.ts";
import { readSurvival } from "./survival/read.ts";

function parametersOf({ scenario, family }: FitContext, { estimate = {} }: FitKeys): Parameter[] {
  const keys = ["params", ...keysOf(family).filter((key) => !SHARED_KEYS.includes(key)), "interventions"];
  return checkEach(Object.entries(estimate), ([name, { from, to, scale }]) => {
    const refusal = (message: string): ScenarioError => new ScenarioError(["fit", "estimate", name], message);
    const first = String(pathOf(name, scenario, ["fit", "estimate", name])[0]);
    if (!keys.includes(first)) {
      const meant = meantName(first, scenario, keys);
      const remedy = meant ? `Did you mean ${meant}?` : "Add it to params, or give its whole path, as in spc.kappa.";
      throw refusal(`${quoted(first)} is neither in params nor a key of the model. ${remedy}`);
    }
    if (!(from < to)) throw refusal(`the range from ${from} to ${to} is empty. Give the lower end as from.`);
    checkScale({ from, to, scale }, ["fit", "estimate", name]);
    return { name, from, to, scale };
  });
}

function tablesOf(
  { inputs, warn }: FitContext,
  keys: FitKeys,
  key: "data" | "validate",
  set: DataSet,
): { set: DataSet; table: TextTable }[] {
  return [keys[key] ?? []].flat().map((given) => {
    const table = atKey(["fit", key], () => inputs.table(dataFileOf(given)));
    for (const warning of table.file.warnings) warn(["fit", key], warning);
    return { set, table };
  });
}

export function openProblem(context: FitContext, keys: FitKeys): Problem {
  const parameters = parametersOf(context, keys);
  const files = [...tablesOf(context, keys, "data", "fit"), ...tablesOf(context, keys, "validate", "validation")];
  const repeated = files.find(({ set, table }, i) =>
    files.slice(0, i).some((one) => one.table === table && one.set === set),
  );
  if (repeated)
    throw repeated.table.fault(undefined, "this file is listed twice, so its data would count twice. Remove one.");
  const tests = checkEach(files, ({ table }) => readSurvival(table));
  const survival = files.flatMap((file, i) => (tests[i] ? { ...file, test: tests[i] } : []));
  if (survival.length === 0) return observationsProblem(context, keys, parameters, files);
  if (survival.length === files.length) return survivalProblem(context, keys, parameters, survival);
  const problem = `this is a table of observations, but ${survival[0].table.file.path} holds survival data`;
  throw files[tests.indexOf(undefined)].table.fault(undefined, `${problem}. Fit the two kinds separately.`);
}
