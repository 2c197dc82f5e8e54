import { describe, expect, it } from "vitest";
import { fromHex } from "../../../../codecs/bytes.ts";
import { Engine, fileParameterBlock, orThrow } from "../../../../formats/toss/engine/index.ts";
import { expectClean, newDraft } from "../support.ts";
import { bytesOf, fileOn, fill, NAMES, open, PLAIN, smallDraft, started, textOf } from "./support.ts";

describe("file parameter blocks", () => {
  it("opens the example of 6.2, and reads 66 bytes or as many as are asked for (6.5)", () => {
    const draft = newDraft("PTS6879", "DEVMT1");
    fill(draft, { ...PLAIN, name: "ACCDEV" }, ["one"]);
    const blank = [...bytesOf("      "), 0, 0, 0, 0];
    const block = Uint8Array.from([
      ...fromHex("00".repeat(13) + "010000")!,
      ...bytesOf("ACCDEV  "),
      3,
      0x10,
      ...bytesOf("DEVMT1"),
      0,
      0,
      0,
      0,
      ...blank,
      ...blank,
      ...blank,
    ]);
    const file = open(
      new Engine(draft, { functionLog: { volume: "DEVMT1", blocks: 30 } }).task(),
      block,
      "INOUT",
      "PROT",
    );
    orThrow(file.readSequential());
    const { parameters, block: filled, currentRecordNumber } = orThrow(file.readParameters(100));
    expect(parameters).toMatchObject({ recordLength: 10, ioOption: "basic", logging: "both", growthFactor: 16 });
    expect([filled.length, currentRecordNumber, [...filled.subarray(8, 14)], [...filled.subarray(32, 36)]]).toEqual([
      66,
      1,
      [0, 10, 5, 0, 1, 1],
      [0, 0, 0, 15],
    ]);
    expect(orThrow(file.readParameters(36)).block).toHaveLength(36);
    file.close();
    expectClean(draft);
  });

  it("creates the same file again from the block that describes one", () => {
    const { draft, task } = started();
    const { block, parameters } = orThrow(open(task, "NAMES").readParameters());
    expect([block.length, block[76], ...block.subarray(78, 90)]).toEqual([102, 2, 1, 0, 0, 0, 0, 0, 0, 1, 0, 23, 3, 0]);
    const other = newDraft();
    const file = open(new Engine(other).task(), block, "DOUT");
    expect(orThrow(file.readParameters()).parameters).toEqual(parameters);
    file.close();
    for (const volume of [draft, other]) expectClean(volume);
  });

  it("opens as many of an E-file's indexes as the block has room for", () => {
    const { task } = started();
    const head = fileParameterBlock.encode({
      name: "NAMES",
      organisation: "indexed",
      extension: { variant: "indexed" },
    });
    const second = (length: number) =>
      open(
        task,
        Uint8Array.from({ length }, (_, at) => head[at] ?? 0),
      ).readIndexed("Berry", { index: 2 });
    expect([second(101).condition, second(102).condition]).toEqual(["index not opened", "done"]);
  });
});

/** A block of zeroes but for the name and the organisation. Offsets are the byte numbers of 5.5, less one. */
function blockFor(name: string, organisation: number, length: number) {
  const block = Buffer.alloc(length);
  block[11] = organisation;
  block.write(name.padEnd(8), 16, "latin1");
  return block;
}

const PRIME = [0, 0, 0, 0, 0, 0, 1, 0, 23, 3, 0];
const SURNAME = [1, 0, 0, 0, 0, 0, 1, 0, 0, 12, 0];

