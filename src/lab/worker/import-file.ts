// What has been dropped or pasted into the lab: a scenario, something of EvoLudo's, or a file that a scenario names.
import { type Fault, formatFault, type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import { LIMITS } from "../../core/checking/limits.ts";
import { entriesOf, type PlainMap, valueAt, withValue } from "../../core/plain-data.ts";
import { embedFile } from "../../formats/embedded.ts";
import { decodeText } from "../../formats/text.ts";
import { formatYaml } from "../../formats/yaml.ts";
import type { ImportResult, Message } from "../../live/protocol.ts";
import type { Imported } from "../../models/games/evoludo/import.ts";
import { labMethodOfCommand } from "../../questions/lab-methods.ts";
import { faultsOf, messagesOf } from "./messages.ts";
import { validatorFor } from "./slider-ranges.ts";

const evoludo = (): Promise<typeof import("../../models/games/evoludo/import.ts")> =>
  import("../../models/games/evoludo/import.ts");

const isScenario = (text: string): boolean => /^[^#\n]*\bmodel["']?\s*:/m.test(text);

/** The keys whose numbers get sliders. */
const STEERED_KEYS = ["game", "update", "fitness", "mutation"];
const MAX_SLIDERS = 20;

function numbersIn(value: unknown, path: KeyPath): KeyPath[] {
  if (typeof value === "number") return [path];
  return entriesOf(value).flatMap(([key, inner]) => numbersIn(inner, [...path, key]));
}

/** The same model, with its numbers moved to `params`. A number stays where a formula would be refused. */
async function withParams(given: PlainMap): Promise<PlainMap> {
  const isValid = await validatorFor(given, []);
  const paths = STEERED_KEYS.flatMap((key) => numbersIn(given[key], [key])).slice(0, MAX_SLIDERS);
  const { model, ...rest } = paths.reduce((scenario, path) => {
    const name = (path[0] === "game" ? path.slice(1) : path).join("_");
    const moved = withValue(withValue(scenario, path, name), ["params", name], valueAt(scenario, path));
    return valueAt(scenario, ["params", name]) === undefined && isValid(moved) ? (moved as PlainMap) : scenario;
  }, given);
  return { model, params: rest.params, ...rest };
}

/** These messages are about the user's own options of EvoLudo, and so they name them as written. */
const asWritten = (faults: readonly Fault[], severity: Message["severity"]): Message[] =>
  faults.map((fault) => ({ severity, text: formatFault(fault) }));

async function imported(read: (module: Awaited<ReturnType<typeof evoludo>>) => Imported): Promise<ImportResult> {
  try {
    const { scenario, comment, warnings, command, samples } = read(await evoludo());
    const text = formatYaml(await withParams(scenario), comment.replace(/\nIts --data.*/, ""));
    return {
      scenario: { text, method: labMethodOfCommand(command), samples },
      messages: asWritten(warnings, "warning"),
    };
  } catch (error) {
    return { messages: asWritten(faultsOf(error), "error") };
  }
}

async function readPasted(text: string): Promise<ImportResult> {
  if (isScenario(text)) return { scenario: { text }, messages: [] };
  if (/module|^\s*--/i.test(text)) return imported(({ importOptions }) => importOptions(text));
  throw new ScenarioError(
    [],
    "This is neither a scenario, which has model:, nor EvoLudo's options, which name a module.",
  );
}

async function readFile(bytes: Uint8Array, name: string): Promise<ImportResult> {
  const refusal = (message: string): ScenarioError => ScenarioError.inFile(name, undefined, message);
  if (bytes.length > LIMITS.dataFileBytes) {
    throw refusal(
      `this file is larger than the lab's limit of ${LIMITS.dataFileBytes >> 20} MB. Use the command line.`,
    );
  }
  if (/\.[cm]?[jt]s$/i.test(name)) throw refusal("this is a program, and the lab runs none. Use the command line.");
  if (/\.plist(\.zip|\.gz)?$/i.test(name)) return imported(({ importState }) => importState(bytes, name));
  if (/\.(ya?ml|json)$/i.test(name)) return { scenario: { text: decodeText(bytes, name) }, messages: [] };
  return { data: embedFile(bytes), messages: [] };
}

export async function importFile(bytes: Uint8Array, name?: string): Promise<ImportResult> {
  try {
    return await (name === undefined ? readPasted(decodeText(bytes, "the text")) : readFile(bytes, name));
  } catch (error) {
    return { messages: messagesOf(error) };
  }
}
