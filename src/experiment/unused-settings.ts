// Finds the keys and params that have no effect, since noise would otherwise be taken for their effect. A family says
// which of its keys a model ignores. A param is used if a formula under any other key names it, or a function may read it.

import { type Fault, Faults, type KeyPath } from "../core/checking/errors.ts";
import type { Family, UnusedKey } from "../core/family.ts";
import { isMap, isWithin, type PlainMap, valueAt } from "../core/plain-data.ts";
import { mayReadParam, wordsIn } from "../formula/mentions.ts";
import type { Experiment, ExperimentHost } from "./experiment.ts";
import { pathOf } from "./overrides.ts";

/** Of a larger sweep, this many points are searched for one that uses a setting. */
const MAX_POINTS = 500;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

const idOf = (path: KeyPath): string => JSON.stringify(path);
const holdsAny = (outer: KeyPath, paths: readonly KeyPath[]): boolean => paths.some((path) => isWithin(path, outer));

/** The texts and functions in a value, apart from those at the `skipped` paths, which are relative to it. */
function leavesOf(value: unknown, skipped: readonly KeyPath[] = [], found = new Set<unknown>()): Set<unknown> {
  if (skipped.some((path) => path.length === 0)) return found;
  if (typeof value === "string" || typeof value === "function") return found.add(value);
  if (Array.isArray(value) && skipped.length === 0) for (const entry of value) leavesOf(entry, skipped, found);
  else if (isMap(value) || Array.isArray(value)) {
    for (const [key, entry] of Object.entries(value)) {
      const inner = skipped.filter((path) => String(path[0]) === key).map((path) => path.slice(1));
      leavesOf(entry, inner, found);
    }
  }
  return found;
}

/** The params that are read outside the `skipped` keys, directly or through other params. */
function usedParams(scenario: PlainMap, { passesParams = false }: Family, skipped: readonly KeyPath[]): Set<string> {
  const formulas = (scenario.params ?? {}) as PlainMap;
  const used = new Set<string>();
  const pending = leavesOf(scenario, [["params"], ...skipped]);
  // A set's iterator also visits what is added on the way.
  for (const leaf of pending) {
    const names =
      typeof leaf === "string"
        ? wordsIn(leaf)
        : Object.keys(formulas).filter((name) => mayReadParam(`${leaf}`, name, passesParams));
    for (const name of names) {
      if (used.has(name) || !Object.hasOwn(formulas, name)) continue;
      used.add(name);
      leavesOf(formulas[name], [], pending);
    }
  }
  return used;
}

function unusedParams(scenario: PlainMap, family: Family, unusedKeys: readonly UnusedKey[]): UnusedKey[] {
  const names = Object.keys(scenario.params ?? {});
  if (names.length === 0) return [];
  const used = usedParams(
    scenario,
    family,
    unusedKeys.map(({ path }) => path),
  );
  const named = usedParams(scenario, family, []);
  // A function may read the object `params` of its own module. That goes wrong only if a sweep changes the value.
  const hasFunction = [...leavesOf(scenario)].some((leaf) => typeof leaf === "function");
  const unnamed = hasFunction
    ? "no formula uses it, and a function that reads a variable of its module does not see swept values. Read x.params or this.params."
    : "no formula uses it. Name it in a formula, or remove it.";
  return names
    .filter((name) => !used.has(name))
    .map((name) => ({
      path: ["params", name],
      reason: named.has(name)
        ? "only keys that have no effect here use it. Use it in another key, or remove it."
        : unnamed,
      onlyIfSwept: hasFunction || named.has(name),
    }));
}

/** The settings that a sweep point gives and does not use, or `undefined` if the point has a fault. */
function unusedAt(
  experiment: Experiment,
  index: number,
  changed: readonly KeyPath[],
  changesLater: boolean,
): UnusedKey[] | undefined {
  const scenario = experiment.sweep.scenarioAt(index);
  const keys = new Faults()
    .attempt(() => experiment.point(index).model.unusedKeys?.() ?? [])
    ?.filter(({ path, isDefault }) => isDefault || valueAt(scenario, path) !== undefined || holdsAny(path, changed))
    .filter(({ mayChange }) => !(mayChange && changesLater));
  return keys && [...keys, ...unusedParams(scenario, experiment.family, keys)];
}

