// Curves over time, over a swept parameter or over any other column: the figures that all families have.
import { categoryColours, orderedColours, PLAIN_COLOUR } from "../colours.ts";
import { evenSample, type Figure, legendEntries, type Panel, panelSize, type Values } from "../figure.ts";
import { checkColumn, type FigureSet, type Grouping, type Quantity } from "../figure-set.ts";
import { formatValue } from "../format.ts";
import type { FigureOptions } from "../options.ts";
import { type PlotData, recordedTime } from "../plot-data.ts";
import type { Part, Selection } from "../selection.ts";
import { type CurveSource, hasCoincidentCurves, layersOfCurves, withSharedAxes, xAxisOf } from "./curves.ts";
import { describeSample, describeSubset, remainingCombinations } from "./sample.ts";

/** With more sweep points than this, they take the colours, and the columns or groups get a panel each. */
const MAX_FACETS = 12;
/** The limit for a column that is neither swept nor a key, such as the ids of individuals. */
const MAX_GROUPS = 40;
const MAX_PANELS = 12;
/** The bands of more sweep points than this would hide their curves, and are drawn only on request. */
const MAX_BANDS = 6;
/** A column of a large sweep gets a panel for each value if it has at most this many. */
const MAX_VALUES_APART = 5;

export interface CurvesSpec {
  readonly title: string;
  readonly rows: Selection;
  readonly x: string;
  /** Set to pool the rows whose x rounds to the same multiple of this. */
  readonly step?: number;
  readonly quantities: readonly Quantity[];
  readonly grouping?: Grouping;
  readonly caption?: readonly string[];
  /** What is averaged within a replicate, if that is not the table's individuals. */
  readonly members?: string;
  /** Set if each row is a mean, with its confidence interval in two more columns. `caption` then says of what. */
  readonly intervals?: boolean;
  /** Set if the first quantity is no more important than the others, so that each sweep point shows all that fit. */
  readonly areEquallyImportant?: boolean;
}

/** A group for each part, coloured in order along viridis, so as to differ from strategies and species. */
export function groupingOf(parts: readonly Pick<Part, "match">[], data?: PlotData): Grouping {
  const columns = parts[0].match.map(([name]) => name);
  const labels = parts.map(({ match }) =>
    match.map(([name, value]) => data?.labelOf(name, value) ?? formatValue(value)).join(", "),
  );
  const isOfRuns = columns.length === 1 && columns[0] === data?.run.overlaid?.column;
  const colours = isOfRuns ? categoryColours(labels) : orderedColours(parts.length);
  return {
    title: columns.join(", "),
    columns,
    groups: parts.map(({ match }, i) => ({ label: labels[i], colour: colours[i], match })),
  };
}

/** A group for each value of a column. The family's own groups and its strategies keep their colours. */
export function groupingBy(
  data: PlotData,
  rows: Selection,
  column: string,
  { grouping, quantities }: Pick<FigureSet, "grouping" | "quantities">,
): Grouping {
  if (grouping?.columns[0] === column) return grouping;
  const values = rows.distinct(column);
  if (values.length === 0) return { title: column, columns: [column], groups: [] };
  const drawn = data.swept.includes(column) ? values : evenSample(values, MAX_GROUPS);
  const found = groupingOf(
    drawn.map((value) => ({ match: [[column, value]] })),
    data,
  );
  const strategies = column === "strategy" ? quantities.flatMap(({ columns }) => columns) : [];
  return {
    ...found,
    title: drawn.length < values.length ? `${column} (${drawn.length} of ${values.length} drawn)` : column,
    groups: found.groups.map((group) => ({
      ...group,
      colour: strategies.find(({ label }) => label === group.label)?.colour ?? group.colour,
    })),
  };
}

/** Each column in a panel of its own. */
export function onePerColumn(quantities: readonly Quantity[]): Quantity[] {
  return quantities.flatMap((quantity) =>
    quantity.columns.length === 1 && quantity.columns[0].label === undefined
      ? [quantity]
      : quantity.columns.map(({ name, label }) => ({
          ...quantity,
          title: `${quantity.title} of ${label}`,
          columns: [{ name }],
        })),
  );
}

/** The quantities that the option `columns` asks for, or else the family's default ones. */
export function chosenQuantities(
  { options: { columns } }: PlotData,
  rows: Selection,
  { quantities, titleOf }: FigureSet,
): readonly Quantity[] {
  if (!columns) return quantities;
  for (const name of columns) checkColumn(rows, name, "columns");
  const homeOf = (name: string): Quantity =>
    quantities.find((quantity) => quantity.columns.some((column) => column.name === name)) ?? {
      title: titleOf(name),
      columns: [{ name }],
    };
  return [...new Set([...new Set(columns)].map(homeOf))].map((home) => ({
    ...home,
    columns: home.columns.filter(({ name }) => columns.includes(name)),
  }));
}

/** The rows at the time that was asked for, or else at the end of each run, and a sentence that says so. */
export function atChosenTime(data: PlotData, rows: Selection): [Selection, string] {
  const { time } = data.options;
  const chosen =
    time === undefined
      ? rows.atEnds([...data.swept, "replicate", "treatment"])
      : rows.where([["t", recordedTime(time, rows.distinct("t") as number[])]]);
  const times = chosen.distinct("t");
  return [chosen, times.length === 1 ? `At t = ${formatValue(times[0])}.` : "At the end of each run."];
}

