// The distributions of random graphs and of rewiring, against theory.
import { expect, test } from "vitest";
import { expectBinomial } from "../../core/testing/samples.ts";
import { findLink } from "../graph.ts";
import { graphStatistics } from "../measures/statistics.ts";
import { validateGraph } from "../measures/validate.ts";
import { degreesOf, graphOf, rowOf } from "../testing/plain-graphs.ts";

const seeds = (count) => [...Array(count).keys()];

test.each([
  // Of the 70 cubic graphs on 6 numbered nodes, 10 are K₃,₃. Of the 19,320 connected ones on 8, 840 are cubes and
  // 2,520 Wagner graphs. These are the ones without triangles.
  [6, 10 / 70],
  [8, (840 + 2520) / 19_320],
])("cubic graphs on %i nodes are drawn uniformly", (size, probability) => {
  const samples = 6000;
  const free = seeds(samples).filter(
    (seed) => graphStatistics(graphOf({ type: "random-regular", size, degree: 3 }, seed)).clustering === 0,
  );
  expectBinomial(free.length, samples, probability);
});

test("in a Barabási–Albert graph a fraction 2m(m + 1)/(k(k + 1)(k + 2)) has degree k", () => {
  const degrees = degreesOf(graphOf({ type: "barabasi-albert", size: 50_000, degree: 4 }));
  for (const k of [2, 3, 4, 8]) {
    expectBinomial(degrees.filter((degree) => degree === k).length, degrees.length, 12 / (k * (k + 1) * (k + 2)));
  }
});

test("with an odd degree, half of the new nodes bring one more edge", () => {
  const graph = graphOf({ type: "barabasi-albert", size: 10_002, degree: 3 });
  expectBinomial(graph.neighbours.length / 2 - 10_001, 10_000, 0.5);
});

test("Klemm and Eguíluz's clustering is 5/6 − 7/(30m), and mixing removes it", () => {
  const clustering = (mixing) =>
    graphStatistics(graphOf({ type: "klemm-eguiluz", size: 6000, degree: 20, mixing })).clustering;
  expect(Math.abs(clustering(0) - (5 / 6 - 7 / 300))).toBeLessThan(2 / 10 ** 2); // The formula omits terms in 1/m².
  // With full mixing it is a Barabási–Albert graph. Twice the leading term (m/8)(ln N)²/N is a generous bound.
  expect(clustering(1)).toBeLessThan((2 * (10 / 8) * Math.log(6000) ** 2) / 6000);
});

test.each([
  [{ type: "square", side: 60 }, 0.3],
  [{ type: "square", side: 60 }, 0.95],
  [{ type: "square", side: 60, one_way: true }, 0.5],
  [{ type: "line", size: 5000 }, 0.4],
  [{ type: "barabasi-albert", size: 5000 }, 0.4],
])("rewiring %j moves a fraction %d, and keeps degrees and connectedness", (description, rewire) => {
  const [before, after] = [graphOf(description), graphOf({ ...description, rewire })];
  expect(degreesOf(after)).toEqual(degreesOf(before));
  expect(validateGraph(after)).toEqual([]);
  expect(graphStatistics(after)).toMatchObject({ connected: true, directed: !!description.one_way });
  const moved = degreesOf(before).flatMap((_, node) =>
    rowOf(before, node).filter((other) => findLink(after, node, other) < 0),
  );
  expectBinomial(moved.length / 2, before.neighbours.length / 2, rewire);
});
