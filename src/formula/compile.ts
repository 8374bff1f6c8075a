// Expression → JavaScript function. The code contains only the tree's numbers, the operations in `operations.ts` and
// the family's own code for its variables. Names and arrays are passed in as values.
import { type RangeLoop, specialisedLoop } from "../core/specialised-loop.ts";
import type { Expression } from "./expression.ts";
import { entryOf, FUNCTIONS } from "./operations.ts";

const ARITHMETIC = new Set(["+", "-", "*", "/", "%"]);
const CALLABLE = Object.entries({ ...FUNCTIONS, entryOf });

type SetUp<Compiled> = (values: unknown[]) => Compiled;

/** Builds one function from any number of expressions, for a loop or a set of rates that is compiled as a whole. */
export class Compiler {
  private readonly captured = new Map<string, unknown>();

  /** Makes `value` available to the code, and returns its name there. A given `name` must not come from the user. */
  capture(value: unknown, name = `captured${this.captured.size}`): string {
    this.captured.set(name, value);
    return name;
  }

  /** The code of a number-valued expression, in brackets wherever it needs them. */
  code(expression: Expression): string {
    switch (expression.kind) {
      case "number":
        return Object.is(expression.value, -0) ? "(-0)" : `(${expression.value})`;
      case "variable":
        return `(${expression.code})`;
      case "call":
        return `${expression.name}(${expression.args.map((arg) => this.code(arg)).join(", ")})`;
      case "if":
        return `(${this.condition(expression.test)} ? ${this.code(expression.yes)} : ${this.code(expression.no)})`;
      case "binary":
        if (!ARITHMETIC.has(expression.operator)) return `(+${this.condition(expression)})`;
        return `(${this.code(expression.left)} ${expression.operator} ${this.code(expression.right)})`;
      case "lookup":
        return expression.indices.reduce(
          (array, index) => `entryOf(${array}, ${this.code(index)}, ${this.capture(expression)})`,
          this.capture(expression.table),
        );
      case "select": {
        const options = expression.options.map((option) => this.code(option)).join(", ");
        return `entryOf([${options}], ${this.code(expression.index)}, ${this.capture(expression)})`;
      }
    }
  }

  /** The function `(…args) => {body}`. The body may call the functions of formulas, such as `exp`. */
  build<Compiled>(args: readonly string[], body: string): Compiled {
    const { setUp, values } = this.compile<Compiled>(args, body);
    return setUp(values);
  }

  /** The function `(first, end) => {body}`, as a `specialisedLoop`. */
  buildLoop<Result>(body: string): RangeLoop<Result> {
    const { setUp, values } = this.compile<RangeLoop<Result>>(["first", "end"], body);
    return specialisedLoop(setUp, [values]);
  }

  private compile<Compiled>(args: readonly string[], body: string): { setUp: SetUp<Compiled>; values: unknown[] } {
    // Only the functions that the body may call are declared, since a fit compiles anew for each of its runs.
    const known = [...CALLABLE.filter(([name]) => body.includes(name)), ...this.captured];
    const constants = known.map(([name], i) => `const ${name} = values[${i}];`).join(" ");
    const source = `"use strict"; ${constants} return (${args.join(", ")}) => {${body}};`;
    return { setUp: new Function("values", source) as SetUp<Compiled>, values: known.map(([, value]) => value) };
  }

  private condition(expression: Expression): string {
    if (expression.kind !== "binary" || ARITHMETIC.has(expression.operator)) return `(${this.code(expression)} !== 0)`;
    const { operator, left, right } = expression;
    if (operator === "&&" || operator === "||") return `(${this.condition(left)} ${operator} ${this.condition(right)})`;
    return `(${this.code(left)} ${operator} ${this.code(right)})`;
  }
}

/** Compiles `expression` to a function of `args`. The code of its variables must refer only to those arguments. */
export function compileFormula<Compiled = (...args: number[]) => number>(
  expression: Expression,
  args: readonly string[],
): Compiled {
  const compiler = new Compiler();
  return compiler.build(args, `return ${compiler.code(expression)};`);
}
