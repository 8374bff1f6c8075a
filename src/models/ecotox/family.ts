// The family `ecotox`: energy budgets under chemical stress, for one life history or a population.

import type * as z from "zod";
import { checkAll, Faults, ScenarioError } from "../../core/checking/errors.ts";
import { LIMITS } from "../../core/checking/limits.ts";
import { counted } from "../../core/checking/wording.ts";
import type { Context, Family, Model } from "../../core/family.ts";
import { warnOfShortPulses } from "../../formula/discontinuities.ts";
import { actionsOf } from "./actions.ts";
import {
  DEFAULT_VARIABLES,
  stateColumnsOf,
  THRESHOLDS,
  tablesOf,
  takenNames,
  WINDOWS,
  WORST_WINDOW,
} from "./columns.ts";
import { prepareRelative } from "./effects/relative.ts";
import { countWindows, observeThresholds, prepareThresholds } from "./effects/thresholds.ts";
import { observeWindows, observeWorstWindow } from "./effects/windows.ts";
import { chooseEngine } from "./engines.ts";
import { Stress } from "./equations/stress.ts";
import { endOf, warnOfMissedExposure } from "./exposure/run-end.ts";
import { countStressors, type Exposure, prepareTreatments, type Treatment } from "./exposure/treatments.ts";
import { LifeHistorySimulation } from "./life-history/simulation.ts";
import { prepareParameters } from "./parameters/compile.ts";
import { indexOfKD, MODES } from "./parameters/definitions.ts";
import { PopulationSimulation } from "./population/simulation.ts";
import { type EcotoxConfig, ecotoxSchema } from "./schema.ts";
import type { EcotoxSetup } from "./setup.ts";
import type { EcotoxState } from "./state.ts";
import { ratesOfTime } from "./state-formulas.ts";
import { unusedKeys } from "./unused-keys.ts";

export type EcotoxScenario = z.input<typeof ecotoxSchema>;
export type { EcotoxState };

function checkSettings({ method, glb, dt, thresholds }: EcotoxConfig, context: Context, until: number): void {
  const faults = new Faults();
  if (thresholds && method === "ode" && context.hasInterventions) {
    const remedy = "Give exposure, food and temperature as profiles, or compare treatments by outcomes.";
    faults.add(["interventions"], `thresholds are found from runs of their own, which cannot have them. ${remedy}`);
  }
  if (glb.t_max !== undefined && context.until !== undefined) {
    faults.add(["glb", "t_max"], "until and glb.t_max both give the end of the run. Remove one of them.");
  }
  if (method === "individuals" && until / dt > LIMITS.populationSteps) {
    const problem = `${dt} would make more than ${counted(LIMITS.populationSteps, "step")} up to t = ${until}`;
    faults.add(["dt"], `${problem}. Use a longer step, or an earlier end.`);
  }
  faults.throwIfAny();
}

function warnOfLikelyMistakes(
  { method, start, survival, thresholds }: EcotoxConfig,
  { T }: Treatment,
  { warn }: Context,
): void {
  if (T.highest < 100) warn(["glb", "T"], `temperatures are in kelvin. If ${T.highest} is in °C, add 273.15.`);
  if (method === "ode" && start === "egg" && survival !== "log-logistic") {
    warn(["start"], "an egg takes no damage, so exposure before birth has no effect. For GUTS, use start: birth.");
  }
  if (thresholds?.levels.every((level) => level < 1))
    warn(["thresholds", "levels"], "these are in per cent, and all are below 1. For an effect of one half, write 50.");
  if (method === "individuals" && thresholds) {
    warn(["thresholds"], "this key is ignored, since thresholds are computed for one life history. Use method: ode.");
  }
}

/** A gap of less than a day after the last window gets no warning, since the default step can leave one. */
function warnOfGapsInWindows({ thresholds }: EcotoxConfig, { warn }: Context, until: number): void {
  if (thresholds?.window === undefined) return;
  const { window, window_step: step = 1 } = thresholds;
  const leftOver = until - window - step * (countWindows(window, step, until) - 1);
  if (step <= window && (leftOver < 1 || window > until)) return;
  const gap = step > window ? "gaps" : `out the time after t = ${Number((until - leftOver).toPrecision(12))}`;
  const problem = `windows of ${window} that start in steps of ${step} leave ${gap}`;
  warn(["thresholds", "window"], `${problem}, and the exposure there is missed. Give a shorter window_step.`);
}

