import { describe, expect, it } from "vitest";
import { Draft, openImage } from "../../../../formats/media/index.ts";
import { Engine, orThrow, type EngineOptions } from "../../../../formats/toss/engine/index.ts";
import { expectClean, newDraft } from "../support.ts";
import { fileOn, fill, NAMES, open, PEOPLE, person, PLAIN, recordOf, returned, texts } from "./support.ts";

const ADA = person("Zorn", "Ada", "F", "999");
const [NEW_VOLUME, THROUGHPUT, NOT_OPERABLE] = [
  [0, 10],
  [0, 7, 14],
  [0, 15],
].map((bits) => [2, bits, 0, 0]);

const volume = (name: string) => newDraft("MEMORY", name, { sectors: 96, vtocEntries: 12 });

/** NAMES on the volume FIXED, and its indexes with PLAIN on DISC. */
function twoDrives(options: EngineOptions = {}) {
  const [fixed, disc] = [volume("FIXED"), volume("DISC")];
  fill([fixed, disc], { ...NAMES, indexVolume: "DISC" }, PEOPLE, { package: options.package });
  fill(disc, PLAIN, ["one", "two", "three"]);
  fill(fixed, { ...PLAIN, name: "STAYS" }, ["here"]);
  const engine = new Engine([fixed, disc], options);
  return { fixed, disc, engine, task: engine.task() };
}

describe.each(["SDM", "EDM"] as const)("under %s", (name) => {
  it("a volume is unknown until it is mounted, and after it is dismounted (10.4)", () => {
    const { fixed, disc } = twoDrives({ package: name });
    const engine = new Engine(fixed, { package: name });
    const task = engine.task();
    const stays = open(task, { name: "STAYS", growthFactor: 100 }, "INOUT");
    const onDisc = { name: "PLAIN", sections: [{ volume: "DISC" }] };
    expect([task.open(onDisc).returnStatus, task.open("NAMES").ok]).toEqual([9, false]);
    expect([engine.mount(disc), engine.drives]).toEqual([2, ["FIXED", "DISC"]]);
    for (const file of [open(task, onDisc), open(task, "NAMES")]) orThrow(file.close());
    expect([engine.dismount("disc"), engine.drives, task.open(onDisc).returnStatus]).toEqual([
      [],
      ["FIXED", undefined],
      9,
    ]);
    for (let count = 0; count < 20; count++) orThrow(stays.writeSequential("more"));
    orThrow(stays.close());
    expect(fileOn(fixed, "STAYS").lrn).toBe(21);
    expectClean(fixed, disc);
  });

  it("files left open give bit 15, then bit 10, and take only CLOSE (10.3)", () => {
    const { fixed, disc, engine, task } = twoDrives({ package: name });
    const [plain, names, stays] = ["PLAIN", "NAMES", "STAYS"].map((file) => open(task, file, "INOUT", "PROT"));
    const tried = () =>
      [plain.readSequential(), plain.writeSequential("x"), plain.readParameters(), names.writeIndexed(ADA)].map(
        returned,
      );
    expect(engine.dismount("DISC")).toEqual(["PLAIN", "NAMES"]);
    expect(tried()).toEqual(new Array(4).fill(NOT_OPERABLE));
    expect(engine.mount(disc)).toBe(2);
    expect(tried()).toEqual(new Array(4).fill(NEW_VOLUME));
    expect(returned(engine.task().open("PLAIN", "INOUT", "PROT"))).toEqual(NEW_VOLUME);
    expect([recordOf(stays.readDirect(1)), plain.close().ok, names.close().ok]).toEqual(["here", true, true]);
    orThrow(open(task, "NAMES", "INOUT").writeIndexed(ADA));
    expect(texts(open(task, "PLAIN").records())).toEqual(["one", "two", "three"]);
    orThrow(engine.close());
    expectClean(fixed, disc);
  });

  it("CLOSE writes to neither volume after a change, and says what was lost (10.3)", () => {
    const { fixed, disc, engine, task } = twoDrives({ package: name });
    const file = open(task, { name: "PLAIN", ioOption: name === "SDM" ? "basic with delay" : "basic" }, "INOUT");
    orThrow(file.writeSequential("four"));
    const other = volume("DISC");
    fill(other, PLAIN, ["another"]);
    engine.dismount("DISC");
    engine.mount(other);
    const before = [disc, other].map((draft) => Buffer.from(draft.toBytes()));
    engine.flush();
    const lost = name === "SDM" ? "its LRN of 4 and its delayed block" : "its LRN of 4";
    expect(file.drop()).toMatchObject({
      condition: "new volume loaded",
      message: expect.stringMatching(`without ${lost}$`),
    });
    expect([disc, other].map((draft, at) => before[at].equals(draft.toBytes()))).toEqual([true, true]);
    expect(texts(open(task, "PLAIN").records())).toEqual(["another"]);
    expectClean(fixed, disc);
  });

  it.each([
    ["throughput error", THROUGHPUT],
    ["not operable", NOT_OPERABLE],
  ] as const)("a drive's %s changes nothing, and moves the pointers as any I/O error (6.6 to 6.9)", (fault, status) => {
    const { fixed, disc, engine, task } = twoDrives({ package: name });
    const [plain, names] = ["PLAIN", "NAMES"].map((file) => open(task, file, "INOUT"));
    const before = Buffer.from(disc.toBytes());
    engine.setDriveFault("DISC", fault);
    const steps = [
      () => plain.readSequential(),
      () => plain.readDirect(3),
      () => plain.rewriteCurrent("x"),
      () => plain.discardDirect(2),
      () => plain.writeSequential("x"),
    ];
    expect(steps.map((step) => [returned(step()), plain.currentRecordNumber, plain.controlWord])).toEqual(
      [1, 3, 1, 2, 2].map((word) => [status, 1, word]),
    );
    const made = { ...PLAIN, name: "NEW", sections: [{ volume: "DISC", records: 5 }] };
    for (const outcome of [names.discardIndexed("888"), task.open("PLAIN"), task.open(made, "DOUT")])
      expect(returned(outcome)).toEqual(status);
    expect(before.equals(disc.toBytes())).toBe(true);
    engine.setDriveFault("DISC");
    expect([recordOf(plain.readSequential()), names.readIndexed("888").ok]).toEqual(["two", true]);
    orThrow(engine.close());
    expectClean(fixed, disc);
  });
});

