import { csvHeader, textCell } from "../formats/csv.ts";
import { createInputs } from "../formats/inputs.ts";
import type { Graph } from "../graphs/graph.ts";
import { graphStatistics } from "../graphs/measures/statistics.ts";
import { forEachLink } from "../graphs/neighbours.ts";
import { locateFaults, type Source } from "../library/source.ts";
import { graphOfScenario } from "../questions/graph.ts";
import { fileReader } from "../runner/load.ts";
import { say, sayWarning } from "./messages.ts";
import type { ScenarioFlags } from "./options.ts";
import { drained } from "./print-table.ts";
import { sourceFrom } from "./scenario-argument.ts";

interface GraphFlags extends ScenarioFlags {
  readonly stats?: boolean;
  readonly key?: string;
}

const CHUNK_LENGTH = 1 << 16;

async function printLinks(graph: Graph): Promise<void> {
  const names = graph.kind === "stored" ? graph.names?.map(textCell) : undefined;
  let chunk = csvHeader(["from", "to", "weight", ...(names ? ["from_name", "to_name"] : [])]);
  for (let node = 0; node < graph.size; node++) {
    forEachLink(graph, node, (neighbour, weight) => {
      chunk += `${node},${neighbour},${weight}${names ? `,${names[node]},${names[neighbour]}` : ""}\n`;
      if (chunk.length < CHUNK_LENGTH) return;
      process.stdout.write(chunk);
      chunk = "";
    });
    if (process.stdout.writableNeedDrain) await drained();
  }
  process.stdout.write(chunk);
}

function printStatistics(graph: Graph): void {
  const statistics = graphStatistics(graph);
  process.stdout.write(`${csvHeader(Object.keys(statistics))}${Object.values(statistics).join(",")}\n`);
}

export async function printGraph(source: Source, { stats, key }: GraphFlags): Promise<void> {
  const { graph, seed } = await locateFaults(source, () =>
    graphOfScenario(
      source.scenario,
      {
        inputs: createInputs(fileReader(source)),
        warn: async (warning) => sayWarning(await source.locate(warning)),
      },
      key,
    ),
  );
  if (seed !== undefined && source.scenario.seed === undefined)
    say(`No seed was given. To draw this graph again, add --seed ${seed}.`);
  if (stats) printStatistics(graph);
  else await printLinks(graph);
}

export async function graphCommand(path: string | undefined, flags: GraphFlags): Promise<void> {
  await printGraph(await sourceFrom(path, flags, "graph"), flags);
}
