// Invasion fitness in the limit of a large population, with or without patches.
import { checkAll, ScenarioError } from "../../../core/checking/errors.ts";
import { counted } from "../../../core/checking/wording.ts";
import type { Context } from "../../../core/family.ts";
import type { AdaptiveDynamics } from "../../../theory/singular-points.ts";
import { prepareMutations } from "../population/mutation-rules.ts";
import { FormulaCompiler } from "../rates/formulas.ts";
import { prepareTerms } from "../rates/terms.ts";
import type { TraitsConfig } from "../schema.ts";
import { type Layout, prepareLayout, type Space, wrap } from "../spaces.ts";
import { equilibriumOf, growthMatrix, leadingEigenvalue, turnover } from "./patches.ts";
import { Rates } from "./rates.ts";

/** Each invasion fitness is an eigenvalue of a matrix with a row for each patch. */
const MAX_PATCHES = 100;
/** With more, the search would hold up a live view. */
const MAX_DRAWN_PATCHES = 12;

function spacesOf({ spaces }: Layout, maxPatches: number): [trait: Space, geography: Space | undefined] {
  const trait = spaces.find(({ type, dimensions }) => type === "real" && dimensions === 1);
  const geography = spaces.find(({ type }) => type === "graph");
  if (!trait || spaces.length > (geography ? 2 : 1)) {
    const message =
      "adaptive dynamics is for one real space of one dimension, alone or with one graph. Keep only those.";
    throw new ScenarioError(["spaces"], message);
  }
  if (!geography || geography.max < maxPatches) return [trait, geography];
  const message = `adaptive dynamics covers up to ${maxPatches} patches, and this has ${counted(geography.max + 1, "node")}. Use fewer.`;
  throw new ScenarioError(["spaces", geography.name, "graph"], message);
}

function checkAlgorithm({ algorithm }: TraitsConfig): void {
  if (algorithm !== "wright-fisher") return;
  const message = "wright-fisher keeps N fixed, but this theory is of births and deaths in continuous time. Use auto.";
  throw new ScenarioError(["algorithm"], message);
}

/** A random graph is the one that `evarium graph` prints. */
export function adaptiveDynamicsOf(
  config: TraitsConfig,
  context: Context,
  maxPatches: number = MAX_PATCHES,
): AdaptiveDynamics {
  const layout = prepareLayout(config, context);
  const formulas = new FormulaCompiler(layout, context.params);
  const [[trait, geography], terms, mutations] = checkAll(
    () => spacesOf(layout, maxPatches),
    () => prepareTerms(config, formulas),
    () => prepareMutations(config, layout, formulas),
    () => checkAlgorithm(config),
  );
  const dispersal = mutations.find(({ space }) => space === geography);
  for (const { key, expression, isTimeDependent } of Object.values(terms)) {
    if (expression && isTimeDependent) context.warn([key], "changes with time. The theory takes it at t = 0.");
  }
  if (dispersal?.active && Number.isNaN(dispersal.active.fixed))
    context.warn(["spaces", dispersal.space.name, "active"], "changes with time. The theory takes it at t = 0.");
  const rates = new Rates(terms, trait, geography, dispersal, context.seed.with(0, 0));
  const { min, max, period } = trait;
  const inside = (value: number): number => (period ? wrap(value, min, max, period) : value);
  return {
    trait: trait.name,
    bounds: [min, max],
    isPeriodic: period !== undefined,
    residentAt(value) {
      const resident = inside(value);
      const own = rates.of(resident, resident);
      const counts = equilibriumOf(own);
      if (typeof counts === "string") return counts;
      return {
        size: counts.reduce((a, b) => a + b),
        scale: turnover(own, counts) * counts.length,
        fitnessOf: (mutant) => leadingEigenvalue(growthMatrix(rates.of(inside(mutant), resident), counts)),
      };
    },
  };
}

/** The theory to draw over a simulation. There is none if rates change with time, which is all that it warns of. */
export function dynamicsToDraw({
  config,
  context,
}: {
  config: TraitsConfig;
  context: Context;
}): AdaptiveDynamics | undefined {
  const warnings: unknown[] = [];
  const dynamics = adaptiveDynamicsOf(config, { ...context, warn: (path) => warnings.push(path) }, MAX_DRAWN_PATCHES);
  return warnings.length === 0 ? dynamics : undefined;
}
