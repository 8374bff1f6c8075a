// Syntax tree → expression: every name is looked up in a closed list, and anything else is refused.

import type jsep from "jsep";
import { type KeyPath, ScenarioError } from "../core/checking/errors.ts";
import { LIMITS } from "../core/checking/limits.ts";
import { closestMatch, counted, quoted, suggest } from "../core/checking/wording.ts";
import type { Numbers, Params } from "../core/family.ts";
import { isMap } from "../core/plain-data.ts";
import type { Expression } from "./expression.ts";
import { binary, call, constant, gapOnCircle, gaussian, lengthOf, sumOf } from "./fold.ts";
import { entryOf, FUNCTIONS, type FunctionName, OPERATORS, type Operator } from "./operations.ts";
import { parseFormula, type Syntax, sharedOperand, TOO_DEEP } from "./parse.ts";

/**
 * The variables that a formula may use besides `params`, each with the JavaScript code that reads it. The family
 * supplies that code, which must contain no user text: `{t: "t", x: {[trait]: "values[i + 0]"}, C_W: ["c[0]",
 * "c[1]"]}`.
 */
export type Variables = { readonly [name: string]: Variable };
export type Variable = string | readonly Variable[] | Variables;

/** The values from `min` up to `min` + `period`, which is the same point. */
export type Circle = { readonly min: number; readonly period: number };

export interface Scope {
  readonly params: Params;
  readonly variables?: Variables;
  /** The variables that lie on a circle, by their code. `distance` takes the shorter way between them. */
  readonly circles?: ReadonlyMap<string, Circle>;
}

/** The value of a subexpression. Arrays and records must be indexed before they can be used in arithmetic. */
type Value =
  | Expression
  | { readonly kind: "array"; readonly name: string; readonly length: number; at(index: Expression): Value }
  | { readonly kind: "record"; readonly name: string; readonly fields: Variables };

const CALLABLE = [...Object.keys(FUNCTIONS).filter((name) => name !== "square"), "gaussian", "distance", "sum", "mean"];
const ARGUMENT_COUNTS: Readonly<Record<string, number>> = { pow: 2, gaussian: 3, distance: 2 };

/** The number of dimensions of a nested array, or NaN if its entries differ in depth. */
function depthOf(value: Numbers): number {
  return typeof value === "number" ? 0 : 1 + value.map(depthOf).reduce((a, b) => (a === b ? a : NaN));
}

class Binder {
  private depth = 0;

  constructor(
    private readonly scope: Scope,
    private readonly path: KeyPath,
  ) {}

  number(node: jsep.Expression): Expression {
    return this.scalar(this.value(node as Syntax));
  }

  private refuse(message: string): never {
    throw new ScenarioError(this.path, message);
  }

  private scalar(value: Value): Expression {
    if (value.kind === "array") this.refuse(`${value.name} is an array. Pick an entry, as in ${value.name}[0].`);
    if (value.kind !== "record") return value;
    return this.refuse(`${value.name} is not a number. Write ${value.name}.${Object.keys(value.fields)[0] ?? "name"}.`);
  }

  private value(node: Syntax): Value {
    if (++this.depth > LIMITS.formulaDepth) this.refuse(TOO_DEEP);
    const value = this.bindNode(node);
    this.depth--;
    return value;
  }

  private bindNode(node: Syntax): Value {
    switch (node.type) {
      case "Literal":
        if (typeof node.value === "number") return constant(node.value);
        return this.refuse(`${quoted(node.raw)} is not a number. Formulas can only compute with numbers.`);
      case "Identifier":
        return this.identifier(node.name);
      case "MemberExpression":
        return this.member(node);
      case "CallExpression":
        return this.call(node);
      case "UnaryExpression":
        return this.unary(node);
      case "BinaryExpression":
        return this.binary(node);
      case "ConditionalExpression": {
        const test = this.number(node.test);
        // Only the branch that is taken is bound, since the other may contain an index that is out of range.
        if (test.kind === "number") return this.number(test.value !== 0 ? node.consequent : node.alternate);
        return { kind: "if", test, yes: this.number(node.consequent), no: this.number(node.alternate) };
      }
      default:
        return this.refuse("a formula must give one number, and cannot contain lists. Put arrays in params.");
    }
  }

