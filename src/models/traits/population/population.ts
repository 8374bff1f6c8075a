import { resized } from "../../../core/arrays/resized.ts";
import { ScenarioError } from "../../../core/checking/errors.ts";
import { LIMITS } from "../../../core/checking/limits.ts";
import { counted } from "../../../core/checking/wording.ts";
import type { Layout } from "../spaces.ts";
import { Ancestry, type SavedAncestry } from "./ancestry.ts";

// The fields of an individual's record. They are used together, so they share a cache line. All but the id are its origin.
const ID = 0;
const PARENT = 1;
const BORN = 2;
/** Throughout an individual's life, its geotrait is this offset plus position × t. */
const GEO_OFFSET = 3;
const FIELDS = 4;
/** Above this many coordinates, `copyWithin` is faster than a loop. */
const MAX_LOOP_COPY = 24;

export type SavedPopulation = {
  /** `size`, `births`, `deaths` and `nextId`. */
  readonly counts: readonly number[];
  readonly values: Float64Array;
  readonly records: Float64Array;
  readonly ancestry: SavedAncestry | undefined;
};

/** What a run keeps besides each individual's id and coordinates. Both cost time, so they are kept only if they are read. */
export interface Tracking {
  /** Each individual's parent, time of birth and geotrait. */
  readonly origins?: boolean;
  readonly ancestry?: boolean;
}

export function checkMemory(count: number, width: number): void {
  if (count * width <= LIMITS.coordinates) return;
  const individuals = `${counted(count, "individual")} with ${counted(width, "coordinate")} each`;
  throw new ScenarioError(["spaces"], `${individuals} need too much memory. Use fewer individuals or dimensions.`);
}

function copyRow(array: Float64Array, width: number, from: number, to: number): void {
  if (width === 1) array[to] = array[from];
  else copyWideRow(array, width, from * width, to * width);
}

function copyWideRow(array: Float64Array, width: number, from: number, to: number): void {
  if (width > MAX_LOOP_COPY) array.copyWithin(to, from, from + width);
  else for (let k = 0; k < width; k++) array[to + k] = array[from + k];
}

/** What formulas read of some individuals, and how messages name them. */
export type Individuals = Pick<Population, "values" | "width" | "describe">;

/** The living individuals, at indices 0 … size − 1. When one dies, the last one moves to its index. */
export class Population {
  size = 0;
  births = 0;
  deaths = 0;
  /** Coordinates per individual. */
  readonly width: number;
  /** Coordinate c of individual i is at i × width + c. The array is replaced as the population grows. */
  values = new Float64Array(0);
  readonly ancestry: Ancestry | undefined;
  private records = new Float64Array(0);
  /** The length of a record: 1 without origins. */
  private readonly fields: number;
  private capacity = 0;
  private nextId = 0;
  /** Accumulates what `prefetch` reads, so that the compiler cannot remove the reads. */
  private prefetchSink = 0.5;
  /** The index of the position among the coordinates. Without a position it is 0, and the geotrait is never read. */
  private readonly position: number;

  constructor(
    readonly layout: Layout,
    tracking: Tracking,
  ) {
    this.width = layout.coordinates.length;
    this.position = layout.position?.index ?? 0;
    this.fields = tracking.origins ? FIELDS : 1;
    this.ancestry = tracking.ancestry ? new Ancestry(this.width) : undefined;
  }

  requireAncestry(): Ancestry {
    if (this.ancestry) return this.ancestry;
    throw new ScenarioError(["record"], "this run keeps no history. Add lineages, pairs or tree to record.");
  }

  id(i: number): number {
    return this.records[i * this.fields + ID];
  }

  /** The parent's id, or NaN for a founder. */
  parent(i: number): number {
    return this.origin(i, PARENT);
  }

  born(i: number): number {
    return this.origin(i, BORN);
  }

  geo(i: number, t: number): number {
    return this.origin(i, GEO_OFFSET) + this.values[i * this.width + this.position] * t;
  }

  coordinatesOf(i: number): Float64Array {
    return this.values.subarray(i * this.width, (i + 1) * this.width);
  }

  /** A copy of each individual's value of one coordinate. */
  column(coordinate: number): Float64Array {
    const { values, width } = this;
    const column = new Float64Array(this.size);
    for (let i = 0; i < column.length; i++) column[i] = values[i * width + coordinate];
    return column;
  }

  geoColumn(t: number): Float64Array {
    return new Float64Array(this.size).map((_, i) => this.geo(i, t));
  }

