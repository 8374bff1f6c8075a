// What the tests of figures share.
import { parseXml } from "@rgrove/parse-xml";
import { type Results, run, type Scenario } from "evarium";
import { expect } from "vitest";
import { figuresOfResults } from "../../library/figures.ts";
import type { Layer, Panel } from "../figure.ts";

export const dilemma = {
  model: "games",
  seed: 1,
  params: { b: 1.1 },
  game: {
    type: "matrix",
    strategies: ["C", "D"],
    payoffs: [
      [1, 0],
      ["b", 0],
    ],
  },
  graph: { type: "square", side: [8, 6] },
  update: { rule: "thermal", noise: 0.5 },
  until: 4,
};

export const ran = (scenario: Scenario | string): Promise<Results> => run(scenario, { threads: 1, onWarning() {} });
export const drawn = figuresOfResults;
export const layersOf = (panel: Panel, kind: Layer["kind"]): Layer[] =>
  panel.layers.filter((layer) => layer.kind === kind);

export function expectValidSvg(plots): void {
  for (const { svg } of plots) {
    expect(parseXml(svg).root.name).toBe("svg");
    expect(svg.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|undefined|Infinity/);
  }
}

const textsIn = (node) => (node.type === "text" ? [node.text] : (node.children ?? []).flatMap(textsIn));
export const textsOf = (svg: string): string[] => textsIn(parseXml(svg));
