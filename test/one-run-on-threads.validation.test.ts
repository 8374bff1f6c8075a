// One large run divides its loops among the spare threads, and must give the bytes that it gives on one.
import { run } from "evarium";
import { expect, onTestFinished, test, vi } from "vitest";
import { platform } from "../src/library/platform.ts";

const game = {
  type: "matrix",
  strategies: ["C", "D"],
  payoffs: [
    [1, 0],
    [1.65, 0.1],
  ],
};
const lattice = { model: "games", game, graph: { type: "square", side: 301, degree: 8 } };
const pde = { ...lattice, method: "pde", init: { type: "random" }, equations: { dt: 0.1, length: 3000 }, until: 20 };
const wrightFisher = {
  model: "traits",
  algorithm: "wright-fisher",
  spaces: { z: { type: "real", mutation: 1, range: 0.05 } },
  init: { count: 1501, z: { normal: [0, 0.5] } },
  until: 12,
};

test.each([
  ["Wright–Fisher", { ...wrightFisher, competition: "exp(-abs(x.z - y.z))/1500" }],
  [
    "Wright–Fisher with a kernel that is not symmetric",
    { ...wrightFisher, competition: "log(1 + exp(y.z - x.z))/1500", until: 8 },
  ],
  [
    "sync steps of best",
    {
      ...lattice,
      graph: { ...lattice.graph, side: 701 },
      update: { schedule: "sync", rule: "best" },
      mutation: { probability: 1e-4 },
      until: 150,
    },
  ],
  ["sync steps of thermal", { ...lattice, update: { schedule: "sync", rule: "thermal", noise: 5 }, until: 100 }],
  ["a pde on a lattice", pde],
  ["a pde on a random graph", { ...pde, graph: { type: "random-regular", size: 30_001, degree: 4 } }],
])("%s gives the same numbers on one thread and on three", async (_, keys) => {
  const scenario = { seed: 1, every: keys.until, ...keys };
  const startHelpers = vi.spyOn(platform, "startHelpers");
  onTestFinished(() => startHelpers.mockRestore());
  const alone = await run(scenario, { threads: 1 });
  expect(startHelpers).not.toHaveBeenCalled();
  const shared = await run(scenario, { threads: 3 });
  expect(startHelpers.mock.results[0].value.length).toBeGreaterThan(0);
  expect(shared.series.rows()).toEqual(alone.series.rows());
});
