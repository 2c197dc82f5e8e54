import { describe, expect, test } from "vitest";
import { toHex } from "../../../../codecs/bytes.ts";
import { recordsIn } from "../../../../formats/access/records.ts";
import { Draft, imageBytes, importFile, openImage, openVolumes, removeFile } from "../../../../formats/index.ts";
import { Refusal } from "../../../../formats/toss/index.ts";
import { bestBlocking, blockSectors, growthFor, sectorsFor } from "../../../../formats/toss/volume/blocking.ts";
import { checkUserName } from "../../../../formats/toss/volume/names.ts";
import { FREE, type NewFile, type RecordFile } from "../../../../formats/toss/volume/record-file.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { addFile, hexRecords, smallVolume, text, withField } from "../images.ts";
import { expectClean, newDraft } from "../support.ts";

const bySector = { organisation: "S", recordLength: 255, blocking: 1 } as const;
const sized = (name: string, records: number, more: Partial<NewFile> = {}): NewFile => ({
  ...bySector,
  name,
  sections: [{ records }],
  ...more,
});

/** The action is refused for this reason, and writes nothing. */
function expectRefusal(draft: Draft, reason: string, action: () => unknown) {
  const before = sha256(draft.toBytes());
  expect(action).toThrow(expect.objectContaining({ constructor: Refusal, reason }));
  expect(sha256(draft.toBytes())).toBe(before);
}

describe("blocking", () => {
  test("follows the examples in 2.4.2", () => {
    const sectors = (recordLength: number, blocking: number) =>
      blockSectors({ organisation: "S", recordLength, blocking });
    expect([sectors(40, 6), sectors(150, 3), sectors(150, 5)]).toEqual([1, 2, 3]);
    expect([bestBlocking(40), bestBlocking(150)]).toEqual([6, 5]);
  });

  test("makes extents of whole blocks and multiples of three sectors", () => {
    expect(sectorsFor({ organisation: "S", recordLength: 150, blocking: 3 }, 10)).toBe(12);
    expect(sectorsFor({ organisation: "X", recordLength: 1024, blocking: 1 }, 1)).toBe(12);
  });
});

describe("enlargement", () => {
  test("follows the example in 2.6.2", () => {
    // Four records to three sectors, so that rounding changes none of the manual's figures.
    const draft = newDraft();
    const store = openStore([draft]);
    const file = addFile(store, { name: "GROWS", recordLength: 190, blocking: 4 }, 0, 200);
    const step = growthFor(file.capacity, 10);
    store.enlarge(file, step);
    store.enlarge(file, step);
    expect([step, file.capacity, file.sections[0].extents]).toEqual([20, 240, 3]);
    expect([growthFor(file.capacity, 10), growthFor(file.capacity, 5)]).toEqual([24, 12]);
    expectClean(draft);
  });

  test("stops at 64 extents a volume and 4 sections", () => {
    const drafts = ["A", "B", "C", "D", "E"].map((name) => newDraft("PTS6879", name, { vtocEntries: 70 }));
    const store = openStore(drafts);
    const [file] = store.createFiles([sized("WIDE", 3)]);
    for (let extent = 1; extent < 64; extent++) store.enlarge(file, 1);
    expectRefusal(drafts[0], "extent-limit", () => store.enlarge(file, 1));
    for (const volume of ["B", "C", "D"]) store.enlarge(file, 1, volume);
    expectRefusal(drafts[4], "extent-limit", () => store.enlarge(file, 1, "E"));
    expect(
      openStore(drafts.toReversed())
        .named("wide")
        .sections.map(({ volumeName, capacity }) => [volumeName, capacity]),
    ).toEqual([
      ["A", 192],
      ["B", 3],
      ["C", 3],
      ["D", 3],
    ]);
    expectClean(...drafts);
  });
});

