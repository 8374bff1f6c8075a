import { ScenarioError } from "../../../core/checking/errors.ts";
import { counted } from "../../../core/checking/wording.ts";
import type { Random } from "../../../core/random/random.ts";
import type { Seed } from "../../../core/random/seed.ts";
import type { Community } from "../community.ts";
import { FieldValues } from "../fields.ts";
import { MemoryBudget } from "../memory-budget.ts";
import type { Level } from "../own-states.ts";
import { SiteGraph } from "../site-graph.ts";
import { DEAD, type FieldName, LIVING, NEWBORN, NONE, Population, type SavedPopulation } from "./population.ts";
import { SiteIndex } from "./site-index.ts";
import { type SavedSpecies, SpeciesState } from "./species-state.ts";

/** Optional bookkeeping. Leaving it out saves time and memory, and does not change the run. */
export interface Tracking {
  /** False if meetings have no effect, and no user code can read `met`. */
  readonly tracksMeetings: boolean;
  /** False if neither a table nor user code can read ids. */
  readonly tracksPedigree: boolean;
}

export type SavedCommunity = {
  readonly numbers: Readonly<Record<"t" | "headcount" | "nextId" | "bytes", number>>;
  readonly random: Int32Array;
  readonly meetingRandom: Int32Array;
  readonly stores: Float64Array;
  readonly population: SavedPopulation;
  readonly stocks: readonly SavedSpecies[];
  /** Present if the scenario declares states. Those of individuals are in `population`. */
  readonly own?: { readonly model: Float64Array; readonly site: Float64Array; readonly random: Int32Array };
};

function unusedFields({ species, states }: Community, { tracksMeetings, tracksPedigree }: Tracking): FieldName[] {
  const unused: FieldName[] = [];
  if (species.length === 1) unused.push("species");
  if (species.every(({ ploidy }) => ploidy === 1)) unused.push("sex", "parent2");
  if (states.individual.names.length === 0) unused.push("own");
  if (!tracksMeetings) unused.push("met", "balance");
  if (!tracksPedigree) unused.push("id", "parent", "parent2");
  return unused;
}

/** The user's states of the model and the sites, and the stream from which all first values are drawn. */
interface OwnValues {
  readonly model: Float64Array;
  readonly site: Float64Array;
  readonly random: Random;
}

function drawOwnValues({ states, grid }: Community, seed: Seed): OwnValues | undefined {
  if (Object.values(states).every(({ names }) => names.length === 0)) return undefined;
  const random = seed.with("states").random();
  return { model: states.model.create(1, random), site: states.site.create(grid.size, random), random };
}

/** The state of one run. Births, deaths and moves go through its methods, which keep its counts and indices in step. */
export class CommunityState {
  t = 0;
  /** The number of living individuals plus newborns. */
  populationSize = 0;
  nextId = 1;
  /** The individual that has found a mate in the current turn, if any. `mate` is valid only while this is set. */
  matedFocal = NONE;
  mate = NONE;
  inTurns = false;

  readonly tracksMeetings: boolean;
  readonly random: Random;
  /** Draws the partners of meetings. A separate stream lets meetings without effect be skipped. */
  readonly meetingRandom: Random;
  readonly population: Population;
  readonly siteIndex: SiteIndex;
  readonly speciesStates: readonly SpeciesState[];
  readonly resources: FieldValues;
  /** The food that is left at each site. */
  readonly stores: Float64Array;
  /** A buffer for the partners that an individual draws in its turn. */
  readonly partners: Int32Array;
  readonly graph: SiteGraph | undefined;
  private readonly own: OwnValues | undefined;
  private readonly tracksPedigree: boolean;
  private readonly maxPopulation: number;
  private readonly memory: MemoryBudget;

  /** The community starts empty; see `addFounders`. */
  constructor(
    readonly community: Community,
    seed: Seed,
    tracking: Tracking,
  ) {
    const { species, grid, phenotypes, states } = community;
    this.tracksMeetings = tracking.tracksMeetings;
    this.tracksPedigree = tracking.tracksPedigree;
    this.maxPopulation = community.config.max_population;
    this.memory = new MemoryBudget(this.maxPopulation, this);
    this.random = seed.random();
    this.meetingRandom = seed.with("meetings").random();
    this.population = new Population(
      phenotypes,
      species.length,
      states.individual.names.length,
      unusedFields(community, tracking),
      this.memory,
    );
    this.siteIndex = new SiteIndex(this.population, grid.size, species.length);
    this.speciesStates = species.map(
      (_, index) => new SpeciesState(community, index, this.population, seed, this.memory),
    );
    this.resources = new FieldValues(community.resources);
    this.stores = new Float64Array(grid.size);
    this.partners = new Int32Array(2 * species.length);
    this.graph = grid.graph && new SiteGraph(grid.graph.draw(seed));
    this.own = drawOwnValues(community, seed);
    this.setTime(0);
    this.refillStores();
  }

  speciesOf(x: number): SpeciesState {
    return this.speciesStates[this.population.species[x]];
  }

