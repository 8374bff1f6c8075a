// In a lattice, most nodes have their neighbours at the same index offsets: the stencil. A loop over such a node's
// neighbours needs no list of links, and can be unrolled.
import { offHeap } from "../../../core/arrays/off-heap.ts";
import type { LoopBody } from "../../../core/parallel/board.ts";
import { parallelLoop } from "../../../core/parallel/loop.ts";
import { Compiler } from "../../../formula/compile.ts";
import type { SparseRows } from "../../../graphs/graph.ts";
import { type BytePass, prepareBytePass } from "./byte-pass.ts";

export interface Stencil {
  /** The offsets, neighbour − node, in ascending order. Empty unless more than half of the nodes share them. */
  readonly steps: Int32Array;
  /** One bit per node, which is set if its neighbours are elsewhere. */
  readonly isException: Int32Array;
  readonly exceptions: number;
}

/** Smaller graphs gain nothing, and larger neighbourhoods make too much code. */
const [MIN_NODES, MAX_STEPS] = [1024, 48];

/** Sets the bits of the nodes that do not fit the `steps`, and returns their number. */
function markExceptions({ offsets, neighbours }: SparseRows, steps: Int32Array, isException: Int32Array): number {
  let count = 0;
  for (let node = 0; node < offsets.length - 1; node++) {
    const first = offsets[node];
    let differs = offsets[node + 1] - first - steps.length;
    for (let k = 0; k < steps.length && differs === 0; k++) differs = neighbours[first + k] - node - steps[k];
    if (differs === 0) continue;
    count++;
    isException[node >> 5] |= 1 << node;
  }
  return count;
}

function findStencil(rows: SparseRows): Stencil {
  const { offsets, neighbours } = rows;
  const size = offsets.length - 1;
  const words = Math.ceil(size / 32);
  // Take one node as the pattern. It may lie on a border, so try three, at irrational fractions of the size.
  for (const share of size < MIN_NODES ? [] : [0.3819660113, 0.6180339887, 0.7639320225]) {
    const node = Math.floor(size * share);
    const steps = neighbours.slice(offsets[node], offsets[node + 1]).map((neighbour) => neighbour - node);
    if (steps.length === 0 || steps.length > MAX_STEPS) continue;
    const isException = new Int32Array(words);
    const exceptions = markExceptions(rows, offHeap(steps), isException);
    if (2 * exceptions < size) return { steps, isException, exceptions };
  }
  const isException = new Int32Array(words).fill(-1);
  isException[words - 1] >>>= 32 * words - size;
  return { steps: new Int32Array(0), isException, exceptions: size };
}

const stencils = new WeakMap<Int32Array, Stencil>();

export function stencilOf(rows: SparseRows): Stencil {
  const stencil = stencils.get(rows.neighbours) ?? findStencil(rows);
  stencils.set(rows.neighbours, stencil);
  return stencil;
}

/**
 * Code for a pass over all nodes, which combines each node's integer `value` with those of its neighbours. The pass is
 * generated for its stencil, because a typed loop over the offsets takes more than twice as long.
 */
export interface Pass {
  /** What the code reads and writes, by name: the arrays that change, and those that never do. */
  readonly variables: Readonly<Record<string, ArrayBufferView>>;
  readonly constants: Readonly<Record<string, ArrayBufferView>>;
  value(node: string): string;
  readonly operator: "+" | "|";
  /**
   * Statements that use the combined `total` of node `i`, which has that `degree`. They must not change what `value`
   * reads.
   */
  readonly store: string;
  /** The same pass on bytes, if its values fit. The code then serves only the exceptions to the stencil. */
  readonly onBytes?: BytePass;
}

/**
 * Splits the stencil, with the node itself, into runs of consecutive offsets. Maps each length to the runs' first
 * offsets.
 */
function runsOf(steps: Int32Array): Map<number, number[]> {
  const places = [0, ...steps].sort((a, b) => a - b);
  const runs = new Map<number, number[]>();
  for (let first = 0, end = 1; first < places.length; end++) {
    if (places[end] === places[end - 1] + 1) continue;
    runs.set(end - first, [...(runs.get(end - first) ?? []), places[first]]);
    first = end;
  }
  return runs;
}

