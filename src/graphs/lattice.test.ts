import { expect, test } from "vitest";
import { Seed } from "../core/random/seed.ts";
import { shareLayout } from "./graph.ts";
import { cyclicNeighbours, laplacianFactor } from "./lattice.ts";
import { validateGraph } from "./measures/validate.ts";
import { graphOf, planOf, rowOf } from "./testing/plain-graphs.ts";

const { abs, max } = Math;
const SHAPES = [
  [{ type: "line", degree: 6 }, [9], ([x]) => abs(x) <= 3],
  [{ type: "line", left: 1, right: 3 }, [8], ([x]) => x >= -1 && x <= 3],
  [{ type: "line", right: 2 }, [6], ([x]) => x > 0 && x <= 2],
  [{ type: "square" }, [5, 3], ([x, y]) => abs(x) + abs(y) === 1],
  [{ type: "square", degree: 8 }, [7, 6], ([x, y]) => max(abs(x), abs(y)) === 1],
  [{ type: "square", degree: 24 }, [7, 6], ([x, y]) => max(abs(x), abs(y)) <= 2],
  [{ type: "square", diagonal: true }, [4, 6], ([x, y]) => abs(x) === 1 && abs(y) === 1],
  [{ type: "square", degree: 0 }, [3, 3], () => false],
  [{ type: "cubic" }, [3, 5, 6], ([x, y, z]) => abs(x) + abs(y) + abs(z) === 1],
  [{ type: "cubic", degree: 26 }, [4, 3, 4], (step) => max(...step.map(abs)) === 1],
  [
    { type: "honeycomb" },
    [6, 8],
    ([x, y], at) => abs(x) + abs(y) === 1 || (abs(y) === 1 && x === (at[1] % 2 ? 1 : -1)),
  ],
  [
    { type: "triangular" },
    [8, 6],
    ([x, y], at) => (y === 0 ? abs(x) === 1 : x === 0 && y === ((at[0] + at[1]) % 2 ? -1 : 1)),
  ],
];

test.each(SHAPES)("%j on %j links exactly the nodes at its offsets", (keys, side, isOffset) => {
  const placeOf = (node) =>
    side.map((length, axis) => Math.floor(node / side.slice(0, axis).reduce((a, b) => a * b, 1)) % length);
  for (const boundary of ["periodic", "fixed"]) {
    for (const self_links of [false, true]) {
      const graph = graphOf({ ...keys, side, boundary, self_links });
      const nodes = [...Array(graph.size).keys()];
      const wraps = (step, length) => (boundary === "fixed" ? [step] : [step - length, step, step + length]);
      const isLinked = (a, b) =>
        placeOf(b)
          .map((x, axis) => wraps(x - placeOf(a)[axis], side[axis]))
          .reduce((steps, choices) => steps.flatMap((step) => choices.map((x) => [...step, x])), [[]])
          .some((step) => isOffset(step, placeOf(a)));
      const expected = nodes.map((a) => nodes.filter((b) => (a === b ? self_links : isLinked(a, b))));
      expect(nodes.map((node) => rowOf(graph, node))).toEqual(expected);
      expect(validateGraph(graph)).toEqual([]);
    }
  }
});

test("neighbours are ordered clockwise in the plane, by offset on a line, and by number once rewired", () => {
  const around = (description, node) => rowOf(graphOf(description), node, cyclicNeighbours(graphOf(description)));
  expect(around({ type: "square", side: 3, degree: 8 }, 4)).toEqual([1, 2, 5, 8, 7, 6, 3, 0]);
  expect(around({ type: "square", side: 4 }, 0)).toEqual([12, 1, 4, 3]);
  expect(around({ type: "honeycomb", side: 4 }, 5)).toEqual([1, 2, 6, 10, 9, 4]);
  expect(around({ type: "line", size: 9, degree: 4 }, 0)).toEqual([7, 8, 1, 2]);
  const rewired = graphOf({ type: "square", side: 6, rewire: 0.2 });
  expect(cyclicNeighbours(rewired)).toBe(rewired.neighbours);
});

test.each([
  [{ type: "line" }, 1],
  [{ type: "line", degree: 4 }, 1 / 5],
  [{ type: "square" }, 1],
  [{ type: "square", degree: 8 }, 1 / 3],
  [{ type: "cubic" }, 1],
  [{ type: "honeycomb" }, 2 / 3],
  [{ type: "triangular" }, 4 / 3],
])("κ of %j is %d", (keys, factor) => {
  expect(laplacianFactor(planOf({ ...keys, side: 6 }).lattice)).toBeCloseTo(factor, 14);
});

test("between populations a lattice interacts with its own site, and never competes with it", () => {
  const draw = (description, betweenPopulations) => planOf(description, { betweenPopulations }).draw(Seed.of(1));
  const lattice = { type: "square", side: 5, rewire: 0.3 };
  const [interaction, competition] = [
    draw(lattice, "interaction"),
    draw({ ...lattice, self_links: true }, "competition"),
  ];
  expect(rowOf(interaction, 7)).toEqual([...rowOf(competition, 7), 7].sort((a, b) => a - b));
  expect(draw({ type: "star", size: 5 }, "interaction").selfLinks).toBe(false);
  expect(draw({ ...lattice, self_links: false }, "interaction").selfLinks).toBe(false);
});

test("lattices with the same cells share a layout", () => {
  const [square, star] = [graphOf({ type: "square", side: 4 }), graphOf({ type: "star", size: 16 })];
  expect(shareLayout(square, graphOf({ type: "square", side: 4, degree: 8 }))).toBe(true);
  expect(shareLayout(square, graphOf({ type: "honeycomb", side: 4 }))).toBe(false);
  expect([shareLayout(star, star), shareLayout(star, square)]).toEqual([true, false]);
});
