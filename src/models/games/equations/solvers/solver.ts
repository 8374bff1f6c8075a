import { ScenarioError } from "../../../../core/checking/errors.ts";
import type { SavedState } from "../../../../core/family.ts";

/** A state counts as an equilibrium once all |dx/dt| are below this. */
export const EQUILIBRIUM_RATE = 1e-9;

/** Integrates one run. Its methods mean the same as those of a `Simulation`. */
export interface Solver<Saved extends SavedState = SavedState> {
  readonly time: number;
  /**
   * For each entry of the system's state, its value at each node. The arrays are never replaced, and may be written to.
   */
  readonly field: readonly Float64Array[];
  advanceTo(time: number, pause?: () => boolean): boolean;
  step(): void;
  isAbsorbed(): boolean;
  /** The means over the nodes of the `weightedScores`. Read them at once, as their memory may be reused. */
  scores(): ArrayLike<number>;
  save(): Saved;
  restore(saved: Saved): void;
}

export function throwNotFinite(time: number): never {
  const message = `the state is no longer finite at t = ${Number(time.toPrecision(10))}`;
  throw new ScenarioError(["equations", "dt"], `${message}. Use a shorter step, or check for growth without bound.`);
}
