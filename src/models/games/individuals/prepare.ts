import { checkAll } from "../../../core/checking/errors.ts";
import { LIMITS } from "../../../core/checking/limits.ts";
import type { Context, Model } from "../../../core/family.ts";
import { warnOfShortPulses } from "../../../formula/discontinuities.ts";
import { checkRange } from "../../../formula/schema.ts";
import { warnIfDisconnected } from "../../../graphs/components.ts";
import { type NodeNames, namesForTable } from "../../../graphs/names.ts";
import { prepareGraph } from "../../../graphs/prepare.ts";
import { traitsIn } from "../catalogue/game.ts";
import { seriesColumns } from "../columns.ts";
import { isMoran, scheduleOf } from "../schedules.ts";
import type { GamesConfig } from "../schema.ts";
import type { PopulationSettings } from "../settings.ts";
import { snapshotsOn } from "../snapshots.ts";
import { actionsOf } from "./actions.ts";
import { NETWORK_TABLES, NetworkSimulation } from "./network.ts";
import { checkTraitNames, populationTables } from "./output/tables.ts";
import { type IndividualsPlan, planIndividuals } from "./plan.ts";
import { IndividualsSimulation } from "./simulation.ts";
import type { IndividualsState } from "./state.ts";

/**
 * Whether summed scores can give a negative fitness depends on the graphs. If all replicates share their graphs, a
 * trial simulation finds that out before the run.
 */
function needsTrial({ populations }: IndividualsPlan): boolean {
  const shared = populations.every(({ graph, competitionGraph }) => !graph.random && !competitionGraph.random);
  return (
    shared &&
    populations.some(({ settings }) => settings.scores.combine !== "average" && isMoran(scheduleOf(settings.update)))
  );
}

/** If one population has named nodes, the others give their numbers as names. */
function tableNamesOf({ populations }: IndividualsPlan, context: Context): NodeNames[] {
  const { nameColumn = populations.some(({ names }) => names) } = context;
  const traits = populations.flatMap(({ settings }) => traitsIn(settings.game).map(({ name }) => name));
  return populations.map(({ graph, names }) => namesForTable({ size: graph.size, names }, { nameColumn }, traits));
}

/** An infection rate is read once for each update, or under `sync` once for each step. */
function warnOfShortInfections({ populations }: IndividualsPlan, { until, lastAt, warn }: Context): void {
  const nodes = populations.reduce((sum, { graph }) => sum + graph.size, 0);
  for (const { game, update, pathOf } of populations.map(({ settings }) => settings)) {
    if (game.kind !== "sir" || !game.infectionFormula) continue;
    const updates = scheduleOf(update).timing === "synchronous" ? Math.max(1, Math.round(update.fraction * nodes)) : 1;
    const steps = { dt: updates / nodes, until: until ?? lastAt };
    warnOfShortPulses(game.infectionFormula, pathOf("game", "infection"), steps, warn);
  }
}

export function prepareIndividuals(
  config: GamesConfig,
  populations: readonly PopulationSettings[],
  context: Context,
): Model<IndividualsState> {
  const series = { columns: seriesColumns(populations) };
  const [{ game, graph, pathOf }] = populations;
  if (game.kind === "network") {
    const { size } = prepareGraph(graph, pathOf("graph"), context);
    checkRange(size, { max: LIMITS.evolvingNodes }, pathOf("graph", "size"));
    return {
      tables: { series, ...NETWORK_TABLES },
      snapshots: { table: "links", columns: ["from", "to"] },
      create: (seed) => new NetworkSimulation(game, size, seed),
    };
  }

  const recordsIndividuals = context.record.has("individuals");
  const [planned] = checkAll(
    () => planIndividuals(config, populations, context),
    () => recordsIndividuals && checkTraitNames(populations, populationTables(populations, config.bins).individuals),
  );
  for (const { settings, competitionGraph } of planned.populations) {
    warnIfDisconnected(
      competitionGraph,
      settings.pathOf(settings.competitionGraph ? "competition_graph" : "graph"),
      context,
    );
  }
  warnOfShortInfections(planned, context);
  const plan = { ...planned, tableNames: recordsIndividuals ? tableNamesOf(planned, context) : [] };
  const tables = populationTables(populations, config.bins, plan.tableNames);
  const traits = populations.flatMap((settings) => traitsIn(settings.game).map(({ name }) => name));
  // A trait may have the name of another column, as long as the table is not recorded.
  const isDistinct =
    new Set(tables.individuals.columns.map(({ name }) => name)).size === tables.individuals.columns.length;
  if (needsTrial(plan)) new IndividualsSimulation(plan, context.seed);
  return {
    tables: { series, ...tables },
    snapshots: isDistinct
      ? snapshotsOn(
          plan.populations.map(({ graph }) => graph),
          "individuals",
          ["strategy", ...traits],
        )
      : undefined,
    actions: actionsOf(plan.populations, context.params),
    create: (seed, { live }) => new IndividualsSimulation(plan, seed, recordsIndividuals || live),
  };
}
