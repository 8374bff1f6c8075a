// Compiles each assembly/NAME.ts to src/core/generated/NAME.ts, which exports the WebAssembly module as base64 text.
// The subfolders of assembly/ hold the modules that those files import.
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";

const FLAGS = ["--optimizeLevel", "3", "--shrinkLevel", "0", "--runtime", "stub", "--noAssert", "--enable", "simd"];
/** Under `ulimit -v`, V8 reserves up to 4 GB for a memory without a maximum, which leaves none for threads. */
const OWN_FLAGS = { "math.ts": ["--maximumMemory", "1"], "stencil.ts": ["--importMemory"] };
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

export async function buildWasm() {
  mkdirSync("src/core/generated", { recursive: true });
  const sources = readdirSync("assembly", { recursive: true });
  const lastChange = Math.max(changed("scripts/build-wasm.mjs"), ...sources.map((file) => changed(`assembly/${file}`)));
  for (const name of readdirSync("assembly").filter((file) => file.endsWith(".ts"))) {
    const [source, target] = [`assembly/${name}`, `src/core/generated/${name}`];
    if (changed(target) > lastChange) continue;

    const { main } = await import("assemblyscript/asc");
    const writeFile = (_, bytes) =>
      writeFileSync(target, `export const binary: string = "${Buffer.from(bytes).toString("base64")}";\n`);
    const args = [source, "--outFile", "out.wasm", "--use", "abort=", ...FLAGS, ...(OWN_FLAGS[name] ?? [])];
    const { error, stderr } = await main(args, { writeFile });
    if (error) throw new Error(`${source} does not compile:\n${stderr}`);
  }
}
