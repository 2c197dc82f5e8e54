import { afterEach, beforeEach, describe, expect, it } from "vitest";
import type { Draft } from "../../../../formats/index.ts";
import { orThrow, type OpenOptions, type Rib } from "../../../../formats/os3/index.ts";
import { sha256 } from "../../../support/files.ts";
import { ebcdic, expectSound, shortPack, textsOf } from "../packs.ts";
import { fileOn, fill, got, opened, rest, write } from "./support.ts";

let pack: Draft;
beforeEach(() => void (pack = shortPack(24)));
afterEach(() => expectSound(pack));

const disk = () => ({ device: "disk", volumes: pack, create: true }) as const;
const open = (rib?: Rib, options?: OpenOptions) => opened(disk(), rib, options);
const KEYED = "RCSZ=10,RCB=YES,PROC=KEY,KEY1=(3,0),KEY2=(4,4,DUP,CHG)";
const staff = (more = "") => fill(open(KEYED + more), ["030 SMIT", "010 JONE", "021 SMIT", "020 ABEL"]);

describe("OPEN, by appendix C.1", () => {
  it.each([
    ["", "FIXUNB", 256, 256],
    ["RCB=YES", "FIXUNB", 255, 256],
    ["RCB=YES,RCFM=VARBLK", "VARUNB", 256, 256],
    ["RCSZ=80,RCFM=UNDEF", "FIXUNB", 80, 512],
    ["RCSZ=320", "FIXUNB", 320, 512],
    ["RCSZ=300,SCSZ=1024", "FIXUNB", 300, 768],
  ])("gives a new file with %j its defaults", (rib, recordFormat, recordSize, bufferSize) => {
    expect(fileOn(disk()).open(rib)).toMatchObject({
      recordNumber: 1,
      opened: { existing: false, recordFormat, recordSize, bufferSize },
    });
  });

  it("takes an old file's parameters from its label, and RCB whatever the RIB says", () => {
    staff().close();
    expect(fileOn(disk()).open("RCB=NO")).toMatchObject({
      recordNumber: 5,
      opened: { existing: true, recordSize: 10, disk: { rcb: true, indexed: true } },
    });
  });

  it.each(["RCSZ=11", "RCFM=VAR", "KEY1=(3,1)", "KEY2=(4,4)", "KEY3=(1,0)", "INDS=256", "VMNT=ONE"])(
    "refuses %s for an old file",
    (rib) => {
      staff().close();
      const file = fileOn(disk());
      expect(file.open(rib)).toMatchObject({ condition: "label mismatch", conditionCode: 1, filenameC: 0x08000000 });
      expect(file.open().ok).toBe(true);
    },
  );

  it.each(["RCSZ=80,BFSZ=256", "BFSZ=300", "KEY2=(3,0)", "KEY1=(9,250)", "AUTOIO=YES,IOA2=64"])(
    "erases nothing for the invalid %s",
    (rib) => {
      staff().close();
      expect(fileOn(disk()).open(rib, { initialise: true }).condition).toBe("invalid specification");
      expect(textsOf(pack, "FILE")).toHaveLength(4);
    },
  );

  it("sizes the buffer by the label's RCB, and not by the RIB's", () => {
    write(open("RCSZ=256"), ["A"]);
    expect(fileOn(disk()).open("RCSZ=256,BFSZ=256,RCB=YES")).toMatchObject({
      opened: { bufferSize: 256, disk: { rcb: false } },
      noEffect: { RCB: "since the label has RCB=NO" },
    });
    write(open("RCSZ=256,RCB=YES", { initialise: true }), ["A"]);
    const tries = [
      fileOn(disk()).open("BFSZ=256,RCB=NO"),
      fileOn(disk()).open("RCSZ=256,BFSZ=256,RCB=YES", { initialise: true }),
    ];
    expect(tries.map(got)).toEqual(["invalid specification", "invalid specification"]);
  });

  it.each([
    ["YES", "NO", "done"],
    ["NO", "YES", "invalid imperative"],
  ])("keeps the label's INDOUT=%s against the RIB's %s", (kept, given, outcome) => {
    open(`RCSZ=3,KEY1=(3,0),INDOUT=${kept}`).close();
    expect(got(open(`INDOUT=${given}`).output("", { processing: "INDO", key: "ONE" }))).toBe(outcome);
  });

  it("allows no index operations with INDS=0", () => {
    staff().close();
    const file = open("INDS=0");
    expect([file.opened?.disk?.indexed, got(file.input({ key: "010" })), got(file.input())]).toEqual([
      false,
      "invalid imperative",
      "030 SMIT",
    ]);
  });

  it("erases the file for CD$INIT, and makes one only where the job allows", () => {
    expect(fileOn({ device: "disk", volumes: pack }).open().condition).toBe("file not found");
    staff().close();
    write(open("RCSZ=3", { initialise: true }), ["NEW"]);
    expect(textsOf(pack, "FILE")).toEqual(["NEW"]);
  });

  it("only reads a medium that is no draft", () => {
    staff().close();
    const file = opened({ device: "disk", volumes: pack.medium });
    expect([file.opened?.writable, got(file.input()), got(file.output("X"))]).toEqual([
      false,
      "030 SMIT",
      "write protected",
    ]);
  });
});

