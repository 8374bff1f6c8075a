import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { evarium, folderWith, printed, textOf, until } from "../testing/command.ts";
import { contentsOf, workFiles } from "../testing/folders.ts";
import { QUESTION_FILES } from "../testing/questions.ts";
import { ARRAY_LIMIT, slurm, startCluster } from "./slurm-cluster.ts";

const logistic = {
  model: "traits",
  seed: 1,
  until: 20,
  spaces: { z: { type: "real", mutation: 0.1, range: 0.05 } },
  competition: 0.01,
  init: { count: 100 },
};

/** A folder with a model that runs slowly while the file `slow` exists, so that jobs can be interrupted on any machine. */
function folderWithSlowModel(keys) {
  const folder = folderWith({ slow: "" });
  const source = `import { existsSync } from "node:fs";
    const death = () => {
      if (existsSync(${JSON.stringify(join(folder, "slow"))})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      return 0;
    };
    export default { ...${JSON.stringify({ ...logistic, until: 1000, every: 0.5, ...keys })}, death, bounds: { death: 0.5 } };`;
  writeFileSync(join(folder, "model.ts"), source);
  return { folder, out: join(folder, "out"), release: () => rmSync(join(folder, "slow")) };
}

const logsOf = (out) =>
  readdirSync(join(out, "logs"))
    .map((name) => textOf(out, "logs", name))
    .join("");
const queueEmpties = () => until(() => slurm("squeue", "-h") === "", 500);

async function submit(folder, ...options) {
  const { stderr } = await evarium(
    folder,
    "run",
    "model.ts",
    "--out",
    "out",
    "--slurm",
    "--checkpoint",
    "0.5",
    ...options,
  );
  expect(stderr).toMatch(/merges them: \d+/);
  return stderr.match(/merges them: (\d+)/)[1];
}

async function expectSameAsLocal(folder, scenario, out = "out") {
  await printed(folder, "run", scenario, "--out", "local");
  expect(contentsOf(folder, out)).toEqual(contentsOf(folder, "local"));
}

beforeAll(startCluster);

test("an array within the site's limit gives the bytes of a local run, whatever the folder is called", async () => {
  const folder = folderWith({ "a.json": { ...logistic, replicates: 23, record: ["summary"] } });
  const out = `it's "$(touch pwned)" 100%a`;
  const { status, stderr } = await evarium(
    folder,
    "run",
    "a.json",
    "--out",
    out,
    "--slurm",
    "--jobs",
    "50",
    "--wait",
    "--sbatch",
    "--comment='a b'",
  );
  expect(stderr).toContain(`23 tasks in ${ARRAY_LIMIT} jobs (the most`);
  expect(status, stderr).toBe(0);
  expect(readdirSync(join(folder, out, "logs"))).toHaveLength(ARRAY_LIMIT + 1);
  expect(existsSync(join(folder, out, "pwned"))).toBe(false);
  await expectSameAsLocal(folder, "a.json", out);
});

test.each([
  ["run", "network.json", "Wrote out/series.csv, out/outcomes.csv"],
  ["analyse", "theory.json", "Wrote out/equilibria.csv"],
  ["sensitivity", "ranges.json", "Wrote out/sensitivity.csv"],
  ["fit", "likelihood.json", "its interval reaches the end of its range"],
])("%s %s gives the bytes of a local run", async (command, file, message) => {
  const folder = folderWith(QUESTION_FILES);
  const { status, stderr } = await evarium(folder, command, file, "--out", "out", "--slurm", "--jobs", "2", "--wait");
  expect({ status, stderr }).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });
  await printed(folder, command, file, "--out", "local");
  expect(contentsOf(folder, "out")).toEqual(contentsOf(folder, "local"));
});

test("one job is requeued and one cancelled; resume submits what is missing", async () => {
  const { folder, out, release } = folderWithSlowModel({ replicates: 3, until: 100 });
  const array = await submit(folder);
  await until(() => workFiles(out, ".checkpoint").length === 3, 200);
  expect(await printed(folder, "status", "out")).toMatch(/^running: .*4 jobs in Slurm/s);
  expect(await evarium(folder, "resume", "out", "--slurm")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("scancel"),
  });

  slurm("scontrol", "requeue", `${array}_0`);
  slurm("scancel", `${array}_1`);
  await until(() => workFiles(out, ".lock").length <= 1 || logsOf(out).split("Interrupted").length > 2, 200);
  release();
  await queueEmpties();
  expect(await printed(folder, "status", "out")).toMatch(/^interrupted: 2 of 3/);

  const { status, stderr } = await evarium(folder, "resume", "out", "--slurm", "--wait");
  expect({ status, stderr }).toMatchObject({ status: 0, stderr: expect.stringContaining("1 task in 1 job") });
  await expectSameAsLocal(folder, "model.ts");
});

test("a job that is preempted, and then reaches its time limit, resumes by itself", async () => {
  const { folder, out, release } = folderWithSlowModel();
  const array = await submit(folder, "--threads", "4", "--sbatch", "--time=1");
  await until(() => workFiles(out, ".checkpoint").length === 1, 200);
  expect(slurm("squeue", "-h", "-j", array, "-o", "%C")).toBe("4");
  slurm("sbatch", "--partition=urgent", "--cpus-per-task=4", "--output=/dev/null", "--wait", "--wrap=true");
  await until(() => logsOf(out).includes("time limit is near"), 500);
  release();
  await queueEmpties();
  expect(logsOf(out)).toContain("PREEMPTION");
  await expectSameAsLocal(folder, "model.ts");
});

test("failed tasks and refused options reach the user", async () => {
  const folder = folderWith({ "a.json": { ...logistic, max_population: 500, sweep: { competition: [0.01, 0] } } });
  const refused = await evarium(folder, "run", "a.json", "--out", "out", "--slurm", "--sbatch", "--partition=none");
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("partition") });
  const failed = await evarium(folder, "resume", "out", "--slurm", "--wait");
  expect(failed).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("competition = 0, replicate 0 failed at t"),
  });
  expect(textOf(folder, "out/series.csv")).toContain("\n0.01,0,20,");
});
