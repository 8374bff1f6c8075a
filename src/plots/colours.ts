// The colours of all figures and of the lab. They stay distinct under the common kinds of colour blindness.
import { rgb } from "d3-color";
import { interpolateViridis, interpolateYlGnBu } from "d3-scale-chromatic";
import { type Extent, type IndexedColours, type Legend, widened } from "./figure.ts";
import { formatValue } from "./format.ts";

/** After Okabe and Ito, with the yellow darkened to show as a line on white. */
const PALETTE = ["#0072b2", "#d55e00", "#e3c000", "#009e73", "#cc79a7", "#56b4e9", "#333333", "#8c6d31"];

/** For an empty site, or a value that is undefined. */
export const VACANT_COLOUR = "#e8e8e8";

/** For a curve that stands for no strategy, species or treatment. */
export const PLAIN_COLOUR = "#45454f";

/** The field's usual names keep these entries of the palette, in whatever order a scenario lists them. */
const FIXED_INDICES: ReadonlyMap<string, number> = new Map(
  Object.entries({ C: 0, D: 1, L: 2, P: 3, Q: 4, S: 0, I: 1, R: 2, resident: 0, mutant: 1 }),
);

/** Few enough for a PNG's palette, and too many to see the steps. */
const LEVELS = 128;

const rampOf = (interpolate: (t: number) => string): string[] =>
  Array.from({ length: LEVELS }, (_, level) => rgb(interpolate(level / (LEVELS - 1))).formatHex());

const RAMPS = {
  /** For any quantity: van der Walt and Smith's viridis, dark to light. */
  sequential: rampOf(interpolateViridis),
  /** For counts and densities on white: Brewer's YlGnBu, without its nearly white start. */
  density: rampOf((t) => interpolateYlGnBu(0.15 + 0.85 * t)),
};

/** Maps numbers to colours. Values beyond the domain take the colour of its ends, and NaN is grey. */
export interface ColourScale {
  readonly legend: Legend;
  colourOf(value: number): string;
  coloursOf(count: number, valueAt: (i: number) => number): IndexedColours;
}

export function colourScale(title: string, extent: Extent, name: keyof typeof RAMPS = "sequential"): ColourScale {
  const ramp = RAMPS[name];
  const palette = [...ramp, VACANT_COLOUR];
  const domain = widened(extent);
  const [low, high] = domain;
  // This runs for every node in every frame of the lab, where a d3 scale would be the slowest step.
  const indexOf = (value: number): number =>
    Number.isNaN(value) ? LEVELS : Math.round(Math.max(0, Math.min(1, (value - low) / (high - low))) * (LEVELS - 1));
  const colourOf = (value: number): string => palette[indexOf(value)] ?? VACANT_COLOUR;
  // If all values are equal, a colour bar would show a range that is not there.
  const only = extent[0] <= extent[1] ? extent[0] : NaN;
  const entry = { label: formatValue(only, 4), colour: colourOf(only), symbol: "square" } as const;
  return {
    legend: low === extent[0] && high === extent[1] ? { title, ramp, domain } : { title, entries: [entry] },
    colourOf,
    coloursOf(count, valueAt) {
      const indices = new Uint16Array(count);
      for (let i = 0; i < count; i++) indices[i] = indexOf(valueAt(i));
      return { palette, indices };
    },
  };
}

/** What has no colour is transparent. */
export function indexColours(count: number, colourOf: (i: number) => string | undefined): IndexedColours {
  const known = new Map<string, number>();
  const indices = new Uint16Array(count).map((_, i) => {
    const colour = colourOf(i) ?? "transparent";
    return known.get(colour) ?? known.set(colour, known.size).size - 1;
  });
  return { palette: [...known.keys()], indices };
}

/** A colour as one word of image data: red, green, blue and alpha, on a little-endian machine. */
export function pixelOf(colour: string): number {
  const { r, g, b, opacity } = rgb(colour);
  return ((opacity * 255) << 24) | (b << 16) | (g << 8) | r;
}

export function paler(colour: string): string {
  const { r, g, b } = rgb(colour);
  const [red, green, blue] = [r, g, b].map((channel) => channel + 0.45 * (255 - channel));
  return rgb(red, green, blue).formatHex();
}

/** Colours for things in an order, such as doses. They stop short of the yellow, which is faint as a line. */
export function orderedColours(count: number): string[] {
  const [first, last] = count > 3 ? [0, 0.85] : [0.12, 0.72];
  return Array.from({ length: count }, (_, i) => interpolateViridis(first + ((last - first) * i) / (count - 1 || 1)));
}

/**
 * A colour for each of a population's strategies, or of the species or other categories. Give all the names, in the
 * scenario's order, even if only some are drawn: then each has the same colour in every figure.
 */
export function categoryColours(names: readonly string[]): string[] {
  const living = names.filter((name) => name !== "vacant");
  const colours = new Map<string, string>([["vacant", VACANT_COLOUR]]);
  if (living.length > PALETTE.length) {
    for (const [i, colour] of orderedColours(living.length).entries()) colours.set(living[i], colour);
  } else {
    const free = new Set(PALETTE);
    for (const name of living) {
      const fixed = PALETTE[FIXED_INDICES.get(name) ?? -1];
      if (free.delete(fixed)) colours.set(name, fixed);
    }
    const rest = [...free];
    for (const name of living) if (!colours.has(name)) colours.set(name, rest.shift() as string);
  }
  return names.map((name) => colours.get(name) as string);
}
