// `analyse` against closed forms and plain algorithms. analysis.validation.test.ts compares it with simulations.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { analyse, fixation, plot, run } from "../dist/library/index.js";
import { evarium, folderWith, printed } from "./testing/command.ts";
import { withWarnings } from "./testing/warnings.ts";

const game = (...payoffs) => ({ model: "games", seed: 1, game: { type: "matrix", payoffs } });
const replicator = { update: { schedule: "birth-death" }, equations: { adjusted: false } };
const thermal = (noise) => ({ update: { rule: "thermal", noise } });
const TWO_ATTRACTORS = game([0, 6, -4], [-3, 0, 5], [-1, 3, 0]);
const traits = (keys) => ({
  model: "traits",
  spaces: { z: { type: "real", min: -2, max: 2 } },
  competition: 0.001,
  init: { count: 10 },
  ...keys,
});

async function tableOf(scenario, table, options = {}) {
  const results = await withWarnings(analyse, scenario, { table, ...options });
  return { rows: results.table.rows(), warnings: results.warnings.join("\n") };
}
const near = (value, digits = 8) => expect.closeTo(value, digits);

describe("equilibria", () => {
  test.each([1, 0.001])("with noise %s, every face's rest point is where payoffs are equal", async (noise) => {
    const { rows } = await tableOf({ ...TWO_ATTRACTORS, ...thermal(noise) }, "equilibria");
    expect(rows.map(({ s0, s1, stability }) => [s0, s1, stability])).toEqual([
      [0, 0, "saddle"],
      [0, near(5 / 8), "saddle"],
      [0, 1, "unstable"],
      [near(1 / 3), near(1 / 3), "stable"],
      [near(4 / 5), 0, "saddle"],
      [1, 0, "stable"],
    ]);
    // The replicator equation has −1/3 ± i√2/3 there, and this rule's slope is 1/(2 noise).
    expect([rows[3].growth * noise, rows[3].frequency * noise]).toEqual([near(-1 / 6), near(Math.SQRT2 / 6)]);
  });

  test("the rarest mutation leaves only the rest points that no absent strategy can invade", async () => {
    const { rows } = await tableOf(
      { ...TWO_ATTRACTORS, ...replicator, mutation: { probability: 1e-12 } },
      "equilibria",
    );
    expect(rows.map(({ s0 }) => s0)).toEqual([near(1 / 3), near(4 / 5), near(1)]);
  });

  test("under strong selection, a rare strategy grows at its relative fitness minus 1", async () => {
    const keys = { update: { schedule: "birth-death" }, fitness: { map: "exponential", selection: 5 } };
    const { rows } = await tableOf({ ...TWO_ATTRACTORS, ...keys }, "equilibria");
    expect(rows).toHaveLength(6);
    expect(rows[0].growth / Math.expm1(25)).toEqual(near(1));
    expect(rows[0].frequency).toBe(0);
  });

  test.each([1, 1234.567])("a line of rest points gives a warning and its ends, with payoffs × %s", async (unit) => {
    const payoffs = [3, 0, 3, 5, 1, 1, 3, 1, 3].map((payoff) => unit * payoff);
    const scenario = game(payoffs.slice(0, 3), payoffs.slice(3, 6), payoffs.slice(6));
    const { rows, warnings } = await tableOf({ ...scenario, ...replicator }, "equilibria");
    expect(rows.map(({ s0, s1, s2 }) => `${s0}${s1}${s2}`)).toEqual(["001", "010", "100"]);
    expect(warnings).toContain("line of rest points among s0 and s2");
  });

  test("predator and prey cycle around a centre, at Volterra's frequency", async () => {
    const { rows } = await tableOf("examples/games/lotka-volterra.yaml", "equilibria");
    expect(rows.map(({ stability }) => stability)).toEqual(["saddle", "neutral"]);
    expect(rows[1].frequency).toEqual(near(Math.sqrt(0.6)));
  });

  test("an endemic disease leaves 1/R₀ susceptible", async () => {
    const sir = { type: "sir", infection: 2, recovery: 0.5, waning: 0.1 };
    const { rows } = await tableOf({ model: "games", game: sir }, "equilibria");
    expect(rows).toMatchObject([
      { S: near(0.25), stability: "stable" },
      { S: 1, growth: near(1.5) },
    ]);
  });
});

