import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { openImage, openVolumes, validate, type Medium } from "../../../formats/index.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { hasProgram, scratch, sha256 } from "../../support/files.ts";
import { seeded } from "../../support/random.ts";
import { BZIP2_OF_AS, tarFile, zipFile } from "./builders.ts";
import { ascii, filled, join } from "./support.ts";

const sample = (name: string) => new Uint8Array(readFileSync(`samples/${name}`));
const [disk, tape] = [sample("bank.imd"), sample("ansi-labels.tap")];
const inside = ({ file }: Medium) => sha256(file.read(0, file.size));
const rulesOf = (medium: Medium) => medium.findings().map(({ rule }) => rule);
const two = zipFile({ "disks/bank.imd": disk, "tapes/ansi.tap.gz": gzipSync(tape), "README.txt": "Two." });

describe("the one image in a wrapper", () => {
  const bag = {
    "b/bagit.txt": "BagIt-Version: 1.0",
    "b/manifest-sha256": "0",
    "b/data/1.imd": disk,
    "b/data/label.jpg": "x",
  };
  it.each([
    ["gzip", gzipSync(disk), ["gzip"]],
    [
      "gzip in two streams, padded",
      join(gzipSync(disk.subarray(0, 999)), gzipSync(disk.subarray(999)), filled(99, 0x1a)),
      ["gzip"],
    ],
    [
      "zip",
      zipFile({ "__MACOSX/._a.imd": "\x00\x05", "d/": "", "README.TXT": "Notes", "d/a.imd": disk, ".DS_Store": "x" }),
      ["zip"],
    ],
    ["zip, stored", zipFile({ a: disk }, { method: 0 }), ["zip"]],
    ["a BagIt zip", zipFile(bag), ["zip"]],
    ["tar", tarFile({ "./a.imd": disk, "./MD5SUMS": "0" }), ["tar"]],
    [
      "several, one in another",
      zipFile({ "a.tgz": gzipSync(tarFile({ "a.gz": gzipSync(disk) })) }),
      ["zip", "gzip", "tar", "gzip"],
    ],
  ])("comes out of %s", (_, bytes, wrappers) => {
    const medium = openImage(bytes);
    expect([inside(medium), medium.wrapping?.wrappers, validate(medium)]).toEqual([sha256(disk), wrappers, []]);
  });

  it("comes out of bzip2, in several streams too", () => {
    expect(inside(openImage(join(BZIP2_OF_AS, BZIP2_OF_AS)))).toBe(sha256(filled(1000, 0x41)));
  });

  it("may be a folder of TAPEMARK files", () => {
    const medium = openImage(
      zipFile({ "t/TAPEMARK.001": filled(3280, 0), "t/TAPEMARK.002": filled(410, 0), "t/log.txt": "x" }),
    );
    expect([medium.name, medium.kind === "tape" && medium.tapeFiles.length]).toEqual(["image/t", 2]);
  });

  it("is the file itself if that is a diskette with tar on it, or if the user says so", () => {
    const floppy = filled(368_640, 0);
    floppy.set(tarFile({ a: tape }));
    expect(inside(openImage(floppy, "unix.img"))).toBe(sha256(floppy));
    expect(inside(openImage(floppy, "unix.tar"))).toBe(sha256(tape));
    expect(inside(openImage(gzipSync(disk), "a", { unwrap: false }))).toBe(sha256(gzipSync(disk)));
  });
});

