// The features together, as users combine them. Each combination works, or is refused by name.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { analyse, check, type FitResults, fit as fitScenario, fixation, readRun, run, sensitivity } from "evarium";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { workbookParts, zipped } from "../src/formats/testing/workbooks.ts";
import { evarium, folderWith, printed, succeeding, textOf } from "./testing/command.ts";
import { mockSlurm } from "./testing/mock-slurm.ts";
import { QUESTION_FILES } from "./testing/questions.ts";
import { quiet } from "./testing/warnings.ts";

const noting = (warnings) => ({ threads: 1, onWarning: (warning) => warnings.push(warning) });

/** B has the advantage s, so the logarithm of its odds grows at the rate s. */
const selection = {
  model: "games",
  method: "ode",
  seed: 1,
  params: { s: 0.5, scale: 1 },
  game: { type: "constant", strategies: ["A", "B"], payoffs: [1, "1 + s"] },
  update: { schedule: "birth-death" },
  equations: { adjusted: false },
  until: 4,
};
const shareAt = (logOdds) => 1 / (1 + Math.exp(-logOdds));
const TIMES = [0.5, 1, 1.5, 2.5, 3, 3.5, 4];
const csvOf = (valueAt) => `t,y\n${TIMES.map((t, i) => `${t},${valueAt(t) + 1e-4 * (-1) ** i}`).join("\n")}`;
const fitOf = (data) => ({ data, estimate: { s: { from: 0.1, to: 1 } }, observe: { y: { model: "scale * B" } } });

test("a fit follows interventions, and so do the outcomes of its predictions", async () => {
  const folder = folderWith({ "y.csv": csvOf((t) => (t < 2 ? shareAt(0.3 * t) : 10 * shareAt(0.6 - 0.3 * (t - 2)))) });
  const scenario = {
    ...selection,
    interventions: [{ at: 2, set: { s: "-s", scale: 10 } }],
    fit: fitOf(join(folder, "y.csv")),
  };
  const fitted = await fitScenario(scenario, quiet);
  expect(fitted.table.numbers("estimate")[0]).toBeCloseTo(0.3, 3);

  const warnings = [];
  const outcomes = { y: { last: "scale * B" } };
  const { tables } = await run({ ...scenario, outcomes }, { ...noting(warnings), fit: fitted });
  expect(tables.outcomes.numbers("y")[0]).toBeCloseTo(5, 3);
  expect(warnings).toEqual([expect.stringMatching(/^outcomes: .*leave out the uncertainty/)]);
});

describe("a prediction", () => {
  const scenario = { ...selection, at: [2], until: 2 };
  const folder = folderWith({ "y.csv": csvOf((t) => shareAt(0.3 * t)), "points.csv": "S\n1" }, afterAll);
  let fitted: FitResults;
  beforeAll(async () => {
    fitted = await fitScenario({ ...selection, fit: fitOf(join(folder, "y.csv")) }, quiet);
  });

  test.each([
    ["sweep", { sweep: { s: [1] } }],
    ["points", { points: [{ s: 1 }] }],
    ["a file of points", { points: join(folder, "points.csv") }],
    ["a sweep of all params", { sweep: { params: [{ s: 1 }] } }],
    ["a set of all params", {}, { params: { s: 1 } }],
  ])("takes a value from %s in place of the estimate, also in its intervals", async (_, keys, set = {}) => {
    const warnings = [];
    const { series } = await run({ ...scenario, ...keys }, { ...noting(warnings), set, fit: fitted });
    const share = expect.closeTo(shareAt(2), 5);
    expect(series.rows()).toMatchObject([{ B: share, B_low: share, B_high: share }]);
    expect(warnings).toContainEqual(expect.stringContaining("params.s is set or swept here"));
  });

  test("keeps the estimate and its interval at each value of another parameter", async () => {
    const game = { ...selection.game, payoffs: [1, "1 + scale * s"] };
    const { series } = await run(
      { ...scenario, game, points: [{ scale: 1 }, { scale: 3 }] },
      { ...quiet, fit: fitted },
    );
    const [{ estimate, low, high }] = fitted.table.rows();
    const at = (scale, s) => expect.closeTo(shareAt(2 * scale * s), 5);
    expect(series.rows()).toMatchObject(
      [1, 3].map((k) => ({ B: at(k, estimate), B_low: at(k, low), B_high: at(k, high) })),
    );
  });

  test("refuses to sweep the survival model, under which the estimates would mean something else", async () => {
    const guts = { model: "ecotox", start: "birth", survival: "guts-sd" };
    await expect(
      run({ ...guts, sweep: { survival: ["guts-sd", "guts-it"] } }, { ...quiet, fit: { ...fitted, scenario: guts } }),
    ).rejects.toThrow("the fit was made with survival: guts-sd");
  });
});

