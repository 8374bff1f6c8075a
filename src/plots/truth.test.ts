// A figure pools no key, drops no sweep point, ignores no option, and has a true caption.
import { fixation, run, ScenarioError } from "evarium";
import { describe, expect, test } from "vitest";
import { average } from "../core/testing/samples.ts";
import { dilemma, drawn, layersOf, ran } from "./testing/drawn.ts";

const only = async (results, options) => [...(await drawn(results, options)).figures.values()][0];
const linesOf = ({ panels }) => panels.flatMap((panel) => layersOf(panel, "line").map(({ y }) => [...y]));
const captionOf = ({ caption }) => caption.join(" ");

const warming = await ran({
  model: "ecotox",
  seed: 1,
  until: 2,
  start: "birth",
  survival: "guts-sd",
  params: { rate: 1 },
  spc: { KD_h: "rate", E_h: 3, B_h: 0.6 },
  exposure: [0, 1, 10, 20],
  thresholds: { of: ["S_z"] },
  sweep: { rate: [0.5, 1, 2] },
});
const factorsOf = (level) =>
  warming.tables.thresholds.rows().flatMap((row) => (row.treatment === 1 && row.level === level ? row.factor : []));

describe("no key is pooled", () => {
  test("each level of thresholds has its own curve", async () => {
    const figure = await only(warming, {
      table: "thresholds",
      x: "rate",
      columns: ["factor"],
      where: { treatment: 1 },
    });
    expect(linesOf(figure)).toEqual([factorsOf(10), factorsOf(50)]);
  });

  test("the figure thresholds has ECx over the sweep", async () => {
    const near = (values) => values.map((value) => expect.closeTo(value, 3));
    expect(linesOf(await only(warming, { figures: ["thresholds"] }))).toEqual([
      near(factorsOf(10)),
      near(factorsOf(50)),
    ]);
  });

  test("patches are not averaged over time, nor times over the patches", async () => {
    const spaces = { p: { type: "graph", graph: { type: "star", size: 3 } } };
    const results = await ran({ model: "traits", seed: 1, until: 2, spaces, init: { count: 9 }, record: ["patches"] });
    const rows = results.tables.patches.rows();
    const counts = (key, value) => rows.filter((row) => row[key] === value).map(({ N }) => N);
    const options = { table: "patches", columns: ["N"] };
    expect(linesOf(await only(results, options))).toEqual([0, 1, 2].map((patch) => counts("patch", patch)));
    expect(linesOf(await only(results, { ...options, x: "patch" }))).toEqual([counts("t", 2)]);
  });
});

describe("no sweep point is dropped", () => {
  test.each([
    [7, 7, 2],
    [14, 3, 14],
  ])("%i points give %i panels of %i curves", async (count, panels, curves) => {
    const results = await ran({ ...dilemma, until: 1, sweep: { b: { from: 1, to: 2, count } } });
    const figure = await only(results, { figures: ["series"] });
    expect(figure.panels.map((panel) => layersOf(panel, "line").length)).toEqual(Array(panels).fill(curves));
  });

  test("a large grid gets a panel for each value of its shorter side, and no bands", async () => {
    const sweep = { "update.noise": [1, 2], b: { from: 1, to: 2, count: 7 } };
    const figure = await only(await ran({ ...dilemma, until: 1, replicates: 2, sweep }), { columns: ["C"] });
    expect(figure.panels.map(({ heading }) => heading)).toEqual(["update.noise = 1", "update.noise = 2"]);
    expect(linesOf(figure)).toHaveLength(14);
    expect(captionOf(figure)).not.toContain("spread");
  });

  test("a figure of one point that is asked for by name has all of many", async () => {
    const species = [{ N: 2, optimal_phenotypes: "k" }];
    const sweep = { k: { from: 1, to: 2, count: 37 } };
    const results = await ran({ model: "genomes", seed: 1, until: 0, params: { k: 0 }, species, sweep });
    expect((await drawn(results)).warnings).toContainEqual(expect.stringContaining("all 37 panels"));
    expect((await only(results, { figures: ["phenotypes"] })).panels).toHaveLength(37);
  });

  test("a third swept parameter gets a map for each value", async () => {
    const sweep = { b: [1, 2, 3], "update.noise": [1, 2, 3], "graph.degree": [4, 8] };
    const figure = await only(await ran({ ...dilemma, until: 0, sweep }), { figures: ["sweep-map"], columns: ["C"] });
    expect(figure.panels.map(({ heading }) => heading)).toEqual(["graph.degree = 4", "graph.degree = 8"]);
  });

  test("dose–response curves and exposures show every point", async () => {
    const { figures } = await drawn(warming, { figures: ["dose-response", "exposure"], group: "rate" });
    const survival = (rate) =>
      warming.series.rows().flatMap((row) => (row.rate === rate && row.t === 2 && row.treatment > 0 ? row.S_z : []));
    expect(linesOf(figures.get("dose-response"))).toEqual(expect.arrayContaining([0.5, 1, 2].map(survival)));
    expect(figures.get("exposure").panels).toHaveLength(3 * 4);
  });
});

