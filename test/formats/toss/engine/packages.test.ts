import { describe, expect, it } from "vitest";
import {
  Engine,
  fileParameterBlock,
  orThrow,
  type DataSet,
  type OpenMode,
  type Outcome,
  type Package,
  type Task,
} from "../../../../formats/toss/engine/index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { expectClean } from "../support.ts";
import { fileOn, fill, NAMES, numbers, open, PEOPLE, person, returned, smallDraft, started } from "./support.ts";

const PACKAGES = ["ADM", "SDM", "EDM", "EDM3"] as const;
const SECTORS = { name: "SECTORS", recordLength: 255, blocking: 1, sections: [{ records: 6 }] };
const NEWCOMER = person("Zorn", "Ada", "F", "999");

/** A volume with a file of every type, and an engine on it. */
function site(name: Package) {
  const draft = smallDraft();
  fill(draft, SECTORS, ["one", "two"]);
  fill(draft, { ...NAMES, name: "STYPE" }, PEOPLE.slice(0, 3), { package: "SDM" });
  fill(draft, { ...NAMES, name: "ETYPE" }, PEOPLE.slice(0, 3));
  fill(draft, { ...SECTORS, name: "LOAD", organisation: "L", recordLength: 256 }, [], { package: "ADM" });
  fill(draft, { ...SECTORS, name: "RAW", organisation: "X", recordLength: 512 }, [], { package: "ADM" });
  const functionLog = name === "EDM" ? { volume: "TEST01", blocks: 30 } : undefined;
  const engine = new Engine(draft, { package: name, functionLog });
  return { draft, engine, task: engine.task(), indexed: name === "SDM" ? "STYPE" : "ETYPE" };
}

type Trial = (on: ReturnType<typeof site>) => boolean;

const opens =
  (...how: Parameters<Task["open"]>): Trial =>
  ({ task }) =>
    task.open(...how).ok;
const standard =
  (use: (file: DataSet, task: Task) => Outcome): Trial =>
  ({ task }) => {
    const file = open(task, "SECTORS", "INOUT");
    orThrow(file.readDirect(1));
    return use(file, task).ok;
  };
const indexed =
  (use: (file: DataSet) => Outcome): Trial =>
  ({ task, indexed: name }) => {
    const opened = task.open(name, "INOUT");
    return use(opened.ok ? opened.file : open(task, "SECTORS", "INOUT")).ok;
  };
/** Whether a record that one task has read is kept from another, until `release`. */
const releases =
  (release: (task: Task, file: DataSet) => Outcome, isFreed = true): Trial =>
  ({ engine, task }) => {
    const [mine, theirs] = [task, engine.task()].map((one) => open(one, "SECTORS", "INOUT", "PROT"));
    orThrow(mine.readDirect(1));
    return !theirs.readDirect(1).ok && release(task, mine).ok && theirs.readDirect(1).ok === isFreed;
  };

