import { join } from "node:path";
import { expect, test } from "vitest";
import { check, fit as fitScenario, plot, run } from "../../../../dist/library/index.js";
import { folderWith } from "../../../../test/testing/command.ts";
import { Seed } from "../../../core/random/seed.ts";
import { createInputs } from "../../../formats/inputs.ts";
import { fitted, GUTS, morseTable, plainNll, simulatedCounts, survivalIt, survivalSd } from "../testing/fits.ts";
import { countsNll, efsaCriteria } from "./counts.ts";
import { readSurvival } from "./read.ts";

const read = (text) => readSurvival(createInputs(() => new TextEncoder().encode(text)).table({ path: "d.txt" }));
const LEVELS = [0, 4, 8, 16];
const countsOf = (survival, truth) => simulatedCounts(survival, truth, LEVELS, 4, 40, Seed.of(1).random());

/** The least value of `f` between two bounds, by golden sections. */
function least(f, low, high) {
  while (high - low > 1e-3) {
    const [a, b] = [low + 0.382 * (high - low), low + 0.618 * (high - low)];
    if (f(a) < f(b)) high = b;
    else low = a;
  }
  return f(low);
}

test("an LC50's interval and a parameter's both end where their plain profiles have risen by 1.92", async () => {
  const counts = countsOf(survivalIt, [0.7, 6, 4, 0.02]);
  const keys = { ...GUTS, survival: "guts-it" };
  const result = await fitted({ ...keys, fit: { data: morseTable(LEVELS, counts), background: "controls" } });
  const [KD, E, B, h_b] = result.rows.map(({ estimate }) => estimate);
  const best = plainNll(survivalIt, [KD, E, B, h_b], LEVELS, counts);
  expect(result.statistic("nll")).toBeCloseTo(best, 8);
  expect(result.statistic("aic")).toBeCloseTo(2 * best + 6, 8);
  const riseAt = (medianAt) =>
    least(
      (rate) => least((shape) => plainNll(survivalIt, [rate, medianAt(rate), shape, h_b], LEVELS, counts), 1, 12),
      0.1,
      3,
    ) - best;
  for (const end of [result.rows[1].low, result.rows[1].high]) expect(riseAt(() => end)).toBeCloseTo(1.9207, 2);

  const question = {
    ...keys,
    at: [4],
    until: 4,
    exposure: [1],
    thresholds: { of: ["S_z"], levels: [50] },
    series: false,
  };
  const [lc50] = (await run(question, { fit: result, threads: 1 })).tables.thresholds.rows();
  expect(lc50.factor).toBeCloseTo(E / (1 - Math.exp(-4 * KD)), 4);
  for (const end of [lc50.factor_low, lc50.factor_high]) {
    // A rise of 1.85 would be an interval that is 2 % too narrow, and an end that is off by 0.2 %.
    const rise = riseAt((rate) => end * (1 - Math.exp(-4 * rate)));
    expect(rise).toBeGreaterThan(1.85);
    expect(rise).toBeLessThan(1.93);
  }
  await expect(run({ ...question, survival: "guts-sd" }, { fit: result })).rejects.toThrow(
    "made with survival: guts-it",
  );
  expect((await plot(result)).map(({ name }) => name)).toEqual(["fit", "observed-predicted", "profiles"]);
});

test("fast kinetics give an open interval, and a warning", async () => {
  // These are the expected counts, so no faster start can be told from the true one.
  const truth = [1000, 5, 0.1, 0.01];
  const counts = LEVELS.map((level) => [0, 1, 2, 3].map((t) => Math.round(100 * survivalSd(truth, level, t))));
  const data = morseTable(LEVELS, counts);
  const estimate = { "spc.KD_h": { from: 0.1, to: 500, scale: "log" } };
  const { rows, warnings, statistic } = await fitted({
    ...GUTS,
    spc: { E_h: 5, h_b: 0.01 },
    fit: { data, estimate, background: "fixed" },
  });
  expect(rows.map(({ name, open }) => [name, open])).toEqual([
    ["spc.KD_h", "high"],
    ["spc.B_h", null],
  ]);
  expect(warnings.join()).toMatch("fast kinetics");
  expect(statistic("nll")).toBeCloseTo(
    plainNll(survivalSd, [rows[0].estimate, 5, rows[1].estimate, 0.01], LEVELS, counts),
    8,
  );
});

/** The LC50 after four days from a fit of GUTS-IT, and the warnings of that prediction. */
async function predictedLc50(counts) {
  const scenario = { ...GUTS, survival: "guts-it" };
  const fit = await fitted({ ...scenario, fit: { data: morseTable([0, 1, 2, 4], counts) } }, { set: { seed: 2 } });
  const keys = { until: 4, exposure: [1], series: false, thresholds: { of: ["S_z"], levels: [50] } };
  const warnings = [];
  const { tables } = await run({ ...scenario, ...keys }, { fit, threads: 1, onWarning: (one) => warnings.push(one) });
  return { ...tables.thresholds.rows()[0], warnings };
}

test("an LC50's interval reaches along a flat ridge of the background hazard", async () => {
  const counts = [
    [20, 20, 20, 19, 19],
    [20, 20, 19, 17, 15],
    [20, 16, 10, 6, 3],
    [20, 8, 1, 0, 0],
  ];
  // The ends are those of a direct profile of the LC50, computed with SciPy.
  expect(await predictedLc50(counts)).toMatchObject({
    factor_low: expect.closeTo(1.0616, 3),
    factor_high: expect.closeTo(1.6556, 3),
    warnings: [],
  });
});

