import { expect, test } from "vitest";
import { LONG_COST, specialisedLoop } from "./specialised-loop.ts";

test("a loop is compiled anew only if it is not the first, and it or the one before it is long", () => {
  function setUp(functions) {
    // A template's strings are one object for each compiled function.
    functions.push(((strings) => strings)`same`);
    return (first, end) => end - first;
  }
  const functions = [];
  const run = (length) => {
    const loop = specialisedLoop(setUp, [functions], LONG_COST / 100);
    for (let i = 0; i < length; i += 10) expect(loop(i, i + 10)).toBe(10);
    return new Set(functions).size - 1;
  };
  expect([200, 200, 90, 90, 90, 200, 90, 90].map(run)).toEqual([0, 1, 2, 2, 2, 3, 4, 4]);
});

test("a loop still runs if a bundler has made its source call a helper", () => {
  const keepName = (loop) => loop;
  const setUp = (factor) => keepName((first, end) => factor * (end - first));
  expect([1, 2].map((factor) => specialisedLoop(setUp, [factor], LONG_COST)(0, 10))).toEqual([10, 20]);
});