  /** The indices of all individuals, sorted by id. */
  byId(): Int32Array {
    return Int32Array.from({ length: this.size }, (_, i) => i).sort((i, j) => this.id(i) - this.id(j));
  }

  /** `individual 7 (patch = 2, z = 0.25)`, for messages. */
  describe(i: number): string {
    const shown = this.layout.coordinates.slice(0, 6).map(({ name }, c) => `${name} = ${this.coordinatesOf(i)[c]}`);
    return `individual ${this.id(i)} (${shown.join(", ")}${shown.length < this.width ? ", …" : ""})`;
  }

  /** Loads the individuals at these indices into the CPU cache. */
  prefetch(indices: Int32Array): void {
    const { values, records, width, fields, size } = this;
    for (let k = 0; k < indices.length; k++) {
      const i = Math.min(indices[k], size - 1);
      this.prefetchSink += values[i * width] + records[i * fields] + records[(i + 1) * fields - 1];
    }
  }

  addFounder(coordinates: ArrayLike<number>, t: number): void {
    const offset = this.nextOffset();
    this.values.set(coordinates, offset);
    if (this.fields > 1) this.writeOrigin(NaN, t, 0);
    this.ancestry?.add(-1, this.nextId, t, this.values, offset);
    this.append();
  }

  /** Copies the coordinates of `parent` to the first free index, where they can be mutated. Returns their offset. */
  beginBirth(parent: number): number {
    const offset = this.nextOffset();
    copyRow(this.values, this.width, parent, this.size);
    return offset;
  }

  /** Adds the offspring that `beginBirth` prepared to the population. */
  finishBirth(parent: number, t: number): void {
    if (this.fields > 1) this.inheritOrigin(parent, t);
    this.ancestry?.add(parent, this.nextId, t, this.values, this.size * this.width);
    this.append();
    this.births++;
  }

  remove(i: number, t: number): void {
    const last = --this.size;
    copyRow(this.values, this.width, last, i);
    copyRow(this.records, this.fields, last, i);
    this.ancestry?.remove(i, t);
  }

  save(): SavedPopulation {
    return {
      counts: [this.size, this.births, this.deaths, this.nextId],
      values: this.values.slice(0, this.size * this.width),
      records: this.records.slice(0, this.size * this.fields),
      ancestry: this.ancestry?.save(),
    };
  }

  restore({ counts, values, records, ancestry }: SavedPopulation): void {
    const [size] = counts;
    if ((this.ancestry && !ancestry) || records.length < size * this.fields) {
      throw new ScenarioError(
        ["record"],
        "this state was saved without history. Use the same record as the run that saved it.",
      );
    }
    [this.size, this.births, this.deaths, this.nextId] = counts;
    this.reserve(this.size);
    this.values.set(values);
    // The state may have origins that this run does not need.
    this.records.set(records.length > size * this.fields ? records.filter((_, k) => k % FIELDS === ID) : records);
    if (ancestry) this.ancestry?.restore(ancestry);
  }

  /** The offset of the first free index in `values`, which grows if it is full. */
  private nextOffset(): number {
    if (this.size === this.capacity) this.reserve(this.size + 1);
    return this.size * this.width;
  }

  /** Grows the arrays to hold at least `count` individuals. */
  private reserve(count: number): void {
    if (count <= this.capacity) return;
    checkMemory(count, this.width);
    this.capacity = Math.min(Math.floor(LIMITS.coordinates / this.width), Math.max(count, 2 * this.capacity, 16));
    this.values = resized(this.values, this.capacity * this.width);
    this.records = resized(this.records, this.capacity * this.fields);
  }

  /** Gives the individual at the first free index its id, and counts it among the living. */
  private append(): void {
    this.records[this.size++ * this.fields + ID] = this.nextId++;
  }

  private origin(i: number, field: number): number {
    if (this.fields === 1) throw new Error("This run does not track the origins of its individuals.");
    return this.records[i * FIELDS + field];
  }

  private inheritOrigin(parent: number, t: number): void {
    const { values, width, records, position } = this;
    const shift = values[parent * width + position] - values[this.size * width + position];
    this.writeOrigin(records[parent * FIELDS + ID], t, records[parent * FIELDS + GEO_OFFSET] + shift * t);
  }

  private writeOrigin(parentId: number, t: number, geoOffset: number): void {
    const { records } = this;
    const record = this.size * FIELDS;
    records[record + PARENT] = parentId;
    records[record + BORN] = t;
    records[record + GEO_OFFSET] = geoOffset;
  }
}
