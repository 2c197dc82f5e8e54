import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    maxWorkers: "100%",
    // A guard against hangs on a busy machine; no test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
