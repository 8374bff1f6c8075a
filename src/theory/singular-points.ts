// The singular points of adaptive dynamics (Geritz, Kisdi, Meszéna and Metz 1998, Evol. Ecol. 12, 35).
import { findZero } from "../core/numerics/roots.ts";
import type { Pausable } from "../experiment/calculation.ts";
import { type Estimate, extrapolate, stepsFrom } from "./derivative.ts";

/** A population with one trait value, at its equilibrium. */
export interface Resident {
  readonly size: number;
  /** The size of the terms whose difference is the invasion fitness. It sets the rounding error. */
  readonly scale: number;
  fitnessOf(mutant: number): number;
}

/** Why a resident has no equilibrium: it dies out, or it does not settle. */
export type NoEquilibrium = "extinct" | "unsettled";

export interface AdaptiveDynamics {
  readonly trait: string;
  /** The ends of the trait's space; infinite where there is none. */
  readonly bounds: readonly [number, number];
  /** Set if the two ends are one point. Trait values beyond them then wrap around. */
  readonly isPeriodic?: boolean;
  residentAt(value: number): Resident | NoEquilibrium;
}

export type Kind = "stable" | "branching" | "garden-of-eden" | "repeller" | "degenerate";

export interface SingularPoint {
  readonly value: number;
  readonly kind: Kind;
  readonly convergence: number;
  readonly curvature: number;
  readonly size: number;
}

/** A resident value of the search, with its selection gradient. `sign` is 0 within rounding error, and NaN if undefined. */
export interface Probe {
  readonly value: number;
  readonly gradient: number;
  readonly sign: number;
}

const INTERVALS = 512;
/** The relative rounding error of an invasion fitness. */
const ROUNDING = 1e-15;
/** This many probes in a row without selection are a neutral stretch, not a singular point. */
export const NEUTRAL_PROBES = 8;

export class SingularPointSearch {
  /** The values that are scanned. Around a whole circle they overlap, since a singular point can lie where its ends meet. */
  private readonly range: readonly [number, number];
  private readonly span: number;
  private readonly isCircle: boolean;

  constructor(
    private readonly dynamics: AdaptiveDynamics,
    [low, high]: readonly [number, number],
  ) {
    this.isCircle = !!dynamics.isPeriodic && low === dynamics.bounds[0] && high === dynamics.bounds[1];
    const overlap = this.isCircle ? (high - low) / 50 : 0;
    this.range = [low - overlap, high + overlap];
    this.span = this.range[1] - this.range[0];
  }

  /** The selection gradient on a grid, whose ends lie just inside the range. */
  *scan(): Pausable<Probe[]> {
    const probes: Probe[] = [];
    for (let i = 0; i <= INTERVALS; i++) {
      const value = this.range[0] + this.span * Math.min(Math.max(i / INTERVALS, 1e-6), 1 - 1e-6);
      const resident = this.dynamics.residentAt(value);
      const [gradient, noise] = typeof resident === "string" ? [NaN, 0] : this.roughGradient(resident, value);
      probes.push({ value, gradient, sign: Math.abs(gradient) <= noise ? 0 : Math.sign(gradient) });
      if (i % 16 === 0) yield;
    }
    return probes;
  }

  *singularPoints(probes: readonly Probe[]): Pausable<SingularPoint[]> {
    const sizes = probes.flatMap(({ gradient, sign }) => (sign ? Math.abs(gradient) : [])).sort((a, b) => a - b);
    // A second derivative this far below the typical one cannot be told from 0, as the point itself is not exact.
    const negligible = (1e-6 * (sizes[sizes.length >> 1] ?? 0)) / this.span;
    const values: number[] = [];
    let last = -1;
    for (const [i, probe] of probes.entries()) {
      if (probe.sign === 0) continue;
      const from = probes[last];
      if (from?.sign === -probe.sign && i - last <= NEUTRAL_PROBES) values.push(...this.zeroBetween(from, probe));
      else if (from?.sign === probe.sign && isDip(probes, last, i)) values.push(...this.zerosInDip(probes, last, i));
      last = i;
      if (i % 16 === 0) yield;
    }
    return this.withoutOverlap(values)
      .sort((a, b) => a - b)
      .map((value) => this.classify(value, negligible));
  }

