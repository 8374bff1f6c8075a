// Scores as the manual defines them, with no regard for speed. Every implementation in the engine is tested against
// them.

import { sum } from "../../../../core/numerics/statistics.ts";
import { GraphEditor } from "../../../../graphs/editable.ts";

const range = (count) => Array.from({ length: count }, (_, i) => i);

export const subsets = (items, size) =>
  size === 0 ? [[]] : items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));

/** What `node` gets from one game with the living nodes `others` of its opponent. */
function payoffOf({ settings: { game }, strategies, traits, dimensions, opponent }, node, others) {
  if (game.kind === "matrix") return game.payoffs[strategies[node] * game.columns + opponent.strategies[others[0]]];
  if (game.kind === "group") {
    const counts = Int32Array.from(game.strategies, (_, s) => others.filter((other) => strategies[other] === s).length);
    return game.payoff(strategies[node], counts);
  }
  const sums = Float64Array.from(range(dimensions), (k) => sum(others.map((j) => opponent.traits[j * dimensions + k])));
  return game.payoff(traits, node, sums, 0, others.length);
}

const isAlive = (population, node) => population.strategies[node] !== population.vacant;
const sizeOf = ({ settings: { game } }) => game.size ?? 2;
const isForPairs = (population) => population.settings.game.kind !== "group" && sizeOf(population) === 2;
const linksOf = ({ graph }) => (graph.kind === "stored" ? graph : graph.squareDemes);

/** The partners of a host, in the order in which groups are cut from them. */
function partnersOf(population, host) {
  const links = linksOf(population);
  const partners = new GraphEditor(links).neighbours(host).filter((node) => isAlive(population.opponent, node));
  if (!links.lattice?.intact) return partners;
  const [width, height = 1] = links.lattice.sides;
  const wrapped = (gap, side) => ((gap + side + (side >> 1)) % side) - (side >> 1);
  const bearing = (node) => {
    const x = wrapped((node % width) - (host % width), width);
    return height === 1 ? x : Math.atan2(wrapped(Math.floor(node / width) - Math.floor(host / width), height), x);
  };
  return partners.sort((a, b) => bearing(a) - bearing(b));
}

/** The games of a round, each with its co-players of the host and its weight. */
function roundOf(population, host) {
  const partners = partnersOf(population, host);
  const graph = new GraphEditor(linksOf(population));
  if (isForPairs(population))
    return partners.map((partner) => ({ others: [partner], weight: graph.weight(host, partner) }));
  const coPlayers = sizeOf(population) - 1;
  if (partners.length <= coPlayers) return [{ others: partners, weight: 1 }];
  return partners.map((_, run) => ({
    others: range(coPlayers).map((i) => partners[(run + i) % partners.length]),
    weight: 1,
  }));
}

function played(population) {
  const { opponent, size, settings } = population;
  const totals = range(size).map(() => ({ total: 0, count: 0 }));
  const credit = (node, others, weight) => {
    totals[node].total += weight * payoffOf(population, node, others);
    totals[node].count += weight;
  };
  for (const host of range(size).filter((node) => isAlive(population, node))) {
    for (const { others, weight } of roundOf(population, host)) credit(host, others, weight);
  }
  if (settings.scores.reset === "ephemeral") return totals;
  for (const host of range(size).filter((node) => isAlive(opponent, node))) {
    for (const { others, weight } of roundOf(opponent, host)) {
      for (const [index, guest] of others.entries()) credit(guest, [host, ...others.toSpliced(index, 1)], weight);
    }
  }
  return totals;
}

function expected(population, node) {
  const { graph, opponent, settings } = population;
  const block = graph.kind === "hierarchy" ? graph.unitSizes[0] : Infinity;
  const others = range(opponent.size).filter(
    (other) => Math.floor(other / block) === Math.floor(node / block) && (other !== node || opponent !== population),
  );
  const living = others.filter((other) => isAlive(opponent, other));
  const groups = isForPairs(population)
    ? subsets(living, 1)
    : subsets(others, Math.min(sizeOf(population) - 1, others.length));
  const payoffs = groups.map((group) =>
    payoffOf(
      population,
      node,
      group.filter((other) => living.includes(other)),
    ),
  );
  const live = settings.scores.reset !== "ephemeral";
  const ofPairs = Math.max((live ? 2 : 1) * living.length, isForPairs(population) ? 0 : 1);
  const count = sizeOf(population) === 2 ? ofPairs : live ? sizeOf(population) : 1;
  return { total: (count * sum(payoffs)) / (payoffs.length || 1), count };
}

/** Each node's live or ephemeral score with all partners; NaN where it is vacant. */
export function plainScores(population) {
  const { settings, graph, size, strategies } = population;
  const { combine, reset } = settings.scores;
  if (settings.game.kind === "constant")
    return range(size).map((node) => settings.game.payoffs[strategies[node]] ?? NaN);
  const totals = linksOf(population) && played(population);
  const halved = combine === "sum" && sizeOf(population) === 2 && reset !== "ephemeral" && !graph.directed;
  return range(size).map((node) => {
    if (!isAlive(population, node)) return NaN;
    const { total, count } = totals ? totals[node] : expected(population, node);
    return combine === "average" ? total / (count || 1) : halved ? total / 2 : total;
  });
}
