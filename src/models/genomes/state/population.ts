import type { Random } from "../../../core/random/random.ts";
import { shuffle } from "../../../core/random/samplers.ts";
import type { MemoryBudget } from "../memory-budget.ts";

export const DEAD = 0;
export const LIVING = 1;
/** Born, but not yet recruited, and so invisible to other individuals. */
export const NEWBORN = 2;

export const NONE = -1;

export const SEXES = [null, "female", "male"] as const;

const REALS = ["id", "parent", "parent2", "energy", "balance", "z", "own"] as const;
const INTEGERS = ["status", "species", "site", "age", "sex", "genome", "met"] as const;
export type FieldName = (typeof REALS)[number] | (typeof INTEGERS)[number];

/** Fields that the run does not use are absent. */
export type SavedPopulation = { readonly count: number } & { readonly [Name in FieldName]?: Float64Array | Int32Array };

/** Tracks an individual's index through compactions. The index is −1 once the individual has been dropped. */
export interface Handle {
  index: number;
}

/**
 * All individuals, with one array per field. New individuals are appended, and dead ones stay until the next `compact`.
 * That also puts the individuals in the order of their turns, so that a generation reads memory sequentially.
 */
export class Population {
  /** The number of indices in use, including those of dead individuals. */
  count = 0;
  /** Ids count from 1. A parent's id is 0 if there is no parent. */
  id = new Float64Array(0);
  parent = new Float64Array(0);
  parent2 = new Float64Array(0);
  energy = new Float64Array(0);
  /** b: what encounters have added to fitness since the last `select`. */
  balance = new Float64Array(0);
  /** `phenotypes` entries per individual. */
  z = new Float64Array(0);
  /** The user's states: `ownStates` entries per individual. */
  own = new Float64Array(0);
  status = new Int32Array(0);
  species = new Int32Array(0);
  site = new Int32Array(0);
  age = new Int32Array(0);
  /** An index of `SEXES`. */
  sex = new Int32Array(0);
  /** A row of the species' gene pool. */
  genome = new Int32Array(0);
  /** The species that have been met: a bit for each, in `metWords` entries per individual. */
  met = new Int32Array(0);
  /** By index, the handles of the individuals that user code has requested. */
  handles: (Handle | undefined)[] = [];

  readonly metWords: number;
  private readonly fields: readonly FieldName[];
  private capacity = 0;
  private order = new Int32Array(0);
  private buffer = new ArrayBuffer(0);

  constructor(
    readonly phenotypes: number,
    speciesCount: number,
    private readonly ownStates: number,
    /** These fields stay 0. They are never written, and so cost neither time nor memory. */
    private readonly unusedFields: readonly FieldName[],
    private readonly memory: MemoryBudget,
  ) {
    this.fields = [...REALS, ...INTEGERS].filter((name) => !unusedFields.includes(name));
    this.metWords = (speciesCount + 31) >> 5;
  }

  usesField(name: FieldName): boolean {
    return !this.unusedFields.includes(name);
  }

  /** Appends `count` individuals whose fields are all 0, and returns the first index. The arrays may be replaced. */
  append(count: number): number {
    const first = this.count;
    if (first + count > this.capacity) this.reserve(2 * (first + count));
    this.count = first + count;
    return first;
  }

  reserve(capacity: number): void {
    this.memory.charge((capacity - this.capacity) * (4 * (this.phenotypes + this.ownStates) + 2 * this.metWords));
    for (const name of REALS) this[name] = this.copiedTo(new Float64Array(capacity * this.widthOf(name)), name);
    for (const name of INTEGERS) this[name] = this.copiedTo(new Int32Array(capacity * this.widthOf(name)), name);
    this.order = new Int32Array(capacity);
    this.buffer = new ArrayBuffer(capacity * Math.max(8 * this.phenotypes, 8 * this.ownStates, 4 * this.metWords));
    this.capacity = capacity;
  }

