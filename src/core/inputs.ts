// The contents of the data files that a scenario names. `formats/` reads them; models see only these types.
import * as z from "zod";
import type { ScenarioError } from "./checking/errors.ts";
import type { Cell } from "./table.ts";

/** Any data file may be gzipped, or be a workbook. */
export interface DataFile {
  readonly path: string;
  /** A workbook's sheet; by default the first. */
  readonly sheet?: string;
  /** The code page of text that is neither UTF-8 nor UTF-16; by default Windows-1252. */
  readonly encoding?: string;
}

/** A key that names a file: its path, or `{file, sheet, encoding}`. */
export const dataFileSchema = z.union([
  z.string().min(1),
  z.strictObject({ file: z.string().min(1), sheet: z.string().optional(), encoding: z.string().optional() }),
]);

export function dataFileOf(given: z.output<typeof dataFileSchema>): DataFile {
  const { file, ...options } = typeof given === "string" ? { file: given } : given;
  return { path: file, ...options };
}

export const GRAPH_FORMATS = [
  "edges",
  "matrix",
  "adjacency-list",
  "matrix-market",
  "graphml",
  "gml",
  "gexf",
  "pajek",
  "graph6",
] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

/** The keys of `graph: {type: file}` that bear on how it is read. */
export interface EdgeFile extends DataFile {
  readonly format?: GraphFormat;
  readonly header?: boolean;
  readonly size?: number;
  readonly directed?: boolean;
  /** A column's name, or its number from 1. */
  readonly from?: string | number;
  readonly to?: string | number;
  readonly weight?: string | number | false;
  /** A table that lists the nodes. By default it has the graph's encoding. */
  readonly nodes?: DataFile;
}

/** A graph file's entries as written, including duplicates and self-loops, with nodes numbered from 0. */
export interface EdgeList {
  readonly size: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;
  /** Each entry's line in the file, for messages. */
  readonly lines: Int32Array;
  /** Each node's label, if the file has labels. */
  readonly labels?: readonly string[];
  /** Whether the entries are directed, if the file format specifies it. */
  readonly directed?: boolean;
  /** Notes on input that is valid but probably unintended. */
  readonly warnings?: readonly string[];
}

/** Times never decrease. */
export interface TimeSeries {
  readonly times: Float64Array;
  readonly values: Float64Array;
}

/** The keys of a profile that bear on how its file is read. */
export interface SeriesFile extends DataFile {
  /** A table's column of values; by default the second. */
  readonly column?: string;
  /** The file's time that becomes 0. */
  readonly origin?: number | "first";
  /** In TOXSWA's output: by default the first substance, and the last segment. Segments count from 1. */
  readonly substance?: string;
  readonly segment?: number;
}

/** Its times are in days, and its values as written. */
export interface FileSeries extends TimeSeries {
  /** The unit that a fate model states. */
  readonly unit?: string;
  /** The name of a table's column, which may include a unit. */
  readonly header?: string;
  /** Set if each value holds until the next time. */
  readonly stepwise?: boolean;
  readonly warnings: readonly string[];
}

/** Sweep points: a value per name in each row. */
export interface PointList {
  readonly names: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** The line of the header, then that of each row. */
  readonly lines: readonly number[];
  readonly warnings: readonly string[];
}

export interface TextRow {
  /** In the file, from 1. */
  readonly line: number;
  /** Without their quotes or the spaces around them. `NA` is empty, unless it is quoted. */
  readonly cells: readonly string[];
  /** The row as written. */
  readonly content: string;
}

/** The rows of any table, without comments or empty rows. */
export interface TextTable extends Iterable<TextRow> {
  readonly file: { readonly path: string; readonly warnings: readonly string[] };
  /** The number in a cell, or `undefined` if there is none. */
  number(cell: string, line: number): number | undefined;
  /** Refuses a row with a value beyond the last name of the header. */
  checkWidth(row: TextRow, header: TextRow): void;
  fault(line: number | undefined, message: string): ScenarioError;
}

/** Each method throws a `ScenarioError` without a key, for the caller to add with `atKey`. */
export interface Inputs {
  edgeList(file: EdgeFile): EdgeList;
  timeSeries(file: SeriesFile): FileSeries;
  points(file: DataFile): PointList;
  table(file: DataFile): TextTable;
}
