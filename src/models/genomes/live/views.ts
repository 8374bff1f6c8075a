// The views of the family `genomes`.

import { type LiveFigure, LiveTables } from "../../../live/live-tables.ts";
import { seriesViewName, timeSeriesViews } from "../../../live/time-series.ts";
import type { LiveModel } from "../../../live/view.ts";
import type { WatchedRun } from "../../../live/watched-run.ts";
import { figureSetOf } from "../figures/figures.ts";

const GENETIC_VIEWS = [
  { name: "covariances", title: "Variances and covariances" },
  { name: "differentiation", title: "Genetic variance of the phenotypes" },
  { name: "loci", title: "Diversity of the genes" },
];

export function liveModelOf(run: WatchedRun): LiveModel {
  run.ticksAtWholeTimes = true;
  const liveTables = new LiveTables(run, figureSetOf);
  const { sites } = run.model.tables;
  const measures = sites.columns.flatMap(({ name, kind }) =>
    kind === "number" && !sites.keys?.includes(name) ? name : [],
  );
  // Following a table costs time at every tick, so these are offered only if the scenario records them.
  const recorded = GENETIC_VIEWS.filter(({ name }) => (run.scenario.record as string[] | undefined)?.includes(name));
  const figures: LiveFigure[] = [
    { name: "phenotypes", title: "Phenotypes and their optima", tables: liveTables.follow("optima") },
    {
      name: "sites",
      title: "Maps of the sites",
      menus: { Colour: measures },
      tables: liveTables.present("sites"),
      options: ({ Colour }) => ({ columns: [Colour] }),
    },
    ...recorded.map((view) => ({ ...view, tables: liveTables.follow(view.name) })),
  ];
  const isCommunity = (liveTables.figureSet.grouping?.groups.length ?? 0) > 1;
  return {
    run,
    views: [
      ...figures.filter(({ name }) => liveTables.offers(name)).map((figure) => liveTables.view(figure)),
      ...timeSeriesViews(liveTables),
    ],
    initialViews: [
      isCommunity ? seriesViewName("N") : "phenotypes",
      "sites",
      seriesViewName("N"),
      seriesViewName("mean_fitness"),
      "phenotypes",
    ],
    tick: "generation",
  };
}
