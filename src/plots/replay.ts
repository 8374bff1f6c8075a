// Runs one task again, to observe what the run did not record. The seed makes it the same trajectory.
import { containsFunction, isMap } from "../core/plain-data.ts";
import type { Table } from "../core/table.ts";
import { Experiment } from "../experiment/experiment.ts";
import { asInFirstRelease } from "../experiment/first-release.ts";
import { taskColumns } from "../experiment/layout.ts";
import { RowBuffer, tableOf } from "../experiment/rows.ts";
import { runQuestion } from "../experiment/run-question.ts";
import { createTaskSimulation } from "../experiment/task.ts";
import { FUNCTION_MARK } from "../formats/yaml.ts";
import { evenSample, extentOf } from "./figure.ts";
import type { PlotData } from "./plot-data.ts";
import type { Match } from "./selection.ts";

/** If the times would give more rows than this, a sample of them is observed. */
const MAX_ROWS = 3_000_000;
/** An adaptive solver that stops at other times differs by about its tolerance. */
const TOLERANCE = 1e-3;

const hasMark = (value: unknown): boolean =>
  value === FUNCTION_MARK || ((Array.isArray(value) || isMap(value)) && Object.values(value).some(hasMark));

/**
 * The rows of `table` at some ascending times, for the given replicates of a sweep point. It gives nothing if the
 * scenario has functions, which figures never run, or if the replay does not end in the state that was recorded.
 */
export function replay(
  data: PlotData,
  point: Match,
  replicates: readonly number[],
  table: string,
  times: readonly number[],
): { table: Table; times: number[] } | undefined {
  const { run, index } = data.points.at(point);
  const { scenario, seed, seeds, inputs, firstRelease } = run;
  if (run.end !== undefined || !data.has("series") || containsFunction(scenario) || hasMark(scenario)) return undefined;
  const question = asInFirstRelease(runQuestion({ table, seeds }), firstRelease);
  const experiment = new Experiment({ ...scenario, seed }, data.family, { inputs }, question);
  const { model } = experiment.point(index);
  const columns = taskColumns(model, table);
  const buffer = new RowBuffer(columns);
  const series = data.recordedRows("series").where(point);
  let wanted = new Set(times);
  const measures = model.tables.series.columns;

  for (const { match, rows } of series.split(["replicate", ...(model.variants ? [model.variants.column] : [])])) {
    const [replicate, ...variant] = match.map(([, value]) => value as number);
    if (!replicates.includes(replicate)) continue;
    const simulation = createTaskSimulation(experiment, index, replicate, variant[0] ?? 0);
    const recorded = rows.distinct("t") as number[];
    const end = recorded.find((time) => time >= times[times.length - 1]) ?? recorded[recorded.length - 1];
    // It stops at all recorded times, as the run did, since a solver's steps depend on that.
    for (const time of [...new Set([...recorded, ...times])].filter((one) => one <= end).sort((a, b) => a - b)) {
      simulation.advanceTo(time);
      if (!wanted.has(time)) continue;
      simulation.observers[table]((cells) => buffer.add([replicate, time, ...variant], cells));
      if (time === times[0] && replicates.length === 1 && variant.length === 0)
        wanted = new Set(evenSample(times, Math.max(3, Math.floor((MAX_ROWS * columns.length) / buffer.length))));
    }
    const [last] = rows.atTimes([end]);
    let isSame = false;
    simulation.observers.series((cells) => {
      isSame ||= measures.every(({ name, kind }, i) => {
        if (kind === "text" || !last.has(name)) return true;
        const [low, high] = extentOf(rows.numbers(name), [0]);
        return !(Math.abs(Number(cells[i] ?? NaN) - last.numbers(name)[0]) > TOLERANCE * (high - low));
      });
    });
    if (isSame) continue;
    data.warn(
      "This run cannot be repeated exactly: another version of Evarium made it, or its series has been changed.",
    );
    return undefined;
  }
  return { table: tableOf([buffer.block()], columns), times: [...wanted] };
}
