import { describe, expect, it } from "vitest";
import { Engine, orThrow, StatusError } from "../../../../formats/toss/engine/index.ts";
import { checkVolumes } from "../../../../formats/toss/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { expectClean, newDraft } from "../support.ts";
import {
  bytesOf,
  copyOf,
  fileOn,
  fill,
  keys,
  NAMES,
  numbers,
  open,
  PEOPLE,
  person,
  PLAIN,
  recordOf,
  returned,
  started,
  textOf,
  texts,
  withBadSector,
} from "./support.ts";

const DEBORAH = person("Williams", "Deborah", "F", "043");

describe.each(["SDM", "EDM"] as const)("a standard file under %s", (name) => {
  function plain() {
    const { draft, task } = started({ package: name });
    const file = open(task, "PLAIN", "INOUT");
    const end = () => {
      orThrow(file.close());
      expectClean(draft);
    };
    return { draft, file, end, pointers: () => [file.currentRecordNumber, file.lastRecordNumber, file.controlWord] };
  }

  it("moves the CRN, the LRN and the control word each by its own rule", () => {
    const { file, pointers, end } = plain();
    const steps = [
      () => file.readSequential(),
      () => file.readDirect(3),
      () => file.writeDirect(6, "direct"),
      () => file.writeSequential("seventh"),
      () => file.rewriteDirect(1, "first"),
      () => file.discardCurrent(),
      () => file.readSequential(),
      () => file.readDirect(3),
      () => file.positionDirect(99),
    ];
    expect(steps.map((step) => [step().ok, ...pointers()])).toEqual([
      [true, 1, 5, 1],
      [true, 3, 5, 3],
      [true, 3, 5, 6],
      [true, 3, 7, 7],
      [true, 3, 7, 1],
      [true, 3, 7, 3],
      [true, 4, 7, 4],
      [false, 4, 7, 4],
      [false, 4, 7, 99],
    ]);
    end();
  });

  it("answers with the condition register and the bits of chapter 6", () => {
    const { file, end } = plain();
    for (const number of [0, -1, 16, 1.5, NaN]) expect(returned(file.readDirect(number))).toEqual([3, [0, 2], 0, 0]);
    for (const outcome of [
      file.readDirect(9),
      file.rewriteDirect(9, "x"),
      file.discardDirect(9),
      file.discardCurrent(),
    ]) {
      expect(returned(outcome)).toEqual([2, [0, 4], 0, 0]);
    }
    expect(returned(file.writeDirect(1, "x"))).toEqual([2, [9], 0, 0]);
    for (const outcome of [
      file.writeSequential(new Uint8Array(9)),
      file.writeSequential("eleven long"),
      file.readDirect(1, { into: new Uint8Array(9) }),
    ]) {
      expect(returned(outcome)).toEqual([2, [12], 0, 0]);
    }
    expect(returned(file.positionDirect(5, "greater"))).toEqual([1, [3], 0, 0]);
    orThrow(file.readDirect(5));
    expect(returned(file.readSequential())).toEqual([1, [3], 0, 0]);
    while (file.writeSequential("more").ok);
    expect([returned(file.status), file.lastRecordNumber]).toEqual([[1, [0, 3], 0, 0], 15]);
    end();
  });

  it("stops READ .SEQ at the LRN, which a scan can pass", () => {
    const { file, end } = plain();
    orThrow(file.writeDirect(9, "late"));
    expect(numbers(file.records({ from: 4 }))).toEqual([4, 5]);
    expect(numbers(file.records({ from: 4, pastLrn: true }))).toEqual([4, 5, 9]);
    end();
  });

  it("rewrites after POSIT the record last read under SDM, and the one selected under EDM", () => {
    const { file, end } = plain();
    orThrow(file.readDirect(1));
    orThrow(file.positionDirect(3));
    const seen = [orThrow(file.rewriteCurrent("changed")).number, orThrow(file.readSequential()).number];
    expect(seen).toEqual(name === "SDM" ? [1, 3] : [3, 4]);
    end();
  });

  it("gives records that later instructions leave alone, or fills the caller's buffer", () => {
    const { file, end } = plain();
    const [first, into] = [orThrow(file.readDirect(1)).record, new Uint8Array(12)];
    orThrow(file.rewriteCurrent("changed"));
    expect(orThrow(file.readDirect(2, { into })).record).toBe(into);
    expect([textOf(first), textOf(into)]).toEqual(["one       ", "two       \0\0"]);
    end();
  });

  it("fills a buffer that is too short, sets bit 12, and moves nothing (6.6)", () => {
    const { file, pointers, end } = plain();
    const into = new Uint8Array(3);
    expect([returned(file.readDirect(3, { into })), textOf(into)]).toEqual([[2, [12], 0, 0], "thr"]);
    expect([returned(file.readSequential({ into })), textOf(into)]).toEqual([[2, [12], 0, 0], "one"]);
    expect([returned(file.readDirect(9, { into })), textOf(into)]).toEqual([[2, [0, 4], 0, 0], "one"]);
    expect(pointers()).toEqual([0, 5, 0]);
    expect(orThrow(file.readSequential({ into: new Uint8Array(99) })).effectiveLength).toBe(10);
    end();
  });

  it("writes nothing from a buffer that is too short, nor outside the file (6.7 to 6.9)", () => {
    const { file, pointers, end } = plain();
    const short = bytesOf("short");
    for (const outcome of [file.writeDirect(6, short), file.rewriteDirect(1, short)])
      expect(returned(outcome)).toEqual([2, [12], 0, 0]);
    for (const outcome of [file.writeDirect(16, "x"), file.rewriteDirect(16, "x"), file.discardDirect(16)])
      expect(returned(outcome)).toEqual([3, [0, 2], 0, 0]);
    expect(pointers()).toEqual([0, 5, 0]);
    expect(texts(file.records({ pastLrn: true }))).toEqual(["one", "two", "three", "four", "five"]);
    end();
  });

  it("positions equal on a free record, and keeps the CRN if POSIT fails (6.4)", () => {
    const { file, pointers, end } = plain();
    orThrow(file.discardDirect(3));
    orThrow(file.positionDirect(3));
    expect([returned(file.positionDirect(16)), ...pointers()]).toEqual([[3, [0, 2], 0, 0], 2, 5, 16]);
    expect(recordOf(file.readSequential())).toBe("four");
    end();
  });

  it("passes a bad spot with READ .SEQ, and never writes into one", () => {
    const draft = newDraft();
    fill(draft, { ...PLAIN, blocking: 1 }, ["one", "two", "three"]);
    const file = open(new Engine(withBadSector(draft, "PLAIN", 2), { package: name }).task(), "PLAIN", "INOUT");
    orThrow(file.readSequential());
    expect([returned(file.readSequential()), file.currentRecordNumber, file.controlWord]).toEqual([
      [2, [0, 7, 13], 0, 0],
      2,
      2,
    ]);
    expect(recordOf(file.readSequential())).toBe("three");
    expect([file.rewriteDirect(2, "x").condition, file.controlWord]).toEqual(["data error", 2]);
    expect(() => numbers(file.records())).toThrow(/record 2 of PLAIN lies in a bad sector/);
  });
});

