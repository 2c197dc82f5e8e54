import { existsSync, linkSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseArguments } from "../../cli/arguments.ts";
import { FileNames } from "../../formats/access/host-names.ts";
import { platter, platterWith } from "../support/cli.ts";
import { scratch } from "../support/files.ts";
import { userProject } from "../support/project.ts";
import { seeded } from "../support/random.ts";

const BANK = "samples/bank.img";

it.each([
  [["lst", BANK], 'did you mean "ls"?'],
  [["toss", "recovr"], 'did you mean "toss recover"?'],
  [["ls", BANK, "--jsno"], 'did you mean "--json"?'],
  [["ls"], "ls needs IMAGE..."],
  [["ls", "absent.img"], "cannot read absent.img: there is no such file"],
  [["ls", BANK, "--system", "tos"], 'did you mean "toss"?'],
  [["ls", BANK, "--geometry", "77x26"], "CYLINDERSxHEADSxSECTORSxSIZE"],
  [["ls", BANK, "samples/ibm-labels.aws"], "not one volume set"],
  [["decode", BANK, BANK], "is one too many"],
  [["decode", BANK, "--as", "toss.vtoc"], 'did you mean "toss.vtoc-record"?'],
  [["decode", BANK, "--as"], "--as needs a value"],
  [["decode", BANK, "--as", "--spans"], "--as needs a value"],
  [["decode", BANK, "-o"], "-o needs a value"],
  [["decode", BANK, "--spans=no"], "--spans takes no value"],
  [["decode", BANK, "--count", "1", "--count", "2"], "--count is given twice"],
  [["decode", BANK, "--constructor"], "has no flag --constructor"],
  [["decode", BANK, "--no-spans"], "has no flag --no-spans"],
  [["image"], "image needs IN"],
  [["decode", BANK, "--offset", "-1"], "takes a whole number from 0"],
  [["decode", BANK, "--offset", "4"], "need --as"],
  [["decode", BANK, "--as", "toss.fsat-entry", "--packing", "dot9"], "--packing does not apply"],
  [["extract", BANK, "--file", "ACOUNTS"], 'did you mean "ACCOUNTS"?'],
  [["extract", BANK, "--file", "NOTES", "--index", "1"], "has no index"],
  [["image", BANK], "image needs -o"],
  [["image", BANK, "-o", "bank.xyz"], "does not say which container"],
])("%j cannot run, and says why", async (args, reason) => {
  const { code, stdout, stderr } = await platter(...args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(reason);
});

it("matches names in any letter case, and reads stdin", async () => {
  const { code, stdout } = await platterWith(
    { input: readFileSync(BANK) },
    "extract",
    "-",
    "--file",
    "notes",
    "--format",
    "TEXT",
  );
  expect([code, stdout.split("\n").length]).toEqual([0, 5]);
});

describe("-o", () => {
  it("replaces a file only with --force", async () => {
    const out = scratch()("out.json");
    writeFileSync(out, "mine");
    expect(await platter("decode", BANK, "-o", out)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--force"),
    });
    expect(readFileSync(out, "utf8")).toBe("mine");
    expect((await platter("decode", BANK, "-o", out, "--force")).code).toBe(0);
    expect(JSON.parse(readFileSync(out, "utf8")).volume).toBe("BANK83");
  });

  it("never replaces an input, under any name", async () => {
    const at = scratch();
    writeFileSync(at("a.img"), readFileSync(BANK));
    linkSync(at("a.img"), at("b.img"));
    expect((await platter("decode", at("a.img"), "-o", at("b.img"), "--force")).stderr).toContain(
      "inputs are never replaced",
    );
    expect(readFileSync(at("b.img")).equals(readFileSync(BANK))).toBe(true);
  });

  it("leaves nothing when the input is refused", async () => {
    const out = scratch()("out.bin");
    expect(
      (await platterWith({ input: '{"base": -1}' }, "encode", "-", "--as", "toss.fsat-entry", "-o", out)).code,
    ).toBe(1);
    expect(existsSync(out)).toBe(false);
  });
});

