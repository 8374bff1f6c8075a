// Checks `init`, and turns it into a function that fills a population.

import { checkAll, Faults, type KeyPath, ScenarioError } from "../../../../core/checking/errors.ts";
import { counted } from "../../../../core/checking/wording.ts";
import type { Context, Params } from "../../../../core/family.ts";
import { clamp } from "../../../../core/numerics/math.ts";
import type { Random } from "../../../../core/random/random.ts";
import { normal } from "../../../../core/random/samplers.ts";
import { evaluateFormula } from "../../../../formula/bind.ts";
import { checkRange } from "../../../../formula/schema.ts";
import type { Lattice } from "../../../../graphs/graph.ts";
import type { NodeNames } from "../../../../graphs/names.ts";
import { type Trait, traitsIn } from "../../catalogue/game.ts";
import {
  activeStrategy,
  refuseVacancy,
  residentAndMutant,
  residentOf,
  sharesOf,
  uniformShares,
} from "../../initial-strategies.ts";
import { distinctNodes, type MutantInit, mutantsOf, placementDraw } from "../../placement.ts";
import type { InitConfig, Phenotype } from "../../schema.ts";
import type { PopulationSettings } from "../../settings.ts";
import type { Population } from "../population.ts";
import { centralBlock, countBands, stripes } from "./patterns.ts";

/** Writes a population's strategies and traits. A single mutant is placed on `node`, if given. */
export type Initialiser = (population: Population, random: Random, node?: number) => void;

/** A node's initial value: the index of a strategy or of `vacant`, or its trait values. */
type InitialValue = number | readonly number[];

export interface InitContext {
  readonly settings: PopulationSettings;
  readonly params: Params;
  readonly size: number;
  readonly lattice: Lattice | undefined;
  readonly names: NodeNames;
  readonly warn: Context["warn"];
}

type TraitContext = Pick<InitContext, "settings" | "params">;

function place({ strategies, traits }: Population, node: number, value: InitialValue): void {
  strategies[node] = typeof value === "number" ? value : 0;
  if (typeof value !== "number") traits.set(value, node * value.length);
}

function fill(population: Population, value: InitialValue): void {
  if (typeof value === "number") population.strategies.fill(value);
  else for (let node = 0; node < population.size; node++) place(population, node, value);
}

/** One number for all traits, or a list with one for each. */
function perTrait(given: Phenotype | undefined, { settings, params }: TraitContext, path: KeyPath): readonly number[] {
  const traits = traitsIn(settings.game);
  if (given === undefined) throw new ScenarioError(path, "is missing. Give a number, or a list with one per trait.");
  if (!Array.isArray(given)) return traits.map(() => evaluateFormula(given, params, path));
  if (given.length === traits.length) return given;
  throw new ScenarioError(path, `has ${counted(given.length, "value")}. Give ${traits.length}, one per trait.`);
}

export function traitValues(given: Phenotype | undefined, context: TraitContext, path: KeyPath): readonly number[] {
  const traits = traitsIn(context.settings.game);
  return perTrait(given, context, path).map((value, i) =>
    checkRange(value, { min: traits[i].low, max: traits[i].high }, path),
  );
}

function residentAndMutantValues(
  init: InitConfig<"mutant" | "temperature" | "kaleidoscope">,
  context: InitContext,
): [InitialValue, InitialValue] {
  const { settings } = context;
  if (settings.game.kind !== "continuous") return residentAndMutant(settings);
  return checkAll(
    () => traitValues(init.resident, context, settings.pathOf("init", "resident")),
    () => traitValues(init.mutant, context, settings.pathOf("init", "mutant")),
  );
}

function independent(shares: Float64Array): Initialiser {
  const last = shares.findLastIndex((share) => share > 0);
  const cumulative = shares.slice();
  for (let strategy = 1; strategy < cumulative.length; strategy++) cumulative[strategy] += cumulative[strategy - 1];
  return ({ strategies }, random) => {
    for (let node = 0; node < strategies.length; node++) {
      const uniform = random.uniform();
      let low = 0;
      let high = last;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (uniform < cumulative[middle]) high = middle;
        else low = middle + 1;
      }
      strategies[node] = low;
    }
  };
}

function independentTraits(traits: readonly Trait[], draw: (trait: number, random: Random) => number): Initialiser {
  return (population, random) => {
    population.strategies.fill(0);
    for (let i = 0; i < population.traits.length; i++) {
      const trait = i % traits.length;
      population.traits[i] = clamp(draw(trait, random), traits[trait].low, traits[trait].high);
    }
  };
}

function residents(resident: InitialValue, vacant: number, { settings }: InitContext): Initialiser {
  if (vacant > 0) refuseVacancy(settings, settings.pathOf("init", "vacant"));
  return (population, random) => {
    fill(population, resident);
    for (let node = 0; vacant > 0 && node < population.size; node++) {
      if (random.chance(vacant)) population.strategies[node] = population.vacant;
    }
  };
}

function drawMutantNode(init: MutantInit, { competitionGraph: graph, settings }: Population, random: Random): number {
  const hasLinks = graph.kind === "stored" ? graph.maxDegree > 0 : graph.size > 1 || graph.selfLinks;
  if (hasLinks || init.type === "mutant") return placementDraw(init, graph)(random);
  throw new ScenarioError(settings.pathOf("init", "type"), "temperature needs a graph with links. Use mutant.");
}