/** M23A 4.5, with its columns ADM, SDM, EDM 1 and 2, and EDM 3. */
const SUMMARY: [string, string, Trial][] = [
  ["E file", "--YY", opens({ name: "ETYPE", organisation: "indexed" })],
  ["indexed file of S-type", "-Y--", opens({ name: "STYPE", organisation: "indexed" })],
  ["standard file", "YYYY", opens("SECTORS")],
  ["L file", "Y---", opens("LOAD")],
  ["X file", "Y---", opens("RAW")],
  ["open for input", "YYYY", opens("SECTORS", "IN")],
  ["open for input-output", "YYYY", opens("SECTORS", "INOUT")],
  ["open for output sequential", "YYYY", opens({ ...SECTORS, name: "NEW" }, "SOUT")],
  ["open for output direct", "YYYY", opens({ ...SECTORS, name: "NEW" }, "DOUT")],
  ["open for output extend", "YYYY", opens("SECTORS", "EXT")],
  ["unprotected", "YYYY", opens("SECTORS", "IN", "NPROT")],
  ["protected", "-YYY", releases((task) => task.commit())],
  [
    "exclusive",
    "YYYY",
    ({ engine, task }) => task.open("SECTORS", "IN", "EXCL").ok && !engine.task().open("SECTORS").ok,
  ],
  ["close", "YYYY", standard((file) => file.close())],
  [
    "close and discard",
    "YYYY",
    ({ draft, task }) => open(task, "SECTORS", "INOUT").drop().ok && !openStore([draft]).find("SECTORS"),
  ],
  ["position direct", "-YYY", standard((file) => file.positionDirect(2))],
  ["position indexed direct", "-YYY", indexed((file) => file.positionIndexed("743"))],
  ["commit protected", "--YY", releases((task, file) => task.commitProtecting(file), false)],
  ["commit with release", "-YYY", releases((task, file) => task.commitReleasing(file))],
  ["rollback", "--YY", releases((task) => task.rollback())],
  ["transaction logging", "--Y-", opens({ name: "SECTORS", logging: "transaction" })],
  ["function logging", "--Y-", opens({ name: "SECTORS", logging: "function" })],
  ["read sequential", "-YYY", standard((file) => file.readSequential())],
  ["read direct", "YYYY", standard((file) => file.readDirect(2))],
  ["read indexed sequential", "-YYY", indexed((file) => file.readIndexedSequential())],
  ["read indexed direct", "-YYY", indexed((file) => file.readIndexed("743"))],
  ["write sequential", "YYYY", standard((file) => file.writeSequential("three"))],
  ["write direct", "YYYY", standard((file) => file.writeDirect(5, "five"))],
  [
    "write indexed sequential",
    "--YY",
    ({ task }) => {
      const opened = task.open(NAMES, "SOUT");
      return opened.ok && opened.file.writeIndexedSequential(NEWCOMER).ok;
    },
  ],
  ["write indexed direct", "-YYY", indexed((file) => file.writeIndexed(NEWCOMER))],
  ["rewrite current", "-YYY", standard((file) => file.rewriteCurrent("first"))],
  ["rewrite direct", "YYYY", standard((file) => file.rewriteDirect(2, "second"))],
  ["rewrite indexed direct", "-YYY", indexed((file) => file.rewriteIndexed(PEOPLE[1]))],
  ["discard current", "-YYY", standard((file) => file.discardCurrent())],
  ["discard direct", "YYYY", standard((file) => file.discardDirect(2))],
  ["discard indexed direct", "-YYY", indexed((file) => file.discardIndexed("743"))],
  ["read file parameters", "YYYY", standard((file) => file.readParameters())],
  ["read status", "YYYY", ({ task }) => !task.open("ABSENT").ok && task.status.returnStatus === 9],
];

describe("the summary of 4.5", () => {
  it.each(SUMMARY)("%s: %s", (_, row, trial) => {
    const cells = PACKAGES.map((name) => {
      const on = site(name);
      const isSupported = trial(on);
      orThrow(on.engine.close());
      expectClean(on.draft);
      return isSupported ? "Y" : "-";
    });
    expect(cells.join("")).toBe(row);
  });
});

