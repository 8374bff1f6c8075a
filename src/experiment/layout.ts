// Which tables a run observes and which it yields, and their columns.
import { type Fault, type KeyPath, ScenarioError } from "../core/checking/errors.ts";
import { quoted } from "../core/checking/wording.ts";
import type { CondensedTable, DerivedColumns, Model } from "../core/family.ts";
import { type Column, numberColumns } from "../core/table.ts";
import { stopsWhenAbsorbed } from "./absorbed.ts";
import { OUTCOME_SUMMARY, OUTCOMES, readsDerived } from "./outcomes/outcomes.ts";
import { fromSeries, outcomeColumns, outcomeSummaryOf } from "./outcomes/tables.ts";
import type { Point } from "./point.ts";
import { namesSnapshots, SNAPSHOT_COLUMNS } from "./snapshots.ts";
import { summaryOf } from "./summary.ts";
import type { Sweep } from "./sweep.ts";

export interface OutputTable {
  /** All columns, from the sweep's on. */
  readonly columns: readonly Column[];
  /** The observed table that it is, or that it condenses. */
  readonly source: string;
  readonly condensed?: CondensedTable;
}

export interface Layout {
  /** The columns of the rows that tasks emit. Each row starts with the index of its sweep point, in place of the sweep's columns. */
  readonly observed: Readonly<Record<string, readonly Column[]>>;
  readonly outputs: Readonly<Record<string, OutputTable>>;
  /** The name of the first table. */
  readonly main: string;
  /** Appended to `series`, if that is observed. */
  readonly derived?: DerivedColumns;
}

/** The columns of an observed table, from `replicate` on. */
export function taskColumns(model: Model, table: string): Column[] {
  const variant = model.variants ? [model.variants.column] : [];
  return [...numberColumns("replicate", "t", ...variant), ...model.tables[table].columns];
}

function checkDistinct(name: string, { columns }: OutputTable, sweep: Sweep): void {
  const names = columns.map((column) => column.name);
  const twice = names.findIndex((column, i) => names.lastIndexOf(column) !== i);
  if (twice < 0) return;
  const [path, remedy]: [KeyPath, string] =
    twice < sweep.columns.length
      ? [sweep.locationOf(twice).path, `Rename it, or sweep params.${names[twice]}.`]
      : [name === OUTCOMES ? [OUTCOMES, names[twice]] : [], "Choose another name."];
  throw new ScenarioError(path, `the table ${name} would have two columns ${quoted(names[twice])}. ${remedy}`);
}

/** What a layout needs of its experiment. */
interface SweepPoints {
  readonly sweep: Sweep;
  point(index: number): Point;
  warn(warning: Fault): void;
}

function summaryTable(points: SweepPoints, columns: readonly Column[]): CondensedTable {
  const warn = (message: string): void => points.warn({ path: ["stop"], message });
  const heldTimes = (index: number): Point["times"] | undefined => {
    const scenario = points.sweep.scenarioAt(index);
    if (stopsWhenAbsorbed(scenario)) return points.point(index).times;
    if (scenario.stop !== undefined) {
      warn(
        "summary leaves out a run from the time that it stops, so its later means are those of the other runs. See its column n, or use stop: absorbed.",
      );
    }
    return undefined;
  };
  return summaryOf(points.point(0).model, columns, heldTimes, warn);
}

/** A table that the model condenses. Each sweep point's own model does that, unless all would do it alike. */
function modelTable(points: SweepPoints, name: string): CondensedTable | undefined {
  const tableAt = (index: number): CondensedTable | undefined => points.point(index).model.condensed?.[name];
  const first = tableAt(0);
  if (!first || first.isSameAtAllPoints) return first;
  return { ...first, start: (index) => (tableAt(index) as CondensedTable).start(index) };
}