  /** Drops the dead, and puts the living before the newborns. With a generator, the living are shuffled. */
  compact(random?: Random): void {
    const { order, status, count } = this;
    const living = listByStatus(status, count, LIVING, order, 0);
    if (random) shuffle(random, order, living);
    const kept = listByStatus(status, count, NEWBORN, order, living);
    status.fill(LIVING, 0, living).fill(NEWBORN, living, kept).fill(DEAD, kept, count);

    const [reals, integers] = [new Float64Array(this.buffer), new Int32Array(this.buffer)];
    for (const name of this.fields) {
      if (name === "status") continue;
      const [field, width] = [this[name], this.widthOf(name)];
      // A sequential copy loads the field into the CPU cache before it is read in random order.
      (field instanceof Float64Array ? reals : integers).set(field.subarray(0, count * width));
      for (let k = 0; k < width; k++) {
        if (field instanceof Float64Array) gatherReals(reals, order, kept, field, width, k);
        else gatherIntegers(integers, order, kept, field, width, k);
      }
      field.fill(0, kept * width, count * width);
    }
    this.moveHandles(order.subarray(0, this.handles.length > 0 ? kept : 0));
    this.count = kept;
  }

  /** Changes the status of all newborns to living, without an unpredictable branch. */
  recruit(): void {
    const { status, count } = this;
    for (let x = 0; x < count; x++) status[x] -= (NEWBORN - LIVING) * +(status[x] === NEWBORN);
  }

  /** Invalidates the handles of dead individuals, so that their genomes can be reused. */
  detachDead(): void {
    const { handles, status } = this;
    for (let x = 0; x < handles.length; x++) if (status[x] === DEAD) setIndex(handles[x], -1);
  }

  hasMet(x: number, species: number): boolean {
    return (this.met[x * this.metWords + (species >> 5)] & (1 << species)) !== 0;
  }

  /** Whether x has met the species of y, or y that of x. One branch is easier to predict than two. */
  eitherHasMet(x: number, y: number): boolean {
    const { met, metWords } = this;
    const ofX = this.species[x];
    const ofY = this.species[y];
    return (((met[x * metWords + (ofY >> 5)] >> ofY) | (met[y * metWords + (ofX >> 5)] >> ofX)) & 1) !== 0;
  }

  meet(x: number, species: number): void {
    this.met[x * this.metWords + (species >> 5)] |= 1 << species;
  }

  clearMeetings(): void {
    if (this.usesField("met")) this.met.fill(0, 0, this.count * this.metWords);
  }

  save(): SavedPopulation {
    const fields = this.fields.map((name) => [name, this[name].slice(0, this.count * this.widthOf(name))]);
    return { count: this.count, ...Object.fromEntries(fields) };
  }

  restore(saved: SavedPopulation): void {
    this.moveHandles(new Int32Array(0));
    this.count = 0;
    this.reserve(2 * saved.count);
    this.count = saved.count;
    for (const name of this.fields) {
      const values = saved[name];
      if (!values) throw new Error(`The saved state has no field ${name}. Restore a state of the same scenario.`);
      this[name].set(values);
    }
  }

  private widthOf(name: FieldName): number {
    if (name === "z") return this.phenotypes;
    if (name === "own") return this.ownStates;
    return name === "met" ? this.metWords : 1;
  }

  private copiedTo<Data extends Float64Array | Int32Array>(target: Data, name: FieldName): Data {
    if (this.usesField(name)) target.set(this[name].subarray(0, this.count * this.widthOf(name)));
    return target;
  }

  private moveHandles(order: Int32Array): void {
    const { handles } = this;
    const moved = new Array<Handle | undefined>(order.length);
    for (let x = 0; x < handles.length; x++) setIndex(handles[x], -1);
    for (let x = 0; x < order.length; x++) moved[x] = handles[order[x]];
    for (let x = 0; x < order.length; x++) setIndex(moved[x], x);
    this.handles = moved;
  }
}

function setIndex(handle: Handle | undefined, index: number): void {
  if (handle) handle.index = index;
}

/** Appends the indices with the `wanted` status after the first `length` entries of `list`. Returns the new length. */
function listByStatus(status: Int32Array, count: number, wanted: number, list: Int32Array, length: number): number {
  let listed = length;
  for (let x = 0; x < count; x++) {
    list[listed] = x;
    listed += +(status[x] === wanted);
  }
  return listed;
}

/** Copies entry k of each record, in the given order. V8 optimises the loop only if it sees a single type of array. */
type Gather<Data> = (from: Data, order: Int32Array, count: number, to: Data, width: number, k: number) => void;

const gatherReals: Gather<Float64Array> = (from, order, count, to, width, k) => {
  for (let i = 0; i < count; i++) to[i * width + k] = from[order[i] * width + k];
};

const gatherIntegers: Gather<Int32Array> = (from, order, count, to, width, k) => {
  for (let i = 0; i < count; i++) to[i * width + k] = from[order[i] * width + k];
};
