// Fixation between all pairs of strategies, and the limit of rare mutation (Fudenberg and Imhof 2006, J. Econ. Theory
// 131, 251).
import { ScenarioError } from "../../../core/checking/errors.ts";
import { counted, listOf } from "../../../core/checking/wording.ts";
import type { Context } from "../../../core/family.ts";
import { exp, log } from "../../../core/numerics/math.ts";
import type { Seed } from "../../../core/random/seed.ts";
import { type Cell, numberColumns, textColumn } from "../../../core/table.ts";
import { finish, type Pausable } from "../../../experiment/calculation.ts";
import { type Analysis, TooLarge } from "../../../theory/question.ts";
import { type AnalysisRequest, countTasks } from "../../../theory/request.ts";
import { stationaryDistribution } from "../../../theory/state-reduction.ts";
import { MixedProcess } from "../fixation/exact/mixed-process.ts";
import { exactViolations, solveByNode } from "../fixation/exact/model.ts";
import { type FixationProblem, printedGraphSeed } from "../fixation/problem.ts";
import { ProblemSampler } from "../fixation/samples/model.ts";
import type { GamesConfig } from "../schema.ts";
import type { PopulationSettings } from "../settings.ts";
import { distinctPairs, fixationBetween, invadedPopulation, orderedPairs } from "./pairs.ts";

const MAX_STRATEGIES = 256;
/** A pair is given up after this many batches of one run, which is about ten seconds' work. */
const MAX_BATCHES = 20_000;
/** Sampled shares that are less certain than this get a warning. */
const MAX_SHARE_ERROR = 0.05;

/**
 * What one task has found for one pair. An exact result has 0 samples and ln of its probability as `found`. A sampled
 * one has the number of fixations there, or nothing if the pair was given up.
 */
const PART_COLUMNS = numberColumns("pair", "samples", "found");

interface Fixation {
  readonly probability: number;
  readonly logProbability: number;
  readonly standardError: number;
  /** ln of the probability if the count of fixations had been higher by its error, which is taken as √count + 1. */
  readonly logRaised: number;
}

function fixationsOf(parts: readonly Cell[][]): Fixation[] {
  const totals: [samples: number, found: number][] = [];
  for (const [pair, samples, found] of parts as number[][]) {
    const [samplesSoFar, foundSoFar] = totals[pair] ?? [0, 0];
    totals[pair] = [samplesSoFar + samples, foundSoFar + (found ?? NaN)];
  }
  return totals.map(([samples, found]) => {
    if (samples === 0)
      return { probability: Math.min(1, exp(found)), logProbability: found, standardError: 0, logRaised: found };
    const p = found / samples;
    const logRaised = log(Math.min(1, (found + Math.sqrt(found) + 1) / samples));
    return { probability: p, logProbability: log(p), standardError: Math.sqrt((p * (1 - p)) / samples), logRaised };
  });
}

/** The sets of states that cannot be left, and within which every state reaches every other. */
function closedSets(logRates: readonly number[][]): number[][] {
  const reached = logRates.map((_, first) => {
    const found = new Set([first]);
    for (const i of found) for (const [j, rate] of logRates[i].entries()) if (rate > -Infinity) found.add(j);
    return found;
  });
  const isFirstOfSet = (set: Set<number>, i: number): boolean => [...set].every((j) => j >= i && reached[j].has(i));
  return reached.filter(isFirstOfSet).map((set) => [...set].sort((a, b) => a - b));
}

/** The stationary distribution of a chain whose one closed set is `set`. */
function sharesWithin(set: readonly number[], logRates: readonly number[][]): number[] {
  const shares = finish(
    stationaryDistribution({
      size: set.length,
      forEachNeighbour(i, visit) {
        for (const [j, other] of set.entries()) if (j !== i) visit(j, logRates[set[i]][other]);
      },
    }),
  );
  return logRates.map((_, i) => shares?.[set.indexOf(i)] ?? 0);
}

export class Invasions {
  private readonly settings: PopulationSettings;
  private readonly pairs: readonly number[][];
  private readonly size: number;
  /** The work of the latest task, which both tables use. */
  private latest?: { readonly seed: Seed; readonly parts: Cell[][] };

  constructor(
    private readonly config: GamesConfig,
    populations: readonly PopulationSettings[],
    private readonly request: AnalysisRequest,
    private readonly context: Context,
  ) {
    this.settings = invadedPopulation(populations);
    const { active, pathOf } = this.settings;
    if (active.length > MAX_STRATEGIES) {
      const message = `invasions are found among up to ${MAX_STRATEGIES} strategies, not ${active.length}. List some in inactive.`;
      throw new TooLarge(pathOf("game"), message);
    }
    this.pairs = orderedPairs(this.settings);
    const problems = distinctPairs(this.settings).map((pair) => this.problemOf(pair));
    for (const problem of problems) problem.checkGraph(printedGraphSeed(context));
    this.size = problems[0].size;
  }

  invasions(): Analysis {
    const { strategies } = this.settings.game;
    const numbers = numberColumns("probability", "probability_se", "relative");
    return this.tableOf([textColumn("resident"), textColumn("mutant"), ...numbers], (fixations) =>
      fixations.map(({ probability, standardError }, i) => {
        const names = this.pairs[i].map((strategy) => strategies[strategy]);
        return [...names, probability, standardError, this.size * probability];
      }),
    );
  }

