import { describe, expect, it } from "vitest";
import { Draft, importFile, openImage, removeFile, repair } from "../../../../formats/index.ts";
import { MiramFile } from "../../../../formats/os3/miram/miram-file.ts";
import { findFile } from "../../../../formats/os3/volume/files.ts";
import { WritablePack } from "../../../../formats/os3/volume/writable-pack.ts";
import { ebcdic, expectSound, faultsOf, rulesOf, shortPack, textsOf, TRACK, volumesOf } from "../packs.ts";

const lines = Array.from({ length: 40 }, (_, index) => `${100 + ((index * 7) % 40)} PART ${index + 1}`);
const [DATA, FORMAT_1, LABEL] = [2 * TRACK, TRACK + 256, TRACK + 512 + 144];
const [COUNT, KEY_1_LOCATION] = [LABEL + 11, LABEL + 26];
const KEYS = ["0:3"];
/** Each has slots of 32 bytes, 8 to a sector. */
const FORMS = {
  fixed: [32, {}],
  "fixed-rcb": [31, { rcb: "yes" }],
  variable: [28, { rcfm: "var" }],
  "variable-rcb": [28, { rcfm: "var", rcb: "yes" }],
} as const;
type Form = keyof typeof FORMS;

function packOf(form: Form, keys: string[] = []) {
  const [draft, [recordLength, options]] = [shortPack(8), FORMS[form]];
  importFile(draft, { name: "F", records: lines, recordLength, keys }, options);
  return draft.toBytes();
}

function repaired(bytes: Uint8Array, acceptLoss = false) {
  const draft = new Draft(openImage(bytes));
  return { ...repair(draft, { acceptLoss }), bytes: draft.toBytes() };
}

const isSame = (left: Uint8Array, right: Uint8Array) => Buffer.compare(left, right) === 0;
const errorsOf = (bytes: Uint8Array) => faultsOf(bytes).filter(({ severity }) => severity === "error");

describe.each(Object.keys(FORMS) as Form[])("a %s file", (form) => {
  it("names the records of a zeroed sector by key, and keeps the keys until the loss is accepted", () => {
    const bytes = packOf(form, KEYS).fill(0, DATA + 256, DATA + 512);
    const records = lines.slice(8, 16).map((line, at) => ({ number: 9 + at, key: line.slice(0, 3) }));
    expect(faultsOf(bytes)).toMatchObject([{ rule: "os3.lost-records", lost: { count: 8, records } }]);
    expect(repaired(bytes).isStopped).toBe(true);
    const mended = repaired(bytes, true).bytes;
    expect(errorsOf(mended)).toEqual([]);
    expect(textsOf(mended, "F", { index: 1 })).toEqual(lines.toSpliced(8, 8).sort());
  });

  it.each([0, 20, 39, 41, 200])("gives just its records under a count of %i, and is mended", (count) => {
    const bytes = packOf(form, KEYS).with(COUNT, count);
    expect(textsOf(bytes, "F")).toEqual(lines);
    expect(volumesOf(bytes).account("F")).toMatchObject({
      doubtful: Math.max(0, 40 - count),
      lost: 0,
      isComplete: false,
    });
    expect(isSame(repaired(bytes).bytes, packOf(form, KEYS))).toBe(true);
  });

  it("names what a cut takes", () => {
    const losses = faultsOf(packOf(form).subarray(0, DATA + 38 * 32)).flatMap(({ lost }) => lost ?? []);
    expect(losses).toEqual([{ count: 2, records: [{ number: 39 }, { number: 40 }] }]);
  });
});

describe("data past the count that nothing vouches for", () => {
  const bytes = packOf("fixed").with(COUNT, 39);

  it("is given as doubtful, and repair leaves it", () => {
    expect([...volumesOf(bytes).records("F")].at(-1)).toMatchObject({ number: 40, doubt: expect.any(String) });
    expect(rulesOf(bytes)).toEqual(["os3.past-count"]);
    expect(repaired(bytes, true).changes).toEqual([]);
  });

  it("is not written over by a program", () => {
    const packs = [new WritablePack(new Draft(openImage(bytes)))];
    expect(() => MiramFile.open(packs, findFile(packs, "F")!).write(new Uint8Array(32), false)).toThrow(
      /would destroy/,
    );
  });
});

