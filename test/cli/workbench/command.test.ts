import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { expect, it } from "vitest";
import { workbenchPage } from "../../../viewer/index.ts";
import { platter } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { fileOf } from "./support.ts";

it("writes the page that the library gives and the package ships, and replaces a file only with --force", async () => {
  const path = scratch()("workbench.html");
  expect((await platter("workbench", "-o", path)).code).toBe(0);
  const shipped = createRequire(import.meta.url).resolve("platter/workbench.html");
  expect([path, shipped].map((own) => readFileSync(own, "utf8") === workbenchPage())).toEqual([true, true]);
  expect((await platter("workbench", "-o", path)).code).toBe(2);
  expect((await platter("workbench", "-o", path, "--force")).code).toBe(0);
});

it("has a policy that allows no request, and no code but its own", () => {
  const policy = /Content-Security-Policy" content="([^"]*)"/.exec(workbenchPage())![1];
  expect(policy.replace(/'sha256-[^']+'/g, "HASH").split("; ")).toEqual([
    ...["default-src 'none'", "script-src HASH", "style-src HASH", "base-uri 'none'", "form-action 'none'"],
    ...["require-trusted-types-for 'script'", "worker-src blob:", "trusted-types worker"],
  ]);
});

it("is loaded by no other command that writes pages", () => {
  const path = scratch();
  const spy = `process.on("exit", () => console.error(Object.keys(require.cache).join()));`;
  writeFileSync(path("spy.cjs"), spy);
  function loadsPage(...args: string[]) {
    const words = ["-r", path("spy.cjs"), "dist/bin/platter.js", ...args, "-o", path(args[0])];
    const { status, stderr } = spawnSync(process.execPath, words, { encoding: "utf8" });
    expect(status).toBe(0);
    return stderr.includes("workbench-page.cjs");
  }
  const loaded = [
    loadsPage("workbench"),
    loadsPage("report", "samples/bank.img"),
    loadsPage("survey", dirname(fileOf("a.aws", readFileSync("samples/ibm-labels.aws")))),
  ];
  expect(loaded).toEqual([true, false, false]);
});
