// What keeps the solver of a custom life history from stepping over a pulse or an event.
import { defaultMaxStep, type OdeProblem } from "../../../core/numerics/ode-solver.ts";
import { discontinuitiesOf } from "../../../formula/discontinuities.ts";
import { mayUseArgument } from "../../../formula/mentions.ts";
import { ratesOfTime } from "../state-formulas.ts";
import type { AllParameters } from "./components.ts";
import type { CustomModel } from "./model.ts";
import type { RunContext } from "./run-context.ts";

/** An hour, in days. */
const USUAL_MAX_STEP = 1 / 24;
/** The place of `t` among the arguments of the two `_ode` components. */
const TIME_ARGUMENT = 3;

const mayReadTime = (component?: (...args: never[]) => unknown): boolean =>
  component !== undefined && (mayUseArgument(component, TIME_ARGUMENT) || /\bage\b/.test(`${component}`));

/** Formulas are searched for their discontinuities. Functions cannot be, so with them the steps are kept short. */
export function timeLimits(
  { config, variables }: CustomModel,
  { setup }: RunContext,
  p: AllParameters,
): Pick<OdeProblem, "nextDiscontinuity" | "maxStep"> {
  const { events = [], global_ode, individual_ode } = config.components ?? {};
  const isOpaque = events.length > 0 || mayReadTime(global_ode) || mayReadTime(individual_ode);
  return {
    nextDiscontinuity: discontinuitiesOf(ratesOfTime(config, variables, setup, p.ind).map(({ rate }) => rate)),
    maxStep: config.max_step ?? (isOpaque ? defaultMaxStep(USUAL_MAX_STEP, setup.until) : undefined),
  };
}
