// Scenarios on users' own files: names, components, units and the end of a run.
import { join } from "node:path";
import { createGraph, fixation, run } from "evarium";
import { expect, test } from "vitest";
import { PWC } from "../src/formats/testing/fate-models.ts";
import { workbookParts, zipped } from "../src/formats/testing/workbooks.ts";
import { COMMAND, folderWith, launch, printed } from "./testing/command.ts";
import { runWithWarnings } from "./testing/warnings.ts";

const edges = (text, keys = {}) => ({ type: "edges", edges: text.split(" ").map((pair) => pair.split("-")), ...keys });
const NEUTRAL = {
  model: "games",
  seed: 1,
  game: { type: "constant", strategies: ["A", "B"], payoffs: [1, 1] },
  update: { schedule: "death-birth" },
};
const STAR = edges("hub-a hub-b hub-c");

test("two graphs are matched by name, and a neutral mutant fixes in proportion to its degree", async () => {
  const scenario = { ...NEUTRAL, graph: edges("a-b b-c c-hub"), competition_graph: STAR };
  const rows = (await fixation(scenario, { exact: true, nodes: true })).table.rows();
  expect(rows.map(({ name, probability }) => [name, probability])).toEqual([
    ...["a", "b", "c"].map((name) => [name, expect.closeTo(1 / 6, 9)]),
    ["hub", expect.closeTo(1 / 2, 9)],
  ]);
  const fromHub = await fixation({ ...scenario, init: { type: "mutant", node: "hub" } }, { exact: true });
  expect(fromHub.table.numbers("probability")[0]).toBeCloseTo(1 / 2, 9);
  await expect(run({ ...scenario, until: 1, graph: edges("a-b b-c c-hbu") })).rejects.toThrow(
    /lacks "hbu", and only this one has "hub"/,
  );
});

test("mutants start on the listed nodes, or on as many distinct ones, each equally often", async () => {
  const mutantsOf = async (init, replicates) => {
    const scenario = { ...NEUTRAL, graph: STAR, until: 0, record: ["individuals"], replicates };
    const { tables } = await run({ ...scenario, init: { type: "mutant", mutant: "B", ...init } }, { threads: 1 });
    return tables.individuals.rows().flatMap(({ strategy, name }) => (strategy === "B" ? [name] : []));
  };
  expect(await mutantsOf({ node: ["c", 0] }, 1)).toEqual(["hub", "c"]);
  const drawn = await mutantsOf({ count: 2 }, 400);
  expect(drawn).toHaveLength(800);
  // Each count is binomial with n = 400 and p = 1/2, so its standard deviation is 10.
  for (const name of ["hub", "a", "b", "c"]) {
    expect(Math.abs(drawn.filter((one) => one === name).length - 200)).toBeLessThan(45);
  }
});

test("a sweep keeps the columns of its first point, whether or not later graphs have names", async () => {
  const namesOf = async (...graphs) => {
    const sweep = { "graph.edges": graphs.map((text) => edges(text).edges) };
    const { tables } = await run({ ...NEUTRAL, graph: STAR, until: 0, record: ["individuals"], sweep });
    return tables.individuals.rows().map(({ name }) => name);
  };
  expect(await namesOf("a-b", "0-1")).toEqual(["a", "b", "0", "1"]);
  expect(await namesOf("0-1", "a-b")).toEqual(Array(4).fill(undefined));
});

test("the patches and individuals of traits have names", async () => {
  const spaces = { site: { type: "graph", graph: edges("pond-lake") } };
  const scenario = { model: "traits", spaces, birth: 1, death: 1, init: { count: 1, site: 1 }, until: 0 };
  const { tables } = await run({ ...scenario, record: ["patches", "individuals"] });
  expect([tables.patches.column("name"), tables.individuals.column("name")]).toEqual([["pond", "lake"], ["lake"]]);
});

test("a disconnected graph is named as such, and its run is absorbed when each component is uniform", async () => {
  const scenario = { ...NEUTRAL, graph: edges("d-e a-b b-c"), init: { type: "mutant", node: ["d", "e"] } };
  const { tables, warnings } = await runWithWarnings({ ...scenario, until: 50, stop: "absorbed" });
  expect(warnings).toEqual([expect.stringMatching(/3 and 2 nodes. Set component: largest/)]);
  expect([...tables.series.numbers("t")]).toEqual([0]);
  await expect(fixation({ ...scenario, init: undefined }, { exact: true })).rejects.toThrow("component: largest");
});

