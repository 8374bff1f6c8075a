const TWO_32 = 0x1_0000_0000;
/** Below this, 32 random bits times a count stay exact in a double. */
const EXACT_PRODUCT = 0x20_0000;

/**
 * Advances a generator's `state` to fill `words`. It is faster than single draws, because the state stays in registers.
 * Helper threads get it as source text, so it may use nothing but its arguments.
 */
export function fillBits(state: Int32Array, words: Int32Array): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let i = 0, { length } = words; i < length; i++) {
    const scaled = Math.imul(b, 5);
    const shifted = b << 9;
    words[i] = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    c ^= a;
    d ^= b;
    a ^= d;
    b ^= c;
    c ^= shifted;
    d = (d << 11) | (d >>> 21);
  }
  state[0] = a;
  state[1] = b;
  state[2] = c;
  state[3] = d;
}

export const rotate = (word: number, places: number): number => (word << places) | (word >>> (32 - places));
const scramble = (word: number): number => Math.imul(rotate(Math.imul(word, 5), 7), 9);

/** The generator xoshiro128** of Blackman and Vigna. `samplers.ts` draws from the distributions with it. */
export class Random {
  /** The complete state. Save it with `state.slice()` and restore it with `state.set(saved)`. */
  readonly state: Int32Array;

  constructor(words: ArrayLike<number>) {
    this.state = new Int32Array(words);
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.state;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    const scaled = Math.imul(b, 5);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Fills `words` with successive values of `bits()`. */
  fill(words: Int32Array): void {
    fillBits(this.state, words);
  }

  /** Uniform in [0, 1), with 53 bits. */
  uniform(): number {
    return ((this.bits() >>> 5) * 0x400_0000 + (this.bits() >>> 6)) * (1 / 0x20_0000_0000_0000);
  }

  /** Fills `block` with successive values of `uniform()`. As in `fillBits`, the state stays in registers. */
  fillUniform(block: Float64Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let i = 0, { length } = block; i < length; i++) {
      // Two steps of the generator, for two words.
      const b1 = b ^ c ^ a;
      const a1 = a ^ d ^ b;
      const c1 = c ^ a ^ (b << 9);
      const d1 = rotate(d ^ b, 11);
      block[i] = (scramble(b) >>> 5) / 0x800_0000 + (scramble(b1) >>> 6) / 0x20_0000_0000_0000;
      b = b1 ^ c1 ^ a1;
      a = a1 ^ d1 ^ b1;
      c = c1 ^ a1 ^ (b1 << 9);
      d = rotate(d1 ^ b1, 11);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }

  /** Exactly uniform over 0 … count − 1, for 1 ≤ count < 2³¹ (Lemire's method). */
  integer(count: number): number {
    const bits = this.bits();
    if (count < EXACT_PRODUCT && Math.imul(bits, count) >>> 0 >= count)
      return ((bits >>> 0) * count * (1 / TWO_32)) | 0;
    return this.integerByRejection(bits, count);
  }

  /** True with probability `p`. 32 bits nearly always suffice; otherwise more are drawn. */
  chance(p: number): boolean {
    const margin = p * TWO_32 - (this.bits() >>> 0);
    return margin >= 1 || (margin > 0 && this.uniform() < margin);
  }

  private integerByRejection(first: number, count: number): number {
    for (let bits = first; ; bits = this.bits()) {
      const low = Math.imul(bits, count) >>> 0;
      // The product may be rounded, but by far less than the 2³² that would change its upper half.
      if (low >= count || low >= TWO_32 % count) return (((bits >>> 0) * count - low) * (1 / TWO_32) + 0.5) | 0;
    }
  }
}
