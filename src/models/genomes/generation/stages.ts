// The built-in stages of a generation.
import type { GenomesState, StageName } from "../public-types.ts";
import type { CommunityState } from "../state/community-state.ts";
import { DEAD, NONE } from "../state/population.ts";
import { BOTTLENECK } from "../state/species-state.ts";
import type { RunAccess } from "../views/access.ts";

/** The `model` that user code is given, with the internals that the built-in stages need. */
export type StageContext = GenomesState & RunAccess;

/** Runs all steps of individual x. */
export type Turn = (state: CommunityState, x: number, model: StageContext) => void;
export type Stage = (model: StageContext) => void;
export type Stages = Readonly<Record<StageName, Stage>>;

function renew({ communityState: state }: StageContext): void {
  state.refillStores();
  state.population.clearMeetings();
}

function takeEachTurn(model: StageContext, turn: Turn): void {
  const state = model.communityState;
  for (let x = 0, { count } = state.population; x < count; x++) {
    turn(state, x, model);
    state.matedFocal = NONE;
  }
}

function takeTurns(model: StageContext, turn: Turn): void {
  const state = model.communityState;
  if (state.inTurns) throw new Error("The turns cannot be started from within a turn. Call them from a stage.");
  state.compact(state.random);
  state.inTurns = true;
  try {
    takeEachTurn(model, turn);
  } finally {
    state.inTurns = false;
    state.flushBirths();
  }
}

function recruit({ communityState: state }: StageContext): void {
  state.population.recruit();
  for (const species of state.speciesStates) {
    species.living += species.newborns;
    species.newborns = 0;
  }
  state.siteIndex.invalidate();
}

function bottleneck({ communityState: state }: StageContext): void {
  const mortalities = state.speciesStates.map(({ bottlenecks }) => bottlenecks.update(state.t));
  if (mortalities.every(({ values }) => values.length === 1 && values[0] === 0)) return;
  const { status, species, site, count } = state.population;
  for (let x = 0; x < count; x++) {
    if (status[x] === DEAD) continue;
    const probability = mortalities[species[x]].at(site[x]);
    if (probability > 0 && state.random.chance(probability)) state.kill(x, BOTTLENECK);
  }
}

export function builtInStages(turn: Turn): Stages {
  return { renew, turns: (model) => takeTurns(model, turn), recruit, bottleneck };
}
