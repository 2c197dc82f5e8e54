// Packs built otherwise than we infer. None has an error, and none is rewritten.
import { describe, expect, it } from "vitest";
import { Draft, importFile, openImage, repair } from "../../../../formats/index.ts";
import { library, long } from "../sat/made.ts";
import {
  ebcdic,
  expectSound,
  faultsOf,
  HandMadePack,
  numbered,
  padded,
  rulesOf,
  textsOf,
  TRACK,
  volumesOf,
} from "../packs.ts";

const lines = numbered(30);

function packWith(change: (bytes: Uint8Array, labels: number[], pack: HandMadePack) => unknown, recordSize = 80) {
  const pack = new HandMadePack();
  change(pack.bytes, pack.addMiram("DATA", recordSize, [[7, 2]], padded(lines, recordSize)), pack);
  return pack.bytes;
}

function expectLeftAlone(bytes: Uint8Array, rules: string[]) {
  expect(faultsOf(bytes).map(({ rule, severity, lost }) => [rule, severity, lost])).toEqual(
    rules.map((rule) => [`os3.${rule}`, "warning", undefined]),
  );
  expect(repair(new Draft(openImage(bytes)), { acceptLoss: true }).changes).toEqual([]);
}

describe("a pack that differs from our reading", () => {
  it.each<[string, string[], Parameters<typeof packWith>[0]]>([
    [
      "a table in another form",
      ["partition-table"],
      (bytes, [, second]) => bytes.fill(0x5a, second + 48, second + 128),
    ],
    ["no format 3 link at byte 135", [], (bytes, [, second]) => bytes.fill(0x5a, second + 135, second + 140)],
    ["fields after byte 139", ["miram-mark"], (bytes, [, second]) => bytes.fill(0x5a, second + 140, second + 200)],
    ["another count of extents", ["extent-count"], (bytes, [first]) => (bytes[first + 59] = 0)],
    ["another count of free labels", ["vtoc-counts"], (bytes, _, pack) => (bytes[pack.format4 + 51] -= 3)],
    ["no last format 1 label", ["vtoc-counts"], (bytes, _, { format4 }) => bytes.fill(0, format4 + 45, format4 + 50)],
    ["an end of data that is the last block", [], (bytes, [, second]) => (bytes[second + 6] = 10)],
    ["an end of data that is the next block", [], (bytes, [, second]) => (bytes[second + 6] = 11)],
    ["an end of data that counts records", [], (bytes, [, second]) => (bytes[second + 6] = 30)],
    ["an end of data beyond the data", ["end-of-data"], (bytes, [, second]) => (bytes[second + 6] = 14)],
  ])("%s", (_, rules, change) => {
    const bytes = packWith(change);
    expect(textsOf(bytes, "DATA")).toEqual(lines);
    expectLeftAlone(bytes, rules);
  });

  it("an end of data that counts records longer than a sector", () => {
    expectSound(packWith((bytes, [, second]) => (bytes[second + 6] = 31), 600));
  });

  it("an old entry after those that a library's table counts", () => {
    const { bytes, labels } = library();
    bytes.set([0x40, 20, 0, 1], labels[1] + 48 + 4 * 4);
    bytes[labels[1] + 133] = 4;
    expect(textsOf(bytes, "$Y$SRC/LONG")).toEqual(long);
    expectLeftAlone(bytes, ["partition-table"]);
  });

  it("two files that split their cylinders by heads", () => {
    const pack = new HandMadePack();
    pack.bytes.set([0, 2], pack.addMiram("LOW", 80, [[7, 10]], [])[0] + 103);
    pack.bytes.set([3, 6], pack.addMiram("HIGH", 80, [[10, 11]], [])[0] + 103);
    expectLeftAlone(pack.bytes, ["extents-overlap"]);
  });

  it("keeps its own count of free labels and its extent type when a file is added", () => {
    const draft = new Draft(openImage(packWith((bytes, _, pack) => (bytes[pack.format4 + 51] += 1))));
    importFile(draft, { name: "NEW", records: ["A"] });
    expect([draft.toBytes()[TRACK + 51], draft.toBytes()[TRACK + 3 * 256 + 105]]).toEqual([79 + 1 - 4, 0x40]);
  });
});

describe("a file that OS/3 made", () => {
  const packOf = (size: number, slots: Uint8Array[]) => {
    const pack = new HandMadePack();
    pack.addMiram("DATA", size, [[7, 2]], slots);
    return pack.bytes;
  };

  it.each([0, 200])("keeps its form and its numbers around a descriptor of length %i", (length) => {
    const slots = lines.map((line, at) =>
      Uint8Array.of(0, at === 4 ? length : line.length + 4, 0, 0, ...ebcdic(line.padEnd(56))),
    );
    expect(textsOf(packOf(60, slots), "DATA")).toEqual(lines);
    expectLeftAlone(packOf(60, slots), ["slot-form"]);
  });

  it("keeps its form around a control byte that is a letter", () => {
    const slots = padded(lines, 50).map((record, at) => Uint8Array.of(at === 4 ? 0xc1 : 0, ...record));
    expect(textsOf(packOf(50, slots), "DATA")).toEqual(lines);
    expectLeftAlone(packOf(50, slots), ["slot-form"]);
  });

  it("has a finding for tracks that its table leaves out after a full one, and none for old data", () => {
    const withOneTrack = (bytes: Uint8Array) => bytes.with(TRACK + 512 + 51, 1);
    expect(rulesOf(withOneTrack(packOf(80, padded(numbered(200), 80))))).toEqual(["os3.unread-tracks"]);
    expectSound(withOneTrack(packOf(80, padded(lines, 80)).with(8 * TRACK, 0xc1)));
  });

  it("has a finding for blocks past its count of those on a track", () => {
    const bytes = packOf(256, padded(lines, 256));
    bytes[TRACK + 256 + 62] = 0x20;
    bytes[TRACK + 512 + 47] = 20;
    expect(volumesOf(bytes).account("DATA")).toMatchObject({
      delivered: 20,
      findings: [{ rule: "os3.unread-tracks" }],
    });
  });
});
