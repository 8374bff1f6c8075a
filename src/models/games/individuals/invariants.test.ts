import fc from "fast-check";
import { expect, test } from "vitest";
import { MIN_NODES_FOR_BYTES } from "./byte-pass.ts";
import { EVENTS_BEFORE_COMPILING } from "./fast-paths/pairwise.ts";
import { synchronousBest } from "./fast-paths/synchronous-best.ts";
import { stencilOf } from "./stencil.ts";
import { plainScores } from "./testing/plain-scores.ts";
import { scenarios, scoresOfTheState, started } from "./testing/random-scenarios.ts";
import { matrix, phenotypes, rowsOf, simulate } from "./testing/simulate.ts";

test("every implementation of scores agrees with playing every round", () => {
  const implementations = new Set();
  const property = fc.property(scenarios(scoresOfTheState), (scenario) => {
    const simulation = started(scenario);
    simulation.advanceTo(2);
    for (const [i, population] of simulation.populations.entries()) {
      implementations.add(population.scores.constructor.name);
      const plain = plainScores(population);
      const scores = simulation.state.populations[i].scores();
      expect(
        plain.filter((score, node) => !(Math.abs(score - scores[node]) < 1e-9 || Object.is(score, scores[node]))),
      ).toEqual([]);
    }
  });
  const scores = { partners: "all", combine: "sum" };
  const star = { type: "edges", edges: Array.from({ length: 200 }, (_, leaf) => [0, leaf + 1, 0.1 + (leaf % 7)]) };
  const examples = [
    [
      {
        game: matrix([
          [1, 0.3],
          [2, 0.1],
        ]),
        graph: star,
        update: { schedule: "birth-death" },
        mutation: { probability: 0.1 },
      },
    ],
    [
      {
        game: matrix([
          [1, 0.3],
          [2, 0.1],
        ]),
        graph: star,
        scores,
        update: { schedule: "ecology", death_rate: 0.1 },
      },
    ],
    [
      {
        game: { type: "public-goods", strategies: ["C", "D"] },
        graph: { type: "square", side: 9 },
        scores,
        update: { schedule: "ecology", death_rate: 1 },
      },
    ],
    [{ game: { type: "public-goods" }, graph: { type: "square", side: 9, boundary: "fixed" }, scores }],
    [{ game: { type: "public-goods" }, graph: { type: "square", side: 9, degree: 8, boundary: "fixed" }, scores }],
    [{ game: { type: "public-goods" }, graph: { type: "barabasi-albert", size: 200, degree: 4 } }],
    [
      {
        game: { type: "continuous", size: 4, traits: { z: [0, 1] }, payoff: "y.z ^ 2 - x.z" },
        graph: { size: 7 },
        scores,
      },
    ],
  ];
  fc.assert(property, { seed: 1, numRuns: 500, examples });
  // Every implementation except `RememberedScores`.
  expect(implementations.size).toBe(12);
});

// With ancestors the engine takes its general path. Without them it uses tables and unrolled loops.
test.each([
  { type: "square", side: 40, degree: 8 },
  { type: "square", side: [50, 30], degree: 8, boundary: "fixed", self_links: true },
  { type: "square", side: 40, rewire: 0.05 },
  { type: "cubic", side: 16 },
  { type: "honeycomb", side: 40 },
  { type: "random-regular", size: 1200, degree: 3 },
])("the fast paths on %j make the same run as the general one", (graph) => {
  for (const update of [
    { schedule: "sync", rule: "best" },
    { rule: "thermal", noise: 0.2 },
  ]) {
    const scenario = {
      game: matrix([
        [1, 0],
        [1.25, 0],
      ]),
      graph,
      scores: { combine: "sum" },
      update,
      mutation: { probability: 0.01 },
    };
    const [fast, general] = [simulate(scenario), simulate(scenario, { live: true })];
    fast.advanceTo(6);
    general.advanceTo(6);
    expect(phenotypes(fast)).toEqual(phenotypes(general));
    expect([...fast.state.populations[0].scores()]).toEqual(
      plainScores(fast.populations[0]).map((score) => expect.closeTo(score, 9)),
    );
  }
});

// The payoffs give many ties. The sizes are no multiples of 16, and take two windows.
test.each([
  [2, { type: "square", side: [101, 93], degree: 8, boundary: "fixed", self_links: true }],
  [2, { type: "square", side: 95, degree: 8, rewire: 0.01 }],
  [3, { type: "square", side: 95, degree: 8 }],
  [3, { type: "cubic", side: 22 }],
  [4, { type: "line", size: 9001 }],
])("sync steps on bytes, with %i strategies on %j, agree with the general path and with playing", (count, graph) => {
  const strategies = [...Array(count).keys()];
  const scenario = {
    game: matrix(strategies.map((own) => strategies.map((other) => +(own !== other)))),
    graph,
    scores: { combine: "sum" },
    update: { schedule: "sync", rule: "best" },
  };
  const [fast, general] = [simulate(scenario), simulate(scenario, { live: true })];
  const [population] = fast.populations;
  expect(population.size).toBeGreaterThan(MIN_NODES_FOR_BYTES);
  expect(population.scores.codes).toBeInstanceOf(Uint8Array);
  expect(stencilOf(population.graph).steps).not.toHaveLength(0);
  expect(synchronousBest(population, { strategies: new Uint16Array(population.size) })).toBeDefined();
  fast.advanceTo(2);
  general.advanceTo(2);
  expect(phenotypes(fast)).toEqual(phenotypes(general));
  expect(population.counts).toEqual(general.populations[0].counts);
  expect(fast.state.populations[0].scores().join()).toBe(plainScores(population).join());
});

