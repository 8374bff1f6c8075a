import { check, createSimulation, run } from "evarium";
import { describe, expect, test } from "vitest";
import { near } from "./testing/near.ts";
import { quiet } from "./testing/warnings.ts";

const rowsOf = async (scenario) => (await run({ seed: 1, ...scenario }, quiet)).series.rows();
const lastOf = async (scenario) => (await rowsOf(scenario)).at(-1);

const still = { model: "traits", spaces: { z: { type: "real" } }, birth: 0, init: { count: 10, z: 0 }, until: 3 };
const replicator = {
  model: "games",
  method: "ode",
  params: { s: 0.5 },
  game: { type: "constant", strategies: ["A", "B", "C"], payoffs: [1, "1 + s", 1] },
  update: { schedule: "birth-death" },
  equations: { adjusted: false },
  until: 4,
};
const lattice = {
  model: "games",
  params: { side: 6, n: "side^2", b: 1 },
  game: { type: "constant", strategies: ["A", "B"], payoffs: [1, "b"] },
  graph: { type: "square", size: "n" },
  init: { type: "monomorphic" },
  until: 2,
};

test("interventions apply in their order, and the row of their time shows the state after them", async () => {
  const interventions = [
    { every: 0.1, from: 0.8, to: 1, add: { count: 1, z: 1 } },
    { at: 2, remove: 1, where: "x.z == 0" },
    { at: [0, 2], add: { count: 2, z: 0 } },
  ];
  expect((await rowsOf({ ...still, interventions })).map(({ N }) => N)).toEqual([12, 15, 5, 5]);
});

test("a run is not absorbed while newcomers are due, but a harvest does not prolong it", async () => {
  const interventions = [
    { every: 1, remove: 1 },
    { at: 2, add: { count: 3 } },
  ];
  const rows = await rowsOf({ ...still, until: 9, stop: "absorbed", interventions });
  expect(rows.map(({ N }) => N)).toEqual([0, 0, 3, 0]);
});

test("single steps do not pass an intervention", async () => {
  const simulation = await createSimulation({ ...still, death: 1e-9, interventions: [{ at: 0.5, remove: 1 }] }, quiet);
  simulation.step();
  expect([simulation.time, simulation.state.size]).toEqual([0.5, 0]);
});

test("set changes the params from then on, in the model, in later values and in outcomes", async () => {
  const interventions = [{ every: 1.5, from: 1.5, set: { s: "s - 1" } }];
  const { tables } = await run({ ...replicator, interventions, outcomes: { s: { last: "s" } } }, quiet);
  const { A, B } = tables.series.rows().at(-1);
  expect(Math.log(B / A)).toBeCloseTo(0.5 * 1.5 - 0.5 * 1.5 - 1.5, 7);
  expect(tables.outcomes.rows()[0].s).toBe(-1.5);
});

test("the shares that are not assigned make up the rest in proportion", async () => {
  const init = { type: "frequency", frequencies: [2, 1, 3] };
  const [row] = await rowsOf({ ...replicator, init, interventions: [{ at: 0, state: { A: "A + B + 0.1" } }] });
  expect(row).toMatchObject(near({ A: 0.6, B: 0.1, C: 0.3 }, 1e-12));
});

test("newcomers to a game take distinct nodes", async () => {
  const [row] = await rowsOf({ ...lattice, interventions: [{ at: 0, add: { strategy: "B", count: 27 } }] });
  expect(row.B).toBe(0.75);
});

test.each(["x.species == slug", "x.species != 'grey snail'", { species: "slug" }])(
  "a removal picks a species by %j",
  async (where) => {
    const species = [{ name: "grey snail" }, { name: "slug" }];
    const rows = await rowsOf({ model: "genomes", until: 0, species, interventions: [{ at: 0, remove: 1, where }] });
    expect(rows.map(({ N }) => N)).toEqual([100, 0]);
  },
);

describe("simulation.set", () => {
  test("gives the run that the same intervention gives, and a state that is held stays current", async () => {
    const scenario = { ...lattice, seed: 1, init: { type: "uniform" } };
    const simulation = await createSimulation(scenario, quiet);
    const [population] = simulation.state.populations;
    simulation.advanceTo(1);
    simulation.set({ b: 3 });
    simulation.advanceTo(2);
    const { B } = await lastOf({ ...scenario, interventions: [{ at: 1, set: { b: 3 } }] });
    expect(population.strategies.filter((strategy) => strategy === 1).length / 36).toBe(B);
    expect(Math.max(...population.scores())).toBe(3);
  });

  test("is undone by restoring, and refuses what fixes a size", async () => {
    const simulation = await createSimulation({ ...lattice, init: { type: "monomorphic", resident: "B" } }, quiet);
    const before = simulation.save();
    simulation.set({ b: 2 });
    const after = structuredClone(simulation.save());
    const scoreAfter = (saved) => {
      simulation.restore(saved);
      return simulation.table().rows()[0].mean_score;
    };
    expect([before, after].map(scoreAfter)).toEqual([1, 2]);
    expect(() => simulation.set({ c: 1 })).toThrow("is not in params");
    expect(() => simulation.set({ side: 8 })).toThrow(
      "set.side: side cannot change during a run, since graph.size uses it",
    );
  });
});

