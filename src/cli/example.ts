import { constants, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ScenarioError } from "../core/checking/errors.ts";
import { listOf, quoted, suggest } from "../core/checking/wording.ts";
import { packagePath } from "../runner/package.ts";
import { say } from "./messages.ts";

interface Example {
  readonly name: string;
  readonly family: string;
  readonly path: string;
  readonly text: string;
}

function allExamples(): Example[] {
  const root = packagePath("examples");
  return readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((file) => /\.(yaml|ts)$/.test(file))
    .sort()
    .map((file) => {
      const path = join(root, file);
      return {
        name: basename(file).replace(/\.\w+$/, ""),
        family: dirname(file),
        path,
        text: readFileSync(path, "utf8"),
      };
    });
}

/** The data files that an example names. */
function dataOf({ path, text }: Example): string[] {
  return readdirSync(dirname(path)).filter((file) => file.endsWith(".csv") && text.includes(file));
}

function list(examples: readonly Example[]): void {
  const width = Math.max(...examples.map(({ name }) => name.length));
  for (const { name, family, text } of examples) {
    const description = text.slice(0, text.indexOf("\n")).replace(/^(#|\/\/)\s*/, "");
    process.stdout.write(`${name.padEnd(width)}  ${family.padEnd(7)}  ${description}\n`);
  }
}

function copy(example: Example, directory: string): void {
  const files = [basename(example.path), ...dataOf(example)];
  const taken = files.map((file) => join(directory, file)).find(existsSync);
  if (taken) throw ScenarioError.inFile(taken, undefined, "this file is there already. Choose another folder.");
  mkdirSync(directory, { recursive: true });
  for (const file of files)
    copyFileSync(join(dirname(example.path), file), join(directory, file), constants.COPYFILE_EXCL);
  const written = files.map((file) => join(directory, file));
  say(`Wrote ${listOf(written, "and")}.`);
}

/** A printed example will be saved in another folder, so the paths of its data files are made absolute. */
function print(example: Example): void {
  const locate = (text: string, file: string): string => {
    const mention = new RegExp(`(?<=(?:path|file|points|data|validate): )"?${file}"?`, "g");
    return text.replace(mention, () => JSON.stringify(join(dirname(example.path), file)));
  };
  process.stdout.write(dataOf(example).reduce(locate, example.text));
}

function find(name: string): Example {
  const examples = allExamples();
  const example = examples.find((one) => one.name === name || basename(one.path) === name);
  if (example) return example;
  const names = examples.map((one) => one.name);
  throw new ScenarioError([], `There is no example ${quoted(name)}. ${suggest(name, names)}`);
}

export function exampleCommand(name: string | undefined, { out }: { readonly out?: string }): void {
  if (name === undefined && out !== undefined) throw new ScenarioError(["--out"], "copies one example. Name it.");
  if (name === undefined) list(allExamples());
  else if (out === undefined) print(find(name));
  else copy(find(name), out);
}
