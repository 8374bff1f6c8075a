// The question `analyse`, for any family that offers analyses: which tables apply, and the tasks that calculate them.
import { type Fault, formatFault, ScenarioError } from "../core/checking/errors.ts";
import { listOf } from "../core/checking/wording.ts";
import type { Context, Family, Model, UnusedKey } from "../core/family.ts";
import type { Seed } from "../core/random/seed.ts";
import {
  type CalculatedRows,
  type CalculatedTable,
  calculationModel,
  type Pausable,
} from "../experiment/calculation.ts";
import { preparePoint } from "../experiment/point.ts";
import type { Question } from "../experiment/question.ts";
import { ANALYSIS_TABLES, type AnalysisRequest, type AnalysisTable, countTasks } from "./request.ts";

/** One table at one sweep point. Only a table with `parts` is calculated by every task, and any other by the first. */
export interface Analysis extends Omit<CalculatedTable, "name"> {
  calculate(seed: Seed, task: number): Pausable<CalculatedRows>;
}

/** The tables for this kind of scenario. Each function throws a `ScenarioError` if its table does not apply. */
export type Analyses = Partial<Record<AnalysisTable, () => Analysis>>;

/** A table applies, but is too large to calculate. Leaving it out deserves a warning. */
export class TooLarge extends ScenarioError {}

const NAMES = Object.keys(ANALYSIS_TABLES) as AnalysisTable[];

const KEYS_OF_RUNS = ["init", "until"].map((key) => ({
  path: [key],
  reason: "the theory has no start or end. Use evarium run, or leave it out.",
  onlyIfSwept: true,
}));

function attempt(analyses: Analyses, name: AnalysisTable): Analysis | ScenarioError {
  try {
    return analyses[name]?.() ?? new ScenarioError(["--table"], `${name} is for ${ANALYSIS_TABLES[name]}.`);
  } catch (error) {
    if (error instanceof ScenarioError) return error;
    throw error;
  }
}

const applies = (result: Analysis | ScenarioError): result is Analysis => !(result instanceof ScenarioError);

/** The reasons why `name` does not apply, and then the tables that do. */
function refusal(analyses: Analyses, name: AnalysisTable, { faults }: ScenarioError): ScenarioError {
  const others = NAMES.filter((other) => other !== name && applies(attempt(analyses, other)));
  const remedy = others.length > 0 ? `Use ${listOf(others)}.` : "Nor does any other table.";
  return new ScenarioError([...faults, { path: ["--table"], message: `${name} does not apply here. ${remedy}` }]);
}

/** The tables that the request asks for. With `all`, those that do not apply are left out. */
function chooseTables(analyses: Analyses, { table }: AnalysisRequest, context: Context): AnalysisTable[] {
  if (table !== "first" && table !== "all") return [table];
  const chosen: AnalysisTable[] = [];
  const reasons = new Map<string, Fault>();
  for (const name of NAMES.filter((one) => analyses[one])) {
    const result = attempt(analyses, name);
    if (applies(result)) chosen.push(name);
    else for (const fault of result.faults) reasons.set(formatFault(fault), fault);
    if (result instanceof TooLarge) warnOfMissing(name, result, context);
    if (table === "first" && chosen.length > 0) break;
  }
  if (chosen.length === 0) throw new ScenarioError([...reasons.values()]);
  return chosen;
}

function warnOfMissing(name: AnalysisTable, { faults: [{ path, message }] }: ScenarioError, context: Context): void {
  context.warn(path, `${message} The table ${name} is left out.`);
}

function modelOf(tables: readonly (Analysis & CalculatedTable)[]): Model<undefined> {
  return calculationModel(tables, function* (seed, task) {
    const rows: CalculatedRows[] = [];
    for (const { parts, calculate } of tables) rows.push(parts || task === 0 ? yield* calculate(seed, task) : []);
    return rows;
  });
}

// biome-ignore lint/correctness/useYield: there is nothing to calculate.
function* noRows(): Pausable<CalculatedRows> {
  return [];
}

/** `analysesOf` checks a sweep point, and gives the family's tables for it. `unusedKeysOf` gives those that none reads. */
export function analysisQuestion<Config>(
  request: AnalysisRequest,
  analysesOf: (config: Config, context: Context, request: AnalysisRequest) => Analyses,
  unusedKeysOf?: (config: Config, context: Context) => readonly UnusedKey[],
): Question {
  // The first sweep point decides which tables there are. They keep its columns where they do not apply.
  let names: AnalysisTable[] | undefined;
  const first = new Map<AnalysisTable, Analysis>();

  const prepare: Family["prepare"] = (config, context) => {
    const analyses = analysesOf(config as Config, context, request);
    names ??= chooseTables(analyses, request, context);
    const tables = names.map((name) => {
      const result = attempt(analyses, name);
      if (applies(result)) {
        if (!first.has(name)) first.set(name, result);
        return { ...result, name };
      }
      if (request.table !== "all") throw refusal(analyses, name, result);
      warnOfMissing(name, result, context);
      return { ...(first.get(name) as Analysis), name, calculate: noRows };
    });
    return {
      ...modelOf(tables),
      unusedKeys: () => [...(unusedKeysOf?.(config as Config, context) ?? []), ...KEYS_OF_RUNS],
    };
  };
  return {
    tasksAreReplicates: false,
    stateVersion: 1,
    design: (keys) => ({ ...keys, replicates: countTasks(request), record: [] }),
    prepare: (scenario, family, context) => preparePoint(scenario, { ...family, prepare }, context),
    tables: (model) => Object.keys(model.condensed ?? {}),
  };
}
