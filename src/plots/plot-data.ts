// The data of a run's figures: its tables, filtered by the options, and its scenario at any sweep point.
import type * as z from "zod";
import { Faults, ScenarioError } from "../core/checking/errors.ts";
import { counted, quoted, suggest } from "../core/checking/wording.ts";
import type { Context, Family, Model, Params } from "../core/family.ts";
import { isMap } from "../core/plain-data.ts";
import { Seed } from "../core/random/seed.ts";
import type { Cell, Table } from "../core/table.ts";
import { taskSeed } from "../experiment/experiment.ts";
import { resolveParams } from "../experiment/params.ts";
import { SHARED_KEYS } from "../experiment/scenario.ts";
import { FUNCTION_MARK } from "../formats/yaml.ts";
import { checkWithParams } from "../formula/schema.ts";
import { countFailures, type Endings, endingsOf } from "./endings.ts";
import { floorIndex, type Method } from "./estimate.ts";
import { evenSample } from "./figure.ts";
import { type FinishedRun, SweepPoints } from "./finished-run.ts";
import { formatValue } from "./format.ts";
import type { FigureOptions } from "./options.ts";
import { type Match, Selection } from "./selection.ts";

/** What a family is given to prepare a sweep point. */
export interface PointConfig<Config> {
  readonly config: Config;
  readonly context: Context;
}

/** One replicate of one sweep point, for the figures that show a single run. */
export interface SelectedRun {
  readonly point: Match;
  readonly replicate: number;
  readonly seed: Seed;
  /** Names the sweep point and the replicate, if there are others. */
  readonly caption: string;
  /** The same for a figure of all replicates of its sweep point. */
  readonly pointCaption: string;
  /** All its recorded times, including those after an extinction. */
  readonly times: readonly number[];
  rows(table: string): Selection;
  /** The option `time`, or else up to `max` recorded times, ending with the last. */
  snapshotTimes(max: number): number[];
}

/** `b = 1.2, species = prey` */
export function describeMatch(
  match: Match,
  labelOf = (_column: string, value: Cell): string => formatValue(value),
): string {
  return match.map(([name, value]) => `${name} = ${labelOf(name, value)}`).join(", ");
}

/** Figures never run the user's code. This replaces each function, and the mark that a run folder keeps of one. */
const placeholder = (): number => 0;

function withPlaceholders(value: unknown): unknown {
  if (value === FUNCTION_MARK || typeof value === "function") return placeholder;
  if (Array.isArray(value)) return value.map(withPlaceholders);
  return isMap(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withPlaceholders(item)]))
    : value;
}

/** The recorded time that equals `time` within rounding error. Throws if there is none. */
export function recordedTime(time: number, times: readonly number[]): number {
  const place = floorIndex(times, time);
  const near = times.slice(place, place + 2);
  const found = near.find((one) => Math.abs(one - time) <= 1e-9 * time);
  if (found !== undefined) return found;
  throw new ScenarioError(
    ["time"],
    `nothing was recorded at t = ${time}. Use a recorded time, such as ${near.join(" or ")}.`,
  );
}

export class PlotData {
  readonly points: SweepPoints;
  /** The names of the swept columns, and of those among them that `vary` gives. */
  readonly swept: readonly string[];
  readonly varied: readonly string[];
  /** The name of the main table. */
  readonly main: string;
  /** The options `where` and `replicate`. */
  readonly match: Match;
  private known: {
    model?: Model;
    endings?: Endings;
    failures?: ReturnType<typeof countFailures>;
    pointCount?: number;
  } = {};

  /** `snapshotTimes` is set if a table has only these times. The last two are shared with the data derived from this. */
  constructor(
    readonly run: FinishedRun,
    readonly family: Family,
    readonly options: FigureOptions,
    private readonly snapshotTimes?: readonly number[],
    readonly warnings: Set<string> = new Set(),
    private readonly read: Set<Table> = new Set(),
  ) {
    this.points = new SweepPoints(run, family);
    this.swept = this.points.columns;
    this.varied = this.points.varied;
    this.main = Object.keys(run.tables)[0];
    this.match = this.checkMatch();
  }

  has(table: string): boolean {
    return Object.hasOwn(this.run.tables, table);
  }

  /** The rows that `where` and `replicate` keep, as they were recorded. */
  recordedRows(table: string = this.main): Selection {
    return new Selection(this.run.tables[table]).where(this.match);
  }

  /** The same, but in `series` an absorbed run keeps its final state to the end. */
  rows(table: string = this.main): Selection {
    this.read.add(this.run.tables[table]);
    return table === "series" ? this.endings.held : this.recordedRows(table);
  }

  /** Whether the rows are of `series` or of outcomes, whose columns the user names, and which have no other keys than groups. */
  isPerRun({ table }: Selection): boolean {
    return !Object.entries(this.run.tables).some(
      ([name, other]) => other === table && !["series", "outcomes"].includes(name),
    );
  }