describe("each sweep point has the rows of a scenario of its own", () => {
  const moran = { ...selection, method: "individuals", equations: undefined, params: { s: 0.5 } };

  test("in invasions, whatever its size and strategies", async () => {
    const game = { type: "constant", strategies: ["A", "B", "C"], payoffs: [1, "1 + s", 2] };
    const points = [
      { "graph.size": 4, inactive: ["C"] },
      { "graph.size": 9, inactive: ["B"] },
    ];
    const { tables } = await analyse({ ...moran, game, graph: { type: "well-mixed" }, points }, quiet);
    const moransLaw = (r, size) => (1 - 1 / r) / (1 - r ** -size);
    expect(tables.invasions.rows().filter(({ resident }) => resident === "A")).toMatchObject([
      { mutant: "B", relative: expect.closeTo(4 * moransLaw(1.5, 4), 9) },
      { mutant: "C", relative: expect.closeTo(9 * moransLaw(2, 9), 9) },
    ]);
    expect(tables["rare-mutation"].column("strategy")).toEqual(["A", "B", "A", "C"]);
  });

  test("in sampled fixation, with the names of its own network", async () => {
    const folder = folderWith({ "a.csv": "from,to\nAda,Bo\nBo,Cy", "b.csv": "from,to\nDi,Ed\nEd,Flo\nFlo,Gil" });
    const sweep = { "graph.path": ["a.csv", "b.csv"].map((file) => join(folder, file)) };
    const scenario = { ...moran, graph: { type: "file" }, init: { type: "mutant" }, sweep };
    const { table } = await fixation(scenario, { ...quiet, samples: 10, nodes: true });
    expect(table.column("name")).toEqual(["Ada", "Bo", "Cy", "Di", "Ed", "Flo", "Gil"]);
  });

  const guts = {
    model: "ecotox",
    seed: 1,
    start: "birth",
    survival: "guts-sd",
    until: 2,
    spc: { KD_h: 1, E_h: 1, B_h: 1 },
  };

  test("in a sensitivity analysis, however many treatments it has", async () => {
    const scenario = {
      ...guts,
      outcomes: { y: { last: "S_z" } },
      vary: { count: 4, ranges: { "spc.E_h": { from: 0, to: 1 } } },
    };
    const { table } = await sensitivity({ ...scenario, sweep: { exposure: [[2], [2, 3]] } }, quiet);
    const alone = await sensitivity({ ...scenario, exposure: [2, 3] }, quiet);
    expect(table.rows().slice(1)).toMatchObject(alone.table.rows());
  });

  test("or is refused by its table's name, if it has other columns", () =>
    expect(analyse({ ...moran, sweep: { "game.strategies.1": ["B", "C"] } }, quiet)).rejects.toThrow(
      "the table equilibria would have other columns",
    ));

  test("or is refused, if it has another control", () =>
    expect(
      check({ ...guts, exposure: [0, 2], relative: { of: ["S_z"] }, sweep: { "relative.control": [0, 1] } }, quiet),
    ).rejects.toThrow("sweep.relative.control: must be the same at all sweep points"));
});

