import { describe, expect, it } from "vitest";
import { assembleFcb, LiocsC, overlayCard, pofcb } from "../../../formats/dmf/index.ts";
import { repair } from "../../../formats/index.ts";
import {
  ascii,
  brief,
  expectSound,
  key,
  machineWith,
  open,
  packWith,
  recordsOf,
  rulesBroken,
  text,
} from "./support.ts";

const EXTEND = { use: "EXTEND" } as const;
const FIXED = { use: "FIXED" } as const;
const LETTERS = { recordLength: 3, records: [..."ABCDEFGHIJKL"], keys: [key(0, 1)] };

describe("record protection (section 2)", () => {
  it("holds off GETUP and READU from other partitions only, until the next operation", async () => {
    const { draft, machine } = machineWith({ F: LETTERS });
    const [first, second] = [1, 13].map((number) => machine.load(number));
    const [mine, theirs] = [first, second].map((partition) => open(partition, "F", FIXED));
    expect(brief(mine.readForUpdate("B"))).toBe("ok B");
    expect(text(machine.dumpCommon(), 410, 100)).toBe("1000004".padEnd(100));
    expect([theirs.read("B"), theirs.readForUpdate("C"), theirs.readForUpdate("E")].map(brief)).toEqual([
      "ok B",
      "wait record",
      "ok E",
    ]);
    expect([theirs.toStart(), theirs.getForUpdate()].map(brief)).toEqual(["ok", "ok A"]);
    const waiting = second.wait(() => theirs.getForUpdate());
    mine.update("B+1");
    expect(brief(await waiting)).toBe("ok B+1");
    expect(text(machine.dumpCommon(), 410, 100)).toBe("S000004".padEnd(100));
    theirs.close();
    expect(text(machine.dumpCommon(), 410, 110).trim()).toBe("");
    expectSound(draft);
  });

  it("makes an eleventh partition wait for room in the table", async () => {
    const { draft, machine } = machineWith({ F: { ...LETTERS, density: 1 } });
    const partitions = Array.from({ length: 11 }, (_, number) => machine.load(number));
    const files = partitions.map((partition) => open(partition, "F", FIXED));
    const results = files.map((file, index) => brief(file.readForUpdate(LETTERS.records[index])));
    expect(results.slice(9)).toEqual(["ok J", "wait table"]);
    expect(brief(files[0].readForUpdate("L"))).toBe("ok L");
    const waiting = partitions[10].wait(() => files[10].readForUpdate("K"));
    files[3].toStart();
    expect(brief(await waiting)).toBe("ok K");
    expectSound(draft);
  });

  it("loses no update among twenty partitions", async () => {
    const records = [..."ABCDEFGHIJKL"].map((letter) => `${letter}00`);
    const { draft, machine } = machineWith({ F: { ...LETTERS, records } });
    await Promise.all(
      Array.from({ length: 20 }, async (_, number) => {
        const partition = machine.load(number);
        const file = open(partition, "F", FIXED);
        for (let turn = 0; turn < records.length; turn++) {
          const letter = records[(number * 5 + turn) % records.length][0];
          const result = await partition.wait(() => file.readForUpdate(letter));
          if (result.exit !== "normal") throw new Error(brief(result));
          file.update(letter + String(Number(result.record!.slice(1)) + 1).padStart(2, "0"));
        }
        file.close();
      }),
    );
    expect(recordsOf(draft, "F")).toEqual(records.map((record) => `${record[0]}20`));
    expectSound(draft);
  });

  it("reports a deadlock, and keeps a stopped partition's locks until the loader runs", async () => {
    const { draft, machine } = machineWith({ F: LETTERS, G: LETTERS });
    const [zero, one] = [0, 1].map((number) => machine.load(number));
    const [[f0, g0], [f1, g1]] = [zero, one].map((partition) => ["F", "G"].map((name) => open(partition, name)));
    f0.getForUpdate();
    g1.getForUpdate();
    const waiting = zero.wait(() => g0.getForUpdate());
    expect(await one.wait(() => f1.getForUpdate())).toEqual({
      ok: false,
      condition: "deadlock",
      exit: "wait",
      on: "record",
      ended: "deadlock",
    });
    one.goToLoad();
    expect(text(machine.dumpCommon(), 420, 1)).toBe("1");
    expect(() => g1.get()).toThrow(/has stopped/);
    machine.load(7);
    expect(brief(await waiting)).toBe("ok A");
    expectSound(draft);
  });
});