describe("invasions", () => {
  const pairs = game([3, 0.5, 1], [1, 2, 0.2], [0.5, 1, 2.5]);
  const groups = {
    ...pairs,
    game: { type: "public-goods", strategies: ["C", "D", "L"] },
    fitness: { map: "exponential" },
  };
  test.each([
    { ...pairs, update: { schedule: "birth-death" } },
    { ...pairs, update: { schedule: "birth-death" }, graph: { type: "complete", size: 9 }, scores: { combine: "sum" } },
    { ...pairs, update: { schedule: "imitate" } },
    { ...pairs, update: { rule: "imitate", error: 0.1 } },
    { ...pairs, update: { rule: "proportional", references: 1 } },
    { ...pairs, update: { schedule: "death-birth" }, graph: { type: "star", size: 6 } },
    { ...groups, update: { schedule: "death-birth" } },
  ])("are those of fixation --exact under $update", async (keys) => {
    const scenario = { graph: { size: 12 }, ...keys };
    const { rows } = await tableOf({ ...scenario, mutation: { probability: 0.1 } }, "invasions");
    expect(rows).toHaveLength(6);
    for (const { resident, mutant, probability } of rows.slice(2, 5)) {
      const { table } = await fixation(
        { ...scenario, init: { type: "mutant", resident, mutant } },
        { exact: true, threads: 1 },
      );
      expect(probability / table.numbers("probability")[0]).toEqual(near(1));
    }
  });

  test("shares that rest on few sampled fixations get a warning", async () => {
    const neutral = { ...game([1, 1], [1, 1]), update: { schedule: "birth-death" }, graph: { type: "line", size: 30 } };
    // A mutant fixes once in 30 runs, so the error of a share is about 0.1 with 300 samples, and 0.025 with 6,000.
    expect((await tableOf(neutral, "rare-mutation", { samples: 300 })).warnings).toContain("uncertain by about 0.");
    expect((await tableOf(neutral, "rare-mutation", { samples: 6000 })).warnings).toBe("");
  });

  test("shares are right where even one event's probability underflows", async () => {
    // Under this rule, ρ(A)/ρ(B) = exp(Σ Δ/noise), and that sum is (a + b − c − d)N/2 − a + d.
    const [size, noise, a, b, c, d] = [100, 0.001, 3, 0, 1, 1.97961];
    const { rows } = await tableOf({ ...game([a, b], [c, d]), ...thermal(noise), graph: { size } }, "rare-mutation");
    expect(Math.log(rows[0].share / rows[1].share)).toEqual(near((((a + b - c - d) * size) / 2 - a + d) / noise, 6));
  });
});

describe("stationary", () => {
  test("solves the chain as it is written out plainly", async () => {
    const [size, mu, payoffs] = [12, 0.05, [1, 1.5, 0.7]];
    const scenario = {
      model: "games",
      game: { type: "constant", payoffs },
      graph: { size },
      mutation: { probability: mu },
    };
    const { rows } = await tableOf({ ...scenario, ...thermal(1) }, "stationary");
    const states = rows.map((row) => Object.values(row).slice(0, 3) as number[]);
    const balance = Matrix.zeros(states.length, states.length);
    for (const [from, n] of states.entries()) {
      for (const [j, k] of [0, 1, 2].flatMap((j) => [1, 2].map((by) => [j, (j + by) % 3])).filter(([j]) => n[j] > 0)) {
        const copies = n[k] / (size - 1) / (1 + Math.exp(payoffs[j] - payoffs[k]));
        const rate = (n[j] / size) * ((1 - mu) * copies + mu / 2);
        balance.set(
          states.findIndex((m) => m[j] === n[j] - 1 && m[k] === n[k] + 1),
          from,
          rate,
        );
        balance.set(from, from, balance.get(from, from) - rate);
      }
    }
    balance.setRow(
      0,
      states.map(() => 1),
    );
    const expected = solve(balance, Matrix.columnVector(states.map((_, i) => +(i === 0)))).getColumn(0);
    expect(rows.map(({ probability }) => probability)).toEqual(expected.map((value) => near(value, 11)));
  });

  test("equal conventions share the time, though passing between them is rarer than 10⁻³⁰⁰", async () => {
    const conventions = { ...game([1, 0, 0], [0, 1, 0], [0, 0, 1]), ...thermal(0.001), graph: { size: 60 } };
    const { rows } = await tableOf({ ...conventions, mutation: { probability: 1e-15 } }, "stationary");
    const uniform = rows.filter(({ s0, s1, s2 }) => Math.max(s0, s1, s2) === 60);
    expect(uniform.map(({ probability }) => probability)).toEqual([near(1 / 3), near(1 / 3), near(1 / 3)]);
  });
});

