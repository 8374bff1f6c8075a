import { expect, test } from "vitest";
import { covariance } from "../numerics/statistics.ts";
import { latinHypercube, sobolDesign } from "./designs.ts";
import { Seed } from "./seed.ts";

const pointsOf = (design, count) => Array.from({ length: count }, (_, index) => design(index));
const occupiedCells = (points, cellOf) => new Set(points.map(cellOf)).size;

test.each([
  ["Sobol's sequence", sobolDesign(30, Seed.of(1)), 256],
  ["a Latin hypercube", latinHypercube(30, 100, Seed.of(1)), 100],
])("%s has one point in each interval of each axis", (_, design, count) => {
  const points = pointsOf(design, count);
  for (let axis = 0; axis < 30; axis++)
    expect(occupiedCells(points, (point) => Math.floor(point[axis] * count))).toBe(count);
});

test("Sobol's points fill the plane of two axes as evenly as their polynomials promise", () => {
  // A pair is a (t, m, 2)-net with t = the sum of (degree − 1), so 2^m points meet all of 2^(m − t) equal boxes.
  const degrees = [1, 1, 2, 3, 3, 4];
  const points = pointsOf(sobolDesign(degrees.length, Seed.of(2)), 1024);
  for (let a = 0; a < degrees.length; a++) {
    for (let b = 0; b < a; b++) {
      const bits = 10 - (degrees[a] + degrees[b] - 2);
      const [columns, rows] = [2 ** (bits >> 1), 2 ** (bits - (bits >> 1))];
      const boxOf = (point) => Math.floor(point[a] * columns) * rows + Math.floor(point[b] * rows);
      expect(occupiedCells(points, boxOf)).toBe(columns * rows);
    }
  }
});

test.each([
  [8, 64],
  [20, 256],
  [40, 1024],
])("no two of %i coordinates are correlated in %i of Sobol's points", (dimensions, count) => {
  for (let seed = 1; seed <= 5; seed++) {
    const points = pointsOf(sobolDesign(dimensions, Seed.of(seed)), count);
    const axes = points[0].map((_, axis) => points.map((point) => point[axis]));
    const correlations = axes.flatMap((a, i) => axes.slice(0, i).map((b) => Math.abs(12 * covariance(a, b))));
    // Independent points would exceed this in one pair of 16,000.
    expect(Math.max(...correlations)).toBeLessThan(4 / Math.sqrt(count));
  }
});

test("the scrambling follows from the seed", () => {
  expect(sobolDesign(2, Seed.of(1))(5)).toEqual(sobolDesign(2, Seed.of(1))(5));
  expect(sobolDesign(2, Seed.of(1))(5)).not.toEqual(sobolDesign(2, Seed.of(2))(5));
});
