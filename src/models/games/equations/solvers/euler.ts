// The solvers with fixed steps: Euler's for `ode`, and Euler–Maruyama for `sde`.
import { smallVector } from "../../../../core/arrays/small-vector.ts";
import type { Random } from "../../../../core/random/random.ts";
import { normal } from "../../../../core/random/samplers.ts";
import { multiply, type Term } from "../../../../formula/simd/terms.ts";
import { compileRecurrence, scalarSlots } from "../../../../formula/simd/workspace.ts";
import { countNormals, eulerMaruyamaStep, eulerStep, hasNoFlows } from "../system/steps.ts";
import { type System, writeForcings } from "../system/system.ts";
import { FixedSteps, type SavedInterval } from "./fixed-steps.ts";
import { type Solver, throwNotFinite } from "./solver.ts";
import {
  type CreateSolver,
  compileScores,
  inputsAt,
  isAtEquilibrium,
  lazily,
  type ScoresOf,
  WellMixedSolver,
} from "./well-mixed.ts";

interface Scheme {
  readonly dt: number;
  readonly cost: number;
  /** The number of standard normal draws per step. */
  readonly normals: number;
  step(inputs: readonly Term[], h: Term, normals: readonly Term[]): Term[];
  isAbsorbed(state: Float64Array, time: number): boolean;
}

/** Takes the steps in [first, last), of which step i begins at `start` + i × `h`. */
type TakeSteps = (state: Float64Array, random: Random, start: number, h: number, first: number, last: number) => void;

/** A batch of fewer steps is cheaper to take than to test for absorption. */
const MIN_STEPS_SKIPPED = 500;
/** About this many normals are drawn at once, and their steps are then taken in one call. */
const NORMALS_PER_BLOCK = 512;

function fillNormals(random: Random, cells: Float64Array, first: number, end: number): void {
  for (let i = first; i < end; i++) cells[i] = normal(random);
}

function compileSteps(system: System, scheme: Scheme): TakeSteps {
  const { normals, cost } = scheme;
  const size = system.names.length;
  // The cells hold the state, the forcings, the length of a step, and then the normals of each step of a block.
  const lengthAt = size + system.forcings.length;
  const normalsAt = lengthAt + 1;
  const stride = Math.max(normals, 1);
  const hasForcings = system.forcings.length > 0;
  const stepsPerBlock = hasForcings ? 1 : Math.ceil(NORMALS_PER_BLOCK / stride);
  const compiled = lazily(() => {
    const draws = Array.from({ length: normals }, (_, i) => ({ at: normalsAt + i, perElement: true }));
    const calculate = (inputs: readonly Term[]): Term[] =>
      scheme.step(inputs, inputs[lengthAt], inputs.slice(normalsAt));
    const slots = { inputs: [...scalarSlots(0, normalsAt), ...draws], outputs: scalarSlots(0, size), stride };
    return compileRecurrence({ ...slots, cost, calculate }, normalsAt + stepsPerBlock * normals);
  });
  // The steps of an absorbed run need not be taken, unless a rate may change with time.
  const canSkip = normals > 0 && !hasForcings;

  return (state, random, start, h, first, last) => {
    if (canSkip && last - first >= MIN_STEPS_SKIPPED && state.includes(0) && scheme.isAbsorbed(state, start)) return;
    const { cells, run } = compiled();
    cells.set(state);
    cells[lengthAt] = h;
    for (let step = first; step < last; step += stepsPerBlock) {
      const count = Math.min(stepsPerBlock, last - step);
      writeForcings(system, start + step * h, cells, size);
      fillNormals(random, cells, normalsAt, normalsAt + count * normals);
      if (!run(0, count)) {
        // The block is taken again, to find the step that failed.
        cells.set(state);
        for (let i = 0; i < count; i++) if (!run(i, i + 1)) throwNotFinite(start + (step + i + 1) * h);
      }
      for (let i = 0; i < size; i++) state[i] = cells[i];
    }
  };
}

type SavedFixedStepRun = { clock: SavedInterval; state: Float64Array; random: Int32Array };

class FixedStepSolver extends WellMixedSolver implements Solver<SavedFixedStepRun> {
  private readonly clock: FixedSteps;

  constructor(
    system: System,
    private readonly scheme: Scheme,
    takeSteps: TakeSteps,
    scoresOf: ScoresOf,
    private readonly random: Random,
  ) {
    super(system, smallVector(system.names.length), scoresOf);
    this.clock = new FixedSteps(scheme.dt, scheme.cost, (...steps) => takeSteps(this.state, random, ...steps));
  }

  get time(): number {
    return this.clock.time;
  }

  advanceTo(time: number, pause?: () => boolean): boolean {
    return this.clock.advanceTo(time, pause);
  }

  step(): void {
    this.clock.step();
  }

  isAbsorbed(): boolean {
    return this.scheme.isAbsorbed(this.state, this.time);
  }

  save(): SavedFixedStepRun {
    return { clock: this.clock.save(), state: this.state.slice(), random: this.random.state.slice() };
  }

  restore(saved: SavedFixedStepRun): void {
    this.clock.restore(saved.clock);
    this.state.set(saved.state);
    this.random.state.set(saved.random);
  }
}

function fixedStepSolver(system: System, scheme: Scheme): CreateSolver {
  const takeSteps = compileSteps(system, scheme);
  const scoresOf = compileScores(system);
  return (random) => new FixedStepSolver(system, scheme, takeSteps, scoresOf, random);
}

export function eulerSolver(system: System, dt: number, backward: boolean): CreateSolver {
  return fixedStepSolver(system, {
    dt,
    cost: system.cost,
    normals: 0,
    step: (inputs, h) => eulerStep(system, inputs, multiply(backward ? -1 : 1, h)),
    isAbsorbed: (state, time) => isAtEquilibrium(system, state, time),
  });
}

/** `sizes` holds the N of each population. */
export function stochasticSolver(system: System, dt: number, sizes: readonly number[]): CreateSolver {
  const normals = countNormals(system);
  return fixedStepSolver(system, {
    dt,
    cost: system.cost + 14 * normals,
    normals,
    step: (inputs, h, normals) => eulerMaruyamaStep(system, inputs, { h, sizes, normals }),
    isAbsorbed: (state, time) => hasNoFlows(system, inputsAt(system, state, time)),
  });
}
