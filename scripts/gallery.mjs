// Redraws docs/figures/, a figure for each example of docs/gallery.md. Names as arguments redraw only those.
// The tutorials' figures are redrawn by `REDRAW=1 npm run test:validation -- manual`.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { analyse, fit, fixation, plot, run, sensitivity } from "evarium";

const figure = (name, more = {}) => ({ figures: [name], ...more });
const timeSeries = (...columns) => figure("series", { columns });
const snapshots = (table, ...at) => ({ record: [table], at, every: undefined, replicates: 1 });

/** For each example: the options of `plot`, overrides of the scenario, and any other function than `run`, with its options. */
const GALLERY = {
  "karate-club": [figure("population"), snapshots("individuals", 0, 50, 100)],
  "spatial-chaos": [timeSeries("C")],
  kaleidoscope: [figure("population"), snapshots("individuals", 30, 217, 221)],
  "star-amplifier": [
    figure("fixation", { columns: ["probability"] }),
    { sweep: { r: [1, 1.05, 1.1, 1.2, 1.3, 1.5], "graph.type": ["star", "well-mixed"] } },
    fixation,
    { samples: 4000 },
  ],
  "benefit-cost-rule": [figure("fixation", { columns: ["probability"] }), {}, fixation, { samples: 100_000 }],
  "reciprocity-cycles": [figure("invasions"), {}, analyse],
  "spatial-snowdrift": [
    figure("sweep", { columns: ["C"] }),
    { sweep: { r: { from: 0.05, to: 0.95, count: 10 }, method: ["individuals", "ode"] } },
  ],
  "loner-cycles": [
    figure("simplex"),
    {
      sweep: {
        "init.frequencies": [
          [6, 1, 3],
          [4, 2, 4],
          [3, 2, 5],
        ],
      },
      every: 0.1,
      until: 60,
    },
  ],
  "snowdrift-branching": [figure("trait-distribution")],
  "division-of-labour": [figure("trait-plane"), { record: ["trait-histogram-2d"] }],
  "turing-patterns": [figure("field", { columns: ["C"], time: 800 }), snapshots("field", 800)],
  "wave-of-advance": [figure("field", { columns: ["mutant"] }), snapshots("field", 20, 45, 70)],
  "lotka-volterra": [figure("phase-plane"), { sweep: { fishing: [0, 0.2] } }],
  "freedom-to-coercion": [timeSeries("C", "D", "L", "P"), { until: 5000 }],
  "pool-punishment": [timeSeries("C", "D", "L", "P", "Q")],
  "volunteers-dilemma": [figure("sweep", { columns: ["bystander"] }), { sweep: { group: [2, 3, 5, 8, 12] } }],
  "cyclic-dominance": [figure("population"), snapshots("individuals", 300)],
  "cooperative-demes": [timeSeries("stag")],
  mutualism: [figure("population"), snapshots("individuals", 500)],
  centipede: [timeSeries("mean_score")],
  "patch-feedback": [timeSeries("C_rich", "D_rich", "C_poor", "D_poor")],
  "epidemic-waves": [figure("population"), snapshots("individuals", 30, 80, 400)],
  "rival-conventions": [figure("population"), snapshots("individuals", 10, 100, 500)],
  "donation-network": [timeSeries("links")],

  "competitive-branching": [figure("trait-time")],
  "sympatric-speciation": [figure("trait-time")],
  "branching-rule": [figure("invasibility"), { sweep: { sigma_C: [0.6, 1.5] } }, analyse],
  "local-adaptation": [figure("patches")],
  "environmental-gradient": [figure("trait-plane", { time: 500 })],
  "splitting-resource": [figure("trait-time")],
  "rising-mountain": [figure("trait-time", { columns: ["p"] })],
  "neutral-differentiation": [timeSeries("beta_u"), { sweep: { migration: [0.003, 0.03, 0.3] } }],
  "qst-on-graphs": [figure("sweep", { columns: ["qst_u", "qst_s"] })],
  "switching-landscape": [timeSeries("beta_genotype")],
  "moving-optimum": [timeSeries("optimum", "mean_z")],
  "larger-wins": [timeSeries("mean_z")],
  "culling-the-largest": [timeSeries("median_size")],

  "mutation-selection-balance": [timeSeries("mean_fitness")],
  "pleiotropy-detour": [timeSeries("mean_z1", "mean_z2")],
  "g-matrix": [figure("g-matrix")],
  "wright-fisher": [figure("phenotypes")],
  "predator-prey": [timeSeries("N")],
  "selective-fishing": [{ table: "stock", columns: ["median_length"] }],

  "von-bertalanffy": [timeSeries("SL")],
  "guts-lc50": [figure("thresholds")],
  "life-history": [figure("series")],
  "dose-response": [figure("dose-response")],
  mixture: [timeSeries("y_R")],
  pulses: [timeSeries("C_W_0", "S_z")],
  "daphnia-population": [figure("stages")],
  "evolving-tolerance": [timeSeries("mean_threshold", "dead_hazard")],
  grazers: [timeSeries("algae", "N")],

  "evolutionary-rescue": [figure("sweep")],
  "network-reciprocity": [figure("sweep")],
  warming: [figure("thresholds")],
  "rescue-sensitivity": [figure("sensitivity"), {}, sensitivity],
  "growth-fit": [figure("posterior"), {}, fit],
  "guts-fit": [figure("validation"), {}, fit],
  "debkiss-fit": [figure("fit"), {}, fit],
};

const FOLDER = join("docs", "figures");
const examples = readdirSync("examples", { recursive: true }).filter((file) => /\.(yaml|ts)$/.test(file));
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GALLERY);
const unknown = names.filter((name) => !Object.hasOwn(GALLERY, name));
if (unknown.length > 0) {
  console.error(`The gallery has no ${unknown.join(" or ")}. It has ${Object.keys(GALLERY).join(", ")}.`);
  process.exit(2);
}

mkdirSync(FOLDER, { recursive: true });
for (const name of names) {
  const [options, set, ask = run, settings] = GALLERY[name];
  const path = join(
    "examples",
    examples.find((file) => basename(file, extname(file)) === name),
  );
  const results = await ask(path, { set, ...settings });
  const [{ svg }] = await plot(results, options);
  writeFileSync(join(FOLDER, `${name}.svg`), svg);
  console.log(`${join(FOLDER, `${name}.svg`)} (${Math.ceil(svg.length / 1000)} kB)`);
}
