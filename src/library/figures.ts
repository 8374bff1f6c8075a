// Draws a run's figures, and writes them to files.
import { ScenarioError } from "../core/checking/errors.ts";
import { listOf, quoted, suggest } from "../core/checking/wording.ts";
import { createInputs } from "../formats/inputs.ts";
import { familyOf } from "../models/scenario.ts";
import { type Figures, figuresOf } from "../plots/catalogue.ts";
import type { Figure } from "../plots/figure.ts";
import type { FinishedRun } from "../plots/finished-run.ts";
import { FORMATS } from "../plots/options.ts";
import { overlay } from "../plots/overlay.ts";
import { type Layout, PRINT_THEME, textsIn } from "../plots/render/marks.ts";
import { layOutPage } from "../plots/render/page.ts";
import { svgOfLayout } from "../plots/render/svg.ts";
import { type Request, resolveRequest } from "../questions/request.ts";
import { knownOptions } from "./options.ts";
import { originOf } from "./origins.ts";
import { platform } from "./platform.ts";
import type { Plot, PlotOptions, Plottable } from "./types.ts";

type Given = Plottable | readonly Plottable[];

const OUTPUT_OPTIONS = ["format", "out", "onWarning", "treatments", "runs"] as const;
const DATA_OPTIONS = [
  "figures",
  "table",
  "columns",
  "x",
  "group",
  "estimator",
  "band",
  "time",
  "replicate",
  "where",
] as const;
const APPEARANCE_OPTIONS = ["log", "title", "caption", "xLabel", "yLabel", "xLimits", "yLimits", "size"] as const;

/** How long a frame of an animation shows, and the last one. A few frames are spread over two seconds. */
const [FRAME_MILLISECONDS, LAST_FRAME_MILLISECONDS, MIN_MILLISECONDS] = [80, 1500, 2000];

async function finishedRun(given: Plottable): Promise<FinishedRun & { readonly request: Request }> {
  const results = typeof given === "string" ? await platform.readFolder(given) : given;
  if (!(results?.scenario && ("tables" in results || "table" in results))) {
    throw new TypeError(
      "Give plot the results of run, readRun, fixation, analyse, fit or sensitivity, or the path of a run folder.",
    );
  }
  const tables = "tables" in results ? results.tables : { [originOf(results.table).name]: results.table };
  const { request, snapshots, ...places } = originOf(Object.values(tables)[0]);
  const inputs = createInputs(platform.fileReader(places));
  return {
    tables,
    scenario: { ...results.scenario },
    seed: results.seed,
    seeds: request.seeds,
    firstRelease: request.firstRelease,
    inputs,
    snapshots,
    request,
  };
}

/** The names of their folders, or their whole paths if those are alike. Results in memory are numbered. */
function defaultNames(all: readonly Plottable[]): string[] {
  const paths = all.map((one, i) => (typeof one === "string" ? one.replace(/[\\/]+$/, "") : String(i + 1)));
  const names = paths.map((path) => path.replace(/.*[\\/]/, ""));
  return new Set(names).size === names.length ? names : paths;
}

export async function figuresOfResults(given: Given, options: PlotOptions = {}): Promise<Figures> {
  const all = [given].flat();
  if (all.length === 0) throw new TypeError("Give plot one or more runs.");
  const runs = await Promise.all(all.map(finishedRun));
  const [{ scenario, request }] = runs;
  if (runs.length === 1 && options.runs)
    throw new ScenarioError(
      ["runs"],
      "names the runs that are overlaid, and there is only one. Give another, or leave it out.",
    );
  const run = runs.length > 1 ? overlay(runs, options.runs ?? defaultNames(all)) : runs[0];
  const own = await resolveRequest(scenario, request).answer.figures?.();
  return figuresOf(run, await familyOf(scenario), own?.figureSetOf, options, options.format === "gif");
}

/** All frames get the size of the largest. */
async function gifOf(frames: readonly Figure[]): Promise<Uint8Array> {
  const writer = new (await import("../plots/render/gif.ts")).GifWriter();
  const layouts = frames.map((frame) => layOutPage(frame, PRINT_THEME, 1));
  const [width, height] = (["width", "height"] as const).map((side) =>
    Math.ceil(Math.max(...layouts.map((one) => one[side]))),
  );
  const duration = Math.max(FRAME_MILLISECONDS, MIN_MILLISECONDS / frames.length);
  for (const [i, layout] of layouts.entries()) {
    const pixels = await platform.pixelsOf(svgOfLayout({ ...layout, width, height }, 1));
    writer.add(pixels, i === layouts.length - 1 ? LAST_FRAME_MILLISECONDS : duration);
  }
  return writer.finish();
}

async function fontWarnings(layouts: readonly Layout[], format: string): Promise<string[]> {
  const missing = await platform.missingCharacters(layouts.flatMap(({ marks }) => textsIn(marks)).join(""));
  if (missing.length === 0) return [];
  const some = listOf([...missing.slice(0, 8), ...(missing.length > 8 ? [`${missing.length - 8} more`] : [])], "and");
  return [
    `The font of ${format.toUpperCase()} files lacks ${some}, which show as boxes. The format svg uses the fonts of the viewer.`,
  ];
}

export async function drawFigures(
  given: Given,
  options: PlotOptions,
): Promise<{ plots: Plot[] } & Pick<Figures, "missed">> {
  const [first, second] = [given].flat();
  const { format = "svg", out = typeof first === "string" ? first : undefined, onWarning = console.warn } = options;
  if (!FORMATS.includes(format))
    throw new ScenarioError(["format"], `${quoted(format)} is not a valid choice. ${suggest(String(format), FORMATS)}`);
  const known = knownOptions("plot", options, [...OUTPUT_OPTIONS, ...DATA_OPTIONS, ...APPEARANCE_OPTIONS]);
  const { figures, frames, missed, warnings } = await figuresOfResults(given, known);
  // All are laid out before any is written, since a size may be refused.
  const pages = Array.from(figures, ([name, figure]) => ({ name, layout: layOutPage(figure) }));
  const ofFont =
    format === "svg"
      ? []
      : await fontWarnings(
          pages.map(({ layout }) => layout),
          format,
        );
  for (const warning of [...warnings, ...ofFont]) onWarning(warning);

  const plots: Plot[] = [];
  for (const { name: own, layout } of pages) {
    const svg = svgOfLayout(layout);
    const encoders = {
      png: () => platform.pngOf(svg),
      pdf: () => platform.pdfOf(layout),
      gif: () => gifOf(frames.get(own) ?? []),
    };
    const bytes = format === "svg" ? undefined : await encoders[format]();
    // An overlay does not replace the figures of its first run.
    const name = second === undefined ? own : `${own}-overlaid`;
    const path = out === undefined ? undefined : platform.writeFile(out, `${name}.${format}`, bytes ?? svg);
    plots.push({ name, svg, ...(bytes && { [format]: bytes }), ...(path && { path }) });
  }
  return { plots, missed };
}
