// What can be downloaded of an open run: a picture, an animation, or everything in one archive.
import { strToU8, zipSync } from "fflate";
import { toCsv } from "../../formats/csv.ts";
import { embeddedBytes } from "../../formats/embedded.ts";
import { History } from "../../live/history.ts";
import { pictureOf, pngOf } from "../../live/pictures.ts";
import type { LabSetup, PaneRequest } from "../../live/protocol.ts";
import { Notice } from "../../live/view.ts";
import type { Figure } from "../../plots/figure.ts";
import { bitmapOf } from "../../plots/render/canvas.ts";
import { GifWriter } from "../../plots/render/gif.ts";
import { group, LARGE, type Layout } from "../../plots/render/marks.ts";
import { layOutPage, PRINT_PIXEL_RATIO } from "../../plots/render/page.ts";
import { layOutPane } from "../../plots/render/pane.ts";
import { svgOf } from "../../plots/render/svg.ts";
import { labMethodNamed } from "../../questions/lab-methods.ts";
import { filesInFolder } from "./data-files.ts";
import { contentsOf, type FrameRenderer } from "./frame-renderer.ts";
import { applyOverride, withMovedPaths } from "./scenario-text.ts";

const ANIMATION = { width: 520, height: 480, pixelRatio: 1 };
const [MAX_FRAMES, CLOCK_HEIGHT] = [100, 28];
/** How long a frame shows, and the last one. */
const [FRAME_MILLISECONDS, LAST_FRAME_MILLISECONDS] = [100, 1500];

/** Its caption says how far the run had come. */
function savedFigure(renderer: FrameRenderer, request: Pick<PaneRequest, "view" | "chosen" | "zoom">): Figure {
  const figure = renderer.figure(request);
  const { clock, altered } = renderer.liveModel.run.progress;
  const isTold = !clock.startsWith("t = ") || figure.caption.some((sentence) => sentence.includes(clock));
  return { ...figure, caption: [isTold ? "" : `At ${clock}.`, ...figure.caption, altered ? "Changed by hand." : ""] };
}

export async function picture(renderer: FrameRenderer, request: PaneRequest, format: "png" | "svg"): Promise<Blob> {
  const figure = savedFigure(renderer, request);
  if (format === "svg") return new Blob([svgOf(figure)], { type: "image/svg+xml" });
  return pngOf(pictureOf(layOutPage(figure), { pixelRatio: PRINT_PIXEL_RATIO }));
}

function animationFrame(renderer: FrameRenderer, request: PaneRequest): Layout | undefined {
  try {
    const { marks, theme, width, height } = layOutPane(renderer.figure(request).panels, ANIMATION);
    const lines = [renderer.liveModel.run.progress.clock];
    const clock = { kind: "text", lines, x: 12, y: 16, align: "left", size: LARGE, colour: theme.text } as const;
    return { width, height: height + CLOCK_HEIGHT, theme, marks: [clock, group(0, CLOCK_HEIGHT, marks)] };
  } catch (error) {
    if (error instanceof Notice) return undefined;
    throw error;
  }
}

/** Advances the run, which should be at its start, by `ticks`; without any, to its end. */
export function animation(renderer: FrameRenderer, request: PaneRequest, ticks: number): Blob {
  const { run } = renderer.liveModel;
  const history = new History(() => animationFrame(renderer, request), MAX_FRAMES);
  let tick = 0;
  for (; ticks > 0 ? tick < ticks : run.progress.stage === "under way"; tick++) {
    history.tick(tick);
    run.advance(1, Infinity);
  }
  const layouts = [...history.upTo(tick).values()].filter((layout) => layout !== undefined);
  if (layouts.length === 0) throw new Error("This view has nothing to animate.");
  const [width, height] = [ANIMATION.width, Math.max(...layouts.map((layout) => layout.height))];
  const context = new OffscreenCanvas(width, height).getContext("2d", {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  const writer = new GifWriter();
  for (const [i, layout] of layouts.entries()) {
    context.drawImage(bitmapOf({ ...layout, height }, 1), 0, 0);
    writer.add(
      context.getImageData(0, 0, width, height),
      i === layouts.length - 1 ? LAST_FRAME_MILLISECONDS : FRAME_MILLISECONDS,
    );
  }
  return new Blob([writer.finish() as Uint8Array<ArrayBuffer>], { type: "image/gif" });
}

/** A path that stays within the folder into which the archive is unpacked. */
const safePath = (path: string): string =>
  path
    .split(/[/\\]/)
    .filter((part) => !/^\.*$|:/.test(part))
    .join("/") || "unnamed";

export function archive(renderer: FrameRenderer, { name, text, files, method }: LabSetup): Blob {
  const { run, views } = renderer.liveModel;
  const { tables: names, initialViews } = contentsOf(renderer.liveModel);
  const entries = new Map<string, Uint8Array>();
  const add = (path: string, content: string | Uint8Array): void => {
    entries.set(safePath(path), typeof content === "string" ? strToU8(content) : content);
  };
  const tables = run.tables();
  for (const table of names) add(`results/${table}.csv`, toCsv(tables[table]));
  for (const view of views.filter((one) => one.figure && (run.cancel || initialViews.includes(one.name)))) {
    try {
      add(`results/${view.name}.svg`, svgOf(savedFigure(renderer, { view: view.name, chosen: {} })));
    } catch (error) {
      if (!(error instanceof Notice)) throw error;
    }
  }
  const { placed, moved } = filesInFolder(files, run.experiment.scenario);
  const scenarioText = withMovedPaths(text, moved);
  const { variants = { [name]: {} } } = labMethodNamed(method ?? "") ?? {};
  for (const [variant, keys] of Object.entries(variants)) {
    add(
      `${variant}.yaml`,
      Object.entries(keys).reduce((before, [key, value]) => applyOverride(before, [[key], value]), scenarioText),
    );
  }
  for (const [path, data] of placed) add(path, embeddedBytes(data));
  const { stage, altered } = run.progress;
  const isPartial = stage !== "ended" && stage !== "beyond";
  const notes = [
    isPartial && "The run had not finished, so these results are incomplete.",
    altered && "The run was changed by hand, so the scenario alone does not repeat it.",
    ...renderer.log.messages.map((message) => `${message.severity}: ${message.text}`),
  ].filter(Boolean);
  if (notes.length > 0) add("results/warnings.txt", `${notes.join("\n")}\n`);
  return new Blob([zipSync(Object.fromEntries(entries)) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}
