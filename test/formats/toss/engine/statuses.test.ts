import { describe, expect, it } from "vitest";
import {
  blankLogTape,
  Engine,
  fileParameterBlock,
  orThrow,
  type DataSet,
  type EngineOptions,
  type FileParameters,
  type OpenMode,
  type Outcome,
  type Sharability,
} from "../../../../formats/toss/engine/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { seeded } from "../../../support/random.ts";
import { expectClean, newDraft } from "../support.ts";
import {
  fileOn,
  fill,
  keys,
  NAMES,
  numbers,
  open,
  PEOPLE,
  person,
  PLAIN,
  returned,
  started,
  withBadSector,
} from "./support.ts";

const NEW = { ...NAMES, name: "NEW" };
const ADA = person("Zorn", "Ada", "F", "999");
const block = (more: Parameters<typeof fileParameterBlock.encode>[0]) =>
  fileParameterBlock.encode({ name: "PLAIN", ...more });
const indexedBlock = block({ name: "NAMES", organisation: "indexed", extension: { variant: "indexed" } });
const items = (count: number) => Array.from({ length: count }, (_, at) => `${at}:1`).join("+");

describe("an OPEN that breaks a rule", () => {
  it.each<[number, number, string | FileParameters | Uint8Array, OpenMode?, Sharability?, EngineOptions?]>([
    [185, 5, { name: "PLAIN", logging: "transaction" }, "IN", "NPROT", { package: "EDM3" }],
    [203, 4, { ...NEW, keys: keys("23:3,if:22=0x46") }, "DOUT"],
    [206, 4, { ...NEW, keys: keys("23:3,dup") }, "DOUT"],
    [207, 4, NAMES, "DOUT"],
    [207, 4, { name: "NAMES", keys: keys("23:3", "23:3") }],
    [208, 4, indexedBlock.subarray(0, 66)],
    [209, 4, { ...NEW, keys: keys("24:3") }, "DOUT"],
    [228, 5, { name: "PLAIN", logging: "function" }],
    [229, 4, { ...NEW, organisation: "indexed", keys: [] }, "DOUT"],
    [231, 8, indexedBlock.subarray(0, 70)],
    [231, 8, indexedBlock],
    [232, 4, { name: "NAMES", keys: keys("12:10") }],
    [233, 4, { ...NEW, name: "TLOGFILE" }, "DOUT"],
    [233, 4, { ...NEW, sections: [] }, "DOUT"],
    [233, 4, { ...NEW, created: "25 December 1983" }, "DOUT"],
    [233, 4, { name: "PLAIN", growthFactor: 256 }],
    [233, 4, { name: "PLAIN", ioOption: "basic with delay" }],
    [237, 6, block({ logging: 4 })],
    [239, 4, block({ deviceType: 2 })],
    [240, 4, block({ organisation: 4 })],
    [242, 8, new Uint8Array(65)],
    [243, 6, "NAMES", "EXT"],
    [244, 6, "PLAIN", "INOUT", "NPROT"],
    [244, 6, NEW, "DOUT", "PROT"],
    [245, 6, "PLAIN", "OUT" as OpenMode],
    [248, 4, { ...NEW, keys: keys(...new Array(4).fill(items(16))) }, "DOUT"],
    [249, 4, { ...NEW, keys: [{ items: new Array(17).fill({ offset: 0, length: 1 }) }] }, "DOUT"],
    [250, 4, { ...NEW, blocking: 256 }, "DOUT"],
    [251, 4, { ...NEW, recordLength: 3, keys: keys("0:1") }, "DOUT"],
    [251, 4, { ...PLAIN, name: "NEW", recordLength: 2048 }, "DOUT"],
    [252, 4, { name: "NAMES", organisation: "standard" }],
    [252, 4, { name: "PLAIN", organisation: "indexed" }],
    [252, 4, { ...NEW, organisation: "standard" }, "DOUT"],
    [0, 9, "ABSENT"],
    [0, 9, { name: "NAMES", indexVolume: "OTHER" }],
    [0, 3, { ...NEW, sections: [{ records: 1e6 }] }, "DOUT"],
  ])("gives supplementary status %d with return status %d (%#)", (...row) => {
    const [supplementary, status, file, mode, sharability, options] = row;
    const { draft, task } = started(options);
    const before = draft.toBytes();
    expect(returned(task.open(file, mode, sharability))).toEqual([2, [0, 8], status, supplementary]);
    expect(Buffer.compare(draft.toBytes(), before)).toBe(0);
  });

  it("gives 236 for a file held exclusive, and 253 when too many are open", () => {
    const { engine, task } = started({ openFiles: 1 });
    open(task, "PLAIN", "INOUT");
    expect(returned(engine.task().open("PLAIN"))).toEqual([2, [0, 8], 6, 236]);
    expect(returned(task.open("NAMES"))).toEqual([2, [0, 8], 3, 253]);
  });

  it("gives return status 4 for too many extents (10.4)", () => {
    const draft = newDraft("PTS6879", "MANY", { vtocEntries: 70 });
    fill(draft, PLAIN, ["one"]);
    const store = openStore([draft]);
    for (let extents = 1; extents < 64; extents++) store.enlarge(store.named("PLAIN"), 1);
    const outcome = new Engine(draft).task().open({ name: "PLAIN", growthFactor: 1 }, "EXT");
    expect(returned(outcome)).toEqual([2, [0, 8], 4, 200]);
    expectClean(draft);
  });

  it("gives 186 when the function log has no file reference left", () => {
    const draft = newDraft("PTS6875", "MANY", { vtocEntries: 260 });
    const names = Array.from({ length: 256 }, (_, at) => `F${at}`);
    openStore([draft]).createFiles(names.map((name) => ({ ...PLAIN, name, organisation: "S" })));
    const task = new Engine(draft, { functionLog: { tape: blankLogTape() } }).task();
    const outcomes = names.map((name) => task.open({ name, logging: "function" }).supplementaryStatus);
    expect(outcomes.slice(-2)).toEqual([0, 186]);
  });

  it("gives 200 on a volume whose VTOC has errors, which can still be read", () => {
    const { draft } = started();
    draft.payload.write(fileOn(draft, "PLAIN").entryPlace("blocking").offset, Uint8Array.of(0));
    const task = new Engine(draft).task();
    expect(returned(task.open("NAMES", "INOUT"))).toEqual([2, [0, 8], 2, 200]);
    expect(numbers(open(task, "NAMES").range())).toHaveLength(18);
  });
});

