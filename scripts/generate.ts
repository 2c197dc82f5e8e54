// Rewrites schemas/, samples/ and docs/reference/.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { filesOnDisk, generatedFiles } from "./generated/index.ts";

const files = await generatedFiles();
for (const path of filesOnDisk()) if (!files.has(path)) rmSync(path);
for (const [path, bytes] of files) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
}