test("the largest component is kept of any type of graph, and repeats are summed", () => {
  const graph = createGraph(edges("d-e a-b b-c b-a", { component: "largest", repeats: "sum" }));
  expect(graph.links().join(" ")).toBe("0,1,2 1,0,2 1,2,1 2,1,1");
  expect(createGraph({ type: "square", side: 4, diagonal: true, component: "largest" }).size).toBe(8);
  expect(createGraph({ type: "hierarchy", size: 12, levels: [3], component: "largest" }).size).toBe(4);
});

test("a scenario comes on standard input, and its names stay text in a spreadsheet", async () => {
  const folder = folderWith({
    "net.csv": 'from,to\n=a,"b, c"\n',
    s: "model: games\ngraph: {type: file, path: net.csv}",
  });
  const { stdout } = await launch("sh", ["-c", '"$0" "$1" graph - < s', process.execPath, COMMAND], folder).ended;
  expect(stdout).toBe(`from,to,weight,from_name,to_name\n0,1,1,'=a,"b, c"\n1,0,1,"b, c",'=a\n`);
  expect(await printed(folder, "graph", "s")).toBe(stdout);
});

function exposedTo(text, profile = {}, keys = {}) {
  const file = join(folderWith({ "p.csv": text }), "p.csv");
  const spc = { KD_h: 2, E_h: 5, B_h: 0.2 };
  return runWithWarnings({
    model: "ecotox",
    start: "birth",
    survival: "guts-sd",
    spc,
    exposure: [{ file, ...profile }],
    ...keys,
  });
}

test.each([
  ["t,C (mg/L)\n0,2", { unit: "mg/L" }, 2000],
  ["t,C\n0,2", { unit: "ng/L", scale: 3 }, 0.006],
  ["t,C (µg/L)\n0,2", {}, 2],
  ["t,C (nM)\n0,2", { scale: 1 }, 2],
  [PWC, {}, 10],
])("concentrations become µg/L, without a warning: %#", async (text, profile, value) => {
  const { tables, warnings } = await exposedTo(text, profile, { until: 2, at: [0.5] });
  expect([tables.series.numbers("C_W_0")[0], warnings]).toEqual([expect.closeTo(value, 9), []]);
});

test.each([
  ["t,C [g/m^3]\n0,2", { until: 1 }, /not µg\/L.*Set unit/],
  ["t,conc_ng_L\n0,2", { until: 1 }, /not µg\/L/],
  ["t,C\n0,0\n30,1", {}, /goes on to 30/],
  ["t,C\n0,0\n30,1", { until: 2 }, /peaks at 30/],
  ["t,C\n100,0\n130,1", { until: 2 }, /origin: first/],
])("exposure that may be missed is warned of: %j", async (text, keys, warning) => {
  expect((await exposedTo(text, {}, keys)).warnings).toEqual([expect.stringMatching(warning)]);
});

test("thresholds are found at the end of the profile", async () => {
  const thresholds = { of: ["S_z"], levels: [50] };
  const { tables, warnings } = await exposedTo("t,C\n0,0\n30,0\n31,10\n33,0\n40,0", {}, { thresholds });
  // The factor is that of the closed form of damage under a piecewise linear exposure.
  expect([tables.thresholds.rows(), warnings]).toMatchObject([[{ t: 40, factor: expect.closeTo(1.100928, 3) }], []]);
});

test("points and nodes come from their own sheets of a workbook, also in a run folder", async () => {
  const rowOf = (cells) => `<row>${cells.map((cell) => `<c t="str"><v>${cell}</v></c>`).join("")}</row>`;
  const sheet = (text) =>
    text
      .split(" ")
      .map((row) => rowOf(row.split(",")))
      .join("");
  const sheets = { links: sheet("from,to a,b"), animals: sheet("name c b a"), trials: sheet("until 1 2") };
  const file = "../book.xlsx";
  const graph = { type: "file", path: file, sheet: "links", nodes: { file, sheet: "animals" }, component: "all" };
  const scenario = { ...NEUTRAL, graph, points: { file, sheet: "trials" }, at: [0], record: ["individuals"] };
  const folder = folderWith({ "book.xlsx": zipped(workbookParts(sheets)), "study/s.json": JSON.stringify(scenario) });
  await printed(folder, "run", "study/s.json", "--out", "a/b");
  const { tables } = await run(join(folder, "a/b/scenario.yaml"), { threads: 1 });
  expect(
    tables.individuals
      .rows()
      .map(({ until, name }) => until + name)
      .join(),
  ).toBe("1c,1b,1a,2c,2b,2a");
});
