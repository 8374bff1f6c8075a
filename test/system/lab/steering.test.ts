// Sliders, clicks and zoom.
import { expect, test } from "vitest";
import { folderWith, printed, ROOT, textOf } from "../../testing/command.ts";
import {
  DILEMMA,
  drop,
  finish,
  openScenario,
  press,
  RANDOM,
  rewind,
  savedSvg,
  scenarioText,
  serve,
  show,
  shows,
  table,
  type,
  useChromium,
  view,
  visit,
} from "./page.ts";

useChromium();

test("a click or the keyboard changes a cell, and hovering describes it", async () => {
  const page = await openScenario(DILEMMA);
  await rewind(page);
  const cells = page.locator("canvas.nodes");
  await cells.hover();
  await shows(page, ".tooltip", /Node40StrategyCScore1Neighbours4 C/);
  await cells.click();
  await shows(page, ".tooltip", /StrategyDScore1.85/);
  await shows(page, ".clock output", "Changed by hand");
  await cells.press("ArrowRight");
  await shows(page, ".tooltip", /Node41StrategyC.*(3 C, 1 D|1 D, 3 C)/);
  await cells.press("Enter");
  await shows(page, ".tooltip", /Node41StrategyD/);
  await cells.press("n");
  await shows(page, "[role=timer]", /^t = 1$/);
  // The two defectors have won over their six neighbours.
  expect((await table(page)).split("\n")[2]).toMatch(`0,1,${73 / 81},${8 / 81},`);
});

test("a click on a legend's entry hides its curve", async () => {
  const page = await openScenario(RANDOM);
  await finish(page);
  await view(page, "series/C");
  const chart = page
    .locator(".pane")
    .first()
    .getByRole("img", { name: /C: .*D: / });
  const legend = async () => (await savedSvg(page)).match(/>[CD]</g);
  const { width, height } = await chart.boundingBox();
  expect(await legend()).toEqual([">C<", ">D<"]);
  // The legend is one centred row of t, C and D.
  await chart.click({ position: { x: width / 2 - 30, y: height - 9 } });
  expect(await legend()).toEqual([">D<"]);
});

/** Rock, paper, scissors, in which `bonus` moves the inner rest point. */
const CYCLE = `model: games
method: ode
seed: 1
until: 500
params: { bonus: 0 }
game: { type: matrix, strategies: [A, B, Z], payoffs: [[bonus, -1, 1], [1, 0, -1], [-1, 1, 0]] }
init: { type: frequency, frequencies: [0.5, 0.3, 0.2] }
`;

test("a slider acts on the running model, as an intervention would; one that fixes a size starts it again", async () => {
  const text = `${RANDOM}seed: 1\n`.replace("b: 1.85", "b: 1.85, side: 10").replace("side: 9", "side: side");
  const page = await openScenario(text);
  await rewind(page);
  await press(page, "Step");
  await shows(page, "[role=timer]", /^t = 1$/);
  await page.getByLabel("b, slider").fill("0.5");
  await shows(page, ".clock output", "Changed by hand");
  expect(await page.getByRole("timer").textContent()).toBe("t = 1");
  await press(page, "Step");
  await shows(page, "[role=timer]", /^t = 2$/);
  const folder = folderWith({ "own.yaml": `${text}interventions: [{at: 1, set: {b: 0.5}}]\n` });
  expect((await table(page)).split("\n")[3]).toBe((await printed(folder, "run", "own.yaml")).split("\n")[3]);

  await page.getByLabel("side, slider").fill("12");
  await shows(page, "figcaption", "12 × 12");
  await shows(page, "[role=timer]", /^t = 0$/);
  expect(await scenarioText(page)).toContain("b: 0.5, side: 12");
});

