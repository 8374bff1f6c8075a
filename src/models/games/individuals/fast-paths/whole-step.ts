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
    cost: 3 * count * NODES_PER_BLOCK,
    setUp: ({ chosen, strategies, tallies, length, count, blocks }) => {
      // The strategies are few, and a loop for each is faster than one that increments counts in memory.
      function countPlayers(strategy: number, first: number, end: number): number {
        let players = 0;
        for (let node = first; node < end; node++) players = (players + +(chosen[node] === strategy)) | 0;
        return players;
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
