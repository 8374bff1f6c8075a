// V8 compiles the arrays and numbers that a closure captures into its code, which makes a loop up to twice as fast. But
// it does so only while that closure is the only one of its function, and so not in a second replicate. A long loop
// therefore gets a function of its own, which is compiled from the same source text.

export type RangeLoop<Result> = (first: number, end: number) => Result;

/** A loop is long if it runs this many operations. They take several times as long as V8 needs to optimise a copy. */
export const LONG_COST = 100_000_000;
/** A sweep can generate any number of sources, so they are forgotten beyond this many. */
const MAX_SOURCES = 256;

/** Whether the latest loop of each source has proved long. */
const wasLong = new Map<string, boolean>();
let copies = 0;

/**
 * The closures that `setUp` makes of `data`. `setUp` may be compiled and called again. So it must be an arrow function
 * or a declared one, may use nothing but its arguments, and must keep no state in its own variables.
 */
export class Specialised<Data extends unknown[], Closures> {
  closures: Closures;
  private readonly source: string;
  private readonly followsShort: boolean;
  private costLeft = LONG_COST;

  constructor(
    private readonly setUp: (...data: Data) => Closures,
    private readonly data: Data,
  ) {
    this.source = String(setUp);
    // The first loop of a source needs no copy. Any other is expected to be as long as the one before it.
    this.followsShort = wasLong.get(this.source) === false;
    this.closures = wasLong.get(this.source) ? this.copy() : setUp(...data);
    if (wasLong.size > MAX_SOURCES) wasLong.clear();
    wasLong.set(this.source, false);
  }

  /** Counts the operations that the closures run. This may replace them. */
  count(cost: number): void {
    if (this.costLeft <= 0) return;
    this.costLeft -= cost;
    if (this.costLeft > 0) return;
    wasLong.set(this.source, true);
    if (this.followsShort) this.closures = this.copy();
  }

  /** The number in the comment keeps V8 from finding the text in its cache. */
  private copy(): Closures {
    try {
      return new Function(`"use strict"; return ${this.source} // ${copies++}`)()(...this.data);
    } catch (error) {
      // A user's bundler may have put calls of its own helpers into the source, as esbuild's `keepNames` does.
      if (error instanceof ReferenceError) return this.setUp(...this.data);
      throw error;
    }
  }
}

/** One `Specialised` loop. `cost` estimates the operations for one element, by default for one event. */
export function specialisedLoop<Data extends unknown[], Result>(
  setUp: (...data: Data) => RangeLoop<Result>,
  data: Data,
  cost = 25,
): RangeLoop<Result> {
  const isFirst = !wasLong.has(String(setUp));
  const loop = new Specialised(setUp, data);
  if (isFirst) return loop.closures; // It needs no copy, and counting would slow a single run.
  return (first, end) => {
    loop.count((end - first) * cost);
    return loop.closures(first, end);
  };
}