describe.each(["SDM", "EDM"] as const)("an indexed file under %s", (name) => {
  function indexed() {
    const { draft, task } = started({ package: name });
    const file = open(task, "NAMES", "INOUT");
    const end = () => {
      orThrow(file.close());
      expectClean(draft);
    };
    return { draft, task, file, end, next: (index = 1) => orThrow(file.readIndexedSequential({ index })).number };
  }

  it("takes a key alone or at its place in a record", () => {
    const { file, end } = indexed();
    for (const key of ["888", bytesOf("888"), person("", "", " ", "888")])
      expect(orThrow(file.readIndexed(key)).number).toBe(11);
    expect(returned(file.readIndexed("889"))).toEqual([2, [0, 5], 0, 0]);
    expect([file.currentRecordNumber, file.controlWord]).toEqual([11, 11]);
    expect(returned(file.readIndexedSequential())).toEqual([1, [3], 0, 0]);
    end();
  });

  it("finds the key in the buffer that it fills, and leaves the index currency after a short READ (6.6)", () => {
    const { file, next, end } = indexed();
    const [short, long] = [20, 40].map((length) => bytesOf("Berry".padEnd(length)));
    expect(returned(file.readIndexed(short, { index: 2, into: short }))).toEqual([2, [12], 0, 0]);
    expect(textOf(short)).toBe(PEOPLE[10].slice(0, 20));
    expect(returned(file.readIndexedSequential({ index: 2, into: short }))).toEqual([2, [12], 0, 0]);
    expect([textOf(short), next(2)]).toEqual([PEOPLE[4].slice(0, 20), 5]);
    expect(recordOf(file.readIndexed(long, { index: 2, into: long }))).toBe(PEOPLE[10]);
    expect(file.readIndexed(short, { into: short }).condition).toBe("incorrect key length");
    end();
  });

  it("names the record of each change by key in the control word, and leaves the currency (6.7 to 6.9)", () => {
    const { file, next, end } = indexed();
    orThrow(file.readIndexed("207"));
    const steps = [
      () => file.writeIndexed(DEBORAH),
      () => file.rewriteIndexed(PEOPLE[1]),
      () => file.discardIndexed("888"),
    ];
    expect(steps.map((step) => [step().ok, file.controlWord, file.currentRecordNumber])).toEqual([
      [true, 19, 10],
      [true, 2, 10],
      [true, 11, 10],
    ]);
    expect([next(), orThrow(file.readSequential()).number]).toEqual([9, 10]);
    end();
  });

  it.each([
    ["Ha", "equal", 15],
    ["Ha", "not-less", 15],
    ["Ha", "greater", 12],
    ["Hb", "not-less", 12],
    ["Hartman     ", "equal", 16],
  ] as const)("positions on %j, %s", (key, type, number) => {
    const { file, next, end } = indexed();
    orThrow(file.positionIndexed(key, type, { index: 2 }));
    expect([file.currentRecordNumber, next(2)]).toEqual([number - 1, number]);
    expect(returned(file.positionIndexed("Hb", "equal", { index: 2 }))).toEqual([2, [0, 5], 0, 0]);
    expect(returned(file.positionIndexed("Wi", "greater", { index: 2 }))).toEqual([1, [3], 0, 0]);
    end();
  });

  it("tells of a duplicate key after READ .IXSEQ alone, and under EDM after a WRITE", () => {
    const { file, end } = indexed();
    expect(returned(file.writeIndexed(DEBORAH))[1]).toEqual(name === "EDM" ? [6] : []);
    expect(returned(file.writeIndexed(DEBORAH))).toEqual([2, [9], 0, 0]);
    expect(returned(file.readIndexed("Williams", { index: 2 }))).toEqual([0, [], 0, 0]);
    orThrow(file.positionIndexed("Will", "equal", { index: 2 }));
    expect([1, 2].map(() => returned(file.readIndexedSequential({ index: 2 }))[1])).toEqual([[6], []]);
    end();
  });

  it("keeps the currency of every index under EDM, and of one under SDM", () => {
    const { next, end } = indexed();
    expect([next(1), next(1), next(2), next(1)]).toEqual([14, 10, 5, name === "EDM" ? 9 : 14]);
    end();
  });

  it("reads on after DISCARD .CUR, and uses the record again only under EDM", () => {
    const { file, next, end } = indexed();
    orThrow(file.readIndexed("207"));
    orThrow(file.discardCurrent());
    expect([next(), orThrow(file.writeIndexed(DEBORAH)).number]).toEqual([9, name === "EDM" ? 10 : 19]);
    end();
  });

  it("refuses a changed prime key with condition register 0, and under SDM any changed key", () => {
    const { file, end } = indexed();
    orThrow(file.readIndexed("888"));
    const outcome = file.rewriteCurrent(person("Berry", "Printha", "F", "889"));
    expect([outcome.ok, returned(outcome)]).toEqual([false, [0, [8], 2, name === "EDM" ? 214 : 0]]);
    expect(file.rewriteIndexed(person("Abel", "Printha", "F", "888")).ok).toBe(name === "EDM");
    expect(numbers(file.range({ index: 2, to: "B" })).slice(0, 2)).toEqual(name === "EDM" ? [11, 5] : [5, 11]);
    end();
  });

  it("warns with the last free record, and then meets the end of the medium", () => {
    const { file, end } = indexed();
    const outcomes = Array.from({ length: file.capacity - 17 }, (_, at) =>
      file.writeIndexed(person("Z", "", "M", `A${at.toString(36).padStart(2, "0")}`)),
    );
    expect(
      outcomes.slice(-2).map(({ ok, condition, conditionRegister }) => [ok, condition, conditionRegister]),
    ).toEqual([
      [true, "last free record", 1],
      [false, "end of medium", 3],
    ]);
    end();
  });

  it("scans key ranges, whatever else the loop reads or discards", () => {
    const { file, end } = indexed();
    expect(numbers(file.range({ from: "3", to: "64" }))).toEqual([12, 7, 18, 15]);
    expect(numbers(file.range({ index: 2, prefix: "W", from: "Watk" }))).toEqual([7, 3, 10]);
    expect(numbers(file.range({ from: "9" }))).toEqual([]);
    for (const { record } of file.range({ index: 2 })) {
      if (textOf(record)[22] === "M") orThrow(file.discardCurrent());
      orThrow(file.readIndexed("Anderson", { index: 2 }));
    }
    expect(numbers(file.records())).toEqual([5, 7, 11, 14]);
    expect(() => numbers(file.range({ index: 3 }))).toThrow(StatusError);
    end();
  });

  it("numbers the indexes in the order of the OPEN, and describes them in the order of creation", () => {
    const { task, end } = indexed();
    end();
    const file = open(task, { name: "names", keys: keys("0:12,dup") });
    expect(orThrow(file.readIndexed("Berry")).number).toBe(11);
    expect(orThrow(file.readParameters()).parameters.keys).toMatchObject(NAMES.keys);
  });

  it("drops the indexes with the file", () => {
    const { draft, file } = indexed();
    orThrow(file.drop());
    expect(openStore([draft]).files.map((left) => left.name)).toEqual(["PLAIN"]);
    expect(returned(file.readSequential())).toEqual([2, [0, 8], 7, 0]);
    expectClean(draft);
  });
});