describe("allocation (section 2, Insert A Record)", () => {
  it("takes the primary at OPEN, a secondary when that is used up, and returns the rest", () => {
    const { draft, machine } = machineWith({ F: { recordLength: 100 } });
    const partition = machine.load(0);
    partition.memory.set(assembleFcb("NAME=SYSPOL.F,USE=OUTPUT,AREA=3000,EXIT=1000,ALLOC=(3,7),TYPE=LS").bytes, 2000);
    const allocated = (["OPEN", "PUT", "PUT", "PUT"] as const).map((name) => {
      partition.call(name, 2000);
      return pofcb.get(partition.memory, 2000, "allocated");
    });
    expect(allocated).toEqual([3, 1, 6, 4]);
    partition.call("CLOSE", 2000);
    expectSound(draft);
  });

  it("holds the system lock while OPEN allocates", () => {
    const { draft, device, machine } = machineWith({ F: LETTERS });
    const [zero, one] = [0, 1].map((number) => machine.load(number));
    const seen = new Set<string>();
    device.fault = () => void seen.add(brief(one.open("F")));
    const file = open(zero, "F", EXTEND);
    device.fault = () => undefined;
    expect([...seen, brief(one.open("F")), brief(file.close())]).toEqual(["wait system", "ok", "ok"]);
    expectSound(draft);
  });
});

describe("sharing a file (section 2, Sector Allocation and Contention Problems)", () => {
  it("lets the second of two extensions overlay the first, which repair gets back", () => {
    const { draft, machine } = machineWith({ F: { recordLength: 3, records: ["A"] } });
    const files = [0, 1].map((number) => open(machine.load(number), "F", EXTEND));
    files.forEach((file, index) => [file.toEnd(), file.put(`BY${index}`)]);
    expect(recordsOf(draft, "F")).toEqual(["A"]);
    files.forEach((file) => file.close());
    expect([recordsOf(draft, "F"), rulesBroken(draft)]).toEqual([["A", "BY1"], ["dmf.lost-sectors"]]);
    repair(draft);
    expect(recordsOf(draft, "L00004")).toEqual(["BY0"]);
    expectSound(draft);
  });

  it("extends through one POFCB that is passed between partitions", () => {
    const { draft, machine } = machineWith({ F: { recordLength: 1, records: ["A"] } });
    const [zero, one] = [0, 1].map((number) => machine.load(number));
    zero.memory.set(assembleFcb("NAME=SYSPOL.F,USE=EXTEND,AREA=3000,EXIT=1000,TYPE=LS").bytes, 2000);
    zero.memory.set(ascii("B"), 3000);
    for (const name of ["OPEN", "EOF", "PUT"] as const) zero.call(name, 2000);
    one.memory.set(zero.memory.subarray(2000, 2094), 5000);
    pofcb.set(one.memory, 5000, "workArea", 6000);
    one.memory.set(ascii("C"), 6000);
    for (const name of ["PUT", "CLOSE"] as const) one.call(name, 5000);
    expect(recordsOf(draft, "F")).toEqual(["A", "B", "C"]);
    expectSound(draft);
  });

  it("deletes only while no one else has the file, and then the right record", () => {
    const { draft, machine } = machineWith({ F: { recordLength: 1, records: ["A", "C"] } });
    const [mine, theirs] = [0, 1].map((number) => open(machine.load(number), "F", EXTEND));
    expect(
      [
        mine.toEnd(),
        mine.delete(),
        theirs.toEnd(),
        theirs.insert("B"),
        theirs.close(),
        mine.delete(),
        mine.close(),
      ].map(brief),
    ).toEqual(["ok", "B", "ok", "ok", "ok", "ok", "ok"]);
    expect(recordsOf(draft, "F")).toEqual(["A", "B"]);
    expectSound(draft);
  });
});

describe("a file that is not in key order (section 2, Read A Record)", () => {
  it("is read through a one-for-one index, and refuses INSRT", () => {
    const { draft, machine } = machineWith({
      F: { recordLength: 2, records: ["1M", "2C", "3X"], keys: [key(0, 1), key(1, 1)] },
    });
    const file = open(machine.load(0), "F", { ...EXTEND, index: 2 });
    expect([..."XCADZ"].map((letter) => brief(file.read(letter)))).toEqual(["ok 3X", "ok 2C", "9 2C", "8 1M", "8"]);
    expect(
      [file.read("C"), file.insert("1A"), file.delete(), file.read("C"), file.read("X"), file.close()].map(brief),
    ).toEqual(["ok 2C", "B", "ok", "4 1M", "ok 3X", "ok"]);
    expect(rulesBroken(draft)).toEqual(["dmf.stale-index"]);
  });
});

