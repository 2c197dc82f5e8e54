import { describe, expect, it } from "vitest";
import { PlatterError } from "../../../../codecs/errors.ts";
import { Draft, importFile, openImage, removeFile, repair, validate } from "../../../../formats/index.ts";
import { seeded } from "../../../support/random.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import {
  cchhr,
  expectSound,
  faultsOf,
  HandMadePack,
  numbered,
  padded,
  rulesOf,
  shortPack,
  textsOf,
  TRACK,
  volumesOf,
} from "../packs.ts";

function damaged(harm: (bytes: Uint8Array, labels: number[], format4: number) => number) {
  const pack = new HandMadePack(6);
  const extents = Array.from({ length: 5 }, (_, index) => [7 + 2 * index, 1] as const);
  const labels = pack.addMiram("DATA", 500, extents, padded(numbered(100), 500));
  pack.addMiram("OTHER", 80, [[30, 1]], padded(numbered(3), 80));
  return { bytes: pack.bytes, offset: harm(pack.bytes, labels, pack.format4) };
}

const put = (bytes: Uint8Array, offset: number, values: number[], reported = offset) => (
  bytes.set(values, offset),
  reported
);

describe("damaged labels", () => {
  it.each<[string, Parameters<typeof damaged>[0]]>([
    ["label-chain-loop", (bytes, labels) => put(bytes, labels[2] + 135, cchhr(labels[2]))],
    ["label-chain-loop", (bytes, labels) => put(bytes, labels[2] + 135, cchhr(labels[0]))],
    ["label-chain-broken", (bytes, labels) => put(bytes, labels[1] + 135, [9, 9, 0, 0, 1])],
    ["extent-off-pack", (bytes, labels) => put(bytes, labels[0] + 121, [3, 0], labels[0] + 115)],
    ["extent-off-pack", (bytes, labels) => put(bytes, labels[2] + 9, [7], labels[2] + 4)],
    ["volume-label", (bytes) => put(bytes, 527, [0, 2, 0, 0, 9])],
    ["volume-label", (bytes) => put(bytes, 512, [0])],
    ["vtoc-extent", (bytes, _, format4) => put(bytes, format4 + 111, [9], format4 + 105)],
    ["volume-label", (bytes, _, format4) => put(bytes, format4 + 44, [0])],
  ])("%s is located, stops writes, loses no record and is mended (%#)", (rule, harm) => {
    const { bytes, offset } = damaged(harm);
    expect(faultsOf(bytes)).toMatchObject([{ rule: `os3.${rule}`, severity: "error", offset }]);
    expect(textsOf(bytes, "DATA")).toEqual(numbered(100));
    expectRoundTrip(bytes);
    const draft = new Draft(openImage(bytes));
    expect(() => removeFile(draft, "OTHER")).toThrow(/has errors/);
    expect(() => importFile(draft, { name: "NEW", records: ["A"] })).toThrow(/has errors/);
    expect(repair(draft).changes.length).toBeGreaterThan(0);
    // A label that the break had cut off is left as it is.
    expect(rulesOf(draft)).toEqual(rule === "label-chain-broken" ? ["os3.stray-label"] : []);
    expect(textsOf(draft, "DATA")).toEqual(numbered(100));
  });

  it.each<[string, Parameters<typeof damaged>[0]]>([
    ["extents-overlap", (bytes, labels) => put(bytes, labels[0] + 114, [2], labels[0] + 105)],
    ["partition-table", (bytes, labels) => put(bytes, labels[1] + 52, [0x3f, 0xff])],
    ["partition-table", (bytes, labels) => put(bytes, labels[1] + 52, [0x20, 7])],
    ["label-chain-broken", (bytes, labels) => put(bytes, labels[1], [0x55], labels[0] + 135)],
    ["file-name", (bytes, labels) => put(bytes, labels[0], [0x05])],
    ["stray-label", (bytes, labels) => put(bytes, labels[0] + 44, [0x71], labels[1])],
  ])("%s is located, and repair does not guess (%#)", (rule, harm) => {
    const { bytes, offset } = damaged(harm);
    expect(faultsOf(bytes)).toMatchObject([{ rule: `os3.${rule}`, offset }]);
    expect(textsOf(bytes, "OTHER")).toEqual(numbered(3));
    expect(repair(new Draft(openImage(bytes))).changes).toEqual([]);
  });

  it("gets back exactly its own bytes when a link is all that was wrong", () => {
    const draft = new Draft(openImage(damaged((bytes, labels) => put(bytes, labels[2] + 135, cchhr(labels[2]))).bytes));
    expect(repair(draft).changes).toMatchObject([{ bytes: [{ after: "0000" }] }]);
  });

  it("lets only a system file stand for the VTOC", () => {
    const rulesWith = (name: string) => {
      const pack = new HandMadePack();
      pack.add({ name, type: 2, extents: [[0, 3]], table: [], partitions: [] });
      return rulesOf(pack.bytes);
    };
    expect([rulesWith("$VTOC"), rulesWith("MINE")]).toEqual([[], ["os3.extents-overlap"]]);
  });

  it("says why a pack with no VTOC cannot be read", () => {
    expect(() => volumesOf(new Uint8Array(4 * TRACK), { system: "os3" })).toThrow(/no VOL1 label at offset 512/);
  });
});

