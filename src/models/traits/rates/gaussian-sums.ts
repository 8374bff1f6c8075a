// Sums a Gaussian kernel over all pairs of many types in linear time, to the precision of the plain sum.
import { exp } from "../../../core/numerics/math.ts";
import type { Population } from "../population/population.ts";
import { compilePart, evaluateByType } from "./by-type.ts";
import type { Evaluate } from "./formulas.ts";
import { gaussTransform, TRUNCATION_ERROR } from "./gauss-transform.ts";
import { findGaussianForm } from "./gaussian-form.ts";
import type { Term } from "./terms.ts";

/** With fewer types, a sum over the pairs is about as fast. */
const MIN_TYPES = 512;
/** An individual's own effect is subtracted from its sum. If that is this many times the rest, digits are lost. */
const MAX_OWN_SHARE = 32;

/** Each kernel is analysed once, for all replicates and generations. */
const compiled = new WeakMap<Term, { readonly parts: readonly Evaluate[]; readonly scale: number } | undefined>();

function compile(term: Term): ReturnType<typeof compiled.get> {
  if (!compiled.has(term)) {
    const form = findGaussianForm(term);
    compiled.set(term, form && { parts: [form.f, form.g, form.u, form.v].map(compilePart), scale: form.scale });
  }
  return compiled.get(term);
}

const isRate = (value: number): boolean => value >= 0 && value < Infinity;

/**
 * Writes the sum of the kernel for the members of `types`, which share a patch. Returns the types that it leaves out:
 * those far from all others, or all of them if it does not apply.
 */
export function sumByGaussTransform(
  term: Term,
  population: Population,
  types: readonly number[][],
  t: number,
  sums: Float64Array,
): readonly number[][] {
  const kernel = types.length >= MIN_TYPES && term.bound === undefined && compile(term);
  if (!kernel) return types;
  const { parts, scale } = kernel;
  const [f, g, u, v] = parts.map(() => new Float64Array(types.length));
  if (!evaluateByType(parts, population, types, t, [f, g, u, v]) || !f.every(isRate) || !g.every(isRate)) return types;
  const weights = g.map((weight, type) => weight * types[type].length);
  const sumAt = gaussTransform(v, weights, scale);
  if (!sumAt) return types;

  const minSum = (TRUNCATION_ERROR / Number.EPSILON) * weights.reduce((a, b) => a + b);
  const leftOut: number[][] = [];
  for (let type = 0; type < types.length; type++) {
    const gap = scale * (u[type] - v[type]);
    const own = g[type] * exp(-gap * gap);
    const others = sumAt(u[type]) - own;
    const sum = f[type] * others;
    if (others > minSum && own < MAX_OWN_SHARE * others && sum < Infinity) for (const i of types[type]) sums[i] = sum;
    else leftOut.push(types[type]);
  }
  return leftOut;
}
