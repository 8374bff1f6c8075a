import { expect, test } from "vitest";
import { expectMean } from "../../core/testing/samples.ts";
import { wrap } from "./spaces.ts";
import { runTraits, startTraits } from "./testing/runs.ts";

const ring = { type: "real", min: -1, max: 2, periodic: true };
const shorterWay = (a, b, period) => Math.min(...[-2, -1, 0, 1, 2].map((turns) => Math.abs(a - b + turns * period)));

test("values wrap into [min, max) in a real space, and into min … max in an integer one", () => {
  expect([-1, 2, 2.5, -1.5, 8.25, -7].map((value) => wrap(value, -1, 2, 3))).toEqual([-1, -1, -0.5, 1.5, -0.75, -1]);
  expect(wrap(-1e-20, 0, 1, 1)).toBe(0);
  expect([0, 9, 10, -1, -10, 29].map((value) => wrap(value, 0, 9, 10))).toEqual([0, 9, 0, 9, 0, 9]);
});

test("a founder at max starts at min, which is the same point", async () => {
  const { state } = await startTraits({ spaces: { p: ring }, init: { count: 1, p: 2 } });
  expect([...state.column("p")]).toEqual([-1]);
});

test("a step from an end gives the wrapped normal distribution", async () => {
  const simulation = await startTraits({
    algorithm: "wright-fisher",
    spaces: { p: { ...ring, mutation: 1, range: 0.8 } },
    init: { count: 5000, p: -1 },
  });
  simulation.advanceTo(1);
  const angles = simulation.state.column("p").map((p) => (2 * Math.PI * (p + 1)) / 3);
  expectMean(angles.map(Math.cos), Math.exp(-(((2 * Math.PI * 0.8) / 3) ** 2) / 2));
  expectMean(angles.map(Math.sin), 0);
});

test.each([
  [ring, 3],
  [{ ...ring, dimensions: 2 }, 3],
  [{ type: "integer", min: 2, max: 7, periodic: true }, 6],
])("distance and distance_p take the shorter way in %j", async (p, period) => {
  const simulation = await startTraits({
    spaces: { p },
    competition: "distance(x.p, y.p)",
    death: `distance(${p.dimensions ? "x.p[1]" : "x.p"}, 5.5)`,
    init: { count: 40 },
    measures: ["distance_p"],
  });
  const points = simulation.state.individuals().map(({ traits }) => [traits.p].flat());
  const distance = (a, b) => Math.hypot(...a.map((value, k) => shorterWay(value, b[k], period)));
  const sums = points.map((a) => points.reduce((sum, b) => sum + distance(a, b), 0));
  const deaths = sums.map((sum, i) => expect.closeTo(sum + shorterWay(points[i].at(-1), 5.5, period), 10));
  expect([...simulation.table("individuals").numbers("death")]).toEqual(deaths);
  expect(simulation.table().numbers("distance_p")[0]).toBeCloseTo(sums.reduce((a, b) => a + b) / 40 ** 2, 12);
});

test.each([
  [{ spaces: { p: { type: "real", min: 0, periodic: true } } }, /spaces.p.periodic: .* Give max\./],
  [{ spaces: { p: { type: "integer", periodic: true } } }, /Give min and max\./],
  [{ spaces: { p: ring }, init: { count: 1, p: 2.5 } }, /2.5 is not in the space p/],
  [{ spaces: { p: ring, q: { ...ring, max: 3 } }, death: "distance(x.p, x.q)" }, /lengths 3 and 4/],
])("%j is refused", (keys, message) => expect(runTraits(keys)).rejects.toThrow(message));

test.each(["distance(x.p + 7, 0)", "distance(0, 7 + x.p)", "distance(x.p - 2, 0)"])(
  "%s wraps a shifted point",
  async (death) => {
    const simulation = await startTraits({ spaces: { p: ring }, death, init: { count: 1, p: 1.75 } });
    expect([...simulation.table("individuals").numbers("death")]).toEqual([0.25]);
  },
);
