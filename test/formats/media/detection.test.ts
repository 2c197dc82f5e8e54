import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  createVolume,
  Draft,
  identify,
  imageBytes,
  importFile,
  openImage,
  openVolumes,
  validate,
} from "../../../formats/index.ts";
import { platter } from "../../support/cli.ts";
import { ascii, filled, join, word } from "./support.ts";

const start = (text: string) => join(Buffer.from(text, "latin1"), filled(2000, 0xff));
const volume = (name: string) => imageBytes(createVolume({ system: "toss", device: "PTS6879", name }).image);

it.each([
  ["HFE", start("HXCPICFE\0")],
  ["HFE", start("HXCHFEV3\0")],
  ["SCP", start("SCP\x19\x80\x03\0\x4f")],
  ["KryoFlux", start("\r\x04\x2f\0host_date=2019.01.01")],
  ["DMK", join([0, 2, 0, 0x19, 0x10], filled(11, 0), filled(2 * 0x1900, 0x4e))],
  ["CKD", start("CKD_P370")],
  ["CKD", start("CKD_C064")],
  ["7z", start("7z\xbc\xaf\x27\x1c")],
  ["xz", start("\xfd7zXZ\0")],
  ["RAR", gzipSync(start("Rar!\x1a\x07\0"))],
])("names %s, and how to convert it", (name, bytes) => {
  expect(() => openImage(bytes, "a.img")).toThrow(
    new RegExp(`a.img is .*${name}.*, which Platter does not read; \\w+`),
  );
  expect(openImage(bytes, "a.img", { container: "flat" }).container.name).toBe("flat");
});

it.each(["IMD", "TD", "TDISK", "SCP", "SCP001", "PK", "BZh9", "86BF", "CAPS"])("a volume may be named %s", (name) => {
  expect(openVolumes(openImage(volume(name))).system).toBe("toss");
});

it.each(["ansi-labels.tap", "ibm-labels.aws"])("a sound label beats %s further in, even to the last byte", (sample) => {
  const tape = readFileSync(`samples/${sample}`);
  const draft = new Draft(openImage(volume("W")));
  importFile(draft, { name: "TAPE", organisation: "x", records: [join(tape, filled(-tape.length & 255, 0))] });
  const bytes = draft.toBytes();
  expect([openImage(bytes).container.name, validate(openImage(bytes))]).toEqual(["flat", []]);
  const cut = bytes.subarray(0, Buffer.from(bytes).indexOf(tape) + tape.length);
  expect(openVolumes(openImage(cut)).system).toBe("toss");
  expect(openImage(cut.slice().fill(0xee, 0, 256)).kind).toBe("tape");
});

it("a few bytes are no tape, but the start of a label is", () => {
  expect(openImage(join(word(80), ascii("AB"))).kind).toBe("disk");
  expect(openImage(join([80, 0, 0, 0, 0xa0, 0, 1, 2])).kind).toBe("disk");
  expect(openImage(join(word(80), ascii("VOL1TAPE01".padEnd(45)))).kind).toBe("tape");
});

describe("a plain file of records with their lengths is no tape", () => {
  const lines = ["THE FIRST LINE OF SOME PLAIN RECORDS", "THE NEXT LINE OF THOSE PLAIN RECORDS", "THE LAST"].map(ascii);
  it.each([
    ["IBM's descriptors", (length: number) => [0, length + 4, 0, 0]],
    ["descriptors that do not count themselves", (length: number) => [0, length, 0, 0]],
    ["four little-endian bytes", (length: number) => [length, 0, 0, 0]],
    ["four big-endian bytes", (length: number) => [0, 0, 0, length]],
  ])("%s", (_, descriptor) => {
    const medium = openImage(join(...lines.flatMap((line) => [descriptor(line.length), line])));
    expect(identify(medium)).toMatchObject({ container: "flat", system: null });
    const volumes = openVolumes(medium, { recordFormat: "VB" });
    expect(Array.from(volumes.records(volumes.files[0]), ({ bytes }) => [...bytes])).toEqual(
      lines.map((line) => [...line]),
    );
  });

  it.each(["identify", "ls", "validate"])("%s says which flag reads it", async (command) => {
    const { code, stdout, stderr } = await platter(command, "samples/staff.vb");
    expect([code, stdout + stderr]).toEqual([1, expect.stringContaining("--record-format VB reads it")]);
  });

  it("but a tape is one wherever it is cut, once its first block shows", () => {
    const tapes = [readFileSync("samples/ansi-labels.tap"), join(word(0x1700), ascii("SOME TEXT ".repeat(30)))];
    for (const tape of tapes)
      for (let end = 37; end < 260; end++)
        // A file of whole sectors or cards needs more than a first block to be a tape.
        if ([120, 128, 160].every((unit) => end % unit !== 0))
          expect(openImage(tape.subarray(0, end)).container.name).toBe("simh");
  });
});
