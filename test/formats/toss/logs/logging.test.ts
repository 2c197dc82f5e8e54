import { describe, expect, it } from "vitest";
import { identify, openImage, validate } from "../../../../formats/index.ts";
import { imageBytes, TAPE_MARK, Draft } from "../../../../formats/media/index.ts";
import {
  blankLogTape,
  Engine,
  orThrow,
  type EngineOptions,
  type Logging,
} from "../../../../formats/toss/engine/index.ts";
import { checkVolumes } from "../../../../formats/toss/index.ts";
import { blocksOnDisk } from "../../../../formats/toss/logs/function-blocks.ts";
import { FunctionLogReader } from "../../../../formats/toss/logs/function-reader.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import {
  copyOf,
  fileOn,
  fill,
  open,
  PEOPLE,
  person,
  PLAIN,
  recordOf,
  returned,
  started,
  withBadSector,
} from "../engine/support.ts";
import { expectClean, newDraft } from "../support.ts";

const volume = "TEST01";
const rulesOf = (draft: Draft) => checkVolumes([draft]).map(({ rule }) => rule);
const logged = (draft: Draft) =>
  Array.from(new FunctionLogReader(blocksOnDisk(fileOn(draft, "FLOGFILE"))).records(), (record) =>
    [record.function, record.bytes.length, ...record.pieces.map(({ block }) => `@${block}`)].join(" "),
  );

function logging(options: EngineOptions, type: Logging = "both") {
  const site = started(options);
  return { ...site, file: open(site.task, { name: "PLAIN", logging: type }, "INOUT", "PROT") };
}

describe("TLOGFILE", () => {
  const used = (draft: Draft) =>
    Array.from(fileOn(draft, "TLOGFILE").usedRecords(), ({ number, count }) => [number, count]);

  it("is made anew at each start, and gives each transaction a segment until it ends", () => {
    const { draft, engine, task, file } = logging({ transactionLog: { volume, segments: 2 } }, "transaction");
    const others = [engine.task(), engine.task()].map((other) =>
      open(other, { name: "PLAIN", logging: "transaction" }, "INOUT", "PROT"),
    );
    orThrow(file.rewriteDirect(1, "first"));
    orThrow(others[0].discardDirect(2));
    expect(returned(others[1].discardDirect(3))).toEqual([2, [0, 8, 11], 3, 188]);
    expect([fileOn(draft, "TLOGFILE").capacity, used(draft), rulesOf(draft)]).toEqual([
      60,
      [
        [1, 1],
        [31, 1],
      ],
      ["toss.transaction-unfinished"],
    ]);
    expect(engine.task().open("TLOGFILE", "INOUT").condition).toBe("exclusive access error");
    task.commit();
    expect(others[1].discardDirect(3).ok).toBe(true);
    engine.close();
    expectClean(draft);
    new Engine(draft, { transactionLog: { volume, segments: 1, segmentBlocks: 9 } }).close();
    expect(fileOn(draft, "TLOGFILE").capacity).toBe(9);
    expectClean(draft);
  });

  it.each([
    [232, 6],
    [233, 3],
    [487, 3],
    [488, 2],
  ])("takes before images of %d bytes %d to a segment of six blocks, and then rolls back", (recordLength, fitting) => {
    const draft = newDraft();
    const records = Array.from({ length: 7 }, (_, at) => `${at}`.padEnd(recordLength, "-").slice(0, -1) + at);
    fill(draft, { ...PLAIN, recordLength, blocking: 1 }, records);
    const task = new Engine(draft, { transactionLog: { volume, segmentBlocks: 6 } }).task();
    const file = open(task, { name: "PLAIN", logging: "transaction" }, "INOUT");
    for (let number = 1; number <= fitting; number++) orThrow(file.rewriteDirect(number, "changed"));
    expect(returned(file.rewriteDirect(7, "changed"))).toEqual([2, [0, 8, 11], 3, 0]);
    expect(records.map((_, at) => recordOf(file.readDirect(at + 1)))).toEqual(records);
    file.close();
    expectClean(draft);
  });

  it.each([
    [205, 3, 9],
    [204, 12, 9],
  ])("gives status %d when a before image has been overwritten", (supplementary, offset, byte) => {
    const { draft, task } = started({ transactionLog: { volume, segments: 1 } });
    const names = open(task, { name: "NAMES", logging: "transaction" }, "INOUT");
    orThrow(names.discardIndexed("888"));
    fileOn(draft, "TLOGFILE").patch(1, offset, Uint8Array.of(byte));
    expect(task.rollback()).toMatchObject({ returnCode: -2, returnStatus: 2, supplementaryStatus: supplementary });
    expect(names.readDirect(1).condition).toBe("file corrupt");
  });
});

