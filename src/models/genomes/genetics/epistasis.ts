import type { Random } from "../../../core/random/random.ts";
import { normal } from "../../../core/random/samplers.ts";
import { type Matrix, matrixFrom } from "../matrix.ts";
import type { MemoryBudget } from "../memory-budget.ts";
import type { Genetics } from "../species.ts";
import { DeferredMutations, isDeferred } from "./deferred-mutations.ts";
import { FOUNDER_MATRIX, RowPool } from "./row-pool.ts";

/** Stands for the entries of a column of the identity matrix, which are not stored. */
const UNIT = -1;

/** From this many loci on, the entries of a mutant's A are stored only once they are read. */
const MIN_LOCI_TO_DEFER = 100;

/**
 * The epistasis matrices A of one species. Columns are inherited whole, so each is stored once, and a matrix is a list
 * of columns. A column starts with the effects on its own chromosome, so recombination does not change it.
 */
export class EpistasisPool {
  /** Each row lists the L columns of a matrix. */
  readonly matrices: RowPool<Int32Array>;
  /**
   * A row holds the column's product with the founders' P, for each chromosome that it may lie on, and then its source:
   * a row of `entries`, or a deferred mutation. As long as P has not mutated, P A q therefore costs K · L operations
   * instead of L², and needs no entries.
   */
  readonly columns: RowPool<Float64Array>;
  readonly entries: RowPool<Float64Array>;
  readonly deferred: DeferredMutations;
  /** Whether the founders' two chromosomes have equal columns, so that recombination leaves their matrix unchanged. */
  private readonly isFounderHomozygous: boolean;
  /** For each of a column's products, the indices of the entries that it sums. */
  private readonly summands: readonly Int32Array[];

  constructor(
    private readonly genetics: Genetics,
    memory: MemoryBudget,
  ) {
    const { genes, loci, phenotypes, ploidy, epistasis, pleiotropy } = genetics;
    this.matrices = new RowPool(Int32Array, loci, memory);
    this.columns = new RowPool(Float64Array, ploidy * phenotypes + 1, memory);
    this.entries = new RowPool(Float64Array, loci, memory);
    this.deferred = new DeferredMutations(memory);
    const summandsOn = (ownStart: number): Int32Array[] =>
      pleiotropy.map((row) =>
        Int32Array.from(row.keys())
          .filter((i) => row[i] !== 0)
          .map((i) => this.indexInColumn(i, ownStart)),
      );
    this.summands = ploidy === 1 ? summandsOn(0) : [...summandsOn(0), ...summandsOn(genes)];
    this.store(epistasis);
    this.isFounderHomozygous = (epistasis ?? []).every((row, i) =>
      row.every((entry, j) => entry === epistasis?.[(i + genes) % loci][(j + genes) % loci]),
    );
  }

  /** Stores a matrix, by default the identity, and returns its row. */
  store(A: Matrix | undefined): number {
    const { loci } = this.genetics;
    const matrix = this.matrices.allocate();
    for (let locus = 0; locus < loci; locus++) {
      const isUnit = !A || A.every((row, i) => row[locus] === +(i === locus));
      const row = isUnit ? UNIT : this.entries.allocate();
      if (!isUnit)
        for (let i = 0; i < loci; i++) this.entries.data[row * loci + this.indexInColumn(i, locus)] = A[i][locus];
      this.addColumn(matrix, locus, row);
    }
    return matrix;
  }

  read(matrix: number): number[][] {
    const { loci } = this.genetics;
    return matrixFrom(loci, loci, (i, locus) => {
      const row = this.entriesAt(matrix, locus);
      return row === UNIT ? +(i === locus) : this.entries.data[row * loci + this.indexInColumn(i, locus)];
    });
  }

  /** A zygote's matrix. `sources` gives, for each of its loci, the parental locus that it came from. */
  recombine(first: number, second: number, sources: Int32Array): number {
    if (first === FOUNDER_MATRIX && second === FOUNDER_MATRIX && this.isFounderHomozygous) return FOUNDER_MATRIX;
    const { genes, loci } = this.genetics;
    const zygote = this.matrices.allocate();
    const { data } = this.matrices;
    for (let gene = 0, to = zygote * loci, a = first * loci, b = second * loci; gene < genes; gene++, to++) {
      data[to] = data[a + sources[gene]];
      data[to + genes] = data[b + sources[genes + gene]];
    }
    return zygote;
  }

