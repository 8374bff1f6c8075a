import type { Emit, Observer, SavedState, Simulation } from "../../../core/family.ts";
import type { NodeNames } from "../../../graphs/names.ts";
import type { Solver } from "./solvers/solver.ts";
import type { EquationsState } from "./state.ts";
import { meanOf, seriesRow } from "./system/scores.ts";
import type { System } from "./system/system.ts";

/** `stop: monomorphic` counts smaller shares as extinct. */
const MIN_SHARE = 1e-9;

function isMonomorphic({ populations }: System, shares: readonly number[]): boolean {
  return populations.every(
    ({ settings, first }) => settings.active.filter((strategy) => shares[first + strategy] >= MIN_SHARE).length <= 1,
  );
}

function emitField(field: readonly Float64Array[], names: NodeNames, emit: Emit): void {
  const cells = new Float64Array(1 + field.length);
  for (let node = 0; node < field[0].length; node++) {
    cells[0] = node;
    for (let i = 0; i < field.length; i++) cells[1 + i] = field[i][node];
    emit(names ? [...cells, names[node]] : cells);
  }
}

export class EquationsSimulation implements Simulation<EquationsState> {
  readonly observers: Record<string, Observer>;

  constructor(
    private readonly system: System,
    private readonly solver: Solver,
    readonly state: EquationsState,
    names: NodeNames,
  ) {
    this.observers = {
      series: (emit) => emit(seriesRow(system, solver.field.map(meanOf), solver.scores())),
      field: (emit) => emitField(solver.field, names, emit),
    };
  }

  get time(): number {
    return this.solver.time;
  }

  get absorbed(): boolean {
    return this.solver.isAbsorbed();
  }

  advanceTo(time: number, pause?: () => boolean): boolean {
    return this.solver.advanceTo(time, pause);
  }

  step(): void {
    this.solver.step();
  }

  holds(word: string): boolean {
    return word === "monomorphic" && isMonomorphic(this.system, this.solver.field.map(meanOf));
  }

  save(): SavedState {
    return this.solver.save();
  }

  restore(saved: SavedState): void {
    this.solver.restore(saved);
  }
}