describe("a setting that a command does not use is named", () => {
  const mutant = { ...selection, method: "individuals", equations: undefined, graph: { type: "well-mixed", size: 4 } };
  const warningsOf = async (call, scenario, options = {}) => {
    const warnings = [];
    const given = { ...noting(warnings), ...options, signal: AbortSignal.abort() };
    await expect(call({ ...scenario, params: { s: 0.5, ...scenario.params } }, given)).rejects.toThrow("abort");
    return warnings.filter((warning) => !warning.startsWith("params.scale: has no effect, because no formula"));
  };

  test.each(Object.entries({ fixation, analyse }))("by %s", async (_, call) => {
    const scenario = { ...mutant, init: { type: "mutant" }, replicates: 5, outcomes: { y: { last: "B > scale" } } };
    expect(await warningsOf(call, scenario)).toEqual([]);
    expect(await warningsOf(call, scenario, { replicates: 9 })).toEqual([
      expect.stringMatching(/^replicates: has no effect/),
    ]);
    expect(await warningsOf(call, { ...scenario, sweep: { scale: [0.1, 0.9] } })).toEqual([
      expect.stringMatching(/^sweep.scale: has no effect/),
    ]);
  });

  test("by a fit, which estimates it or takes it from the data", async () => {
    const data = join(folderWith({ "y.csv": "scale,t,y\n1,1,0.6\n2,2,1.3\n2,3,1.4" }), "y.csv");
    const scenario = { ...selection, fit: fitOf(data) };
    expect(await warningsOf(fitScenario, scenario)).toEqual([]);
    expect(await warningsOf(fitScenario, scenario, { set: { s: 0.2, scale: 2 } })).toEqual([
      expect.stringMatching(/^params.scale: has no effect, because a column of the data/),
      expect.stringMatching(/^params.s: is not held at this value/),
    ]);
  });

  test("by points, which replace a value that is set", async () => {
    expect(await warningsOf(run, { ...selection, points: [{ s: 1 }] }, { set: { s: 2 } })).toEqual([
      expect.stringMatching(/^params.s: has no effect, because it is swept too/),
    ]);
  });

  test("by a range that reads another swept parameter", async () => {
    const outcomes = { y: { last: "scale * B" } };
    const crossed = { ...selection, outcomes, sweep: { scale: [1, 2] } };
    const vary = { count: 2, ranges: { s: { from: "s / 2", to: "scale" } } };
    const named = (key) => [expect.stringContaining(`${key}: does not follow the swept values of scale`)];
    expect(await warningsOf(run, { ...crossed, vary })).toEqual(named("vary.ranges.s"));
    expect(await warningsOf(sensitivity, { ...crossed, vary })).toEqual([]);
    const sweep = { scale: { from: "scale", to: 2, count: 2 }, s: { ...vary.ranges.s, count: 2 } };
    expect(await warningsOf(run, { ...crossed, sweep })).toEqual(named("sweep.s"));
  });
});

test("fitted.yaml runs, with the profiles and points that the fit itself did not read", async () => {
  const folder = folderWith({
    "test.csv": "replicate,conc,time,Nsurv\na,4,0,20\na,4,1,15\na,4,2,10",
    "stream.csv": "t,c\n0,4\n2,4",
    "study/points.csv": "exposure.0.scale\n1\n0",
    "study/a.json": {
      model: "ecotox",
      seed: 1,
      start: "birth",
      survival: "guts-sd",
      at: [2],
      spc: { KD_h: 1, E_h: 1 },
      exposure: [{ file: "../stream.csv" }],
      points: "points.csv",
      fit: { data: "../test.csv", background: "fixed", estimate: { "spc.B_h": { from: 0.01, to: 2 } } },
    },
  });
  const { tables } = await fitScenario(join(folder, "study/a.json"), { ...quiet, out: join(folder, "out") });
  const { series } = await run(join(folder, "out/fitted.yaml"), quiet);
  expect([...series.numbers("S_z")]).toEqual([expect.closeTo(tables.fitted.numbers("predicted")[2] / 20, 4), 1]);
});

test("check finds a condition that is no number in any row of a fit's data, and a quoted NA is missing", async () => {
  const folder = folderWith({
    "a.csv": 'scale,t,y\n1,1,0.6\n1,2,"NA"\n2,3,1',
    "b.csv": "scale,t,y\n1,1,0.6\nn/a,2,1.3",
  });
  const checking = (file) => check({ ...selection, fit: fitOf(join(folder, file)) }, quiet);
  await checking("a.csv");
  await expect(checking("b.csv")).rejects.toThrow('b.csv:3: "n/a" cannot be used for scale');
});

