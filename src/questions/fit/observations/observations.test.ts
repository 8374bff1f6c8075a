import { expect, test } from "vitest";
import { run } from "../../../../dist/library/index.js";
import { fitted } from "../testing/fits.ts";
import { ERROR_MODELS } from "./errors.ts";

const SCENARIO = { model: "ecotox", params: { a: 1, dose: 1 } };
const STILL = { model: "traits", spaces: { z: { type: "real" } }, birth: 0, death: 0, init: { count: 1 } };
const estimate = { a: { from: 0.01, to: 20 } };
const data = "dose,t,y,n\n1,0,2,10\n2,0,5,10\n3,0,NA,10\n4,0,7,10\n";
const [x, y] = [
  [1, 2, 4],
  [2, 5, 7],
];
const sumOf = (term) => term(0) + term(1) + term(2);

test.each([
  ["normal", {}, sumOf((i) => x[i] * y[i]) / sumOf((i) => x[i] ** 2)],
  ["lognormal", {}, Math.exp(sumOf((i) => Math.log(y[i] / x[i])) / 3)],
  ["poisson", {}, 14 / 7],
  ["binomial", { model: "a / 20", size: "n" }, (20 * 14) / 30],
])("under %s errors, the estimate is that of theory", async (error, keys, expected) => {
  const { rows } = await fitted({
    ...SCENARIO,
    fit: { data, estimate, observe: { y: { model: "a * dose", error, ...keys } } },
  });
  expect(rows[0].estimate).toBeCloseTo(expected, 3);
});

test("each likelihood includes its constants", () => {
  const nllOf = (error, observed, model) => ERROR_MODELS[error].misfit({ observed, model, sizes: [5] }).nll;
  expect(nllOf("normal", [1, 5], [3, 3])).toBeCloseTo(Math.log(8 * Math.PI) + 1, 12);
  expect(nllOf("lognormal", [1, Math.exp(4)], [Math.exp(2), Math.exp(2)])).toBeCloseTo(Math.log(8 * Math.PI) + 5, 12);
  expect(nllOf("poisson", [3], [2])).toBeCloseTo(-Math.log((8 / 6) * Math.exp(-2)), 12);
  expect(nllOf("binomial", [2], [0.25])).toBeCloseTo(-Math.log(10 * 0.25 ** 2 * 0.75 ** 3), 12);
});

test.each([
  ["t,lenght\n1,2", {}, /data.csv:1: no column matches/],
  ["day of test,S\n1,2", {}, /data.csv:1: there is no column t/],
  ["t,S\n1,2\n2,high", {}, /data.csv:3: "high" in S is not a number/],
  ["t,S\n1,2\n2,2.5", { observe: { S: { error: "poisson" } } }, /data.csv:3: .*whole number/],
  ["t,S,n\n1,12,10", { observe: { S: { error: "binomial", size: "n" } } }, /data.csv:2: .*from 0 to its size/],
  ["t,S,a\n1,2,3", {}, /data.csv:1: a is a column here, and is also estimated/],
  ["t,S\n1,2", { estimate: { dos: { from: 1, to: 2 } } }, /Did you mean dose/],
])("%j with %j is refused", async (data, keys, message) => {
  await expect(fitted({ ...SCENARIO, fit: { data, estimate, ...keys } })).rejects.toThrow(message);
});

/** A fit of `model`, a formula of t and the estimated parameters, to the values `y` at t = 0, 1, … */
const fitOfCurve = (model, ranges, y, error = "normal") =>
  fitted({
    ...STILL,
    params: Object.fromEntries(Object.keys(ranges).map((name) => [name, 0.1])),
    fit: { data: `t,y\n${[...y.entries()].join("\n")}`, estimate: ranges, observe: { y: { model, error } } },
  });

test("a range that is a million times too wide gives the same interval", async () => {
  const decay = Array.from({ length: 12 }, (_, t) => Math.exp(-0.1 * t) + 0.002 * Math.sin(5 * t));
  const [narrow, wide] = await Promise.all(
    [1, 1e6].map(async (to) => (await fitOfCurve("exp(-r * t)", { r: { from: 0, to } }, decay)).rows[0]),
  );
  for (const key of ["estimate", "low", "high"])
    expect(Math.abs(wide[key] - narrow[key])).toBeLessThan(0.01 * (narrow.high - narrow.low));
});

test("with five parameters, fitted values have their whole interval, and new predictions get a warning", async () => {
  // Over a whole period the five terms are orthogonal, and each fitted value has the leverage 5 / 20.
  const terms = ["a", "b * cos(pi*t/10)", "c * sin(pi*t/10)", "d * cos(pi*t/5)", "e * sin(pi*t/5)"];
  const ranges = Object.fromEntries(terms.map(([name]) => [name, { from: -3, to: 3 }]));
  const zigzag = Array.from({ length: 20 }, (_, t) => (t % 2 === 0 ? 1 : -1));
  const fit = await fitOfCurve(terms.join(" + "), ranges, zigzag);
  const halfWidth = Math.sqrt(5 * Math.expm1(3.841459 / 20));
  for (const { low, high } of fit.tables.fitted.rows()) expect((high - low) / 2).toBeCloseTo(halfWidth, 2);
  expect(fit.warnings).toEqual([]);

  const warnings = [];
  await run({ ...STILL, until: 1 }, { fit, threads: 1, onWarning: (warning) => warnings.push(warning) });
  expect(warnings.join()).toMatch(/with 5 estimated parameters, the intervals of new predictions can be too narrow/);
});

test("counts that scatter more than their errors allow get a warning", async () => {
  const warningsAt = async (counts) => (await fitOfCurve("m", { m: { from: 1, to: 200 } }, counts, "poisson")).warnings;
  expect(await warningsAt([90, 110, 90, 110, 100])).toEqual([]);
  expect((await warningsAt([60, 140, 60, 140, 100])).join()).toMatch(/y varies about the fit 16 times as much/);
});

test("a column that the fit can match exactly gets a warning", async () => {
  const rows = Array.from({ length: 12 }, (_, t) => `${t},${2 + Math.sin(5 * t)},${t === 0 ? 3 : ""}`);
  const observe = { y: { model: "a" }, rare: { model: "a" } };
  const { warnings } = await fitted({
    ...STILL,
    params: { a: 1 },
    fit: { data: `t,y,rare\n${rows.join("\n")}`, estimate, observe },
  });
  expect(warnings.join()).toMatch(/rare has only 1 observation/);
});
