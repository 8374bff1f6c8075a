import { expect, test } from "vitest";
import { parse } from "yaml";
import { ambiguousPaths, filesInFolder, readerOf } from "./data-files.ts";
import { placeData } from "./place-data.ts";
import { withMovedPaths } from "./scenario-text.ts";

test("a dropped file replaces the one that the scenario names in a folder", async () => {
  const text = "model: ecotox\nexposure: [{ file: data/c.csv }]\n";
  const { setup } = await placeData({ name: "a", text, files: [["data/c.csv", "old"]] }, [["c.csv", "new"]]);
  expect(new TextDecoder().decode(readerOf(setup.files)("data/c.csv"))).toBe("new");
});

test("paths in two folders get a warning only if one file stands for both", () => {
  const scenario = { exposure: [{ file: "c.csv" }, { file: "south/c.csv" }, { file: "c.csv" }] };
  const files = [["c.csv", "1"]];
  expect(ambiguousPaths(files, scenario)[0].message).toContain('"c.csv" and "south/c.csv" are all read from');
  expect(ambiguousPaths([...files, ["south/c.csv", "2"]], scenario)).toEqual([]);
});

test("in a folder for download, the scenario finds the files whose paths led outside", () => {
  const text = "exposure: [{ file: c.csv }, { file: ../c.csv }, { file: 'C:\\data\\d.csv' }] # By site\n";
  const files = [
    ["c.csv", "1"],
    ["../c.csv", "2"],
    ["d.csv", "3"],
  ];
  const { placed, moved } = filesInFolder(files, parse(text));
  const stored = withMovedPaths(text, moved);
  expect(placed).toEqual([
    ["c.csv", "1"],
    ["inputs/0-c.csv", "2"],
    ["inputs/1-d.csv", "3"],
  ]);
  expect(parse(stored).exposure.map(({ file }) => file)).toEqual(placed.map(([path]) => path));
  expect(stored).toContain("# By site");
});