describe("several images in an archive", () => {
  it("are listed", () => {
    expect(() => openImage(two, "a.zip")).toThrow(
      /a.zip holds 2 .*--member:\n {2}disks.bank.imd\n {2}tapes.ansi.tap.gz$/,
    );
    expect(() => openImage(two, "a.zip", { member: "c" })).toThrow(/no member "c".*bank.imd/s);
    expect(() => openImage(disk, "a.imd", { member: "c" })).toThrow("is no zip or tar file");
    expect(() => openImage(zipFile({ "a.txt": "x", "b.txt": "y" }))).toThrow("holds nothing that may be an image");
  });

  it.each(["tapes/ansi.tap.gz", "ANSI.TAP", "ansi.tap.gz"])("are chosen by %s", (member) => {
    const medium = openImage(two, "a.zip", { member });
    expect([medium.name, inside(medium)]).toEqual(["a.zip/tapes/ansi.tap.gz", sha256(tape)]);
  });

  it("are chosen inside another archive, and when they share a path", () => {
    expect(inside(openImage(tarFile({ "x.zip": two }), "a", { member: "bank.imd" }))).toBe(sha256(disk));
    expect(inside(openImage(tarFile({ "x.zip": two, "y.zip": two }), "a", { member: "y.zip/bank.imd" }))).toBe(
      sha256(disk),
    );
    expect(
      inside(
        openImage(
          tarFile([
            ["a", disk],
            ["a", tape],
          ]),
          "a",
          { member: "a#2" },
        ),
      ),
    ).toBe(sha256(tape));
  });
});

describe("a damaged wrapper", () => {
  const data = seeded(1)
    .bytes(200_000)
    .map((byte) => byte & 63);
  const [gzip, zip, tar] = [gzipSync(data), zipFile({ a: data }), tarFile({ a: data })];
  const flipped = (bytes: Uint8Array, at: number) => bytes.with(at, bytes.at(at)! ^ 1);

  it.each([
    ["a cut gzip file", gzip.subarray(0, 100_000), ["wrapper.damaged"]],
    ["a wrong gzip checksum", flipped(gzip, -6), ["wrapper.damaged"]],
    ["one in the first of two streams", join(flipped(gzip, -6), gzip), ["wrapper.damaged"]],
    ["bytes after the gzip data", join(gzip, ascii("And then this.")), ["wrapper.data-after-end"]],
    ["a changed byte in a zip", flipped(zipFile({ a: data }, { method: 0 }), 150_000), ["wrapper.damaged"]],
    ["a cut zip", zip.subarray(0, 100_000), ["wrapper.broken-directory", "wrapper.damaged"]],
    ["a cut tar", tar.subarray(0, 100_000), ["wrapper.broken-directory", "wrapper.damaged"]],
  ])("gives what it can of %s, and says so", (_, bytes, rules) => {
    const medium = openImage(bytes);
    expect([rulesOf(medium), medium.file.read(0, 90_000)]).toEqual([rules, data.subarray(0, 90_000)]);
  });

  it("is refused with the cause where nothing can be read", () => {
    expect(() => openImage(BZIP2_OF_AS.subarray(0, 20), "a")).toThrow("cannot read a: the bzip2 data ends too soon");
    expect(() => openImage(zipFile({ a: disk }, { flags: 1 }), "z")).toThrow("cannot read z/a: it is encrypted");
    expect(() => openImage(zipFile({ a: disk }, { method: 14 }))).toThrow("method 14");
    expect(rulesOf(openImage(flipped(BZIP2_OF_AS, 11)))).toEqual(["wrapper.damaged"]);
  });
});

describe("the limits", () => {
  it("stop expansion, whatever size is stated", () => {
    const bomb = join(...Array(30).fill(gzipSync(filled(2 ** 24, 0))));
    expect(() => openImage(gzipSync(bomb), "a")).toThrow(/cannot read a: it expands to more than the limit of \d+/);
    expect(() => openImage(zipFile({ a: "x" }, { size: 4e9 }))).toThrow("more than the limit");
  });

  it("stop nesting and members", () => {
    const nested = Array.from({ length: 9 }).reduce<Uint8Array>((inner) => gzipSync(inner), tape);
    expect(() => openImage(nested)).toThrow("limit of 8 wrappers");
    const many = Array.from({ length: 10_001 }, (_, index): [string, string] => [`${index}`, ""]);
    expect(() => openImage(tarFile(many))).toThrow("limit of 10000 members");
  });
});

