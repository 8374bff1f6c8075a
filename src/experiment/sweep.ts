// The sweep points of a scenario. Each is computed from its index, so that memory does not grow with the grid.
import { checkAll, type Fault, type KeyPath, ScenarioError } from "../core/checking/errors.ts";
import { quoted } from "../core/checking/wording.ts";
import type { Inputs } from "../core/inputs.ts";
import { type PlainMap, withValue } from "../core/plain-data.ts";
import type { Cell, Column } from "../core/table.ts";
import { type Axis, type FaultLocation, pointsAxis, type SweepKeys, sweepAxis, varyAxis } from "./axes.ts";
import { meantName, pathOf } from "./overrides.ts";
import { experimentKeys } from "./scenario.ts";

/** A swept value: where it goes in the scenario, and which axis gives it. */
interface Target {
  readonly name: string;
  readonly path: KeyPath;
  readonly axis: Axis;
}

function asText(value: unknown): string {
  if (typeof value === "function") return value.name || "function";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** `keys` are all that a scenario of this family may have. */
function targetsOf(axes: readonly Axis[], scenario: PlainMap, keys: readonly string[]): Target[] {
  const taken = new Set<string>();
  const targetOf = (axis: Axis, name: string): Target => {
    const location = axis.locate(name);
    const refusal = (message: string): ScenarioError => new ScenarioError([{ ...location, message }]);
    const path = pathOf(name, scenario, location.path);
    const first = String(path[0]);
    if (first === "model" || Object.hasOwn(experimentKeys.shape, first)) {
      throw refusal(`${first} is the same for all sweep points. Make a run for each value.`);
    }
    if (!keys.includes(first)) {
      const meant = meantName(first, scenario, keys);
      const remedy = meant ? `Did you mean ${meant}?` : "Add it to params, or give the whole path of a key, with dots.";
      throw refusal(`${quoted(first)} is neither in params nor a key. ${remedy}`);
    }
    if (taken.has(path.join("."))) throw refusal("this value is swept twice. Keep one.");
    taken.add(path.join("."));
    return { name, path, axis };
  };
  return checkAll(...axes.flatMap((axis) => axis.names.map((name) => () => targetOf(axis, name))));
}

/** The grid of `sweep` crossed with `points` and `vary`. The first entry varies most slowly. */
export class Sweep {
  readonly count: number;
  readonly columns: readonly Column[];
  /** The distance in point indices between consecutive values of each axis. */
  private readonly strides = new Map<Axis, number>();
  private readonly targets: readonly Target[];

  constructor(
    private readonly scenario: PlainMap,
    { sweep, points, vary, seed = 0 }: SweepKeys,
    keys: readonly string[],
    inputs: Inputs,
  ) {
    const axes = checkAll(
      ...Object.entries(sweep).map((entry) => () => sweepAxis(...entry)),
      ...(points === undefined ? [] : [() => pointsAxis(points, scenario, inputs)]),
      ...(vary === undefined ? [] : [() => varyAxis(vary, seed)]),
    );
    this.count = 1;
    for (const axis of axes.toReversed()) {
      this.strides.set(axis, this.count);
      this.count *= axis.count;
    }
    this.columns = axes.flatMap(({ names, isNumeric }) =>
      names.map((name, i): Column => ({ name, kind: isNumeric[i] ? "number" : "text" })),
    );
    this.targets = targetsOf(axes, scenario, keys);
  }

  /** Where the swept values go in the scenario. */
  get paths(): KeyPath[] {
    return this.targets.map(({ path }) => path);
  }

  scenarioAt(point: number): PlainMap {
    const apply = (scenario: unknown, target: Target): unknown =>
      withValue(scenario, target.path, this.valueAt(target, point));
    return this.targets.reduce(apply, this.scenario) as PlainMap;
  }

  /** The cells of the sweep's columns. */
  cellsAt(point: number): Cell[] {
    return this.targets.map((target, i) =>
      (this.columns[i].kind === "number" ? Number : asText)(this.valueAt(target, point)),
    );
  }

  /** `b = 1.2, graph.type = star` */
  describe(point: number): string {
    return this.cellsAt(point)
      .map((cell, i) => `${this.columns[i].name} = ${cell}`)
      .join(", ");
  }

  /** Moves a fault in a swept value to where that value is given. */
  relocate(fault: Fault, point: number): Fault {
    const target = fault.file
      ? undefined
      : this.targets.find(({ path }) => path.every((key, i) => key === fault.path[i]));
    if (!target) return fault;
    const location = target.axis.locate(target.name, this.indexOn(target.axis, point));
    return { ...fault, ...location, path: [...location.path, ...fault.path.slice(target.path.length)] };
  }

  locationOf(column: number): FaultLocation {
    const { axis, name } = this.targets[column];
    return axis.locate(name);
  }

  /** A set of points that covers every non-numeric swept value, and therefore every file that the sweep names. */
  *pointsWithEachText(): Generator<number> {
    yield 0;
    for (const [axis, stride] of this.strides) {
      if (axis.isNumeric.every(Boolean)) continue;
      for (let index = 1; index < axis.count; index++) yield index * stride;
    }
  }

  private indexOn(axis: Axis, point: number): number {
    return Math.floor(point / (this.strides.get(axis) as number)) % axis.count;
  }

  private valueAt({ axis, name }: Target, point: number): unknown {
    return axis.valuesAt(this.indexOn(axis, point))[axis.names.indexOf(name)];
  }
}
