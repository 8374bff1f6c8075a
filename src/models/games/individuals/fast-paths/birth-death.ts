// The fast path for `birth-death`: parents are drawn by rejection sampling.
import type { Random } from "../../../../core/random/random.ts";
import { type RangeLoop, specialisedLoop } from "../../../../core/specialised-loop.ts";
import { BYTE_VALUES } from "../../copying.ts";
import type { Dynamics } from "../dynamics.ts";
import { type FitnessSampler, MAX_REJECTIONS } from "../sampling/fitness-sampler.ts";
import { fitnessByPartner } from "../scores/pairs.ts";
import { EventBatch } from "./event-batch.ts";
import type { FastPath } from "./fast-path.ts";

interface Births {
  readonly dynamics: Dynamics;
  readonly batch: EventBatch;
  readonly random: Random;
  /** It draws the parent after `maxRejections` rejections in a row. */
  readonly sampler: FitnessSampler;
  readonly maxRejections: number;
  readonly byPartner: Float64Array | undefined;
  /** It turns a fitness into a probability of acceptance, in 256ths. */
  readonly scale: number;
}

/**
 * The loop runs the births from `first` to `last` − 1, and returns the number of the next. Acceptance is unpredictable,
 * so it counts with it as 0 or 1, and branches only if a proposal changes the population.
 */
function birthLoop({ dynamics, batch, random, sampler, maxRejections, byPartner, scale }: Births): RangeLoop<number> {
  const { population } = dynamics;
  const { strategies, vacant, scores } = population;
  const { nodes, neighbours, partners, bytes } = batch;
  const keepsAncestors = +(population.ancestors !== undefined);

  return (first, last) => {
    const { extinctions } = population;
    let i = batch.next;
    let done = first | 0;
    for (let rejections = 0, end = last | 0; done < end; i++) {
      if (i === nodes.length) {
        batch.refill();
        i = 0;
      }
      const parent = nodes[i];
      const strategy = strategies[parent];
      const fitness =
        byPartner !== undefined && partners !== undefined
          ? byPartner[strategy * vacant + strategies[partners[i]]]
          : scores.fitness(parent, random);
      // The byte decides unless the margin lies between 0 and 1.
      const margin = fitness * scale - bytes[i];
      const accepted = Math.abs(margin - 0.5) < 0.5 ? +random.chance(margin) : +(margin >= 1);
      done += accepted;
      rejections = (rejections + 1) & (accepted - 1); // accepted ? 0 : rejections + 1
      if (accepted & (keepsAncestors | +(strategy !== strategies[neighbours[i]]))) {
        population.copy(neighbours[i], parent);
      } else if (rejections === maxRejections) {
        dynamics.reproduce(sampler.fallback?.() ?? sampler, false, random);
        rejections = 0;
        done++;
      } else continue;
      if (population.extinctions !== extinctions) end = done;
    }
    batch.next = i;
    return done;
  };
}

/** `ceiling` is an upper bound on fitness. */
export function birthDeathFastPath(dynamics: Dynamics, random: Random, ceiling: number): FastPath {
  const sampler = dynamics.sampler();
  const byPartner = fitnessByPartner(dynamics.population);
  const batch = new EventBatch(dynamics.population.competitionGraph, "out", random, byPartner !== undefined);
  const scale = BYTE_VALUES / ceiling;
  const births = { dynamics, batch, random, sampler, maxRejections: MAX_REJECTIONS, byPartner, scale };
  const loop = specialisedLoop(birthLoop, [births]);
  return { batch, run: (count) => loop(0, count) };
}