describe("unkeyed processing (4.1.1.2.5.2.1, 4.1.2.3 to 4.1.2.10)", () => {
  it("moves the position for RAN and holds it for RANH", () => {
    const file = fill(open("RCSZ=1"), [..."ABCDE"]);
    const steps = [{}, { recordNumber: 4, mode: "RANH" }, {}, { recordNumber: 4 }, {}, {}] as const;
    expect(steps.map((step) => got(file.input(step)))).toEqual([..."ADBDE", "end of file"]);
    expect(file.input()).toMatchObject({ conditionCode: 2, errorCode: 0x34, messageId: 0, filenameC: 0x40 });
    expect(file.input({ recordNumber: 6 })).toMatchObject({ conditionCode: 1, errorCode: 0x31, filenameC: 0x100000 });
    expect(got(file.input({ recordNumber: 0 }))).toBe("invalid record number");
  });

  it("fills a gap with deleted records, and will not write over a record, when there is an RCB", () => {
    const file = open("RCSZ=1,RCB=YES");
    const outcomes = [
      file.output("D", { recordNumber: 4 }),
      file.output("X", { recordNumber: 4 }),
      file.output("B", { recordNumber: 2 }),
    ];
    expect(outcomes.map(got)).toEqual(["done", "record exists", "done"]);
    expect([...rest(file), got(file.input({ recordNumber: 3 }))]).toEqual(["B", "D", "record not found"]);
    expect(orThrow(file.query()).answers.NUMREC).toBe(4);
  });

  it("changes only a record that was retrieved for that, and only once", () => {
    const file = fill(open("RCSZ=1"), ["A", "B"]);
    const steps = [
      file.update("X"),
      file.input(),
      file.update("X"),
      file.input({ retrieval: "REP" }),
      file.delete(),
      file.update("Y"),
      file.update("Z"),
    ];
    const wrong = "invalid macro sequence";
    expect(steps.map(got)).toEqual([wrong, "A", wrong, "B", "invalid imperative", "done", wrong]);
    expect(textsOf(pack, "FILE")).toEqual(["A", "Y"]);
  });

  it("selects by number, and erases from a number on", () => {
    const file = fill(open("RCSZ=1"), [..."ABCDE"]);
    expect(file.select({ relation: "GT", recordNumber: 2 }).recordNumber).toBe(3);
    orThrow(file.erase(5));
    expect(rest(file)).toEqual(["C", "D"]);
    expect(
      [file.select({ relation: "BOF" }), file.input(), file.select({ relation: "EOF" }), file.input()].map(got),
    ).toEqual(["done", "A", "done", "end of file"]);
  });

  it("keeps the lengths of variable records, and refuses a wrong size", () => {
    const file = fill(open("RCSZ=8,RCFM=VAR"), ["", "ABCD"]);
    expect(file.output("ABCDE")).toMatchObject({ condition: "invalid record size", filenameC: 0x80 });
    expect([...file.records()].map(({ length }) => length)).toEqual([0, 4]);
  });

  it("pads for WKFM, and cuts for VARI, which TRUNC reports", () => {
    const file = open("RCSZ=4");
    expect(got(file.output(ebcdic("AB")))).toBe("invalid record size");
    file.close();
    orThrow(file.open("WKFM=VARI"));
    orThrow(file.output(ebcdic("ABC")));
    expect(file.input({ most: 2 })).toMatchObject({ ok: true, record: ebcdic("AB"), truncated: true });
    file.close();
    orThrow(file.open("WKFM=VARI,TRUNC=YES"));
    expect(file.input({ most: 3 })).toMatchObject({ conditionCode: 2, filenameC: 0x04, record: ebcdic("ABC") });
    expect(file.input({ most: 9, recordNumber: 1 })).toMatchObject({ ok: true, record: ebcdic("ABC ") });
  });

  it("reads the last record again for OUTF", () => {
    const file = fill(open("RCSZ=1,OUTF=YES"), ["A"]);
    expect([file.input(), file.output("B")].map(got)).toEqual(["A", "A"]);
  });
});