function checkParamNames({ params }: Context, taken: ReadonlyMap<string, string>): void {
  const clashes = Object.keys(params).filter((name) => taken.has(name));
  if (clashes.length === 0) return;
  const messageFor = (name: string): string =>
    `${name} is already the name of ${taken.get(name)}. Choose another name.`;
  throw new ScenarioError(clashes.map((name) => ({ path: ["params", name], message: messageFor(name) })));
}

function prepareSetup(config: EcotoxConfig, context: Context): { setup: EcotoxSetup; treatments: Treatment[] } {
  const { method, rtol, atol, max_step, dt, start } = config;
  const { N0, k_V, V_patch } = config.glb;
  const { params, record, warn } = context;
  const exposures: Exposure[] = [];
  const stressors = countStressors(config);
  const [treatments, parameters] = checkAll(
    () => prepareTreatments(config, stressors, context, exposures),
    () => prepareParameters(config, stressors, params),
    () => checkSettings(config, context, endOf(config, context, exposures)),
    // Components can replace the built-in names, so with components this check waits until their names are known.
    () => config.components ?? checkParamNames(context, takenNames(DEFAULT_VARIABLES, stressors, config)),
  );
  const until = endOf(config, context, exposures);
  warnOfMissedExposure(config, context, exposures, until);
  warnOfLikelyMistakes(config, treatments[0], context);
  warnOfGapsInWindows(config, context, until);
  const settings = { method, rtol, atol, max_step, dt, start, until, N0, k_V, V_patch, stressors, params, record };
  const hasComponents = Object.values(config.components ?? {}).some(Boolean);
  const stress = new Stress(config, stressors);
  const parameterCount = indexOfKD(stressors * MODES.length);
  return { setup: { ...settings, ...parameters, stress, parameterCount, warn, hasComponents }, treatments };
}

/** `isLifeHistory` tells the library that the runs have a continuous solution. */
function prepare(config: EcotoxConfig, context: Context): Model<EcotoxState> & { isLifeHistory: boolean } {
  const { setup, treatments } = prepareSetup(config, context);
  const { method, until, stressors } = setup;
  const engine = chooseEngine(config, setup, treatments[0], context.seed);

  for (const { path, rate } of method === "individuals" ? ratesOfTime(config, engine.variables, setup) : []) {
    warnOfShortPulses(rate, path, { dt: setup.dt, key: "dt", until }, context.warn);
  }

  const columns = stateColumnsOf(engine.variables, stressors);
  const tables = tablesOf(engine.variables, columns, method);
  const [derived, thresholds] = checkAll(
    () => config.relative && prepareRelative(config.relative, tables.series.columns, treatments.length),
    () => method === "ode" && config.thresholds && prepareThresholds(config.thresholds, tables.series.columns, until),
    () => config.components && checkParamNames(context, takenNames(engine.variables, stressors, config)),
  );
  if (thresholds) {
    const { variables, levels, times, windows } = thresholds;
    const choices = { variable: variables.map(({ name }) => name), level: levels.map(String), t: times.map(String) };
    Object.assign(
      tables,
      { thresholds: { ...(windows ? WORST_WINDOW : THRESHOLDS), choices } },
      windows && { windows: WINDOWS },
    );
  }

  return {
    isLifeHistory: method === "ode",
    defaultUntil: until,
    variants: { column: "treatment", count: treatments.length },
    tables: { ...tables, series: { ...tables.series, environment: columns.global } },
    actions: actionsOf(setup, columns, { series: tables.series.columns, individuals: tables.individuals.columns }),
    derived,
    unusedKeys: () => unusedKeys(config, setup, treatments),
    create(seed, task) {
      const treatment = treatments[task.variant];
      if (method === "individuals") {
        return new PopulationSimulation(setup, columns, engine.population(treatment, seed.random(), task));
      }
      const simulation = new LifeHistorySimulation(setup, columns, engine.lifeHistory(treatment, seed.random()));
      if (thresholds) {
        const observe = thresholds.windows ? observeWorstWindow : observeThresholds;
        simulation.observers.thresholds = (emit) => observe(thresholds, engine, treatment, seed, emit);
        if (thresholds.windows)
          simulation.observers.windows = (emit) => observeWindows(thresholds, engine, treatment, seed, emit);
      }
      return simulation;
    },
  };
}

export const ecotox: Family<EcotoxConfig, EcotoxState, EcotoxScenario> = {
  schema: ecotoxSchema,
  passesParams: true,
  fixedKeys: ["glb.N0", "glb.t_max", "dt", "states.glb.*.init", "spc.propagate_zoom", "relative"],
  stateVersion: 1,
  prepare,
};
