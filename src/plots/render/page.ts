// Lays a figure out for a file: each panel has its own size, and the page grows to hold them, the legends and the title.
import { max, sum } from "d3-array";
import { ScenarioError } from "../../core/checking/errors.ts";
import { captionText, type Figure, type Legend, type Panel } from "../figure.ts";
import { legendColumn, legendRows } from "./legend.ts";
import { boundsOf, group, LARGE, type Layout, lineHeight, type Mark, PRINT_THEME, SMALL, type Theme } from "./marks.ts";
import { frameOf, marginsOf, panelMarks } from "./panel.ts";
import { wrap } from "./text.ts";

/** An embedded image's pixels to each of the figure's: about 300 to the inch in print. */
export const PRINT_PIXEL_RATIO = 3;
const [PADDING, GAP] = [12, 20];
/** The least width and height within a panel's axes, when the page has a given size. */
const MIN_SIDE = 30;
/** A panel with axes needs more, for the labels of its ticks. */
const MIN_AXIS_WIDTH = 50;
/** If legends would leave panels narrower than this, they go below them. */
const MIN_WIDTH_BESIDE_LEGEND = 120;

function titleMarks({ title, caption }: Figure, width: number, theme: Theme): Mark[] {
  const style = { kind: "text", x: 0, align: "left" } as const;
  const lines = title ? wrap(title, width, LARGE) : [];
  const marks: Mark[] = title ? [{ ...style, lines, y: LARGE / 2, size: LARGE, colour: theme.text }] : [];
  const [text, y] = [captionText(caption), lines.length * lineHeight(LARGE) + 9];
  if (text)
    marks.push({ ...style, lines: wrap(text, width, SMALL, Infinity), y, size: SMALL, colour: theme.faintText });
  return marks;
}

/** Where each of `count` rows or columns has its origin, given how far its panels reach before and after that. */
function origins(count: number, reaches: (i: number) => (readonly [number, number])[]): [number[], number] {
  const [before, after] = [0, 1].map((side) =>
    Array.from({ length: count }, (_, i) => Math.ceil(max(reaches(i), (reach) => reach[side]) ?? 0)),
  );
  const start = (i: number): number => sum(before.slice(0, i)) + sum(after.slice(0, i)) + i * GAP;
  return [before.map((reach, i) => start(i) + reach), start(count) - GAP];
}

const columnsOf = ({ panels, columns }: Figure): number =>
  Math.min(panels.length, columns ?? (panels.length === 4 ? 2 : 3));

/** With the panels at their own sizes. The legends in `below` go under them. */
function layOut(figure: Figure, theme: Theme, pixelRatio: number, below: readonly Legend[] = []): Layout {
  const { panels } = figure;
  const columns = columnsOf(figure);
  const legends = panels.map(({ legend }) => JSON.stringify(legend));
  const isShared = new Set(legends).size === 1;
  // Neighbours in a row that have the same legend show it once, on their right.
  const showsLegend = (i: number): boolean =>
    isShared ? i === columns - 1 : (i + 1) % columns === 0 || legends[i] !== legends[i + 1];

  const cells = panels.map((panel, i) => {
    const frame = frameOf(panel, ...panel.size, pixelRatio);
    const { top, right, bottom, left } = marginsOf(panel, frame, theme);
    const entries = showsLegend(i) ? legendColumn(panel.legend, theme) : [];
    const legend = entries.length > 0 ? [group(Math.round(frame.width + Math.max(GAP, right + 6)), 0, entries)] : [];
    const { x, y } = boundsOf(legend);
    return {
      marks: [...panelMarks(panel, frame, theme), ...legend],
      x: [left, Math.max(frame.width + right, x[1])] as const,
      y: [top, Math.max(frame.height + bottom, y[1])] as const,
    };
  });
  const [lefts, width] = origins(columns, (column) => cells.filter((_, i) => i % columns === column).map(({ x }) => x));
  const [tops, height] = origins(Math.ceil(cells.length / columns), (row) =>
    cells.slice(row * columns, (row + 1) * columns).map(({ y }) => y),
  );
  const title = titleMarks(figure, figure.size ? figure.size[0] - 2 * PADDING : Math.max(380, width), theme);
  const { x, y } = boundsOf(title);
  const top = title.length > 0 ? Math.ceil(y[1]) + 14 : 0;
  const placed = cells.map(({ marks }, i) => group(lefts[i % columns], top + tops[Math.floor(i / columns)], marks));
  let bottom = top + height;
  for (const legend of below) {
    const rows = legendRows(legend, width, theme);
    placed.push(group(0, bottom, rows.marks));
    bottom += rows.height;
  }
  return {
    width: Math.ceil(Math.max(width, figure.size ? 0 : x[1])) + 2 * PADDING,
    height: bottom + 2 * PADDING,
    theme,
    marks: [group(PADDING, PADDING, [...title, ...placed])],
  };
}