describe("SDM alone", () => {
  it("leaves an index that was not opened as it is, and passes its stale entries", () => {
    const { draft, task } = started({ package: "SDM" });
    const partly = open(task, { name: "NAMES", keys: keys("23:3") }, "INOUT");
    orThrow(partly.discardIndexed("732"));
    partly.close();
    expect(orThrow(open(task, "NAMES").readIndexedSequential({ index: 2 })).number).toBe(11);
    expect(checkVolumes([draft]).filter(({ severity }) => severity === "error")).toHaveLength(1);
  });

  it("reports End of File when an index reaches into a new block (8.7)", () => {
    const draft = newDraft();
    const file = open(new Engine(draft, { package: "SDM" }).task(), { ...NAMES, keys: keys("0:26") }, "DOUT");
    const conditions = PEOPLE.map((record) => orThrow(file.writeIndexed(record)).conditionRegister);
    const { blocking } = fileOn(draft, "I1NAMES");
    expect(conditions.filter((register) => register === 1).length).toBeLessThanOrEqual(Math.ceil(18 / blocking));
    for (let count = 18; count < blocking; count++) orThrow(file.writeIndexed(`z${count}`));
    expect(returned(file.writeIndexed("zz"))).toEqual([1, [3], 0, 0]);
    file.close();
    expectClean(draft);
  });
});

