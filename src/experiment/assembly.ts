// Turns the rows of tasks, in task order, into output tables: adds the sweep's and the derived columns, and condenses.
import type { CondensedTable, DerivedColumns } from "../core/family.ts";
import { clamp } from "../core/numerics/math.ts";
import type { Cell, Table } from "../core/table.ts";
import type { Experiment } from "./experiment.ts";
import type { OutputTable } from "./layout.ts";
import { CELLS_PER_BLOCK, forEachRow, piecesOf, type RowBlock, RowBuffer, type Rows, tableOf } from "./rows.ts";

export type WriteBlock = (table: string, block: RowBlock) => void;

/** Small, so that the copies made while writing a file stay in the CPU cache and their memory is soon reused. */
const CELLS_PER_PIECE = 1 << 12;

/** An output table while it is assembled. `open` is the sweep point that is being condensed. */
interface PendingTable extends OutputTable {
  readonly name: string;
  readonly buffer: RowBuffer;
  open?: { readonly point: number; readonly condenser: ReturnType<CondensedTable["start"]> };
}

export class TableAssembler {
  private readonly outputs: readonly PendingTable[];
  private readonly derivation?: ReturnType<DerivedColumns["start"]>;
  private latest = { point: -1, cells: [] as Cell[] };

  constructor(
    private readonly experiment: Experiment,
    private readonly write: WriteBlock,
  ) {
    const { layout, sweep } = experiment;
    this.outputs = Object.entries(layout.outputs).map(([name, output]) => {
      return { ...output, name, buffer: new RowBuffer(output.columns) };
    });
    const sweepNames = sweep.columns.map(({ name }) => name);
    const taskNames = layout.observed.series?.slice(1).map(({ name }) => name);
    this.derivation = layout.derived?.start([...sweepNames, ...taskNames], sweepNames);
  }

  /** If the layout has derived columns, all rows must pass through here before `add` is first called. */
  learn(rows: Rows): void {
    const { derivation } = this;
    if (!derivation || !rows.series) return;
    this.visit("series", rows.series, (point, cells) => derivation.learn(this.sweepCells(point).concat(cells)));
  }

  add(rows: Rows): void {
    for (const output of this.outputs.filter(({ source }) => Object.hasOwn(rows, source))) {
      const { length } = this.experiment.layout.observed[output.source];
      const block = rows[output.source];
      // Each piece carries all the block's texts, so it gets at least as many rows as there are texts.
      const cells = clamp(length * block.texts.length, CELLS_PER_PIECE, 2 * CELLS_PER_BLOCK);
      for (const piece of piecesOf(block, length, cells)) this.addBlock(output, piece);
    }
  }

  finish(): void {
    for (const output of this.outputs) {
      this.closePoint(output);
      this.flush(output);
    }
  }

  private addBlock(output: PendingTable, block: RowBlock): void {
    const { name, source, condensed, buffer } = output;
    const derivation = source === "series" ? this.derivation : undefined;
    if (!derivation && !condensed) {
      this.write(name, this.withSweep(output, block));
      return;
    }
    this.visit(source, block, (point, observed) => {
      const cells = derivation ? observed.concat(derivation.derive(this.sweepCells(point).concat(observed))) : observed;
      if (!condensed) return buffer.add(this.sweepCells(point), cells);
      if (output.open?.point !== point) this.closePoint(output);
      output.open ??= { point, condenser: condensed.start(point) };
      output.open.condenser.add(cells);
    });
    this.flush(output);
  }

  private visit(table: string, block: RowBlock, visit: (point: number, cells: readonly Cell[]) => void): void {
    forEachRow(block, this.experiment.layout.observed[table], (row) => visit(row[0] as number, row.slice(1)));
  }

  /** Replaces the point's index by the sweep's columns. This is the fast path, which most rows take. */
  private withSweep({ columns }: PendingTable, block: RowBlock): RowBlock {
    const source = block.values;
    const width = columns.length - this.experiment.sweep.columns.length + 1;
    const values = new Float64Array((source.length / width) * columns.length);
    const texts = [...block.texts];
    const swept = new Float64Array(columns.length - width + 1);
    let point = -1;
    for (let row = 0, next = 0; row < source.length; row += width) {
      if (source[row] !== point) {
        point = source[row];
        swept.set(this.sweepCells(point).map((cell) => (typeof cell === "number" ? cell : texts.push(cell ?? "") - 1)));
      }
      for (let i = 0; i < swept.length; i++) values[next++] = swept[i];
      for (let i = 1; i < width; i++) values[next++] = source[row + i];
    }
    return { values, texts };
  }

  private sweepCells(point: number): readonly Cell[] {
    if (this.latest.point !== point) this.latest = { point, cells: this.experiment.sweep.cellsAt(point) };
    return this.latest.cells;
  }

  private closePoint(output: PendingTable): void {
    const { open, buffer } = output;
    open?.condenser.finish((cells) => {
      buffer.add(this.sweepCells(open.point), cells);
      if (buffer.length >= CELLS_PER_BLOCK) this.flush(output);
    });
    output.open = undefined;
  }

  private flush({ name, buffer }: PendingTable): void {
    if (buffer.length > 0) this.write(name, buffer.block());
    buffer.clear();
  }
}

/** Assembles all tables of a run whose rows are in memory. */
export function assembleTables(experiment: Experiment, parts: readonly Rows[]): Record<string, Table> {
  const outputs = Object.entries(experiment.layout.outputs);
  const blocks = Object.fromEntries(outputs.map(([name]) => [name, [] as RowBlock[]]));
  const assembler = new TableAssembler(experiment, (table, block) => blocks[table].push(block));
  for (const rows of parts) assembler.learn(rows);
  for (const rows of parts) assembler.add(rows);
  assembler.finish();
  return Object.fromEntries(outputs.map(([name, { columns }]) => [name, tableOf(blocks[name], columns)]));
}
