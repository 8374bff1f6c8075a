// The rest points of a scenario's `ode`.
import { Faults } from "../../../core/checking/errors.ts";
import { listOf } from "../../../core/checking/wording.ts";
import type { Context } from "../../../core/family.ts";
import { numberColumns, textColumn } from "../../../core/table.ts";
import type { VectorField } from "../../../theory/newton.ts";
import { type Analysis, TooLarge } from "../../../theory/question.ts";
import { findRestPoints, type RestPointSearch } from "../../../theory/rest-points.ts";
import { usesDensities } from "../equations/init/initial-state.ts";
import { compileRates } from "../equations/solvers/well-mixed.ts";
import { createSystem, type System } from "../equations/system/system.ts";
import { isSmooth, ruleOf } from "../rules.ts";
import type { GamesConfig } from "../schema.ts";
import type { PopulationSettings } from "../settings.ts";

/** The strategies of all populations, `vacant` included. There are up to 2ⁿ faces to search. */
const MAX_STRATEGIES = 12;
const MAX_NAMED_LINES = 4;
/** Random starts in each face. The payoffs of a game for groups are polynomials, which may have many roots. */
const [PAIR_STARTS, GROUP_STARTS] = [16, 120];

function checkSmooth(populations: readonly PopulationSettings[]): void {
  const faults = new Faults();
  for (const { game, update, pathOf } of populations) {
    if (game.kind === "network")
      faults.add(pathOf("game", "type"), "network has no strategies to analyse. Use evarium run.");
    if (game.kind === "sir" && typeof game.infection !== "number")
      faults.add(pathOf("game", "infection"), "changes with time, so there are no rest points. Give a number.");
    if (game.kind === "sir" || isSmooth(update)) continue;
    const [key, what] = ruleOf(update)?.smooth ? ["noise", `${update.rule} without noise`] : ["rule", update.rule];
    const remedy = "Use a rule such as thermal, with a noise above 0.";
    faults.add(pathOf("update", key), `${what} jumps, so its rest points have no Jacobian. ${remedy}`);
  }
  faults.throwIfAny();
}

function fieldOf(system: System, backward: boolean): VectorField {
  const compiled = compileRates(system, backward);
  return {
    size: system.names.length,
    groups: system.populations.map(({ first, activeEntries }) => activeEntries.map((entry) => first + entry)),
    densities: system.densities,
    rates(state) {
      const { cells, run } = compiled();
      for (let i = 0; i < state.length; i++) cells[i] = state[i];
      run(0, 1);
      return state.map((_, i) => cells[i]);
    },
  };
}

/**
 * The replicator equation of the same payoffs. Without mutation it has the same rest points, and it leads to them also
 * where a steep rule is all but constant between them.
 */
function replicatorOf(populations: readonly PopulationSettings[]): VectorField | undefined {
  if (populations.some(({ ecology, game }) => ecology || game.kind === "sir")) return undefined;
  const plain = populations.map(
    (settings): PopulationSettings => ({
      ...settings,
      update: { ...settings.update, schedule: "birth-death" },
      fitness: { ...settings.fitness, map: "none" },
      mutation: { ...settings.mutation, probability: 0 },
    }),
  );
  return fieldOf(createSystem(plain, false, false), false);
}

/** `names` are the columns of the state. Throws if the scenario's `ode` has no rest points to find. */
export function restPointSearch(
  { method, equations }: GamesConfig,
  populations: readonly PopulationSettings[],
): RestPointSearch & Pick<System, "names"> {
  checkSmooth(populations);
  const densities = usesDensities(populations);
  const count = populations.reduce((sum, { active, ecology }) => sum + active.length + +(ecology && !densities), 0);
  if (count > MAX_STRATEGIES) {
    const message = `rest points are found for up to ${MAX_STRATEGIES} strategies, not ${count}. List some in inactive.`;
    throw new TooLarge(populations[0].pathOf("game"), message);
  }
  const system = createSystem(populations, densities, equations.adjusted);
  return {
    names: system.names,
    field: fieldOf(system, method === "ode" && equations.backward),
    guide: replicatorOf(populations),
    starts: populations.some(({ game }) => game.kind === "group") ? GROUP_STARTS : PAIR_STARTS,
  };
}

function describeLines(lines: readonly (readonly number[])[], names: readonly string[]): string {
  const namesIn = (line: readonly number[]): string[] => line.map((entry) => names[entry]);
  const places = lines.slice(0, MAX_NAMED_LINES).map((line) => `among ${listOf(namesIn(line), "and")}`);
  const more = lines.length > MAX_NAMED_LINES ? ", and so on" : "";
  return `There is a line of rest points ${places.join(", and one ")}${more}. Only the ends of a line are listed.`;
}

export function equilibria(
  config: GamesConfig,
  populations: readonly PopulationSettings[],
  context: Context,
): Analysis {
  const search = restPointSearch(config, populations);
  return {
    columns: [...numberColumns(...search.names), textColumn("stability"), ...numberColumns("growth", "frequency")],
    *calculate() {
      const { isolated, lines } = yield* findRestPoints(search);
      if (lines.length > 0) context.warn([], describeLines(lines, search.names));
      return isolated.map(({ state, stability, growth, frequency }) => [...state, stability, growth, frequency]);
    },
  };
}
