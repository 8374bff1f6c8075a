// Compiles a kernel to a SIMD routine for one type of x and many types of y. The parts of the formula that read only
// one of the two, such as K[x.patch], are computed once for each type, and are the routine's inputs.
import { type Expression, partsOf, variablesOf } from "../../../formula/expression.ts";
import { assemble } from "../../../formula/simd/assembler.ts";
import { add, ifAbove, max, multiply, symbols } from "../../../formula/simd/terms.ts";
import { translate } from "../../../formula/simd/translate.ts";
import { scalarSlots } from "../../../formula/simd/workspace.ts";
import type { Population } from "../population/population.ts";
import { compilePart, evaluateByType } from "./by-type.ts";
import { type CompiledFormula, codeOf, type Role } from "./formulas.ts";
import { isSymmetric } from "./symmetry.ts";

const MAX_INPUTS = 256;

/** Plain data, from which any thread can set up the routine in a memory of its own. */
export interface KernelRoutine {
  readonly module: WebAssembly.Module;
  readonly constants: readonly number[];
  readonly cost: number;
  /** If so, the routine also adds the effect of x on each y. */
  readonly isSymmetric: boolean;
  /** The numbers of inputs. */
  readonly ofX: number;
  readonly ofY: number;
  /** The first cells: of x's inputs and then its count; of the counts of y and then their inputs; of the sums. */
  readonly at: Readonly<Record<"x" | "counts" | "onX" | "onY" | "constants", number>>;
  /** The distance between two inputs of a y. */
  readonly stride: number;
}

export interface KernelProgram {
  /** The number of values that `writeInputs` writes for each type. */
  readonly planes: number;
  /** The routine for up to `stride` types of y. */
  assemble(stride: number): KernelRoutine;
  /** Writes planes of x's inputs, the counts and y's inputs. Returns false if an index is out of range. */
  writeInputs(population: Population, types: readonly number[][], t: number, planes: Float64Array[]): boolean;
}

/** The largest parts of the formula that do not read both individuals. */
function oneSidedParts(expression: Expression, { reads }: CompiledFormula): Record<Role, Expression[]> {
  const found: Record<Role, Expression[]> = { x: [], y: [] };
  const [xs, ys] = (["x", "y"] as const).map((role) => new Set(reads[role].map((c) => codeOf(role, c))));
  function visit(part: Expression): void {
    const codes = [...variablesOf(part)];
    if (part.kind === "number") return;
    if (!codes.some((code) => ys.has(code))) found.x.push(part);
    else if (!codes.some((code) => xs.has(code))) found.y.push(part);
    else partsOf(part).forEach(visit);
  }
  visit(expression);
  return found;
}

/** Returns `undefined` for a function, or if the formula has an operation of both individuals that has no SIMD form. */
export function compileKernel(kernel: CompiledFormula): KernelProgram | undefined {
  const { expression } = kernel;
  if (!expression) return undefined;
  const { x, y } = oneSidedParts(expression, kernel);
  if (x.length + y.length > MAX_INPUTS) return undefined;
  const inputs = symbols(x.length + y.length + 3);
  const [xCount, yCount, onY] = [inputs[x.length], inputs[x.length + 1], inputs[inputs.length - 1]];
  const inputOf = new Map([
    ...x.map((part, k) => [part, inputs[k]] as const),
    ...y.map((part, k) => [part, inputs[x.length + 2 + k]] as const),
  ]);
  const value = translate(expression, inputOf);
  if (value === undefined) return undefined;

  // A type without members has no effect, even if the kernel is infinite there.
  const effect = ifAbove(yCount, 0, max(value, 0), 0);
  const isMutual = isSymmetric(kernel);
  const results = [...(isMutual ? [add(onY, multiply(xCount, effect))] : []), multiply(yCount, effect)];
  const parts = [...x, ...y].map(compilePart);

  return {
    planes: parts.length + 1,
    assemble(stride) {
      const counts = x.length + 3;
      const planes = Array.from({ length: y.length + 2 }, (_, k) => ({ at: counts + k * stride, perElement: true }));
      const at = { onX: 0, x: 2, counts, onY: planes[y.length + 1].at, constants: counts + planes.length * stride };
      const slots = {
        inputs: [...scalarSlots(at.x, x.length + 1), ...planes],
        outputs: isMutual ? planes.slice(-1) : [],
      };
      const { bytes, constants } = assemble(results, { ...slots, total: at.onX }, at.constants);
      const module = new WebAssembly.Module(bytes);
      return {
        module,
        constants,
        cost: onY.tape.size,
        isSymmetric: isMutual,
        ofX: x.length,
        ofY: y.length,
        at,
        stride,
      };
    },
    writeInputs(population, types, t, planes) {
      planes[x.length].set(types.map((members) => members.length));
      return evaluateByType(parts, population, types, t, planes.toSpliced(x.length, 1));
    },
  };
}
