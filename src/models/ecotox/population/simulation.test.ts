import { createSimulation, toCsv } from "evarium";
import { describe, expect, test } from "vitest";
import { expectBinomial } from "../../../core/testing/samples.ts";
import { ENGINES, expectClose, expectSameRows, lastRow, PLAIN, profileOf, rowsOf, TIGHT } from "../testing/runs.ts";
import { textbookPopulation } from "../testing/textbook-population.ts";

const method = "individuals";

describe.each(ENGINES)("the %s engine", (_, engine) => {
  test.each([100, 0.5])("takes the steps of the manual, with and without enough food, with H_p = %d", async (H_p) => {
    const [dt, glb, spc] = [0.1, { N0: 3, dX_in: 3000, k_V: 0.05 }, { a_max: 14.02, tau_R: 1.95, H_p }];
    const rows = await rowsOf({ ...engine, method, dt, until: 30, every: dt, glb, spc: { ...spc, h_S: 0 } });
    const expected = textbookPopulation({ steps: 300, dt, ...glb, ...spc });
    expect(expected.some(({ X }) => X === 0) && expected.at(-1).dead_age > 3).toBe(true);
    expectSameRows(rows.slice(1), expected, 1e-8);
  });

  test.each(["log-logistic", "guts-sd", "guts-it"])("lets the fraction S_z survive, under %s", async (survival) => {
    const spc = { KD_h: 1, E_h: survival === "guts-sd" ? 5 : 9, B_h: survival === "guts-sd" ? 0.1 : 3, h_b: 0.05 };
    const keys = { ...engine, method, survival, start: "birth", dt: 0.25, until: 4, at: [4], spc };
    const survivors = await rowsOf({ ...keys, glb: { N0: 3000, dX_in: 1e9, C_W: 8 } }, "individuals");
    expectBinomial(survivors.length, 3000, survivors[0].S_z);
  });

  test("kills by the background hazard in the egg too", async () => {
    const row = await lastRow({ ...engine, method, dt: 0.25, until: 0.75, glb: { N0: 4000 }, spc: { h_b: 1 } });
    expectBinomial(row.dead_hazard, 4000, 1 - Math.exp(-0.75));
  });

  test("applies the hazard of starvation once S is below its critical fraction", async () => {
    const [dt, h_S] = [0.25, 0.6];
    const keys = { ...engine, method, start: "birth", dt, until: 2, glb: { N0: 4000, dX_in: 0 }, spc: { h_S } };
    const firstStarving = Math.ceil(Math.log(0.66) / Math.log(1 - (dt * 0.59) / 0.8));
    expectBinomial((await lastRow(keys)).N, 4000, Math.exp(-h_S * dt * (8 - firstStarving + 1)));
  });

  test("gives age precedence over the other causes of death", async () => {
    const spc = { a_max: 0.01, h_S: 1e9, W_S_rel_crit: 2, h_b: 1e9 };
    expect(await lastRow({ ...engine, method, until: 1, spc })).toMatchObject({ N: 0, dead_age: 1, mean_S: null });
  });

  test("steps damage exactly, however long the step", async () => {
    const keys = {
      ...engine,
      method,
      start: "birth",
      dt: 0.5,
      until: 2,
      glb: { C_W: 5 },
      spc: { KD: [[30, 0.3, 0, 0]] },
    };
    const row = (await rowsOf(keys, "individuals")).at(-1);
    expectSameRows([row], [{ D_G_0: 5, D_M_0: 5 * (1 - Math.exp(-0.6)), D_A_0: 0 }], 1e-12);
  });

  test("spawns from a reproduction buffer that is set", async () => {
    const population = await createSimulation({ model: "ecotox", ...engine, method, start: "birth", glb: { N0: 2 } });
    population.advanceTo(1);
    population.state.set("R", 3.5 * 19.42, 1);
    population.advanceTo(2);
    expect(population.state.ids).toEqual([0, 1, 2, 3, 4]);
    expect([1, 4].map((id) => population.state.get("cum_repro", id))).toEqual([3, 0]);
    expect(population.state.get("cohort", 4)).toBe(1);
    expect(() => population.table("events")).toThrow("record: events are kept only on request");
  });
});

