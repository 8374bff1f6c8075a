import { resized } from "../../../core/arrays/resized.ts";
import type { Random } from "../../../core/random/random.ts";
import { normal } from "../../../core/random/samplers.ts";
import type { Seed } from "../../../core/random/seed.ts";
import { FIRST_VALUE, type GenePool } from "../genetics/gene-pool.ts";
import type { Species } from "../species.ts";
import { NEWBORN, NONE, type Population } from "./population.ts";

// The fields of a brood's record. With all queued offspring numbered from 0, the brood ends before number END, and its
// offspring number i has the index i + SHIFT in the population.
const PARENT = 0;
const MATE = 1;
const SITE = 2;
const END = 3;
const SHIFT = 4;
const RECORD_LENGTH = 5;

/** Offspring are created in batches of this size, whose genomes stay in the CPU cache from one loop to the next. */
const BATCH = 256;

export type SavedBirthQueue = { readonly heredity: Int32Array; readonly development: Int32Array };

const drawSex = (random: Random): number => 1 + (random.bits() & 1);

/**
 * The queued births of one species. Newborns take no part in encounters, so a turn only enqueues its brood, and many
 * broods are created together, in short loops whose memory reads overlap. Each loop that draws random numbers has its
 * own stream, so the offspring do not depend on when the queue is flushed.
 */
export class BirthQueue {
  private broods = new Int32Array(0);
  private used = 0;
  private queued = 0;
  /** For each offspring of a batch, its index in the population and the start of its brood's record. */
  private readonly offspring = new Int32Array(BATCH);
  private readonly broodOf = new Int32Array(BATCH);
  private readonly inheritanceRandom: Random;
  private readonly noiseRandom: Random;
  private readonly noiseSd: number;

  constructor(
    private readonly species: Species,
    private readonly index: number,
    private readonly genomes: GenePool,
    private readonly population: Population,
    seed: Seed,
  ) {
    this.inheritanceRandom = seed.with("heredity", index).random();
    this.noiseRandom = seed.with("development", index).random();
    this.noiseSd = Math.sqrt(species.config.environmental_noise);
  }

  /** Queues a brood of `size`, which may be 0, for the indices from `first` on. */
  enqueue(parent: number, mate: number, first: number, size: number): void {
    if (this.used === this.broods.length) this.broods = resized(this.broods, 2 * this.used + RECORD_LENGTH);
    const { broods, used, queued } = this;
    broods[used + PARENT] = parent;
    broods[used + MATE] = mate;
    broods[used + SITE] = this.population.site[parent];
    broods[used + END] = queued + size;
    broods[used + SHIFT] = first - queued;
    this.queued = queued + size;
    this.used = used + RECORD_LENGTH * +(size > 0);
  }

  /** Creates the queued offspring. Must be called before they are read, or their parents are changed. */
  flush(): void {
    const { queued } = this;
    this.queued = 0;
    this.used = 0;
    for (let first = 0, brood = 0; first < queued; first += BATCH) {
      const count = Math.min(BATCH, queued - first);
      brood = this.assignIndices(first, count, brood);
      if (this.population.usesField("parent")) this.recordParents(count);
      if (this.species.ploidy === 1) this.clone(count);
      else this.cross(count);
      this.initialise(count);
    }
  }

  /** Initialises `count` individuals without parents, from the index `first`. Without `genome`, each draws its own. */
  initialiseFounders(first: number, count: number, site: number, genome?: number): void {
    for (let done = 0; done < count; done += BATCH) {
      const size = Math.min(BATCH, count - done);
      this.drawFounders(first + done, size, site, genome);
      this.initialise(size);
    }
  }

  /** Draws x's phenotypes from its genome again. */
  develop(x: number): void {
    this.offspring[0] = x;
    this.copyGeneticValues(1);
    this.addNoise(1);
  }

  /** Valid only while the queue is empty. */
  save(): SavedBirthQueue {
    return { heredity: this.inheritanceRandom.state.slice(), development: this.noiseRandom.state.slice() };
  }

