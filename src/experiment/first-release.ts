// A run folder of version 1 keeps the model with which it began, so that its tasks and figures all show the same one.
// Its tables lack the names of nodes, its graphs are matched by the order of their nodes, and thresholds end at day 21.
import type { Question } from "./question.ts";

export function asInFirstRelease(question: Question, firstRelease: boolean | undefined): Question {
  if (!firstRelease) return question;
  return {
    ...question,
    prepare: (scenario, family, context) =>
      question.prepare(scenario, family, { ...context, firstRelease, nameColumn: false }),
  };
}
