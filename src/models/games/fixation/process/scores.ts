// Fitness in a two-type process, where scores depend on the current state alone.

import type { Graph } from "../../../../graphs/graph.ts";
import { linkWeight } from "../../../../graphs/neighbours.ts";
import type { GroupGame } from "../../catalogue/game.ts";
import type { ScoreSettings } from "../../schema.ts";
import { linkClasses, type NodeClass } from "./node-classes.ts";
import type { TwoTypeProcess } from "./two-type-process.ts";

/** Sets the fitness of each compartment from the numbers of nodes in all of them. */
export type CompartmentFitness = (counts: Int32Array, fitness: Float64Array) => void;

/** The interaction graph. On a hierarchy, it has only the links within demes. */
export function partnersIn(graph: Graph): Graph {
  if (graph.kind !== "hierarchy") return graph;
  return graph.squareDemes ?? { ...graph, shellChances: graph.shellChances.map((_, shell) => +(shell === 0)) };
}

/** How often the game on a link counts in the score of the link's source (host) and of its target (guest). */
export function gameWeights({ reset, combine }: ScoreSettings, partners: Graph): [host: number, guest: number] {
  if (reset === "ephemeral") return [1, 0];
  if (partners.kind === "stored" && partners.directed) return [1, 1];
  // An undirected edge is a link in each direction, so each end is a host once.
  return [combine === "sum-twice" ? 2 : 1, 0];
}

function pairFitness(
  { payoffs, scores, map }: TwoTypeProcess,
  classes: readonly NodeClass[],
  partners: Graph,
): CompartmentFitness {
  const [host, guest] = gameWeights(scores, partners);
  const { offsets, neighbours, weights, loops } = linkClasses(
    classes,
    (other, node) => host * linkWeight(partners, node, other) + guest * linkWeight(partners, other, node),
  );
  const averages = scores.combine === "average";
  return (counts, fitness) => {
    for (let compartment = 0; compartment < counts.length; compartment++) {
      if (counts[compartment] === 0) continue;
      const type = compartment & 1;
      let same = loops[compartment >> 1];
      let different = 0;
      for (let link = offsets[compartment >> 1]; link < offsets[(compartment >> 1) + 1]; link++) {
        const partner = 2 * neighbours[link] + type;
        same += weights[link] * (counts[partner] - +(partner === compartment));
        different += weights[link] * counts[partner ^ 1];
      }
      const total = same * payoffs[3 * type] + different * payoffs[1 + type];
      fitness[compartment] = map.of(averages && total !== 0 ? total / (same + different) : total);
    }
  };
}

function mixedGroupFitness(
  { strategies, summands, map }: TwoTypeProcess,
  game: GroupGame,
  partners: Graph,
): CompartmentFitness {
  const pool = new Int32Array(game.strategies.length);
  const absent = partners.selfLinks ? 0 : 1;
  const coPlayers = Math.min(game.size - 1, partners.size - absent);
  return (counts, fitness) => {
    for (let type = 0; type < 2; type++) {
      if (counts[type] === 0) continue;
      pool[strategies[type]] = counts[type] - absent;
      pool[strategies[1 - type]] = counts[1 - type];
      fitness[type] = map.of(summands[0] * game.expected(strategies[type], pool, 0, coPlayers));
    }
  };
}

/** A group game must be well-mixed, with a single class: elsewhere its groups depend on the order of the nodes. */
export function compartmentFitness(
  process: TwoTypeProcess,
  classes: readonly NodeClass[],
  partners: Graph,
): CompartmentFitness {
  const { game, payoffs, map } = process;
  if (game.kind === "matrix") return pairFitness(process, classes, partners);
  if (game.kind === "group") return mixedGroupFitness(process, game, partners);
  const values = [map.of(payoffs[0]), map.of(payoffs[3])];
  return (_, fitness) => {
    for (let compartment = 0; compartment < fitness.length; compartment++)
      fitness[compartment] = values[compartment & 1];
  };
}
