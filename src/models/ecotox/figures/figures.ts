// The figures of the family `ecotox`.

import { orderedColours } from "../../../plots/colours.ts";
import { estimate } from "../../../plots/estimate.ts";
import { evenSample, extentOf, type Figure, type Layer, type LegendEntry, type Panel } from "../../../plots/figure.ts";
import { chosenColumns, type FigureDefinition, type FigureSet, type Quantity } from "../../../plots/figure-set.ts";
import { periodsOf } from "../../../plots/interventions.ts";
import type { PlotData } from "../../../plots/plot-data.ts";
import type { Match, Selection } from "../../../plots/selection.ts";
import { describeSample } from "../../../plots/views/sample.ts";
import { curvesFigure, groupingBy } from "../../../plots/views/time-series.ts";
import { countStressors } from "../exposure/treatments.ts";
import type { EcotoxConfig } from "../schema.ts";
import { doseResponseFigure, type FigureContext } from "./effects.ts";
import { exposureFigure, panelPerTreatment, profilesOf } from "./exposure.ts";
import { thresholdsFigure } from "./thresholds.ts";
import { type Dose, designOf, dosesOf, titlesOf, treatmentGrouping } from "./treatments.ts";

const STAGES = ["embryo", "juvenile", "adult"];

function varies(rows: Selection, column: string): boolean {
  const [low, high] = rows.has(column) ? extentOf(rows.numbers(column)) : [0, 0];
  return high - low > 1e-6 * Math.abs(high);
}

function stagesFigure(context: FigureContext): Figure {
  const colours = orderedColours(STAGES.length).reverse();
  const entries = STAGES.map((label, i): LegendEntry => ({ label, colour: colours[i], symbol: "square" }));
  const panelOf = (rows: Selection): Pick<Panel, "y" | "layers" | "legend"> => {
    let top: Float64Array | undefined;
    const layers = [...STAGES.keys()].reverse().map((i): Layer => {
      const { x, y } = estimate(rows.numbers("t"), rows.numbers(`N_${STAGES[i]}`), { band: "none" });
      const low = top ?? new Float64Array(x.length);
      top = low.map((below, place) => below + y[place]);
      return { kind: "band", x, low, high: top, colour: colours[i], opacity: 1 };
    });
    return { y: { title: "Individuals (stacked)", include: [0] }, layers, legend: { entries } };
  };
  return panelPerTreatment(context, "Stage structure", panelOf, (rows) =>
    describeSample(context.data, rows, { method: { band: "none" } }),
  );
}

/** The individuals of the first treatment that the options keep, by their age. */
function cohortsFigure(context: FigureContext, quantityOf: (column: string) => Quantity): Figure | undefined {
  const { data, selected, grouping } = context;
  const all = data.rows("individuals").where(selected.point);
  if (all.count === 0) return undefined;
  const treatment = all.numbers("treatment")[0];
  const rows = all.where([["treatment", treatment]]);
  const columns = chosenColumns(data, rows) ?? ["S", "cum_repro"].filter((name) => rows.has(name));
  const cohorts = { ...groupingBy(data, rows, "cohort", { quantities: [] }), title: "Cohort" };
  const [, oldest] = extentOf(rows.numbers("age"));
  // Ages differ within a day, as eggs are laid at any step.
  const step = oldest > 10 ? 1 : undefined;
  const isChosen = data.options.where?.treatment !== undefined;
  const caption = isChosen ? [] : [`Treatment ${grouping.groups[treatment].label}.`];
  return curvesFigure(data, context, {
    title: "Life histories by cohort",
    rows,
    x: "age",
    step,
    members: data.options.estimator === "none" ? undefined : "individuals of each age",
    quantities: columns.map(quantityOf),
    grouping: cohorts,
    caption,
  });
}

