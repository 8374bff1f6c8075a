// A run as its figures are given it, and its sweep points.
import { ScenarioError } from "../core/checking/errors.ts";
import { listOf } from "../core/checking/wording.ts";
import type { Family } from "../core/family.ts";
import type { Inputs } from "../core/inputs.ts";
import type { PlainMap } from "../core/plain-data.ts";
import type { Cell, Table } from "../core/table.ts";
import { resolveParams } from "../experiment/params.ts";
import { keysOf } from "../experiment/point.ts";
import { experimentKeys } from "../experiment/scenario.ts";
import { Sweep } from "../experiment/sweep.ts";
import { checkWithParams } from "../formula/schema.ts";
import type { Match } from "./selection.ts";

export interface FinishedRun {
  /** The main table comes first. */
  readonly tables: Readonly<Record<string, Table>>;
  readonly scenario: PlainMap;
  readonly seed: number;
  /** Set if each replicate had a seed of its own. */
  readonly seeds?: readonly number[];
  readonly inputs: Inputs;
  /** Set if the first release began it. */
  readonly firstRelease?: boolean;
  /** Set if it is still under way, as in the lab: the time that it will reach. */
  readonly end?: number;
  /** The packed snapshots of its first task, if it kept any. */
  readonly snapshots?: Table;
  /** Set if its tables are those of several runs, whose names are in `column`. */
  readonly overlaid?: {
    readonly column: string;
    readonly names: readonly string[];
    readonly runs: readonly FinishedRun[];
  };
}

export interface SweepPoint {
  /** The run that it belongs to, if several are overlaid, and its index there. */
  readonly run: FinishedRun;
  readonly index: number;
  /** Its values in the swept columns. */
  readonly cells: readonly Cell[];
  /** The number of replicates that were asked for. */
  readonly replicates: number;
  scenario(): PlainMap;
}

export class SweepPoints {
  /** The names of the swept columns. */
  readonly columns: readonly string[];
  /** Those of them that `vary` gives. Their values form no grid. */
  readonly varied: readonly string[];
  private readonly parts: readonly { run: FinishedRun; first: Cell[]; sweep: Sweep; replicates: number }[];
  private byCells?: ReadonlyMap<string, SweepPoint>;

  constructor(whole: FinishedRun, family: Family) {
    const { overlaid } = whole;
    this.parts = (overlaid?.runs ?? [whole]).map((run, i) => {
      const { scenario, inputs, seeds } = run;
      const keys = checkWithParams(experimentKeys, scenario, resolveParams(scenario.params));
      const sweep = new Sweep(scenario, { ...keys, seed: run.seed }, keysOf(family), inputs);
      return { run, first: overlaid ? [overlaid.names[i]] : [], sweep, replicates: seeds?.length ?? keys.replicates };
    });
    const names = this.parts.map(({ sweep }) => sweep.columns.map(({ name }) => name));
    if (new Set(names.map(String)).size > 1) {
      const sweeps = names.map((own, i) => `${overlaid?.names[i]} sweeps ${own.join(", ") || "nothing"}`);
      throw new ScenarioError(
        [],
        `${listOf(sweeps, "and")}. Overlay runs that sweep the same names in the same order.`,
      );
    }
    this.columns = [...(overlaid ? [overlaid.column] : []), ...names[0]];
    const { ranges = {} } = (whole.scenario.vary ?? {}) as { ranges?: PlainMap };
    this.varied = this.columns.filter((name) => Object.hasOwn(ranges, name));
  }

  *[Symbol.iterator](): Generator<SweepPoint> {
    for (const { run, first, sweep, replicates } of this.parts) {
      for (let index = 0; index < sweep.count; index++) {
        const cells = [...first, ...sweep.cellsAt(index)];
        yield { run, index, cells, replicates, scenario: () => sweep.scenarioAt(index) };
      }
    }
  }

  /** The point with these values in all swept columns. Else it is the first: swept functions lose their names in a run folder. */
  at(match: Match): SweepPoint {
    const [first] = this;
    const values = new Map(match);
    const key = JSON.stringify(this.columns.map((name) => values.get(name)));
    if (match.length === 0 || key === JSON.stringify(first.cells)) return first;
    this.byCells ??= new Map([...this].reverse().map((point) => [JSON.stringify(point.cells), point]));
    return this.byCells.get(key) ?? first;
  }
}