describe("a damaged MIRAM file", () => {
  const lines = Array.from(
    { length: 300 },
    (_, index) => `${String((index * 77) % 300).padStart(3, "0")} ${index % 7}`,
  );
  const [DATA, INDEX, LABEL] = [2 * TRACK, 3 * TRACK, TRACK + 512 + 144];
  function sound() {
    const draft = shortPack(8);
    importFile(draft, { name: "KEYED", records: lines, keys: ["0:3", "4:1,dup"] }, { rcb: "yes", inds: 256 });
    return draft.toBytes();
  }

  it.each([
    ["a changed key", INDEX + 8, 0xf9],
    ["a changed pointer", INDEX + 12, 0xff],
    ["a wrong level", INDEX + 1, 3],
    ["a count too large", INDEX + 5, 0xff],
    ["a root that is a leaf", LABEL + 31, 1],
  ])("with %s in its index still reads in key order, and is rebuilt", (_, offset, value) => {
    const bytes = sound();
    bytes[offset] = value;
    expect(rulesOf(bytes)).toEqual(["os3.index"]);
    const volumes = volumesOf(bytes);
    expect([...volumes.records("KEYED", { index: 1 })]).toHaveLength(300);
    expect(volumes.findings).toHaveLength(1);
    expect(textsOf(bytes, "KEYED", { index: 1 })).toEqual(lines.toSorted());
    const draft = new Draft(openImage(bytes));
    repair(draft);
    expect(draft.toBytes()).toEqual(sound());
  });

  it("with a repeated unique key says so once its index is rebuilt", () => {
    const bytes = sound();
    bytes.copyWithin(DATA + 6, DATA, DATA + 6);
    expect(repair(new Draft(openImage(bytes))).findings).toContainEqual(
      expect.objectContaining({ rule: "os3.duplicate-key", offset: DATA + 6 }),
    );
  });

  it("without its description gives the same records", () => {
    const bytes = sound().fill(0, LABEL - 4, LABEL + 112);
    expect(textsOf(bytes, "KEYED")).toEqual(lines);
    expectSound(bytes);
  });

  it("never hangs or throws a stray error, and never changes its order in silence", () => {
    const [random, original] = [seeded(9), sound()];
    const places = [
      [512, 20],
      [TRACK, 140],
      [TRACK + 256, 140],
      [TRACK + 512, 230],
      [DATA, 1800],
      [INDEX, 5000],
    ];
    const order = (bytes: Uint8Array) => {
      const volumes = volumesOf(bytes);
      return volumes.files.flatMap((file) =>
        (file.indexes ?? []).map((_, at) =>
          Array.from(volumes.records(file, { index: at + 1 }), ({ number }) => number),
        ),
      );
    };
    const expected = order(original);
    for (let trial = 0; trial < 100; trial++) {
      const [bytes, [start, length]] = [original.slice(), random.pick(places)];
      bytes[start + random.below(length)] = random.below(256);
      try {
        if (faultsOf(bytes).length === 0) expect(order(bytes)).toEqual(expected);
        if (trial % 20 === 0) expectRoundTrip(bytes);
        repair(new Draft(openImage(bytes)));
      } catch (error) {
        if (!(error instanceof PlatterError)) throw error;
      }
    }
  });
});