  /** The user's states of all owners of a level. The individuals' array is replaced as the population grows. */
  stateValues(level: Level): Float64Array {
    return level === "individual" || !this.own ? this.population.own : this.own[level];
  }

  /** The user's states of one owner. */
  statesOf(level: Level, owner: number): number[] {
    const { names } = this.community.states[level];
    return names.map((_, k) => this.stateValues(level)[owner * names.length + k]);
  }

  /** Also evaluates the optima and selection coefficients at `t`. */
  setTime(t: number): void {
    this.t = t;
    for (const species of this.speciesStates) species.updateEnvironment(t);
  }

  refillStores(): void {
    const { values } = this.resources.update(this.t);
    if (values.length === 1) this.stores.fill(values[0]);
    else this.stores.set(values);
  }

  /** Drops the dead from the arrays, and shuffles the living if given a generator. All indices change. */
  compact(random?: Random): void {
    this.population.compact(random);
    this.forgetIndices();
  }

  /** Clears everything that refers to individuals by their index. */
  forgetIndices(): void {
    this.siteIndex.invalidate();
    this.matedFocal = NONE;
  }

  /** Appends `count` individuals, which a birth queue must then initialise. Returns the first index. */
  allocate(count: number): number {
    if (this.populationSize + count > this.maxPopulation) this.throwOverpopulated();
    const first = this.population.append(count);
    this.populationSize += count;
    if (this.tracksPedigree || this.own) this.assignIdsAndStates(first, count);
    return first;
  }

  /** Queues `count` offspring of x, and of `mate` if x is diploid. They take the last indices of the population. */
  addBrood(x: number, mate: number, count: number): void {
    const species = this.speciesOf(x);
    species.birthQueue.enqueue(x, mate, this.allocate(count), count);
    species.births += count;
    species.newborns += count;
  }

  flushBirths(): void {
    for (const { birthQueue } of this.speciesStates) birthQueue.flush();
  }

  /** Removes x, and counts its death under `cause`. */
  kill(x: number, cause: number): void {
    this.speciesOf(x).deaths[cause]++;
    this.remove(x);
  }

  remove(x: number): void {
    this.unregister(x);
    this.population.status[x] = DEAD;
    this.populationSize--;
  }

  /** `genome` is a row of the new species' gene pool. */
  changeSpecies(x: number, species: number, genome: number): void {
    this.unregister(x);
    this.population.species[x] = species;
    this.population.genome[x] = genome;
    this.register(x);
    if (x === this.matedFocal || x === this.mate) this.matedFocal = NONE;
  }

  /** x must be living, not newborn or dead. */
  move(x: number, site: number): void {
    this.siteIndex.remove(x);
    this.population.site[x] = site;
    this.siteIndex.add(x);
  }

  /** Adds x to the count of its species and, if it is living, to the site index. */
  register(x: number): void {
    const status = this.population.status[x];
    if (status === NEWBORN) this.speciesOf(x).newborns++;
    if (status !== LIVING) return;
    this.speciesOf(x).living++;
    this.siteIndex.add(x);
  }

  /** Valid only between generations. */
  save(): SavedCommunity {
    const { own } = this;
    return {
      numbers: { t: this.t, headcount: this.populationSize, nextId: this.nextId, bytes: this.memory.bytes },
      random: this.random.state.slice(),
      meetingRandom: this.meetingRandom.state.slice(),
      stores: this.stores.slice(),
      population: this.population.save(),
      stocks: this.speciesStates.map((species) => species.save()),
      ...(own && { own: { model: own.model.slice(), site: own.site.slice(), random: own.random.state.slice() } }),
    };
  }

  restore(saved: SavedCommunity): void {
    const { numbers } = saved;
    this.population.restore(saved.population);
    this.populationSize = numbers.headcount;
    this.nextId = numbers.nextId;
    this.memory.bytes = numbers.bytes;
    this.random.state.set(saved.random);
    this.meetingRandom.state.set(saved.meetingRandom);
    this.stores.set(saved.stores);
    for (const [i, species] of this.speciesStates.entries()) species.restore(saved.stocks[i]);
    if (this.own && saved.own) {
      this.own.model.set(saved.own.model);
      this.own.site.set(saved.own.site);
      this.own.random.state.set(saved.own.random);
    }
    this.forgetIndices();
    this.setTime(numbers.t);
  }

  // These two are kept out of `allocate`, so that it is short enough for V8 to inline into a turn.
  private assignIdsAndStates(first: number, count: number): void {
    if (this.tracksPedigree) for (let x = first; x < first + count; x++) this.population.id[x] = this.nextId++;
    if (this.own) this.community.states.individual.initialise(this.population.own, first, count, this.own.random);
  }

  private throwOverpopulated(): never {
    const found = `at t = ${this.t} the population grew beyond ${counted(this.maxPopulation, "individual")}`;
    throw new ScenarioError(["max_population"], `${found}. Raise this limit, or lower resources or growth_rate.`);
  }

  private unregister(x: number): void {
    const status = this.population.status[x];
    if (status === NEWBORN) this.speciesOf(x).newborns--;
    if (status !== LIVING) return;
    this.speciesOf(x).living--;
    this.siteIndex.remove(x);
  }
}
