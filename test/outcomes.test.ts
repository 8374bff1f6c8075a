import { check, run, toCsv } from "evarium";
import { describe, expect, test } from "vitest";
import { average } from "../src/core/testing/samples.ts";
import { quiet, withWarnings } from "./testing/warnings.ts";

const tablesOf = async (scenario) => (await run(scenario, quiet)).tables;

const dying = {
  model: "traits",
  seed: 1,
  spaces: { z: { type: "real", mutation: 1, range: 0.1 } },
  birth: 0.7,
  death: 1,
  init: { count: 4 },
  until: 8,
  every: 0.5,
  replicates: 12,
};
const outcomes = {
  size: { mean: "N", from: 1, to: 6 },
  spread: { sd: "N + t" },
  least: { min: "mean_z" },
  peak: { max: "N" },
  trait: { last: "mean_z" },
  extinct: { last: "N == 0" },
  end: { time: "N == 0" },
};
const starving = {
  model: "genomes",
  seed: 1,
  until: 8,
  replicates: 6,
  species: [
    { name: "snail", N: 3, growth_rate: 0.8 },
    { name: "slug", N: 2, growth_rate: 0.8 },
  ],
};

test("each outcome is what a plain pass over series gives", async () => {
  const tables = await tablesOf({ ...dying, outcomes });
  for (const { replicate, ...found } of tables.outcomes.rows()) {
    const rows = tables.series.rows().filter((row) => row.replicate === replicate);
    const traits = rows.flatMap((row) => row.mean_z ?? []);
    const sums = rows.map(({ N, t }) => N + t);
    expect(found).toEqual({
      size: expect.closeTo(average(rows.filter(({ t }) => t >= 1 && t <= 6).map(({ N }) => N)), 12),
      spread: expect.closeTo(Math.sqrt((average(sums.map((x) => (x - average(sums)) ** 2)) * 17) / 16), 12),
      least: Math.min(...traits),
      peak: Math.max(...rows.map(({ N }) => N)),
      trait: traits.at(-1),
      extinct: Number(rows.at(-1).N === 0),
      end: rows.find(({ N }) => N === 0)?.t ?? null,
    });
  }
});

test("the summary has Wilson's interval for proportions, Student's otherwise, and counts the values", async () => {
  const tables = await tablesOf({ ...dying, until: 3, outcomes, series: false });
  expect(Object.keys(tables)).toEqual(["outcomes", "outcome-summary"]);
  const { peak, extinct, end } = Object.fromEntries(tables["outcome-summary"].rows().map((row) => [row.outcome, row]));
  expect(peak.high - peak.mean).toBeCloseTo(2.200985 * peak.se, 5);
  expect((extinct.mean - extinct.low) / Math.sqrt((extinct.low * (1 - extinct.low)) / 12)).toBeCloseTo(1.959964, 6);
  expect(end.n).toBe(Math.round(12 * extinct.mean));
  expect(end.n).toBeLessThan(12);
});

test("an outcome that leaves out the runs that have stopped is warned of", async () => {
  const warningsUnder = async (stop) => (await withWarnings(run, { ...dying, outcomes, stop })).warnings;
  expect(await warningsUnder({ when: "N == 0" })).toEqual([
    expect.stringContaining("size.from: a run that stops before"),
  ]);
  expect(await warningsUnder("absorbed")).toEqual([]);
});

describe("under stop: absorbed", () => {
  const ofSlugs = (outcome) => ({ ...outcome, where: { species: "slug" } });
  test.each([
    { ...dying, outcomes },
    { ...starving, outcomes: { deaths: ofSlugs({ mean: "deaths_age" }), size: ofSlugs({ sd: "N" }) } },
  ])("only the series of $model ends early", async (scenario) => {
    const whole = await tablesOf({ ...scenario, record: ["summary"] });
    const stopped = await tablesOf({ ...scenario, record: ["summary"], stop: "absorbed" });
    expect(stopped.series.rowCount).toBeLessThan(whole.series.rowCount);
    for (const name of ["outcomes", "outcome-summary", "summary"])
      expect(toCsv(stopped[name])).toBe(toCsv(whole[name]));
  });

  test("a distant end costs nothing", async () => {
    const scenario = { ...dying, until: 1e8, every: 1, stop: "absorbed", record: ["summary"] };
    const tables = await tablesOf({ ...scenario, outcomes: { empty: { mean: "N == 0" } } });
    expect(Math.min(...tables.outcomes.numbers("empty"))).toBeGreaterThan(1 - 1e-6);
    expect(tables.summary.rows().findLast((row) => row.variable === "N")).toMatchObject({ t: 1e8, n: 12, mean: 0 });
  });
});