test("the built-in and the plain engine give the same results from the same seed", async () => {
  const keys = {
    method,
    until: 24,
    every: 6,
    dt: 0.1,
    survival: "guts-sd",
    glb: { N0: 9, dX_in: 9000, V_patch: 0.3, T: profileOf([0, 24], [291, 296]) },
    exposure: [0, [profileOf([5, 9, 12], [0, 25, 0]), 2]],
    spc: {
      Z: { lognormal: [0, 0.2] },
      a_max: { uniform: [8, 30] },
      KD: 0.5,
      E: 60,
      KD_h: 1,
      E_h: 12,
      B_h: 0.01,
      h_b: 0.01,
    },
  };
  for (const table of ["series", "individuals", "events", "parameters"]) {
    expectSameRows(await rowsOf(keys, table), await rowsOf({ ...keys, ...PLAIN }, table), 1e-8);
  }
  const causes = (await rowsOf(keys, "events")).map((row) => row.cause_of_death);
  expect(new Set(causes)).toEqual(new Set([null, "age", "starvation", "hazard"]));
});

test.each([
  ["whole slopes", { B: [[1, 2, 3, 8]], B_h: 4 }, {}],
  ["slopes that differ between individuals", { B: { uniform: [0.01, 12] }, B_h: { uniform: [1, 5] } }, {}],
  ["powers that overflow", { KD: [[1, 0, 0, 1]], E: 1e-200, B: [[2, 2, 2, 2.5]], E_h: 1e-200, B_h: 2 }, { dt: 1e-4 }],
  ["thresholds", { E: { uniform: [0, 30] }, B: 0.02 }, { response: "threshold" }],
  ["peaks", { B_h: 2.5 }, { survival: "guts-it" }],
  ["own states", {}, { states: { ind: { felt: { rate: "D_M_0 + d.D_h_0 + f_A + S_z + d.S" } } } }],
])("the kernel's stress equals the plain engine's, with %s", async (_, own, { dt = 0.1, ...more }) => {
  const spc = { KD: { uniform: [0, 2] }, E: { uniform: [30, 90] }, KD_h: 1, E_h: 40, h_b: 0.01, ...own };
  const pulse = profileOf([0, 20 * dt, 60 * dt], [0, 30, 0]);
  const glb = { N0: 21, dX_in: 20_000, C_W: pulse };
  const keys = { method, start: "birth", dt, until: 120 * dt, every: 30 * dt, glb, spc, ...more };
  const rows = await rowsOf(keys, "individuals");
  expectSameRows(rows, await rowsOf({ ...keys, ...PLAIN }, "individuals"), 1e-10);
  expect(rows.some(({ f_G, S_z }) => f_G < 0.99 && S_z < 0.99)).toBe(true);
});

test("one individual approaches its life history in proportion to dt", async () => {
  const keys = { until: 10, at: [10], glb: { C_W: 20 }, spc: { KD: 0.5, E: 60, tau_R: 99 } };
  const exact = (await lastRow({ ...keys, ...TIGHT })).S;
  const errorAt = async (dt) => (await lastRow({ ...keys, method, dt })).biomass - exact;
  // Euler's method is of first order, which gives the ratio 4. The orders 1/2 and 2 would give 2 and 16.
  expectClose((await errorAt(0.002)) / (await errorAt(0.0005)), 4, 0.15);
});

test("populations that share the kernel do not disturb each other", async () => {
  const start = (N0) => createSimulation({ model: "ecotox", method, seed: 1, glb: { N0, dX_in: 2000 * N0 } });
  const alone = await start(7);
  alone.advanceTo(20);
  const [small, large] = [await start(7), await start(300)];
  for (let day = 1; day <= 20; day++) for (const population of [small, large]) population.advanceTo(day);
  expect(toCsv(small.table("individuals"))).toBe(toCsv(alone.table("individuals")));
});

test("a population too large for memory is refused before it is made", async () => {
  await expect(rowsOf({ method, glb: { N0: 1e9 } })).rejects.toThrow(/glb\.N0: .*1,000,000,000 individuals/);
  await expect(rowsOf({ method, start: "birth", states: { ind: { R: { init: 1e15 } } } })).rejects.toThrow("at t = 2");
});
