// What a family supplies for its figures: the titles of its columns, its default curves, and figures of its own.

import { ScenarioError } from "../core/checking/errors.ts";
import { quoted, suggest } from "../core/checking/wording.ts";
import type { Figure } from "./figure.ts";
import type { PlotData } from "./plot-data.ts";
import type { Match, Selection } from "./selection.ts";

/** What one panel of curves shows. */
export interface Quantity {
  /** The title of the y axis, with its unit. */
  readonly title: string;
  readonly heading?: string;
  /** Several columns share a panel only if each has a colour. */
  readonly columns: readonly { readonly name: string; readonly label?: string; readonly colour?: string }[];
  /** Values that its axis always covers. */
  readonly include?: readonly number[];
}

/** Splits the rows into groups, each with its own curve. */
export interface Grouping {
  readonly title: string;
  readonly columns: readonly string[];
  readonly groups: readonly { readonly label: string; readonly colour: string; readonly match: Match }[];
}

export interface FigureDefinition {
  /** Also the name of its file. */
  readonly name: string;
  /** The figure is drawn from the first of these tables that the run has. With none, it needs only the scenario. */
  readonly tables: readonly string[];
  /** Set if it is drawn only when asked for by name. */
  readonly onRequest?: boolean;
  /**
   * The options that it applies; `each` is the estimator `none`. An option that no drawn figure applies gets a warning.
   * Those that are not in this list are checked on the finished figure.
   */
  readonly takes?: readonly ("columns" | "x" | "group" | "estimator" | "each" | "band" | "time")[];
  /** Set if `draw` shows only the selected run, or only its sweep point. The latter is then called for each point. */
  readonly shows?: "run" | "point";
  /** Set if the still figure shows the whole course of the run, so that a few snapshots are not enough for it. */
  readonly needsAllTimes?: boolean;
  /** For a picture of the selected run: gives the frame of any recorded time. Such a figure can be drawn from snapshots. */
  animate?(table: string): (time: number) => Figure;
  /** Gives nothing if the figure turns out not to apply. */
  draw(table: string): Figure | undefined;
}

export interface FigureSet {
  /** The title of the figure `series`. */
  readonly title: string;
  /** The title of a column's axis, with its unit. */
  titleOf(column: string): string;
  /** The panels of `series` and `sweep`, the main one first. */
  readonly quantities: readonly Quantity[];
  /** The groups within one time of `series`, such as species. */
  readonly grouping?: Grouping;
  /** Set if the first figure handles the options `columns` and `x` itself, so as to keep its confidence intervals. */
  readonly takesColumns?: boolean;
  /** The family's own figures that apply to this scenario. */
  readonly definitions: readonly FigureDefinition[];
}

/** `Mean score` for `mean_score`. A symbol, such as `lc50` or `pH`, keeps its letter case. */
export function inWords(column: string): string {
  const words = column[0] + column.slice(1).replaceAll("_", " ");
  return /^\p{Ll}{2,}( |$)/u.test(words) ? words[0].toUpperCase() + words.slice(1) : words;
}

/** Refuses a column that an option names if the table lacks it, or if it is to hold numbers and does not. */
export function checkColumn(rows: Selection, name: string, option: string, kind: "number" | "any" = "number"): string {
  const known = rows.table.columns.filter((column) => kind === "any" || !rows.isText(column));
  if (known.includes(name)) return name;
  const problem = rows.has(name)
    ? `${quoted(name)} holds text, not numbers`
    : `the table has no column ${quoted(name)}`;
  throw new ScenarioError([option], `${problem}. ${suggest(name, known)}`);
}

/** The option `columns`, checked to be numeric columns of `rows`. */
export const chosenColumns = ({ options }: PlotData, rows: Selection): string[] | undefined =>
  options.columns?.map((name) => checkColumn(rows, name, "columns"));
