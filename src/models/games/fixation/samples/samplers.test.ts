import { describe, expect, test } from "vitest";
import { printedGraphSeed } from "../problem.ts";
import { expectAgreement, runOnce, SAMPLERS, sample, samplerFor } from "../testing/samplers.ts";
import { CONTEXT, constant, DIRECTED, exactly, matrix, problemOf, SCHEDULES } from "../testing/scenarios.ts";
import { chooseJumpChain } from "./jump-chains/choice.ts";

const dilemma = matrix([3, 0.5], [3.5, 1.5]);

describe.each(Object.entries(SCHEDULES))("under %s", (_, update) => {
  test("each sampler agrees with the exact chain on a ring", async () => {
    const keys = { game: dilemma, graph: { type: "line", size: 5 }, update };
    const expected = await exactly(keys);
    for (const name of SAMPLERS) expectAgreement(sample(samplerFor(name, keys), 1500), expected);
  });

  test("a run does not depend on those before it", () => {
    for (const name of SAMPLERS) {
      const keys = { game: dilemma, graph: name === "edges" ? { type: "line", size: 7 } : DIRECTED, update };
      const used = samplerFor(name, keys, 6);
      for (let run = 0; run < 100; run++) expect(runOnce(used, run)).toEqual(runOnce(samplerFor(name, keys, 6), run));
    }
  });
});

test("birth-death on a dense graph takes plain events, unless the mutants stay few or form patches", () => {
  const isPlain = (game, graph) => {
    const problem = problemOf({ game, graph, update: SCHEDULES["birth-death"] });
    const population = problem.draw(printedGraphSeed(CONTEXT));
    return !chooseJumpChain(problem.processOn(population), population.graph, population.competitionGraph, true);
  };
  const scaleFree = { type: "barabasi-albert", size: 1000, degree: 30 };
  expect(isPlain(dilemma, scaleFree)).toBe(true);
  expect(isPlain(constant(1.1), scaleFree)).toBe(true);
  expect(isPlain(constant(0.9), scaleFree)).toBe(false);
  expect(isPlain(dilemma, { type: "line", size: 1000, degree: 30, boundary: "fixed" })).toBe(false);
});
