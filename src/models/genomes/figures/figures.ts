// The figures of the family `genomes`.

import { categoryColours, colourScale } from "../../../plots/colours.ts";
import { type Estimate, estimate, floorIndex } from "../../../plots/estimate.ts";
import {
  evenSample,
  extentOf,
  type Figure,
  INK,
  type Layer,
  type LegendEntry,
  type Panel,
  panelSize,
  type Values,
} from "../../../plots/figure.ts";
import { chosenColumns, type FigureDefinition, type FigureSet, inWords } from "../../../plots/figure-set.ts";
import { formatValue } from "../../../plots/format.ts";
import { periodsOf } from "../../../plots/interventions.ts";
import type { PlotData, SelectedRun } from "../../../plots/plot-data.ts";
import { bandsFirst, curveLayers } from "../../../plots/views/curves.ts";
import { type ColourOf, describeGraph, fittedSize, graphPanels } from "../../../plots/views/graph.ts";
import { gridRaster } from "../../../plots/views/heat-map.ts";
import { describeSample, describeSubset } from "../../../plots/views/sample.ts";
import { type Community, resolveCommunity } from "../community.ts";
import { FieldValues } from "../fields.ts";
import type { GenomesConfig } from "../schema.ts";
import type { Species } from "../species.ts";
import { GENETIC_TITLES, geneticFigures } from "./genetics.ts";

interface FigureContext {
  readonly data: PlotData;
  readonly selected: SelectedRun;
  readonly community: Community;
  readonly colours: readonly string[];
}

const MAX_PANELS = 12;
/** Values of an optimum that are computed for one panel. */
const MAX_OPTIMA = 2_000_000;

const TITLES: ReadonlyMap<string, string> = new Map([
  ["t", "Time (generations)"],
  ["N", "Individuals"],
  ["births", "Births per generation"],
  ["resources", "Resources left"],
  ["mean_age", "Mean age (generations)"],
  ["age", "Age (generations)"],
  ...GENETIC_TITLES,
]);

function titleOf(column: string): string {
  const phenotype = /^(mean_|var_|)z(\d+)$/.exec(column);
  if (phenotype)
    return `${{ mean_: "Mean phenotype", var_: "Variance of phenotype" }[phenotype[1]] ?? "Phenotype"} ${phenotype[2]}`;
  if (column.startsWith("deaths_")) return `Deaths by ${column.slice("deaths_".length)} per generation`;
  return TITLES.get(column) ?? (/^(mean_)?(fitness|energy)$/.test(column) ? inWords(column) : column);
}

/**
 * The optimum of phenotype `k`, counted from 0, and its range over the sites. The table `optima` weighs it by where the
 * species lives. Without that, it is the mean over the sites, and unknown if a function of the user's gives it.
 */
function optimumOf({ data, selected, community }: FigureContext, species: Species, k: number): Estimate | undefined {
  const field = species.optima[species.abiotic.indexOf(k)];
  if (field && data.has("optima")) {
    const rows = data.rows("optima").where([...selected.point, ["species", species.name], ["phenotype", k + 1]]);
    const [mean, min, max] = ["mean", "min", "max"].map((name) =>
      estimate(rows.numbers("t"), rows.numbers(`${name}_optimum`), { band: "none" }),
    );
    return { x: mean.x, y: mean.y, low: min.y, high: max.y };
  }
  if (!field || field.opaque) return undefined;
  const times = data.rows().where(selected.point).distinct("t") as number[];
  const periods = periodsOf<GenomesConfig>(data, selected.point, times[times.length - 1]);
  const starts = periods.map(({ from }) => from);
  const optima = periods.map(({ config, context }) => {
    const own = data.hasInterventions ? resolveCommunity(config, context) : community;
    return new FieldValues(own.species[community.species.indexOf(species)].optima[species.abiotic.indexOf(k)] ?? field);
  });
  const x = Float64Array.from(
    evenSample(times, Math.max(2, Math.floor(MAX_OPTIMA / (field.variesInSpace ? field.grid.size : 1000)))),
  );
  const [y, low, high] = [x.slice(), x.slice(), x.slice()];
  for (const [i, time] of x.entries()) {
    const { values } = optima[floorIndex(starts, time)].update(time);
    y[i] = values.reduce((sum, value) => sum + value) / values.length;
    [low[i], high[i]] = extentOf(values);
  }
  return { x, y, low, high };
}

