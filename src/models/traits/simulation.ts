import type { Observer, SavedState, Simulation } from "../../core/family.ts";
import type { Seed } from "../../core/random/seed.ts";
import { BirthDeath } from "./dynamics/birth-death.ts";
import type { Dynamics } from "./dynamics/dynamics.ts";
import { WrightFisher } from "./dynamics/wright-fisher.ts";
import { addFounders, type FounderGroup } from "./population/founders.ts";
import type { MutationRule } from "./population/mutation-rules.ts";
import { Population, type SavedPopulation, type Tracking } from "./population/population.ts";
import { Reproduction } from "./population/reproduction.ts";
import type { TraitsState } from "./public-types.ts";
import type { Term, Terms } from "./rates/terms.ts";
import { BufferedRandom, type SavedBufferedRandom } from "./sampling/buffered-random.ts";
import type { TraitsConfig } from "./schema.ts";
import type { Layout } from "./spaces.ts";
import { PopulationState, PopulationView } from "./state.ts";
import { Snapshot } from "./tables/snapshot.ts";
import type { TablePlan } from "./tables/tables.ts";

/** The checked parameters of a sweep point, which its replicates share. */
export interface PreparedModel {
  readonly algorithm: TraitsConfig["algorithm"];
  readonly maxPopulation: number;
  readonly onSlowFunction: (term: Term) => void;
  readonly layout: Layout;
  readonly terms: Terms;
  readonly mutations: readonly MutationRule[];
  readonly founders: readonly FounderGroup[];
  readonly tables: Readonly<Record<string, TablePlan>>;
}

type SavedTraits = {
  readonly draws: SavedBufferedRandom;
  readonly population: SavedPopulation;
  readonly dynamics: SavedState;
};

export class TraitsSimulation implements Simulation<TraitsState> {
  readonly state: TraitsState;
  readonly observers: Readonly<Record<string, Observer>>;
  private readonly random: BufferedRandom;
  private readonly population: Population;
  private readonly dynamics: Dynamics;

  constructor(
    { algorithm, maxPopulation, onSlowFunction, layout, terms, mutations, founders, tables }: PreparedModel,
    seed: Seed,
    tracking: Tracking,
  ) {
    const random = new BufferedRandom(seed.random());
    const population = new Population(layout, tracking);
    addFounders(founders, population, random.generator);
    const graphs = new Map(layout.spaces.map((space) => [space.name, space.graphs.map((plan) => plan.draw(seed))]));
    const reproduction = new Reproduction(mutations, graphs, population, random);
    const dynamics =
      algorithm === "wright-fisher"
        ? new WrightFisher(terms, population, reproduction, random)
        : new BirthDeath({ terms, algorithm, maxPopulation, onSlowFunction }, population, reproduction, random);

    const view = new PopulationView(population, dynamics, graphs);
    const observerOf =
      (table: TablePlan): Observer =>
      (emit, wanted) =>
        table.write(new Snapshot(population, dynamics.time), emit, view, wanted);
    this.observers = Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, observerOf(table)]));
    this.state = new PopulationState(population, dynamics, graphs, maxPopulation);
    this.random = random;
    this.population = population;
    this.dynamics = dynamics;
  }

  get time(): number {
    return this.dynamics.time;
  }

  get absorbed(): boolean {
    return this.population.size === 0;
  }

  advanceTo(time: number, pause?: () => boolean): boolean {
    return this.dynamics.advanceTo(time, pause);
  }

  step(): void {
    this.dynamics.step();
  }

  save(): SavedTraits {
    return { draws: this.random.save(), population: this.population.save(), dynamics: this.dynamics.save() };
  }

  restore(saved: SavedTraits): void {
    this.population.restore(saved.population);
    this.dynamics.restore(saved.dynamics);
    this.random.restore(saved.draws);
  }

  /** Waiting times are memoryless, so it is exact to drop the pending event, and to plan anew with the new rates. */
  continueFrom(previous: TraitsSimulation): void {
    previous.dynamics.invalidate();
    this.restore(previous.save());
  }
}
