// Slips in keys, formulas and functions, which must give either the number that was meant or a message.

import { check } from "evarium";
import { describe, expect, test } from "vitest";
import { evaluateFormula } from "../src/formula/bind.ts";
import { small } from "./testing/scenarios.ts";
import { runWithWarnings, warningsOf } from "./testing/warnings.ts";

const { traits } = small;
const valueOfFormula = (formula) => evaluateFormula(formula, { x: 2 }, []);

describe("formulas", () => {
  test.each([
    ["0.9 < 0.5 < 0.95", 0],
    ["1 < x <= 2 < 3", 1],
    ["3 > x > 1", 1],
    ["x == 2 == 2", 1],
    ["(0.9 < 0.5) < 0.95", 1],
    ["1 < x == 3 < 4", 1],
    ["7 % -4 + 7%4 + x%-3", 8],
  ])("%s is %d", (formula, value) => {
    expect(valueOfFormula(formula)).toBe(value);
  });

  test.each(["5%", "5% + 0.1", "5 % - x", "5%-0.1", "5% x", "x * (1 + 5%)"])("%s is refused", (formula) => {
    expect(() => valueOfFormula(formula)).toThrow("For 5 per cent, write 0.05");
  });

  test("a rate that is never positive gets one warning, whatever the sweep", async () => {
    expect(await warningsOf({ ...traits, sweep: { death: [-0.5, -1, "-x.z^2"] } })).toEqual([
      expect.stringMatching(/^death: .*negative/),
    ]);
    expect(await warningsOf({ ...traits, birth: "1 - x.z^2" })).toEqual([]);
    const update = { schedule: "ecology", birth_rate: -2 };
    expect(await warningsOf({ ...small.games, update })).toEqual([
      expect.stringMatching(/^update.birth_rate: .*negative/),
    ]);
  });

  test("an index beyond its array is found by check", async () => {
    const spaces = { p: { type: "graph", graph: { type: "star", size: 4 } } };
    const short = { ...traits, spaces, params: { th: [1, 2, 3] }, init: { count: 50 }, birth: "th[x.p]" };
    await expect(check(short, { onWarning() {} })).rejects.toThrow("birth: th has no entry 3");
    expect(await warningsOf({ ...short, init: { count: 5, p: 0 } })).toEqual([expect.stringContaining("no entry 3")]);
    expect(await warningsOf({ ...short, birth: "x.p < 3 ? th[x.p] : 1" })).toEqual([]);
    expect(await warningsOf({ ...short, birth: "th[floor(t)]", until: 3 })).toEqual([]);
  });

  test.each([
    [{ ...traits, generations: 100 }, "until"],
    [{ ...traits, birth: "z" }, "x.z"],
    [{ model: "games", game: { type: "sir" }, update: { rule: "fermi" } }, "thermal"],
  ])("another word for ours is answered with ours: %#", async (scenario, meant) => {
    await expect(check(scenario)).rejects.toThrow(`Did you mean ${meant}?`);
  });
});

