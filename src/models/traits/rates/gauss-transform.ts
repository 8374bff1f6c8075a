// The fast Gauss transform (Greengard and Strain 1991) on a line, in its Taylor form. A source at δ from the centre of
// its cell adds exp(−(d − δ)²) = exp(−d²) exp(−δ²) Σₖ (2δ)ᵏ dᵏ / k! to a point at d from that centre. So a cell's
// sources together add exp(−d²) times one polynomial in d.
import { exp } from "../../../core/numerics/math.ts";

/** With |δ| ≤ ¼, the powers from the 24th on add less than 10⁻²³ of a source's weight, at any d. */
const [CELL_WIDTH, POWERS] = [0.5, 24];
/** The number of cells on each side that are summed. Beyond them the kernel is below 10⁻²⁴. */
const REACH = 15;
/** The largest error of a sum, apart from rounding, as a fraction of the total weight. */
export const TRUNCATION_ERROR = 1e-23;
/** Further from 0, in cells, the centre of a cell is not resolved well enough. */
const MAX_OFFSET = 1e12;

/**
 * The function u ↦ Σⱼ `weights[j]` exp(−(`scale` (u − `sources[j]`))²), which takes O(1) for each u. It is `undefined` if
 * the sources are not finite, or lie too far apart to share cells.
 */
export function gaussTransform(
  sources: Float64Array,
  weights: Float64Array,
  scale: number,
): ((u: number) => number) | undefined {
  const width = CELL_WIDTH / scale;
  const low = sources.reduce((a, b) => Math.min(a, b));
  const high = sources.reduce((a, b) => Math.max(a, b));
  const cellOf = (u: number): number => Math.floor((u - low) / width);
  // The difference is taken before it is scaled, so that no digits are lost far from 0.
  const fromCentre = (u: number, cell: number): number => scale * (u - (low + (cell + 0.5) * width));
  const cells = cellOf(high) + 1;
  if (!(cells <= sources.length && Math.abs(low) < MAX_OFFSET * width && width < Infinity)) return undefined;

  const coefficients = new Float64Array(cells * POWERS);
  for (let j = 0; j < sources.length; j++) {
    const cell = cellOf(sources[j]);
    const delta = fromCentre(sources[j], cell);
    let term = weights[j] * exp(-delta * delta);
    for (let k = 0; k < POWERS; k++) {
      coefficients[cell * POWERS + k] += term;
      term *= (2 * delta) / (k + 1);
    }
  }

  return (u) => {
    const last = Math.min(cellOf(u) + REACH, cells - 1);
    let sum = 0;
    for (let cell = Math.max(cellOf(u) - REACH, 0); cell <= last; cell++) {
      const d = fromCentre(u, cell);
      // Horner's rule for the even and the odd powers, which the processor runs side by side.
      let even = 0;
      let odd = 0;
      for (let k = (cell + 1) * POWERS - 2; k >= cell * POWERS; k -= 2) {
        even = even * (d * d) + coefficients[k];
        odd = odd * (d * d) + coefficients[k + 1];
      }
      sum += exp(-d * d) * (even + d * odd);
    }
    return sum;
  };
}