describe("the commands", () => {
  it("read a wrapped image from a file or a pipe, and refuse to change it", async () => {
    const path = scratch()("bank.imd.gz");
    writeFileSync(path, gzipSync(disk));
    const { stdout } = await platter("extract", "samples/bank.imd", "--file", "NOTES");
    expect((await platter("extract", path, "--file", "NOTES")).stdout).toBe(stdout);
    expect((await platterWith({ input: two }, "extract", "-", "--member", "bank.imd", "--file", "NOTES")).stdout).toBe(
      stdout,
    );
    expect(await platter("rm", path, "--file", "NOTES")).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/gzip.*platter image/),
    });
    expect(sha256(readFileSync(path))).toBe(sha256(gzipSync(disk)));
  });

  it("keep a member's name out of the file system", async () => {
    const at = scratch();
    mkdirSync(at("shelf"));
    writeFileSync(
      at("shelf/a.zip"),
      zipFile({ "../../up.tap.gz": gzipSync(tape), "/abs\u001b.aws": sample("ibm-labels.aws") }),
    );
    await platter("repair", at("shelf/a.zip"), "--member", "up.tap", "--member", "abs\u001b.aws", "-o", at("out"));
    await platter("survey", at("shelf"), "-o", at("survey"));
    expect([readdirSync(at()), readdirSync(at("out"))]).toEqual([
      ["out", "shelf", "survey"],
      ["abs_.aws", "up.tap"],
    ]);
  });

  it("survey every member, and name a format that is not read", async () => {
    const at = scratch();
    mkdirSync(at("shelf"));
    writeFileSync(at("shelf/a.tgz"), gzipSync(tarFile({ "two.zip": two, "copy.imd": disk })));
    writeFileSync(at("shelf/b.hfe"), "HXCPICFE".padEnd(600));
    expect((await platter("survey", at("shelf"), "-o", at("out"))).code).toBe(0);
    const { images, identical } = JSON.parse(readFileSync(at("out/survey.json"), "utf8"));
    expect(images).toMatchObject([
      { path: "a.tgz/copy.imd", system: "toss", sha256: sha256(disk) },
      { path: "a.tgz/two.zip/README.txt", status: "unknown" },
      { path: "a.tgz/two.zip/disks/bank.imd", system: "toss", status: "sound" },
      { path: "a.tgz/two.zip/tapes/ansi.tap.gz", system: "labelled-tape" },
      { path: "b.hfe", status: "unknown", reason: expect.stringContaining("HFE") },
    ]);
    expect(identical).toHaveLength(1);
  });
});

describe.skipIf(!["bzip2", "zip", "tar"].every(hasProgram))("what other programs pack", () => {
  const long = `${"folder/".repeat(20)}bank.imd`;
  it.each([
    `zip -q out.zip ${long} && cat out.zip`,
    `zip -q -fz out.zip ${long} && cat out.zip`,
    `zip -q -Z bzip2 out.zip ${long} && cat out.zip`,
    `zip -q - ${long} | cat`,
    ...["gnu", "pax", "ustar"].map((format) => `ln -s x link && tar cjf - --format=${format} folder link`),
  ])("%s", (line) => {
    const at = scratch();
    mkdirSync(at(long, ".."), { recursive: true });
    writeFileSync(at(long), disk);
    const medium = openImage(execFileSync("sh", ["-c", line], { cwd: at() }));
    expect([medium.wrapping?.member, inside(medium), rulesOf(medium), openVolumes(medium).system]).toEqual([
      long,
      sha256(disk),
      [],
      "toss",
    ]);
  });

  it.each([0, 1, 2, 3, 4, 5])("bzip2, on data of kind %i", (seed) => {
    const random = seeded(seed);
    const runs = Array.from({ length: 3000 }, () =>
      filled(1 + random.below([1, 6, 300][seed % 3]), random.below(seed < 3 ? 256 : 2)),
    );
    const data = join(random.bytes(50_000 * seed), ...runs);
    const medium = openImage(execFileSync("bzip2", ["-1"], { input: data }), "a", { container: "flat" });
    expect([inside(medium), rulesOf(medium)]).toEqual([sha256(data), []]);
  });
});
