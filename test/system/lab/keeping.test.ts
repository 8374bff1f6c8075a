// Links, reloads, saved pictures and themes.
import { expect, test } from "vitest";
import { folderWith, printed, ROOT, textOf } from "../../testing/command.ts";
import {
  DILEMMA,
  downloaded,
  drop,
  finish,
  openScenario,
  press,
  RANDOM,
  RING,
  retype,
  savedSvg,
  scenarioText,
  serve,
  shows,
  table,
  useChromium,
  visit,
} from "./page.ts";

useChromium();

test("a link holds a slider's value and a seed that was drawn", async () => {
  const page = await openScenario(RANDOM);
  await finish(page);
  await page.getByLabel("b, slider").fill("1.2");
  await expect.poll(() => scenarioText(page)).toContain("b: 1.2");
  await finish(page);
  const [series, scenario] = [await table(page), await scenarioText(page)];
  expect(scenario).toMatch(/\{ b: 1.2 \}.*seed: \d+/s);
  expect(series).toBe(await printed(folderWith({ "own.yaml": scenario }), "run", "own.yaml"));
  await press(page, "Share");
  await shows(page, ".toast", "The link");

  const other = await visit(`${await serve(ROOT)}${new URL(page.url()).hash}`);
  await finish(other);
  expect(await table(other)).toBe(series);
  await other.goto(other.url().slice(0, -9));
  await shows(other, ".messages", "damaged");
});

test("names stay text, in the page and in a saved picture", async () => {
  const page = await openScenario('# <b>alone</b>\nmodel: genomes\nuntil: 3\nspecies: [{name: "<i>D", N: 9}]\n');
  await finish(page);
  await page
    .getByRole("img", { name: /<i>D: \d/ })
    .first()
    .waitFor();
  await shows(page, ".about", "<b>alone</b>");
  const svg = await savedSvg(page);
  expect(svg).toMatch(/^<svg.*&lt;i&gt;D/s);
  expect(svg).not.toContain("<i>");
  expect((await downloaded(page, "Save as PNG", "Save the picture")).toString("latin1", 1, 4)).toBe("PNG");
});

test("a link of format 1, as the first release made it, opens", async () => {
  const [, link] = textOf(ROOT, "src/lab/link.test.ts").match(/"(1\.eJ[\w-]+)"/);
  const page = await visit(`${await serve(ROOT)}#${link}`);
  await shows(page, "figcaption", "Network of 3 nodes");
});

test("a draft, a dropped file and pasted options survive a reload and Back", async () => {
  const page = await visit(await serve(ROOT));
  await page.getByLabel("From EvoLudo?").fill("--module 2x");
  await page.reload();
  expect(await page.getByLabel("From EvoLudo?").inputValue()).toBe("--module 2x");

  await drop(page, "ring.csv", RING);
  await press(page, "Edit the scenario");
  await retype(page, "model: half finished {");
  await page.reload();
  await shows(page, ".cm-content", "half finished");
  await shows(page, "figcaption", "Network of 3 nodes");

  await page.goBack();
  await page.locator(".gallery").waitFor();
  await page.goForward();
  await shows(page, ".cm-content", "half finished");
  await page.getByRole("link", { name: "to the gallery" }).click();
  await page.reload();
  await press(page, "Go on with ring");
  await shows(page, ".cm-content", "half finished");
});

test("a saved picture has its legend and time, and an animation a frame for each step", async () => {
  const page = await openScenario(RANDOM);
  await finish(page);
  const svg = await savedSvg(page);
  expect(svg).toMatch(/At t = 20\..*>C<.*>D</s);
  // The PNG is the same page, at three pixels to one.
  const png = await downloaded(page, "Save as PNG", "Save the picture");
  expect(png.readUInt32BE(20)).toBe(3 * Number(svg.match(/viewBox="0 0 \d+ (\d+)/)[1]));

  const gif = await downloaded(page, "Save an animation (GIF)", "Save the picture");
  const frames = await page.evaluate(async (base64) => {
    const decoder = new ImageDecoder({
      data: Uint8Array.from(atob(base64), (one) => one.charCodeAt(0)),
      type: "image/gif",
    });
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    return decoder.tracks.selectedTrack.frameCount;
  }, gif.toString("base64"));
  expect(frames).toBe(21);
});

test("the dark theme follows the system, reaches the pictures, and can be chosen", async () => {
  const page = await openScenario(DILEMMA);
  const paper = () =>
    page
      .locator(".viewport canvas")
      .last()
      .evaluate((canvas) => {
        const context = new OffscreenCanvas(1, 1).getContext("2d");
        context.drawImage(canvas, 0, 0);
        const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
        return [`rgb(${red}, ${green}, ${blue})`, getComputedStyle(canvas.closest(".pane")).backgroundColor];
      });
  const isAll = (colour: string) => expect.poll(paper).toEqual([colour, colour]);
  await page.emulateMedia({ colorScheme: "dark" });
  await isAll("rgb(30, 30, 30)");
  await press(page, "Dark theme");
  await page.reload();
  await isAll("rgb(255, 255, 255)");
});
