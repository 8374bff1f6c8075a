// The views of the family `ecotox`.

import { type LiveFigure, LiveTables, type Tables } from "../../../live/live-tables.ts";
import { seriesViewName, timeSeriesViews } from "../../../live/time-series.ts";
import { type LiveModel, Notice } from "../../../live/view.ts";
import type { WatchedRun } from "../../../live/watched-run.ts";
import { figureSetOf } from "../figures/figures.ts";

export function liveModelOf(run: WatchedRun): LiveModel {
  const liveTables = new LiveTables(run, figureSetOf);
  const hasThresholds = "thresholds" in run.experiment.layout.outputs;
  const thresholds = (): Tables =>
    hasThresholds && run.progress.share === 1 ? { thresholds: run.tables().thresholds } : {};
  const treatments = liveTables.figureSet.grouping?.groups.map(({ label }) => label) ?? ["0"];
  const figures: LiveFigure[] = [
    {
      name: "dose-response",
      title: "Dose–response",
      tables: () => (run.progress.stage === "ended" ? thresholds() : {}),
    },
    { name: "exposure", title: "Exposure and damage" },
    { name: "stages", title: "Stage structure" },
    {
      name: "cohorts",
      title: "Individuals by age",
      menus: { Treatment: treatments },
      tables: liveTables.present("individuals"),
      options: ({ Treatment }) => ({ estimator: "none", where: { treatment: treatments.indexOf(Treatment) } }),
    },
  ];
  const atEnd: LiveFigure = {
    name: "thresholds",
    title: "Thresholds",
    tables() {
      if (run.progress.stage === "under way") throw new Notice("Thresholds are found when the run has ended.");
      return thresholds();
    },
  };
  const offered = [...figures.filter(({ name }) => liveTables.offers(name)), ...(hasThresholds ? [atEnd] : [])];
  const timeSeries = timeSeriesViews(liveTables);
  const { exposure, survival } = run.scenario;
  const isAboutSurvival = String(survival).startsWith("guts");
  const [first, ...others] = timeSeries.slice(0, liveTables.figureSet.quantities.length).map(({ name }) => name);
  return {
    run,
    views: [...offered.map((figure) => liveTables.view(figure)), ...timeSeries],
    initialViews: [
      ...["stages", isAboutSurvival ? seriesViewName("S_z") : first, "dose-response"],
      ...(exposure !== undefined && !liveTables.offers("dose-response") ? [seriesViewName("C_W_0")] : []),
      ...(isAboutSurvival ? [seriesViewName("D_h_0")] : [...others, seriesViewName("H")]),
    ],
  };
}
