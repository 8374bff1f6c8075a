// Runs a scenario of any family at given parameters, and reads its `series` at the times of the data.
import type { Family, Model, Params } from "../../core/family.ts";
import { type PlainMap, valueAt, withValue } from "../../core/plain-data.ts";
import type { Seed } from "../../core/random/seed.ts";
import type { Cell } from "../../core/table.ts";
import { applyOverrides, type Override } from "../../experiment/overrides.ts";
import { preparePoint, type SharedContext } from "../../experiment/point.ts";

export interface FitContext extends SharedContext {
  readonly scenario: PlainMap;
  readonly family: Family;
}

export interface PreparedRun {
  readonly model: Model;
  readonly params: Params;
}

/** The data decide when a run is observed, and when it ends. */
const IGNORED_KEYS = ["fit", "until", "every", "stop", "burn_in", "outcomes"];

/** The choice under a key, which may be written in any letter case. */
export const wordAt = (scenario: PlainMap, key: string): string | undefined =>
  scenario[key] === undefined ? undefined : String(scenario[key]).trim().toLowerCase();

/** `times` ascend. Only a check passes `warn`, since warnings at all the values that a search tries would be no help. */
export function prepareRun(
  context: FitContext,
  settings: readonly Override[],
  times: readonly number[],
  warn: SharedContext["warn"] = () => {},
): PreparedRun {
  const kept = Object.fromEntries(Object.entries(context.scenario).filter(([key]) => !IGNORED_KEYS.includes(key)));
  // `glb.t_max` is another name for `until`, and only one of the two may be given.
  const end = valueAt(kept, ["glb", "t_max"]) === undefined ? ["until"] : ["glb", "t_max"];
  const scenario = applyOverrides(withValue({ ...kept, at: times }, end, times.at(-1)) as PlainMap, settings);
  const { seed, inputs, family } = context;
  const { model, params = {} } = preparePoint(scenario, family, { record: new Set(), seed, inputs, warn });
  return { model, params };
}

/** The rows of `series` at one time, of which there is one for each species, and the params that then hold. */
export interface Observed {
  readonly rows: readonly Cell[][];
  readonly params: Params;
}

export function seriesOf(
  { model, params }: PreparedRun,
  variant: number,
  times: readonly number[],
  seed: Seed,
): Observed[] {
  const simulation = model.create(seed.with(variant), { replicate: 0, variant });
  return times.map((time) => {
    const rows: Cell[][] = [];
    simulation.advanceTo(time);
    simulation.observers.series((cells) => rows.push(Array.from(cells)));
    return { rows, params: simulation.params ?? params };
  });
}
