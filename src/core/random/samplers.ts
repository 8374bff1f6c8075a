import { exp, log, log1p, logFactorial } from "../numerics/math.ts";
import type { Random } from "./random.ts";

// Marsaglia and Tsang's ziggurat: 256 layers of equal area under exp(−x²/2), the lowest one holding the tail.
const LAYERS = 256;
const TAIL_START = 3.654152885361009;
const LAYER_AREA = 0.004928673233974658;
const layerWidth = new Float64Array(LAYERS + 1);
const layerFloor = new Float64Array(LAYERS + 1);

layerWidth[1] = TAIL_START;
layerFloor[1] = exp(-0.5 * TAIL_START * TAIL_START);
layerWidth[0] = LAYER_AREA / layerFloor[1];
for (let layer = 2; layer < LAYERS; layer++) {
  layerFloor[layer] = layerFloor[layer - 1] + LAYER_AREA / layerWidth[layer - 1];
  layerWidth[layer] = Math.sqrt(-2 * log(layerFloor[layer]));
}
layerFloor[LAYERS] = 1;

/** A standard normal. */
export function normal(random: Random): number {
  const bits = random.bits();
  const layer = bits & (LAYERS - 1);
  const x = (random.bits() + ((bits >>> 11) + 0.5) * (1 / 0x20_0000)) * (1 / 0x8000_0000) * layerWidth[layer];
  // `1 *` tells V8 that the rare branch also gives a number, which stops it from boxing every result.
  return Math.abs(x) < layerWidth[layer + 1] ? x : 1 * normalAtEdge(random, layer, x);
}

function normalAtEdge(random: Random, layer: number, x: number): number {
  if (layer > 0) {
    const height = layerFloor[layer] + random.uniform() * (layerFloor[layer + 1] - layerFloor[layer]);
    return height < exp(-0.5 * x * x) ? x : normal(random);
  }
  for (;;) {
    const beyond = exponential(random) / TAIL_START;
    if (2 * exponential(random) > beyond * beyond) return Math.sign(x) * (TAIL_START + beyond);
  }
}

/** An exponential waiting time with mean 1. */
export function exponential(random: Random): number {
  return -log(1 - random.uniform());
}

/** The number of failures before the first success of probability `p`; infinite if p = 0. */
export function geometric(random: Random, p: number): number {
  if (p >= 1) return 0;
  return p > 0 ? Math.floor(exponential(random) / -log1p(-p)) : Infinity;
}

/** The number of successes in `trials` Bernoulli trials. It costs one draw per success. */
export function binomial(random: Random, trials: number, p: number): number {
  let successes = 0;
  for (let next = geometric(random, p); next < trials; next += 1 + geometric(random, p)) successes++;
  return successes;
}

export function poisson(random: Random, mean: number): number {
  if (mean >= 10) return largePoisson(random, mean);
  let count = 0;
  let term = exp(-mean);
  // Rounding can leave a remainder that no term covers; then the terms run out at 0.
  for (let left = random.uniform() - term; left >= 0 && term > 0; left -= term) term *= mean / ++count;
  return count;
}

/** Hörmann's (1993) transformed rejection with squeeze. */
function largePoisson(random: Random, mean: number): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const margin = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / margin + b) * u + mean + 0.43);
    if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return count;
    if (count < 0 || (margin < 0.013 && v > margin)) continue;
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (margin * margin) + b);
    if (log(height) <= count * log(mean) - mean - logFactorial(count)) return count;
  }
}

/** An index drawn in proportion to its weight, by a linear search. Some weight must be positive. */
export function weightedIndex(random: Random, weights: ArrayLike<number>, count: number = weights.length): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += weights[i];

  const target = random.uniform() * total;
  let reached = 0;
  for (let i = 0; i < count - 1; i++) {
    reached += weights[i];
    if (target < reached) return i;
  }
  return count - 1; // Both passes add in the same order, so the remainder is exactly the last weight.
}

/** Puts the first `count` items in a uniformly random order. */
export function shuffle(random: Random, items: Int32Array, count: number = items.length): void {
  for (let last = count - 1; last > 0; last--) {
    const other = random.integer(last + 1);
    const item = items[last];
    items[last] = items[other];
    items[other] = item;
  }
}
