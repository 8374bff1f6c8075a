// Finds whether a kernel's formula is a Gaussian of one difference, however it is written.
import { type Expression, variablesOf } from "../../../formula/expression.ts";
import { binary, constant } from "../../../formula/fold.ts";
import { codeOf, type Role } from "./formulas.ts";
import type { Term } from "./terms.ts";

/** Within a patch the kernel is f(x) g(y) exp(−(`scale` (u(x) − v(y)))²). */
export interface GaussianForm {
  readonly f: Expression;
  readonly g: Expression;
  readonly u: Expression;
  readonly v: Expression;
  readonly scale: number;
}

/** A product or a sum, as its parts that read only `x` (or neither), only `y`, and both. */
type Parts = { readonly x: Expression; readonly y: Expression; readonly both?: Expression };
type SideOf = (expression: Expression) => keyof Parts;

const [ZERO, ONE] = [constant(0), constant(1)];
const isZero = (expression: Expression): boolean => expression.kind === "number" && expression.value === 0;
const argumentOf = (name: string, expression?: Expression): Expression | undefined =>
  expression?.kind === "call" && expression.name === name ? expression.args[0] : undefined;

/** Rewrites `test ? value : 0` as `(test ? 1 : 0) * value`, and likewise if the other branch is 0. */
function asProduct(expression: Expression): Expression {
  if (expression.kind !== "if") return expression;
  if (isZero(expression.no)) return binary("*", { ...expression, yes: ONE }, expression.yes);
  return isZero(expression.yes) ? binary("*", { ...expression, no: ONE }, expression.no) : expression;
}

function separate(expression: Expression, operator: "*" | "+", sideOf: SideOf): Parts {
  const [neutral, inverse] = operator === "*" ? [ONE, "/"] : [ZERO, "-"];
  const whole: Parts = { x: neutral, y: neutral, [sideOf(expression)]: expression };
  const isConditional = operator === "*" && expression.kind === "if" && sideOf(expression.test) !== "both";
  const top = isConditional ? asProduct(expression) : expression;
  if (!whole.both || top.kind !== "binary" || (top.operator !== operator && top.operator !== inverse)) return whole;
  const [left, right] = [top.left, top.right].map((part) => separate(part, operator, sideOf));
  if (right.both && (left.both || top.operator === inverse)) return whole;
  const [x, y] = [binary(top.operator, left.x, right.x), binary(top.operator, left.y, right.y)];
  return { x, y, both: left.both ?? right.both };
}

/** An expression as a constant factor and the rest. */
function factorOut(expression: Expression, sideOf: SideOf): [number, Expression] {
  const { x, y, both } = separate(expression, "*", sideOf);
  return both && x.kind === "number" && y.kind === "number" ? [x.value * y.value, both] : [1, expression];
}

/** Writes `scale` × `expression` as a multiple of u(x) − v(y), up to its sign. */
function findDifference(
  expression: Expression,
  scale: number,
  sideOf: SideOf,
): Omit<GaussianForm, "f" | "g"> | undefined {
  const [factor, rest] = factorOut(expression, sideOf);
  const { x, y, both } = separate(rest, "+", sideOf);
  if (!both) return { u: x, v: binary("-", ZERO, y), scale: Math.abs(scale * factor) };
  const inner = argumentOf("abs", both) ?? both;
  return isZero(x) && isZero(y) && inner !== expression ? findDifference(inner, scale * factor, sideOf) : undefined;
}

export function findGaussianForm({ expression, reads, patchCoordinates }: Term): GaussianForm | undefined {
  if (!expression) return undefined;
  // Partners agree in the coordinates of their patch, so these can be read of either.
  const isRead = (role: Role, part: Expression): boolean => {
    const codes = variablesOf(part);
    return reads[role].some((c) => !patchCoordinates.includes(c) && codes.has(codeOf(role, c)));
  };
  const sideOf: SideOf = (part) => (isRead("y", part) ? (isRead("x", part) ? "both" : "y") : "x");

  const { x: f, y: g, both } = separate(expression, "*", sideOf);
  const exponent = argumentOf("exp", both);
  if (!exponent) return undefined;
  const [factor, rest] = factorOut(exponent, sideOf);
  const squared = argumentOf("square", rest);
  const difference = squared && factor < 0 ? findDifference(squared, Math.sqrt(-factor), sideOf) : undefined;
  return difference && { f, g, ...difference };
}
