// What a finished fit gives to another scenario: its estimates, and the parameter sets from which intervals follow.
import { type Fault, type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import { listOf } from "../../core/checking/wording.ts";
import { isMap, isWithin, type PlainMap, valueAt } from "../../core/plain-data.ts";
import type { Table } from "../../core/table.ts";
import type { Ensemble } from "../../experiment/ensemble.ts";
import { type Override, pathOf } from "../../experiment/overrides.ts";
import type { Sweep } from "../../experiment/sweep.ts";
import { INTERVAL_RISE } from "./likelihood/objective.ts";
import { END_TOLERANCE } from "./likelihood/profile.ts";
import { narrowIntervals } from "./round.ts";
import { wordAt } from "./scenario-runs.ts";
import { sampleColumnOf } from "./settings.ts";
import { UNIT_ROW, unitWarnings } from "./survival/unit.ts";

export interface FinishedFit {
  readonly tables: Readonly<Record<string, Table>>;
  readonly scenario: PlainMap;
}

/** Under these keys lies what a fit holds constant, and a prediction should keep. */
const PARAMETER_KEYS = ["spc", "links"];
/** These choose the equations, and so what the parameters mean. */
const MODEL_KEYS = ["model", "survival", "response"];

function checkSameModel(fitted: PlainMap, scenario: PlainMap): void {
  const wordIn = (one: PlainMap, key: string): string => wordAt(one, key) ?? "log-logistic";
  const key = MODEL_KEYS.find((one) => wordIn(fitted, one) !== wordIn(scenario, one));
  if (!key) return;
  const wanted = wordIn(fitted, key);
  throw new ScenarioError(
    [key],
    `the fit was made with ${key}: ${wanted}, and its estimates mean nothing under another. Use ${wanted}.`,
  );
}

/** The values that the fit's scenario gives, and that this one leaves at their defaults. */
function omittedValues(fitted: PlainMap, scenario: PlainMap, estimated: readonly string[]): string[] {
  return PARAMETER_KEYS.flatMap((key) => {
    const names = isMap(fitted[key]) ? Object.keys(fitted[key]) : [];
    return names.filter((name) => valueAt(scenario, [key, name]) === undefined).map((name) => `${key}.${name}`);
  }).filter((name) => !estimated.includes(name));
}

/** `kept` are the names whose values the user has set. Like swept values, they take the place of their estimates. */
export function predictionFrom(
  fit: FinishedFit,
  scenario: PlainMap,
  sweep: Sweep,
  kept: readonly string[],
  warn: (warning: Fault) => void,
): { estimates: Override[]; ensemble: Ensemble } {
  const { estimates, sample, quality } = fit.tables ?? {};
  if (!estimates || !sample)
    throw new ScenarioError(["--fit"], "this is not the result of a fit. Make one with evarium fit --out.");
  for (const point of sweep.pointsWithEachText()) checkSameModel(fit.scenario, sweep.scenarioAt(point));
  const unit = quality?.rows().find(({ statistic }) => statistic === UNIT_ROW)?.treatment as string | undefined;
  for (const warning of unitWarnings(scenario, unit)) warn(warning);
  const set = kept.map((name) => pathOf(name, scenario, ["--fit"]));
  const isTaken = (keys: KeyPath): boolean => {
    const overlaps = (other: KeyPath): boolean => isWithin(keys, other) || isWithin(other, keys);
    return sweep.paths.some(overlaps) || (set.some(overlaps) && valueAt(scenario, keys) !== undefined);
  };
  const all = estimates.rows().map(({ name, estimate, low, open }) => {
    const keys = pathOf(name as string, fit.scenario, ["--fit"]);
    return { column: sampleColumnOf(name as string), keys, path: keys.join("."), estimate, open, isHeld: low === null };
  });
  const used = all.filter(({ keys }) => !isTaken(keys));
  for (const { path } of all.filter((one) => !used.includes(one) && !one.isHeld)) {
    warn({
      path: ["--fit"],
      message: `${path} is set or swept here, so its estimate and its uncertainty are not used.`,
    });
  }
  const undetermined = used.filter(({ open }) => open === "both").map(({ path }) => path);
  if (undetermined.length > 0) {
    const problem = `the fit's data do not determine ${listOf(undetermined, "and")}`;
    warn({
      path: ["--fit"],
      message: `${problem}. Rely only on narrow intervals, since a wide one ends where the fit's ranges do.`,
    });
  }
  const omitted = omittedValues(
    fit.scenario,
    scenario,
    all.map(({ path }) => path),
  );
  if (omitted.length > 0) {
    warn({
      path: ["--fit"],
      message: `the fit's scenario gives ${listOf(omitted, "and")}, and this one does not. Copy them, or start from fitted.yaml.`,
    });
  }

  const varying = used.filter(({ isHeld }) => !isHeld);
  const [nll, weights, ...columns] = ["nll", "weight", ...varying.map(({ column }) => column)].map((name) =>
    sample.numbers(name),
  );
  const isWeighted = Number.isNaN(nll[0]);
  for (const message of isWeighted ? [] : narrowIntervals(varying.length, "the intervals of new predictions"))
    warn({ path: ["--fit"], message });
  const limit = nll.reduce((a, b) => Math.min(a, b)) + INTERVAL_RISE + 3 * END_TOLERANCE;
  const rows = [...nll.keys()].filter((row) => isWeighted || nll[row] <= limit);
  return {
    estimates: used.map(({ path, estimate }) => [path, estimate]),
    ensemble: {
      names: varying.map(({ path }) => path),
      sets: rows.map((row) => columns.map((column) => column[row])),
      weights: isWeighted ? [...weights] : undefined,
    },
  };
}
