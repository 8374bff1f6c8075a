// Bundles the library and the command as ES modules with source maps. Each function returns the paths of its inputs.
import { chmodSync, copyFileSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "rolldown";
import { esmExternalRequirePlugin } from "rolldown/plugins";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

export async function bundle(options) {
  const { output } = await build({
    transform: { target: "es2023", define: { EVARIUM_VERSION: JSON.stringify(version) } },
    checks: { circularDependency: false, ineffectiveDynamicImport: false },
    ...options,
    output: { comments: false, ...options.output },
  });
  return output.flatMap(({ moduleIds = [] }) => moduleIds);
}

/**
 * Node takes about a millisecond to load a module, however small. So what every run needs is one chunk, and so is each
 * family. A group takes its modules with all that they import, except what an earlier group has. What families share
 * must be in the first two, or one family would load another.
 */
const groups = [
  {
    name: "common",
    test: /src.(core|formula)\W|open-job|library.rounds|in-order|node-platform|experiment.assembly|assignments|formats.csv/,
  },
  { name: "graphs", test: /src.graphs.(schema|editable|prepare)/ },
  { name: "run", test: /src.cli.(run|print-table)\.ts/ },
  ...readdirSync("src/models").map((name) => ({ name, test: new RegExp(`src.models.${name}.family\\.ts`) })),
];

/**
 * Runs a module only when one of its exports is first read. It is for those that are slow to start and seldom needed, but
 * cannot be awaited: fflate fills its tables, and commander's child_process loads Node's network code.
 */
const onFirstUse = (source, importers, load) => ({
  name: `lazy ${source}`,
  resolveId: {
    filter: { id: new RegExp(`^${source}$`) },
    order: "pre",
    handler: (_, importer) => (importers.test(importer) ? `\0lazy ${source}.cjs` : undefined),
  },
  load: {
    filter: { id: new RegExp(`lazy ${source}`) },
    handler: async () => `
      for (const name of ${JSON.stringify(Object.keys(await import(source)))}) {
        Object.defineProperty(exports, name, { enumerable: true, get: () => ${load}("${source}")[name] });
      }`,
  },
});

/** The library, the command and the worker share their chunks. */
export async function buildForNode() {
  const inputs = await bundle({
    input: { index: "src/index.ts", command: "src/cli/main.ts", worker: "src/worker.ts" },
    platform: "node",
    external: ["jiti"],
    // Their builds for Node are CommonJS, from which unused code cannot be removed, or load worker threads at once.
    resolve: {
      alias: {
        yaml: resolve("node_modules/yaml/browser/index.js"),
        fflate: resolve("node_modules/fflate/esm/browser.js"),
        // For Node, this part of pdfkit would read its table from a file that the bundle lacks.
        "#binary-trie": resolve("node_modules/unicode-properties/binaryTrie.browser.js"),
      },
    },
    plugins: [
      onFirstUse("fflate", /src.(experiment|formats)/, "require"),
      onFirstUse("node:child_process", /node_modules.commander/, "process.getBuiltinModule"),
      // Without this, all chunks would depend on createRequire(import.meta.url), which fails in a user's CommonJS bundle.
      esmExternalRequirePlugin({ external: [/^node:/, "events", "readline"] }),
    ],
    // One character beyond ASCII makes V8 keep and parse a whole chunk as two bytes per character.
    output: { dir: "dist/library", sourcemap: true, charset: "ascii", codeSplitting: { groups } },
  });
  copyFileSync("scripts/launcher.cjs", "dist/cli.cjs");
  chmodSync("dist/cli.cjs", 0o755);
  return inputs;
}

export const buildForBrowsers = () =>
  bundle({
    input: { index: "src/library/exports.ts" },
    platform: "browser",
    output: { dir: "dist/browser", sourcemap: true },
  });

/** Imports a source file, for data that the build needs from it. Bundling it first is faster than a loader. */
export async function importSource(path) {
  const { output } = await build({ input: path, write: false, logLevel: "silent", output: { codeSplitting: false } });
  return import(`data:text/javascript;base64,${Buffer.from(output[0].code).toString("base64")}`);
}
