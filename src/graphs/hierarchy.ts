// Links in a hierarchy of nested demes. Around a node, shell 0 is its neighbours in the deme. For square demes, the
// next shell is the whole deme. Each further shell is the next larger unit minus the previous one.
import type { Random } from "../core/random/random.ts";
import { weightedIndex } from "../core/random/samplers.ts";
import { degreeOf, findLink, type Hierarchy } from "./graph.ts";

/** Node `index` of the block of side `side` that holds `node`, in a grid of side `width`. */
export function inBlock(width: number, side: number, node: number, index: number): number {
  const x = node % width;
  const y = (node - x) / width;
  return x - (x % side) + (index % side) + width * (y - (y % side) + Math.floor(index / side));
}

/** Node `index`, in ascending order, of the unit at `level` that holds `node`. Level 0 is the deme. */
export function unitMember(
  { size, unitSizes, squareDemes }: Hierarchy,
  level: number,
  node: number,
  index: number,
): number {
  const unit = unitSizes[level];
  return squareDemes ? inBlock(Math.sqrt(size), Math.sqrt(unit), node, index) : node - (node % unit) + index;
}

const shareUnit = (graph: Hierarchy, level: number, a: number, b: number): boolean =>
  unitMember(graph, level, a, 0) === unitMember(graph, level, b, 0);

/** The size of shell 0, which is also the sum of the weights of the node's links to others. */
function demeDegree({ unitSizes, squareDemes, selfLinks }: Hierarchy, node: number): number {
  return squareDemes ? degreeOf(squareDemes, node) - (selfLinks ? 1 : 0) : unitSizes[0] - 1;
}

/** The weight of the link `from` → `to`; 0 if there is none. */
export function hierarchyWeight(graph: Hierarchy, from: number, to: number): number {
  if (from === to) return graph.selfLinks ? 1 : 0;
  const { unitSizes, squareDemes, shellChances } = graph;
  let level = 0;
  while (!shareUnit(graph, level, from, to)) level++;
  if (!squareDemes && level === 0) return shellChances[0];

  const shellSize = unitSizes[level] - (level > 0 ? unitSizes[level - 1] : 1);
  const share = (shellChances[squareDemes ? level + 1 : level] * demeDegree(graph, from)) / shellSize;
  return squareDemes && level === 0 && findLink(squareDemes, from, to) >= 0 ? shellChances[0] + share : share;
}

/** A uniformly drawn member of one of the shells around `node`. */
function drawFromShell(graph: Hierarchy, shell: number, node: number, random: Random): number {
  const { squareDemes, unitSizes } = graph;
  const level = squareDemes ? shell - 1 : shell;
  for (;;) {
    const other =
      squareDemes && shell === 0
        ? squareDemes.neighbours[squareDemes.offsets[node] + random.integer(degreeOf(squareDemes, node))]
        : unitMember(graph, level, node, random.integer(unitSizes[level]));
    if (level > 0 ? !shareUnit(graph, level - 1, node, other) : other !== node) return other;
  }
}

/** A neighbour of `node`, drawn by the weight of the link to it, or with `incoming` by that of the link from it. */
export function drawInHierarchy(graph: Hierarchy, node: number, incoming: boolean, random: Random): number {
  const { squareDemes, selfLinks } = graph;
  const maxDegree = squareDemes ? squareDemes.maxDegree - (selfLinks ? 1 : 0) : demeDegree(graph, node);
  for (;;) {
    if (selfLinks && random.integer(maxDegree + 1) === 0) return node;
    const shell = weightedIndex(random, graph.shellChances);
    const other = drawFromShell(graph, shell, node, random);
    // A link's weight is proportional to its source's shell 0, which is smaller at a fixed boundary.
    const degree = demeDegree(graph, incoming && shell > 0 ? other : node);
    if (degree === maxDegree || random.integer(maxDegree) < degree) return other;
  }
}
