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

/** The number in the comment keeps V8 from finding the text in its cache. */
const compileCopy = <SetUp>(source: string): SetUp => new Function(`"use strict"; return ${source} // ${copies++}`)();

/**
 * The loop that `setUp` makes of `data`. `cost` estimates the operations for one element, by default for one event.
 * `setUp` may be compiled and called again. So it must be an arrow function or a declared one, may use nothing but its
 * arguments, and must keep no state in its own variables.
 */
export function specialisedLoop<Data extends unknown[], Result>(
  setUp: (...data: Data) => RangeLoop<Result>,
  data: Data,
  cost = 25,
): RangeLoop<Result> {
  const source = String(setUp);
  const copy = (): RangeLoop<Result> => compileCopy<typeof setUp>(source)(...data);
  // The first loop of a source needs no copy. Any other is expected to be as long as the one before it.
  const followsShort = wasLong.get(source) === false;
  let loop = wasLong.get(source) ? copy() : setUp(...data);
  if (wasLong.size > MAX_SOURCES) wasLong.clear();
  wasLong.set(source, false);

  let left = Math.ceil(LONG_COST / cost);
  return (first, end) => {
    if (left > 0) {
      left -= end - first;
      if (left <= 0) wasLong.set(source, true);
      if (left <= 0 && followsShort) loop = copy();
    }
    return loop(first, end);
  };
}
