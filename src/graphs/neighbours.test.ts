import { expect, test } from "vitest";
import { Seed } from "../core/random/seed.ts";
import { expectBinomial } from "../core/testing/samples.ts";
import { neighbourDraw, storeLinks } from "./neighbours.ts";
import { graphOf, matrixOf } from "./testing/plain-graphs.ts";

const squareDemes = { type: "hierarchy", size: 36, levels: [4], deme: "square", boundary: "fixed", coupling: 0.5 };

test.each([
  { size: 4 },
  { size: 4, self_links: true },
  { type: "wheel", size: 6 },
  {
    type: "edges",
    directed: true,
    edges: [
      [0, 1, 1],
      [0, 2, 5],
      [0, 3, 0.5],
      [2, 0, 3],
      [3, 0, 1],
    ],
  },
  { type: "hierarchy", size: 12, levels: [2, 2], coupling: 0.4, self_links: true },
  squareDemes,
  { ...squareDemes, self_links: true },
])("neighbours in %j are drawn in proportion to their weights", (description) => {
  const [graph, random, samples] = [graphOf(description), Seed.of(1).random(), 40_000];
  const matrix = matrixOf(graph);
  expect(matrixOf(storeLinks(graph, []))).toEqual(matrix);
  for (const [direction, weights] of [
    ["out", matrix[0]],
    ["in", matrix.map((row) => row[0])],
  ]) {
    const [draw, counts] = [neighbourDraw(graph, direction), weights.map(() => 0)];
    for (let sample = 0; sample < samples; sample++) counts[draw(0, random)]++;
    const total = weights.reduce((a, b) => a + b);
    for (const [node, count] of counts.entries()) expectBinomial(count, samples, weights[node] / total);
  }
});

test("a node without neighbours draws −1", () => {
  const draw = (description) => neighbourDraw(graphOf(description))(0, Seed.of(1).random());
  expect([{ size: 1 }, { type: "edges", directed: true, edges: [[1, 0, 2]] }].map(draw)).toEqual([-1, -1]);
});

test("a hierarchy's weights are its shells' probabilities per member, summed where shells overlap", () => {
  // The corner has 2 neighbours, 8 others in its deme and 27 beyond, with the probabilities ½, ¼ and ¼.
  const [row] = matrixOf(graphOf(squareDemes));
  expect([row[1], row[6], row[14], row[3]]).toEqual([0.5 + 0.5 / 8, 0.5 + 0.5 / 8, 0.5 / 8, 0.5 / 27]);
  expect(matrixOf(graphOf({ type: "hierarchy", size: 8, levels: [2, 2], coupling: 0.5 }))[2]).toEqual([
    0.125, 0.125, 0, 0.5, 0.0625, 0.0625, 0.0625, 0.0625,
  ]);
});