describe("a record instruction that breaks a rule", () => {
  it.each<[number, number, string | FileParameters, OpenMode, (file: DataSet) => Outcome]>([
    [199, 6, "PLAIN", "INOUT", (file) => file.readDirect(1, { noWait: true })],
    [210, 5, "NAMES", "INOUT", (file) => file.writeSequential(ADA)],
    [211, 5, "NAMES", "INOUT", (file) => file.writeDirect(30, ADA)],
    [212, 8, "NAMES", "IN", (file) => file.readIndexed("€")],
    [217, 8, "NAMES", "IN", (file) => file.readIndexed(new Uint8Array(2))],
    [217, 8, "NAMES", "IN", (file) => file.positionIndexed("8888")],
    [219, 7, "NAMES", "IN", (file) => file.readIndexedSequential({ index: 3 })],
    [221, 7, { name: "NAMES", keys: keys("23:3") }, "IN", (file) => file.readIndexedSequential({ index: 2 })],
    [222, 6, "PLAIN", "IN", (file) => file.positionDirect(1, "less" as "equal")],
    [223, 5, "PLAIN", "IN", (file) => file.positionIndexed("a")],
    [224, 5, "PLAIN", "IN", (file) => file.discardDirect(1)],
    [225, 5, "NAMES", "INOUT", (file) => file.rewriteDirect(1, ADA)],
    [226, 5, "PLAIN", "IN", (file) => file.writeSequential("x")],
    [227, 5, "PLAIN", "IN", (file) => file.readIndexed("a")],
  ])("gives supplementary status %d with return status %d (%#)", (supplementary, status, file, mode, instruction) => {
    const { draft, engine, task } = started();
    expect(returned(instruction(open(task, file, mode, "PROT")))).toEqual([2, [0, 8], status, supplementary]);
    engine.close();
    expectClean(draft);
  });

  it("allows No Wait under SDM, and under EDM on a file that is not protected", () => {
    expect(open(started({ package: "SDM" }).task, "PLAIN", "IN", "PROT").readDirect(1, { noWait: true }).ok).toBe(true);
    expect(open(started().task, "PLAIN", "INOUT").readDirect(1, { noWait: true }).ok).toBe(true);
  });

  it("gives 212 with bit 5 for a WRITE .IXSEQ out of order", () => {
    const file = open(started().task, NEW, "SOUT");
    orThrow(file.writeIndexedSequential(PEOPLE[0]));
    expect(returned(file.writeIndexedSequential(PEOPLE[1]))).toEqual([2, [0, 5, 8], 8, 212]);
  });

  it("gives 202 and only closes, for CLOSE .DROP of a shared file", () => {
    const { draft, task } = started();
    const file = open(task, "PLAIN");
    expect([returned(file.drop()), file.isOpen, fileOn(draft, "PLAIN").lrn]).toEqual([[0, [8], 6, 202], false, 5]);
  });

  it("gives 235 when the protection table is full, until a COMMIT", () => {
    const { task } = started({ protectedRecords: 2 });
    const file = open(task, "PLAIN", "IN", "PROT");
    expect([1, 2, 1, 3].map((number) => file.readDirect(number).supplementaryStatus)).toEqual([0, 0, 0, 235]);
    task.commit();
    expect(file.readDirect(3).ok).toBe(true);
  });
});