/** Pictures of space keep their proportions, and all other panels stretch. */
function stretched(panel: Panel, factors: readonly number[]): Panel {
  const [across, up] = panel.bare ? [Math.min(...factors), Math.min(...factors)] : factors;
  return { ...panel, size: [Math.floor(panel.size[0] * across), Math.floor(panel.size[1] * up)] };
}

/** Stretches the panels to fill a page of `size`. Gives nothing if one with axes would be narrower than `minWidth`. */
function filledPage(
  figure: Figure,
  size: readonly [number, number],
  minWidth: number,
  layOutWith: (panels: readonly Panel[]) => Layout,
): Layout | undefined {
  const { panels } = figure;
  const columns = columnsOf(figure);
  const inner = (some: readonly Panel[]): number[] => [
    sum(some.slice(0, columns), (panel) => panel.size[0]),
    sum(some, (panel, i) => (i % columns === 0 ? panel.size[1] : 0)),
  ];
  // Margins depend on the ticks and on line breaks, and those on the size that the margins leave.
  for (let [round, fitted] = [0, panels]; round < 8; round++) {
    const page = layOutWith(fitted);
    const spare = [size[0] - page.width, size[1] - page.height];
    if (round > 1 && spare.every((length) => length >= 0)) {
      const isTooNarrow = fitted.some((panel) => !panel.bare && panel.size[0] < minWidth);
      return isTooNarrow ? undefined : { ...page, width: size[0], height: size[1] };
    }
    const factors = inner(fitted).map((length, axis) => (length + spare[axis] - round) / inner(panels)[axis]);
    fitted = panels.map((panel) => stretched(panel, factors));
    if (fitted.some((panel) => Math.max(...panel.size) < MIN_SIDE || Math.min(...panel.size) < MIN_SIDE / 3)) break;
  }
  return undefined;
}

/** If the figure has a size, its panels stretch to fill that, and its texts stay as they are. */
export function layOutPage(figure: Figure, theme: Theme = PRINT_THEME, pixelRatio: number = PRINT_PIXEL_RATIO): Layout {
  const { size } = figure;
  if (!size) return layOut(figure, theme, pixelRatio);
  // A colour bar stays beside its panel.
  const lists = figure.panels.flatMap(({ legend }) => (legend && "entries" in legend ? [legend] : []));
  const distinct = [...new Map(lists.map((legend) => [JSON.stringify(legend), legend])).values()];
  const withoutList = (panel: Panel): Panel =>
    panel.legend && "entries" in panel.legend ? { ...panel, legend: undefined } : panel;
  const beside = (panels: readonly Panel[]): Layout => layOut({ ...figure, panels }, theme, pixelRatio);
  const below = (panels: readonly Panel[]): Layout =>
    layOut({ ...figure, panels: panels.map(withoutList) }, theme, pixelRatio, distinct);
  const page =
    filledPage(figure, size, MIN_WIDTH_BESIDE_LEGEND, beside) ??
    filledPage(figure, size, MIN_AXIS_WIDTH, below) ??
    filledPage(figure, size, MIN_AXIS_WIDTH, beside);
  if (page) return page;
  const remedy = "Give a larger one, or draw fewer columns.";
  throw new ScenarioError(["size"], `this leaves no room for the panels of the figure beside its texts. ${remedy}`);
}
