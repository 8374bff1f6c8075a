import { plot, sensitivity } from "evarium";
import { expect, test } from "vitest";
import { quiet, withWarnings } from "./testing/warnings.ts";

const unit = { from: 0, to: 1 };
const dying = { model: "traits", seed: 1, spaces: { z: { type: "real" } }, birth: 0, init: { count: 2 }, until: 2 };

test("a deterministic model has no noise, and each sweep point and treatment has its indices and its panel", async () => {
  const results = await sensitivity(
    {
      model: "ecotox",
      seed: 1,
      params: { a: 0, b: 0, weight: 0 },
      until: 0,
      exposure: [0, 1],
      outcomes: { y: { last: "treatment == weight ? a : b" } },
      sweep: { weight: [0, 1] },
      vary: { count: 8, design: "latin-hypercube", ranges: { a: unit, b: unit } },
    },
    quiet,
  );
  const important = results.table.rows().map(({ name, total }) => (total > 0 ? name : "-"));
  expect(important.join("")).toBe("a--b-ba-");
  expect((await plot(results))[0].svg).toContain("y, weight = 1, treatment = 1");
});

test("samples without a value are counted, and warned of", async () => {
  const vary = { count: 32, ranges: { death: unit } };
  const scenario = { ...dying, outcomes: { end: { time: "N == 0" } }, vary };
  const { table, warnings } = await withWarnings(sensitivity, scenario);
  expect(warnings.join()).toContain(`outcomes.end: only ${table.rows()[0].n} of the 32 samples`);
});

test("a treatment without any value is named, and its empty panel is explained", async () => {
  const vary = { count: 4, ranges: { a: unit } };
  const outcomes = { y: { last: "a * sqrt(treatment - 0.5)" } };
  const scenario = { model: "ecotox", seed: 1, params: { a: 0 }, until: 0, exposure: [0, 1], outcomes, vary };
  const results = await withWarnings(sensitivity, scenario);
  expect(results.warnings.join()).toContain("outcomes.y: in treatment 0, no sample has a value");
  expect((await plot(results))[0].svg).toMatch(/from 4 samples.*empty/);
});

test("an event that only a few runs show is warned of", async () => {
  const vary = { count: 128, ranges: { a: unit } };
  const warningsOf = async (last) =>
    (await withWarnings(sensitivity, { ...dying, params: { a: 0 }, outcomes: { y: { last } }, vary })).warnings.join();
  expect(await warningsOf("a > 0.99")).toContain("outcomes.y: a few runs make up nearly all its variance");
  expect(await warningsOf("a > 0.8")).not.toContain("a few runs");
});

test("it asks for vary and outcomes", async () => {
  await expect(sensitivity(dying, quiet)).rejects.toThrow(/vary: is missing.*\n.*outcomes: is missing/);
});
