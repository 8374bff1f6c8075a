// The fast path for a whole `sync` step of the rule `best`, as in Nowak and May's game. Each possible pair of fitness
// and strategy gets one of 32 bits, in ascending order of fitness. The highest bits of the bitwise or over a
// neighbourhood then tell which strategies are fittest there.
import { offHeap } from "../../../../core/arrays/off-heap.ts";
import { fixedPatches } from "../../catalogue/game.ts";
import { FITNESS_TOLERANCE, ruleOf } from "../../rules.ts";
import type { Population } from "../population.ts";
import { CodedPairScores } from "../scores/coded.ts";
import { compilePass } from "../stencil.ts";
import type { Choices, ChooseAll } from "./whole-step.ts";

/**
 * Groups codes into ranks of equal fitness, from the lowest up. Returns the strategies of each rank and each code's
 * rank, or `undefined` if equality within the tolerance is not transitive.
 */
function rankCodes(fitnesses: Float64Array, strategies: number): { ranks: number[][]; rankOf: Int32Array } | undefined {
  const codes = [...fitnesses.keys()].filter((code) => !Number.isNaN(fitnesses[code]));
  codes.sort((a, b) => fitnesses[a] - fitnesses[b]);
  const ranks: number[][] = [];
  const rankOf = new Int32Array(fitnesses.length);
  let [lowest, previous] = [-Infinity, -Infinity];
  for (const code of codes) {
    if (fitnesses[code] - previous > FITNESS_TOLERANCE) {
      ranks.push([]);
      lowest = fitnesses[code];
    }
    previous = fitnesses[code];
    if (previous - lowest > FITNESS_TOLERANCE) return undefined;
    rankOf[code] = ranks.length - 1;
    if (!ranks[rankOf[code]].includes(code % strategies)) ranks[rankOf[code]].push(code % strategies);
  }
  return { ranks, rankOf };
}

const MAX_STRATEGIES = 4;
/**
 * The index of a choice: the number of leading zeros in a neighbourhood's bits, the next four bits, and the focal's
 * strategy.
 */
const choiceAt = (zeros: number, leading: number, own: number): number => (zeros << 6) | (leading << 2) | own;

/** The strategy that the focal takes, for each index of `choiceAt`. */
function tabulateChoices(ranks: readonly number[][], starts: readonly number[], count: number): Uint8Array {
  const choices = new Uint8Array(choiceAt(32, 0, 0));
  for (const [rank, strategies] of ranks.entries()) {
    for (let top = 0; top < strategies.length; top++) {
      for (let leading = 0b1000; leading <= 0b1111; leading++) {
        const tied = strategies.filter((_, bit) => (leading >> (3 - top + bit)) & 1);
        for (let own = 0; own < count; own++) {
          const steps = Math.min(...tied.map((strategy) => (own - strategy + count) % count));
          choices[choiceAt(31 - starts[rank] - top, leading, own)] = (own - steps + count) % count;
        }
      }
    }
  }
  return choices;
}

/** Returns `undefined` if this fast path does not apply. It does not find which node is copied, so it cannot keep ancestors. */
export function synchronousBest(population: Population, { strategies: chosen }: Choices): ChooseAll | undefined {
  const { scores, settings, competitionGraph: graph, strategies, vacant: count, ancestors } = population;
  const rule = ruleOf(settings.update);
  if (rule?.kind !== "fittest" || rule.ifEqual > 0) return undefined;
  if (settings.update.references !== "all" || ancestors || fixedPatches(settings.game)) return undefined;
  if (!(scores instanceof CodedPairScores) || graph.kind !== "stored" || count > MAX_STRATEGIES) return undefined;
  const ranking = rankCodes(scores.fitnesses, count);
  if (!ranking || ranking.ranks.flat().length > 32) return undefined;

  const { ranks, rankOf } = ranking;
  const starts = ranks.map((_, rank) => ranks.slice(0, rank).flat().length);
  const bits = rankOf.map((rank, code) => 1 << (starts[rank] + ranks[rank].indexOf(code % count)));
  const { codes } = scores;
  const table = rankOf.map((rank, code) => MAX_STRATEGIES * rank + (code % count));
  return compilePass(graph.incoming, {
    variables: { chosen, strategies, codes },
    constants: { bits: offHeap(bits), choices: tabulateChoices(ranks, starts, count) },
    value: (node) => `bits[codes[${node}]]`,
    operator: "|",
    store: `const zeros = Math.clz32(total);
      chosen[i] = choices[(zeros << 6) | ((total << zeros >>> 28) << 2) | strategies[i]];`,
    onBytes: codes instanceof Uint8Array ? { routine: "chooseBest", input: codes, output: chosen, table } : undefined,
  });
}
