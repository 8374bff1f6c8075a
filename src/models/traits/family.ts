// Births and deaths of individuals in trait and geographic spaces: the model of EvoId.jl.

import type * as z from "zod";
import { checkAll } from "../../core/checking/errors.ts";
import type { Context, Family, Model } from "../../core/family.ts";
import { actionsOf } from "./actions.ts";
import { prepareFounders } from "./population/founders.ts";
import { prepareMutations } from "./population/mutation-rules.ts";
import type { TraitsState } from "./public-types.ts";
import { FormulaCompiler } from "./rates/formulas.ts";
import { slowFunctionHint, warnIfNegative, warnIfUnwrapped, warnOfShortArray } from "./rates/slips.ts";
import { prepareTerms, type Term } from "./rates/terms.ts";
import { type TraitsConfig, traitsSchema } from "./schema.ts";
import { TraitsSimulation } from "./simulation.ts";
import { prepareLayout } from "./spaces.ts";
import { MeasureParser } from "./tables/measures.ts";
import { prepareSeries } from "./tables/series.ts";
import { checkRecord, prepareHistogram, snapshotsOf, type TablePlan, tablesOf } from "./tables/tables.ts";
import { unusedKeys } from "./unused-keys.ts";

export type TraitsScenario = z.input<typeof traitsSchema>;
export type { Individual as TraitsIndividual, Traits, TraitsState, TraitsView } from "./public-types.ts";

function prepare(config: TraitsConfig, context: Context): Model<TraitsState> {
  const layout = prepareLayout(config, context);
  const formulas = new FormulaCompiler(layout, context.params);
  const parser = new MeasureParser(layout);
  const [terms, mutations, founders, series, histogram] = checkAll(
    () => prepareTerms(config, formulas),
    () => prepareMutations(config, layout, formulas),
    () => prepareFounders(config, layout),
    () => prepareSeries(config, layout, parser, formulas, context.warn),
    () => config.histogram && prepareHistogram(config.histogram, parser),
    () => checkRecord(context.record, config, layout),
  );
  for (const term of Object.values(terms)) {
    warnIfNegative(term, [term.key], layout, context);
    warnIfUnwrapped(term, [term.key], layout, context);
  }
  const shortArrays = formulas.compiled.filter((formula) => warnOfShortArray(formula, layout, context));
  const tables: Record<string, TablePlan> = {
    series,
    ...tablesOf(layout, terms, context),
    ...(histogram && { histogram }),
  };
  const entries = Object.entries(tables);
  const ancestry = entries.some(
    ([name, table]) => table.needsAncestry && (table === series || context.record.has(name)),
  );
  const showsIndividuals =
    context.record.has("individuals") || context.hasInterventions || Object.keys(config.callbacks).length > 0;
  const origins = showsIndividuals || parser.hasFoundGeo;

  const { algorithm, max_population: maxPopulation } = config;
  const onSlowFunction = (term: Term): void => context.warn([term.key], slowFunctionHint(term, layout));
  const model = {
    algorithm,
    maxPopulation,
    onSlowFunction,
    layout,
    terms,
    mutations,
    founders,
    tables,
  };
  return {
    tables: Object.fromEntries(entries.map(([name, table]) => [name, table.layout])),
    snapshots: snapshotsOf(layout),
    needsTrial: shortArrays.length > 0,
    unusedKeys: () => unusedKeys(config, terms, mutations),
    actions: actionsOf(layout, context.params),
    create: (seed, { live }) => new TraitsSimulation(model, seed, { ancestry, origins: origins || live }),
  };
}

export const traits: Family<TraitsConfig, TraitsState, TraitsScenario> = {
  schema: traitsSchema,
  fixedKeys: ["init", ...["dimensions", "min", "max", "graph", "periodic"].map((key) => `spaces.*.${key}`)],
  stateVersion: 1,
  prepare,
};
