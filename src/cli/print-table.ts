import { once } from "node:events";
import { TableAssembler } from "../experiment/assembly.ts";
import type { Slice } from "../experiment/batch.ts";
import type { Rows } from "../experiment/rows.ts";
import { csvBytes, csvHeader } from "../formats/csv.ts";
import { reportFailures } from "../library/failures.ts";
import type { Job } from "../library/job.ts";
import { reachLastRound } from "../library/rounds.ts";
import { runInOrder, wholeTasks } from "../library/threads/in-order.ts";
import { withProgress } from "./progress.ts";

export async function drained(): Promise<void> {
  if (process.stdout.writableNeedDrain) await once(process.stdout, "drain");
}

/**
 * Runs a job, and prints the rows of its main table as soon as they are known. So the rows that a task gave before
 * it failed are printed too, unless the table depends on several tasks.
 */
export async function printTable(first: Job, threads: number | undefined): Promise<void> {
  const job = await withProgress(Boolean(first.experiment.question.next), (onProgress) =>
    reachLastRound(first, { threads, onProgress }),
  );
  const { layout } = job.experiment;
  const { columns, condensed } = layout.outputs[layout.main];
  let header = csvHeader(columns.map(({ name }) => name));
  const assembler = new TableAssembler(job.experiment, (table, block) => {
    if (table !== layout.main) return;
    if (header) process.stdout.write(header);
    process.stdout.write(csvBytes(block, columns));
    header = "";
  });

  const kept: Rows[] = [];
  let take = (slice: Slice): void => {
    assembler.add(slice.rows);
    assembler.add(slice.partial);
  };
  if (layout.derived) take = wholeTasks((rows) => kept.push(rows), true);
  else if (condensed) take = wholeTasks((rows) => assembler.add(rows), false);

  // A progress bar would garble rows that are being printed to the same terminal.
  const isBarWanted = !process.stdout.isTTY || Boolean(layout.derived || condensed);
  const failures = await withProgress(isBarWanted, (onProgress) =>
    runInOrder(job, { threads, onProgress }, (slice) => {
      take(slice);
      return drained();
    }),
  );
  for (const rows of kept) assembler.learn(rows);
  for (const rows of kept) {
    assembler.add(rows);
    await drained();
  }
  assembler.finish();
  await reportFailures(job, failures);
  process.stdout.write(header);
}
