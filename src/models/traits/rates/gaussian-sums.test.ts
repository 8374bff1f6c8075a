import { expect, test } from "vitest";
import { normal } from "../../../core/random/samplers.ts";
import { Seed } from "../../../core/random/seed.ts";
import { groupBy } from "../population/grouping.ts";
import { plainSums, prepareKernel } from "../testing/kernels.ts";
import { gaussTransform, TRUNCATION_ERROR } from "./gauss-transform.ts";
import { findGaussianForm } from "./gaussian-form.ts";
import { sumByGaussTransform } from "./gaussian-sums.ts";
import { termSums } from "./sums.ts";

const spaces = { z: { type: "real", dimensions: 1 }, v: { type: "integer", dimensions: 1 } };

/** 700 types with z ~ N(`mean`, 1), most with v = 0 and every third twice, and one individual at each of `outliers`. */
function setUp(kernel, mean = 0, outliers = []) {
  const { term, population } = prepareKernel(spaces, kernel, { K: [1, 2, 5] });
  const random = Seed.of(1).random();
  for (let type = 0; type < 700; type++) {
    const values = [mean + normal(random), type % 5 === 4 ? random.integer(3) : 0];
    for (let copy = type % 3 === 0 ? 2 : 1; copy > 0; copy--) population.addFounder(values, 0);
  }
  for (const z of outliers) population.addFounder([z, 0], 0);
  return { term, population };
}

/** The share of one patch's types that the transform sums. */
function shareSummed({ term, population }) {
  const types = groupBy(population, [0, 1], groupBy(population, term.patchCoordinates)[0]);
  return 1 - sumByGaussTransform(term, population, types, 0.5, new Float64Array(population.size)).length / types.length;
}

function expectPlainSums({ term, population }) {
  const sums = termSums(term, population, 0.5);
  const errors = plainSums(term, population, 0.5).map((plain, i) => Math.abs(sums[i] - plain) / (plain || 1));
  expect(Math.max(...errors)).toBeLessThan(1e-13);
}

test("the transform of a source at the edge of its cell is within its stated error, at every distance", () => {
  const sumAt = gaussTransform(Float64Array.of(0), Float64Array.of(1), 1);
  for (let u = -12; u < 12; u += 1 / 64) {
    // The terms of the series alternate on one side, where they round to 10⁻¹⁶ of the kernel one cell nearer.
    const rounding = 8 * Number.EPSILON * Math.exp(-((Math.abs(u - 0.25) - 0.25) ** 2)) * (1 + u * u);
    expect(Math.abs(sumAt(u) - Math.exp(-u * u))).toBeLessThan(TRUNCATION_ERROR + rounding);
  }
});

test.each([
  ["gaussian(x.z, y.z, 0.5)/400"],
  ["gaussian(x.z, y.z, 0.05)"],
  ["gaussian(x.z, y.z, 100)"],
  ["gaussian(x.z, y.z, 0.3)", 1e7],
  ["gaussian(distance(x.z, y.z), 0, 0.3)*(1 + sin(t))"],
  ["gaussian(x.z - y.z, 0.4, 0.5)/gaussian(x.z, 0, 2)"],
  ["K[y.v]*exp(-(y.z - 2*x.z + t)^2/(2*0.7^2))/K[x.v]"],
  ["exp(-0.5*(abs(x.z - y.z)/-0.3)^2)*exp(3*y.z)"],
  ["gaussian(x.z^2, sin(y.z) + y.v, 1)"],
  ["x.v == y.v ? gaussian(x.z, y.z, 1)/K[y.v] : 0"],
  ["x.v != y.v ? 0 : gaussian(x.z, y.z, 1)"],
  ["(x.v == y.v)*(y.z > 0 ? gaussian(x.z, y.z, 1) : 0)"],
])("%s is summed as the plain algorithm sums it", (kernel, mean = 0) => {
  const model = setUp(kernel, mean);
  expect(shareSummed(model)).toBeGreaterThan(0.95);
  expectPlainSums(model);
});

test("individuals far from all others get their tiny sums in full precision", () => {
  for (const kernel of ["gaussian(x.z, y.z, 0.5)", "gaussian(x.z, y.z - 3, 0.5)"]) {
    const model = setUp(kernel, 0, [-14, -7, -4.5, 5, 8, 15, 30]);
    expect(shareSummed(model)).toBeGreaterThan(0.9);
    expectPlainSums(model);
  }
});

test.each([
  "exp((x.z - y.z)^2)",
  "exp(-abs(x.z - y.z))",
  "1/gaussian(x.z, y.z, 3)",
  "gaussian(x.z, y.z, 1) + 0.1",
  "gaussian(x.z, y.z, K[x.v])",
  "gaussian(x.z*y.z, 0, 1)",
  "gaussian(distance(x.z, y.z), 0.5, 1)",
  "gaussian(x.z, y.z, 1)*gaussian(x.v, y.v, 1)",
  "x.z < y.z ? gaussian(x.z, y.z, 1) : 0",
  "x.v == y.v ? gaussian(x.z, y.z, 1) : 0.1",
])("%s is not taken for a Gaussian", (kernel) => {
  expect(findGaussianForm(setUp(kernel).term)).toBeUndefined();
});

test.each([
  "x.z*y.z*gaussian(x.z, y.z, 1)",
  "gaussian(x.z, y.z, 0.005)",
  "x.v < 2 ? K[x.v + 1]*gaussian(x.z, y.z, 1) : 0",
])("%s is left to the sum over pairs", (kernel) => {
  const model = setUp(kernel);
  expect(shareSummed(model)).toBe(0);
  expectPlainSums(model);
});

test.each(["sqrt(y.z)*gaussian(x.z, y.z, 1)", "gaussian(log(x.z), y.z, 1)", "gaussian(x.z, log(y.z), 1)"])(
  "%s is an error among many types too",
  (kernel) => {
    const { term, population } = setUp(kernel);
    expect(() => termSums(term, population, 0)).toThrow(/the rate is NaN/);
  },
);
