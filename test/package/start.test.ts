// The built command runs packed modules, each when it is first used, and Node loads the library as chunks.
// These tests hold both equal to the source.
import { spawnSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { isOwn, PackedModules } from "../../cli/bin/packed-modules.ts";
import { systems } from "../../formats/registry.ts";
import { platter } from "../support/cli.ts";
import { scratch } from "../support/files.ts";

const BANK = "samples/bank.img";
const SCRIPT = resolve("dist/bin/platter.js");
const ENTRIES = ["cli/bin/program.ts", "cli/survey/worker.ts"];

it.each([
  [["ls", BANK]],
  [["LS", BANK]],
  [["ls", "--help"]],
  [["ls", BANK, "--jsno"]],
  [["identify", "samples/bank.imd"]],
  [["validate", "samples/block-numbers.het", "samples/nothing.img"]],
  [["extract", BANK, "--file", "ACCOUNTS", "--layout", "samples/accounts.layout.json"]],
  [["decode", "samples/ibm-labels.aws"]],
  [["encode", "samples/accounts.layout.json", "-o", "-"]],
  [["structures", "os3.cdib", "--declaration"]],
  [["report", BANK, "-o", "-"]],
])("the built command does %j as the source does", async (args) => {
  const { code, stdout, stderr } = await platter(...args);
  const built = spawnSync(process.execPath, [SCRIPT, ...args], { encoding: "utf8" });
  expect(built).toMatchObject({ status: code, stdout, stderr });
});

/** A value with each function or class reduced to that word, down to some depth. */
function outline(value: unknown, depth: number): unknown {
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return typeof value === "symbol" ? String(value) : value;
  if (depth === 0 || ArrayBuffer.isView(value)) return "object";
  const members = value instanceof Map || value instanceof Set ? [...value] : value;
  return Object.fromEntries(Object.entries(members).map(([key, member]) => [key, outline(member, depth - 1)]));
}

it("every packed module runs, and exports what its source does", { timeout: 120_000 }, async () => {
  const pack = new PackedModules(SCRIPT);
  const names = pack.index.names.filter((name) => isOwn(name) && !ENTRIES.includes(name));
  expect(names.length).toBeGreaterThan(500);
  for (const name of names) expect(outline(pack.load(name), 3), name).toEqual(outline(await import(resolve(name)), 3));
});

it("a packed system has every member of its source", () => {
  const packed = new PackedModules(SCRIPT).load("formats/registry.ts").systems;
  expect(outline(packed, 6)).toEqual(outline(systems, 6));
});

it("each entry point, as Node loads it, exports what its source does, and its classes keep their names", async () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.values<{ node?: string; default: string }>(exports).filter((entry) => entry.default);
  const classesOf = (module: object) =>
    Object.values(module).flatMap((value) =>
      typeof value === "function" && /^class\b/.test(String(value)) ? value.name : [],
    );
  expect(entries.length).toBeGreaterThan(10);
  for (const { node, default: compiled } of entries) {
    const [built, source] = [
      await import(resolve(node!)),
      await import(resolve(compiled.replace(/dist\/(.*)js$/, "$1ts"))),
    ];
    expect([outline(built, 3), classesOf(built)], node).toEqual([outline(source, 3), classesOf(source)]);
  }
});

it("to list a TOSS diskette runs no writer, and no other system's structures", () => {
  const path = scratch();
  const spy = `const vm = require("node:vm"), { compileFunction } = vm;
    vm.compileFunction = (...all) => (console.error(all[2].filename), compileFunction(...all));`;
  writeFileSync(path("spy.cjs"), spy);
  const { stderr } = spawnSync(process.execPath, ["-r", path("spy.cjs"), SCRIPT, "ls", BANK], { encoding: "utf8" });
  const run = stderr.split("\n");
  expect(run).toContain("formats/toss/volume-set.ts");
  expect(
    run.filter((name) => /catalogue\.ts|changes\/(remove|edit)|\/engine\/|copybook\/|ajv|cliui/.test(name)),
  ).toEqual([]);
});

it("a pack that is cut short says so", () => {
  const path = scratch();
  writeFileSync(path("modules.pack"), readFileSync("dist/bin/modules.pack").subarray(0, 100_000));
  expect(() => new PackedModules(path("platter.js")).load("formats/registry.ts")).toThrow("install Platter again");
});

it("a survey uses no result of another build", () => {
  const at = scratch();
  for (const part of ["bin", "viewer/page-assets.cjs"]) cpSync(`dist/${part}`, at(part), { recursive: true });
  cpSync("samples/dmf.img", at("shelf", "dmf.img"));
  const survey = () =>
    spawnSync(process.execPath, [at("bin", "platter.js"), "survey", at("shelf"), "-o", at("out")], {
      encoding: "utf8",
    });
  expect(survey().status).toBe(0);
  expect(survey().stderr).toContain("1 unchanged");
  appendFileSync(at("bin", "modules.pack"), "\n");
  const { status, stderr } = survey();
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("unchanged")]);
});
