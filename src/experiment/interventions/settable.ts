// Which params can be set during a run: all but those that fix a size, a graph, the start or the times.
import { formatPath, type KeyPath } from "../../core/checking/errors.ts";
import { quoted, suggest } from "../../core/checking/wording.ts";
import type { Family } from "../../core/family.ts";
import { entriesOf, type PlainMap, valueAt } from "../../core/plain-data.ts";
import { wordsIn } from "../../formula/mentions.ts";

/** In these dotted paths, and in a family's, `*` is any key or index. */
const SHARED_FIXED_KEYS = [
  ...["until", "every", "at", "outcomes.*.from", "outcomes.*.to"],
  ...["at", "every", "from", "to"].map((key) => `interventions.*.${key}`),
];

/** The path of the first text that passes `test`, among those at or below a pattern of keys. */
function findText(value: unknown, pattern: readonly string[], test: (text: string) => boolean): KeyPath | undefined {
  if (typeof value === "string") return pattern.length === 0 && test(value) ? [] : undefined;
  const [wanted = "*", ...rest] = pattern;
  for (const [key, entry] of entriesOf(value)) {
    const path = wanted === "*" || wanted === key ? findText(entry, rest, test) : undefined;
    if (path) return [key, ...path];
  }
  return undefined;
}

/** `name`, and the params whose formulas depend on it. */
function dependentsOf(name: string, formulas: unknown): Set<string> {
  const found = new Set([name]);
  for (const one of found) {
    for (const [other, formula] of entriesOf(formulas))
      if (findText(formula, [], (text) => wordsIn(text).includes(one))) found.add(String(other));
  }
  return found;
}

/** Why `name` cannot be set during a run, and what to do about it; nothing if it can. */
export function whyNotSettable(name: string, scenario: PlainMap, family: Family): string | undefined {
  if (valueAt(scenario, ["params", name]) === undefined) {
    const known = Object.keys(scenario.params ?? {});
    const remedy = "To change a key, give it a formula of a name in params, and set that name.";
    return `${quoted(name)} is not in params. ${known.length > 0 ? `${suggest(name, known)} ` : ""}${remedy}`;
  }
  const names = dependentsOf(name, scenario.params);
  const reads = (text: string): boolean => wordsIn(text).some((word) => names.has(word));
  for (const pattern of [...SHARED_FIXED_KEYS, ...(family.fixedKeys ?? [])]) {
    const path = findText(scenario, pattern.split("."), reads);
    if (!path) continue;
    const remedy = "Give that key a number or a param of its own, or sweep this one.";
    return `${name} cannot change during a run, since ${formatPath(path)} uses it and is fixed at the start. ${remedy}`;
  }
  return undefined;
}
