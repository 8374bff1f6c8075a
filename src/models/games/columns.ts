import { type Column, numberColumns } from "../../core/table.ts";
import type { PopulationSettings } from "./settings.ts";

/** The names of the columns of shares, without the population's prefix. */
export function shareNames({ game, ecology }: PopulationSettings, vacant: boolean = ecology): string[] {
  return [...(game.kind === "continuous" ? [] : game.strategies), ...(vacant ? ["vacant"] : [])];
}

function seriesNames(settings: PopulationSettings, vacant: boolean): string[] {
  const { game } = settings;
  const shares = shareNames(settings, vacant);
  if (game.kind === "network") return ["links", "mean_score"];
  if (game.kind === "sir") return shares;
  if (game.kind !== "continuous") {
    return [...shares, "mean_score", "mean_fitness", ...game.strategies.map((name) => `score_${name}`)];
  }
  const moments = game.traits.flatMap(({ name }) => [`mean_${name}`, `sd_${name}`]);
  return [...moments, ...shares, "mean_score", "mean_fitness", "sd_fitness"];
}

/** `host.C`, or `C` if the scenario has no `populations`. */
export function prefixed({ name }: PopulationSettings, column: string): string {
  return name === undefined ? column : `${name}.${column}`;
}

/** The columns of `series`. Equations in densities have no column `vacant`. */
export function seriesColumns(populations: readonly PopulationSettings[], densities = false): Column[] {
  return populations.flatMap((settings) =>
    numberColumns(...seriesNames(settings, settings.ecology && !densities).map((name) => prefixed(settings, name))),
  );
}
