// Each figure of the lab's live views can be drawn, with each value of each of its menus.
import { expect, test } from "vitest";
import { open } from "../src/lab/worker/open.ts";
import { initialViewsOf, Notice } from "../src/live/view.ts";
import { familyCases } from "./testing/family-cases.ts";

test.each(familyCases)("$name, at the second point of a sweep", async ({ scenario }) => {
  const text = JSON.stringify({ ...scenario, params: { ...scenario.params, idle: 0 }, sweep: { idle: [0, 1] } });
  const { renderer, messages } = await open({ name: "case", text, files: [], method: "run", point: 1 }, []);
  expect(messages).toEqual([]);
  const { run, views } = renderer.liveModel;
  run.advance(3, Infinity);

  const drawn = [];
  for (const { name, menus = {} } of views.filter(({ figure }) => figure)) {
    const choices = Object.entries(menus).flatMap(([label, values]) => values.map((value) => ({ [label]: value })));
    for (const chosen of [{}, ...choices]) {
      try {
        renderer.figure({ view: name, chosen });
        drawn.push(name);
      } catch (error) {
        if (!(error instanceof Notice)) throw new Error(`${name} with ${JSON.stringify(chosen)}`, { cause: error });
      }
    }
  }
  expect(drawn).toContain(initialViewsOf(renderer.liveModel)[0]);
});
