// The parts of WebAssembly's binary format that the assembler uses, named as in the specification (section 5).

/** An unsigned integer in the variable-length encoding LEB128. */
export const leb128 = (n: number): number[] => (n < 128 ? [n] : [(n % 128) + 128, ...leb128(Math.floor(n / 128))]);

/** The same integer in the signed form of LEB128, whose last byte must leave the sign bit clear. */
export const signedLeb128 = (n: number): number[] =>
  n < 64 ? [n] : [(n % 128) + 128, ...signedLeb128(Math.floor(n / 128))];

/** The magic number "\0asm", and version 1. */
export const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
export const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
export const TYPE = { i32: 0x7f, f64: 0x7c, v128: 0x7b, function: 0x60, emptyBlock: 0x40 };
/** What an import or an export is. */
export const EXTERNAL = { function: 0, memory: 2 };
/** The limits of an imported memory of any size. A shared one must state a maximum, in pages. */
export const LIMITS = { unshared: [0, 0], shared: [3, 0, ...leb128(0x1_0000)] };

export const control = { loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br_if: 0x0d, call: 0x10, drop: 0x1a };
export const local = { get: 0x20, set: 0x21, tee: 0x22 };
export const i32 = { const: 0x41, eqz: 0x45, lt_u: 0x49, add: 0x6a };

const SIMD_PREFIX = 0xfd;
const simd = (opcode: number): number[] => [SIMD_PREFIX, ...leb128(opcode)];

export const v128 = {
  load: simd(0),
  load64_splat: simd(10),
  store: simd(11),
  and: simd(78),
  andnot: simd(79),
  bitselect: simd(82),
  any_true: simd(83),
  store64_lane: simd(91),
};

export const i64x2 = { shl: simd(203) };

export const f64x2 = {
  splat: simd(20),
  extract_lane: simd(33),
  replace_lane: simd(34),
  eq: simd(71),
  gt: simd(74),
  ge: simd(76),
  abs: simd(236),
  sqrt: simd(239),
  add: simd(240),
  sub: simd(241),
  mul: simd(242),
  div: simd(243),
  pmin: simd(246),
  pmax: simd(247),
};
