import { join } from "node:path";
import { analyse, createSimulation, fixation, sensitivity } from "evarium";
import { describe, expect, test } from "vitest";
import { ROOT } from "./testing/command.ts";
import { exampleFiles, small } from "./testing/scenarios.ts";
import { warningsOf, withWarnings } from "./testing/warnings.ts";

const { games, traits, ecotox, genomes } = small;

const keysOf = (warnings) => warnings.map((warning) => warning.split(":")[0]);

describe("settings without effect", () => {
  const params = { K: 100 };
  const scaled = ({ z }) => z / params.K;
  const supply = (d, p) => {
    d.glb.X = p.params.K;
  };
  const cyclic = {
    type: "matrix",
    payoffs: [
      [0, 1, -1],
      [-1, 0, 1],
      [1, -1, 0],
    ],
  };
  test.each([
    [["fitness.selection"], { ...games, fitness: { selection: 0.1 } }],
    [
      ["update.noise", "sweep.k"],
      { ...games, params: { k: 1 }, update: { rule: "best", noise: "k" }, sweep: { k: [1, 2] } },
    ],
    [["update.noise"], { ...games, game: { type: "sir" }, update: { noise: 2, references: 3 } }],
    [["params.a", "params.b"], { ...games, params: { a: 1, b: "2 * a" } }],
    [["sweep.migration.probability"], { ...games, method: "ode", sweep: { "migration.probability": [0, 0.5] } }],
    [
      ["update.rule"],
      {
        ...games,
        update: { rule: "best" },
        populations: { a: { update: { rule: "thermal" } }, b: { update: { schedule: "imitate" } } },
      },
    ],
    [["init"], { ...games, init: { type: "monomorphic" } }],
    [["init"], { ...games, method: "ode", game: cyclic }],
    [["game.peer_fine"], { ...games, game: { type: "public-goods", peer_fine: 2 } }],
    [["sweep.spc.T_A"], { ...ecotox, sweep: { "spc.T_A": [4000, 8000] } }],
    [
      ["sweep.spc.E.0.1"],
      { ...ecotox, exposure: [5], spc: { KD: [[1, 0, 0, 0]], E: [[5, 5, 5, 5]] }, sweep: { "spc.E.0.1": [1, 9] } },
    ],
    [["spaces.z.range"], { ...traits, spaces: { z: { type: "real", range: 0.1 } } }],
    [["sweep.K"], { ...traits, params, competition: (_x, _y) => 1 / params.K, sweep: { K: [50, 500] } }],
    [["sweep.K"], { ...traits, params, death: (x) => scaled(x), sweep: { K: [50, 500] } }],
    [
      ["sweep.K"],
      {
        ...ecotox,
        params,
        components: {
          global_ode: (d) => {
            d.glb.X = Math.abs(params.K);
          },
        },
        sweep: { K: [1, 2] },
      },
    ],
    [["exposure"], { ...ecotox, exposure: [0, 10] }],
    [["exposure"], { ...ecotox, exposure: [0, 10], spc: { KD_h: 1 } }],
    [["sweep.spc.H_p"], { ...ecotox, links: { H_p: "0.3 * S_max" }, sweep: { "spc.H_p": [10, 200] } }],
    [["components.global_rules"], { ...ecotox, components: { global_rules() {} } }],
    [["species[0].recombination"], genomes({ recombination: 2 })],
  ])("%j get one warning each", async (keys, scenario) => {
    expect(keysOf(await warningsOf(scenario))).toEqual(keys);
  });

  test.each([
    ["a key of another method", { ...games, equations: { dt: 0.1 } }],
    [
      "a key that one sweep point uses",
      { ...games, update: { noise: 2 }, sweep: { "update.schedule": ["imitate", "async", "death-birth"] } },
    ],
    [
      "a key that one of many points uses",
      {
        ...games,
        fitness: { selection: 2 },
        sweep: { "graph.size": { from: 10, to: 179, count: 170 }, "fitness.map": ["none", "static", "none"] },
      },
    ],
    [
      "a key that one population uses",
      { ...games, update: { noise: 2 }, populations: { a: {}, b: { update: { rule: "best" } } } },
    ],
    ["a param of a param, and of a shared key", { ...games, params: { a: 1, b: "2 * a" }, until: "b" }],
    [
      "a param that a function reads",
      {
        ...traits,
        params,
        competition() {
          return 1 / this.params.K;
        },
        sweep: { K: [50, 500] },
      },
    ],
    [
      "a param that a helper reads",
      { ...ecotox, params, components: { global_ode: (d, _u, p) => supply(d, p) }, sweep: { K: [1, 2] } },
    ],
    [
      "a model whose rates are yet to be fitted",
      {
        ...ecotox,
        start: "birth",
        survival: "guts-sd",
        fit: { data: join(ROOT, "examples/ecotox/guts-fit-constant.csv") },
      },
    ],
    ["a value that its own link reads", { ...ecotox, links: { kappa: "S_max / 1000" }, spc: { kappa: 0.6 } }],
    ["an exposure that a state reads", { ...ecotox, exposure: [1], states: { glb: { dose: { rate: "C_W[0]" } } } }],
  ])("%s gets none", async (_, scenario) => {
    expect(await warningsOf(scenario)).toEqual([]);
  });

  test("include a value that is set from outside, where a function cannot see it", async () => {
    const scenario = { ...traits, params, competition: () => 1 / params.K };
    expect(await warningsOf(scenario)).toEqual([]);
    expect(keysOf(await warningsOf(scenario, { set: { K: 5 } }))).toEqual(["params.K"]);
  });

  test("are found in fixation too", async () => {
    const scenario = { ...games, seed: 1, update: { schedule: "birth-death" }, fitness: { selection: 0.1 } };
    const { warnings } = await withWarnings(fixation, scenario, { exact: true });
    expect(keysOf(warnings)).toEqual(["fitness.selection"]);
  });

  test("are found in analyse, which reads the keys of all methods", async () => {
    const scenario = {
      ...games,
      seed: 1,
      params: { spare: 1 },
      fitness: { selection: 0.1 },
      sweep: { "equations.adjusted": [false] },
    };
    const { warnings } = await withWarnings(analyse, scenario, { table: "equilibria" });
    expect(keysOf(warnings)).toEqual(["fitness.selection", "params.spare"]);
  });

  test("are found by analyse in traits, where only runs read how the trait mutates", async () => {
    const warned = async (keys) => {
      const scenario = { ...traits, birth: "gaussian(x.z, 0, 1)", competition: 0.01, ...keys };
      const { warnings } = await withWarnings(analyse, scenario, { range: [-1, 1] });
      return keysOf(warnings);
    };
    const spaces = { z: { type: "real", mutation: "mu", range: 0.1 } };
    expect(await warned({ params: { mu: 0.1 }, spaces })).toEqual([]);
    expect(await warned({ params: { mu: 0.1 }, spaces, sweep: { mu: [0.1, 0.2] } })).toEqual(["sweep.mu"]);
    expect(await warned({ spaces: { z: { type: "real", range: 0.1 } } })).toEqual(["spaces.z.range"]);
  });

  test("are found among the inputs of sensitivity", async () => {
    const ranges = Object.fromEntries(["b", "spare", "equations.length"].map((name) => [name, { from: 1, to: 2 }]));
    const scenario = {
      model: "games",
      method: "ode",
      seed: 1,
      until: 1,
      params: { b: 1, spare: 1 },
      game: { type: "constant", strategies: ["A", "B"], payoffs: [0.5, "b"] },
      fitness: { map: "static" },
      update: { schedule: "birth-death" },
      vary: { count: 4, ranges },
      outcomes: { share: { last: "B" } },
    };
    const { warnings } = await withWarnings(sensitivity, scenario);
    const unused = warnings.filter((warning) => warning.includes("has no effect"));
    expect(unused).toEqual([expect.stringContaining("equations.length"), expect.stringContaining("spare")]);
  });

  test("are found in a simulation, unless a change by hand could give them an effect", async () => {
    const scenario = { ...traits, params: { spare: 1 }, init: { count: 0 } };
    const warnings = [];
    await createSimulation(scenario, { onWarning: (warning) => warnings.push(warning) });
    expect(keysOf(warnings)).toEqual(["params.spare"]);
    expect(keysOf(await warningsOf(scenario))).toEqual(["init", "params.spare"]);
  });

  test("are in no example, nor is any other cause for a warning", async () => {
    for (const file of exampleFiles) expect(await warningsOf(join(ROOT, "examples", file)), file).toEqual([]);
  });
});
