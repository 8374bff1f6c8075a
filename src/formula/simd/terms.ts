// Arithmetic on numbers or symbols. Code that is written with these functions can be called in two ways: on numbers it
// computes its result, and on symbols it records an expression graph, which `workspace.ts` compiles to SIMD.
import * as elementary from "../../core/numerics/math.ts";

export type Term = number | Symbolic;

export type Comparison = "ifAbove" | "ifAtLeast" | "ifEqual";

export type Operation =
  | "input"
  | "add"
  | "subtract"
  | "multiply"
  | "divide"
  | "min"
  | "max"
  | "abs"
  | "sqrt"
  | "log"
  | Comparison
  | "ifRarelyAbove"
  | "asExponent";

export interface Symbolic {
  readonly operation: Operation;
  /** An input has one operand: its index. */
  readonly operands: readonly Term[];
  readonly id: number;
  /** The terms recorded so far, by operation and operands, so that common subexpressions are shared. */
  readonly tape: Map<string, Symbolic>;
}

/** The inputs of a calculation that is to be recorded. */
export function symbols(count: number): Symbolic[] {
  const tape = new Map<string, Symbolic>();
  return Array.from({ length: count }, (_, i) => ({ operation: "input", operands: [i], id: -1 - i, tape }));
}

function record(operation: Operation, ...operands: Term[]): Symbolic {
  const { tape } = operands.find((operand) => typeof operand !== "number") as Symbolic;
  const names = operands.map((operand) => (typeof operand === "number" ? String(operand) : `#${operand.id}`));
  const key = `${operation} ${operation === "add" || operation === "multiply" ? names.sort() : names}`;
  const term = tape.get(key) ?? { operation, operands, id: tape.size, tape };
  tape.set(key, term);
  return term;
}

export function add(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a + b;
  return a === 0 ? b : b === 0 ? a : record("add", a, b);
}

export function subtract(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return b === 0 ? a : a === b ? 0 : record("subtract", a, b);
}

export function multiply(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a * b;
  return a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : record("multiply", a, b);
}

export function divide(a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a / b;
  return a === 0 ? 0 : record("divide", a, b);
}

/** NaN if `a` is. */
export function min(a: Term, b: Term): Term {
  return typeof a === "number" && typeof b === "number" ? (b < a ? b : a) : record("min", a, b);
}

/** NaN if `a` is. */
export function max(a: Term, b: Term): Term {
  return typeof a === "number" && typeof b === "number" ? (b > a ? b : a) : record("max", a, b);
}

export const abs = (a: Term): Term => (typeof a === "number" ? Math.abs(a) : record("abs", a));
export const sqrt = (a: Term): Term => (typeof a === "number" ? Math.sqrt(a) : record("sqrt", a));
export const log = (a: Term): Term => (typeof a === "number" ? elementary.log(a) : record("log", a));

/** `a > b ? yes : no` */
export function ifAbove(a: Term, b: Term, yes: Term, no: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a > b ? yes : no;
  return yes === no ? yes : record("ifAbove", a, b, yes, no);
}

/**
 * The same as `ifAbove`, compiled to a branch. That shortens a chain of dependent operations, because the processor goes
 * on with `no` before the test is known. It pays only where the outcome of the test seldom changes.
 */
export function ifRarelyAbove(a: Term, b: Term, yes: Term, no: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a > b ? yes : no;
  return yes === no ? yes : record("ifRarelyAbove", a, b, yes, no);
}

/** `a >= b ? yes : no` */
export function ifAtLeast(a: Term, b: Term, yes: Term, no: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a >= b ? yes : no;
  return yes === no ? yes : record("ifAtLeast", a, b, yes, no);
}

/** `a === b ? yes : no` */
export function ifEqual(a: Term, b: Term, yes: Term, no: Term): Term {
  if (typeof a === "number" && typeof b === "number") return a === b ? yes : no;
  return yes === no ? yes : record("ifEqual", a, b, yes, no);
}

export function sum(terms: readonly Term[]): Term {
  let total: Term = 0;
  for (let i = 0; i < terms.length; i++) total = add(total, terms[i]);
  return total;
}

/** Σ `weights[first + i]` × `terms[i]` */
export function dot(terms: readonly Term[], weights: ArrayLike<Term>, first = 0): Term {
  let total: Term = 0;
  for (let i = 0; i < terms.length; i++) total = add(total, multiply(weights[first + i], terms[i]));
  return total;
}

export const zeros = (count: number): Term[] => new Array<Term>(count).fill(0);

/** The exponent must be ≥ 0. If it is not an integer, a negative base counts as 0. */
export function power(base: Term, exponent: number): Term {
  if (!Number.isInteger(exponent)) return exp(multiply(exponent, log(max(base, 0))));
  if (exponent === 0) return 1;
  const root = power(base, Math.floor(exponent / 2));
  return multiply(multiply(root, root), exponent % 2 === 1 ? base : 1);
}

/** Σ `coefficients[first + i]` × xⁱ by Estrin's scheme, whose parts can be computed in parallel. */
export function polynomial(coefficients: ArrayLike<number>, x: Term, first = 0, end = coefficients.length): Term {
  if (end - first < 2) return end > first ? coefficients[first] : 0;
  const half = 1 << (31 - Math.clz32(end - first - 1));
  const upper = polynomial(coefficients, x, first + half, end);
  return add(polynomial(coefficients, x, first, first + half), multiply(power(x, half), upper));
}

/** Adding this rounds a number to an integer k, and leaves the biased exponent of 2ᵏ in the low bits of the sum. */
const ROUNDER = 0x18_0000_0000_0000 + 1023;
/** ln 2 in two parts, so that k × `LN2_HIGH` is exact (Cody and Waite's range reduction). */
const [LN2_HIGH, LN2_LOW] = [0.6931471803691238, 1.9082149292705877e-10];
/** The Taylor coefficients 1/i!, which give an error of 2·10⁻¹⁶ within ±½ ln 2. */
const EXP_SERIES = [1, 1, 2, 6, 24, 120, 720, 5040, 40_320, 362_880, 3_628_800, 39_916_800, 479_001_600].map(
  (factorial) => 1 / factorial,
);

/** A symbolic exp(x) is 2ᵏ exp(x − k ln 2), without a call or a table. It is 0 below −708.7 and ∞ above 709.4. */
export function exp(x: Term): Term {
  if (typeof x === "number") return elementary.exp(x);
  const bounded = min(max(x, -709), 709.5);
  const rounded = add(multiply(bounded, Math.LOG2E), ROUNDER);
  const k = subtract(rounded, ROUNDER);
  const rest = subtract(subtract(bounded, multiply(k, LN2_HIGH)), multiply(k, LN2_LOW));
  return multiply(polynomial(EXP_SERIES, rest), record("asExponent", rounded));
}
