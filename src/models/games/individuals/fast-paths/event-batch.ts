import type { Random } from "../../../../core/random/random.ts";
import { type RangeLoop, specialisedLoop } from "../../../../core/specialised-loop.ts";
import type { Graph, SparseRows } from "../../../../graphs/graph.ts";
import { neighbourDraw } from "../../../../graphs/neighbours.ts";
import { type Stencil, stencilOf } from "../stencil.ts";

const BATCH_SIZE = 512;

export type SavedBatch = {
  readonly nodes: Int32Array;
  readonly neighbours: Int32Array;
  readonly partners: Int32Array | undefined;
  /** The random bytes. */
  readonly levels: Uint8Array;
  readonly next: number;
};

/** The width of each of `count` equal buckets in the range of 31 bits. Values beyond the last bucket are redrawn. */
const bucketFor = (count: number): number => (0x7fff_ffff / count) | 0;

/**
 * A uniform integer below `count`, from 32 random `bits`. `random` is used only if they fall beyond the last bucket.
 */
function integerFrom(bits: number, count: number, bucket: number, random: Random): number {
  const integer = ((bits >>> 1) / bucket) | 0;
  return integer < count ? integer : random.integer(count) | 0;
}

/** A uniform integer below a small `count`, from 16 random `bits`, by Lemire's multiply-and-reject method. */
function smallIntegerFrom(bits: number, count: number, random: Random): number {
  const product = Math.imul(bits, count);
  const low = product & 0xffff;
  return low < count && low < 0x1_0000 % count ? random.integer(count) | 0 : product >>> 16;
}

/** Fills a batch's nodes and neighbours. */
type Draw = () => void;

/**
 * Turns the random bits in a batch into events, up to the first that may need more bits, and returns its index. Drawing
 * them here would slow the loop.
 */
type Conversion = RangeLoop<number>;

function convertToLinks(
  { nodes, neighbours }: EventBatch,
  { neighbours: ends }: SparseRows,
  { steps, isException }: Stencil,
  { degree, bucket }: { degree: number; bucket: number },
): Conversion {
  const links = ends.length;
  return (first, end) => {
    for (let i = first; i < end; i++) {
      const link = ((nodes[i] >>> 1) / bucket) >>> 0;
      if (link >= links) return i;
      const node = (link / degree) >>> 0;
      const way = (link - Math.imul(node, degree)) | 0;
      nodes[i] = node;
      neighbours[i] = (isException[node >> 5] >> node) & 1 ? ends[link] : (node + steps[way]) | 0;
    }
    return end;
  };
}

/**
 * In a regular graph, one drawn link gives both node and neighbour. On a lattice the stencil saves reading the link.
 */
function drawLinks(batch: EventBatch, rows: SparseRows, degree: number, random: Random): Draw {
  const { nodes } = batch;
  const links = rows.neighbours.length;
  const bucket = bucketFor(links);
  const convert = specialisedLoop(convertToLinks, [batch, rows, stencilOf(rows), { degree, bucket }]);
  return () => {
    random.fill(nodes);
    for (let i = convert(0, BATCH_SIZE); i < BATCH_SIZE; i = convert(i, BATCH_SIZE)) {
      nodes[i] = (random.integer(links) * bucket) << 1; // A redrawn link is stored as the first bits of its bucket.
    }
  };
}

function convertByRows({ nodes, neighbours, partners }: EventBatch, rows: SparseRows, bucket: number): Conversion {
  const { offsets, neighbours: ends } = rows;
  const size = offsets.length - 1;
  return (start, end) => {
    for (let i = start; i < end; i++) {
      const node = ((nodes[i] >>> 1) / bucket) >>> 0;
      if (node >= size) return i;
      const first = offsets[node];
      const degree = (offsets[node + 1] - first) | 0;
      const upper = Math.imul(neighbours[i] >>> 16, degree);
      const lower = Math.imul(neighbours[i] & 0xffff, degree);
      if (degree === 0 || (upper & 0xffff) < degree || (lower & 0xffff) < degree) return i;
      nodes[i] = node;
      neighbours[i] = ends[(first + (upper >>> 16)) | 0];
      if (partners !== undefined) partners[i] = ends[(first + (lower >>> 16)) | 0];
    }
    return end;
  };
}

