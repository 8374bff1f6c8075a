// The entry point of the SIMD compiler: a block of memory, and element-wise programs that run on it.
import { log } from "../../core/numerics/math.ts";
import { hasHelpers, parallelLoop } from "../../core/parallel/loop.ts";
import { assemble, BYTES_PER_CELL, type Slot } from "./assembler.ts";
import { symbols, type Term } from "./terms.ts";

/** A calculation from some slots to others. `calculate` must be written with the functions of `terms.ts`. */
export interface Program {
  readonly inputs: readonly Slot[];
  /** There must be at least one output. */
  readonly outputs: readonly Slot[];
  /** Set for a recurrence: the number of cells from one element to the next. */
  readonly stride?: number;
  /** An estimate of the number of operations in `calculate`. */
  readonly cost: number;
  calculate(inputs: readonly Term[]): readonly Term[];
}

/** Applies a program to the elements in [first, end), and returns whether all its outputs are finite. */
export type Kernel = (first: number, end: number) => boolean;

/** A program of higher cost is evaluated in JavaScript, as compiling it would take longer than most runs gain. */
export const MAX_COMPILED_COST = 12_000;

/** `cost` is only an estimate, and a WebAssembly function may have no more than 50,000 locals. */
const MAX_TERMS = 30_000;

const CELLS_PER_PAGE = 8192;

/** `count` consecutive slots, each of which holds one value for all elements. */
export function scalarSlots(first: number, count: number): Slot[] {
  return Array.from({ length: count }, (_, i) => ({ at: first + i, perElement: false }));
}

/** Applies a program to the elements between two byte offsets, and returns 1 if all its outputs are finite, else 0. */
export type Routine = (firstByte: number, endByte: number) => number;

function evaluate({ inputs, outputs, calculate }: Program, cells: Float64Array, element: number): boolean {
  const results = calculate(inputs.map(({ at, perElement }) => cells[perElement ? at + element : at])) as number[];
  let total = 0;
  for (let i = 0; i < outputs.length; i++) {
    cells[outputs[i].perElement ? outputs[i].at + element : outputs[i].at] = results[i];
    total += results[i];
  }
  return Number.isFinite(total);
}

function evaluateAll(program: Program, cells: Float64Array, first: number, end: number): boolean {
  const { stride = 1 } = program;
  let allFinite = true;
  for (let element = first; element < end; element++)
    allFinite = evaluate(program, cells, stride * element) && allFinite;
  return allFinite;
}

/** Nothing if the program is too large to compile. */
function codeOf(program: Program, constantsAt: number, isShared: boolean): ReturnType<typeof assemble> | undefined {
  if (program.cost > MAX_COMPILED_COST) return undefined;
  const inputs = symbols(program.inputs.length);
  const results = program.calculate(inputs);
  return inputs[0].tape.size > MAX_TERMS ? undefined : assemble(results, program, constantsAt, isShared);
}

export class Workspace {
  readonly cells: Float64Array;
  private readonly memory: WebAssembly.Memory;
  private readonly isShared: boolean;
  private nextConstant: number;

  /** Has `size` cells for the caller, followed by space for the constants of a few programs of about this `cost`. */
  constructor(size: number, cost: number) {
    const constants = 4096 + 8 * Math.min(cost, MAX_COMPILED_COST);
    const pages = Math.ceil((size + constants) / CELLS_PER_PAGE);
    this.isShared = hasHelpers();
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: this.isShared });
    this.cells = new Float64Array(this.memory.buffer);
    this.nextConstant = size;
  }

  /** A view of the values in a per-element slot. */
  view({ at }: Slot, length: number): Float64Array {
    return this.cells.subarray(at, at + length);
  }

  /** For a program whose outputs are per-element, and do not overlap its inputs. A long range uses several threads. */
  kernel(program: Program): Kernel {
    const module = this.compile(program);
    const run =
      module &&
      parallelLoop({
        variables: { memory: this.memory },
        constants: { module, bytes: BYTES_PER_CELL },
        cost: Math.max(program.cost, 1),
        setUp: ({ memory, module, bytes }, { log }) => {
          const run = new WebAssembly.Instance(module, { env: { log, memory } }).exports.run as Routine;
          return (from, to) => {
            // The routine takes pairs, so an odd last element is computed together with its predecessor.
            const odd = (to - from) % 2;
            return (run(bytes * from, bytes * (to - odd)) & (odd ? run(bytes * (to - 2), bytes * to) : 1)) === 1;
          };
        },
      });
    return (first, end) => (run && end - first >= 2 ? run(first, end) : evaluateAll(program, this.cells, first, end));
  }

  private compile(program: Program): WebAssembly.Module | undefined {
    const code = codeOf(program, this.nextConstant, this.isShared);
    if (!code) return undefined;
    this.cells.set(code.constants, this.nextConstant);
    this.nextConstant += code.constants.length;
    return new WebAssembly.Module(code.bytes);
  }
}

/** A program with scalar outputs, and its memory. Write the inputs to `cells` just before each call of `run`. */
export interface Recurrence {
  readonly cells: Float64Array;
  /** Takes at least one element. Where an output is also an input, each element reads the result of the last. */
  readonly run: Kernel;
}

type SharedInstance = { readonly cells: Float64Array; readonly run: Routine; constants?: readonly number[] };

/** By their code. Programs that differ only in their constants, as at the points of a sweep, share one instance. */
const instances = new Map<string, SharedInstance>();
const MAX_INSTANCES = 16;

/** The program's slots lie in the first `size` cells. */
export function compileRecurrence(program: Program & { readonly stride: number }, size: number): Recurrence {
  const { stride } = program;
  const code = codeOf(program, size, false);
  if (!code) {
    const cells = new Float64Array(size);
    return { cells, run: (first, end) => evaluateAll(program, cells, first, end) };
  }
  const { bytes, constants } = code;
  const key = `${size} ${bytes.join()}`;
  if (!instances.has(key)) {
    if (instances.size >= MAX_INSTANCES) instances.clear();
    const pages = Math.ceil((size + constants.length) / CELLS_PER_PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { log, memory } }).exports;
    instances.set(key, { cells: new Float64Array(memory.buffer), run: run as Routine, constants: undefined });
  }
  const instance = instances.get(key) as SharedInstance;
  const { cells, run } = instance;
  return {
    cells,
    run(first, end) {
      if (instance.constants !== constants) cells.set(constants, size);
      instance.constants = constants;
      return run(BYTES_PER_CELL * stride * first, BYTES_PER_CELL * stride * end) === 1;
    },
  };
}