describe("keyed processing (4.1.2.3 to 4.1.2.10)", () => {
  it("keeps to sequential output and unkeyed sequential input with IOA2 (4.1.1.2.5.2.1)", () => {
    const file = staff(",IOA2=64");
    const steps = [
      file.input({ processing: "UNK" }),
      file.input(),
      file.input({ recordNumber: 2 }),
      file.output("040", { recordNumber: 9 }),
    ];
    expect(steps.map(got)).toEqual(["030 SMIT", ...Array(3).fill("invalid imperative")]);
    file.close();
    for (const rib of ["IOA2=0", "IOA2=64,ACCESS=SADD"]) expect(got(open(rib).input({ key: "010" }))).toBe("010 JONE");
  });

  it("moves neither position for output, update or deletion (4.1.2.3)", () => {
    const file = staff(",RETR=MOD");
    const steps = [
      file.input(),
      file.output("000 NEW"),
      file.update("010 ZORN"),
      file.input(),
      file.delete(),
      file.input(),
    ];
    expect(steps.map(got)).toEqual(["010 JONE", "done", "done", "020 ABEL", "done", "021 SMIT"]);
  });

  it("voids every index entry of a deleted record (4.1.2.8)", () => {
    const file = staff(",RETR=MOD");
    void [
      file.output("", { processing: "INDO", key: "015", recordNumber: 4 }),
      file.input({ key: "020" }),
      file.delete(),
    ];
    const steps = [
      file.input({ processing: "INDO", key: "015" }),
      file.select({ keyOfReference: 2, relation: "EQ", key: "ABEL" }),
    ];
    expect(steps.map(got)).toEqual(["record not found", "record not found"]);
  });

  it("names every repeated key after DMOUT (4.1.2.4), and only the first after DMUPD (4.1.2.7)", () => {
    const file = fill(open("RCSZ=2,PROC=KEY,RETR=MOD,KEY1=(1,0,,CHG),KEY2=(1,1,,CHG)"), ["AA", "BB"]);
    expect(file.output("AA").keyInformation).toEqual({ duplicateKeyError: true, key1: true, key2: true });
    file.input({ key: "B" });
    expect(file.update("AA").keyInformation).toEqual({ duplicateKeyError: true, key1: true });
  });

  it("reads in the order of the key of reference, and tells of a duplicate ahead", () => {
    const file = staff();
    expect(rest(file)).toEqual(["010 JONE", "020 ABEL", "021 SMIT", "030 SMIT"]);
    orThrow(file.select({ keyOfReference: 2, relation: "GT", key: "JONE" }));
    expect([file.input(), file.input()]).toMatchObject([
      { recordNumber: 1, key: ebcdic("SMIT"), keyInformation: { keyedRecord: true, duplicateKeyAhead: true } },
      { recordNumber: 3, keyInformation: expect.not.objectContaining({ duplicateKeyAhead: true }) },
    ]);
    expect(got(file.select({ keyOfReference: 3 }))).toBe("invalid index condition");
  });

  it.each([
    ["EQ", "02", "020"],
    ["GT", "02", "030"],
    ["GE", "0", "010"],
    ["EQ", "04", undefined],
  ] as const)("selects %s the partial key %s", (relation, key, found) => {
    expect(staff().select({ relation, key, partial: key.length }).key).toEqual(found && ebcdic(found));
  });

  it("refuses a relation that there is not", () => {
    expect(() => staff().select({ relation: "LT" as never, key: "020" })).toThrow("as its relation, not LT");
  });

  it("keeps the keyed and unkeyed positions apart", () => {
    const file = staff();
    const steps = [{ key: "020" }, { processing: "UNK" }, { key: "010", mode: "RANH" }, { key: "999" }, {}] as const;
    expect(steps.map((step) => got(file.input(step)))).toEqual([
      "020 ABEL",
      "030 SMIT",
      "010 JONE",
      "record not found",
      "021 SMIT",
    ]);
  });

  it("names the keys that were repeated or changed", () => {
    const file = staff(",RETR=MOD");
    expect(file.output("040 ABEL").keyInformation).toEqual({ duplicateKeyCreated: true, key2: true });
    expect(file.output("010 NEW")).toMatchObject({
      filenameC: 0x02,
      keyInformation: { duplicateKeyError: true, key1: true },
    });
    file.input({ key: "010" });
    expect(file.update("011 JONE").keyInformation).toEqual({ keyChangeError: true, key1: true });
    expect(file.update("010 SMIT").keyInformation).toEqual({ duplicateKeyCreated: true, key2: true });
    expect([file.input(), file.delete(), file.input(), file.erase(1)].map(got)).toEqual([
      "020 ABEL",
      "done",
      "021 SMIT",
      "invalid imperative",
    ]);
  });

  it("mixes keyed and unkeyed records only with an RCB", () => {
    const file = staff();
    orThrow(file.output("000 NOTE", { processing: "UNK" }));
    expect(rest(file)).toHaveLength(4);
    expect(file.input({ recordNumber: 5 }).keyInformation).toEqual({});
    file.close();
    const plain = fill(open("RCSZ=3,KEY1=(3,0),PROC=KEY", { initialise: true }), ["ONE"]);
    expect(
      [plain.output("TWO", { processing: "UNK" }), plain.output("", { processing: "INDO", key: "TWO" })].map(got),
    ).toEqual(["invalid imperative", "invalid imperative"]);
  });

  it("adds and reads index-only entries", () => {
    const file = staff();
    orThrow(file.output("", { processing: "INDO", key: "015", recordNumber: 4 }));
    orThrow(file.output("", { processing: "INDO", key: "016", recordNumber: 99 }));
    expect(file.input({ processing: "INDO", key: "016" })).toMatchObject({
      recordNumber: 99,
      record: new Uint8Array(0),
    });
    expect([file.input({ key: "016" }), file.input({ key: "015" }), file.input()].map(got)).toEqual([
      "record not found",
      "020 ABEL",
      "020 ABEL",
    ]);
  });

  it("holds five keys, and tells them to DMQRY", () => {
    const file = fill(open("RCSZ=5,PROC=KEY,KEY1=(1,0),KEY2=(1,1),KEY3=(1,2),KEY4=(1,3),KEY5=(1,4,DUP)"), [
      "AAAAZ",
      "BBBBY",
    ]);
    file.select({ keyOfReference: 5 });
    expect(rest(file)).toEqual(["BBBBY", "AAAAZ"]);
    expect(orThrow(file.query()).answers.KEY5).toEqual({ size: 1, location: 4, duplicates: true, changeable: false });
  });
});

