// What an emulator sees: its own memory, common, and branches into the transfer vector.
import { afterEach, describe, expect, it } from "vitest";
import { assembleCall, assembleFcb, LiocsC, overlayCard, transferVector } from "../../../formats/dmf/index.ts";
import type { DiscFault } from "../../../formats/dmf/index.ts";
import type { Draft } from "../../../formats/index.ts";
import { ascii, brief, expectSound, key, open, packWith, text } from "./support.ts";

const [FCB, AREA, KEY, ERROR, EOF] = [2000, 3000, 4000, 1500, 1600];
let pack: Draft;
afterEach(() => expectSound(pack));

const module = (start: number | string, address = 5000, loaded = "HELLO") => ({
  recordLength: 80,
  records: [
    { kind: "text", address, length: loaded.length, text: loaded },
    { kind: "exec", address: start },
  ].map((card) => text(overlayCard.encode(card))),
});

function emulator(common = Buffer.alloc(7000)) {
  pack = packWith({
    F: { recordLength: 4, records: ["A", "B", "C"], keys: [key(0, 1)], density: 1 },
    RUN: module(5000),
    FETCH: module("1300C"),
    CARELS: module("1300C", 31, "4440"),
  });
  const [machine, memory] = [new LiocsC({ common }), Buffer.alloc(6000, " ")];
  const drive = { fault: (() => undefined) as () => DiscFault | undefined };
  machine.mount(0, pack, () => drive.fault());
  const partition = machine.load(1, { memory });
  memory.set(assembleFcb(`NAME=SYSPOL.F,USE=FIXED,AREA=${AREA},EXIT=${EOF},KEYAD=${KEY},TYPE=ILS`).bytes, FCB);
  const run = (call: string, conditionCode?: number, at = 1000) => {
    memory.set(assembleCall(call, { FCB, ERROR }).bytes, at);
    const executed = partition.execute(at, conditionCode);
    return `${brief(executed)} > ${executed.next}`;
  };
  return { machine, common, memory, drive, partition, run };
}

describe("the caller's own memory", () => {
  it("is used in place, with the link in index register 3 and a short sector in the system buffer (section 2)", () => {
    const { machine, common, memory, partition, run } = emulator();
    const ufcb = text(memory, FCB, 110);
    expect([machine.common === common, partition.memory === memory]).toEqual([true, true]);
    expect([run("OPEN FCB,ERROR"), run("GET FCB,ERROR")]).toEqual(["ok > 1020", "ok A > 1020"]);
    expect([text(memory, 31, 4), text(memory, AREA, 4), text(memory, 200, 100)]).toEqual([
      "1010",
      "A   ",
      `${"A".padEnd(94)}000004`,
    ]);
    expect([run("EOF FCB,ERROR"), run("GET FCB,ERROR"), run("CLOSE FCB,ERROR")]).toEqual([
      "ok > 1020",
      `eof > ${EOF}`,
      "ok > 1020",
    ]);
    expect(text(memory, FCB, 110)).toBe(ufcb);
  });

  it("needs 7K of common (section 2, Operation), and a size that agrees", () => {
    expect(() => emulator(Buffer.alloc(6999))).toThrow("common has 7000 to 10000 characters, not 6999");
    expect(() => new LiocsC().load(0, { memory: new Uint8Array(2000), size: 3000 })).toThrow(/size is given as 3000/);
  });

  it("gets a transfer vector of branches at 1000 in common, unless it has one (Figure 2-3)", () => {
    const { common } = emulator();
    const instructions = Object.values(transferVector.decode(common, 1000)).flat();
    expect(instructions).toMatchObject(Array(30).fill({ operation: 0b1011, la: 5 }));
    common.write("U2PPP00000", 1000, "latin1");
    expect(text(emulator(common).common, 1000, 10)).toBe("U2PPP00000");
  });

  it("may enter the vector itself, or call it from common", () => {
    const { common, memory, partition } = emulator();
    memory.set(assembleCall("OPEN FCB,ERROR", { FCB, ERROR }).bytes, 1000);
    memory.set(ascii("1010"), 31);
    expect(partition.execute("1200C")).toMatchObject({ exit: "normal", next: 1020 });
    common.set(assembleCall("GET FCB,ERROR", { FCB, ERROR }).bytes, 6000);
    expect([partition.execute("6000C").next, text(memory, 31, 4)]).toEqual(["6020C", "601P"]);
    expect(() => partition.execute(1010)).toThrow(/at 1010 is not a call of a LIOCS-C subroutine/);
  });
});

