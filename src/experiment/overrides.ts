// Names of values in a scenario, as `sweep`, `points` and `--set` give them.
import { type KeyPath, ScenarioError } from "../core/checking/errors.ts";
import { closestMatch, quoted } from "../core/checking/wording.ts";
import { isMap, type PlainMap, valueAt, withValue } from "../core/plain-data.ts";
import { SHARED_KEYS } from "./scenario.ts";

/** A name in `params` or a dotted key path, and the value that it is given. */
export type Override = readonly [name: string, value: unknown];

/** The key path of a name: `params.b` for `b`. `species.0.N` and `species[0].N` index a list. Faults get the path `at`. */
export function pathOf(name: string, scenario: PlainMap, at: KeyPath): KeyPath {
  const words = name.replace(/\[(\d+)\]/g, ".$1").split(".");
  if (words.includes("") || /^[=+\-@\s]/.test(name)) {
    throw new ScenarioError(at, `${quoted(name)} is not a key path. Write a name in params, or keys joined by dots.`);
  }
  if (words[0] === "sweep" && words.length > 1 && !isMap(valueAt(scenario, ["sweep", words[1]]))) {
    return ["sweep", words.slice(1).join(".")];
  }
  const path: (string | number)[] = valueAt(scenario, ["params", words[0]]) === undefined ? [] : ["params"];
  for (const word of words) {
    const owner = valueAt(scenario, path);
    if (Array.isArray(owner) && !(/^\d+$/.test(word) && Number(word) < owner.length)) {
      throw new ScenarioError(at, `${path.join(".")} has no entry ${word}. Use 0 to ${owner.length - 1}.`);
    }
    path.push(Array.isArray(owner) ? Number(word) : word);
  }
  return path;
}

function withoutEntry(scenario: PlainMap, path: KeyPath, name: string): PlainMap {
  const map = valueAt(scenario, path);
  if (!isMap(map) || !Object.hasOwn(map, name)) return scenario;
  const { [name]: _, ...others } = map;
  return withValue(scenario, path, others) as PlainMap;
}

/** A copy of the scenario with these values. A value that is set is no longer swept or varied. */
export function applyOverrides(scenario: PlainMap, overrides: readonly Override[]): PlainMap {
  return overrides.reduce((before, [name, value]) => {
    const after = withValue(before, pathOf(name, before, [name]), value) as PlainMap;
    const unswept = withoutEntry(withoutEntry(after, ["sweep"], name), ["vary", "ranges"], name);
    const wasLastRange =
      unswept.vary !== after.vary && Object.keys(valueAt(unswept, ["vary", "ranges"]) ?? {}).length === 0;
    return wasLastRange ? withoutEntry(unswept, [], "vary") : unswept;
  }, scenario);
}

/** The dotted paths of the keys that are called `name`, within maps and lists of maps. */
function pathsTo(name: string, value: unknown): string[] {
  if (!isMap(value) && !(Array.isArray(value) && isMap(value[0]))) return [];
  return Object.entries(value).flatMap(([key, entry]) =>
    key === name ? [key] : pathsTo(name, entry).map((rest) => `${key}.${rest}`),
  );
}

/** What the unknown `name` may stand for: the whole path of a key of the model, or a similar param or one of `keys`. */
export function meantName(name: string, scenario: PlainMap, keys: readonly string[]): string | undefined {
  const ofModel = Object.entries(scenario).filter(([key]) => key !== name && !SHARED_KEYS.includes(key));
  const params = Object.keys(scenario.params ?? {}).filter((one) => one !== name);
  return pathsTo(name, Object.fromEntries(ofModel))[0] ?? closestMatch(name, [...params, ...keys]);
}
