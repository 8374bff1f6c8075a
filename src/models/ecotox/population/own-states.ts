// The key `states` in a built-in population: the Euler steps of the scenario's own rates, beside those of the kernel.
import { exp } from "../../../core/numerics/math.ts";
import type { Random } from "../../../core/random/random.ts";
import type { ModelVariables } from "../columns.ts";
import { foodFactor, lengthOf } from "../equations/debkiss.ts";
import { builtInStateNames, State } from "../equations/state-vector.ts";
import { damageRate, type Stress } from "../equations/stress.ts";
import type { Environment } from "../exposure/environment.ts";
import { P, stressEntries } from "../parameters/definitions.ts";
import type { EcotoxConfig } from "../schema.ts";
import type { EcotoxSetup } from "../setup.ts";
import {
  compileStateFormulas,
  type FormulaScope,
  hasOwnStates,
  notFiniteError,
  type StateFormulas,
} from "../state-formulas.ts";
import { type IndividualStore, Row } from "./individual-store.ts";
import type { IndividualView } from "./individual-view.ts";
import { Field } from "./kernel.ts";

/** What the populations of a sweep point share. */
export interface OwnStatePlan {
  readonly config: EcotoxConfig;
  /** The entries of the global state vector and of an individual's: the built-in states, then any own ones. */
  readonly globalNames: readonly string[];
  readonly individualNames: readonly string[];
  readonly formulas: StateFormulas<OwnStates> | undefined;
}

/** `variables` must include the declared states. */
export function planOwnStates(config: EcotoxConfig, variables: ModelVariables, setup: EcotoxSetup): OwnStatePlan {
  const globalNames = ["X", ...variables.ownGlobal];
  const individualNames = [...builtInStateNames(setup.stressors), ...variables.ownIndividual];
  if (!hasOwnStates(config)) return { config, globalNames, individualNames, formulas: undefined };

  const entries = new Map(stressEntries(setup.stressors).map((one) => [`${[one.name, ...one.indices]}`, one.index]));
  const formulas = compileStateFormulas<OwnStates>(config, variables, setup, () => ({
    globalState: (name) => `scope.globalStates[${globalNames.indexOf(name)}]`,
    parameter: (name, ...indices) =>
      `scope.p[scope.pAt + ${entries.get(`${[name, ...indices]}`) ?? P[name as keyof typeof P]}]`,
    individualState(name) {
      const state = individualNames.indexOf(name);
      return state <= State.J ? `scope.values[scope.at + ${2 * state}]` : `scope.p[scope.statesAt + ${state}]`;
    },
    derived: (name) => (/^f_[GMAR]$/.test(name) ? `scope.stress.${name}` : `scope.${name}`),
    builtInRate(name) {
      const state = individualNames.indexOf(name);
      return state <= State.J
        ? `scope.values[scope.changesAt + ${2 * state}] * scope.stepsPerDay`
        : `scope.damageRate(${state})`;
    },
  }));
  return { config, globalNames, individualNames, formulas };
}

/** Steps one population's own states. It is also the scope of their formulas, which read its public members. */
export class OwnStates implements FormulaScope {
  /** The start of the step, and the population's size then. */
  t = 0;
  N = 0;
  readonly stepsPerDay: number;
  /** The present individual's parameters and state vector lie in `p`, from `pAt` and `statesAt` on. */
  p: Float64Array = new Float64Array(0);
  pAt = 0;
  statesAt = 0;
  /** Its energy budget and the changes that the kernel is about to make lie in `values`, from `at` and `changesAt` on. */
  values = this.p;
  at = 0;
  changesAt = 0;
  private index = 0;
  private stepEnd = 0;
  private share = 1;
  /** The indices of the states that have a rate, in the order of the formulas. */
  private readonly globalIndices: number[];
  private readonly individualIndices: number[];

  constructor(
    private readonly setup: EcotoxSetup,
    private readonly plan: OwnStatePlan,
    private readonly formulas: StateFormulas<OwnStates>,
    private readonly store: IndividualStore,
    private readonly view: IndividualView,
    readonly globalStates: Float64Array,
    readonly glb: Environment,
    readonly random: Random,
  ) {
    this.stepsPerDay = 1 / setup.dt;
    this.globalIndices = formulas.glb.rate.names.map((name) => plan.globalNames.indexOf(name));
    this.individualIndices = formulas.ind.rate.names.map((name) => plan.individualNames.indexOf(name));
  }

