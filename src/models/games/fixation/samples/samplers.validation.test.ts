// Each sampler is compared with the exact chain, whose scores come from the general engine.
import { describe, expect, test } from "vitest";
import { expectAgreement, SAMPLERS, type SamplerName, sample, samplerFor } from "../testing/samplers.ts";
import {
  constant,
  DIRECTED,
  edges,
  exactly,
  type Keys,
  matrix,
  rowsOf,
  SCHEDULES,
  WEIGHTED,
} from "../testing/scenarios.ts";

const dilemma = matrix([3, 0.5], [3.5, 1.5]);
const CASES: Record<string, [Keys, ...SamplerName[]]> = {
  "a star": [{ game: constant(1.5), graph: { type: "star", size: 7 } }, "lumped", "cached", "nodes", "plain"],
  "a superstar, by temperature": [
    {
      game: dilemma,
      graph: { type: "superstar", size: 9, petals: 2 },
      init: { type: "temperature" },
      scores: { combine: "sum" },
    },
    "cached",
    "small-cache",
    "nodes",
    "plain",
  ],
  "a ring with self-links": [{ game: dilemma, graph: { type: "line", size: 8, self_links: true } }, "cached", "nodes"],
  "a regular graph": [{ game: dilemma, graph: { type: "frucht" }, scores: { combine: "sum-twice" } }, "edges", "nodes"],
  "a dense regular graph and a strong mutant": [
    { game: constant(6), graph: { type: "line", size: 7, degree: 4 } },
    "edges",
  ],
  "weights and two graphs": [
    { game: dilemma, graph: WEIGHTED, competition_graph: DIRECTED, scores: { combine: "sum-twice" } },
    "cached",
    "nodes",
    "plain",
  ],
  "ephemeral scores on a directed graph": [
    { game: dilemma, graph: DIRECTED, scores: { reset: "ephemeral" }, fitness: { map: "exponential", selection: 0.4 } },
    "cached",
    "nodes",
  ],
  "a fitness of 0": [{ game: matrix([0, 0], [0, 1]), graph: WEIGHTED }, "cached", "nodes", "plain"],
  demes: [{ game: dilemma, graph: { type: "hierarchy", size: 9, levels: [3], coupling: 0.2 } }, "cached", "plain"],
  "well-mixed groups": [
    {
      game: { type: "public-goods", strategies: ["C", "D"], size: 4 },
      graph: { size: 10 },
      fitness: { map: "exponential" },
    },
    "cached",
    "plain",
  ],
};

describe.each(Object.entries(SCHEDULES))("under %s", (_, update) => {
  test.each(Object.entries(CASES))(
    "each sampler agrees with the exact chain, with %s",
    async (_, [given, ...names]) => {
      const keys = { ...given, update };
      const expected = await exactly(keys);
      for (const name of names) expectAgreement(sample(samplerFor(name, keys), 6000), expected);
    },
  );

  test("the chain on active nodes is right where changes are rare", async () => {
    const keys = { game: dilemma, graph: edges("0-1 1-2 2-0 2-3:1e-7 3-4 4-5:2 5-3 5-0:3e-7"), update };
    expectAgreement(sample(samplerFor("nodes", keys), 20_000), await exactly(keys));
  });

  test("as many runs reach `until` as do in the plain engine", () => {
    const keys = { game: constant(1.5), graph: { type: "line", size: 6 }, update };
    const [plain, ...skipping] = SAMPLERS.map((name) => sample(samplerFor(name, keys, 3), 10_000));
    for (const row of skipping) {
      expectAgreement(row, plain);
      // A share has a variance of at most 1/4S.
      expect(Math.abs(row.undecided - plain.undecided)).toBeLessThan(5 * Math.sqrt(10_000 / 2));
    }
  });
});

test("the chain on active nodes has the right times after the total fitness has fallen by many orders of magnitude", async () => {
  // The mutants advance along a path, and the foremost has a fitness of e⁵⁴, then of e⁵², and then of e.
  const path = "0-1:54 1-2:52 2-3 3-4 4-5 5-6";
  const keys = {
    game: matrix([0, 0], [1, 0]),
    graph: edges(path),
    competition_graph: edges(path, { directed: true }),
    update: SCHEDULES["birth-death"],
    fitness: { map: "exponential" },
    scores: { combine: "sum" },
    init: { type: "mutant", node: 0 },
  };
  const [row, expected] = [sample(samplerFor("nodes", keys), 4000), await exactly(keys)];
  expect(Math.abs(row.fixation_time - expected.fixation_time)).toBeLessThan(5 * row.fixation_time_se);
});

test("the lumped chain works where there are far too many states to cache", async () => {
  const graph = { type: "hierarchy", size: 96, levels: [8], coupling: 0.3 };
  const keys = { game: constant(1.5), graph, update: SCHEDULES["birth-death"] };
  expectAgreement(sample(samplerFor("lumped", keys), 3000), sample(samplerFor("plain", keys), 3000));
});

test("redrawn graphs give the mean over graphs", async () => {
  // Node 3 joins the hub of the path 0-1-2 or one of its ends, each with probability ½, which makes a star or a path.
  const keys = { game: constant(5), update: SCHEDULES["birth-death"] };
  const [star, path] = await Promise.all(
    ["0-1 1-2 1-3", "0-1 1-2 2-3"].map((list) => exactly({ ...keys, graph: edges(list) })),
  );
  const [row] = await rowsOf({ ...keys, graph: { type: "barabasi-albert", size: 4 } }, { samples: 20_000 });
  const expected = (star.absorption_time + path.absorption_time) / 2;
  expect(Math.abs(star.absorption_time - expected)).toBeGreaterThan(10 * row.absorption_time_se);
  expect(Math.abs(row.absorption_time - expected)).toBeLessThan(5 * row.absorption_time_se);
});

// The second sampler's loops are compiled from their source text. These runs make some millions of proposals.
test.each(Object.entries(SCHEDULES))("under %s, a second sampler by edges repeats the first", (_, update) => {
  const keys = { game: matrix([1, 1], [1.3, 1.2]), graph: { type: "square", side: 30 }, update };
  const [first, second] = [0, 1].map(() => sample(samplerFor("edges", keys), 2000));
  expect(second).toEqual(first);
});
