// One run, and the questions that have live views of their own.
import { describe, expect, test } from "vitest";
import { folderWith, printed, ROOT, textOf } from "../../testing/command.ts";
import {
  coloursShown,
  DILEMMA,
  drop,
  finish,
  openScenario,
  press,
  RANDOM,
  serve,
  show,
  shows,
  table,
  type,
  useChromium,
  visit,
} from "./page.ts";

useChromium();

describe("an example runs from the gallery, draws, and gives the command line's table", () => {
  test.each([
    ["games/kaleidoscope", "series"],
    ["games/loner-cycles", "series"],
    ["games/wave-of-advance", "series"],
    ["traits/local-adaptation", "series patches"],
    ["genomes/predator-prey", "series"],
    ["ecotox/pulses", "series thresholds"],
  ])("%s", async (example, tables) => {
    const page = await visit(await serve(ROOT));
    await page.locator(`a[href="#example/${example.split("/")[1]}"]`).click();
    await show(page, "One run");
    await finish(page);
    await expect.poll(() => coloursShown(page)).toBeGreaterThan(20);
    for (const name of tables.split(" ")) {
      expect(await table(page, name)).toBe(await printed(ROOT, "run", `examples/${example}.yaml`, "--table", name));
    }

    const pane = page.locator(".pane").first();
    for (const option of await pane.locator(":is([label=Now], [label=Figures]) option").all()) {
      await pane.getByLabel("View", { exact: true }).selectOption(await option.getAttribute("value"));
      await pane.locator(".viewport :is(canvas, .notice)").first().waitFor();
      expect(await pane.locator(".notice").allTextContents()).toEqual([]);
    }
  });
});

test("a chosen sweep point and replicate give just their rows, and fixation gives its table", async () => {
  const folder = folderWith({
    "own.yaml": textOf(ROOT, "examples/games/star-amplifier.yaml").replace("size: 100", "size: 9"),
  });
  const page = await visit(await serve(folder, "own.yaml"));
  await finish(page);
  expect(await table(page, "fixation")).toBe(await printed(folder, "fixation", "own.yaml"));

  await show(page, "One run");
  await page.getByRole("combobox", { name: "Point" }).selectOption("graph.type = well-mixed");
  await type(page, "Replicate", "7");
  await finish(page);
  const rows = (await printed(folder, "run", "own.yaml")).split(/^/m);
  expect(await table(page)).toBe(rows.filter((row, i) => i === 0 || row.startsWith("well-mixed,7,")).join(""));
});

test("the theory of a scenario gives the table of the command line", async () => {
  const folder = folderWith({ "own.yaml": textOf(ROOT, "examples/games/reciprocity-cycles.yaml") });
  const page = await visit(await serve(folder, "own.yaml"));
  await show(page, "Theory");
  await finish(page);
  expect(await table(page, "equilibria")).toBe(await printed(folder, "analyse", "own.yaml"));
});

test("a restart is another run, and a reset the same one", async () => {
  const page = await openScenario(RANDOM);
  const tableAfter = async (button: string) => {
    await press(page, button);
    await shows(page, "[role=timer]", /^t = 0$/);
    await press(page, "Play");
    await finish(page);
    return table(page);
  };
  await finish(page);
  const first = await table(page);
  expect(await tableAfter("Restart")).not.toBe(first);
  expect(await tableAfter("Reset")).toBe(first);
});

test("a scenario that is too large gets a message", async () => {
  const page = await openScenario(DILEMMA);
  await drop(page, "large.yaml", DILEMMA.replace("side: 9", "side: 9000"));
  await shows(page, ".messages", "at most 4,000,000 nodes");
});

test("a reset works while the engine is caught in an endless loop", async () => {
  const page = await openScenario(DILEMMA);
  await finish(page);
  await page.workers()[0].evaluate("void setTimeout(() => { for (;;); })");
  await press(page, "Step");
  await press(page, "Reset");
  await shows(page, "[role=timer]", /^t = 0$/);
  await press(page, "Step");
  await shows(page, "[role=timer]", /^t = 1$/);
});
