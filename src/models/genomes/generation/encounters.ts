// Encounters at a site, and their outcomes: predation, mating, or an effect on fitness.
import { erfOfAbs } from "../../../core/numerics/erf.ts";
import type { Community } from "../community.ts";
import type { CommunityState } from "../state/community-state.ts";
import { LIVING } from "../state/population.ts";
import { PREDATION } from "../state/species-state.ts";

/** Whether an encounter can change anything other than the record of the species that have been met. */
export function encountersMatter({ species, interactions }: Community): boolean {
  return species.some(({ ploidy }) => ploidy === 2) || interactions.some((row) => row.some((entry) => entry !== 0));
}

/** D(x, y): the distance between biotic phenotypes, from 0 (identical) to 1. */
export function bioticDistance(state: CommunityState, x: number, y: number): number {
  const { z, phenotypes } = state.population;
  const { parameters: species, bioticScale } = state.speciesOf(x);
  const other = state.speciesOf(y).parameters;
  const focalPhenotypes = species.biotic;
  let sum = 0;
  let pairs = 0;
  for (let i = 0; i < focalPhenotypes.length; i++) {
    // Within a species, each phenotype is compared only with the same phenotype.
    const end = other === species ? i + 1 : other.biotic.length;
    for (let j = other === species ? i : 0; j < end; j++, pairs++) {
      sum += erfOfAbs((z[x * phenotypes + focalPhenotypes[i]] - z[y * phenotypes + other.biotic[j]]) * bioticScale);
    }
  }
  return pairs > 0 ? sum / pairs : 0;
}

/** m(x, y): the strength of y's effect on x. */
function effectOn(state: CommunityState, x: number, y: number): number {
  const entry = state.speciesOf(x).interactions[state.population.species[y]];
  if (entry === 0) return 0;
  const distance = bioticDistance(state, x, y);
  return entry * (entry > 0 ? 1 - distance : distance);
}

function hunt(state: CommunityState, predator: number, prey: number): void {
  const probability = Math.abs(effectOn(state, predator, prey));
  // A hunt that cannot succeed draws no random number, so that skipping such encounters does not change the run.
  if (probability === 0 || !state.random.chance(probability)) return;
  const { energy, species } = state.population;
  energy[predator] += state.speciesOf(predator).food[species[prey]];
  state.kill(prey, PREDATION);
}

function canMate(state: CommunityState, x: number, y: number): boolean {
  const { sex, age } = state.population;
  const species = state.speciesOf(x);
  return sex[x] !== sex[y] && species.isFertileAt(age[x]) && species.isFertileAt(age[y]);
}

function encounter(state: CommunityState, x: number, y: number): void {
  const { species, balance } = state.population;
  const isConspecific = species[x] === species[y];
  if (!isConspecific && state.speciesOf(x).food[species[y]] > 0) hunt(state, x, y);
  else if (!isConspecific && state.speciesOf(y).food[species[x]] > 0) hunt(state, y, x);
  else if (isConspecific && canMate(state, x, y)) {
    state.matedFocal = x;
    state.mate = y;
  } else {
    const effect = effectOn(state, x, y);
    balance[x] += effect;
    balance[y] += isConspecific ? effect : effectOn(state, y, x);
  }
}

function meetOthers(state: CommunityState, x: number): void {
  const { population, partners } = state;
  const { species, status } = population;
  const count = state.siteIndex.drawPartners(x, partners, state.meetingRandom);
  for (let i = 0; i < count && status[x] === LIVING; i++) {
    const y = partners[i];
    if (population.eitherHasMet(x, y)) continue;
    population.meet(x, species[y]);
    population.meet(y, species[x]);
    encounter(state, x, y);
  }
}

export function interact(state: CommunityState, x: number): void {
  if (state.tracksMeetings) meetOthers(state, x);
}
