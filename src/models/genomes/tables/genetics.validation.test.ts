// With food for K parents and Poisson broods, each parent of the next generation descends from a uniformly drawn one
// of this generation. That is the Wright–Fisher model of size K, and the tables show the young of those K.
import { run } from "evarium";
import { expect, test } from "vitest";
import { mean, standardDeviation } from "../../../core/numerics/statistics.ts";

const NEUTRAL = { growth_rate: 5, selection_coefficient: 0, expression_array: { normal: [0, 1] } };

const tablesOf = async (keys) => (await run({ model: "genomes", seed: 1, ...keys }, { threads: 1 })).tables;

/** Also requires that the sample could show an error of 10 %. */
function expectMean(sample, expected) {
  const tolerance = (4.5 * standardDeviation(sample)) / Math.sqrt(sample.length);
  expect(Math.abs(mean(sample) - expected)).toBeLessThan(tolerance);
  expect(tolerance).toBeLessThan(0.1 * expected);
}

test("drift lowers heterozygosity by the factor 1 − 1/K in each generation", async () => {
  const [K, at] = [20, [5, 20]];
  const species = [{ ...NEUTRAL, N: K }];
  const { series, loci } = await tablesOf({ at, until: 20, replicates: 1000, resources: K, species, record: ["loci"] });
  const [times, sizes] = [series.numbers("t"), series.numbers("N")];
  const ofParents = loci.numbers("heterozygosity").map((value, row) => value / (1 - 1 / sizes[row]));
  for (const t of at)
    expectMean(
      ofParents.filter((_, row) => times[row] === t),
      (1 - 1 / K) ** t,
    );
});

test("F_ST in an island model follows the recursion for identity by descent", async () => {
  const [K, islands, m, until] = [10, 10, 0.05, 30];
  const young = NEUTRAL.growth_rate * K;
  const { loci } = await tablesOf({
    until,
    at: [until],
    replicates: 300,
    space: { graph: { type: "complete", size: islands } },
    resources: K,
    species: [{ ...NEUTRAL, N: young, migration_phenotype: 1, check_fraction: 0 }],
    steps: [
      (one, model) => model.random.chance(m) && model.steps.migrate(one),
      "burn",
      "feed",
      "starve",
      "reproduce",
      "age",
    ],
    record: ["loci"],
  });

  // The probabilities that two parents were born on one island, if they now live on one, or on two.
  const fromOne = (1 - m) ** 2 + m ** 2 / (islands - 1);
  const fromTwo = (1 - fromOne) / (islands - 1);
  // The probabilities that two of the young have different alleles, on one island and on two.
  let [within, between] = [1 - 1 / K, 1];
  for (let t = 2; t <= until; t++) {
    [within, between] = [
      (1 - 1 / K) * (fromOne * within + (1 - fromOne) * between),
      fromTwo * within + (1 - fromTwo) * between,
    ];
  }
  const H_S = within * (1 - 1 / (young - 1)); // The mean of 1/n for Poisson n, to second order.
  const H_T = H_S / islands + (1 - 1 / islands) * between;

  const [total, fst] = [loci.numbers("heterozygosity"), loci.numbers("fst")];
  expectMean(total, H_T);
  expectMean(
    total.map((value, row) => value * fst[row]),
    H_T - H_S,
  );
});

test("one generation of truncation selection gives the response of the breeder's equation, G P⁻¹ s", async () => {
  const N = 4000;
  const keepUpperHalf = (model) => {
    for (const one of model.individuals()) if (one.z[0] < 0) one.kill("selection");
  };
  const pleiotropy_matrix = [
    [1, 1, 0, 1, 1, 0],
    [0, 1, 1, 0, 1, 1],
  ];
  const { series, covariances, differentiation } = await tablesOf({
    until: 1,
    replicates: 80,
    resources: N,
    species: [{ ...NEUTRAL, N, ploidy: 2, pleiotropy_matrix, environmental_noise: 4 }],
    stages: ["renew", keepUpperHalf, "turns", "recruit"],
    record: ["covariances", "differentiation"],
  });
  const rowsAt = (table, t) => table.rows().filter((row) => row.t === t);
  const response = (column) => rowsAt(series, 1).map((row, i) => row[column] - rowsAt(series, 0)[i][column]);
  const entry = (b, column) =>
    mean(
      rowsAt(covariances, 0)
        .filter((row) => row.phenotype_a === 1 && row.phenotype_b === b)
        .map((row) => row[column]),
    );
  const heritability = mean(
    rowsAt(differentiation, 0)
      .filter((row) => row.phenotype === 1)
      .map((row) => row.heritability),
  );

  // The mean of the upper half of a normal distribution.
  const differential = Math.sqrt((2 * entry(1, "phenotypic")) / Math.PI);
  expectMean(response("mean_z1"), heritability * differential);
  expectMean(response("mean_z2"), (entry(2, "genetic") / entry(1, "phenotypic")) * differential);
});
