// The figures that all families have: curves over time and over a sweep, maps of a sweep, and curves of any table.
import { ScenarioError } from "../core/checking/errors.ts";
import { listOf } from "../core/checking/wording.ts";
import { OUTCOME_SUMMARY } from "../experiment/outcomes/outcomes.ts";
import type { Figure } from "./figure.ts";
import { checkColumn, type FigureDefinition, type FigureSet, type Grouping } from "./figure-set.ts";
import type { PlotData } from "./plot-data.ts";
import type { Selection } from "./selection.ts";
import { scatterFigure, scatterMapFigure } from "./views/design.ts";
import { heatMapFigure, sweptAxes } from "./views/heat-map.ts";
import { outcomeNames, outcomeSpec } from "./views/outcomes.ts";
import { keyColumnsIn } from "./views/sample.ts";
import { atChosenTime, type CurvesSpec, chosenQuantities, curvesFigure, groupingBy } from "./views/time-series.ts";

/** With more sweep points than this, their curves over time are drawn only on request. */
const MAX_POINTS_OVER_TIME = 100;

export function measuredColumns(data: PlotData, rows: Selection): string[] {
  const keys = [...data.swept, ...keyColumnsIn(data, rows), "replicate", "t", "treatment", "id", "node"];
  return rows.table.columns.filter((name) => !rows.isText(name) && !keys.includes(name));
}

/** The groups that the options ask for, or the overlaid runs, or else the family's if they are not along x. */
function chosenGrouping(data: PlotData, rows: Selection, figureSet: FigureSet, x: string): Grouping | undefined {
  const { group = data.run.overlaid?.column } = data.options;
  if (group !== undefined && (group !== x || data.options.group))
    return groupingBy(data, rows, checkColumn(rows, group, "group", "any"), figureSet);
  return figureSet.grouping?.columns.every((name) => rows.has(name) && name !== x) ? figureSet.grouping : undefined;
}

/** Over a swept parameter or a key, curves show one time, unless each time is to have its own. */
function specOf(data: PlotData, figureSet: FigureSet, table: string, x: string): Omit<CurvesSpec, "title"> {
  const all = data.rows(table);
  checkColumn(all, x, "x", "any");
  const { time, group, columns } = data.options;
  const isKey = [...data.swept, ...keyColumnsIn(data, all), "treatment", "replicate", "id", "node"].includes(x);
  const isOverTime = x === "t" || group === "t";
  const isAtOneTime = all.has("t") && x !== "t" && (time !== undefined || (isKey && !isOverTime));
  const [rows, when] = isAtOneTime ? atChosenTime(data, all) : [all, ""];
  const quantities =
    columns || table === data.main
      ? chosenQuantities(data, rows, figureSet)
      : measuredColumns(data, rows)
          .filter((name) => name !== x)
          .map((name) => ({ title: figureSet.titleOf(name), columns: [{ name }] }));
  if (quantities.length === 0)
    throw new ScenarioError(["table"], `${table} has no column to draw. Choose another table.`);
  const mixesTimes = rows.has("t") && !isOverTime && !isAtOneTime && rows.distinct("t").length > 1;
  return {
    rows,
    x,
    quantities,
    grouping: chosenGrouping(data, rows, figureSet, x),
    caption: [when],
    members: mixesTimes ? `rows with the same ${x} at any time` : undefined,
  };
}

/** Curves with their bands, or a dot for each sweep point along a range of `vary`. */
function figureOver(data: PlotData, figureSet: FigureSet, spec: CurvesSpec): Figure {
  return isScattered(data, spec.x) ? scatterFigure(data, spec) : curvesFigure(data, figureSet, spec);
}

const isScattered = ({ varied }: PlotData, x: string): boolean => varied.includes(x);

/** What a figure along `x` applies. */
function optionsOver(data: PlotData, x: string, isTimed: boolean): NonNullable<FigureDefinition["takes"]> {
  const time = isTimed && x !== "t" ? (["time"] as const) : [];
  const curves = isScattered(data, x) ? [] : (["group", "band", "each"] as const);
  return ["columns", "x", "estimator", ...time, ...curves];
}

/** Whether the figures of a sweep show the outcomes. An option that only fits `series` asks for that instead. */
function showsOutcomes(data: PlotData): boolean {
  const { table, columns = [], time, estimator, band, replicate, x, group } = data.options;
  if (!data.has(OUTCOME_SUMMARY) || (table !== undefined && table !== OUTCOME_SUMMARY)) return false;
  const names = outcomeNames(data);
  const isKey = (name?: string): boolean => name === undefined || [...data.swept, "treatment"].includes(name);
  const fits = (time ?? estimator ?? band ?? replicate) === undefined && isKey(x) && isKey(group);
  return (fits && columns.every((name) => names.includes(name))) || (!data.has("series") && table === undefined);
}

