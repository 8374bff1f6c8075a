// Several runs as one, with a column that tells them apart. Figures treat it like a swept parameter.
import { ScenarioError } from "../core/checking/errors.ts";
import { counted, listOf } from "../core/checking/wording.ts";
import { type ColumnValues, Table } from "../core/table.ts";
import type { FinishedRun } from "./finished-run.ts";

function concatenated(tables: readonly Table[], column: string): ColumnValues {
  const parts = tables.map((table) =>
    table.columns.includes(column) ? table.column(column) : new Float64Array(table.rowCount).fill(NaN),
  );
  if (!parts.every((part) => part instanceof Float64Array))
    return parts.flatMap((part) =>
      Array.from<number | string | null, string | null>(part, (cell) => (cell === null ? null : String(cell))),
    );
  const values = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => {
    values.set(part, start);
    return start + part.length;
  }, 0);
  return values;
}

/**
 * The rows of all the tables, in the columns that they share, and in those of their intervals, which an exact result
 * lacks. A first `column` has the name of each row's table.
 */
export function stacked(tables: readonly Table[], column: string, names: readonly string[]): Table {
  const shared = tables[0].columns.filter((one) => tables.every(({ columns }) => columns.includes(one)));
  const origins = tables.flatMap(({ rowCount }, i) => new Array<string>(rowCount).fill(names[i]));
  const intervals = shared
    .flatMap((one) => [`${one}_se`, `${one}_low`, `${one}_high`])
    .filter((one) => tables.some(({ columns }) => columns.includes(one)));
  const columns = [...shared, ...intervals].map((one) => [one, concatenated(tables, one)] as const);
  return new Table(new Map<string, ColumnValues>([[column, origins], ...columns]));
}

/** It has the tables and columns that all the runs have. */
export function overlay(runs: readonly FinishedRun[], names: readonly string[]): FinishedRun {
  if (names.length !== runs.length || new Set(names).size < names.length)
    throw new ScenarioError(["runs"], `give ${counted(runs.length, "different name")}, one for each run.`);
  const [first] = runs;
  const shared = Object.keys(first.tables).filter((name) => runs.every(({ tables }) => Object.hasOwn(tables, name)));
  const kinds = runs.map(({ scenario, tables }) => `${Object.keys(tables)[0]} of ${scenario.model}`);
  if (new Set(kinds).size > 1)
    throw new ScenarioError([], `${listOf(names, "and")} hold ${listOf(kinds, "and")}. Overlay runs of one kind.`);

  const isTaken = Object.values(first.tables).some(({ columns }) => columns.includes("run"));
  const column = isTaken ? "overlaid run" : "run";
  const entries = shared.map((name) => [
    name,
    stacked(
      runs.map(({ tables }) => tables[name]),
      column,
      names,
    ),
  ]);
  return { ...first, tables: Object.fromEntries(entries), overlaid: { column, names, runs } };
}
