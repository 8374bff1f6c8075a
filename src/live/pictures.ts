// From a layout or a table to the picture that a worker sends to the page.
import type { Table } from "../core/table.ts";
import { formatValue } from "../plots/format.ts";
import { bitmapOf } from "../plots/render/canvas.ts";
import type { Layout } from "../plots/render/marks.ts";
import { darkened } from "./dark-theme.ts";
import type { BitmapPicture, Picture, Viewport } from "./protocol.ts";

const MAX_ROWS = 200;

export function pictureOf(
  layout: Layout,
  { pixelRatio, isDark }: Pick<Viewport, "pixelRatio" | "isDark">,
): BitmapPicture {
  return { kind: "bitmap", bitmap: bitmapOf(isDark ? darkened(layout) : layout, pixelRatio), height: layout.height };
}

export function pngOf({ bitmap }: BitmapPicture): Promise<Blob> {
  const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
  canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(bitmap);
  return canvas.convertToBlob();
}

/** A table of up to four rows is transposed, as it is then easier to read. */
export function tablePictureOf(table: Table): Picture {
  const cells = Array.from({ length: Math.min(table.rowCount, MAX_ROWS) }, (_, row) =>
    table.columns
      .map((name) => table.column(name)[row])
      .map((cell) => (Number.isInteger(cell) ? `${cell}` : formatValue(cell, 4))),
  );
  const caption = cells.length < table.rowCount ? `The first ${MAX_ROWS} rows. Download the table for all.` : "";
  if (cells.length > 4) return { kind: "table", columns: table.columns, rows: cells, caption };
  const rows = table.columns.map((name, i) => [name, ...cells.map((row) => row[i])]);
  // The first column tells several rows apart, and so becomes the header.
  return { kind: "table", columns: cells.length > 1 ? rows.splice(0, 1)[0] : [], rows };
}
