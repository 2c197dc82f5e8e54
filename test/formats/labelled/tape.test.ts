import { describe, expect, it } from "vitest";
import { ebcdic037, PlatterError } from "../../../codecs/index.ts";
import {
  decodeImage,
  Draft,
  imageBytes,
  openImage,
  openVolumes,
  removeFile,
  repair,
  validate,
} from "../../../formats/index.ts";
import { itemsOf, TAPE_MARK, type TapeItem } from "../../../formats/media/index.ts";
import { blocked } from "../../../formats/media/labels/block.ts";
import type { RecordFormat } from "../../../formats/media/labels/format.ts";
import { newSection, newVolumeLabel, volumeItems } from "../../../formats/media/labels/write.ts";
import { seeded } from "../../support/random.ts";
import { filled, mutated, shapeOf, tapeIn } from "../media/support.ts";
import { expectDumpEncodesBack, namesOn, newTape, rulesBroken, textsOf, withFile } from "./support.ts";

const LINES = ["ONE", "TWO", "SIX", "TEN"];
const tapeOf = (items: Iterable<TapeItem>, badBlocks?: Set<number>) =>
  tapeIn(imageBytes({ kind: "tape", items, badBlocks }));
const text = (characters: string) => ebcdic037.encode(characters);

/** Items 0-3 are VOL1, HDR1, HDR2 and a mark; 4-6 two blocks and a mark; 7-9 EOF1, EOF2 and a mark; B starts at 10. */
const twoFiles = (options = {}) =>
  ["A", "B"].reduce((tape, name) => withFile(tape, name, LINES, { blockSize: 6 }), newTape(options));

function edited(edit: (items: TapeItem[]) => unknown, tape = twoFiles()) {
  const items = [...itemsOf(tape)].map((item) => (item === TAPE_MARK ? item : item.slice()));
  edit(items);
  return tapeOf(items);
}
const put = (items: TapeItem[], index: number, at: number, characters: string) =>
  (items[index] as Uint8Array).set(text(characters), at);

describe("writing a labelled tape", () => {
  it("puts each field of the labels in its column", () => {
    const [vol1, hdr1, hdr2, , , , , eof1] = [...itemsOf(twoFiles({ owner: "ME" }))].map((item) =>
      item === TAPE_MARK ? item : ebcdic037.decode(item).trimEnd(),
    );
    expect(vol1).toBe("VOL1TAPE010                              ME");
    expect(hdr1).toBe("HDR1A                TAPE0100010001       83152 000000000000PLATTER");
    expect(hdr2).toBe("HDR2F000060000330                     B");
    expect(eof1).toBe("EOF1A                TAPE0100010001       83152 000000000002PLATTER");
  });

  describe.each([{}, { labelCode: "ascii" }, { blockNumbers: "yes" }, { labelCode: "ascii", blockNumbers: "yes" }])(
    "%j",
    (form) => {
      it.each(["F", "FB", "V", "VB", "VS", "VBS", "D", "DB", "S", "SB", "U"])(
        "gives back %s records",
        (recordFormat) => {
          const random = seeded(5);
          const longest = recordFormat.includes("S") ? 300 : 40;
          const lines = Array.from({ length: 30 }, (_, index) =>
            `${index}`.padEnd(recordFormat[0] === "F" ? 20 : random.below(longest), "."),
          );
          const blockPrefix = "labelCode" in form ? 4 : 0;
          const tape = withFile(newTape(form), "DATA", lines, {
            recordFormat,
            blockSize: 100 + blockPrefix,
            blockPrefix,
          });
          expect(textsOf(tape, "data")).toEqual(lines);
          expect(openVolumes(tape).files[0].organisation[0]).toBe(recordFormat[0]);
          expect(rulesBroken(tape)).toEqual([]);
          expectDumpEncodesBack(tape);
        },
      );

      it("is after a removal as if the file had never been there", () => {
        const draft = new Draft(twoFiles(form));
        removeFile(draft, "a");
        const { file } = withFile(newTape(form), "B", LINES, { blockSize: 6 });
        expect(draft.toBytes()).toEqual(file.read(0, file.size));
        removeFile(draft, "b");
        expect([shapeOf(tapeIn(draft.toBytes())), rulesBroken(draft.medium)]).toEqual([shapeOf(newTape(form)), []]);
      });
    },
  );

  it("makes labels 83 bytes when blocks are numbered", () => {
    expect(shapeOf(withFile(newTape({ blockNumbers: "yes" }), "A", LINES))).toBe("83 83 83 | 15 | 83 83 | |");
  });

  it("keeps what lies beyond the end of the volume", () => {
    const tape = withFile(
      edited((items) => items.push(filled(500, 1))),
      "C",
      LINES,
    );
    expect(shapeOf(tape)).toMatch(/12 \| 80 80 \| \| 500$/);
    expect([namesOn(tape), rulesBroken(tape)]).toEqual([["A", "B", "C"], ["data-beyond-end"]]);
  });

  it("refuses what it cannot store, and a damaged tape", () => {
    expect(() => withFile(twoFiles(), "a", LINES)).toThrow("named A already");
    expect(() => withFile(newTape(), "X".repeat(18), LINES)).toThrow("1 to 17");
    expect(() => withFile(newTape(), "A", LINES, { blockSize: 10 })).toThrow("whole number of records");
    expect(() => withFile(newTape(), "A", ["X", ""], { recordFormat: "U" })).toThrow("record 2 is empty");
    expect(() => withFile(newTape(), "A", LINES, { recordFormat: "VB", blockSize: 10 })).toThrow("room for 2");
    expect(() => withFile(newTape({ labelCode: "ascii" }), "A", ["^^"])).toThrow("padding");
    expect(() =>
      withFile(
        edited((items) => items.splice(15)),
        "C",
        LINES,
      ),
    ).toThrow("is not changed");
  });
});

