// How threads divide a loop among themselves. The loop is cut into parts, and each thread takes parts that are still
// open, so a thread that is late or absent delays nobody. The two functions here are sent to helper threads as source
// text, so they may use nothing but their arguments.
import type { Elementary } from "../numerics/math.ts";
import type { fillBits } from "../random/random.ts";

/** The functions that a loop is given, on every thread. */
export type LoopTools = Elementary & { readonly fillBits: typeof fillBits };

/** Processes the elements in [from, to). It returns false to report a value that is not finite. */
export type LoopBody = (from: number, to: number) => unknown;

/** A loop as it is sent to the helpers. It replaces the one that they have in this `slot`. */
export interface SentLoop {
  readonly slot: number;
  readonly setUp: string;
  readonly data: unknown;
}

export const MAX_PARTS = 256;
export const BOARD_BYTES = 4 * (16 + MAX_PARTS);

export interface Board {
  /** Opens the parts of a loop over [first, end), and wakes the helpers. */
  post(slot: number, first: number, end: number, parts: number): void;
  /** Runs each part that is open. Threads start at different `position`s in [0, 1), so data stay in their caches. */
  takeParts(position: number, bodyOf: (slot: number) => LoopBody): void;
  /** Whether all parts are done, after waiting up to `milliseconds` for each that another thread holds. */
  awaitParts(milliseconds: number): boolean;
  /** Opens the parts that other threads hold. Those threads must have ended. */
  reopen(): void;
  /** Waits until the number of posted loops differs from `seen`, and returns it. */
  awaitPost(seen: number): number;
  /** Whether no part has returned false. */
  succeeded(): boolean;
}

export function openBoard(buffer: SharedArrayBuffer): Board {
  const [POSTS, SLOT, FIRST, END, PARTS] = [0, 1, 2, 3, 4];
  const [DONE, FAILED, OPEN, TAKEN] = [0, 1, 2, 3];
  /** Waking a thread takes about this long, so a shorter wait is spent spinning. */
  const SPIN_MILLISECONDS = 0.06;
  const header = new Int32Array(buffer, 0, 16);
  const states = new Int32Array(buffer, header.byteLength);

  function waitWhile(cells: Int32Array, index: number, value: number, milliseconds: number): void {
    if (Atomics.load(cells, index) !== value) return;
    for (const end = performance.now() + SPIN_MILLISECONDS; performance.now() < end; ) {
      if (Atomics.load(cells, index) !== value) return;
    }
    Atomics.wait(cells, index, value, milliseconds);
  }

  function runPart(part: number, bodyOf: (slot: number) => LoopBody): void {
    // The header cannot change while a part is taken.
    const [first, count, parts] = [header[FIRST], header[END] - header[FIRST], header[PARTS]];
    const [from, to] = [part, part + 1].map((k) => (first + Math.floor((count * k) / parts)) | 0);
    let state = OPEN; // If the body throws, the part is left to another thread.
    try {
      state = bodyOf(header[SLOT])(from, to) === false ? FAILED : DONE;
    } finally {
      Atomics.store(states, part, state);
      Atomics.notify(states, part);
    }
  }

  return {
    post(slot, first, end, parts) {
      header.set([slot, first, end, parts], SLOT);
      for (let part = 0; part < parts; part++) Atomics.store(states, part, OPEN);
      Atomics.add(header, POSTS, 1);
      Atomics.notify(header, POSTS);
    },
    takeParts(position, bodyOf) {
      const parts = header[PARTS];
      for (let k = 0; k < parts; k++) {
        const part = (Math.floor(position * parts) + k) % parts;
        if (states[part] === OPEN && Atomics.compareExchange(states, part, OPEN, TAKEN) === OPEN) runPart(part, bodyOf);
      }
    },
    awaitParts(milliseconds) {
      for (let part = 0; part < header[PARTS]; part++) {
        waitWhile(states, part, TAKEN, milliseconds);
        if (Atomics.load(states, part) >= OPEN) return false;
      }
      return true;
    },
    reopen() {
      for (let part = 0; part < header[PARTS]; part++) Atomics.compareExchange(states, part, TAKEN, OPEN);
    },
    awaitPost(seen) {
      waitWhile(header, POSTS, seen, Infinity);
      return Atomics.load(header, POSTS);
    },
    succeeded: () => !states.subarray(0, header[PARTS]).includes(FAILED),
  };
}

/** The program of a helper thread. `receive` gives the next loop that was sent, if there is one. */
export function help(board: Board, position: number, tools: LoopTools, receive: () => SentLoop | undefined): never {
  const bodies: LoopBody[] = [];
  let received = 0;
  function bodyOf(slot: number): LoopBody {
    for (let sent = receive(); sent; sent = receive()) {
      // The number gives each loop a function of its own: see `specialised-loop.ts`.
      bodies[sent.slot] = new Function(`return ${sent.setUp} // ${received++}`)()(sent.data, tools);
    }
    return bodies[slot];
  }
  for (let seen = 0; ; ) {
    seen = board.awaitPost(seen);
    board.takeParts(position, bodyOf);
  }
}
