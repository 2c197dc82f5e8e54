// npm run bench [-- NAME... --rounds N --keep]. docs/benchmarks.md gives the method.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";
import { parseArgs } from "node:util";
import { hasChromium } from "../support/browser.ts";
import { printComparisons } from "./compare.ts";
import { csvRows } from "./csv-rows.ts";
import { printMemory, printScaling, printTenfold } from "./growth.ts";
import { printInference } from "./inference.ts";
import { clearScratch } from "./processes.ts";
import { rows as otherRows } from "./rows.ts";
import { printWorkbench } from "./workbench.ts";

const rows = [...otherRows, ...csvRows];
const OTHER_TABLES = { scaling: printScaling, memory: printMemory, tenfold: printTenfold, inference: printInference };
const NAMES = [...rows.map(({ name }) => name), ...Object.keys(OTHER_TABLES), "workbench"];

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

const options = { rounds: { type: "string" }, keep: { type: "boolean" } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const chosen = positionals.length > 0 ? positionals : NAMES;
const rounds = values.rounds === undefined ? undefined : Number(values.rounds);
if (chosen.some((name) => !NAMES.includes(name))) refuse(`The benchmarks are: ${NAMES.join(", ")}`);
if (rounds !== undefined && !(Number.isInteger(rounds) && rounds > 0)) refuse("--rounds takes a whole number from 1");
if (spawnSync("time", ["--version"]).error) refuse("GNU time is missing; Debian's package is `time`");
if (chosen.includes("text") && spawnSync("hetget").error) refuse("hetget is missing; Debian's package is `hercules`");
if (chosen.some((name) => name.startsWith("csv") || name === "tenfold") && spawnSync("cobc", ["--version"]).error)
  refuse("cobc is missing; Debian's package is `gnucobol3`");
if (chosen.includes("workbench") && !hasChromium) refuse("Chromium is missing; Debian's package is `chromium`");
const needsPeers = otherRows.some(({ name }) => chosen.includes(name));
if (needsPeers && !existsSync("test/bench/node_modules/.package-lock.json")) {
  console.error("Installing the peers. Compiling SQLite can take a few minutes.");
  execFileSync("npm", ["ci"], { cwd: "test/bench", stdio: ["ignore", "ignore", "inherit"] });
}

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
);
// Such a setting as NODE_EXTRA_CA_CERTS can treble the time that Node takes to start.
for (const name of Object.keys(process.env)) if (name.startsWith("NODE_")) Reflect.deleteProperty(process.env, name);
if (!values.keep) clearScratch();
try {
  const compared = rows.filter(({ name }) => chosen.includes(name));
  if (compared.length > 0) printComparisons(compared, rounds);
  for (const [name, print] of Object.entries(OTHER_TABLES)) if (chosen.includes(name)) print();
  if (chosen.includes("workbench")) await printWorkbench(rounds);
} finally {
  if (!values.keep) clearScratch();
}
