import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import manifest from "./package.json" with { type: "json" };

const project = (name: string, include: string[], exclude: string[] = []) => ({
  extends: true as const,
  test: { name, include, exclude },
});

export default defineConfig({
  define: { EVARIUM_VERSION: JSON.stringify(manifest.version) },
  resolve: { alias: { evarium: fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    // Only a hang reaches these limits. Speed is measured by the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 120_000 } },
    maxConcurrency: 2,
    // Many tests run random scenarios, whose warnings matter only if the test fails.
    silent: "passed-only",
    // Importing the source takes longer than most test files, so each process imports it once for all its files.
    // A test must therefore leave globals and the state of modules as it found them.
    isolate: false,
    // Node imports the built library itself, since calls between modules are several times slower under Vitest.
    server: { deps: { external: [/\/dist\/library\//] } },
    projects: [
      project("node", ["src/**/*.test.ts", "test/**/*.test.ts"], ["test/system/**", "**/*.validation.test.ts"]),
      project("validation", ["src/**/*.validation.test.ts", "test/**/*.validation.test.ts"]),
      project("system", ["test/system/**/*.test.ts"]),
    ],
  },
});
