import { afterEach, describe, expect, it } from "vitest";
import {
  addPool,
  pofcb,
  rebuildIndexes,
  statusNames,
  ufcb,
  type PartitionOptions,
  type Subroutine,
} from "../../../formats/dmf/index.ts";
import { validate, type Draft } from "../../../formats/index.ts";
import { ascii, brief, expectSound, key, machineWith, open, recordsOf, rulesBroken, text } from "./support.ts";

const [FCB, AREA, KEY] = [2000, 3000, 4000];
let pack: Draft;

/** A program with one FCB, on a pack with a plain, an indexed and a null file. */
function program(fields: Parameters<typeof ufcb.encode>[0] = {}, options: PartitionOptions = {}) {
  const { draft, device, machine } = machineWith(
    {
      PLAIN: { recordLength: 4, records: ["A", "B", "C"] },
      KEYED: { recordLength: 4, records: ["B", "D", "F", "H"], keys: [key(0, 1)], density: 2 },
      EMPTY: { recordLength: 4 },
    },
    40,
  );
  pack = draft;
  const shown: string[] = [];
  const partition = machine.load(0, { display: (message) => shown.push(message), ...options });
  const defaults = {
    pool: "SYSPOL",
    file: "PLAIN",
    workArea: AREA,
    eofRoutine: 1500,
    keyAddress: KEY,
    action: "EXTEND",
  };
  partition.memory.set(ufcb.encode({ ...defaults, ...fields }), FCB);
  /** Gives the outcome, and checks that an error's status is in the FCB. */
  const call = (name: Subroutine, given?: string) => {
    if (given !== undefined) for (const at of [AREA, KEY]) partition.memory.set(ascii(given.padEnd(4)), at);
    const result = partition.call(name, FCB);
    if (result.exit === "error") expect(pofcb.get(partition.memory, FCB, "status").code).toBe(result.status);
    return brief(result);
  };
  const calls = (...names: Subroutine[]) => names.map((name) => call(name));
  return { device, machine, partition, shown, call, calls };
}

const KEYED = { type: "ILS", file: "KEYED" };
const covered = new Set<string>();
const status = (code: string, title: string, test: () => void) => {
  covered.add(code);
  it(`${code}: ${title}`, test);
};

