// Writes tables as CSV, and reads that CSV back. `delimited.ts` reads files from other programs.
import type { Cell, Column, Table } from "../core/table.ts";
import { CELLS_PER_BLOCK, type RowBlock, RowBuffer } from "../experiment/rows.ts";

/** Spreadsheets evaluate a cell that starts with one of these signs, unless it is prefixed with an apostrophe. */
const FORMULA_START = /^'*[=+\-@\t\r]/;

export function textCell(text: string): string {
  const safe = FORMULA_START.test(text) && !Number.isFinite(Number(text.trim() || "x")) ? `'${text}` : text;
  // In locales with decimal commas, spreadsheets split cells at semicolons.
  return /[",;\t\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function csvHeader(names: readonly string[]): string {
  return `${names.map(textCell).join(",")}\n`;
}

// Rows are written as bytes. A string per cell would take three times as long, mostly in garbage collection.
const [COMMA, NEWLINE, ZERO] = [44, 10, 48];
/** `-1.7976931348623157e+308` and `-0.0000012345678901234567` are the longest. */
const MAX_BYTES_IN_A_NUMBER = 25;
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
let scratch = new Uint8Array(0);
/** Reused for each block, since a growing array is copied repeatedly. */
const numbers: number[] = [];

const isDigit = (value: number): boolean => value >= 0 && value <= 9 && value === (value | 0);

/**
 * The finite numbers other than single digits, each followed by a comma. JSON formats them exactly as `String` does.
 */
function formatNumbers(values: Float64Array, isText: readonly boolean[]): Uint8Array {
  let count = 0;
  for (let next = 0; next < values.length; ) {
    for (let column = 0; column < isText.length; column++) {
      const value = values[next++];
      if (!isText[column] && !isDigit(value) && Number.isFinite(value)) numbers[count++] = value;
    }
  }
  numbers.length = count;
  return encoder.encode(`${JSON.stringify(numbers).slice(1, -1)},`);
}

/** Returns the number of bytes written to `out`. `words` are the block's texts, encoded. */
function writeRows(values: Float64Array, isText: readonly boolean[], words: Uint8Array[], out: Uint8Array): number {
  const formatted = formatNumbers(values, isText);
  let end = 0;
  for (let next = 0, read = 0; next < values.length; out[end - 1] = NEWLINE) {
    for (let column = 0; column < isText.length; column++, out[end++] = COMMA) {
      const value = values[next++];
      if (Number.isNaN(value)) continue;
      if (isText[column] || !Number.isFinite(value)) {
        const word = isText[column] ? words[value] : encoder.encode(String(value));
        for (let i = 0; i < word.length; i++) out[end++] = word[i];
      } else if (isDigit(value)) out[end++] = ZERO + value;
      else for (let byte = formatted[read++]; byte !== COMMA; byte = formatted[read++]) out[end++] = byte;
    }
  }
  return end;
}

/** The rows in UTF-8. */
export function csvBytes({ values, texts }: RowBlock, columns: readonly Column[]): Uint8Array {
  const isText = Array.from(columns, ({ kind }) => kind === "text");
  const words = Array.from(texts, (text) => encoder.encode(textCell(text)));
  let capacity = values.length * (MAX_BYTES_IN_A_NUMBER + 1);
  for (let column = isText.indexOf(true); column >= 0; column = isText.indexOf(true, column + 1)) {
    for (let i = column; i < values.length; i += isText.length)
      capacity += Number.isNaN(values[i]) ? 0 : words[values[i]].length;
  }
  if (scratch.length < capacity) scratch = new Uint8Array(capacity);
  return scratch.slice(0, writeRows(values, isText, words, scratch));
}

const csvRows = (block: RowBlock, columns: readonly Column[]): string => decoder.decode(csvBytes(block, columns));

/** A table as the command line prints it: `writeFileSync("series.csv", toCsv(series))`. */
export function toCsv(table: Table): string {
  const data = table.columns.map((name) => table.column(name));
  const columns = table.columns.map(
    (name, i): Column => ({ name, kind: data[i] instanceof Float64Array ? "number" : "text" }),
  );
  const buffer = new RowBuffer(columns);
  const cells: Cell[] = [];
  let csv = csvHeader(table.columns);
  for (let row = 0; row < table.rowCount; row++) {
    for (let i = 0; i < data.length; i++) cells[i] = data[i][row];
    buffer.add(cells, []);
    if (buffer.length < CELLS_PER_BLOCK && row < table.rowCount - 1) continue;
    csv += csvRows(buffer.block(), columns);
    buffer.clear();
  }
  return csv;
}

/** The cells of one row that `csvBytes` wrote. */
export function readCsvRow(line: string, columns: readonly Column[]): Cell[] {
  const cells = line.includes('"')
    ? Array.from(line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g), ([, inQuotes, plain]) => {
        return inQuotes?.replaceAll('""', '"') ?? plain;
      })
    : line.split(",");
  return cells.map((cell, i) => {
    if (cell === "") return null;
    if (columns[i]?.kind === "number") return Number(cell);
    return cell.startsWith("'") && FORMULA_START.test(cell) ? cell.slice(1) : cell;
  });
}
