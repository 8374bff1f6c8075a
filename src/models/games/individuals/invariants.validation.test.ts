import fc from "fast-check";
import { expect, test } from "vitest";
import { LONG_COST } from "../../../core/specialised-loop.ts";
import { anyScores, scenarios, started } from "./testing/random-scenarios.ts";
import { matrix, phenotypes, rowsOf, simulate } from "./testing/simulate.ts";

test("a run does not depend on when it is observed, on ancestors being kept, or on being saved", () => {
  const property = fc.property(scenarios(anyScores), (scenario) => {
    const [plain, tracked] = [started(scenario), simulate(scenario, { live: true })];
    plain.advanceTo(12);
    tracked.advanceTo(12);

    let resumed = simulate(scenario, { live: true });
    for (const time of [0.3, 1.7, 6, 12]) {
      resumed.advanceTo(time);
      for (const table of Object.keys(resumed.observers).slice(0, 3)) rowsOf(resumed, table);
      const saved = structuredClone(resumed.save());
      resumed = simulate(scenario, { live: true });
      resumed.restore(saved);
    }
    expect(phenotypes(tracked)).toEqual(phenotypes(plain));
    expect(rowsOf(tracked)).toEqual(rowsOf(plain));
    expect(rowsOf(resumed, "individuals")).toEqual(rowsOf(tracked, "individuals"));
    for (const { counts, strategies } of plain.populations) {
      expect([...counts]).toEqual(
        [...counts].map((_, strategy) => strategies.filter((own) => own === strategy).length),
      );
    }
  });
  fc.assert(property, { seed: 2, numRuns: 250 });
});

const game = matrix([
  [3, 2],
  [4, 1],
]);

// The second run has loops that are compiled from their source text, and so cannot use anything but their arguments.
test.each([
  { game },
  { game, graph: { type: "barabasi-albert", size: 10_000, degree: 4 }, update: { schedule: "birth-death" } },
  { game, update: { schedule: "sync", rule: "best" } },
  { game, update: { schedule: "sync", rule: "thermal", noise: 1 } },
  { game: { type: "public-goods" } },
  { game: { type: "continuous", traits: { z: [0, 1] }, payoff: "y.z ^ 2 - x.z" } },
])("a long run of %j is the same when it is repeated", (keys) => {
  const scenario = {
    graph: { type: "square", size: 10_000 },
    update: { rule: "thermal", noise: 1 },
    mutation: { probability: 0.001 },
    ...keys,
  };
  const [first, second] = [0, 1].map(() => {
    const simulation = simulate(scenario);
    // At 10 operations an event, which is less than most loops estimate.
    simulation.advanceTo(LONG_COST / 10 / 10_000);
    return phenotypes(simulation);
  });
  expect(second).toEqual(first);
});

test("an absorbed run keeps its shares", () => {
  let absorbed = 0;
  const property = fc.property(scenarios(anyScores), (scenario) => {
    const simulation = started({ ...scenario, mutation: {} });
    simulation.advanceTo(10);
    if (!simulation.absorbed) return;
    absorbed++;
    const counts = () => simulation.populations.map((population) => population.counts.join());
    const before = counts();
    simulation.advanceTo(20);
    expect(counts()).toEqual(before);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
  expect(absorbed).toBeGreaterThan(30);
});