describe("damage that would otherwise hide something", () => {
  it("warns of noise over all of a file's labels", () => {
    const pack = new HandMadePack(6);
    const labels = pack.addMiram("DATA", 80, [[7, 1]], padded(numbered(3), 80));
    for (const label of labels) pack.bytes.fill(0x75, label, label + 256);
    expect(faultsOf(pack.bytes)).toContainEqual(
      expect.objectContaining({ rule: "os3.unknown-label", offset: labels[0] }),
    );
  });

  it("warns of a spoilt mark, without which a file has no indexes", () => {
    const draft = shortPack(8);
    importFile(draft, { name: "KEYED", records: ["B", "A"], keys: ["0:1"] });
    const bytes = draft.toBytes();
    const mark = Buffer.from(bytes).indexOf("d7d3e3d9", "hex");
    bytes[mark + 1] = 0;
    expect(faultsOf(bytes)).toMatchObject([{ rule: "os3.miram-mark", severity: "warning", offset: mark }]);
  });

  it.each<[string, Parameters<typeof damaged>[0]]>([
    ["a partition count of 0", (bytes, labels) => put(bytes, labels[0] + 61, [0])],
    ["a partition count of 255", (bytes, labels) => put(bytes, labels[0] + 61, [255])],
    ["a table entry of no tracks", (bytes, labels) => put(bytes, labels[1] + 50, [0, 0], labels[1] + 48)],
  ])("warns of %s", (_what, harm) => {
    const { bytes, offset } = damaged(harm);
    expect(faultsOf(bytes)).toContainEqual(expect.objectContaining({ rule: "os3.partition-count", offset }));
  });

  it("notes an index partition whose keys are not known", () => {
    const draft = shortPack(8);
    importFile(draft, { name: "KEYED", records: ["B", "A"], keys: ["0:1"] });
    const bytes = draft.toBytes();
    const mark = Buffer.from(bytes).indexOf("d7d3e3d9", "hex");
    expect(validate(openImage(bytes.fill(0, mark, mark + 116))).map(({ rule }) => rule)).toContain("os3.unread-index");
  });

  it("warns of a spoilt file type, and repairs nothing of what is then read as blocks", () => {
    const made = shortPack(8);
    importFile(made, { name: "KEYED", records: ["B", "A"], keys: ["0:1"] });
    const bytes = made.toBytes();
    // The type is byte 62 of the format 1 label, in the sector before the one whose byte 140 starts the mark.
    const type = Buffer.from(bytes).indexOf("d7d3e3d9", "hex") - 140 - 256 + 62;
    bytes[type] = 0x40;
    bytes[Buffer.from(bytes).indexOf("c2c1", "hex")] = 0xe9;
    expect(faultsOf(bytes)).toMatchObject([{ rule: "os3.miram-mark", offset: type }]);
    expect(repair(new Draft(openImage(bytes))).changes).toEqual([]);
  });

  it("notes a file type that it does not know", () => {
    const { bytes, offset } = damaged((bytes, labels) => put(bytes, labels[0] + 62, [0xff]));
    expect(validate(openImage(bytes))).toContainEqual(expect.objectContaining({ rule: "os3.file-type", offset }));
  });
});