describe("the POFCB (Figure 2-7)", () => {
  function opened(operands = "") {
    const { draft, machine } = machineWith({
      F: { recordLength: 100, records: ["A", "B".repeat(100)], keys: [key(0, 1)] },
    });
    const partition = machine.load(0);
    const call = `NAME=SYSPOL.F,USE=EXTEND,AREA=3000,EXIT=1000,KEYAD=4000,TYPE=ILS,PASSW='SECRET'${operands}`;
    partition.memory.set(assembleFcb(call).bytes, 2000);
    partition.call("OPEN", 2000);
    return { draft, machine, partition, memory: partition.memory };
  }

  it("has after OPEN the label's record size for a size of 0 (Table A-1, L), and the user's otherwise", () => {
    expect(text(opened().memory, 2013, 12)).toBe("300001001000");
    const { memory } = opened(",BLKL=188,ALLOC=(0,7)");
    expect([text(memory, 2017, 4), text(memory, 2034, 4), text(memory, 2093, 11)]).toEqual([
      "0188",
      "0007",
      "!4000000001",
    ]);
  });

  it("lets the program change its work area, record size and key argument", () => {
    const { draft, machine, partition, memory } = opened();
    for (const [at, value] of [
      [2013, "5000"],
      [2017, "0003"],
      [2094, "030P"],
      [5000, "****"],
    ] as const)
      memory.set(ascii(value), at);
    machine.common.set(ascii("B"), 300);
    expect([brief(partition.call("READ", 2000)), text(memory, 5000, 4)]).toEqual(["ok BBB", "BBB*"]);
    memory.set(ascii("B12"), 5000);
    void [partition.call("UPDTE", 2000), partition.call("CLOSE", 2000)];
    expect(recordsOf(draft, "F")[1]).toBe("B12".padEnd(100, "B"));
    expectSound(draft);
  });
});

it("EOF stands at the last record, for GET, UPDTE, INSRT and DLETE (section 2, Find End of File)", () => {
  const { draft, machine } = machineWith({ F: { recordLength: 1, records: [..."ABC"] } });
  const file = open(machine.load(0), "F", EXTEND);
  const steps = [() => file.get(), () => file.delete(), () => file.update("Z"), () => file.insert("Y")];
  expect(steps.map((step) => (file.toEnd(), brief(step())))).toEqual(["eof", "ok", "ok", "ok"]);
  file.close();
  expect(recordsOf(draft, "F")).toEqual([..."AYZ"]);
  expectSound(draft);
});

describe("overlays (section 2, Overlay Routine)", () => {
  const module = (start: number | string) => ({
    recordLength: 80,
    records: [
      { kind: "text", address: 3000, length: 6, text: "HELLO" },
      { kind: "exec", address: start },
    ].map((card) => text(overlayCard.encode(card))),
  });

  it.each([
    ["RUN", { ok: true, condition: "done", exit: "execute", address: 3000 }],
    ["FETCH", { ok: true, condition: "done", exit: "normal" }],
  ])("loads %s from SYSPOL", (name, result) => {
    const { draft, machine } = machineWith({ RUN: module(3000), FETCH: module("1300C") });
    const partition = machine.load(0);
    partition.memory.set(ascii(name), 25);
    partition.memory.set(ascii("*******"), 3000);
    expect([partition.overlay(), text(partition.memory, 3000, 7)]).toEqual([result, "HELLO *"]);
    expectSound(draft);
  });

  it("goes to a load when the module is not in SYSPOL", () => {
    const shown: string[] = [];
    const partition = machineWith({ "OTHER.RUN": module(3000) }).machine.load(0, {
      display: (message) => shown.push(message),
    });
    partition.memory.set(ascii("RUN"), 25);
    expect([partition.overlay().exit, partition.isInLoad, ...shown]).toEqual(["load", true, "L)RUN NOT FOUND."]);
    expect(text(partition.memory, Number(text(partition.memory, 40, 5)), 16)).toBe(shown[0]);
  });
});

describe("bad input", () => {
  it("refuses a record that is too long or has other characters", () => {
    const { draft, machine } = machineWith({ F: LETTERS });
    const file = open(machine.load(0), "F", FIXED);
    expect(() => file.put("LONG")).toThrow("the record has 4 characters; 3 fit");
    expect(() => file.put("Ab")).toThrow(/column 2: "b" is not one of/);
    expect(brief(file.get())).toBe("ok A");
    expectSound(draft);
  });

  it("reads a pack with a loop to an error, and does not write it", () => {
    const draft = packWith({ F: LETTERS });
    draft.payload.write(594, ascii("000003"));
    const machine = new LiocsC();
    machine.mount(0, draft);
    const partition = machine.load(0);
    expect(() => partition.open("F", EXTEND)).toThrow(/repair it first/);
    expect([open(partition, "F").toEnd(), open(partition, "F").read("D")].map(brief)).toEqual(["1", "1"]);
  });
});
