// The fit of a scenario of any family to tables of observations.
import { checkEach, Faults, type KeyPath, ScenarioError } from "../../../core/checking/errors.ts";
import { counted, quoted, suggest } from "../../../core/checking/wording.ts";
import type { Model } from "../../../core/family.ts";
import type { TextTable } from "../../../core/inputs.ts";
import { isWithin, valueAt } from "../../../core/plain-data.ts";
import type { Seed } from "../../../core/random/seed.ts";
import type { Cell } from "../../../core/table.ts";
import type { FitKeys } from "../../../experiment/fit-keys.ts";
import { type Override, pathOf } from "../../../experiment/overrides.ts";
import { keysOf } from "../../../experiment/point.ts";
import { cellVariables } from "../../../experiment/series-formula.ts";
import { valueInRange } from "../../../experiment/value-range.ts";
import { bindFormula, type Variables } from "../../../formula/bind.ts";
import { compileFormula } from "../../../formula/compile.ts";
import type { DataSet, Linearisation, Parameter, Problem } from "../problem.ts";
import { type FitContext, type PreparedRun, prepareRun, seriesOf } from "../scenario-runs.ts";
import { columnWarnings, ERROR_MODELS, type Misfit } from "./errors.ts";
import {
  type DataRow,
  type DataTable,
  type Measurement,
  measurementsIn,
  type ObservedColumns,
  readDataTable,
} from "./read.ts";

type Formula = (cells: readonly Cell[], t: number, params: PreparedRun["params"]) => number;

/** The measurements that one run predicts, by their indices. */
interface Run {
  readonly settings: readonly Override[];
  readonly variant: number;
  readonly times: readonly number[];
  readonly indices: readonly number[];
}

function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): number[][] {
  const groups = new Map<string, number[]>();
  for (const [index, item] of items.entries()) {
    const key = JSON.stringify(keyOf(item));
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  }
  return [...groups.values()];
}

const distinctTimes = (rows: readonly DataRow[]): number[] =>
  [...new Set(rows.map(({ t }) => t))].sort((a, b) => a - b);

function labelOf({ treatment, species, settings }: DataRow): string {
  const named = treatment !== undefined && /^\d+$/.test(treatment) ? `treatment ${treatment}` : treatment;
  return [named, species, ...settings.map(([name, value]) => `${name} = ${value}`)].filter(Boolean).join(", ");
}

/** If the scenario has one treatment, that column of the data only labels its rows. */
function variantOf({ treatment, table, line }: DataRow, { variants }: Model): number {
  const count = variants?.count ?? 1;
  if (count === 1) return 0;
  if (/^\d+$/.test(treatment ?? "") && Number(treatment) < count) return Number(treatment);
  const given = treatment === undefined ? "the data have no column treatment" : `this row has ${quoted(treatment)}`;
  throw table.fault(
    line,
    `the scenario has ${counted(count, "treatment")}, but ${given}. Give each row one from 0 to ${count - 1}.`,
  );
}

/** Numbers in `params` are read when the formula is called, since they change from run to run. */
function formulaOf(column: string, source: number | string, { model, params }: PreparedRun): Formula {
  const names = Object.keys(params);
  const own = cellVariables(model.tables.series.columns, { t: "t" });
  const codeOf = (value: unknown, code: string): Variables[string] =>
    Array.isArray(value) ? value.map((item, i) => codeOf(item, `${code}[${i}]`)) : code;
  const variables = {
    ...Object.fromEntries(names.map((name, i) => [name, codeOf(params[name], `values[${i}]`)])),
    ...own,
  };
  const expression = bindFormula(source, { params: {}, variables }, ["fit", "observe", column, "model"]);
  const compiled = compileFormula<(cells: readonly Cell[], t: number, values: unknown[]) => number>(expression, [
    "cells",
    "t",
    "values",
  ]);
  return (cells, t, now) =>
    compiled(
      cells,
      t,
      names.map((name) => now[name]),
    );
}

function observedColumns(keys: FitKeys, tables: readonly DataTable[], series: readonly string[]): ObservedColumns {
  const available = [...new Set(tables.flatMap(({ others }) => others))];
  if (!keys.observe)
    return Object.fromEntries(
      available.filter((name) => series.includes(name)).map((name) => [name, { error: "normal" }]),
    );
  checkEach(Object.entries(keys.observe), ([name, { error, size }]) => {
    const path = ["fit", "observe", name];
    if (!available.includes(name))
      throw new ScenarioError(path, `the data have no observed column ${quoted(name)}. ${suggest(name, available)}`);
    if (error === "binomial" && size === undefined)
      throw new ScenarioError([...path, "size"], "is missing. Name the data column with the numbers of trials.");
    if (error !== "binomial" && size !== undefined)
      throw new ScenarioError([...path, "size"], "goes with error: binomial. Add that, or remove this key.");
  });
  return keys.observe;
}