  private unary({ operator, argument }: jsep.UnaryExpression): Expression {
    if (operator === "+") return this.number(argument);
    if (operator === "-") return binary("*", constant(-1), this.number(argument));
    if (operator === "!") return binary("==", this.number(argument), constant(0));
    return this.refuse(`there is no operator ${operator}. Use - or !.`);
  }

  private binary(node: jsep.BinaryExpression): Expression {
    const { operator, left, right } = node;
    const shared = sharedOperand(node);
    if (shared) {
      return binary("&&", this.number(left), binary(operator as Operator, this.number(shared), this.number(right)));
    }
    if (operator === "^") return call("pow", this.number(left), this.number(right));
    if (Object.hasOwn(OPERATORS, operator)) return binary(operator as Operator, this.number(left), this.number(right));
    const remedy = operator === "**" ? "Write a power with ^." : `Use ${Object.keys(OPERATORS).join(" ")} or ^.`;
    return this.refuse(`there is no operator ${operator}. ${remedy}`);
  }

  private identifier(name: string): Value {
    const { params, variables = {} } = this.scope;
    const [isVariable, isParam] = [Object.hasOwn(variables, name), Object.hasOwn(params, name)];
    if (isVariable && isParam) this.refuse(`${name} is both a variable and a parameter. Rename it in params.`);
    if (isVariable) return this.variable(variables[name], name);
    if (isParam) return this.param(params[name], name);
    if (name === "pi") return constant(Math.PI);
    const owner = Object.keys(variables).find((one) => isMap(variables[one]) && Object.hasOwn(variables[one], name));
    if (owner) this.refuse(`the name ${quoted(name)} is unknown. Did you mean ${owner}.${name}?`);
    const known = [...Object.keys(variables), ...Object.keys(params)];
    const hasChoices = Object.keys(variables).length > 0 || closestMatch(name, known) !== undefined;
    const remedy = hasChoices ? suggest(name, known) : "Give a number, or define it in params.";
    return this.refuse(`the name ${quoted(name)} is unknown. ${remedy}`);
  }

  private variable(variable: Variable, name: string): Value {
    if (typeof variable === "string") return { kind: "variable", code: variable };
    if (!Array.isArray(variable)) return { kind: "record", name, fields: variable as Variables };
    const array = { name, path: this.path };
    const at = (index: Expression): Value => {
      if (index.kind === "number") return this.variable(entryOf(variable, index.value, array), name);
      const options = variable.map((entry) => this.scalar(this.variable(entry, name)));
      return { kind: "select", options, index, ...array };
    };
    return { kind: "array", name, length: variable.length, at };
  }

  private param(table: Numbers, name: string): Value {
    if (typeof table === "number") return constant(table);
    const array = { name, path: this.path };
    // With a variable index, all entries are assumed to have the shape of the first.
    const lookup = (shape: Numbers, indices: Expression[]): Value =>
      typeof shape === "number"
        ? { kind: "lookup", table, indices, ...array }
        : { kind: "array", name, length: shape.length, at: (index) => lookup(shape[0], [...indices, index]) };
    const at = (index: Expression): Value => {
      if (index.kind === "number") return this.param(entryOf(table, index.value, array), name);
      if (Number.isNaN(depthOf(table)))
        this.refuse(`${name} mixes numbers and lists. Give all its entries the same shape.`);
      return lookup(table[0], [index]);
    };
    return { kind: "array", name, length: table.length, at };
  }

