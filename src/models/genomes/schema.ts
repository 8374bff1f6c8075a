import * as z from "zod";
import { LIMITS } from "../../core/checking/limits.ts";
import { distributionSchema } from "../../formula/distribution.ts";
import { callback, formula, identifier, integer, label, number, probability } from "../../formula/schema.ts";
import { graphSchema } from "../../graphs/schema.ts";
import { type GenomesState, type Individual, STAGE_NAMES, STEP_NAMES } from "./public-types.ts";
import { collectorsSchema } from "./tables/collector-schema.ts";

const MATING_SCHEMES = ["disassortative", "random", "assortative"] as const;

export type CustomStep = (individual: Individual, model: GenomesState) => void;
export type CustomStage = (model: GenomesState) => void;
export type FieldFunction = (t: number, row: number, col: number) => number;

const NOT_A_ROW = "this is not a row. Give a matrix as a list of rows, even if there is one: [[1, 2, 3]].";
const THREE_PARTS = "give a list of 3, for expression, pleiotropy and epistasis, such as";
const matrixOf = <T extends z.ZodType>(entry: T): z.ZodArray<z.ZodArray<T>> => z.array(z.array(entry, NOT_A_ROW));
const fieldEntry = z.union([formula(), callback<FieldFunction>()]);
const byNodeName = z.record(z.string(), fieldEntry);
const field = z.union([
  fieldEntry,
  z.array(z.array(fieldEntry, `${NOT_A_ROW} A graph has a row for each node: [[1], [2], [3]].`)),
  byNodeName,
]);
const expression = z.union([number(), distributionSchema]);
const ownStates = z.record(identifier(), expression).default({});
const phenotypeList = z.array(integer());
const age = integer({ min: 1 });
const atLeastZero = number({ min: 0 });

const matingScheme = z
  .union([z.enum(MATING_SCHEMES), z.literal([0, 1, -1])])
  .transform((scheme) => (typeof scheme === "number" ? MATING_SCHEMES[scheme + 1] : scheme));

