import { describe, expect, it } from "vitest";
import {
  Engine,
  orThrow,
  type DataSet,
  type EngineOptions,
  type Logging,
  type Outcome,
  type Task,
} from "../../../../formats/toss/engine/index.ts";
import { expectClean, newDraft } from "../support.ts";
import {
  fill,
  NAMES,
  numbers,
  open,
  PEOPLE,
  person,
  PLAIN,
  recordOf,
  returned,
  started,
  texts,
  withBadSector,
} from "./support.ts";

const ADA = person("Zorn", "Ada", "F", "999");

/** Three tasks that each have both files open protected. */
function tellers(
  options: EngineOptions = {},
  logging: Logging = options.package === undefined ? "transaction" : "none",
) {
  const { draft, engine } = started(options);
  const [a, b, c] = [1, 2, 3].map(() => {
    const task = engine.task();
    const [plain, names] = ["PLAIN", "NAMES"].map((name) => open(task, { name, logging }, "INOUT", "PROT"));
    return { task, plain, names };
  });
  const end = () => {
    orThrow(engine.close());
    expectClean(draft);
  };
  return { engine, a, b, c, end };
}

describe("protected records under SDM", () => {
  it("are refused to a second task, which loses its own", () => {
    const { a, b, end } = tellers({ package: "SDM" });
    orThrow(a.plain.readDirect(1));
    orThrow(b.names.readIndexed("888"));
    expect(returned(b.plain.readDirect(1))).toEqual([2, [11], 0, 0]);
    expect(a.names.readIndexed("888").ok).toBe(true);
    expect([b.task.rollback().returnCode, b.task.commitProtecting().returnCode]).toEqual([-2, -2]);
    end();
  });

  it("are released by CLOSE of any of the task's files", () => {
    const { a, b, end } = tellers({ package: "SDM" });
    orThrow(a.plain.positionDirect(9));
    expect(b.plain.writeDirect(9, "x").ok).toBe(false);
    a.names.close();
    expect(b.plain.writeDirect(9, "x").ok).toBe(true);
    end();
  });
});

describe("protected records under EDM", () => {
  it("make a task wait, and come to the waiting in their order", async () => {
    const { a, b, c, end } = tellers();
    orThrow(a.plain.readDirect(1));
    expect(b.plain.readDirect(1)).toMatchObject({ ok: false, condition: "waiting", statusWord: 0 });
    const turns = [b, c].map(async ({ task, plain }, place) => {
      const seen = recordOf(await task.wait(() => plain.readDirect(1)));
      orThrow(plain.rewriteCurrent(`by ${place}`));
      task.commit();
      return seen;
    });
    orThrow(a.plain.rewriteCurrent("by a"));
    a.task.commit();
    expect(await Promise.all(turns)).toEqual(["by a", "by 0"]);
    end();
  });

  it("do not hold up a task that reads unprotected", () => {
    const { engine, a, end } = tellers();
    orThrow(a.plain.rewriteDirect(1, "draft"));
    expect(recordOf(open(engine.task(), "PLAIN").readDirect(1))).toBe("draft");
    end();
  });

  it("roll back the task that closes a circle of three", async () => {
    const { a, b, c, end } = tellers();
    [a, b, c].forEach(({ plain }, place) => orThrow(plain.rewriteDirect(place + 1, "changed")));
    const [first, second] = [a.task.wait(() => a.plain.readDirect(2)), b.task.wait(() => b.plain.readDirect(3))];
    const third = await c.task.wait(() => c.plain.readDirect(1));
    expect([third.condition, returned(third)]).toEqual(["deadlock", [2, [11], 0, 0]]);
    expect(recordOf(await second)).toBe("three");
    b.task.commit();
    expect(recordOf(await first)).toBe("changed");
    end();
  });

  it("deadlock without promises too, and without logging undo nothing", () => {
    const { a, b, end } = tellers({ package: "EDM3" });
    orThrow(a.plain.readDirect(1));
    orThrow(b.plain.rewriteDirect(2, "kept"));
    expect([a.plain.readDirect(2).condition, b.plain.readDirect(1).condition]).toEqual(["waiting", "deadlock"]);
    expect(recordOf(a.plain.readDirect(2))).toBe("kept");
    end();
  });

  it("end a wait when the task does something else, and let go of a record that it no longer wants", async () => {
    const { a, b, c, end } = tellers();
    orThrow(a.plain.readDirect(1));
    const parked = b.task.wait(() => b.plain.readDirect(1));
    b.task.rollback();
    expect((await parked).condition).toBe("wait cancelled");
    expect(b.plain.readDirect(1).condition).toBe("waiting");
    a.task.commit();
    orThrow(b.plain.readDirect(2));
    expect(c.plain.readDirect(1).ok).toBe(true);
    end();
  });

  it("keep a discarded record and its key from others until the transaction ends", () => {
    const { a, b, end } = tellers();
    orThrow(a.names.discardIndexed("888"));
    expect(a.names.readIndexed("888").condition).toBe("key not found");
    expect([b.names.readIndexed("888").condition, b.names.writeIndexed(PEOPLE[10]).condition]).toEqual([
      "waiting",
      "waiting",
    ]);
    expect(orThrow(b.names.writeIndexed(ADA)).number).toBe(19);
    a.task.rollback();
    expect(b.names.writeIndexed(PEOPLE[10]).condition).toBe("duplicate key error");
    end();
  });

  it("are waited for by for await, while a plain loop throws", async () => {
    const { a, b, end } = tellers();
    orThrow(a.names.discardIndexed("229"));
    expect(() => numbers(b.names.range({ to: "3" }))).toThrow(/waiting: record 9 of NAMES is held/);
    setTimeout(() => a.task.rollback());
    const seen = [];
    for await (const { number } of b.names.range({ to: "3" })) seen.push(number);
    expect(seen).toEqual([14, 10, 9, 17, 12]);
    expect(a.names.readIndexed("537").ok).toBe(true);
    end();
  });

  it.each([
    ["commitReleasing", [true, false]],
    ["commitProtecting", [false, true]],
  ] as const)("stay with %s on some files, until a rollback that undoes nothing earlier", (commit, free) => {
    const { a, b, end } = tellers();
    orThrow(a.plain.rewriteDirect(1, "changed"));
    orThrow(a.names.readIndexed("888"));
    expect(a.task[commit](a.plain).returnCode).toBe(0);
    expect([b.plain.readDirect(1).ok, b.names.readIndexed("888").ok]).toEqual(free);
    a.task.rollback();
    expect([recordOf(b.plain.readDirect(1)), b.names.readIndexed("888").ok]).toEqual(["changed", true]);
    expect(() => a.task[commit](b.plain)).toThrow(/another task/);
    end();
  });
});