  private member(node: jsep.MemberExpression): Value {
    const owner = this.value(node.object as Syntax);
    if (node.computed) {
      if (owner.kind !== "array") this.refuse("only an array can be followed by [index].");
      return owner.at(this.number(node.property));
    }
    const { name } = node.property as jsep.Identifier;
    if (owner.kind !== "record") this.refuse(`the value before .${name} has no fields. Remove .${name}.`);
    if (Object.hasOwn(owner.fields, name)) return this.variable(owner.fields[name], `${owner.name}.${name}`);
    return this.refuse(`${owner.name}.${name} is unknown. ${suggest(name, Object.keys(owner.fields))}`);
  }

  private call(node: jsep.CallExpression): Expression {
    if (node.callee.type !== "Identifier")
      this.refuse("only a function name can be followed by (. Write a product with *.");
    const { name } = node.callee as jsep.Identifier;
    if (!CALLABLE.includes(name)) this.refuse(`the function ${quoted(name)} is unknown. ${suggest(name, CALLABLE)}`);

    const given = node.arguments.length;
    const wanted = name === "min" || name === "max" ? Math.max(given, 2) : (ARGUMENT_COUNTS[name] ?? 1);
    if (given !== wanted) this.refuse(`${name} takes ${counted(wanted, "argument")}, not ${given}.`);

    if (name === "distance") {
      const [a, b] = node.arguments.map((arg) => this.coordinates(this.value(arg as Syntax)));
      if (a.length !== b.length) this.refuse(`distance needs equal dimensions, not ${a.length} and ${b.length}.`);
      return lengthOf(a.map((value, i) => this.gap(value, b[i])));
    }
    if (name === "sum" || name === "mean") {
      const terms = this.coordinates(this.value(node.arguments[0] as Syntax));
      const sum = terms.length > 0 ? sumOf(terms) : constant(0);
      return name === "sum" ? sum : binary("/", sum, constant(terms.length));
    }
    const args = node.arguments.map((arg) => this.number(arg));
    return name === "gaussian" ? gaussian(args[0], args[1], args[2]) : call(name as FunctionName, ...args);
  }

  private gap(a: Expression, b: Expression): Expression {
    const [first, second] = [a, b].map((end) => this.circleOf(end));
    const period = (first ?? second)?.period;
    if (period === undefined) return binary("-", a, b);
    if (second && second.period !== period) {
      this.refuse(`distance is given periodic spaces of the lengths ${period} and ${second.period}. Use one space.`);
    }
    return gapOnCircle(a, b, period, first?.min === second?.min);
  }

  private circleOf(value: Expression): Circle | undefined {
    if (value.kind === "select") return this.circleOf(value.options[0]);
    if (value.kind === "binary" && (value.operator === "+" || value.operator === "-")) {
      // A shifted point, such as x.p - v*t, is on the same circle, but may lie any number of turns from its start.
      const circle = this.circleOf(value.left) ?? this.circleOf(value.right);
      return circle && { period: circle.period, min: NaN };
    }
    return value.kind === "variable" ? this.scope.circles?.get(value.code) : undefined;
  }

  private coordinates(value: Value): Expression[] {
    if (value.kind !== "array") return [this.scalar(value)];
    return Array.from({ length: value.length }, (_, i) => this.scalar(value.at(constant(i))));
  }
}

/** Checks a formula against the names in `scope`. Its faults are reported at `path`. */
export function bindFormula(formula: number | string, scope: Scope, path: KeyPath): Expression {
  return typeof formula === "number" ? constant(formula) : new Binder(scope, path).number(parseFormula(formula, path));
}

/** Evaluates a formula that uses only `params`. */
export function evaluateFormula(formula: number | string, params: Params, path: KeyPath): number {
  // Without variables, constant folding reduces the whole formula to a number.
  const { value } = bindFormula(formula, { params }, path) as Expression & { kind: "number" };
  if (!Number.isFinite(value)) throw new ScenarioError(path, `${quoted(formula)} is ${value}. Give a finite number.`);
  return value;
}
