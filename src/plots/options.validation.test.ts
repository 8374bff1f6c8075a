import { plot, run, ScenarioError } from "evarium";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BANDS, ESTIMATORS, LOG_AXES } from "./options.ts";

const FIGURES = `series sweep sweep-map simplex phase-plane population trait-distribution trait-plane field trait-time
  fitness-distribution degree-distribution trait-3d trait-geo-3d patch-trait-time lineages patches phenotypes sites
  dose-response thresholds exposure stages cohorts`.split(/\s+/);

const shared = { seed: 1, until: 3, replicates: 2, params: { a: 1, c: 1 }, sweep: { a: [1, 2], c: [1, 3] } };
const SCENARIOS = {
  games: {
    game: { type: "public-goods", interest: "2 + a" },
    graph: { type: "random", size: 12, degree: 3 },
    record: ["individuals", "fitness-histogram", "summary"],
  },
  traits: {
    spaces: { p: { type: "graph", graph: { type: "star", size: 3 } }, z: { type: "real", mutation: 1, range: 0.1 } },
    death: "a*a",
    init: { count: 8 },
    histogram: { z: 0.1 },
    record: ["individuals", "patches", "lineages", "tree"],
  },
  genomes: { space: [2, 2], species: [{ N: 3 }, { N: 0 }], record: ["sites", "individuals", "optima"] },
  ecotox: { method: "individuals", exposure: [0, 1, 10], record: ["individuals", "events"] },
};

test.each(Object.entries(SCENARIOS))("any options give figures of %s, or an input error", async (model, keys) => {
  const results = await run({ model, ...shared, ...keys }, { threads: 1 });
  const oneOf = (values) => fc.constantFrom(...values);
  const optionsFor = (table) => {
    const column = oneOf(results.tables[table].columns);
    return fc.record(
      {
        figures: fc.tuple(oneOf(FIGURES)),
        table: fc.constant(table),
        columns: fc.array(column, { minLength: 1, maxLength: 3 }),
        x: column,
        group: column,
        estimator: oneOf(ESTIMATORS),
        band: oneOf(BANDS),
        log: oneOf(LOG_AXES),
        time: oneOf([0, 3]),
        replicate: oneOf([0, 1]),
        where: fc.dictionary(column, oneOf([0, 1]), { maxKeys: 1 }),
      },
      { requiredKeys: ["table"] },
    );
  };
  let drawn = 0;
  const holds = async (options) => {
    const plots = await plot(results, options).catch((error) =>
      error instanceof ScenarioError ? [] : Promise.reject(error),
    );
    for (const { svg } of plots)
      expect(svg.replace(/base64,[^"]*/g, "").match(/.{0,60}(NaN|undefined|Infinity)/)?.[0]).toBeUndefined();
    drawn += plots.length;
  };
  const sparse = fc
    .tuple(oneOf(Object.keys(results.tables)).chain(optionsFor), fc.infiniteStream(fc.nat(2)))
    .map(([options, draws]) =>
      Object.fromEntries(Object.entries(options).filter(([key]) => key === "table" || draws.next().value === 0)),
    );
  await fc.assert(fc.asyncProperty(fc.noShrink(sparse), holds), { seed: 1, numRuns: 50 });
  expect(drawn).toBeGreaterThan(5);
});
