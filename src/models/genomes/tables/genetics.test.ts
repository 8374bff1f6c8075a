import { run } from "evarium";
import { expect, test } from "vitest";
import { average } from "../../../core/testing/samples.ts";
import { geneticValues, start } from "../testing/runs.ts";

const covariance = (a, b) => average(a.map((value, i) => value * b[i])) - average(a) * average(b);
const variance = (values) => covariance(values, values);
const near = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, typeof value === "number" ? expect.closeTo(value, 10) : value]),
  );

test("the tables agree with their definitions, computed from the individuals", async () => {
  const shared = {
    N: "col == 1 ? 0 : 12 + 9 * col",
    age: 2,
    number_of_genes: 3,
    number_of_phenotypes: 2,
    expression_array: { choice: [-0.1, 0, 0.2] },
    environmental_noise: 0.01,
    mutation_probabilities: [0.1, 0.3, 0.3],
    mutation_magnitudes: [0.01, 0.2, 0.01],
  };
  const simulation = await start({
    space: [1, 4],
    resources: "20 + 10 * col",
    species: [shared, { ...shared, ploidy: 2 }],
  });
  simulation.advanceTo(3);

  for (const [species, ploidy] of Object.entries({ species1: 1, species2: 2 })) {
    const all = simulation.state.individuals(species);
    const sites = simulation.state
      .sites()
      .map((site) => site.individuals(species))
      .filter(({ length }) => length > 0);
    expect(sites).toHaveLength(3);
    const g = (members, k) => members.map((one) => geneticValues(one)[k - 1]);
    const z = (k) => all.map((one) => one.z[k - 1]);
    const rowsOf = (table) =>
      simulation
        .table(table)
        .rows()
        .filter((row) => row.species === species);

    const pairs = [
      [1, 1],
      [1, 2],
      [2, 2],
    ].map(([a, b]) => ({
      phenotype_a: a,
      phenotype_b: b,
      genetic: covariance(g(all, a), g(all, b)),
      phenotypic: covariance(z(a), z(b)),
    }));
    expect(rowsOf("covariances")).toMatchObject(pairs.map(near));

    const phenotypes = [1, 2].map((phenotype) => {
      const within = average(sites.map((members) => variance(g(members, phenotype))));
      const between = variance(sites.map((members) => average(g(members, phenotype))));
      const heritability = variance(g(all, phenotype)) / variance(z(phenotype));
      return { phenotype, within, between, qst: between / (between + ploidy * within), heritability };
    });
    expect(rowsOf("differentiation")).toMatchObject(phenotypes.map(near));

    const genes = [1, 2, 3].map((gene) => {
      const copies = sites.map((members) => members.flatMap(({ q }) => q.filter((_, locus) => locus % 3 === gene - 1)));
      const alleles = [...new Set(copies.flat())];
      const frequencies = copies.map((values) =>
        alleles.map((allele) => average(values.map((value) => +(value === allele)))),
      );
      const diversity = (p) => p.reduce((left, frequency) => left - frequency ** 2, 1);
      const heterozygosity = diversity(alleles.map((_, i) => average(frequencies.map((p) => p[i]))));
      return {
        gene,
        alleles: alleles.length,
        heterozygosity,
        fst: 1 - average(frequencies.map(diversity)) / heterozygosity,
      };
    });
    expect(rowsOf("loci")).toMatchObject(genes.map(near));
  }
});

test("ratios are empty without variation, and all values for an extinct species", async () => {
  const simulation = await start({ space: [1, 3], species: [{ N: 7, expression_array: 0.1 }, { N: 0 }] });
  expect(simulation.table("differentiation").rows()).toMatchObject([
    { within: 0, between: 0, qst: null, heritability: null },
    { within: null, between: null, qst: null, heritability: null },
  ]);
  expect(simulation.table("loci").rows()).toMatchObject([
    { alleles: 1, heterozygosity: 0, fst: null },
    { alleles: 0, heterozygosity: null, fst: null },
  ]);
  expect(simulation.table("covariances").rows()).toMatchObject([{ genetic: 0 }, { genetic: null }]);
});

test("a collector keeps the name of one of these tables", async () => {
  const collectors = { loci: { aggregates: { n: { of: "age", by: "count" } } } };
  const { tables } = await run({ model: "genomes", seed: 1, until: 1, species: [{}], collectors });
  expect(tables.loci.columns).toEqual(["replicate", "t", "n"]);
});