test("check names a fit's data if they have a time that the model lacks", async () => {
  const data = join(folderWith({ "a.csv": "t,N\n1.5,4\n2,5" }), "a.csv");
  const fit = { data, estimate: { "species.0.growth_rate": { from: 0, to: 1 } } };
  await expect(check({ model: "genomes", until: 2, species: [{ N: 4 }], fit }, quiet)).rejects.toThrow(
    "a.csv: the model cannot be observed at these times: 1.5",
  );
});

test("a fit warns of data that end in totals", async () => {
  const data = join(folderWith({ "a.csv": "treatment,t,y\na,1,0.6\na,2,0.7\nTotal,3,1.3" }), "a.csv");
  const warnings = [];
  await check({ ...selection, fit: fitOf(data) }, noting(warnings));
  expect(warnings).toContainEqual(expect.stringMatching(/line 4 of .*a.csv is fitted as an observation/));
});

test("a fit warns of keys that have no effect, and of a profile in another unit than the data", async () => {
  const data = "Survival time [d]\ta\n0\t9\n1\t5\nConcentration unit:\tuM\nConcentration time [d]\ta\n0\t1";
  const scenario = {
    model: "ecotox",
    start: "birth",
    survival: "guts-sd",
    exposure: [{ points: [[0, 1]], unit: "mg/L" }],
    fit: { data: join(folderWith({ "test.txt": data }), "test.txt"), estimate: { "spc.a_max": { from: 1, to: 9 } } },
  };
  const warnings = [];
  await expect(fitScenario(scenario, { ...noting(warnings), signal: AbortSignal.abort() })).rejects.toThrow("abort");
  expect(warnings).toContainEqual(expect.stringMatching(/^spc.a_max: has no effect/));
  expect(warnings).toContainEqual(expect.stringMatching(/^exposure: .* in "uM", .* read in µg\/L/));
});

test("outcomes on a named network are the same under Slurm, and graph prints that network", async () => {
  const folder = folderWith(QUESTION_FILES);
  const slurm = mockSlurm(folder);
  await succeeding(slurm.evarium("run network.json --out far --slurm --jobs 2"));
  for (const id of ["1", "0"]) await succeeding(slurm.runJob(1, { SLURM_ARRAY_TASK_ID: id }));
  await succeeding(slurm.runJob(2));
  await run(join(folder, "network.json"), { ...quiet, out: join(folder, "near") });
  for (const table of ["outcomes.csv", "outcome-summary.csv", "individuals.csv"])
    expect(textOf(folder, "far", table)).toBe(textOf(folder, "near", table));
  expect(await printed(folder, "graph", "network.json")).toContain("Di,Ed");
});

describe("the thresholds of ecotox", () => {
  // Under GUTS-IT at a constant concentration c, the factor for x = 50 % at time t is E / (c (1 − exp(−KD t))).
  const guts = {
    model: "ecotox",
    seed: 1,
    start: "birth",
    survival: "guts-it",
    until: 4,
    glb: { C_W: 2 },
    spc: { KD_h: 0.5, E_h: 10, B_h: 3 },
    thresholds: { of: ["S_z"], at: [2, 4] },
    outcomes: { lc50: { table: "thresholds", last: "factor", where: { level: 50, t: 2 } } },
  };

  test("are outcomes, whether or not their table is kept", async () => {
    const folder = folderWith({ "a.json": guts });
    const { tables } = await run({ ...guts, outcomes: { ...guts.outcomes, end: { max: "t" } } }, quiet);
    const { lc50, end } = tables.outcomes.rows()[0];
    expect([lc50, end]).toEqual([expect.closeTo(5 / (1 - Math.exp(-1)), 4), 4]);
    expect(await printed(folder, "run", "a.json", "--table", "outcomes")).toContain(`0,0,${lc50}\n`);
  });

  test("have a sensitivity, with the exposure from a workbook", async () => {
    const rows = [0, 4].map((t, i) => `<row r="${i + 1}"><c><v>${t}</v></c><c><v>2</v></c></row>`);
    const folder = folderWith({ "pond.xlsx": zipped(workbookParts({ pond: rows.join("") })) });
    const scenario = {
      ...guts,
      glb: {},
      exposure: [{ file: join(folder, "pond.xlsx") }],
      vary: { count: 64, ranges: { "spc.E_h": { from: 5, to: 20 }, "spc.B_h": { from: 2, to: 6 } } },
    };
    const { table } = await sensitivity(scenario, { ...quiet, out: join(folder, "out") });
    // The slope has no bearing on the median. The Sobol points give the other index to within a few per cent.
    expect([...table.numbers("total")]).toEqual([expect.closeTo(1, 1), expect.closeTo(0, 8)]);
  });

  test.each([
    [{ outcomes: { a: { ...guts.outcomes.lc50, where: { level: 50 } } } }, "outcomes.a.where: t is missing"],
    [{ outcomes: { a: { ...guts.outcomes.lc50, from: 2 } } }, "outcomes.a.from: an outcome reads one row"],
    [{ thresholds: undefined }, 'outcomes.lc50.table: the outcomes of this scenario cannot read "thresholds"'],
    [{ interventions: [{ at: 1, state: { X: 0 } }] }, "interventions: thresholds are found from runs of their own"],
  ])("refuse what they cannot do: %#", (keys, message) =>
    expect(check({ ...guts, ...keys }, quiet)).rejects.toThrow(message),
  );
});

