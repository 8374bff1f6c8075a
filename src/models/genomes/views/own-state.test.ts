import { check, createSimulation, run } from "evarium";
import { expect, test } from "vitest";
import { withWarnings } from "../../../../test/testing/warnings.ts";
import { expectMean } from "../../../core/testing/samples.ts";
import { INERT, start } from "../testing/runs.ts";

const BASE = { model: "genomes", seed: 1, until: 6, space: [1, 2], resources: 20, species: [{ N: 20, age: 3 }] };
const withStage = (stage) => ["renew", "turns", "recruit", stage];

const runWithWarnings = (keys) => withWarnings(run, { ...BASE, ...keys });

test("states stay with their owners, start afresh in newborns, and are the last columns", async () => {
  const { tables, warnings } = await runWithWarnings({
    states: { model: { seasons: 10 }, site: { toxin: 0, visits: 0 }, individual: { stages: 0, own_id: 0 } },
    stages: withStage((model) => {
      model.state.seasons++;
      for (const site of model.sites()) site.state.toxin += 1 + site.col;
      for (const one of model.individuals()) {
        if (one.state.stages++ === 0) one.state.own_id = one.id;
      }
    }),
    record: ["sites", "individuals"],
  });
  expect(warnings).toEqual([]);
  expect([...tables.series.numbers("seasons")]).toEqual([10, 11, 12, 13, 14, 15, 16]);
  expect(tables.sites.columns.slice(-2)).toEqual(["toxin", "visits"]);
  for (const { t, col, toxin } of tables.sites.rows()) expect(toxin).toBe(t * (1 + col));
  const last = tables.individuals.rows().filter(({ t }) => t === 6);
  expect(new Set(last.map(({ age }) => age)).size).toBe(3);
  for (const { id, age, stages, own_id } of last) expect([stages, own_id]).toEqual([age, id]);
});

test("each owner draws its first value, which leaves the rest of the run as it was", async () => {
  const species = [{ ...INERT, N: 2000 }];
  const { state } = await start({ species, states: { individual: { load: { uniform: [2, 4] } } } });
  const loads = state.individuals().map((one) => one.state.load);
  expect(new Set(loads).size).toBe(2000);
  expectMean(loads, 3, 1 / 3);

  const [plain, drawn] = [
    await runWithWarnings({}),
    await runWithWarnings({ states: { individual: { load: { normal: [0, 1] } } } }),
  ];
  expect(drawn.series.rows()).toEqual(plain.series.rows());
});

test("a misspelt state, a value that is no number, and a write by a collector are errors", async () => {
  const { state: model } = await start({ species: [{}], states: { model: { seasons: 1 } } });
  expect(() => model.state.season).toThrow("states.model has no state season. Did you mean seasons?");
  expect(() => Object.assign(model.state, { season: 1 })).toThrow("Did you mean seasons?");
  expect(() => Object.assign(model.state, { seasons: NaN })).toThrow("seasons: NaN");
  expect(JSON.stringify(model.state)).toBe('{"seasons":1}');
  const collectors = { own: { model: { n: (model) => model.state.seasons++ } } };
  await expect(check({ ...BASE, states: { model: { seasons: 1 } }, collectors })).rejects.toThrow(
    "A collector cannot change",
  );
});

test.each([
  ["model", "N", "series"],
  ["site", "resources", "sites"],
  ["individual", "z1", "individuals"],
  ["individual", "t", "individuals"],
])("the %s state %s is refused, since it is a column of %s", async (level, name, table) => {
  const message = `states.${level}.${name}: ${table} has a column ${name} already`;
  await expect(check({ ...BASE, states: { [level]: { [name]: 0 } } })).rejects.toThrow(message);
});

test("other writes work within their own task, and each gets one warning with the remedy", async () => {
  const { tables, warnings } = await runWithWarnings({
    replicates: 2,
    params: { harvested: 0 },
    stages: withStage((model) => {
      model.parameters.params.harvested++;
      model.seasons = (model.seasons ?? 0) + 1;
      model.site(0, 1).toxin = 1;
      for (const one of model.individuals()) one.state = "infected";
      expect(model.individuals()[0].state).toBe("infected");
    }),
    collectors: { own: { model: { n: (model) => [model.seasons, model.parameters.params.harvested] }, when: "end" } },
  });
  expect(tables.own.rows()).toMatchObject([
    { n1: 6, n2: 6 },
    { n1: 6, n2: 6 },
  ]);
  expect(warnings).toEqual([
    expect.stringContaining("Declare it as states: {model: {seasons: 0}}, and use model.state.seasons."),
    expect.stringContaining("site.toxin"),
    expect.stringContaining("individual.state"),
    expect.stringContaining("model.parameters.params.harvested"),
  ]);
});

test("states that functions change are restored, at all three levels", async () => {
  const scenario = {
    ...BASE,
    states: { model: { sum: 0 }, site: { toxin: { uniform: [0, 1] } }, individual: { load: { normal: [0, 1] } } },
    stages: withStage((model) => {
      for (const one of model.individuals()) {
        one.state.load += one.site.state.toxin;
        one.site.state.toxin *= 0.99;
        model.state.sum += one.state.load;
      }
    }),
  };
  const [whole, resumed] = [await createSimulation(scenario), await createSimulation(scenario)];
  whole.advanceTo(3);
  resumed.restore(whole.save());
  for (const simulation of [whole, resumed]) simulation.advanceTo(6);
  for (const name of ["series", "sites", "individuals"])
    expect(resumed.table(name).rows()).toEqual(whole.table(name).rows());
});
