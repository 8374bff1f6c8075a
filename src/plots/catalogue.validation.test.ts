import { plot, run } from "evarium";
import { expect, test } from "vitest";
import { expectValidSvg } from "./testing/drawn.ts";

const files = import.meta.glob("../models/**/testing/*-cases.ts", { eager: true, import: "default" });
const cases = Object.values(files).flatMap((named) => Object.entries(named));

test.each(cases)("the figures of the test scenario '%s' are valid SVG", async (_, scenario) => {
  const plots = await plot(await run(scenario, { threads: 1, onWarning() {} }));
  expect(plots[0].name).toBe("series");
  expectValidSvg(plots);
});
