// One round of a fit as a question. Each task gives its result as one cell of JSON. The last round's are made into tables.
import { ScenarioError } from "../../core/checking/errors.ts";
import { listOf } from "../../core/checking/wording.ts";
import type { UnusedKey } from "../../core/family.ts";
import { containsFunction, type PlainMap } from "../../core/plain-data.ts";
import { type Cell, type Column, numberColumns, textColumn } from "../../core/table.ts";
import { type CalculatedTable, calculationModel } from "../../experiment/calculation.ts";
import { type FitKeys, fitKeys } from "../../experiment/fit-keys.ts";
import { applyOverrides, type Override, pathOf } from "../../experiment/overrides.ts";
import { resolveParams } from "../../experiment/params.ts";
import type { Question } from "../../experiment/question.ts";
import { recordedTimes } from "../../experiment/recorded-times.ts";
import { tableOf } from "../../experiment/rows.ts";
import { SCENARIO_VERSION } from "../../experiment/scenario.ts";
import { checkWithParams } from "../../formula/schema.ts";
import { particleRound, posteriorRound, priorRound } from "./abc.ts";
import { profileRound, sampleRound, searchRound } from "./likelihood/rounds.ts";
import { openProblem } from "./open-problem.ts";
import type { Problem } from "./problem.ts";
import type { Estimate, Plan, Report, Round } from "./round.ts";
import { FIT_TABLES, type FitSettings, sampleColumnOf } from "./settings.ts";
import { BACKGROUND } from "./survival/parameters.ts";
import { UNIT_ROW } from "./survival/unit.ts";
import { trialRound } from "./trial.ts";

const ROUNDS: Readonly<Record<string, (problem: Problem, plan: never, keys: FitKeys) => Round>> = {
  search: searchRound,
  profiles: profileRound,
  sample: sampleRound,
  prior: priorRound,
  particles: particleRound,
  posterior: posteriorRound,
};

const FIRST_PLAN: Plan = { stage: "trial", tasks: 1 };
const RESULT = [textColumn("result")];
const textColumns = (...names: string[]): Column[] => names.map(textColumn);

function tablesOf(
  { parameters, held, observations, unit }: Problem,
  estimates: readonly Estimate[],
): Record<(typeof FIT_TABLES)[number], [Column[], (report: Report) => readonly (readonly Cell[])[]]> {
  const names = parameters.map(({ name }) => name);
  return {
    estimates: [
      [textColumn("name"), ...numberColumns("estimate", "low", "high"), textColumn("open")],
      () => [
        ...estimates.map(({ estimate, low, high, open }, i) => [names[i], estimate, low, high, open ?? null]),
        ...held.map(([name, value]) => [name, value, null, null, null]),
      ],
    ],
    quality: [
      [...textColumns("set", "statistic", "treatment"), ...numberColumns("value")],
      ({ quality }) => (unit ? [...quality, ["fit", UNIT_ROW, unit, null]] : quality),
    ],
    fitted: [
      [...textColumns("set", "treatment", "variable"), ...numberColumns("t", "observed", "predicted", "low", "high")],
      ({ predictions }) =>
        observations.map(({ set, treatment, variable, t, observed }, i) => [
          set,
          treatment,
          variable,
          t,
          observed,
          ...predictions[i],
        ]),
    ],
    profiles: [[textColumn("name"), ...numberColumns("value", "nll")], ({ profiles }) => profiles],
    sample: [
      numberColumns(...names.map(sampleColumnOf), "nll", "weight"),
      ({ sample }) => sample.map(({ values, nll, weight }) => [...values, nll ?? null, weight ?? null]),
    ],
  };
}

/** The scenario with the estimates in place. If it says nothing of when a run ends, the last observation does. */
function fittedScenario(
  scenario: PlainMap,
  { parameters, held, until }: Problem,
  estimates: readonly Estimate[],
): PlainMap {
  const settings = [...parameters.map(({ name }, i): Override => [name, estimates[i].estimate]), ...held];
  const isEndless = until !== undefined && scenario.until === undefined && scenario.at === undefined;
  return applyOverrides(
    { model: scenario.model, version: SCENARIO_VERSION, ...scenario, ...(isEndless && { until }) },
    settings,
  );
}