describe("reading a labelled tape", () => {
  it.each<[string, (items: TapeItem[]) => unknown, string[]]>([
    ["no VOL1", (items) => items.shift(), ["no-volume-label"]],
    ["a damaged HDR1", (items) => put(items, 1, 0, "XX"), ["lost-label"]],
    ["a damaged HDR2", (items) => put(items, 2, 0, "XX"), ["lost-label"]],
    ["no header labels", (items) => items.splice(10, 3), ["lost-label"]],
    ["the remains of a file beyond its end", (items) => items.splice(10, 2), ["data-beyond-end"]],
    ["no last tape mark", (items) => items.pop(), ["no-end-mark"]],
    ["no trailer labels", (items) => items.splice(7, 3), ["lost-label"]],
    ["no tape mark before the data", (items) => items.splice(3, 1), ["wrong-tape-marks"]],
    ["none after it", (items) => items.splice(6, 1), ["wrong-tape-marks"]],
    ["one inside it", (items) => items.splice(5, 0, TAPE_MARK), ["wrong-tape-marks"]],
    ["an end before the trailer", (items) => items.splice(15), ["ends-before-trailer"]],
    ["another name in the trailer", (items) => put(items, 7, 4, "Z"), ["labels-differ"]],
    ["a wrong count", (items) => put(items, 7, 54, "000009"), ["block-count"]],
    ["a jump in file numbers", (items) => put(items, 10, 31, "0007"), ["file-sequence"]],
    ["user labels", (items) => items.splice(3, 0, text("UHL1".padEnd(80))), []],
  ])("gets every record from a tape with %s", (_, edit, rules) => {
    const tape = edited(edit);
    expect([textsOf(tape, "A"), textsOf(tape, "B"), rulesBroken(tape)]).toEqual([LINES, LINES, rules]);
    expectDumpEncodesBack(tape);
  });

  it("names blank and repeated files", () => {
    const renamed = (name: string) => edited((items) => [1, 10].forEach((index) => put(items, index, 4, name)));
    expect([namesOn(renamed(" ")), namesOn(renamed("A"))]).toEqual([
      ["FILE1", "FILE2"],
      ["A", "A#2"],
    ]);
  });

  it("tells EBCDIC 15 from 25, and one code page from another", () => {
    const tape = withFile(newTape(), "A", [Uint8Array.of(0x15, 0x25, 0x4a, 0x5a)]);
    expect([textsOf(tape, "A"), textsOf(tape, "A", { charset: "cp500" })]).toEqual([["\x85\n¢!"], ["\x85\n[]"]]);
  });

  it("marks the records of a bad block, and no others", () => {
    const tape = tapeOf(itemsOf(twoFiles()), new Set([4]));
    expect([...openVolumes(tape).records("A")].map(({ doubt }) => doubt !== undefined)).toEqual([
      false,
      false,
      true,
      true,
    ]);
    expect(validate(tape)).toMatchObject([{ file: "A", message: expect.stringContaining("records 3-4") }]);
  });

  it("reports a block number that is out of step once", () => {
    const tape = edited((items) => items.splice(4, 1), twoFiles({ blockNumbers: "yes" }));
    expect(validate(tape)).toMatchObject([
      { rule: "labelled-tape.block-number", count: 1 },
      { rule: "labelled-tape.block-count" },
    ]);
  });

  it("shows labels and records in a dump", () => {
    const dump = [...decodeImage(twoFiles({ blockNumbers: "yes" }))].join("");
    for (const expected of ["A HDR1 label", "tape.numbered-hdr2", "1983-06-01", "B record 4"])
      expect(dump).toContain(expected);
  });

  it("raises a block count, and lowers one only if the loss is accepted", () => {
    const { file } = twoFiles();
    const [low, high] = ["000001", "000009"].map((count) => new Draft(edited((items) => put(items, 7, 54, count))));
    expect(repair(low)).toMatchObject({ changes: [{ bytes: [{ before: "f1", after: "f2" }] }], findings: [] });
    expect(repair(high)).toMatchObject({ isStopped: true, changes: [], losses: [{ file: "A" }] });
    const accepted = repair(high, { acceptLoss: true });
    expect(accepted).toMatchObject({ changes: [{ bytes: [{ before: "f9", after: "f2" }] }], findings: [] });
    for (const draft of [low, high]) expect(draft.toBytes()).toEqual(file.read(0, file.size));
  });

  it("survives damage, and says so whenever the list of files changes", () => {
    const { file } = withFile(twoFiles(), "C", ["X".repeat(90), "Y"], { recordFormat: "VBS", blockSize: 40 });
    for (let seed = 0; seed < Number(process.env.PLATTER_MUTANTS ?? 200); seed++) {
      const medium = openImage(mutated(file.read(0, file.size), seeded(seed)));
      const findings = validate(medium);
      expectDumpEncodesBack(medium);
      if (findings.length === 0) expect(namesOn(medium), `seed ${seed}`).toEqual(["A", "B", "C"]);
      try {
        repair(new Draft(medium));
      } catch (error) {
        expect(error).toBeInstanceOf(PlatterError);
      }
    }
  });
});

