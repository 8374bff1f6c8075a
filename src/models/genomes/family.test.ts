import { check, run } from "evarium";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectMean } from "../../core/testing/samples.ts";
import { matrixFrom } from "./matrix.ts";
import { geneticValues, INERT, start } from "./testing/runs.ts";

const runOf = (keys) => run({ model: "genomes", seed: 1, ...keys }, { threads: 1 });
const faultsOf = (keys) =>
  check({ model: "genomes", species: [{}], ...keys }).then(
    () => "",
    ({ message }) => message,
  );

test("unlimited clones are a Galton–Watson process with mean W · r", async () => {
  const species = { N: 50, growth_rate: 2, selection_coefficient: 0.4, optimal_phenotypes: 99 };
  const { series } = await runOf({ at: [4], until: 4, replicates: 200, resources: 1e9, species: [species] });
  const [mean, variance] = [0.6 * 2, 0.6 * (2 + 4) - 1.2 ** 2];
  expectMean([...series.numbers("N")], 50 * mean ** 4, (50 * variance * mean ** 3 * (mean ** 4 - 1)) / (mean - 1));
});

test("one species dying out leaves empty cells, and the other goes on", async () => {
  const { series } = await runOf({ until: 3, species: [{ bottlenecks: "t == 2" }, { ...INERT, N: 5 }] });
  expect(series.rows().slice(-2)).toMatchObject([
    { N: 0, births: 0, mean_fitness: null, mean_age: null, mean_z1: null, var_z1: null },
    { N: 5, mean_age: 4, var_z1: 0 },
  ]);
});

test("an extinct community advances to any time at once, and its stores are refilled", async () => {
  const simulation = await start({ resources: "t", species: [{ bottlenecks: 1 }] });
  simulation.advanceTo(1e12);
  expect(simulation.table("sites").rows()).toMatchObject([{ N: 0, resources: 1e12 }]);
});

test("optima gives each phenotype's optimum where the species lives, and its range", async () => {
  const species = { N: [[1, 3, 0]], number_of_phenotypes: 2, abiotic_phenotypes: [2], optimal_phenotypes: "col + t" };
  const simulation = await start({ space: [1, 3], species: [{ ...INERT, ...species }] });
  simulation.step();
  expect(simulation.table("optima").rows()).toEqual([
    { t: 1, species: "species1", phenotype: 2, mean_optimum: 1.75, min_optimum: 1, max_optimum: 3 },
  ]);
});

test("a runaway population stops with a message", async () => {
  await expect(runOf({ species: [{ growth_rate: 1e15 }] })).rejects.toThrow("max_population: at t = 1");
});

test("all faults are reported at once, a matrix with its species and both shapes", async () => {
  const faults = await faultsOf({
    interactions: [[0]],
    species: [
      { name: "snail", ploidy: 2, number_of_genes: 2, epistasis_matrix: [[1, 0]], biotic_phenotypes: [2] },
      { name: "snail", N: [[1], [2, 3]] },
    ],
  });
  expect(faults).toContain("species[0].epistasis_matrix: the matrix of snail is 1 × 2. Give 4 × 4");
  expect(faults).toContain("species[0].biotic_phenotypes: snail has 1 phenotype, and none is 2");
  expect(faults).toContain("species[1].N: the matrix of snail has 2 rows, of which row [1] has length 2");
  expect(faults).toContain('species[1].name: "snail" is taken');
  expect(faults).toContain("interactions: the matrix is 1 × 1. Give 2 × 2");
});