test.each([
  [{ figures: ["exposure"], group: "rate" }, "group does not apply to the figure exposure."],
  [{ figures: ["dose-response"], group: "S" }, 'cannot be grouped by "S".'],
  [{ figures: ["dose-response"], x: "rate" }, "x does not apply"],
  [{ figures: ["dose-response"], estimator: "none" }, "estimator does not apply"],
  [{ figures: ["dose-response"], treatments: ["α", "β", "γ", "δ"] }, "treatments does not apply"],
  [{ figures: ["thresholds"], time: 1 }, "No thresholds were sought at t = 1"],
  [{ figures: ["thresholds"], x: "S" }, 'cannot be drawn over "S"'],
  [{ figures: ["series"], time: 1 }, "time does not apply"],
  [{ figures: ["series"], table: "thresholds" }, "table does not apply"],
  [{ figures: ["series"], where: { level: 50 } }, "where level does not apply"],
  [{ figures: ["exposure"], log: "y" }, "log does not apply"],
  [{ estimator: "none", band: "sd" }, "band does not apply with the estimator none"],
])("%j is warned of by name", async (options, message) => {
  const { warnings } = await drawn(warming, options);
  expect(warnings).toContainEqual(expect.stringContaining(message));
});

test.each([
  [{ treatments: ["a"] }, "this run has 4 treatments, not 1"],
  [{ runs: ["a"] }, "there is only one"],
  [{ format: "gif" }, "this run has none"],
])("%j is refused by name", async (options, message) => {
  const error = await drawn(warming, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ScenarioError);
  expect(error.message).toContain(message);
});

describe("runs that end early", () => {
  const dying = { model: "traits", seed: 1, spaces: { z: { type: "real" } }, init: { count: 2 }, birth: 1, death: 1 };
  const scenario = { ...dying, until: 8, replicates: 12 };

  test("absorbed runs give the curve of the same runs without stop", async () => {
    const [stopped, whole] = [await ran({ ...scenario, stop: "absorbed" }), await ran(scenario)];
    expect(stopped.series.rowCount).toBeLessThan(whole.series.rowCount);
    const { figures, warnings } = await drawn(stopped, { columns: ["N"] });
    expect(linesOf(figures.get("series-N"))).toEqual(linesOf(await only(whole, { columns: ["N"] })));
    expect(captionOf(figures.get("series-N"))).toContain("Mean of 12 replicates");
    expect(warnings).toEqual([]);
  });

  test("another stop is warned of, and counted", async () => {
    const results = await ran({ ...scenario, stop: { when: "N == 0" } });
    const left = results.series.rows().filter(({ t }) => t === 8).length;
    const { figures, warnings } = await drawn(results, { columns: ["N"] });
    expect(captionOf(figures.get("series-N"))).toContain(`Mean of ${left} to 12 replicates`);
    expect(warnings).toEqual([expect.stringContaining(`${12 - left} of 12 runs stopped early`)]);
  });

  test("failed tasks are warned of, and counted", async () => {
    const failing = { ...scenario, death: 0.5, max_population: 20, seed: 1 };
    const { tables, failures } = await run(failing, { threads: 1 }).catch((error) => error);
    const { figures, warnings } = await drawn({ tables, scenario: failing, seed: 1 }, { columns: ["N"] });
    expect(captionOf(figures.get("series-N"))).toContain(`Mean of ${12 - failures.length} replicates`);
    expect(warnings).toEqual([expect.stringContaining(`${failures.length} of 12 tasks failed`)]);
  });
});

