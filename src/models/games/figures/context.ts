// The populations and graphs of a games run, as its figures need them.

import type { Graph } from "../../../graphs/graph.ts";
import type { GraphPlan } from "../../../graphs/prepare.ts";
import { categoryColours } from "../../../plots/colours.ts";
import type { PlotData, SelectedRun } from "../../../plots/plot-data.ts";
import type { Match } from "../../../plots/selection.ts";
import { type Game, type Trait, traitsIn } from "../catalogue/game.ts";
import { prefixed, shareNames } from "../columns.ts";
import { graphPlanAt } from "../scenario-graph.ts";
import type { GamesConfig } from "../schema.ts";
import { resolveSettings } from "../settings.ts";

export interface Strategy {
  /** Its column in `series` and `field`. */
  readonly name: string;
  readonly label: string;
  readonly colour: string;
}

export interface PopulationInfo {
  /** Absent unless the scenario has `populations`. */
  readonly name: string | undefined;
  /** Picks its rows from the tables of individuals. */
  readonly match: Match;
  readonly kind: Game["kind"];
  /** The strategies that can appear, without `vacant`. */
  readonly strategies: readonly Strategy[];
  readonly hasVacancy: boolean;
  /** Whether `series` has densities in place of shares. */
  readonly hasDensities: boolean;
  readonly traits: readonly Trait[];
  /** The full name of one of its columns in `series`. */
  column(name: string): string;
}

/** Strategies that are inactive at the first sweep point are left out, unless `inactive` is swept. */
export function populationsOf(data: PlotData, point: Match): PopulationInfo[] {
  const { config, context } = data.configAt<GamesConfig>(point);
  const series = data.rows();
  const keepsAll = data.swept.some((name) => name.includes("inactive"));
  return resolveSettings(config, context.params).map((settings) => {
    const { name, game, ecology, active } = settings;
    const column = (own: string): string => prefixed(settings, own);
    const names = shareNames(settings, false);
    const colours = categoryColours(names);
    const hasVacancy = ecology && series.has(column("vacant"));
    return {
      name,
      match: name === undefined ? [] : [["population", name]],
      kind: game.kind,
      strategies: names
        .map((label, i) => ({ name: column(label), label, colour: colours[i] }))
        .filter((_, i) => keepsAll || active.includes(i)),
      hasVacancy,
      hasDensities: ecology && !hasVacancy,
      traits: traitsIn(game),
      column,
    };
  });
}

/** The graph on which a population plays, or the one under another `key`. */
export function planOf(data: PlotData, point: Match, population?: string, key = "graph"): GraphPlan {
  const { config, context } = data.configAt<GamesConfig>(point);
  return graphPlanAt("games", config, context, population === undefined ? key : `populations.${population}.${key}`);
}

export function graphOf(data: PlotData, { point, seed }: SelectedRun, population?: string, key?: string): Graph {
  return planOf(data, point, population, key).draw(seed);
}

/** What all figures of a games run are given. */
export interface FigureContext {
  readonly data: PlotData;
  readonly selected: SelectedRun;
  readonly all: readonly PopulationInfo[];
  titleOf(column: string): string;
}
