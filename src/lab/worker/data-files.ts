// The files of a setup, in place of a file system.
import { type Fault, ScenarioError } from "../../core/checking/errors.ts";
import { listOf, quoted } from "../../core/checking/wording.ts";
import { embeddedBytes } from "../../formats/embedded.ts";
import type { ReadFile } from "../../formats/inputs.ts";
import type { DataFile } from "../../live/protocol.ts";

/** Every text in a scenario that may be the path of this file. A dropped file has no folder, so its name is enough. */
export function pathsOf(name: string, value: unknown): string[] {
  if (typeof value === "string") return value === name || value.split(/[/\\]/).at(-1) === name ? [value] : [];
  return typeof value === "object" && value ? Object.values(value).flatMap((inner) => pathsOf(name, inner)) : [];
}

/** The paths in a scenario that are read from the file `name`, because no other file has exactly that path. */
const pathsServedBy = (name: string, files: readonly DataFile[], scenario: unknown): string[] =>
  [...new Set(pathsOf(name, scenario))].filter((path) => path === name || !files.some(([other]) => other === path));

/** Warnings of files in different folders that the lab cannot tell apart. */
export function ambiguousPaths(files: readonly DataFile[], scenario: unknown): Fault[] {
  return files.flatMap(([name]) => {
    const paths = pathsServedBy(name, files, scenario).map((path) => quoted(path));
    const problem = `${listOf(paths, "and")} are all read from the one file ${quoted(name)}`;
    return paths.length > 1 ? { path: [], message: `${problem}. If they differ, give them different names.` } : [];
  });
}

/** The files under the paths that the scenario gives. A path that leads outside its folder is `moved` into `inputs/`. */
export function filesInFolder(
  files: readonly DataFile[],
  scenario: unknown,
): { placed: DataFile[]; moved: Map<string, string> } {
  const moved = new Map<string, string>();
  const placed = files.flatMap(([name, data]) => {
    const paths = pathsServedBy(name, files, scenario);
    return (paths.length > 0 ? paths : [name]).map((path): DataFile => {
      const parts = path.split(/[/\\]/);
      if (parts[0] === "" || parts.includes("..") || path.includes(":"))
        moved.set(path, `inputs/${moved.size}-${parts.at(-1)?.replaceAll(":", "-")}`);
      return [moved.get(path) ?? path, data];
    });
  });
  return { placed, moved };
}

export function readerOf(files: readonly DataFile[]): ReadFile {
  return (path) => {
    const file = files.find(([name]) => name === path) ?? files.find(([name]) => pathsOf(name, path).length > 0);
    if (file) return embeddedBytes(file[1]);
    throw new ScenarioError([], `the lab has no file ${quoted(path)}. Drop it onto this page.`);
  };
}
