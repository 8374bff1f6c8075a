import type { Random } from "../../../core/random/random.ts";
import { normal } from "../../../core/random/samplers.ts";
import { draw } from "../../../formula/distribution.ts";
import type { Matrix } from "../matrix.ts";
import type { MemoryBudget } from "../memory-budget.ts";
import type { Species } from "../species.ts";
import { EpistasisPool } from "./epistasis.ts";
import { PleiotropyPool } from "./pleiotropy.ts";
import { FOUNDER_MATRIX, RowPool } from "./row-pool.ts";

export interface GenomeParts {
  readonly q: readonly number[];
  readonly A: Matrix;
  readonly P: Matrix;
}

// A genome's row holds the rows of its A and P in their pools, its K genetic values P A q, and the L entries of q.
const A_ROW = 0;
const P_ROW = 1;
export const FIRST_VALUE = 2;

/** The genomes of one species, and their inheritance. Genomes are immutable, so clones share one. */
export class GenePool {
  readonly rows: RowPool<Float64Array>;
  readonly pools: readonly RowPool<Float64Array | Int32Array>[];
  private readonly epistasis: EpistasisPool;
  private readonly pleiotropy: PleiotropyPool;
  /** Where q begins in a genome's row. */
  readonly firstLocus: number;
  /** For each locus of a zygote, the parental locus that it came from. */
  private readonly sources: Int32Array;
  /** A buffer for A q. */
  private readonly activity: Float64Array;
  /** The probabilities and magnitudes of the mutations of q, P and A. */
  private readonly probabilities: Float64Array;
  private readonly magnitudes: Float64Array;
  /** The probability that a newborn mutates in any of q, P and A. */
  private readonly anyMutation: number;

  constructor(
    private readonly species: Species,
    memory: MemoryBudget,
  ) {
    this.firstLocus = FIRST_VALUE + species.phenotypes;
    this.rows = new RowPool(Float64Array, this.firstLocus + species.loci, memory);
    this.epistasis = new EpistasisPool(species, memory);
    this.pleiotropy = new PleiotropyPool(species, memory);
    const { matrices, columns, entries, deferred } = this.epistasis;
    this.pools = [this.rows, this.pleiotropy.matrices, matrices, columns, entries, deferred.rows];
    this.sources = new Int32Array(species.loci);
    this.activity = new Float64Array(species.loci);
    this.probabilities = Float64Array.from(species.config.mutation_probabilities);
    this.magnitudes = Float64Array.from(species.config.mutation_magnitudes);
    this.anyMutation = species.anyMutationProbabilities[0];
  }

  createFounder(random: Random): number {
    const { expression, path } = this.species;
    const key = [...path, "expression_array"];
    const genome = this.rows.allocate();
    const start = genome * this.rows.width + this.firstLocus;
    for (let locus = 0; locus < expression.length; locus++) {
      this.rows.data[start + locus] = draw(expression[locus], random, key);
    }
    return this.finalise(genome, FOUNDER_MATRIX, FOUNDER_MATRIX);
  }

  /** The genome of a haploid's offspring. */
  clone(parent: number, random: Random): number {
    if (!random.chance(this.anyMutation)) return parent;
    return this.mutate(this.rows.copyOf(parent), this.partOf(parent, A_ROW), this.partOf(parent, P_ROW), random);
  }

  /** The genome of a diploid pair's offspring. */
  cross(first: number, second: number, random: Random): number {
    const { sources } = this;
    const child = this.rows.allocate();
    this.writeGamete(first, child, 0, random);
    this.writeGamete(second, child, this.species.genes, random);
    const A = this.epistasis.recombine(this.partOf(first, A_ROW), this.partOf(second, A_ROW), sources);
    const P = this.pleiotropy.recombine(this.partOf(first, P_ROW), this.partOf(second, P_ROW), sources);
    return random.chance(this.anyMutation) ? this.mutate(child, A, P, random) : this.finalise(child, A, P);
  }

  /** Loads what `cross` reads of a parent into the CPU cache. */
  prefetch(genome: number): void {
    this.rows.prefetch(genome);
    this.epistasis.matrices.prefetch(this.partOf(genome, A_ROW));
  }

  expressionOf(genome: number): number[] {
    const { data, width } = this.rows;
    const q: number[] = [];
    for (let i = genome * width + this.firstLocus; i < (genome + 1) * width; i++) q.push(data[i]);
    return q;
  }

  epistasisOf(genome: number): Matrix {
    return this.epistasis.read(this.partOf(genome, A_ROW));
  }

  pleiotropyOf(genome: number): Matrix {
    return this.pleiotropy.read(this.partOf(genome, P_ROW));
  }

