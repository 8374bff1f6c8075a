import { type Fault, ScenarioError } from "../core/checking/errors.ts";
import type { ExperimentHost } from "../experiment/experiment.ts";
import { createInputs } from "../formats/inputs.ts";
import { openExperiment, type Request } from "../questions/request.ts";
import { descriptionOf, type Job, type JobSpec } from "./job.ts";
import { platform } from "./platform.ts";
import { locateFaults, type Source, sourceOf, withOverrides } from "./source.ts";

export async function openJob(
  source: Source,
  request: Request = {},
  warn?: (warning: Fault) => void,
  checks: Pick<ExperimentHost, "allowsUnused" | "isChangedByHand"> = {},
): Promise<Job> {
  const files = new Map<string, Uint8Array>();
  const read = platform.fileReader(source);
  const inputs = createInputs((name) => {
    const bytes = files.get(name) ?? read(name);
    files.set(name, bytes);
    return bytes;
  });
  const experiment = await locateFaults(source, () =>
    openExperiment(source.scenario, { inputs, warn, ...checks, overridden: source.overridden }, request),
  );
  const isSeedDrawn = source.scenario.seed === undefined;
  const seeded = isSeedDrawn ? withOverrides(source, [["seed", experiment.seed]]) : source;
  return { source: seeded, isSeedDrawn, request, experiment, files };
}

/** Settings without effect were warned of when the job was first opened. */
export async function rebuildJob(spec: JobSpec, warn?: (warning: Fault) => void): Promise<Job> {
  const { scenario, directory, moved, module, request } = spec;
  const source = module
    ? withOverrides(await platform.loadSource(module.path), module.settings)
    : sourceOf(scenario, directory);
  if (module && descriptionOf(source) !== spec.description) {
    throw new ScenarioError([], "the module has been edited, or gives another scenario each time that it is loaded.");
  }
  return openJob({ ...source, directory, moved }, request, warn, { allowsUnused: true });
}