  rareMutation(): Analysis {
    const { game, active, mutation, pathOf } = this.settings;
    if (mutation.probability > 0 && (mutation.type === "range" || (game.kind === "matrix" && game.secondMoves))) {
      const message = "does not give all strategies equally often, but the table rare-mutation assumes that it does.";
      this.context.warn(pathOf("mutation"), message);
    }
    return this.tableOf([textColumn("strategy"), ...numberColumns("share")], (fixations) => {
      const shares = this.sharesOf(fixations);
      return active.map((strategy, i) => [game.strategies[strategy], shares?.[i] ?? null]);
    });
  }

  private tableOf(columns: Analysis["columns"], rowsOf: (fixations: Fixation[]) => Cell[][]): Analysis {
    return {
      columns,
      parts: { columns: PART_COLUMNS, combine: (parts) => rowsOf(fixationsOf(parts)) },
      calculate: (seed, task) => this.partsOf(seed, task),
    };
  }

  private problemOf(pair: readonly number[]): FixationProblem {
    return fixationBetween(this.config, this.settings, pair, this.context);
  }

  /** The first task finds the exact solutions, and each draws its share of the samples. */
  private *partsOf(seed: Seed, task: number): Pausable<Cell[][]> {
    if (this.latest?.seed === seed) return this.latest.parts;
    const tasks = countTasks(this.request);
    const samples = Math.floor((this.request.samples + task) / tasks);
    const isAlike = distinctPairs(this.settings).length === 1;
    const first = this.problemOf(this.pairs[0]);
    const parts: Cell[][] = [];
    for (const [i, pair] of this.pairs.entries()) {
      const isExact = exactViolations(isAlike ? first : this.problemOf(pair)).length === 0;
      if (!isExact) parts.push([i, samples, yield* this.sample(pair, seed.with(i), samples)]);
      else if (task === 0)
        parts.push([i, 0, yield* this.solve(isAlike && first.isMixed ? first : this.problemOf(pair), pair)]);
    }
    this.latest = { seed, parts };
    return parts;
  }

  /** ln of the fixation probability. */
  private *solve(problem: FixationProblem, pair: readonly number[]): Pausable<number> {
    const { size } = problem;
    if (!problem.isMixed) {
      const population = problem.draw(printedGraphSeed(this.context));
      const byNode = yield* solveByNode(problem.processOn(population), population);
      return log(byNode.reduce((sum, { fixation }) => sum + fixation, 0) / size);
    }
    const { logFixation } = yield* new MixedProcess(problem).solve(pair);
    yield;
    return logFixation;
  }

  /** The number of runs in which the mutant fixes. The scenario's `until` is for its simulation, and does not end them. */
  private *sample(pair: readonly number[], seed: Seed, samples: number): Pausable<number | null> {
    const sampler = new ProblemSampler(this.problemOf(pair), { ...this.context, until: undefined });
    let fixed = 0;
    for (let run = 0; run < samples; run++) {
      sampler.start(seed.with(run));
      let outcome = sampler.proceed();
      for (let batches = 1; outcome === undefined; batches++) {
        if (batches === MAX_BATCHES) return this.giveUp(pair);
        yield;
        outcome = sampler.proceed();
      }
      if (outcome === "fixed") fixed++;
      yield;
    }
    return fixed;
  }

  private giveUp(pair: readonly number[]): null {
    const [resident, mutant] = pair.map((strategy) => this.settings.game.strategies[strategy]);
    const problem = `A mutant ${mutant} among ${resident} takes too long to be fixed or lost, so its probability is empty.`;
    this.context.warn([], `${problem} Use weaker selection or fewer nodes.`);
    return null;
  }

  private sharesOf(fixations: readonly Fixation[]): number[] | undefined {
    if (fixations.length === 0 || fixations.some(({ probability }) => Number.isNaN(probability))) return undefined;
    const { length } = this.settings.active;
    const [logRates, raised] = (["logProbability", "logRaised"] as const).map((field) =>
      Array.from({ length }, (_, i) =>
        fixations
          .slice(i * (length - 1), (i + 1) * (length - 1))
          .map((fixation) => fixation[field] - log(length))
          .toSpliced(i, 0, -Infinity),
      ),
    );
    const sets = closedSets(logRates);
    if (sets.length > 1) return this.refuseShares(sets);
    const shares = sharesWithin(sets[0], logRates);

    // The error of the shares is their largest change when the sampled rates out of one strategy are raised.
    let error = 0;
    for (const [i, row] of raised.entries()) {
      if (row.every((rate, j) => rate === logRates[i][j])) continue;
      const rates = logRates.with(i, row);
      const changed = sharesWithin(closedSets(rates)[0], rates);
      error = Math.max(error, ...changed.map((share, j) => Math.abs(share - shares[j])));
    }
    if (error > MAX_SHARE_ERROR) {
      const problem = `so few fixations were seen that the shares of rare-mutation are uncertain by about ${error.toFixed(2)}`;
      this.context.warn(["--samples"], `${problem}. Use more samples.`);
    }
    return shares;
  }

  /** An error if this table was asked for, and otherwise a warning, so that the other tables are not lost. */
  private refuseShares(sets: readonly number[][]): undefined {
    const { game, active, pathOf } = this.settings;
    const named = listOf(sets.map((set) => set.map((i) => game.strategies[active[i]]).join("/")));
    const isSampled = exactViolations(this.problemOf(this.pairs[0])).length > 0;
    const [path, message] = isSampled
      ? [
          ["--samples"],
          `in ${counted(this.request.samples, "run")} of each pair, no other strategy has replaced ${named}. More samples are needed to find the shares.`,
        ]
      : [
          pathOf("update"),
          `no other strategy can replace ${named}, so the shares depend on the start. Use weaker selection, or a rule such as thermal.`,
        ];
    if (this.request.table === "rare-mutation") throw new ScenarioError(path, message);
    this.context.warn(path, message);
    return undefined;
  }
}
