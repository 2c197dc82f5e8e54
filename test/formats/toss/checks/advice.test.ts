// Does what each refusal says, until the change goes through.
import { describe, expect, it } from "vitest";
import { InputError } from "../../../../codecs/errors.ts";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { Draft, importFile, openImage, openVolumes, removeFile, repair } from "../../../../formats/index.ts";
import { editFile } from "../../../../formats/toss/changes/edit.ts";
import { renameFile } from "../../../../formats/toss/changes/rename.ts";
import { checkVolumes, rebuildIndexes } from "../../../../formats/toss/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { sha256 } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { hasShared, sharedBytes } from "../../../support/shared.ts";
import { changed, hexRecords, smallVolume, withField } from "../images.ts";
import { keysFrom, load, people } from "../indexes/support.ts";
import { expectClean, newDraft } from "../support.ts";

const draftOf = (image: Uint8Array) => new Draft(openImage(image));

function refusalOf(change: () => unknown) {
  try {
    change();
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Takes the step that a message names. Returns what that in turn says of the file, if it stops short. */
function takeStep(draft: Draft, name: string, message: string) {
  const [, whole] = /repair --file (\S+) --accept-loss/.exec(message) ?? [];
  if (/rebuild-indexes.* --key/.test(message))
    return refusalOf(() => rebuildIndexes([draft], name, { keys: keysFrom("0:4"), acceptLoss: true }));
  const [, inTheWay] = /(\S+) already exists; mv renames/.exec(message) ?? [];
  if (inTheWay !== undefined) return refusalOf(() => renameFile([draft], inTheWay, `OLD${inTheWay.slice(0, 1)}`, {}));
  if (whole === undefined && !message.includes("platter repair -o")) throw new Error(`no step is named: ${message}`);
  const { left } = repair(draft, { system: "toss", file: whole, acceptLoss: true });
  return left.find(({ reason }) => reason.includes("cp copies") || reason.includes(name.slice(0, 6)))?.reason;
}

/** Returns the last message if it leads away from the volume, and throws if the advice goes round in a circle. */
function followAdvice(draft: Draft, name: string, change: () => unknown) {
  const heard: string[] = [];
  let message = refusalOf(change);
  while (message !== undefined && !/cp copies|import it with --replace/.test(message)) {
    if (heard.push(message) > 6) throw new Error(`the advice does not work:\n${heard.join("\n")}`);
    const answer = takeStep(draft, name, message);
    const refusal = refusalOf(change);
    message = refusal === message ? (answer ?? refusal) : refusal;
  }
  return message;
}

describe.skipIf(!hasShared)("the damaged fixtures", () => {
  const intact = () => hexRecords(openImage(sharedBytes("fixtures/names.img")), "NAMES");
  const faults = [
    ...["bad-status-byte", "blocking-factor-zero", "extent-past-the-end", "extents-overlap", "free-space-over-a-file"],
    ...["index-entry-lost", "index-out-of-order", "index-points-at-wrong-record", "lrn-past-capacity"],
  ];

  it.each(faults)("%s can be rebuilt and removed", (fault) => {
    const image = sharedBytes(`fixtures/damaged/${fault}.img`);
    const [rebuilt, emptied] = [draftOf(image), draftOf(image)];
    const rebuild = () => rebuildIndexes([rebuilt], "NAMES", { acceptLoss: true });
    expect(followAdvice(rebuilt, "NAMES", rebuild)).toBeUndefined();
    expect(hexRecords(rebuilt.medium, "NAMES")).toEqual(intact());
    expect(followAdvice(emptied, "NAMES", () => removeFile(emptied, "NAMES"))).toBeUndefined();
    expectClean(emptied);
  });
});

it("every mutant ends as a sound volume that takes changes, unless its label is gone", () => {
  const built = newDraft("MEMORY", "SMALL", { sectors: 64, vtocEntries: 12 });
  const records = people(20).map((record, at) => changed(record, 0, String(1000 + at)));
  load([built], records, ["0:4"], { name: "STAFF" });
  load([built], records, ["0:4"], { name: "TREE", organisation: "E" });
  load([built], records, [], { name: "PLAIN" });
  importFile(built, { name: "LOADER", records: ["CODE"], organisation: "L" });
  const [image, random] = [built.toBytes(), seeded(22)];
  const { directory, entries } = openStore([built]).volumes[0];
  const used = Math.max(...entries.map(({ base, length }) => base + length)) * 256;
  for (let number = 0; number < 50; number++) {
    const mutant = image.slice();
    for (let hits = 1 + random.below(2); hits > 0; hits--) {
      const places = [random.pick(entries).address + random.below(42), directory!.fsat.base * 256 + random.below(8)];
      const at = random.pick([places[0], places[0], places[0], places[1], random.below(50), random.below(used)]);
      mutant.fill(random.pick([0, 1, 3, 0x55, random.below(256)]), at, at + random.pick([1, 1, 1, 1, 40, 256]));
    }
    const draft = draftOf(mutant);
    if (refusalOf(() => openStore([draft])) !== undefined || openStore([draft]).isBeyondRepair) continue;
    const add = () => importFile(draft, { name: "NEW", records: ["X"] }, { system: "toss" });
    expect(followAdvice(draft, "NEW", add), `mutant ${number}`).toBeUndefined();
    for (const { name, recordLength, organisation } of openVolumes(draft.medium).files) {
      if ("IB".includes(organisation) || /^[IM][1$]/.test(name)) continue;
      const additions = { records: RecordBatch.of([new Uint8Array(recordLength).fill(0x5a)], { pad: 0x20 }) };
      followAdvice(draft, name, () => editFile([draft], { name, additions, settings: {} }));
      expect(followAdvice(draft, name, () => removeFile(draft, name))).toBeUndefined();
    }
    expect(checkVolumes([draft]).filter(({ severity }) => severity === "error")).toEqual([]);
  }
});

describe("a stated record format", () => {
  const volume = smallVolume();
  const lost = withField(withField(volume, 0, "blocking", 0), 0, "recordLength", 0);

  it("is asked for when none can be inferred, and taken", () => {
    const draft = draftOf(lost);
    expect(repair(draft).left[0].reason).toContain("--file with --record-length and --blocking");
    repair(draft, { file: "first", recordLength: 40, blocking: 6 });
    expect(sha256(draft.toBytes())).toBe(sha256(volume));
  });

  it.each([
    [40, 5, "hold more used records"],
    [41, 6, "neither used nor free"],
    [40, 25, "would not fill the 6 sectors"],
  ])("of %i by %i is refused", (recordLength, blocking, reason) => {
    expect(() => repair(draftOf(lost), { recordLength, blocking })).toThrow(reason);
  });

  it("may not take a block's padding for records", () => {
    const draft = newDraft();
    load([draft], people(30), [], { blocking: 5 });
    expect(() => repair(draft, { file: "PEOPLE", blocking: 9 })).toThrow("Its sectors show");
    expectClean(draft);
  });
});

it("a file whose other volume is lost can be made whole", () => {
  const drafts = ["ONE", "TWO"].map((name) => newDraft("MEMORY", name, { sectors: 64 }));
  load(drafts, people(1000), []);
  for (const draft of drafts) {
    const here = hexRecords(draft.medium, "PEOPLE");
    const additions = { records: RecordBatch.of([]) };
    followAdvice(draft, "PEOPLE", () => editFile([draft], { name: "PEOPLE", additions, settings: {} }));
    expect(hexRecords(draft.medium, "PEOPLE")).toEqual(here);
    expectClean(draft);
  }
});