test("a sweep point of a fixation that failed is warned of", async () => {
  const payoff = function () {
    return this.params.b === 2 ? NaN : 1;
  };
  const game = { type: "group", size: 2, strategies: ["A", "B"], payoffs: [payoff, 1], payoff_range: [0, 2] };
  const scenario = { model: "games", seed: 1, params: { b: 1 }, game, graph: { size: 4 }, sweep: { b: [1, 2, 3] } };
  const options = { threads: 1, samples: 5, onWarning() {} };
  const { tables } = await fixation(scenario, options).catch((error) => error);
  const { warnings } = await drawn({ tables, scenario, seed: 1 });
  expect(warnings).toEqual([expect.stringContaining("1 of 3 sweep points failed")]);
});

test("a dose–response curve is not given the thresholds of moving windows", async () => {
  const { scenario } = warming;
  const results = await ran({ ...scenario, sweep: undefined, thresholds: { of: ["S_z"], window: 1 } });
  expect(captionOf(await only(results, { figures: ["dose-response"] }))).not.toContain("solved for");
  expect(captionOf(await only(results, { figures: ["thresholds"] }))).toContain("moving windows");
});

describe("damage from a pulse between two recorded times", () => {
  const pulse = {
    points: [
      [0, 0],
      [1.25, 30],
      [1.5, 0],
    ],
    interpolation: "step",
  };
  const scenario = { model: "ecotox", seed: 1, until: 3, start: "birth", spc: { KD_h: 2 }, exposure: [pulse] };

  test("follows theory", async () => {
    const { x, y } = layersOf((await only(await ran(scenario), { figures: ["exposure"] })).panels[0], "line")[1];
    const peak = 30 * (1 - Math.exp(-2 * 0.25));
    expect([y[x.indexOf(1.25)], Math.max(...y)]).toEqual([0, expect.closeTo(peak, 6)]);
  });

  test("is drawn as dots, with a warning, in a population", async () => {
    const results = await ran({ ...scenario, method: "individuals", record: ["individuals"] });
    const { figures, warnings } = await drawn(results, { figures: ["exposure"] });
    expect([...layersOf(figures.get("exposure").panels[0], "dots")[0].x]).toEqual([0, 1, 2, 3]);
    expect(warnings).toEqual([expect.stringContaining("may peak between them")]);
  });
});

describe("outcomes", () => {
  const scenario = { ...dilemma, replicates: 4, outcomes: { share: { last: "C" } } };

  test.each([true, false])("a sweep shows their means and intervals, with series: %s", async (series) => {
    const results = await ran({ ...scenario, series, sweep: { b: [0.8, 1, 1.2], "update.noise": [0.1, 1] } });
    const { figures } = await drawn(results);
    const rows = results.tables["outcome-summary"].rows();
    const [panel] = figures.get("sweep").panels;
    const ofNoise = (column) =>
      [0.1, 1].map((noise) => rows.flatMap((row) => (row["update.noise"] === noise ? row[column] : [])));
    expect(linesOf(figures.get("sweep"))).toEqual(ofNoise("mean"));
    for (const end of ["low", "high"])
      expect(layersOf(panel, "band").map((band) => [...band[end]])).toEqual(ofNoise(end));
    const means = ofNoise("mean").flat();
    expect(figures.get("sweep-map").panels[0].legend.domain).toEqual([Math.min(...means), Math.max(...means)]);
  });

  test("the points of vary are dots, with or without outcomes", async () => {
    const ranges = { b: { from: 1, to: 2 }, "update.noise": { from: 0.1, to: 1 } };
    const results = await ran({ ...scenario, vary: { count: 4, ranges } });
    const rows = results.tables.outcomes.rows();
    const x = [...new Set(rows.map(({ b }) => b))];
    const y = x.map((b) => expect.closeTo(average(rows.flatMap((row) => (row.b === b ? row.share : []))), 12));
    for (const columns of [undefined, ["C"]]) {
      const { panels } = await only(results, { figures: ["sweep"], columns });
      expect(panels.map((panel) => panel.x.title)).toEqual(Object.keys(ranges));
      expect(panels[0].layers).toMatchObject([{ kind: "dots", x, y }]);
    }
  });
});

