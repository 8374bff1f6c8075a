// The figure of a sensitivity analysis: a panel for each outcome, with both indices of each input and their intervals.
import { ScenarioError } from "../../core/checking/errors.ts";
import { counted } from "../../core/checking/wording.ts";
import { plainFigureSet } from "../../plots/catalogue.ts";
import { extentOf, type Figure, GREY, type Layer, legendEntries, type Panel, panelSize } from "../../plots/figure.ts";
import type { FigureSet } from "../../plots/figure-set.ts";
import { describeMatch, type PlotData } from "../../plots/plot-data.ts";
import type { Match, Selection } from "../../plots/selection.ts";
import { SENSITIVITY } from "./table.ts";

const MAX_PANELS = 36;
const PIXELS_PER_INPUT = 36;

/** `shift` moves an index from the line of its input, in units of the distance between inputs. */
const INDICES = [
  { column: "first", label: "Alone (first order)", colour: "#0072b2", shift: -0.14 },
  { column: "total", label: "With interactions (total)", colour: "#d55e00", shift: 0.14 },
];

function panelOf(rows: Selection, heading: string, panelCount: number): Panel {
  const names = rows.cells("name");
  const layers = INDICES.flatMap(({ column, colour, shift }): Layer[] => {
    const [values, low, high] = ["", "_low", "_high"].map((end) => rows.numbers(column + end));
    const y = names.map((_, i) => i + shift);
    return [
      { kind: "line", x: y.flatMap((_, i) => [low[i], high[i], NaN]), y: y.flatMap((at) => [at, at, NaN]), colour },
      { kind: "dots", x: values, y, colour, radius: 3.5 },
    ];
  });
  const ends = [-0.5, names.length - 0.5] as const;
  return {
    heading,
    size: [panelSize(panelCount)[0], Math.max(120, PIXELS_PER_INPUT * names.length)],
    x: { title: "Share of the variance", include: [0, 1] },
    y: { title: "", domain: [ends[1], ends[0]], ticks: names.map((name, at) => ({ at, label: String(name) })) },
    layers: [{ kind: "line", x: [0, 0], y: ends, colour: GREY, width: 0.75, dashed: true }, ...layers],
    legend: { entries: legendEntries(INDICES, "dot") },
  };
}

function indicesFigure(data: PlotData): Figure {
  const rows = data.rows();
  const keys = [...data.swept, "treatment"].filter((name) => rows.has(name) && rows.distinct(name).length > 1);
  const cells = ["outcome", ...keys].map((name) => [name, rows.cells(name)] as const);
  const matches = cells[0][1].map((_, row): Match => cells.map(([name, values]) => [name, values[row]]));
  const groups = [...new Map(matches.map((match) => [JSON.stringify(match), match])).values()];
  if (groups.length > MAX_PANELS)
    throw new ScenarioError(
      ["where"],
      `the figure would have ${groups.length} panels. Choose an outcome or a sweep point.`,
    );
  const headingOf = ([[, outcome], ...others]: Match): string =>
    [outcome, describeMatch(others)].filter(Boolean).join(", ");
  const indices = rows.numbers("total");
  const counts = rows.numbers("n").filter((_, row) => !Number.isNaN(indices[row]));
  const [least, most] = extentOf(counts);
  return {
    title: "Which parameters matter",
    caption: [
      counts.length > 0
        ? `Sobol's indices from ${least < most ? `${least} to ` : ""}${counted(most, "sample")}; lines: 95 % bootstrap intervals.`
        : "",
      counts.length < indices.length ? "An outcome that is constant, or has too few values, has an empty panel." : "",
      rows.cells("name").includes("(noise)") ? "The input (noise) is the random stream." : "",
      data.filterCaption,
    ],
    panels: groups.map((match) => panelOf(rows.where(match), headingOf(match), groups.length)),
  };
}

export function figureSetOf(data: PlotData): FigureSet {
  const indices = { name: SENSITIVITY, tables: [SENSITIVITY], draw: () => indicesFigure(data) };
  return { ...plainFigureSet(data), definitions: [indices] };
}
