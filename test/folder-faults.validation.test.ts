import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { plot, readRun, resume, run } from "evarium";
import { expect, test } from "vitest";
import { COMMAND, evarium, folderWith, launch, printed, textOf } from "./testing/command.ts";
import { contentsOf } from "./testing/folders.ts";
import { blocks } from "./testing/manual.ts";
import { mockSlurm } from "./testing/mock-slurm.ts";
import { logistic } from "./testing/scenarios.ts";
import { withWarnings } from "./testing/warnings.ts";

const moduleWith = (start, keys) => `import { readFileSync } from "node:fs"; ${start}
  export default { ...${JSON.stringify(logistic)}, bounds: { birth: 2 }, ${keys} };`;
const withEnv = (folder, env, args) => launch(process.execPath, [COMMAND, ...args.split(" ")], folder, env).ended;

test("a module is refused once a variable of the environment that it reads has changed", async () => {
  const folder = folderWith({ "a.ts": moduleWith("const { B = 1 } = process.env;", "birth: () => +B") });
  await withEnv(folder, { B: "2" }, "run a.ts --out out");
  const { status, stderr } = await withEnv(folder, {}, "resume out --replicates 2");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no longer gives the stored scenario: .* B had another/)]);
  expect((await withEnv(folder, { B: "2" }, "resume out --replicates 2")).stderr).toContain("Wrote");
});

test("a module that gives another scenario each time runs on one thread, and is not resumed", async () => {
  const folder = folderWith({ "a.mjs": moduleWith("", "birth: () => 1, params: { K: 50, u: Math.random() }") });
  const first = await evarium(folder, "run", "a.mjs", "--out", "out");
  expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining("another scenario each time") });
  expect((await evarium(folder, "resume", "out", "--replicates", "2")).stderr).toContain(
    "params.u is not as in scenario.yaml",
  );
});

test.each(["a.ts", "a.mjs"])("the files that %s reads beside itself are part of the folder", async (name) => {
  const start = `const read = (url) => +readFileSync(url, "utf8"); let late;
    const B = read(new URL("../data/rate-" + 1 + ".txt", import.meta.url));`;
  const birth =
    'birth: () => B * (late ??= read(new URL("./late.txt", import.meta.url))), points: new URL("K.csv", import.meta.url).pathname';
  const folder = folderWith({
    [`study/${name}`]: moduleWith(start, birth),
    "data/rate-1.txt": "2",
    "study/K.csv": "K\n30\n",
    "study/late.txt": "0.7",
  });
  const whole = await printed(folder, "run", `study/${name}`, "--replicates", "2");
  expect((await evarium(folder, "run", `study/${name}`, "--out", "out")).stderr).not.toContain("warning");
  for (const gone of ["study", "data"]) rmSync(join(folder, gone), { recursive: true });
  await printed(folder, "resume", "out", "--replicates", "2");
  expect(textOf(folder, "out/series.csv")).toBe(whole);
});

test("a file that a module reads elsewhere is warned of, and must not change", async () => {
  const folder = folderWith({
    "a.mjs": moduleWith('const B = +readFileSync("rate.txt");', "birth: () => B"),
    "rate.txt": "1",
  });
  expect((await evarium(folder, "run", "a.mjs", "--out", "out")).stderr).toMatch(
    /rate\.txt, which is not part.*import\.meta/,
  );
  writeFileSync(join(folder, "rate.txt"), "2");
  expect((await evarium(folder, "resume", "out", "--replicates", "2")).stderr).toContain(
    "a file that it reads has changed",
  );
});

test.each([
  ["has changed", (path) => writeFileSync(path, textOf(path).replace(/.*\n$/, ""))],
  ["is missing", rmSync],
])("a finished table that %s is not taken for whole", async (what, damage) => {
  const out = folderWith();
  await run(logistic, { out });
  writeFileSync(join(out, "series.csv"), textOf(out, "series.csv").replaceAll("\n", "\r\n"));
  expect((await readRun(out)).series.rowCount).toBe(6);
  writeFileSync(join(out, "series.csv"), textOf(out, "series.csv").replaceAll("\r", ""));
  damage(join(out, "series.csv"));
  const message = new RegExp(`series.csv: this table ${what}.*compute it again`);
  for (const open of [readRun, plot, resume, () => resume(out, { replicates: 2 }), () => run(logistic, { out })])
    await expect(open(out)).rejects.toThrow(message);
  expect(await printed(out, "status", ".")).toMatch(new RegExp(`^damaged.*\n${message.source}`));
});

