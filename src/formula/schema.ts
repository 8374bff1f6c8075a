// Schema types that accept formulas: wherever a number is expected, a formula of `params` may be given.
import * as z from "zod";
import { type KeyPath, ScenarioError } from "../core/checking/errors.ts";
import { checkShape } from "../core/checking/schema.ts";
import { quoted } from "../core/checking/wording.ts";
import type { Params } from "../core/family.ts";
import { evaluateFormula } from "./bind.ts";
import { parseFormula } from "./parse.ts";
import { type AnyFunction, type WithParams, withParams } from "./user-functions.ts";

/** Zod passes a schema only the value, so `checkWithParams` stores the parameters here while it runs. */
let currentParams: Params = {};

/** Parses `value` with `schema`, evaluating its formulas of `params`. */
export function checkWithParams<T>(schema: z.ZodType<T>, value: unknown, params: Params, path: KeyPath = []): T {
  const outer = currentParams;
  currentParams = params;
  try {
    return checkShape(schema, value, path);
  } finally {
    currentParams = outer;
  }
}

/**
 * Wraps `read` as a zod transform. A `ScenarioError` that it throws, with paths relative to the value, becomes issues.
 */
export function asTransform<In, Out>(read: (value: In) => Out): (value: In, context: z.core.$RefinementCtx) => Out {
  return (value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof ScenarioError)) throw error;
      for (const { path, message } of error.faults) context.addIssue({ code: "custom", path: [...path], message });
      return z.NEVER;
    }
  };
}

/** `min` and `max` are inclusive bounds; `above` and `below` are exclusive. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
  readonly whole?: boolean;
}

export function isInRange(value: number, range: Range): boolean {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity, whole } = range;
  return value >= min && value <= max && value > above && value < below && (!whole || Number.isSafeInteger(value));
}

/** Returns `value`, or throws if it is outside `range`. */
export function checkRange(value: number, range: Range, path: KeyPath): number {
  if (isInRange(value, range)) return value;
  throw new ScenarioError(path, outOfRange(value, range));
}

function describeBounds({ min, max, above, below }: Range): string {
  if (min !== undefined && max !== undefined && (above ?? below) === undefined) return `between ${min} and ${max}`;
  return Object.entries({ "at least": min, "greater than": above, "at most": max, "less than": below })
    .flatMap(([words, bound]) => (bound === undefined ? [] : `${words} ${bound}`))
    .join(" and ");
}

/** The message for a value outside `range`: `1.2 is out of range: it must be between -1 and 1.` */
export function outOfRange(value: number, range: Range): string {
  const isUnsafe = Number.isInteger(value) && isInRange(value, { ...range, whole: false });
  const bounds = [describeBounds(range), isUnsafe && "less than 2^53"].filter(Boolean).join(" and ");
  const clause = bounds && ` that is ${bounds}`;
  if (range.whole && Number.isFinite(value) && !Number.isInteger(value)) {
    return `${value} is not a whole number. Give one${clause}.`;
  }
  const kind = range.whole ? "a whole number" : Number.isFinite(value) ? undefined : "a finite number";
  return `${value} is out of range: it must be ${kind ? kind + clause : bounds}.`;
}

/** Returns a number that user code has passed or assigned as `name`, or throws if it is outside `range`. */
export function checkedNumber(name: string, value: number, range: Range = {}): number {
  if (typeof value === "number" && isInRange(value, range)) return value;
  const problem = typeof value === "number" ? outOfRange(value, range) : `${quoted(value)} is not a number.`;
  throw new RangeError(`${name}: ${problem}`);
}

const numberOrText = z.union([z.number(), z.string()]);

/** A finite number in `range`, or a formula of `params` that gives one. */
export function number(range: Range = {}): z.ZodType<number, number | string> {
  return numberOrText.transform(
    asTransform((given) => {
      const value = evaluateFormula(given, currentParams, []);
      // Allow for rounding error in a formula: 0.1 * 3 * 10 is meant to be 3.
      const meantWhole = range.whole && typeof given === "string" && Math.abs(value - Math.round(value)) < 1e-9;
      const checked = checkRange(meantWhole ? Math.round(value) : value, range, []);
      // `| 0` makes V8 store a small integer. As a double, it would slow every size and index computed from it.
      return range.whole && checked === (checked | 0) ? checked | 0 : checked;
    }),
  );
}

export const integer = (range: Range = {}): z.ZodType<number, number | string> => number({ ...range, whole: true });
export const probability = (): z.ZodType<number, number | string> => number({ min: 0, max: 1 });

/** A number, or a formula of further variables. Only its syntax is checked: the family binds it with `bindFormula`. */
export function formula(): z.ZodType<number | string, number | string> {
  return numberOrText.transform(
    asTransform((given) => {
      if (typeof given === "string") parseFormula(given, []);
      return given;
    }),
  );
}

/** A function, which only a scenario written in TypeScript can contain. It can read `this.params`. */
export function callback<F extends AnyFunction>(): z.ZodType<F, WithParams<F>> {
  return z
    .custom<WithParams<F>>((value) => typeof value === "function", { params: { wanted: "a function (in TypeScript)" } })
    .transform((given) => withParams(given as F, currentParams));
}

/** A name that matches `pattern`. Any other is refused with `rule`, and with a valid name that is made of its words. */
export function nameMatching(pattern: RegExp, rule: string): z.ZodType<string, string> {
  const error = ({ input }: { input?: unknown }): string => {
    const words =
      String(input)
        .slice(0, 60)
        .match(/[\p{L}\d]+/gu) ?? [];
    const capitalised = words.map((word, i) => (i > 0 ? word.replace(/^./u, (first) => first.toUpperCase()) : word));
    const joined = [words.join("_"), capitalised.join("")];
    const valid = [...joined, ...joined.map((name) => `x${name}`)].find((name) => pattern.test(name));
    return valid ? `${rule} Use a name such as ${valid}.` : rule;
  };
  return z.string().regex(pattern, { error });
}

/** A name that formulas can use. */
export function identifier(): z.ZodType<string, string> {
  return nameMatching(
    /^[\p{L}_][\p{L}\d_]*$/u,
    "a name must start with a letter or _, and contain only letters, digits and _.",
  );
}

/** A name that only labels rows or columns. It may not begin with a character that starts a spreadsheet formula. */
export function label(): z.ZodType<string, string> {
  return nameMatching(
    /^(?![\s=+\-@])\P{Cc}+$/u,
    "a name must be one line, and may not begin with =, +, -, @ or a space.",
  );
}
