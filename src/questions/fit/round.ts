// A fit is made in rounds. The tasks of a round are independent, and their results decide the next round.
import type { Seed } from "../../core/random/seed.ts";
import type { Cell } from "../../core/table.ts";
import type { Pausable } from "../../experiment/calculation.ts";
import type { Problem, QualityRow } from "./problem.ts";

/** All that a round knows of the earlier ones. Plans and results must survive JSON, so they hold only finite numbers. */
export interface Plan {
  readonly stage: string;
  readonly tasks: number;
}

export interface Estimate {
  readonly estimate: number;
  readonly low: number;
  readonly high: number;
  readonly open?: "low" | "high" | "both";
}

/** What the last round adds to the estimates. Lists by observation hold `null` where the model gives no number. */
export interface Report {
  readonly quality: readonly QualityRow[];
  /** For each observation: its prediction, and the low and high end of that one's interval. */
  readonly predictions: readonly (readonly Cell[])[];
  readonly profiles: readonly (readonly Cell[])[];
  readonly sample: readonly { readonly values: readonly number[]; readonly nll?: number; readonly weight?: number }[];
}

export type Round<Result = unknown> = { run(task: number, seed: Seed): Pausable<Result> } & (
  | { next(results: readonly Result[]): Plan }
  | {
      /** In the order of the parameters. */
      readonly estimates: readonly Estimate[];
      readonly warnings: readonly string[];
      report(results: readonly Result[]): Report;
    }
);

/** How many of `total` items fall to one of a round's tasks. */
export const shareOf = (total: number, { tasks }: Plan, task: number): number =>
  Math.floor((total * (task + 1)) / tasks) - Math.floor((total * task) / tasks);

export function openEnds(isLowOpen: boolean, isHighOpen: boolean): Estimate["open"] {
  return isLowOpen ? (isHighOpen ? "both" : "low") : isHighOpen ? "high" : undefined;
}

/** Four digits, for a message. */
export const rounded = (value: number): number => Number(value.toPrecision(4));

/** With more parameters, the range of a prediction over the sample falls short of its interval by over 5 % on average. */
const MAX_COVERED_PARAMETERS = 4;

/** A warning, if `what` are ranges over a sample of so many parameters that it misses their ends. */
export function narrowIntervals(parameters: number, what: string): string[] {
  if (parameters <= MAX_COVERED_PARAMETERS) return [];
  const problem = `with ${parameters} estimated parameters, ${what} can be too narrow`;
  return [`${problem}: by up to a sixth with 5, and a third with 8. Allow for that, or estimate fewer.`];
}

/** Says which parameters the data do not determine, and what is still known of them. */
export function openWarnings(
  problem: Pick<Problem, "parameters" | "explainOpen">,
  estimates: readonly Estimate[],
): string[] {
  return problem.parameters.flatMap(({ name, from, to }, i) => {
    const { low, high, open } = estimates[i];
    if (!open) return [];
    if (open === "both") {
      return `the data do not determine ${name}: values at both ends of its range, ${rounded(from)} and ${rounded(to)}, fit them. Its estimate means nothing.`;
    }
    const [known, end] = open === "low" ? [`at most ${rounded(high)}`, from] : [`at least ${rounded(low)}`, to];
    const finding = `the data say only that ${name} is ${known}: its interval reaches the end of its range, ${rounded(end)}.`;
    return `${finding} ${problem.explainOpen?.(name, open) ?? "Do not rely on its estimate, and widen the range if values beyond it are possible."}`;
  });
}
