import { Random, rotate } from "./random.ts";

/** Hexadecimal digits of π. Any words that are not all 0 would serve. */
const START = [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344];
const scratch = new DataView(new ArrayBuffer(8));

/** Mixes 64 bits into the 128 of `words`, by quarter rounds of Bernstein's ChaCha. */
function absorb(words: number[], high: number, low: number): void {
  let a = words[0] ^ high;
  let b = words[1] ^ low;
  let c = words[2];
  let d = words[3];
  for (let round = 0; round < 6; round++) {
    a = (a + b + round) | 0;
    d = rotate(d ^ a, 16);
    c = (c + d) | 0;
    b = rotate(b ^ c, 12);
    a = (a + b) | 0;
    d = rotate(d ^ a, 8);
    c = (c + d) | 0;
    b = rotate(b ^ c, 7);
  }
  words[0] = a;
  words[1] = b;
  words[2] = c;
  words[3] = d;
}

/**
 * Identifies a random stream by a sequence of names. Streams with different names are independent, so drawing from one
 * never affects another: `Seed.of(1).with(point, replicate).with("graph").random()`.
 */
export class Seed {
  private constructor(private readonly words: readonly number[]) {}

  static of(seed: number): Seed {
    return new Seed(START).with(seed);
  }

  with(...names: readonly (number | string)[]): Seed {
    const words = [...this.words];
    for (const name of names) {
      if (typeof name === "number") {
        scratch.setFloat64(0, name + 0); // −0 and 0 give the same stream.
        absorb(words, scratch.getInt32(0), scratch.getInt32(4));
      } else {
        // Characters are tagged with 32 set bits, with which no finite double starts.
        for (let i = 0; i < name.length; i++) absorb(words, -1, name.charCodeAt(i));
        absorb(words, -1, -1);
      }
    }
    return new Seed(words);
  }

  /** A generator at the start of this stream. */
  random(): Random {
    return new Random(this.words);
  }
}