test("a prediction from a test without deaths gets a warning", async () => {
  const { warnings } = await predictedLc50(Array(4).fill([20, 20, 20]));
  expect(warnings.join()).toContain("the fit's data do not determine spc.KD_h");
});

const OPEN_GUTS = [
  "A test, with pulses",
  "Survival time [d]\tControl\tpulse",
  "0\t20\t20",
  "1\t-\t15",
  "2\t19\t9",
  "Concentration unit: µM",
  "Concentration time [d]\tpulse\tControl",
  "0\t8\t0",
  "1\t8\t",
  "1\t0\t0",
].join("\r\n");

test("both layouts give the same treatments, and replicates are pooled", () => {
  const morse =
    "Time;Conc;NSURV;Replicate\n0;0;12;a\n2;0;11;a\n0;0;8;b\n2;0;8;b\n0;8;20;p\n1;8;NA;p\n1;0;15;p\n2;NA;9;p";
  const unnamed = (text) => read(text).treatments.map(({ name: _, ...rest }) => rest);
  expect(unnamed(OPEN_GUTS)).toEqual([
    { times: [0, 2], alive: [20, 19], removed: [0, 0], exposure: [[0, 0]] },
    {
      times: [0, 1, 2],
      alive: [20, 15, 9],
      removed: [0, 0, 0],
      exposure: [
        [0, 8],
        [1, 8],
        [1, 0],
      ],
    },
  ]);
  expect(unnamed(morse)).toEqual(unnamed(OPEN_GUTS));
});

test("a prediction warns of a profile in another unit than the test, from the result and from a folder", async () => {
  const scenario = { ...GUTS, at: [2], spc: { KD_h: 1, E_h: 1, h_b: 0.02 } };
  const keys = { data: OPEN_GUTS, background: "fixed", estimate: { "spc.B_h": { from: 0.01, to: 1 } } };
  const result = await fitted({ ...scenario, fit: keys });
  const folder = folderWith({ "test.txt": OPEN_GUTS, "c.csv": "t,c\n0,1\n2,1\n" });
  await fitScenario(
    { ...scenario, fit: { ...keys, data: join(folder, "test.txt") } },
    { threads: 1, out: join(folder, "fit") },
  );
  const warned = async (from, scale) => {
    const warnings = [];
    const exposure = [{ file: join(folder, "c.csv"), scale }];
    await run({ ...scenario, exposure }, { fit: from, threads: 1, onWarning: (one) => warnings.push(one) });
    return warnings;
  };
  for (const from of [result, join(folder, "fit")])
    expect(await warned(from)).toEqual([expect.stringMatching(/^exposure: .* in "µM"/)]);
  expect(await warned(result, 1)).toEqual([]);
});

test("check reads a fit's data, and warns that the fit ignores replicates", async () => {
  const folder = folderWith({ "good.txt": OPEN_GUTS, "bad.txt": OPEN_GUTS.replace("19", "21") });
  const warnings = [];
  const checked = (file) =>
    check({ ...GUTS, replicates: 5, fit: { data: join(folder, file) } }, { onWarning: (one) => warnings.push(one) });
  await checked("good.txt");
  expect(warnings).toEqual([expect.stringMatching("a fit ignores replicates")]);
  await expect(checked("bad.txt")).rejects.toThrow("bad.txt:5");
});

test("a removed animal adds the hazard that it has survived", () => {
  const [treatment] = read("replicate,conc,time,Nsurv,Nremoved\na,1,0,10,0\na,1,1,8,3\na,1,2,4,NA").treatments;
  const [first, second] = [0.7, 0.4];
  const nll = -2 * Math.log(1 - first) - 3 * Math.log(first) - Math.log(first - second) - 4 * Math.log(second);
  expect(countsNll(treatment, Float64Array.of(0, -Math.log(first), -Math.log(second)))).toBeCloseTo(nll, 12);
});

test("EFSA's criteria equal their values by hand", () => {
  // Of 20 animals with a chance of a half each, 95 % of the counts lie from 6 to 14.
  const treatments = [14, 15, 6, 5].map((last) => ({ name: `${last}`, alive: [20, last], removed: [0, 0] }));
  const predicted = treatments.map(() => [20, 10]);
  const values = efsaCriteria("fit", treatments, predicted, [{ predicted, weight: 1 }]).map((row) => row[3]);
  expect(values).toEqual([expect.closeTo((100 * Math.sqrt(82 / 8)) / 15), 20, 25, -20, -25, 75]);
});

test.each([
  ["2\t19\t9", "2\t19\t16", /d.txt:5: .*rises from 15 to 16/],
  ["2\t19\t9", "2\t19\t8.5", /d.txt:5: .*not a count/],
  ["0\t8\t0", "0\t-8\t0", /d.txt:8: .*not a concentration/],
  ["0\t8\t0", "0.5\t8\t0", /d.txt:8: .*no concentration at time 0/],
  ["[d]\tpulse", "[d]\tpluse", /d.txt:7: .*Did you mean pulse/],
  ["time [d]\tControl", "time [h]\tControl", /d.txt:2: .*Convert them to days/],
])("%j changed to %j is refused at its line", (good, bad, message) => {
  expect(() => read(OPEN_GUTS.replace(good, bad))).toThrow(message);
});

test("the background cannot come from controls that are not there", async () => {
  const data = morseTable(
    [2, 4],
    [
      [10, 8],
      [10, 3],
    ],
  );
  await expect(fitted({ ...GUTS, fit: { data, background: "controls" } })).rejects.toThrow("no control");
});
