import * as z from "zod";
import { LIMITS } from "../../core/checking/limits.ts";
import { distributionSchema } from "../../formula/distribution.ts";
import { callback, formula, integer, label, nameMatching, number } from "../../formula/schema.ts";
import type { AndParams } from "../../formula/user-functions.ts";
import { graphSchema } from "../../graphs/schema.ts";
import type { TraitsView, TraitValues } from "./public-types.ts";

const ofIndividual = z.union([formula(), callback<(x: AndParams<TraitValues>, t: number) => number>()]);
const ofPair = z.union([formula(), callback<(x: AndParams<TraitValues>, y: TraitValues, t: number) => number>()]);
const ofTime = z.union([formula(), callback<(t: number) => number>()]);

const mutationKeys = {
  mutation: z
    .union([ofIndividual, z.array(ofIndividual), z.strictObject({ each: ofIndividual })])
    .optional()
    .describe(
      "Probability of a mutation at birth: one trial for all dimensions, or a list or {each: p} for one trial each",
    ),
  range: z
    .union([ofIndividual, z.array(ofIndividual)])
    .optional()
    .describe("Standard deviation of a mutation step, or a list with one per dimension"),
};

const dimensions = integer({ min: 1, max: LIMITS.dimensions })
  .default(1)
  .describe("Number of coordinates in this space");

const periodic = z
  .boolean()
  .default(false)
  .describe("Joins the two ends: steps wrap around, and distance takes the shorter way");

const spaceSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("real"),
    dimensions,
    min: number().optional().describe("Lower end, which reflects unless the space is periodic"),
    max: number().optional().describe("Upper end, which reflects unless the space is periodic"),
    periodic,
    ...mutationKeys,
  }),
  z.strictObject({
    type: z.literal("integer"),
    dimensions,
    min: integer().optional().describe("Lower end, which reflects unless the space is periodic"),
    max: integer().optional().describe("Upper end, which reflects unless the space is periodic"),
    periodic,
    ...mutationKeys,
  }),
  z.strictObject({
    type: z.literal("graph"),
    graph: z.union([graphSchema, z.array(graphSchema).min(1)]).describe("A graph, or a list of graphs of one size"),
    active: ofTime.optional().describe("Index of the graph that applies at a birth, a formula of t"),
    ...mutationKeys,
  }),
]);

const founderValue = z.union([number(), distributionSchema]);
const groupSchema = z
  .object({ count: number({ min: 0 }).describe("Founders in this group, rounded to a whole number") })
  .catchall(z.union([founderValue, z.array(founderValue)]));

const bound = number({ min: 0 }).optional();

const spaceName = nameMatching(
  /^\p{L}[\p{L}\d]*$/u,
  "a space's name is a letter, then letters or digits. It has no _, which joins the parts of columns such as mean_z.",
);

export const traitsSchema = z.strictObject({
  spaces: z.record(spaceName, spaceSchema).describe("The spaces in which each individual has a value, by name"),
  birth: ofIndividual.default(1).describe("Birth rate, a formula of x and t"),
  death: ofIndividual.default(0).describe("Death rate, a formula of x and t"),
  competition: ofPair.default(0).describe("Kernel: what y adds to the death rate of x, a formula of x, y and t"),
  facilitation: ofPair.default(0).describe("Kernel: what y adds to the birth rate of x, a formula of x, y and t"),
  init: z.union([groupSchema, z.array(groupSchema)]).describe("A group of founders, or a list of groups"),
  algorithm: z
    .enum(["auto", "gillespie", "cfm", "wright-fisher"])
    .default("auto")
    .describe("auto, gillespie and cfm sample the same process; wright-fisher has discrete generations of fixed size"),
  bounds: z
    .strictObject({ birth: bound, death: bound, competition: bound, facilitation: bound })
    .prefault({})
    .describe("Upper bounds of the rates, used in place of the bounds derived from the formulas"),
  max_population: integer({ min: 1, max: LIMITS.individuals })
    .default(1_000_000)
    .describe("A run stops with an error if the population exceeds this size"),
  position: z
    .string()
    .optional()
    .describe("The one-dimensional space that gives the geographic position; by default the first"),
  measures: z.array(z.string()).default([]).describe("Further columns of series, such as alpha_z"),
  averages: z
    .record(label(), ofIndividual)
    .default({})
    .describe("Column → formula of x and t, averaged over the population"),
  callbacks: z
    .record(label(), callback<(population: TraitsView, t: number) => number | undefined>())
    .default({})
    .describe("Column → function of the population, called at each recorded time (TypeScript only)"),
  histogram: z
    .record(z.string(), number({ above: 0 }))
    .optional()
    .describe("Coordinate → bin width of its histogram"),
});

export type TraitsConfig = z.output<typeof traitsSchema>;
export type SpaceConfig = z.output<typeof spaceSchema>;
export type GroupConfig = z.output<typeof groupSchema>;
export type FounderValue = z.output<typeof founderValue>;
export type IndividualFormula = z.output<typeof ofIndividual>;
export type PairFormula = z.output<typeof ofPair>;
