// The tables besides `series`.
import { checkEach, ScenarioError } from "../../../core/checking/errors.ts";
import { LIMITS } from "../../../core/checking/limits.ts";
import type { Context, Emit, Model, TableLayout } from "../../../core/family.ts";
import { mean, variance } from "../../../core/numerics/statistics.ts";
import { type Cell, numberColumns, textColumn } from "../../../core/table.ts";
import { type NodeNames, nameCells, nameColumns, namesForTable } from "../../../graphs/names.ts";
import type { TraitsView } from "../public-types.ts";
import { ratesOf } from "../rates/sums.ts";
import type { Terms } from "../rates/terms.ts";
import type { TraitsConfig } from "../schema.ts";
import { type Coordinate, isBounded, isDiscrete, type Layout, patchCoordinate } from "../spaces.ts";
import { countValues, valuesAt } from "./diversity.ts";
import { divergenceTimes, newickTrees } from "./genealogy.ts";
import type { MeasureParser } from "./measures.ts";
import type { Snapshot } from "./snapshot.ts";

export interface TablePlan {
  readonly layout: TableLayout;
  readonly needsAncestry?: boolean;
  write(snapshot: Snapshot, emit: Emit, view: TraitsView, wanted?: readonly string[]): void;
}

const namesOf = ({ coordinates }: Layout): string[] => coordinates.map(({ name }) => name);

/** The names of the nodes of one coordinate. */
interface Places {
  readonly names: NodeNames;
  readonly index: number;
}

/** Those of the position if it is a graph, and otherwise of the first graph. */
function placesOf(layout: Layout, context: Context): Places {
  const coordinate = [layout.position, ...layout.coordinates].find((one) => one?.space.type === "graph");
  const names = coordinate && namesForTable(coordinate.space.graphs[0], context, namesOf(layout));
  return { names, index: coordinate?.index ?? 0 };
}

function individuals(layout: Layout, terms: Terms, places: Places): TablePlan {
  const names = [...namesOf(layout), ...(layout.position ? ["geo"] : [])];
  return {
    layout: {
      columns: numberColumns("id", "parent", "born", ...names, "birth", "death", "fitness").concat(
        nameColumns(places.names),
      ),
      keys: ["id"],
    },
    write({ population, time }, emit, _view, wanted) {
      const wantsAny = (...names: string[]): boolean => wanted?.some((name) => names.includes(name)) ?? true;
      const [needsRates, needsOrigins] = [wantsAny("birth", "death", "fitness"), wantsAny("parent", "born", "geo")];
      const { birth, death } = needsRates ? ratesOf(terms, population, time) : { birth: [], death: [] };
      for (const i of population.byId()) {
        const row: Cell[] = [
          population.id(i),
          ...(needsOrigins ? [population.parent(i), population.born(i)] : [NaN, NaN]),
        ];
        for (const value of population.coordinatesOf(i)) row.push(value);
        if (layout.position) row.push(needsOrigins ? population.geo(i, time) : NaN);
        row.push(birth[i], death[i], birth[i] - death[i]);
        if (places.names) row.push(places.names[population.coordinatesOf(i)[places.index]]);
        emit(row);
      }
    },
  };
}

function patches({ coordinates }: Layout, position: Coordinate, places: Places): TablePlan {
  const { space } = position;
  const names = places.index === position.index ? places.names : undefined;
  const traits = coordinates.filter((one) => one !== position && one.space.type !== "graph");
  const moments = traits.flatMap(({ name }) => [`mean_${name}`, `var_${name}`]);
  return {
    layout: { columns: [...numberColumns("patch", "N", ...moments), ...nameColumns(names)], keys: ["patch"] },
    write(snapshot, emit) {
      const positions = snapshot.column(position.index);
      const columns = traits.map(({ index }) => snapshot.column(index));
      const occupied = new Map(snapshot.patches.map((members) => [positions[members[0]], members]));
      const writeRow = (patch: number): void => {
        const members = occupied.get(patch) ?? [];
        const samples = columns.map((column) => valuesAt(column, members));
        emit([
          patch,
          members.length,
          ...samples.flatMap((sample) => [mean(sample), variance(sample)]),
          ...nameCells(names, patch),
        ]);
      };
      if (isBounded(space)) for (let patch = space.min; patch <= space.max; patch++) writeRow(patch);
      else for (const patch of Float64Array.from(occupied.keys()).sort()) writeRow(patch);
    },
  };
}

