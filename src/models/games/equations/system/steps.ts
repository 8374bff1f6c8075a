// Rates of change and integration steps, computed from the flows. `inputs` holds the system's state followed by its
// forcings.

import {
  abs,
  add,
  divide,
  ifAbove,
  ifRarelyAbove,
  multiply,
  sqrt,
  subtract,
  sum,
  type Term,
  zeros,
} from "../../../../formula/simd/terms.ts";
import type { FlowSink } from "./flows.ts";
import { type Subsystem, type System, splitState } from "./system.ts";

/** Smaller values are set to 0. Subnormal numbers are a hundred times slower, and would never decay to 0. */
const NEGLIGIBLE = 1e-300;

/** Sums the flows into the net rate of change of each state. */
class NetRates implements FlowSink {
  readonly rates: Term[];

  constructor(states: number) {
    this.rates = zeros(states);
  }

  addFlow(from: number, to: number, flow: Term): void {
    this.rates[from] = subtract(this.rates[from], flow);
    this.rates[to] = add(this.rates[to], flow);
  }

  addFlows(sources: readonly number[], shares: readonly Term[], rates: readonly Term[]): void {
    const [j] = sources;
    if (sources.length === 1) {
      for (let k = 0; k < rates.length; k++) if (k !== j) this.addFlow(j, k, multiply(shares[j], rates[k]));
      return;
    }
    const [sourceShare, total] = [sum(sources.map((source) => shares[source])), sum(rates)];
    for (let k = 0; k < rates.length; k++) this.rates[k] = add(this.rates[k], multiply(sourceShare, rates[k]));
    for (const source of sources) this.rates[source] = subtract(this.rates[source], multiply(shares[source], total));
  }
}

/** Stores the flow from j to k in `flows[j × states + k]`. */
class FlowMatrix implements FlowSink {
  readonly flows: Term[];

  constructor(private readonly states: number) {
    this.flows = zeros(states * states);
  }

  addFlow(from: number, to: number, flow: Term): void {
    const entry = from * this.states + to;
    this.flows[entry] = add(this.flows[entry], flow);
  }

  addFlows(sources: readonly number[], shares: readonly Term[], rates: readonly Term[]): void {
    for (const j of sources) {
      for (let k = 0; k < rates.length; k++) if (k !== j) this.addFlow(j, k, multiply(shares[j], rates[k]));
    }
  }
}

/** Counts the strategies, plus `vacant` under `ecology` even if the state has no entry for it. */
const countStates = ({ settings }: Subsystem): number => settings.game.strategies.length + +settings.ecology;

function collectFlows<Sink extends FlowSink>(
  system: System,
  inputs: readonly Term[],
  Sink: new (states: number) => Sink,
): Sink[] {
  const states = splitState(system, inputs);
  return system.populations.map((population) => {
    const { flows, infection } = population;
    const sink = new Sink(countStates(population));
    flows.addTo(
      sink,
      states,
      typeof infection === "number" ? infection : inputs[system.names.length + infection.forcing],
    );
    return sink;
  });
}

const joined = (parts: readonly Term[][]): Term[] => ([] as Term[]).concat(...parts);

/** dx/dt */
export function ratesOf(system: System, inputs: readonly Term[]): Term[] {
  return joined(
    collectFlows(system, inputs, NetRates).map(({ rates }, q) => rates.slice(0, system.populations[q].size)),
  );
}

/** Shares one division among all entries, but may leave a lone strategy one rounding error short of 1. */
const timesReciprocal = (value: Term, total: Term): Term => multiply(value, divide(1, total));

/** Flows keep the sum of the shares, so it differs from 1 only after a clamp, or once rounding errors have added up. */
const divideIfNeeded = (value: Term, total: Term): Term =>
  ifRarelyAbove(abs(subtract(total, 1)), 4 * Number.EPSILON, divide(value, total), value);

/** Negative entries become 0, and shares are scaled to sum to 1. */
export function clampAndNormalise(system: System, state: readonly Term[], scale = timesReciprocal): Term[] {
  return joined(
    splitState(system, state).map((own) => {
      const clamped = own.map((value) => ifAbove(NEGLIGIBLE, value, 0, value));
      const total = sum(clamped);
      return system.densities ? clamped : clamped.map((value) => scale(value, total));
    }),
  );
}

/** The state after an Euler step of length `h`. A negative `h` reverses the flows. */
export function eulerStep(system: System, inputs: readonly Term[], h: Term): Term[] {
  return clampAndNormalise(
    system,
    ratesOf(system, inputs).map((rate, i) => add(inputs[i], multiply(h, rate))),
  );
}

/** Calls `visit` for each pair of states between which there can be flows. */
function forEachPair({ settings }: Subsystem, visit: (j: number, k: number) => void): void {
  const { game, active, ecology, mutation } = settings;
  if (ecology) for (const j of active) visit(j, game.strategies.length);
  const mutates = mutation.probability > 0 && mutation.timing === "spontaneous";
  if (ecology && !mutates && !(game.kind === "matrix" && game.patches)) return;
  for (let a = 0; a < active.length; a++) for (let b = a + 1; b < active.length; b++) visit(active[a], active[b]);
}

/** The number of standard normal draws that an Euler–Maruyama step needs. */
export function countNormals({ populations }: System): number {
  let count = 0;
  for (const population of populations) forEachPair(population, () => count++);
  return count;
}

/** The state after an Euler–Maruyama step. `sizes` holds the N of each population. */
export function eulerMaruyamaStep(
  system: System,
  inputs: readonly Term[],
  { h, sizes, normals }: { readonly h: Term; readonly sizes: readonly number[]; readonly normals: readonly Term[] },
): Term[] {
  let next = 0;
  const moved = collectFlows(system, inputs, FlowMatrix).map(({ flows }, q) => {
    const population = system.populations[q];
    const states = countStates(population);
    const net = new NetRates(states);
    const variance = multiply(h, 1 / sizes[q]);
    forEachPair(population, (j, k) => {
      const forward = flows[j * states + k];
      const backward = flows[k * states + j];
      const noise = multiply(normals[next++], sqrt(multiply(variance, add(abs(forward), abs(backward)))));
      net.addFlow(j, k, add(multiply(h, subtract(forward, backward)), noise));
    });
    return net.rates.slice(0, population.size).map((gain, i) => add(inputs[population.first + i], gain));
  });
  return clampAndNormalise(system, joined(moved), divideIfNeeded);
}

/** Whether all flows are 0 in this state. */
export function hasNoFlows(system: System, inputs: readonly number[]): boolean {
  return collectFlows(system, inputs, FlowMatrix).every(({ flows }) => flows.every((flow) => flow === 0));
}
