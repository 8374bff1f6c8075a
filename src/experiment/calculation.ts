// Wraps a calculation as a model, so that it gets sweeps, threads and run folders.
import type { CondensedTable, Model, Observer, Simulation } from "../core/family.ts";
import type { Seed } from "../core/random/seed.ts";
import type { Cell, Column } from "../core/table.ts";

/** A long calculation, which yields wherever it may be paused. */
export type Pausable<Result> = Generator<void, Result>;

export type CalculatedRows = Iterable<readonly Cell[]>;

export type CalculatedTable = { readonly name: string } & Pick<CondensedTable, "columns"> & {
    /** The columns of the rows that the tasks give, and how the rows of all tasks are combined. By default they are joined. */
    readonly parts?: { readonly columns: readonly Column[]; combine(rows: Cell[][]): CalculatedRows };
  };

/** Runs a calculation to its end. */
export function finish<Result>(calculation: Pausable<Result>): Result {
  for (;;) {
    const { done, value } = calculation.next();
    if (done) return value;
  }
}

/** The observed table from which a calculation's table is condensed. Every model must have `series`. */
const sourceOf = (index: number): string => (index === 0 ? "series" : `series-${index}`);

/** Its time is 0 until it is done, and then 1. Nothing is saved, so an interrupted calculation starts again. */
class Calculation implements Simulation<undefined> {
  readonly state = undefined;
  readonly observers: Record<string, Observer> = {};
  private rows?: readonly CalculatedRows[];

  constructor(
    tableCount: number,
    private readonly calculation: Pausable<readonly CalculatedRows[]>,
  ) {
    for (let index = 0; index < tableCount; index++) {
      this.observers[sourceOf(index)] = (emit) => {
        for (const row of this.rows?.[index] ?? []) emit(row);
      };
    }
  }

  get time(): number {
    return this.rows ? 1 : 0;
  }

  get absorbed(): boolean {
    return this.rows !== undefined;
  }

  advanceTo(_time: number, pause?: () => boolean): boolean {
    do this.step();
    while (!this.rows && !pause?.());
    return this.absorbed;
  }

  step(): void {
    if (this.rows) return;
    const { done, value } = this.calculation.next();
    if (done) this.rows = value;
  }

  save(): Record<string, never> {
    return {};
  }

  restore(): void {}
}

function condensedOf({ columns, parts }: CalculatedTable, source: string): CondensedTable {
  return {
    source,
    columns,
    isSameAtAllPoints: !parts,
    start() {
      const rows: Cell[][] = [];
      return {
        add: ([_replicate, _t, ...cells]) => rows.push(cells),
        finish(emit) {
          for (const row of parts?.combine(rows) ?? rows) emit(row);
        },
      };
    },
  };
}

/** `calculate` does one task, and gives its rows for each of the `tables`. These have no `replicate` or `t`. */
export function calculationModel(
  tables: readonly CalculatedTable[],
  calculate: (seed: Seed, task: number) => Pausable<readonly CalculatedRows[]>,
): Model<undefined> {
  return {
    timeless: true,
    tables: Object.fromEntries(
      tables.map((table, i) => [sourceOf(i), { columns: (table.parts ?? table).columns, when: "end" }]),
    ),
    condensed: Object.fromEntries(tables.map((table, i) => [table.name, condensedOf(table, sourceOf(i))])),
    create: (seed, { replicate }) => new Calculation(tables.length, calculate(seed, replicate)),
  };
}
