import { expect, test } from "vitest";
import { run } from "../../dist/library/index.js";
import { expectMean, interval, lateMean, mean, overSeeds } from "./statistics.ts";

const example = (name, set = {}) => run(`examples/traits/${name}.yaml`, { set, threads: 1 });

/** The share of the individuals at the last recorded time whose value of `coordinate` lies between `low` and `high`. */
function shareWithin({ individuals }, coordinate, low, high) {
  const end = individuals.numbers("t").at(-1);
  const living = individuals.numbers(coordinate).filter((_, row) => individuals.numbers("t")[row] === end);
  return mean(living.map((value) => +(value > low && value < high)));
}

/** Two clusters, with almost no individual within `gap` of 0. */
function expectSplit(tables, coordinate, gap) {
  expect(shareWithin(tables, coordinate, -Infinity, -gap)).toBeGreaterThan(0.25);
  expect(shareWithin(tables, coordinate, gap, Infinity)).toBeGreaterThan(0.25);
  expect(shareWithin(tables, coordinate, -gap, gap)).toBeLessThan(0.05);
}

test("competition narrower than the resource branches a population (Dieckmann and Doebeli 1999)", async () => {
  const { series, tables } = await example("competitive-branching");
  expectSplit(tables, "z", 0.1);
  // Two branches escape some of each other's competition, and so outnumber the K that one cluster reaches.
  expect(series.numbers("N").at(-1)).toBeGreaterThan(1.3 * 500);
});

test("there is no branching when sa > sk", async () => {
  const { series, tables } = await example("competitive-branching", { "params.sa": 1.5 });
  expect(shareWithin(tables, "z", -0.4, 0.4)).toBeGreaterThan(0.99);
  expect(Math.max(...series.numbers("var_z"))).toBeLessThan(0.04);
  // N has about the variance of a Poisson count, and the 50 late rows lie ten lifetimes apart.
  expect(Math.abs(lateMean(series, "N") - 500)).toBeLessThan(4.5 * Math.sqrt(500 / 50));
});

test("in sympatry, a population first climbs to the peak and then splits", async () => {
  const { series, tables } = await example("sympatric-speciation");
  const arrival = series.rows().find(({ mean_z }) => mean_z > -0.15);
  expect(arrival.var_z).toBeLessThan(0.02);
  expectSplit(tables, "z", 0.1);
});

test("the leaves of the star adapt towards their own optima", async () => {
  const runs = await overSeeds(async (seed) =>
    (await example("local-adaptation", { seed })).tables.patches.rows().filter(({ t, patch }) => t > 250 && patch > 0),
  );
  const meansIn = (parity) =>
    runs.map((rows) => mean(rows.filter(({ patch }) => patch % 2 === parity).map(({ mean_z }) => mean_z)));
  expect(interval(meansIn(0)).low).toBeGreaterThan(0.2);
  expect(interval(meansIn(1)).high).toBeLessThan(-0.2);
});

test("a cline takes the slope of its gradient", async () => {
  const slopes = await overSeeds(async (seed) => {
    const { series } = await example("environmental-gradient", { seed });
    return lateMean(series, "cov_p_z") / lateMean(series, "var_p");
  });
  // The slope is exactly 1 on an endless line. This one has ends, for which 5 % is allowed.
  expectMean(slopes, 1, 0.05);
});

test("a population follows a resource that splits, in a trait or in space", async () => {
  expectSplit((await example("splitting-resource")).tables, "z", 0.4);
  expectSplit((await example("rising-mountain")).tables, "p", 0.4);
});

test("patches differ more in neutral traits when migration is rarer", async () => {
  const fixationIndices = (migration) =>
    overSeeds(async (seed) => {
      const { series } = await example("neutral-differentiation", { "params.migration": migration, seed });
      return lateMean(series, "beta_u") / lateMean(series, "gamma_u");
    });
  expect(interval(await fixationIndices(0.002)).low).toBeGreaterThan(3 * interval(await fixationIndices(0.3)).high);
});

test("patches differ while their links are cut", async () => {
  const runs = await overSeeds(async (seed) => (await example("switching-landscape", { seed })).series.rows());
  const during = (phase) =>
    runs.map((rows) => mean(rows.filter(({ t }) => Math.floor(t / 50) % 4 === phase).map((row) => row.beta_genotype)));
  const [cut, joined] = [during(1), during(3)];
  // The variances are skewed, so each run's ratio is taken on a log scale.
  const logRatios = cut.map((variance, i) => Math.log(variance / joined[i]));
  expect(interval(logRatios).low).toBeGreaterThan(0);
  expect(mean(logRatios)).toBeGreaterThan(Math.log(3));
});

test("the mean lags behind a moving optimum", async () => {
  const runs = await overSeeds(async (seed) => (await example("moving-optimum", { seed })).series.rows());
  const fourierCoefficients = (wave) =>
    runs.map((rows) => 2 * mean(rows.map(({ t, mean_z }) => mean_z * wave((2 * Math.PI * t) / 150))));
  expect(interval(fourierCoefficients(Math.cos)).high).toBeLessThan(-0.2);
  expect(interval(fourierCoefficients(Math.sin)).low).toBeGreaterThan(0.2);
});

test("when the larger wins, the mean settles at the singular size k sk² / 2", async () => {
  const sizes = await overSeeds(async (seed) => lateMean((await example("larger-wins", { seed })).series, "mean_z"));
  // The theory is for rare mutations and an endless time, for which 5 % is allowed.
  expectMean(sizes, 1, 0.05);
});

test("under high migration, both traits differ more on a ring of clustered habitats than on a complete graph", async () => {
  const sweep = { "spaces.patch.graph.type": ["line", "complete"] };
  const runs = await overSeeds(async (seed) =>
    (await example("qst-on-graphs", { seed, sweep, migration: 0.4, replicates: 1 })).series.rows(),
  );
  const late = (rows, type, column) =>
    mean(rows.filter((row) => row.t > 150 && row["spaces.patch.graph.type"] === type).map((row) => row[column]));
  const gain = (column) =>
    interval(runs.map((rows) => late(rows, "line", column) - late(rows, "complete", column))).low;
  expect(gain("qst_s")).toBeGreaterThan(0.3);
  expect(gain("qst_u")).toBeGreaterThan(0.05);
});
