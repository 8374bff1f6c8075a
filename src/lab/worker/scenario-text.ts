// Reads and writes values in a scenario's text, and keeps its comments and layout.
import { isCollection, isMap, isNode, isScalar, parseDocument, stringify, visit } from "yaml";
import type { Experiment } from "../../experiment/experiment.ts";
import type { Override, Parameter } from "../../live/protocol.ts";

/** A longer scenario is mostly data, and is not parsed again for its comments. */
const MAX_SEARCHED = 100_000;

export function applyOverride(text: string, [path, value]: Override): string {
  const document = parseDocument(text);
  const { contents } = document;
  if (document.errors.length > 0 || !isMap(contents)) return text;

  const node = document.getIn(path, true);
  const written = stringify(value, { lineWidth: 0, flowCollectionPadding: false, collectionStyle: "flow" }).trim();
  const isOneLine = isScalar(node) ? node.value !== null : isCollection(node) && node.flow;
  if (isOneLine && isNode(node) && node.range) {
    return `${text.slice(0, node.range[0])}${written}${text.slice(node.range[1])}`;
  }
  if (node === undefined && path.length === 1 && !contents.flow) {
    const appended = `${text.trimEnd()}\n${path[0]}: ${written}\n`;
    if (parseDocument(appended).errors.length === 0) return appended;
  }
  document.setIn(path, document.createNode(value, { flow: true }));
  return document.toString({ lineWidth: 120 });
}

/** The text with other paths for some of its files. */
export function withMovedPaths(text: string, moved: ReadonlyMap<unknown, string>): string {
  if (moved.size === 0) return text;
  const document = parseDocument(text);
  visit(document, {
    Scalar(_, node) {
      node.value = moved.get(node.value) ?? node.value;
    },
  });
  return document.toString({ lineWidth: 120 });
}

/** The `params` that get a slider: plain numbers that are not swept. */
export function parametersIn(text: string, { scenario, sweep }: Experiment): Omit<Parameter, "isSettable">[] {
  const swept = sweep.columns.map(({ name }) => name.replace(/^params\./, ""));
  const document = parseDocument(text.length <= MAX_SEARCHED ? text : "");
  return Object.entries(scenario.params ?? {}).flatMap(([name, value]) => {
    const node = document.getIn(["params", name], true);
    const comment = isScalar(node) ? node.comment?.trim() : undefined;
    return typeof value === "number" && !swept.includes(name) ? { name, value, comment } : [];
  });
}