test("two runs are overlaid, each with its own curve", async () => {
  const runs = [await ran(dilemma), await ran({ ...dilemma, params: { b: 2 }, until: 2 })];
  const figure = await only(runs, { columns: ["C"], runs: ["mild", "harsh"] });
  expect(linesOf(figure)).toEqual(runs.map(({ series }) => [...series.numbers("C")]));
  expect(figure.panels[0].legend.entries.map(({ label }) => label)).toEqual(["mild", "harsh"]);
  await expect(drawn([runs[0], warming])).rejects.toThrow("Overlay runs of one kind");
});

test("sampled fixation keeps its intervals beside the exact values", async () => {
  const scenario = { ...dilemma, graph: { size: 6 }, until: undefined, sweep: { b: [1, 1.2] } };
  const runs = [await fixation(scenario, { exact: true }), await fixation(scenario, { samples: 50, threads: 1 })];
  const { figures } = await drawn(runs, { runs: ["exact", "sampled"] });
  const [figure, ...others] = figures.values();
  expect(others).toEqual([]);
  expect(captionOf(figure)).toContain("exact: Exact values. sampled: 50 samples each");
  const lows = layersOf(figure.panels[0], "band").map(({ low }) => [...low]);
  expect(lows).toEqual([[NaN, NaN], [...runs[1].table.numbers("probability_low")]]);
});

test("the orbit of an equation lies on top of the replicates that it is overlaid with", async () => {
  const loners = { model: "games", seed: 1, game: { type: "public-goods" }, until: 2 };
  const runs = [await ran({ ...loners, method: "ode" }), await ran({ ...loners, replicates: 3 })];
  const [panel] = (await only(runs, { figures: ["simplex"] })).panels;
  const orbits = layersOf(panel, "line").filter(({ arrow, x }) => arrow && x.length === 3);
  expect(orbits.map(({ opacity }) => opacity)).toEqual([0.5, 0.5, 0.5, 1]);
});

test("a sweep shows every measure of genetic diversity, in a row each", async () => {
  const species = [{ N: 10, number_of_genes: 2 }];
  const sweep = { resources: [10, 20] };
  const results = await ran({ model: "genomes", seed: 1, until: 1, space: [1, 2], species, sweep, record: ["loci"] });
  const { panels, columns } = await only(results, { figures: ["loci"] });
  expect(panels.filter((_, i) => i % columns === 0).map(({ y }) => y.title)).toEqual([
    "Heterozygosity",
    "F_ST",
    "Alleles",
  ]);
});

test("an outcome that is named by a symbol keeps its letter case", async () => {
  const results = await ran({ ...dilemma, outcomes: { lc50: { last: "C" }, last_share: { last: "C" } } });
  const { panels } = await only(results, { figures: ["outcomes"] });
  expect(panels.map(({ y }) => y.title.replace(/ \(.*/, ""))).toEqual(["lc50", "Last share"]);
});

test("treatments have the names that are given", async () => {
  const treatments = ["control", "low", "mid", "high"];
  const [panel] = (await only(warming, { figures: ["series"], treatments })).panels;
  expect(panel.legend.entries.map(({ label }) => label)).toEqual(treatments);
});
