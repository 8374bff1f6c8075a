// Finds the times at which a formula of `t` jumps or turns. A solver that ends its steps there cannot miss a pulse.

import type { KeyPath } from "../core/checking/errors.ts";
import type { Context } from "../core/family.ts";
import { compileFormula } from "./compile.ts";
import { type Expression, partsOf, variablesOf } from "./expression.ts";
import { binary, call, constant } from "./fold.ts";
import { between, enclose } from "./interval.ts";

/** The code of the variable for time. */
const TIME = "t";
/** A search that takes longer is given up: the two sides of a comparison are then equal but for rounding. */
const MAX_PROBES = 20_000;

const isNegative = (value: Expression): Expression => binary("<", value, constant(0));
const halfTurns = (angle: Expression, offset: number): Expression =>
  call("floor", binary("+", binary("/", angle, constant(Math.PI)), constant(offset)));

/** Step functions that change wherever the outermost operation of `expression` jumps. */
function jumpsOf(expression: Expression): Expression[] {
  if (expression.kind === "call") return ["floor", "ceil", "round"].includes(expression.name) ? [expression] : [];
  if (expression.kind !== "binary" || ["+", "-", "*", "/", "&&", "||"].includes(expression.operator)) return [];
  const { operator, left, right } = expression;
  return [operator === "%" ? call("floor", binary("/", left, right)) : expression];
}

/** The same for where it turns, or is steepest. A smooth pulse, such as a Gaussian, has its peak or flanks there. */
function turnsOf(expression: Expression): Expression[] {
  if (expression.kind !== "call") return [];
  const { name, args } = expression;
  if (name === "sin" || name === "cos") return [halfTurns(args[0], name === "sin" ? 0.5 : 0)];
  if (name === "min" || name === "max") return args.flatMap((a, i) => args.slice(i + 1).map((b) => binary("<", a, b)));
  return ["abs", "square", "pow", "tanh", "exp"].includes(name) ? [isNegative(args[0])] : [];
}

function isOfTimeAlone(expression: Expression): boolean {
  const variables = variablesOf(expression);
  return variables.size === 1 && variables.has(TIME);
}

/** One step function of time, and what is known of it: it is constant from `from` up to `until`, and may change there. */
class StepFunction {
  private from = Infinity;
  private until = 0;
  private changes = false;
  private isHopeless = false;
  private readonly valueAt: (time: number) => number;

  constructor(private readonly expression: Expression) {
    this.valueAt = compileFormula(expression, [TIME]);
  }

  nextChange(from: number, to: number): number {
    const isKnown = from >= this.from && from < this.until && (this.changes || to <= this.until);
    if (!isKnown && !this.isHopeless) this.search(from, to);
    return this.changes && !this.isHopeless ? this.until : Infinity;
  }

  /** Moves on in spans that double while interval arithmetic shows the function to be constant, and else halve. */
  private search(from: number, to: number): void {
    const first = this.valueAt(from);
    let [reached, span] = [from, to - from];
    [this.from, this.until, this.changes] = [from, to, false];
    for (let probes = 0; reached < to && !this.changes; probes++) {
      this.isHopeless = probes > MAX_PROBES;
      if (this.isHopeless) return;
      const end = Math.min(reached + span, to);
      const middle = reached + (end - reached) / 2;
      const isAdjacent = middle === reached || middle === end;
      // Adding 0 turns −0 into 0.
      const isSame = isAdjacent ? Object.is(this.valueAt(end) + 0, first + 0) : this.isCertainly(first, reached, end);
      if (isSame) [reached, span] = [end, 2 * span];
      else if (isAdjacent) [this.until, this.changes] = [end, true];
      else span = middle - reached;
    }
  }

  private isCertainly(value: number, from: number, to: number): boolean {
    const { low, high } = enclose(this.expression, new Map([[TIME, between(from, to)]]));
    return low > high ? Number.isNaN(value) : low === value && high === value;
  }
}

/** The first time after `from` at which a new piece begins. If there is none up to `to`, it is some later time. */
export type NextDiscontinuity = (from: number, to: number) => number;

function changesOf(formulas: readonly Expression[], stepsOf: typeof jumpsOf): NextDiscontinuity | undefined {
  const within = (one: Expression): Expression[] => [...stepsOf(one), ...partsOf(one).flatMap(within)];
  const steps = formulas
    .flatMap(within)
    .filter(isOfTimeAlone)
    .map((one) => new StepFunction(one));
  if (steps.length === 0) return undefined;
  return (from, to) => steps.reduce((next, step) => Math.min(next, step.nextChange(from, to)), Infinity);
}

/** The discontinuities of some formulas, for one run, or `undefined` if they have none. */
export function discontinuitiesOf(formulas: readonly Expression[]): NextDiscontinuity | undefined {
  return changesOf(formulas, (one) => [...jumpsOf(one), ...turnsOf(one)]);
}

/** This many pieces of a formula are compared with fixed steps. */
const MAX_CHECKED_PIECES = 50;
/** The largest relative error in the length of a piece that goes without a warning. */
const PIECE_TOLERANCE = 0.05;

/** Fixed steps read a formula at their start. Warns if that gets the length of a pulse wrong. `key` names the step, if a key sets it. */
export function warnOfShortPulses(
  formula: Expression,
  path: KeyPath,
  { dt, key, until }: { readonly dt: number; readonly key?: string; readonly until: number },
  warn: Context["warn"],
): void {
  const nextJump = changesOf([formula], jumpsOf);
  const stepsBefore = (time: number): number => Math.ceil(time / dt - 1e-9);
  for (let piece = 0, from = 0; nextJump && piece < MAX_CHECKED_PIECES; piece++) {
    const to = nextJump(from, until);
    if (to > until) return;
    const steps = (to - from) / dt;
    if (Math.abs(stepsBefore(to) - stepsBefore(from) - steps) > PIECE_TOLERANCE * steps && steps > 1e-6) {
      const step = key ?? Number(dt.toPrecision(6));
      const remedy = key ? `Use a ${key} that divides those times.` : `Let it jump at multiples of ${step}.`;
      warn(
        path,
        `it jumps at times that steps of ${step} cannot follow, so a pulse is missed or has the wrong length. ${remedy}`,
      );
      return;
    }
    from = to;
  }
}
