// The built-in steps of an individual's turn. Each is called only for a living individual.
import { poisson } from "../../../core/random/samplers.ts";
import type { StepName } from "../public-types.ts";
import type { CommunityState } from "../state/community-state.ts";
import { NONE } from "../state/population.ts";
import { OLD_AGE, SELECTION, type SpeciesState, STARVATION } from "../state/species-state.ts";
import { bioticDistance, interact } from "./encounters.ts";
import { viability } from "./fitness.ts";
import { migrate } from "./migration.ts";

export type Step = (state: CommunityState, x: number, species: SpeciesState) => void;

/** Death has probability 1 − W = s (1 − viability). Drawing the two factors in turn often avoids the costly second. */
function select(state: CommunityState, x: number, { selection }: SpeciesState): void {
  const { random, population } = state;
  const { site, balance } = population;
  const isUnderSelection = random.chance(selection.at(site[x]));
  if (isUnderSelection && !random.chance(viability(state, x))) state.kill(x, SELECTION);
  else if (balance[x] !== 0) balance[x] = 0;
}

function burn(state: CommunityState, x: number): void {
  state.population.energy[x] -= 1;
}

function feed(state: CommunityState, x: number, { ration }: SpeciesState): void {
  const { stores, population } = state;
  const site = population.site[x];
  if (stores[site] < ration) return;
  stores[site] -= ration;
  population.energy[x] += ration;
}

function starve(state: CommunityState, x: number): void {
  if (state.population.energy[x] < 0) state.kill(x, STARVATION);
}

/** u: assortative or disassortative mating scales the mean brood size by the pair's similarity or distance. */
function pairFertility(state: CommunityState, x: number, mate: number): number {
  const { matingScheme } = state.speciesOf(x).parameters;
  if (matingScheme === "random") return 1;
  const distance = bioticDistance(state, x, mate);
  return matingScheme === "assortative" ? 1 - distance : distance;
}

function reproduce(state: CommunityState, x: number, species: SpeciesState): void {
  const { ploidy, growthRate } = species.parameters;
  const { random, mate } = state;
  if (ploidy === 2) {
    if (state.matedFocal === x) state.addBrood(x, mate, poisson(random, growthRate * pairFertility(state, x, mate)));
  } else if (species.isFertileAt(state.population.age[x])) state.addBrood(x, NONE, poisson(random, growthRate));
}

function age(state: CommunityState, x: number, species: SpeciesState): void {
  const ages = state.population.age;
  if (ages[x] >= species.parameters.maxAge) state.kill(x, OLD_AGE);
  else ages[x]++;
}

export const STEPS: Readonly<Record<StepName, Step>> = {
  select,
  burn,
  feed,
  interact,
  starve,
  reproduce,
  migrate,
  age,
};