/** Gives nothing for a table that tasks emit. */
function outcomeTable(points: SweepPoints, name: string): CondensedTable | undefined {
  const point = points.point(0);
  const summary = name === OUTCOME_SUMMARY ? outcomeSummaryOf(point) : undefined;
  const needsSeries = point.outcomes?.some((outcome) => readsDerived(outcome, point.model));
  return needsSeries ? fromSeries((index) => points.point(index), summary) : summary;
}

/** The layout that yields the tables `names`. Each is observed, condensed by the model, `summary`, or of outcomes. */
export function layoutOf(points: SweepPoints, names: readonly string[]): Layout {
  const { sweep } = points;
  const point = points.point(0);
  const { model } = point;
  const withDerived = (table: string): Column[] => [
    ...taskColumns(model, table),
    ...((table === "series" && model.derived?.columns) || []),
  ];
  const outputOf = (name: string): OutputTable => {
    if (Object.hasOwn(model.tables, name)) return { columns: [...sweep.columns, ...withDerived(name)], source: name };
    if (namesSnapshots(name, model)) return { columns: [...sweep.columns, ...SNAPSHOT_COLUMNS], source: name };
    const condensed =
      modelTable(points, name) ??
      (name === "summary" ? summaryTable(points, withDerived("series")) : outcomeTable(points, name));
    if (!condensed) return { columns: [...sweep.columns, ...outcomeColumns(point)], source: OUTCOMES };
    return { columns: [...sweep.columns, ...condensed.columns], source: condensed.source, condensed };
  };

  // Derived columns may name the sweep's, which their family could not check.
  const seriesNames = [...sweep.columns, ...taskColumns(model, "series")].map(({ name }) => name);
  model.derived?.start(seriesNames, seriesNames.slice(0, sweep.columns.length));

  const outputs = names.map((name) => [name, outputOf(name)] as const);
  for (const [name, output] of outputs) checkDistinct(name, output, sweep);
  const emitted = (table: string): readonly Column[] => {
    if (Object.hasOwn(model.tables, table)) return taskColumns(model, table);
    return namesSnapshots(table, model) ? SNAPSHOT_COLUMNS : outcomeColumns(point);
  };
  const observed = Object.fromEntries(
    outputs.map(([, { source }]) => [source, [...numberColumns("point"), ...emitted(source)]]),
  );
  return { observed, outputs: Object.fromEntries(outputs), main: names[0], derived: observed.series && model.derived };
}

/** Refuses a sweep point whose columns differ from those of the first point. */
export function checkSameColumns({ model, outcomes }: Point, layout: Layout): void {
  const namesOf = (columns: readonly Column[] = []): string => columns.map(({ name }) => name).join(", ");
  for (const [key, value] of Object.entries(layout.derived?.settings ?? {})) {
    if (model.derived && JSON.stringify(value) !== JSON.stringify(model.derived.settings[key]))
      throw new ScenarioError(key.split("."), "must be the same at all sweep points. Make a run for each value.");
  }
  for (const [table, columns] of Object.entries(layout.observed)) {
    if (table === OUTCOMES && outcomes?.length) continue; // They cannot be swept.
    if (namesSnapshots(table, model)) continue; // Only the first point has any.
    const [first, now] = [layout, model].map(({ derived }) => (table === "series" ? namesOf(derived?.columns) : ""));
    if (model.tables[table] && first === now && namesOf(taskColumns(model, table)) === namesOf(columns.slice(1)))
      continue;
    const { outputs } = layout;
    const name = table in outputs ? table : Object.keys(outputs).find((one) => outputs[one].source === table);
    const remedy = "Make a run for each set of columns.";
    throw new ScenarioError(["sweep"], `the table ${name} would have other columns than at the first point. ${remedy}`);
  }
}

/** Whether some table gives the names of nodes. */
export const hasNameColumn = (tables: Readonly<Record<string, Pick<OutputTable, "columns">>>): boolean =>
  Object.values(tables).some(({ columns }) => columns.some(({ name, kind }) => name === "name" && kind === "text"));