test("a prediction's outcome reads the response relative to the control, and not an end of an interval", async () => {
  const folder = folderWith({ "y.csv": "t,S\n1,25\n2,34\n3,46" });
  const growth = { model: "ecotox", seed: 1, start: "birth", until: 3 };
  const estimate = { "spc.eta_AS": { from: 0.1, to: 1 } };
  const fitted = await fitScenario({ ...growth, fit: { data: join(folder, "y.csv"), estimate } }, quiet);
  const scenario = { ...growth, exposure: [0, 1], relative: { of: ["S"] }, outcomes: { y: { last: "y_S" } } };
  expect([...(await run(scenario, { ...quiet, fit: fitted })).tables.outcomes.numbers("y")]).toEqual([1, 1]);
});

test("a set that would change the solver is refused before the run", async () => {
  const update = { rule: "thermal", noise: "s" };
  const scenario = { ...selection, update, interventions: [{ at: 1, set: { s: 0 } }] };
  await expect(check(scenario, quiet)).rejects.toThrow(/interventions\[0\].set: .*solver from adaptive to euler/);
});

describe.each([
  ["analyse", { sweep: { s: { from: 1, to: 2, count: 20 } } }],
  ["fit", { fit: fitOf("y.csv") }],
  ["sensitivity", { outcomes: { y: { last: "B" } }, vary: { count: 128, ranges: { s: { from: 0.1, to: 1 } } } }],
])("%s of a module with a function", (command, keys) => {
  test("is killed, resumed and drawn, and has the tables of an undisturbed run", async () => {
    const folder = folderWith({
      "y.csv": csvOf((t) => shareAt(0.3 * t)),
      // While the file `kill` exists, the process kills itself soon after its run folder is made.
      "a.ts": `import { existsSync } from "node:fs";
      let calls = 0;
      function payoff() {
        if (existsSync("kill") && existsSync("cut/manifest.json") && ++calls === 20) process.kill(process.pid, "SIGKILL");
        return 1 + this.params.s;
      }
      export default {
        ...${JSON.stringify({ ...selection, ...keys })},
        game: { type: "group", size: 2, strategies: ["A", "B"], payoffs: [1, payoff] },
      };`,
    });
    await printed(folder, command, "a.ts", "--out", "whole", "--plot", "--threads", "1");
    expect(readdirSync(join(folder, "whole")).filter((name) => name.endsWith(".svg"))).not.toEqual([]);

    const cut = join(folder, "cut");
    writeFileSync(join(folder, "kill"), "");
    await evarium(folder, command, "a.ts", "--out", "cut", "--threads", "1");
    rmSync(join(folder, "kill"));
    expect(await printed(folder, "status", "cut")).toMatch(/^interrupted/);
    await printed(folder, "resume", "cut", "--threads", "2");
    for (const table of Object.keys((await readRun(join(folder, "whole"))).tables))
      expect(textOf(cut, `${table}.csv`)).toBe(textOf(folder, "whole", `${table}.csv`));
    expect(await evarium(folder, "resume", "cut", "--replicates", "9")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`the result of ${command}`),
    });
  });
});