describe("ROLLBCK", () => {
  it("restores records, indexes, the LRN, the free chain and every currency", () => {
    const { a, end } = tellers();
    const { task, plain, names } = a;
    const state = () => [
      plain.lastRecordNumber,
      names.lastRecordNumber,
      texts(plain.records({ pastLrn: true })),
      ...[1, 2].map((index) => texts(names.range({ index }))),
    ];
    const before = state();
    orThrow(plain.readDirect(2));
    orThrow(names.readIndexed("Lewis", { index: 2 }));
    orThrow(names.readIndexed("330"));
    task.commit();

    for (const outcome of [
      plain.writeSequential("six"),
      plain.discardDirect(1),
      plain.writeDirect(1, "again"),
      plain.readDirect(4),
      names.writeIndexed(ADA),
      names.rewriteIndexed(person("Other", "", "F", "999")),
      names.discardIndexed("888"),
      names.writeIndexed(person("Shaw", "", "F", "888")),
      names.rewriteIndexed(person("Abel", "", "M", "229")),
      names.readIndexedSequential(),
      names.readIndexedSequential({ index: 2 }),
    ])
      orThrow(outcome);
    expect(task.rollback().returnCode).toBe(0);

    expect([plain.currentRecordNumber, names.currentRecordNumber]).toEqual([2, 12]);
    expect([1, 2].map((index) => orThrow(names.readIndexedSequential({ index })).number)).toEqual([7, 17]);
    expect(state()).toEqual(before);
    end();
  });

  it("leaves the condition register, and without transaction logging the changes and the currency", () => {
    const { a, end } = tellers({}, "none");
    orThrow(a.names.readIndexed("888"));
    orThrow(a.names.discardCurrent());
    a.plain.readDirect(99);
    expect(a.task.rollback()).toMatchObject({ ok: true, conditionRegister: 3, returnCode: 0 });
    expect([a.names.currentRecordNumber, a.names.readDirect(11).condition]).toEqual([11, "no data"]);
    end();
  });

  it("puts equal keys back in their order, whichever task goes first", () => {
    const draft = newDraft();
    fill(
      draft,
      NAMES,
      ["001", "002", "003", "004"].map((number) => person("Same", "", "M", number)),
    );
    const engine = new Engine(draft);
    const tasks = [engine.task(), engine.task()];
    const files = tasks.map((task) => open(task, { name: "NAMES", logging: "transaction" }, "INOUT", "PROT"));
    files.forEach((file, place) => orThrow(file.discardIndexed(`00${place + 2}`)));
    for (const task of tasks) task.rollback();
    expect(numbers(files[0].range({ index: 2 }))).toEqual([1, 2, 3, 4]);
    engine.close();
    expectClean(draft);
  });

  it("follows by itself an error that has a return status, and has nothing to undo after an OPEN", () => {
    const { a, end } = tellers();
    orThrow(a.plain.rewriteDirect(1, "kept"));
    open(a.task, "PLAIN");
    orThrow(a.plain.rewriteDirect(2, "lost"));
    expect(returned(a.names.writeDirect(1, ADA))).toEqual([2, [0, 8, 11], 5, 211]);
    expect(texts(a.plain.records()).slice(0, 2)).toEqual(["kept", "two"]);
    end();
  });
});

