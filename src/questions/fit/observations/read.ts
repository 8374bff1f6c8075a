// Reads a table of observations: times, observed columns, and columns that give the conditions of their rows.
import { closestMatch, listOf, quoted } from "../../../core/checking/wording.ts";
import type { TextRow, TextTable } from "../../../core/inputs.ts";
import type { FitKeys } from "../../../experiment/fit-keys.ts";
import type { Override } from "../../../experiment/overrides.ts";
import { ERROR_MODELS } from "./errors.ts";

export type ObservedColumns = NonNullable<FitKeys["observe"]>;

export interface DataRow {
  readonly table: TextTable;
  readonly line: number;
  readonly t: number;
  /** Values in place of the scenario's. */
  readonly settings: readonly Override[];
  readonly treatment?: string;
  readonly species?: string;
  cell(column: string): string;
}

export interface Measurement {
  readonly row: DataRow;
  readonly column: string;
  readonly observed: number;
  /** The number of trials under binomial errors, and otherwise 1. */
  readonly size: number;
}

export interface DataTable {
  readonly table: TextTable;
  readonly line: number;
  /** The columns that give neither the time nor a condition. */
  readonly others: readonly string[];
  readonly rows: readonly DataRow[];
}

/** Other names of `t`. One with any other unit is not accepted, since times are never converted. */
const TIME_NAME = /^(t|time|days?|generations?)([ _.]*[[(]?(d|days?)[\])]?)?$/i;

/** `isSetting` says whether a column's name is that of a value in the scenario. */
export function readDataTable(table: TextTable, isSetting: (name: string) => boolean): DataTable {
  const [header, ...rows] = table;
  if (rows.length === 0)
    throw table.fault(header?.line, "there are no observations. Give a header, and then a row for each time.");
  const names = header.cells;
  const repeated = names.find((name, i) => name !== "" && names.indexOf(name) < i);
  if (repeated) throw table.fault(header.line, `two columns are called ${quoted(repeated)}. Rename one.`);
  const time = names.includes("t") ? "t" : names.find((name) => TIME_NAME.test(name));
  if (time === undefined) {
    const remedy =
      "Call the column of times t. Survival data need the layout of openGUTS, or the columns replicate, conc, time and Nsurv.";
    throw table.fault(header.line, `there is no column t. ${remedy}`);
  }
  const conditions = names.filter(
    (name) => name !== time && (isSetting(name) || name === "treatment" || name === "species"),
  );

  const rowOf = (row: TextRow): DataRow => {
    table.checkWidth(row, header);
    const { line, cells } = row;
    const cell = (column: string): string => cells[names.indexOf(column)] ?? "";
    const empty = [time, ...conditions].find((name) => cell(name) === "");
    if (empty) throw table.fault(line, `${empty} is empty. Give it in every row.`);
    const t = table.number(cell(time), line);
    if (t === undefined || t < 0) throw table.fault(line, `${quoted(cell(time))} is not a time. Give a number ≥ 0.`);
    const settings = conditions
      .filter(isSetting)
      .map((name): Override => [name, table.number(cell(name), line) ?? cell(name)]);
    const labelIn = (name: string): string | undefined => (isSetting(name) ? "" : cell(name)) || undefined;
    return { table, line, t, settings, treatment: labelIn("treatment"), species: labelIn("species"), cell };
  };
  const others = names.filter((name) => name !== "" && name !== time && !conditions.includes(name));
  return { table, line: header.line, others, rows: rows.map(rowOf) };
}

/** `known` are the names that an unused column may be a misspelling of. */
export function measurementsIn(
  { table, line, others, rows }: DataTable,
  observe: ObservedColumns,
  known: readonly string[],
  warn: (message: string) => void,
): Measurement[] {
  const columns = others.filter((name) => Object.hasOwn(observe, name));
  const sizes = columns.flatMap((name) => observe[name].size ?? []);
  const unused = others.filter((name) => !columns.includes(name) && !sizes.includes(name));
  const hints = unused.flatMap((name) => {
    const meant = closestMatch(name, known);
    return meant && meant !== name ? ` Did you mean ${meant} for ${quoted(name)}?` : [];
  });
  if (columns.length === 0) {
    const remedy = "Name a column like one of series, or say in fit.observe what the model predicts for it.";
    throw table.fault(line, `no column matches anything that the model predicts. ${remedy}${hints.join("")}`);
  }
  const absent = sizes.find((name) => !others.includes(name) && !rows[0].cell(name));
  if (absent)
    throw table.fault(line, `there is no column ${quoted(absent)}, which fit.observe names as a size. Add it.`);
  if (unused.length > 0) {
    const remedy =
      "To fit a column, name it in fit.observe. To make it a condition, add its name to params. If it tells replicates of a stochastic model apart, call it treatment.";
    warn(
      `${listOf(unused.map(quoted), "and")} in ${table.file.path} ${unused.length > 1 ? "are" : "is"} not used. ${remedy}${hints.join("")}`,
    );
  }

  const last = rows[rows.length - 1];
  if (/^(total|sum)s?:?$/i.test(last.treatment ?? ""))
    warn(`line ${last.line} of ${table.file.path} is fitted as an observation. If it holds totals, remove it.`);

  const measurements = columns.flatMap((column) => {
    const { error, size: sizeColumn } = observe[column];
    const { domain } = ERROR_MODELS[error];
    return rows
      .filter((row) => !["", "NA"].includes(row.cell(column)))
      .map((row): Measurement => {
        const observed = table.number(row.cell(column), row.line);
        const size = sizeColumn === undefined ? 1 : (table.number(row.cell(sizeColumn), row.line) ?? NaN);
        if (observed !== undefined && (domain?.holds(observed, size) ?? true)) return { row, column, observed, size };
        const wanted = domain ? `${domain.words}, as ${error} errors need` : "a number";
        throw table.fault(
          row.line,
          `${quoted(row.cell(column))} in ${column} is not ${wanted}. Correct it, or leave the cell empty.`,
        );
      });
  });
  if (measurements.length === 0)
    throw table.fault(line, `${listOf(columns, "and")} hold no observation. Fill them in.`);
  return measurements;
}