/** The row of `series` that a measurement is compared with. A species that has no row gives no numbers. */
function rowFor({ species, table, line }: DataRow, rows: readonly Cell[][], { tables }: Model): readonly Cell[] {
  const column = tables.series.columns.findIndex(({ name }) => name === "species");
  if (column < 0 || (species === undefined && rows.length < 2)) return rows[0] ?? [];
  const found = rows.find((row) => String(row[column]) === species);
  if (found) return found;
  const known = rows.map((row) => String(row[column]));
  if (species === undefined)
    throw table.fault(line, `the model has several species. Add a column species, with ${known.join(" or ")}.`);
  throw table.fault(line, `the model has no species ${quoted(species)}. ${suggest(species, known)}`);
}

/** Reports a condition or a time that the scenario cannot take as a fault in the data. */
function checkConditions(context: FitContext, trial: readonly Override[], rows: readonly DataRow[]): void {
  const times = distinctTimes(rows);
  checkEach(
    groupsOf(rows, ({ settings }) => settings),
    ([first]) => {
      const { table, line, settings } = rows[first];
      const faults = new Faults();
      faults.attempt(() => prepareRun(context, [...trial, ...settings], times));
      const ofTimes = faults.found.find(({ path }) => path[0] === "at" || path[0] === "until");
      if (ofTimes) throw table.fault(undefined, `the model cannot be observed at these times: ${ofTimes.message}`);
      for (const [name, value] of settings) {
        const fault = faults.found.find(({ path }) => isWithin(path, pathOf(name, context.scenario, [])));
        if (fault) throw table.fault(line, `${quoted(value)} cannot be used for ${name}: ${fault.message}`);
      }
    },
  );
}

