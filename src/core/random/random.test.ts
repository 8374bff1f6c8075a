import { describe, expect, test } from "vitest";
import { cbrt, cos, exp, expm1, log, log1p, log10, logFactorial, pow, sin, tan, tanh } from "../numerics/math.ts";
import { Random } from "./random.ts";
import { binomial, exponential, geometric, normal, poisson, shuffle, weightedIndex } from "./samplers.ts";
import { Seed } from "./seed.ts";
import { SumTree } from "./sum-tree.ts";

/** Each class's count must be within 5 standard errors of its expectation. A correct sampler fails once in 10⁶. */
function expectFrequencies(drawClass, probabilities, draws = 200_000) {
  const random = Seed.of(1).random();
  const counts = probabilities.map(() => 0);
  for (let i = 0; i < draws; i++) counts[drawClass(random)]++;
  for (const [i, probability] of probabilities.entries()) {
    expect(Math.abs(counts[i] - draws * probability), `class ${i}`).toBeLessThanOrEqual(
      5 * Math.sqrt(draws * probability * (1 - probability)),
    );
  }
}

const classOf = (value, cuts) => cuts.filter((cut) => value >= cut).length;
const gaps = (cumulative) => [...cumulative, 1].map((value, i) => value - (cumulative[i - 1] ?? 0));

describe("the generator", () => {
  test("gives the numbers of xoshiro128**, as written out in 32-bit big integers", () => {
    const mask = 0xffffffffn;
    const rotate = (x, k) => ((x << k) | (x >> (32n - k))) & mask;
    const s = [1n, 2n, 3n, 4n];
    const random = new Random([1, 2, 3, 4]);
    for (let i = 0; i < 1000; i++) {
      expect(BigInt(random.bits() >>> 0)).toBe((rotate((s[1] * 5n) & mask, 7n) * 9n) & mask);
      const shifted = (s[1] << 9n) & mask;
      s[2] ^= s[0];
      s[3] ^= s[1];
      s[1] ^= s[2];
      s[0] ^= s[3];
      s[2] ^= shifted;
      s[3] = rotate(s[3], 11n);
    }
  });

  test.each([3, 3 * 2 ** 19, 3 * 2 ** 29])("draws integers below %d without bias", (count) => {
    expectFrequencies((random) => random.integer(count) % 3, [1 / 3, 1 / 3, 1 / 3]);
    expectFrequencies((random) => Math.floor((3 * random.integer(count)) / count), [1 / 3, 1 / 3, 1 / 3]);
  });

  test.each([0, 0.001, 0.7, 1])("is true with probability %d", (p) =>
    expectFrequencies((random) => +random.chance(p), [1 - p, p]),
  );

  test("neighbouring seeds, replicates and names give unrelated streams", () => {
    const sixteenths = Array(16).fill(1 / 16);
    const pair = (a, b) => 4 * a.random().integer(4) + b.random().integer(4);
    let i = 0;
    expectFrequencies(() => pair(Seed.of(i++), Seed.of(i++)), sixteenths);
    expectFrequencies(() => pair(Seed.of(1).with(0, ++i), Seed.of(1).with(i, 0)), sixteenths);
    expect(Seed.of(1).with("ab", "c").random().state).not.toEqual(Seed.of(1).with("a", "bc").random().state);
  });
});

test("uniform numbers drawn in a block are those drawn one at a time", () => {
  const [random, twin] = [Seed.of(1).random(), Seed.of(1).random()];
  const block = new Float64Array(1000);
  random.fillUniform(block);
  expect(block).toEqual(block.map(() => twin.uniform()));
  expect(random.state).toEqual(twin.state);
});

describe("the samplers follow their distributions", () => {
  test("normal, into its tails", () => {
    const cuts = [-3.7, -2, -1, 0, 0.1, 1, 3, 3.7];
    const phi = [1.078e-4, 0.02275013, 0.15865525, 0.5, 0.53982784, 0.84134475, 0.9986501, 1 - 1.078e-4];
    // Each tail beyond 3.7 then expects 216 draws, with a tolerance of 34 %.
    expectFrequencies((random) => classOf(normal(random), cuts), gaps(phi), 2_000_000);
  });

  test("exponential", () => {
    const cuts = [0.01, 0.5, 1, 3, 7];
    expectFrequencies((random) => classOf(exponential(random), cuts), gaps(cuts.map((cut) => 1 - Math.exp(-cut))));
  });

  test("geometric", () =>
    expectFrequencies((random) => Math.min(3, geometric(random, 0.3)), [0.3, 0.21, 0.147, 0.343]));
  test("binomial", () => expectFrequencies((random) => binomial(random, 3, 0.2), [0.512, 0.384, 0.096, 0.008]));
  test("by weight", () => expectFrequencies((random) => weightedIndex(random, [1, 0, 3, 0]), [0.25, 0, 0.75, 0]));

  test.each([0.5, 9.9, 10, 400])("Poisson with mean %d", (mean) => {
    const cuts = [...new Set([-2, -1, 0, 1, 3].map((z) => Math.max(1, Math.round(mean + z * Math.sqrt(mean)))))];
    const terms = [Math.exp(-mean)];
    while (terms.length < cuts.at(-1)) terms.push((terms.at(-1) * mean) / terms.length);
    const below = cuts.map((cut) => terms.slice(0, cut).reduce((a, b) => a + b));
    expectFrequencies((random) => classOf(poisson(random, mean), cuts), gaps(below));
  });

  test("every order of a shuffle", () => {
    const order = (random) => {
      const items = Int32Array.of(0, 1, 2);
      shuffle(random, items);
      return 2 * items[0] + +(items[1] > items[2]);
    };
    expectFrequencies(order, Array(6).fill(1 / 6));
  });
});

test("a sum tree draws by weight, never a weight of 0, and does not drift", () => {
  const tree = new SumTree(5);
  tree.fill([1e20, 0.1, 7, 0.3, 0]);
  tree.set(0, 0);
  tree.set(2, 0.6);
  expect(tree.total).toBeCloseTo(1, 15);
  expect(tree.find(tree.total)).toBe(3);
  expectFrequencies((random) => tree.find(random.uniform() * tree.total), [0, 0.1, 0.6, 0.3, 0]);
});

test("the portable functions agree with the engine's to a few bits", () => {
  const random = Seed.of(1).random();
  for (const [name, ours] of Object.entries({ exp, expm1, log, log1p, log10, cbrt, sin, cos, tan, tanh, pow })) {
    for (let i = 0; i < 500; i++) {
      const [x, y] = [30 * random.uniform(), 6 * random.uniform() - 3];
      expect(Math.abs(ours(x, y) / Math[name](x, y) - 1), name).toBeLessThan(1e-15);
    }
  }
  for (let [n, sum] = [1, 0]; n < 100; n++) {
    sum += Math.log(n);
    expect(logFactorial(n)).toBeCloseTo(sum, 11);
  }
});
