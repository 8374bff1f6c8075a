import { createSimulation, fixation, plot, ScenarioError } from "evarium";
import { describe, expect, test } from "vitest";
import { figuresOfResults } from "../library/figures.ts";
import { categoryColours } from "./colours.ts";
import { dilemma, expectValidSvg, layersOf, ran, textsOf } from "./testing/drawn.ts";

const [BLUE, VERMILION] = categoryColours(["C", "D"]);

const drawn = async (results, options) => (await figuresOfResults(results, options)).figures;
const coloursIn =
  ({ layers: [{ tiling, colours }] }) =>
  (x, y) =>
    colours.palette[colours.indices[tiling.cellAt(x, y)]];

describe("the numbers in a figure", () => {
  test("curves and bands are those of the table summary", async () => {
    const results = await ran({ ...dilemma, replicates: 7, record: ["summary"] });
    const [panel] = (await drawn(results)).get("series").panels;
    const summary = results.tables.summary.rows().filter(({ variable }) => variable === "C");
    const [[band], [line]] = [layersOf(panel, "band"), layersOf(panel, "line")];
    const near = (column) => summary.map((row) => expect.closeTo(row[column], 12));
    expect([[...line.y], [...band.low], [...band.high]]).toEqual([near("mean"), near("q05"), near("q95")]);
    expect(line.colour).toBe(BLUE);
  });

  test("a sweep takes each run's last row, however early it stopped", async () => {
    const results = await ran({
      ...dilemma,
      until: 5000,
      stop: "absorbed",
      replicates: 6,
      sweep: { b: [0.8, 1, 1.3] },
    });
    const ends = [...new Map(results.series.rows().map((row) => [`${row.b} ${row.replicate}`, row])).values()];
    expect(new Set(ends.map(({ t }) => t)).size).toBeGreaterThan(1);
    const [line] = layersOf((await drawn(results)).get("sweep").panels[0], "line");
    expect([...line.y]).toEqual([0.8, 1, 1.3].map((b) => ends.filter((row) => row.b === b && row.C === 1).length / 6));
  });

  test("a heat map has its least values at the bottom left", async () => {
    const game = { type: "constant", payoffs: ["x + 10*y", "x + 10*y"] };
    const results = await ran({ ...dilemma, game, params: { x: 0, y: 0 }, sweep: { y: [1, 0], x: [0, 5, 10] } });
    const [panel] = (await drawn(results, { figures: ["sweep-map"], columns: ["mean_score"] })).get("sweep-map").panels;
    const colourAt = coloursIn(panel);
    expect([panel.x.title, panel.legend.domain]).toEqual(["x", [0, 20]]);
    expect([colourAt(0.1, 0.9), colourAt(0.9, 0.1), colourAt(0.9, 0.9)]).toEqual([
      "#440154",
      "#fde725",
      colourAt(0.1, 0.1),
    ]);
  });

  test("each cell has its node's colour, in the chosen run at the chosen time", async () => {
    const results = await ran({ ...dilemma, replicates: 2, sweep: { b: [1, 1.1] }, record: ["individuals"] });
    const [panel] = (await drawn(results, { time: 2, replicate: 1, where: { b: "1.10" } })).get("population").panels;
    const rows = results.tables.individuals
      .rows()
      .filter(({ b, replicate, t }) => b === 1.1 && replicate === 1 && t === 2);
    const colours = rows.map(({ node }) => coloursIn(panel)(((node % 8) + 0.5) / 8, (Math.floor(node / 8) + 0.5) / 6));
    expect(colours).toHaveLength(48);
    expect(colours).toEqual(rows.map(({ strategy }) => (strategy === "C" ? BLUE : VERMILION)));
  });

  test("a random graph is the one on which that replicate ran", async () => {
    const scenario = {
      ...dilemma,
      graph: { type: "random", size: 60, degree: 5 },
      replicates: 3,
      sweep: { b: [1, 1.1] },
    };
    const figure = (await drawn(await ran(scenario), { replicate: 2, where: { b: 1.1 } })).get("degree-distribution");
    const { offsets } = (
      await createSimulation(scenario, { point: 1, replicate: 2 })
    ).state.populations[0].graph.current();
    const degrees = [...offsets.slice(1)].map((end, node) => end - offsets[node]).sort((a, b) => a - b);
    const [{ x, y }] = layersOf(figure.panels[0], "dots");
    expect(x.flatMap((degree, i) => Array(Math.round(60 * y[i])).fill(degree))).toEqual(degrees);
  });

  test.each(["trait-distribution", "trait-plane"])(
    "%s is the same from individuals as from histograms",
    async (name) => {
      const game = { type: "continuous", traits: { a: [0, 1], c: [-2, 2] }, payoff: "x.a - y.c" };
      const pictures = async (record) =>
        (await plot(await ran({ ...dilemma, game, bins: 7, record }), { figures: [name] }))[0].svg;
      expect(await pictures(["individuals"])).toBe(await pictures(["trait-histogram", "trait-histogram-2d"]));
    },
  );

  test("lineages hold, at any time, exactly the values of the ancestors of the living", async () => {
    const spaces = { z: { type: "real", mutation: 0.5, range: 0.1 } };
    const results = await ran({
      model: "traits",
      seed: 1,
      until: 10,
      spaces,
      competition: 0.04,
      init: { count: 25, z: { normal: [0, 1] } },
      record: ["lineages"],
    });
    const [{ x, y }] = (await drawn(results)).get("lineages").panels[0].layers;
    const byId = new Map(results.tables.lineages.rows().map((row) => [row.id, row]));
    const valueAt = (row, time) => (row.born <= time ? row.z : valueAt(byId.get(row.parent), time));
    for (let time = 0.05; time < 10; time += 0.1) {
      const expected = [...byId.values()].filter(({ died }) => died === null).map((row) => valueAt(row, time));
      expect(new Set(y.filter((_, i) => x[i] > time && x[i + 1] < time))).toEqual(new Set(expected));
    }
  });

  test("an optimum is its mean over the sites, within its range", async () => {
    const species = [{ N: 5, optimal_phenotypes: "t + col" }];
    const [panel] = (await drawn(await ran({ model: "genomes", seed: 1, until: 2, space: [1, 3], species }))).get(
      "phenotypes",
    ).panels;
    const [line, band] = ["line", "band"].map((kind) => layersOf(panel, kind).at(-1));
    expect([[...band.low], [...line.y], [...band.high]]).toEqual([
      [0, 1, 2],
      [1, 2, 3],
      [2, 3, 4],
    ]);
  });

  test("the LC50 on a dose–response curve is that of theory", async () => {
    const results = await ran("examples/ecotox/guts-lc50.yaml");
    const labels = layersOf((await drawn(results, { time: 2 })).get("dose-response").panels[0], "label");
    expect(labels.find(({ text }) => text.startsWith("LC50 =")).x).toBeCloseTo(12 / (1 - Math.exp(-0.6 * 2)), 3);
  });

  test("a pulse between two recorded times is drawn", async () => {
    const exposure = [
      {
        points: [
          [0, 0],
          [1.2, 30],
          [1.4, 0],
        ],
        interpolation: "step",
      },
    ];
    const [line] = (await drawn(await ran({ model: "ecotox", seed: 1, until: 3, exposure }))).get("exposure").panels[0]
      .layers;
    expect([line.x, line.y]).toEqual([
      [0, 1.2, 1.2, 1.4, 1.4, 3],
      [0, 0, 30, 30, 0, 0],
    ]);
  });

  test("species are not averaged together when something else has the colours", async () => {
    const species = [
      { name: "few", N: 2 },
      { name: "many", N: 50 },
    ];
    const results = await ran({ model: "genomes", seed: 1, until: 1, replicates: 2, species });
    const [{ panels }] = (await drawn(results, { columns: ["N"], group: "replicate" })).values();
    expect(panels.map((panel) => layersOf(panel, "line").map(({ y }) => y[0]))).toEqual([
      [2, 2],
      [50, 50],
    ]);
  });
});

