import type { Column } from "../core/table.ts";
import type { RowBlock } from "../experiment/rows.ts";
import { csvBytes, csvHeader } from "./csv.ts";

export const TABLE_FORMATS = ["csv", "parquet"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** Writes a table incrementally. The bytes do not depend on how the rows are divided into blocks. */
export interface TableWriter {
  add(block: RowBlock): void;
  finish(): void;
}

export async function tableWriter(
  format: TableFormat,
  columns: readonly Column[],
  write: (data: string | Uint8Array) => void,
): Promise<TableWriter> {
  if (format === "parquet") return (await import("./parquet.ts")).parquetWriter(columns, write);
  write(csvHeader(columns.map(({ name }) => name)));
  return { add: (block) => write(csvBytes(block, columns)), finish: () => {} };
}