test("a task that fills the heap fails alone, also in the middle of a batch", async () => {
  const birth = "birth() { while (this.params.K === 40) kept.push(new Array(1e5).fill(0.5)); return 1; }";
  const sweep = "until: 1, sweep: { K: { from: 1, to: 60, count: 60 } }, init: { count: 9 }";
  const start = "const kept = [];";
  const folder = folderWith({ "a.mjs": moduleWith(start, `${birth}, ${sweep}`) });
  const { status, stderr } = await withEnv(
    folder,
    { NODE_OPTIONS: "--max-old-space-size=100" },
    "run a.mjs --out out --threads 2",
  );
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Out of memory.*K = 40, replicate 0 failed\.\n1 of 60/s),
  ]);
  const others = Array.from({ length: 60 }, (_, i) => i + 1).filter((K) => K !== 40);
  expect([...(await readRun(join(folder, "out"))).series.numbers("K")]).toEqual(others.flatMap((K) => [K, K]));
});

test("an allocation that fails gives its cause and a remedy", async () => {
  const game = { type: "constant", payoffs: [1, 1.1] };
  const folder = folderWith({
    "a.json": { model: "games", seed: 1, until: 0, game, graph: { type: "square", side: 9900 } },
  });
  const capped = ["-c", 'ulimit -d 400000; exec "$@"', "-", process.execPath, COMMAND, "run", "a.json"];
  expect((await launch("bash", capped, folder).ended).stderr).toMatch(/^Out of memory .* ulimit/);
});

test("a run without a seed goes on with the stored one when it is repeated", async () => {
  const out = folderWith();
  const { seed: _, ...unseeded } = logistic;
  await expect(run(unseeded, { out, signal: AbortSignal.abort("stopped") })).rejects.toBe("stopped");
  const { seed } = JSON.parse(textOf(out, "manifest.json"));
  expect((await run(unseeded, { out })).seed).toBe(seed);
  await expect(run(unseeded, { out, seed: seed + 1 })).rejects.toThrow("another run");
});

test("Slurm's jobs extend a run to the bytes of a longer one", async () => {
  const folder = folderWith({
    "a.json": { ...logistic, replicates: 2, sweep: { K: [20, 30] }, outcomes: { size: { last: "N" } } },
  });
  await run(join(folder, "a.json"), { out: join(folder, "out") });
  await run(join(folder, "a.json"), { out: join(folder, "whole"), replicates: 5 });
  const slurm = mockSlurm(folder);
  expect((await slurm.evarium("resume out --replicates 5 --slurm --jobs 2")).stderr).toContain("6 tasks in 2 jobs");
  for (const index of ["1", "0"]) await slurm.runJob(1, { SLURM_ARRAY_TASK_ID: index });
  expect((await slurm.runJob(2)).stderr).toContain("complete");
  expect(contentsOf(folder, "out")).toEqual(contentsOf(folder, "whole"));
});

test("columns that differ only in case are warned of, and the manual's query tells them apart", async () => {
  const folder = folderWith();
  const game = {
    type: "matrix",
    strategies: ["C", "D"],
    payoffs: [
      [1, 0],
      ["c", 0],
    ],
  };
  const scenario = {
    model: "games",
    seed: 1,
    until: 0,
    params: { c: 7 },
    sweep: { c: [7] },
    game,
    graph: { type: "square", side: 4 },
  };
  const out = join(folder, "results");
  const { warnings } = await withWarnings(run, scenario, { out, format: "parquet" });
  expect(warnings).toContainEqual(expect.stringMatching(/^sweep\.c: the columns c and C differ only in case.*C_1/));
  const duck = await (await DuckDBInstance.create()).connect();
  const { code } = blocks.find(({ page, language }) => page === "docs/long-runs.md" && language === "sql");
  const rows = await duck.runAndReadAll(code.replaceAll("'results/", `'${out}/`));
  expect(rows.getRows()).toEqual([[0, (await readRun(out)).series.numbers("C")[0]]]);
});