describe("a transaction", () => {
  function midway() {
    const on = twoDrives();
    const [stays, names] = ["STAYS", "NAMES"].map((name) => open(on.task, { name, logging: "transaction" }, "INOUT"));
    orThrow(stays.rewriteDirect(1, "changed"));
    orThrow(names.discardIndexed("888"));
    return { ...on, stays, names };
  }

  it("is rolled back after a fault of the drive (4.1)", () => {
    const { fixed, disc, engine, stays, names } = midway();
    engine.setDriveFault("DISC", "throughput error");
    expect(returned(names.readIndexed("826"))).toEqual([2, [0, 7, 11, 14], 0, 0]);
    engine.setDriveFault("DISC");
    expect([recordOf(stays.readDirect(1)), names.readIndexed("888").ok]).toEqual(["here", true]);
    orThrow(engine.close());
    expectClean(fixed, disc);
  });

  it("cannot be undone on a volume that has gone, which is left sound (10.5)", () => {
    const { fixed, disc, engine, stays, names } = midway();
    engine.dismount("DISC");
    const left = Buffer.from(disc.toBytes());
    expect(returned(names.readIndexed("826"))).toEqual([2, [0, 8, 11, 15], 2, 204]);
    expect(recordOf(stays.readDirect(1))).toBe("here");
    orThrow(engine.close());
    expect(left.equals(disc.toBytes())).toBe(true);
    expectClean(fixed, disc);
  });
});

describe("the drives", () => {
  it("give ADM its bits 10, 14 and 15 too (7.6.1)", () => {
    const draft = volume("DISC");
    fill(draft, { ...PLAIN, recordLength: 255, blocking: 1 }, ["one"]);
    const engine = new Engine(draft, { package: "ADM" });
    const file = open(engine.task(), "PLAIN");
    const events = [
      () => engine.setDriveFault("DISC", "throughput error"),
      () => engine.dismount("DISC"),
      () => expect(engine.task().open({ ...PLAIN, name: "NEW" }, "DOUT").returnStatus).toBe(9),
      () => engine.mount(draft),
    ];
    const seen = events.map((event) => {
      event();
      return returned(file.readDirect(1));
    });
    expect(seen).toEqual([THROUGHPUT, NOT_OPERABLE, NOT_OPERABLE, NEW_VOLUME]);
    expectClean(draft);
  });

  it("tell a file only of a volume in its own drive, and place a new file on one that works", () => {
    const { fixed, disc, engine, task } = twoDrives();
    const [file, third] = [open(task, "PLAIN"), volume("THIRD")];
    engine.dismount("DISC");
    expect([engine.mount(third, 3), file.readDirect(1).condition]).toEqual([3, "not operable"]);
    engine.setDriveFault("FIXED", "not operable");
    orThrow(open(task, { ...PLAIN, name: "NEW" }, "DOUT").close());
    expect(fileOn(third, "NEW").capacity).toBe(15);
    expectClean(fixed, disc, third);
  });

  it("refuse what no operator could do, and a volume that holds a log (3.4.1 and 9.5.14)", () => {
    const { engine, disc } = twoDrives({ transactionLog: { volume: "FIXED", segments: 1 } });
    expect(() => engine.mount(disc)).toThrow(/DISC is mounted already/);
    expect(() => engine.mount(volume("THIRD"), 1)).toThrow(/FIXED is in drive 1/);
    expect(() => engine.mount(volume("THIRD"), 4)).toThrow(/from 1 to 3, not 4/);
    expect(() => engine.mount(new Draft(openImage(new Uint8Array(4096))))).toThrow(/no TOSS volume label/);
    expect(() => engine.dismount("DISK")).toThrow(/DISC/);
    expect(() => engine.dismount("FIXED")).toThrow(/FIXED holds TLOGFILE/);
    expect(() => engine.setDriveFault("DISC", "fire" as never)).toThrow(/must be one of/);
    expect(engine.drives).toEqual(["FIXED", "DISC"]);
  });
});