  /** The model of the first sweep point, for the layout of its tables. Without the scenario's functions there may be none. */
  private get model(): Model | undefined {
    if (!("model" in this.known)) {
      const { config, context } = this.configAt();
      this.known.model = new Faults().attempt(() => this.family.prepare(config, context));
    }
    return this.known.model;
  }

  /** The columns that the model says identify a row among those of one time. */
  declaredKeys({ table }: Selection): readonly string[] {
    const name = Object.keys(this.run.tables).find((one) => this.run.tables[one] === table);
    return (name !== undefined && this.has("series") && this.model?.tables[name]?.keys) || [];
  }

  /** Whether some sweep point has this key of a scenario. */
  private hasKey(key: string): boolean {
    const isGiven = (this.run.overlaid?.runs ?? [this.run]).some(({ scenario }) => scenario[key] !== undefined);
    return isGiven || this.swept.some((name) => name.split(/[.[]/)[0] === key);
  }

  get hasInterventions(): boolean {
    return this.hasKey("interventions");
  }

  get endings(): Endings {
    if (this.known.endings) return this.known.endings;
    const series = this.recordedRows();
    // A filter on a measured value leaves only parts of runs, whose ends say nothing.
    const ofRuns = this.match.filter(([name]) => [...this.swept, "replicate", "treatment", "species"].includes(name));
    const found =
      this.hasKey("stop") && this.main === "series" && this.run.end === undefined
        ? endingsOf(new Selection(series.table).where(ofRuns), this.points, this.model, this.options.time)
        : { held: series, runs: 0, absorbed: 0, stopped: 0 };
    this.known.endings = { ...found, held: found.held.where(this.match) };
    return this.known.endings;
  }

  get failures(): ReturnType<typeof countFailures> {
    const hasRowForEachTask = ["series", "outcomes", "fixation"].includes(this.main) && this.run.end === undefined;
    this.known.failures ??= hasRowForEachTask
      ? countFailures(new Selection(this.run.tables[this.main]), this.points, this.match)
      : { tasks: 0, failed: 0 };
    return this.known.failures;
  }

  /** The number of sweep points that the options keep. */
  get pointCount(): number {
    this.known.pointCount ??= this.recordedRows().split(this.swept).length;
    return this.known.pointCount;
  }

  /** The options `estimator` and `band`, for a figure that cannot draw each replicate. */
  get method(): Method {
    const { estimator, band } = this.options;
    return { estimator: estimator === "none" ? "mean" : estimator, band };
  }

  warn(message: string): void {
    this.warnings.add(message);
  }

  forgetReads(): void {
    this.read.clear();
  }

  /** Whether a table with this column has been read since `forgetReads`. If none was read, the main table counts. */
  hasRead(column: string): boolean {
    const tables = this.read.size > 0 ? [...this.read] : [this.run.tables[this.main]];
    return tables.some(({ columns }) => columns.includes(column));
  }

  /** The same data, narrowed to one sweep point. */
  at(point: Match): PlotData {
    const where = { ...this.options.where, ...(Object.fromEntries(point) as FigureOptions["where"]) };
    return new PlotData(this.run, this.family, { ...this.options, where }, undefined, this.warnings, this.read);
  }

  /** The same data, with a further table that has the selected run at these times. */
  withTable(name: string, table: Table, times: readonly number[]): PlotData {
    const run = { ...this.run, tables: { ...this.run.tables, [name]: table } };
    return new PlotData(run, this.family, this.options, times, this.warnings, this.read);
  }

  /** A value as figures write it. A treatment may have been given a name. */
  labelOf(column: string, value: Cell): string {
    return (column === "treatment" ? this.options.treatments?.[value as number] : undefined) ?? formatValue(value);
  }

  describe(match: Match): string {
    return describeMatch(match, (name, value) => this.labelOf(name, value));
  }

  /** `b = 1.2. Replicate 0.` */
  captionOf(match: Match, note = ""): string {
    const { replicate, ...others } = Object.fromEntries(match);
    const sentences = [
      this.describe(Object.entries(others)) + note,
      replicate === undefined ? "" : `Replicate ${replicate}`,
    ];
    return sentences.flatMap((sentence) => (sentence ? `${sentence}.` : [])).join(" ");
  }

  /** A caption that names the options `where` and `replicate`. */
  get filterCaption(): string {
    return this.captionOf(this.match);
  }

  /** The scenario at the sweep point with these values, checked by its family's schema; by default the first point. */
  configAt<Config>(point: Match = [], laterParams?: Params): PointConfig<Config> {
    const found = this.points.at(point);
    const scenario = found.scenario();
    const own = Object.entries(scenario).filter(([key]) => !SHARED_KEYS.includes(key));
    const params = laterParams ?? resolveParams(scenario.params);
    const { seed, inputs, firstRelease } = found.run;
    return {
      config: checkWithParams(
        this.family.schema as z.ZodType<Config>,
        withPlaceholders(Object.fromEntries(own)),
        params,
      ),
      context: {
        params,
        until: undefined,
        lastAt: 0,
        record: new Set(),
        seed: Seed.of(seed),
        inputs,
        firstRelease,
        warn() {},
      },
    };
  }

  /** Refuses a `time` at which no table has a row, and `treatments` that are not one for each. */
  checkOptions(): void {
    const { time, treatments } = this.options;
    const all = new Selection(this.run.tables[this.main]);
    const count = treatments && all.has("treatment") ? Number(all.distinct("treatment").at(-1)) + 1 : 0;
    if (treatments && treatments.length !== count) {
      const remedy = count > 0 ? "Give a name for each." : "Leave it out.";
      throw new ScenarioError(
        ["treatments"],
        `this run has ${counted(count, "treatment")}, not ${treatments.length}. ${remedy}`,
      );
    }
    if (time === undefined) return;
    const timed = Object.keys(this.run.tables)
      .map((table) => this.rows(table))
      .filter((rows) => rows.has("t"));
    if (timed.length === 0) throw new ScenarioError(["time"], "this run has no recorded times. Leave it out.");
    if (!timed.some((rows) => rows.numbers("t").includes(time))) recordedTime(time, timed[0].distinct("t") as number[]);
  }

  /** The first run that the options keep. */
  selectedRun(): SelectedRun {
    const kept = this.recordedRows();
    const firstOf = (columns: readonly string[]): Match =>
      columns.filter((name) => kept.has(name)).map((name) => [name, kept.table.column(name)[kept.indices[0]]]);
    const [point, own] = [firstOf(this.swept), firstOf(["replicate"])];
    const match = [...point, ...own];
    const times = this.snapshotTimes ?? (kept.has("t") ? (kept.where(match).distinct("t") as number[]) : []);
    const all = new Selection(kept.table);
    const named = [...match.filter(([name]) => all.distinct(name).length > 1), ...this.match];
    const { run, index } = this.points.at(point);
    const replicate = Number(own[0]?.[1] ?? 0);
    const { time } = this.options;
    const note = this.pointCount > 1 ? `, the first of ${counted(this.pointCount, "sweep point")}` : "";
    // An absorbed run stays as it was at its last recorded time.
    const timeOf = (wanted: number): number =>
      this.endings.absorbed > 0 && wanted > times[times.length - 1]
        ? times[times.length - 1]
        : recordedTime(wanted, times);
    return {
      point,
      replicate,
      seed: run.seeds ? taskSeed(run.seeds[replicate], index, 0) : taskSeed(run.seed, index, replicate),
      caption: this.captionOf(named, note),
      pointCaption: this.captionOf([...point, ...this.match], note),
      times,
      rows: (table) => {
        this.read.add(this.run.tables[table]);
        return this.recordedRows(table).where(match);
      },
      snapshotTimes: (max) => (time === undefined ? evenSample(times, max) : [timeOf(time)]),
    };
  }

  /** The options `where` and `replicate`, with each value as the tables hold it. */
  private checkMatch(): Match {
    const { where = {}, replicate } = this.options;
    const tables = Object.values(this.run.tables);
    const faults = new Faults();
    const match = Object.entries({ ...where, ...(replicate !== undefined && { replicate }) }).flatMap(
      ([name, given]): Match => {
        const path = Object.hasOwn(where, name) ? ["where", name] : [name];
        const table = tables.find(({ columns }) => columns.includes(name));
        const values = table ? new Selection(table).distinct(name) : [];
        const value = values.find(
          (one) => String(one) === String(given) || (typeof one === "number" && one === Number(given)),
        );
        if (value !== undefined) return [[name, value]];
        const known = [...new Set(tables.flatMap(({ columns }) => columns))];
        const some = evenSample(values, 8).join(", ");
        faults.add(
          path,
          table
            ? `no row has ${quoted(given)} there. Use one of its values, such as ${some}.`
            : `no table has this column. ${suggest(name, known)}`,
        );
        return [];
      },
    );
    faults.throwIfAny();
    // A question such as `analyse` may find nothing for its main table, and still have rows in others.
    const needed = ["series", "outcomes"].includes(this.main) ? tables.slice(0, 1) : tables;
    if (needed.some((table) => new Selection(table).where(match).count > 0)) return match;
    if (match.length === 0)
      throw new ScenarioError([], `The table ${this.main} has no rows, so there is nothing to draw.`);
    throw new ScenarioError(["where"], `no row has ${this.describe(match)} together. Leave one out.`);
  }
}
