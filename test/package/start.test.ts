import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { platter } from "../support/cli.ts";

const BANK = "samples/bank.img";

// The reading commands run from a script of their own, unless help or a stack trace is wanted.
it.each([
  [["ls", BANK]],
  [["LS", BANK]],
  [["ls", "--help"]],
  [["ls", BANK, "--jsno"]],
  [["identify", "samples/bank.imd"]],
  [["validate", "samples/block-numbers.het", "samples/nothing.img"]],
  [["extract", BANK, "--file", "ACCOUNTS", "--layout", "samples/accounts.layout.json"]],
  [["report", BANK, "-o", "-"]],
])("the built command does %j as the source does", async (args) => {
  const { code, stdout, stderr } = await platter(...args);
  for (const env of [process.env, { ...process.env, PLATTER_DEBUG: "1" }]) {
    const built = spawnSync(process.execPath, ["dist/bin/platter.js", ...args], { encoding: "utf8", env });
    expect(built).toMatchObject({ status: code, stdout, stderr });
  }
});
