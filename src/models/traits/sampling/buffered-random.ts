import { exp, log } from "../../../core/numerics/math.ts";
import type { Random } from "../../../core/random/random.ts";

const BLOCK_SIZE = 128;

// Marsaglia and Tsang's ziggurat: 256 layers of equal area under exp(−x), the lowest one holding the tail.
const LAYERS = 256;
const TAIL_START = 7.69711747013105;
const layerWidth = new Float64Array(LAYERS + 1);
const layerFloor = new Float64Array(LAYERS + 1);

layerWidth.set([TAIL_START + 1, TAIL_START]);
layerFloor[1] = exp(-TAIL_START);
for (let layer = 2; layer < LAYERS; layer++) {
  layerFloor[layer] = layerFloor[layer - 1] + (layerWidth[0] * layerFloor[1]) / layerWidth[layer - 1];
  layerWidth[layer] = -log(layerFloor[layer]);
}
layerFloor[LAYERS] = 1;

export type SavedBufferedRandom = { readonly random: Int32Array; readonly block: Float64Array };

/** The event loop's random numbers. They are generated in blocks, which keeps the generator's code out of the loop. */
export class BufferedRandom {
  private readonly block = new Float64Array(BLOCK_SIZE);
  /** The block is used from its end. */
  private remaining = 0;

  constructor(readonly generator: Random) {}

  /** Uniform in [0, 1), with 53 bits. */
  uniform(): number {
    if (this.remaining === 0) this.refill();
    return this.block[--this.remaining];
  }

  /** Uniform over 0 … count − 1; each probability is exact to within 2⁻⁵³. */
  integer(count: number): number {
    return (this.uniform() * count) | 0;
  }

  /** Exponentially distributed, with mean 1. */
  exponential(): number {
    const scaled = this.uniform() * LAYERS;
    const layer = scaled | 0;
    const x = (scaled - layer) * layerWidth[layer];
    // `1 *` stops V8 from boxing the result.
    return x < layerWidth[layer + 1] ? x : 1 * this.exponentialAtEdge(layer, x);
  }

  save(): SavedBufferedRandom {
    return { random: this.generator.state.slice(), block: this.block.slice(0, this.remaining) };
  }

  restore({ random: state, block }: SavedBufferedRandom): void {
    this.generator.state.set(state);
    this.block.set(block);
    this.remaining = block.length;
  }

  private exponentialAtEdge(layer: number, x: number): number {
    const height = layerFloor[layer] + this.uniform() * (layerFloor[layer + 1] - layerFloor[layer]);
    if (layer > 0 && height < exp(-x)) return x;
    // The tail of an exponential distribution is a shifted exponential distribution.
    return (layer > 0 ? 0 : TAIL_START) + this.exponential();
  }

  private refill(): void {
    this.generator.fillUniform(this.block);
    this.remaining = BLOCK_SIZE;
  }
}