test.each([
  [
    "games",
    {
      ...dilemma,
      until: 60,
      every: 30,
      burn_in: 30,
      update: { schedule: "ecology", death_rate: 9 },
      record: ["individuals"],
    },
    "series phase-plane population fitness-distribution",
  ],
  [
    "traits",
    {
      model: "traits",
      until: 2,
      spaces: { p: { type: "graph", graph: { type: "star", size: 3 } }, z: { type: "real" } },
      init: { count: 0 },
      record: ["individuals", "lineages"],
    },
    "series trait-time trait-plane trait-3d trait-geo-3d lineages patches",
  ],
  [
    "genomes",
    { model: "genomes", until: 2, space: [2, 2], species: [{ N: 0 }], record: ["sites"] },
    "series phenotypes sites",
  ],
  [
    "ecotox",
    {
      model: "ecotox",
      method: "individuals",
      until: 3,
      at: [3],
      spc: { a_max: 1 },
      exposure: [0, 1, 2],
      record: ["individuals"],
    },
    "series dose-response exposure stages",
  ],
])("an extinct population of %s is drawn", async (_, scenario, names) => {
  const plots = await plot(await ran({ seed: 1, ...scenario }));
  expect(plots.map(({ name }) => name).join(" ")).toBe(names);
  expectValidSvg(plots);
});

