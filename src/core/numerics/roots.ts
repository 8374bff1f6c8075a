/** Two arguments of a function with its values there: `atFrom` is not 0, and `atTo` is 0 or of the other sign. */
export interface Bracket {
  readonly from: number;
  readonly atFrom: number;
  readonly to: number;
  readonly atTo: number;
}

/**
 * A zero of `f`, to within `tolerance`. The result lies at or just beyond the zero, as seen from `from`. Uses the
 * Illinois variant of regula falsi, and bisects whenever three iterations have not halved the bracket, so that it also
 * handles jumps and plateaus.
 */
export function findZero(f: (x: number) => number, bracket: Bracket, tolerance: number): number {
  let { from, atFrom, to, atTo } = bracket;
  const sign = Math.sign(atFrom);
  let lastMoved: "from" | "to" | undefined;
  let earlierWidth = Infinity;
  for (let tries = 1; to - from > tolerance; tries++) {
    const width = to - from;
    let x = from + (width * atFrom) / (atFrom - atTo);
    if (Number.isNaN(x) || (tries % 4 === 0 && width > earlierWidth / 2)) x = from + width / 2;
    if (tries % 4 === 1) earlierWidth = width;
    // Staying half a tolerance inside the bracket ends the search at once when an end is almost the zero.
    x = Math.max(from + tolerance / 2, Math.min(to - tolerance / 2, x));
    if (!(x > from && x < to)) break;

    const value = f(x);
    if (value * sign > 0) {
      if (lastMoved === "from") atTo /= 2;
      from = x;
      atFrom = value;
      lastMoved = "from";
    } else {
      if (lastMoved === "to") atFrom /= 2;
      to = x;
      atTo = value;
      lastMoved = "to";
    }
  }
  return to;
}
