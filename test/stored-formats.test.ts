// Files stored by a release must open in every later one. Never regenerate these folders: add one for each new format.
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { plot, readRun, resume, run, toCsv } from "evarium";
import { describe, expect, test } from "vitest";
import { evarium, folderWith, printed, ROOT, textOf } from "./testing/command.ts";
import { quiet, withWarnings } from "./testing/warnings.ts";

const STORED = join(ROOT, "test/fixtures/version-1");

test.each(readdirSync(join(STORED, "unfinished")))(
  "an unfinished run of %s resumes from its checkpoint",
  async (name) => {
    const folder = folderWith();
    cpSync(join(STORED, "unfinished", name), folder, { recursive: true });
    const isFixation = name === "fixation";
    expect(await printed(folder, "status", ".")).toMatch(
      isFixation ? /^interrupted: 1 of 3/ : /^interrupted: 1 of 2.*\n1 task under way/,
    );

    const { status, stderr } = await evarium(folder, "resume", ".");
    expect(status, stderr).toBe(0);
    expect(stderr).not.toContain("starts again");
    const { series } = await readRun(folder);
    if (isFixation) expect([...series.numbers("samples")]).toEqual([3]);
    else expect([...series.numbers("t")]).toEqual([0, 1].flatMap(() => [0, 1, 2, 3, 4, 5, 6]));
    expect(
      series.rows().filter((row) =>
        Object.values(row)
          .slice(2)
          .every((cell) => cell === null),
      ),
    ).toEqual([]);
  },
);

test.each(["csv", "parquet"])("a complete run in %s is read whole, and its scenario runs", async (format) => {
  const folder = join(STORED, "complete", format);
  const { tables } = await readRun(folder);
  for (const name of ["series", "summary"])
    expect(toCsv(tables[name])).toBe(textOf(STORED, "complete/csv", `${name}.csv`));
  expect((await printed(folder, "run", "scenario.yaml")).split("\n")[0]).toBe(tables.series.columns.join(","));
});

test.each([
  ["resume", "."],
  ["run", "scenario.yaml", "--out", "."],
])("%s finishes a run with thresholds at the end with which it began", async (...command) => {
  const folder = folderWith();
  cpSync(`${STORED}-default-end`, folder, { recursive: true });
  const { status, stderr } = await evarium(folder, ...command);
  expect(status, stderr).toBe(0);
  expect(stderr).toContain("the run ends at t = 21, but this profile goes on to 40");
  expect((await readRun(folder)).series.numbers("t").at(-1)).toBe(21);
});

test("a run on two files of named nodes goes on with the matching and the columns with which it began", async () => {
  const folder = folderWith();
  cpSync(`${STORED}-named-nodes`, folder, { recursive: true });
  // The second command finds a manifest that the first has brought to the present version.
  for (const replicates of ["2", "3"]) {
    const { status, stderr } = await evarium(folder, "resume", ".", "--replicates", replicates);
    expect(status, stderr).toBe(0);
    expect(stderr).toContain("matched two graphs by the order of their nodes");
  }
  const { individuals } = (await readRun(folder)).tables;
  expect([individuals.rowCount, individuals.columns.at(-1)]).toEqual([3 * 3 * 4, "ancestor"]);
});

test("a complete run on two files whose nodes differ in their names is drawn", async () => {
  const plots = await plot(await readRun(join(STORED, "../version-1-other-names")), { onWarning() {} });
  expect(plots.map(({ name }) => name)).toEqual(expect.arrayContaining(["series", "degree-distribution"]));
});

test("a folder of a later version asks for a newer Evarium", async () => {
  const folder = folderWith({ "manifest.json": '{"version": 3}' });
  await expect(readRun(folder)).rejects.toThrow("up to version 2, not 3");
});

describe("of release 0.2.0", () => {
  const stored = (...path) => join(ROOT, "test/fixtures/release-0.2.0", ...path);

  // No expected value depends on a random stream, which a later release may change.
  // The runs were interrupted after t = 3, and the fits in their third round. The data of the fits have the mean 2.
  test.each([
    ["interventions", "1 task under way", { outcomes: [{ y: expect.closeTo(18 / 7, 12) }] }],
    ["own-states", "1 task under way", { outcomes: [{ y: 5 }] }],
    ["prediction", "1 task under way", { outcomes: [{ y: expect.closeTo(2, 4) }] }],
    [
      "extended",
      "being extended",
      { outcomes: [0, 1].map((replicate) => ({ replicate, y: expect.closeTo(18 / 7, 12) })) },
    ],
    ["fit", "1 of 2 tasks", { estimates: [{ name: "s", estimate: expect.closeTo(2, 4) }] }],
    // The posterior has a standard deviation of 0.14.
    ["abc", "1 of 64 tasks", { estimates: [{ name: "s", estimate: expect.closeTo(2, 0) }] }],
    [
      "analyse",
      "1 of 2 tasks",
      { invasions: [4 / 7, 1 / 7, 9 / 13, 1 / 13].map((p) => ({ probability: expect.closeTo(p, 9) })) },
    ],
    // The outcome is s + 2 × other. With any scrambling of the design, the indices are well within 0.5 of theory.
    [
      "sensitivity",
      "2 of 32 tasks",
      { sensitivity: [0.2, 0.8].map((total) => ({ total: expect.closeTo(total, 0), n: 32 })) },
    ],
  ])("an unfinished folder of %s resumes", async (name, status, expected) => {
    const folder = folderWith();
    cpSync(stored("unfinished", name), folder, { recursive: true });
    expect(await printed(folder, "status", ".")).toContain(status);
    const { warnings } = await withWarnings(resume, folder);
    expect(warnings.join()).not.toContain("starts again");
    const { tables } = await readRun(folder);
    for (const [table, rows] of Object.entries(expected)) expect(tables[table].rows()).toMatchObject(rows);
  });

  test("a fit gives predictions with intervals", async () => {
    const { series } = await run(stored("complete/fit/fitted.yaml"), { ...quiet, fit: stored("complete/fit") });
    // The six residuals have the mean square 2/3, and −ln L is 3 ln of that.
    const half = Math.sqrt((2 / 3) * (Math.exp(1.9207 / 3) - 1));
    expect(series.rows()[0]).toMatchObject({
      mean_score_low: expect.closeTo(2 - half, 2),
      mean_score_high: expect.closeTo(2 + half, 2),
    });
  });

  test("snapshots are drawn", async () => {
    const plots = await plot(await readRun(stored("complete/snapshots")), quiet);
    expect(plots.map(({ name }) => name)).toContain("population");
  });
});
