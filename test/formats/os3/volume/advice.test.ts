import { describe, expect, it } from "vitest";
import {
  Draft,
  imageBytes,
  importFile,
  openImage,
  removeFile,
  repair,
  salvageVolumes,
} from "../../../../formats/index.ts";
import { transfer } from "../../../../formats/os3/changes/transfer.ts";
import { seeded } from "../../../support/random.ts";
import {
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
import { library } from "../sat/made.ts";

const KEYED = numbered(300).map((line, at) => `${1000 + at} ${line}`);
const PLAIN = numbered(200);
// KEYED has tracks 2 and 3 and its index track 4; PLAIN has 5 and 6; VARIED has 7.
const [KEYED_1, KEYED_2, PLAIN_1, PLAIN_2] = [1, 2, 3, 4].map((label) => TRACK + label * 256);

function sound() {
  const draft = shortPack(14);
  importFile(draft, { name: "KEYED", records: KEYED, recordLength: 40, keys: ["0:4"] }, { rcb: "yes" });
  importFile(draft, { name: "PLAIN", records: PLAIN, recordLength: 60 });
  importFile(draft, { name: "VARIED", records: numbered(50) }, { rcfm: "var" });
  return draft.toBytes();
}

const SOUND = sound();
const draftOf = (bytes: Uint8Array) => new Draft(openImage(bytes));
const changed = (offset: number, ...values: number[]) => {
  const bytes = SOUND.slice();
  bytes.set(values, offset);
  return bytes;
};
const errorsIn = (draft: Draft) => faultsOf(draft).filter(({ severity }) => severity === "error");

function refusalOf(draft: Draft, name: string) {
  try {
    importFile(draft, { name, records: ["NEW"] });
    return "";
  } catch (error) {
    if (!/^(Input|Usage)Error$/.test((error as Error).name)) throw error;
    return (error as Error).message;
  }
}

function madeWhole(draft: Draft) {
  const tape = openImage(imageBytes(transfer(draft.medium).image));
  const { image } = transfer(tape);
  return draftOf(image.kind === "disk" ? image.payload.read(0, 20 * TRACK).slice() : new Uint8Array());
}

/** Does what the messages say, and nothing else, until the pack takes a file and has no errors. */
function followAdvice(bytes: Uint8Array) {
  let draft = draftOf(bytes);
  const first = refusalOf(draft, "FIRST");
  if (/no VTOC.*--salvage/.test(first)) return expect(salvageVolumes(draft.medium).files.length).toBeGreaterThan(0);
  if (first.includes("make it whole")) draft = madeWhole(draft);
  else expect(first).toMatch(/^$|platter repair/);
  for (const { reason } of repair(draft, { acceptLoss: true }).left) {
    const [, name] = /^(.*) (?:still has errors|is a library).*platter rm/.exec(reason) ?? [];
    if (name !== undefined) removeFile(draft, name);
  }
  let last = refusalOf(draft, "LAST");
  if (last.includes("make it whole")) last = refusalOf((draft = madeWhole(draft)), "LAST");
  expect([last, errorsIn(draft)]).toEqual(["", []]);
  return expect(textsOf(draft, "LAST")).toEqual(["NEW"]);
}

describe("the advice works", () => {
  it.each([
    ["Platter's files", SOUND, 7],
    ["a library", library().bytes, 3],
  ])("on damaged packs of %s", (_, whole, labels) => {
    for (let seed = 1; seed <= 36; seed++) {
      const random = seeded(seed);
      const bytes = whole.slice(0, seed % 6 === 0 ? TRACK + 2048 + random.below(12 * TRACK) : undefined);
      const label = TRACK + random.below(labels) * 256;
      const field = random.pick([0, 44, 48, 52, 59, 63, 66, 105, 107, 111, 115, 135, 144, 150, 166]);
      if (seed % 6 === 1) bytes.fill(0, label, label + 256);
      else if (seed % 6 === 2) bytes[(2 + random.below(11)) * TRACK + random.below(600)] ^= 1 + random.below(255);
      else if (seed % 6 > 2)
        bytes[label + field + random.below(4)] = random.pick([0, 1, 2, 3, 5, 7, random.below(256)]);
      try {
        followAdvice(bytes);
      } catch (error) {
        throw new Error(`seed ${seed}: ${String(error)}`, { cause: error });
      }
    }
  });
});

describe("repair", () => {
  it.each([
    ["the VTOC's extent", changed(TRACK + 105 + 6, 0xff)],
    ["a link to a format 2 label", changed(KEYED_1 + 139, 39)],
    ["a format 1 label's identifier", changed(KEYED_1 + 44, 0)],
    ["the record size in a format 1 label", changed(PLAIN_1 + 66, 0, 0)],
    ["the record size in a description", changed(PLAIN_2 + 147, 77)],
  ])("derives %s", (_, bytes) => {
    const draft = draftOf(bytes);
    repair(draft);
    expect(Buffer.compare(draft.toBytes(), SOUND)).toBe(0);
  });

  it.each([
    ["an extent that runs into the next file", changed(KEYED_1 + 114, 6)],
    ["an extent on another file", changed(PLAIN_1 + 110, 2)],
    ["a table that points at another file", changed(PLAIN_2 + 49, 2)],
    ["a table that points at free tracks", changed(KEYED_2 + 49, 10)],
    ["a lost format 1 label", SOUND.slice().fill(0, PLAIN_1, PLAIN_1 + 256)],
    ["an unprintable name", changed(PLAIN_1 + 1, 0)],
  ])("keeps every record after %s, once loss is accepted", (_, bytes) => {
    const draft = draftOf(bytes);
    expect(
      repair(draft)
        .left.map(({ reason }) => reason)
        .join(),
    ).toContain("--accept-loss");
    expect(Buffer.compare(draft.toBytes(), bytes)).toBe(0);
    repair(draft, { acceptLoss: true });
    const [keyed, plain] = volumesOf(draft).files;
    expect([textsOf(draft, keyed.name, { index: 1 }), textsOf(draft, plain.name)]).toEqual([KEYED, PLAIN]);
    expectSound(draft);
  });

  it("gives each of two files that read the same tracks a copy", () => {
    const pack = new HandMadePack();
    for (const name of ["ONE", "TWO"]) pack.addMiram(name, 20, [[7, 1]], padded(PLAIN, 20));
    const draft = draftOf(pack.bytes);
    repair(draft, { acceptLoss: true });
    expect([textsOf(draft, "ONE"), textsOf(draft, "TWO")]).toEqual([PLAIN, PLAIN]);
    expectSound(draft);
  });

  it("keeps each whole record of a cut file, and says which keys had no room", () => {
    const draft = draftOf(SOUND.slice(0, 2 * TRACK + 270 * 41 + 17));
    expect([repair(draft).changes, rulesOf(draft)]).toEqual([[], expect.arrayContaining(["os3.data-missing"])]);
    const { changes, losses } = repair(draft, { acceptLoss: true });
    expect(changes.map(({ description }) => description).join()).toContain("--key 0:4");
    expect([textsOf(draft, "KEYED"), losses[0].lost?.count]).toEqual([
      [...KEYED.slice(0, 270), expect.stringMatching(/^1270 RECORD 271/)],
      30,
    ]);
    expect(rulesOf(draft)).toEqual(["os3.past-count"]);
  });

  it("takes a record length from the user, if the bytes bear it out", () => {
    const pack = new HandMadePack();
    pack.addMiram("OLD", 0, [[7, 1]], padded(PLAIN, 30));
    const draft = draftOf(pack.bytes);
    expect(() => repair(draft, { file: "old", recordLength: 47 })).toThrow("looks like records of 30 bytes");
    expect(() => repair(draft, { recordLength: 30 })).toThrow("--file and --record-length together");
    repair(draft, { file: "old", recordLength: 30 });
    expect(textsOf(draft, "OLD")).toEqual(PLAIN);
    expectSound(draft);
  });
});

it("removes the damaged file itself, and no other", () => {
  const draft = draftOf(changed(KEYED_1 + 111, 0xff));
  expect(() => removeFile(draft, "PLAIN")).toThrow("platter repair");
  removeFile(draft, "KEYED");
  expect(textsOf(draft, "PLAIN")).toEqual(PLAIN);
  expectSound(draft);
});
