// A scenario for a fit needs no values for what it estimates. Without the fit, a run would take their defaults.
import { Faults } from "../../core/checking/errors.ts";
import { listOf } from "../../core/checking/wording.ts";
import { valueAt } from "../../core/plain-data.ts";
import type { Experiment } from "../../experiment/experiment.ts";
import { pathOf } from "../../experiment/overrides.ts";

/** What a fit to survival data estimates by default, apart from the background hazard. */
export const GUTS_EFFECT_NAMES = ["spc.KD_h", "spc.E_h", "spc.B_h"];

export function warnOfMissingEstimates(experiment: Experiment): void {
  if (experiment.scenario.fit === undefined) return;
  const scenario = experiment.sweep.scenarioAt(0);
  const estimated = Object.keys(valueAt(scenario, ["fit", "estimate"]) ?? {});
  const implied = scenario.model === "ecotox" && estimated.length === 0 ? GUTS_EFFECT_NAMES : [];
  const missing = [...estimated, ...implied].filter((name) =>
    new Faults().attempt(() => valueAt(scenario, pathOf(name, scenario, [])) === undefined),
  );
  if (missing.length === 0) return;
  const problem = `this run uses the default of ${listOf(missing, "and")}, and no estimate`;
  experiment.warn({ path: ["fit"], message: `${problem}. Run evarium fit --out DIR first, and add --fit DIR here.` });
}
