// From a scenario and what is asked of it to the experiment that answers it.

import { ScenarioError } from "../core/checking/errors.ts";
import { listOf, quoted } from "../core/checking/wording.ts";
import type { Context } from "../core/family.ts";
import type { PlainMap } from "../core/plain-data.ts";
import { Experiment, type ExperimentHost } from "../experiment/experiment.ts";
import { asInFirstRelease } from "../experiment/first-release.ts";
import type { RunSettings } from "../experiment/run-question.ts";
import { unusedSettings } from "../experiment/unused-settings.ts";
import type { Answer } from "../models/definition.ts";
import { definitionOf, FAMILIES, familyOf } from "../models/scenario.ts";
import type { QuestionDefinition } from "./definition.ts";
import * as questions from "./questions.ts";
import { runAnswer } from "./run.ts";

export const QUESTIONS: Readonly<Record<string, QuestionDefinition>> = questions;

/**
 * What is asked of a scenario, as workers are sent it and run folders store it. It holds either the settings of a run,
 * or those of another question under that question's name: `{fixation: {method: "weak"}}`.
 */
export type Request = RunSettings & Pick<Context, "firstRelease"> & { readonly [question: string]: unknown };

/** The name of the question, unless a plain run is asked for. */
export function questionIn(request: Request): string | undefined {
  return Object.keys(request).find((key) => !["table", "seeds", "ensemble", "firstRelease"].includes(key));
}

/** Refuses a question that the scenario's family does not answer. */
export function resolveRequest(scenario: PlainMap, request: Request): { answer: Answer; settings: unknown } {
  const family = definitionOf(scenario);
  const { table, seeds, ensemble } = request;
  const name = questionIn(request);
  if (name === undefined) return { answer: runAnswer(family), settings: { table, seeds, ensemble } };
  if (!Object.hasOwn(QUESTIONS, name)) {
    throw new ScenarioError([], `This Evarium has no command ${quoted(name)}, which started this run. Update it.`);
  }
  const answer = QUESTIONS[name].answerFor(family);
  if (answer) return { answer, settings: request[name] };
  const models = Object.keys(FAMILIES).filter((model) => QUESTIONS[name].answerFor(FAMILIES[model]));
  throw new ScenarioError(
    ["model"],
    `${name} is for ${listOf(models, "and")}, not ${scenario.model}. Use evarium run.`,
  );
}

export async function openExperiment(
  scenario: PlainMap,
  host: ExperimentHost,
  request: Request = {},
): Promise<Experiment> {
  const { answer, settings } = resolveRequest(scenario, request);
  const family = await familyOf(scenario);
  const question = asInFirstRelease(await answer.question(settings), request.firstRelease);
  const experiment = new Experiment(scenario, family, host, question);
  if (host.warn && !host.allowsUnused) for (const warning of unusedSettings(experiment, host)) experiment.warn(warning);
  return experiment;
}
