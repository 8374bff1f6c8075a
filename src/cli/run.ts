import { ScenarioError } from "../core/checking/errors.ts";
import type { Ensemble } from "../experiment/ensemble.ts";
import { type Source, withOverrides } from "../library/source.ts";
import { warnOfMissingEstimates } from "../questions/fit/missing-estimates.ts";
import { QUESTIONS } from "../questions/request.ts";
import { sayWarning } from "./messages.ts";
import type { OutputFlags, ScenarioFlags } from "./options.ts";
import { deliver } from "./output.ts";
import { checkedJob, sourceFrom } from "./scenario-argument.ts";

interface RunFlags extends ScenarioFlags, OutputFlags {
  readonly table?: string;
  readonly fit?: string;
}

/** EvoLudo's `--data` can ask for the output of another command, such as `fixation` or `graph`. */
async function runOtherCommand(command: string, source: Source, flags: RunFlags): Promise<void> {
  const isQuestion = Object.hasOwn(QUESTIONS, command);
  const conflicting = flags.table !== undefined ? "table" : flags.out !== undefined && !isQuestion && "out";
  if (conflicting) throw new ScenarioError([`--${conflicting}`], "does not go with this --data. Remove one of them.");
  if (isQuestion) await (await import("./question.ts")).answerQuestion(command, source, flags);
  else await (await import("./graph.ts")).printGraph(source, { stats: true });
}

async function withFitFlag(
  source: Source,
  { fit, set = [] }: RunFlags,
): Promise<{ source: Source; ensemble?: Ensemble }> {
  if (fit === undefined) return { source };
  const kept = set.map((text) => text.split("=")[0].trim());
  return (await import("../library/with-fit.ts")).withFit(source, fit, kept, sayWarning);
}

export async function runCommand(path: string | undefined, flags: RunFlags): Promise<void> {
  const { table, out } = flags;
  const { source, ensemble } = await withFitFlag(await sourceFrom(path, flags), flags);
  if (source.imported && source.imported.command !== "run")
    return runOtherCommand(source.imported.command, source, flags);
  const main = source.scenario.series === false ? undefined : "series";
  const record = [source.scenario.record ?? [], table].flat();
  const job =
    out === undefined
      ? await checkedJob(source, { table: table ?? source.imported?.table ?? main, ensemble })
      : await checkedJob(table ? withOverrides(source, [["record", record]]) : source, { ensemble });
  warnOfMissingEstimates(job.experiment);
  await deliver(job, flags);
}
