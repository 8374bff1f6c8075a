// Checks the scenario of one sweep point, and prepares what its replicates share.
import type * as z from "zod";
import { checkAll, Faults, ScenarioError } from "../core/checking/errors.ts";
import { suggest } from "../core/checking/wording.ts";
import type { Context, Family, Model, Params } from "../core/family.ts";
import { type PlainMap, valueAt } from "../core/plain-data.ts";
import { checkWithParams } from "../formula/schema.ts";
import { withInterventions } from "./interventions/simulation.ts";
import { OUTCOMES, type Outcome, prepareOutcomes } from "./outcomes/outcomes.ts";
import { outcomesSchema } from "./outcomes/schema.ts";
import { meantName } from "./overrides.ts";
import { resolveParams } from "./params.ts";
import { lastOf, type RecordedTimes, recordedTimes } from "./recorded-times.ts";
import { pointKeys, SHARED_KEYS } from "./scenario.ts";
import { type StopTest, stopTest } from "./stop.ts";

/** A checked sweep point: its model, its recorded times, when its runs stop early, and their outcomes. */
export interface Point {
  readonly model: Model;
  readonly times: RecordedTimes;
  readonly params?: Params;
  readonly stop?: StopTest;
  readonly outcomes?: readonly Outcome[];
}

/** The part of a family's `Context` that is the same at all sweep points. */
export type SharedContext = Pick<Context, "record" | "seed" | "inputs" | "nameColumn" | "firstRelease" | "warn">;

/** One scenario may serve runs and calculations, so what only runs read matters only if it is swept or set. */
const KEYS_OF_RUNS = ["replicates", "every", "at", "stop", OUTCOMES].map((key) => ({
  path: [key],
  reason: "this command does not use it. Use evarium run, or leave it out.",
  onlyIfSwept: true,
}));

const ownKeysOf = (family: Family): string[] => Object.keys((family.schema as Partial<z.ZodObject>).shape ?? {});

/** Every key that a scenario of this family may have. */
export const keysOf = (family: Family): string[] =>
  [...SHARED_KEYS, ...ownKeysOf(family)].filter((key) => key !== "$schema");

/** Throws all faults of the scenario at once, except those that an earlier fault hides. */
export function preparePoint(scenario: PlainMap, family: Family, shared: SharedContext): Point {
  const params = resolveParams(scenario.params);
  const ownKeys = ownKeysOf(family);
  const faults = new Faults();
  for (const key of Object.keys(scenario)) {
    if (SHARED_KEYS.includes(key) || ownKeys.includes(key)) continue;
    const meant = meantName(key, scenario, keysOf(family));
    faults.add([key], `unknown key. ${meant ? `Did you mean ${meant}?` : suggest(key, keysOf(family))}`);
  }

  const own = Object.fromEntries(Object.entries(scenario).filter(([key]) => ownKeys.includes(key)));
  const keys = faults.attempt(() => checkWithParams(pointKeys, scenario, params));
  const modelWith = (values: Params): Model => {
    const config = checkWithParams(family.schema, own, values);
    const times = { until: keys?.until, lastAt: lastOf(keys?.at) };
    return family.prepare(config, {
      ...shared,
      ...times,
      params: values,
      hasInterventions: !!keys?.interventions?.length,
    });
  };
  const model = faults.attempt(() => modelWith(params));
  if (!keys || !model) throw new ScenarioError(faults.found);

  const [, times, stop] = checkAll(
    () => faults.throwIfAny(),
    () => recordedTimes(model.timeless ? { at: [1] } : keys, model),
    () => (keys.stop === undefined || model.timeless ? undefined : stopTest(keys.stop, family, model, params)),
  );
  const { interventions = [] } = keys;
  const { warn } = shared;
  if (model.timeless) {
    if (interventions.length > 0) warn(["interventions"], "this command ignores them. Use evarium run to apply them.");
    return { model: { ...model, unusedKeys: () => [...(model.unusedKeys?.() ?? []), ...KEYS_OF_RUNS] }, params, times };
  }
  const point = { model, params, times, stop };
  const [intervened, outcomes] = checkAll(
    () => withInterventions(interventions, { model, params, warn, scenario, family, until: times.until, modelWith }),
    () => outcomesOf(scenario, point, warn),
  );
  return { ...point, model: intervened, outcomes };
}

/** Their formulas read cells by position, so a model with other columns needs them prepared anew. */
export function outcomesOf(scenario: PlainMap, point: Point, warn: Context["warn"]): Outcome[] {
  if (scenario.outcomes === undefined) return [];
  const { model, times, stop, params = {} } = point;
  return prepareOutcomes(checkWithParams(outcomesSchema, scenario.outcomes, params, [OUTCOMES]), {
    model,
    times,
    params,
    warn,
    stop,
    setsParams: [scenario.interventions].flat().some((one) => valueAt(one, ["set"]) !== undefined),
  });
}
