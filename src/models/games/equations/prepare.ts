// `method: ode`, `sde` and `pde`: the limits of a game for large populations.

import { checkAll, Faults, ScenarioError } from "../../../core/checking/errors.ts";
import type { Context, Model, TableLayout } from "../../../core/family.ts";
import type { Seed } from "../../../core/random/seed.ts";
import { numberColumns } from "../../../core/table.ts";
import { warnOfShortPulses } from "../../../formula/discontinuities.ts";
import type { Graph } from "../../../graphs/graph.ts";
import { nameColumns, namesForTable } from "../../../graphs/names.ts";
import { type GraphPlan, prepareGraph } from "../../../graphs/prepare.ts";
import type { GraphConfig } from "../../../graphs/schema.ts";
import { seriesColumns } from "../columns.ts";
import { isSmooth } from "../rules.ts";
import type { GamesConfig } from "../schema.ts";
import type { PopulationSettings } from "../settings.ts";
import { snapshotsOn } from "../snapshots.ts";
import { actionsOf } from "./actions.ts";
import { type InitContext, prepareInitialiser, usesDensities } from "./init/initial-state.ts";
import { FieldSolver } from "./pde/field.ts";
import { type Geometry, prepareGeometry, prepareSpace } from "./pde/space.ts";
import type { EquationsConfig } from "./schema.ts";
import { EquationsSimulation } from "./simulation.ts";
import { adaptiveSolver } from "./solvers/adaptive.ts";
import { eulerSolver, stochasticSolver } from "./solvers/euler.ts";
import { checkStepCount } from "./solvers/fixed-steps.ts";
import type { Solver } from "./solvers/solver.ts";
import type { CreateSolver } from "./solvers/well-mixed.ts";
import { type EquationsState, stateOf } from "./state.ts";
import { createSystem, type System } from "./system/system.ts";

export type { EquationsState };

type Method = EquationsState["method"];
type StartRun = (seed: Seed) => { readonly solver: Solver; readonly graph?: Graph };

function requireStrategies(method: Method, populations: readonly PopulationSettings[]): void {
  const faults = new Faults();
  for (const kind of new Set(populations.map(({ game }) => game.kind))) {
    if (kind !== "continuous" && kind !== "network") continue;
    const what = kind === "network" ? "the game network has none" : "a game of continuous traits has none";
    faults.add(["method"], `${method} follows the shares of strategies, and ${what}. Use individuals.`);
  }
  faults.throwIfAny();
}

/** A population's N, which is all that `ode` and `sde` take from its graph. A well-mixed N has no upper limit. */
function sizeOf({ graph, pathOf }: PopulationSettings, context: Context): number {
  const plan = (config: GraphConfig): GraphPlan => prepareGraph(config, pathOf("graph"), context);
  const { type, size = 0 } = graph;
  if (size <= 1 || (type !== "well-mixed" && type !== "complete")) return plan(graph).size;
  plan({ ...graph, size: 1 }); // Checks the other keys.
  return size;
}

function warnOfShortInfections({ populations }: System, dt: number, { until, lastAt, warn }: Context): void {
  const steps = { dt, key: "equations.dt", until: until ?? lastAt };
  for (const { game, pathOf } of populations.map(({ settings }) => settings)) {
    if (game.kind !== "sir" || !game.infectionFormula) continue;
    warnOfShortPulses(game.infectionFormula, pathOf("game", "infection"), steps, warn);
  }
}

function solverOf(method: Method, { populations }: System, { solver }: EquationsConfig): string | undefined {
  if (method !== "ode") return undefined;
  return solver ?? (populations.every(({ settings }) => isSmooth(settings.update)) ? "adaptive" : "euler");
}

function wellMixedSolver(
  method: Method,
  system: System,
  sizes: readonly number[],
  equations: EquationsConfig,
  context: Context,
): CreateSolver {
  const { dt, backward } = equations;
  if (solverOf(method, system, equations) === "adaptive") {
    return adaptiveSolver(system, equations, context.until ?? context.lastAt);
  }
  checkStepCount(dt, context);
  warnOfShortInfections(system, dt, context);
  return method === "sde" ? stochasticSolver(system, dt, sizes) : eulerSolver(system, dt, backward);
}

function fieldSolver(system: System, geometry: Geometry, equations: EquationsConfig, context: Context): StartRun {
  if (context.record.has("field") && system.names.includes("node")) {
    const path = system.populations[0].settings.pathOf("game", "strategies");
    throw new ScenarioError(path, "node is the name of a column of the table field. Choose another.");
  }
  warnOfShortInfections(system, equations.dt, context);
  const drawSpace = prepareSpace(system, geometry, equations, context);
  return (seed) => {
    const space = drawSpace(seed);
    return { solver: new FieldSolver(system, space), graph: space.graph };
  };
}

export function prepareEquations(
  config: GamesConfig,
  populations: readonly PopulationSettings[],
  context: Context,
): Model<EquationsState> {
  const { equations } = config;
  const method = config.method as Method;
  requireStrategies(method, populations);
  const [system, geometry, sizes] = checkAll(
    () => createSystem(populations, usesDensities(populations), equations.adjusted),
    () => (method === "pde" ? prepareGeometry(populations, equations, context) : undefined),
    () => (method === "pde" ? [] : populations.map((settings) => sizeOf(settings, context))),
  );
  const initContext = (index: number): InitContext => ({
    params: context.params,
    size: geometry?.plan.size ?? sizes[index],
    geometry,
  });
  const [initialisers, startRun] = checkAll(
    () => checkAll(...populations.map((settings) => () => prepareInitialiser(settings, initContext(settings.index)))),
    (): StartRun => {
      if (geometry) return fieldSolver(system, geometry, equations, context);
      const start = wellMixedSolver(method, system, sizes, equations, context);
      return (seed) => ({ solver: start(seed.with("noise").random()) });
    },
  );

  const tables: Record<string, TableLayout> = { series: { columns: seriesColumns(populations, system.densities) } };
  const names =
    geometry && context.record.has("field") ? namesForTable(geometry.plan, context, system.names) : undefined;
  if (geometry) {
    tables.field = { columns: [...numberColumns("node", ...system.names), ...nameColumns(names)], keys: ["node"] };
  }
  return {
    tables,
    snapshots:
      geometry && !system.names.includes("node") ? snapshotsOn([geometry.plan], "field", system.names) : undefined,
    solver: solverOf(method, system, equations),
    actions: actionsOf(method, system, tables.series.columns, context.params),
    create(seed) {
      const { solver, graph } = startRun(seed);
      const random = seed.with("init").random();
      for (const [q, { first, size }] of system.populations.entries()) {
        initialisers[q](solver.field.slice(first, first + size), random);
      }
      return new EquationsSimulation(system, solver, stateOf(method, system, solver.field, graph), names);
    },
  };
}
