import { sensitivity } from "evarium";
import { expect, test } from "vitest";
import { quiet } from "./testing/warnings.ts";

const survivors = {
  model: "traits",
  seed: 1,
  params: { p: 0.5 },
  spaces: { z: { type: "real" } },
  birth: 0,
  death: "-log(p)",
  init: { count: 4 },
  until: 1,
  outcomes: { size: { last: "N" } },
  vary: { count: 256, ranges: { p: { from: 0, to: 1 } } },
};

/** Within 4.5 standard errors, which are found from the interval. */
function expectIndex(row, column, expected) {
  const width = row[`${column}_high`] - row[`${column}_low`];
  expect(Math.abs(row[column] - expected)).toBeLessThan(Math.min(0.2, (4.5 * width) / 3.92));
}

test.each([1, 4])(
  "the random stream explains what the law of total variance leaves to it, in %d replicates",
  async (replicates) => {
    // N is binomial: Var E[N | p] = 16/12, and E Var[N | p] = 4/6.
    const noise = 4 / 6 / replicates / (16 / 12 + 4 / 6 / replicates);
    const [p, stream] = (await sensitivity({ ...survivors, replicates }, quiet)).table.rows();
    expect([p.name, stream.name]).toEqual(["p", "(noise)"]);
    expectIndex(p, "first", 1 - noise);
    expectIndex(stream, "total", noise);
  },
);