describe("DMAPY and DMQRY (4.1.2.5, 4.1.2.6)", () => {
  it.each(["AUTOIO=YES", "ACCESS=EXCR", "ACCESS=SADD"])("may change the buffer after %s (B.4, E.3)", (rib) => {
    expect(["BFSZ=1024", "BFSZ=100"].map((change) => got(open(`RCSZ=8,${rib}`).apply(change)))).toEqual([
      "done",
      "invalid specification",
    ]);
  });

  it("change only what appendix B.4 allows", () => {
    const file = staff();
    orThrow(file.apply("PROC=UNK,RCSZ=99"));
    expect([file.input(), file.apply("BFSZ=1024"), file.apply("WORK=NO"), file.output("X")].map(got)).toEqual([
      "030 SMIT",
      "invalid specification",
      "done",
      "invalid imperative",
    ]);
  });

  it("repeat before and after each transfer, until they are ended", () => {
    const [file, seen] = [staff(), new Array<unknown>()];
    file.applyRepeatedly(() => (seen.push("apply"), { PROC: "UNK" }));
    file.queryRepeatedly(({ NUMREC }) => seen.push(NUMREC));
    file.query();
    file.output("010 JONE");
    file.applyRepeatedly();
    file.output("010 JONE");
    file.queryRepeatedly();
    file.output("010 JONE");
    expect(seen).toEqual(["apply", 5, 6]);
  });
});