test.each([
  [{ until: 5, params: { rain: [1, 2] }, resources: "rain[t]" }, "resources: rain has no entry 2"],
  [{ until: 9, species: [{ bottlenecks: "t / 4" }] }, "bottlenecks: at t = 5, 1.25 is out of range"],
  [{ space: [1, 2], resources: "-col" }, "resources: in row 0, col 1, -1 is out of range"],
  [{ species: [{ optimal_phenotypes: "1 / t" }] }, "at t = 0, Infinity is out of range"],
  [{ species: [{ ploidy: 2, expression_array: [1, 2, 3] }] }, "For 3 genes, give 6 loci"],
  [{ species: [{ optimal_phenotypes: [1, 2] }] }, "has length 2. Give 1"],
  [{ species: [{ phenotype_contribution_to_fitness: [0] }] }, "all weights are 0"],
  [{ species: [{ abiotic_phenotypes: [1, 1] }] }, "listed twice"],
  [{ species: [{ age: 5, reproduction_start_age: 3, reproduction_end_age: 2 }] }, "Swap them"],
  [{ species: [{ number_of_genes: 1e5, mutation_probabilities: [0, 0, 0.1] }] }, "its own epistasis matrix"],
  [{ space: [1e6, 1e6] }, "space: 1000000 × 1000000 is too large"],
  [{ space: [200, 200] }, "max_population: at t = 0 there are 4,000,000 founders"],
  [{ steps: ["breed"] }, "steps[0]"],
  [{ space: [1, 2], species: [{ N: [5, 0] }] }, "N[0]: this is not a row. Give a matrix as a list of rows"],
])("%j is refused before the run", async (keys, message) => {
  expect(await faultsOf(keys)).toContain(message);
});

const among = fc.constantFrom;
const anySpecies = fc.record({
  N: among(0, 3, 12, "8 * col"),
  ploidy: among(1, 2),
  number_of_genes: among(1, 2, 5),
  number_of_phenotypes: among(1, 3),
  expression_array: among(0.2, { normal: [0, 0.3] }),
  biotic_phenotypes: among([], [1]),
  migration_phenotype: among(0, 1),
  optimal_phenotypes: among(0, "0.3 * row - 0.1 * t"),
  vision_radius: among(0, 1, 2.5),
  check_fraction: among(0, 0.4, 1),
  age: among(1, 4),
  growth_rate: among(0.5, 2),
  initial_energy: among(0, 1),
  mating_scheme: among(0, 1, "disassortative"),
  mutation_probabilities: fc.tuple(among(0, 0.5), among(0, 0.5), among(0, 0.5)),
  mutation_magnitudes: fc.constant([0.01, 0.2, 0.01]),
  bottlenecks: among(0, 0.2),
});
const square = (size, entry) =>
  fc
    .array(entry, { minLength: size * size, maxLength: size * size })
    .map((all) => matrixFrom(size, size, (i, j) => all[i * size + j]));
const anyScenario = fc.array(anySpecies, { minLength: 1, maxLength: 3 }).chain((species) =>
  fc.record({
    seed: fc.nat(),
    species: fc.constant(species),
    space: fc.tuple(among(1, 3), among(1, 2)),
    periodic: fc.boolean(),
    resources: among(0, 15),
    food_sources: square(species.length, among(0, 1, 1.5)),
    interactions: square(species.length, among(-0.5, 0, 1)),
    steps: fc.shuffledSubarray(["select", "burn", "feed", "interact", "starve", "reproduce", "migrate", "age"], {
      minLength: 6,
    }),
  }),
);

test("in any community N changes by births minus deaths, the sites agree with the individuals, and z = P A q", async () => {
  const holds = async (scenario) => {
    const simulation = await start(scenario);
    const { state } = simulation;
    for (let t = 0; t < 3; t++) {
      const before = simulation.table().numbers("N");
      simulation.step();
      for (const [i, row] of simulation.table().rows().entries()) {
        const deaths = Object.keys(row).reduce((sum, key) => sum + (key.startsWith("deaths") ? row[key] : 0), 0);
        expect([row.N, row.N]).toEqual([before[i] + row.births - deaths, state.count(row.species)]);
      }
    }
    for (const { row, col, species, N, resources } of simulation.table("sites").rows()) {
      const site = state.site(row, col);
      expect([site.count(species), site.individuals(species).length]).toEqual([N, N]);
      expect(resources).toBeGreaterThanOrEqual(0);
    }
    const all = state.individuals();
    expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
    expect(all.filter(({ fitness }) => !(fitness >= 0 && fitness <= 1))).toEqual([]);
    expect(all.filter((one) => geneticValues(one).some((z, k) => !(Math.abs(z - one.z[k]) < 1e-12)))).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(anyScenario, holds), { seed: 1, numRuns: 100 });
});
