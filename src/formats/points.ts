import { quoted } from "../core/checking/wording.ts";
import type { DataFile, PointList } from "../core/inputs.ts";
import type { Cell } from "../core/table.ts";
import { DelimitedTable, type TextRow, widthOf } from "./delimited.ts";
import { TextFile } from "./text-file.ts";

/** Reads a table of sweep points: a header of names, then a row per point. */
export function readPoints(bytes: Uint8Array, file: DataFile): PointList {
  const table = new DelimitedTable(new TextFile(bytes, file));
  const [header, ...rows] = table;
  if (rows.length === 0) throw table.fault(header?.line, "there are no points. Give a header, then a row per point.");

  // R and pandas write the rows' numbers first, under an empty name.
  const first = header.cells[0] === "" ? 1 : 0;
  const names = header.cells.slice(first, widthOf(header));
  const invalid = names.find((name, i) => name === "" || names.indexOf(name) !== i || table.number(name, header.line));
  if (invalid !== undefined) {
    const problem = `the column name ${quoted(invalid)} is empty, repeated or a number`;
    throw table.fault(header.line, `${problem}. Give each column a unique name in the first row.`);
  }

  const pointOf = (row: TextRow): Cell[] => {
    table.checkWidth(row, header);
    return names.map((name, i) => {
      const cell = row.cells[first + i];
      if (!cell) throw table.fault(row.line, `${quoted(name)} is empty. Give every point a value.`);
      return table.number(cell, row.line) ?? cell;
    });
  };
  const lines = [header, ...rows].map(({ line }) => line);
  return { names, rows: rows.map(pointOf), lines, warnings: table.file.warnings };
}
