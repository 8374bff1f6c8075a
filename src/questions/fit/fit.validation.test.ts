import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fit as fitScenario, run } from "../../../dist/library/index.js";
import { evarium, folderWith, printed, ROOT, textOf } from "../../../test/testing/command.ts";
import { Seed } from "../../core/random/seed.ts";
import { fitted, GUTS, morseTable, simulatedCounts, survivalSd } from "./testing/fits.ts";

test("over many simulated tests, 95 % of the intervals of GUTS cover the truth", async () => {
  const [truth, levels, tests] = [[0.8, 5, 0.15, 0.02], [0, 8, 16], 200];
  const random = Seed.of(1).random();
  const estimate = { "spc.KD_h": { from: 0.05, to: 20, scale: "log" } };
  let covered = 0;
  for (let seed = 0; seed < tests; seed++) {
    const data = morseTable(levels, simulatedCounts(survivalSd, truth, levels, 3, 100, random));
    const { rows } = await fitted({
      ...GUTS,
      seed,
      spc: { E_h: 5, h_b: 0.02 },
      fit: { data, estimate, background: "fixed" },
    });
    // The two intervals of a test are correlated, so only one of them is counted.
    const [{ low, high }, value] = seed % 2 === 0 ? [rows[0], truth[0]] : [rows[1], truth[2]];
    if (low <= value && value <= high) covered++;
  }
  // A binomial count of 200 at 0.95 lies outside these bounds once in 1,000 tries; at 0.84 or 1 nearly always.
  expect(covered).toBeGreaterThanOrEqual(179);
  expect(covered).toBeLessThanOrEqual(198);
});

const DEATHS = {
  model: "traits",
  params: { rate: 1 },
  spaces: { z: { type: "real" } },
  init: { count: 10 },
  birth: 0,
  death: "rate",
};

test("ABC finds the exact posterior of a death rate, and predicts with it", async () => {
  const estimate = { rate: { from: 0.01, to: 4 } };
  const result = await fitted({ ...DEATHS, fit: { data: "t,N\n1,5", estimate, particles: 400, simulations: 8000 } });
  const density = (rate) => (Math.exp(-rate) * (1 - Math.exp(-rate))) ** 5;
  const grid = Array.from({ length: 4000 }, (_, i) => 0.01 + (3.99 * (i + 0.5)) / 4000);
  const massBelow = (limit) => grid.reduce((sum, rate) => sum + (rate < limit ? density(rate) : 0), 0);
  expect(result.statistic("tolerance")).toBe(0);
  for (const [column, level] of Object.entries({ low: 0.025, estimate: 0.5, high: 0.975 })) {
    const standardError = Math.sqrt((level * (1 - level)) / result.statistic("effective_size"));
    expect(Math.abs(massBelow(result.rows[0][column]) / massBelow(4) - level)).toBeLessThan(4.5 * standardError);
  }
  // The survivors among 10 are nearly beta-binomial with the shapes 5 and 6, whose quantiles are 1 and 9.
  const [{ N_low, N_high }] = (await run({ ...DEATHS, seed: 1, at: [1] }, { fit: result, threads: 1 })).series.rows();
  expect([0, 1]).toContain(N_low);
  expect([8, 9]).toContain(N_high);
});

test("a fit that is interrupted in a later round, and resumed on two threads, gives the same bytes", async () => {
  const keys = { data: "n.csv", estimate: { rate: { from: 0.01, to: 4 } }, particles: 50, simulations: 1500 };
  const folder = folderWith({ "n.csv": "t,N\n0.5,7\n1,5\n2,1", "s.json": { ...DEATHS, seed: 1, fit: keys } });
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === "particles" && controller.abort(new Error("Stopped."));
  const options = { out: join(folder, "parts"), threads: 1, signal: controller.signal, onProgress };
  await expect(fitScenario(join(folder, "s.json"), options)).rejects.toThrow("Stopped.");
  expect(await printed(folder, "status", "parts")).toMatch("interrupted");
  expect((await evarium(folder, "resume", "parts", "--threads", "2")).status).toBe(0);
  await fitScenario(join(folder, "s.json"), { out: join(folder, "whole"), threads: 1, onWarning() {} });
  const contentsOf = (name) => readdirSync(join(folder, name)).map((file) => [file, textOf(folder, name, file)]);
  expect(contentsOf("parts")).toEqual(contentsOf("whole"));
  expect(await printed(folder, "run", "parts/fitted.yaml")).toMatch("replicate,t,N");
});

test("the example of DEBkiss finds the values from which its data were simulated", async () => {
  const { table: estimates } = await fitScenario(join(ROOT, "examples/ecotox/debkiss-fit.yaml"), { threads: 1 });
  for (const [i, { estimate, low, high }] of estimates.rows().entries()) {
    const standardError = (high - low) / (2 * 1.96);
    expect(Math.abs(estimate - [0.45, 0.59, 40][i])).toBeLessThan(4.5 * standardError);
    expect(standardError).toBeLessThan(0.05 * estimate);
  }
});
