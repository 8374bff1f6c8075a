// The types through which users of the library see a run.
import type { Graph } from "../../graphs/graph.ts";

/**
 * An individual's value in each space: a number, or a list if the space has several dimensions. It is typed as both, so
 * that `x.z * 2` and `x.u[0]` need no cast.
 */
export type TraitValues = Readonly<Record<string, number & readonly number[]>>;

/**
 * The same for users' own annotations. Unlike `TraitValues`, it can also be written out, as in `birth({ z: 0.5 })`. In
 * `x.u.map((v) => …)`, give `v` a type, or annotate `x` as `TraitsIndividual["traits"]`.
 */
// biome-ignore lint/suspicious/noExplicitAny: no other type takes 0.5, and allows both `x.z * 2` and `x.u[0]`.
export type Traits = Readonly<Record<string, any>>;

export interface Individual {
  readonly id: number;
  /** The parent's id; `null` for a founder. */
  readonly parent: number | null;
  readonly born: number;
  /** `null` while alive. */
  readonly died: number | null;
  readonly traits: TraitValues;
}

/** The current population. Its methods return copies. */
export interface TraitsView {
  /** The number of living individuals. */
  readonly size: number;
  /** The names of the coordinates, as in the tables. */
  readonly coordinates: readonly string[];
  /** Each individual's value of a coordinate, `geo` or `id`. All columns share one order, which events change. */
  column(name: string): Float64Array;
  /** The living individuals, sorted by id. */
  individuals(): Individual[];
  /** The ancestors of a living individual, from its parent back to its founder. Needs `record: ["lineages"]`. */
  ancestors(id: number): Individual[];
  /** This run's graphs of a space: one, or the list that `active` indexes. */
  graphs(space: string): readonly Graph[];
}

/** The population, which may be changed between advances. Such changes count neither as births nor as deaths. */
export interface TraitsState extends TraitsView {
  /** Adds `count` founders (by default one), born now, with a value in every space: `add({ patch: 0, z: 0.5 }, 10)`. */
  add(traits: Readonly<Record<string, number | readonly number[]>>, count?: number): void;
  /** Removes the individuals for which `test` holds: `remove(({ traits }) => traits.z > 1)`. */
  remove(test: (individual: Individual) => boolean): void;
}
