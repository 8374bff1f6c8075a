import * as z from "zod";
import { callback, formula, integer, label, nameMatching } from "../../../formula/schema.ts";
import type { Matrix } from "../matrix.ts";
import type { GenomesState, Individual } from "../public-types.ts";
import { AGGREGATES } from "./aggregates.ts";

type Scalar = number | boolean | string | null | undefined;
/** What a collector's function may return. A list gives one column per entry, and a matrix is listed row by row. */
export type Collected = Scalar | ArrayLike<number | boolean | null | undefined> | Matrix;
export type OfIndividual = (individual: Individual, model: GenomesState) => Collected;
export type OfModel = (model: GenomesState) => Collected;
export type Filter = (individual: Individual, model: GenomesState) => boolean;
export type Aggregate = (values: number[]) => number | null;

export const PROPERTIES = [
  ...["parent", "parent2", "row", "col", "age", "sex", "energy", "balance", "abioticFitness", "fitness"],
  ...["q", "A", "P", "z", "abiotic", "biotic"],
] as const satisfies readonly (keyof Individual)[];
export type Property = (typeof PROPERTIES)[number];

const aggregateName = z.enum(Object.keys(AGGREGATES) as (keyof typeof AGGREGATES)[]);
const measure = z.union([z.enum(PROPERTIES), formula(), callback<OfIndividual>()]);
const length = integer({ min: 1, max: 100_000 }).optional().describe("The number of entries, if the value is a list");
const kind = z.enum(["number", "text"]).optional().describe("The type of the cells");
const filterKeys = {
  species: z.string().optional().describe("Only this species"),
  where: z.union([formula(), callback<Filter>()]).optional().describe("Only the individuals for which this is true"),
};

const collectorSchema = z.strictObject({
  individuals: z
    .record(label(), z.union([measure, z.strictObject({ of: measure, length, kind })]))
    .optional()
    .describe("Columns of a table with a row per individual"),
  aggregates: z
    .record(
      label(),
      z.strictObject({ of: measure, by: z.union([aggregateName, callback<Aggregate>()]), length, ...filterKeys }),
    )
    .optional()
    .describe("Columns that aggregate the individuals into one row"),
  model: z
    .record(label(), z.union([callback<OfModel>(), z.strictObject({ of: callback<OfModel>(), length, kind })]))
    .optional()
    .describe("Columns that are functions of the whole model"),
  ...filterKeys,
  when: z
    .union([z.literal("end"), z.array(integer({ min: 0 })).min(1), z.strictObject({ every: integer({ min: 1 }) })])
    .optional()
    .describe("The times at which this table is recorded: a list, {every: n} or end"),
});

export const collectorsSchema = z.record(
  nameMatching(
    /^[A-Za-z][\w-]{0,63}$/,
    "a table's name is also its file's: a letter from a to z, then up to 63 such letters, digits, _ or -.",
  ),
  collectorSchema,
);

export type Measure = z.output<typeof measure>;
export type CollectorConfig = z.output<typeof collectorSchema>;
