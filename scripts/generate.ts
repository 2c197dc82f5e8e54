// Writes the generated files: npm run generate [-- samples [SYSTEM]]
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";

const system = process.argv[3];
mkdirSync(".cache", { recursive: true });
writeFileSync(
  ".cache/sample.ts",
  `import { samples } from "../scripts/samples/${system}.ts"; import { mkdirSync, writeFileSync } from "node:fs"; import { dirname } from "node:path";
for (const [name, content] of Object.entries(samples())) { mkdirSync(dirname("samples/" + name), { recursive: true }); writeFileSync("samples/" + name, content); console.log(name); }`,
);
execFileSync(process.execPath, ["scripts/run.js", ".cache/sample.ts"], { stdio: "inherit" });
