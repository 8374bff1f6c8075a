// The views of a pooled run: the figures that the command line would draw of its results so far, and their tables.
import type { Fault } from "../../core/checking/errors.ts";
import type { Table } from "../../core/table.ts";
import type { Experiment } from "../../experiment/experiment.ts";
import { tablePictureOf } from "../../live/pictures.ts";
import { type LiveModel, Notice, type View } from "../../live/view.ts";
import { figuresOf } from "../../plots/catalogue.ts";
import { inWords } from "../../plots/figure-set.ts";
import { stacked } from "../../plots/overlay.ts";
import type { LabMethod } from "../../questions/definition.ts";
import { type Request, resolveRequest } from "../../questions/request.ts";
import { type PooledResult, PooledRun, PREDICTED } from "./pooled-run.ts";

const PREDICTION_CAPTION =
  "factor is the LPx (or EPx) for x = level: the multiple of the exposure that has an effect of x %. Its 95 % interval runs from factor_low to factor_high.";
/** The answer of a sweep comes before its time courses. */
const SWEEP_FIGURES = ["sweep", "sweep-map"];
/** The tables that fill the panes that the figures leave. */
const BRIEF_TABLES = ["estimates", "quality", "outcome-summary"];

const WAITING: View = {
  name: "waiting",
  title: "Results",
  group: "Figures",
  render() {
    throw new Notice("There are no results yet.");
  },
};

/** The rows of all variants below each other, with a first column that names them. */
function ofAllVariants(results: readonly PooledResult[], name: string): Table {
  const having = results.filter(({ tables }) => name in tables);
  const tables = having.map(({ tables }) => tables[name]);
  const variants = having.map(({ variant }) => variant);
  return variants[0] ? stacked(tables, "model", variants) : tables[0];
}

function tableViews(results: readonly PooledResult[]): View[] {
  const isPredicted = results.some(({ isPrediction }) => isPrediction);
  return [...new Set(results.flatMap(({ tables }) => Object.keys(tables)))].map((name) => ({
    name: `table/${name}`,
    title: inWords(name.replaceAll("-", " ")),
    group: "Tables",
    render: () => ({
      ...tablePictureOf(ofAllVariants(results, name)),
      ...(isPredicted && name === PREDICTED && { caption: PREDICTION_CAPTION }),
    }),
  }));
}

export async function watchPooled(
  experiment: Experiment,
  request: Request,
  { variants }: LabMethod,
  warn: (warning: Fault) => void,
  fail: (error: unknown) => void,
): Promise<LiveModel> {
  const own = await resolveRequest(experiment.scenario, request).answer.figures?.();
  const figureViews = ({ variant, job, tables, snapshots, isComplete }: PooledResult): View[] => {
    const { scenario, seed, inputs, family } = job.experiment;
    const end = isComplete ? undefined : job.experiment.point(0).times.until;
    try {
      const { figures, warnings } = figuresOf(
        { tables, scenario, seed, inputs, snapshots, end },
        family,
        own?.figureSetOf,
      );
      if (isComplete) for (const message of warnings) warn({ path: [], message });
      return Array.from(figures, ([name, figure]) => ({
        name: variant ? `${variant}/${name}` : name,
        title: variant ? `${variant}: ${figure.title}` : figure.title,
        group: "Figures",
        figure: () => (isComplete ? figure : { ...figure, caption: ["Not all runs are in yet.", ...figure.caption] }),
      }));
    } catch (error) {
      // The first few runs may be too few for a figure.
      if (isComplete) fail(error);
      return [];
    }
  };

  const drawn = new WeakMap<PooledResult, View[]>();
  const contents = { views: [WAITING], initialViews: [WAITING.name], tableNames: [] as string[] };
  const show = (results: readonly PooledResult[]): void => {
    for (const result of results)
      if (!drawn.has(result)) drawn.set(result, result.isPrediction ? [] : figureViews(result));
    const figures = results.map((result) => drawn.get(result) ?? []);
    const views = [...figures.flat(), ...tableViews(results)];
    const isPredicted = results.some(({ isPrediction }) => isPrediction);
    const leading = isPredicted ? [PREDICTED, "estimates"] : [];
    const initialViews = [
      ...leading.map((name) => `table/${name}`),
      ...SWEEP_FIGURES,
      ...figures.flatMap(([first]) => first?.name ?? []),
      ...(request.fit ? ["table/estimates"] : []),
      ...(variants ? [] : figures.flat().map(({ name }) => name)),
      ...BRIEF_TABLES.map((name) => `table/${name}`),
      views[0].name,
    ];
    Object.assign(model, { views, initialViews, tableNames: Object.keys(model.run.tables()) });
  };
  const model = { ...contents, run: new PooledRun(experiment, request, variants, { warn, fail, show }) };
  return model;
}
