/**
 * Returns `array`, whose contents then have a fixed address. V8 keeps typed arrays of up to 64 bytes in its heap, where
 * they can move, so that an optimised loop must find them anew for each access. Reading `buffer` takes them out.
 */
export function offHeap<T extends ArrayBufferView>(array: T): T {
  return array.buffer && array;
}
