import { defineConfig } from "vitest/config";
import { compiledSources } from "./test/support/compiled-sources.ts";
import { LongestFirst } from "./test/support/longest-first.ts";
import { v8Flags } from "./test/support/v8-flags.ts";

/** These get a process each. The first two change shared modules; the docs start many programs, which is slow from a large one. */
const APART = ["test/**/plugin*.test.ts", "test/formats/os3/volume/numbers.test.ts", "test/docs/*.test.ts"];

const project = (settings) => ({
  plugins: [compiledSources],
  test: {
    setupFiles: ["test/support/setup.ts"],
    execArgv: v8Flags,
    maxWorkers: "100%",
    // A guard against hangs on a busy machine; no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    ...settings,
  },
});

export default defineConfig({
  test: {
    globalSetup: ["test/support/compiled-sources.ts", "test/support/memory-folder.ts"],
    sequence: { sequencer: LongestFirst },
    projects: [
      // Loading and compiling the library again for each file would take longer than most files' tests.
      project({ name: "shared", include: ["test/**/*.test.ts"], exclude: APART, isolate: false }),
      project({ name: "apart", include: APART }),
    ],
  },
});
