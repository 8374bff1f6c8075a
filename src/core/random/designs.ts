// Points that fill the unit cube more evenly than independent draws do.
import { sum } from "../numerics/statistics.ts";
import type { Random } from "./random.ts";
import { shuffle } from "./samplers.ts";
import { Seed } from "./seed.ts";

/** The coordinates of the point with this index, each strictly between 0 and 1. */
export type Design = (index: number) => number[];

const BITS = 32;
const [CANDIDATES, COMPARED_DIGITS] = [64, 3];
const fractionOf = (bits: number): number => ((bits >>> 0) + 0.5) / 0x1_0000_0000;
const degreeOf = (polynomial: number): number => 31 - Math.clz32(polynomial);

/** A polynomial over GF(2), written as its bits, is primitive if the powers of x run through all nonzero residues. */
function isPrimitive(polynomial: number): boolean {
  const size = 1 << degreeOf(polynomial);
  let [residue, order] = [1, 0];
  do {
    residue <<= 1;
    if (residue >= size) residue ^= polynomial;
    order++;
  } while (residue !== 1);
  return order === size - 1;
}

/** Sobol's direction numbers for one dimension, as binary fractions. The free ones at the start are drawn. */
function directionsOf(polynomial: number, random: Random): number[] {
  const degree = degreeOf(polynomial);
  // The first dimension is van der Corput's sequence.
  if (degree === 0) return Array.from({ length: BITS }, (_, k) => 1 << (BITS - 1 - k));
  const directions: number[] = [];
  for (let k = 0; k < BITS; k++) {
    if (k < degree) {
      directions.push((random.bits() | 1) << (BITS - 1 - k));
      continue;
    }
    let next = directions[k - degree] >>> degree;
    for (let back = 1; back <= degree; back++) if ((polynomial >> (degree - back)) & 1) next ^= directions[k - back];
    directions.push(next);
  }
  return directions;
}

/** The exclusive or of those `words` whose bit is set in `choice`, from its lowest bit on. */
function combine(words: readonly number[], choice: number): number {
  let bits = 0;
  for (let k = 0, rest = choice; rest !== 0; k++, rest >>>= 1) if (rest & 1) bits ^= words[k];
  return bits;
}

/**
 * The parities of the sets of a coordinate's leading binary digits. Each is a sum of bits of the point's index, and is given
 * as the mask of those bits.
 */
function paritiesOf(directions: readonly number[]): number[] {
  const digits = Array.from({ length: COMPARED_DIGITS }, (_, digit) =>
    directions.reduce((mask, direction, k) => mask | (((direction >>> (BITS - 1 - digit)) & 1) << k), 0),
  );
  return Array.from({ length: 1 << COMPARED_DIGITS }, (_, set) => combine(digits, set));
}

/**
 * How much two coordinates depend on each other. Parities whose masks share their m lowest bits are equal in the first 2^m
 * points, which matters more the larger m is, and the more significant the digits are.
 */
function dependenceOf(first: readonly number[], second: readonly number[]): number {
  let total = 0;
  for (let a = 1; a < first.length; a++) {
    for (let b = 1; b < second.length; b++) {
      const difference = first[a] ^ second[b];
      total += ((difference & -difference) >>> 0) / (1 << (2 * (degreeOf(a) + degreeOf(b))));
    }
  }
  return total;
}

/** The dimensions of the unscrambled sequence that have been needed so far. */
const dimensionsSoFar: { polynomial: number; directions: number[]; parities: number[] }[] = [];

/**
 * Of some candidates, each dimension takes the direction numbers that depend least on the earlier ones, as Joe and Kuo (2008)
 * do. With arbitrary ones, two coordinates can have a correlation of 0.75 over hundreds of points.
 */
function chosenDirections(dimension: number): number[] {
  while (dimensionsSoFar.length <= dimension) {
    let polynomial = (dimensionsSoFar.at(-1)?.polynomial ?? -1) + 2;
    while (polynomial > 1 && !isPrimitive(polynomial)) polynomial += 2;
    const random = Seed.of(polynomial).random();
    const candidates = Array.from({ length: CANDIDATES }, () => {
      const directions = directionsOf(polynomial, random);
      const parities = paritiesOf(directions);
      const dependence = sum(dimensionsSoFar.map((earlier) => dependenceOf(earlier.parities, parities)));
      return { polynomial, directions, parities, dependence };
    });
    dimensionsSoFar.push(candidates.reduce((best, one) => (one.dependence < best.dependence ? one : best)));
  }
  return dimensionsSoFar[dimension].directions;
}

/**
 * Sobol's sequence (1967), with the random linear scrambling and digital shift of Matoušek (1998). Its first 2^m points
 * have one coordinate in each of 2^m equal intervals, in every dimension. A point does not depend on how many are used.
 */
export function sobolDesign(dimensions: number, seed: Seed): Design {
  const axes = Array.from({ length: dimensions }, (_, dimension) => {
    const random = seed.with(dimension).random();
    // Each binary digit changes itself, and less significant digits at random.
    const scrambler = Array.from({ length: BITS }, (_, bit) => (random.bits() | 0x8000_0000) >>> (BITS - 1 - bit));
    const directions = chosenDirections(dimension).map((direction) => combine(scrambler, direction));
    return { directions, shift: random.bits() };
  });
  return (index) => axes.map(({ directions, shift }) => fractionOf(combine(directions, index) ^ shift));
}

/** `count` points that have one coordinate in each of `count` equal intervals, in every dimension. */
export function latinHypercube(dimensions: number, count: number, seed: Seed): Design {
  const orders = Array.from({ length: dimensions }, (_, dimension) => {
    const order = new Int32Array(count).map((_, index) => index);
    shuffle(seed.with("order", dimension).random(), order);
    return order;
  });
  return (index) => {
    const random = seed.with(index).random();
    return orders.map((order) => (order[index] + fractionOf(random.bits())) / count);
  };
}