const speciesSchema = z.strictObject({
  name: label().optional().describe("By default species1, species2, …"),
  N: field.default(100).describe("Founders per site"),
  ploidy: integer({ min: 1, max: 2 }).default(1).describe("1: clonal; 2: sexual"),
  number_of_genes: integer({ min: 1, max: LIMITS.genes })
    .optional()
    .describe("G, the number of genes; there are L = G × ploidy loci"),
  number_of_phenotypes: integer({ min: 1, max: LIMITS.phenotypes }).optional().describe("K, the number of phenotypes"),
  expression_array: z
    .union([expression, z.array(expression)])
    .default(0)
    .describe("The founders' q: a number or distribution for each locus, or one for all"),
  epistasis_matrix: matrixOf(number()).optional().describe("A, L × L: [i][j] is what locus j does to locus i"),
  pleiotropy_matrix: matrixOf(integer({ min: 0, max: 1 }))
    .optional()
    .describe("P, K × L: [k][j] is 1 if locus j affects phenotype k"),
  environmental_noise: atLeastZero
    .default(0)
    .describe("Variance of the noise that is added to each phenotype at birth"),
  biotic_phenotypes: phenotypeList.default([]).describe("Phenotypes that decide encounters, numbered from 1"),
  migration_phenotype: integer().default(0).describe("The phenotype that decides migration; 0: never migrates"),
  abiotic_phenotypes: phenotypeList.optional().describe("Phenotypes with an optimum; by default all but the biotic"),
  optimal_phenotypes: z
    .union([fieldEntry, z.array(field), byNodeName])
    .default(0)
    .describe("A field for each abiotic phenotype, or one number or formula for all"),
  phenotype_contribution_to_fitness: z
    .union([atLeastZero, z.array(atLeastZero)])
    .default(1)
    .describe("A weight for each abiotic phenotype"),
  abiotic_variance: number({ above: 0 })
    .default(1)
    .describe("Width of stabilising selection: a larger value weakens the effect of a distance from the optimum"),
  biotic_variance: number({ above: 0 })
    .default(1)
    .describe("Width of biotic matching: a larger value makes two phenotypes count as more similar"),
  selection_coefficient: field.default(1).describe("Strength of selection, from 0 to 1"),
  growth_rate: atLeastZero.optional().describe("Mean number of offspring per brood; by default 2, or 10 for diploids"),
  age: age.default(1).describe("Maximum age, in generations"),
  reproduction_start_age: age.default(1).describe("First fertile age"),
  reproduction_end_age: age.optional().describe("Last fertile age; by default age"),
  mating_scheme: matingScheme
    .default("random")
    .describe("How the similarity of a pair's biotic phenotypes scales its brood size"),
  recombination: atLeastZero.default(1).describe("Mean crossovers per gamete"),
  mutation_probabilities: z
    .tuple([probability(), probability(), probability()], `${THREE_PARTS} [0.1, 0, 0].`)
    .default([0, 0, 0])
    .describe("Per newborn, for [expression, pleiotropy, epistasis]"),
  mutation_magnitudes: z
    .tuple([atLeastZero, probability(), atLeastZero], `${THREE_PARTS} [0.01, 0, 0].`)
    .default([0.01, 0.01, 0.01])
    .describe("[variance, flip probability, variance]"),
  initial_energy: number().default(0).describe("Energy of founders and newborns"),
  migration_threshold: number()
    .optional()
    .describe("Individuals migrate if their migration phenotype is at least this; by default all do"),
  vision_radius: atLeastZero.default(1).describe("Maximum distance of migration"),
  check_fraction: probability()
    .default(1)
    .describe("Fraction of the visible sites that a migrant compares; 0: it moves to a random one"),
  bottlenecks: field.default(0).describe("Probability of death at the end of a generation"),
});

export const genomesSchema = z.strictObject({
  species: z.array(speciesSchema).min(1).max(LIMITS.species),
  space: z
    .union([z.tuple([integer({ min: 1 }), integer({ min: 1 })]), z.strictObject({ graph: graphSchema })])
    .default([1, 1])
    .describe("[rows, cols] of a grid, or {graph: …} with a site at each node"),
  metric: z.enum(["chebyshev", "euclidean", "manhattan"]).default("chebyshev").describe("Distance between sites"),
  periodic: z.boolean().default(false).describe("Periodic boundaries on both axes"),
  resources: field.default(1000).describe("Food at a site in each generation"),
  food_sources: matrixOf(atLeastZero)
    .optional()
    .describe("[i][i]: the ration that species i takes from its site; [i][j]: the energy that i gains by eating a j"),
  interactions: matrixOf(number({ min: -1, max: 1 }))
    .optional()
    .describe("[i][j]: the effect of species j on species i"),
  steps: z
    .array(z.union([z.enum(STEP_NAMES), callback<CustomStep>()]))
    .default([...STEP_NAMES])
    .describe("The steps of an individual's turn, in order"),
  stages: z
    .array(z.union([z.enum(STAGE_NAMES), callback<CustomStage>()]))
    .default([...STAGE_NAMES])
    .describe("The stages of a generation, in order"),
  max_population: integer({ min: 1, max: LIMITS.individuals })
    .default(1_000_000)
    .describe("A run stops with an error if the population, newborns included, exceeds this size"),
  states: z
    .strictObject({ model: ownStates, site: ownStates, individual: ownStates })
    .prefault({})
    .describe("Numbers that your own steps and stages keep: name → first value, a number or a distribution"),
  collectors: collectorsSchema.default({}).describe("User-defined tables, by name"),
});

export type GenomesConfig = z.output<typeof genomesSchema>;
export type SpeciesConfig = z.output<typeof speciesSchema>;
export type FieldConfig = z.output<typeof field>;
