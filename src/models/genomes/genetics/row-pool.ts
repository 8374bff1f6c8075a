import { resized } from "../../../core/arrays/resized.ts";
import type { MemoryBudget } from "../memory-budget.ts";

export type SavedRows<Data = Float64Array | Int32Array> = {
  readonly data: Data;
  readonly free: Int32Array;
  readonly kept: number;
};

/** In a pool of matrices, the row that holds the founders' matrix. */
export const FOUNDER_MATRIX = 0;
/** A sweep is worthwhile only once it may free this many bytes. */
const MIN_BYTES_TO_SWEEP = 1 << 18;
/** Takes what `prefetch` reads, so that the reads are not optimised away. */
const PREFETCHED = new Float64Array(1);

/**
 * Rows of equal width that many owners can share, with mark-and-sweep garbage collection. `data` is replaced when the
 * pool grows, so read it again after `allocate`.
 */
export class RowPool<Data extends Float64Array | Int32Array> {
  data: Data;
  /** The number of rows that are in use or on the free list. */
  size = 0;
  private marks = new Uint8Array(0);
  private free = new Int32Array(0);
  private freeCount = 0;
  /** The number of rows that were in use after the last sweep. */
  private usedAfterSweep = 0;

  constructor(
    Storage: new (length: number) => Data,
    readonly width: number,
    private readonly memory: MemoryBudget,
  ) {
    this.data = new Storage(0);
  }

  get isSweepDue(): boolean {
    const excess = this.size - this.freeCount - 1.5 * this.usedAfterSweep;
    return excess * this.width * this.data.BYTES_PER_ELEMENT > MIN_BYTES_TO_SWEEP;
  }

  /** Reserves `rows` in all. Reserved memory costs nothing until it is written, whereas growing needs two copies. */
  reserve(rows: number): void {
    if (rows <= this.marks.length) return;
    this.marks = new Uint8Array(rows);
    this.data = resized(this.data, rows * this.width);
  }

  /** A row with arbitrary contents. */
  allocate(): number {
    return this.freeCount > 0 ? this.free[--this.freeCount] : this.extend();
  }

  /** Loads a short row into the CPU cache. Rows that are loaded in one loop arrive together, not one after another. */
  prefetch(row: number): void {
    const { data, width } = this;
    PREFETCHED[0] = data[row * width] + data[row * width + (width >> 1)] + data[row * width + width - 1];
  }

  copyOf(row: number): number {
    const copy = this.allocate();
    const { data, width } = this;
    for (let i = 0; i < width; i++) data[copy * width + i] = data[row * width + i];
    return copy;
  }

  /** Protects `row` from the next sweep. Returns true if it was not marked before. */
  mark(row: number): boolean {
    const isNew = this.marks[row] === 0;
    this.marks[row] = 1;
    return isNew;
  }

  /** Marks `row` if `wanted`, without an unpredictable branch. */
  markIf(row: number, wanted: boolean): void {
    this.marks[row] |= +wanted;
  }

  isMarked(row: number): boolean {
    return this.marks[row] !== 0;
  }

  sweep(): void {
    if (this.free.length < this.size) this.free = new Int32Array(this.marks.length);
    this.freeCount = listUnmarked(this.marks, this.size, this.free);
    this.usedAfterSweep = this.size - this.freeCount;
    this.marks.fill(0, 0, this.size);
  }

  save(): SavedRows {
    const { data, size, width, free, freeCount } = this;
    return { data: data.slice(0, size * width), free: free.slice(0, freeCount), kept: this.usedAfterSweep };
  }

  restore(saved: SavedRows<Data>): void {
    this.data = resized(saved.data, saved.data.length);
    this.free = saved.free.slice();
    this.freeCount = this.free.length;
    this.usedAfterSweep = saved.kept;
    this.size = this.data.length / this.width;
    this.marks = new Uint8Array(this.size);
  }

  private extend(): number {
    this.memory.charge(this.width * this.data.BYTES_PER_ELEMENT);
    if (this.size === this.marks.length) this.reserve(2 * this.size + 1);
    return this.size++;
  }
}

/** Lists the unmarked rows from last to first, so that they are reused in memory order. Returns their number. */
function listUnmarked(marks: Uint8Array, size: number, list: Int32Array): number {
  let count = 0;
  for (let row = size - 1; row >= 0; row--) {
    list[count] = row;
    count += 1 - marks[row];
  }
  return count;
}
