import type { Population } from "../population/population.ts";
import type { BufferedRandom } from "./buffered-random.ts";

/** A smaller population fits in the CPU cache. */
const MIN_SIZE_FOR_PREFETCH = 30_000;
const BLOCK_SIZE = 64;

export type SavedIndividualSampler = { readonly block: Int32Array; readonly range: number };

/**
 * Draws individuals uniformly. In a large population each draw would be a cache miss, so indices are drawn in blocks
 * and prefetched together. Their range allows for the births until the block is used up, and an index beyond the
 * population's current size is rejected.
 */
export class IndividualSampler {
  private readonly block = new Int32Array(BLOCK_SIZE);
  /** The block is used from its end. */
  private remaining = 0;
  private range = 0;

  constructor(
    private readonly population: Population,
    private readonly random: BufferedRandom,
  ) {}

  /** `size` is that of the population. */
  draw(size: number): number {
    return size < MIN_SIZE_FOR_PREFETCH ? this.random.integer(size) : this.drawFromBlock(size);
  }

  /** Draws any individual except `i`. */
  drawOther(i: number): number {
    for (;;) {
      const j = this.draw(this.population.size);
      if (j !== i) return j;
    }
  }

  save(): SavedIndividualSampler {
    return { block: this.block.slice(0, this.remaining), range: this.range };
  }

  restore({ block, range }: SavedIndividualSampler): void {
    this.block.set(block);
    this.remaining = block.length;
    this.range = range;
  }

  private drawFromBlock(size: number): number {
    for (;;) {
      if (this.remaining === 0 || size > this.range) this.refill(size + BLOCK_SIZE);
      const i = this.block[--this.remaining];
      if (i < size) return i;
    }
  }

  private refill(range: number): void {
    const { block, random } = this;
    this.remaining = BLOCK_SIZE;
    this.range = range;
    for (let k = 0; k < BLOCK_SIZE; k++) block[k] = random.integer(range);
    this.population.prefetch(block);
  }
}