describe("open modes", () => {
  const USES: Record<string, (file: DataSet) => Outcome> = {
    read: (file) => file.readDirect(1),
    position: (file) => file.positionDirect(1),
    writeSequential: (file) => file.writeSequential("new"),
    writeDirect: (file) => file.writeDirect(6, "new"),
    rewrite: (file) => file.rewriteDirect(1, "new"),
    discard: (file) => file.discardDirect(1),
  };

  it.each<[OpenMode, string[]]>([
    ["IN", ["read", "position"]],
    ["INOUT", Object.keys(USES)],
    ["SOUT", ["writeSequential"]],
    ["DOUT", ["writeSequential", "writeDirect"]],
    ["EXT", ["writeSequential"]],
  ])("%s allows %j", (mode, allowed) => {
    const { draft, task } = site("SDM");
    const file = open(task, { ...SECTORS, name: mode === "SOUT" || mode === "DOUT" ? "NEW" : "SECTORS" }, mode);
    expect(Object.keys(USES).filter((use) => USES[use](file).returnStatus !== 5)).toEqual(allowed);
    file.close();
    expectClean(draft);
  });

  it("EXT adds an extent at once, and makes each record written the current one", () => {
    const { draft, task } = site("SDM");
    const file = open(task, { name: "SECTORS", growthFactor: 50 }, "EXT");
    orThrow(file.writeSequential("three"));
    expect([file.capacity, file.currentRecordNumber, file.lastRecordNumber]).toEqual([9, 3, 3]);
    file.close();
    expectClean(draft);
  });
});

describe("a second task that opens a file", () => {
  const SHARABILITIES = ["NPROT", "PROT", "EXCL"] as const;

  it.each([
    ["EDM", ["yes yes no", "yes yes no", "no no no"]],
    ["SDM", ["yes no no", "no yes no", "no no no"]],
    ["ADM", ["yes no no", "no yes no", "no no no"]],
  ] as const)("is let in under %s as 6.2 says", (name, table) => {
    const { draft, engine, task } = site(name);
    const rows = SHARABILITIES.map((second) =>
      SHARABILITIES.map((first) => {
        open(task, "SECTORS", "IN", first);
        const { ok } = engine.task().open("SECTORS", "IN", second);
        engine.close();
        return ok ? "yes" : "no";
      }).join(" "),
    );
    expect(rows).toEqual(table);
    expectClean(draft);
  });

  it("may choose another mode only under EDM", () => {
    const tried = (["SDM", "EDM"] as const).map((name) => {
      const { engine, task } = started({ package: name });
      open(task, "PLAIN", "IN", "PROT");
      return returned(engine.task().open("PLAIN", "INOUT", "PROT"));
    });
    expect(tried).toEqual([
      [2, [0, 8], 6, 0],
      [0, [], 0, 0],
    ]);
  });
});

it("SDM neither makes nor opens a file whose blocks pass 2,047 bytes (5.2)", () => {
  const draft = smallDraft();
  const wide = { name: "WIDE", recordLength: 700, blocking: 3, sections: [{ records: 3 }] };
  fill(draft, wide, ["one"]);
  const task = new Engine(draft, { package: "SDM" }).task();
  for (const outcome of [task.open("WIDE"), task.open({ ...wide, name: "NEW" }, "DOUT")])
    expect(returned(outcome)).toEqual([2, [0, 8], 4, 0]);
  expect(task.open({ ...wide, name: "NEW", blocking: 2 }, "DOUT").ok).toBe(true);
  expectClean(draft);
});

