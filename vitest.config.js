import { defineConfig } from "vitest/config";

/** These get a process each. The first two change shared modules; the docs start many programs, which is slow from a large one. */
const APART = ["test/**/plugin*.test.ts", "test/formats/os3/volume/numbers.test.ts", "test/docs/*.test.ts"];

export default defineConfig({
  test: {
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: "100%",
    // A guard against hangs on a busy machine; no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    projects: [
      // Loading and compiling the library again for each file would take longer than most files' tests.
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: APART, isolate: false } },
      { extends: true, test: { name: "apart", include: APART } },
    ],
  },
});
