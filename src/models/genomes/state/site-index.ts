import { resized } from "../../../core/arrays/resized.ts";
import type { Random } from "../../../core/random/random.ts";
import { type Handle, LIVING, type Population } from "./population.ts";

/** Stands for the individuals of all species. */
export const ALL_SPECIES = -1;

interface HandleList {
  readonly handles: Handle[];
  readonly handleOf: (x: number) => Handle;
}

/**
 * The living individuals at each site. The lists share one array, each with spare capacity; a full one moves to the
 * end. They are built on first use, so a run without encounters never builds them.
 */
export class SiteIndex {
  private isBuilt = false;
  private entries = new Int32Array(0);
  private used = 0;
  /** Each individual's index in its site's list. */
  private listIndices = new Int32Array(0);
  /** The counts per site and species, maintained only after they have been requested. */
  private speciesCounts: Int32Array | undefined;
  /** The lists of handles that user code has asked for, by `keyOf`. They are kept up to date from then on. */
  private readonly handleLists = new Map<number, HandleList>();
  private readonly starts: Int32Array;
  private readonly lengths: Int32Array;
  private readonly capacities: Int32Array;

  constructor(
    private readonly population: Population,
    sites: number,
    private readonly speciesCount: number,
  ) {
    this.starts = new Int32Array(sites);
    this.lengths = new Int32Array(sites);
    this.capacities = new Int32Array(sites);
  }

  invalidate(): void {
    this.isBuilt = false;
    this.speciesCounts = undefined;
    this.handleLists.clear();
  }

  /** The individuals at a site, as a view that is valid until the next `add` or `remove`. */
  at(site: number): Int32Array {
    if (!this.isBuilt) this.build();
    return this.entries.subarray(this.starts[site], this.starts[site] + this.lengths[site]);
  }

  /** The handles of a species at a site, as a list that changes with each `add` and `remove`. */
  handlesAt<Made extends Handle>(site: number, species: number, handleOf: (x: number) => Made): readonly Made[] {
    const key = this.keyOf(site, species);
    let list = this.handleLists.get(key);
    if (!list) {
      const indices = this.at(site).filter((x) => species === ALL_SPECIES || this.population.species[x] === species);
      list = { handles: Array.from(indices, (x) => handleOf(x)), handleOf };
      this.handleLists.set(key, list);
    }
    return list.handles as Made[];
  }

  countOf(site: number, species: number): number {
    if (!this.speciesCounts) {
      const { status, count } = this.population;
      this.speciesCounts = new Int32Array(this.starts.length * this.speciesCount);
      for (let x = 0; x < count; x++) if (status[x] === LIVING) this.updateCount(this.speciesCounts, x, 1);
    }
    return this.speciesCounts[site * this.speciesCount + species];
  }

  add(x: number): void {
    if (this.speciesCounts) this.updateCount(this.speciesCounts, x, 1);
    if (this.isBuilt) this.addToLists(x);
  }

  remove(x: number): void {
    if (this.speciesCounts) this.updateCount(this.speciesCounts, x, -1);
    if (this.isBuilt) this.removeFromLists(x);
  }

  /** Fills `drawn` with other individuals at x's site, drawn without replacement. Returns how many were drawn. */
  drawPartners(x: number, drawn: Int32Array, random: Random): number {
    if (!this.isBuilt) this.build();
    const { entries } = this;
    const site = this.population.site[x];
    const start = this.starts[site];
    const others = this.lengths[site] - 1;
    const count = Math.min(drawn.length, others);
    const own = start + this.listIndices[x];
    // A partial Fisher–Yates shuffle from the end of the list, which the second loop undoes.
    entries[own] = entries[start + others];
    for (let i = 0; i < count; i++) {
      const pick = start + random.integer(others - i);
      drawn[i] = entries[pick];
      entries[pick] = entries[start + others - i - 1];
      entries[start + others - i - 1] = pick;
    }
    for (let i = count - 1; i >= 0; i--) {
      const pick = entries[start + others - i - 1];
      entries[start + others - i - 1] = entries[pick];
      entries[pick] = drawn[i];
    }
    entries[own] = x;
    return count;
  }

  private addToLists(x: number): void {
    this.append(x, this.population.site[x]);
    if (this.handleLists.size > 0) for (const { handles, handleOf } of this.listsOf(x)) handles.push(handleOf(x));
  }

  private removeFromLists(x: number): void {
    if (this.handleLists.size > 0) this.removeHandle(x);
    const { entries, listIndices } = this;
    const site = this.population.site[x];
    const start = this.starts[site];
    const last = entries[start + --this.lengths[site]];
    entries[start + listIndices[x]] = last;
    listIndices[last] = listIndices[x];
  }

  private keyOf(site: number, species: number): number {
    return site * (this.speciesCount + 1) + species;
  }

  private listsOf(x: number): HandleList[] {
    const { site, species } = this.population;
    return [species[x], ALL_SPECIES].flatMap((one) => this.handleLists.get(this.keyOf(site[x], one)) ?? []);
  }

  private removeHandle(x: number): void {
    for (const { handles, handleOf } of this.listsOf(x)) {
      handles[handles.indexOf(handleOf(x))] = handles[handles.length - 1];
      handles.pop();
    }
  }

  private updateCount(speciesCounts: Int32Array, x: number, change: number): void {
    speciesCounts[this.population.site[x] * this.speciesCount + this.population.species[x]] += change;
  }

  /** Each loop has a method of its own, or V8 would discard its optimised code in many generations. */
  private build(): void {
    const { count } = this.population;
    if (this.entries.length < 2 * count) this.entries = new Int32Array(4 * count);
    this.capacities.fill(0);
    this.lengths.fill(0);
    this.used = 0;
    this.countLiving();
    this.listLiving();
    this.isBuilt = true;
  }

  private countLiving(): void {
    const { site, status, count } = this.population;
    for (let x = 0; x < count; x++) this.capacities[site[x]] += +(status[x] === LIVING);
  }

  /** Gives each occupied site half as much capacity again as `countLiving` found, and fills its list. */
  private listLiving(): void {
    const { site, status, count } = this.population;
    const { starts, lengths, capacities } = this;
    for (let x = 0; x < count; x++) {
      if (status[x] !== LIVING) continue;
      const siteOfX = site[x];
      if (lengths[siteOfX] === 0) {
        capacities[siteOfX] += (capacities[siteOfX] + 1) >> 1;
        starts[siteOfX] = this.used;
        this.used += capacities[siteOfX];
      }
      this.append(x, siteOfX);
    }
  }

  private append(x: number, site: number): void {
    const length = this.lengths[site];
    if (length === this.capacities[site]) this.grow(site);
    if (x >= this.listIndices.length) this.listIndices = resized(this.listIndices, this.population.status.length);
    this.entries[this.starts[site] + length] = x;
    this.listIndices[x] = length;
    this.lengths[site] = length + 1;
  }

  private grow(site: number): void {
    const length = this.lengths[site];
    const capacity = 2 * length + 2;
    if (this.used + capacity > this.entries.length) this.entries = resized(this.entries, 2 * (this.used + capacity));
    this.entries.copyWithin(this.used, this.starts[site], this.starts[site] + length);
    this.starts[site] = this.used;
    this.capacities[site] = capacity;
    this.used += capacity;
  }
}