describe.each([
  { method: "ode" },
  { method: "individuals" },
  { method: "ode", states: { ind: { own: { rate: 1 } } } },
  { method: "individuals", components: { global_rules() {} } },
])("in ecotox with %j", (engine) => {
  const animal = { model: "ecotox", ...engine, start: "birth", until: 6, record: ["individuals"] };
  const finalOf = async (scenario) =>
    (await run({ ...animal, seed: 1, ...scenario }, quiet)).tables.individuals.rows().at(-1);

  test("a concentration that is set acts like a profile, and its damage outlasts it", async () => {
    const spc = { KD: 0.5, E: 40, KD_h: 0.7, E_h: 1e3 };
    const points = [
      [0, 0],
      [2, 0],
      [2, 20],
      [4, 20],
      [4, 0],
    ];
    const interventions = [
      { at: 2, set: { dose: 20 } },
      { at: 4, set: { dose: 0 } },
    ];
    const found = await finalOf({ spc, params: { dose: 0 }, glb: { C_W: "dose" }, interventions });
    expect(found).toEqual(near(await finalOf({ spc, glb: { C_W: { points } } }), 1e-5));
  });

  test("an individual keeps its own draws", async () => {
    const scenario = {
      start: "egg",
      spc: { Z: { normal: [1, 0.2], min: 0.5 }, K_X: { uniform: [500, "K"] }, dI_max: "uptake" },
    };
    const interventions = [{ at: 0, set: { uptake: 15, K: 5000 } }];
    const found = await finalOf({ ...scenario, params: { uptake: 25, K: 1500 }, interventions });
    expect(found).toEqual(near(await finalOf({ ...scenario, params: { uptake: 15, K: 1500 } }), 1e-5));
  });

  test("a new background hazard does not reach into the past", async () => {
    const { S_z } = await finalOf({
      params: { h: 1e-4 },
      spc: { h_b: "h" },
      interventions: [{ at: 4, set: { h: 3e-4 } }],
    });
    expect(-Math.log(S_z)).toBeCloseTo(4e-4 + 6e-4, 9);
  });
});

test.each([
  [still, { remove: 0.5 }, "interventions[0]: it has no time"],
  [still, { at: 1 }, "interventions[0]: it does nothing"],
  [still, { at: 1, every: 1, remove: 1 }, "interventions[0].every: cannot be combined with at"],
  [still, { at: 1, remove: 50 }, "interventions[0].remove: 50 is out of range"],
  [still, { at: 1, remove: 1, where: "x.y > 0" }, "interventions[0].where: x.y is unknown"],
  [still, { at: 1, add: { count: 1, y: 0 } }, "interventions[0].add.y: unknown key"],
  [
    still,
    { at: 1, state: { N: 0 } },
    "interventions[0].state: this model does not have this action. As it is, it takes set, remove and add.",
  ],
  [still, { at: 1, set: { death: 1 } }, 'interventions[0].set.death: "death" is not in params'],
  [{ ...still, params: { K: 5 }, init: { count: "K" } }, { at: 1, set: { K: 9 } }, "since init.count uses it"],
  [
    { ...still, params: { mu: 0 }, spaces: { z: { type: "real", mutation: "mu" } } },
    { at: 1, set: { mu: 2 } },
    "interventions[0].set: the values that are set at t = 1 cannot be used. spaces.z.mutation",
  ],
  [lattice, { at: 1, remove: 0.5 }, "only under update.schedule: ecology"],
  [lattice, { at: 1, add: { strategy: "B", count: 37 } }, "interventions[0].add.count: there are only 36 nodes"],
  [replicator, { at: 1, state: { a: 0 } }, "Did you mean A?"],
  [{ model: "genomes", species: [{}] }, { at: 1.5, remove: 1 }, "Use whole generations"],
  [{ model: "genomes", species: [{}] }, { at: 1, add: { count: 1, row: 3 } }, "interventions[0].add: row"],
  [
    { model: "ecotox", thresholds: { of: ["S"] } },
    { at: 1, state: { X: 0 } },
    "interventions: thresholds are found from runs of their own",
  ],
])("bad input is refused with its place: %#", async (scenario, intervention, message) => {
  await expect(check({ ...scenario, interventions: [intervention] }, quiet)).rejects.toThrow(message);
});

test("a restart undoes what interventions have set, keeps what was set by hand, and applies them all again", async () => {
  const simulation = await createSimulation({
    ...lattice,
    seed: 1,
    params: { ...lattice.params, c: 1 },
    game: { ...lattice.game, payoffs: ["c", "b"] },
    interventions: [
      { at: 0, add: { strategy: "B", count: 18 } },
      { at: 1, set: { b: "b + 1" } },
    ],
  });
  const score = () => simulation.table().rows()[0].mean_score;
  const strategies = () => simulation.table("individuals").column("strategy");
  const start = strategies();
  simulation.state.restart();
  expect(strategies()).toEqual(start);
  simulation.advanceTo(1.5);
  simulation.set({ c: 5 });
  simulation.state.restart(7);
  expect(score()).toBe((5 + 1) / 2);
  expect(strategies()).not.toEqual(start);
});

test("a name that is both a species and a sex does not stand for the wrong one", async () => {
  const species = ["male", "other"].map((name) => ({ name, N: 2 }));
  const interventions = [{ at: 0, remove: 1, where: "x.species == male" }];
  await expect(run({ model: "genomes", seed: 1, until: 1, species, interventions })).rejects.toThrow(
    '"male" is unknown',
  );
});
