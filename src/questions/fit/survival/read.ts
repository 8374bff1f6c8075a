// Reads a survival test in the layout of openGUTS or in that of morse, and checks that its counts can be right.
import { listOf, quoted, suggest } from "../../../core/checking/wording.ts";
import type { TextRow, TextTable } from "../../../core/inputs.ts";

export interface SurvivalTreatment {
  readonly name: string;
  /** The times of the counts, which ascend from 0. */
  readonly times: readonly number[];
  readonly alive: readonly number[];
  /** The animals that left alive just after each count. */
  readonly removed: readonly number[];
  /** Times and concentrations. A constant exposure has one point. */
  readonly exposure: readonly (readonly [number, number])[];
}

export interface SurvivalTest {
  readonly treatments: readonly SurvivalTreatment[];
  readonly unit?: { readonly name: string; readonly line: number };
}

/** A count or a concentration. */
interface Reading {
  readonly line: number;
  readonly time: number;
  readonly value: number;
  readonly removed?: number;
}

const MORSE_COLUMNS = ["replicate", "conc", "time", "nsurv"];

const isEmpty = (cell = ""): boolean => ["", "-", "NA"].includes(cell);
const startsWith = (pattern: RegExp) => (row: TextRow) => pattern.test(row.cells[0]);
const isSurvivalHeader = (row: TextRow): boolean =>
  /^survival\s+time/i.test(row.cells[0]) && row.cells.slice(1).some(Boolean);

function numberIn(
  table: TextTable,
  { cells, line }: TextRow,
  column: number,
  what: "time" | "count" | "concentration",
): number {
  const cell = cells[column] ?? "";
  const value = table.number(cell, line);
  if (value !== undefined && value >= 0 && (what !== "count" || Number.isInteger(value))) return value;
  throw table.fault(line, `${quoted(cell)} is not a ${what}. Give a ${what === "count" ? "whole " : ""}number ≥ 0.`);
}

/** `line` is where the treatment is named. */
function treatmentOf(
  table: TextTable,
  name: string,
  line: number,
  counts: readonly Reading[],
  levels: readonly Reading[],
): SurvivalTreatment {
  for (const [readings, what] of [
    [counts, "count"],
    [levels, "concentration"],
  ] as const) {
    if (readings[0]?.time !== 0)
      throw table.fault(readings[0]?.line ?? line, `${quoted(name)} has no ${what} at time 0. Add one.`);
    const backward = readings.find(({ time }, i) => i > 0 && time < readings[i - 1].time);
    if (backward)
      throw table.fault(backward.line, `the time ${backward.time} follows a later one. Sort the rows by time.`);
  }
  for (const [i, { line, time, value, removed = 0 }] of counts.entries()) {
    if (removed > value)
      throw table.fault(line, `${removed} animals cannot be removed from ${value}. Correct Nremoved.`);
    if (i === 0) continue;
    const before = counts[i - 1];
    if (time === before.time)
      throw table.fault(
        line,
        `${quoted(name)} is counted twice at time ${time}, also on line ${before.line}. Keep one count.`,
      );
    const left = before.value - (before.removed ?? 0);
    if (value > left)
      throw table.fault(
        line,
        `the number alive in ${quoted(name)} rises from ${left} to ${value}. Correct the count, or leave it out.`,
      );
  }
  if (counts[0].value === 0)
    throw table.fault(counts[0].line, `${quoted(name)} starts with no animals. Give the numbers alive, not dead.`);
  const isConstant = levels.every(({ value }) => value === levels[0].value);
  return {
    name,
    times: counts.map(({ time }) => time),
    alive: counts.map(({ value }) => value),
    removed: counts.map(({ removed = 0 }) => removed),
    exposure: levels.slice(0, isConstant ? 1 : undefined).map(({ time, value }) => [time, value]),
  };
}

/** One of the two blocks of an openGUTS file: the readings of each treatment, by its name. */
function readBlock(
  table: TextTable,
  [header, ...rows]: readonly TextRow[],
  what: "count" | "concentration",
): Map<string, Reading[]> {
  const unit = header.cells[0].match(/[[(](.*)[\])]/)?.[1].trim() ?? "d";
  if (!/^d(ays?)?$/i.test(unit))
    throw table.fault(header.line, `the times are in ${quoted(unit)}. Convert them to days, and write [d].`);
  const names = header.cells.slice(1, header.cells.findLastIndex(Boolean) + 1);
  const invalid = names.find((name, i) => name === "" || names.indexOf(name) < i);
  if (invalid !== undefined)
    throw table.fault(header.line, `the name ${quoted(invalid)} is empty or repeated. Give each treatment its own.`);
  for (const row of rows) table.checkWidth(row, header);
  const readingsIn = (column: number): Reading[] =>
    rows
      .filter(({ cells }) => !isEmpty(cells[column]))
      .map((row) => ({
        line: row.line,
        time: numberIn(table, row, 0, "time"),
        value: numberIn(table, row, column, what),
      }));
  return new Map(names.map((name, i) => [name, readingsIn(i + 1)]));
}

