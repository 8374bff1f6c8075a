// A series over time from a table that has the times in its first column.
import { listOf, quoted, suggest } from "../../core/checking/wording.ts";
import type { FileSeries, SeriesFile } from "../../core/inputs.ts";
import { cellsOf, DelimitedTable, type TextRow, widthOf } from "../delimited.ts";
import type { TextFile } from "../text-file.ts";
import { readDate, secondsSinceEpoch, type WrittenDate } from "./dates.ts";
import { unitsPerDay } from "./time-units.ts";

const SECONDS_PER_DAY = 86_400;
/** `C_W (µg/L)`, `time [h]` */
const WITH_UNIT = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/s;
/**
 * Names of a time column: `t`, `Day (d)`, `sampling_date`, `SampleTime`. Not `T` (temperature) or `pyridate` (a
 * herbicide).
 */
const TIME_NAME = /^(t|[Dd]ays?|[Hh]ours?)(?!\p{L})|(?<!\p{L})(time|TIME|dat(e|um)|DAT(E|UM))|Time|Dat(e|um)/u;
const DATE_NAME = /(?<!\p{L})(dat(e|um)|DAT(E|UM))|Dat(e|um)|^(yyyy|YYYY)/u;
/** `20240228`, perhaps with hours and minutes. */
const COMPACT_DATE = /^([12]\d{3})([01]\d)([0-3]\d)(?:(\d\d)(\d\d)?)?$/;
const TIME_OF_DAY = /^\d\d?[:h]\d\d/;
/** Whether a spreadsheet's serial date falls in the years 1954 to 2119. */
const isSerialDate = (day: number): boolean => day >= 20_000 && day <= 80_000;
/** The time column's cell in a row of units. */
const UNIT_OF_TIMES = /^$|^[([].*[)\]]$|^(-|d|days?|h|hrs?|hours?|min|s|std\.?|stunden|tage)$/i;

const bareName = (name: string): string => (WITH_UNIT.exec(name)?.[1] ?? name).normalize("NFKC").toLowerCase();

const withDashes = (cell = ""): string =>
  cell.replace(
    COMPACT_DATE,
    (_, year, month, day, hour = "0", minute = "00") => `${year}-${month}-${day} ${hour}:${minute}`,
  );