describe("ADM", () => {
  it("writes without looking at status bytes, and has a return status only for OPEN", () => {
    const { draft, engine, task } = site("ADM");
    const file = open(task, "SECTORS", "INOUT");
    expect([file.writeDirect(1, "over").ok, file.rewriteDirect(5, "free").ok, file.discardDirect(6).ok]).toEqual([
      true,
      true,
      true,
    ]);
    expect(returned(file.readDirect(6))).toEqual([2, [0, 4], 0, 0]);
    expect(returned(file.readSequential())).toEqual([2, [0], 0, 0]);
    expect(returned(engine.task().open("SECTORS"))).toEqual([2, [9], 0, 0]);
    expect([task.commit().returnCode, task.commitReleasing(file).returnCode]).toEqual([0, 0]);
    file.close();
    expectClean(draft);
  });

  it.each<[string, Package]>([
    ["alone", "ADM"],
    ["beside EDM", "EDM"],
  ])("%s sets bit 8 only after OPEN (7.6.1), and never a supplementary status (10.5)", (_, name) => {
    const { draft } = site("SDM");
    const task = new Engine(draft, { package: name, withAdm: true }).task();
    expect(returned(task.open("RAW", "EXT"))).toEqual([2, [0, 8], 6, 0]);
    const file = open(task, "RAW");
    expect(file.drop()).toMatchObject({ ok: false, statusWord: 0, returnStatus: 0 });
    for (const outcome of [file.close(), file.readParameters(), file.readDirect(1)])
      expect(returned(outcome)).toEqual([2, [0], 0, 0]);
    expectClean(draft);
  });

  it("has no ROLLBCK, and only the return statuses of 7.6.2", () => {
    const { draft, task } = site("ADM");
    const load = fileParameterBlock.encode({ name: "LOAD", organisation: "L", extension: { variant: "L or X" } });
    const outcomes = [
      task.open({ ...SECTORS, name: "HUGE", sections: [{ records: 999 }] }, "DOUT"),
      task.open(load.subarray(0, 66)),
      task.open("SECTORS", "INOUT", "NPROT"),
      task.open("SECTORS", "IN", "NPROT", { fileCode: 0 }),
      task.open("ABSENT"),
      new Engine(draft.medium, { package: "ADM" }).task().open("SECTORS", "INOUT"),
      task.rollback(),
    ];
    expect(outcomes.map((outcome) => returned(outcome).slice(1))).toEqual([
      ...[3, 4, 6, 7, 9].map((status) => [[0, 8], status, 0]),
      [[0], 0, 0],
      [[0], 0, 0],
    ]);
  });

  it("enlarges a standard file by an extent on its own volume (7.4.3), and keeps no currency (4.4)", () => {
    const { draft, task } = site("ADM");
    const file = open(task, { name: "SECTORS", growthFactor: 50 }, "INOUT");
    const bits = [3, 4, 5, 6, 7].map(() => returned(file.writeSequential("more"))[1]);
    orThrow(file.readDirect(2));
    expect([bits, file.capacity, file.currentRecordNumber]).toEqual([[[], [], [], [], [3]], 9, 0]);
    file.close();
    expectClean(draft);
  });

  it("makes L and X files only with DOUT, and writes them only directly (7.5)", () => {
    const { draft, task } = site("ADM");
    const load = { ...SECTORS, name: "$MON:01", organisation: "L", recordLength: 256 } as const;
    expect(task.open(load, "SOUT").condition).toBe("illegal open mode");
    expect(task.open({ ...load, recordLength: 512 }, "DOUT").condition).toBe("incorrect record length");
    const file = open(task, load, "DOUT");
    expect([file.writeSequential("code").ok, file.writeDirect(1, "code").ok]).toEqual([false, true]);
    file.close();
    expectClean(draft);
  });

  it("takes only records that fill whole sectors", () => {
    const { task } = site("ADM");
    expect(task.open({ ...SECTORS, name: "NEW", recordLength: 256 }, "DOUT").condition).toBe("incorrect record length");
    expect(task.open({ ...SECTORS, name: "NEW", blocking: 2 }, "DOUT").condition).toBe("illegal blocking factor");
    expect(task.open({ name: "STYPE", organisation: "standard" }).condition).toBe("incorrect record length");
  });

  it("serves an X file beside EDM, and counts its used sectors in the LRN", () => {
    const { draft } = site("SDM");
    const file = open(new Engine(draft, { withAdm: true }).task(), "RAW", "INOUT");
    orThrow(file.writeDirect(3, "third"));
    expect(numbers(file.records())).toEqual([1, 2, 3]);
    const { block } = orThrow(file.readParameters());
    expect([block.length, ...block.subarray(66, 73)]).toEqual([88, 0, 0, 0, 6, 1, 0, 1]);
    file.close();
    expect(fileOn(draft, "RAW").lrn).toBe(6);
    expectClean(draft);
  });
});
