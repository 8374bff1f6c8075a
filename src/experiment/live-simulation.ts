// One run that its user advances, reads and changes.

import { suggest } from "../core/checking/wording.ts";
import type { SavedState } from "../core/family.ts";
import { numberColumns, type Table } from "../core/table.ts";
import type { Experiment } from "./experiment.ts";
import type { IntervenedSimulation } from "./interventions/simulation.ts";
import type { ParamValue } from "./param-value.ts";
import { RowBuffer, tableOf } from "./rows.ts";
import { createTaskSimulation } from "./task.ts";

export interface LiveSimulation<State> {
  readonly time: number;
  /** Nothing can change any more. */
  readonly absorbed: boolean;
  /** The individuals and their environment, to read and to change. Each family's page describes its own. */
  readonly state: State;
  /** Advances to `time`, which may lie beyond `until`. */
  advanceTo(time: number): void;
  /** Advances by the model's smallest step: an event, a step or a generation. */
  step(): void;
  /**
   * Gives names in `params` other values from now on, as an intervention does: `simulation.set({b: 1.4})`. It refuses
   * those that fix a size, a graph, the start or the times, and the run is then as it was.
   */
  set(params: Readonly<Record<string, ParamValue>>): void;
  /** A table's rows for the present, from `t` on; `series` by default. One that needs history must be in `record`. */
  table(name?: string): Table;
  /** A copy of the state, random stream included, that `structuredClone` can carry. */
  save(): SavedState;
  /** Continues from what a simulation of the same scenario, seed and task has saved. */
  restore(saved: SavedState): void;
}

/** Which of a scenario's runs is meant. All count from 0, which is the default. */
export interface TaskChoice {
  readonly point?: number;
  readonly replicate?: number;
  readonly treatment?: number;
}

function checkIndex(name: string, index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new RangeError(
    `There is no ${name} ${index}. Use a whole number from 0${count < Infinity ? ` to ${count - 1}` : ""}.`,
  );
}

export function createLiveSimulation<State>(experiment: Experiment, choice: TaskChoice): LiveSimulation<State> {
  const { point = 0, replicate = 0, treatment = 0 } = choice;
  checkIndex("point", point, experiment.sweep.count);
  checkIndex("replicate", replicate, Infinity);
  const { model } = experiment.point(point);
  checkIndex("treatment", treatment, model.variants?.count ?? 1);
  const simulation = createTaskSimulation(experiment, point, replicate, treatment, true) as IntervenedSimulation;
  return {
    get time() {
      return simulation.time;
    },
    get absorbed() {
      return simulation.absorbed;
    },
    get state() {
      return simulation.state as State;
    },
    advanceTo(time) {
      if (!(time >= simulation.time && time < Infinity)) {
        throw new RangeError(`A simulation at t = ${simulation.time} cannot advance to ${time}. Give a later time.`);
      }
      simulation.advanceTo(time);
    },
    step: () => simulation.step(),
    set: (params) => simulation.set(params),
    table(name = "series") {
      const known = Object.keys(model.tables);
      if (!known.includes(name)) throw new RangeError(`There is no table ${name}. ${suggest(name, known)}`);
      const columns = [...numberColumns("t"), ...model.tables[name].columns];
      const buffer = new RowBuffer(columns);
      simulation.observers[name]((cells, time = simulation.time) => buffer.add([time], cells));
      return tableOf([buffer.block()], columns);
    },
    save: () => simulation.save(),
    restore: (saved) => simulation.restore(saved),
  };
}
