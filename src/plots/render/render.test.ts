import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { colourScale, indexColours, pixelOf } from "../colours.ts";
import { cellsInSquare } from "../geometry/cells.ts";
import { textsOf } from "../testing/drawn.ts";
import { cellLayout } from "../views/graph.ts";
import { layerMark } from "./layers.ts";
import { boundsOf, PRINT_THEME } from "./marks.ts";
import { layOutPage } from "./page.ts";
import { layOutPane } from "./pane.ts";
import { frameOf } from "./panel.ts";
import { pngUrl } from "./png.ts";
import { svgOf } from "./svg.ts";

const LONG = "A rather long name that needs more than one line (µg C)";
const panelOf = (x, y, legend) => ({
  heading: LONG,
  size: [250, 175],
  x: { title: LONG },
  y: { title: LONG },
  layers: [{ kind: "line", x, y, colour: "#000000" }],
  legend,
});
const PANELS = [
  panelOf([0, 1], [-2e-7, 3e-7], colourScale(LONG, [0, 12_345]).legend),
  panelOf([0, 1e5], [0, 1], { title: "Species", entries: [{ label: "prey", colour: "#000000", symbol: "line" }] }),
];

test.each([
  ["a page", () => layOutPage({ title: LONG, caption: [LONG], panels: PANELS })],
  ["a wide pane", () => layOutPane(PANELS, { width: 900, height: 400, pixelRatio: 1 })],
  ["a small pane", () => layOutPane(PANELS, { width: 340, height: 200, pixelRatio: 2 })],
])("no text leaves %s", (_, layOut) => {
  const { width, height, marks } = layOut();
  const { x, y } = boundsOf(marks);
  expect([x[0], y[0], Math.max(x[1], width), Math.max(y[1], height)]).toEqual([0, 0, width, height]);
});

test("a long line is thinned to four points in each half pixel, and keeps a peak of one point", () => {
  const x = Float64Array.from({ length: 100_000 }, (_, i) => i);
  const y = x.map((i) => (i === 54_321 ? 9 : Math.sin(i)));
  const panel = panelOf(x, y);
  const frame = frameOf(panel, 250, 175, 1);
  const [points] = layerMark(panel.layers[0], frame, PRINT_THEME).subpaths;
  expect(points.length / 2).toBeLessThanOrEqual(4 * 2 * 250);
  expect(points[points.indexOf(frame.y(9)) - 1]).toBe(frame.x(54_321));
});

test("the node under a point of a pane is the one whose colour is drawn there", () => {
  const nodes = cellLayout(cellsInSquare(23));
  const colourOf = (node) => `#0000${node + 10}`;
  const panel = nodes.panel(indexColours(23, colourOf), 300);
  const [frame] = layOutPane([panel], { width: 500, height: 300, pixelRatio: 1 }).frames;
  const { pixels, columns, rows } = layerMark(panel.layers[0], frame, PRINT_THEME);
  expect(pixels).toHaveLength(25);
  for (const [i, pixel] of pixels.entries()) {
    const [x, y] = [((i % columns) + 0.5) / columns, (Math.floor(i / columns) + 0.5) / rows];
    const node = nodes.nodeAt(frame.x.invert(x * frame.width), frame.y.invert(y * frame.height));
    expect(pixel).toBe(node < 0 ? 0 : pixelOf(colourOf(node)));
  }
});

test.each([256, 257])("a PNG holds %i colours", (count) => {
  const pixels = Int32Array.from({ length: count }, (_, i) => i * 0x01234567);
  const file = Buffer.from(pngUrl(pixels, count, 1).split(",")[1], "base64");
  const chunk = (type) => {
    const at = file.indexOf(type);
    return file.subarray(at + 4, at + 4 + file.readUInt32BE(at - 4));
  };
  const row = [...inflateSync(chunk("IDAT")).subarray(1)];
  const lookUp = (i) => [...chunk("PLTE").subarray(3 * i, 3 * i + 3), chunk("tRNS")[i]];
  expect(chunk("IHDR")[9] === 3 ? row.flatMap(lookUp) : row).toEqual([...new Uint8Array(pixels.buffer)]);
});

test("markup and characters that XML forbids do not break an SVG file", () => {
  const title = '</text>&"\u0001\ud800';
  const svg = svgOf({ title, caption: [], panels: PANELS });
  expect(textsOf(svg)).toContain('</text>&"  ');
});
