import { expect, test } from "vitest";
import { appearanceOf } from "./appearance.ts";
import { clipped } from "./render/clip.ts";
import { boundsOf } from "./render/marks.ts";
import { layOutPage } from "./render/page.ts";
import { gridRaster } from "./views/heat-map.ts";

const panelOf = (title, layers = [{ kind: "line", x: [0, 10], y: [0, 1], colour: "#000000" }]) => ({
  size: [250, 175],
  x: { title: "Time", domain: [0, 10] },
  y: { title, domain: [0, 1] },
  layers,
});
const figure = { title: "Old", caption: ["Old."], panels: [panelOf("Share"), panelOf("Score"), panelOf("Share")] };
const adjusted = (options, one = figure) => appearanceOf([one], options)(one);

test("labels and limits go to the axes of one quantity", () => {
  const { title, panels } = adjusted({
    title: "New",
    xLabel: "Days",
    yLabel: "Part",
    yLimits: [
      [0.5, null],
      [-1, 2],
    ],
  });
  expect([title, ...panels.map(({ x, y }) => [x.title, y.title, ...y.domain])]).toEqual([
    "New",
    ["Days", "Part", 0.5, 1],
    ["Days", "Score", -1, 2],
    ["Days", "Part", 0.5, 1],
  ]);
});

test("limits show the right part of a raster", () => {
  const one = { ...figure, panels: [panelOf("z", [gridRaster(10, 4, () => "#000000")])] };
  const [{ tiling }] = adjusted({ xLimits: [5, 15], yLimits: [0, 0.5] }, one).panels[0].layers;
  expect([tiling.cellAt(0.05, 0.1), tiling.cellAt(0.45, 0.9), tiling.cellAt(0.6, 0.5)]).toEqual([25, 39, -1]);
});

test("a line that leaves the frame is cut into pieces, and an area follows the edge", () => {
  const subpaths = [[0, 5, 4, -5, 8, 5]];
  const near = (values) => values.map((value) => expect.closeTo(value, 1));
  expect(clipped({ kind: "path", subpaths, width: 1 }, 10, 10).subpaths).toEqual([
    near([0, 5, 2, 0]),
    near([6, 0, 8, 5]),
  ]);
  expect(clipped({ kind: "path", subpaths }, 10, 10).subpaths).toEqual([near([0, 5, 2, 0, 6, 0, 8, 5])]);
});

test.each([
  ["600x200", 600, 200],
  ["7x4in", 672, 384],
  ["254x127mm", 960, 480],
])("the page of size %s is filled, and no text leaves it", (size, width, height) => {
  const page = layOutPage(adjusted({ size }));
  expect([page.width, page.height]).toEqual([expect.closeTo(width), expect.closeTo(height)]);
  const { x, y } = boundsOf(page.marks);
  for (const spare of [width - x[1], height - y[1]]) expect(spare >= 0 && spare < 25).toBe(true);
});

test("on a narrow page the legend goes below the panels", () => {
  const legend = { entries: [{ label: "a long name of a curve", colour: "#000000", symbol: "line" }] };
  const one = { ...figure, panels: figure.panels.slice(0, 2).map((panel) => ({ ...panel, legend })) };
  const placeOfLegend = (size) => {
    const places = (marks, x, y) =>
      marks.flatMap((mark) =>
        mark.marks
          ? places(mark.marks, x + mark.x, y + mark.y)
          : mark.lines?.[0] === legend.entries[0].label
            ? [x, y]
            : [],
      );
    return places(layOutPage(adjusted({ size }, one)).marks, 0, 0);
  };
  expect(placeOfLegend("320x230")[1]).toBeGreaterThan(200);
  expect(placeOfLegend("800x230")[0]).toBeGreaterThan(600);
});

test.each([
  [{ size: "300x300" }, "leaves no room"],
  [{ size: "big" }, "such as 600x400"],
  [{ size: "150x100" }, "leaves no room"],
  [{ xLimits: [3, 1] }, "from 3 to 1"],
  [{ xLimits: "0,1" }, "give two numbers"],
  [{ xLabel: ["a", "b"] }, 'show only "Time"'],
])("%j is refused", (options, message) => {
  expect(() => layOutPage(adjusted(options))).toThrow(message);
});
