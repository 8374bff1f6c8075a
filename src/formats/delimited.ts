// Reads the delimited tables that users save or type: graph files, exposure files and sweep points.
import type { ScenarioError } from "../core/checking/errors.ts";
import { quoted } from "../core/checking/wording.ts";
import type { TextRow, TextTable } from "../core/inputs.ts";
import type { TextFile } from "./text-file.ts";

export type { TextRow };

/** The number of cells, not counting empty ones at the end. */
export const widthOf = ({ cells }: TextRow): number => cells.findLastIndex(Boolean) + 1;

type Separator = "\t" | ";" | "," | " ";

/** A spreadsheet error such as `#DIV/0!` or `#N/A` is read as a cell, not a comment, so that the caller refuses it. */
const COMMENT = /^\s*"?(%|#(?![A-Z/0]+[!?]|N\/A\b))|^"?sep=.$|^```/;
const EMPTY = /^[\s;,"]*$/;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** A number whose point or comma could be a decimal mark or a thousands separator. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** A quoted cell may contain line breaks. The limit stops a stray quote from consuming the rest of the file. */
const MAX_LINES_IN_A_CELL = 5;

/** The lines that are neither empty nor comments. `withHashes` keeps those that begin with `#`. */
function* linesOf(text: string, withHashes = false): Generator<{ line: number; content: string }> {
  const endOfLine = (from: number): number => text.indexOf("\n", from) + 1 || text.length + 1;
  const isOpen = (content: string): boolean => content.includes('"') && content.split('"').length % 2 === 0;
  for (let start = 0, line = 1; start < text.length; ) {
    let [end, taken] = [endOfLine(start), 1];
    let content = text.slice(start, end - 1);
    if (isOpen(content) && !COMMENT.test(content)) {
      let [further, count] = [end, 1];
      for (; count < MAX_LINES_IN_A_CELL && isOpen(text.slice(start, further)); count++) further = endOfLine(further);
      const joined = text.slice(start, further - 1);
      if (!isOpen(joined) && /(^|[\t;,])"[^"]*$/.test(content)) [end, taken, content] = [further, count, joined];
    }
    if (!EMPTY.test(content) && (!COMMENT.test(content) || (withHashes && /^\s*"?#/.test(content))))
      yield { line, content };
    [start, line] = [end, line + taken];
  }
}

export function separatorOf(content: string): Separator {
  const bare = content.replace(/["“][^"“”]*["”]|\{[^{}]*\}|(?<!\S)\([^()]*\)(?!\S)/g, "x").trim();
  return (["\t", ";", ","] as const).find((mark) => bare.includes(mark)) ?? " ";
}

function plainCell(text: string): string {
  const cell = text.trim();
  return cell === "NA" ? "" : cell;
}

/** Splits a line into cells. Separators within quotes, or within NetworkX's attributes and tuples, are ignored. */
export function cellsOf(content: string, separator: Separator): string[] {
  const isSpaced = separator === " ";
  if (!/["{“(]/.test(content)) {
    return (isSpaced ? content.trim().split(/\s+/) : content.split(separator)).map(plainCell);
  }
  const text = (isSpaced ? content.trim() : content).replace(/[“”]/g, '"');
  const [other, end] = isSpaced ? ["\\S", "\\s+"] : [`[^${separator}]`, ` *(?:${separator}|$)`];
  const cell = new RegExp(` *(?:"((?:[^"]|"")*)"|(\\{[^{}]*\\}|\\([^()]*\\)|${other}*))(?:${end}|$)`, "y");
  const cells: string[] = [];
  while (cell.lastIndex < text.length) {
    const [, inQuotes, plain] = cell.exec(text) as RegExpExecArray;
    cells.push(inQuotes?.replaceAll('""', '"').trim() ?? plainCell(plain));
  }
  return !isSpaced && text.endsWith(separator) ? [...cells, ""] : cells;
}

/**
 * A title or header may contain any punctuation, so the separator is detected in a data row: the first row without
 * letters, or else the twentieth. If that is a lone name, an earlier row decides.
 */
function sampleOf(text: string): string {
  const seen: string[] = [];
  for (const { content } of linesOf(text)) {
    if (seen.push(content) === 20 || (!/\p{L}/u.test(content) && /\S[\s;,]+\S/.test(content))) break;
  }
  const last = seen.at(-1) ?? "";
  const marked = seen.filter((content) => separatorOf(content) !== " ");
  const isSpaced = (content: string): boolean => /\S\s+\S/.test(content);
  if (separatorOf(last) !== " " || (isSpaced(last) && !/\p{L}/u.test(last))) return last;
  if (2 * marked.length > seen.length) return marked[marked.length - 1];
  return seen.slice(1).findLast(isSpaced) ?? last;
}

/**
 * A table's rows, without comments, empty rows or a one-cell title above it. Rows are split as they are read. Above
 * the row names of R's `write.table`, the header gains the empty cell that `write.csv` and pandas have there.
 */
export class DelimitedTable implements TextTable {
  readonly separator: Separator;
  private readonly isWide: boolean;
  private readonly usesMark: Record<string, boolean> = {};
  private readonly hasRowNames: boolean = false;

  constructor(readonly file: TextFile) {
    const sample = sampleOf(file.text);
    this.separator = file.isSheet ? "\t" : separatorOf(sample);
    this.isWide = cellsOf(sample, this.separator).filter(Boolean).length > 1;
    this.hasRowNames = !file.isSheet && this.detectRowNames();
  }

  [Symbol.iterator](): Generator<TextRow> {
    return this.rows();
  }

  /** `withHashes` includes the rows that begin with `#`, for the caller to tell names from comments. */
  *rows(withHashes = false): Generator<TextRow> {
    let [hasBegun, lacksCorner] = [!this.isWide, this.hasRowNames];
    for (const { line, content } of linesOf(this.file.text, withHashes)) {
      const cells = cellsOf(content, this.separator);
      if (lacksCorner && !COMMENT.test(content)) {
        cells.unshift("");
        lacksCorner = false;
      }
      // A single cell of numbers is not a title but a row with another separator, which the caller will refuse.
      hasBegun ||= !COMMENT.test(content) && (cells.slice(1).some(Boolean) || !/\p{L}/u.test(cells[0]));
      if (hasBegun) yield { line, cells, content };
    }
  }

  /** The number in a cell, or `undefined` if there is none. Throws if its mark could be a thousands separator. */
  number(cell: string, line: number): number | undefined {
    const text = cell.replace(/^[−–]/, "-");
    if (!NUMBER.test(text)) return undefined;
    if (GROUPED.test(text) && this.isAmbiguous(text.includes(",") ? "," : ".")) {
      const remedy = "Use one decimal mark throughout, and no thousands separator.";
      throw this.fault(line, `the mark in ${quoted(cell)} could be a decimal mark or a thousands separator. ${remedy}`);
    }
    const value = Number(text.replace(",", "."));
    return Number.isFinite(value) ? value : undefined;
  }

  checkWidth(row: TextRow, header: TextRow): void {
    if (widthOf(row) <= widthOf(header)) return;
    const remedy = "Name every column, and use decimal points if commas separate the cells.";
    throw this.fault(row.line, `this row has more cells than the header on line ${header.line}. ${remedy}`);
  }

  fault(line: number | undefined, message: string): ScenarioError {
    return this.file.fault(line, message);
  }

  /**
   * Whether the header is one cell short of every row, and the rows begin with distinct names. R quotes them; without
   * quotes they must count from 1, and are a guess.
   */
  private detectRowNames(): boolean {
    const { separator, file } = this;
    const lines = linesOf(file.text);
    const header = lines.next().value;
    if (!header) return false;
    const columns = cellsOf(header.content, separator);
    const isQuoted = header.content.startsWith('"');
    if (!isQuoted && (separator === "," || columns.length < 2 || columns.some((cell) => NUMBER.test(cell))))
      return false;
    const names = new Set<string>();
    for (const { content } of lines) {
      const cells = cellsOf(content, separator);
      const isName = isQuoted ? content.startsWith('"') && !names.has(cells[0]) : cells[0] === String(names.size + 1);
      if (!isName || cells.length !== columns.length + 1 || content.endsWith(separator)) return false;
      names.add(cells[0]);
    }
    if (!isQuoted && names.size > 0 && columns[0] !== "V1") {
      file.warn(header.line, "is one cell short, so the first column is skipped as row numbers. Name every column.");
    }
    return names.size > 0;
  }

  private isAmbiguous(mark: string): boolean {
    if (this.showsDecimal(mark === "," ? "." : ",")) return true;
    return mark === "," && this.separator !== ";" && !this.showsDecimal(",");
  }

  /** Whether some number has `mark` where it can only be a decimal mark. */
  private showsDecimal(mark: string): boolean {
    const isProof = (cell: string): boolean => cell.includes(mark) && NUMBER.test(cell) && !GROUPED.test(cell);
    const search = (): boolean => {
      for (const { cells } of this) if (cells.some(isProof)) return true;
      return false;
    };
    this.usesMark[mark] ??= this.file.text.includes(mark) && search();
    return this.usesMark[mark];
  }
}
