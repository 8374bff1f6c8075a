import { expect, test } from "vitest";
import * as terms from "./terms.ts";
import { compileRecurrence, MAX_COMPILED_COST, scalarSlots, Workspace } from "./workspace.ts";

/** Applies `calculate` to each of `values` and to 0.3, compiled unless `cost` is too high. */
function apply(calculate, values, cost = 1) {
  const { length } = values;
  const workspace = new Workspace(1 + 2 * length, cost);
  workspace.cells.set([0.3, ...values]);
  const kernel = workspace.kernel({
    inputs: [
      { at: 1, perElement: true },
      { at: 0, perElement: false },
    ],
    outputs: [{ at: 1 + length, perElement: true }],
    cost,
    calculate: (inputs) => [calculate(...inputs)],
  });
  return { isFinite: kernel(0, length), results: [...workspace.cells.subarray(1 + length, 1 + 2 * length)] };
}

const { add, subtract, multiply, divide, min, max, abs, sqrt, log, exp, ifAbove, ifRarelyAbove, power, polynomial } =
  terms;

test.each([
  ...[add, subtract, multiply, divide, min, max, abs, sqrt, log],
  (x, y) => ifAbove(x, y, x, 2),
  (x, y) => ifAbove(x, y, 0, x),
  (x, y) => ifAbove(x, y, y, 0),
  (x, y) => add(ifRarelyAbove(x, y, divide(y, x), multiply(x, x)), divide(y, x)),
  (x) => power(x, 11),
  (x, y) => subtract(polynomial([1, -2, 0, 0.5, 3, 1], x), multiply(add(x, y), add(y, x))),
])("compiled, %s gives the same bits", (calculate) => {
  const values = [-2.5, 0, 0.1, 0.3, 7, 1e300, NaN];
  const { results } = apply(calculate, values);
  expect(results).toEqual(values.map((x) => calculate(x, 0.3)));
  expect(results).toEqual(apply(calculate, values, MAX_COMPILED_COST + 1).results);
});

test.each([1, MAX_COMPILED_COST + 1])("a recurrence of cost %i carries its outputs to the next element", (cost) => {
  const state = scalarSlots(0, 2);
  const inputs = [...state, { at: 2, perElement: true }, { at: 3, perElement: true }];
  const calculate = ([a, b, factor, gain]) => [add(multiply(b, factor), gain), a];
  const { cells, run } = compileRecurrence({ inputs, outputs: state, stride: 2, cost, calculate }, 10);
  cells.set([1, 2, 10, 3, 100, 4, 1000, 5, NaN, 0]);
  expect(run(0, 3)).toBe(true);
  expect([cells[0], cells[1]]).toEqual([23_005, 104]);
  expect(run(3, 4)).toBe(false);
});

test("a polynomial has the value of its terms", () => {
  const coefficients = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5];
  expect(polynomial(coefficients, 10)).toBe(53_562_951_413);
});

test("the compiled exponential is accurate to a few units in the last place", () => {
  const values = Array.from({ length: 20_001 }, (_, i) => (i - 10_000) * 0.0700123);
  const errors = apply(exp, values).results.map((value, i) => Math.abs(value / Math.exp(values[i]) - 1));
  expect(Math.max(...errors)).toBeLessThan(4 * Number.EPSILON);
  expect(apply(exp, [-Infinity, -800, 0, 710, Infinity, NaN]).results).toEqual([0, 0, 1, Infinity, Infinity, NaN]);
});

test.each([1, 2, 5])("a kernel for %i elements reports whether the last is finite", (length) => {
  const values = Array(length).fill(1);
  expect(apply(log, values).isFinite).toBe(true);
  expect(apply(log, values.with(-1, 0)).isFinite).toBe(false);
});
