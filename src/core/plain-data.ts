// Reading nested maps and lists, and making modified copies of them.
import type { KeyPath } from "./checking/errors.ts";

export type PlainMap = Readonly<Record<string, unknown>>;

export function isMap(value: unknown): value is PlainMap {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** The keys and values of a map or a list. Anything else has none. */
export function entriesOf(value: unknown): [string | number, unknown][] {
  return Array.isArray(value) ? [...value.entries()] : isMap(value) ? Object.entries(value) : [];
}

/** The value at `path`. Only own properties count, so `constructor` and `__proto__` are ordinary names. */
export function valueAt(root: unknown, path: KeyPath): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as PlainMap)[key];
  }
  return value;
}

/** Whether `path` is `outer`, or leads into it. */
export const isWithin = (path: KeyPath, outer: KeyPath): boolean => outer.every((key, i) => key === path[i]);

/** A copy of `root` with `value` at `path`. Missing maps along the path are created; other branches are shared. */
export function withValue(root: unknown, path: KeyPath, value: unknown): unknown {
  if (path.length === 0) return value;
  const [key, ...rest] = path;
  const inner = withValue(valueAt(root, [key]), rest, value);
  if (Array.isArray(root) && typeof key === "number") return root.with(key, inner);
  return { ...(isMap(root) ? root : {}), [key]: inner };
}

export function containsFunction(value: unknown): boolean {
  if (typeof value === "function") return true;
  return (isMap(value) || Array.isArray(value)) && Object.values(value).some(containsFunction);
}