test("summary warns of any other stop, and of failed tasks", async () => {
  const { warnings } = await withWarnings(run, { ...dying, record: ["summary"], stop: { when: "N < 2" } });
  expect(warnings.join()).toMatch("stop: summary leaves out a run from the time that it stops");
  await expect(run({ ...dying, outcomes, max_population: 5 }, quiet)).rejects.toThrow(
    "Means leave the failed tasks out",
  );
});

test("each treatment has a row, and an outcome may read a response relative to the control", async () => {
  const scenario = { model: "ecotox", until: 8, replicates: 2, spc: { KD: 0.5, E: 40 }, exposure: [0, 20] };
  const { tables } = await run({ ...scenario, relative: { of: ["S"] }, outcomes: { size: { last: "y_S" } } }, quiet);
  const last = tables.series.rows().filter(({ t }) => t === 8);
  expect(tables.outcomes.rows()).toEqual(
    last.map(({ replicate, treatment, y_S }) => ({ replicate, treatment, size: y_S })),
  );
  expect(tables["outcome-summary"].rows()[1]).toMatchObject({ treatment: 1, outcome: "size", n: 2, mean: last[1].y_S });
});

test("vary is crossed with sweep, follows from the seed, and gives way to a value that is set", async () => {
  const vary = { count: 8, ranges: { death: { from: 1, to: 256, scale: "log" } } };
  const scenario = { ...dying, until: 0, replicates: 1, sweep: { birth: { from: 0.3, to: 0.05, step: 0.1 } }, vary };
  const rows = (await tablesOf(scenario)).series.rows();
  expect([...new Set(rows.map(({ birth }) => birth))]).toEqual([0.3, 0.2, 0.1]);
  expect(
    rows
      .slice(0, 8)
      .map(({ death }) => Math.floor(Math.log2(death)))
      .sort(),
  ).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  expect((await tablesOf({ ...scenario, seed: 2 })).series.rows()[0].death).not.toBe(rows[0].death);
  expect((await run(scenario, { ...quiet, set: { death: 2 } })).series.rowCount).toBe(3);
});

test.each([
  [{ ...dying, outcomes: { a: { last: "n" } } }, 'outcomes.a.last: the name "n" is unknown. Did you mean N?'],
  [{ ...dying, outcomes: { a: {} } }, "outcomes.a: give one of last, mean, sd, min, max or time"],
  [{ ...dying, outcomes: { a: { min: "N", max: "N" } } }, "outcomes.a.max: this outcome has min"],
  [{ ...dying, outcomes: { a: { mean: "N", from: 9 } } }, "outcomes.a: nothing is recorded from 9"],
  [
    { ...dying, outcomes: { replicate: { mean: "N" } } },
    "outcomes.replicate: the table outcomes would have two columns",
  ],
  [
    { ...starving, outcomes: { a: { max: "N" } } },
    "outcomes.a.where: species is missing. Give {species: …}, with snail or slug",
  ],
  [{ ...starving, outcomes: { a: { max: "N", where: { species: "snale" } } } }, "Did you mean snail?"],
  [{ ...dying, series: false }, "series: without series this run would keep nothing"],
  [{ ...dying, sweep: { birth: { from: 0, to: 1, step: 0 } } }, "sweep.birth.step: steps of 0 do not lead"],
  [{ ...dying, vary: { count: 4, ranges: { brith: { from: 0, to: 1 } } } }, "vary.ranges.brith"],
])("bad input is refused with its place: %#", async (scenario, message) => {
  await expect(check(scenario, quiet)).rejects.toThrow(message);
});

test("summary warns if it leaves out the times after the last run", async () => {
  const scenario = { ...dying, birth: 0, replicates: 2, until: 1e4, stop: "absorbed", record: ["summary"] };
  const { warnings } = await withWarnings(run, scenario);
  expect(warnings).toContainEqual(expect.stringMatching(/^stop: more than 10,000 recorded times follow/));
});