function drawFromRows(batch: EventBatch, rows: SparseRows, random: Random): Draw {
  const { nodes, neighbours, partners } = batch;
  const { offsets, neighbours: ends } = rows;
  const size = offsets.length - 1;
  const bucket = bucketFor(size);
  const convert = specialisedLoop(convertByRows, [batch, rows, bucket]);

  const convertWithMoreBits = (i: number): void => {
    const node = integerFrom(nodes[i], size, bucket, random);
    const first = offsets[node];
    const degree = offsets[node + 1] - first;
    const bits = neighbours[i];
    nodes[i] = node;
    neighbours[i] = degree === 0 ? node : ends[first + smallIntegerFrom(bits >>> 16, degree, random)];
    if (partners !== undefined) partners[i] = ends[first + smallIntegerFrom(bits & 0xffff, degree, random)];
  };
  return () => {
    random.fill(nodes);
    random.fill(neighbours);
    for (let i = convert(0, BATCH_SIZE); i < BATCH_SIZE; i = convert(i + 1, BATCH_SIZE)) convertWithMoreBits(i);
  };
}

function drawFromGraph(batch: EventBatch, graph: Graph, direction: "out" | "in", random: Random): Draw {
  const { nodes, neighbours, partners } = batch;
  const { size } = graph;
  const bucket = bucketFor(size);
  const drawNeighbour = neighbourDraw(graph, direction);
  return () => {
    random.fill(nodes);
    for (let i = 0; i < BATCH_SIZE; i++) {
      nodes[i] = integerFrom(nodes[i], size, bucket, random);
      const neighbour = drawNeighbour(nodes[i], random);
      neighbours[i] = neighbour < 0 ? nodes[i] : neighbour;
      if (partners !== undefined) partners[i] = drawNeighbour(nodes[i], random);
    }
  };
}

/**
 * The random draws of events that do not depend on the state: a node, a neighbour, and a byte for acceptance. They are
 * made in batches, so that their cache misses overlap.
 */
export class EventBatch {
  readonly nodes = new Int32Array(BATCH_SIZE);
  /** A neighbour of each node, or the node itself if it has none. */
  readonly neighbours = new Int32Array(BATCH_SIZE);
  /** A second, independent neighbour, if asked for. Every node must then have a neighbour. */
  readonly partners: Int32Array | undefined;
  /**
   * The first eight bits of a uniform number. They nearly always decide acceptance, and more are drawn when they do
   * not.
   */
  readonly bytes = new Uint8Array(BATCH_SIZE);
  /** The index of the first unused event. */
  next = BATCH_SIZE;
  private readonly byteWords = new Int32Array(this.bytes.buffer);
  private readonly draw: Draw;

  constructor(
    graph: Graph,
    direction: "out" | "in",
    private readonly random: Random,
    withPartners = false,
  ) {
    this.partners = withPartners ? new Int32Array(BATCH_SIZE) : undefined;
    if (graph.kind !== "stored" || graph.weights) {
      this.draw = drawFromGraph(this, graph, direction, random);
    } else {
      const rows = direction === "in" ? graph.incoming : graph;
      const byLinks = graph.regular && graph.maxDegree > 0 && !withPartners;
      this.draw = byLinks ? drawLinks(this, rows, graph.maxDegree, random) : drawFromRows(this, rows, random);
    }
  }

  refill(): void {
    this.draw();
    this.random.fill(this.byteWords);
    this.next = 0;
  }

  save(): SavedBatch {
    return {
      nodes: this.nodes.slice(),
      neighbours: this.neighbours.slice(),
      partners: this.partners?.slice(),
      levels: this.bytes.slice(),
      next: this.next,
    };
  }

  /** Without a saved batch, the current one is discarded. */
  restore(saved?: SavedBatch): void {
    this.next = saved ? saved.next : BATCH_SIZE;
    if (!saved) return;
    this.nodes.set(saved.nodes);
    this.neighbours.set(saved.neighbours);
    if (saved.partners) this.partners?.set(saved.partners);
    this.bytes.set(saved.levels);
  }
}
