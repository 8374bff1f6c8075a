import * as z from "zod";
import { distributionSchema } from "../../formula/distribution.ts";
import { callback, formula, identifier, integer, label, number, type Range } from "../../formula/schema.ts";
import type { Components, OdeEvent } from "./custom/components.ts";
import { UNITS } from "./exposure/units.ts";
import { LISTS, MATRICES, NOT_NEGATIVE, POSITIVE, SCALAR_NAMES, SCALARS } from "./parameters/definitions.ts";

function keyed<Name extends string, Schema>(
  names: readonly Name[],
  schemaOf: (name: Name) => Schema,
): Record<Name, Schema> {
  return Object.fromEntries(names.map((name) => [name, schemaOf(name)])) as Record<Name, Schema>;
}

const profile = z.strictObject({
  points: z
    .array(z.tuple([number(), number()]))
    .min(1)
    .optional()
    .describe("[[time, value], …]; a repeated time is a jump"),
  file: z.string().optional().describe("In place of points: a table with the times first, or a fate model's output"),
  column: z.string().optional().describe("The file's column of values; by default the second"),
  sheet: z.string().optional().describe("The sheet of a workbook (the first)"),
  encoding: z.string().optional().describe("The code page of text that is not Unicode, such as windows-1251"),
  substance: z.string().optional().describe("The substance in TOXSWA's output (the first)"),
  segment: integer({ min: 1 }).optional().describe("The segment in TOXSWA's output, from 1 (the last)"),
  origin: z
    .union([z.literal("first"), number()])
    .optional()
    .describe("The file's time that becomes 0, or first"),
  unit: z
    .enum(
      UNITS,
      "use ng/L, µg/L, ug/L, mg/L, g/m3 or kg/m3. To convert from or to another unit, such as µM, give scale instead.",
    )
    .optional()
    .describe("The unit of the concentrations, which are converted to µg/L"),
  interpolation: z.enum(["linear", "step"]).optional().describe("Between the points (linear; step for PWC's output)"),
  scale: number(NOT_NEGATIVE).optional().describe("Multiplies the values (1)"),
});
type ProfileSchema = z.ZodUnion<[ReturnType<typeof number>, typeof profile]>;
const numberOrProfile = (range: Range): ProfileSchema => z.union([number(range), profile]);
const concentration = numberOrProfile(NOT_NEGATIVE);
const mixture = z.union([concentration, z.array(concentration).min(1)]);

const glb = z.strictObject({
  t_max: number(NOT_NEGATIVE).optional().describe("Another name for until"),
  N0: integer(NOT_NEGATIVE).default(1).describe("Number of founders of a population"),
  dX_in: numberOrProfile(NOT_NEGATIVE).default(1200).describe("Food supply, mass/d"),
  k_V: number(NOT_NEGATIVE).default(0).describe("Food dilution, 1/d"),
  V_patch: number(POSITIVE).default(0.05).describe("Volume, L"),
  T: numberOrProfile(POSITIVE).default(293.15).describe("Temperature, K"),
  C_W: mixture.optional().describe("Concentration of each stressor, µg/L"),
});

const entry = z.union([formula(), distributionSchema]);
// Shapes are checked later, when the number of stressors is known.
const entries = z.union([entry, z.array(z.union([entry, z.array(entry)]))]).optional();
const zoomable = [...SCALAR_NAMES.filter((name) => name !== "Z"), ...MATRICES, ...LISTS];

const spc = z.strictObject({
  ...keyed(SCALAR_NAMES, (name) => entry.optional().describe(SCALARS[name][2])),
  KD: entries.describe("Damage rate, 1/d: a row per stressor, with the modes G, M, A, R"),
  E: entries.describe("Sensitivity, µg/L: a row per stressor, with the modes G, M, A, R"),
  B: entries.describe("Slope: a row per stressor, with the modes G, M, A, R"),
  KD_h: entries.describe("Rate of lethal damage for each stressor, 1/d"),
  E_h: entries.describe("Lethal sensitivity or threshold for each stressor, µg/L"),
  B_h: entries.describe("Lethal slope or killing rate for each stressor"),
  propagate_zoom: z
    .strictObject(keyed(zoomable, () => number().optional()))
    .optional()
    .describe("Each parameter here is multiplied by Z to this power"),
});

