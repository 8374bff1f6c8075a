// Creates each sampler by name, whichever the engine would choose, and compares its statistics with others.
import { expect } from "vitest";
import { Seed } from "../../../../core/random/seed.ts";
import { storeLinks } from "../../../../graphs/neighbours.ts";
import { printedGraphSeed } from "../problem.ts";
import { LumpedState } from "../process/lumped-state.ts";
import { findNodeClasses, singletonClasses } from "../process/node-classes.ts";
import { partnersIn } from "../process/scores.ts";
import type { Sampler } from "../samples/blocks.ts";
import { activeEdgeChain } from "../samples/jump-chains/active-edge-chain.ts";
import { ActiveNodeChain } from "../samples/jump-chains/active-node-chain.ts";
import { CachedLumpedChain } from "../samples/jump-chains/cached-lumped-chain.ts";
import { edgeTables } from "../samples/jump-chains/edge-tables.ts";
import { JumpChainSampler } from "../samples/jump-chains/jump-chain.ts";
import { LumpedChain } from "../samples/jump-chains/lumped-chain.ts";
import { PlainSampler } from "../samples/plain.ts";
import { statisticsTable, Tally } from "../samples/tally.ts";
import { CONTEXT, type Keys, problemOf, type Row } from "./scenarios.ts";

/** `small-cache` has a cache of eight slots. */
export const SAMPLERS = ["plain", "lumped", "cached", "small-cache", "nodes", "edges"] as const;
export type SamplerName = (typeof SAMPLERS)[number];

export function samplerFor(name: SamplerName, keys: Keys, until?: number): Sampler {
  const problem = problemOf(keys);
  if (name === "plain") return new PlainSampler(problem, printedGraphSeed(CONTEXT), until);
  const population = problem.draw(printedGraphSeed(CONTEXT));
  const process = problem.processOn(population);
  const [competition, partners] = [population.competitionGraph, partnersIn(population.graph)];
  const games = process.game.kind === "constant" ? undefined : storeLinks(partners, []);
  const classes = findNodeClasses([competition, partners], 99) ?? singletonClasses(problem.size);
  const links = storeLinks(competition, []);
  const chains = {
    lumped: () => new LumpedChain(new LumpedState(process, classes, [competition, partners])),
    cached: () => new CachedLumpedChain(new LumpedState(process, classes, [competition, partners])),
    "small-cache": () =>
      new CachedLumpedChain(new LumpedState(process, classes, [competition, partners]), 16 * classes.length),
    nodes: () => new ActiveNodeChain(process, links, games),
    edges: () => activeEdgeChain(process, links, edgeTables(process, links.maxDegree)),
  };
  return new JumpChainSampler(chains[name](), problem.init, competition, until);
}

export function runOnce(sampler: Sampler, run: number) {
  sampler.start(Seed.of(1).with(run));
  for (;;) {
    const outcome = sampler.proceed();
    if (outcome) return [outcome, sampler.time] as const;
  }
}

export function sample(sampler: Sampler, samples: number): Row {
  const tally = new Tally(-1);
  for (let run = 0; run < samples; run++) tally.add(...runOnce(sampler, run));
  const cells = tally.statistics();
  return Object.fromEntries(statisticsTable(false).columns.map(({ name }, i) => [name, cells[i] as number]));
}

/** Each comparison fails by chance once in about two million tries. There must be enough samples to detect a 50 % bias. */
export function expectAgreement(sampled: Row, expected: Row) {
  for (const column of ["probability", "fixation_time", "loss_time", "absorption_time"]) {
    const error = Math.hypot(sampled[`${column}_se`], expected[`${column}_se`] ?? 0);
    expect(Math.abs(sampled[column] - expected[column]), column).toBeLessThanOrEqual(5 * error);
    expect(5 * error, `the tolerance of ${column}`).toBeLessThanOrEqual(0.5 * expected[column]);
  }
}
