// Checks a value against a zod schema, and turns zod's issues into faults that say what to do.
import type * as z from "zod";
import { isMap, valueAt, withValue } from "../plain-data.ts";
import { type Fault, type KeyPath, ScenarioError } from "./errors.ts";
import { counted, listOf, quoted, suggest } from "./wording.ts";

type Issue = z.core.$ZodIssue;
/** `respelling` is the valid choice that the value matches apart from letter case and surrounding spaces. */
type Finding = Fault & { readonly respelling?: string };

const KINDS: Record<string, string> = {
  object: "a map of keys",
  record: "a map of names",
  array: "a list",
  tuple: "a list",
  string: "text",
  number: "a number",
  boolean: "true or false",
};

const MAX_KEYS_SHOWN = 6;

/** Zod's error map. An object's valid keys are accessible only here, so they are passed on as the issue's message. */
function messageOf(issue: z.core.$ZodRawIssue): string {
  const keys = Object.keys((issue.inst as Partial<z.ZodObject> | undefined)?.shape ?? {});
  if (issue.code === "unrecognized_keys") return keys.join(" ");
  if (issue.code !== "invalid_type" || keys.length === 0) return "";
  return `${KINDS.object} (${keys.slice(0, MAX_KEYS_SHOWN).join(", ")}${keys.length > MAX_KEYS_SHOWN ? ", …" : ""})`;
}

/** Whether the message only names the keys of a map that was expected. Any other is a schema's own, and complete. */
const namesKeys = ({ message }: Issue): boolean => message.startsWith(KINDS.object);

function wrongSize(issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall, given: unknown): string {
  const [bound, inclusive, exclusive] =
    issue.code === "too_big" ? [issue.maximum, "at most", "less than"] : [issue.minimum, "at least", "greater than"];
  const limit = `${issue.exact ? "exactly" : issue.inclusive === false ? exclusive : inclusive} ${bound}`;
  if (Array.isArray(given)) return `the list has ${counted(given.length, "item")}, but it must have ${limit}.`;
  if (typeof given === "string")
    return `the text has ${counted(given.length, "character")}, but it must have ${limit}.`;
  return `${quoted(given)} is out of range: it must be ${limit}.`;
}

function wrongChoice(path: KeyPath, given: unknown, options: readonly unknown[]): Finding {
  const words = options.filter((option) => option !== undefined).map(String);
  if (given === undefined) return { path, message: `is missing. Use ${listOf(words)}.` };
  const meant = typeof given === "string" ? given.trim().toLowerCase() : undefined;
  const respelling = options.includes(meant) && meant !== given ? meant : undefined;
  const remedy = typeof given === "string" ? suggest(given, words) : `Use ${listOf(words)}.`;
  return { path, message: `${quoted(given)} is not a valid choice. ${remedy}`, respelling };
}

function wrongKind(path: KeyPath, given: unknown, kinds: readonly string[]): Finding {
  const wanted = listOf([...new Set(kinds)]);
  if (given === undefined) return { path, message: `is missing. Give ${wanted}.` };
  return { path, message: `expected ${wanted}, but got ${quoted(given)}.` };
}

/** The types that a branch of a union expects. Empty if the value has the right type and fails for another reason. */
function expectedKinds(issues: readonly Issue[], given: unknown): string[] {
  const issue = issues.find(({ path }) => path.length === 0);
  if (issue?.code === "invalid_type")
    return [namesKeys(issue) ? issue.message : (KINDS[issue.expected] ?? issue.expected)];
  if (issue?.code === "invalid_value" && typeof given !== "string") return issue.values.map(String);
  if (issue?.code === "custom" && issue.params?.wanted) return [issue.params.wanted];
  if (issue?.code !== "invalid_union" || issue.errors.length === 0) return [];
  const kinds = issue.errors.map((branch) => expectedKinds(branch, given));
  return kinds.every((wanted) => wanted.length > 0) ? kinds.flat() : [];
}

/** Reports a failed union by the branch that the user most likely meant: the one with the fewest unknown keys. */
function failedUnion(issue: z.core.$ZodIssueInvalidUnion, path: KeyPath, root: unknown): Finding[] {
  const given = valueAt(root, path);
  if ("options" in issue && Array.isArray(issue.options)) return [wrongChoice(path, given, issue.options)];

  const sameKind = issue.errors.filter((branch) => expectedKinds(branch, given).length === 0);
  if (sameKind.length === 0) {
    const kinds = issue.errors.flatMap((branch) => expectedKinds(branch, given));
    return [wrongKind(path, given, kinds)];
  }
  const unknownKeys = (branch: readonly Issue[]): number =>
    branch.reduce((sum, one) => sum + (one.code === "unrecognized_keys" && !one.path.length ? one.keys.length : 0), 0);
  const candidates = sameKind.map((branch) => {
    const findings = branch.flatMap((one) => findingsOf(one, path, root));
    const shallow = findings.filter((finding) => finding.path.length <= path.length + 1 && !finding.respelling);
    return { findings, penalty: 100 * unknownKeys(branch) + shallow.length };
  });
  return candidates.reduce((best, candidate) => (candidate.penalty < best.penalty ? candidate : best)).findings;
}

function findingsOf(issue: Issue, base: KeyPath, root: unknown): Finding[] {
  const path = [...base, ...(issue.path as KeyPath)];
  const given = valueAt(root, path);
  if (issue.code === "unrecognized_keys") {
    const known = issue.message.split(" ").filter(Boolean);
    return issue.keys.map((key) => ({ path: [...path, key], message: `unknown key. ${suggest(key, known)}` }));
  }
  if (issue.message && !namesKeys(issue))
    return [{ path, message: given === undefined ? `is missing. ${issue.message}` : issue.message }];
  switch (issue.code) {
    case "invalid_union":
      return failedUnion(issue, path, root);
    case "invalid_value":
      return [wrongChoice(path, given, issue.values)];
    case "invalid_key":
      return issue.issues.map(({ message }) => ({ path, message: message || "this name cannot be used here." }));
    case "too_big":
    case "too_small":
      return [{ path, message: wrongSize(issue, given) }];
    default:
      return [wrongKind(path, given, expectedKinds([{ ...issue, path: [] }], given))];
  }
}

/** Parses `value` with `schema`, filling in defaults, or throws all its faults. Choices are case-insensitive. */
export function checkShape<T>(schema: z.ZodType<T>, value: unknown, path: KeyPath = []): T {
  const result = schema.safeParse(value, { error: messageOf, jitless: true });
  if (result.success) return result.data;

  const findings = result.error.issues.flatMap((issue) => findingsOf(issue, [], value));
  const misspelt = findings.filter(({ respelling }) => respelling !== undefined);
  if (misspelt.length > 0 && (isMap(value) || Array.isArray(value))) {
    const respelt = misspelt.reduce<unknown>((data, one) => withValue(data, one.path, one.respelling), value);
    return checkShape(schema, respelt, path);
  }
  throw new ScenarioError(findings.map((finding) => ({ path: [...path, ...finding.path], message: finding.message })));
}