describe("the automatic rollback of a task that logs one of its files", () => {
  function midway(logging: Logging) {
    const { draft, engine, task } = started();
    const [closed, names] = [open(task, "NAMES"), open(task, "NAMES")];
    closed.close();
    const plain = open(task, { name: "PLAIN", logging }, "INOUT");
    orThrow(plain.rewriteDirect(1, "changed"));
    return { draft, engine, task, closed, names, plain };
  }

  it.each<[string, number, (on: { task: Task; closed: DataSet; names: DataSet }) => Outcome]>([
    ["an instruction on a file without logging", 5, ({ names }) => names.writeIndexed(ADA)],
    ["an instruction on a closed file", 7, ({ closed }) => closed.readDirect(1)],
    ["DSC of a closed file", 7, ({ closed }) => closed.readParameters()],
    ["an OPEN", 9, ({ task }) => task.open("ABSENT")],
  ])("follows %s that fails with return status %d (10.4)", (_, status, instruction) => {
    const seen = (["transaction", "none"] as const).map((logging) => {
      const on = midway(logging);
      const result = [returned(instruction(on)).slice(0, 3), recordOf(on.plain.readDirect(1))];
      orThrow(on.engine.close());
      expectClean(on.draft);
      return result;
    });
    expect(seen).toEqual([
      [[2, [0, 8, 11], status], "one"],
      [[2, [0, 8], status], "changed"],
    ]);
  });

  it("does not follow a failure that has no return status (10.4), nor a CLOSE .DROP that only closes (6.3)", () => {
    const { draft, engine, names, plain } = midway("transaction");
    const outcomes = [names.readIndexed("000"), plain.readDirect(9), plain.writeDirect(2, "x"), names.drop()];
    expect(outcomes.map((outcome) => returned(outcome)[1])).toEqual([[0, 5], [0, 4], [9], [8]]);
    expect(recordOf(plain.readDirect(1))).toBe("changed");
    orThrow(engine.close());
    expectClean(draft);
  });

  it("follows an I/O error (4.1), but not the bad spot that READ .SEQ passes (6.6)", () => {
    const draft = newDraft();
    fill(draft, { ...PLAIN, blocking: 1 }, ["one", "two", "three"]);
    const task = new Engine(withBadSector(draft, "PLAIN", 2)).task();
    const file = open(task, { name: "PLAIN", logging: "transaction" }, "INOUT");
    orThrow(file.readSequential());
    orThrow(file.rewriteCurrent("changed"));
    expect([returned(file.readSequential())[1], recordOf(file.readSequential())]).toEqual([[0, 7, 13], "three"]);
    expect([returned(file.rewriteDirect(2, "x"))[1], recordOf(file.readDirect(1))]).toEqual([[0, 7, 11, 13], "one"]);
  });
});

describe("the commit of an OPEN (6.10)", () => {
  it.each([
    ["EDM", true],
    ["SDM", false],
  ] as const)("under %s releases the task's records: %s", (name, isReleased) => {
    const { a, b, end } = tellers({ package: name });
    orThrow(a.plain.readDirect(1));
    open(a.task, "NAMES", "INOUT", "PROT");
    expect(b.plain.readDirect(1).ok).toBe(isReleased);
    end();
  });
});

describe.each(["SDM", "EDM"] as const)("a record is held under %s", (name) => {
  it.each<[string, (file: DataSet) => Outcome, number]>([
    ["POSIT (6.4)", (file) => file.positionDirect(2), 2],
    ["WRITE (6.7)", (file) => file.writeSequential("six"), 6],
    ["REWRITE (6.8)", (file) => file.rewriteDirect(2, "x"), 2],
    ["DISCARD (6.9)", (file) => file.discardDirect(2), 2],
  ])("after %s, until a COMMIT that leaves the currency alone (6.10)", (_, instruction, number) => {
    const { a, b, end } = tellers({ package: name });
    orThrow(instruction(a.plain));
    const pointers = [a.plain.currentRecordNumber, a.plain.controlWord];
    expect(b.plain.positionDirect(number).ok).toBe(false);
    a.task.commit();
    expect(b.plain.positionDirect(number).ok).toBe(true);
    expect([a.plain.currentRecordNumber, a.plain.controlWord]).toEqual(pointers);
    end();
  });
});
