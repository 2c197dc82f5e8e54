import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { openImage } from "../../../formats/index.ts";
import { blocksOf } from "../../../formats/media/blocks.ts";
import type { Tape } from "../../../formats/media/medium.ts";
import { platter } from "../../support/cli.ts";
import { sha256 } from "../../support/files.ts";
import { volumeSet } from "../report/support.ts";
import { collection } from "./support.ts";

const [bank, dmf] = [fs.readFileSync("samples/bank.img"), fs.readFileSync("samples/dmf.img")];

it("lists every file, the same in JSON and CSV, with a report for each image", async () => {
  const { at, run, read, rows } = collection({
    "bank.img": bank,
    "box/bank.img": bank,
    "box/cut.img": bank.subarray(0, 5000),
    "=SUM(1).txt": "a note",
    empty: "",
  });
  expect(await run()).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("5 files: 1 with errors, 2 sound, 2 unknown"),
  });
  const sound = {
    sha256: sha256(bank),
    container: "flat",
    system: "toss",
    volume: "BANK83",
    files: 9,
    errors: 0,
    identical: 1,
  };
  expect(rows()).toMatchObject({
    "bank.img": { ...sound, status: "sound", fileNames: expect.arrayContaining(["ACCOUNTS"]) },
    "box/bank.img": sound,
    "box/cut.img": {
      status: "errors",
      system: "toss",
      identical: null,
      reason: expect.stringContaining("past the end of the image"),
    },
    "=SUM(1).txt": { status: "unknown", report: null, sha256: sha256(Buffer.from("a note")) },
    empty: { status: "unknown", reason: expect.stringContaining("is empty") },
  });
  expect(read().identical).toEqual([{ sha256: sha256(bank), paths: ["bank.img", "box/bank.img"] }]);
  const { findings } = (await platter("validate", at("in", "box/cut.img"), "--json")).json();
  expect(rows()["box/cut.img"].errors).toBe(
    findings.filter(({ severity }: { severity: string }) => severity === "error").length,
  );

  const csv = parse<Record<string, string>>(fs.readFileSync(at("out", "survey.csv")), { bom: true, columns: true });
  expect(csv.map(({ path }) => path)).toEqual(["'=SUM(1).txt", "bank.img", "box/bank.img", "box/cut.img", "empty"]);
  expect(csv[1]).toMatchObject({ sha256: sha256(bank), system: "toss", volume: "BANK83", files: "9", errors: "0" });
  const reports = read().images.flatMap(({ report }) => report ?? []);
  expect(
    fs
      .readdirSync(at("out", "reports"))
      .map((name) => `reports/${name}`)
      .sort(),
  ).toEqual(reports.sort());
  expect(reports).toHaveLength(3);
});

it("exits with 0 when files are merely unknown, or there are none", async () => {
  expect((await collection({ "bank.img": bank, README: "About these" }).run()).code).toBe(0);
  expect(await collection({}).run()).toMatchObject({ code: 0, stderr: expect.stringContaining("0 files") });
});

it("follows no link twice or in a circle, and opens no pipe", async () => {
  const { at, run, rows } = collection({ "box/dmf.img": dmf });
  fs.mkdirSync(at("elsewhere"));
  fs.writeFileSync(at("elsewhere", "far.img"), dmf);
  const links = {
    "box/up": "..",
    above: "..",
    again: "box",
    self: "self",
    broken: "nowhere",
    far: "../elsewhere",
    one: "box/dmf.img",
  };
  for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, at("in", path));
  execFileSync("mkfifo", [at("in", "pipe")]);
  expect((await run()).code).toBe(1);
  expect(Object.values(rows()).map(({ path, status, reason }) => `${path}: ${status}: ${reason}`)).toEqual([
    expect.stringMatching(/^above: skipped: .*folder above/),
    expect.stringMatching(/^again: skipped: it leads to box/),
    "box/dmf.img: sound: null",
    expect.stringMatching(/^box\/up: skipped/),
    expect.stringMatching(/^broken: unreadable: .*no such file/),
    "far/far.img: sound: null",
    "one: sound: null",
    expect.stringMatching(/^pipe: skipped: it is a pipe/),
    expect.stringMatching(/^self: unreadable: .*circle/),
  ]);
});

it("takes a folder of TAPEMARK files for one tape", async () => {
  const tape = openImage(fs.readFileSync("samples/p800-disc.tap")) as Tape;
  const files = tape.tapeFiles.filter(({ blocks }) => blocks > 0);
  const named = files.map((file, position) => [
    `reel/TAPEMARK.00${position}`,
    Buffer.concat([...blocksOf(tape, file)]),
  ]);
  const { run, rows } = collection({ ...Object.fromEntries(named), "reel/notes.txt": "Found in a cellar" });
  await run();
  expect(Object.keys(rows())).toEqual(["reel", "reel/notes.txt"]);
  expect(rows().reel).toMatchObject({ system: "p800", volume: "DEMO", files: 4, status: "sound" });
});

