// The resolved parameters under the names of their keys, as frozen copies, so that user code cannot change them.
import type { Distribution } from "../../../formula/distribution.ts";
import type { Community } from "../community.ts";
import { FieldValues } from "../fields.ts";
import { type Matrix, matrixFrom } from "../matrix.ts";
import type { GenomesParameters, SpeciesParameters } from "../public-types.ts";
import type { Species } from "../species.ts";
import { frozenMatrix } from "./access.ts";

const frozen = <T>(values: Iterable<T>): readonly T[] => Object.freeze([...values]);
const fromOne = (indices: Int32Array): readonly number[] => frozen(indices.map((index) => index + 1));

function asGiven(entry: number | Distribution): SpeciesParameters["expression_array"][number] {
  if (typeof entry === "number") return entry;
  const bounds = Object.entries({ min: entry.min, max: entry.max }).filter(([, bound]) => Number.isFinite(bound));
  return Object.freeze({ [entry.kind]: frozen(entry.values), ...Object.fromEntries(bounds) });
}

function parametersOfSpecies(species: Species): SpeciesParameters {
  const { optimal_phenotypes, selection_coefficient, bottlenecks, ...config } = species.config;
  const { rows, cols } = species.founders.grid;
  const { loci } = species;
  return Object.freeze({
    ...config,
    name: species.name,
    // These two matrices may be huge, so they are built only on request.
    get N(): Matrix {
      const counts = new FieldValues(species.founders).update(0);
      return frozenMatrix(matrixFrom(rows, cols, (row, col) => Math.round(counts.at(row * cols + col))));
    },
    get epistasis_matrix(): Matrix {
      return frozenMatrix(species.epistasis ?? matrixFrom(loci, loci, (i, j) => +(i === j)));
    },
    number_of_genes: species.genes,
    number_of_phenotypes: species.phenotypes,
    expression_array: frozen(species.expression.map(asGiven)),
    pleiotropy_matrix: frozenMatrix(species.pleiotropy),
    abiotic_phenotypes: fromOne(species.abiotic),
    biotic_phenotypes: fromOne(species.biotic),
    phenotype_contribution_to_fitness: frozen(species.weights),
    growth_rate: species.growthRate,
    reproduction_end_age: species.lastFertileAge,
    mutation_probabilities: frozen(config.mutation_probabilities),
    mutation_magnitudes: frozen(config.mutation_magnitudes),
    migration_threshold: species.migrationThreshold,
  });
}

export function parametersOf(community: Community): GenomesParameters {
  const { rows, cols, metric, periodic } = community.grid;
  return Object.freeze({
    params: structuredClone(community.params),
    space: Object.freeze([rows, cols] as const),
    metric,
    periodic,
    food_sources: frozenMatrix(community.foodSources),
    interactions: frozenMatrix(community.interactions),
    max_population: community.config.max_population,
    species: frozen(community.species.map(parametersOfSpecies)),
  });
}

/** `params` is the run's own copy. It is not frozen, since older programs may write to it. */
export function warnOfChangedParams({ params }: GenomesParameters, community: Community): void {
  for (const name of Object.keys(params)) {
    if (`${params[name]}` === `${community.params[name]}`) continue;
    const problem = `a function writes to model.parameters.params.${name}, which no formula sees, and which is lost when a run is resumed`;
    community.warn([], `${problem}. Declare it as states: {model: {${name}: 0}}, and use model.state.${name}.`);
  }
}
