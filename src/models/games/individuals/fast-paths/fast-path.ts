import type { EventBatch } from "./event-batch.ts";

/**
 * A specialised loop for a common kind of event in a single population, with the same distribution as `Dynamics.event`.
 * Each is a `specialisedLoop`, so that V8 can treat the arrays that it reads as constants.
 */
export interface FastPath {
  readonly batch: EventBatch;
  /** Runs up to `count` events without mutation, but stops when a strategy dies out. Returns the number run. */
  run(count: number): number;
  /** Runs one event, whose updated node then mutates. Absent if mutations are left to `Dynamics.event`. */
  readonly runMutating?: () => void;
}