  /** A new genome that has the given parts, and the rest from `genome`. */
  withParts(genome: number, { q, A, P }: Partial<GenomeParts>): number {
    const copy = this.rows.copyOf(genome);
    if (q) this.rows.data.set(q, copy * this.rows.width + this.firstLocus);
    const epistasis = A ? this.epistasis.store(A) : this.partOf(genome, A_ROW);
    return this.finalise(copy, epistasis, P ? this.pleiotropy.store(P) : this.partOf(genome, P_ROW));
  }

  /** A new genome with the given q, A and P. */
  assemble({ q, A, P }: GenomeParts): number {
    const genome = this.rows.allocate();
    this.rows.data.set(q, genome * this.rows.width + this.firstLocus);
    return this.finalise(genome, this.epistasis.store(A), this.pleiotropy.store(P));
  }

  get isSweepDue(): boolean {
    return this.pools.some((pool) => pool.isSweepDue);
  }

  /** Frees the unmarked genomes, and also their matrices and columns if enough of those are unused. */
  sweep(): void {
    const { matrices, columns, entries, deferred } = this.epistasis;
    const sweepsColumns = columns.isSweepDue || entries.isSweepDue || deferred.rows.isSweepDue;
    if (sweepsColumns || matrices.isSweepDue) {
      this.markParts(matrices, A_ROW);
      if (sweepsColumns) {
        for (let matrix = 0; matrix < matrices.size; matrix++) {
          if (matrices.isMarked(matrix)) this.epistasis.markColumnsOf(matrix);
        }
        columns.sweep();
        entries.sweep();
        deferred.rows.sweep();
      }
      matrices.sweep();
    }
    if (this.pleiotropy.matrices.isSweepDue) {
      this.markParts(this.pleiotropy.matrices, P_ROW);
      this.pleiotropy.matrices.sweep();
    }
    this.rows.sweep();
  }

  private markParts(pool: RowPool<Int32Array>, part: number): void {
    const { rows } = this;
    pool.mark(FOUNDER_MATRIX);
    for (let genome = 0; genome < rows.size; genome++) if (rows.isMarked(genome)) pool.mark(this.partOf(genome, part));
  }

  private partOf(genome: number, part: number): number {
    return this.rows.data[genome * this.rows.width + part] | 0;
  }

  /** Writes a gamete of `parent` to the child's chromosome that starts at the locus `start`. */
  private writeGamete(parent: number, child: number, start: number, random: Random): void {
    const { genes, recombinationFraction } = this.species;
    const { data, width } = this.rows;
    const { sources } = this;
    const from = parent * width + this.firstLocus;
    const to = child * width + this.firstLocus + start;
    // One random byte per gene decides whether a crossover follows it, without a branch. If the byte equals the
    // threshold, a second draw makes the probability exact.
    const threshold = (recombinationFraction * 256) | 0;
    for (let gene = 0, strand = genes * (random.bits() & 1), bytes = 0; gene < genes; gene++) {
      sources[start + gene] = strand + gene;
      data[to + gene] = data[from + strand + gene];
      bytes = (gene & 3) === 0 ? random.bits() : bytes >> 8;
      strand ^= genes & (((bytes & 255) - threshold) >> 31);
      if ((bytes & 255) === threshold && random.chance(recombinationFraction * 256 - threshold)) strand ^= genes;
    }
  }

  /** Mutates a new, unshared genome, conditional on at least one of the three mutations occurring. */
  private mutate(genome: number, inheritedA: number, inheritedP: number, random: Random): number {
    const { probabilities, magnitudes } = this;
    const { anyMutationProbabilities: anyMutation } = this.species;
    const inQ = random.chance(probabilities[0] / anyMutation[0]);
    const inP = random.chance(inQ ? probabilities[1] : probabilities[1] / anyMutation[1]);
    const inA = inQ || inP ? random.chance(probabilities[2]) : true;
    if (inQ) {
      const { data, width } = this.rows;
      const sd = Math.sqrt(magnitudes[0]);
      for (let i = genome * width + this.firstLocus; i < (genome + 1) * width; i++) data[i] += sd * normal(random);
    }
    const P = inP ? this.pleiotropy.mutate(inheritedP, magnitudes[1], random) : inheritedP;
    const A = inA ? this.epistasis.mutate(inheritedA, Math.sqrt(magnitudes[2]), random) : inheritedA;
    return this.finalise(genome, A, P);
  }

  /** Assigns the matrices to a genome whose q is already written, and computes its genetic values. */
  private finalise(genome: number, A: number, P: number): number {
    const { data, width } = this.rows;
    const { matrices, columns } = this.epistasis;
    const q = genome * width + this.firstLocus;
    const values = genome * width + FIRST_VALUE;
    data[genome * width + A_ROW] = A;
    data[genome * width + P_ROW] = P;
    if (P === FOUNDER_MATRIX) {
      this.species.writeGeneticValues(data, q, values, matrices.data, A * matrices.width, columns.data);
    } else {
      this.epistasis.multiply(A, data, q, this.activity);
      this.pleiotropy.multiply(P, this.activity, data, values);
    }
    return genome;
  }
}