test("a slider holds only valid values, and can be narrowed", async () => {
  const text = `${RANDOM}mutation: { probability: chance }\n`.replace("b: 1.85", "b: 1.85, chance: 0.8, size: 100");
  const page = await openScenario(text.replace("side: 9", "size: size"));
  const range = (name: string) =>
    page.getByLabel(`${name}, slider`).evaluate(({ min, max, step }) => [min, max, step].join(" "));
  await expect.poll(() => range("chance")).toBe("0 1 0.001");
  await page.getByLabel("size, slider").fill("150");
  await shows(page, "figcaption", "12 × 12");

  await type(page, "b, lower end", "1.8");
  await expect.poll(() => range("b")).toBe("1.8 4 0.01");
  await type(page, "b, upper end", "2");
  await expect.poll(() => range("b")).toBe("1.8 2 0.001");
});

test("a lattice can be zoomed and dragged, and the drag changes no cell", async () => {
  const page = await openScenario(DILEMMA);
  await rewind(page);
  const cells = page.locator("canvas.nodes");
  await cells.hover();
  await shows(page, ".tooltip", /Node40/);
  await page.mouse.wheel(0, -500);
  await page.locator("canvas.zoomed").waitFor();
  // At four times the size, the picture is 9 / 4 cells wide.
  const { x, y, width, height } = await cells.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - (4 * Math.min(width, height - 30)) / 9, y + height / 2);
  await page.mouse.up();
  await cells.hover();
  await shows(page, ".tooltip", /Node41StrategyC/);
  expect(await page.locator(".clock output").textContent()).not.toContain("Changed");
  await cells.press("0");
  await cells.hover();
  await shows(page, ".tooltip", /Node40/);
});

test("a network can be zoomed", async () => {
  const page = await visit(`${await serve(ROOT)}#example/karate-club`);
  await show(page, "One run");
  await rewind(page);
  const radius = async () =>
    Math.max(...Array.from((await savedSvg(page)).matchAll(/\da([\d.]+),/g), ([, r]) => Number(r)));
  const before = await radius();
  await press(page, "Zoom in");
  expect((await radius()) / before).toBeCloseTo(2, 1);
});

test("a click in the simplex starts there, and rest points follow a slider", async () => {
  const page = await openScenario(CYCLE);
  await rewind(page);
  await press(page, "Step");
  await shows(page, "[role=timer]", /^t = 1$/);
  const circles = async () => (await savedSvg(page)).match(/M[\d.,]+a/g);
  const before = await circles();
  await page.getByLabel("bonus, slider").fill("0.5");
  await shows(page, ".clock output", "Changed by hand");
  expect(await circles()).not.toEqual(before);

  // Half way up the middle of the triangle, the third strategy has about a half, and the others share the rest.
  await page.getByRole("img", { name: "Click to start" }).click();
  await expect.poll(() => scenarioText(page)).not.toContain("0.5, 0.3, 0.2");
  const shares = JSON.parse((await scenarioText(page)).match(/frequencies: (\[.*?\])/)[1]);
  for (const [i, share] of [0.25, 0.25, 0.5].entries()) expect(shares[i]).toBeCloseTo(share, 1);
  const [, , first] = (await table(page)).split("\n")[1].split(",");
  expect(Number(first)).toBeCloseTo(shares[0] / (shares[0] + shares[1] + shares[2]), 12);
});

test("a singular point follows a slider", async () => {
  const page = await visit(await serve(ROOT));
  const text = textOf(ROOT, "src/models/traits/live/starter.yaml").replace("x.z, 0, 1", "x.z, peak, 1");
  await drop(page, "own.yaml", text.replace("  capacity", "  peak: 0.5\n  capacity"));
  await show(page, "Theory");
  await finish(page);
  await page.getByLabel("peak, slider").fill("0.8");
  await expect.poll(() => scenarioText(page)).toContain("peak: 0.8");
  await finish(page);
  const cells = (await table(page, "singular-points")).split("\n")[1].split(",");
  expect(cells.some((cell) => Math.abs(Number(cell) - 0.8) < 1e-6)).toBe(true);
});
