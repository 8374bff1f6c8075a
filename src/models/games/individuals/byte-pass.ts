// A pass over a large lattice whose values fit in bytes. The routines of assembly/stencil.ts take 16 nodes at a time.
import { binary } from "../../../core/generated/stencil.ts";
import type { LoopBody } from "../../../core/parallel/board.ts";
import { parallelLoop } from "../../../core/parallel/loop.ts";
import { compileWasm } from "../../../core/wasm.ts";

/** A routine with its arguments. */
export type BytePass = {
  readonly routine: "encode" | "chooseBest";
  readonly input: Uint8Array | Uint16Array;
  readonly output: Uint8Array | Uint16Array;
  readonly table: ArrayLike<number>;
  readonly offset?: number;
};

type Data = BytePass & {
  readonly module: WebAssembly.Module;
  readonly steps: Int32Array;
  /** How far the steps reach either way, rounded up to whole vectors. */
  readonly margin: number;
  readonly lanes: number;
};

const LANES = 16;
/** A smaller lattice does not repay the making of a WebAssembly instance. */
export const MIN_NODES_FOR_BYTES = 8192;

/**
 * A loop over vectors of nodes. The routines have a memory of their own, so the input is copied there window by window.
 * All windows start at a whole vector, because V8 copies shared memory byte by byte unless both sides are aligned.
 */
function byWindows({ routine, input, output, table, offset = 0, module, steps, margin, lanes }: Data): LoopBody {
  const chunk = Math.max(8192, 4 * margin);
  const room = 2 * (chunk + 2 * margin); // Up to two bytes a node.
  const [inputAt, valuesAt, outputAt, tableAt] = [0, room, 2 * room, 3 * room];
  const stepsAt = tableAt + lanes * Math.ceil(table.length / lanes);
  const end = stepsAt + steps.byteLength;
  const pages = Math.ceil(end / 0x1_0000);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const { setLayout, [routine]: run } = exports as Record<string, (...args: number[]) => void>;
  setLayout(inputAt, valuesAt, outputAt, tableAt, stepsAt, end, margin);
  new Uint8Array(memory.buffer, tableAt).set(table);
  new Int32Array(memory.buffer, stepsAt).set(steps);
  const inputs = new (input.constructor as Uint8ArrayConstructor)(memory.buffer, inputAt);
  const results = new (output.constructor as Uint8ArrayConstructor)(memory.buffer, outputAt);

  return (from, to) => {
    for (let first = lanes * from, last = Math.min(lanes * to, input.length); first < last; first += chunk) {
      const count = Math.min(chunk, last - first);
      const start = Math.max(0, first - margin);
      inputs.set(input.subarray(start, first + count + margin), start - (first - margin));
      run(count, offset);
      output.set(results.subarray(0, count), first);
    }
  };
}

let module: WebAssembly.Module | undefined;

/** The pass gives wrong results for the exceptions to the stencil. Returns `undefined` where it would not pay. */
export function prepareBytePass({ input, output, ...pass }: BytePass, steps: Int32Array): (() => void) | undefined {
  const margin = LANES * Math.ceil(Math.max(0, ...steps.map(Math.abs)) / LANES);
  if (steps.length === 0 || input.length < Math.max(MIN_NODES_FOR_BYTES, 8 * margin)) return undefined;
  module ??= compileWasm(binary);
  const constants = { ...pass, module, steps, margin, lanes: LANES };
  const loop = parallelLoop({ variables: { input, output }, constants, cost: 32 + 2 * steps.length, setUp: byWindows });
  return () => loop(0, Math.ceil(input.length / LANES));
}
