// Tables of a run in progress, from which the figures of `evarium plot` are drawn live. The lab observes them itself,
// so a view does not depend on what the scenario records.
import { type Cell, Table } from "../core/table.ts";
import { assembleTables } from "../experiment/assembly.ts";
import { taskColumns } from "../experiment/layout.ts";
import { RowBuffer } from "../experiment/rows.ts";
import type { Panel } from "../plots/figure.ts";
import type { FigureSet } from "../plots/figure-set.ts";
import type { FigureOptions } from "../plots/options.ts";
import { PlotData } from "../plots/plot-data.ts";
import type { MenuChoices } from "./protocol.ts";
import { menusOf, type View } from "./view.ts";
import type { WatchedRun } from "./watched-run.ts";

export type Tables = Readonly<Record<string, Table>>;

/** The rows of each treatment at one time, from `replicate` on. */
type Snapshot = readonly (readonly Cell[])[][];

export interface LiveFigure {
  /** Its name in `evarium plot`. */
  readonly name: string;
  readonly title: string;
  readonly menus?: Readonly<Record<string, readonly string[]>>;
  /** A sentence to add to its caption. */
  readonly note?: string;
  /** The tables that it needs besides `series`. It is drawn from the last of them. */
  tables?(): Tables;
  options?(chosen: MenuChoices): FigureOptions;
}

/** The shortest time axis of a run that may stop at any time. */
const MIN_END = 10;
const MAX_TIMES = 1024;
/** The number of times kept of any table other than `series`. */
export const MAX_SNAPSHOTS = 256;
/** If `MAX_TIMES` times of `series` would have more cells than this, only `MAX_SNAPSHOTS` are kept. */
const MAX_CELLS = 400_000;

export class LiveTables {
  /** The family's figures for the run at its start. */
  readonly figureSet: FigureSet;
  private readonly history: () => Map<number, Snapshot>;
  private latest?: { readonly changes: number; readonly series: Table };

  constructor(
    readonly run: WatchedRun,
    private readonly figureSetOf: (data: PlotData) => FigureSet,
  ) {
    const cells = this.observe("series").flat(2).length;
    const max = MAX_CELLS / cells >= MAX_TIMES ? MAX_TIMES : MAX_SNAPSHOTS;
    this.history = run.remember(() => this.observe("series"), max);
    this.figureSet = figureSetOf(this.plotData());
  }

  get series(): Table {
    const { changes } = this.run;
    if (this.latest?.changes !== changes)
      this.latest = { changes, series: this.assemble([...this.history().values()]) };
    return this.latest.series;
  }

  /** The columns of `series` that measure something. */
  get measures(): string[] {
    const { series } = this;
    const leading = series.columns.indexOf(this.run.model.variants?.column ?? "t");
    return series.columns.slice(leading + 1).filter((name) => series.column(name) instanceof Float64Array);
  }

  /** The end of all time axes. It doubles whenever the run passes it, so that the axes rarely move. */
  get end(): number {
    const { scenario, times, time } = this.run;
    let end = (scenario.stop === undefined ? times.until : Math.min(MIN_END, times.until)) || 1;
    while (end < time) end *= 2;
    return end;
  }

  /** `series` at just these times, to go with a shorter history. */
  private seriesAt(times: Iterable<number>): Table {
    const history = this.history();
    return this.assemble(Array.from(times, (time) => history.get(time) ?? []));
  }

  /** Returns a function that observes a table at the current time. */
  present(table: string): () => Tables {
    return () => ({ [table]: this.tableOf(table, [this.observe(table)]) });
  }

  /** Starts to keep a table's history. Returns a function that reads it, with `series` at the same times. */
  follow(table: string): () => Tables {
    const read = this.run.remember(() => this.observe(table), MAX_SNAPSHOTS);
    return () => {
      const history = read();
      return { series: this.seriesAt(history.keys()), [table]: this.tableOf(table, [...history.values()]) };
    };
  }

  plotData(tables: Tables = {}, options: FigureOptions = {}): PlotData {
    const { scenario: given, seed, family, inputs } = this.run.experiment;
    // The theory in a figure, such as its rest points, is that of the params in force.
    const scenario = { ...given, params: { ...(given.params as object), ...this.run.steered } };
    const all = { series: tables.series ?? this.series, ...tables };
    return new PlotData({ tables: all, scenario, seed, inputs, end: this.end }, family, options);
  }

  /** Whether the family has such a figure for this scenario. */
  offers(name: string): boolean {
    return this.figureSet.definitions.some((definition) => definition.name === name);
  }

  view({ name, title, menus = {}, note = "", tables, options }: LiveFigure): View {
    return {
      name,
      title,
      group: "Figures",
      menus: menusOf(menus),
      figure: (chosen) => {
        const given = tables?.() ?? {};
        const data = this.plotData(given, { figures: [name], ...options?.(chosen) });
        const definition = this.figureSetOf(data).definitions.find((one) => one.name === name);
        const figure = definition?.draw(Object.keys(given).at(-1) ?? "series");
        if (!figure) return undefined;
        const panels = figure.panels.map((panel) => this.overWholeRun(panel));
        return { ...figure, panels, caption: [...figure.caption, note] };
      },
    };
  }

  /** Extends a time axis to `end`. A raster fills its panel whatever the axes say, so its axis is left alone. */
  private overWholeRun(panel: Panel): Panel {
    const { x, layers } = panel;
    const stays = x.title !== this.figureSet.titleOf("t") || x.ticks || layers.some(({ kind }) => kind === "raster");
    return stays
      ? panel
      : { ...panel, x: { ...x, domain: [Math.min(0, x.domain?.[0] ?? 0), Math.max(this.end, x.domain?.[1] ?? 0)] } };
  }

  private observe(table: string): Snapshot {
    const { simulations, model, choice } = this.run;
    return simulations.map((simulation, variant) => {
      const rows: Cell[][] = [];
      const first = [choice.replicate, simulation.time, ...(model.variants ? [variant] : [])];
      simulation.observers[table]((cells) => rows.push([...first, ...Array.from(cells)]));
      return rows;
    });
  }

  /** Treatment after treatment, as the command line writes them. */
  private rowsOf(snapshots: readonly Snapshot[]): (readonly Cell[])[] {
    return this.run.simulations.flatMap((_, variant) => snapshots.flatMap((snapshot) => snapshot[variant] ?? []));
  }

  private tableOf(table: string, snapshots: readonly Snapshot[]): Table {
    const {
      experiment: { sweep },
      model,
      choice,
    } = this.run;
    const point = sweep.cellsAt(choice.point);
    const rows = this.rowsOf(snapshots).map((row) => [...point, ...row]);
    return Table.fromRows([...sweep.columns, ...taskColumns(model, table)], rows);
  }

  /** Adds the sweep's columns, and those that are derived. */
  private assemble(snapshots: readonly Snapshot[]): Table {
    const { experiment, choice } = this.run;
    const buffer = new RowBuffer(experiment.layout.observed.series);
    for (const row of this.rowsOf(snapshots)) buffer.add([choice.point], row);
    return assembleTables(experiment, [{ series: buffer.block() }]).series;
  }
}