describe("allocation", () => {
  function fragmented() {
    const draft = newDraft("MEMORY", "SMALL", { sectors: 48, vtocEntries: 24 });
    const store = openStore([draft]);
    const files = store.createFiles(["A", "B", "C", "D"].map((name) => sized(name, 9)));
    store.deleteFiles([files[0], files[2]]);
    return { draft, store, files };
  }

  test("splits a file when no free extent is long enough, but never a load file", () => {
    const { draft, store } = fragmented();
    expectRefusal(draft, "no-space", () =>
      store.createFiles([sized("LOAD", 12, { organisation: "L", recordLength: 256 })]),
    );
    expect(store.createFiles([sized("SPLIT", 15)])[0].sections).toMatchObject([{ extents: 2, capacity: 15 }]);
    expectClean(draft);
  });

  test("merges free space", () => {
    const { draft, store, files } = fragmented();
    store.deleteFiles([files[1], files[3]]);
    expect(openStore([draft]).volumes[0].free).toMatchObject([{ base: 9, length: 39 }]);
  });

  test("keeps files off sectors that the container knows to be bad", () => {
    const { medium } = newDraft();
    const geometry = { cylinders: 77, heads: 1, sectors: 26, sectorSize: 128 };
    const flaws = [{ kind: "bad", offset: 13 * 256, length: 128, place: "" } as const];
    const draft = new Draft(openImage(imageBytes({ kind: "disk", payload: medium.payload, geometry, flaws }, "imd")));
    expect(addFile(openStore([draft]), { name: "SAFE" }, 30).place(1).sector).toBe(15);
    expectClean(draft);
  });

  test.each<[string, NewFile[]]>([
    ["no-space", [sized("FITS", 3), sized("HUGE", 2000)]],
    ["vtoc-full", Array.from({ length: 33 }, (_, at) => sized(`F${at}`, 1))],
    ["name-taken", [sized("first", 3)]],
    ["name-taken", [sized("SECOND2", 3, { indexes: 1 })]],
    ["bad-name", [sized("NINELONG9", 3)]],
    ["bad-name", [sized("ÅR", 3)]],
    ["bad-parameters", [sized("WIDE", 3, { recordLength: 2048 })]],
    ["bad-parameters", [sized("ODD", 3, { organisation: "X", recordLength: 300 })]],
    ["bad-parameters", [sized("TWICE", 3, { sections: [{ records: 1 }, { records: 1 }] })]],
    ["no-volume", [sized("AWAY", 3, { sections: [{ volume: "OTHER", records: 1 }] })]],
  ])("refuses with %s, and writes nothing", (reason, files) => {
    const draft = new Draft(openImage(smallVolume()));
    expectRefusal(draft, reason, () => openStore([draft]).createFiles(files));
  });

  test("refuses a volume whose VTOC has errors, and one that is no draft", () => {
    const draft = new Draft(openImage(withField(smallVolume(), 0, "base", 5001)));
    expectRefusal(draft, "damaged", () => openStore([draft]).createFiles([sized("NEW", 3)]));
    expectRefusal(draft, "damaged", () => removeFile(draft, "SECOND"));
    expectRefusal(draft, "read-only", () => openStore([newDraft().medium]).createFiles([sized("NEW", 3)]));
  });

  test("keeps the reserved names from users", () => {
    for (const name of ["TLOGFILE", "FLOGFILE", "I$0000", "$$$$A", "$MON:01", "1ST", ""]) {
      expect(() => checkUserName(name, "S"), name).toThrow(Refusal);
    }
    expect(() => checkUserName("$MON:01", "L")).not.toThrow();
  });
});

describe("a volume set", () => {
  function spanning() {
    const drafts = [newDraft("PTS6879", "ONE"), newDraft("CMOS", "TWO")];
    addFile(
      openStore(drafts),
      {
        name: "BOTH",
        sections: [
          { volume: "ONE", records: 18 },
          { volume: "TWO", records: 18 },
        ],
      },
      30,
    );
    return drafts;
  }

  test("gives a warning, and the records that are there, when a volume is left out", () => {
    for (const [at, { medium }] of spanning().entries()) {
      expect(openVolumes(medium).findings).toMatchObject([{ rule: "toss.section-absent", severity: "warning" }]);
      expect(hexRecords(medium, "BOTH")).toHaveLength([18, 12][at]);
    }
  });

  test("deletes a file only with all its sections", () => {
    const drafts = spanning();
    for (const draft of drafts) expectRefusal(draft, "incomplete", () => removeFile(draft, "BOTH"));
    removeFile(drafts, "both");
    expect(openStore(drafts).files).toEqual([]);
    expectClean(...drafts);
  });

  test("tells apart files of one name on two volumes", () => {
    const drafts = ["ONE", "TWO"].map((name) => newDraft("PTS6879", name));
    drafts.forEach((draft, at) => addFile(openStore([draft]), { name: "SAME" }, at + 1));
    const media = drafts.map(({ medium }) => medium);
    expect(openVolumes(media).files.map(({ name }) => name)).toEqual(["SAME", "SAME@TWO"]);
    expect(hexRecords(media, "SAME@TWO")).toHaveLength(2);
  });
});

