// The seven functions that make up a model, as a user of TypeScript sees them.
import type { Numbers } from "../../../core/family.ts";
import type { RandomDraws } from "../../../formula/random-draws.ts";
import type { UserParams } from "../../../formula/user-functions.ts";
import type { List, Matrix, Scalar, Trait } from "../parameters/definitions.ts";

/** States, or their rates, by name. */
export type States = Record<string, number>;

export interface GlobalStates {
  readonly glb: States;
}

export interface AllStates extends GlobalStates {
  readonly ind: States;
}

export interface GlobalParameters {
  /** Profiles have their present values; under `individuals`, their means over the step. */
  readonly glb: {
    readonly N0: number;
    readonly dX_in: number;
    readonly k_V: number;
    readonly V_patch: number;
    readonly T: number;
    readonly C_W: readonly number[];
  };
  readonly params: UserParams;
}

// biome-ignore lint/suspicious/noExplicitAny: with number here, `{...p.ind, kappa: 0.8}` would be refused for its lists.
type OwnParameters = Record<string, any>;

/** What `gen_ind_params` gave: by default the entries of `spc`, and the traits. */
export type IndividualParameters = OwnParameters &
  Record<Scalar | Trait, number> &
  Record<Matrix, number[][]> &
  Record<List, number[]>;

export interface AllParameters extends GlobalParameters {
  readonly ind: IndividualParameters;
}

/** Values of parameters that the young get in place of those that they draw. One number may stand for a whole list. */
export type Inherited = Readonly<Record<string, Numbers>>;
/** The same values for all eggs, or a function that is called for each. */
export type Inheritance = Inherited | (() => Inherited);

export interface Individual {
  readonly id: number;
  readonly cohort: number;
  /** Days since it entered the run, and the same in steps. */
  readonly age: number;
  readonly ageInSteps: number;
  readonly alive: boolean;
  readonly u: AllStates;
  readonly p: AllParameters;
  /** If it is called more than once, the first cause is recorded. */
  die(cause: string): void;
  /** Lays eggs, which enter at the end of the step. It takes nothing from the individual's states. */
  spawn(eggs: number, inherited?: Inheritance): void;
}

export interface World {
  /** The step's start for `global_rules`, and its end for `individual_rules`. */
  readonly t: number;
  readonly dt: number;
  readonly u: GlobalStates;
  readonly p: GlobalParameters;
  readonly individuals: readonly Individual[];
  readonly random: RandomDraws;
}

/** Components must keep no data between calls. Put such data in states, so that checkpoints hold it. */
export interface Components {
  gen_ind_params(p: GlobalParameters, random: RandomDraws): Record<string, Numbers>;
  init_global_statevars(p: GlobalParameters): States;
  init_individual_statevars(p: AllParameters, identity: { readonly id: number; readonly cohort: number }): States;
  /** Sets the global rates in `d`, which start at 0. */
  global_ode(d: GlobalStates, u: GlobalStates, p: GlobalParameters, t: number): void;
  /** Sets the individual's rates and adds to the global ones. `share` is the fraction of its demand on X that is met. */
  individual_ode(d: AllStates, u: AllStates, p: AllParameters, t: number, share: number): void;
  global_rules(world: World): void;
  individual_rules(individual: Individual, world: World): void;
}

/**
 * Any of the seven may be left out, and yet a program that has them all can call one without a check. The member with
 * `void` admits no further value: it only keeps TypeScript from adding `undefined` to the type of an optional property.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: see above.
export type GivenComponents = { [Name in keyof Partial<Components>]: Components[Name] | (Components[Name] & void) };

/** Under `ode`, the solver stops where `when` reaches 0 from either side, and lets `action` change the states. */
export interface OdeEvent {
  /** With a name, it gets a row in the table `events`. */
  readonly name?: string;
  when(u: AllStates, p: AllParameters, t: number): number;
  action?(u: AllStates, p: AllParameters, t: number): void;
}