export function prepareHistogram(widths: Readonly<Record<string, number>>, parser: MeasureParser): TablePlan {
  const binned = checkEach(Object.entries(widths), ([name, width]) => ({
    name,
    width,
    index: parser.trait(name, ["histogram", name]),
  }));
  const columns = [textColumn("coordinate"), ...numberColumns("center", "count", "peak")];
  return {
    layout: { columns, keys: ["coordinate", "center"], implied: true },
    write(snapshot, emit) {
      for (const { name, width, index } of binned) {
        const bins = countValues(snapshot.column(index).map((value) => Math.floor(value / width)));
        bins.forEach(({ value: bin, count }, k) => {
          const neighbourCount = (side: number): number =>
            bins[k + side]?.value === bin + side ? bins[k + side].count : 0;
          emit([name, (bin + 0.5) * width, count, +(count > neighbourCount(-1) && count >= neighbourCount(1))]);
        });
      }
    },
  };
}

function lineages(layout: Layout, { names, index }: Places): TablePlan {
  return {
    layout: {
      columns: numberColumns("id", "parent", "born", "died", ...namesOf(layout)).concat(nameColumns(names)),
      keys: ["id"],
      when: "end",
    },
    needsAncestry: true,
    write({ ancestry }, emit) {
      for (let node = 0; node < ancestry.size; node++) {
        const parent = ancestry.parentId(node);
        const values = [...ancestry.coordinatesOf(node)];
        emit([
          ancestry.id(node),
          parent,
          ancestry.born(node),
          ancestry.died(node),
          ...values,
          ...nameCells(names, values[index]),
        ]);
      }
    },
  };
}

function pairs(layout: Layout): TablePlan {
  const integrals = namesOf(layout).flatMap((name) => [`isolation_${name}`, `separation_${name}`]);
  return {
    layout: { columns: numberColumns("id_a", "id_b", "diverged", ...integrals), keys: ["id_a", "id_b"], when: "end" },
    needsAncestry: true,
    write(snapshot, emit) {
      const { population, ancestry } = snapshot;
      const distances = layout.coordinates.map(({ index }) => snapshot.lineageDistances(index));
      const order = population.byId();
      order.forEach((a, rank) => {
        const diverged = divergenceTimes(ancestry, ancestry.living[a]);
        for (const b of order.subarray(rank + 1)) {
          const row = [population.id(a), population.id(b), diverged[ancestry.living[b]]];
          for (const distance of distances) {
            const { isolation, separation } = distance.between(a, b);
            row.push(isolation, separation);
          }
          emit(row);
        }
      });
    },
  };
}

const tree: TablePlan = {
  layout: { columns: [...numberColumns("founder"), textColumn("newick")], keys: ["founder"], when: "end" },
  needsAncestry: true,
  write({ ancestry, time }, emit) {
    for (const { founder, newick } of newickTrees(ancestry, time)) emit([founder, newick]);
  },
};

/** Throws if `record` names a table that the scenario cannot produce. */
export function checkRecord(record: ReadonlySet<string>, config: TraitsConfig, layout: Layout): void {
  if (record.has("histogram") && !config.histogram) {
    const example = `{${layout.coordinates[0].name}: 0.1}`;
    throw new ScenarioError(
      ["histogram"],
      `is missing. Its table needs a bin width for a coordinate, as in ${example}.`,
    );
  }
  if (!record.has("patches")) return;
  const { space } = patchCoordinate(layout, ["position"], "the table patches");
  if (isBounded(space) && space.max - space.min >= LIMITS.nodes) {
    const message = "there are too many patches for a row each. Omit min or max, to list only the occupied patches.";
    throw new ScenarioError(["spaces", space.name, "max"], message);
  }
}

/** The tables that are defined without a scenario key of their own. */
export function tablesOf(layout: Layout, terms: Terms, context: Context): Record<string, TablePlan> {
  const places = placesOf(layout, context);
  const { position } = layout;
  return {
    individuals: individuals(layout, terms, places),
    ...(position && isDiscrete(position.space) && { patches: patches(layout, position, places) }),
    lineages: lineages(layout, places),
    pairs: pairs(layout),
    tree,
  };
}

/** What a run keeps to picture its geography: the patches of a graph, or else the individuals at their positions. */
export function snapshotsOf(layout: Layout): Model["snapshots"] {
  const { position, coordinates } = layout;
  if (position?.space.type === "graph")
    return { table: "patches", columns: ["patch", "N", ...namesOf(layout).map((name) => `mean_${name}`)] };
  return position && coordinates.length > 1 ? { table: "individuals", columns: namesOf(layout) } : undefined;
}
