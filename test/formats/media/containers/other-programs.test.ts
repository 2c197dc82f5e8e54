import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { contentsOf, imageBytes, memorySource, TAPE_MARK } from "../../../../formats/media/index.ts";
import { hasProgram, scratch, sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { newTape, withFile } from "../../labelled/support.ts";
import { diskIn, expectReassembly, payloadOf, shapeOf, tapeIn } from "../support.ts";

const run = (program: string, ...operands: string[]) =>
  execFileSync(program, operands, { encoding: "utf8", stdio: "pipe" });

describe.skipIf(!hasProgram("dsktrans"))("libdsk", () => {
  it.each([
    ["ibm360", 368_640],
    ["ibm1440", 1_474_560],
  ])("reads our ImageDisk file of an %s diskette", (format, size) => {
    const path = scratch();
    const flat = new Uint8Array(size).fill(0xe5);
    flat.set(seeded(1).bytes(50_000), 30_000);
    writeFileSync(path("a.imd"), imageBytes({ kind: "disk", payload: memorySource(flat) }, "imd"));
    run("dsktrans", "-itype", "imd", "-otype", "raw", "-format", format, path("a.imd"), path("a.raw"));
    expect(sha256(readFileSync(path("a.raw")))).toBe(sha256(flat));
  });

  it.each(["imd", "td0"])("writes a %s file that we read, and reads ours", (container) => {
    const path = scratch();
    const [type, format, size] = [container.replace("td0", "tele"), "ibm360", 368_640];
    const flat = new Uint8Array(size).fill(0xe5);
    flat.set(seeded(1).bytes(50_000), 30_100);
    writeFileSync(path("a.raw"), flat);
    run("dsktrans", "-itype", "raw", "-otype", type, "-format", format, path("a.raw"), path("theirs"));
    const theirs = diskIn(readFileSync(path("theirs")));
    expect([theirs.container.name, theirs.findings(), sha256(payloadOf(theirs))]).toEqual([
      container,
      [],
      sha256(flat),
    ]);
    writeFileSync(path("ours"), imageBytes({ kind: "disk", payload: memorySource(flat) }, container));
    run("dsktrans", "-itype", type, "-otype", "raw", "-format", format, path("ours"), path("b.raw"));
    expect(sha256(readFileSync(path("b.raw")))).toBe(sha256(flat));
  });

  it("finds every sector of an 8-inch diskette, in single density", () => {
    const path = scratch();
    writeFileSync(path("a.imd"), imageBytes({ kind: "disk", payload: memorySource(seeded(2).bytes(256_256)) }, "imd"));
    const scan = run("dskscan", "-type", "imd", path("a.imd"));
    expect(scan.match(/size\s+128/g)).toHaveLength(2002);
    expect(scan).toMatch(/Encoding: fm/);
  });
});

describe.skipIf(!hasProgram("mtdump"))("SIMH's mtdump", () => {
  it.each([
    ["simh", "-s"],
    ["tpc", "-c"],
  ])("finds the blocks of our %s file", (container, flag) => {
    const path = scratch()("tape");
    const block = (length: number) => new Uint8Array(length).fill(1);
    writeFileSync(
      path,
      imageBytes(
        { kind: "tape", items: [block(81), block(300), TAPE_MARK, block(14), TAPE_MARK, TAPE_MARK] },
        container,
      ),
    );
    const found = run("mtdump", flag, path).matchAll(/length = (\d+)|end of tape file/g);
    expect(Array.from(found, ([, length = "|"]) => length).join(" ")).toBe("81 300 | 14 |");
  });
});

describe.skipIf(!hasProgram("hetget"))("Hercules", () => {
  const lines = Array.from({ length: 300 }, (_, index) => `LINE ${index} ${"X".repeat(index % 50)}.`);
  const formats = ["FB", "VB"];
  const labelled = () =>
    formats.reduce(
      (tape, recordFormat) => withFile(tape, recordFormat, lines, { recordFormat, blockSize: 1200 }, 60),
      newTape(),
    );

  it.each(["aws", "het"])("reads the labels and records of our %s file", (container) => {
    const path = scratch();
    writeFileSync(path("a"), imageBytes(contentsOf(labelled()), container));
    expect(run("hetmap", path("a"))).toMatch(/Volume Serial\s*: 'TAPE01'[^]*Dataset ID\s*: 'VB +'/);
    for (const file of ["1", "2"]) {
      run("hetget", "-a", "-s", path("a"), path(file), file);
      expect(readFileSync(path(file), "utf8")).toBe(`${lines.join("\n")}\n`);
    }
  });

  it.each([[["-z"]], [["-z", "-9", "-c", "4096"]], [["-b"]], [["-d", "-s"]]])(
    "writes with hetupd %j what we read",
    (flags) => {
      const path = scratch();
      const long = seeded(3)
        .bytes(40_000)
        .map((byte) => byte & 15);
      const ours = tapeIn(imageBytes(contentsOf(withFile(labelled(), "LONG", [long], { recordFormat: "U" })), "aws"));
      writeFileSync(path("a.aws"), ours.file.read(0, ours.file.size));
      run("hetupd", ...flags, path("a.aws"), path("b.aws"));
      const theirs = tapeIn(readFileSync(path("b.aws")));
      expect([theirs.container.name, theirs.findings()]).toEqual([flags[0] === "-d" ? "aws" : "het", []]);
      expect([shapeOf(theirs), sha256(payloadOf(theirs))]).toEqual([shapeOf(ours), sha256(payloadOf(ours))]);
      expectReassembly(theirs);
    },
  );

  it("initialises a tape that we can add a file to", () => {
    const path = scratch();
    run("hetinit", path("a.het"), "VOL001", "OWNER");
    const { file } = withFile(tapeIn(readFileSync(path("a.het"))), "FIRST", ["ONE", "TWO"]);
    writeFileSync(path("b.het"), file.read(0, file.size));
    run("hetget", "-a", path("b.het"), path("out"), "1");
    expect(readFileSync(path("out"), "utf8")).toBe("ONE\nTWO\n");
  });
});