function withMutants(init: InitConfig<"mutant" | "temperature">, context: InitContext): Initialiser {
  const [[resident, mutant], { nodes, count }] = checkAll(
    () => residentAndMutantValues(init, context),
    () => mutantsOf(init, context, context.settings.pathOf("init"), context),
  );
  const placeResidents = residents(resident, init.vacant, context);
  const drawNodes = (population: Population, random: Random): Iterable<number> =>
    count > 1 ? distinctNodes(count, context.size, random) : [drawMutantNode({ type: init.type }, population, random)];
  return (population, random, node) => {
    placeResidents(population, random);
    for (const one of node === undefined ? (nodes ?? drawNodes(population, random)) : [node])
      place(population, one, mutant);
  };
}

function explicit({ nodes, densities }: InitConfig<"explicit">, context: InitContext): Initialiser {
  const { settings, size } = context;
  const path = settings.pathOf("init", "nodes");
  if (densities) throw new ScenarioError(settings.pathOf("init", "densities"), "applies only to pde. Remove it.");
  if (nodes.length !== size) throw new ScenarioError(path, `lists ${counted(nodes.length, "node")}. Give all ${size}.`);
  const valueOfEntry = (entry: Phenotype, at: KeyPath): InitialValue => {
    if (entry === "vacant") refuseVacancy(settings, at);
    if (entry === "vacant") return settings.game.strategies.length;
    return settings.game.kind === "continuous" ? traitValues(entry, context, at) : activeStrategy(entry, settings, at);
  };
  const faults = new Faults();
  // Report at most ten faults, as one mistake may be repeated throughout a long list.
  const values = nodes.map(
    (entry, node) => (faults.found.length < 10 && faults.attempt(() => valueOfEntry(entry, [...path, node]))) || 0,
  );
  faults.throwIfAny();
  return (population) => {
    for (const [node, value] of values.entries()) place(population, node, value);
  };
}

function latticeFor({ lattice, settings }: InitContext): Lattice {
  if (lattice) return lattice;
  const remedy = "Use a graph such as square, or another type.";
  throw new ScenarioError(settings.pathOf("init", "type"), `${settings.init.type} needs a lattice. ${remedy}`);
}

function kaleidoscope(init: InitConfig<"kaleidoscope">, context: InitContext): Initialiser {
  const [lattice, [resident, mutant]] = checkAll(
    () => latticeFor(context),
    () => residentAndMutantValues(init, context),
  );
  const { active } = context.settings;
  const third = active.length > 2 ? active.find((strategy) => strategy !== resident && strategy !== mutant) : undefined;
  return (population) => {
    fill(population, resident);
    for (const node of third === undefined ? centralBlock(lattice, 1, 2) : centralBlock(lattice, 5, 4))
      place(population, node, mutant);
    if (third !== undefined) for (const node of centralBlock(lattice, 3, 2)) place(population, node, third);
  };
}

function striped(context: InitContext): Initialiser {
  const { active, pathOf } = context.settings;
  const [width] = latticeFor(context).sides;
  const bands = countBands(active.length);
  if (bands > width) {
    throw new ScenarioError(
      pathOf("init", "type"),
      `${bands} stripes do not fit a side of ${width}. Use a wider lattice.`,
    );
  }
  const row = stripes(active, width);
  return ({ strategies }) => {
    for (let node = 0; node < strategies.length; node += width) strategies.set(row, node);
  };
}

export function prepareInitialState(context: InitContext): Initialiser {
  const { settings } = context;
  const { init, pathOf } = settings;
  const traits = traitsIn(settings.game);
  const continuous = traits.length > 0;
  const refuse = (reason: string): never => {
    const choices = continuous ? "uniform, gaussian" : "uniform, frequency";
    throw new ScenarioError(
      pathOf("init", "type"),
      `${init.type} ${reason}. Use another type, such as ${choices} or mutant.`,
    );
  };

  switch (init.type) {
    case "uniform":
      if (!continuous) return independent(uniformShares(settings));
      return independentTraits(
        traits,
        (i, random) => traits[i].low + (traits[i].high - traits[i].low) * random.uniform(),
      );
    case "frequency":
      return continuous
        ? refuse("needs strategies")
        : independent(sharesOf(init.frequencies, settings, pathOf("init", "frequencies")));
    case "monomorphic": {
      const resident = continuous
        ? traitValues(init.resident, context, pathOf("init", "resident"))
        : residentOf(settings);
      return residents(resident, init.vacant, context);
    }
    case "mutant":
    case "temperature":
      return withMutants(init, context);
    case "gaussian": {
      if (!continuous) return refuse("needs continuous traits");
      const [mean, sd] = checkAll(
        () => perTrait(init.mean, context, pathOf("init", "mean")),
        () => perTrait(init.sd, context, pathOf("init", "sd")),
      );
      return independentTraits(traits, (i, random) => mean[i] + sd[i] * normal(random));
    }
    case "explicit":
      return explicit(init, context);
    case "kaleidoscope":
      return kaleidoscope(init, context);
    case "stripes":
      return continuous ? refuse("needs strategies") : striped(context);
    default:
      return refuse("is for equations");
  }
}
