// Makes a run folder: the resolved scenario, a copy of all that it needs, and the manifest.
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, posix, win32 } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { ScenarioError } from "../../core/checking/errors.ts";
import { containsFunction } from "../../core/plain-data.ts";
import type { Experiment } from "../../experiment/experiment.ts";
import type { TableFormat } from "../../formats/table-writer.ts";
import { allInputFiles, type Job } from "../../library/job.ts";
import { withRequest } from "../../library/rounds.ts";
import { withOverrides } from "../../library/source.ts";
import { openExperiment, questionIn } from "../../questions/request.ts";
import { VERSION } from "../package.ts";
import { remove, WORK, writeAtomically } from "./files.ts";
import { withLock } from "./locks.ts";
import {
  checkUnchanged,
  currentManifest,
  FOLDER_VERSION,
  MANIFEST,
  type Manifest,
  SCENARIO,
  sha256,
  staysInside,
  writeManifest,
} from "./manifest.ts";
import { pathsIn, type RunFolder } from "./run-folder.ts";
import { scenarioText } from "./stored-scenario.ts";

type Contents = Map<string, string | Uint8Array>;

/** Marks a run folder that has no manifest yet. */
const UNDER_CONSTRUCTION = join(WORK, "new");

/** It is loaded only for a module, since it needs the compiler of those. */
const storedModule = (): Promise<typeof import("./stored-module.ts")> => import("./stored-module.ts");

/** Escapes a table's name for the file system. A collector's table is named by the user. */
const fileName = (table: string): string =>
  table.replace(/[^\p{L}\d_-]/gu, (sign) => `%${sign.codePointAt(0)?.toString(16)}`);

/** Adds to the job's files those of a plain run. A fit may not read them, but the scenario that it writes does. */
async function readFilesOfRun(job: Job): Promise<void> {
  const { scenario, inputs } = job.experiment;
  try {
    allInputFiles({ ...job, experiment: await openExperiment(scenario, { inputs }) });
  } catch (error) {
    if (!(error instanceof ScenarioError)) throw error;
  }
}

/** Copies the input files. Each keeps its relative path, unless that leads outside the folder or is taken. */
function addInputs(job: Job, taken: readonly string[], contents: Contents): Record<string, string> {
  const moved: [string, string][] = [];
  for (const [name, bytes] of allInputFiles(job)) {
    const normal = posix.normalize(name.replaceAll("\\", "/"));
    const stays = staysInside(name) && !win32.isAbsolute(name) && !taken.includes(normal.split("/")[0].toLowerCase());
    const place = stays ? normal : `inputs/${moved.length}-${posix.basename(normal)}`;
    if (!stays) moved.push([name, place]);
    contents.set(place, bytes);
  }
  return Object.fromEntries(moved);
}

/** Copies the module, if the scenario comes from one, and returns what the manifest says of it. */
async function addModule(
  { source }: Job,
  contents: Contents,
): Promise<Pick<Manifest, "functions" | "module" | "moduleInputs">> {
  const functions = containsFunction(source.scenario);
  if (!source.module) return { functions };
  const { path, settings } = source.module;
  const { copyOfModule, inputsOfModule } = await storedModule();
  const { place, files } = copyOfModule(path, source, functions);
  for (const [name, bytes] of files) contents.set(name, bytes);
  return {
    functions,
    module: { path: place, settings },
    moduleInputs: functions ? inputsOfModule(source) : undefined,
  };
}

async function planFolder(job: Job, format: TableFormat): Promise<{ manifest: Manifest; contents: Contents }> {
  const { experiment, source } = job;
  const tables = Object.entries(experiment.layout.outputs).map(
    ([name, { columns }]) => [name, { file: `${fileName(name)}.${format}`, columns }] as const,
  );
  const taken = [
    MANIFEST,
    SCENARIO,
    WORK,
    "inputs",
    "module",
    "logs",
    ...tables.map(([, { file }]) => file.toLowerCase()),
  ];
  const contents: Contents = new Map();
  if (experiment.question.scenarios) await readFilesOfRun(job);
  const moved = addInputs(job, taken, contents);
  const ofModule = await addModule(job, contents);
  contents.set(SCENARIO, scenarioText(source, moved));

  const manifest: Manifest = {
    version: FOLDER_VERSION,
    evarium: VERSION,
    seed: experiment.seed,
    request: JSON.parse(JSON.stringify(job.request)),
    files: Object.fromEntries([...contents].map(([name, data]) => [name, sha256(data)])),
    moved,
    ...ofModule,
    format,
    tables: Object.fromEntries(tables),
    progress: { state: "unfinished", tasks: experiment.taskCount, done: 0, failed: 0 },
  };
  return { manifest, contents };
}

