import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { checksumList } from "../../../formats/api/keep/bagit.ts";
import { keep } from "../../../formats/api/keep/keep.ts";
import type { Manifest } from "../../../formats/api/keep/manifest.ts";
import { createVolume, Draft, imageBytes, importFile, openImage } from "../../../formats/index.ts";
import { Model, USERS } from "../../formats/p800/builder.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { hasProgram, scratch, sha256 } from "../../support/files.ts";
import { volumeSet } from "../report/support.ts";

const bank = fs.readFileSync("samples/bank.img");

/** Images in a scratch folder, and a way to extract them all into its folder `out`. */
function shelf(...images: Uint8Array[]) {
  const at = scratch();
  const paths = images.map((bytes, position) => (fs.writeFileSync(at(`${position}`), bytes), at(`${position}`)));
  const run = (...flags: string[]) => platter("extract", ...paths, "--all", "-o", at("out"), ...flags);
  const text = (path: string) => fs.readFileSync(at("out", path), "utf8");
  const manifest = (): Manifest => JSON.parse(text("manifest.json"));
  const files = () => Object.fromEntries(manifest().files.map((file) => [file.name, file]));
  return { at, run, text, manifest, files };
}

function tapeWith(...names: string[]) {
  const { image } = createVolume({ system: "labelled-tape", name: "VOL001" }, { labelCode: "ascii" });
  const draft = new Draft(openImage(imageBytes(image)));
  for (const name of names) importFile(draft, { name, records: [`IN ${name}`] });
  return Buffer.concat([...draft.chunks()]);
}

describe("a manifest", () => {
  it("lists each file as it lies on the host, in JSON and in CSV", async () => {
    const { at, run, text, manifest, files } = shelf(bank);
    expect(await run("--manifest")).toMatchObject({ code: 0, stderr: expect.not.stringContaining("warning") });
    expect(manifest()).toMatchObject({ format: "platter-manifest", version: 1, isComplete: true, selection: {} });
    expect(files().ACCOUNTS).toMatchObject({
      path: "ACCOUNTS.bin",
      sourceSha256: [sha256(bank)],
      date: "1983-06-15",
      format: "raw",
      records: 40,
      recordLength: 48,
      bytes: 40 * 48,
      isComplete: true,
    });
    expect(files()["$BANK:01"].path).toBe("$BANK_01.bin");
    const onHost = fs.readdirSync(at("out")).filter((name) => !name.startsWith("manifest."));
    const hashes = Object.fromEntries(onHost.map((name) => [name, sha256(fs.readFileSync(at("out", name)))]));
    const rows = parse<Record<string, string>>(text("manifest.csv"), { bom: true, columns: true });
    for (const listed of [manifest().files, rows])
      expect(Object.fromEntries(listed.map((file) => [file.path, file.sha256]))).toEqual(hashes);
  });

  it("hashes the user's own file, whether wrapped, an archive, stdin or one of a set", async () => {
    const [gzip, zip] = [gzipSync(bank), zipSync({ "disks/bank.img": bank })];
    for (const [given, member] of [
      [gzip, null],
      [zip, "disks/bank.img"],
    ] as const) {
      const { at, run, manifest } = shelf(given);
      const expected = [{ sha256: sha256(given), bytes: given.length, imageSha256: sha256(bank), member }];
      await run("--manifest");
      expect(manifest().sources).toMatchObject(expected);
      await platterWith({ input: given }, "extract", "-", "--all", "--manifest", "-o", at("out"), "--force");
      expect(manifest().sources).toMatchObject(expected);
    }
    const pair = volumeSet(["A1", "A2"]);
    const { run, files } = shelf(...pair);
    await run("--manifest");
    expect(files().SPREAD).toMatchObject({ records: 44, sourceSha256: pair.map(sha256) });
  });

  it("puts a loss down to its file", async () => {
    const { run, manifest, files } = shelf(Buffer.from(bank).fill(0, 15 * 256, 16 * 256));
    expect((await run("--manifest")).code).toBe(1);
    expect(manifest().isComplete).toBe(false);
    expect(files()).toMatchObject({
      ACCOUNTS: { records: 35, lost: 5, isComplete: false },
      NOTES: { lost: 0, isComplete: true, problems: [] },
    });
    expect(files().ACCOUNTS.problems.join()).toContain("lost: 5 records");
  });

  it("does not let a file that was cut off pass for an empty one", async () => {
    const { run, files } = shelf(bank.subarray(0, 8192));
    await run("--manifest");
    expect(files().NOTES).toMatchObject({ records: 0, isComplete: false });
  });

  it("counts what a salvage, a selection or --deleted gave", async () => {
    const salvaged = shelf(Buffer.from(bank).fill(0, 0, 256));
    await salvaged.run("--manifest", "--salvage", "--format", "jsonl");
    expect(salvaged.manifest().selection).toEqual({ salvage: true });
    expect(salvaged.manifest().files.length).toBeGreaterThan(0);
    for (const { path, records } of salvaged.manifest().files)
      expect(salvaged.text(path).split("\n")).toHaveLength(records + 1);

    const { run, manifest, files } = shelf(new Model(USERS).set(8, 4 + 4 * 16, 0).disc());
    expect((await run("--manifest")).stderr).toContain("--format rdw keeps that");
    expect(manifest().deletedFilesLeftOut).toEqual(["??B.SC"]);
    await run("--manifest", "--deleted", "--force");
    expect(manifest()).toMatchObject({ selection: { deleted: true }, deletedFilesLeftOut: [] });
    expect(files()["??B.SC"]).toMatchObject({ isDeleted: true, records: USERS.SAG["SUB.SC"].length });
  });

  it("keeps its name from a file that would take it, and says what else is in the folder", async () => {
    const { at, run, text, files } = shelf(tapeWith("MANIFEST"));
    fs.mkdirSync(at("out"));
    fs.writeFileSync(at("out", "OLD.bin"), "");
    expect((await run("--manifest", "--format", "csv")).stderr).toContain("also holds 1 other file (OLD.bin)");
    expect(files().MANIFEST.path).toBe("MANIFEST~2.csv");
    expect(text("MANIFEST~2.csv")).toContain("IN MANIFEST");
  });
});

