// The graph of a `pde`, its spacing, and the step that is stable on it.
import { checkAll, ScenarioError } from "../../../../core/checking/errors.ts";
import { LIMITS } from "../../../../core/checking/limits.ts";
import { counted } from "../../../../core/checking/wording.ts";
import type { Context } from "../../../../core/family.ts";
import type { Seed } from "../../../../core/random/seed.ts";
import type { Lattice } from "../../../../graphs/graph.ts";
import { strengths } from "../../../../graphs/graph.ts";
import { laplacianFactor } from "../../../../graphs/lattice.ts";
import { storeLinks } from "../../../../graphs/neighbours.ts";
import { type GraphPlan, prepareGraph } from "../../../../graphs/prepare.ts";
import type { PopulationSettings } from "../../settings.ts";
import type { EquationsConfig } from "../schema.ts";
import { checkStepCount } from "../solvers/fixed-steps.ts";
import type { System } from "../system/system.ts";
import type { Space } from "./field.ts";
import { maxMobility, transportsOf } from "./transport.ts";

/** The layout of the nodes of a `pde`. */
export interface Geometry {
  readonly plan: GraphPlan;
  readonly lattice: Lattice | undefined;
  /** Δ */
  readonly spacing: number;
}

function checkShared([first, ...others]: readonly PopulationSettings[]): void {
  const other = others.find(({ graph }) => JSON.stringify(graph) !== JSON.stringify(first.graph));
  if (!other) return;
  const { pathOf } = other.pathOf("graph").length > 1 ? other : first;
  throw new ScenarioError(pathOf("graph"), "the populations of a pde share one graph. Give it at the top level alone.");
}

export function prepareGeometry(
  populations: readonly PopulationSettings[],
  { length }: EquationsConfig,
  context: Context,
): Geometry {
  const path = populations[0].pathOf("graph");
  const [plan] = checkAll(
    () => prepareGraph(populations[0].graph, path, context),
    () => checkShared(populations),
  );
  if (plan.kind === "well-mixed") {
    throw new ScenarioError(
      path,
      "a pde needs space, not a well-mixed graph. Give one such as {type: square, side: 100}.",
    );
  }
  const entries = populations.reduce((total, { game }) => total + game.strategies.length + 1, 0);
  if (plan.size * entries > LIMITS.fieldValues) {
    const max = counted(Math.floor(LIMITS.fieldValues / entries), "node");
    throw new ScenarioError(path, `has ${counted(plan.size, "node")}, too many for this pde. Use at most ${max}.`);
  }
  const { lattice } = plan;
  if (!lattice && length !== undefined)
    context.warn(["equations", "length"], "has no effect, because the graph is not a lattice.");
  return { plan, lattice, spacing: lattice && length !== undefined ? length / lattice.sides[0] : 1 };
}

/** Checks diffusion and advection, and returns a function that gives the space for a task's seed. */
export function prepareSpace(
  system: System,
  { plan, lattice, spacing }: Geometry,
  equations: EquationsConfig,
  context: Context,
): (seed: Seed) => Space {
  const path = system.populations[0].settings.pathOf("graph");
  const transports = transportsOf(system, equations);
  const laplacianScale = (lattice ? laplacianFactor(lattice) : 1) / (spacing * spacing);

  function draw(seed: Seed): Space {
    const graph = storeLinks(plan.draw(seed), path);
    if (graph.directed) throw new ScenarioError(path, "is directed, but a pde needs an undirected graph.");
    const maxStrength = graph.weights ? strengths(graph).reduce((a, b) => Math.max(a, b), 0) : graph.maxDegree;
    const stable = 1 / (2 * laplacianScale * maxStrength * maxMobility(transports));
    const dt = Math.min(stable, equations.dt);
    checkStepCount(dt, context);
    if (dt < equations.dt * (1 - 1e-9)) {
      const limit = plan.random ? "as far as each graph needs" : `to ${Number(dt.toPrecision(4))}`;
      context.warn(["equations", "dt"], `${equations.dt} would be unstable here, so it is lowered ${limit}.`);
    }
    return { graph, transports, laplacianScale, dt };
  }

  const sample = draw(context.seed);
  return plan.random ? draw : () => sample;
}
