// One large run, on one thread and on two.
import { readFileSync } from "node:fs";
import { evarium, lastOutput, median } from "../measure.mjs";

function workload(file, name) {
  const workloads = JSON.parse(readFileSync(new URL(`../workloads/${file}.json`, import.meta.url), "utf8"));
  return workloads.find((one) => one.name === name).scenario;
}

const parallel = (name, scenario) => ({
  name: `parallel/${name}: wall time of one run on one thread and on two`,
  aim: "1.7×, at least 1.5×; the same bytes",
  run() {
    const onThreads = (threads) => ({ ...evarium(scenario, ["run", "--threads", threads]), output: lastOutput() });
    const pairs = [0, 1, 2].map(() => [onThreads("1"), onThreads("2")]);
    const [one, two] = [0, 1].map(
      (k) =>
        median(
          pairs.map((pair) => pair[k]),
          "wall",
        ).wall,
    );
    const bytes = new Set(pairs.flat().map(({ output }) => output)).size === 1 ? "the same bytes" : "OTHER BYTES";
    return `${one.toFixed(1)} s and ${two.toFixed(1)} s, ${(one / two).toFixed(2)}×; ${bytes}`;
  },
});

const wrightFisher = workload("by-hand", "by-hand/wright-fisher");
const sync = workload("games", "games/sync-best-moore");
const pde = workload("equations", "games/pde-pattern-256");

export default [
  parallel("wright-fisher", {
    ...wrightFisher,
    init: { ...wrightFisher.init, count: 12_000 },
    // A Gaussian kernel would be summed in linear time, with no pairs to share out.
    competition: "exp(-2*abs(x.z - y.z))/12000",
  }),
  parallel("sync", { ...sync, graph: { ...sync.graph, size: 1_000_000 }, until: 1500, every: 500 }),
  parallel("pde", {
    ...pde,
    graph: { ...pde.graph, side: 512 },
    equations: { ...pde.equations, length: 2048 },
    until: 600,
    every: 300,
  }),
];
