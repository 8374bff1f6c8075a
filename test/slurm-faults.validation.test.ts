import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, printed, succeeding } from "./testing/command.ts";
import { contentsOf } from "./testing/folders.ts";
import { mockSlurm } from "./testing/mock-slurm.ts";
import { QUESTION_FILES } from "./testing/questions.ts";
import { logistic } from "./testing/scenarios.ts";

const SUBMIT = "run a.json --out out --slurm";
const slurmWith = (scripts, keys = {}) => mockSlurm(folderWith({ "a.json": { ...logistic, ...keys } }), scripts);

test("jobs on another cluster are found there, whatever the user's environment hides", async () => {
  const slurm = slurmWith({
    sbatch: 'echo "$n;far"',
    squeue: 'case "$*" in *--clusters=far*) echo "CLUSTER: far"; [ -n "$SQUEUE_STATES" ] || echo 1_0;; esac',
  });
  expect((await slurm.evarium(`${SUBMIT} --sbatch=--clusters=near,far`)).stderr).toContain("scancel --clusters=far");
  expect(slurm.calls("sbatch")[1]).toMatch(/--clusters=far --dependency=afterany:1$/);
  expect(await slurm.evarium("resume out --slurm", { SQUEUE_STATES: "PD" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Slurm still has 1 job of"),
  });
});

test("a refusal for too many jobs names --jobs, also if the array cannot be cancelled", async () => {
  const slurm = slurmWith({
    sbatch: '[ $n = 1 ] && echo 1 && exit; echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1',
    scancel: "echo timed out >&2; exit 1",
  });
  expect((await slurm.evarium(SUBMIT)).stderr).toMatch(/QOSMaxSubmitJob.*--jobs.*array 1 remain.*timed out/s);
});

test("a job asks again for its time left, and is requeued although Slurm fails at first", async () => {
  const failing = (n) => `[ $n = ${n} ] && echo "Socket timed out" >&2 && exit 1`;
  const slurm = slurmWith(
    { squeue: `${failing(2)}; [ $n = 1 ] || echo 0:00`, scontrol: `${failing(2)}; true` },
    { until: 1e8, every: 1e8 },
  );
  await slurm.evarium(SUBMIT);
  const { status, stderr } = await slurm.runJob(1, { SLURM_ARRAY_JOB_ID: "1", SLURM_ARRAY_TASK_ID: "0" });
  expect(stderr).toMatch(/squeue failed: Socket timed out\. Trying again.*queued again.*scontrol failed/s);
  expect([status, ...slurm.calls("scontrol").slice(1)]).toEqual([0, "requeue 1_0", "requeue 1_0"]);
});

test.each(["likelihood.json", "abc.json"])(
  "a fit of %s survives jobs that are lost between its rounds",
  async (file) => {
    const folder = folderWith(QUESTION_FILES);
    // Odd submissions are arrays and even ones merge, until the third is refused.
    const slurm = mockSlurm(folder, { sbatch: '[ $n = 3 ] && echo "Socket timed out" >&2 && exit 1; echo $n' });
    const runPart = (job, id) => succeeding(slurm.runJob(job, { SLURM_ARRAY_TASK_ID: `${id}` }));
    const resume = () => succeeding(slurm.evarium("resume out --slurm --jobs 2 --sbatch=--time=5"));
    const expectStop = async (job, message) =>
      expect(await slurm.runJob(job)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });

    await succeeding(slurm.evarium(`fit ${file} --out out --slurm`));
    await runPart(1, 0);
    await expectStop(2, "Socket timed out"); // The next round is ready, but is not submitted.
    await expectStop(2, "resume"); // Slurm runs that job again.
    await resume();
    await runPart(4, 0); // The other job of this array is lost.
    await expectStop(5, "resume");
    await resume();

    for (let job = 6; job < slurm.calls("sbatch").length; job += 2) {
      const options = slurm.calls("sbatch")[job - 1];
      expect(options).toContain("--time=5");
      for (let id = Number(options.match(/--array=0-(\d)/)[1]); id >= 0; id--) await runPart(job, id);
      const { status, stderr } = await slurm.runJob(job + 1);
      expect(status, stderr).toBe(0);
      writeFileSync(join(folder, `out/logs/merge-${job + 1}.log`), stderr);
    }
    await printed(folder, "fit", file, "--out", "local");
    expect(contentsOf(folder, "out")).toEqual(contentsOf(folder, "local"));
    expect(await printed(folder, "status", "out")).toMatch(/^complete.*\nwarning: .*fit: the data/s);
  },
);
