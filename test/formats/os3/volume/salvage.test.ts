import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ebcdic037 } from "../../../../codecs/charsets.ts";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { importFile, openImage, removeFile, salvageVolumes, type Volumes } from "../../../../formats/index.ts";
import { editFile } from "../../../../formats/os3/changes/edit.ts";
import { salvage } from "../../../../formats/os3/salvage/salvage.ts";
import { seeded } from "../../../support/random.ts";
import { ebcdic, expectSound, numbered, shortPack, TRACK, volumesOf } from "../packs.ts";
import { library, long } from "../sat/made.ts";

const WORDS = ["BOLT", "WASHER", "BEARING", "NUT", "SPINDLE", "CAM"];
const stock = (count: number, seed: number) => {
  const random = seeded(seed);
  return Array.from(
    { length: count },
    (_, at) => `${10_000 + ((at * 7919 + seed) % 9973)} ${random.pick(WORDS).padEnd(9)}BIN ${random.below(900)}`,
  );
};

const FILES = [
  { name: "KEYED", records: stock(700, 1), recordLength: 37, keys: ["0:5", "6:4,dup"], settings: { rcb: "yes" } },
  { name: "EXACT", records: numbered(256), recordLength: 80, settings: {} },
  { name: "PLAIN", records: stock(500, 2), recordLength: 48, settings: {} },
  { name: "VARIED", records: stock(600, 3), recordLength: 31, settings: { rcfm: "var" } },
  {
    name: "GAPPED",
    records: stock(50, 4),
    recordLength: 24,
    numbers: stock(50, 4).map((_, at) => 2 * at + 1),
    settings: {},
  },
  { name: "FEW", records: stock(3, 5), recordLength: 100, keys: ["0:5"], settings: { inds: 768 } },
];
const PUT_IN = FILES.map(({ records }) => records);

function pack() {
  const draft = shortPack(24);
  for (const { settings, ...file } of FILES) importFile(draft, file, settings);
  return draft;
}

const SOUND = pack().toBytes();
const salvaged = (bytes: Uint8Array) => salvageVolumes(openImage(bytes));
const linesOf = (volumes: Volumes, name: string) =>
  Array.from(volumes.records(name), ({ bytes }) => ebcdic037.decode(bytes).trimEnd());
const contentsOf = (volumes: Volumes) => volumes.files.map(({ name }) => linesOf(volumes, name));

// The VTOC is track 1: the format 4 label, and then each file's format 1 and format 2.
const LAYERS: Record<string, number[]> = {
  VOL1: [512],
  "format 4": [TRACK],
  "format 1": FILES.map((_, at) => TRACK + 256 + at * 512),
  "format 2": FILES.map((_, at) => TRACK + 512 + at * 512),
};
const names = Object.keys(LAYERS);
const SUBSETS = Array.from({ length: 16 }, (_, bits) => names.filter((_, at) => (bits >> at) & 1));

describe("salvage", () => {
  it.each(SUBSETS.map((lost) => [lost]))("gives the records that were put in, without %j", (lost) => {
    const bytes = SOUND.slice();
    for (const offset of lost.flatMap((layer) => LAYERS[layer])) bytes.fill(0, offset, offset + 256);
    const volumes = salvaged(bytes);
    expect([volumes.system, contentsOf(volumes)]).toEqual(["os3", PUT_IN]);
    if (!lost.includes("format 1"))
      expect(volumes.files.map(({ name }) => name)).toEqual(FILES.map(({ name }) => name));
    const guesses = volumes.findings.filter(({ rule }) => rule === "os3.salvaged");
    expect(guesses).toHaveLength(lost.includes("format 1") || lost.includes("format 2") ? FILES.length : 0);
  });

  it("says what it guessed with no label at all, keeps the numbers, and doubts each record", () => {
    const volumes = salvaged(SOUND.slice().fill(0, 0, 2 * TRACK));
    expect(volumes.findings.find(({ file }) => file === "TRACK0002")?.message).toMatch(
      /keys in its index blocks.*fixed-rcb slots, with records of 37 bytes/,
    );
    const gapped = [...volumes.records(volumes.files[4])];
    expect(gapped.map(({ number }) => number)).toEqual(FILES[4].numbers);
    expect(gapped.every(({ doubt }) => doubt?.includes("guesses"))).toBe(true);
  });

  it("follows a file that has grown past its own index", () => {
    const [draft, lines] = [shortPack(9), stock(600, 6)];
    importFile(draft, { name: "F", records: lines.slice(0, 100), recordLength: 37, keys: ["0:5"] });
    const records = RecordBatch.of(lines.slice(100).map(ebcdic), { pad: 0x40 });
    editFile([draft], { name: "F", additions: { records }, settings: {} });
    expectSound(draft);
    expect(contentsOf(salvaged(draft.toBytes().fill(0, 0, 2 * TRACK)))).toEqual([lines]);
  });

  it("finds a deleted file beside the listed ones", () => {
    const draft = pack();
    removeFile(draft, "PLAIN");
    expect(contentsOf(salvaged(draft.toBytes())).at(-1)).toEqual(FILES[2].records);
  });

  it("is named by the refusal to open a pack with no VTOC", () => {
    expect(() => volumesOf(SOUND.slice().fill(0, TRACK, 2 * TRACK))).toThrow(/extract --salvage/);
  });

  it.each([
    [
      "its format 1 label",
      (made: ReturnType<typeof library>) => made.bytes.fill(0, made.labels[0], made.labels[0] + 256),
    ],
    [
      "its format 2 label",
      (made: ReturnType<typeof library>) => made.bytes.fill(0, made.labels[1], made.labels[1] + 256),
    ],
    ["every label", (made: ReturnType<typeof library>) => made.bytes.fill(0, 0, 7 * TRACK)],
    ["every label and its directory", (made: ReturnType<typeof library>) => made.bytes.fill(0, 0, 8 * TRACK)],
  ])("reads the modules of a laced library without %s", (_, spoil) => {
    const volumes = salvaged(spoil(library()));
    const [{ name }] = volumes.files;
    expect([linesOf(volumes, `${name}/LONG`), linesOf(volumes, `${name}/M7`)]).toEqual([
      long,
      ["         MVC   A,B", ""],
    ]);
  });

  it("finds nothing in random bytes, blank tracks or the other systems' images", () => {
    const random = seeded(7);
    const noise = Uint8Array.from({ length: 40 * TRACK }, () => random.below(256));
    const others = readdirSync("samples").filter(
      (name) => /\.(img|imd|tap|aws)$/.test(name) && !name.startsWith("os3"),
    );
    expect(others.length).toBeGreaterThan(4);
    const images = [
      noise,
      noise.slice().fill(0, 0, 7 * TRACK),
      new Uint8Array(9 * TRACK),
      ...others.map((name) => readFileSync(`samples/${name}`)),
    ];
    for (const image of images) expect(salvage([openImage(image)], {})).toBeUndefined();
  });
});
