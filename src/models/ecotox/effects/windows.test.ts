import { run } from "evarium";
import { expect, test } from "vitest";
import { expectClose, profileOf, refusal, rowsOf } from "../testing/runs.ts";

const [times, levels] = [
  [0, 4, 5, 7, 12, 13, 17, 20],
  [0, 0, 9, 0, 0, 4, 3, 0],
];
const spc = { KD: [[0, 0, 1, 0]], E: 5, KD_h: 0.3, E_h: 2, B_h: 0.05 };
const keys = { start: "birth", survival: "guts-sd", until: 20, spc, exposure: [profileOf(times, levels)] };

test.each(["S_z", "S"])("for %s, each window is a run of its own, and thresholds has the worst", async (column) => {
  const effect = { of: [column], levels: [20] };
  const windowed = { ...keys, thresholds: { ...effect, window: 6, window_step: 2 } };
  const windows = await rowsOf(windowed, "windows");
  expect(windows.map(({ window_start }) => window_start)).toEqual([0, 2, 4, 6, 8, 10, 12, 14]);
  for (const { window_start, t, factor } of windows) {
    const shifted = profileOf(
      times.map((time) => time - window_start),
      levels,
    );
    const [alone] = await rowsOf({ ...keys, until: 6, exposure: [shifted], thresholds: effect }, "thresholds");
    expect(t).toBe(window_start + 6);
    expectClose(factor, alone.factor, 1e-6);
  }
  const least = windows.reduce((a, b) => (b.factor < a.factor ? b : a));
  const [worst] = await rowsOf(windowed, "thresholds");
  expect(worst).toMatchObject({ factor: least.factor, window_start: least.window_start });
});

test("of equal windows the first is named, and without an effect none is", async () => {
  const twice = profileOf([0, 3, 4, 5, 13, 14, 15], [0, 0, 8, 0, 0, 8, 0]);
  const thresholds = { of: ["S_z"], levels: [50], window: 2 };
  const rows = await rowsOf({ ...keys, exposure: [twice, 1, 0], thresholds }, "thresholds");
  expect(rows.map(({ status, window_start }) => [status, window_start])).toEqual([
    ["found", 3],
    ["found", 0],
    ["above", null],
  ]);
});

test("windows that cannot be are refused", async () => {
  await refusal({ until: 5, thresholds: { of: ["S"], window: 6 } }).toThrow("longer than the run");
  await refusal({ thresholds: { of: ["S"], window: 6, at: [3] } }).toThrow("judged at its own end");
  await refusal({ thresholds: { of: ["S"], window_step: 2 } }).toThrow("goes with window");
});

test.each([
  [{ window: 0.5 }, ["windows of 0.5 that start in steps of 1 leave gaps"]],
  [{ window: 6, window_step: 5 }, ["leave out the time after t = 16"]],
  [{ window: 6, window_step: 2 }, []],
  [{ window: 5.5 }, []],
])("the windows %j get the warnings %j", async (windows, expected) => {
  const warnings = [];
  const scenario = { model: "ecotox", ...keys, thresholds: { of: ["S_z"], ...windows } };
  await run(scenario, { threads: 1, onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
});