describe("Table A-1", () => {
  afterEach(() => expect(validate(pack.medium).filter(({ severity }) => severity === "error")).toEqual([]));

  for (const [code, fields, message] of [
    ["D", { pool: "NOPOOL" }, "S)OPEN NOPOOL.PLAIN:POOL NOT FOUND."],
    ["E", { file: "NOFILE" }, "S)OPEN SYSPOL.NOFILE:FILE NOT FOUND."],
    ["F", { file: "KEYED" }, "D)OPEN SYSPOL.KEYED:INVALID USER FCB TYPE."],
    ["F", { type: "?" }, "D)OPEN SYSPOL.PLAIN:INVALID USER FCB TYPE."],
    ["G", { action: "111" }, "S)OPEN SYSPOL.PLAIN:INVALID ACTION FLAGS."],
    ...["INPUT", "FIXED", "EXTEND"].map(
      (action) => ["H", { file: "EMPTY", action }, "S)OPEN SYSPOL.EMPTY:INVALID ACTION FOR NULL FILE."] as const,
    ),
    ...["OUTPUT", "WORK"].map(
      (action) => ["I", { action }, "S)OPEN SYSPOL.PLAIN:INVALID ACTION FOR NON-NULL FILE."] as const,
    ),
    ["J", { ...KEYED, action: "OUTPUT" }, "S)OPEN SYSPOL.KEYED:INVALID ACTION FOR INDEX FILE."],
    ["K", { workArea: "3000C" }, "S)OPEN SYSPOL.PLAIN:INVALID WORK AREA ADDRESS."],
    ["K", { workArea: 9998 }, "S)OPEN SYSPOL.PLAIN:INVALID WORK AREA ADDRESS."],
    ["L", { recordSize: "12X" }, "S)OPEN SYSPOL.PLAIN:INVALID RECORD SIZE."],
    ["L", { recordSize: 95 }, "S)OPEN SYSPOL.PLAIN:INVALID RECORD SIZE."],
    ["M", { eofRoutine: "1500C" }, "S)OPEN SYSPOL.PLAIN:INVALID USER EOF ADDRESS."],
    ["N", { ...KEYED, keyAddress: "" }, "S)OPEN SYSPOL.KEYED:INVALID KEY ARG ADDRESS."],
    ["Q", { primary: "////" }, "S)OPEN SYSPOL.PLAIN:INVALID SECTOR ALLOCATION."],
    ["Q", { secondary: "MANY" }, "S)OPEN SYSPOL.PLAIN:INVALID SECTOR ALLOCATION."],
  ] as const) {
    status(code, `OPEN with ${JSON.stringify(fields)}`, () => {
      const { call, shown } = program(fields);
      expect([call("OPEN"), ...shown]).toEqual([code, message]);
      expectSound(pack);
    });
  }

  status("C", "a disc error in the directory or in allocating", () => {
    for (const failing of ["read", "write"]) {
      const { call, shown, device } = program();
      device.fault = (access) => (access === failing ? "error" : undefined);
      expect([call("OPEN"), ...shown]).toEqual(["C", "S)OPEN SYSPOL.PLAIN:DISC I/O ERROR."]);
      expectSound(pack);
    }
  });

  status("S", "a primary allocation from an empty pool", () => {
    const { call, shown } = program();
    addPool(pack, "REST", 25);
    expect([call("OPEN"), ...shown]).toEqual(["S", "S)OPEN SYSPOL.PLAIN:NO POOL FREE SECTORS AVAILABLE"]);
  });

  status("1", "a disc error, which leaves the file as it was", () => {
    const { calls, device } = program();
    calls("OPEN", "GET", "GET");
    device.fault = (access, sector) => (access === "write" && sector === 3 ? "error" : undefined);
    expect(calls("INSRT")).toEqual(["1"]);
    device.fault = () => "error";
    expect(calls("GET")).toEqual(["1"]);
    device.fault = () => undefined;
    expect(calls("GET", "CLOSE")).toEqual(["ok C", "ok"]);
    expect(recordsOf(pack, "PLAIN")).toEqual(["A", "B", "C"]);
    expectSound(pack);
  });

  status("1", "the operator gives up on a drive that is not ready", () => {
    const answers = ["retry", "flag"] as const;
    let asked = 0;
    const { calls, device, shown } = program({}, { respond: () => answers[asked++] });
    calls("OPEN");
    device.fault = () => "not-ready";
    expect([...calls("GET"), ...shown]).toEqual(["1", "A)READY DEVICE D0.", "A)READY DEVICE D0."]);
  });

  status("3", "the pool runs out", () => {
    const { call, calls } = program({ primary: 0 });
    addPool(pack, "REST", 24);
    expect([...calls("OPEN", "GET"), call("INSRT", "0"), ...calls("INSRT", "EOF", "PUT", "CLOSE")]).toEqual([
      "ok",
      "ok A",
      "ok",
      "3",
      "ok",
      "3",
      "ok",
    ]);
    expectSound(pack);
  });

  status("4", "an indexed record was deleted, badly updated or hidden by an insert", () => {
    for (const [name, record, found] of [
      ["DLETE", "", "H"],
      ["UPDTE", "G", "G"],
      ["INSRT", "G", "G"],
    ] as const) {
      const { call } = program(KEYED);
      expect([call("OPEN"), call("READ", "F"), call(name, record), call("READ", "F")]).toEqual([
        "ok",
        "ok F",
        "ok",
        `4 ${found}`,
      ]);
      call("CLOSE");
      expect(rulesBroken(pack)).toEqual([name === "INSRT" ? "dmf.records-out-of-order" : "dmf.stale-index"]);
      rebuildIndexes(pack, "KEYED");
    }
  });

  status("5", "writing a read-only file", () => {
    expect(program({ action: "INPUT" }).calls("OPEN", "GET", "PUT", "UPDTE", "WRTEF").slice(2)).toEqual([
      "5",
      "5",
      "5",
    ]);
  });

  status("6", "changing the size of a fixed or read-only file", () => {
    expect(program({ action: "FIXED" }).calls("OPEN", "EOF", "PUT", "INSRT", "DLETE").slice(2)).toEqual([
      "6",
      "6",
      "6",
    ]);
    expect(program({ action: "INPUT" }).calls("OPEN", "GET", "INSRT", "DLETE").slice(2)).toEqual(["6", "6"]);
  });

  status("8", "a key above the lowest is missing", () => {
    const { call, partition } = program(KEYED);
    expect([call("OPEN"), call("READ", "C"), call("READU", "G"), call("READ", "Z")]).toEqual(["ok", "8 D", "8 H", "8"]);
    expect([call("WRITE", "H"), text(partition.memory, AREA, 1), call("GET")]).toEqual(["8", "H", "ok F"]);
  });

  status("9", "a key below the lowest is missing", () => {
    const { call } = program(KEYED);
    expect([call("OPEN"), call("READ", "A"), call("WRITE", "A"), call("GET")]).toEqual(["ok", "9 B", "9", "ok B"]);
  });

  status("B", "each case that the table lists", () => {
    const all = (results: string[], from: number) => expect(new Set(results.slice(from))).toEqual(new Set(["B"]));
    const positioning: Subroutine[] = ["GET", "GETUP", "BOF", "EOF", "INSRT", "DLETE", "READ", "WRITE"];
    all(program().calls("OPEN", "READ", "WRITE"), 1);
    all(program(KEYED).calls("OPEN", "EOF", "PUT", ...positioning), 3);
    for (const action of ["OUTPUT", "WORK"]) {
      all(program({ file: "EMPTY", action }).calls("OPEN", "PUT", ...positioning), 2);
      all(program({ file: "EMPTY", action }).calls("OPEN", "PUT", "WRTEF", "PUT", ...positioning), 4);
    }
    for (const last of [[], ["BOF"], ["GET", "DLETE"]] as Subroutine[][])
      all(program().calls("OPEN", ...last, "UPDTE", "DLETE"), 1 + last.length);
    all(program({ file: "EMPTY", action: "WORK" }).calls("OPEN", "PUT", "WRTEF", "WRTEF", "UPDTE", "DLETE"), 3);
    all(program().calls("OPEN", "GET", "WRTEF"), 2);
    expect(
      program({ file: "EMPTY", action: "OUTPUT" }).calls("OPEN", "PUT", "PUT", "WRTEF", "BOF", "GET", "WRTEF").slice(4),
    ).toEqual(["ok", "ok", "B"]);
    all(program().calls("GET", "CLOSE"), 0);
    all(program().calls("OPEN", "CLOSE", "GET"), 2);
  });

  status("V", "another partition inserted at the same place", () => {
    const { call, calls, machine } = program();
    const other = open(machine.load(1), "PLAIN", { use: "EXTEND" });
    expect([...calls("OPEN", "GET"), brief(other.get()), brief(other.insert("0"))]).toEqual([
      "ok",
      "ok A",
      "ok A",
      "ok",
    ]);
    expect([call("INSRT", "1"), ...calls("INSRT", "GET")]).toEqual(["V", "B", "ok 0"]);
  });

  status("X", "a blind partition meets a drive that is not ready, and takes RETRY", () => {
    const { call, device, partition, shown } = program(KEYED);
    device.fault = () => "not-ready";
    expect([call("OPEN"), brief(partition.retry(2))]).toEqual(["X", "X"]);
    device.fault = () => undefined;
    expect(brief(partition.retry(2))).toBe("ok");
    device.fault = () => "not-ready";
    expect([
      call("READ", "D"),
      brief(partition.retry(1)),
      text(partition.memory, FCB + 25, 1),
      call("READ", "G"),
    ]).toEqual(["X", "1", "1", "X"]);
    device.fault = () => undefined;
    expect([brief(partition.retry(2)), text(partition.memory, AREA, 1), ...shown]).toEqual(["8 H", "H"]);
  });

  status("W", "RETRY was not taken; other files still close", () => {
    const { call, calls, device, partition } = program({ ...KEYED, primary: 0 });
    const other = open(partition, "PLAIN", { use: "EXTEND" });
    call("OPEN");
    device.fault = () => "not-ready";
    expect(call("READ", "D")).toBe("X");
    device.fault = () => undefined;
    expect([...calls("GET", "CLOSE"), brief(other.close())]).toEqual(["W", "W", "ok"]);
    expectSound(pack);
  });

  status("Y", "a disc error while an extension is linked on", () => {
    const { call, calls, device, shown } = program();
    calls("OPEN", "EOF");
    call("PUT", "D");
    device.fault = (_, sector) => (sector === 5 ? "error" : undefined);
    expect([call("CLOSE"), ...shown]).toEqual(["Y", "S)I/O ERROR (000005):CLOSE NOT COMPLETED."]);
    expect(recordsOf(pack, "PLAIN")).toEqual(["A", "B", "C"]);
    device.fault = () => undefined;
    expect([call("CLOSE"), ...recordsOf(pack, "PLAIN")]).toEqual(["ok", "A", "B", "C", "D"]);
    expectSound(pack);
  });

  status("Z", "a disc error while unused sectors are returned", () => {
    const { call, calls, device, shown } = program();
    calls("OPEN", "EOF");
    call("PUT", "D");
    device.fault = (access, sector) => (access === "write" && sector === 1 ? "error" : undefined);
    expect([call("CLOSE"), ...shown]).toEqual(["Z", "S)I/O ERROR (000001):SECTORS LOST DURING CLOSE."]);
    expect(recordsOf(pack, "PLAIN")).toEqual(["A", "B", "C", "D"]);
    expect(rulesBroken(pack)).toEqual(["dmf.lost-sectors"]);
  });
});

it("tests every status that Table A-1 uses", () => expect([...covered].sort()).toEqual(Object.keys(statusNames)));