describe("EDM alone", () => {
  it("loads a new file in key order, and discards the record that POSIT selects", () => {
    const draft = newDraft();
    const task = new Engine(draft).task();
    const loaded = open(task, NAMES, "SOUT");
    expect(
      [PEOPLE[1], PEOPLE[0], PEOPLE[0], PEOPLE[2]].map((record) => loaded.writeIndexedSequential(record).ok),
    ).toEqual([true, true, false, false]);
    loaded.close();
    const file = open(task, "NAMES", "INOUT");
    orThrow(file.positionIndexed("7"));
    orThrow(file.discardCurrent());
    expect(recordOf(file.readIndexedSequential())).toBe(PEOPLE[0]);
    file.close();
    expectClean(draft);
  });

  it("sets bit 6 for a REWRITE that gives a record the alternate key of another (6.8)", () => {
    const { draft, task } = started();
    const file = open(task, "NAMES", "INOUT");
    expect(returned(file.rewriteIndexed(person("Shaw", "Printha", "F", "888")))).toEqual([0, [6], 0, 0]);
    file.close();
    expectClean(draft);
  });

  it("undoes the entries of a WRITE that a later unique index refuses", () => {
    const draft = newDraft();
    fill(draft, { ...NAMES, keys: keys("23:3", "12:10,dup", "0:12") }, PEOPLE);
    const file = open(new Engine(draft).task(), "NAMES", "INOUT");
    expect(returned(file.writeIndexed(DEBORAH))).toEqual([2, [9], 0, 0]);
    expect(returned(file.rewriteIndexed(person("Shaw", "Other", "F", "888")))).toEqual([2, [9], 0, 0]);
    file.close();
    expectClean(draft);
  });

  it("grows onto the next volume of the parameter block, where SDM reports overflow", () => {
    for (const name of ["EDM", "SDM"] as const) {
      const drafts = [newDraft("MEMORY", "FIRST", { sectors: 32 }), newDraft("MEMORY", "SECOND", { sectors: 32 })];
      const sections = [{ volume: "FIRST", records: 6 }, { volume: "SECOND" }];
      const file = open(
        new Engine(drafts, { package: name }).task(),
        { name: "LONG", recordLength: 255, blocking: 1, growthFactor: 100, sections },
        "SOUT",
      );
      while (file.writeSequential("x").ok) expect(file.status.statusWord === 0 || name === "SDM").toBe(true);
      expect(returned(file.status)).toEqual([3, [0, 2, 8], 3, 0]);
      expect(orThrow(file.readParameters()).parameters.sections?.filter(({ records }) => records !== 0)).toHaveLength(
        name === "EDM" ? 2 : 1,
      );
      file.close();
      expectClean(...drafts);
    }
  });

  it("grows both parts of an E-file", () => {
    const drafts = [newDraft("MEMORY", "FIRST", { sectors: 48 }), newDraft("PTS6879", "SECOND")];
    const sections = [{ volume: "FIRST", records: 50 }, { volume: "SECOND" }];
    const records = Array.from({ length: 900 }, (_, at) =>
      person(`Name${(at * 7919) % 900}`, "", "M", String(at).padStart(3, "0")),
    );
    fill(drafts, { ...NAMES, sections, growthFactor: 200, indexBlocks: 3 }, records);
    expect(texts(open(new Engine(drafts).task(), "NAMES").range())).toEqual(records);
    expect(openStore(drafts).files.map(({ sections: own }) => own.length)).toEqual([2, 2]);
    expectClean(...drafts);
  });
});

