// What the functions of a scenario get, in every family.
import { ecotox, run } from "evarium";
import { expect, test } from "vitest";
import { withWarnings } from "./testing/warnings.ts";

function k() {
  return this.params.k;
}

const games = { model: "games", until: 3, graph: { size: 30 } };
const traits = {
  model: "traits",
  until: 2,
  init: { count: 20 },
  spaces: { z: { type: "real", mutation: 0.5, range: 1 } },
};
const genomes = { model: "genomes", until: 3, resources: 30, species: [{ N: 20 }] };

/** Scenarios that take the formula `k`, or a function that gives the same. */
const PLACES = {
  "a payoff": (value) => ({
    ...games,
    game: { type: "group", size: 3, strategies: ["A", "B"], payoffs: [value, 0.5] },
  }),
  "a rate": (value) => ({ ...traits, algorithm: "gillespie", competition: value }),
  "a mutation's range": (value) => ({ ...traits, spaces: { z: { type: "real", mutation: 1, range: value } } }),
  "an average": (value) => ({ ...traits, averages: { a: value } }),
  "a field": (value) => ({ ...genomes, species: [{ optimal_phenotypes: value }] }),
  "a collector": (value) => ({ ...genomes, collectors: { own: { aggregates: { a: { of: value, by: "sum" } } } } }),
};

async function sweptRows(scenario) {
  const swept = { seed: 1, params: { k: 0 }, sweep: { k: [0.1, 0.9] }, ...scenario };
  const { tables, warnings } = await withWarnings(run, swept);
  expect(warnings).toEqual([]);
  return Object.values(tables).flatMap((table) => table.rows());
}

test.each(Object.entries(PLACES))("%s reads the params of its sweep point", async (_, scenarioWith) => {
  const rows = await sweptRows(scenarioWith(k));
  for (const value of [0.1, 0.9]) {
    const scenario = { seed: 1, params: { k: 0 }, sweep: { k: [0.1, 0.9] }, ...scenarioWith(() => value) };
    const { tables } = await run(scenario, { threads: 1, onWarning() {} });
    const expected = Object.values(tables).flatMap((table) => table.rows());
    expect(rows.filter((row) => row.k === value)).toEqual(expected.filter((row) => row.k === value));
  }
});

const ARROWS = {
  "x.params": (x) => x.params.k,
  "({ params })": ({ params }) => params.k,
  "{ params } = x": (x) => {
    const { params } = x;
    return params.k;
  },
};
const continuous = (payoff) => ({ ...games, game: { type: "continuous", traits: { a: [0, 1] }, payoff } });

test.each(Object.entries(ARROWS))("an arrow function reads them as %s", async (_, arrow) => {
  for (const scenarioWith of [PLACES["a payoff"], continuous, PLACES["a rate"], PLACES["a mutation's range"]])
    expect(await sweptRows(scenarioWith(arrow))).toEqual(await sweptRows(scenarioWith(k)));
});

test("a function that does not ask for x.params finds only the traits in x", async () => {
  const other = { params: { k: 1 } };
  const averages = { a: (x) => other.params.k * Object.keys(x).length };
  const { tables } = await run({ ...traits, seed: 1, at: [0], averages }, { threads: 1 });
  expect(tables.series.rows()[0].a).toBe(1);
});

test("a function gets no further argument, and cannot change the params", async () => {
  function count(...args) {
    expect(() => this.params.list.push(1)).toThrow(TypeError);
    return this.params.k * args.length;
  }
  const rows = await sweptRows({ ...traits, params: { k: 0, list: [1] }, callbacks: { count } });
  for (const row of rows) expect(row.count).toBe(2 * row.k);
});

test("a component of ecotox finds both the params and the other components in this", async () => {
  const components = {
    init_global_statevars(p) {
      expect(this.global_ode).toBe(ecotox.components.global_ode);
      return { X: p.glb.dX_in * this.params.k };
    },
  };
  const rows = await sweptRows({ model: "ecotox", until: 1, at: [0], glb: { dX_in: 10 }, components });
  expect(rows.map(({ X }) => X)).toEqual([1, 9]);
});
