// Responses relative to a control: y_V is V over the mean of V in the matching rows of the control treatment.
import { checkAll, ScenarioError } from "../../../core/checking/errors.ts";
import { counted, quoted, suggest } from "../../../core/checking/wording.ts";
import type { DerivedColumns } from "../../../core/family.ts";
import { type Cell, type Column, type ColumnValues, numberColumns, Table } from "../../../core/table.ts";
import { checkNumberColumns } from "../columns.ts";

export interface RelativeOptions {
  /** Columns of numbers. Each V gives a column `y_V`. */
  readonly of: readonly string[];
  /** The control's `treatment`; by default 0. */
  readonly control?: number;
  /** The columns that match a row to its controls; by default the sweep's columns and `t`. */
  readonly by?: readonly string[];
}

const isNumber = (cell: Cell): cell is number => typeof cell === "number" && !Number.isNaN(cell);

class Controls {
  /** For each group of rows, the sum and the count of each variable. */
  private readonly groups = new Map<string, number[]>();
  private readonly variables: readonly number[];
  private readonly keys: readonly number[];
  private readonly treatment: number;
  private readonly control: number;

  constructor({ of, control = 0, by }: RelativeOptions, columns: readonly string[], sweepColumns: readonly string[]) {
    const indexOf = (name: string, key: string): number => {
      if (columns.includes(name)) return columns.indexOf(name);
      throw new ScenarioError(["relative", key], `there is no column ${quoted(name)}. ${suggest(name, columns)}`);
    };
    this.variables = of.map((name) => indexOf(name, "of"));
    this.keys = (by ?? [...sweepColumns, "t"]).map((name) => indexOf(name, "by"));
    this.treatment = indexOf("treatment", "control");
    this.control = control;
  }

  learn(row: readonly Cell[]): void {
    if (row[this.treatment] !== this.control) return;
    const key = this.keyOf(row);
    const totals = this.groups.get(key) ?? new Array<number>(2 * this.variables.length).fill(0);
    this.groups.set(key, totals);
    for (const [i, column] of this.variables.entries()) {
      const cell = row[column];
      if (!isNumber(cell)) continue;
      totals[2 * i] += cell;
      totals[2 * i + 1]++;
    }
  }

  derive(row: readonly Cell[]): Cell[] {
    const totals = this.groups.get(this.keyOf(row));
    return this.variables.map((column, i) => {
      const cell = row[column];
      if (!isNumber(cell) || !totals?.[2 * i + 1]) return null;
      const mean = totals[2 * i] / totals[2 * i + 1];
      if (mean === 0) return cell === 0 ? 1 : null;
      return cell / mean;
    });
  }

  private keyOf(row: readonly Cell[]): string {
    return JSON.stringify(this.keys.map((column) => row[column]));
  }
}

const relativeNames = ({ of }: RelativeOptions): string[] => of.map((name) => `y_${name}`);

export function prepareRelative(
  options: RelativeOptions,
  series: readonly Column[],
  treatments: number,
): DerivedColumns {
  const { of, control = 0 } = options;
  checkAll(
    () => checkNumberColumns(of, series, ["relative", "of"]),
    () => {
      if (control < treatments) return;
      const problem = `there is no treatment ${control}: exposure has ${counted(treatments, "treatment")}`;
      throw new ScenarioError(["relative", "control"], `${problem}. Use 0 to ${treatments - 1}.`);
    },
  );
  return {
    columns: numberColumns(...relativeNames(options)),
    settings: { "relative.control": control, "relative.by": options.by },
    start: (columns, sweepColumns) => new Controls(options, columns, sweepColumns),
  };
}

/**
 * `table` with a column `y_V` for each V in `of`, as the key `relative` gives them for `series`:
 * `relative(tables.individuals, { of: ["S"], by: ["t", "cohort"] })`. 0/0 is 1, and any other x/0 is empty.
 */
export function relative(table: Table, options: RelativeOptions): Table {
  const { columns } = table;
  const sweepColumns = columns.slice(0, columns.indexOf(columns.includes("replicate") ? "replicate" : "t"));
  for (const name of options.of) table.numbers(name);
  const controls = new Controls(options, columns, sweepColumns);
  const data = columns.map((name) => table.column(name));
  const rowAt = (row: number): Cell[] => data.map((values) => values[row]);

  for (let row = 0; row < table.rowCount; row++) controls.learn(rowAt(row));
  const responses = options.of.map(() => new Float64Array(table.rowCount));
  for (let row = 0; row < table.rowCount; row++) {
    for (const [i, cell] of controls.derive(rowAt(row)).entries()) responses[i][row] = (cell ?? NaN) as number;
  }
  const all: ColumnValues[] = [...data, ...responses];
  return new Table(new Map([...columns, ...relativeNames(options)].map((name, i) => [name, all[i]])));
}
