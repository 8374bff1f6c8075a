// SVG → PNG or pixels, with no browser and whatever fonts the machine has.
import { readFileSync } from "node:fs";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Pixels } from "../plots/render/gif.ts";
import { fontBytes } from "./font.ts";
import { packagePath } from "./package.ts";

/** Pixels to each of the SVG's: about 300 to the inch in print. */
const ZOOM = 3;

let started: Promise<void> | undefined;

async function rendered<T>(
  svg: string,
  zoom: number,
  take: (image: ReturnType<InstanceType<typeof Resvg>["render"]>) => T,
): Promise<T> {
  started ??= initWasm(readFileSync(packagePath("dist/resvg.wasm")));
  await started;
  const font = { fontBuffers: [fontBytes()], defaultFontFamily: "DejaVu Sans" };
  const renderer = new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom } });
  const image = renderer.render();
  try {
    return take(image);
  } finally {
    image.free();
    renderer.free();
  }
}

export const pngOf = (svg: string): Promise<Uint8Array> => rendered(svg, ZOOM, (image) => image.asPng());

export const pixelsOf = (svg: string): Promise<Pixels> =>
  rendered(svg, 1, ({ width, height, pixels }) => ({ width, height, data: pixels }));
