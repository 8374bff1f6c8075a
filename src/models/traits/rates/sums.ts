// Computes the exact rates of all individuals from scratch.
import { ScenarioError } from "../../../core/checking/errors.ts";
import { groupBy } from "../population/grouping.ts";
import type { Population } from "../population/population.ts";
import { sumByGaussTransform } from "./gaussian-sums.ts";
import { KernelRows } from "./kernel-rows.ts";
import { sumBySimd } from "./pair-sums.ts";
import { rateOf, type Term, type Terms } from "./terms.ts";

/** SIMD sums all types in about the time that the plain loop takes for one in this many. */
const SIMD_SPEEDUP = 4;

/** Sums a kernel within one patch. Individuals of one type agree in all coordinates that it reads, and share a sum. */
function sumOverTypes(term: Term, population: Population, types: number[][], t: number, sums: Float64Array): void {
  const leftOut = sumByGaussTransform(term, population, types, t, sums);
  if (leftOut.length === 0) return;
  if (SIMD_SPEEDUP * leftOut.length > types.length && sumBySimd(term, population, types, t, sums)) return;
  const rows = new KernelRows(term, population);
  const representatives = types.map((members) => members[0]);
  const counts = Int32Array.from(types, (members) => members.length);
  for (const members of leftOut) {
    const [i, identical] = members;
    const effects = rows.of(i, "x", representatives, t);
    let sum = members.length > 1 ? (members.length - 1) * rateOf(term, population, i, identical, t) : 0;
    for (let type = 0; type < counts.length; type++) sum += counts[type] * effects[type];
    for (const member of members) sums[member] = sum;
  }
}

/** Sums a kernel that depends on `x` alone or on `y` alone, in linear time. */
function sumOneSided(term: Term, population: Population, members: number[], t: number, sums: Float64Array): void {
  const count = members.length;
  if (term.ignoresPartner) {
    members.forEach((i, k) => {
      sums[i] = (count - 1) * rateOf(term, population, i, members[(k + 1) % count], t);
    });
    return;
  }
  // Uses prefix and suffix sums, because subtracting an individual's own effect from the total could cancel all digits.
  const effects = members.map((j, k) => rateOf(term, population, members[(k + 1) % count], j, t));
  for (let k = 1; k < count; k++) sums[members[k]] = sums[members[k - 1]] + effects[k - 1];
  for (let k = count - 2, after = 0; k >= 0; k--) {
    after += effects[k + 1];
    sums[members[k]] += after;
  }
}

/** A term's contribution to each individual's rate. */
export function termSums(term: Term, population: Population, t: number): Float64Array {
  const sums = new Float64Array(population.size);
  if (term.constant === 0) return sums;
  if (!term.isKernel) return sums.map((_, i) => rateOf(term, population, i, i, t));

  const { x, y } = term.reads;
  const isOneSided = term.ignoresPartner || x.every((coordinate) => term.patchCoordinates.includes(coordinate));
  const read = [...new Set([...x, ...y])];
  for (const members of groupBy(population, term.patchCoordinates)) {
    if (members.length === 1) continue;
    if (isOneSided) sumOneSided(term, population, members, t, sums);
    else sumOverTypes(term, population, groupBy(population, read, members), t, sums);
  }
  return sums;
}

export function throwOverflow(term: Term, t: number): never {
  throw new ScenarioError([term.key], `the rates at t = ${t} are too large to add up. Scale them down.`);
}

/** Each individual's total birth rate and death rate. */
export function ratesOf(terms: Terms, population: Population, t: number): Record<"birth" | "death", Float64Array> {
  const sum = (own: Term, kernel: Term): Float64Array => {
    const [rates, received] = [termSums(own, population, t), termSums(kernel, population, t)];
    for (let i = 0; i < rates.length; i++) rates[i] += received[i];
    return rates.includes(Infinity) ? throwOverflow(kernel, t) : rates;
  };
  return { birth: sum(terms.birth, terms.facilitation), death: sum(terms.death, terms.competition) };
}