describe("one spoilt byte", () => {
  it.each([0x00, 0x90, 0xff])("a control byte of %i is restored from the index", (value) => {
    const bytes = packOf("fixed-rcb", KEYS).with(DATA + 32, value);
    expect(volumesOf(bytes).account("F")).toMatchObject({ lost: value === 0 ? 0 : 1, isComplete: false });
    expect(isSame(repaired(bytes).bytes, packOf("fixed-rcb", KEYS))).toBe(true);
  });

  it("a record that seems deleted, against the count alone, is a loss", () => {
    const bytes = packOf("fixed-rcb").with(DATA + 32, 0x80);
    expect(faultsOf(bytes)).toMatchObject([{ lost: { count: 1, records: [{ number: 2 }] } }]);
    expect(repaired(bytes).isStopped).toBe(true);
  });

  it("a record's key is not erased from the index unasked, and may then repeat another", () => {
    const bytes = packOf("fixed-rcb", KEYS).with(DATA + 32 + 2, ebcdic("2")[0]);
    expect(repaired(bytes)).toMatchObject({
      isStopped: true,
      losses: [{ lost: { records: [{ number: 2, key: "107" }] } }],
    });
    const mended = repaired(bytes, true).bytes;
    expect([errorsOf(mended), textsOf(mended, "F")[1]]).toEqual([[], "127 PART 2"]);
  });

  it("a key's place in the label is found again, and loses nothing", () => {
    const bytes = packOf("fixed", KEYS).with(KEY_1_LOCATION, 5);
    expect(isSame(repaired(bytes).bytes, packOf("fixed", KEYS))).toBe(true);
  });

  it.each([0, 6, 200])("a descriptor's length of %i cuts no text off", (length) => {
    const bytes = packOf("variable").with(DATA + 1, length);
    const [first] = volumesOf(bytes).records("F");
    expect([first.bytes.subarray(0, 10), typeof first.doubt]).toEqual([ebcdic(lines[0]), "string"]);
    expect(faultsOf(bytes)).toHaveLength(1);
    expect(errorsOf(repaired(bytes, true).bytes)).toEqual([]);
  });
});

it("counts a fault once, however often the file is read and checked", () => {
  const volumes = volumesOf(packOf("variable", KEYS).fill(0, DATA, DATA + 256));
  for (const index of [undefined, 1, undefined]) Array.from(volumes.records("F", { index }));
  volumes.check();
  expect(volumes.findings.filter(({ severity }) => severity !== "note")).toMatchObject([
    { count: 1, lost: { count: 8 } },
  ]);
});

it("renumbers no later volume around a wrong count, and takes a gap between volumes for a loss", () => {
  const drafts = ["A", "B", "C"].map((serial) => shortPack(3, serial));
  importFile(drafts, { name: "F", records: lines.slice(0, 25), recordLength: 1000 });
  expect(faultsOf([drafts[0], drafts[2]])).toMatchObject([{ rule: "os3.volume-missing", lost: {} }]);
  drafts[0].payload.write(COUNT, Uint8Array.of(9));
  expect(Array.from(volumesOf(drafts).records("F"), ({ number }) => number)).toEqual(
    lines.slice(0, 25).map((_, at) => at + 1),
  );
  repair(drafts);
  expectSound(drafts);
});

it("keeps the trace of a file with one label blank and the other like a format 5", () => {
  const bytes = packOf("fixed")
    .fill(0, FORMAT_1, FORMAT_1 + 512)
    .with(FORMAT_1 + 44, 0xf5);
  expect(repaired(bytes).isStopped).toBe(true);
});

it.each([256, 512])("keeps the tracks and the trace of a file that has lost %i bytes of its labels", (length) => {
  const bytes = packOf("fixed").fill(0, FORMAT_1, FORMAT_1 + length);
  expect(repaired(bytes).changes).toEqual([]);
  const draft = new Draft(openImage(bytes));
  expect(importFile(draft, { name: "NEW", records: ["A"] }).warnings).toHaveLength(1);
  expect(draft.toBytes().subarray(DATA, DATA + 10)).toEqual(ebcdic(lines[0]));
  removeFile(draft, "NEW");
  expect(faultsOf(draft)).toMatchObject([{ lost: {} }]);
});
