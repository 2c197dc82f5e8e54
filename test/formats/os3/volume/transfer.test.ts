import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { concatBytes } from "../../../../codecs/bytes.ts";
import { imageBytes, openImage, transfer } from "../../../../formats/index.ts";
import { itemsOf, TAPE_MARK, type TapeItem } from "../../../../formats/media/index.ts";
import { ebcdic, expectSound, faultsOf, HandMadePack, numbered, padded, TRACK, volumesOf } from "../packs.ts";

const sample = (name: string) => new Uint8Array(readFileSync(`samples/${name}`));
const tapeOf = (items: TapeItem[], badBlocks?: Set<number>) => imageBytes({ kind: "tape", items, badBlocks });
const copied = (bytes: Uint8Array) => transfer(openImage(bytes))!;
/** Two labels, the pack's eight tracks and two tape marks. */
const items = [...itemsOf(openImage(sample("os3-dump.tap")) as Parameters<typeof itemsOf>[0])];

describe("restoring a dump that Platter wrote", () => {
  it("has nothing to say of a sound one, either way", () => {
    expect(["os3-dump.tap", "os3-pack.img"].map((name) => copied(sample(name)).warnings)).toEqual([[], []]);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7])("warns when track %i is not there", (track) => {
    expect(copied(tapeOf(items.toSpliced(2 + track, 1))).warnings).not.toEqual([]);
  });

  it("names the lost records, and marks their sectors as missing", () => {
    const { warnings, image } = copied(tapeOf(items.toSpliced(4, 1)));
    expect(warnings?.[0]).toContain('lost: 40 records (1 "07919", 2 "15838"');
    expect(image.kind === "disk" && image.flaws?.[0]).toMatchObject({ kind: "missing", offset: 2 * TRACK });
  });

  it("carries a bad block's mark to its sectors and back", () => {
    const { image, warnings } = copied(tapeOf(items, new Set([6])));
    const flaws = image.kind === "disk" ? image.flaws : [];
    expect([flaws, warnings?.join()]).toMatchObject([
      [{ kind: "bad", offset: 4 * TRACK }],
      expect.stringContaining("of NOTES"),
    ]);
    const pack = openImage(sample("os3-pack.img"));
    expect(transfer({ ...pack, flaws: flaws ?? [] })?.image).toMatchObject({ badBlocks: new Set([6]) });
  });

  it("warns of a tape that stops early, and of a track that comes twice", () => {
    expect(copied(tapeOf(items.slice(0, -2))).warnings).toEqual([expect.stringContaining("without a tape mark")]);
    const again = (items[6] as Uint8Array).with(60, 0x5a);
    expect(copied(tapeOf(items.toSpliced(7, 0, again))).warnings).toEqual([expect.stringContaining("comes again")]);
  });
});

it("says what a cut pack lacks when it is dumped", () => {
  expect(copied(sample("os3-pack.img").subarray(0, 4 * TRACK)).warnings?.join()).toContain("lost: 3 records");
});

describe("a dump that OS/3 wrote", () => {
  const pack = new HandMadePack(2);
  pack.addMiram("DATA", 80, [[8, 4]], padded(numbered(200), 80));
  const unit = (track: number) => {
    const header = Uint8Array.of(
      0x28,
      0x32,
      0,
      0,
      0,
      0,
      0,
      40,
      0,
      0,
      track % 7,
      0,
      0,
      Math.floor(track / 7),
      ...Array(36).fill(0),
    );
    const whole = concatBytes([header, pack.bytes.subarray(track * TRACK, (track + 1) * TRACK)]);
    return [whole.subarray(0, 4000), whole.subarray(4000, 8000), whole.subarray(8000)];
  };
  const dumpOf = (blocks: Uint8Array[]) =>
    tapeOf([...["VOL1DUMP01", "HDR1"].map((label) => ebcdic(label.padEnd(80))), ...blocks, TAPE_MARK]);

  it("may leave out tracks after a file's end, but not the one after a full track", () => {
    expectSound(dumpOf([0, 1, 8, 9].flatMap(unit)));
    expect(faultsOf(dumpOf([0, 1, 8].flatMap(unit)))).toMatchObject([{ rule: "os3.dump-gap", severity: "warning" }]);
  });

  it("does not fill a dropped block from the next track", () => {
    const records = [...volumesOf(dumpOf([0, 1, 8, 9].flatMap(unit).toSpliced(7, 1))).records("DATA")];
    const sure = records.filter(({ doubt }) => doubt === undefined);
    // The first block has 3,950 bytes of the track, and a track has 128 records.
    expect(sure).toHaveLength(49 + 72);
    expect(sure.map(({ bytes }) => bytes)).toEqual(sure.map(({ number }) => ebcdic(`RECORD ${number}`.padEnd(80))));
  });
});
