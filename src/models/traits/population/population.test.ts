import { expect, test } from "vitest";
import { prepareLayout } from "../spaces.ts";
import { runTraits } from "../testing/runs.ts";
import { Population } from "./population.ts";

const scenario = { spaces: { z: { type: "real", mutation: 1, range: 1 } }, competition: 0.02, until: 6, every: 2 };

test.each([
  ["a measure", { measures: ["cov_geo_z"] }],
  ["a histogram", { histogram: { geo: 1 } }],
  ["a callback", { callbacks: { born: (view) => view.individuals()[0].born } }],
  ["an intervention", { interventions: [{ at: 3, remove: 1, where: "x.age > 1" }] }],
])("%s reads the same origins whether or not individuals are recorded", async (_, keys) => {
  const [{ tables }, recorded] = await Promise.all(
    [[], ["individuals"]].map((record) => runTraits({ ...scenario, ...keys, record })),
  );
  for (const [name, table] of Object.entries(tables)) expect(table.rows()).toEqual(recorded.tables[name].rows());
});

test("a state with origins is restored where they are not needed, but not the other way round", () => {
  const layout = prepareLayout({ spaces: { z: { type: "real", dimensions: 1 } } }, {});
  const [full, bare] = [true, false].map((origins) => new Population(layout, { origins }));
  for (const z of [5, 6, 7, 8]) full.addFounder([z], 0.5);
  full.remove(1, 1);
  bare.restore(full.save());
  expect([0, 1, 2].map((i) => bare.describe(i))).toEqual([0, 3, 2].map((id) => `individual ${id} (z = ${id + 5})`));
  expect(() => full.restore(bare.save())).toThrow("saved without history");
});