/**
 * A sliding window. The Moore stencil, for example, is three runs of length 3, and so a window of three columns. From
 * one node to the next, the columns shift by one and only the last is computed.
 */
function stencilCode({ value, operator, store }: Pass, steps: Int32Array): string {
  const columns = [...runsOf(steps)].flatMap(([length, firsts]) =>
    Array.from({ length }, (_, k) => ({
      name: `column${length}_${k}`,
      next: k + 1 < length ? `column${length}_${k + 1}` : undefined,
      at: (node: string) => `${firsts.map((first) => value(`${node} + ${first + k} | 0`)).join(operator)} | 0`,
    })),
  );
  return `${columns.map(({ name, next, at }) => (next ? `let ${name} = ${at("from")};` : "")).join("")}
    for (let i = from; i < to; i++) {
      ${columns.map(({ name, next, at }) => (next ? "" : `const ${name} = ${at("i")};`)).join("")}
      const total = ${columns.map(({ name }) => name).join(operator)} | 0, degree = ${steps.length};
      ${store}
      ${columns.map(({ name, next }) => (next ? `${name} = ${next};` : "")).join("")}
    }`;
}

/** Visits the exceptions among the nodes in the words [from, to) of `isException`. */
function exceptionsCode({ value, operator, store }: Pass): string {
  return `for (let word = from; word < to; word++) {
      for (let rest = isException[word]; rest !== 0; rest &= rest - 1) {
        const i = 32 * word + 31 - Math.clz32(rest & -rest), end = offsets[i + 1], degree = end - offsets[i];
        let total = ${value("i")};
        for (let link = offsets[i]; link < end; link++) total ${operator}= ${value("neighbours[link]")};
        ${store}
      }
    }`;
}

/** After longer calls V8 optimises only the running loop, in which the arrays are not constants. */
const NODES_PER_CALL = 1024;

type SetUp = (arrays: Pass["variables"]) => LoopBody;
/** Compiled passes by their code, so that replicates reuse what V8 has already optimised. */
const compiled = new Map<string, SetUp>();

export function compilePass(rows: SparseRows, pass: Pass): () => void {
  const { offsets, neighbours } = rows;
  const size = offsets.length - 1;
  const { steps, isException, exceptions } = stencilOf(rows);
  const { variables } = pass;
  const constants = { ...pass.constants, isException, offsets, neighbours };
  const bytePass = pass.onBytes && prepareBytePass(pass.onBytes, steps);
  // These are the nodes whose stencil lies within the arrays.
  const start = Math.max(0, ...steps.map((step) => -step));
  const end = steps.length === 0 || bytePass ? "0" : `offsets.length - ${1 + Math.max(0, ...steps)}`;
  // The loops are closures over their arrays, so that V8 can treat these as constants. The stencil gives wrong totals
  // for the exceptions, which the second loop overwrites.
  const code = `const { ${Object.keys({ ...variables, ...constants })} } = arrays;
    const byStencil = (from, to) => {${stencilCode(pass, steps)}};
    const byLinks = (from, to) => {${exceptionsCode(pass)}};
    return (from, to) => {
      const end = Math.min(${end}, 32 * to);
      for (let first = Math.max(${start}, 32 * from); first < end; first += ${NODES_PER_CALL})
        byStencil(first, Math.min(end, first + ${NODES_PER_CALL}));
      byLinks(from, to);
    };`;
  const setUp = compiled.get(code) ?? new Compiler().build<SetUp>(["arrays"], code);
  compiled.set(code, setUp);
  const nodesPerWord = (bytePass ? exceptions : size) / isException.length;
  const cost = 4 + nodesPerWord * (12 + (2 * neighbours.length) / size);
  const loop = parallelLoop({ variables, constants, cost, setUp });
  return () => {
    bytePass?.();
    loop(0, isException.length);
  };
}
