import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { BYTECODE_FILE } from "../../cli/load-program.ts";
import { platter } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

const changes: Record<string, (path: string) => void> = {
  "as it was built": (path) => expect(readFileSync(path).length).toBeGreaterThan(0),
  missing: (path) => rmSync(path),
  "cut short": (path) => writeFileSync(path, readFileSync(path).subarray(0, 50_000)),
  "something else": (path) => writeFileSync(path, "not bytecode".repeat(100)),
};

it.each(Object.keys(changes))("the command runs when its bytecode is %s", async (state) => {
  const at = scratch();
  cpSync("dist/bin", at(), { recursive: true });
  changes[state](at(BYTECODE_FILE));
  const args = ["ls", "samples/bank.img"];
  const listing = execFileSync(process.execPath, [at("platter.js"), ...args], { encoding: "utf8", stdio: "pipe" });
  expect(listing).toBe((await platter(...args)).stdout);
});
