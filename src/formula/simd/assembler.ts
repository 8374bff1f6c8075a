// Compiles terms to a WebAssembly loop that computes two elements at a time. It uses IEEE arithmetic without fused
// operations, so that every engine gives the same bits.
import {
  control,
  EXTERNAL,
  f64x2,
  HEADER,
  i32,
  i64x2,
  LIMITS,
  leb128,
  local,
  SECTION,
  signedLeb128,
  TYPE,
  v128,
} from "./opcodes.ts";
import type { Operation, Symbolic, Term } from "./terms.ts";

/** The address of a value: `cells[at + element]` if each element has its own, and otherwise `cells[at]`. */
export interface Slot {
  readonly at: number;
  readonly perElement: boolean;
}

export interface Slots {
  readonly inputs: readonly Slot[];
  readonly outputs: readonly Slot[];
  /** If set, a further result is summed over the elements: this cell and the next get the two halves of its sum. */
  readonly total?: number;
  /**
   * Set for a recurrence, whose outputs are scalars that may also be inputs. It takes one element at a time, and its
   * elements lie this many cells apart.
   */
  readonly stride?: number;
}

export const BYTES_PER_CELL = 8;
/** The base 2 logarithm of `BYTES_PER_CELL`. */
const ALIGNMENT = 3;
const LANES = 2;
const MANTISSA_BITS = 52;

/** The indexes of the module's functions, which are also those of their types. */
const [LOG, RUN] = [0, 1];
/** The first locals of `run`: the byte offsets of the current element and of the end, the outputs' sum, and scratch. */
const [OFFSET, END_OFFSET, TOTAL, SCRATCH] = [0, 1, 2, 3];

/** The arguments of a load or a store, which add `at` cells to its address. */
const offsetOf = (at: number): number[] => [ALIGNMENT, ...leb128(BYTES_PER_CELL * at)];

/** The instructions of each operation, which expect its operands on the stack. */
const INSTRUCTIONS: Record<Exclude<Operation, "input" | "ifRarelyAbove">, number[]> = {
  ifAbove: f64x2.gt,
  ifAtLeast: f64x2.ge,
  ifEqual: f64x2.eq,
  abs: f64x2.abs,
  sqrt: f64x2.sqrt,
  add: f64x2.add,
  subtract: f64x2.sub,
  multiply: f64x2.mul,
  divide: f64x2.div,
  min: f64x2.pmin,
  max: f64x2.pmax,
  asExponent: [i32.const, MANTISSA_BITS, ...i64x2.shl],
  // WebAssembly has no logarithm, so the imported one is called for each lane.
  log: [
    ...[local.tee, SCRATCH, ...f64x2.extract_lane, 0, control.call, LOG, ...f64x2.splat],
    ...[local.get, SCRATCH, ...f64x2.extract_lane, 1, control.call, LOG, ...f64x2.replace_lane, 1],
  ],
};

/** Emits the instructions for terms. Each symbolic term is computed once, and kept in a local of its own. */
class Assembler {
  /** The instructions before the loop, which load the scalars, and those within it. */
  readonly setUp: number[] = [];
  readonly code: number[] = [];
  /** The index of each constant. Constants are loaded from memory, so that the points of a sweep get the same code. */
  readonly constants = new Map<number, number>();
  nextLocal = SCRATCH + 1;
  /** The locals of the terms, in the order in which they were computed, and of the scalars, by their cells. */
  private readonly computed = new Map<Symbolic, number[]>();
  private readonly scalars = new Map<number, number[]>();

  constructor(
    private readonly slots: Slots,
    private readonly constantsAt: number,
  ) {}

  /** Assigns the results to the outputs. Scalars are only kept in their locals, and change after all are computed. */
  store(results: readonly Term[]): void {
    const { outputs } = this.slots;
    for (const [i, { at, perElement }] of outputs.entries()) {
      if (perElement) this.code.push(local.get, OFFSET);
      this.push(results[i]);
      if (perElement) this.code.push(...v128.store, ...offsetOf(at));
    }
    for (const { at, perElement } of outputs.toReversed())
      if (!perElement) this.code.push(local.set, ...this.scalar(at));
  }

  /** The instructions that write the scalar outputs to memory, after the loop. */
  storeScalars(): number[] {
    return this.slots.outputs.flatMap(({ at, perElement }) =>
      perElement ? [] : [i32.const, 0, local.get, ...this.scalar(at), ...v128.store64_lane, ...offsetOf(at), 0],
    );
  }

  push(term: Term): void {
    if (typeof term === "number") {
      const index = this.constants.get(term) ?? this.constants.size;
      this.constants.set(term, index);
      this.code.push(local.get, ...this.scalar(this.constantsAt + index));
    } else if (this.computed.has(term)) {
      this.code.push(local.get, ...(this.computed.get(term) as number[]));
    } else {
      this.compute(term);
      const index = leb128(this.nextLocal++);
      this.computed.set(term, index);
      this.code.push(local.tee, ...index);
    }
  }