  private withoutOverlap(values: number[]): number[] {
    if (!this.isCircle) return values;
    const [low, high] = this.dynamics.bounds;
    const error = 1e-7 * this.span;
    return values.filter((value) => value > low - error && value < high - error).map((value) => Math.max(low, value));
  }

  /** The largest step of a difference at `x`. No step leaves the range, outside which rates may be undefined. */
  private reach(x: number): number {
    const [low, high] = this.range;
    return Math.min(this.span / 64, (x - low) / 2, (high - x) / 2);
  }

  /** One central difference, and its rounding error. */
  private roughGradient({ fitnessOf, scale }: Resident, x: number): [number, number] {
    const step = Math.min(1e-6 * this.span, this.reach(x));
    return [(fitnessOf(x + step) - fitnessOf(x - step)) / (2 * step), (4 * ROUNDING * scale) / step];
  }

  private gradient(x: number): Estimate {
    const resident = this.dynamics.residentAt(x);
    if (typeof resident === "string") return { value: NaN, error: Infinity };
    return this.slope(resident.fitnessOf, x, ROUNDING * resident.scale);
  }

  /** The derivative of a function whose values have the error `noise`. */
  private slope(f: (x: number) => number, x: number, noise: number): Estimate {
    const steps = stepsFrom(this.reach(x));
    const quotients = steps.map((step) => (f(x + step) - f(x - step)) / (x + step - (x - step)));
    return extrapolate(quotients, 2, (i) => noise / steps[i]);
  }

  private convergence(x: number): Estimate {
    return this.slope((resident) => this.gradient(resident).value, x, this.gradient(x).error);
  }

  private zeroOf(f: (x: number) => number, from: number, to: number): number[] {
    const [atFrom, atTo] = [f(from), f(to)];
    return atFrom * atTo < 0 ? [findZero(f, { from, atFrom, to, atTo }, 1e-12 * this.span)] : [];
  }

  /** The gradient also changes its sign at a pole, which is no singular point. */
  private zeroBetween(from: Omit<Probe, "sign">, to: Omit<Probe, "sign">): number[] {
    const gradient = (x: number): number => this.gradient(x).value;
    const limit = Math.max(Math.abs(from.gradient), Math.abs(to.gradient));
    return this.zeroOf(gradient, from.value, to.value).filter((x) => Math.abs(gradient(x)) <= limit);
  }

  /** Where the gradient nears 0 and turns back, it may touch 0, or cross it twice between two probes. */
  private zerosInDip(probes: readonly Probe[], first: number, last: number): number[] {
    const [from, to] = [probes[last - first > 1 ? first : first - 1], probes[last]];
    return this.zeroOf((x) => this.convergence(x).value, from.value, to.value).flatMap((value) => {
      const { value: gradient, error } = this.gradient(value);
      if (Math.abs(gradient) <= 10 * error) return [value];
      return [...this.zeroBetween(from, { value, gradient }), ...this.zeroBetween({ value, gradient }, to)];
    });
  }

  private classify(value: number, negligible: number): SingularPoint {
    const { fitnessOf, scale, size } = this.dynamics.residentAt(value) as Resident;
    const steps = stepsFrom(this.reach(value));
    const own = fitnessOf(value);
    const quotients = steps.map((step) => (fitnessOf(value + step) - 2 * own + fitnessOf(value - step)) / step / step);
    const curvature = extrapolate(quotients, 2, (i) => (4 * ROUNDING * scale) / steps[i] / steps[i]);
    const convergence = this.convergence(value);

    const isSignUnknown = (one: Estimate): boolean => !(Math.abs(one.value) > 4 * one.error + negligible);
    const kinds: Kind[] = convergence.value < 0 ? ["stable", "branching"] : ["garden-of-eden", "repeller"];
    const kind = [curvature, convergence].some(isSignUnknown) ? "degenerate" : kinds[+(curvature.value > 0)];
    return { value, kind, convergence: convergence.value, curvature: curvature.value, size };
  }
}

/** Whether the gradient, of one sign at the probes `first` and `last`, may reach 0 near them. */
function isDip(probes: readonly Probe[], first: number, last: number): boolean {
  if (last - first > 1) return last - first <= NEUTRAL_PROBES;
  if (probes[first - 1]?.sign !== probes[first].sign) return false;
  const [before, least, after] = [first - 1, first, last].map((i) => Math.abs(probes[i].gradient));
  return least < before && least <= after && least < before + after - 2 * least;
}
