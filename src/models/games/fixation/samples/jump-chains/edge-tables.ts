// Lookup tables for `activeEdgeChain`. On an unweighted regular graph, a node's fitness depends only on its code: 2 ×
// its number of mutant neighbours + its type.
import { rangeOf } from "../../../catalogue/game.ts";
import type { TwoTypeProcess } from "../../process/two-type-process.ts";

export interface EdgeTables {
  /** The fitness for each code. */
  readonly fitness: Float64Array;
  /** Whether fitness depends on the type alone. */
  readonly isConstant: boolean;
  /** In a `revision`, the probability of copying, at (the focal's code) × (the number of codes) + the reference's. */
  readonly copies: Float64Array;
  /** Bounds on a change's weight: the parent's fitness, its share among the candidates, or the copy probability. */
  readonly lowest: number;
  readonly highest: number;
}

function fitnessByCode({ game, payoffs, scores, summands, map }: TwoTypeProcess, degree: number): Float64Array {
  return new Float64Array(2 * (degree + 1)).map((_, code) => {
    const [row, mutants] = [2 * (code & 1), code >> 1];
    if (game.kind === "constant") return map.of(payoffs[row]);
    const total = payoffs[row] * (degree - mutants) + payoffs[row + 1] * mutants;
    return map.of(scores.combine === "average" ? total / degree : total * (summands[0] / degree));
  });
}

/** The game must be constant, or a matrix that is played on the same graph. */
export function edgeTables(process: TwoTypeProcess, degree: number): EdgeTables {
  const { event, ownWeight, copyProbability } = process;
  const fitness = fitnessByCode(process, degree);
  const codes = fitness.length;
  const isConstant = process.game.kind === "constant";
  if (event === "revision") {
    const copies = new Float64Array(codes * codes).map((_, pair) =>
      copyProbability(fitness[Math.floor(pair / codes)], fitness[pair % codes]),
    );
    const [lowest, highest] = rangeOf(copies);
    return { fitness, isConstant, copies, lowest, highest };
  }
  const [low, high] = rangeOf(fitness);
  const copies = new Float64Array(0);
  if (event === "reproduction") return { fitness, isConstant, copies, lowest: low, highest: high };
  const competitors = degree - 1 + ownWeight;
  return {
    fitness,
    isConstant,
    copies,
    lowest: low / (low + competitors * high),
    highest: high / (high + competitors * low),
  };
}