it("keeps raw bytes and control characters off a terminal", async () => {
  const onTerminal = (...args: string[]) =>
    platterWith({ isInteractive: true }, "extract", BANK, "--file", "$BANK:01", ...args);
  expect((await onTerminal("--format", "raw")).stderr).toContain("binary");
  const { stdout } = await onTerminal();
  expect([stdout.includes("\\u001b"), stdout.includes("\u001b")]).toEqual([true, false]);
});

it("keeps names from an image inside the output folder, and apart", () => {
  const names = new FileNames();
  const claimed = ["../x", "/etc/passwd", "..", "", "-rf", "CON", "a\\b\0", "Same", "SAME"].map((name) =>
    names.claim(name, ".bin"),
  );
  expect(claimed).toEqual([
    "___x.bin",
    "_etc_passwd.bin",
    "__.bin",
    "_.bin",
    "_rf.bin",
    "_CON.bin",
    "a_b_.bin",
    "Same.bin",
    "SAME~2.bin",
  ]);
});

describe.each([
  ["empty", new Uint8Array(0)],
  ["random", seeded(5).bytes(300_000)],
  ["one-byte", Uint8Array.of(7)],
])("an %s file", (_kind, input) => {
  it.each([["identify"], ["ls"], ["validate"], ["extract", "--file", "X"], ["repair", "--dry-run"]])(
    "gets a cause and an offset from %s",
    async (...args) => {
      const { code, stdout, stderr } = await platterWith({ input }, ...args, "-");
      expect(code).toBe(1);
      expect(stdout + stderr).toMatch(/offset \d+/);
    },
  );
});

describe("the built command", () => {
  it("ends quietly when its pipe closes", () => {
    const { shell } = userProject();
    expect(shell("set -o pipefail; platter decode samples/bank.img --spans | head -c 1")).toEqual({
      status: 0,
      output: "{",
    });
  });

  it("gives its version", () => {
    expect(userProject().shell("platter --version").output).toBe(
      `${JSON.parse(readFileSync("package.json", "utf8")).version}\n`,
    );
  });

  it.each([
    ["platter ex", "extract"],
    ["platter toss reb", "rebuild-indexes"],
    ["platter ls x.img --js", "--json"],
    ["platter toss recover --lo", "--log"],
    ["platter decode --as toss.vt", "toss.vtoc-record"],
    ["platter extract x.img --format j", "jsonl"],
  ])("completes %j", (line, word) => {
    const script = `eval "$(platter completion)"; COMP_WORDS=(${line}); COMP_CWORD=${line.split(" ").length - 1}; _platter; echo "\${COMPREPLY[0]}"`;
    expect(userProject().shell(script).output).toBe(`${word}\n`);
  });
});

it.each([
  [["007", "1e3", "true", "-", "help"], { operands: ["007", "1e3", "true", "-", "help"] }],
  [["--all", "false"], { operands: ["false"], flags: { all: true } }],
  [["a", "--", "--all", "-o"], { operands: ["a", "--all", "-o"], flags: { all: false } }],
  [["a", "--file", "007", "--from-key", "-5", "--to-key=--x"], { flags: { file: "007", fromKey: "-5", toKey: "--x" } }],
  [["a", '--file="A.B"', "--from-key="], { flags: { file: '"A.B"', fromKey: "" } }],
  [["a", "-o/tmp/x.y", "--index", "0x10", "--index=16"], { flags: { output: "/tmp/x.y", index: 16 } }],
  [["--where", "a=1", "b", "--where", "a=1"], { operands: ["b"], flags: { where: ["a=1", "a=1"] } }],
  [["a", "--no-unwrap", "--format", "CSV"], { flags: { noUnwrap: true, format: "csv", member: [] } }],
])("the arguments %j arrive as they were typed", async (args, expected) => {
  const { default: extract } = await import("../../cli/commands/extract.ts");
  expect(parseArguments("extract", extract, args)).toMatchObject(expected);
});
