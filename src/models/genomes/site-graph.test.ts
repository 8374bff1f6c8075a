import { check } from "evarium";
import { expect, test } from "vitest";
import { expectBinomial } from "../../core/testing/samples.ts";
import { INERT, start } from "./testing/runs.ts";

const LAKES = {
  type: "edges",
  directed: true,
  edges: [
    ["source", "near", 1],
    ["source", "far", 3],
    ["source", "cold", 4],
    ["near", "source", 1],
  ],
};
const N = 8000;

/** The numbers at source, near, far and cold, after all at the source have had one turn. */
async function afterMigration(keys, graph = LAKES) {
  const species = [{ ...INERT, N: `row == 0 ? ${N} : 0`, migration_phenotype: 1, ...keys }];
  const simulation = await start({ space: { graph }, steps: ["migrate"], species });
  simulation.step();
  return simulation.table("sites").numbers("N");
}

function expectShares(counts, shares) {
  for (const [site, p] of shares.entries()) expectBinomial(counts[site], N, p);
}

test("a migrant that checks no site follows the weights", async () => {
  expectShares(await afterMigration({ check_fraction: 0 }), [0, 1 / 8, 3 / 8, 4 / 8]);
});

test("a migrant that checks sites draws them without regard to the weights, and takes the best", async () => {
  const optimal_phenotypes = { source: 2, near: 0, far: 1, cold: 3 };
  expectShares(await afterMigration({}), [0, 1 / 3, 1 / 3, 1 / 3]);
  expectShares(await afterMigration({ optimal_phenotypes }), [0, 1, 0, 0]);
  expectShares(await afterMigration({ optimal_phenotypes, check_fraction: 0.6 }), [0, 2 / 3, 1 / 3, 0]);
  expectShares(await afterMigration({ optimal_phenotypes, check_fraction: 0.1 }), [1 / 3, 1 / 3, 1 / 3, 0]);
});

test.each([0, 1])("a node without out-links keeps its migrants (check_fraction %i)", async (check_fraction) => {
  const counts = await afterMigration({ N: { source: 0, near: 0, far: 5, cold: 7 }, check_fraction });
  expect([...counts]).toEqual([0, 0, 5, 7]);
});

test("graphs whose links are not stored serve as well", async () => {
  const optimal_phenotypes = "3 - row";
  expectShares(await afterMigration({}, { type: "well-mixed", size: 3 }), [0, 1 / 2, 1 / 2]);
  expectShares(await afterMigration({ optimal_phenotypes }, { type: "well-mixed", size: 4 }), [0, 0, 0, 1]);
  expectShares(await afterMigration({ optimal_phenotypes }, { type: "hierarchy", size: 4, levels: [2] }), [0, 1, 0, 0]);
});

test("sites and individuals show their node's name", async () => {
  const simulation = await start({ space: { graph: LAKES }, species: [{ N: 1 }] });
  const names = ["source", "near", "far", "cold"];
  expect(simulation.table("sites").rows()).toMatchObject(names.map((name, row) => ({ row, col: 0, name })));
  expect(simulation.table("individuals").column("name")).toEqual(names);
  expect(simulation.state.sites().map(({ name }) => name)).toEqual(names);
});

test.each([
  [
    [
      [1, 2],
      [3, 4],
    ],
    "resources: the matrix is 2 × 2. Give 4 × 1: a row for each node",
  ],
  [{ source: 1, near: 1, far: 1, colt: 1 }, "resources.colt: there is no such node. Did you mean cold?"],
  [{ source: 1, near: 1 }, 'resources: there is no value for "far" and "cold"'],
  ["2 - row", 'resources: at node "cold", -1 is out of range'],
])("a field that does not fit the graph is refused (%#)", async (resources, message) => {
  await expect(check({ model: "genomes", space: { graph: LAKES }, resources, species: [{}] })).rejects.toThrow(message);
});
