// Interventions against closed forms, where events or thresholds are drawn in advance and must be renewed.
import { run } from "evarium";
import { expect, test } from "vitest";
import { expectBinomial } from "../src/core/testing/samples.ts";
import { familyCases } from "./testing/family-cases.ts";
import { near } from "./testing/near.ts";
import { quiet } from "./testing/warnings.ts";

/** Checks that the last value of a formula is a binomial count.  */
async function expectLastCount(scenario, last, trials, probability) {
  const replicates = 100;
  const outcomes = { count: { last } };
  const { tables } = await run({ seed: 1, replicates, series: false, outcomes, ...scenario }, quiet);
  expectBinomial(replicates * tables["outcome-summary"].rows()[0].mean, replicates * trials, probability);
}

test.each(["auto", "gillespie", "cfm"])(
  "deaths under %s follow each rate in turn, and a harvest",
  async (algorithm) => {
    const interventions = [
      { at: 0.5, set: { d: 1 } },
      { at: 1, remove: 0.25 },
      { at: 1.2, set: { d: 0.1 } },
    ];
    const scenario = {
      model: "traits",
      algorithm,
      spaces: { z: { type: "real" } },
      birth: 0,
      death: "d",
      init: { count: 200 },
    };
    await expectLastCount({ ...scenario, params: { d: 0 }, until: 2, interventions }, "N", 200, 0.75 * Math.exp(-0.78));
  },
);

const neutral = {
  model: "games",
  game: { type: "constant", strategies: ["A", "B"], payoffs: [1, 1] },
  init: { type: "monomorphic" },
};

test.each([
  ["async", (1 - 0.4 / 200) ** 200],
  ["sync", 1 - 0.4],
])("mutation under %s begins and ends when it is set", async (schedule, memory) => {
  // Under the rule best all are equally fit, so nobody copies, and each node flips on its own.
  const interventions = [
    { at: 1, set: { mu: 0.2 } },
    { at: 2, set: { mu: 0 } },
  ];
  const scenario = {
    ...neutral,
    graph: { size: 200 },
    update: { schedule, rule: "best" },
    mutation: { probability: "mu" },
  };
  await expectLastCount({ ...scenario, params: { mu: 0 }, until: 3, interventions }, "200 * B", 200, (1 - memory) / 2);
});

test("deaths under ecology begin when they are set, after a harvest", async () => {
  const interventions = [
    { at: 0.5, remove: 0.5 },
    { at: 1, set: { d: 0.4 } },
  ];
  const update = { schedule: "ecology", birth_rate: -1, death_rate: "d" };
  const scenario = {
    ...neutral,
    graph: { type: "square", size: 196 },
    update,
    params: { d: 0 },
    until: 2,
    interventions,
  };
  await expectLastCount(scenario, "196 * A", 196, 0.5 * Math.exp(-0.4));
});

test("a harvest and a new rate of bottlenecks apply to genomes", async () => {
  const species = [{ N: 200, age: 9, growth_rate: 0, selection_coefficient: 0, bottlenecks: "p" }];
  const interventions = [
    { at: 1, remove: 0.5 },
    { at: 2, set: { p: 0.2 } },
  ];
  await expectLastCount(
    { model: "genomes", species, params: { p: 0 }, until: 4, interventions },
    "N",
    200,
    0.5 * 0.8 ** 2,
  );
});

test.each([
  ["log-logistic", 0.02, 0.3],
  ["log-logistic", 0.3, 0.02],
  ["guts-it", 0.02, 0.3],
  ["guts-it", 0.3, 0.02],
])("animals under %s die at the background hazard %d, and then at %d", async (survival, before, after) => {
  const interventions = [
    { at: 1, remove: 0.2 },
    { at: 2, set: { h: after } },
  ];
  const scenario = {
    model: "ecotox",
    method: "individuals",
    survival,
    dt: 0.25,
    glb: { N0: 100, dX_in: 1e5 },
    spc: { h_b: "h", h_S: 0 },
  };
  const survivors = 0.8 * Math.exp(-2 * before - 3 * after);
  await expectLastCount({ ...scenario, params: { h: before }, until: 5, interventions }, "N", 100, survivors);
});

test.each(familyCases.filter(({ scenario }) => !scenario.thresholds && !scenario.interventions))(
  "$name keeps its state when a param without effect is set",
  async ({ scenario: { stop, ...scenario } }) => {
    const rowsOf = async (more) => (await run({ seed: 1, ...scenario, record: [], ...more }, quiet)).series.rows();
    const before = await rowsOf({});
    const at = before[before.length >> 2].t;
    const interventions = [{ at: [at, before.at(-1).t], set: { idle: "idle + 1" } }];
    const after = await rowsOf({ params: { ...scenario.params, idle: 0 }, interventions });
    // Engines that draw events in advance draw them again, and then go another way. The others go on alike.
    const redraws = scenario.model === "traits" || (scenario.model === "games" && !/^(o|s|p)de$/.test(scenario.method));
    const compared = (rows) => rows.filter(({ t }) => !redraws || t <= at);
    expect(after).toHaveLength(before.length);
    expect(compared(after)).toEqual(compared(before).map((row) => near(row, 1e-5)));
  },
);