/** For a table without a header: the comment above it if that fits, or else names by position. */
function impliedHeader(first: TextRow, { file, separator }: DelimitedTable): TextRow {
  const above = file.text.split("\n", first.line - 1).findLast((content) => content.trim()) ?? "";
  const content = above.replace(/^\s*[#%]+/, "").replace(/\s+(?=[([])/g, "");
  const cells = cellsOf(content, separator);
  if (cells.length === widthOf(first)) return { line: first.line - 1, cells, content };
  if (unitsPerDay(content) !== 1) {
    file.warn(undefined, "has no header, so its times are read as days. Add one, such as time (h),C_W.");
  }
  return { ...first, cells: first.cells.slice(0, widthOf(first)).map((_, i) => (i > 0 ? `column ${i + 1}` : "t")) };
}

class SeriesReader {
  private header: TextRow;
  private rows: readonly TextRow[];
  /** The column of the times. */
  private readonly first: number;
  /** The row below the header, if it gives units. */
  private units: readonly string[];

  constructor(private readonly table: DelimitedTable) {
    const all = [...table];
    const start = all.findIndex((row) => this.startsWithTime(row));
    const remedy = "Give a header, such as t,C_W, and then a row for each time.";
    if (start < 0) throw table.fault(all[1]?.line, `no row starts with a number or a date. ${remedy}`);

    const above = all[start - 1] ?? impliedHeader(all[0], table);
    const isUnits = start > 1 && UNIT_OF_TIMES.test(above.cells[0]) && widthOf(all[start - 2]) >= widthOf(above);
    this.header = isUnits ? all[start - 2] : above;
    this.units = isUnits ? above.cells : [];
    this.rows = all.slice(start);
    this.refuseDataAbove(all.slice(0, start));
    // R and pandas write the rows' numbers first, under an empty name.
    this.first = this.header.cells[0] === "" && widthOf(this.header) > 2 ? 1 : 0;
    this.joinDateAndTime();
  }

  /** A column's name, with its unit. */
  labelOf(column: number): string {
    const unit = this.units[column]?.replace(/^[([](.*)[)\]]$/, "$1");
    return `${this.header.cells[column]}${unit ? ` (${unit})` : ""}`;
  }

  /** In days since `origin`, which is in the file's unit. Dates count in days since the first. */
  times(origin: number): Float64Array {
    const { rows, table, first } = this;
    const times = this.dateIn(rows[0]) ? this.daysFromDates().map((day) => day - origin) : this.daysFromNumbers(origin);
    const backward = times.findIndex((time, i) => i > 0 && time < times[i - 1]);
    if (backward < 0) return times;
    const [earlier, later] = [rows[backward - 1], rows[backward]].map(({ cells }) => quoted(cells[first]));
    throw table.fault(rows[backward].line, `${later} follows ${earlier}, but times never decrease. Sort the rows.`);
  }

  values(column: number): Float64Array {
    return Float64Array.from(this.rows, (row) => {
      this.table.checkWidth(row, this.header);
      return this.number(row, column, "Give a number (0 if there was none), or remove the row.");
    });
  }

  private dateIn({ cells }: TextRow): WrittenDate | undefined {
    const cell = cells[this.first] ?? "";
    return readDate(DATE_NAME.test(this.header.cells[this.first]) ? withDashes(cell) : cell);
  }

  /** Makes one column of a date and the time of day, or the hour, that follows it. */
  private joinDateAndTime(): void {
    const { first, header, rows } = this;
    const next = first + 1;
    const isHour = /^(h|hr|hour|stunde)$/i.test(header.cells[next] ?? "");
    if (!this.dateIn(rows[0]) || !(isHour || TIME_OF_DAY.test(rows[0].cells[next] ?? ""))) return;
    // Where spaces separate the cells, one name may stand above both.
    if (widthOf(header) >= widthOf(rows[0])) {
      this.header = { ...header, cells: header.cells.toSpliced(next, 1) };
      this.units = this.units.toSpliced(next, 1);
    }
    this.rows = rows.map((row) => {
      const [date, time = ""] = [withDashes(row.cells[first]).replace(/[T ]00?:00(:00)?$/, ""), row.cells[next]];
      return { ...row, cells: row.cells.toSpliced(first, 2, `${date} ${time}${/^\d+$/.test(time) ? ":00" : ""}`) };
    });
  }

  private startsWithTime({ cells, line }: TextRow): boolean {
    const cell = cells[0] || cells[1] || "";
    return this.table.number(cell, line) !== undefined || readDate(cell) !== undefined;
  }

  /** Refuses a first data row with an invalid time, which would otherwise be taken for the header. */
  private refuseDataAbove(rows: readonly TextRow[]): void {
    const last = rows.at(-1);
    if (last !== this.header || this.table.number(last.cells[1] ?? "", last.line) === undefined) return;
    if (TIME_NAME.test(last.cells[0])) return;
    if (!rows.some(({ cells }) => TIME_NAME.test(cells[0]))) {
      this.table.file.warn(
        last.line,
        `is read as the header, since ${quoted(last.cells[0])} is no time. If it is one, call that column t.`,
      );
      return;
    }
    throw this.table.fault(last.line, `${quoted(last.cells[0])} is not a time. Give a number of days, or a date.`);
  }

  columnOf(name: string | undefined): number {
    const { header, table, first } = this;
    const names = header.cells.slice(first + 1, widthOf(header));
    if (names.length === 0) {
      throw table.fault(header.line, "the header names only one column. Give the times, then the values.");
    }
    if (name === undefined) {
      const hasNumbers = (column: number): boolean =>
        this.rows.some(({ cells }) => /^[+-]?[.,]?\d/.test(cells[column]));
      const choices = names.filter((_, i) => i === 0 || hasNumbers(first + 1 + i)).map(quoted);
      const problem = `has the columns ${listOf(choices.slice(0, 12), "and")}, and the first is read`;
      if (choices.length > 1) table.file.warn(undefined, `${problem}. Set column.`);
      return first + 1;
    }
    const exact = names.filter((one) => one === name);
    const matches = exact.length > 0 ? exact : names.filter((one) => bareName(one) === bareName(name));
    if (matches.length === 1) return first + 1 + names.indexOf(matches[0]);
    if (matches.length > 1) throw table.fault(header.line, `several columns are called ${quoted(name)}. Rename them.`);
    throw table.fault(header.line, `there is no column of values ${quoted(name)}. ${suggest(name, names)}`);
  }

  private number({ cells, line }: TextRow, column: number, remedy: string): number {
    const cell = cells[column] ?? "";
    const value = this.table.number(cell, line);
    if (value !== undefined) return value;
    const name = quoted(this.header.cells[column]);
    throw this.table.fault(
      line,
      `${cell ? `${quoted(cell)} in ${name} is not a number` : `${name} is empty`}. ${remedy}`,
    );
  }

  private daysFromNumbers(origin: number): Float64Array {
    const { header, table } = this;
    const named = header.cells.findIndex((name) => TIME_NAME.test(name));
    if (named > this.first) {
      const problem = `the first column is ${quoted(header.cells[this.first])}, but ${quoted(header.cells[named])} seems to hold the times`;
      throw this.table.fault(header.line, `${problem}. Put the times first, and call them t.`);
    }
    const label = this.labelOf(this.first);
    const remedy = "Give a time in every row, all as numbers or all as dates.";
    const times = Float64Array.from(this.rows, (row) => this.number(row, this.first, remedy));
    if (DATE_NAME.test(label) && times.every(isSerialDate)) {
      return times.map((day) => day - (isSerialDate(origin) ? origin : times[0] + origin));
    }
    const perDay = unitsPerDay(label);
    if (Number.isNaN(perDay)) {
      const unit = quoted(WITH_UNIT.exec(label)?.[2] ?? label);
      throw table.fault(header.line, `the times are in ${unit}. Give them in days, or as dates.`);
    }
    if (perDay === undefined) {
      const advice = "Call the column time (d), or give its unit as h, min, s or weeks.";
      table.file.warn(header.line, `has no known unit of time in ${quoted(label)}, so days are assumed. ${advice}`);
    }
    return times.map((time) => (time - origin) / (perDay ?? 1));
  }

  /**
   * Days since the first date. The order of day and month is inferred from the dates that are valid in only one order.
   */
  private daysFromDates(): Float64Array {
    const { rows, table, first } = this;
    const refuse = (row: number, problem: string): never => {
      const remedy = "Write every date as year-month-day, such as 2024-03-01 or 2024-03-01 14:30.";
      throw table.fault(rows[row].line, `${quoted(rows[row].cells[first] ?? "")} ${problem}. ${remedy}`);
    };
    const dates = rows.map((row, i): WrittenDate => this.dateIn(row) ?? refuse(i, "is not a date"));
    const readings = (["day-first", "month-first"] as const).map((order) =>
      Float64Array.from(dates, (date) => secondsSinceEpoch(date, order)),
    );
    const [seconds, other] = readings.filter((reading) => !reading.includes(NaN));
    if (!seconds) refuse(Math.max(...readings.map((one) => one.findIndex(Number.isNaN))), "is not a valid date");
    const ambiguous = other?.findIndex((value, row) => value !== seconds[row]) ?? -1;
    if (ambiguous >= 0) refuse(ambiguous, "is ambiguous: it may have the day or the month first");
    return seconds.map((value) => (value - seconds[0]) / SECONDS_PER_DAY);
  }
}

/**
 * Reads the column called `column`, with or without its unit, or else the second. Times are days, unless the header
 * gives another unit, as in `t (h)`; dates count in days since the first.
 */
export function readSeriesTable(file: TextFile, keys: SeriesFile, origin: number): Omit<FileSeries, "warnings"> {
  const reader = new SeriesReader(new DelimitedTable(file));
  const [times, column] = [reader.times(origin), reader.columnOf(keys.column)];
  return { times, values: reader.values(column), header: reader.labelOf(column) };
}