describe("a bag", () => {
  it("has the files that RFC 8493 asks for", async () => {
    const { at, run, text } = shelf(bank);
    expect((await run("--bag")).code).toBe(0);
    expect(text("bagit.txt")).toBe("BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n");
    const payload = fs.readdirSync(at("out", "data")).map((name) => `data/${name}`);
    const octets = payload.reduce((sum, path) => sum + fs.statSync(at("out", path)).size, 0);
    expect(text("bag-info.txt")).toContain(`\nPayload-Oxum: ${octets}.9\n`);
    const linesFor = (paths: string[]) => paths.map((path) => `${sha256(fs.readFileSync(at("out", path)))}  ${path}`);
    const tags = fs.readdirSync(at("out")).filter((name) => !["data", "tagmanifest-sha256.txt"].includes(name));
    expect(text("manifest-sha256.txt").trimEnd().split("\n").sort()).toEqual(linesFor(payload).sort());
    expect(text("tagmanifest-sha256.txt").trimEnd().split("\n").sort()).toEqual(linesFor(tags).sort());
  });

  it.skipIf(!hasProgram("sha256sum"))("passes sha256sum, even with a percent sign in a name", async () => {
    const { at, run } = shelf(tapeWith("RATE%25", "RATE_25"));
    await run("--bag");
    const said = execFileSync("sha256sum", ["-c", "manifest-sha256.txt"], { cwd: at("out"), encoding: "utf8" });
    expect(said).toBe("data/RATE_25.bin: OK\ndata/RATE_25~2.bin: OK\n");
  });

  it("percent-encodes only what section 2.1.3 names", () => {
    expect(checksumList([{ sha256: "00", bytes: 0, path: "data/a b%\r\né" }])).toBe("00  data/a b%25%0D%0Aé\n");
  });

  it("of an empty volume still has its payload folder", async () => {
    const { at, run, text } = shelf(
      imageBytes(createVolume({ system: "toss", device: "PTS6879", name: "NONE" }).image),
    );
    await run("--bag");
    expect(fs.readdirSync(at("out", "data"))).toEqual([]);
    expect(text("bag-info.txt")).toContain("Payload-Oxum: 0.0\n");
  });

  it.each(["data/OLD.bin", "manifest-md5.txt", "fetch.txt"])("is refused where %s would spoil it", async (stray) => {
    const { at, run, text } = shelf(bank);
    fs.mkdirSync(at("out", "data"), { recursive: true });
    fs.writeFileSync(at("out", stray), "mine");
    expect(await run("--bag", "--force")).toMatchObject({ code: 2, stderr: expect.stringContaining(stray) });
    expect([text(stray), fs.existsSync(at("out", "bagit.txt"))]).toEqual(["mine", false]);
  });

  it("is not declared by a run that fails, and can be made after one that was killed", async () => {
    const { at, run } = shelf(bank);
    expect((await run("--bag", "--index", "1")).code).toBe(2);
    expect(fs.readdirSync(at("out"), { recursive: true })).toEqual(["data"]);
    fs.writeFileSync(at("out", "data", "NOTES.bin.platter-new"), "half");
    expect((await run("--bag")).code).toBe(0);
    expect(fs.readdirSync(at("out", "data"))).toHaveLength(9);
  });

  it("is the same from the library, with the portable hash and in any order", async () => {
    const wrapped = gzipSync(bank);
    const { at, run, text, manifest } = shelf(wrapped);
    await run("--bag");
    const date = new Date(/Bagging-Date: (.*)/.exec(text("bag-info.txt"))![1]);
    const request = { all: true, bag: true, date, software: manifest().software };
    const { files } = keep(openImage(wrapped, at("0")), { ...request, originals: [wrapped] });
    expect(files.at(-1)?.path).toBe("bagit.txt");
    for (const file of files.toReversed())
      expect(sha256(file.bytes())).toBe(sha256(fs.readFileSync(at("out", file.path))));
    expect(keep(openImage(wrapped), request).manifest().sources).toMatchObject([
      { sha256: null, imageSha256: sha256(bank) },
    ]);
  });
});
