import type { Population } from "../population/population.ts";
import type { Role } from "./formulas.ts";
import { type Term, throwInvalidRate } from "./terms.ts";

/** Evaluates a kernel between one individual and many others at once. */
export class KernelRows {
  private row = new Float64Array(0);

  constructor(
    private readonly term: Term,
    private readonly population: Population,
  ) {}

  /**
   * The kernel, with negative values as 0, for `i` in `role` and each of `others` (by default all individuals) in the
   * other role. The entry of `i` itself is 0. The array may be longer than needed, and the next call overwrites it.
   */
  of(i: number, role: Role, others: readonly number[] | undefined, t: number): Float64Array {
    const { term, population } = this;
    const count = others ? others.length : population.size;
    if (count > this.row.length) this.row = new Float64Array(2 * count);
    const { row } = this;
    const { evaluate, maxValue } = term;
    const { values, width } = population;
    const isX = role === "x";
    for (let k = 0; k < count; k++) {
      const other = others ? others[k] : k;
      const x = isX ? i : other;
      const y = isX ? other : i;
      const value = other === i ? 0 : evaluate(values, x * width, y * width, t);
      if (!(value <= maxValue)) throwInvalidRate(term, value, population, x, y, t);
      row[k] = Math.max(value, 0);
    }
    return row;
  }
}