describe("deleting an indexed file", () => {
  function indexed(organisation: string) {
    const draft = newDraft();
    importFile(draft, { name: "KEYED", organisation, records: ["30 C", "10 A"], keys: ["0:2", "3:1,dup"] });
    return draft;
  }

  test.each([
    ["S", "M2KEYED"],
    ["E", "I$KEYED"],
  ])("of type %s takes its index files too, and never %s alone", (type, companion) => {
    const draft = indexed(type);
    expectRefusal(draft, "bad-name", () => removeFile(draft, companion));
    expect(removeFile(draft, "KEYED").summary).toContain(companion);
    expect(sha256(draft.toBytes().subarray(0, 12 * 256))).toBe(
      sha256(
        newDraft()
          .toBytes()
          .subarray(0, 12 * 256),
      ),
    );
  });
});

describe("records", () => {
  test("past the LRN are read, and discarded ones only on request", () => {
    const draft = newDraft();
    const file = addFile(openStore([draft]), { name: "DIRECT" }, 4, 36);
    file.write(30, text("late", 40));
    file.setStatus(2, FREE);
    const numbers = (selection = {}) =>
      [...openVolumes(draft.medium).records("DIRECT", selection)].map(({ number }) => number);
    expect([numbers(), numbers({ deleted: true })]).toEqual([[1, 3, 4, 30], [2]]);
    expect(() => file.read(37)).toThrow(RangeError);
  });

  test("of an X file stop at the LRN, which counts sectors", () => {
    const draft = newDraft();
    addFile(openStore([draft]), { name: "RAW", organisation: "X", recordLength: 512, blocking: 1 }, 3).lrn = 3;
    expect(hexRecords(draft.medium, "RAW").map((hex) => hex.length / 2)).toEqual([512, 256]);
  });

  test.each([1, 2, 3])("match a plain model through random changes (seed %i)", (seed) => {
    const random = seeded(seed);
    const drafts = ["A", "B"].map((name) => newDraft("MEMORY", name, { sectors: 320, vtocEntries: 30 }));
    const store = openStore(drafts);
    const model = new Map<RecordFile, Map<number, string>>();
    function change(file: RecordFile, records: Map<number, string>, step: number) {
      const key = 1 + random.below(file.capacity);
      const keys = Array.from({ length: 1 + random.below(Math.min(40, file.capacity - key + 1)) }, (_, at) => key + at);
      const action = random.below(8);
      if (action === 0) store.enlarge(file, 1 + random.below(40), random.pick([undefined, "B"]));
      else if (action === 1) store.rename(file, `R${step}`);
      else if (action === 2) {
        store.deleteFiles([file]);
        model.delete(file);
      } else if (action === 3) {
        file.format(key, keys.at(-1));
        keys.forEach((own) => records.delete(own));
      } else {
        const bytes = random.bytes(keys.length * file.recordLength);
        file.writeRecords(key, bytes);
        keys.forEach((own, at) => records.set(own, toHex(bytes, at * file.recordLength, (at + 1) * file.recordLength)));
      }
    }
    for (let step = 0; step < 300; step++) {
      try {
        if (model.size > 0 && random.below(5) > 0) change(...random.pick([...model]), step);
        else {
          const format = { recordLength: 1 + random.below(300), blocking: 1 + random.below(6) };
          model.set(store.createFiles([sized(`F${step}`, 1 + random.below(120), format)])[0], new Map());
        }
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
      }
    }
    const reopened = openStore(drafts);
    expect(reopened.files).toHaveLength(model.size);
    for (const [{ name }, records] of model) {
      const read = [...recordsIn(reopened.named(name).usedRecords())].map(
        ({ number, bytes }) => [number, toHex(bytes)] as const,
      );
      expect(new Map(read)).toEqual(records);
    }
    expectClean(...drafts);
  });
});
