import { describe, expect, it } from "vitest";
import { Engine, orThrow, type DataSet, type EngineOptions, type Task } from "../../../../formats/toss/engine/index.ts";
import { expectClean } from "../support.ts";
import { fill, PLAIN, recordOf, returned, smallDraft, started } from "./support.ts";

const openOn = (task: Task, name: string, fileCode: number) => task.open(name, "IN", "NPROT", { fileCode });
const ILLEGAL_FILE_CODE = [2, [0, 8], 7, 0];

describe.each(["SDM", "EDM"] as const)("a file code under %s", (name) => {
  it("names one open file of its task (2.5.3)", () => {
    const { draft, engine, task } = started({ package: name });
    const other = engine.task();
    const { file } = orThrow(openOn(task, "PLAIN", 0x51));
    orThrow(openOn(other, "NAMES", 0x51));
    expect([task, other].map((own) => orThrow(own.fileOn(0x51)).file.name)).toEqual(["PLAIN", "NAMES"]);
    for (const again of ["PLAIN", "NAMES"]) expect(returned(openOn(task, again, 0x51))).toEqual(ILLEGAL_FILE_CODE);
    file.close();
    expect(returned(task.fileOn(0x51))).toEqual(ILLEGAL_FILE_CODE);
    expect(orThrow(openOn(task, "NAMES", 0x51)).file.fileCode).toBe(0x51);
    expectClean(draft);
  });

  it("must be one that the Monitor has, or no file is made (10.4)", () => {
    const { draft, task } = started({ package: name, fileCodes: [0x51] });
    const before = draft.toBytes();
    expect(returned(task.open({ ...PLAIN, name: "NEW" }, "DOUT", "EXCL", { fileCode: 0x52 }))).toEqual(
      ILLEGAL_FILE_CODE,
    );
    expect(Buffer.compare(draft.toBytes(), before)).toBe(0);
    expect(openOn(task, "PLAIN", 0x51).ok).toBe(true);
  });
});

describe("a common file code", () => {
  const assemblers = (engine: Engine) => [1, 2].map(() => engine.task({ assembler: true }));

  it("is not for CREDIT programs (2.5.3), nor for EDM (8.3)", () => {
    expect(openOn(started({ package: "SDM", commonFileCodes: [9] }).task, "PLAIN", 9).condition).toBe(
      "illegal file code",
    );
    const [task] = assemblers(started({ commonFileCodes: [9] }).engine);
    expect(returned(openOn(task, "PLAIN", 9))).toEqual(ILLEGAL_FILE_CODE);
  });

  it("names one file for all tasks until the last closes it (7.6.2), and each has its own currency (8.4.2)", () => {
    const { draft, engine } = started({ package: "SDM", commonFileCodes: [9] });
    const [first, second] = assemblers(engine);
    const mine = orThrow(openOn(first, "PLAIN", 9)).file;
    expect(openOn(second, "NAMES", 9).condition).toBe("file code already used");
    const theirs = orThrow(openOn(second, "PLAIN", 9)).file;
    expect([mine, mine, theirs].map((file) => recordOf(file.readSequential()))).toEqual(["one", "two", "one"]);
    mine.close();
    expect(openOn(first, "NAMES", 9).ok).toBe(false);
    theirs.close();
    expect(openOn(first, "NAMES", 9).ok).toBe(true);
    expectClean(draft);
  });

  it("counts the users of an X file, apart from those on other codes (5.3)", () => {
    const draft = smallDraft();
    fill(draft, { name: "RAW", organisation: "X", recordLength: 256, sections: [{ records: 3 }] }, [], {
      package: "ADM",
    });
    const tasks = assemblers(new Engine(draft, { withAdm: true, commonFileCodes: [9] }));
    const files = [...tasks.map((task) => openOn(task, "RAW", 9)), openOn(tasks[0], "RAW", 10)].map(
      (outcome) => orThrow(outcome).file,
    );
    const users = (file: DataSet) => orThrow(file.readParameters()).block[70];
    expect(files.map(users)).toEqual([2, 2, 1]);
    files[1].close();
    expect(users(files[0])).toBe(1);
    expectClean(draft);
  });
});

it.each<[EngineOptions, RegExp]>([
  [{ fileCodes: [256] }, /from 1 to 255, not 256/],
  [{ fileCodes: [9], commonFileCodes: [9] }, /file code 9 is in both/],
])("no Monitor is generated with %j", (options, message) => {
  expect(() => new Engine(smallDraft(), options)).toThrow(message);
});
