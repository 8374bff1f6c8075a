// Live scores on an undirected graph without weights, where few neighbourhoods can occur. The counts of the strategies
// around a node are the digits of one integer code, which indexes a table of payoffs. When a node changes, its
// neighbours' codes are corrected.
import { offHeap } from "../../../../core/arrays/off-heap.ts";
import { pow } from "../../../../core/numerics/math.ts";
import { allocate } from "../../../../core/parallel/loop.ts";
import { degreeOf, type StoredGraph } from "../../../../graphs/graph.ts";
import { forEachComposition } from "../../catalogue/compositions.ts";
import type { GroupGame, MatrixGame } from "../../catalogue/game.ts";
import { scheduleOf } from "../../schedules.ts";
import type { Population } from "../population.ts";
import { compilePass, type Stencil, stencilOf } from "../stencil.ts";
import { scaleOf } from "./mode.ts";
import type { Scores } from "./scores.ts";

/**
 * A code is the offset of the node's degree in the table, plus a place value for each neighbour's strategy, plus the
 * node's own strategy. The first strategy has no digit, as the degree implies its count. So with two strategies the
 * table is only linear in the degree.
 */
export class NeighbourhoodEncoding {
  /** What a neighbour adds to a code, for each strategy and for a vacant node. */
  readonly digits: Int32Array;
  /** The offset in the table of each degree that occurs. */
  readonly starts = new Map<number, number>();
  readonly entries: number = 0;
  /** The number of strategies, plus one if nodes can be vacant. */
  readonly kinds: number;

  constructor(
    { vacant, settings }: Population,
    readonly graph: StoredGraph,
  ) {
    this.kinds = vacant + +settings.ecology;
    const digitOf = (kind: number): number => (kind > 0 ? this.kinds * pow(graph.maxDegree + 1, kind - 1) : 0);
    this.digits = offHeap(new Int32Array(this.kinds).map((_, kind) => digitOf(kind)));
    for (let node = 0; node < (graph.regular ? 1 : graph.size); node++) {
      const degree = degreeOf(graph, node);
      if (this.starts.has(degree)) continue;
      this.starts.set(degree, this.entries);
      this.entries += degree * digitOf(this.kinds - 1) + this.kinds;
    }
  }

  /** Whether the table is small enough to be worth filling, and to stay in the cache. */
  get compact(): boolean {
    return this.entries <= Math.min(1024 + 16 * this.graph.size, 0x2_0000 + this.graph.size / 2);
  }

  /**
   * Calls `visit` for each possible neighbourhood: its counts by strategy, its occupied nodes, and its code for
   * strategy 0.
   */
  forEach(strategies: number, visit: (others: Int32Array, living: number, code: number) => void): void {
    const counts = new Int32Array(this.kinds);
    for (const [degree, start] of this.starts) {
      forEachComposition(counts, degree, () => {
        const code = counts.reduce((sum, count, kind) => sum + count * this.digits[kind], start);
        visit(counts.subarray(0, strategies), degree - (counts[strategies] ?? 0), code);
      });
    }
  }
}

/** Codes are bytes if they fit, so that more of them stay in the cache. */
export type Codes = Uint8Array | Int32Array;

/**
 * Keeps each node's code up to date, and `reset` recomputes them all. The listener is a closure, so that V8 can treat its
 * arrays as constants.
 */
function trackCodes(population: Population, encoding: NeighbourhoodEncoding): { codes: Codes; reset(): void } {
  const { strategies } = population;
  const { graph, digits, entries } = encoding;
  const { size, offsets, neighbours } = graph;
  const { steps, isException } = stencilOf(graph);
  const codes = entries <= 256 ? allocate(Uint8Array, size) : allocate(Int32Array, size);
  const starts = new Int32Array(graph.maxDegree + 1).map((_, degree) => encoding.starts.get(degree) ?? 0);

  function changed(node: number, former: number): void {
    const present = strategies[node];
    const shift = digits[present] - digits[former];
    if ((isException[node >> 5] >> node) & 1) {
      for (let link = offsets[node], end = offsets[node + 1]; link < end; link++) codes[neighbours[link]] += shift;
    } else {
      for (let k = 0; k < steps.length; k++) codes[node + steps[k]] += shift;
    }
    codes[node] += present - former;
  }
  population.listeners.push({ changed });

  // With two kinds the digits are 0 and 2, and need not be looked up.
  const digitOf = (node: string): string =>
    digits.length === 2 ? `(strategies[${node}] << 1)` : `digits[strategies[${node}]]`;
  // Only a `sync` step resets the codes often.
  const useBytes = codes instanceof Uint8Array && scheduleOf(population.settings.update).timing === "synchronous";
  const offset = starts[steps.length];
  const reset = compilePass(graph, {
    variables: { codes, strategies },
    constants: { digits, starts },
    value: digitOf,
    operator: "+",
    store: `codes[i] = ${graph.regular ? 0 : "starts[degree]"} + total - ${digitOf("i")} + strategies[i] | 0;`,
    onBytes: useBytes ? { routine: "encode", input: strategies, output: codes, table: digits, offset } : undefined,
  });
  return { codes, reset };
}

