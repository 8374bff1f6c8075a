// Compiles formulas and functions of individuals to read directly from the population's array of coordinates.

import { type KeyPath, ScenarioError } from "../../../core/checking/errors.ts";
import type { Params } from "../../../core/family.ts";
import { bindFormula, type Circle, type Variables } from "../../../formula/bind.ts";
import { Compiler } from "../../../formula/compile.ts";
import { type Expression, variablesOf } from "../../../formula/expression.ts";
import { hidesArguments } from "../../../formula/mentions.ts";
import { paramsFor } from "../../../formula/user-functions.ts";
import type { IndividualFormula, PairFormula } from "../schema.ts";
import { indicesOf, type Layout } from "../spaces.ts";

/** `x` and `y` are the offsets of two individuals' coordinates in `values`. */
export type Evaluate = (values: Float64Array, x: number, y: number, t: number) => number;
export type Role = "x" | "y";

export interface CompiledFormula {
  readonly evaluate: Evaluate;
  /** Undefined for a TypeScript function, which cannot be analysed. */
  readonly expression: Expression | undefined;
  /** The formula's value, if it is a constant. */
  readonly constant: number | undefined;
  readonly isTimeDependent: boolean;
  /** The coordinates that the formula may read of each individual. */
  readonly reads: Readonly<Record<Role, readonly number[]>>;
}

/** The code with which a formula reads a coordinate. */
export const codeOf = (role: Role, coordinate: number): string => `values[${role} + ${coordinate}]`;

const evaluatorOf = (code: string, compiler: Compiler): Evaluate =>
  compiler.build(["values", "x", "y", "t"], `return ${code};`);

/** What a function that counts as constant in time gets for `t`. Computing with it is an error. */
function undeclaredTime(roles: readonly Role[], path: KeyPath): object {
  return {
    [Symbol.toPrimitive](): never {
      const remedy = `Write (${[...roles, "t"].join(", ")}) => …, and give a rate its upper bound in bounds.`;
      throw new ScenarioError(path, `the function reads t, but does not declare it. ${remedy}`);
    },
  };
}

/** Compiles the formulas of one scenario. */
export class FormulaCompiler {
  /** All that it has compiled. */
  readonly compiled: CompiledFormula[] = [];
  private readonly variables: Record<Role, Variables>;
  private readonly circles = new Map<string, Circle>();

  constructor(
    private readonly layout: Layout,
    private readonly params: Params,
  ) {
    const fieldsOf = (role: Role): Variables =>
      Object.fromEntries(
        layout.spaces.map((space) => {
          const codes = indicesOf(space).map((index) => codeOf(role, index));
          return [space.name, codes.length > 1 ? codes : codes[0]];
        }),
      );
    this.variables = { x: fieldsOf("x"), y: fieldsOf("y") };
    for (const { index, space } of layout.coordinates) {
      const { min, period } = space;
      if (period) for (const role of ["x", "y"] as const) this.circles.set(codeOf(role, index), { min, period });
    }
  }

  ofTime(given: number | string | ((t: number) => number), path: KeyPath): CompiledFormula {
    return this.compile(given, [], path);
  }

  /** Without `mayVary`, a function depends on time only if it declares `t`. */
  ofIndividual(given: IndividualFormula, path: KeyPath, mayVary = true): CompiledFormula {
    return this.compile(given, ["x"], path, mayVary);
  }

  ofPair(given: PairFormula, path: KeyPath, mayVary = true): CompiledFormula {
    return this.compile(given, ["x", "y"], path, mayVary);
  }

  private compile(
    given: number | string | ((...args: never[]) => number),
    roles: Role[],
    path: KeyPath,
    mayVary = true,
  ): CompiledFormula {
    const formula =
      typeof given === "function"
        ? this.wrapFunction(given, roles, path, mayVary)
        : this.compileFormula(given, roles, path);
    this.compiled.push(formula);
    return formula;
  }

  private compileFormula(given: number | string, roles: Role[], path: KeyPath): CompiledFormula {
    const variables = { ...Object.fromEntries(roles.map((role) => [role, this.variables[role]])), t: "t" };
    const expression = bindFormula(given, { params: this.params, variables, circles: this.circles }, path);
    const used = variablesOf(expression);
    const compiler = new Compiler();
    return {
      evaluate: evaluatorOf(compiler.code(expression), compiler),
      expression,
      constant: expression.kind === "number" ? expression.value : undefined,
      isTimeDependent: used.has("t"),
      reads: this.coordinatesRead((role, index) => used.has(codeOf(role, index))),
    };
  }

  private wrapFunction(
    given: (...args: never[]) => number,
    roles: Role[],
    path: KeyPath,
    mayVary: boolean,
  ): CompiledFormula {
    const compiler = new Compiler();
    const params = paramsFor(given, this.params);
    const objectOf = (role: Role): string => {
      const fields = Object.entries(this.variables[role]).map(
        ([name, code]) => `[${compiler.capture(name)}]: ${Array.isArray(code) ? `[${code.join(", ")}]` : code}`,
      );
      if (params && role === "x") fields.unshift(`params: ${compiler.capture(params)}`);
      return `{${fields.join(", ")}}`;
    };
    const isTimeDependent = given.length > roles.length || (mayVary && hidesArguments(given));
    const args = [...roles.map(objectOf), isTimeDependent ? "t" : compiler.capture(undeclaredTime(roles, path))];
    return {
      evaluate: evaluatorOf(`+${compiler.capture(given)}(${args.join(", ")})`, compiler),
      expression: undefined,
      constant: undefined,
      isTimeDependent,
      reads: this.coordinatesRead((role) => roles.includes(role)),
    };
  }

  private coordinatesRead(isRead: (role: Role, index: number) => boolean): CompiledFormula["reads"] {
    const of = (role: Role): number[] => [...this.layout.coordinates.keys()].filter((index) => isRead(role, index));
    return { x: of("x"), y: of("y") };
  }
}
