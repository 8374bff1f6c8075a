// The key `fit`. It is shared by all families, and only `evarium fit` acts on it.
import * as z from "zod";
import { dataFileSchema } from "../core/inputs.ts";
import { formula, integer } from "../formula/schema.ts";
import { valueRange } from "./value-range.ts";

const dataFiles = z.union([dataFileSchema, z.array(dataFileSchema).min(1)]);

const observedColumn = z.strictObject({
  model: formula().optional().describe("A formula of the columns of series; by default the column of the same name"),
  error: z.enum(["normal", "lognormal", "poisson", "binomial"]).default("normal"),
  size: z
    .string("give the name of a data column that has the number of trials in each row.")
    .optional()
    .describe("The data column with the number of trials (binomial)"),
});

export const fitKeys = z.strictObject({
  data: dataFiles.describe("A file, or a list of files that are fitted together"),
  validate: dataFiles.optional().describe("Files that are predicted and judged, but not fitted"),
  estimate: z
    .record(z.string(), valueRange)
    .optional()
    .describe("A name in params or a dotted key path, and its range"),
  observe: z.record(z.string(), observedColumn).optional().describe("A data column, and what the model says of it"),
  background: z
    .enum(["fitted", "controls", "fixed"])
    .optional()
    .describe("Where h_b comes from, for survival data; fitted by default"),
  method: z.enum(["likelihood", "abc"]).optional().describe("By default abc if the model is stochastic"),
  particles: integer({ min: 20, max: 20_000 }).default(1000).describe("The size of the sample (abc)"),
  simulations: integer({ min: 1, max: 1e9 }).default(200_000).describe("The most runs to spend (abc)"),
});

export type FitKeys = z.output<typeof fitKeys>;