it("finds the volumes of each set, and checks them together", async () => {
  const [pair, trio, [orphan]] = [
    volumeSet(["A1", "A2"]),
    volumeSet(["B1", "B2", "B3"]),
    volumeSet(["C1", "C2"], "OTHER"),
  ];
  const { at, run, read, rows } = collection({
    "a/1": pair[0],
    "a/2": pair[1],
    "a/bank.img": bank,
    "b/x": trio[2],
    "b/y": trio[0],
    "b/z": trio[1],
    orphan,
  });
  await run();
  expect(read().sets).toMatchObject([
    { name: "A1 + A2", paths: ["a/1", "a/2"] },
    { name: "B3 + B1 + B2", paths: ["b/x", "b/y", "b/z"] },
  ]);
  expect(rows()).toMatchObject({
    "a/2": { set: 1, status: "sound" },
    "b/x": { set: 2, warnings: 0 },
    "a/bank.img": { set: null },
    orphan: { set: null, status: "warnings" },
  });
  expect(fs.existsSync(at("out", read().sets[1].report))).toBe(true);
  const first = read();
  await run();
  expect(read()).toEqual(first);
});

describe("a second run", () => {
  it("examines only what has changed, and tidies its own reports", async () => {
    const { at, run, rows } = collection({ same: dmf, changed: dmf, gone: dmf, lost: dmf });
    await run();
    const before = rows();
    const identityOf = (name: string) => fs.statSync(at("out", before[name].report!)).ino;
    const kept = identityOf("same");
    fs.writeFileSync(at("in", "changed"), bank);
    fs.rmSync(at("in", "gone"));
    fs.rmSync(at("out", before.lost.report!));
    fs.writeFileSync(at("out", "reports", "mine-0123456789ab.html"), "mine");
    expect(await run()).toMatchObject({ code: 0, stderr: expect.stringContaining("1 unchanged") });
    expect([identityOf("same"), rows().changed.system]).toEqual([kept, "toss"]);
    const reports = [...Object.values(rows()).map(({ report }) => report), "reports/mine-0123456789ab.html"];
    expect(
      fs
        .readdirSync(at("out", "reports"))
        .map((name) => `reports/${name}`)
        .sort(),
    ).toEqual(reports.sort());
    expect((await run()).stderr).toContain("3 unchanged");
    expect((await run("--again")).stderr).not.toContain("unchanged");
    expect((await run("--charset", "latin1")).stderr).not.toContain("unchanged");
  });

  it("survives a cache that is cut short, of another version, or gone", async () => {
    const { at, run } = collection({ one: dmf });
    const cache = at("out", ".platter-survey-cache");
    await run();
    fs.appendFileSync(cache, '{"key":"cut sh');
    expect(await run()).toMatchObject({ code: 0, stderr: expect.stringContaining("1 unchanged") });
    fs.writeFileSync(cache, fs.readFileSync(cache, "utf8").replace('"version":2', '"version":1'));
    expect(await run()).toMatchObject({ code: 0, stderr: expect.not.stringContaining("unchanged") });
    fs.rmSync(cache);
    expect(await run()).toMatchObject({ code: 0, stderr: expect.not.stringContaining("unchanged") });
  });

  it.each(["in/overview", "."])("does not survey its own output in %s", async (output) => {
    const { at, run, rows } = collection({ one: dmf }, output);
    await run();
    fs.symlinkSync(at(output, "reports"), at("in", "link"));
    expect((await run()).code).toBe(0);
    expect(Object.keys(rows())).toEqual(["one"]);
  });

  it.each(["index.html", "survey.csv", "catalogue.csv", "survey.json", "a report"])(
    "replaces someone else's %s only with --force",
    async (name) => {
      const { at, run, rows } = collection({ one: dmf });
      await run();
      const path = at("out", name === "a report" ? rows().one.report! : name);
      const theirs = name.endsWith(".csv") ? `${fs.readFileSync(path, "utf8")}my own note\r\n` : "mine";
      fs.writeFileSync(path, theirs);
      expect(await run()).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
      expect(fs.readFileSync(path, "utf8")).toBe(theirs);
      expect((await run("--force")).code).toBe(0);
      expect(fs.readFileSync(path, "utf8")).not.toBe(theirs);
    },
  );
});

it("refuses what it cannot do, before it writes anything", async () => {
  const { at, run } = collection({ one: dmf });
  const refusals = [
    [await platter("survey", at("absent"), "-o", at("out")), "no such file or folder"],
    [await platter("survey", at("in", "one"), "-o", at("out")), "is not a folder"],
    [await platter("survey", at("in"), "-o", at("in")), "a folder of its own"],
    [await platter("survey", at("in"), "-o", at("in", "one")), "must name a folder"],
    [await run("--system", "tos"), 'did you mean "toss"'],
    [await run("--charset", "klingon"), "character set"],
  ] as const;
  for (const [result, reason] of refusals)
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
  expect(fs.readdirSync(at(), { recursive: true })).toEqual(["in", "in/one"]);
});
