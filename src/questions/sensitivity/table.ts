// The table `sensitivity`, from the samples of all tasks of a sweep point.
import type { Context } from "../../core/family.ts";
import { type Cell, numberColumns, textColumn } from "../../core/table.ts";
import type { CalculatedTable } from "../../experiment/calculation.ts";
import { OUTCOMES } from "../../experiment/outcomes/outcomes.ts";
import type { Point } from "../../experiment/point.ts";
import type { Vary } from "../../experiment/vary.ts";
import { effectiveRuns, type Sample, sobolIndices } from "./indices.ts";

export const SENSITIVITY = "sensitivity";
const NOISE = "(noise)";
/** If fewer runs carry the variance, as with a rare event, the bootstrap cannot tell how uncertain the indices are. */
const MIN_EFFECTIVE_RUNS = 10;

/**
 * A task gives a row for each variant and outcome, in that order. Its cells are a `Sample`, whose inputs are the ranges
 * and then the random stream.
 */
export function sensitivityTable(point: Point, vary: Vary, context: Pick<Context, "seed" | "warn">): CalculatedTable {
  const { model, outcomes = [] } = point;
  const { variants } = model;
  const inputs = [...Object.keys(vary.ranges), NOISE];
  const rowsPerTask = (variants?.count ?? 1) * outcomes.length;

  function indicesOf(name: string, variant: number, samples: readonly Sample[]): number[][] {
    const indices = samples.length > 1 ? sobolIndices(samples, context.seed.with("bootstrap").random()) : [];
    const warn = (message: string): void =>
      context.warn(
        [OUTCOMES, name],
        variants && variants.count > 1 ? `in ${variants.column} ${variant}, ${message}` : message,
      );
    if (samples.length === 0) {
      warn("no sample has a value in all its runs, so there are no indices. Use evarium run to see where it has none.");
    } else if (samples.length < vary.count) {
      const problem = `only ${samples.length} of the ${vary.count} samples have a value in all their runs`;
      const remedy = "Narrow the ranges, or use an outcome that always has a value.";
      warn(`${problem}. The indices leave out the others, and may be biased. ${remedy}`);
    } else if (!Number.isFinite(indices[0]?.[0])) {
      warn("it does not vary, and so has no indices. Widen the ranges, or raise vary.count.");
    } else if (effectiveRuns(samples) < Math.min(MIN_EFFECTIVE_RUNS, samples.length / 4)) {
      const problem = "a few runs make up nearly all its variance, so its indices and their intervals are not reliable";
      warn(`${problem}. Raise vary.count, or take the log of a skewed outcome.`);
    }
    return inputs.map((_, input) => indices[input] ?? Array(6).fill(NaN));
  }

  function* combine(rows: Cell[][]): Generator<Cell[]> {
    const isStochastic = rows.some((row) => row[0] !== row.at(-1));
    for (let k = 0; k < rowsPerTask; k++) {
      const { name } = outcomes[k % outcomes.length];
      const variant = Math.floor(k / outcomes.length);
      const key = [...(variants ? [variant] : []), name];
      const samples = rows.filter((row, i) => i % rowsPerTask === k && row.every(Number.isFinite)) as number[][];
      for (const [input, cells] of indicesOf(name, variant, samples).entries())
        if (isStochastic || input < inputs.length - 1) yield [...key, inputs[input], ...cells, samples.length];
    }
  }

  const indices = ["first", "total"].flatMap((name) => [name, `${name}_low`, `${name}_high`]);
  return {
    name: SENSITIVITY,
    columns: [
      ...(variants ? numberColumns(variants.column) : []),
      ...["outcome", "name"].map(textColumn),
      ...numberColumns(...indices, "n"),
    ],
    parts: { columns: numberColumns("A", "B", ...inputs.map((_, input) => `AB${input}`)), combine },
  };
}