  private compute({ operation, operands }: Symbolic): void {
    if (operation === "input") {
      const { at, perElement } = this.slots.inputs[operands[0] as number];
      const load = this.slots.stride ? v128.load64_splat : v128.load;
      this.code.push(local.get, ...(perElement ? [OFFSET, ...load, ...offsetOf(at)] : this.scalar(at)));
    } else if (operation === "ifRarelyAbove") this.branch(operands);
    else if (operands.length === 4) this.select(operation, operands);
    else {
      for (const operand of operands) this.push(operand);
      this.code.push(...INSTRUCTIONS[operation]);
    }
  }

  /** A comparison selects one of two values. If one is 0, it is enough to mask the other. */
  private select(comparison: keyof typeof INSTRUCTIONS, [a, b, yes, no]: readonly Term[]): void {
    for (const term of [...[yes, no].filter((branch) => branch !== 0), a, b]) this.push(term);
    this.code.push(...INSTRUCTIONS[comparison], ...(no === 0 ? v128.and : yes === 0 ? v128.andnot : v128.bitselect));
  }

  /** Computes `yes`, and selects, only if a > b in some lane. */
  private branch([a, b, yes, no]: readonly Term[]): void {
    this.push(no);
    this.code.push(control.drop);
    for (const term of [a, b]) this.push(term);
    this.code.push(...f64x2.gt, ...v128.any_true, control.if, TYPE.v128);
    const computedBefore = this.computed.size;
    this.select("ifAbove", [a, b, yes, no]);
    for (const term of [...this.computed.keys()].slice(computedBefore)) this.computed.delete(term);
    this.code.push(control.else);
    this.push(no);
    this.code.push(control.end);
  }

  /** The local that holds the scalar in this cell. */
  private scalar(at: number): number[] {
    if (!this.scalars.has(at)) {
      const index = leb128(this.nextLocal++);
      this.scalars.set(at, index);
      // For an address with an offset, V8 would set aside a register.
      const address = [i32.const, ...signedLeb128(BYTES_PER_CELL * at)];
      this.setUp.push(...address, ...v128.load64_splat, ...offsetOf(0), local.set, ...index);
    }
    return this.scalars.get(at) as number[];
  }
}

/** Bytes, preceded by their number. */
const sized = (bytes: number[]): number[] => leb128(bytes.length).concat(bytes);
/** Encoded items, preceded by their number. */
const vector = (...items: number[][]): number[] => leb128(items.length).concat(...items);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, ...items: number[][]): number[] => [id].concat(sized(vector(...items)));
const signature = (takes: number[], returns: number): number[] => [TYPE.function, ...sized(takes), ...sized([returns])];

/** A module that imports `env.log` and `env.memory`, and exports the function with this body as `run`. */
function encodeModule(body: number[], isShared: boolean): Uint8Array<ArrayBuffer> {
  const log = [...name("env"), ...name("log"), EXTERNAL.function, LOG];
  const memory = [...name("env"), ...name("memory"), EXTERNAL.memory, ...(isShared ? LIMITS.shared : LIMITS.unshared)];
  return Uint8Array.from(
    HEADER.concat(
      section(SECTION.type, signature([TYPE.f64], TYPE.f64), signature([TYPE.i32, TYPE.i32], TYPE.i32)),
      section(SECTION.import, log, memory),
      section(SECTION.function, [RUN]),
      section(SECTION.export, [...name("run"), EXTERNAL.function, RUN]),
      section(SECTION.code, sized(body)),
    ),
  );
}

/**
 * Builds a module whose `run(firstByte, endByte)` writes each of `results` to its output slot, for an even number of
 * elements unless it is a recurrence, and returns 1 if their sum is finite, else 0. An element's inputs are all read
 * before its outputs are written. The caller must put `constants` in the cells from `constantsAt` on.
 */
export function assemble(
  results: readonly Term[],
  slots: Slots,
  constantsAt: number,
  isShared = false,
): { readonly bytes: Uint8Array<ArrayBuffer>; readonly constants: readonly number[] } {
  const { total, stride = LANES } = slots;
  const assembler = new Assembler(slots, constantsAt);
  for (const [i, result] of (total === undefined ? results : results.slice(-1)).entries()) {
    assembler.push(result);
    if (i > 0) assembler.code.push(...f64x2.add);
  }
  assembler.store(results);
  const vectorLocals = assembler.nextLocal - TOTAL;
  const body = vector([...leb128(vectorLocals), TYPE.v128]).concat(
    assembler.setUp,
    [control.loop, TYPE.emptyBlock],
    assembler.code,
    [local.get, TOTAL, ...f64x2.add, local.set, TOTAL],
    [local.get, OFFSET, i32.const, ...signedLeb128(stride * BYTES_PER_CELL), i32.add, local.tee, OFFSET],
    [local.get, END_OFFSET, i32.lt_u, control.br_if, 0, control.end],
    assembler.storeScalars(),
    total === undefined ? [] : [i32.const, 0, local.get, TOTAL, ...v128.store, ...offsetOf(total)],
    // x − x is 0 only if x is finite.
    [local.get, TOTAL, local.get, TOTAL, ...f64x2.sub, ...v128.any_true, i32.eqz, control.end],
  );
  return { bytes: encodeModule(body, isShared), constants: [...assembler.constants.keys()] };
}
