// Histograms: as bars, and over time as a raster.
import { indexColours } from "../colours.ts";
import { floorIndex } from "../estimate.ts";
import { type Extent, extentOf, type Layer, type Panel, type Raster, type Values, widened } from "../figure.ts";

/** Equal bins over a span. The end bins take what lies beyond. */
export interface Bins {
  readonly domain: Extent;
  readonly count: number;
}

export function binOf({ domain: [low, high], count }: Bins, value: number): number {
  return Math.max(0, Math.min(count - 1, Math.floor(((value - low) / (high - low)) * count + 1e-9)));
}

/** The sum of the weights of the values in each bin. */
export function binTotals(bins: Bins, values: Values, weightOf: (i: number) => number): Float64Array {
  const sums = new Float64Array(bins.count);
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) sums[binOf(bins, values[i])] += weightOf(i);
  return sums;
}

/** Stacked bars without gaps, the first part at the bottom. */
export function stackedBars(
  { domain: [start, end], count }: Bins,
  parts: readonly { heights: Float64Array; colour: string }[],
): Layer[] {
  const x = new Float64Array(2 * count).map((_, i) => start + ((end - start) * ((i + 1) >> 1)) / count);
  let top = new Float64Array(x.length);
  return parts.map(({ heights, colour }) => {
    const low = top;
    top = low.map((below, i) => below + heights[i >> 1]);
    return { kind: "band", x, low, high: top, colour, opacity: 1 };
  });
}

/** A histogram for each of the ascending `times`, which lasts until halfway to the next. Empty bins stay blank. */
export function historyRaster(
  times: readonly number[],
  histograms: readonly Float64Array[],
  colourOf: (value: number) => string,
): Raster {
  const [first, last] = widened(extentOf(times));
  const starts = times.map((time, i) => (time + (times[i - 1] ?? -Infinity)) / 2);
  const bins = histograms[0].length;
  return {
    kind: "raster",
    tiling: {
      grid: [Infinity, bins],
      cellAt: (x, y) => bins * floorIndex(starts, first + x * (last - first)) + Math.floor((1 - y) * bins),
    },
    colours: indexColours(bins * times.length, (cell) => {
      const value = histograms[Math.floor(cell / bins)][cell % bins];
      return value > 0 ? colourOf(value) : undefined;
    }),
  };
}

export const PEAK_NOTE = "Values beyond the colour bar have its darkest colour.";

/**
 * The 80 % quantile of the histograms' peaks. As the top of a colour scale, it ignores the tall first peak of identical
 * founders.
 */
export function typicalPeak(histograms: readonly Float64Array[]): number {
  const peaks = Float64Array.from(histograms, (bins) => extentOf(bins)[1])
    .filter((peak) => peak > 0)
    .sort();
  return peaks[Math.floor(0.8 * (peaks.length - 1))] ?? 1;
}

export const CUT_NOTE = "Taller bars are cut off.";

/** For the frames of a histogram: one vertical axis for all, with room above their typical peak. */
export const cutAt = (panel: Panel, peak: number): Panel => ({
  ...panel,
  y: { ...panel.y, domain: [0, 1.5 * peak] },
  clips: true,
});
