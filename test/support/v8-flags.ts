import { execFileSync } from "node:child_process";

/** Tests pass quickly from one part of the code to the next, so V8 would spend a third of their time on optimising. */
const WANTED = [
  "--interrupt-budget=600000",
  "--max-inlined-bytecode-size-cumulative=200",
  "--min-semi-space-size=32",
  "--max-semi-space-size=32",
  "--single-threaded-gc",
  "--no-flush-bytecode",
];

const known = execFileSync(process.execPath, ["--v8-options"], { encoding: "utf8" });

/** Node refuses to start with a flag that its V8 lacks. */
export const v8Flags = WANTED.filter((flag) => known.includes(`  ${flag.replace(/^--no-/, "--").split("=")[0]} (`));
