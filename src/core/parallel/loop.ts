// Loops whose elements may be divided among threads. A loop is cut into the same parts with any number of threads, so
// its result cannot depend on them. Without helpers, as in a browser, the calling thread runs all the parts.
import { elementary } from "../numerics/math.ts";
import { fillBits } from "../random/random.ts";
import { specialisedLoop } from "../specialised-loop.ts";
import { type LoopBody, type LoopTools, MAX_PARTS } from "./board.ts";
import type { Helpers, SharedLoop } from "./helpers.ts";

type Memory = ArrayBufferView | WebAssembly.Memory;

export interface Loop<Variables, Constants> {
  /** The memory that changes. The loop stays on one thread unless all of it is shared: see `allocate`. */
  readonly variables: Variables;
  /** Data that never change. Helpers get a copy. */
  readonly constants: Constants;
  /** An estimate of the number of operations for one element. */
  readonly cost: number;
  /**
   * Makes the loop's body, on each thread. It is sent as source text, and must meet the terms of `Specialised`.
   * A part must not write what another part reads or writes, and running a part again must change nothing.
   */
  readonly setUp: (data: Variables & Constants, tools: LoopTools) => LoopBody;
}

/** A part has at least this many operations, which take 10 to 100 µs. */
const PART_COST = 200_000;
const MIN_PARTS_TO_SHARE = 4;
/** A loop goes to the helpers once it has had this many operations, which take about as long as starting them. */
const COST_BEFORE_SHARING = 100_000_000;

const TOOLS: LoopTools = { ...elementary, fillBits };

let current: Helpers | undefined;

/** Lets the loops in `work` use these helpers. `work` must be synchronous. */
export function withHelpers(helpers: Helpers | undefined, work: () => void): void {
  const outer = current;
  current = helpers;
  try {
    work();
  } finally {
    current = outer;
  }
}

/** Whether memory that is allocated now should be shared. */
export const hasHelpers = (): boolean => current !== undefined;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): T;
}

/** An array of zeros that can be a loop's variable: `allocate(Int32Array, size)`. */
export function allocate<T>(Type: ArrayType<T>, length: number): T {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  return new Type((current ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)) as ArrayBuffer);
}

/** Copies an array to shared memory, so that all helpers use one copy. */
function sharedCopy(value: unknown): unknown {
  if (!(value instanceof Int32Array || value instanceof Float64Array)) return value;
  const copy = allocate(value.constructor as ArrayType<typeof value>, value.length);
  copy.set(value);
  return copy;
}

/** Returns a function that runs the loop over the elements in [first, end), and tells whether no part returned false. */
export function parallelLoop<Variables extends Record<string, Memory | readonly Memory[]>, Constants extends object>({
  variables,
  constants,
  cost,
  setUp,
}: Loop<Variables, Constants>): (first: number, end: number) => boolean {
  const body = specialisedLoop(setUp, [{ ...variables, ...constants }, TOOLS], cost);
  const memories = Object.values(variables).flat();
  const isShared = current && memories.every(({ buffer }) => buffer instanceof SharedArrayBuffer);
  const shared: SharedLoop = {
    body,
    describe() {
      const copies = Object.entries(constants).map(([name, value]) => [name, sharedCopy(value)]);
      return { setUp: String(setUp), data: { ...variables, ...Object.fromEntries(copies) } };
    },
  };
  let totalCost = 0;

  return (first, end) => {
    const count = end - first;
    const parts = Math.min(Math.floor((count * cost) / PART_COST), count, MAX_PARTS);
    if (parts < 2) return body(first, end) !== false;
    totalCost += count * cost;
    if (isShared && totalCost >= COST_BEFORE_SHARING && parts >= MIN_PARTS_TO_SHARE && current?.areAvailable) {
      return current.run(shared, first, end, parts, (count * cost) / parts);
    }
    let succeeded = true;
    for (let part = 1, from = first; part <= parts; part++) {
      const to = (first + Math.floor((count * part) / parts)) | 0;
      if (body(from, to) === false) succeeded = false;
      from = to;
    }
    return succeeded;
  };
}