function readOpenGuts(table: TextTable, rows: readonly TextRow[]): SurvivalTest {
  const unitAt = rows.findIndex(startsWith(/^concentration\s+unit/i));
  const levelsAt = rows.findIndex(startsWith(/^concentration\s+time/i));
  if (levelsAt < 0)
    throw table.fault(
      rows.at(-1)?.line,
      'the concentrations are missing. Add them below a line "Concentration time [d]".',
    );
  const counts = readBlock(
    table,
    rows.slice(0, levelsAt).filter((_, i) => i !== unitAt),
    "count",
  );
  const levels = readBlock(
    table,
    rows.filter((_, i) => i >= levelsAt && i !== unitAt),
    "concentration",
  );
  const { line } = rows[levelsAt];
  const unknown = [...levels.keys()].find((name) => !counts.has(name));
  if (unknown !== undefined)
    throw table.fault(line, `the treatment ${quoted(unknown)} has no counts. ${suggest(unknown, [...counts.keys()])}`);

  const unit = rows[unitAt]?.cells
    .join(" ")
    .replace(/^concentration\s+units?\s*:?/i, "")
    .trim();
  return {
    treatments: [...counts].map(([name, own]) => treatmentOf(table, name, line, own, levels.get(name) ?? [])),
    unit: unit ? { name: unit, line: rows[unitAt].line } : undefined,
  };
}

/** Replicates with the same exposure and times become one treatment. */
function pooled(replicates: readonly SurvivalTreatment[]): SurvivalTreatment[] {
  const treatments = new Map<string, SurvivalTreatment>();
  for (const replicate of replicates) {
    const { times, exposure } = replicate;
    const key = JSON.stringify([times, exposure]);
    const other = treatments.get(key);
    const added = (field: "alive" | "removed"): number[] =>
      replicate[field].map((count, i) => count + (other?.[field][i] ?? 0));
    const name = other && (exposure.length === 1 ? `conc ${exposure[0][1]}` : `${other.name} + ${replicate.name}`);
    treatments.set(key, {
      name: name ?? replicate.name,
      times,
      exposure,
      alive: added("alive"),
      removed: added("removed"),
    });
  }
  return [...treatments.values()];
}

function readMorse(table: TextTable, [header, ...rows]: readonly TextRow[]): SurvivalTest {
  const names = header.cells.map((cell) => cell.toLowerCase());
  const missing = MORSE_COLUMNS.filter((name) => !names.includes(name));
  if (missing.length > 0)
    throw table.fault(
      header.line,
      `a table with Nsurv also needs ${listOf(missing, "and")}. Name its columns replicate, conc, time and Nsurv.`,
    );
  const [replicate, conc, time, alive, removed] = [...MORSE_COLUMNS, "nremoved"].map((name) => names.indexOf(name));
  for (const row of rows) table.checkWidth(row, header);
  const stray = rows.find(({ cells }) => isEmpty(cells[alive]) && Number(cells[removed]) > 0);
  if (stray) throw table.fault(stray.line, "animals are removed here, but not counted. Give Nsurv in this row.");

  // Older tables use the same names for the replicates of each concentration.
  const starts = rows.filter((row) => !isEmpty(row.cells[alive]) && numberIn(table, row, time, "time") === 0);
  const areNamesReused = new Set(starts.map(({ cells }) => cells[replicate])).size < starts.length;
  const groups = new Map<string, TextRow[]>();
  for (const row of rows) {
    const name = areNamesReused ? `${row.cells[replicate]}, conc ${row.cells[conc]}` : row.cells[replicate];
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  const replicates = [...groups].map(([name, own]) => {
    const readingsIn = (column: number, what: "count" | "concentration"): Reading[] =>
      own
        .filter(({ cells }) => !isEmpty(cells[column]))
        .map((row) => ({
          line: row.line,
          time: numberIn(table, row, time, "time"),
          value: numberIn(table, row, column, what),
          removed: isEmpty(row.cells[removed]) ? 0 : numberIn(table, row, removed, "count"),
        }))
        .sort((a, b) => a.time - b.time);
    return treatmentOf(table, name, own[0].line, readingsIn(alive, "count"), readingsIn(conc, "concentration"));
  });
  return { treatments: pooled(replicates) };
}

/** Nothing if the table has neither layout. */
export function readSurvival(table: TextTable): SurvivalTest | undefined {
  const rows = [...table];
  const start = rows.findLastIndex(isSurvivalHeader);
  const isMorse = rows[0]?.cells.some((cell) => /^nsurv$/i.test(cell)) && !rows[0].cells.includes("t");
  const test = start >= 0 ? readOpenGuts(table, rows.slice(start)) : isMorse ? readMorse(table, rows) : undefined;
  if (test?.treatments.every(({ times }) => times.length < 2)) {
    throw table.fault(undefined, "there is no count after time 0. Add the later counts.");
  }
  return test;
}
