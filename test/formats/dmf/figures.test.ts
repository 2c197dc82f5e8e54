import { describe, expect, it } from "vitest";
import { addFile, addPool, assembleFcb, LiocsC, pofcb, rebuildIndexes } from "../../../formats/dmf/index.ts";
import { ascii, brief, expectSound, key, machineWith, open, packWith, recordsOf, text } from "./support.ts";

const EXTEND = { use: "EXTEND" } as const;

describe("the manual's figures", () => {
  it("2-2: the sample program's assembled calls", () => {
    const { draft, machine } = machineWith({
      "PNAME.FNAME1": { recordLength: 470, records: ["FIRST", "SECOND"] },
      "PNAME.FNAME2": { recordLength: 188, records: ["0001"], keys: [key(0, 4)] },
    });
    const partition = machine.load(0);
    const listing =
      "V0PS15120P P1QV091364 V0PS15120P P1RU491364 V0PS15122P P1QV091364 V0PS15108P P1QV091364 V0PS15112P P1RU491100 V0PS15121P P1RU491364 V0PS15112P P1QV091140 V0PS15121P P1QV091364";
    const extfcb = assembleFcb("NAME=PNAME.FNAME1,USE=EXTEND,AREA=1364,EXIT=1080,BLKL=470,TYPE=LS").bytes;
    partition.memory.set(ascii(listing.replaceAll(" ", "")), 1000);
    partition.memory.set(extfcb, 1160);
    partition.memory.set(
      assembleFcb("NAME=PNAME.FNAME2,USE=EXTEND,AREA=1834,EXIT=1080,BLKL=188,KEYAD=2022,TYPE=ILS").bytes,
      1254,
    );

    expect(partition.execute(1000)).toMatchObject({ status: "S", next: 1364 });
    expect(text(partition.memory, 990, 10)).toBe("U1SV451020");
    partition.memory.set(extfcb, 1160);
    addPool(draft, "PNAME", 30);
    for (let at = 1000; at < 1160; at += 20) {
      if (at === 1060) {
        expect(text(partition.memory, 1364, 6)).toBe("FIRST ");
        expect(pofcb.decode(partition.memory, 1160)).toMatchObject({
          open: "!",
          recordProtect: "1",
          priorSector: "//////",
          allocated: 10,
        });
        expect(pofcb.decode(partition.memory, 1254).indexed).toMatchObject({
          keyAddress: 2022,
          keyDisplacement: 0,
          keyLength: 4,
        });
        partition.memory.set(ascii("THIRD"), 1364);
      }
      expect(partition.execute(at)).toMatchObject({ exit: "normal", next: at + 20 });
    }
    expect(partition.memory.subarray(1160, 1254)).toEqual(extfcb);
    expect(recordsOf(draft, "PNAME.FNAME1")).toEqual(["THIRD", "SECOND"]);
    expectSound(draft);
  });

  it("2-8 and 2-9: a READ that misses stands where the record belongs, and finds it once it is inserted", () => {
    const { draft, machine } = machineWith({
      F: { recordLength: 5, records: ["A", "D", "E", "_"], keys: [key(0, 1)], density: 1 },
    });
    const file = open(machine.load(0), "F", EXTEND);
    expect(
      [file.read("E"), file.read("B"), file.insert("B NEW"), file.read("B"), file.read("D"), file.close()].map(brief),
    ).toEqual(["ok E", "8 D", "ok", "ok B NEW", "ok D", "ok"]);
    expect(recordsOf(draft, "F")).toEqual(["A", "B NEW", "D", "E", "_"]);
    expectSound(draft);
  });

  it("2-10: with an entry for every four keys, READ goes through the records between", () => {
    const records = [..."ABCDEFGHIJKL"];
    const { draft, device, machine } = machineWith({
      F: { recordLength: 188, records, keys: [key(0, 1)], density: 4 },
    });
    const file = open(machine.load(0), "F");
    const sectors = new Set<number>();
    file.read("A");
    device.fault = (_, sector) => void sectors.add(sector);
    expect(brief(file.read("G"))).toBe("ok G");
    // The link that leads to E, then E, F and G.
    expect([...sectors]).toEqual([10, 11, 12, 13, 14, 15, 16]);
    expect(records.map((letter) => brief(file.read(letter)))).toEqual(records.map((letter) => `ok ${letter}`));
    expectSound(draft);
  });

  it("2-11: of two inserts at one place, the second gets status V and tries again", () => {
    const { draft, machine } = machineWith({ F: { recordLength: 2, records: ["1", "2"] } });
    const [zero, one] = [0, 1].map((number) => open(machine.load(number), "F", EXTEND));
    expect([zero.get(), one.get(), zero.get(), one.get()].map(brief)).toEqual(["ok 1", "ok 1", "ok 2", "ok 2"]);
    expect([zero.insert("1A"), one.insert("1B")].map(brief)).toEqual(["ok", "V"]);
    expect(recordsOf(draft, "F")).toEqual(["1", "1A", "2"]);
    expect([one.get(), one.get(), one.insert("1B"), zero.close(), one.close()].map(brief)).toEqual([
      "ok 1A",
      "ok 2",
      "ok",
      "ok",
      "ok",
    ]);
    expect(recordsOf(draft, "F")).toEqual(["1", "1A", "1B", "2"]);
    expectSound(draft);
  });

  it("2-12: a record of 194 characters takes sectors 101 to 103, and the next starts at 104", () => {
    const { draft, machine } = machineWith({
      PAD: { recordLength: 1, records: Array(97).fill("X") },
      F: { recordLength: 194 },
    });
    const partition = machine.load(0);
    partition.memory.set(assembleFcb("NAME=SYSPOL.F,USE=OUTPUT,AREA=3000,EXIT=1000,TYPE=LS").bytes, 2000);
    partition.memory.set(ascii("A".repeat(94) + "B".repeat(94) + "CCCCCC*"), 3000);
    for (const name of ["OPEN", "PUT", "PUT", "WRTEF", "BOF", "GET", "CLOSE"] as const)
      expect(partition.call(name, 2000).exit).toBe("normal");
    expect(text(draft.toBytes(), 101 * 100, 400)).toBe(
      `${"A".repeat(94)}000102${"B".repeat(94)}000103${"CCCCCC".padEnd(94)}000104${"A".repeat(94)}000105`,
    );
    expect(text(partition.memory, 3193, 2)).toBe("C*");
    expectSound(draft);
  });

  it("2-13: drives 0, 2 and 3 are locked by partitions 0, 4 and 2 until their transfers end", async () => {
    const machine = new LiocsC();
    let isReady = true;
    const drafts = [0, 2, 3, 9].map((drive) => {
      const draft = packWith();
      addFile(draft, `POOL${drive}.F`, { recordLength: 1, records: ["A"] });
      machine.mount(drive, draft, () => (isReady ? undefined : "not-ready"));
      return draft;
    });
    const partitions = [0, 4, 2, 11, 5].map((number) => machine.load(number));
    const files = [0, 2, 3, 9, 0].map((drive, index) => open(partitions[index], `POOL${drive}.F`));
    isReady = false;
    expect(files.map((file) => brief(file.get()))).toEqual(["X", "X", "X", "X", "wait drive"]);
    expect(text(machine.dumpCommon(), 510, 10)).toBe("0 42     Q");

    isReady = true;
    const waiting = partitions[4].wait(() => files[4].get());
    expect([brief(partitions[0].retry(2)), brief(await waiting)]).toEqual(["ok A", "ok A"]);
    partitions[1].goToLoad();
    expect(text(machine.dumpCommon(), 510, 10)).toBe("  42     Q");
    machine.load(11);
    expect(text(machine.dumpCommon(), 510, 10)).toBe("   2      ");
    drafts.forEach(expectSound);
  });
});

describe("WRITE", () => {
  it("hits the wrong record after an insert, until the index is rebuilt", () => {
    const { draft, machine } = machineWith({
      F: { recordLength: 3, records: ["A", "D"], keys: [key(0, 1)], density: 1 },
    });
    const partition = machine.load(0);
    let file = open(partition, "F", EXTEND);
    [file.write("D", "D 1"), file.insert("B"), file.write("D", "C"), file.close()].forEach(({ exit }) =>
      expect(exit).toBe("normal"),
    );
    expect(recordsOf(draft, "F")).toEqual(["A", "C", "D 1"]);
    rebuildIndexes(draft, "F");
    file = open(partition, "F", { use: "FIXED" });
    [file.write("D", "D 2"), file.close()].forEach(({ exit }) => expect(exit).toBe("normal"));
    expect(recordsOf(draft, "F")).toEqual(["A", "C", "D 2"]);
    expectSound(draft);
  });
});
