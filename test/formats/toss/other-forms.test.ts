// Volumes that differ from Platter's inferences and choices, as a real one may.
import { describe, expect, it } from "vitest";
import { readUint, writeUint } from "../../../codecs/bytes.ts";
import { decodeImage, Draft, importFile, openImage, openVolumes, removeFile, repair } from "../../../formats/index.ts";
import { convert, Engine, orThrow, reorganise } from "../../../formats/toss/index.ts";
import type { ExtentFile } from "../../../formats/toss/volume/extent-file.ts";
import { openStore } from "../../../formats/toss/volume/store.ts";
import { copyOf, keysFrom, people, readAll, sortedBy, verdicts, volumeWith } from "./indexes/support.ts";

const RECORDS = people(120);
const SOUND = volumeWith(RECORDS, ["0:6", "6:9,dup"], { organisation: "E" });

type Change = (files: { data: ExtentFile; iFile: ExtentFile }) => void;

function changed(change: Change) {
  const draft = copyOf(SOUND);
  const store = openStore([draft]);
  change({ data: store.named("PEOPLE"), iFile: store.named("I$PEOPLE") });
  return draft;
}

const keysWith = (file: ExtentFile, status: number) =>
  Array.from({ length: file.capacity }, (_, at) => at + 1).filter((key) => file.status(key) === status);

const linksAt =
  (offset: number, size: number, valueOf = (link: number) => link): Change =>
  ({ data, iFile }) => {
    for (const file of [data, iFile]) {
      for (const key of keysWith(file, 0)) {
        const record = new Uint8Array(file.stride - 1).fill(file === data ? 0x20 : 0);
        writeUint(record, offset, size, valueOf(readUint(file.slot(key), 0, 4)));
        file.patch(key, 0, record);
      }
    }
  };

/** The offsets of a block's entries; the last is the dummy. */
function entriesIn(block: Uint8Array) {
  const starts = [1];
  for (let at = 1; readUint(block, at + 1 + block[at], 4) !== 0;) starts.push((at += block[at] + 5));
  return starts;
}

const dummyAs =
  (dummy: (keyLength: number) => number[]): Change =>
  ({ iFile }) => {
    for (const key of keysWith(iFile, 0xff).slice(1)) {
      const block = iFile.slot(key).slice();
      const at = entriesIn(block).at(-1)!;
      const bytes = dummy(block[1]).slice(0, 255 - at);
      block.fill(0, at, 255).set(bytes, at);
      iFile.patch(key, 0, block);
    }
  };

/** The roots change places with the last two used blocks. */
const rootsLast: Change = ({ iFile }) => {
  const used = keysWith(iFile, 0xff).slice(1);
  const [a, b] = used.slice(-2);
  const moved = (key: number) => ({ 2: b, 3: a, [b]: 2, [a]: 3 })[key] ?? key;
  for (const [key, block] of used.map((own) => [own, iFile.slot(own).slice()] as const)) {
    for (const at of block[0] === 0 ? [] : entriesIn(block).map((start) => start + 1 + block[start]))
      writeUint(block, at, 4, moved(readUint(block, at, 4)));
    iFile.patch(moved(key), 0, block);
  }
};

const UNDERSTOOD: [string, Change][] = [
  ["links later in the record", linksAt(8, 4)],
  ["links of two bytes", linksAt(0, 2)],
  ["links of three bytes at the end", linksAt(13, 3)],
  ["roots in other records", rootsLast],
];

const OTHERS: [string, Change, boolean][] = [
  ["a dummy that stores no key", dummyAs(() => []), true],
  ["a dummy whose key is zeroes", dummyAs((length) => [length]), true],
  ["a dummy whose pointer is all FF", dummyAs((length) => [length, ...Array(255).fill(0xff)]), false],
  ["links in a code that is not known", linksAt(0, 4, (link) => 0xf0000000 + link * 0x10101), true],
  ["another descriptor block", ({ iFile }) => iFile.patch(1, 1, new Uint8Array(254).fill(0x33)), false],
];

describe("an E-file", () => {
  it.each([...UNDERSTOOD.map(([name, change]): [string, Change, boolean] => [name, change, true]), ...OTHERS])(
    "with %s reads, has no error and is not repaired",
    (_, change, isIndexRead) => {
      const draft = changed(change);
      const bytes = draft.toBytes();
      expect(verdicts(draft).filter((verdict) => verdict.startsWith("error"))).toEqual([]);
      expect(verdicts(draft)).not.toEqual([]);
      expect(repair(draft).changes).toEqual([]);
      expect(draft.toBytes()).toEqual(bytes);
      expect(readAll([draft]).hex).toEqual(readAll([SOUND]).hex);
      if (isIndexRead) expect(readAll([draft], "PEOPLE", 2).numbers).toEqual(sortedBy(RECORDS, 6, 15));
      expect([...openVolumes(draft.medium).records("PEOPLE", { deleted: true })]).toEqual([]);
    },
  );

  it.each(UNDERSTOOD)("with %s keeps its form when it is written", (_, change) => {
    const draft = changed(change);
    const before = verdicts(draft);
    expect(new Set(before)).toEqual(new Set(["note e-file-differs"]));
    const { file } = orThrow(new Engine([draft]).task().open("PEOPLE", "INOUT"));
    for (const record of people(135).slice(120)) orThrow(file.writeIndexed(record));
    orThrow(file.discardIndexed(RECORDS[7]));
    orThrow(file.close());
    expect(readAll([draft], "PEOPLE", 1).numbers).toHaveLength(134);
    expect(verdicts(draft)).toEqual(before);
  });

  it("with roots in other records is not reorganised into ours", () => {
    expect(() => reorganise([changed(rootsLast)], "PEOPLE")).toThrow("has another form");
  });
});

describe("an FSAT with the base first", () => {
  /** A diskette's FSAT is sectors 4 and 5. */
  function turned(bytes: Uint8Array) {
    const result = bytes.slice();
    for (let at = 1024; at < 1536; at += 8)
      result.set([...bytes.subarray(at + 4, at + 8), ...bytes.subarray(at, at + 4)], at);
    return result;
  }
  const ours = () => volumeWith(RECORDS, [], {}, "PTS6879");
  const theirs = () => new Draft(openImage(turned(ours().toBytes())));

  it("is sound, and is dumped as it is", () => {
    expect(verdicts(theirs())).toEqual([]);
    expect(repair(theirs()).changes).toEqual([]);
    expect([...decodeImage(theirs().medium)].join("")).toContain("toss.fsat-entry-base-first");
  });

  it("keeps its order through import, rm and repair", () => {
    const [left, right] = [ours(), theirs()];
    for (const draft of [left, right]) {
      importFile(draft, { name: "NEW", records: ["ONE"] });
      removeFile(draft, "PEOPLE");
    }
    expect(turned(right.toBytes())).toEqual(left.toBytes());
    right.payload.write(1024, new Uint8Array(8));
    repair(right);
    expect(turned(right.toBytes())).toEqual(left.toBytes());
  });

  it("keeps it on a larger device", () => {
    const options = { file: "PEOPLE", keys: keysFrom("0:6"), device: "PTS6791" };
    const [left, right] = [ours(), theirs()].map(({ medium }) => convert([medium], options).drafts[0].toBytes());
    expect(Buffer.from(turned(right)).equals(left)).toBe(true);
  });
});
