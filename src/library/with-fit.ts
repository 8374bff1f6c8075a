// Predictions: a scenario with the estimates of a fit in place.
import type { Fault } from "../core/checking/errors.ts";
import type { Ensemble } from "../experiment/ensemble.ts";
import { resolveParams } from "../experiment/params.ts";
import { keysOf } from "../experiment/point.ts";
import { experimentKeys } from "../experiment/scenario.ts";
import { Sweep } from "../experiment/sweep.ts";
import { createInputs } from "../formats/inputs.ts";
import { checkWithParams } from "../formula/schema.ts";
import { familyOf } from "../models/scenario.ts";
import { predictionFrom } from "../questions/fit/prediction.ts";
import { platform } from "./platform.ts";
import { locateFaults, type Source, withOverrides } from "./source.ts";
import type { RunOptions } from "./types.ts";

async function sweepOf(source: Source): Promise<Sweep> {
  const { scenario } = source;
  const keys = checkWithParams(experimentKeys, scenario, resolveParams(scenario.params));
  return new Sweep(scenario, keys, keysOf(await familyOf(scenario)), createInputs(platform.fileReader(source)));
}

/** `kept` are the names that the user has set. The ensemble goes into the run's request. */
export async function withFit(
  source: Source,
  fit: NonNullable<RunOptions["fit"]>,
  kept: readonly string[],
  warn: (warning: Fault) => void,
): Promise<{ source: Source; ensemble: Ensemble }> {
  const finished = typeof fit === "string" ? await platform.readFolder(fit) : fit;
  return locateFaults(source, async () => {
    const { estimates, ensemble } = predictionFrom(
      { ...finished, scenario: { ...finished.scenario } },
      source.scenario,
      await sweepOf(source),
      kept,
      warn,
    );
    return { source: withOverrides(source, estimates), ensemble };
  });
}
