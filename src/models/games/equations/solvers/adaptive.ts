// The adaptive solver of `ode`.
import { ScenarioError } from "../../../../core/checking/errors.ts";
import { defaultMaxStep, OdeSolver, type SavedSolver } from "../../../../core/numerics/ode-solver.ts";
import { discontinuitiesOf } from "../../../../formula/discontinuities.ts";
import { divide } from "../../../../formula/simd/terms.ts";
import type { EquationsConfig } from "../schema.ts";
import { clampAndNormalise } from "../system/steps.ts";
import { type System, writeForcings } from "../system/system.ts";
import type { Solver } from "./solver.ts";
import {
  type CreateSolver,
  compileRates,
  compileScores,
  isAtEquilibrium,
  type ScoresOf,
  WellMixedSolver,
} from "./well-mixed.ts";

/** The furthest below 0 that the adaptive solver's truncation error may take a share. */
const MAX_OVERSHOOT = 1e-9;

/**
 * The absolute tolerance of the adaptive solver. Without inflow it is tiny, because a rare strategy can recover from
 * any share. With inflow, an empty state first grows like a high power of time, which no step can follow to a relative
 * tolerance.
 */
function absoluteTolerance({ populations }: System, rtol: number): number {
  const hasInflow = populations.some(
    ({ settings }) => settings.mutation.probability > 0 || settings.game.kind === "sir",
  );
  return hasInflow ? rtol * 1e-15 : 1e-280;
}

/** Removes the solver's overshoot below 0. A true fall below 0, from reversed flows or negative births, is an error. */
function removeOvershoot({ y, time }: OdeSolver, system: System, backward: boolean): void {
  const negative = y.findIndex((value) => value < -MAX_OVERSHOOT);
  if (negative >= 0) {
    const reason = `the ${backward ? "reversed " : ""}flows take ${system.names[negative]} below 0 before t = ${time}`;
    const remedy = "End the run earlier, or use solver: euler, whose steps keep it at 0.";
    throw new ScenarioError(["equations", backward ? "backward" : "solver"], `${reason}. ${remedy}`);
  }
  y.set(clampAndNormalise(system, [...y], divide) as number[]);
}

class AdaptiveSolver extends WellMixedSolver implements Solver<SavedSolver> {
  constructor(
    system: System,
    private readonly solver: OdeSolver,
    scoresOf: ScoresOf,
    private readonly backward: boolean,
  ) {
    super(system, solver.y, scoresOf);
  }

  get time(): number {
    return this.solver.time;
  }

  advanceTo(time: number, pause?: () => boolean): boolean {
    const { solver } = this;
    if (time <= solver.time) return true;
    solver.restart(); // The state may have been changed.
    if (!solver.advanceTo(time, pause)) return false;
    removeOvershoot(solver, this.system, this.backward);
    return true;
  }

  step(): void {
    const { solver } = this;
    solver.restart();
    solver.step(solver.time + 1);
    removeOvershoot(solver, this.system, this.backward);
  }

  isAbsorbed(): boolean {
    return isAtEquilibrium(this.system, this.state, this.time);
  }

  save(): SavedSolver {
    return this.solver.save();
  }

  restore(saved: SavedSolver): void {
    this.solver.restore(saved);
  }
}

/** A function of time cannot be searched for its discontinuities, so with one the steps are kept short. */
const USUAL_MAX_STEP = 0.01;

export function adaptiveSolver(
  system: System,
  { rtol, backward, max_step }: EquationsConfig,
  horizon: number,
): CreateSolver {
  const formulas = system.populations.flatMap(
    ({ settings: { game } }) => (game.kind === "sir" && game.infectionFormula) || [],
  );
  const isOpaque = system.forcings.length > formulas.length;
  const maxStep = max_step ?? (isOpaque ? defaultMaxStep(USUAL_MAX_STEP, horizon) : undefined);
  const size = system.names.length;
  const compiled = compileRates(system, backward);
  const scoresOf = compileScores(system);
  const onFailure = { path: ["equations", "solver"], remedy: "Use euler, whose steps are fixed." };

  return () => {
    const { cells, run } = compiled();
    function rates(time: number, y: Float64Array, into: Float64Array): void {
      for (let i = 0; i < size; i++) cells[i] = y[i];
      writeForcings(system, time, cells, size);
      run(0, 1);
      for (let i = 0; i < size; i++) into[i] = cells[i];
    }
    const atol = absoluteTolerance(system, rtol);
    const solver = new OdeSolver({
      size,
      rates,
      rtol,
      atol,
      nextDiscontinuity: discontinuitiesOf(formulas),
      maxStep,
      horizon,
      onFailure,
    });
    return new AdaptiveSolver(system, solver, scoresOf, backward);
  };
}