describe("singular points", () => {
  test("alternate between the troughs and peaks of the birth rate", async () => {
    const { rows } = await tableOf(traits({ birth: "2 + sin(2*x.z)" }), "singular-points");
    expect(rows).toEqual([
      { z: near(-Math.PI / 4), kind: "repeller", convergence: near(4, 5), curvature: near(4, 5), N: near(1000, 5) },
      { z: near(Math.PI / 4), kind: "stable", convergence: near(-4, 5), curvature: near(-4, 5), N: near(3000, 5) },
    ]);
  });

  test("on a circle include the point at which its ends meet, once", async () => {
    const spaces = { z: { type: "real", min: 0, max: 1, periodic: true } };
    const { rows } = await tableOf(traits({ spaces, birth: "2 + cos(2*pi*x.z)" }), "singular-points");
    expect(rows).toMatchObject([
      { z: near(0), kind: "stable", curvature: near(-4 * Math.PI ** 2, 4) },
      { z: near(0.5), kind: "repeller" },
    ]);
  });

  test.each([
    ["20 - (x.z - 0.1)^4", ["degenerate"]],
    ["20 + (x.z - 0.1)^3", ["degenerate"]],
    ["20 + (x.z - 0.1)^3 - 1e-6*x.z", ["stable", "repeller"]],
  ])("of %s are %s", async (birth, kinds) => {
    const { rows } = await tableOf(traits({ birth }), "singular-points");
    expect(rows.map(({ kind }) => kind)).toEqual(kinds);
  });

  test("in a game for groups, all co-players are residents", async () => {
    const continuous = { type: "continuous", size: 4, traits: { u: [0, 1] }, payoff: "x.u*(y.u - 0.5) - x.u^2" };
    const { rows } = await tableOf({ model: "games", game: continuous }, "singular-points");
    // D = 3u − 0.5 − 2u.
    expect(rows).toMatchObject([
      { u: near(0.5), kind: "garden-of-eden", convergence: near(1, 5), curvature: near(-2, 5) },
    ]);
  });

  test("equal patches change nothing but N, however offspring disperse", async () => {
    const patch = { type: "graph", graph: { type: "line", size: 4 }, mutation: 0.3, range: 2 };
    const scenario = traits({
      spaces: { patch, z: { type: "real", min: -1, max: 1 } },
      birth: "gaussian(x.z, 0.3, 1)",
      competition: "(x.patch == y.patch) * gaussian(x.z, y.z, 0.5) / 1000",
    });
    const { rows } = await tableOf(scenario, "singular-points");
    expect(rows).toEqual([
      { z: near(0.3), kind: "branching", convergence: near(-1, 5), curvature: near(3, 5), N: near(4000, 5) },
    ]);
  });

  test("a resident that cannot persist is named, and has no invasion fitness", async () => {
    const { rows, warnings } = await tableOf(traits({ birth: "1 - x.z", death: 0.5 }), "invasion-fitness");
    expect(rows.every(({ resident, fitness }) => (fitness === null) === resident > 0.5)).toBe(true);
    expect(warnings).toContain("With z from about 0.52 to 2, the resident cannot persist.");
  });
});

test.each([
  [{ update: { rule: "best" } }, "equilibria", {}, /best jumps.*Use invasions or rare-mutation/s],
  [{}, "stationary", {}, /mutation.probability: is 0/],
  [{}, "singular-points", {}, /is for traits and continuous games.*Use equilibria, invasions or rare-mutation/s],
  [{ graph: { size: 5000 }, mutation: { probability: 0.1 } }, "stationary", {}, /12,507,501 states/],
  [
    { ...thermal(0.01), graph: { type: "square", side: 5 } },
    "rare-mutation",
    { samples: 3 },
    /More samples are needed/,
  ],
  [{}, "equilibrium", {}, /Did you mean equilibria/],
  [{}, "equilibria", { range: [2, 1] }, /--range: "2,1" is not a range/],
])("%j has no table %s with %j", async (keys, table, options, message) => {
  await expect(tableOf({ ...game([1, 0, 0], [0, 1, 0], [0, 0, 1]), ...keys }, table, options)).rejects.toThrow(message);
});

test("the command prints the first table, and writes and draws all that apply", async () => {
  const scenario = { ...game([-0.5, 2], [0, "v"]), ...thermal(1), params: { v: 1 }, graph: { size: 10 } };
  const folder = folderWith({ "s.json": { ...scenario, mutation: { probability: 0.01 }, sweep: { v: [1, 3] } } });
  expect(await printed(folder, "analyze", "s.json")).toMatch(/^v,s0,s1,stability,growth,frequency\n1,/);
  expect((await evarium(folder, "analyse", "s.json", "--out", "out", "--plot", "--threads", "1")).status).toBe(0);
  const tables = ["equilibria", "invasions", "rare-mutation", "stationary"].map((name) => `${name}.csv`);
  const figures = ["rest-points", "bifurcation", "invasions", "rare-mutation", "stationary"].map(
    (name) => `${name}.svg`,
  );
  expect(readdirSync(join(folder, "out"))).toEqual(expect.arrayContaining([...tables, ...figures]));
});

test("a simulation's figures show the theory just where it applies", async () => {
  const svgOf = async (scenario, figure) =>
    (await plot(await run({ until: 2, seed: 1, ...scenario }, { threads: 1 }), { figures: [figure] }))[0].svg;
  expect(await svgOf(TWO_ATTRACTORS, "simplex")).toContain(">saddle<");
  expect(await svgOf({ ...TWO_ATTRACTORS, graph: { type: "square", side: 5 } }, "simplex")).not.toContain(">saddle<");
  const spread = { record: ["individuals"], init: { count: 50, z: { uniform: [-1, 1] } } };
  expect(await svgOf(traits({ ...spread, birth: "gaussian(x.z, 0, 1)" }), "trait-time")).toContain(">stable<");
  expect(await svgOf(traits({ ...spread, birth: "gaussian(x.z, t, 1)" }), "trait-time")).not.toContain(">stable<");
});
