// The names that `measures` may list, and what each one computes.
import { type KeyPath, ScenarioError } from "../../../core/checking/errors.ts";
import { listOf, quoted, suggest } from "../../../core/checking/wording.ts";
import { covariance, mean, variance } from "../../../core/numerics/statistics.ts";
import { indicesOf, type Layout, patchCoordinate } from "../spaces.ts";
import { fractionDiffering, meanDistance, valuesAt } from "./diversity.ts";
import type { Divergence } from "./lineage-distances.ts";
import { GEO, type Snapshot } from "./snapshot.ts";

/** What follows the prefix in a measure's name. A "trait" is a coordinate or `geo`; "traits" are a space or `geo`. */
type ArgumentType = "nothing" | "coordinate" | "space" | "trait" | "traits" | "two traits";

const PLACEHOLDERS: Record<ArgumentType, string> = {
  nothing: "",
  coordinate: "_c",
  trait: "_c",
  "two traits": "_c_e",
  space: "_s",
  traits: "_s",
};

interface MeasureDefinition {
  readonly of: ArgumentType;
  readonly needsPatches?: boolean;
  readonly needsAncestry?: boolean;
  /** Called only if the population is not empty. */
  value(snapshot: Snapshot, coordinates: readonly number[]): number;
}

export interface Measure {
  readonly name: string;
  readonly needsAncestry: boolean;
  value(snapshot: Snapshot): number;
}

const overDimensions =
  (statistic: (values: Float64Array, snapshot: Snapshot) => number): MeasureDefinition["value"] =>
  (snapshot, coordinates) =>
    mean(coordinates.map((c) => statistic(snapshot.column(c), snapshot)));

const alpha = overDimensions((values, { patches }) =>
  mean(patches.map((members) => variance(valuesAt(values, members)))),
);
const beta = overDimensions((values, { patches }) =>
  variance(patches.map((members) => mean(valuesAt(values, members)))),
);

function qst(snapshot: Snapshot, coordinates: readonly number[]): number {
  const between = beta(snapshot, coordinates);
  return between / (alpha(snapshot, coordinates) + between);
}

const lineageMeasure = (integral: keyof Divergence, needsPatches: boolean): MeasureDefinition => ({
  of: "coordinate",
  needsPatches,
  needsAncestry: true,
  value(snapshot, [c]) {
    const groups = needsPatches ? snapshot.patches : [Array.from({ length: snapshot.population.size }, (_, i) => i)];
    return mean(groups.map((members) => snapshot.lineageDistances(c).among(members)[integral]));
  },
});

const MEASURES: Readonly<Record<string, MeasureDefinition>> = {
  mean: { of: "trait", value: overDimensions(mean) },
  var: { of: "trait", value: overDimensions(variance) },
  cov: { of: "two traits", value: (snapshot, [c, e]) => covariance(snapshot.column(c), snapshot.column(e)) },
  gamma: { of: "traits", value: overDimensions(variance) },
  alpha: { of: "traits", needsPatches: true, value: alpha },
  beta: { of: "traits", needsPatches: true, value: beta },
  qst: { of: "traits", needsPatches: true, value: qst },
  occupied: { of: "nothing", needsPatches: true, value: ({ patches }) => patches.length },
  local_N: { of: "nothing", needsPatches: true, value: ({ patches, population }) => population.size / patches.length },
  distance: { of: "space", value: ({ population }, coordinates) => meanDistance(population, coordinates) },
  hamming: {
    of: "space",
    value: (snapshot, coordinates) => coordinates.reduce((sum, c) => sum + fractionDiffering(snapshot.column(c)), 0),
  },
  isolation: lineageMeasure("isolation", false),
  separation: lineageMeasure("separation", false),
  local_isolation: lineageMeasure("isolation", true),
  local_separation: lineageMeasure("separation", true),
};

/** Turns names such as `alpha_z` into measures, for one layout. */
export class MeasureParser {
  /** Whether any name so far has referred to the geotrait. */
  hasFoundGeo = false;
  private readonly names: Record<ArgumentType, ReadonlyMap<string, number[]>>;

  constructor(private readonly layout: Layout) {
    const geo: [string, number[]][] = layout.position ? [["geo", [GEO]]] : [];
    const coordinate = new Map(layout.coordinates.map(({ name, index }) => [name, [index]]));
    const space = new Map(layout.spaces.map((one) => [one.name, indicesOf(one)]));
    const trait = new Map([...coordinate, ...geo]);
    const traits = new Map([...space, ...geo]);
    this.names = { nothing: new Map([["", []]]), coordinate, space, trait, traits, "two traits": trait };
  }

  /** The index of a coordinate, or `GEO`. */
  trait(name: string, path: KeyPath): number {
    return this.find("trait", name, path)[0];
  }

  measure(name: string, path: KeyPath): Measure {
    const prefix = Object.keys(MEASURES).find((one) => name === one || name.startsWith(`${one}_`));
    if (prefix === undefined || (name === prefix) !== (MEASURES[prefix].of === "nothing"))
      this.throwUnknownMeasure(name, path);
    const definition = MEASURES[prefix];
    const argument = name.slice(prefix.length + 1);
    // No space's name begins with a digit, so the arguments of cov_u_0_z split at the last _ before a letter.
    const parts = definition.of === "two traits" ? /^(.*)_(\p{L}.*)$/u.exec(argument)?.slice(1) : [argument];
    const coordinates = (parts ?? this.throwUnknownMeasure(name, path)).flatMap((part) =>
      this.find(definition.of, part, path),
    );
    if (definition.needsPatches) patchCoordinate(this.layout, path, name);

    const valueIfExtinct = prefix === "occupied" ? 0 : NaN;
    const value = (snapshot: Snapshot): number =>
      snapshot.population.size > 0 ? definition.value(snapshot, coordinates) : valueIfExtinct;
    return { name, needsAncestry: !!definition.needsAncestry, value };
  }

  private find(argument: ArgumentType, name: string, path: KeyPath): number[] {
    const found = this.names[argument].get(name);
    if (found?.includes(GEO)) this.hasFoundGeo = true;
    if (found) return found;
    if (name === "geo" && !this.layout.position) {
      throw new ScenarioError(path, "there is no geo without a position. Set position to a one-dimensional space.");
    }
    const noun = argument === "space" || argument === "traits" ? "space" : "coordinate";
    throw new ScenarioError(
      path,
      `${quoted(name)} is not a ${noun}. ${suggest(name, [...this.names[argument].keys()])}`,
    );
  }

  private throwUnknownMeasure(name: string, path: KeyPath): never {
    const forms = Object.entries(MEASURES).map(([prefix, { of }]) => prefix + PLACEHOLDERS[of]);
    const remedy = `Use ${listOf(forms)}, with coordinates for c and e and a space for s.`;
    throw new ScenarioError(path, `${quoted(name)} is not a measure. ${remedy}`);
  }
}
