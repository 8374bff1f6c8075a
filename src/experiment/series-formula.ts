// Formulas of a row of `series`, as `stop` and `outcomes` have them.
import { type KeyPath, ScenarioError } from "../core/checking/errors.ts";
import { quoted, suggest } from "../core/checking/wording.ts";
import type { Model, Params } from "../core/family.ts";
import { withValue } from "../core/plain-data.ts";
import type { Cell, Column } from "../core/table.ts";
import { bindFormula, type Variables } from "../formula/bind.ts";
import { compileFormula } from "../formula/compile.ts";
import { variablesOf } from "../formula/expression.ts";

/** A row of `series`, and the params that hold at its time. */
export interface SeriesRow {
  /** Those of the model's own columns. */
  readonly cells: ArrayLike<Cell>;
  readonly time: number;
  readonly variant: number;
  readonly params: Params;
}

export interface SeriesFormula {
  /** The names of the columns that it reads, and `t` if it reads that. */
  readonly reads: readonly string[];
  of(row: SeriesRow): number;
}

type Compiled = (cells: ArrayLike<Cell>, time: number, variant: number) => number;

/** An empty cell is NaN, which fails every comparison. */
export const cellCode = (index: number): string => `cells[${index}] ?? NaN`;

/** The variables by which a formula reads `cells`. The column `host.C` is the field `C` of `host`. */
export function cellVariables(columns: readonly Column[], others: Variables): Variables {
  return columns.reduce<unknown>(
    (known, { name, kind }, i) => (kind === "number" ? withValue(known, name.split("."), cellCode(i)) : known),
    others,
  ) as Variables;
}

/** Checks a `where` such as `{species: hunter}`. `remedy` is for a model that has nothing to choose from. */
export function checkChoices(
  where: Readonly<Record<string, string>>,
  choices: Readonly<Record<string, readonly string[]>>,
  path: KeyPath,
  remedy: string,
): void {
  const keys = Object.keys(choices);
  for (const [key, value] of Object.entries(where)) {
    if (!keys.includes(key))
      throw new ScenarioError([...path, key], `unknown key. ${keys.length > 0 ? suggest(key, keys) : remedy}`);
    if (!choices[key].includes(value))
      throw new ScenarioError([...path, key], `there is no ${key} ${quoted(value)}. ${suggest(value, choices[key])}`);
  }
}

/** `columns` are those of `series`, with the derived ones if the formula may read them. */
export function seriesFormula(
  given: number | string,
  { variants }: Model,
  columns: readonly Column[],
  params: Params,
  path: KeyPath,
): SeriesFormula {
  const variables = cellVariables(columns, { t: "t", ...(variants && { [variants.column]: "variant" }) });
  const codes = variablesOf(bindFormula(given, { params, variables }, path));
  let latest: { readonly params: Params; readonly compiled: Compiled } | undefined;
  return {
    reads: [
      ...columns.filter((_, i) => codes.has(cellCode(i))).map(({ name }) => name),
      ...(codes.has("t") ? "t" : []),
    ],
    of(row) {
      if (latest?.params !== row.params) {
        const expression = bindFormula(given, { params: row.params, variables }, path);
        latest = { params: row.params, compiled: compileFormula<Compiled>(expression, ["cells", "t", "variant"]) };
      }
      return latest.compiled(row.cells, row.time, row.variant);
    },
  };
}
