// The action `remove`: each individual that meets a condition is removed with some probability.
import type { Action, Removal } from "../../core/actions.ts";
import { type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import type { Params, Simulation } from "../../core/family.ts";
import type { Cell } from "../../core/table.ts";
import { bindFormula } from "../../formula/bind.ts";
import { compileFormula } from "../../formula/compile.ts";
import { checkRange, outOfRange } from "../../formula/schema.ts";
import { cellCode, checkChoices } from "../series-formula.ts";
import type { InterventionConfig } from "./schema.ts";

type OfIndividual = (cells: ArrayLike<Cell>, time: number) => number;

const QUOTED = /(["'])(.*?)\1/g;
const PROBABILITY = { min: 0, max: 1 };

export function prepareRemoval(
  { remove = 0, where = 1 }: InterventionConfig,
  { fields, choices = {}, removeIf }: Removal<Simulation>,
  params: Params,
  path: KeyPath,
): Action<Simulation> {
  const codes = Object.entries(fields).map(([name, at]) => [
    name,
    typeof at === "number" ? cellCode(at) : at.map(cellCode),
  ]);
  // A name stands for its index, so that a formula can say x.species == hunter, or x.species == "grey seal".
  const indices = Object.values(choices).flatMap((values) => values.map((name, i) => [name, String(i)] as const));
  const names = new Map(indices);
  // A name with two indices, as of a strategy and a population, is left out. The map form of `where` can still use it.
  for (const [name, index] of indices) if (names.get(name) !== index) names.delete(name);
  const unquoted = (text: string): string => text.replace(QUOTED, (whole, _, name) => names.get(name) ?? whole);
  const variables = { ...Object.fromEntries(names), t: "t", x: Object.fromEntries(codes) };
  const compile = (formula: number | string, key: string): OfIndividual => {
    const expression = bindFormula(typeof formula === "string" ? unquoted(formula) : formula, { params, variables }, [
      ...path,
      key,
    ]);
    if (key === "remove" && expression.kind === "number") checkRange(expression.value, PROBABILITY, [...path, key]);
    return compileFormula<OfIndividual>(expression, ["cells", "t"]);
  };
  const matchOf = (wanted: Readonly<Record<string, string>>): OfIndividual => {
    checkChoices(wanted, choices, [...path, "where"], "Give a formula of the individual x.");
    const tests = Object.entries(wanted).map(([key, name]) => [fields[key] as number, choices[key].indexOf(name)]);
    return (cells) => Number(tests.every(([at, index]) => cells[at] === index));
  };
  const probability = compile(remove, "remove");
  const isEligible = typeof where === "object" ? matchOf(where) : compile(where, "where");

  return (simulation, random) => {
    const { time } = simulation;
    removeIf(simulation, (cells) => {
      if (!isEligible(cells, time)) return false;
      const value = probability(cells, time);
      if (value >= 0 && value <= 1) return random.chance(value);
      throw new ScenarioError([...path, "remove"], `at t = ${time}, ${outOfRange(value, PROBABILITY)}`);
    });
  };
}