  /** Writes the `init`s of a level into its state vector. An individual's need its parameters `p`. */
  initialize(level: "glb" | "ind", states: Float64Array, p = this.p): void {
    this.p = p;
    this.pAt = 0;
    const { names, evaluate } = this.formulas[level].init;
    const order = level === "glb" ? this.plan.globalNames : this.plan.individualNames;
    const values = evaluate(this);
    for (let i = 0; i < names.length; i++) states[order.indexOf(names[i])] = values[i];
  }

  /** Begins the step from `start` to `end`. `supply` is the built-in rate of X. */
  stepGlobalStates(start: number, end: number, supply: number): void {
    const { globalStates, formulas, globalIndices: indices } = this;
    const { dt } = this.setup;
    this.t = start;
    this.stepEnd = end;
    this.N = this.store.budgets.size;
    const { names, evaluate } = formulas.glb.rate;
    const rates = evaluate(this);
    for (let i = 0; i < indices.length; i++) {
      const next = globalStates[indices[i]] + dt * rates[i];
      if (!Number.isFinite(next)) throw notFiniteError(this.plan.config, names[i], next, end);
      globalStates[indices[i]] = next;
    }
    if (!names.includes("X")) globalStates[0] += dt * supply;
  }

  /** Keeps the damages of the step's start for the formulas, before the kernel steps them. */
  keepDamages(): void {
    if (!this.store.damages.isExposed || this.individualIndices.length === 0) return;
    for (let index = 0; index < this.N; index++) this.view.moveTo(index).copyDamagesToRow();
  }

  /** Steps the own states. Where S or R has an own rate, it replaces the change that the kernel is about to make. */
  stepIndividuals(share: number): void {
    const { formulas, individualIndices: indices } = this;
    const { names, evaluate } = formulas.ind.rate;
    if (indices.length === 0) return;
    const { budgets, rows, rowWidth, statesOffset } = this.store;
    const { dt } = this.setup;
    budgets.previewChanges(share);
    const { values, size } = budgets;
    this.share = share;
    this.p = rows;
    this.values = values;
    for (let index = 0; index < size; index++) {
      const at = budgets.at(index);
      const changesAt = budgets.changesOf(index);
      const statesAt = index * rowWidth + statesOffset;
      this.index = index;
      this.at = at;
      this.changesAt = changesAt;
      this.statesAt = statesAt;
      this.pAt = index * rowWidth + Row.parameters;
      const rates = evaluate(this);
      for (let i = 0; i < indices.length; i++) {
        const state = indices[i];
        const change = dt * rates[i];
        const next = (state <= State.J ? values[at + 2 * state] : rows[statesAt + state]) + change;
        if (!Number.isFinite(next)) throw notFiniteError(this.plan.config, names[i], next, this.stepEnd);
        if (state <= State.J) values[changesAt + 2 * state] = change;
        else rows[statesAt + state] = next;
      }
    }
  }

  /** `d.D_G_0` and so on, by the state's index. */
  damageRate(state: number): number {
    if (this.values[this.at + Field.X_emb] > 0) return 0;
    return damageRate(this.p, this.pAt, state - State.firstDamage, this.glb.C_W, this.p[this.statesAt + state]);
  }

  /** At the step's start, like all that follows. */
  get age(): number {
    return (this.view.moveTo(this.index).ageInSteps - 1) * this.setup.dt;
  }
  get SL(): number {
    return lengthOf(this.values[this.at + Field.S]);
  }
  get S_z(): number {
    return exp(-this.setup.stress.cumulativeHazard(this.p, this.pAt, this.p, this.statesAt, this.age));
  }
  get f_X(): number {
    return this.share * foodFactor(this.globalStates[0], this.p[this.pAt + P.K_X], this.glb.V_patch);
  }
  get f_T(): number {
    return this.store.temperatureFactor(this.p[this.pAt + P.T_A], this.p[this.pAt + P.T_ref], this.glb.T);
  }
  get stress(): Stress {
    this.setup.stress.evaluate(this.p, this.pAt, this.p, this.statesAt);
    return this.setup.stress;
  }
}
