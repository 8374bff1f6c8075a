// What the fast paths for a whole `sync` step have in common. Their loops can run on several threads.
import { allocate, parallelLoop } from "../../../../core/parallel/loop.ts";
import type { Random } from "../../../../core/random/random.ts";
import type { Population } from "../population.ts";

/** Each node's next strategy, and its next ancestor if ancestors are kept. */
export interface Choices {
  readonly strategies: Uint16Array;
  readonly ancestors: Int32Array | undefined;
}

/** Writes the choices of all nodes. */
export type ChooseAll = (random: Random) => void;

export const NODES_PER_BLOCK = 4096;

/** Returns a function that gives every node its choice, and updates the scores. Each block of nodes is counted on its own. */
export function adoptionOf(population: Population, { strategies: chosen, ancestors }: Choices): () => void {
  const { size, strategies, vacant: count } = population;
  const blocks = Math.ceil(size / NODES_PER_BLOCK);
  const tallies = allocate(Int32Array, count * blocks);
  const copyAndCount = parallelLoop({
    variables: { chosen, strategies, tallies },
    constants: { length: NODES_PER_BLOCK, count, blocks },
    cost: 2 * count * NODES_PER_BLOCK,
    setUp: ({ chosen, strategies, tallies, length, count, blocks }) => {
      const pairs = new Int32Array(chosen.buffer, chosen.byteOffset, chosen.length >> 1);
      // The strategies are few, and a loop for each is faster than one that increments counts in memory. It reads two
      // nodes at a time: adding 0x7fff sets the top bit of a half that is not 0, and each half of `others` is a count.
      function countPlayers(strategy: number, first: number, end: number): number {
        const both = Math.imul(strategy, 0x1_0001);
        let others = 0;
        for (let i = first >> 1; i < end >> 1; i++)
          others = (others + ((((pairs[i] ^ both) + 0x7fff_7fff) >>> 15) & 0x1_0001)) | 0;
        const lastIsOther = end & 1 && +(chosen[end - 1] !== strategy);
        return end - first - (others & 0xffff) - (others >>> 16) - lastIsOther;
      }
      return (from, to) => {
        strategies.set(chosen.subarray(from * length, to * length), from * length);
        for (let block = from; block < to; block++) {
          const end = Math.min(chosen.length, (block + 1) * length);
          for (let one = 1; one < count; one++) tallies[one * blocks + block] = countPlayers(one, block * length, end);
        }
      };
    },
  });
  const counts = population.counts.slice();
  return () => {
    copyAndCount(0, blocks);
    if (ancestors) population.ancestors?.set(ancestors);
    counts[0] = size;
    for (let strategy = 1; strategy < count; strategy++) {
      counts[strategy] = tallies.subarray(strategy * blocks, (strategy + 1) * blocks).reduce((sum, n) => sum + n);
      counts[0] -= counts[strategy];
    }
    population.setCounts(counts);
    population.scores.reset();
  };
}
