// Hierarchies of complete or square demes. `../hierarchy.ts` defines their links.
import { type KeyPath, ScenarioError } from "../../core/checking/errors.ts";
import { listOf } from "../../core/checking/wording.ts";
import type { Lattice, StoredGraph } from "../graph.ts";
import { inBlock } from "../hierarchy.ts";
import { latticeGraph } from "../lattice.ts";
import { graphFromRows } from "../rows.ts";
import type { GraphConfig } from "../schema.ts";
import { checkNodeCount, type GraphGenerator, requireInSequence, sizeOf } from "./generator.ts";
import { gridStencil } from "./lattice-types.ts";

/** Copies of one deme's lattice, side by side in a square grid. */
function tile(deme: Lattice, size: number, selfLinks: boolean): StoredGraph {
  const one = latticeGraph(deme, selfLinks);
  const [side] = deme.sides;
  const width = Math.sqrt(size);
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array((size / one.size) * one.neighbours.length);
  for (let node = 0, count = 0; node < size; node++) {
    const cell = (node % side) + side * (Math.floor(node / width) % side);
    for (let link = one.offsets[cell]; link < one.offsets[cell + 1]; link++) {
      neighbours[count++] = inBlock(width, side, node, one.neighbours[link]);
    }
    offsets[node + 1] = count;
  }
  const lattice = { ...deme, sides: [width, width], intact: false };
  return graphFromRows({ offsets, neighbours, weights: undefined }, { symmetric: true, selfLinks, lattice });
}

function squareDeme(config: GraphConfig, path: KeyPath, demes: number): Lattice {
  const { levels = [], boundary = "periodic" } = config;
  levels.forEach((count, level) => {
    requireInSequence(
      count,
      (n) => n * n,
      2,
      [...path, "levels", level],
      `${count} square units cannot fill a square.`,
    );
  });
  if (config.degree === 0)
    throw new ScenarioError([...path, "degree"], "a deme of degree 0 would have no links. Use 4 or more.");
  const { offsets, span } = gridStencil(2, config.degree, path);
  const least = boundary === "fixed" ? 3 : span;
  const size = sizeOf(config, path);
  const reason = `${size} nodes cannot fill ${demes} square demes with a side of at least ${least}.`;
  const side = requireInSequence(size, (n) => demes * n * n, least, [...path, "size"], reason);
  return { type: "square", sides: [side, side], boundary, offsets, intact: true };
}

function checkCompleteDemes(config: GraphConfig, path: KeyPath, demes: number): void {
  const unused = (["degree", "boundary"] as const).filter((key) => config[key] !== undefined);
  if (unused.length > 0) {
    const remedy = `Remove ${listOf(unused, "and")}, or set deme: square.`;
    throw new ScenarioError([...path, unused[0]], `does not apply to complete demes. ${remedy}`);
  }
  const size = sizeOf(config, path);
  requireInSequence(
    size,
    (n) => demes * n,
    2,
    [...path, "size"],
    `${size} nodes cannot fill ${demes} equal demes of at least 2 nodes.`,
  );
}

export const hierarchy: GraphGenerator = {
  keys: ["levels", "deme", "coupling", "degree", "boundary"],
  plan(config, path) {
    const { levels, coupling = 0, self_links: selfLinks = false } = config;
    if (!levels) throw new ScenarioError([...path, "levels"], "is missing. Give a list, such as [4] for four demes.");
    const demes = levels.reduce((product, count) => checkNodeCount(product * count, [...path, "levels"]), 1);
    const deme = config.deme === "square" ? squareDeme(config, path, demes) : undefined;
    if (!deme) checkCompleteDemes(config, path, demes);

    const size = sizeOf(config, path);
    const unitSizes = [size / demes];
    for (const count of levels.toReversed()) unitSizes.push(unitSizes[unitSizes.length - 1] * count);
    const shellChances: number[] = [];
    let further = 1;
    for (let shell = deme ? -1 : 0; shell < levels.length; shell++, further *= coupling) {
      shellChances.push(further * (1 - coupling));
    }
    shellChances.push(further);
    return {
      size,
      links: deme ? size * deme.offsets[0].length : 0,
      build: () => ({
        kind: "hierarchy",
        size,
        selfLinks,
        unitSizes,
        shellChances,
        squareDemes: deme && tile(deme, size, selfLinks),
      }),
    };
  },
};