describe("FLOGFILE on disk", () => {
  it("has the records of 9.5.8, and a new block after each commit", () => {
    const { draft, engine, task, file } = logging({ functionLog: { volume, blocks: 30 } });
    const names = open(task, { name: "NAMES", logging: "function" }, "INOUT");
    for (const outcome of [
      file.writeSequential("six"),
      file.rewriteDirect(1, "first"),
      file.discardDirect(2),
      task.commit(),
    ])
      orThrow(outcome);
    for (const outcome of [
      names.discardIndexed("888"),
      names.writeIndexed(PEOPLE[10]),
      names.rewriteIndexed(PEOPLE[0]),
      task.rollback(),
    ])
      orThrow(outcome);
    orThrow(engine.close());
    expect(logged(draft).join(", ")).toBe(
      "open 48 @1, commit 4 @1, open 48 @2, commit 4 @2, write 22 @3, rewrite 22 @3, delete 12 @3, commit 4 @3, " +
        "indexed delete 38 @4, indexed write 38 @4, indexed rewrite 38 @4, rollback 4 @4, " +
        "commit 4 @5, close 6 @5, end of user 4 @5, commit 4 @6, close 6 @6, end of user 4 @6",
    );
    expect(fileOn(draft, "FLOGFILE").lrn).toBe(6);
    expectClean(draft);
  });

  it("with overlap shares blocks, splits images, and never splits a header", () => {
    const { draft, task, file } = logging({ functionLog: { volume, blocks: 30, overlap: true } });
    for (let count = 0; count < 8; count++) {
      orThrow(file.rewriteDirect(1, "again"));
      orThrow(task.commit());
      expect(logged(copyOf(draft))).toHaveLength(4 + 2 * count);
    }
    expect(logged(draft).slice(-3)).toEqual(["commit 4 @1", "rewrite 22 @1 @2", "commit 4 @2"]);
    for (let count = 0; count < 12; count++) orThrow(file.rewriteDirect(1, "again"));
    file.close();
    expect(logged(draft).slice(-5, -3)).toEqual(["rewrite 22 @2", "rewrite 22 @3"]);
    expectClean(draft);
  });

  it("grows by a tenth with status 190", () => {
    const { draft, task, file } = logging({ functionLog: { volume, blocks: 60, enlarge: true } });
    let outcome = task.commit();
    while (outcome.supplementaryStatus === 0) outcome = task.commit();
    expect([outcome.ok, outcome.supplementaryStatus, fileOn(draft, "FLOGFILE").capacity]).toEqual([true, 190, 66]);
    file.close();
    expectClean(draft);
  });

  it("warns with 191 while every file can still be closed", () => {
    const { draft, engine, task, file } = logging({ functionLog: { volume, blocks: 12 } });
    for (let count = 0; count < 3; count++) open(engine.task(), { name: "NAMES", logging: "function" });
    while (orThrow(file.rewriteDirect(1, "again")).supplementaryStatus === 0) orThrow(task.commit());
    expect(returned(file.status)).toEqual([0, [8], 3, 191]);
    orThrow(engine.close());
    expectClean(draft);
  });

  it("when full gives 246, rolls back, and is protected at the next start", () => {
    const { draft, task, file } = logging({ functionLog: { volume, blocks: 3 } });
    while (file.rewriteDirect(1, "lost").ok);
    expect([returned(file.status), recordOf(file.readDirect(1))]).toEqual([[2, [0, 8, 11], 2, 246], "one"]);
    expect([task.open("NAMES").ok, file.discardDirect(1).supplementaryStatus, file.close().ok]).toEqual([
      true,
      246,
      true,
    ]);
    expect(rulesOf(draft)).toEqual(["toss.function-log-unfinished"]);
    expect(() => new Engine(draft, { functionLog: { volume } })).toThrow(
      /log file protected: FLOGFILE on TEST01: the log was not closed/,
    );
    new Engine(draft, { functionLog: { volume, blocks: 9, start: "new" } }).close();
    expectClean(draft);
  });

  it("gives 247 and code -1 for a commit that meets a bad sector, and rolls back", () => {
    const { draft } = started({ functionLog: { volume, blocks: 9 } });
    const task = new Engine(withBadSector(draft, "FLOGFILE", 3), { functionLog: { volume } }).task();
    const file = open(task, { name: "PLAIN", logging: "both" }, "INOUT");
    orThrow(task.commit());
    orThrow(file.rewriteDirect(1, "lost"));
    expect(task.commit()).toMatchObject({ returnCode: -1, supplementaryStatus: 247 });
    expect(recordOf(file.readDirect(1))).toBe("one");
  });

  it("carries on after a session that was closed", () => {
    const { draft, file } = logging({ functionLog: { volume, blocks: 30, overlap: true } });
    file.close();
    open(new Engine(draft, { functionLog: { volume } }).task(), { name: "PLAIN", logging: "function" }).close();
    expect(logged(draft).filter((record) => record.startsWith("open"))).toEqual(["open 48 @1", "open 48 @2"]);
    expectClean(draft);
  });

  it("is reported as damaged, or as unknown, by the checker", () => {
    const { draft, task, file } = logging({ functionLog: { volume, blocks: 9 } });
    task.commit();
    file.close();
    const log = fileOn(draft, "FLOGFILE");
    log.patch(2, 100, Uint8Array.of(1));
    expect(checkVolumes([draft])).toMatchObject([{ rule: "toss.function-log-damaged", offset: log.place(2).offset }]);
    for (const block of [1, 3]) log.patch(block, 100, Uint8Array.of(1));
    expect(rulesOf(draft)).toEqual(["toss.function-log-unknown"]);
  });
});

