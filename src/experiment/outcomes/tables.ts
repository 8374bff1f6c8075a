// The tables `outcomes` and `outcome-summary`.
import type { CondensedTable, Model } from "../../core/family.ts";
import { studentInterval, wilsonInterval } from "../../core/numerics/confidence.ts";
import { type Cell, type Column, numberColumns, textColumn } from "../../core/table.ts";
import { heldCells } from "../absorbed.ts";
import type { Point } from "../point.ts";
import { indexAfter } from "../recorded-times.ts";
import type { SeriesRow } from "../series-formula.ts";
import { sampleStatistics } from "../summary.ts";
import { OUTCOMES } from "./outcomes.ts";
import { OutcomeTally } from "./tally.ts";

const variantColumns = ({ variants }: Model): Column[] => (variants ? numberColumns(variants.column) : []);

/** The columns of `outcomes`, after the sweep's. */
export function outcomeColumns({ model, outcomes = [] }: Point): Column[] {
  const own = numberColumns(...outcomes.map(({ name }) => name));
  return [...numberColumns("replicate"), ...variantColumns(model), ...own];
}

function summaryCells(values: readonly number[]): number[] {
  const [n, mean, sd, se, ...quantiles] = sampleStatistics(values);
  const isProportion = values.every((value) => value === 0 || value === 1);
  return [n, mean, sd, se, ...(isProportion ? wilsonInterval(mean, n) : studentInterval(mean, se, n)), ...quantiles];
}

/** Condenses the table `outcomes`. Empty values are left out, and `n` counts the others. */
export function outcomeSummaryOf({ model, outcomes = [] }: Point): CondensedTable {
  const variant = variantColumns(model);
  const statistics = numberColumns("n", "mean", "sd", "se", "low", "high", "q05", "q50", "q95");
  return {
    source: OUTCOMES,
    columns: [...variant, textColumn("outcome"), ...statistics],
    start() {
      const byVariant: number[][][] = [];
      return {
        add(row) {
          const index = model.variants ? (row[1] as number) : 0;
          byVariant[index] ??= outcomes.map(() => []);
          for (const [i, values] of byVariant[index].entries()) {
            const value = row[1 + variant.length + i] ?? NaN;
            if (!Number.isNaN(value)) values.push(value as number);
          }
        },
        finish(emit) {
          for (const [index, samples] of byVariant.entries()) {
            const key = model.variants ? [index] : [];
            for (const [i, { name }] of outcomes.entries()) emit([...key, name, ...summaryCells(samples[i])]);
          }
        },
      };
    },
  };
}

function tallyOfRun(rows: readonly SeriesRow[], { model, times, stop, outcomes = [] }: Point): OutcomeTally {
  const tally = new OutcomeTally(outcomes);
  for (const row of rows) tally.add(row, indexAfter(times, row.time) - 1);
  const last = rows[rows.length - 1];
  if (stop?.holdsFinalState)
    tally.hold({ ...last, cells: heldCells(last.cells, model.tables.series) }, indexAfter(times, last.time), times);
  return tally;
}

/**
 * The table `outcomes`, or else `summary` of it, computed from the finished rows of `series`. Outcomes that read derived
 * columns need this; otherwise each task computes its own.
 */
export function fromSeries(pointAt: (index: number) => Point, summary?: CondensedTable): CondensedTable {
  return {
    source: "series",
    columns: summary?.columns ?? outcomeColumns(pointAt(0)),
    start(index) {
      const point = pointAt(index);
      const { params = {}, model } = point;
      const runs = new Map<string, { key: Cell[]; rows: SeriesRow[] }>();
      return {
        add([replicate, time, ...cells]) {
          const key = [replicate, ...cells.splice(0, model.variants ? 1 : 0)];
          const run = runs.get(key.join()) ?? { key, rows: [] };
          runs.set(key.join(), run);
          run.rows.push({ cells, time: time as number, variant: Number(key[1] ?? 0), params });
        },
        finish(emit) {
          const condenser = summary?.start(index);
          for (const { key, rows } of runs.values())
            (condenser?.add ?? emit)([...key, ...tallyOfRun(rows, point).results()]);
          condenser?.finish(emit);
        },
      };
    },
  };
}
