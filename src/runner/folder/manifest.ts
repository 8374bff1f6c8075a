// `manifest.json`: what a run folder holds, and how far the run is.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import * as z from "zod";
import { ScenarioError } from "../../core/checking/errors.ts";
import { LIMITS } from "../../core/checking/limits.ts";
import { checkShape } from "../../core/checking/schema.ts";
import { TABLE_FORMATS } from "../../formats/table-writer.ts";
import type { Request } from "../../questions/request.ts";
import { findFile, readInputFile } from "../load.ts";
import { remove, rename, WORK, writeAtomically } from "./files.ts";

export const FOLDER_VERSION = 2;
export const MANIFEST = "manifest.json";
export const SCENARIO = "scenario.yaml";

export const staysInside = (path: string): boolean => !isAbsolute(path) && !path.split(/[\\/]/).includes("..");

const innerPath = z.string().refine(staysInside, "this path leads out of the folder.");
const count = z.int().min(0);

const manifestSchema = z.object({
  /** The version of the folder's format, which covers the request and the snapshots too. */
  version: z.literal(FOLDER_VERSION),
  /** The version of the program that started the run. */
  evarium: z.string(),
  seed: z.int(),
  request: z.looseObject({}).transform((request) => request as Request),
  /** Set after the first of several rounds: that round's request. `request` is always that of the present round. */
  firstRequest: z.looseObject({}).optional(),
  /** The SHA-256 of the scenario and of all that it needs. */
  files: z.record(innerPath, z.string()),
  /** Where the folder keeps a file that the scenario names elsewhere. */
  moved: z.record(z.string(), innerPath),
  /** If the scenario holds functions, `scenario.yaml` only describes it, and `module` is what is run. */
  functions: z.boolean(),
  module: z
    .object({ path: innerPath, settings: z.array(z.tuple([z.string(), z.unknown()]).readonly()).readonly() })
    .optional(),
  /** With `functions`, the SHA-256 of each environment variable that the module names, and of each file that it reads. */
  moduleInputs: z.object({ environment: z.record(z.string(), z.string()), data: z.array(z.string()) }).optional(),
  format: z.enum(TABLE_FORMATS),
  tables: z.record(
    z.string(),
    z.object({
      file: innerPath,
      columns: z.array(z.object({ name: z.string(), kind: z.enum(["number", "text"]) })).readonly(),
      /** Set once the table is written, except in a folder of version 1. */
      checksum: count.optional(),
    }),
  ),
  /** The tables exist unless the state is `unfinished`. Until it is `complete`, the counts may lag behind the journals. */
  progress: z.object({ state: z.enum(["unfinished", "failed", "complete"]), tasks: count, done: count, failed: count }),
});

export type Manifest = z.output<typeof manifestSchema>;

/** A run of version 1 goes on with the model and the columns with which it began. */
function migrated(manifest: { version?: unknown; request?: object } | null): unknown {
  if (manifest?.version !== 1) return manifest;
  return { ...manifest, version: 2, request: { ...manifest.request, firstRelease: true } };
}

export const sha256 = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** While a finished run is extended, its next manifest and scenario wait in `work/`, and its old tables stay valid. */
export const isBeingExtended = (folder: string): boolean => existsSync(join(folder, WORK, MANIFEST));

/** The path of the manifest or scenario of the work that is under way. */
export function currentFile(folder: string, name: typeof MANIFEST | typeof SCENARIO): string {
  const next = join(folder, WORK, name);
  return isBeingExtended(folder) && existsSync(next) ? next : join(folder, name);
}

export const currentManifest = (folder: string): Manifest => readManifest(folder, currentFile(folder, MANIFEST));

/** By default, the manifest that describes the folder's tables. */
export function readManifest(folder: string, path: string = join(folder, MANIFEST)): Manifest {
  if (!existsSync(path)) {
    throw ScenarioError.inFile(
      folder,
      undefined,
      `this is not a run folder: it has no ${MANIFEST}. Make one with run --out.`,
    );
  }
  const text = new TextDecoder().decode(readInputFile(path, path, LIMITS.scenarioBytes));
  let version: unknown;
  try {
    const manifest = JSON.parse(text);
    version = manifest?.version;
    return checkShape(manifestSchema, migrated(manifest));
  } catch (error) {
    const message =
      typeof version === "number" && version > FOLDER_VERSION
        ? `this Evarium reads run folders up to version ${FOLDER_VERSION}, not ${version}. Update it.`
        : `this file is damaged (${(error as Error).message.split("\n")[0]}). Restore it, or run ${SCENARIO} into a new folder.`;
    throw ScenarioError.inFile(path, undefined, message);
  }
}

export function writeManifest(folder: string, manifest: Manifest, name: string = MANIFEST): void {
  writeAtomically(folder, name, `${JSON.stringify(manifest, undefined, 2)}\n`);
}

/** Replaces the current manifest. That of an extension takes the place of the old one once its tables are written. */
export function updateManifest(folder: string, manifest: Manifest): void {
  if (isBeingExtended(folder) && manifest.progress.state === "unfinished") {
    writeManifest(folder, manifest, join(WORK, MANIFEST));
    return;
  }
  const [next, scenario] = [currentFile(folder, SCENARIO), join(folder, SCENARIO)];
  if (next !== scenario) rename(next, scenario);
  writeManifest(folder, manifest);
  remove(join(folder, WORK, MANIFEST));
}

/** Refuses a folder whose scenario or input files are not those with which the run began. */
export function checkUnchanged(folder: string, { files }: Manifest): void {
  for (const [name, hash] of Object.entries(files)) {
    const path = name === SCENARIO ? currentFile(folder, name) : findFile(folder, name);
    if (sha256(readInputFile(path, path, LIMITS.dataFileBytes)) === hash) continue;
    const remedy = "Undo the change, or run the changed scenario into a new folder.";
    throw ScenarioError.inFile(path, undefined, `this file has changed since the run began. ${remedy}`);
  }
}
