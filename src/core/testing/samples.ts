import { expect } from "vitest";

export const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Fails by chance once in 150,000 tries. Without `variance`, the sample's own is used. */
export function expectMean(values, mean, variance?) {
  const observed = average(values);
  const spread = variance ?? average(values.map((value) => (value - observed) ** 2));
  expect(Math.abs(observed - mean)).toBeLessThanOrEqual(4.5 * Math.sqrt(spread / values.length) + 1e-12);
}

export function expectShare(outcomes, probability) {
  expectMean(Array.from(outcomes, Number), probability, probability * (1 - probability));
}

/** Fails by chance once in 150,000 tries. */
export function expectBinomial(count, trials, probability) {
  expectMean([count], trials * probability, trials * probability * (1 - probability));
}