export function observationsProblem(
  context: FitContext,
  keys: FitKeys,
  parameters: readonly Parameter[],
  files: readonly { readonly set: DataSet; readonly table: TextTable }[],
): Problem {
  if (parameters.length === 0)
    throw new ScenarioError(
      ["fit", "estimate"],
      "is missing. Give a range for each parameter, as in {rate: {from: 0.1, to: 10}}.",
    );
  if (keys.background) throw new ScenarioError(["fit", "background"], "goes with survival data. Remove it.");
  const isSetting = (name: string): boolean => {
    const [first, ...rest] = name.split(/[.[]/);
    if (keys.observe && Object.hasOwn(keys.observe, name)) return false;
    return (
      valueAt(context.scenario, ["params", first]) !== undefined ||
      (rest.length > 0 && keysOf(context.family).includes(first))
    );
  };
  const tables = files.map(({ table }) => readDataTable(table, isSetting));
  const pathTo = (name: string): KeyPath => pathOf(name, context.scenario, []);
  const sets = ({ settings }: DataRow, name: string): boolean =>
    settings.some(([one]) => isWithin(pathTo(name), pathTo(one)));
  for (const { table, line, rows } of tables) {
    const both = parameters.find(({ name }) => sets(rows[0], name));
    if (both)
      throw table.fault(
        line,
        `${both.name} is a column here, and is also estimated. Rename the column, or take it out of fit.estimate.`,
      );
  }

  const settingsAt = (values: readonly number[]): Override[] => parameters.map(({ name }, i) => [name, values[i]]);
  // The scenario's own values should run. Where it has none, the middle of the range stands in.
  const lacking = parameters.filter(({ name }) => !isSetting(name) || name.includes("."));
  const trial = lacking.map(
    (one): Override => [one.name, valueAt(context.scenario, one.name.split(".")) ?? valueInRange(one, 0.5)],
  );
  const allRows = tables.flatMap(({ rows }) => rows);
  checkConditions(context, trial, allRows);
  const checked = prepareRun(context, [...trial, ...allRows[0].settings], distinctTimes(allRows), context.warn);
  const series = checked.model.tables.series.columns.filter(({ kind }) => kind === "number").map(({ name }) => name);
  const observe = observedColumns(keys, tables, series);
  const formulas = new Map(
    checkEach(Object.entries(observe), ([name, { model = name }]) => [name, formulaOf(name, model, checked)] as const),
  );

  const known = [...series, ...Object.keys(checked.params)];
  const measurements = tables.flatMap((table, i) =>
    measurementsIn(table, observe, known, (message) => context.warn(["fit", "data"], message)).map((one) => ({
      ...one,
      set: files[i].set,
    })),
  );
  const runsOf = (isWanted: (set: DataSet) => boolean): Run[] =>
    // A stochastic model gives each labelled treatment a run of its own.
    groupsOf(measurements, ({ set, row }) => [set, row.settings, row.treatment])
      .filter(([first]) => isWanted(measurements[first].set))
      .map((indices) => {
        const rows = indices.map((index) => measurements[index].row);
        return {
          settings: rows[0].settings,
          variant: variantOf(rows[0], checked.model),
          times: distinctTimes(rows),
          indices,
        };
      });
  const runs = {
    fit: runsOf((set) => set === "fit"),
    validation: runsOf((set) => set === "validation"),
    all: runsOf(() => true),
  };
  const columns = groupsOf(measurements, ({ set, column }) => [set, column]);
  const errorOf = ({ column }: Measurement): (typeof ERROR_MODELS)[string] => ERROR_MODELS[observe[column].error];
  const allTimes = distinctTimes(allRows);

  const modelValues = (values: readonly number[], wanted: readonly Run[], seed: Seed = context.seed): Float64Array => {
    const results = new Float64Array(measurements.length);
    const prepared = new Map<string, PreparedRun>();
    for (const { settings, variant, times, indices } of wanted) {
      const key = settings.join();
      const run = prepared.get(key) ?? prepareRun(context, [...settingsAt(values), ...settings], allTimes);
      prepared.set(key, run);
      const observed = seriesOf(run, variant, times, seed.with(indices[0]));
      for (const index of indices) {
        const { row, column } = measurements[index];
        const { rows, params } = observed[times.indexOf(row.t)];
        results[index] = (formulas.get(column) as Formula)(rowFor(row, rows, run.model), row.t, params);
      }
    }
    return results;
  };
  const columnsIn = (set: DataSet): number[][] => columns.filter(([first]) => measurements[first].set === set);
  const misfitOf = (indices: readonly number[], predicted: Float64Array): Misfit =>
    errorOf(measurements[indices[0]]).misfit({
      observed: indices.map((index) => measurements[index].observed),
      model: indices.map((index) => predicted[index]),
      sizes: indices.map((index) => measurements[index].size),
    });
  const implicitParameters = columnsIn("fit").filter(([first]) => errorOf(measurements[first]).hasDeviation).length;
  const errorWarnings = (values: readonly number[]): string[] => {
    const [count, unknowns] = [columnsIn("fit").flat().length, parameters.length + implicitParameters];
    if (implicitParameters > 0 && count < 3 * unknowns) {
      const size = `the data have ${counted(count, "observation")} for ${unknowns} unknowns, standard deviations included`;
      return [`${size}. With so few, the intervals are too narrow.`];
    }
    const predicted = modelValues(values, runs.fit);
    return columnsIn("fit").flatMap((indices) => {
      const { column } = measurements[indices[0]];
      return columnWarnings(column, observe[column].error, misfitOf(indices, predicted), parameters.length);
    });
  };
  const linearise = (values: readonly number[], set: DataSet = "fit"): Linearisation => {
    const predicted = modelValues(values, runs[set]);
    const [slopes, curvatures] = [new Float64Array(predicted.length), new Float64Array(predicted.length)];
    let nll = 0;
    for (const indices of columnsIn(set)) {
      const misfit = misfitOf(indices, predicted);
      nll += misfit.nll;
      for (const [i, index] of indices.entries())
        [slopes[index], curvatures[index]] = [misfit.slopes[i], misfit.curvatures[i]];
    }
    return { nll, predicted, slopes, curvatures };
  };

  return {
    parameters,
    held: [],
    unusedKeys: () => [
      ...(checked.model.unusedKeys?.() ?? []),
      ...allRows[0].settings
        .filter(([name]) => tables.every(({ rows }) => sets(rows[0], name)))
        .map(([name]) => ({
          path: pathTo(name),
          reason: "a column of the data sets it. Change the data, or leave this out.",
          onlyIfSet: true,
        })),
    ],
    implicitParameters,
    errorWarnings,
    until: checked.model.defaultUntil === undefined ? allTimes.at(-1) : undefined,
    isFast: false,
    observations: measurements.map(({ set, row, column, observed }) => ({
      set,
      treatment: labelOf(row),
      variable: column,
      t: row.t,
      observed,
    })),
    nll: (values, set) => linearise(values, set).nll,
    linearise,
    predict: (values, seed) => modelValues(values, runs.all, seed).map((value, i) => value * measurements[i].size),
    simulate(values, seed) {
      const random = seed.with("counts").random();
      return modelValues(values, runs.all, seed).map(
        (value, i) => errorOf(measurements[i]).draw?.(random, value, measurements[i].size) ?? value,
      );
    },
  };
}