function sourcesOf(rows: Selection, { columns }: Quantity, grouping: Grouping | undefined): CurveSource[] {
  if (!grouping)
    return columns.map(({ name, label = "", colour = PLAIN_COLOUR }) => ({ label, colour, rows, column: name }));
  const parts = new Map(rows.split(grouping.columns).map((part) => [JSON.stringify(part.match), part.rows]));
  return grouping.groups.flatMap(({ label, colour, match }) => {
    const own = parts.get(JSON.stringify(match));
    return own ? [{ label, colour, rows: own, column: columns[0].name }] : [];
  });
}

/** Panels for two swept parameters form a table, with a column for each value of the second. */
export function columnsFor(facets: readonly Pick<Part, "match">[]): number | undefined {
  const { size } = new Set(facets.map(({ match }) => match.at(-1)?.[1]));
  if (facets.length > size && size > 1 && size <= 5 && facets.length % size === 0) return size;
  return facets.length > 6 ? Math.ceil(Math.sqrt(facets.length)) : undefined;
}

/** Too many points for their colours to be told apart are divided by the column with the fewest values, if they have several. */
function columnsApart(rows: Selection, points: readonly Part[]): string[] {
  const countOf = (name: string): number => rows.distinct(name).length;
  const [first, ...others] = points[0].match.map(([name]) => name).sort((a, b) => countOf(a) - countOf(b));
  const isGrid = points.length > MAX_FACETS && others.length > 0 && rows.split(others).length < points.length;
  return isGrid && countOf(first) <= MAX_VALUES_APART ? [first] : [];
}

/**
 * A panel for each quantity. Every sweep point and every value of a key is drawn: in a colour of its own if colour is
 * free, and else in its own panel of the main quantity, or of all that were asked for.
 */
export function curvesFigure(data: PlotData, { titleOf }: Pick<FigureSet, "titleOf">, spec: CurvesSpec): Figure {
  const { rows, x } = spec;
  // One species or treatment needs no colour of its own.
  const groupColumns = spec.grouping?.columns ?? [];
  const points = remainingCombinations(data, rows, x, groupColumns);
  const isGrouped = groupColumns.some((name) => rows.distinct(name).length > 1) || data.options.group !== undefined;
  const isColourFree = !isGrouped && (x !== "t" || spec.quantities.every(({ columns }) => columns.length === 1));
  const coloursPoints =
    points.length > 1 && (isColourFree || (points.length > MAX_FACETS && data.options.group === undefined));
  const apart = coloursPoints && !isGrouped ? columnsApart(rows, points) : [];
  const coloured = apart.length > 0 ? remainingCombinations(data, rows, x, [...groupColumns, ...apart]) : points;
  const grouping = coloursPoints ? groupingOf(coloured, data) : spec.grouping;
  const options: FigureOptions =
    coloursPoints && coloured.length > MAX_BANDS
      ? { ...data.options, band: data.options.band ?? "none" }
      : data.options;
  const facets = coloursPoints
    ? rows.split(isGrouped ? groupColumns : apart)
    : points.length > 1
      ? points
      : [{ match: [], rows }];
  const wanted = grouping ? onePerColumn(spec.quantities) : spec.quantities;
  const showsMainOnly = facets.length > 1 && apart.length === 0 && !spec.areEquallyImportant;
  const room = showsMainOnly ? 1 : Math.max(1, Math.floor(MAX_PANELS / facets.length));
  const quantities = options.columns || spec.intervals ? wanted : wanted.slice(0, room);
  const xAxis = xAxisOf(rows, x, x && titleOf(x), options, spec.step);

  const counts: Values[] = [];
  const panelOf = (quantity: Quantity, facet: Part): Panel => {
    const sources = sourcesOf(facet.rows, quantity, grouping);
    const curves = layersOfCurves(sources, xAxis, options, spec.intervals);
    const isDotted = xAxis.style === "categories" || curves.layers.every(({ kind }) => kind === "dots");
    for (const own of curves.counts) counts.push(own);
    return {
      heading: [quantity.heading, data.describe(facet.match)].filter(Boolean).join("; "),
      size: x ? panelSize(quantities.length * facets.length) : [110, 175],
      x: xAxis.axis,
      y: { title: quantity.title, include: quantity.include, log: options.log?.includes("y") },
      layers: curves.layers,
      legend: {
        title: grouping?.title,
        entries: legendEntries(
          sources.filter(({ label }) => label),
          isDotted ? "dot" : "line",
        ),
      },
    };
  };
  const panels = quantities.flatMap((quantity) => withSharedAxes(facets.map((facet) => panelOf(quantity, facet))));
  const hasRowPerQuantity = quantities.length > 1 && facets.length > 1 && facets.length <= MAX_PANELS / 2;
  const hasOwnCaption = spec.intervals || (grouping?.columns[0] === "replicate" && data.isPerRun(rows));
  return {
    title: spec.title,
    caption: [
      data.filterCaption,
      ...(spec.caption ?? []),
      hasOwnCaption ? "" : describeSample(data, rows, { counts, quantities, method: options, members: spec.members }),
      panels.some(hasCoincidentCurves) ? "Where curves coincide, the last in the legend covers the others." : "",
      facets.length > 1 && !spec.areEquallyImportant ? "" : describeSubset(quantities.length, wanted.length, "columns"),
    ],
    panels,
    columns: apart.length > 0 || hasRowPerQuantity ? facets.length : columnsFor(facets),
  };
}