describe("the lock tables in common (section 2, Record Protection and Drive Lock)", () => {
  it("show a drive while it is in use, and keep each record's entry in its place", () => {
    const { machine, common, drive, partition } = emulator();
    const [mine, theirs] = [partition, machine.load(12)].map((each) => open(each, "F"));
    const seen = new Set<string>();
    drive.fault = () => void seen.add(text(common, 510, 2));
    void [mine.readForUpdate("A"), theirs.readForUpdate("B"), mine.toStart()];
    expect([...seen, text(common, 510, 2), text(common, 410, 20)]).toEqual([
      "1 ",
      "R ",
      "  ",
      "R000004   ".padStart(20),
    ]);
  });

  it("take and free the locks that a program writes there", async () => {
    const { machine, common, partition } = emulator();
    const [mine, theirs] = [partition, machine.load(2)].map((each) => open(each, "F"));
    common.write("7", 510, "latin1");
    expect(brief(mine.get())).toBe("wait drive");
    common.write(" ", 510, "latin1");
    common.write("7000003", 450, "latin1");
    expect([theirs.readForUpdate("B"), mine.readForUpdate("A")].map(brief)).toEqual(["ok B", "wait record"]);
    const waiting = partition.wait(() => mine.readForUpdate("A"));
    common.fill(" ", 450, 460);
    theirs.toStart();
    expect([brief(await waiting), text(common, 410, 100).trim()]).toEqual(["ok A", "1000003"]);
  });
});

describe("a branch to _OVLAY (section 2, Overlay Routine)", () => {
  it.each([
    ["B _OVLAY", "RUN", "execute > 5000"],
    ["LINK _LXR3,_OVLAY", "RUN", "execute > 5000"],
    ["LINK _LXR3,_OVLAY", "FETCH", "ok > 1010"],
    ["LINK _LXR3,_OVLAY", "CARELS", "ok > 4440"],
    ["B _OVLAY", "NONE", "load > 1000"],
  ])("as %s for %s gives %s", (call, name, outcome) => {
    const { memory, run } = emulator();
    memory.set(ascii(name), 25);
    expect([run(call), text(memory, 5000, 5).trim()]).toEqual([outcome, /RUN|FETCH/.test(name) ? "HELLO" : ""]);
  });
});

describe("a branch to _RETRY (section 2, Drive Not Ready)", () => {
  function interrupted(call: string) {
    const program = emulator();
    program.memory.set(ascii("FETCH"), 25);
    program.memory.set(ascii("B"), KEY);
    void [program.run("OPEN FCB,ERROR"), program.run("GETUP FCB,ERROR")];
    program.drive.fault = () => "not-ready";
    return { ...program, first: program.run(call), retry: (code: number) => program.run("B _RETRY", code, ERROR) };
  }

  it("tries again for condition code 2, and leaves by the exits of the call", () => {
    const { first, retry, drive, common } = interrupted("READ FCB,ERROR");
    expect([first, retry(2), text(common, 510, 1)]).toEqual([`X > ${ERROR}`, `X > ${ERROR}`, "1"]);
    drive.fault = () => undefined;
    expect([retry(2), text(common, 510, 1), retry(2)]).toEqual(["ok B > 1020", " ", `B > ${ERROR + 10}`]);
  });

  it.each([1, 3, 4])("takes the error exit with status 1 for condition code %i, and unlocks the record", (code) => {
    const { retry, memory, common } = interrupted("READ FCB,ERROR");
    expect([retry(code), text(memory, FCB + 25, 1), text(memory, 990, 10)]).toEqual([
      `1 > ${ERROR}`,
      "1",
      "U1UP051020",
    ]);
    expect(text(common, 410, 110).trim()).toBe("");
  });

  it("resumes an overlay too", () => {
    const { first, retry, drive } = interrupted("LINK _LXR3,_OVLAY");
    drive.fault = () => undefined;
    expect([first, retry(2)]).toEqual(["X > 1000", "ok > 1010"]);
  });
});