describe("several volumes (4.1.2.11)", () => {
  it("are asked for in turn under VMNT=ONE: at DMFEV, when one is full, and when one has been read", () => {
    const [volumes, lines] = [["ONE", "TWO", "THREE"].map((serial) => shortPack(3, serial)), new Array<string>()];
    const mounted = (rib: string) => opened({ ...disk(), volumes }, rib, { console: (line) => lines.push(line) });
    const writer = fill(mounted("RCSZ=5120,VMNT=ONE"), ["A"]);
    orThrow(writer.endVolume());
    expect(lines).toEqual(["MOUNT TWO FOR FILE"]);
    write(writer, [..."BCD"]);
    const reader = mounted("VMNT=ONE");
    expect([got(reader.endVolume()), ...rest(reader), got(reader.endVolume())]).toEqual(["done", ..."BCD", "done"]);
    expect(lines.map((line) => line.split(" ")[1])).toEqual(["TWO", "THREE", "TWO", "THREE"]);
    expectSound(volumes);
  });

  it("are filled in turn, until there is no space", () => {
    const volumes = [shortPack(3, "ONE"), shortPack(3, "TWO")];
    const file = opened({ device: "disk", volumes, create: true }, "RCSZ=5120");
    expect([..."ABCDE"].map((record) => got(file.output(record)))).toEqual([
      "done",
      "done",
      "done",
      "done",
      "no space",
    ]);
    expect([file.input(), file.endVolume(), file.input()].map(got)).toEqual(["A", "done", "B"]);
    expectSound(volumes);
  });

  it("keep their free tracks when a record would lie beyond them all", () => {
    const file = fill(open("RCSZ=80"), ["A"]);
    const before = sha256(pack.payload.read(0, pack.payload.size));
    expect(got(file.output("B", { recordNumber: 1_000_000 }))).toBe("no space");
    expect(sha256(pack.payload.read(0, pack.payload.size))).toBe(before);
  });

  it.each(["UNK", "KEY"])("are each closed by one DMFEV, for PROC=%s too", (processing) => {
    const volumes = ["ONE", "TWO", "THREE"].map((serial) => shortPack(9, serial));
    const [assignment, rib] = [{ ...disk(), volumes }, `RCSZ=1,KEY1=(1,0),VMNT=ONE,PROC=${processing}`];
    const writer = opened(assignment, rib);
    for (const record of ["A", "B"]) orThrow(fill(writer, [record]).endVolume());
    write(writer, ["C"]);
    const reader = opened(assignment, rib);
    expect([reader.endVolume(), reader.endVolume(), reader.input()].map(got)).toEqual(["done", "done", "C"]);
    expectSound(volumes);
  });

  it("are ended by DMFEV under VMNT=ONE, which rules out record numbers", () => {
    const assignment = { device: "disk", volumes: [shortPack(9, "ONE"), shortPack(9, "TWO")], create: true } as const;
    const file = fill(opened(assignment, "RCSZ=1,VMNT=ONE"), ["A", "B"]);
    expect([file.endVolume(), file.output("C"), file.endVolume(), file.input({ recordNumber: 1 })].map(got)).toEqual([
      "done",
      "done",
      "no next volume",
      "invalid imperative",
    ]);
    expect([file.input(), file.endVolume(), file.input()].map(got)).toEqual(["A", "done", "C"]);
    expectSound(assignment.volumes);
  });
});
