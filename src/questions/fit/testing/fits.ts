// Fits to data that the tests make up, and GUTS under constant exposure as a textbook has it.
import { join } from "node:path";
import { fit as fitScenario } from "../../../../dist/library/index.js";
import { folderWith } from "../../../../test/testing/command.ts";
import { binomial } from "../../../core/random/samplers.ts";

export const GUTS = { model: "ecotox", seed: 1, start: "birth", survival: "guts-sd" };

/** The scenario's `fit.data` is the text of its one file. The result also has the warnings. */
export async function fitted(scenario, options = {}) {
  const data = join(folderWith({ "data.csv": scenario.fit.data }), "data.csv");
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const results = await fitScenario(
    { seed: 1, ...scenario, fit: { ...scenario.fit, data } },
    { threads: 1, onWarning, ...options },
  );
  const statistic = (name) => results.tables.quality.rows().find((row) => row.statistic === name).value;
  return { ...results, warnings, statistic, rows: results.table.rows() };
}

export function survivalSd([KD, E, B, h_b], level, t) {
  const start = level > E ? -Math.log(1 - E / level) / KD : Infinity;
  if (t <= start) return Math.exp(-h_b * t);
  const excess = (level - E) * (t - start) - (level / KD) * (Math.exp(-KD * start) - Math.exp(-KD * t));
  return Math.exp(-h_b * t - B * excess);
}

export const survivalIt = ([KD, E, B, h_b], level, t) =>
  Math.exp(-h_b * t) / (1 + ((level * (1 - Math.exp(-KD * t))) / E) ** B);

/** For each level, the numbers alive on days 0 to `days`. */
export function simulatedCounts(survival, truth, levels, days, animals, random) {
  return levels.map((level) => {
    const counts = [animals];
    for (let t = 1; t <= days; t++) {
      counts.push(binomial(random, counts.at(-1), survival(truth, level, t) / survival(truth, level, t - 1)));
    }
    return counts;
  });
}

export function plainNll(survival, values, levels, counts) {
  let nll = 0;
  for (const [k, alive] of counts.entries()) {
    const S = alive.map((_, t) => survival(values, levels[k], t));
    for (let t = 1; t < alive.length; t++)
      if (alive[t] < alive[t - 1]) nll -= (alive[t - 1] - alive[t]) * Math.log(S[t - 1] - S[t]);
    nll -= alive.at(-1) * Math.log(S.at(-1));
  }
  return nll;
}

export const morseTable = (levels, counts) =>
  [
    "replicate,conc,time,Nsurv",
    ...counts.flatMap((alive, k) => alive.map((n, t) => `r${k},${levels[k]},${t},${n}`)),
  ].join("\n");
