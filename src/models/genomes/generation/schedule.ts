// Puts a scenario's steps and stages, built-in and user-defined, in order.
import { Compiler } from "../../../formula/compile.ts";
import type { CustomStep, GenomesConfig } from "../schema.ts";
import { collectGarbage } from "../state/garbage-collection.ts";
import { LIVING } from "../state/population.ts";
import { builtInStages, type Stage, type StageContext, type Stages, type Turn } from "./stages.ts";
import { STEPS } from "./steps.ts";

export interface Schedule {
  readonly builtIn: Stages;
  readonly stages: readonly Stage[];
  readonly hasCustomStages: boolean;
  /** Whether a user's step, stage or collector can read individuals. */
  readonly exposesIndividuals: boolean;
}

function wrapCustomStep(step: CustomStep): Turn {
  return (state, x, model) => {
    state.flushBirths();
    step(model.individualAt(x), model);
  };
}

/**
 * Chains the steps into one function, which stops when the individual dies. Each step has its own call site, where V8
 * can inline it; a typed loop over the steps makes a whole run about 6 % slower.
 */
function compileTurn(steps: GenomesConfig["steps"]): Turn {
  const compiler = new Compiler();
  const calls = steps.map((step) =>
    typeof step === "string"
      ? `${compiler.capture(STEPS[step])}(state, x, species);`
      : // A user's step may change the species.
        `${compiler.capture(wrapCustomStep(step))}(state, x, model); species = state.speciesOf(x);`,
  );
  const body = `
    const { population } = state;
    let species = state.speciesOf(x);
    ${calls.map((call) => `if (population.status[x] !== ${LIVING}) return; ${call}`).join("\n")}`;
  return compiler.build(["state", "x", "model"], body);
}

export function prepareSchedule({ steps, stages, collectors }: GenomesConfig): Schedule {
  const builtIn = builtInStages(compileTurn(steps));
  const hasCustomStages = stages.some((stage) => typeof stage !== "string");
  return {
    builtIn,
    stages: stages.map((stage) => (typeof stage === "string" ? builtIn[stage] : stage)),
    hasCustomStages,
    exposesIndividuals:
      hasCustomStages || steps.some((step) => typeof step !== "string") || Object.keys(collectors).length > 0,
  };
}

export function runGeneration({ stages }: Schedule, model: StageContext, t: number): void {
  const state = model.communityState;
  state.setTime(t);
  for (const species of state.speciesStates) {
    species.births = 0;
    species.deaths.fill(0);
  }
  // An observer may have built the site index. Its order must not depend on that, so it is built again.
  state.siteIndex.invalidate();
  for (const stage of stages) stage(model);
  collectGarbage(state);
  state.forgetIndices();
}