/** The points after the first, from the last down. Those of a large sweep are spread over all its axes. */
function otherPoints(count: number): number[] {
  const stepsBack = (i: number): number => (count > MAX_POINTS ? Math.floor(((i * GOLDEN_RATIO) % 1) * count) : i);
  return Array.from({ length: Math.min(count, MAX_POINTS) - 1 }, (_, i) => count - 1 - stepsBack(i));
}

const pathsOf = (names: readonly string[], scenario: PlainMap): KeyPath[] =>
  names.flatMap((name) => new Faults().attempt(() => [pathOf(name, scenario, [])]) ?? []);

const variedIn = (scenario: PlainMap): string[] => Object.keys(valueAt(scenario, ["vary", "ranges"]) ?? {});

/** Ranges and `replicates` are computed once, so a swept param has no effect on them. A range may be about its own param. */
function sweptInVain({ sweep, scenario, family, question }: Experiment): Fault[] {
  const varied = variedIn(scenario);
  // Sensitivity computes the ranges of vary at each sweep point.
  const isVaryAnAxis = sweep.columns.some(({ name }) => varied.includes(name));
  const ranges = Object.keys(scenario.sweep ?? {}).filter((name) => isMap(valueAt(scenario, ["sweep", name])));
  const keys: [path: KeyPath, changing: readonly KeyPath[]][] = [
    ...ranges.map((name): [KeyPath, KeyPath[]] => [["sweep", name], sweep.paths]),
    ...varied.map((name): [KeyPath, KeyPath[]] => [
      ["vary", "ranges", name],
      isVaryAnAxis ? sweep.paths : pathsOf(varied, scenario),
    ]),
    [["vary", "count"], sweep.paths],
    [["replicates"], question.tasksAreReplicates ? sweep.paths : []],
  ];
  return keys.flatMap(([path, changing]) => {
    const read = usedParams({ params: scenario.params, value: valueAt(scenario, path) }, family, []);
    const name = [...read].find((one) => one !== path.at(-1) && holdsAny(["params", one], changing));
    const message = `does not follow the swept values of ${name}, because it is computed once, from params. Write it without ${name}, or list the combinations in points.`;
    return name ? { path, message } : [];
  });
}

/** A value that is set replaces its entry of `sweep` or `vary`, but not a column of `points`, or another spelling. */
function setInVain({ sweep, scenario }: Experiment, overridden: readonly string[]): Fault[] {
  const message = "has no effect, because it is swept too. Remove it from the sweep or the points.";
  return pathsOf(overridden, scenario)
    .filter((path) => sweep.paths.some((swept) => isWithin(path, swept)))
    .map((path) => ({ path, message }));
}

/** A warning for each setting that no sweep point uses. Values that are `overridden`, or set during a run, count as swept. */
export function unusedSettings(
  experiment: Experiment,
  { overridden = [], isChangedByHand = false }: ExperimentHost,
): Fault[] {
  const { sweep, scenario } = experiment;
  const changesLater = isChangedByHand || (scenario.interventions ?? scenario.fit) !== undefined;
  const interventions = Array.isArray(scenario.interventions) ? scenario.interventions : [];
  const setLater = interventions.flatMap((one) => Object.keys(valueAt(one, ["set"]) ?? {}));
  // Under sensitivity, the ranges of vary are no axes of the sweep.
  const varied = variedIn(scenario);
  const estimated = Object.keys(valueAt(scenario, ["fit", "estimate"]) ?? {});
  const changed = pathsOf([...overridden, ...setLater, ...varied, ...estimated], scenario);
  const swept = (path: KeyPath): KeyPath | undefined => sweep.paths.find((one) => isWithin(one, path));
  let unused = (unusedAt(experiment, 0, changed, changesLater) ?? []).filter(({ path, onlyIfSwept, onlyIfSet }) =>
    onlyIfSet ? holdsAny(path, pathsOf(overridden, scenario)) : !onlyIfSwept || swept(path) || holdsAny(path, changed),
  );
  for (const index of otherPoints(sweep.count)) {
    if (unused.length === 0) break;
    const there = unusedAt(experiment, index, changed, changesLater)?.map(({ path }) => idOf(path));
    if (there) unused = unused.filter(({ path }) => there.includes(idOf(path)));
  }
  return unused
    .filter(({ path }, i) => unused.findIndex((other) => idOf(other.path) === idOf(path)) === i)
    .map(({ path, reason, problem = "has no effect" }) =>
      sweep.relocate({ path: swept(path) ?? path, message: `${problem}, because ${reason}` }, 0),
    )
    .concat(sweptInVain(experiment), setInVain(experiment, overridden));
}
