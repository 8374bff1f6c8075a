// Checks the key `outcomes`. An outcome condenses the recorded rows of `series` of one run into one number.
import { checkEach, type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import { listOf, quoted } from "../../core/checking/wording.ts";
import type { Context, Model, TableLayout } from "../../core/family.ts";
import { firstIndex } from "../../core/numerics/search.ts";
import type { Column } from "../../core/table.ts";
import { wordsIn } from "../../formula/mentions.ts";
import { indexAfter, type RecordedTimes } from "../recorded-times.ts";
import { checkChoices, type SeriesFormula, type SeriesRow, seriesFormula } from "../series-formula.ts";
import type { StopTest } from "../stop.ts";
import { type OutcomeConfig, STATISTICS, type Statistic } from "./schema.ts";

export const OUTCOMES = "outcomes";
export const OUTCOME_SUMMARY = "outcome-summary";

export interface Outcome {
  readonly name: string;
  readonly statistic: Statistic;
  /** `series`, or a table of one result, such as `thresholds`. */
  readonly table: string;
  readonly formula: SeriesFormula;
  /** The indices of the recorded times that count: from `first` to before `end`. */
  readonly first: number;
  readonly end: number;
  /** Whether a row is one that `where` names. */
  selects(row: SeriesRow): boolean;
}

export interface OutcomeScope extends Pick<Context, "params" | "warn"> {
  readonly model: Model;
  readonly times: RecordedTimes;
  readonly stop?: StopTest;
  readonly setsParams: boolean;
}

/** Whether an outcome reads a column that depends on other tasks, and is therefore not known while its run lasts. */
export const readsDerived = ({ formula }: Outcome, { derived }: Model): boolean =>
  derived?.columns.some(({ name }) => formula.reads.includes(name)) ?? false;

function selectorOf(where: OutcomeConfig["where"], layout: TableLayout, path: KeyPath): Outcome["selects"] {
  const { columns, choices = {} } = layout;
  checkChoices(where, choices, path, "Remove where: series has one row for each time of a run.");
  const open = Object.keys(choices).find((key) => choices[key].length > 1 && !Object.hasOwn(where, key));
  if (open) throw new ScenarioError(path, `${open} is missing. Give {${open}: …}, with ${listOf(choices[open])}.`);
  const tests = Object.entries(where).map(([key, value]) => ({ value, at: columns.findIndex((c) => c.name === key) }));
  return tests.length === 0
    ? () => true
    : ({ cells, time }) => tests.every(({ at, value }) => String(at < 0 ? time : cells[at]) === value);
}

/** `where` picks one of its rows, so there is nothing to condense. */
function resultTable(config: OutcomeConfig, { tables }: Model, path: KeyPath): TableLayout {
  const known = Object.keys(tables).filter((name) => name === "series" || tables[name].result);
  if (!known.includes(config.table)) {
    const problem = `the outcomes of this scenario cannot read ${quoted(config.table)}`;
    const remedy = known.length > 1 ? "" : ", or in ecotox add the key thresholds";
    throw new ScenarioError([...path, "table"], `${problem}. Use ${listOf(known)}${remedy}.`);
  }
  const other = [...STATISTICS, "from", "to"].find((key) => key !== "last" && key in config);
  if (other)
    throw new ScenarioError([...path, other], `an outcome reads one row of ${config.table}. Use last and where.`);
  return tables[config.table];
}

/** Refuses a formula that is the name of a column of another table, since the key `table` was probably forgotten. */
function checkReadsSeries(formula: string, { model: { tables }, params }: OutcomeScope, path: KeyPath): void {
  const has = (table: string): boolean => tables[table].columns.some(({ name }) => name === formula);
  const other = Object.keys(tables).find((table) => tables[table].result && has(table));
  if (!other || has("series") || Object.hasOwn(params, formula)) return;
  throw new ScenarioError(path, `${formula} is a column of ${other}. Add table: ${other} to this outcome.`);
}

function prepareOutcome(name: string, config: OutcomeConfig, scope: OutcomeScope): Outcome {
  const { model, times, params } = scope;
  const { series } = model.tables;
  const path = [OUTCOMES, name];
  const [statistic, another] = STATISTICS.filter((key) => config[key] !== undefined);
  if (!statistic) throw new ScenarioError(path, `give one of ${listOf(STATISTICS)}, with a formula.`);
  if (another) throw new ScenarioError([...path, another], `this outcome has ${statistic}. Give each its own name.`);

  const { table, where } = config;
  const formulaOf = (columns: readonly Column[]): SeriesFormula =>
    seriesFormula(config[statistic] ?? NaN, model, columns, params, [...path, statistic]);
  if (table !== "series") {
    const layout = resultTable(config, model, path);
    const selects = selectorOf(where, layout, [...path, "where"]);
    return { name, statistic, table, formula: formulaOf(layout.columns), first: 0, end: Infinity, selects };
  }

  checkReadsSeries(`${config[statistic]}`, scope, [...path, statistic]);
  const { from = 0, to = times.until } = config;
  const [first, end] = [firstIndex(times.count, (index) => times.at(index) >= from), indexAfter(times, to)];
  if (first >= end) {
    const recorded = `The recorded times go from ${times.at(0)} to ${times.at(times.count - 1)}`;
    throw new ScenarioError(path, `nothing is recorded from ${from} to ${to}. ${recorded}: include one of them.`);
  }
  const formula = formulaOf([...series.columns, ...(model.derived?.columns ?? [])]);
  const changing = series.environment?.find((column) => formula.reads.includes(column));
  if (changing && scope.stop?.holdsFinalState) {
    const problem = `${changing} could still change after extinction, but stop: absorbed holds it at its last value`;
    scope.warn([...path, statistic], `${problem}. Remove stop to follow it to the end.`);
  }
  if (first > 0 && scope.stop && !scope.stop.holdsFinalState) {
    const problem = `a run that stops before t = ${from} has no value, so the mean is that of the other runs`;
    scope.warn([...path, "from"], `${problem}. To count all runs, use stop: absorbed, or remove stop.`);
  }
  return { name, statistic, table, formula, first, end, selects: selectorOf(where, series, [...path, "where"]) };
}

export function prepareOutcomes(configs: Readonly<Record<string, OutcomeConfig>>, scope: OutcomeScope): Outcome[] {
  const entries = Object.entries(configs);
  const taken = [OUTCOMES, OUTCOME_SUMMARY].find((table) => Object.hasOwn(scope.model.tables, table));
  if (taken && entries.length > 0)
    throw new ScenarioError([OUTCOMES], `the scenario already has a table ${taken}. Rename that table.`);
  const outcomes = checkEach(entries, ([name, config]) => prepareOutcome(name, config, scope));

  // All are then computed from the finished table `series`, which has neither other tables nor the params of each time.
  const relative = outcomes.find((outcome) => readsDerived(outcome, scope.model));
  const needsMore = ({ name, statistic, table }: Outcome): boolean =>
    table !== "series" ||
    (scope.setsParams && wordsIn(`${configs[name][statistic]}`).some((word) => word in scope.params));
  const clashing = relative && outcomes.find(needsMore);
  if (!clashing) return outcomes;
  const what = clashing.table === "series" ? "params under the intervention set" : clashing.table;
  const problem = `it cannot read ${what}, since the outcome ${relative.name} reads a response relative to a control`;
  throw new ScenarioError([OUTCOMES, clashing.name], `${problem}. Ask for the two in separate runs.`);
}