describe("FLOGFILE on tape", () => {
  const shapeOf = ({ medium }: Draft) =>
    medium.kind === "tape" ? medium.tapeFiles.map(({ blocks, terminated }) => [blocks, terminated])[0] : [];

  it("holds each commit at once, ends with a tape mark, and is continued", () => {
    const tape = blankLogTape();
    const { draft, task, file } = logging({ functionLog: { tape } });
    task.commit();
    expect(shapeOf(tape)).toEqual([2, false]);
    expect(validate([tape.medium]).map(({ rule }) => rule)).toEqual(["toss.function-log-unfinished"]);
    expect(() => new Engine(draft, { functionLog: { tape: copyOf(tape) } })).toThrow(/log file protected/);
    file.close();
    open(new Engine(draft, { functionLog: { tape } }).task(), { name: "PLAIN", logging: "function" }).close();
    expect([shapeOf(tape), validate([tape.medium]), identify(tape.medium).system]).toEqual([[5, true], [], "toss-log"]);
    expectClean(draft);
  });

  it("gives 197 at the end-of-tape mark and goes on to another tape, or else gives 247", () => {
    const { draft, engine, task, file } = logging({ functionLog: { tape: blankLogTape(), blocks: 2 } });
    expect([task.commit(), task.commit()].map(({ supplementaryStatus }) => supplementaryStatus)).toEqual([0, 197]);
    const next = { tape: blankLogTape("second", "aws"), blocks: 2, spareBlocks: 1 };
    expect(() => engine.changeLogTape(next)).toThrow(/close PLAIN/);
    orThrow(file.close());
    engine.changeLogTape(next);
    open(task, { name: "PLAIN", logging: "both" });
    expect([1, 2, 3].map(() => task.commit().supplementaryStatus)).toEqual([0, 197, 247]);
    engine.close();
    expectClean(draft);
  });

  it("never writes over a tape that holds something else", () => {
    const tape = new Draft(openImage(imageBytes({ kind: "tape", items: [new Uint8Array(800).fill(7), TAPE_MARK] })));
    expect(() => started({ functionLog: { tape } })).toThrow(/log file protected/);
    expect(() => started({ functionLog: { tape: newDraft() } })).toThrow(/is not a tape/);
  });
});

describe("a dump", () => {
  it.each(["disk", "tape"])("shows the log records on a %s by name, across blocks, and loses nothing", (kind) => {
    const tape = blankLogTape();
    const { draft, task } = started({
      transactionLog: { volume, segments: 1 },
      functionLog: kind === "tape" ? { tape } : { volume, blocks: 9 },
    });
    const names = open(task, { name: "NAMES", logging: "both" }, "INOUT");
    for (let count = 0; count < 7; count++)
      orThrow(names.rewriteIndexed(person("Berry", `Version ${count}`, "F", "888")));
    task.commit();
    const dump = JSON.stringify(expectRoundTrip((kind === "tape" ? tape : draft).toBytes()));
    expect(dump).toMatch(/FLOGFILE entry 9: indexed rewrite.*"afterImage":\{"text":"Berry +Version 6 F888"/);
    expect(JSON.stringify(expectRoundTrip(draft.toBytes()))).toMatch(
      /TLOGFILE record 2 \(released\).*?"beforeImage":.*?Version 0/,
    );
  });
});