describe.each(["SDM", "EDM"] as const)("what OPEN writes back under %s", (name) => {
  it("is the VTOC's figures, in place of zeroes or of the program's own (6.2)", () => {
    const { draft, task } = started({ package: name });
    const [zeroes, wrong] = [0, 1].map(() => blockFor("PLAIN", 0, 66).fill(0xaa, 0, 8));
    wrong.writeUInt16BE(99, 8);
    wrong.write("TEST01", 26);
    wrong.writeUInt32BE(7, 32);
    const expected = Buffer.from(zeroes);
    expected.set([0, 10, 5, 0, 1], 8);
    expected.set([...bytesOf("TEST01"), 0, 0, 0, 15], 26);
    for (const block of [zeroes, wrong]) {
      expect(open(task, block).recordLength).toBe(10);
      expect(block).toEqual(expected);
    }
    expectClean(draft);
  });

  it("is the size of a new file after rounding, and keeps a spare volume (9.6)", () => {
    const drafts = [newDraft(), newDraft("PTS6879", "SPARE")];
    const sections = [{ volume: "TEST01", records: 16 }, { volume: "SPARE" }];
    const block = fileParameterBlock.encode({ ...PLAIN, sections });
    open(new Engine(drafts, { package: name }).task(), block, "DOUT").close();
    // Five records fill a sector, and an extent has a multiple of three.
    expect(fileParameterBlock.decode(block).sections.slice(0, 2)).toEqual([
      { volume: "TEST01", records: 30 },
      { volume: "SPARE", records: 0 },
    ]);
    expectClean(...drafts);
  });

  it("is every descriptor, where the number of indexes is zero (6.2)", () => {
    const { draft, task } = started({ package: name });
    const block = blockFor("NAMES", 1, 110).fill(0xaa, 102);
    open(task, block);
    expect([textOf(block.subarray(66, 72)), block.readUInt32BE(72), block[76]]).toEqual([
      "TEST01",
      name === "EDM" ? fileOn(draft, "I$NAMES").capacity : 0,
      2,
    ]);
    expect([...block.subarray(78)]).toEqual([1, ...PRIME, 2, ...SURNAME, ...new Array(8).fill(0xaa)]);
  });

  it("is the descriptors that fit under EDM, and all or none under SDM, which opens them all (6.2)", () => {
    const block = blockFor("NAMES", 1, 90);
    const file = open(started({ package: name }).task, block);
    expect([block[76], block[88], file.readIndexed("Berry", { index: 2 }).ok]).toEqual(
      name === "EDM" ? [1, 3, false] : [0, 0, true],
    );
  });

  it("is the identification by which READ names each index that the block lists (5.4)", () => {
    const block = blockFor("NAMES", 1, 102);
    block.set([2, 0, 0, ...SURNAME, 0, ...PRIME], 76);
    const file = open(started({ package: name }).task, block);
    expect([...block.subarray(76)]).toEqual([2, 0, 1, ...SURNAME, 2, ...PRIME]);
    expect(orThrow(file.readIndexed("888", { index: block[90] })).number).toBe(11);
  });

  it("is nothing if it fails (6.2)", () => {
    const block = blockFor("PLAIN", 0, 66);
    expect(started({ package: name }).task.open(block, "INOUT", "NPROT").ok).toBe(false);
    expect(block).toEqual(blockFor("PLAIN", 0, 66));
  });
});

describe("what OPEN writes back", () => {
  it("for an X file is its LRN, users, protection and dates (5.3 and 7.5)", () => {
    const draft = smallDraft();
    const task = new Engine(draft, { package: "ADM" }).task();
    const raw = { name: "RAW", organisation: "X", recordLength: 512, sections: [{ records: 3 }] } as const;
    const made = open(task, { ...raw, created: "830615", retention: "030" }, "DOUT");
    orThrow(made.writeDirect(2, "data"));
    made.close();
    const [first, second] = [0, 1].map(() => blockFor("RAW", 3, 88));
    second.write("991231", 78);
    for (const block of [first, second]) open(task, block);
    expect([...second.subarray(8, 11), ...second.subarray(66, 73), first[70]]).toEqual([
      2, 0, 1, 0, 0, 0, 4, 2, 0, 0, 1,
    ]);
    expect(textOf(second.subarray(78, 87))).toBe("830615030");
    expectClean(draft);
  });

  it("keeps a name in national letters, and reaches the caller through any view", () => {
    const draft = newDraft();
    fill(draft, { ...NAMES, name: "KÖP" }, [], { charset: "iso646-se" });
    const block = Uint8Array.from(blockFor("K\\P", 1, 102));
    const file = open(new Engine(draft, { charset: "iso646-se" }).task(), new DataView(block.buffer) as never);
    expect([textOf(block.subarray(16, 19)), block[9]]).toEqual(["K\\P", 26]);
    expect(orThrow(file.readParameters()).block.subarray(0, 36)).toEqual(block.subarray(0, 36));
  });
});