/** Besides what the model ignores, the scenario's own values of the estimated keys are not used. */
function unusedKeysOf(scenario: PlainMap, { parameters, held, unusedKeys }: Problem): UnusedKey[] {
  const estimated = [...parameters.map(({ name }) => name), ...held.map(([name]) => name)].map((name) => ({
    path: pathOf(name, scenario, []),
    problem: "is not held at this value",
    reason: `the fit estimates it. To hold it, give a fit.estimate that does not name it${name === BACKGROUND ? ", and for survival data fit.background: fixed" : ""}.`,
    onlyIfSet: true,
  }));
  return [...(unusedKeys?.() ?? []), ...estimated];
}

export function fitQuestion(settings: FitSettings): Question {
  const { table = "estimates", round = 0, plan = FIRST_PLAN } = settings;
  let prepared: { readonly scenario: PlainMap; readonly problem: Problem; readonly round: Round };
  return {
    tasksAreReplicates: false,
    stateVersion: 1,
    stage: plan.stage,
    design: (keys) => ({ ...keys, sweep: {}, points: undefined, vary: undefined, replicates: plan.tasks }),
    prepare(scenario, family, shared) {
      if (scenario.fit === undefined)
        throw new ScenarioError(["fit"], "is missing. Name the data, as in fit: {data: survival.txt}.");
      const keys = checkWithParams(fitKeys, scenario.fit, resolveParams(scenario.params), ["fit"]);
      const ignored = ["sweep", "points", "vary"].filter((key) => scenario[key] !== undefined);
      if (ignored.length > 0)
        shared.warn(
          [ignored[0]],
          `a fit ignores ${listOf(ignored, "and")}. The columns of the data give the conditions.`,
        );
      if ((scenario.replicates ?? 1) !== 1)
        shared.warn(
          ["replicates"],
          "a fit ignores replicates, and compares single runs with the data. For more runs of a stochastic model, raise fit.simulations.",
        );
      const context = { ...shared, scenario, family };
      const problem = openProblem(context, keys);
      const own =
        plan === FIRST_PLAN ? trialRound(problem, keys, context) : ROUNDS[plan.stage](problem, plan as never, keys);
      prepared = { scenario, problem, round: own };

      const last = "report" in own ? own : undefined;
      for (const warning of last?.warnings ?? []) shared.warn(["fit"], warning);
      let report: Report | undefined;
      const tables = Object.entries(tablesOf(problem, last?.estimates ?? [])).map(
        ([name, [columns, rowsOf]]): CalculatedTable => {
          const combine = (rows: Cell[][]): Iterable<readonly Cell[]> => {
            report ??= last?.report(rows.map(([result]) => JSON.parse(result as string)));
            return report ? rowsOf(report) : [];
          };
          return { name, columns, parts: { columns: RESULT, combine } };
        },
      );
      const model = calculationModel(tables, function* (seed, task) {
        const rows = [[JSON.stringify(yield* own.run(task, seed.with(round)))]];
        return last ? tables.map(() => rows) : [rows];
      });
      return {
        model: { ...model, unusedKeys: () => unusedKeysOf(scenario, problem) },
        times: recordedTimes({ at: [1] }, model),
      };
    },
    tables: () => [table, ...FIT_TABLES.filter((name) => name !== table)],
    get next(): Question["next"] {
      const own = prepared.round;
      if (!("next" in own)) return undefined;
      return (parts) => {
        const results = tableOf(
          parts.flatMap(({ series }) => series ?? []),
          [...numberColumns("point", "replicate", "t"), ...RESULT],
        ).column("result") as string[];
        return { fit: { ...settings, round: round + 1, plan: own.next(results.map((result) => JSON.parse(result))) } };
      };
    },
    scenarios() {
      const { scenario, problem, round: own } = prepared;
      if (!("report" in own)) return [];
      const comment = [
        "The scenario with the estimates in place.",
        ...(containsFunction(scenario)
          ? ["It lacks its functions, and cannot be run. Run the module with --fit instead."]
          : []),
        ...own.warnings.map((warning) => `Warning: ${warning}`),
      ].join("\n");
      return [{ file: "fitted.yaml", scenario: fittedScenario(scenario, problem, own.estimates), comment }];
    },
  };
}
