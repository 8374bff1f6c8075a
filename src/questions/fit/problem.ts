// What the search, the profiles and ABC know of a model and its data.
import type { Model } from "../../core/family.ts";
import type { Seed } from "../../core/random/seed.ts";
import type { Cell } from "../../core/table.ts";
import { type ValueRange, valueInRange } from "../../experiment/value-range.ts";

export interface Parameter extends ValueRange {
  /** A name in `params`, or a dotted key path. */
  readonly name: string;
}

export type DataSet = "fit" | "validation";

export interface Observation {
  readonly set: DataSet;
  /** Its conditions, in words. */
  readonly treatment: string;
  readonly variable: string;
  readonly t: number;
  readonly observed: number;
}

/** −ln L near some parameters: its slope and its expected curvature along each prediction. */
export interface Linearisation {
  readonly nll: number;
  readonly predicted: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

export interface WeightedSet {
  readonly values: readonly number[];
  readonly weight: number;
}

export type QualityRow = [set: DataSet, statistic: string, treatment: Cell, value: number];

/** Methods take the values of the `parameters`, and throw if the model fails there. */
export interface Problem extends Pick<Model, "unusedKeys"> {
  readonly parameters: readonly Parameter[];
  /** Values that were estimated beforehand, and are held while the parameters vary. */
  readonly held: readonly (readonly [name: string, value: number])[];
  /** The parameters that the likelihood estimates by itself, such as standard deviations. */
  readonly implicitParameters: number;
  /** Those that are fitted come first. */
  readonly observations: readonly Observation[];
  /** The time of the last observation, if the model has no end of its own. */
  readonly until?: number;
  /** The unit of a survival test's concentrations, if it names one. */
  readonly unit?: string;
  /** Set if an evaluation takes microseconds, so that many more can be afforded. */
  readonly isFast: boolean;
  nll(values: readonly number[], set: DataSet): number;
  /** Given if the likelihood can be maximised by Fisher scoring. */
  linearise?(values: readonly number[]): Linearisation;
  /** The expected value of each observation, in the run with this seed; by default the seed that `nll` uses. */
  predict(values: readonly number[], seed?: Seed): Float64Array;
  /** Like `predict`, with the noise of counting. */
  simulate(values: readonly number[], seed: Seed): Float64Array;
  /** Predictions of the kind that users will ask for, on a log scale. The sample includes the sets at which they are extreme. */
  readonly typicalPredictions?: readonly ((values: readonly number[]) => number)[];
  /** Further rows of the table `quality`. `sample` describes the uncertainty of the parameters. */
  criteria?(values: readonly number[], sample: readonly WeightedSet[]): QualityRow[];
  /** Reasons why the errors of the data, at these estimates, make the intervals too narrow. */
  errorWarnings?(values: readonly number[]): string[];
  /** What it means that a parameter's interval reaches this end of its range, if that is known. */
  explainOpen?(name: string, end: "low" | "high"): string | undefined;
}

/** The methods work in the unit cube, in which each coordinate is a fraction of a parameter's range, on its scale. */
export type UnitPoint = readonly number[];

export const valuesAt = ({ parameters }: Problem, point: UnitPoint): number[] =>
  parameters.map((parameter, i) => valueInRange(parameter, point[i]));

/** The result of `evaluate`, or nothing if the model fails. A fit goes on after such a failure. */
export function unlessFailing<T>(evaluate: () => T): T | undefined {
  try {
    return evaluate();
  } catch {
    return undefined;
  }
}