const ownStates = z
  .record(identifier(), z.strictObject({ init: entry.optional(), rate: formula().optional() }))
  .default({});

type Component<Name extends keyof Components> = z.ZodOptional<z.ZodType<Components[Name], Components[Name]>>;
const component = <Name extends keyof Components>(): Component<Name> => callback<Components[Name]>().optional();

const components = z.strictObject({
  gen_ind_params: component<"gen_ind_params">(),
  init_global_statevars: component<"init_global_statevars">(),
  init_individual_statevars: component<"init_individual_statevars">(),
  global_ode: component<"global_ode">(),
  individual_ode: component<"individual_ode">(),
  global_rules: component<"global_rules">(),
  individual_rules: component<"individual_rules">(),
  events: z
    .array(
      z.strictObject({
        name: label().optional(),
        when: callback<OdeEvent["when"]>(),
        action: callback<NonNullable<OdeEvent["action"]>>().optional(),
      }),
    )
    .optional(),
});

const columnNames = z.array(z.string()).min(1);

const relative = z.strictObject({
  of: columnNames.describe("Columns of series; each V gives a column y_V"),
  control: integer(NOT_NEGATIVE).default(0).describe("The treatment to compare with"),
  by: z
    .array(z.string())
    .optional()
    .describe("Columns that match a row to its controls; by default the sweep's columns and t"),
});

const thresholds = z.strictObject({
  of: columnNames.describe("Columns of series"),
  levels: z
    .array(number({ above: 0, max: 100 }))
    .min(1)
    .default([10, 50])
    .describe("Effect levels, in per cent"),
  at: z.array(number(NOT_NEGATIVE)).min(1).optional().describe("Times; by default until"),
  range: z
    .tuple([number(POSITIVE), number(POSITIVE)])
    .default([1e-3, 1e6])
    .describe("The lowest and highest factor to try"),
  window: number(POSITIVE).optional().describe("The length of a moving window, in which a fresh animal lives, d"),
  window_step: number(POSITIVE).optional().describe("The time between the starts of windows; 1 by default"),
});

export const ecotoxSchema = z.strictObject({
  method: z.enum(["ode", "individuals"]).default("ode").describe("One life history, or a population"),
  rtol: number({ min: 1e-14, below: 1 }).default(1e-6).describe("Relative error of a step (ode)"),
  atol: number(NOT_NEGATIVE).default(1e-9).describe("Absolute error of a step (ode)"),
  max_step: number(POSITIVE).optional().describe("The longest step, d; 1/24 if a function reads the time (ode)"),
  dt: number(POSITIVE)
    .default(1 / 24)
    .describe("Length of a step, d (individuals)"),
  start: z.enum(["egg", "birth"]).default("egg").describe("The life stage in which founders start"),
  response: z
    .enum(["log-logistic", "threshold"])
    .default("log-logistic")
    .describe("How damage causes sublethal effects"),
  survival: z.enum(["log-logistic", "guts-sd", "guts-it"]).default("log-logistic").describe("How damage causes death"),
  glb: glb.prefault({}).describe("The environment"),
  spc: spc.prefault({}).describe("The species: numbers, formulas or distributions"),
  links: z
    .strictObject(keyed(SCALAR_NAMES, () => formula().optional()))
    .optional()
    .describe("Formulas that replace parameters after the zoom"),
  exposure: z.array(mixture).min(1).optional().describe("Treatments, in place of glb.C_W"),
  relative: relative.optional().describe("Responses relative to a control"),
  thresholds: thresholds.optional().describe("ECx, LCx, EPx and LPx (ode)"),
  states: z
    .strictObject({ glb: ownStates, ind: ownStates })
    .optional()
    .describe("Additional states, defined by formulas"),
  components: components.optional().describe("Functions that replace parts of the model (TypeScript)"),
});

export type EcotoxConfig = z.output<typeof ecotoxSchema>;
export type ProfileConfig = z.output<typeof profile>;
/** A number, a formula or a distribution. */
export type Entry = z.output<typeof entry>;
