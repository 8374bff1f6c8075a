// The exact distribution of a tiny population's state, from the manual's description of each event. The engine's
// dynamics are tested against it. A state is a list of strategies, and a law is a list of [state, probability].

import { sum } from "../../../../core/numerics/statistics.ts";
import { GraphEditor } from "../../../../graphs/editable.ts";
import { plainScores } from "./plain-scores.ts";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const certain = (outcome) => [[outcome, 1]];
const scaled = (law, factor) => law.map(([outcome, probability]) => [outcome, probability * factor]);
const then = (law, next) =>
  law.flatMap(([outcome, probability]) => (probability > 0 ? scaled(next(outcome), probability) : []));
const either = (probability, yes, no) =>
  then(
    [
      [yes, probability],
      [no, 1 - probability],
    ],
    (branch) => branch(),
  );
const uniform = (items) => items.map((item) => [item, 1 / items.length]);

/** In proportion to `weightOf`, or to `otherwise` if that is 0 for all. */
function weighted(items, weightOf, otherwise = () => 1) {
  const total = sum(items.map(weightOf));
  return total > 0 || items.length === 0
    ? items.map((item) => [item, weightOf(item) / total])
    : weighted(items, otherwise);
}

function merged(law) {
  const probabilities = new Map();
  for (const [state, probability] of law)
    probabilities.set(state.join(""), (probabilities.get(state.join("")) ?? 0) + probability);
  return [...probabilities].map(([key, probability]) => [[...key].map(Number), probability]);
}

/** Remembers what `compute` gave for each state. */
function byState(compute) {
  const known = new Map();
  return (state) => known.get(state.join("")) ?? known.set(state.join(""), compute(state)).get(state.join(""));
}