test.each([3, 4])(
  "the synchronous fast path of best breaks ties among %i strategies as the general path does",
  (count) => {
    const strategies = [...Array(count).keys()];
    const scenario = {
      game: matrix(strategies.map((own) => strategies.map((other) => +(own !== other)))),
      graph: { type: "square", side: 40 },
      update: { schedule: "sync", rule: "best" },
    };
    const [fast, general] = [simulate(scenario), simulate(scenario, { live: true })];
    expect(synchronousBest(fast.populations[0], new Uint16Array(1600))).toBeDefined();
    fast.advanceTo(4);
    general.advanceTo(4);
    expect(phenotypes(fast)).toEqual(phenotypes(general));
  },
);

test.each([
  { type: "square", side: 12 },
  { type: "barabasi-albert", size: 100, degree: 4 },
  {
    type: "edges",
    directed: true,
    edges: [0, 1, 2, 3, 4, 5].flatMap((a) => [
      [a, (a + 1) % 6, 1 + a],
      [a, (a + 2) % 6, 0.5],
    ]),
  },
])("the compiled loop for traits on %j makes the same run as the general one", (graph) => {
  const game = { type: "continuous", traits: { a: [0, 1], b: [1, 3] }, payoff: "x.a * y.b - y.a - x.b ^ 2 / 4" };
  for (const update of [{ rule: "thermal", noise: 0.2 }, { rule: "imitate", error: 0.1 }, { noise: 0 }]) {
    const scenario = {
      game,
      graph,
      update,
      fitness: { map: "exponential" },
      mutation: { probability: 0.1, timing: "reproduction" },
    };
    const [fast, general] = [simulate(scenario), simulate(scenario, { live: true })];
    const time = (1.2 * EVENTS_BEFORE_COMPILING) / fast.populations[0].size;
    fast.advanceTo(time);
    general.advanceTo(time);
    expect(phenotypes(fast)).toEqual(phenotypes(general));
    expect(rowsOf(fast)).toEqual(rowsOf(general));
  }
});

test.each(["1 / x.z", "0 / x.z"])("the payoff %s is refused when a comparison finds it not finite", (payoff) => {
  const game = { type: "continuous", traits: { z: [0, 1] }, payoff, payoff_range: [0, 9] };
  const simulation = simulate({ game, graph: { type: "line", size: 5 }, mutation: { probability: 0.2 } });
  simulation.advanceTo(EVENTS_BEFORE_COMPILING);
  for (const node of [1, 2, 3]) simulation.state.populations[0].setTraits(node, [0]);
  expect(() => simulation.advanceTo(EVENTS_BEFORE_COMPILING + 20)).toThrow(/x\.z = 0/);
});

test("on a lattice, the reference is drawn uniformly from the neighbours", () => {
  const [side, nodes] = [40, 1600];
  const simulation = simulate(
    {
      game: matrix([
        [1, 1],
        [1, 1],
      ]),
      graph: { type: "square", side },
    },
    { live: true },
  );
  const { ancestors } = simulation.state.populations[0];
  const seen = new Map();
  for (let event = 0; event < 8000; event++) {
    for (let node = 0; node < nodes; node++) ancestors[node] = node;
    simulation.step();
    const node = ancestors.findIndex((ancestor, i) => ancestor !== i);
    if (node < 0) continue;
    const gap = (a, b) => (a - b + side) % side;
    const offset = `${gap(ancestors[node] % side, node % side)} ${gap(Math.floor(ancestors[node] / side), Math.floor(node / side))}`;
    seen.set(offset, (seen.get(offset) ?? 0) + 1);
  }
  expect([...seen.keys()].sort()).toEqual(["0 1", "0 39", "1 0", "39 0"]);
  // Each count is binomial, with 8000 trials and the probability 1/8.
  for (const count of seen.values()) expect(Math.abs(count - 1000)).toBeLessThan(4.5 * Math.sqrt(875));
});

test.each([
  { update: { schedule: "async" } },
  { update: { schedule: "sync" } },
  { update: { schedule: "once" } },
  { update: { schedule: "death-birth" }, scores: { partners: 1 } },
  { update: { schedule: "ecology", birth_rate: 1 } },
])("an absorbed run skips to any time without running events: %j", (keys) => {
  const simulation = simulate({
    game: matrix([
      [1, 0],
      [2, 0.5],
    ]),
    graph: { size: 20 },
    ...keys,
    inactive: keys.update.birth_rate ? ["A"] : [],
  });
  let pauses = 0;
  expect(simulation.advanceTo(1e12, () => ++pauses > 10_000)).toBe(true);
  expect(simulation.absorbed).toBe(true);
});

test.each(["async", "sync"])(
  "under %s, an absorbed run that keeps ancestors skips ahead once they have coalesced",
  (schedule) => {
    const simulation = simulate({ game: matrix([[1]]), graph: { size: 20 }, update: { schedule } }, { live: true });
    let pauses = 0;
    expect(simulation.advanceTo(1e12, () => ++pauses > 10_000)).toBe(true);
    expect(new Set(simulation.populations[0].ancestors).size).toBe(1);
  },
);

test.each([100, 128, 500])("a lattice of side %i has a stencil, with only its border as exceptions", (side) => {
  const [{ graph }] = simulate({ game: matrix([[1]]), graph: { type: "square", side } }).populations;
  const { isException } = stencilOf(graph);
  const isBorder = (k) => k === 0 || k === side - 1;
  const nodes = Array.from({ length: side * side }, (_, node) => node);
  expect(nodes.filter((node) => (isException[node >> 5] >> node) & 1)).toEqual(
    nodes.filter((node) => isBorder(node % side) || isBorder(Math.floor(node / side))),
  );
});
