// All replicates and sweep points, on the pool of workers.
import { expect, test } from "vitest";
import { folderWith, printed, ROOT, textOf } from "../../testing/command.ts";
import {
  finish,
  openScenario,
  press,
  RANDOM,
  savedSvg,
  scenarioText,
  serve,
  shows,
  table,
  type,
  useChromium,
  view,
  visit,
} from "./page.ts";

useChromium();

const SWEEP = `${RANDOM}seed: 3
replicates: 4
sweep: { b: [1, 1.1, 1.3], update.noise: [0.1, 1] }
outcomes: { cooperation: { mean: C, from: 10 } }
record: [summary]
`
  .replace("side: 9", "side: 120")
  .replace("until: 20", "until: 60");

test("a sweep runs on several workers, and gives the command line's tables and figures", async () => {
  const folder = folderWith({ "own.yaml": SWEEP });
  const page = await visit(`${await serve(folder, "own.yaml")}#gallery`);
  // The page's worker is told of more cores, and counts the results that its own workers send.
  await page.context().route("**/worker.js", async (route) => {
    const prelude = `Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 });
      self.Worker = class extends Worker { constructor(...all) { super(...all);
        this.addEventListener("message", ({ data }) => { if (data.kind === "slice") self.slices = true; }); } };`;
    const response = await route.fetch();
    await route.fulfill({ response, body: prelude + (await response.text()) });
  });
  await page.goto(page.url().replace("#gallery", ""));
  await page.locator(".pooled").waitFor();
  // A short sweep starts no further worker, so the replicates are doubled until one takes part.
  let replicates = 6;
  do {
    replicates *= 2;
    expect(replicates, "no further worker takes part").toBeLessThan(100);
    await type(page, "Replicates", `${replicates}`);
    await shows(page, "[role=timer]", `${6 * replicates} of ${6 * replicates} runs`);
    await finish(page);
  } while (!(await Promise.all(page.workers().map((worker) => worker.evaluate("self.slices")))).includes(true));

  await printed(folder, "run", "own.yaml", "--replicates", `${replicates}`, "--out", "results", "--plot");
  for (const name of ["series", "summary", "outcomes", "outcome-summary"]) {
    expect(await table(page, name)).toBe(textOf(folder, `results/${name}.csv`));
  }
  for (const name of ["sweep", "sweep-map"]) {
    await view(page, name);
    expect(await savedSvg(page)).toBe(textOf(folder, `results/${name}.svg`));
  }
});

test("a long sweep fills in, leaves the page responsive, and can be cancelled", async () => {
  const page = await openScenario(SWEEP.replace("replicates: 4", "replicates: 100000"));
  await shows(page, "figcaption", "Not all runs are in yet");
  await press(page, "Edit the scenario");
  await page.getByLabel("The scenario's text").pressSequentially("# typed");
  await shows(page, ".cm-content", "# typed");
  expect(await page.locator(".clock output").textContent()).toBe("");

  await press(page, "Cancel");
  await shows(page, ".clock output", "Cancelled");
  const rows = await table(page, "outcomes");
  expect(rows).toMatch(/^b,update.noise,replicate,cooperation\n1,0.1,0,0\.\d+\n/);
  expect(await table(page, "outcomes")).toBe(rows);
});

test("the dose-response example shows all its animals, with a band", async () => {
  const page = await visit(`${await serve(ROOT)}#example/dose-response`);
  await finish(page);
  await view(page, "dose-response");
  expect(await savedSvg(page)).toContain("Mean of 10 replicates");
});

test("a pinned run is drawn with the next, until it is dropped", async () => {
  const page = await openScenario(RANDOM);
  await finish(page);
  await view(page, "series/C");
  await press(page, "Pin");
  await shows(page, ".pinned", "b = 1.85");
  await type(page, "b", "0.5");
  await expect.poll(() => scenarioText(page)).toContain("b: 0.5");
  await finish(page);
  // There are two pinned curves, and their entry in the legend.
  expect((await savedSvg(page)).match(/stroke-dasharray/g)).toHaveLength(3);
  await press(page, "Pin");
  await page.locator(".pinned").waitFor({ state: "detached" });
  expect(await savedSvg(page)).not.toContain("stroke-dasharray");
});