export class CodedPairScores implements Scores {
  readonly codes: Codes;
  /** The fitness for each code, or NaN if the code cannot occur. */
  readonly fitnesses: Float64Array;
  readonly reset: () => void;
  private readonly scores: Float64Array;

  constructor(population: Population, encoding: NeighbourhoodEncoding, { payoffs, columns }: MatrixGame) {
    ({ codes: this.codes, reset: this.reset } = trackCodes(population, encoding));
    this.scores = new Float64Array(encoding.entries).fill(NaN);
    this.fitnesses = this.scores.slice();
    const average = population.settings.scores.combine === "average";
    const scale = 2 * scaleOf(population);
    encoding.forEach(columns, (others, living, first) => {
      for (let strategy = 0; strategy < columns; strategy++) {
        const total = others.reduce((sum, players, other) => sum + players * payoffs[strategy * columns + other], 0);
        this.scores[first + strategy] = average ? total / Math.max(living, 1) : scale * total;
        this.fitnesses[first + strategy] = population.map.of(this.scores[first + strategy]);
      }
    });
  }

  score(node: number): number {
    return this.scores[this.codes[node]];
  }

  fitness(node: number): number {
    return this.fitnesses[this.codes[node]];
  }
}

/** For graphs on which every node hosts one group, of itself and all its neighbours. */
export class CodedGroupScores implements Scores {
  private readonly codes: Codes;
  private readonly offsets: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly strategies: Uint16Array;
  private readonly count: number;
  /** At a host's code × `count` + a strategy: what a member with that strategy gets. A vacant host gives 0. */
  private readonly payoffs: Float64Array;
  /** By code: what a node's total is divided by. */
  private readonly divisors: Float64Array;
  private readonly map: Population["map"];
  private readonly stencil: Stencil;
  readonly reset: () => void;

  constructor(population: Population, encoding: NeighbourhoodEncoding, game: GroupGame) {
    const count = population.vacant;
    ({ codes: this.codes, reset: this.reset } = trackCodes(population, encoding));
    this.stencil = stencilOf(encoding.graph);
    this.offsets = encoding.graph.offsets;
    this.neighbours = encoding.graph.neighbours;
    this.strategies = population.strategies;
    this.count = count;
    this.payoffs = new Float64Array(encoding.entries * count);
    this.divisors = new Float64Array(encoding.entries);
    this.map = population.map;
    const average = population.settings.scores.combine === "average";
    encoding.forEach(count, (neighbours, living, first) => {
      for (let host = 0; host < count; host++) {
        this.divisors[first + host] = average ? living + 1 : 1 / scaleOf(population);
        for (let member = 0; member < count; member++) {
          const others = neighbours.map((players, strategy) => players + +(strategy === host) - +(strategy === member));
          if (others[member] >= 0) this.payoffs[(first + host) * count + member] = game.payoff(member, others);
        }
      }
    });
  }

  score(node: number): number {
    const { codes, payoffs, offsets, neighbours, count } = this;
    const strategy = this.strategies[node];
    let total = payoffs[codes[node] * count + strategy];
    const { steps, isException } = this.stencil;
    if ((isException[node >> 5] >> node) & 1) {
      for (let link = offsets[node], end = offsets[node + 1]; link < end; link++) {
        total += payoffs[codes[neighbours[link]] * count + strategy];
      }
    } else {
      for (let k = 0; k < steps.length; k++) total += payoffs[codes[node + steps[k]] * count + strategy];
    }
    return total / this.divisors[codes[node]];
  }

  fitness(node: number): number {
    return this.map.of(this.score(node));
  }
}