test("a fixation run has its own figures", async () => {
  const star = { ...dilemma, graph: { type: "star", size: 5 }, init: { type: "mutant" }, until: undefined };
  const plots = await plot(await fixation(star, { exact: true, nodes: true, threads: 1 }));
  expect(plots.map(({ name }) => name)).toEqual(["fixation", "nodes"]);
  expectValidSvg(plots);
});

test("users' names stay text", async () => {
  const names = ["a.b[0]", `"x" <b> & 'y'`, "datum.x", "__proto__", "a\\b", "url(#gradient_0)"];
  const [{ svg }] = await plot(
    await ran({ model: "genomes", seed: 1, until: 1, species: names.map((name) => ({ name, N: 3 })) }),
  );
  expect(textsOf(svg)).toEqual(expect.arrayContaining(names));
});

test("the file does not grow with the table", async () => {
  const long = await ran({ ...dilemma, graph: { size: 10 }, mutation: { probability: 0.5 }, until: 100_000 });
  const wide = await ran({ ...dilemma, graph: { type: "square", side: 300 }, until: 0, record: ["individuals"] });
  for (const { svg } of [...(await plot(long)), ...(await plot(wide))]) expect(svg.length).toBeLessThan(150_000);
});

test.each([
  [{ columns: ["mean_scor"] }, 'columns: the table has no column "mean_scor". Did you mean mean_score?'],
  [{ table: "individuals" }, 'table: this run has not recorded "individuals". Use series.'],
  [{ figures: ["simples"] }, "Did you mean simplex?"],
  [{ figures: ["simplex"] }, "this figure shows 3 columns"],
  [{ figures: ["fitness-distribution"] }, "needs the table fitness-histogram or individuals"],
  [{ time: 2.5 }, "time: nothing was recorded at t = 2.5. Use a recorded time, such as 2 or 3."],
  [{ replicate: 1 }, "replicate: no row has 1 there"],
  [{ where: { c: 1 } }, "where.c: no table has this column. Did you mean C?"],
  [{ band: "95" }, 'band: "95" is not a valid choice'],
  [{ format: "bmp" }, "Use svg, png, pdf or gif."],
])("%j is refused", async (options, message) => {
  const error = await plot(await ran(dilemma), options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ScenarioError);
  expect(error.message).toContain(message);
});

test("with vary, a figure of one point is drawn only on request, and an outcome without values says so", async () => {
  const results = await ran({
    model: "ecotox",
    seed: 1,
    start: "birth",
    until: 2,
    survival: "guts-sd",
    exposure: [5],
    vary: { count: 4, ranges: { "spc.E_h": { from: 1, to: 4 } } },
    outcomes: { alive: { last: "S_z" }, never: { time: "S_z > 2" } },
  });
  const figures = await drawn(results);
  expect([...figures.keys()]).toEqual(["sweep"]);
  expect(figures.get("sweep").panels.map(({ heading }) => heading)).toEqual([undefined, "No run has a value"]);
  expect((await drawn(results, { figures: ["exposure"] })).has("exposure")).toBe(true);
});