describe("keys", () => {
  const guts = { model: "ecotox", start: "birth", survival: "guts-sd", until: 4, exposure: [1] };
  const toxic = { ...guts, spc: { KD_h: 0.7, E_h: 3, B_h: 0.6 }, thresholds: { of: ["S_z"] } };
  const genomes = (species) => ({ model: "genomes", params: { s: 1 }, species: [{ growth_rate: "s", ...species }] });
  const varying = (ranges) => ({ ...toxic, vary: { count: 2, ranges } });
  const lc = (outcome) => ({ ...toxic, outcomes: { lc50: outcome } });

  test.each([
    [{ ...traits, spaces: { laying_date: { type: "real" } } }, /It has no _.* such as layingDate\./],
    [{ ...traits, params: { "start-size": 1 } }, "such as start_size."],
    [{ ...traits, params: { "2nd": 1 } }, "such as x2nd."],
    [genomes({ name: "+ food" }), "such as food."],
    [{ ...genomes({}), collectors: { "old ones": { individuals: { age: "age" } } } }, "such as old_ones."],
    [varying({ E_h: { from: 1, to: 2 } }), "Did you mean spc.E_h?"],
    [{ ...genomes({}), growth_rate: 3 }, "Did you mean species.0.growth_rate?"],
    [{ ...genomes({}), S: 3 }, "Did you mean s?"],
    [varying({ "spc.E_h": [1, 2] }), "expected a map of keys (from, to, scale), but got a list of 2."],
    [lc({ last: "factor" }), "Add table: thresholds"],
    [{ ...lc({ table: "thresholds", last: "factor" }), thresholds: undefined }, "add the key thresholds"],
    [lc({ table: "thresholds", last: "factor", where: { level: 20 } }), "Use 10 or 50."],
    [{ ...toxic, exposure: [{ points: [[0, 1]], unit: "µM" }] }, "give scale"],
    [genomes({ ploidy: "diploid" }), "Give a number"],
    [genomes({ mutation_probabilities: 0.1 }), "such as [0.1, 0, 0]."],
  ])("a refusal gives a remedy: %#", async (scenario, remedy) => {
    await expect(check(scenario)).rejects.toThrow(remedy);
  });

  test("a haploid's pleiotropy matrix in a diploid gets a warning", async () => {
    const diploid = (row, keys = {}) => warningsOf(genomes({ ploidy: 2, pleiotropy_matrix: [row], ...keys }));
    expect(await diploid([1, 1, 1, 0])).toEqual([expect.stringContaining("it is read as 2 genes")]);
    expect(await diploid([1, 0, 1, 0])).toEqual([]);
    expect(await diploid([1, 1, 1, 0], { number_of_genes: 2 })).toEqual([]);
  });

  test("levels that are written as shares get a warning", async () => {
    const atLevels = (levels) => warningsOf({ ...toxic, thresholds: { of: ["S_z"], levels } });
    expect(await atLevels([0.1, 0.5])).toEqual([expect.stringContaining("in per cent")]);
    expect(await atLevels([0.1, 50])).toEqual([]);
  });

  test("a run that lacks the estimates of its fit gets a warning", async () => {
    const warningsIn = async (scenario) => (await runWithWarnings(scenario)).warnings;
    const fit = { data: "test.csv" };
    expect(await warningsIn({ ...guts, fit })).toEqual([expect.stringMatching(/default of spc.KD_h, .* --fit/)]);
    expect(await warningsIn({ ...toxic, fit })).toEqual([]);
    const estimate = { "spc.E_h": { from: 1, to: 9 }, "spc.h_b": { from: 0, to: 1 } };
    expect(await warningsIn({ ...toxic, fit: { ...fit, estimate } })).toEqual([expect.stringContaining("of spc.h_b,")]);
  });
});

describe("functions", () => {
  const seasonal = (_x, t) => (t > 1 ? 2 : 0);

  test.each([(...all) => seasonal(...all), (x, t = 0) => seasonal(x, t)])(
    "a wrapped rate gets the time: %s",
    async (birth) => {
      const scenario = { ...traits, until: 2, birth };
      const [wrapped, plain] = [birth, seasonal].map((one) =>
        runWithWarnings({ ...scenario, birth: one, bounds: { birth: 2 } }),
      );
      expect((await wrapped).rows).toEqual((await plain).rows);
      await expect(runWithWarnings(scenario)).rejects.toThrow(/birth: the function reads t/);
    },
  );

  test.each([
    ["callbacks.sizes", { ...traits, callbacks: { sizes: (all) => ({ N: all.size }) } }],
    ["averages.square", { ...traits, averages: { square: () => undefined } }],
    ["components.global_ode", { model: "ecotox", until: 1, components: { global_ode: () => ({ X: 1 }) } }],
    [
      "components.events[0].when",
      { model: "ecotox", until: 1, components: { events: [{ when: (_u, _p, t) => t > 0.5 }] } },
    ],
  ])("a value that %s cannot use gets one warning", async (key, scenario) => {
    const { warnings } = await runWithWarnings({ ...scenario, replicates: 2 });
    expect(warnings.map((warning) => warning.split(":")[0])).toEqual([key]);
  });

  const population = { model: "ecotox", method: "individuals", at: [1], replicates: 3 };

  test("a write to params stays in its task, and gets a warning", async () => {
    const global_rules = ({ p, u }) => {
      u.glb.X = ++p.params.k + ++p.params.list[0];
    };
    const { rows, warnings } = await runWithWarnings({
      ...population,
      params: { k: 0, list: [0] },
      components: { global_rules },
    });
    expect(rows.map(({ X }) => X)).toEqual([48, 48, 48]);
    expect(warnings).toEqual(["k", "list"].map((name) => expect.stringContaining(`writes to p.params.${name}`)));
  });

  test("a write to the environment gets a warning", async () => {
    const write = (p) => {
      p.glb.C_W[0] = 20;
    };
    const inRule = { ...population, components: { global_rules: ({ p }) => write(p) } };
    const inEvent = {
      model: "ecotox",
      until: 1,
      components: { events: [{ when: (_u, _p, t) => t - 0.5, action: (_u, p) => write(p) }] },
    };
    for (const scenario of [inRule, inEvent]) {
      expect((await runWithWarnings(scenario)).warnings).toEqual([expect.stringContaining("writes to p.glb.C_W")]);
    }
  });
});
