// The parameters that a fit to survival data estimates, and their ranges.
import { ScenarioError } from "../../../core/checking/errors.ts";
import { exp, expm1, log } from "../../../core/numerics/math.ts";
import { findZero } from "../../../core/numerics/roots.ts";
import { Profile } from "../../../models/ecotox/exposure/profile.ts";
import { GUTS_EFFECT_NAMES } from "../missing-estimates.ts";
import type { Parameter } from "../problem.ts";
import type { SurvivalTreatment } from "./read.ts";

export const BACKGROUND = "spc.h_b";
/** In the order in which the closed form takes them. */
export const GUTS_NAMES = [...GUTS_EFFECT_NAMES, BACKGROUND];
/** With no background hazard, a death in clean water would be impossible. */
export const MIN_BACKGROUND = 1e-6;

export function profileOf({ exposure }: SurvivalTreatment): Profile {
  const [times, values] = [0, 1].map((i) => Float64Array.from(exposure, (point) => point[i]));
  return new Profile({ times, values }, false, 1);
}

const durationOf = ({ times }: SurvivalTreatment): number => times[times.length - 1];
const isControl = ({ exposure }: SurvivalTreatment): boolean => exposure.every(([, level]) => level === 0);

/** The ranges that openGUTS searches, so that an open interval means the same in both programs. */
export function defaultRanges(all: readonly SurvivalTreatment[], survival: string): Parameter[] {
  const treatments = all.filter(({ times }) => times.length > 1);
  const means = treatments.map((one) => profileOf(one).mean(0, durationOf(one))).filter((mean) => mean > 0);
  if (means.length === 0) {
    throw new ScenarioError(
      ["fit", "data"],
      "no treatment is exposed, so no effect can be fitted. Check the concentrations.",
    );
  }
  const duration = Math.max(...treatments.map(durationOf));
  const firstCount = Math.min(...treatments.map(({ times }) => times[1]));
  const highest = Math.max(...treatments.map((one) => profileOf(one).highest));
  const slowest = Math.min(log(20) / 1825, -log(0.95) / duration);
  const isGutsSd = survival === "guts-sd";
  const slopes: Record<string, number[]> = {
    "guts-sd": [-log(0.9) / (highest * duration), 547.2 / (slowest * highest * exp((-slowest * duration) / 2))],
    "guts-it": [log(39) / log(20), log(39) / log(1.05)],
  };
  const ranges = [
    [slowest, Math.max(48 * log(20), (10 * log(100)) / firstCount)],
    [-Math.min(...means) * expm1(-slowest / 6), (isGutsSd ? 0.99 : 2) * highest],
    slopes[survival] ?? [0.5, slopes["guts-it"][1]],
    [MIN_BACKGROUND, 0.07],
  ];
  return ranges.map(([from, to], i) => ({ name: GUTS_NAMES[i], from, to, scale: "log" }));
}

/** The constant hazard under which the deaths in the controls are most likely. */
export function controlHazard(treatments: readonly SurvivalTreatment[]): number {
  const controls = treatments.filter((one) => isControl(one) && one.times.length > 1);
  const remedy = "Add one, or use background: fitted.";
  if (controls.length === 0)
    throw new ScenarioError(
      ["fit", "background"],
      `the data have no control, whose concentration is always 0. ${remedy}`,
    );
  // The derivative of ln L.
  const slope = (hazard: number): number => {
    let total = 0;
    for (const { times, alive, removed } of controls) {
      for (let i = 1; i < times.length; i++) {
        const length = times[i] - times[i - 1];
        total += length * ((alive[i - 1] - removed[i - 1] - alive[i]) / expm1(hazard * length) - alive[i]);
      }
    }
    return total;
  };
  const [from, to] = [MIN_BACKGROUND, 100];
  if (slope(from) <= 0) return from;
  if (slope(to) >= 0)
    throw new ScenarioError(
      ["fit", "background"],
      "no animal of the controls lives to the first count. Check the data.",
    );
  return findZero(slope, { from, atFrom: slope(from), to, atTo: slope(to) }, 1e-13);
}

/** What an open interval means for GUTS, and what the data still determine. */
export function explainOpen(name: string, end: "low" | "high", isGutsSd: boolean): string | undefined {
  const slowKinetics = isGutsSd ? "E_h / KD_h and B_h × KD_h" : "E_h / KD_h and B_h";
  const explanations: Record<string, string> = {
    "spc.KD_h high":
      "The data allow fast kinetics, in which damage follows the concentration faster than the counts can show. The intervals of the other parameters hold all the same. Predictions for short pulses will have wide ones.",
    "spc.KD_h low": `The data allow slow kinetics, in which no recovery shows within the test. They still determine ${slowKinetics}, and predictions for times like those of the test.`,
    "spc.E_h low":
      "Either the kinetics are slow, or even the lowest concentration has an effect. Use the intervals of predictions, not this estimate.",
    "spc.E_h high": "The highest concentration may have no effect. A test with higher ones is needed.",
    "spc.B_h high":
      "Either the kinetics are slow, or the response is steeper than the concentrations and counts can show. Use the intervals of predictions, not this estimate.",
    "spc.h_b low": "The data are consistent with no background mortality.",
  };
  return explanations[`${name} ${end}`];
}
