// Passes over a lattice that take 16 nodes at a time, one in each byte of a vector. Node i has its neighbours at i plus
// each of the stencil's steps. src/models/games/individuals/byte-pass.ts fills the memory, and reads the results.

const LANES = 16;

// Addresses: a window of the input, each input's entry in the table, the results, a table of bytes, the steps as i32.
let input = 0;
let values = 0;
let output = 0;
let table = 0;
let steps = 0;
let stepsEnd = 0;
/** The number of nodes at each end of the window that get no result. */
let margin = 0;

/** The table ends where the steps begin. */
export function setLayout(
  inputAt: i32,
  valuesAt: i32,
  outputAt: i32,
  tableAt: i32,
  stepsAt: i32,
  end: i32,
  reach: i32,
): void {
  input = inputAt;
  values = valuesAt;
  output = outputAt;
  table = tableAt;
  steps = stepsAt;
  stepsEnd = end;
  margin = reach;
}

function lookUp(indices: v128): v128 {
  let entries = i8x16.splat(0);
  for (let row = table; row < steps; row += LANES) {
    entries = v128.or(entries, i8x16.swizzle(v128.load(row), indices)); // An index beyond the row gives 0.
    indices = i8x16.sub(indices, i8x16.splat(<i8>LANES));
  }
  return entries;
}

function strategiesAt(node: i32): v128 {
  return i8x16.narrow_i16x8_u(v128.load(input + 2 * node), v128.load(input + 2 * node, LANES));
}

/** From strategies as u16 to codes as u8: `offset`, plus a node's strategy, plus the table's digit for each neighbour. */
export function encode(count: i32, offset: i32): void {
  for (let node = 0; node < count + 2 * margin; node += LANES) v128.store(values + node, lookUp(strategiesAt(node)));
  for (let i = 0; i < count; i += LANES) {
    const here = values + margin + i;
    let codes = i8x16.add(strategiesAt(margin + i), i8x16.splat(<i8>offset));
    for (let step = steps; step < stepsEnd; step += 4) codes = i8x16.add(codes, v128.load(here + load<i32>(step)));
    v128.store(output + i, codes);
  }
}

/**
 * From codes as u8 to the strategy, as u16, of the fittest among a node and its neighbours. The table has 4 × the rank
 * of fitness + the strategy. A tie goes to the node's own strategy, or else to the nearest below it, cyclically. So the
 * two low bits are rotated until the own strategy is 3, and the maximum is taken.
 */
export function chooseBest(count: i32): void {
  const low = i8x16.splat(3);
  for (let node = 0; node < count + 2 * margin; node += LANES)
    v128.store(values + node, lookUp(v128.load(input + node)));
  for (let i = 0; i < count; i += LANES) {
    const here = values + margin + i;
    const rotation = v128.not(v128.load(here));
    let best = v128.or(v128.load(here), low);
    for (let step = steps; step < stepsEnd; step += 4) {
      const other = v128.load(here + load<i32>(step));
      best = i8x16.max_u(best, v128.bitselect(i8x16.add(other, rotation), other, low));
    }
    const chosen = v128.and(i8x16.sub(best, rotation), low);
    v128.store(output + 2 * i, i16x8.extend_low_i8x16_u(chosen));
    v128.store(output + 2 * i, i16x8.extend_high_i8x16_u(chosen), LANES);
  }
}