export function figureSetOf(data: PlotData): FigureSet {
  const selected = data.selectedRun();
  const { config } = data.configAt<EcotoxConfig>(selected.point);
  const stressors = countStressors(config);
  const titleOf = titlesOf(stressors);
  const rows = data.rows();
  const [, end] = extentOf(rows.numbers("t"));
  const until = data.run.end ?? end;
  const dosesAt = (point: Match): Dose[] => dosesOf(periodsOf<EcotoxConfig>(data, point, until), stressors);
  const doses = dosesAt(selected.point);
  const profiles = profilesOf(periodsOf<EcotoxConfig>(data, selected.point, until), stressors, until);
  const peaks = profiles.map((mixture) => extentOf(...mixture.map(({ y }) => y))[1]);

  // Concentrations name the treatments only if they hold at all sweep points.
  const points = evenSample(rows.split(data.swept), 50);
  const holdsThroughout = points.every(({ match }) => `${dosesAt(match)}` === `${doses}`);
  const count = extentOf(rows.numbers("treatment"), [doses.length - 1])[1] + 1;
  const { concentrations, isSingle } = designOf(doses);
  const names = data.options.treatments;
  const figureContext = {
    data,
    selected,
    grouping: treatmentGrouping(doses.length, doses, peaks, names),
    designAt: (point: Match) => designOf(dosesAt(point)),
    titleOf,
  };

  const isPopulation = config.method === "individuals";
  const own = [...Object.keys(config.states?.glb ?? {}), ...Object.keys(config.states?.ind ?? {})];
  const effects = (isPopulation ? ["N", "biomass"] : ["S", "R", "S_z"]).filter((column) => varies(rows, column));
  const relative = config.relative?.of.map((name) => `y_${name}`) ?? [];
  const defaults = isPopulation ? ["N", "biomass", "mean_S", "X"] : ["S", "R", ...effects];
  const known = [...new Set([...defaults, ...relative, ...own])].filter((column) => rows.has(column));
  const all = rows.table.columns
    .slice(rows.table.columns.indexOf("treatment") + 1)
    .filter((column) => !rows.isText(column));
  const quantityOf = (name: string): Quantity => ({ title: titleOf(name), columns: [{ name }], include: [0] });

  const tables = ["series"];
  const responses = (): string[] =>
    chosenColumns(data, rows) ?? [
      ...new Set([...(config.thresholds?.of ?? (effects.length > 0 ? effects : known.slice(0, 1)))]),
    ];
  const isSeries = new Set(concentrations).size > 2;
  // The dose–response curves already show the thresholds of one time.
  const onRequest = isSeries && isSingle && config.thresholds?.at === undefined && data.pointCount === 1;
  const averages = ["estimator", "band"] as const;
  const offers: [boolean, FigureDefinition][] = [
    [
      isSeries,
      {
        name: "dose-response",
        tables,
        onRequest: data.varied.length > 0,
        takes: ["columns", "group", "time", ...averages],
        draw: () => doseResponseFigure(figureContext, responses()),
      },
    ],
    [
      data.has("thresholds"),
      {
        name: "thresholds",
        tables: ["thresholds"],
        onRequest,
        takes: ["x", "time", ...averages],
        draw: () => thresholdsFigure(figureContext),
      },
    ],
    [
      rows.has("C_W_0") && peaks.some((peak) => peak > 0),
      {
        name: "exposure",
        tables,
        shows: "point",
        takes: averages,
        draw: () => exposureFigure(figureContext, profiles),
      },
    ],
    [rows.has("N_adult"), { name: "stages", tables, shows: "point", draw: () => stagesFigure(figureContext) }],
    [
      isPopulation,
      {
        name: "cohorts",
        tables: ["individuals"],
        shows: "point",
        takes: ["columns", "each", ...averages],
        draw: () => cohortsFigure(figureContext, quantityOf),
      },
    ],
  ];
  return {
    title: isPopulation ? "The population over time" : "Life history",
    titleOf,
    quantities: (rows.has("X") ? known : all).map(quantityOf),
    grouping:
      count > 1
        ? treatmentGrouping(count, holdsThroughout ? doses : undefined, points.length > 1 ? undefined : peaks, names)
        : undefined,
    definitions: offers.filter(([applies]) => applies).map(([, definition]) => definition),
  };
}
