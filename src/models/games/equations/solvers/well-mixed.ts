// What the solvers of `ode` and `sde` have in common.
import type { Random } from "../../../../core/random/random.ts";
import { multiply, type Term } from "../../../../formula/simd/terms.ts";
import { compileRecurrence, type Recurrence, scalarSlots } from "../../../../formula/simd/workspace.ts";
import { countWeightedScores, weightedScores } from "../system/scores.ts";
import { ratesOf } from "../system/steps.ts";
import type { System } from "../system/system.ts";
import { EQUILIBRIUM_RATE, type Solver } from "./solver.ts";

/** Starts a run. The work that replicates share is already done. */
export type CreateSolver = (random: Random) => Solver;

/** Nothing is compiled until its first use, so that checking a scenario stays cheap. */
export function lazily(compile: () => Recurrence): () => Recurrence {
  let compiled: Recurrence | undefined;
  return () => {
    compiled ??= compile();
    return compiled;
  };
}

/** `run(0, 1)` reads the state and the forcings from the first cell on, and replaces the state with dx/dt. */
export function compileRates(system: System, backward: boolean): () => Recurrence {
  const { names, forcings, cost } = system;
  const [inputs, outputs] = [scalarSlots(0, names.length + forcings.length), scalarSlots(0, names.length)];
  const calculate = (values: readonly Term[]): Term[] =>
    ratesOf(system, values).map((rate) => multiply(backward ? -1 : 1, rate));
  return lazily(() => compileRecurrence({ inputs, outputs, stride: 1, cost, calculate }, inputs.length));
}

/** The `weightedScores` of a state, valid until the next call. */
export type ScoresOf = (state: Float64Array) => Float64Array;

export function compileScores(system: System): ScoresOf {
  const { names, cost } = system;
  const [inputs, outputs] = [scalarSlots(0, names.length), scalarSlots(names.length, countWeightedScores(system))];
  const calculate = (state: readonly Term[]): Term[] => weightedScores(system, state);
  const program = { inputs, outputs, stride: 1, cost, calculate };
  const compiled = lazily(() => compileRecurrence(program, inputs.length + outputs.length));
  return (state) => {
    const { cells, run } = compiled();
    cells.set(state);
    run(0, 1);
    return cells.subarray(inputs.length, inputs.length + outputs.length);
  };
}

export const inputsAt = ({ forcings }: System, state: Float64Array, time: number): number[] => [
  ...state,
  ...forcings.map((forcing) => forcing(time)),
];

export function isAtEquilibrium(system: System, state: Float64Array, time: number): boolean {
  return (ratesOf(system, inputsAt(system, state, time)) as number[]).every(
    (rate) => Math.abs(rate) < EQUILIBRIUM_RATE,
  );
}

/** The solvers are classes because V8 is slow to create and collect an object literal that has a getter. */
export abstract class WellMixedSolver {
  readonly field: readonly Float64Array[];

  constructor(
    protected readonly system: System,
    protected readonly state: Float64Array,
    private readonly scoresOf: ScoresOf,
  ) {
    this.field = system.names.map((_, i) => state.subarray(i, i + 1));
  }

  scores(): Float64Array {
    return this.scoresOf(this.state);
  }
}