function phenotypesFigure(context: FigureContext): Figure {
  const { data, selected, community, colours } = context;
  const rows = data.rows().where(selected.point);
  const present = rows.distinct("species");
  const all = community.species.flatMap((species, i) =>
    Array.from({ length: present.includes(species.name) ? species.phenotypes : 0 }, (_, k) => ({
      species,
      k,
      colour: colours[i],
    })),
  );
  const columns = chosenColumns(data, rows);
  const wanted = all.filter(({ k }) => columns?.includes(`mean_z${k + 1}`) ?? true);
  const hasOneReplicate = rows.distinct("replicate").length === 1;
  if (columns?.some((column) => !/^mean_z\d+$/.test(column)))
    data.warn("The figure phenotypes shows only mean_z1, mean_z2 and so on, and leaves out the other columns.");
  const counts: Values[] = [];
  const panels = wanted.slice(0, MAX_PANELS).map(({ species, k, colour }): Panel => {
    const own = rows.where([["species", species.name]]);
    const [mean, variance] = ["mean", "var"].map((moment) =>
      estimate(own.numbers("t"), own.numbers(`${moment}_z${k + 1}`), data.method),
    );
    counts.push(mean.counts);
    const apart = (sign: number): Float64Array => mean.y.map((value, i) => value + sign * Math.sqrt(variance.y[i]));
    const layers: Layer[] = curveLayers(
      hasOneReplicate ? { ...mean, low: apart(-1), high: apart(1) } : mean,
      colour,
      mean.x.length > 1 ? "curve" : "categories",
    );
    const entries: LegendEntry[] = [{ label: species.name, colour, symbol: "line" }];
    const optimum = optimumOf(context, species, k);
    if (optimum) {
      layers.push(
        { kind: "band", ...optimum, colour: INK, opacity: 0.08 },
        { kind: "line", ...optimum, colour: INK, width: 1.2, dashed: true },
      );
      entries.push({ label: "optimum", colour: INK, symbol: "dashes" });
    }
    const role = species.abiotic.includes(k)
      ? "abiotic"
      : species.biotic.includes(k)
        ? "biotic"
        : species.migration === k
          ? "migration"
          : "neutral";
    return {
      heading: `${species.name}, ${role}`,
      size: panelSize(wanted.length),
      x: { title: titleOf("t"), tight: true },
      y: { title: `Phenotype ${k + 1}` },
      layers: bandsFirst(layers),
      legend: { entries },
    };
  });
  // One legend serves all panels.
  const entries = [
    ...new Map(
      panels
        .flatMap(({ legend }) => (legend && "entries" in legend ? legend.entries : []))
        .map((entry) => [`${entry.symbol} ${entry.label}`, entry]),
    ).values(),
  ];
  const legend = { entries: entries.sort((a, b) => +(a.symbol === "dashes") - +(b.symbol === "dashes")) };
  const varies = community.species.some(({ optima }) => optima.some(({ variesInSpace }) => variesInSpace));
  return {
    title: "Phenotypes and their optima",
    caption: [
      selected.pointCaption,
      hasOneReplicate ? "Mean ± SD over the individuals." : describeSample(data, rows, { counts }),
      varies && community.grid.size > 1 ? "Grey: the range of the optimum over the sites." : "",
      describeSubset(panels.length, wanted.length, "phenotypes"),
    ],
    panels: panels.map((panel) => ({ ...panel, legend })),
  };
}

/** Draws all sites, each in its colour. A graph is laid out once. */
interface SiteMap {
  readonly caption: string;
  panel(colourOf: ColourOf): Panel;
}