describe("the engine", () => {
  it("closes what a using block has opened", () => {
    const { draft, task } = started();
    {
      using file = open(task, "PLAIN", "INOUT");
      orThrow(file.writeSequential("six"));
    }
    {
      using engine = new Engine(draft);
      orThrow(open(engine.task(), "PLAIN", "INOUT").writeSequential("seven"));
    }
    expect([task.files, fileOn(draft, "PLAIN").lrn]).toEqual([[], 7]);
    expectClean(draft);
  });

  it("writes the LRN at the last CLOSE, or at a flush", () => {
    const { draft, engine, task } = started();
    const [first, second] = [task, engine.task()].map((one) => open(one, "PLAIN", "INOUT", "PROT"));
    const saved = () => fileOn(copyOf(draft), "PLAIN").lrn;
    orThrow(first.writeSequential("six"));
    first.close();
    expect(saved()).toBe(5);
    engine.flush();
    expect(saved()).toBe(6);
    orThrow(second.writeSequential("seven"));
    second.close();
    expect(saved()).toBe(7);
    expectClean(draft);
  });

  it("changes nothing by reading, and refuses to write on a plain medium", () => {
    const draft = copyOf(started().draft);
    expect(numbers(open(new Engine(draft).task(), { name: "NAMES", logging: "transaction" }).range())).toHaveLength(18);
    expect(draft.payload.patches()).toEqual([]);
    expect(new Engine(draft.medium).task().open("NAMES", "INOUT")).toMatchObject({
      ok: false,
      message: expect.stringMatching(/only for reading/),
    });
  });

  it("names the nearest file or volume, and refuses options that make no sense", () => {
    const { draft, task } = started();
    expect(() => open(task, "NAMEZ")).toThrow(/file unknown.*NAMES/);
    expect(() => open(task, { name: "NAMES", sections: [{ volume: "TEST02" }] })).toThrow(/volume unknown.*TEST01/);
    expect(() => new Engine(draft, { package: "SDM", transactionLog: {} })).toThrow(/SDM has no logs/);
    expect(() => new Engine(draft, { transactionLog: { segments: 0 } })).toThrow(/segments takes a whole number/);
  });
});
