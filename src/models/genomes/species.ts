// Fills in a species' defaults, and checks that its arrays fit together.
import { checkAll, checkEach, type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import { LIMITS } from "../../core/checking/limits.ts";
import { counted } from "../../core/checking/wording.ts";
import type { Context } from "../../core/family.ts";
import { expm1 } from "../../core/numerics/math.ts";
import type { Distribution } from "../../formula/distribution.ts";
import { type Field, type FieldScope, prepareField } from "./fields.ts";
import { compileGeneticValues, type GeneticValues } from "./genetics/genetic-values.ts";
import { Neighbourhood } from "./grid.ts";
import { checkMatrix, type Matrix, matrixFrom } from "./matrix.ts";
import type { SpeciesConfig } from "./schema.ts";

/** The founders' genomes. */
export interface Genetics {
  readonly ploidy: number;
  readonly genes: number;
  readonly loci: number;
  readonly phenotypes: number;
  readonly expression: readonly (number | Distribution)[];
  /** Undefined stands for the identity, which would be large with thousands of loci. */
  readonly epistasis: Matrix | undefined;
  readonly pleiotropy: Matrix;
}

/** The role of each phenotype, by its index from 0. */
interface PhenotypeRoles {
  readonly abiotic: Int32Array;
  readonly biotic: Int32Array;
  /** −1 if the species never migrates. */
  readonly migration: number;
  /** Per abiotic phenotype. */
  readonly optima: readonly Field[];
  readonly weights: Float64Array;
}

export interface Species extends Genetics, PhenotypeRoles {
  readonly name: string;
  readonly path: KeyPath;
  /** The keys as given. Objects from zod are slow to read, so the values that a turn needs are copied below. */
  readonly config: SpeciesConfig;
  readonly founders: Field;
  readonly selection: Field;
  readonly bottlenecks: Field;
  /** r: the mean size of a brood. */
  readonly growthRate: number;
  readonly matingScheme: SpeciesConfig["mating_scheme"];
  readonly initialEnergy: number;
  readonly maxAge: number;
  readonly firstFertileAge: number;
  readonly lastFertileAge: number;
  /** The probability that a gamete switches chromosomes between two adjacent genes. */
  readonly recombinationFraction: number;
  /** The probability that a newborn mutates in any of q, P and A; and the same for P and A alone. */
  readonly anyMutationProbabilities: readonly [number, number];
  readonly writeGeneticValues: GeneticValues;
  /** Empty on a graph. */
  readonly neighbourhood: Neighbourhood;
  readonly checkFraction: number;
  /** Set if migrants check no sites, or if the optima are the same at all sites. */
  readonly movesAtRandom: boolean;
  readonly migrationThreshold: number;
}

function countGenes(config: SpeciesConfig, path: KeyPath, owner: string): number {
  if (config.number_of_genes !== undefined) return config.number_of_genes;
  const lengths = {
    expression_array: Array.isArray(config.expression_array) ? config.expression_array.length : undefined,
    epistasis_matrix: config.epistasis_matrix?.length,
    pleiotropy_matrix: config.pleiotropy_matrix?.[0]?.length,
  };
  const [key, loci = config.ploidy] = Object.entries(lengths).find(([, length]) => length !== undefined) ?? [""];
  const genes = loci / config.ploidy;
  if (Number.isInteger(genes) && genes >= 1 && genes <= LIMITS.genes) return genes | 0;
  const remedy = Number.isInteger(genes)
    ? `Give it from 1 to ${counted(LIMITS.genes, "gene")}.`
    : `A diploid has each gene on two chromosomes. For ${counted(loci, "gene")}, give ${2 * loci} loci.`;
  throw new ScenarioError([...path, key], `this gives ${owner} a genome of length ${loci}. ${remedy}`);
}

/** A matrix that was written for a haploid also fits a diploid with half as many genes, which is seldom what is meant. */
function warnOfUnlikeChromosomes(
  config: SpeciesConfig,
  { genes, pleiotropy }: Genetics,
  path: KeyPath,
  warn: Context["warn"],
): void {
  if (config.ploidy === 1 || config.number_of_genes !== undefined) return;
  if (pleiotropy.every((row) => row.every((entry, locus) => entry === row[locus % genes]))) return;
  const problem = `it is read as ${counted(genes, "gene")} on two chromosomes, whose halves of the matrix differ`;
  const remedy = `For ${2 * genes} genes, write each row twice over. Otherwise give number_of_genes: ${genes}.`;
  warn([...path, "pleiotropy_matrix"], `${problem}. ${remedy}`);
}

/** Returns a list of `length` entries, given such a list or one value for all. */
function expandList<T>(given: T | T[], length: number, item: string, path: KeyPath, owner: string): T[] {
  if (!Array.isArray(given)) return new Array(length).fill(given);
  if (given.length === length) return given;
  const remedy = `Give ${length}, an entry for each ${item}, or one value for all without brackets.`;
  throw new ScenarioError(path, `the list of ${owner} has length ${given.length}. ${remedy}`);
}

function resolveGenetics(config: SpeciesConfig, phenotypes: number, path: KeyPath, owner: string): Genetics {
  const { ploidy, epistasis_matrix: epistasis, pleiotropy_matrix: given } = config;
  const genes = countGenes(config, path, owner);
  const loci = genes * ploidy;
  if (phenotypes > LIMITS.phenotypes || phenotypes * loci > LIMITS.genomeEntries) {
    const size = `${owner} would have a pleiotropy matrix of ${phenotypes} × ${loci}`;
    throw new ScenarioError([...path, "number_of_phenotypes"], `${size}, which is too large. Use fewer phenotypes.`);
  }
  if (config.mutation_probabilities[2] > 0 && loci * loci > LIMITS.genomeEntries) {
    const size = `each mutant of ${owner} would have its own epistasis matrix of ${loci} × ${loci}`;
    throw new ScenarioError([...path, "mutation_probabilities", 2], `${size}. Use 0 here, or fewer genes.`);
  }
  const columns = `a column for each locus (${counted(genes, "gene")} × ploidy ${ploidy})`;
  const check = (key: string, matrix: Matrix | undefined, rows: number, rowsAre: string): void =>
    matrix && checkMatrix(matrix, [rows, loci], { path: [...path, key], owner, meaning: `${rowsAre} and ${columns}` });
  const [expression] = checkAll(
    () => expandList(config.expression_array, loci, "locus", [...path, "expression_array"], owner),
    () => check("epistasis_matrix", epistasis, loci, "a row"),
    () => check("pleiotropy_matrix", given, phenotypes, "a row for each phenotype"),
  );
  const pleiotropy = given ?? matrixFrom(phenotypes, loci, (k, locus) => +((locus % genes) % phenotypes === k));
  return { ploidy, genes, loci, phenotypes, expression, epistasis, pleiotropy };
}

/** Converts phenotype numbers, which count from 1, to indices. */
function indicesOf(numbers: readonly number[], phenotypes: number, path: KeyPath, owner: string): Int32Array {
  numbers.forEach((number, i) => {
    if (numbers.indexOf(number) < i) throw new ScenarioError(path, `phenotype ${number} is listed twice. Remove one.`);
    if (number >= 1 && number <= phenotypes) return;
    const remedy =
      number < 1 ? "Phenotypes are numbered from 1." : "Use a lower number, or raise number_of_phenotypes.";
    throw new ScenarioError(path, `${owner} has ${counted(phenotypes, "phenotype")}, and none is ${number}. ${remedy}`);
  });
  return Int32Array.from(numbers, (number) => number - 1);
}

function resolveRoles(
  config: SpeciesConfig,
  phenotypes: number,
  path: KeyPath,
  scope: Required<FieldScope>,
): PhenotypeRoles {
  const { biotic_phenotypes: biotic, migration_phenotype: migration, optimal_phenotypes: optimal } = config;
  const all = Array.from({ length: phenotypes }, (_, k) => k + 1);
  const abiotic = config.abiotic_phenotypes ?? all.filter((number) => !biotic.includes(number));
  const indices = (key: string, numbers: readonly number[]): Int32Array =>
    indicesOf(numbers, phenotypes, [...path, key], scope.owner);
  const perAbiotic = <T>(key: string, given: T | T[]): T[] =>
    expandList(given, abiotic.length, "abiotic phenotype", [...path, key], scope.owner);

  const optima = (): Field[] => {
    const key = [...path, "optimal_phenotypes"];
    if (!Array.isArray(optimal)) return perAbiotic("optimal_phenotypes", prepareField(optimal, {}, key, scope));
    const fields = perAbiotic("optimal_phenotypes", optimal);
    return checkEach(fields, (field, i) => prepareField(field, {}, [...key, i], scope));
  };
  const weights = (): Float64Array => {
    const key = "phenotype_contribution_to_fitness";
    const given = perAbiotic(key, config[key]);
    if (given.length === 0 || given.some((weight) => weight > 0)) return Float64Array.from(given);
    throw new ScenarioError([...path, key], "all weights are 0. Raise one, or give abiotic_phenotypes: [].");
  };
  const [abioticIndices, bioticIndices, migrationIndex, optimumFields, weightList] = checkAll(
    () => indices("abiotic_phenotypes", abiotic),
    () => indices("biotic_phenotypes", biotic),
    () => (migration === 0 ? -1 : indices("migration_phenotype", [migration])[0]),
    optima,
    weights,
  );
  return {
    abiotic: abioticIndices,
    biotic: bioticIndices,
    migration: migrationIndex,
    optima: optimumFields,
    weights: weightList,
  };
}

function lastFertileAgeOf(config: SpeciesConfig, path: KeyPath, warn: Context["warn"]): number {
  const { reproduction_start_age: first, reproduction_end_age: last, age } = config;
  const key = [...path, "reproduction_start_age"];
  if (last !== undefined && first > last) {
    throw new ScenarioError(key, `${first} is above reproduction_end_age, ${last}. Swap them.`);
  }
  if (first > age) warn(key, `${first} is above age, ${age}, so no individual lives long enough to reproduce.`);
  return last ?? age;
}

/** The probability of at least one of two independent events. It equals the one exactly if the other is 0. */
const probabilityOfEither = (a: number, b: number): number => a + b * (1 - a);

export const nameOf = (config: SpeciesConfig, index: number): string => config.name ?? `species${index + 1}`;

export function resolveSpecies(config: SpeciesConfig, index: number, shared: FieldScope, context: Context): Species {
  const name = nameOf(config, index);
  const path = ["species", index];
  const scope = { ...shared, owner: name };
  const phenotypes = config.number_of_phenotypes ?? (config.pleiotropy_matrix?.length || 1);
  const unitRange = { min: 0, max: 1 };
  const [founders, genetics, roles, selection, bottlenecks, lastFertileAge] = checkAll(
    () => prepareField(config.N, { min: 0 }, [...path, "N"], { ...scope, until: 0 }),
    () => resolveGenetics(config, phenotypes, path, name),
    () => resolveRoles(config, phenotypes, path, scope),
    () => prepareField(config.selection_coefficient, unitRange, [...path, "selection_coefficient"], scope),
    () => prepareField(config.bottlenecks, unitRange, [...path, "bottlenecks"], scope, 1),
    () => lastFertileAgeOf(config, path, context.warn),
  );
  warnOfUnlikeChromosomes(config, genetics, path, context.warn);
  const [inQ, inP, inA] = config.mutation_probabilities;
  return {
    name,
    path,
    config,
    founders,
    selection,
    bottlenecks,
    matingScheme: config.mating_scheme,
    initialEnergy: config.initial_energy,
    maxAge: config.age,
    firstFertileAge: config.reproduction_start_age,
    lastFertileAge,
    checkFraction: config.check_fraction,
    movesAtRandom: config.check_fraction === 0 || roles.optima.every(({ variesInSpace }) => !variesInSpace),
    migrationThreshold: config.migration_threshold ?? -Infinity,
    growthRate: config.growth_rate ?? (config.ploidy === 2 ? 10 : 2),
    anyMutationProbabilities: [probabilityOfEither(inQ, probabilityOfEither(inP, inA)), probabilityOfEither(inP, inA)],
    writeGeneticValues: compileGeneticValues(genetics.genes, genetics.ploidy, phenotypes),
    // Haldane's map function.
    recombinationFraction: genetics.genes > 1 ? -expm1((-2 * config.recombination) / (genetics.genes - 1)) / 2 : 0,
    neighbourhood: new Neighbourhood(scope.grid, roles.migration < 0 || scope.grid.graph ? 0 : config.vision_radius, [
      ...path,
      "vision_radius",
    ]),
    ...genetics,
    ...roles,
  };
}
