// The live views of fixation, which fill in as samples arrive.

import { counted } from "../../../core/checking/wording.ts";
import type { Table } from "../../../core/table.ts";
import type { Experiment } from "../../../experiment/experiment.ts";
import { CalculationRun } from "../../../live/calculation-run.ts";
import { tablePictureOf } from "../../../live/pictures.ts";
import { type LiveModel, Notice, type View } from "../../../live/view.ts";
import { categoryColours } from "../../../plots/colours.ts";
import { type Figure, type LegendEntry, panelSize } from "../../../plots/figure.ts";
import { PlotData } from "../../../plots/plot-data.ts";
import { bandsFirst, curveLayers } from "../../../plots/views/curves.ts";
import { describeSubset } from "../../../plots/views/sample.ts";
import { figureSetOf } from "../figures/fixation.ts";
import type { FixationRequest } from "../fixation/request.ts";

const MAX_CURVES = 8;

function tableOf(run: CalculationRun): Table {
  const { fixation } = run.tables();
  if (fixation.rowCount === 0) throw new Notice("There are no results yet.");
  return fixation;
}

function figureView(run: CalculationRun, name: string, title: string): View {
  const { scenario, seed, family, inputs } = run.experiment;
  const figure = (): Figure | undefined => {
    const data = new PlotData({ tables: { fixation: tableOf(run) }, scenario, seed, inputs }, family, {});
    const definition = figureSetOf(data).definitions.find((one) => one.name === name);
    if (!definition) throw new Notice("Each sample has a graph of its own. Set graph.redraw to false to see one.");
    return definition.draw("fixation");
  };
  return { name, title, group: "Figures", figure };
}

function convergenceView(run: CalculationRun): View {
  const { sweep } = run.experiment;
  const labels = Array.from({ length: Math.min(sweep.count, MAX_CURVES) }, (_, point) => sweep.describe(point));
  const colours = categoryColours(labels);
  const entries = labels.map((label, i): LegendEntry => ({ label, colour: colours[i], symbol: "line" }));
  const history = run.remember();
  const figure = (): Figure => {
    tableOf(run);
    // The first intervals are so wide that they would dwarf the rest.
    const tables = history.slice(Math.floor(history.length / 16));
    const layers = colours.flatMap((colour, point) => {
      const [x, y, low, high] = ["samples", "probability", "probability_low", "probability_high"].map((column) =>
        Float64Array.from(tables, (table) => table.numbers(column)[point]),
      );
      return curveLayers({ x, y, low, high }, colour, "curve");
    });
    const axes = {
      x: { title: "Samples", include: [0], tight: true },
      y: { title: "Fixation probability", include: [0] },
    };
    return {
      title: "The estimate as samples arrive",
      caption: ["With 95 % confidence intervals.", describeSubset(labels.length, sweep.count, "sweep points")],
      panels: [
        { size: panelSize(1), ...axes, layers: bandsFirst(layers), legend: sweep.count > 1 ? { entries } : undefined },
      ],
    };
  };
  return { name: "convergence", title: "The estimate as samples arrive", group: "Figures", figure };
}

export function watchFixation(experiment: Experiment, request: FixationRequest): LiveModel {
  const clockAt =
    request.method === "samples"
      ? (share: number): string => `${Math.floor(100 * share)} % of ${counted(request.samples, "sample")}`
      : undefined;
  const run = new CalculationRun(experiment, clockAt);
  const byNode = request.method !== "weak" && request.nodes;
  const views: View[] = [
    ...(byNode ? [figureView(run, "nodes", "By starting node")] : []),
    ...(request.method === "samples" && !byNode ? [convergenceView(run)] : []),
    figureView(run, "fixation", "The fate of one mutant"),
    { name: "numbers", title: "The table", group: "Now", render: () => tablePictureOf(tableOf(run)) },
  ];
  return { run, views, initialViews: views.map(({ name }) => name) };
}
