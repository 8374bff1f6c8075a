// The sufficient statistics of many runs, and the table that is computed from them.
import type { CondensedTable } from "../../../../core/family.ts";
import { wilsonInterval } from "../../../../core/numerics/confidence.ts";
import { type Cell, numberColumns } from "../../../../core/table.ts";
import { type NodeNames, nameCells, nameColumns } from "../../../../graphs/names.ts";

export type Outcome = "fixed" | "lost" | "undecided";

/** The count, the mean, and the sum of squared deviations from it. */
type Moments = readonly [count: number, mean: number, squares: number];

/** Pools the moments of two samples without cancellation (Chan, Golub and LeVeque). */
function pooled(a: Moments, b: Moments): Moments {
  if (a[0] === 0 || b[0] === 0) return a[0] === 0 ? b : a;
  const count = a[0] + b[0];
  const gap = b[1] - a[1];
  return [count, a[1] + (gap * b[0]) / count, a[2] + b[2] + (gap * gap * a[0] * b[0]) / count];
}

function meanAndError([count, mean, squares]: Moments): Cell[] {
  return [count > 0 ? mean : null, count > 1 ? Math.sqrt(squares / (count - 1) / count) : null];
}

export const TALLY_COLUMNS = numberColumns(
  ...["node", "undecided"],
  ...["fixed", "fixation_time", "fixation_squares"],
  ...["lost", "loss_time", "loss_squares"],
);

/** The counts and times of the runs that started on `node`, or on any node if that is −1. */
export class Tally {
  private undecided = 0;
  private fixed: Moments = [0, 0, 0];
  private lost: Moments = [0, 0, 0];

  constructor(readonly node: number) {}

  add(outcome: Outcome, time: number): void {
    if (outcome === "undecided") this.undecided++;
    else this[outcome] = pooled(this[outcome], [1, time, 0]);
  }

  /** Adds the runs of another tally, given by its `cells`. */
  merge(cells: readonly number[]): this {
    this.undecided += cells[1];
    this.fixed = pooled(this.fixed, [cells[2], cells[3], cells[4]]);
    this.lost = pooled(this.lost, [cells[5], cells[6], cells[7]]);
    return this;
  }

  /** In the order of `TALLY_COLUMNS`. */
  cells(): number[] {
    return [this.node, this.undecided, ...this.fixed, ...this.lost];
  }

  statistics(): Cell[] {
    const { fixed, lost, undecided } = this;
    const samples = fixed[0] + lost[0] + undecided;
    const p = fixed[0] / samples;
    return [
      ...[samples, fixed[0], lost[0], undecided],
      ...[p, Math.sqrt((p * (1 - p)) / samples), ...wilsonInterval(p, samples)],
      ...[fixed, lost, pooled(fixed, lost)].flatMap(meanAndError),
    ];
  }
}

/** The table `fixation`, from the tallies of as many blocks as there are so far. */
export function statisticsTable(byNode: boolean, names: NodeNames): CondensedTable {
  return {
    source: "series",
    columns: numberColumns(
      ...(byNode ? ["node"] : []),
      ...["samples", "fixed", "lost", "undecided"],
      ...["probability", "probability_se", "probability_low", "probability_high"],
      ...["fixation_time", "loss_time", "absorption_time"].flatMap((name) => [name, `${name}_se`]),
    ).concat(nameColumns(names)),
    isSameAtAllPoints: !names,
    start() {
      const tallies = new Map<number, Tally>();
      return {
        add(row) {
          const [_replicate, _t, ...cells] = row as number[];
          tallies.set(cells[0], (tallies.get(cells[0]) ?? new Tally(cells[0])).merge(cells));
        },
        finish(emit) {
          for (const [node, tally] of tallies)
            emit([...(byNode ? [node] : []), ...tally.statistics(), ...nameCells(names, node)]);
        },
      };
    },
  };
}