/** `population` supplies the settings, the graphs and the range of fitness. Its strategies are overwritten. */
export function plainChain(population) {
  const { size, settings, vacant } = population;
  const { update, mutation, migration } = settings;
  const nodes = range(size);
  const graph = new GraphEditor(population.competitionGraph);
  const [least, greatest] = population.range;
  const fitnessIn = byState((state) => {
    population.strategies.set(state);
    return plainScores(population).map((score) => population.map.of(score));
  });
  const outNeighbour = (node) => weighted(graph.neighbours(node), (other) => graph.weight(node, other));

  const mutated = (strategy) =>
    uniform(settings.active.filter((other) => other !== strategy || mutation.type === "all"));
  const born = (strategy) =>
    either(
      mutation.timing === "reproduction" ? mutation.probability : 0,
      () => mutated(strategy),
      () => certain(strategy),
    );
  const spontaneous = mutation.timing === "spontaneous" ? mutation.probability : 0;

  function references(focal, left = graph.inNeighbours(focal), wanted = update.references) {
    if (wanted === "all" || wanted >= left.length) return certain(left);
    if (wanted === 0) return certain([]);
    return then(
      weighted(left, (other) => graph.weight(other, focal)),
      (drawn) =>
        then(
          references(
            focal,
            left.filter((other) => other !== drawn),
            wanted - 1,
          ),
          (rest) => certain([drawn, ...rest]),
        ),
    );
  }

  function pairwise(delta) {
    const { rule, noise, error } = update;
    const better = rule === "imitate-better";
    const linear = better ? delta / (noise * (greatest - least)) : 0.5 + delta / (2 * noise * (greatest - least));
    let probability = rule === "thermal" ? 1 / (1 + Math.exp(-delta / noise)) : linear;
    if (noise === 0) probability = Math.abs(delta) <= 1e-8 ? (better ? 0 : 0.5) : +(delta > 0);
    return Math.min(1 - error, Math.max(error, probability));
  }

  /** Whom the focal copies, itself if nobody. */
  function model(state, focal, others) {
    const f = fitnessIn(state);
    const all = [focal, ...others];
    const fittest = all.filter((node) => f[node] >= Math.max(...all.map((other) => f[other])) - 1e-8);
    if (update.rule === "proportional") return weighted(all, (node) => (f[node] - least > 1e-8 ? f[node] - least : 0));
    if (update.rule === "best-random") return uniform(fittest);
    const steps = (node) => (state[focal] - state[node] + vacant) % vacant;
    if (update.rule === "best") return certain(fittest.toSorted((a, b) => steps(a) - steps(b))[0]);
    const probabilityOf = (node) => pairwise(f[node] - f[focal]);
    const none = others.reduce((product, node) => product * (1 - probabilityOf(node)), 1);
    return either(
      none,
      () => certain(focal),
      () => weighted(others, probabilityOf),
    );
  }

  /** The focal's strategy after its update. */
  function updated(state, focal) {
    const copy = (law) => (law.length > 0 ? then(law, (node) => born(state[node])) : certain(state[focal]));
    if (update.schedule !== "death-birth" && update.schedule !== "imitate") {
      return then(references(focal), (others) => copy(others.length > 0 ? model(state, focal, others) : []));
    }
    const links = graph.inNeighbours(focal).map((node) => [node, graph.weight(node, focal)]);
    if (update.schedule === "imitate") links.push([focal, 1]);
    const law = weighted(
      links,
      ([node, weight]) => weight * fitnessIn(state)[node],
      ([, weight]) => weight,
    );
    return copy(then(law, ([node]) => certain(node)));
  }

  const setting = (state, node, strategies) => then(strategies, (strategy) => certain(state.with(node, strategy)));
  const orStay = (state, law, next) => (law.length > 0 ? then(law, next) : certain(state));
  const byFitness = (state, among) => weighted(among, (node) => fitnessIn(state)[node]);
  const diffused = (state, node) =>
    orStay(state, outNeighbour(node), (other) => certain(state.with(node, state[other]).with(other, state[node])));

  function migrated(state) {
    const others = (node) => nodes.filter((other) => other !== node);
    if (migration.type === "diffusion") return then(uniform(nodes), (node) => diffused(state, node));
    if (migration.type === "birth-death") {
      return then(byFitness(state, nodes), (parent) =>
        then(uniform(others(parent)), (node) => certain(state.with(node, state[parent]))),
      );
    }
    return then(uniform(nodes), (node) =>
      then(byFitness(state, others(node)), (parent) => certain(state.with(node, state[parent]))),
    );
  }

  const reproduced = (state) =>
    then(byFitness(state, nodes), (parent) => {
      const sites = population.competitionGraph.kind === "well-mixed" ? uniform(nodes) : outNeighbour(parent);
      return orStay(state, sites, (node) => setting(state, node, born(state[parent])));
    });

  const turn = (state, node) =>
    either(
      spontaneous,
      () => setting(state, node, mutated(state[node])),
      () =>
        either(
          migration.probability,
          () => migrated(state),
          () => (update.schedule === "birth-death" ? reproduced(state) : setting(state, node, updated(state, node))),
        ),
    );
  const event = byState((state) => merged(then(uniform(nodes), (node) => turn(state, node))));

  /** The turns of the nodes that are `left`, in random order. */
  const inTurn = (state, left) =>
    left.length === 0
      ? certain(state)
      : merged(
          then(uniform(left), (node) =>
            then(merged(turn(state, node)), (next) => restOfTurns(left.filter((other) => other !== node))(next)),
          ),
        );
  const restOfTurns = byState((left) => byState((state) => inTurn(state, left)));

  const turns = Math.max(1, Math.round(update.fraction * size));
  const step = byState((state) => {
    const cohorts = range(1 << size).map((bits) => nodes.filter((node) => bits & (1 << node)));
    const choice = (node) =>
      either(
        spontaneous,
        () => mutated(state[node]),
        () => updated(state, node),
      );
    let law = then(uniform(cohorts.filter(({ length }) => length === turns)), (cohort) =>
      cohort.reduce((sofar, node) => merged(then(sofar, (next) => setting(next, node, choice(node)))), certain(state)),
    );
    for (let i = 0; i < turns; i++)
      law = merged(
        then(law, (next) =>
          either(
            migration.probability,
            () => migrated(next),
            () => certain(next),
          ),
        ),
      );
    return law;
  });

  /** Under `ecology`: [next state, rate]. */
  const jumps = byState((state) =>
    nodes.flatMap((node) => {
      if (state[node] === vacant) return [];
      const sites = outNeighbour(node).filter(([other]) => state[other] === vacant);
      const occupied = graph.neighbours(node).length > 0 ? 1 - sum(sites.map(([, share]) => share)) : 0;
      const [own] = settings.competition;
      const fertility = Math.max(0, update.birth_rate + fitnessIn(state)[node] + Math.max(0, -own) * occupied);
      return [
        [state.with(node, vacant), update.death_rate + Math.max(0, own) * occupied],
        ...then(scaled(sites, fertility), (site) => setting(state, site, born(state[node]))),
        ...scaled(setting(state, node, mutated(state[node])), spontaneous),
        ...scaled(diffused(state, node), migration.probability),
      ];
    }),
  );

  /** Uniformisation: a Poisson number of ticks, at each of which a jump has the probability rate / `maxRate`. */
  function inContinuousTime(start, time, maxRate = 12 * size) {
    const tick = byState((state) =>
      merged([...scaled(jumps(state), 1 / maxRate), [state, 1 - sum(jumps(state).map(([, rate]) => rate)) / maxRate]]),
    );
    const parts = [];
    for (
      let law = certain(start), ticks = 0, probability = Math.exp(-maxRate * time);
      ticks < maxRate * time || probability > 1e-9;
    ) {
      if (law.some(([state]) => tick(state).some(([, share]) => share < 0)))
        throw new Error("A state is left faster than maxRate.");
      parts.push(...scaled(law, probability));
      law = merged(then(law, tick));
      probability *= (maxRate * time) / ++ticks;
    }
    return merged(parts);
  }

  /** The law of the state at `time`. */
  return (start, time) => {
    if (update.schedule === "ecology") return inContinuousTime(start, time);
    const [unit, events] = { sync: [step, turns], once: [restOfTurns(nodes), size] }[update.schedule] ?? [event, 1];
    return range(Math.floor((time * size) / events)).reduce((law) => merged(then(law, unit)), certain(start));
  };
}
