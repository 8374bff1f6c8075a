// The key `states`: checks its names, and compiles its formulas for the engine that runs them.

import { Faults, type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import { listOf } from "../../core/checking/wording.ts";
import type { Random } from "../../core/random/random.ts";
import { bindFormula, type Variables } from "../../formula/bind.ts";
import { Compiler } from "../../formula/compile.ts";
import { draw } from "../../formula/distribution.ts";
import type { Expression } from "../../formula/expression.ts";
import { namesIn } from "../../formula/parse.ts";
import { type ModelVariables, takenNames } from "./columns.ts";
import type { GlobalParameters } from "./custom/components.ts";
import { DERIVED } from "./equations/debkiss.ts";
import { BUDGET_STATES, builtInStateNames, damageNames, SETTABLE_STATES } from "./equations/state-vector.ts";
import { checkParameter } from "./parameters/compile.ts";
import { LISTS, MATRICES, NOT_NEGATIVE } from "./parameters/definitions.ts";
import type { EcotoxConfig, Entry } from "./schema.ts";
import type { EcotoxSetup } from "./setup.ts";

const LEVELS = ["glb", "ind"] as const;
type Level = (typeof LEVELS)[number];

/** The built-in states whose `init` may be replaced, and those whose `rate` may. */
const REPLACEABLE_INIT: Readonly<Record<Level, readonly string[]>> = { glb: ["X"], ind: SETTABLE_STATES };
const REPLACEABLE_RATE = ["X", "S", "R"];

const isBuiltIn = ({ isDebkiss }: ModelVariables, level: Level, name: string): boolean =>
  isDebkiss && REPLACEABLE_INIT[level].includes(name);

export function hasOwnStates({ states }: EcotoxConfig): boolean {
  return Object.keys({ ...states?.glb, ...states?.ind }).length > 0;
}

/** Adds the states of the key `states` to `base`. Refuses any own state, also of `base`, whose name is in use. */
export function addDeclaredStates(
  base: ModelVariables,
  config: EcotoxConfig,
  { stressors, params }: EcotoxSetup,
): ModelVariables {
  const taken = takenNames({ ...base, ownGlobal: [], ownIndividual: [] }, stressors, config);
  for (const name of base.isDebkiss ? builtInStateNames(stressors) : []) taken.set(name, "a built-in state");
  const faults = new Faults();
  const reserveName = (name: string, path: KeyPath): string => {
    const meaning = taken.get(name) ?? (Object.hasOwn(params, name) ? "an entry of params" : undefined);
    if (meaning) faults.add(path, `${name} is already the name of ${meaning}. Rename the state.`);
    taken.set(name, "a state");
    return name;
  };
  const declared = (level: Level): string[] =>
    Object.keys(config.states?.[level] ?? {})
      .filter((name) => !isBuiltIn(base, level, name))
      .map((name) => reserveName(name, ["states", level, name]));

  const ownGlobal = base.ownGlobal.map((name) => reserveName(name, ["components", "init_global_statevars"]));
  const ownIndividual = base.ownIndividual.map((name) =>
    reserveName(name, ["components", "init_individual_statevars"]),
  );
  ownGlobal.push(...declared("glb"));
  ownIndividual.push(...declared("ind"));
  faults.throwIfAny();
  return { ...base, ownGlobal, ownIndividual };
}

/** For a state of a population that becomes NaN or infinite in the step that ends at `time`. */
export function notFiniteError({ states, components }: EcotoxConfig, name: string, value: number, time: number): Error {
  const level = LEVELS.find((one) => states && Object.hasOwn(states[one], name));
  const path: KeyPath = level ? ["states", level, name, "rate"] : [components ? "components" : "states"];
  return new ScenarioError(path, `${name} becomes ${value} at t = ${time}. Check its rate, or use a smaller dt.`);
}

/** What formulas read in every engine. An engine's scope adds whatever its `Accessors` refer to. */
export interface FormulaScope {
  readonly glb: GlobalParameters["glb"];
  readonly random: Random;
  readonly t: number;
  readonly N: number;
}

/** For each kind of variable, the code that reads it from the engine's `scope`. */
interface Accessors {
  globalState(name: string): string;
  /** A scalar or a trait, or with `indices` an entry of a matrix or list. */
  parameter(name: string, ...indices: number[]): string;
  individualState(name: string): string;
  /** `age`, or one of `DERIVED`. */
  derived(name: string): string;
  builtInRate(name: string): string;
}

/** The compiled `init`s or `rate`s of one level. A state that keeps its built-in value, or has no rate, is left out. */
export interface Formulas<Scope> {
  readonly names: readonly string[];
  /** The values, in the order of `names`. The array is reused by the next call. */
  readonly evaluate: (scope: Scope) => Float64Array;
}

type Key = "init" | "rate";
type ByLevelAndKey<Value> = Readonly<Record<Level, Readonly<Record<Key, Value>>>>;

export type StateFormulas<Scope> = ByLevelAndKey<Formulas<Scope>>;

/** The variables that each kind of formula may read, with their code. */
function readableVariables(model: ModelVariables, stressors: number, access: Accessors): ByLevelAndKey<Variables> {
  const each = (names: readonly string[], codeOf: (name: string) => Variables[string]): Variables =>
    Object.fromEntries(names.map((name) => [name, codeOf(name)]));
  const ifDebkiss = (names: readonly string[]): readonly string[] => (model.isDebkiss ? names : []);
  const rows = Array.from({ length: stressors }, (_, stressor) => stressor);
  const damages = damageNames(stressors);

  const environment = {
    ...each(["N0", "dX_in", "k_V", "V_patch", "T"], (name) => `scope.glb.${name}`),
    C_W: rows.map((row) => `scope.glb.C_W[${row}]`),
  };
  const global = {
    ...each(["t", "N"], (name) => `scope.${name}`),
    ...each(ifDebkiss(["X"]), (name) => `max(0, ${access.globalState(name)})`),
    ...each(model.ownGlobal, access.globalState),
  };
  const species = {
    ...each(model.parameters, access.parameter),
    ...each(ifDebkiss(MATRICES), (name) => rows.map((row) => [0, 1, 2, 3].map((i) => access.parameter(name, row, i)))),
    ...each(ifDebkiss(LISTS), (name) => rows.map((row) => access.parameter(name, row))),
  };
  const individual = {
    ...each(["age", ...ifDebkiss(DERIVED)], access.derived),
    ...each([...ifDebkiss(BUDGET_STATES), ...model.ownIndividual], access.individualState),
    ...each(ifDebkiss(["S", ...damages]), (name) => `max(0, ${access.individualState(name)})`),
    d: each(model.isDebkiss ? [...BUDGET_STATES, ...damages] : model.ownIndividual, access.builtInRate),
  };
  return {
    glb: { init: environment, rate: { ...environment, ...global } },
    ind: { init: { ...environment, ...species }, rate: { ...environment, ...species, ...global, ...individual } },
  };
}

/**
 * Checks and compiles the formulas. `accessorsFor` is given a function that turns a name of the user's into the code
 * `[…]` that indexes an object by it, so that no text of the user's becomes code.
 */
export function compileStateFormulas<Scope extends FormulaScope>(
  config: EcotoxConfig,
  model: ModelVariables,
  { stressors, params }: EcotoxSetup,
  accessorsFor: (key: (name: string) => string) => Accessors,
): StateFormulas<Scope> {
  const compiler = new Compiler();
  const capture = (value: unknown): string => compiler.capture(value);
  const accessors = accessorsFor((name) => `[${capture(name)}]`);
  const variables = readableVariables(model, stressors, accessors);
  const formulaCode = (formula: number | string, level: Level, key: Key, path: KeyPath): string =>
    compiler.code(bindFormula(formula, { params, variables: variables[level][key] }, path));

  const initCode = (level: Level, name: string, init: Entry): string => {
    const path = ["states", level, name, "init"];
    const range = isBuiltIn(model, level, name) ? NOT_NEGATIVE : {};
    if (typeof init === "number") checkParameter(init, range, path);
    const value =
      typeof init === "object"
        ? `${capture(draw)}(${capture(init)}, scope.random, ${capture(path)})`
        : formulaCode(init, level, "init", path);
    return `${capture(checkParameter)}(${value}, ${capture(range)}, ${capture(path)})`;
  };

  const build = (codes: ReadonlyMap<string, string>): Formulas<Scope> => {
    const values = capture(new Float64Array(codes.size));
    const lines = [...codes.values()].map((code, i) => `${values}[${i}] = ${code};`);
    return { names: [...codes.keys()], evaluate: compiler.build(["scope"], `${lines.join("\n")} return ${values};`) };
  };

  const faults = new Faults();
  const [glb, ind] = LEVELS.map((level) => {
    const [inits, rates] = [new Map<string, string>(), new Map<string, string>()];
    for (const [name, { init, rate }] of Object.entries(config.states?.[level] ?? {})) {
      const builtIn = isBuiltIn(model, level, name);
      if (init !== undefined || !builtIn) faults.attempt(() => inits.set(name, initCode(level, name, init ?? 0)));
      if (rate === undefined) continue;
      const path = ["states", level, name, "rate"];
      if (builtIn && !REPLACEABLE_RATE.includes(name)) {
        faults.add(path, `of the built-in states only ${listOf(REPLACEABLE_RATE, "and")} take a rate. Remove it.`);
      }
      faults.attempt(() => rates.set(name, formulaCode(rate, level, "rate", path)));
    }
    return { init: build(inits), rate: build(rates) };
  });
  faults.throwIfAny();
  return { glb, ind };
}

/**
 * The rates that read the time, with what is constant in a run folded in, to be searched for their discontinuities.
 * With the `parameters` of a life history, its age is the time too.
 */
export function ratesOfTime(
  config: EcotoxConfig,
  model: ModelVariables,
  { stressors, params, N0, k_V, V_patch }: EcotoxSetup,
  parameters?: Readonly<Record<string, unknown>>,
): { path: KeyPath; rate: Expression }[] {
  const times = parameters ? ["t", "age"] : ["t"];
  return LEVELS.flatMap((level) =>
    Object.entries(config.states?.[level] ?? {}).flatMap(([name, { rate }]) => {
      const path = ["states", level, name, "rate"];
      if (typeof rate !== "string" || !times.some((time) => namesIn(rate, path).has(time))) return [];
      const other = (): string => "other";
      const access = {
        globalState: other,
        parameter: other,
        individualState: other,
        derived: other,
        builtInRate: other,
      };
      const variables = { ...readableVariables(model, stressors, access)[level].rate };
      const constants = { ...params };
      for (const [key, value] of Object.entries({ ...parameters, N0, k_V, V_patch })) {
        if (typeof value === "number" && Object.hasOwn(variables, key) && delete variables[key]) constants[key] = value;
      }
      for (const time of times) if (Object.hasOwn(variables, time)) variables[time] = "t";
      return { path, rate: bindFormula(rate, { params: constants, variables }, path) };
    }),
  );
}
