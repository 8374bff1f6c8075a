// Builds graphs from descriptions, and gives plain matrix algorithms to test them against.
import type { Inputs } from "../../core/inputs.ts";
import { Seed } from "../../core/random/seed.ts";
import { checkWithParams } from "../../formula/schema.ts";
import type { Graph, StoredGraph } from "../graph.ts";
import { forEachLink } from "../neighbours.ts";
import { type GraphOptions, prepareGraph } from "../prepare.ts";
import { type GraphDescription, graphSchema } from "../schema.ts";

export function planOf(description: GraphDescription, options: GraphOptions = {}, warnings: string[] = []) {
  const context = { seed: Seed.of(0), inputs: {} as Inputs, warn: (_, message: string) => warnings.push(message) };
  return prepareGraph(checkWithParams(graphSchema, description, {}, ["graph"]), ["graph"], context, options);
}

export const graphOf = (description: GraphDescription, seed = 1) =>
  planOf(description).draw(Seed.of(seed)) as StoredGraph;

export const rowOf = (graph: StoredGraph, node: number, neighbours = graph.neighbours) => [
  ...neighbours.subarray(graph.offsets[node], graph.offsets[node + 1]),
];

export const degreesOf = (graph: StoredGraph) =>
  Array.from({ length: graph.size }, (_, node) => rowOf(graph, node).length);

export function matrixOf(graph: Graph): number[][] {
  return Array.from({ length: graph.size }, (_, node) => {
    const row = Array(graph.size).fill(0);
    forEachLink(graph, node, (neighbour, weight) => {
      row[neighbour] += weight;
    });
    return row;
  });
}

/** The Floyd–Warshall algorithm. */
export function distancesOf(matrix: number[][]): number[][] {
  const distances = matrix.map((row, i) => row.map((weight, j) => (i === j ? 0 : weight > 0 ? 1 : Infinity)));
  for (const via of matrix.keys()) {
    for (const row of distances) {
      for (const j of matrix.keys()) row[j] = Math.min(row[j], row[via] + distances[via][j]);
    }
  }
  return distances;
}

export const ignoringDirection = (matrix: number[][]) =>
  matrix.map((row, i) => row.map((weight, j) => (i !== j && weight + matrix[j][i] > 0 ? 1 : 0)));
