// The figures of the tables `covariances`, `differentiation` and `loci`.
import { range } from "d3-array";
import { categoryColours } from "../../../plots/colours.ts";
import {
  coordinatesOf,
  evenSample,
  extentOf,
  type Figure,
  GREY,
  INK,
  type Layer,
  type Panel,
} from "../../../plots/figure.ts";
import { chosenColumns, type FigureDefinition, type Grouping } from "../../../plots/figure-set.ts";
import type { PlotData } from "../../../plots/plot-data.ts";
import type { Selection } from "../../../plots/selection.ts";
import { describeFailures, describeSubset } from "../../../plots/views/sample.ts";
import { atChosenTime, columnsFor, curvesFigure, groupingOf } from "../../../plots/views/time-series.ts";
import type { Community } from "../community.ts";
import { geneticLayouts } from "../tables/genetics.ts";

const MAX_CURVES = 12;
const MAX_ELLIPSES = 30;

export const GENETIC_TITLES: readonly [column: string, title: string][] = [
  ["genetic", "Genetic (co)variance"],
  ["phenotypic", "Phenotypic (co)variance"],
  ["within", "Genetic variance within sites"],
  ["between", "Genetic variance between sites"],
  ["qst", "Q_ST"],
  ["heterozygosity", "Heterozygosity"],
  ["fst", "F_ST"],
  ["heritability", "Heritability"],
  ["alleles", "Alleles"],
];

interface Curves {
  readonly table: string;
  readonly title: string;
  readonly columns: readonly string[];
  /** The keys that tell the curves apart, and the legend's title. */
  readonly keys: readonly string[];
  readonly legend: string;
}

function curvesOverTime(data: PlotData, { table, title, columns, keys, legend }: Curves): Figure {
  const rows = data.rows(table);
  const all = rows.split(keys);
  const drawn = all.slice(0, MAX_CURVES);
  const { groups } = groupingOf(drawn);
  const colours = categoryColours(groups.map(({ label }) => label));
  const grouping: Grouping = {
    title: legend,
    columns: keys,
    groups: groups.map((group, i) => ({ ...group, colour: colours[i] })),
  };
  const titleOf = (column: string): string =>
    new Map([...GENETIC_TITLES, ["t", "Time (generations)"]]).get(column) ?? column;
  const quantities = (chosenColumns(data, rows) ?? columns).map((name) => ({
    title: titleOf(name),
    columns: [{ name }],
    include: [0],
  }));
  const caption = [describeSubset(drawn.length, all.length, "curves")];
  return curvesFigure(
    data,
    { titleOf },
    { title, rows, x: "t", quantities, grouping, caption, areEquallyImportant: true },
  );
}

/** The points at one standard deviation from the mean, from the Cholesky factor of [[a, b], [b, c]]. */
function ellipseOf([a, b, c]: readonly number[]): { x: number[]; y: number[] } {
  const shared = a > 0 ? b / Math.sqrt(a) : 0;
  const own = Math.sqrt(Math.max(0, c - shared * shared));
  const angles = range(65).map((step) => (step * Math.PI) / 32);
  return coordinatesOf(
    angles.map((angle) => [Math.sqrt(a) * Math.cos(angle), shared * Math.cos(angle) + own * Math.sin(angle)]),
  );
}

/** G₁₁, G₁₂ and G₂₂ of each replicate in which the species lives. */
function matricesIn(rows: Selection): number[][] {
  const entries = [
    [1, 1],
    [1, 2],
    [2, 2],
  ].map(([a, b]) =>
    rows
      .where([
        ["phenotype_a", a],
        ["phenotype_b", b],
      ])
      .numbers("genetic"),
  );
  return Array.from(entries[2], (_, run) => entries.map((values) => values[run])).filter(([a]) => a >= 0);
}

function gMatrixFigure(data: PlotData): Figure {
  const [rows, when] = atChosenTime(data, data.rows("covariances"));
  const facets = rows
    .split([...data.swept, "species"])
    .map(({ match, rows: own }) => ({ match, matrices: matricesIn(own) }))
    .filter(({ matrices }) => matrices.length > 0);
  const reach = 1.1 * Math.sqrt(extentOf(facets.flatMap(({ matrices }) => matrices.flat()))[1]) || 1;
  const runs = Math.max(...facets.map(({ matrices }) => matrices.length));
  const panels = facets.map(({ match, matrices }): Panel => {
    const mean = range(3).map((entry) => matrices.reduce((sum, matrix) => sum + matrix[entry], 0) / matrices.length);
    const each = evenSample(matrices, MAX_ELLIPSES).map(
      (matrix): Layer => ({ kind: "line", ...ellipseOf(matrix), colour: GREY, width: 0.7, opacity: 0.7 }),
    );
    return {
      heading: data.describe(match),
      size: [220, 220],
      x: { title: "Genetic value of phenotype 1", domain: [-reach, reach] },
      y: { title: "Genetic value of phenotype 2", domain: [-reach, reach] },
      layers: [...each, { kind: "line", ...ellipseOf(mean), colour: INK, width: 2 }],
    };
  });
  return {
    title: "The G-matrix",
    caption: [
      data.filterCaption,
      when,
      "An ellipse lies one standard deviation from the population's mean.",
      runs > 1 ? "Grey: single replicates. Black: their mean matrix, without extinct ones." : "",
      describeSubset(MAX_ELLIPSES, runs, "replicates"),
      describeFailures(data),
    ],
    panels,
    columns: columnsFor(facets),
  };
}

/** Without its table, a figure is mentioned only to those who ask for it. */
export function geneticFigures(data: PlotData, { config, grid, phenotypes }: Community): FigureDefinition[] {
  const ifDivided = (column: string): string[] => (grid.size > 1 ? [column] : []);
  const all: Curves[] = [
    {
      table: "covariances",
      title: "Variances and covariances",
      columns: ["genetic", "phenotypic"],
      keys: ["phenotype_a", "phenotype_b"],
      legend: "Phenotypes",
    },
    {
      table: "differentiation",
      title: "Genetic variance of the phenotypes",
      columns: [...ifDivided("qst"), "heritability", "within", ...ifDivided("between")],
      keys: ["phenotype"],
      legend: "Phenotype",
    },
    {
      table: "loci",
      title: "Diversity of the genes",
      columns: ["heterozygosity", ...ifDivided("fst"), "alleles"],
      keys: ["gene"],
      legend: "Gene",
    },
  ];
  const definitions = all.map(
    (curves): FigureDefinition => ({
      name: curves.table,
      tables: [curves.table],
      takes: ["columns", "estimator", "each", "band"],
      draw: () => curvesOverTime(data, curves),
    }),
  );
  if (phenotypes > 1)
    definitions.push({ name: "g-matrix", tables: ["covariances"], takes: ["time"], draw: () => gMatrixFigure(data) });
  const layouts = geneticLayouts(config);
  return definitions
    .filter(({ tables }) => tables[0] in layouts)
    .map((definition) => ({ ...definition, onRequest: !data.has(definition.tables[0]) }));
}
