import fc from "fast-check";
import { expect, test } from "vitest";
import { sum } from "../../core/numerics/statistics.ts";
import { distancesOf, graphOf, ignoringDirection, matrixOf } from "../testing/plain-graphs.ts";
import { hasRoot } from "./connectivity.ts";
import { graphStatistics } from "./statistics.ts";

function expectPlainStatistics(graph) {
  const matrix = matrixOf(graph);
  const nodes = [...matrix.keys()];
  const [plain, distances] = [ignoringDirection(matrix), distancesOf(matrix)];
  const out = matrix.map((row) => row.filter(Boolean).length);
  const incoming = nodes.map((node) => matrix.filter((row) => row[node]).length);
  const total = nodes.map((node) => out[node] + incoming[node]);
  const clustering = plain.map((row) => {
    const around = nodes.filter((node) => row[node]);
    return around.length < 2
      ? 0
      : sum(around.flatMap((a) => around.map((b) => plain[a][b]))) / (around.length * (around.length - 1));
  });
  const connected = distances.flat().every(Number.isFinite);
  const measured = connected && nodes.length > 1;
  const spread = (name, degrees) => ({
    [`min_${name}`]: Math.min(...degrees),
    [`mean_${name}`]: sum(degrees) / nodes.length,
    [`max_${name}`]: Math.max(...degrees),
  });
  expect(graphStatistics(graph)).toEqual({
    nodes: nodes.length,
    links: sum(out),
    ...spread("in", incoming),
    ...spread("out", out),
    ...spread("total", total),
    directed: matrix.some((row, i) => row.some((weight, j) => weight !== matrix[j][i])),
    weighted: new Set(matrix.flat().filter(Boolean)).size > 1,
    regular: new Set([...out, ...incoming]).size === 1,
    connected,
    components: new Set(distancesOf(plain).map((row) => row.findIndex(Number.isFinite))).size,
    clustering: expect.closeTo(sum(clustering) / nodes.length, 12),
    mean_distance: measured ? expect.closeTo(sum(distances.flat()) / (nodes.length * (nodes.length - 1)), 12) : null,
    diameter: measured ? Math.max(...distances.flat()) : null,
  });
  expect(hasRoot(graph)).toBe(distances.some((row) => row.every(Number.isFinite)));
}

test("the statistics of random edge lists agree with plain algorithms on the matrix", () => {
  const pairs = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 40, size: "max" });
  const property = fc.property(
    pairs,
    fc.boolean(),
    fc.boolean(),
    fc.boolean(),
    (list, directed, weighted, self_links) => {
      const edges = list.map(([a, b]) => [a, b, weighted ? 1 + ((a * b) % 2) : 2]);
      expectPlainStatistics(graphOf({ type: "edges", size: 7, edges, directed, self_links }));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([1, 2, 3, 6])("the statistics of %i well-mixed nodes agree with plain algorithms", (size) => {
  for (const self_links of [false, true]) expectPlainStatistics(graphOf({ size, self_links }));
});

test.each([
  { size: 18, levels: [3, 2] },
  { size: 4, levels: [2] },
  { size: 5, levels: [] },
  { size: 36, levels: [4], deme: "square" },
  { size: 36, levels: [4], deme: "square", boundary: "fixed" },
  { size: 16, levels: [], deme: "square" },
])("the statistics of the hierarchy %j agree with plain algorithms", (keys) => {
  for (const coupling of [0, 0.25, 1]) {
    for (const self_links of [false, true])
      expectPlainStatistics(graphOf({ type: "hierarchy", ...keys, coupling, self_links }));
  }
});

test("distances are left out beyond 5000 nodes", () => {
  expect([5000, 5001].map((size) => graphStatistics(graphOf({ size })).diameter)).toEqual([1, null]);
});
