// The fast path for a whole `sync` step of a pairwise rule with one reference. A table holds the probability of copying
// for every pair of neighbourhood codes. Each block of nodes gets a random stream of its own, so that the blocks can be
// run in any order, on any thread.
import type { LoopBody, LoopTools } from "../../../../core/parallel/board.ts";
import { allocate, parallelLoop } from "../../../../core/parallel/loop.ts";
import { fixedPatches } from "../../catalogue/game.ts";
import { PairwiseComparison } from "../../copying.ts";
import { ruleOf } from "../../rules.ts";
import type { Population } from "../population.ts";
import { CodedPairScores, type Codes } from "../scores/coded.ts";
import { MAX_CODES } from "./pairwise-loops.ts";
import { type Choices, type ChooseAll, NODES_PER_BLOCK } from "./whole-step.ts";

type Variables = {
  readonly strategies: Uint16Array;
  readonly chosen: Uint16Array;
  /** Both are empty if ancestors are not kept. */
  readonly ancestors: Int32Array;
  readonly chosenAncestors: Int32Array;
  readonly codes: Codes;
  /** The state of each block's random generator. */
  readonly seeds: Int32Array;
};

interface Constants {
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** At the focal's code × `codeCount` + the reference's. */
  readonly probabilities: Float64Array;
  readonly codeCount: number;
  readonly blockSize: number;
}

function chooseInBlocks(data: Variables & Constants, { fillBits }: LoopTools): LoopBody {
  const { strategies, chosen, ancestors, chosenAncestors, codes, seeds } = data;
  const { offsets, neighbours, probabilities, codeCount, blockSize } = data;
  const words = new Int32Array(2 * Math.min(blockSize, chosen.length));

  function chooseIn(first: number, end: number): void {
    for (let node = first, k = 0; node < end; node++, k += 2) {
      // The whole part of one uniform number selects the reference, and its fraction decides whether it is copied.
      const degree = offsets[node + 1] - offsets[node];
      const target = (((words[k] >>> 5) * 0x400_0000 + (words[k + 1] >>> 6)) / 0x20_0000_0000_0000) * degree;
      const reference = degree > 0 ? neighbours[offsets[node] + (target | 0)] : node;
      const copies = +(target - (target | 0) < probabilities[codes[node] * codeCount + codes[reference]]);
      // Copying is hard to predict, so the source is selected without a branch.
      const source = node + ((reference - node) & -copies);
      chosen[node] = strategies[source];
      if (ancestors.length > 0) chosenAncestors[node] = ancestors[source];
    }
  }

  return (from, to) => {
    for (let block = from; block < to; block++) {
      fillBits(seeds.slice(4 * block, 4 * block + 4), words);
      chooseIn(block * blockSize, Math.min(chosen.length, (block + 1) * blockSize));
    }
  };
}

/** Returns `undefined` if this fast path does not apply. */
export function synchronousPairwise(population: Population, choices: Choices): ChooseAll | undefined {
  const { scores, settings, competitionGraph: graph, strategies, size, range } = population;
  const rule = ruleOf(settings.update);
  if (rule?.kind !== "pairwise" || settings.update.references !== 1 || fixedPatches(settings.game)) return undefined;
  if (!(scores instanceof CodedPairScores) || graph.kind !== "stored" || graph.weights) return undefined;
  const { fitnesses, codes } = scores;
  const codeCount = fitnesses.length;
  // Filling the table must not cost more than 16 steps.
  if (codeCount > MAX_CODES || codeCount * codeCount > 16 * size) return undefined;

  const comparison = new PairwiseComparison(rule, settings.update, range);
  const probabilities = new Float64Array(codeCount * codeCount).map((_, pair) =>
    comparison.probability(fitnesses[pair % codeCount] - fitnesses[Math.floor(pair / codeCount)]),
  );
  const blocks = Math.ceil(size / NODES_PER_BLOCK);
  const seeds = allocate(Int32Array, 4 * blocks);
  const { offsets, neighbours } = graph.incoming;
  const none = allocate(Int32Array, 0);
  const loop = parallelLoop({
    variables: {
      strategies,
      chosen: choices.strategies,
      ancestors: population.ancestors ?? none,
      chosenAncestors: choices.ancestors ?? none,
      codes,
      seeds,
    },
    constants: { offsets, neighbours, probabilities, codeCount, blockSize: NODES_PER_BLOCK },
    cost: 30 * NODES_PER_BLOCK,
    setUp: chooseInBlocks,
  });
  return (random) => {
    random.fill(seeds);
    loop(0, blocks);
  };
}
