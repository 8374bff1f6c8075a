// From a command's SCENARIO and flags to a checked job.
import { ScenarioError } from "../core/checking/errors.ts";
import { quoted } from "../core/checking/wording.ts";
import { type Override, pathOf } from "../experiment/overrides.ts";
import { parseScenario } from "../formats/scenario-file.ts";
import type { Job } from "../library/job.ts";
import { openJob } from "../library/open-job.ts";
import { locateFaults, type Source, withOverrides } from "../library/source.ts";
import type { Command } from "../models/games/evoludo/output.ts";
import type { Request } from "../questions/request.ts";
import { loadSource, optionsSource } from "../runner/load.ts";
import { say, sayWarning } from "./messages.ts";
import type { ScenarioFlags } from "./options.ts";

async function parseOverride(text: string): Promise<Override> {
  const [, name, value] = text.match(/^([^=]+)=(.*)$/s) ?? [];
  if (!name) throw new ScenarioError(["--set"], `${quoted(text)} has no value. Write key=value, as in graph.size=400.`);
  return [name.trim(), (await parseScenario(value, `--set ${name}`)).scenario];
}

function givenSource(path: string | undefined, { evoludo, seed }: ScenarioFlags, command?: Command): Promise<Source> {
  if (evoludo === undefined) {
    if (path !== undefined) return loadSource(path, { command, seed });
    throw new ScenarioError([], "Name a scenario file. `evarium example` lists some to start from.");
  }
  if (path === undefined) return optionsSource(evoludo, { command, seed });
  const remedy = 'Give a file or options, and put all options in one pair of "quotes".';
  throw new ScenarioError(["--evoludo"], `replaces a scenario file, but ${quoted(path)} is named too. ${remedy}`);
}

/** `command` tells an import from EvoLudo what the scenario is for, if not for a run. */
export async function sourceFrom(path: string | undefined, flags: ScenarioFlags, command?: string): Promise<Source> {
  const given = await givenSource(path, flags, command as Command | undefined);
  for (const warning of given.imported?.warnings ?? []) sayWarning(warning);
  const { seed, replicates, set = [] } = flags;
  const overrides = [
    ...(await Promise.all(set.map(parseOverride))),
    ...Object.entries({ seed, replicates }).filter(([, value]) => value !== undefined),
  ];
  const source = await locateFaults({ locate: async (fault) => ({ ...fault, file: "--set" }) }, () =>
    withOverrides(given, overrides),
  );
  // A fault in an overridden value is reported at --set, not at a line of the file.
  const setPaths = overrides.map(([name]) => pathOf(name, source.scenario, []));
  const wasSet = (at: readonly unknown[]): boolean =>
    setPaths.some(
      (keys) =>
        keys.every((key, i) => key === at[i]) || (at.length === 1 && at[0] === keys[0] && !(keys[0] in given.scenario)),
    );
  return {
    ...source,
    locate: async (fault) => (!fault.file && wasSet(fault.path) ? { ...fault, file: "--set" } : given.locate(fault)),
  };
}

/** Checks the first sweep point. Warnings are printed as they arise. */
export function checkedJob(source: Source, request: Request = {}): Promise<Job> {
  return openJob(source, request, async (warning) => sayWarning(await source.locate(warning)));
}

export function sayDrawnSeed({ isSeedDrawn, experiment }: Job): void {
  if (isSeedDrawn) say(`No seed was given. To repeat this run, add --seed ${experiment.seed}.`);
}
