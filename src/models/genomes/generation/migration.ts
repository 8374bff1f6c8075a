import { colOf, type Neighbourhood, rowOf, type VisibleSites } from "../grid.ts";
import type { SiteGraph } from "../site-graph.ts";
import type { CommunityState } from "../state/community-state.ts";
import type { SpeciesState } from "../state/species-state.ts";
import { SiteRanking } from "./site-ranking.ts";

/** Rejection sampling. Even from a corner about a quarter of the offsets stay on the grid, so it needs few tries. */
function drawVisibleSite(state: CommunityState, neighbourhood: Neighbourhood, home: number): number {
  const row = rowOf(state.community.grid, home);
  const col = colOf(state.community.grid, home);
  for (;;) {
    const site = neighbourhood.siteAt(row, col, state.random.integer(neighbourhood.offsets));
    if (site >= 0) return site;
  }
}

/** The best site for x among `checked` visible ones, drawn by a partial Fisher–Yates shuffle that is then undone. */
function bestOfSample(state: CommunityState, x: number, visible: VisibleSites, home: number, checked: number): number {
  const { grid } = state.community;
  const { z, phenotypes } = state.population;
  const species = state.speciesOf(x);
  const { order, swaps } = visible;
  const offsets = visible.offsetsFrom(home);
  const row = rowOf(grid, home);
  const col = colOf(grid, home);
  let best = home;
  let minMaladaptation = Infinity;
  let drawn = 0;
  // The sites are drawn in random order, so taking the first of equally good ones breaks ties at random.
  for (let remaining = checked; remaining > 0; drawn++) {
    const pick = drawn + state.random.integer(offsets - drawn);
    const site = visible.siteAt(row, col, order[pick]);
    swaps[drawn] = pick;
    order[pick] = order[drawn];
    if (site < 0) continue;
    remaining--;
    const maladaptation = species.maladaptation(z, x * phenotypes, site);
    best += (site - best) * +(maladaptation < minMaladaptation); // Avoids an unpredictable branch.
    minMaladaptation = Math.min(minMaladaptation, maladaptation);
  }
  for (let i = 0; i < drawn; i++) order[swaps[i]] = swaps[i];
  return best;
}

/** With a ranking, a migrant visits about sites / checked sites. The migrants' total saving must exceed the sort. */
function isRankingFaster({ optima, living }: SpeciesState, checked: number, sites: number): boolean {
  return checked >= 16 && optima.length === 1 && 4 * checked * checked >= sites && living * checked >= 32 * sites;
}

function chooseSite(state: CommunityState, x: number, visible: VisibleSites, home: number): number {
  const species = state.speciesOf(x);
  const { neighbourhood, checkFraction, abiotic } = species.parameters;
  const checked = Math.max(1, Math.ceil(checkFraction * visible.countFrom(home) - 1e-9));
  const { z, phenotypes } = state.population;
  let best: number;
  if (visible === neighbourhood && isRankingFaster(species, checked, state.stores.length)) {
    species.ranking ??= new SiteRanking(species.optima[0], neighbourhood, species.abioticScale);
    best = species.ranking.bestOfSample(z[x * phenotypes + abiotic[0]], home, checked, state.random);
  } else best = bestOfSample(state, x, visible, home, checked);
  return species.maladaptation(z, x * phenotypes, best) > species.maladaptation(z, x * phenotypes, home) ? home : best;
}

/** Weights count only for migrants that check no sites. One that has no neighbour stays. */
function chooseNode(state: CommunityState, x: number, graph: SiteGraph, home: number): number {
  const { checkFraction, movesAtRandom } = state.speciesOf(x).parameters;
  if (checkFraction === 0 || (movesAtRandom && graph.hasEqualWeights)) {
    const node = graph.drawByWeight(home, state.random);
    return node < 0 ? home : node;
  }
  return graph.neighbours.countFrom(home) === 0 ? home : chooseSite(state, x, graph.neighbours, home);
}

export function migrate(state: CommunityState, x: number, species: SpeciesState): void {
  const { migration, migrationThreshold, neighbourhood, movesAtRandom } = species.parameters;
  const { z, phenotypes, site } = state.population;
  if (migration < 0 || z[x * phenotypes + migration] < migrationThreshold) return;
  const home = site[x];
  let target = home;
  if (state.graph) target = chooseNode(state, x, state.graph, home);
  else if (neighbourhood.offsets > 0) {
    target = movesAtRandom ? drawVisibleSite(state, neighbourhood, home) : chooseSite(state, x, neighbourhood, home);
  }
  if (target !== home) state.move(x, target);
}