  /** A copy in which each entry has gained a normal deviate. */
  mutate(matrix: number, sd: number, random: Random): number {
    const { genes, loci } = this.genetics;
    if (loci >= MIN_LOCI_TO_DEFER) return this.mutateDeferred(matrix, sd, random);
    const mutant = this.matrices.allocate();
    for (let locus = 0; locus < loci; locus++) {
      const inherited = this.entriesAt(matrix, locus);
      const row = this.entries.allocate();
      const { data } = this.entries;
      for (let i = 0; i < loci; i++) {
        const entry = inherited === UNIT ? +(i === locus % genes) : data[inherited * loci + i];
        data[row * loci + i] = entry + sd * normal(random);
      }
      this.addColumn(mutant, locus, row);
    }
    return mutant;
  }

  /** Fills `activity` with A q, where q starts at `source[from]`. */
  multiply(matrix: number, source: Float64Array, from: number, activity: Float64Array): void {
    const { genes, loci } = this.genetics;
    for (let locus = 0; locus < loci; locus++) activity[locus] = 0;
    for (let locus = 0; locus < loci; locus++) {
      const row = this.entriesAt(matrix, locus);
      const { data } = this.entries;
      const q = source[from + locus];
      if (row === UNIT) activity[locus] += q;
      else {
        const ownStart = locus < genes ? 0 : genes;
        for (let i = 0; i < ownStart; i++) activity[i] += q * data[row * loci + genes + i];
        for (let i = ownStart; i < loci; i++) activity[i] += q * data[row * loci + i - ownStart];
      }
    }
  }

  /** Protects the columns of a matrix from the next sweep. */
  markColumnsOf(matrix: number): void {
    const { data, width } = this.matrices;
    for (let locus = 0; locus < width; locus++) {
      if (!this.columns.mark(data[matrix * width + locus])) continue;
      const source = this.deferred.mark(this.columns.data[this.sourceIndex(matrix, locus)]);
      if (source >= 0) this.entries.mark(source);
    }
  }

  /** The index of A[i][locus] within its stored column. */
  private indexInColumn(i: number, locus: number): number {
    const { genes } = this.genetics;
    if (locus < genes) return i;
    return i < genes ? i + genes : i - genes;
  }

  /** Where `columns` has the source of a matrix's column. Its products lie just before. */
  private sourceIndex(matrix: number, locus: number): number {
    return (this.matrices.data[matrix * this.matrices.width + locus] + 1) * this.columns.width - 1;
  }

  /** A column's row in `entries`, or `UNIT`. Deferred mutations are carried out, which may replace `entries.data`. */
  private entriesAt(matrix: number, locus: number): number {
    const at = this.sourceIndex(matrix, locus);
    const source = this.columns.data[at] | 0;
    if (!isDeferred(source)) return source;
    const { genes, loci } = this.genetics;
    const [stored, ...mutations] = this.deferred.historyOf(source);
    const row = stored === UNIT ? this.entries.allocate() : this.entries.copyOf(stored);
    const column = this.entries.data.subarray(row * loci, (row + 1) * loci);
    if (stored === UNIT) column.fill(0)[locus % genes] = 1;
    for (const id of mutations) this.deferred.apply(id, column);
    this.columns.data[at] = row;
    return row;
  }

  /** The products are linear in the entries, so a mutant's are those of its deviates plus the inherited ones. */
  private mutateDeferred(matrix: number, sd: number, random: Random): number {
    const { loci } = this.genetics;
    const mutant = this.matrices.allocate();
    const scratch = this.entries.allocate();
    const deviates = this.entries.data.subarray(scratch * loci, (scratch + 1) * loci);
    for (let locus = 0; locus < loci; locus++) {
      const from = this.sourceIndex(matrix, locus);
      const id = this.deferred.draw(this.columns.data[from], sd, random, deviates);
      this.addColumn(mutant, locus, scratch);
      const { data, width } = this.columns;
      const to = this.sourceIndex(mutant, locus);
      for (let back = 1; back < width; back++) data[to - back] += data[from - back];
      data[to] = id;
    }
    return mutant;
  }

  /** Creates a column with the entries in `row`, and assigns it to a locus of `matrix`. */
  private addColumn(matrix: number, locus: number, row: number): void {
    const { genes, loci, phenotypes, pleiotropy } = this.genetics;
    const column = this.columns.allocate();
    const { data, width } = this.columns;
    for (let i = 0; i < width - 1; i++) {
      const ownStart = i < phenotypes ? 0 : genes;
      data[column * width + i] =
        row === UNIT ? pleiotropy[i % phenotypes][ownStart + (locus % genes)] : this.sumOf(row, this.summands[i]);
    }
    data[column * width + width - 1] = row;
    this.matrices.data[matrix * loci + locus] = column;
  }

  private sumOf(row: number, indices: Int32Array): number {
    const { data, width } = this.entries;
    let sum = 0;
    for (let i = 0; i < indices.length; i++) sum += data[row * width + indices[i]];
    return sum;
  }
}
