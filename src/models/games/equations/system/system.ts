// The populations of a scenario as one system of equations. Its state is their shares, or densities, concatenated.
import { checkAll, ScenarioError } from "../../../../core/checking/errors.ts";
import type { Term } from "../../../../formula/simd/terms.ts";
import { prefixed, shareNames } from "../../columns.ts";
import { type FitnessMap, fitnessMapOf, fitnessRange } from "../../fitness.ts";
import { isMoran, scheduleOf } from "../../schedules.ts";
import type { PopulationSettings } from "../../settings.ts";
import { epidemicFlows, type Flows, gameFlows } from "./flows.ts";
import { type MeanField, meanField } from "./mean-field.ts";

/** The equations of one population. */
export interface Subsystem {
  readonly settings: PopulationSettings;
  /** The offset and number of its entries in the state: one per strategy, and then one for any `vacant`. */
  readonly first: number;
  readonly size: number;
  /** The entries that can be nonzero, counted from `first`. */
  readonly activeEntries: readonly number[];
  readonly meanField: MeanField;
  readonly fitnessMap: FitnessMap;
  readonly flows: Flows;
  /** The infection rate of `sir`, or its index in the system's `forcings`. */
  readonly infection: number | { readonly forcing: number };
}

export interface System {
  readonly populations: readonly Subsystem[];
  /** The entries of the state, named as their columns. */
  readonly names: readonly string[];
  readonly densities: boolean;
  /** The rates that depend on time. Their current values follow the state in the inputs of a calculation. */
  readonly forcings: readonly ((time: number) => number)[];
  /** An estimate of the number of operations in all flows. */
  readonly cost: number;
}

function isAdjusted(settings: PopulationSettings, given: boolean | undefined): boolean {
  if (!(given ?? isMoran(scheduleOf(settings.update)))) return false;
  const [minFitness] = fitnessRange(settings);
  if (minFitness >= 0) return true;
  throw new ScenarioError(
    ["equations", "adjusted"],
    `fitness can be ${minFitness}, but dividing by its mean needs it ≥ 0. Set adjusted: false, or use a fitness map that makes it ≥ 0.`,
  );
}

function checkInfection(rate: number, { pathOf }: PopulationSettings, time?: number): number {
  if (rate >= 0 && rate < Infinity) return rate;
  const when = time === undefined ? "" : ` at t = ${time}`;
  throw new ScenarioError(pathOf("game", "infection"), `is ${rate}${when}. Make it a finite rate ≥ 0.`);
}

/** `adjusted` is the value of `equations.adjusted`, if the scenario gives one. */
export function createSystem(all: readonly PopulationSettings[], densities: boolean, adjusted?: boolean): System {
  const names: string[] = [];
  const forcings: ((time: number) => number)[] = [];

  function infectionOf(settings: PopulationSettings): Subsystem["infection"] {
    const infection = settings.game.kind === "sir" ? settings.game.infection : 0;
    if (typeof infection === "number") return checkInfection(infection, settings);
    return { forcing: forcings.push((time) => checkInfection(infection(time), settings, time)) - 1 };
  }

  function subsystemOf(settings: PopulationSettings): Subsystem {
    const { game, index, active, ecology } = settings;
    const hasVacancy = ecology && !densities;
    const own = shareNames(settings, hasVacancy).map((name) => prefixed(settings, name));
    const first = names.push(...own) - own.length;
    const activeEntries = hasVacancy ? [...active, own.length - 1] : active;
    const [means, dividesByMean, infection] = checkAll(
      () => meanField(settings, densities),
      () => isAdjusted(settings, adjusted),
      () => infectionOf(settings),
    );
    const flows = game.kind === "sir" ? epidemicFlows(game, index) : gameFlows(settings, all, means, dividesByMean);
    const fitnessMap = fitnessMapOf(settings);
    return { settings, first, size: own.length, activeEntries, meanField: means, fitnessMap, flows, infection };
  }

  const populations = checkAll(...all.map((settings) => () => subsystemOf(settings)));
  const cost = populations.reduce((total, { flows, size }) => total + flows.cost + 8 * size, 0);
  return { populations, names, densities, forcings, cost };
}

/** Splits the state by population. Inactive strategies are the constant 0, so that their terms drop out. */
export function splitState({ populations }: System, state: ArrayLike<Term>): Term[][] {
  return populations.map(({ first, size, activeEntries }) => {
    const own = new Array<Term>(size).fill(0);
    for (const i of activeEntries) own[i] = state[first + i];
    return own;
  });
}

/** Writes the rates that depend on time into `cells`, from `first` on. */
export function writeForcings({ forcings }: System, time: number, cells: Float64Array, first: number): void {
  for (let i = 0; i < forcings.length; i++) cells[first + i] = forcings[i](time);
}
