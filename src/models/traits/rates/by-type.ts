// Evaluates the parts of a kernel that read only one of the two individuals, once for each type.
import { ScenarioError } from "../../../core/checking/errors.ts";
import { compileFormula } from "../../../formula/compile.ts";
import type { Expression } from "../../../formula/expression.ts";
import type { Population } from "../population/population.ts";
import type { Evaluate } from "./formulas.ts";

export const compilePart = (part: Expression): Evaluate => compileFormula<Evaluate>(part, ["values", "x", "y", "t"]);

/** Writes the value of part k for each type to `results[k]`. Returns false if an index is out of range. */
export function evaluateByType(
  parts: readonly Evaluate[],
  { values, width }: Population,
  types: readonly number[][],
  t: number,
  results: readonly Float64Array[],
): boolean {
  try {
    parts.forEach((evaluate, k) => {
      for (let type = 0; type < types.length; type++) {
        const offset = types[type][0] * width;
        results[k][type] = evaluate(values, offset, offset, t);
      }
    });
    return true;
  } catch (error) {
    // The index may lie in a branch of the formula that no pair takes.
    if (error instanceof ScenarioError) return false;
    throw error;
  }
}
