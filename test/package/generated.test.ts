import { existsSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { filesOnDisk, generatedFiles } from "../../scripts/generated/index.ts";

it("the schemas, samples and reference pages are what `npm run generate` writes", async () => {
  const files = await generatedFiles();
  const stale = [...files]
    .filter(([path, bytes]) => !existsSync(path) || !readFileSync(path).equals(bytes))
    .map(([path]) => path);
  expect({ stale, stray: filesOnDisk().filter((path) => !files.has(path)) }).toEqual({ stale: [], stray: [] });
});