/** Functions without their module cannot be compared. */
function isSameRun(found: Manifest, wanted: Manifest): boolean {
  const isKnown = !wanted.functions || (wanted.module && !containsFunction(wanted.module.settings));
  const { firstRelease: _, ...asked } = found.firstRequest ?? found.request;
  return (
    Boolean(isKnown) &&
    isDeepStrictEqual(asked, wanted.request) &&
    found.format === wanted.format &&
    isDeepStrictEqual(found.moduleInputs ?? wanted.moduleInputs, wanted.moduleInputs) &&
    // The first release kept fewer of a module's files.
    Object.entries(found.files).every(([name, hash]) => wanted.files[name.replaceAll("\\", "/")] === hash)
  );
}

function reserveFolder(path: string): void {
  const refusal = (message: string): ScenarioError => ScenarioError.inFile(path, undefined, message);
  if (existsSync(path) && !statSync(path).isDirectory()) throw refusal("this is a file. Name a new or empty folder.");
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw refusal(`this folder cannot be made (${(error as NodeJS.ErrnoException).code}). Name another.`);
  }
  const isEmpty = (name: string): boolean => name === WORK && readdirSync(join(path, WORK)).length === 0;
  const others = readdirSync(path).filter((name) => !name.startsWith(".") && name !== "lost+found" && !isEmpty(name));
  if (others.length > 0 && !existsSync(join(path, UNDER_CONSTRUCTION))) {
    throw refusal(
      `this folder is not empty (it holds ${others[0]}), and nothing is overwritten. Name a new or empty one.`,
    );
  }
  mkdirSync(join(path, WORK), { recursive: true });
  writeFileSync(join(path, UNDER_CONSTRUCTION), "");
}

/** DuckDB, Spark and others take such columns for the same. The time and temperature of `ecotox` are in the manual. */
function warnOfCaseClashes(experiment: Experiment): void {
  for (const { columns } of Object.values(experiment.layout.outputs)) {
    const seen = new Map<string, string>();
    for (const { name } of columns) {
      const other = seen.get(name.toLowerCase());
      seen.set(name.toLowerCase(), other ?? name);
      if (other === undefined || (experiment.scenario.model === "ecotox" && other === "t" && name === "T")) continue;
      const message = `the columns ${other} and ${name} differ only in case. DuckDB reads both names as ${other}, and calls the second ${name}_1. Use that name in queries, or rename yours.`;
      const swept = experiment.sweep.columns.findIndex((column) => column.name === other);
      experiment.warn({ path: swept < 0 ? [] : experiment.sweep.locationOf(swept).path, message });
    }
  }
}

/** A job without a seed takes that of the folder, so that the same command goes on with the same run. */
async function withStoredSeed(job: Job, { seed }: Manifest): Promise<Job> {
  return job.isSeedDrawn
    ? withRequest({ ...job, source: withOverrides(job.source, [["seed", seed]]) }, job.request)
    : job;
}

/** Makes the folder for a job. A folder that holds the same run is reused, and any other that is not empty is refused. */
export async function createFolder(path: string, given: Job, format: TableFormat): Promise<RunFolder> {
  const hasManifest = (): boolean => existsSync(join(path, MANIFEST));
  const job = hasManifest() ? await withStoredSeed(given, currentManifest(path)) : given;
  const { manifest, contents } = await planFolder(job, format);
  if (format === "parquet") warnOfCaseClashes(job.experiment);
  if (!hasManifest()) {
    reserveFolder(path);
    await withLock(path, { from: 0, to: Number.MAX_SAFE_INTEGER }, () => {
      if (hasManifest()) return;
      for (const [name, data] of contents) writeAtomically(path, name, data);
      writeManifest(path, manifest);
      remove(join(path, UNDER_CONSTRUCTION));
    });
    if (manifest.functions && job.source.moduleReads?.length) {
      for (const message of await (await storedModule()).doubtsAboutCopy(path, manifest))
        job.experiment.warn({ path: [], message });
    }
  }
  const found = currentManifest(path);
  if (!isSameRun(found, manifest)) {
    const extension = questionIn(found.request) ? "" : ", or extend that run with resume --replicates";
    const remedy = `Name a new folder${found.progress.state === "complete" ? extension : ", or resume that run"}.`;
    throw ScenarioError.inFile(
      path,
      undefined,
      `this folder already holds another run, which is never overwritten. ${remedy}`,
    );
  }
  checkUnchanged(path, found);
  const current = isDeepStrictEqual(found.request, manifest.request) ? job : await withRequest(job, found.request);
  const paths = pathsIn(path, found);
  // Threads load the original module, which finds all its files. Those of later rounds take the copy, which is never edited.
  const module = job.experiment.question.next ? paths.module : job.source.module;
  return { path, manifest: found, job: { ...current, source: { ...job.source, ...paths, module } } };
}