describe("a file over two volumes", () => {
  const form = { charset: ebcdic037, isNumbered: false };
  const format: RecordFormat = {
    kind: "V",
    isBlocked: true,
    isSpanned: true,
    blockLength: 20,
    recordLength: 44,
    prefixLength: 0,
    charset: ebcdic037,
  };
  const lines = ["FIRST", "A RECORD THAT RUNS OVER THE END", "LAST"];
  const blocks = [...blocked(lines.map(text), format)];
  function volume(volumeSequence: number, own: Uint8Array[], ending: "EOF" | "EOV") {
    const section = newSection({ file: { name: "BIG", volumeSequence }, format }, own, form, ending);
    return tapeOf(volumeItems([newVolumeLabel(`VOL${volumeSequence}`, "", form)], [section], form));
  }
  const [first, second] = [volume(1, blocks.slice(0, 2), "EOV"), volume(2, blocks.slice(2), "EOF")];

  it("reads whole, in either order", () => {
    expect([textsOf([first, second], "BIG"), textsOf([second, first], "BIG")]).toEqual([lines, lines]);
    expect(rulesBroken([second, first])).toEqual([]);
  });

  it("is no error when one is not given, but cannot be removed", () => {
    expect([rulesBroken(first), rulesBroken(second)]).toEqual([["volume-not-given"], ["volume-not-given"]]);
    expect([...openVolumes(second).records("BIG")][0].doubt).toContain("lacks its first segment");
    expect(() => removeFile(new Draft(first), "BIG")).toThrow("not given");
  });

  it("is removed from both", () => {
    const drafts = [new Draft(first), new Draft(second)];
    removeFile(drafts, "BIG");
    expect(drafts.map(({ medium }) => [namesOn(medium), rulesBroken(medium)])).toEqual([
      [[], []],
      [[], []],
    ]);
  });

  it("reports a lost segment", () => {
    expect(rulesBroken(volume(1, blocks.slice(1), "EOF"))).toEqual(["broken-span"]);
  });
});