describe("an I-file that runs out", () => {
  const wide = (at: number) => String((at * 7919) % 1009).padEnd(64, String(at % 10));
  const WIDE = { name: "WIDE", recordLength: 64, sections: [{ records: 33 }], keys: keys("0:64"), indexBlocks: 3 };

  it("grows with status 189, though the growth factor is zero", () => {
    const draft = newDraft();
    const file = open(new Engine(draft).task(), WIDE, "DOUT");
    for (let at = 0; file.status.condition === "done"; at++) orThrow(file.writeIndexed(wide(at)));
    expect(returned(file.status)).toEqual([0, [8], 3, 189]);
    file.close();
    expectClean(draft);
  });

  it("reports overflow on a full volume, and leaves the file sound", () => {
    const draft = newDraft("CMOS");
    const file = open(new Engine(draft).task(), { ...WIDE, sections: [{ records: 66 }] }, "DOUT");
    for (let at = 0; file.writeIndexed(wide(at)).ok; at++);
    expect([file.status.condition, returned(file.status)]).toEqual(["index file full", [2, [0, 8], 3, 0]]);
    file.close();
    expectClean(draft);
  });
});

describe("an index that would pass 16 levels", () => {
  it("gives return status 10, and the transaction is rolled back", () => {
    const draft = newDraft("PTS6961");
    const task = new Engine(draft).task();
    const deep = { name: "DEEP", recordLength: 64, sections: [{ records: 40000 }], keys: keys("0:64") };
    const file = open(task, { ...deep, logging: "transaction" }, "DOUT");
    // A block holds only two such keys.
    const random = seeded(1);
    let outcome;
    while ((outcome = file.writeIndexed(random.bytes(64))).ok) orThrow(task.commit());
    expect(returned(outcome)).toEqual([2, [0, 8, 11], 10, 0]);
    file.close();
    expectClean(draft);
  });
});

describe("a damaged E-file", () => {
  function damaged(damage: (store: ReturnType<typeof openStore>) => void, mode: OpenMode = "INOUT") {
    const { draft } = started();
    damage(openStore([draft]));
    const task = new Engine(draft).task();
    return { draft, task, file: open(task, "NAMES", mode) };
  }
  const breakRoot = (store: ReturnType<typeof openStore>) => store.named("I$NAMES").patch(2, 1, Uint8Array.of(99));

  it("gives 230, is marked corrupt, takes only CLOSE, and then gives 254 with condition register 0", () => {
    const { draft, task, file } = damaged(breakRoot);
    expect(returned(file.readIndexed("888"))).toEqual([2, [0, 8], 2, 230]);
    expect(returned(file.readDirect(1))).toEqual([2, [0, 8], 2, 254]);
    expect(returned(file.readParameters())).toEqual([2, [0, 8], 2, 254]);
    expect([file.close().ok, fileOn(draft, "I$NAMES").read(1)[0]]).toEqual([true, 1]);
    const reopened = task.open("NAMES");
    expect([reopened.ok, returned(reopened)]).toEqual([false, [0, [8], 2, 254]]);
  });

  it("is not marked by a task that only reads", () => {
    const { draft, file } = damaged(breakRoot, "IN");
    expect([file.readIndexed("888").supplementaryStatus, fileOn(draft, "I$NAMES").read(1)[0]]).toEqual([230, 0]);
  });

  it("never discards a record to which an entry points wrongly", () => {
    const { file } = damaged((store) => store.named("NAMES").patch(11, 23, Uint8Array.of(0x37)));
    expect(file.discardIndexed("888")).toMatchObject({
      supplementaryStatus: 230,
      message: expect.stringMatching(/record 11, which has another key/),
    });
  });

  it("gives 218 rather than write over a used record at the head of the chain", () => {
    const { draft, file } = damaged((store) => void (store.named("NAMES").lrn = 3));
    expect(returned(file.writeIndexed(ADA))).toEqual([2, [0, 8], 2, 218]);
    expect(fileOn(draft, "NAMES").read(3)[0]).toBe("W".charCodeAt(0));
  });

  it("gives 208 without its I-file", () => {
    const { draft } = started();
    const store = openStore([draft]);
    store.deleteFiles([store.named("I$NAMES")]);
    expect(returned(new Engine(draft).task().open("NAMES"))).toEqual([2, [0, 8], 2, 208]);
  });

  it("reports a data error for a record in a bad sector, and reads the others", () => {
    const draft = newDraft();
    fill(draft, { ...NAMES, blocking: 1 }, PEOPLE);
    const file = open(new Engine(withBadSector(draft, "NAMES", 11)).task(), "NAMES");
    expect([file.readIndexed("888").condition, file.readIndexed("882").condition]).toEqual(["data error", "done"]);
  });
});
