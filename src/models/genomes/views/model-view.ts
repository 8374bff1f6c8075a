import { drawsFrom, type RandomDraws } from "../../../formula/random-draws.ts";
import type { StageContext, Stages } from "../generation/stages.ts";
import { STEPS } from "../generation/steps.ts";
import type { GenomesParameters, GenomesState, Individual, NewIndividual, Site } from "../public-types.ts";
import type { CommunityState } from "../state/community-state.ts";
import { introduce } from "../state/founders.ts";
import { LIVING, NEWBORN } from "../state/population.ts";
import { checkedChoice, checkedSite, speciesNamed } from "./access.ts";
import { IndividualView } from "./individual-view.ts";
import { declareFields, OWNER, type Owner, View } from "./own-state.ts";
import { parametersOf, warnOfChangedParams } from "./parameters.ts";
import { SiteView } from "./site-view.ts";

const NEW_INDIVIDUAL_KEYS = ["species", "row", "col", "age", "sex", "energy", "q", "A", "P", "z"];

function mapValues<Key extends string, A, B>(record: Readonly<Record<Key, A>>, map: (value: A) => B): Record<Key, B> {
  return Object.fromEntries(Object.entries<A>(record).map(([key, value]) => [key, map(value)])) as Record<Key, B>;
}

/** A run as user code sees it: `simulation.state`, and the argument `model` of steps, stages and collectors. */
export class ModelView extends View implements StageContext {
  readonly random: RandomDraws;
  readonly steps: GenomesState["steps"];
  readonly stages: GenomesState["stages"];
  private readonly siteViews: Site[] = [];
  private resolved: GenomesParameters | undefined;
  private observing = false;

  constructor(
    readonly communityState: CommunityState,
    stages: Stages,
  ) {
    super();
    this.random = drawsFrom(() => {
      this.checkWritable();
      return communityState.random;
    });
    this.steps = mapValues(STEPS, (step) => (individual: Individual) => {
      this.checkWritable();
      const x = IndividualView.indexOf(individual, this);
      if (communityState.population.status[x] === LIVING) step(communityState, x, communityState.speciesOf(x));
      communityState.flushBirths();
    });
    this.stages = mapValues(stages, (stage) => () => {
      this.checkWritable();
      stage(this);
    });
  }

  [OWNER](): Owner {
    return { run: this, level: "model", index: () => 0 };
  }

  get t(): number {
    return this.communityState.t;
  }

  get parameters(): GenomesParameters {
    this.resolved ??= parametersOf(this.communityState.community);
    return this.resolved;
  }

  individuals(species?: string): Individual[] {
    return this.withStatus(LIVING, species);
  }

  newborns(species?: string): Individual[] {
    return this.withStatus(NEWBORN, species);
  }

  count(species?: string): number {
    const { speciesStates } = this.communityState;
    if (species === undefined) return speciesStates.reduce((sum, { living }) => sum + living, 0);
    return speciesStates[speciesNamed(this.communityState, species)].living;
  }

  site(row: number, col: number): Site {
    return this.siteAt(checkedSite(this.communityState, row, col));
  }

  sites(): Site[] {
    return Array.from(this.communityState.stores, (_, site) => this.siteAt(site));
  }

  add(properties: NewIndividual): Individual {
    this.checkWritable();
    const { communityState } = this;
    for (const key of Object.keys(properties)) checkedChoice("settable property", key, NEW_INDIVIDUAL_KEYS);
    const { species, row = 0, col = 0, z, ...rest } = properties;
    const [index, site] = [speciesNamed(communityState, species), checkedSite(communityState, row, col)];
    const genome = communityState.speciesStates[index].genomes.createFounder(communityState.random);
    const individual = this.individualAt(introduce(communityState, index, site, 1, genome));
    try {
      Object.assign(individual, Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)));
      if (z) individual.z = z;
      else individual.develop();
    } catch (error) {
      individual.kill();
      throw error;
    }
    return individual;
  }

  individualAt(index: number): Individual {
    const { handles } = this.communityState.population;
    while (handles.length <= index) handles.push(undefined);
    handles[index] ??= new IndividualView(this, index);
    return handles[index] as IndividualView;
  }

  siteAt(site: number): Site {
    this.siteViews[site] ??= new SiteView(this, site);
    return this.siteViews[site];
  }

  checkWritable(): void {
    if (this.observing) throw new Error("A collector cannot change the model or draw from it. Do that in a stage.");
  }

  checkParamsUnchanged(): void {
    if (this.resolved) warnOfChangedParams(this.resolved, this.communityState.community);
  }

  /** Calls user code that may read the model but not change it. */
  observe<T>(read: () => T): T {
    this.observing = true;
    try {
      return read();
    } finally {
      this.observing = false;
    }
  }

  private withStatus(wanted: number, name: string | undefined): Individual[] {
    const { status, species, count } = this.communityState.population;
    const index = name === undefined ? undefined : speciesNamed(this.communityState, name);
    const found: Individual[] = [];
    for (let x = 0; x < count; x++) {
      if (status[x] === wanted && (index === undefined || species[x] === index)) found.push(this.individualAt(x));
    }
    return found;
  }
}

declareFields(ModelView, "communityState", "random", "steps", "stages", "siteViews", "resolved", "observing");