function siteMapOf({ selected, community }: FigureContext): SiteMap {
  const { rows: height, cols: width } = community.grid;
  const graph = community.grid.graph?.draw(selected.seed);
  if (graph) return { caption: describeGraph(graph), panel: graphPanels(graph, 240) };
  return {
    caption: "",
    panel: (colourOf) => ({
      size: fittedSize(width, height, 190),
      x: { title: "Column", domain: [-0.5, width - 0.5], integer: true },
      y: { title: "Row", domain: [height - 0.5, -0.5], integer: true },
      layers: [gridRaster(width, height, (x, y) => colourOf(x + width * y))],
    }),
  };
}

/** A row of maps for each species: its numbers and its first phenotype, or the option `columns`. */
function sitesFigure(
  { data, selected, community }: FigureContext,
  map: SiteMap,
  time: number,
  isAnimated = false,
): Figure {
  const history = selected.rows("sites");
  const rows = history.where([["t", time]]);
  const { rows: height, cols: width } = community.grid;
  const columns = chosenColumns(data, rows) ?? ["N", "mean_z1", "mean_fitness"].filter((name) => rows.has(name));
  const all = rows.split(["species"]);
  const drawn = all.slice(0, Math.ceil(MAX_PANELS / columns.length));
  const panels = drawn.flatMap(({ match, rows: own }) => {
    const [down, across] = [own.numbers("row"), own.numbers("col")];
    return columns.map((column): Panel => {
      const values = new Float64Array(width * height).fill(NaN);
      for (const [i, value] of own.numbers(column).entries()) values[across[i] + width * down[i]] = value;
      const scaled = isAnimated ? history.where(match).numbers(column) : values;
      const { legend, colourOf } = colourScale(titleOf(column), extentOf(scaled, column === "N" ? [0] : []));
      return { ...map.panel((site) => colourOf(values[site])), heading: formatValue(match[0][1]), legend };
    });
  });
  const hasEmpty = rows.numbers("N").includes(0) && columns.some((column) => rows.numbers(column).some(Number.isNaN));
  return {
    title: "Maps of the sites",
    caption: [
      map.caption,
      selected.caption,
      `At t = ${formatValue(time)}.`,
      hasEmpty ? "Grey: empty." : "",
      describeSubset(drawn.length, all.length, "species"),
    ],
    panels,
    columns: columns.length > 1 ? columns.length : undefined,
  };
}

export function figureSetOf(data: PlotData): FigureSet {
  const selected = data.selectedRun();
  const { config, context } = data.configAt<GenomesConfig>(selected.point);
  const community = resolveCommunity(config, context);
  const names = [...new Set([...community.names, ...(data.rows().distinct("species") as string[])])];
  const colours = categoryColours(names);
  const figureContext = { data, selected, community, colours };
  const hasReplicates = data.rows().distinct("replicate").length > 1;
  const phenotypes: FigureDefinition = {
    name: "phenotypes",
    tables: ["series"],
    shows: "point",
    takes: hasReplicates ? ["columns", "estimator", "band"] : ["columns"],
    draw: () => phenotypesFigure(figureContext),
  };
  const sites: FigureDefinition = {
    name: "sites",
    tables: ["sites"],
    shows: "run",
    takes: ["columns", "time"],
    draw: () => sitesFigure(figureContext, siteMapOf(figureContext), selected.snapshotTimes(1)[0]),
    animate() {
      const map = siteMapOf(figureContext);
      return (time) => sitesFigure(figureContext, map, time, true);
    },
  };
  const definitions = [phenotypes, ...(community.grid.size > 1 ? [sites] : []), ...geneticFigures(data, community)];
  return {
    title: "Species over time",
    titleOf,
    quantities: ["N", "mean_fitness"].map((name) => ({
      title: titleOf(name),
      columns: [{ name }],
      include: name === "N" ? [0] : [],
    })),
    grouping: {
      title: "Species",
      columns: ["species"],
      groups: names.map((label, i) => ({ label, colour: colours[i], match: [["species", label]] })),
    },
    definitions,
  };
}
