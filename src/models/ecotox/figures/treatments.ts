// The treatments of an ecotox run, and the titles and units of its columns.

import { categoryColours, orderedColours } from "../../../plots/colours.ts";
import type { Grouping } from "../../../plots/figure-set.ts";
import { formatValue } from "../../../plots/format.ts";
import type { EcotoxConfig } from "../schema.ts";

/** A concentration per stressor; NaN for one that changes with time. */
export type Dose = readonly number[];

const TITLES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    t: "Time (d)",
    age: "Age (d)",
    treatment: "Treatment",
    X: "Food X (µg C)",
    T: "Temperature (K)",
    X_emb: "Egg buffer (µg C)",
    S: "Structure S (µg C)",
    SL: "Structural length SL (∛µg C)",
    H: "Maturity H (µg C)",
    R: "Reproduction R (µg C)",
    I: "Ingested I (µg C)",
    A: "Assimilated A (µg C)",
    M: "Somatic maintenance M (µg C)",
    J: "Maturity maintenance J (µg C)",
    S_z: "Survival probability",
    N: "Individuals",
    N_embryo: "Embryos",
    N_juvenile: "Juveniles",
    N_adult: "Adults",
    biomass: "Biomass (µg C)",
    mean_S: "Mean structure (µg C)",
    eggs: "Eggs so far",
    cum_repro: "Eggs so far",
    dead_age: "Deaths of age so far",
    dead_starvation: "Deaths by starvation so far",
    dead_hazard: "Deaths by hazard so far",
  }),
);
export const MODES: Readonly<Record<string, string>> = {
  G: "growth",
  M: "maintenance",
  A: "assimilation",
  R: "reproduction",
  h: "survival",
};

export function titlesOf(stressors: number): (column: string) => string {
  const of = (stressor: string): string => (stressors > 1 ? ` ${stressor}` : "");
  return (column) =>
    TITLES.get(column) ??
    column
      .replace(/^y_(.+)/, "$1 relative to control")
      .replace(/^C_W_(\d+)$/, (_, stressor) => `Concentration${of(stressor)} (µg/L)`)
      .replace(/^D_([GMARh])_(\d+)$/, (_, mode, stressor) => `Damage${of(stressor)}, ${MODES[mode]} (µg/L)`);
}

function dosesIn({ exposure, glb }: EcotoxConfig, stressors: number): Dose[] {
  return (exposure ?? [glb.C_W ?? 0]).map((mixture) =>
    (Array.isArray(mixture) ? mixture : new Array(stressors).fill(mixture)).map((one) =>
      typeof one === "number" ? one : NaN,
    ),
  );
}

/** `periods` are the scenario between the times at which params are set. */
export function dosesOf(periods: readonly { config: EcotoxConfig }[], stressors: number): Dose[] {
  const [first, ...later] = periods.map(({ config }) => dosesIn(config, stressors));
  return first.map((dose, i) => dose.map((value, k) => (later.every((doses) => doses[i][k] === value) ? value : NaN)));
}

/** The stressor of a dose–response series: the only one that differs between treatments, all of them constant. */
function testedStressor(doses: readonly Dose[]): number | undefined {
  const differing = [...doses[0].keys()].filter((i) => doses.some((dose) => dose[i] !== doses[0][i]));
  return differing.length === 1 && !doses.flat().some(Number.isNaN) ? differing[0] : undefined;
}

/** Treatments are labelled by concentration, or without `doses` by number. A series of doses is coloured in order. */
export function treatmentGrouping(
  count: number,
  doses: readonly Dose[] | undefined,
  peaks?: readonly number[],
  names?: readonly string[],
): Grouping {
  const numbers = Array.from({ length: count }, (_, treatment) => treatment);
  const labels = numbers.map((treatment) => {
    const dose = doses?.[treatment];
    if (!dose) return String(treatment);
    if (dose.some(Number.isNaN))
      return `${treatment}: ${peaks ? `up to ${formatValue(peaks[treatment], 3)} µg/L` : "profile"}`;
    return `${treatment}: ${dose.every((one) => one === 0) ? "control" : `${dose.map((one) => formatValue(one, 4)).join(" + ")} µg/L`}`;
  });
  const tested = doses && testedStressor(doses);
  const order =
    tested === undefined
      ? undefined
      : numbers.toSorted((a, b) => (doses as Dose[])[a][tested] - (doses as Dose[])[b][tested]);
  const colours = order ? orderedColours(count) : categoryColours(labels);
  return {
    title: "Treatment",
    columns: ["treatment"],
    groups: numbers.map((treatment) => ({
      label: names?.[treatment] ?? labels[treatment],
      colour: colours[order?.indexOf(treatment) ?? treatment],
      match: [["treatment", treatment]],
    })),
  };
}

/** What the treatments of one sweep point test. */
export interface TestDesign {
  /** Each treatment's concentration, if there is one stressor that is constant, or one that differs between them. */
  readonly concentrations: readonly number[] | undefined;
  /** Whether a factor in `thresholds`, times its treatment's concentration, is a concentration of that stressor alone. */
  readonly isSingle: boolean;
}

export function designOf(doses: readonly Dose[]): TestDesign {
  const tested = doses[0].length === 1 && !doses.flat().some(Number.isNaN) ? 0 : testedStressor(doses);
  return {
    concentrations: tested === undefined ? undefined : doses.map((dose) => dose[tested]),
    isSingle: doses.every((dose) => dose.every((value, stressor) => stressor === tested || value === 0)),
  };
}
