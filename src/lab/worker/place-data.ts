// Data files that no scenario names yet. Each gets the place that suits its content, and the user is told of it.
import { Faults, type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import type { Inputs } from "../../core/inputs.ts";
import { entriesOf, isMap, type PlainMap } from "../../core/plain-data.ts";
import { createInputs } from "../../formats/inputs.ts";
import { formatYaml } from "../../formats/yaml.ts";
import type { DataFile, LabSetup, Message, Override, PlacedData } from "../../live/protocol.ts";
import { familyOf } from "../../models/scenario.ts";
import { readSurvival, type SurvivalTest } from "../../questions/fit/survival/read.ts";
import { pathsOf, readerOf } from "./data-files.ts";
import { messagesOf } from "./messages.ts";
import { scenarioIn } from "./open.ts";
import { applyOverride } from "./scenario-text.ts";

const GUTS_COMMENT = `GUTS, fitted to a survival test. Drop an exposure profile onto the page for its LP10 and LP50.
On the command line, evarium fit repeats the fit of this scenario, and evarium run the prediction.`;

const stemOf = (file: string): string => file.replace(/(?<=.)\..*/, "");
const note = (text: string): Message => ({ severity: "note", text });
const withOverrides = (setup: LabSetup, ...overrides: Override[]): LabSetup => ({
  ...setup,
  text: overrides.reduce(applyOverride, setup.text),
});

/** A file that is no table is no test. One that is a test with an error is refused. */
function survivalTestIn(inputs: Inputs, path: string): SurvivalTest | undefined {
  const isTable = new Faults().attempt(() => [...inputs.table({ path })]);
  return isTable && readSurvival(inputs.table({ path }));
}

/** A list of links can also be read as times and values, but its values are whole numbers under no such heading. */
function isProfile(inputs: Inputs, path: string): boolean {
  const series = new Faults().attempt(() => inputs.timeSeries({ path }));
  if (!series || /^(to|target|node|v2)/i.test(series.header ?? "")) return false;
  return (
    series.unit !== undefined ||
    /conc|expos|g\/|pec/i.test(series.header ?? "") ||
    !series.values.every(Number.isInteger)
  );
}

/** The first key `graph`, the outermost first. */
function graphPath(value: unknown): KeyPath | undefined {
  if (isMap(value) && value.graph !== undefined) return ["graph"];
  for (const [key, inner] of entriesOf(value).filter(([name]) => !["params", "sweep", "points"].includes(`${name}`))) {
    const path = graphPath(inner);
    if (path) return [key, ...path];
  }
  return undefined;
}

function withProfile(setup: LabSetup, scenario: PlainMap, file: string, inputs: Inputs): PlacedData {
  inputs.timeSeries({ path: file });
  const wantsLpx = String(scenario.survival).startsWith("guts") && scenario.thresholds === undefined;
  const thresholds: Override[] = wantsLpx ? [[["thresholds"], { of: ["S_z"], levels: [10, 50] }]] : [];
  const unit = setup.files
    .filter(([name]) => pathsOf(name, scenario.fit).length > 0)
    .map(([name]) => survivalTestIn(inputs, name)?.unit?.name)
    .find((name) => name && !/^[µμu]g\/l$/i.test(name));
  const conversion = `the test is in ${unit}, and the profile is not converted to that. Give the exposure a scale if they differ.`;
  return {
    setup: withOverrides(setup, [["exposure"], [{ file }]], ...thresholds),
    messages: [
      note(`${file} is now the exposure. It must be in the unit of the model and its data.`),
      ...(unit ? [{ severity: "warning", text: `${file}: ${conversion}` } as const] : []),
    ],
  };
}

async function withNetwork(setup: LabSetup, scenario: PlainMap, file: string, inputs: Inputs): Promise<PlacedData> {
  const keys = (await familyOf(scenario)).schema as { shape?: object };
  const path = graphPath(scenario) ?? ("graph" in (keys.shape ?? {}) ? ["graph"] : undefined);
  if (!path)
    throw ScenarioError.inFile(
      file,
      undefined,
      "this scenario has no graph, and does not name this file. Name it in the scenario.",
    );
  const { size } = inputs.edgeList({ path: file });
  return {
    setup: withOverrides(setup, [path, { type: "file", path: file }]),
    messages: [note(`${file} is now the graph, with ${size} nodes. Back returns to the one before.`)],
  };
}

function gutsSetup(tests: readonly string[]): LabSetup {
  const scenario = {
    model: "ecotox",
    seed: 1,
    start: "birth",
    survival: "guts-sd",
    fit: { data: tests.length > 1 ? tests : tests[0] },
  };
  return { name: stemOf(tests[0]), text: formatYaml(scenario, GUTS_COMMENT), files: [], method: "guts" };
}

function networkSetup(file: string): LabSetup {
  const game = {
    type: "matrix",
    strategies: ["C", "D"],
    payoffs: [
      [1, 0],
      ["temptation", 0],
    ],
  };
  const scenario = { model: "games", until: 200, params: { temptation: 1.2 }, game };
  return { name: stemOf(file), text: formatYaml(scenario, "The prisoner's dilemma on your network."), files: [] };
}

/** A dropped file replaces those of its name, in whatever folder. */
function withFiles(setup: LabSetup, dropped: readonly DataFile[]): LabSetup {
  const kept = setup.files.filter(([path]) => !dropped.some(([name]) => pathsOf(name, path).length > 0));
  return { ...setup, files: [...kept, ...dropped] };
}

async function place(present: LabSetup | undefined, dropped: readonly DataFile[]): Promise<PlacedData> {
  const inputs = createInputs(readerOf([...dropped, ...(present?.files ?? [])]));
  // A text with an error may name any file.
  const before = present && (await scenarioIn(present.text).catch(() => undefined));
  const unnamed = dropped
    .map(([name]) => name)
    .filter((name) => !present || (before && pathsOf(name, before).length === 0));
  const tests = unnamed.filter((name) => survivalTestIn(inputs, name));
  const [file, ...further] = unnamed.filter((name) => !tests.includes(name));
  const setup = withFiles(tests.length > 0 ? gutsSetup(tests) : (present ?? networkSetup(file)), dropped);
  if (file === undefined) return { setup, messages: [] };

  const scenario = await scenarioIn(setup.text);
  const takesProfile = scenario.model === "ecotox";
  if (!takesProfile && isProfile(inputs, file)) {
    const remedy = "Drop a survival test first, or open a model of ecotoxicology.";
    throw ScenarioError.inFile(file, undefined, `this looks like an exposure profile. ${remedy}`);
  }
  const placed = await (takesProfile ? withProfile : withNetwork)(setup, scenario, file, inputs);
  const unused = further.map(
    (name): Message => ({ severity: "warning", text: `${name} is not used. Name it in the scenario.` }),
  );
  return { ...placed, messages: [...placed.messages, ...unused] };
}

/** Files that find no place are kept all the same, so that the scenario can name them. */
export const placeData = (present: LabSetup | undefined, dropped: readonly DataFile[]): Promise<PlacedData> =>
  place(present, dropped).catch((error) => ({
    setup: present && withFiles(present, dropped),
    messages: messagesOf(error),
  }));
