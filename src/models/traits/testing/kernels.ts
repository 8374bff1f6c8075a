import { Population } from "../population/population.ts";
import { FormulaCompiler } from "../rates/formulas.ts";
import { prepareTerms, rateOf, type Term } from "../rates/terms.ts";
import { prepareLayout } from "../spaces.ts";

/** A compiled kernel, and an empty population in these spaces. */
export function prepareKernel(spaces, competition: string, params = {}) {
  const layout = prepareLayout({ spaces }, {});
  const config = { birth: 0, death: 0, facilitation: 0, competition, algorithm: "auto", bounds: {} };
  const term = prepareTerms(config, new FormulaCompiler(layout, params)).competition;
  return { term, population: new Population(layout, {}) };
}

/** Each individual's rate, by a plain pass over its partners. */
export function plainSums(term: Term, population: Population, t = 0): Float64Array {
  return new Float64Array(population.size).map((_, i) => {
    let sum = 0;
    for (let j = 0; j < population.size; j++) if (j !== i) sum += rateOf(term, population, i, j, t);
    return sum;
  });
}