function sweepFigures(data: PlotData, figureSet: FigureSet): FigureDefinition[] {
  const { options, varied } = data;
  const ofOutcomes = showsOutcomes(data);
  if (!ofOutcomes && data.main !== "series") return [];
  const axes = sweptAxes(data, data.rows()).filter((name) => name !== data.run.overlaid?.column);
  const withoutSweep = ["treatment", data.run.overlaid?.column ?? ""].find((name) => data.rows().has(name));
  const x = options.x ?? varied[0] ?? axes[0] ?? withoutSweep ?? "";
  const specFor = (along: string, showsIntervals: boolean): Omit<CurvesSpec, "title"> => {
    if (!ofOutcomes) return specOf(data, figureSet, "series", along);
    const spec = outcomeSpec(data, showsIntervals && !isScattered(data, along));
    if (along) checkColumn(spec.rows, along, "x", "any");
    return { ...spec, x: along, grouping: chosenGrouping(data, spec.rows, figureSet, along) };
  };
  const map = (): Figure | undefined => {
    const spec = specFor(axes[0], false);
    return varied.length > 1 ? scatterMapFigure(data, spec) : heatMapFigure(data, spec);
  };
  const tables = [ofOutcomes ? OUTCOME_SUMMARY : "series"];
  const takes = optionsOver(data, x, true).filter(
    (option) => !ofOutcomes || ["columns", "x", "group"].includes(option),
  );
  const curves = {
    tables,
    takes,
    draw: () => figureOver(data, figureSet, { ...specFor(x, true), title: x ? `Outcome by ${x}` : "Outcomes" }),
  };
  if (axes.length === 0) return ofOutcomes ? [{ name: "outcomes", ...curves }] : [];
  const ofMap = takes.filter(
    (option) => ["columns", "estimator", "time"].includes(option) || (option === "x" && axes.includes(x)),
  );
  const hasMap = varied.length > 1 || (varied.length === 0 && axes.length > 1);
  return [{ name: "sweep", ...curves }, ...(hasMap ? [{ name: "sweep-map", tables, takes: ofMap, draw: map }] : [])];
}

export function commonFigures(data: PlotData, figureSet: FigureSet): FigureDefinition[] {
  const ofSweep = sweepFigures(data, figureSet);
  if (data.main !== "series") return ofSweep;
  const rows = data.rows();
  const isSwept = ofSweep.some(({ name }) => name === "sweep");
  const series: FigureDefinition = {
    name: "series",
    tables: ["series"],
    takes: optionsOver(data, "t", true).filter((option) => option !== "x" || data.options.x === "t"),
    onRequest:
      isSwept && (rows.distinct("t").length === 1 || data.varied.length > 0 || data.pointCount > MAX_POINTS_OVER_TIME),
    draw: () => curvesFigure(data, figureSet, { ...specOf(data, figureSet, "series", "t"), title: figureSet.title }),
  };
  return [series, ...ofSweep];
}

/** The one figure that `table`, `columns`, `x` and `group` describe. Its name is safe as a file name. */
export function customFigure(data: PlotData, figureSet: FigureSet): FigureDefinition {
  const { columns, group, x: given } = data.options;
  const ofOutcomes = showsOutcomes(data) && (columns !== undefined || !data.has("series"));
  const namesOutcome = columns?.every((name) => outcomeNames(data).includes(name) && !data.rows().has(name));
  const { table = namesOutcome ? "outcomes" : data.main } = data.options;
  const words = [
    table,
    ...(columns ?? []),
    ...(given === undefined ? [] : ["over", given]),
    ...(group === undefined ? [] : ["by", group]),
  ];
  const name = [...words.join("-").replace(/[^\p{L}\d_-]+/gu, "_")].slice(0, 60).join("");
  if (ofOutcomes) return { ...sweepFigures(data, figureSet)[0], name };

  const rows = data.rows(table);
  const x = given ?? (rows.has("t") ? "t" : (sweptAxes(data, rows)[0] ?? rows.table.columns[0]));
  const title = `${columns ? listOf(columns, "and") : table} ${x === "t" ? "over time" : `by ${x}`}`;
  return {
    name,
    tables: [table],
    takes: optionsOver(data, x, rows.has("t")),
    draw: () => figureOver(data, figureSet, { ...specOf(data, figureSet, table, x), title }),
  };
}
