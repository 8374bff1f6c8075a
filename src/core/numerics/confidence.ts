// Confidence intervals of 95 % for a mean.
import { cos, sin, tan } from "./math.ts";
import { findZero } from "./roots.ts";

/** The normal quantile of a 95 % interval. */
export const Z_95 = 1.959964;
/** Beyond this, three terms of Fisher's expansion give Student's quantile as accurately as `Z_95`. */
const MAX_SUMMED_DEGREES = 200;

/** Wilson's interval for a proportion. Its ends are exactly 0 and 1 where the formula misses them by rounding. */
export function wilsonInterval(p: number, samples: number): [number, number] {
  const spread = (Z_95 * Z_95) / samples;
  const halfWidth = Z_95 * Math.sqrt((p * (1 - p) + spread / 4) / samples);
  const end = (sign: number): number => (p + spread / 2 + sign * halfWidth) / (1 + spread);
  return [p === 0 ? 0 : end(-1), p === 1 ? 1 : end(1)];
}

/** The probability that Student's |t| is below √degrees × tan(angle): a finite series in the angle's cosine. */
function studentCoverage(angle: number, degrees: number): number {
  const cosine = cos(angle);
  const isOdd = degrees % 2 === 1;
  let sum = 0;
  for (let power = degrees % 2, term = isOdd ? cosine : 1; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return isOdd ? (2 / Math.PI) * (angle + sin(angle) * sum) : sin(angle) * sum;
}

function studentQuantile(degrees: number): number {
  if (degrees > MAX_SUMMED_DEGREES) {
    const square = Z_95 * Z_95;
    const first = (square + 1) / 4;
    const second = ((5 * square + 16) * square + 3) / 96;
    const third = (((3 * square + 19) * square + 17) * square - 15) / 384;
    return Z_95 * (1 + (first + (second + third / degrees) / degrees) / degrees);
  }
  const bracket = { from: 0, atFrom: -0.95, to: Math.PI / 2, atTo: 0.05 };
  return Math.sqrt(degrees) * tan(findZero((angle) => studentCoverage(angle, degrees) - 0.95, bracket, 1e-14));
}

/** Student's interval for the mean of some samples. Its ends are NaN for fewer than two. */
export function studentInterval(mean: number, standardError: number, samples: number): [number, number] {
  const halfWidth = samples > 1 ? studentQuantile(samples - 1) * standardError : NaN;
  return [mean - halfWidth, mean + halfWidth];
}