  restore(saved: SavedBirthQueue): void {
    this.inheritanceRandom.state.set(saved.heredity);
    this.noiseRandom.state.set(saved.development);
    this.queued = 0;
    this.used = 0;
  }

  /**
   * Lists a batch of the queued offspring, and returns the brood of the last. One loop covers all broods, because the
   * end of a loop per brood would be an unpredictable branch.
   */
  private assignIndices(first: number, count: number, previousBrood: number): number {
    const { broods, offspring, broodOf } = this;
    const { site } = this.population;
    let brood = previousBrood;
    for (let i = 0; i < count; i++) {
      brood += RECORD_LENGTH * +(first + i === broods[brood + END]);
      broodOf[i] = brood;
      offspring[i] = first + i + broods[brood + SHIFT];
      site[offspring[i]] = broods[brood + SITE];
    }
    return brood;
  }

  private recordParents(count: number): void {
    const { broods, offspring, broodOf } = this;
    const { id, parent, parent2 } = this.population;
    for (let i = 0; i < count; i++) {
      const mate = broods[broodOf[i] + MATE];
      parent[offspring[i]] = id[broods[broodOf[i] + PARENT]];
      if (mate !== NONE) parent2[offspring[i]] = id[mate];
    }
  }

  private drawFounders(first: number, count: number, site: number, genome?: number): void {
    const { population, offspring, genomes, inheritanceRandom: random } = this;
    for (let i = 0; i < count; i++) {
      offspring[i] = first + i;
      population.site[first + i] = site;
      population.genome[first + i] = genome ?? genomes.createFounder(random);
      if (this.species.ploidy === 2) population.sex[first + i] = drawSex(random);
    }
  }

  private clone(count: number): void {
    const { broods, offspring, broodOf, genomes, inheritanceRandom: random } = this;
    const { genome } = this.population;
    for (let i = 0; i < count; i++) genome[offspring[i]] = genomes.clone(genome[broods[broodOf[i] + PARENT]], random);
  }

  private cross(count: number): void {
    const { broods, offspring, broodOf, genomes, inheritanceRandom: random } = this;
    const { genome, sex } = this.population;
    for (let brood = broodOf[0]; brood <= broodOf[count - 1]; brood += RECORD_LENGTH) {
      genomes.prefetch(genome[broods[brood + PARENT]]);
      genomes.prefetch(genome[broods[brood + MATE]]);
    }
    for (let i = 0; i < count; i++) {
      const brood = broodOf[i];
      sex[offspring[i]] = drawSex(random);
      genome[offspring[i]] = genomes.cross(genome[broods[brood + PARENT]], genome[broods[brood + MATE]], random);
    }
  }

  /** Sets the remaining fields of offspring whose sites and genomes are set. */
  private initialise(count: number): void {
    this.setInitialFields(count);
    this.copyGeneticValues(count);
    this.addNoise(count);
  }

  private setInitialFields(count: number): void {
    const { offspring, index } = this;
    const { status, age, energy, species } = this.population;
    const { initialEnergy } = this.species;
    for (let i = 0; i < count; i++) {
      const x = offspring[i];
      status[x] = NEWBORN;
      age[x] = 1;
      energy[x] = initialEnergy;
      if (index > 0) species[x] = index;
    }
  }

  private copyGeneticValues(count: number): void {
    const { offspring } = this;
    const { z, phenotypes, genome } = this.population;
    const { data, width } = this.genomes.rows;
    for (let k = 0; k < this.species.phenotypes; k++) {
      for (let i = 0; i < count; i++)
        z[offspring[i] * phenotypes + k] = data[genome[offspring[i]] * width + FIRST_VALUE + k];
    }
  }

  private addNoise(count: number): void {
    const { offspring, noiseSd, noiseRandom } = this;
    const { z, phenotypes } = this.population;
    const noisy = noiseSd > 0 ? this.species.phenotypes : 0;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < noisy; k++) z[offspring[i] * phenotypes + k] += noiseSd * normal(noiseRandom);
    }
  }
}
