// What every family must do, whatever it models.
import { check, createSimulation, run, toCsv } from "evarium";
import { describe, expect, test } from "vitest";
import { assembleTables } from "../src/experiment/assembly.ts";
import { Batch } from "../src/experiment/batch.ts";
import { splitOffSnapshots } from "../src/experiment/snapshots.ts";
import { pack, unpack } from "../src/formats/packed.ts";
import { jobFor } from "../src/library/library.ts";
import { FAMILIES } from "../src/models/scenario.ts";
import { familyCases } from "./testing/family-cases.ts";
import { quiet } from "./testing/warnings.ts";

const csvOf = (tables) => Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, toCsv(table)]));
const throughBytes = (value) => unpack(Buffer.concat(pack(value)));

function deepFreeze(value) {
  if (typeof value === "object" && value !== null)
    for (const inner of Object.values(Object.freeze(value))) deepFreeze(inner);
  return value;
}

/** Runs all tasks, pausing as often as possible. At the pauses that `isCut` picks, it restarts from a checkpoint. */
async function runInPieces(scenario, isCut) {
  let { experiment } = await jobFor(scenario, quiet);
  const to = experiment.taskCount;
  const parts = [];
  let batch = new Batch(experiment, { from: 0, to });
  for (let pauses = 0; batch.task < to; pauses++) {
    batch.advance(0);
    const slice = batch.slice(isCut(pauses));
    expect(slice.failure).toBeUndefined();
    parts.push(slice.rows, slice.partial);
    if (!slice.saved) continue;
    ({ experiment } = await jobFor(scenario, quiet));
    batch = new Batch(experiment, { from: slice.to, to }, throughBytes(slice.saved));
  }
  return csvOf(splitOffSnapshots(assembleTables(experiment, parts)).tables);
}

test("every family has cases", () => {
  expect(new Set(familyCases.map(({ scenario }) => scenario.model))).toEqual(new Set(Object.keys(FAMILIES)));
});

describe.each(familyCases)("$name", ({ scenario: given }) => {
  const scenario = { seed: 1, ...given, replicates: 2 };
  let reference: ReturnType<typeof run> | undefined;
  async function referenceTables() {
    reference ??= run(scenario, quiet);
    return (await reference).tables;
  }
  // Equation solvers land on the recorded times, and derived columns depend on all replicates.
  const isSolved =
    scenario.model === "ecotox" ? scenario.method !== "individuals" : /^(o|s|p)de$/.test(scenario.method);
  const ownColumns = (row) => Object.fromEntries(Object.entries(row).filter(([name]) => !name.startsWith("y_")));

  test("does not change its scenario, and is reproducible", async () => {
    const again = await run(deepFreeze(structuredClone(scenario)), quiet);
    expect(again.series.rowCount).toBeGreaterThan(0);
    expect(csvOf(again.tables)).toEqual(csvOf(await referenceTables()));
  });

  test("gives the same tables when it is paused", async () => {
    expect(await runInPieces(scenario, () => false)).toEqual(csvOf(await referenceTables()));
  });

  test("gives the same tables when it is resumed from checkpoints", async () => {
    const isCut = (pauses) => pauses < 8 || Number.isInteger(Math.cbrt(pauses));
    expect(await runInPieces(scenario, isCut)).toEqual(csvOf(await referenceTables()));
  });

  test("repeats its trajectory each time it is restored to an earlier state", async () => {
    const { experiment } = await jobFor(scenario, quiet);
    const { until } = experiment.point(0).times;
    const simulation = await createSimulation(scenario, quiet);
    simulation.advanceTo(Math.floor(until / 2));
    const saved = simulation.save();
    const ending = () => {
      simulation.advanceTo(until);
      const rows = toCsv(simulation.table());
      simulation.restore(saved);
      return rows;
    };
    const first = ending();
    expect([ending(), ending()]).toEqual([first, first]);
  });

  test("gives a replicate the same rows whatever the number of replicates", async () => {
    const rowsOf = async (replicates) => (await run({ ...scenario, replicates }, quiet)).series.rows().map(ownColumns);
    expect((await rowsOf(3)).filter((row) => row.replicate < 2)).toEqual(await rowsOf(2));
  });

  test("does not depend on the tables that are recorded", async () => {
    expect(toCsv((await run({ ...scenario, record: [] }, quiet)).series)).toBe(toCsv((await referenceTables()).series));
  });

  if (!isSolved) {
    test("does not depend on the times that are recorded", async () => {
      const { stop, every, at, ...unstopped } = scenario;
      const often = (await run({ ...unstopped, every, at }, quiet)).series.rows();
      const last = often.at(-1).t;
      const once = (await run({ ...unstopped, at: [last] }, quiet)).series.rows();
      expect(once).toEqual(often.filter((row) => row.t === last));
    });
  }

  test("refuses an unknown key by name", async () => {
    await expect(check({ ...scenario, untill: 3 }, quiet)).rejects.toThrow("untill: unknown key. Did you mean until?");
  });
});
