import { describe, expect, it } from "vitest";
import { structureNamed } from "../../../formats/index.ts";
import { Monitor, OPERATOR_CODE, type MonitorOptions, type Program, type Result } from "../../../formats/p800/index.ts";
import { seeded } from "../../support/random.ts";
import { CONTENTS, lines, Model, USERS } from "./builder.ts";
import { contentsOf, draftOf, rulesIn } from "./reading.ts";

const sound = new Model(USERS).disc();
const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1").trimEnd();

function ok<Given>(result: Result<Given>) {
  expect(result).toMatchObject({ status: "ok", a7: 0 });
  return result as Given;
}

function start(options?: MonitorOptions, image = sound) {
  const draft = draftOf(image);
  const monitor = new Monitor(draft, options);
  return {
    monitor,
    tables: (name: string) =>
      monitor
        .tables()
        .filter(({ structure }) => structure === `p800.${name}`)
        .map(
          ({ structure, address, bytes }) =>
            ({ at: address, ...structureNamed(structure).decode(bytes) }) as Record<string, unknown>,
        ),
    readAll(fileCode: number) {
      const read: string[] = [];
      for (let next = monitor.read(fileCode); next.status !== "end-of-file"; next = monitor.read(fileCode)) {
        read.push(next.status === "ok" ? textOf(next.record) : next.status);
      }
      return read;
    },
    /** Closes the monitor, checks the disc, and gives its files. */
    finish() {
      monitor.close();
      expect(rulesIn(draft.toBytes())).toEqual([]);
      return contentsOf(draft.toBytes());
    },
  };
}

describe("file codes", () => {
  it("counts equal codes in ASCNT, frees the buffer with any, and the granules with the last (assignment, DELPHO)", () => {
    const { monitor, tables, readAll, finish } = start();
    const [words, [{ freeGranules }]] = [monitor.freeWords, tables("dct")];
    ok(monitor.assign(1, { kind: "temporary", granules: 3 }));
    ok(monitor.assign(2, { kind: "equal", fileCode: 1 }));
    ok(monitor.write(1, "SHARED"));
    expect(tables("lft")).toMatchObject([{ ascnt: 2, temporary: true, granules: 3, offset: 14 }]);
    expect(tables("fct")[0].entries).toMatchObject([
      { fileCode: 0xef },
      { table: tables("lft")[0].at },
      { table: tables("lft")[0].at },
    ]);
    expect([monitor.freeWords, tables("dct")[0].freeGranules]).toEqual([words - 13 - 508, Number(freeGranules) - 3]);
    ok(monitor.deleteFileCode(1));
    expect([monitor.freeWords, tables("lft")]).toMatchObject([words - 13, [{ buffer: 0, granules: 3, offset: 14 }]]);
    ok(monitor.rewind(2));
    expect([readAll(2), tables("lft")[0].ascnt]).toEqual([["SHARED"], 1]);
    ok(monitor.deleteFileCode(2));
    expect([monitor.freeWords, tables("dct")[0].freeGranules, tables("lft")]).toEqual([words, freeGranules, []]);
    expect(finish()).toEqual(CONTENTS);
  });

  it("updates a device's DWT, and transfers through it (assignment)", () => {
    const [printed, cards] = [new Array<string>(), [Uint8Array.of(65)]];
    const { monitor, tables, readAll, finish } = start({
      devices: [
        { name: "TY", write: (record) => printed.push(textOf(record)) },
        { name: "CR", address: 6, read: () => cards.shift() },
      ],
    });
    ok(monitor.assign(3, { kind: "device", name: "cr" }));
    ok(monitor.assign(4, { kind: "equal", fileCode: OPERATOR_CODE }));
    ok(monitor.write(4, "HELLO"));
    expect([printed, readAll(3), monitor.write(3, "X").status]).toEqual([["HELLO"], ["A"], "wrong-medium"]);
    expect(tables("dwt")).toMatchObject([
      { name: "TY", ascnt: 2, lastLength: 5 },
      { name: "CR", address: 6, ascnt: 1 },
    ]);
    finish();
  });

  it("says why a request fails, and keeps the former assignment", () => {
    const { monitor, readAll, finish } = start({ user: "branch" });
    ok(monitor.assign(1, { kind: "catalogued", name: "MAIN.SC" }));
    expect(monitor.assign(1, { kind: "catalogued", name: "SUB.SC" }).status).toBe("no-such-file");
    expect(monitor.assign(1, { kind: "device", name: "LP" }).status).toBe("no-such-device");
    expect(monitor.assign(1, { kind: "equal", fileCode: 9 }).status).toBe("not-assigned");
    expect(monitor.deleteFileCode(9).status).toBe("not-assigned");
    expect(() => monitor.read(256)).toThrow("1 to 255");
    expect(readAll(1)).toEqual(USERS.BRANCH["MAIN.SC"]);
    for (const code of [2, 3, 4]) ok(monitor.assign(code, { kind: "temporary", granules: 200 }));
    expect(monitor.assign(5, { kind: "temporary", granules: 200 }).status).toBe("disc-full");
    expect(finish()).toEqual(CONTENTS);
  });
});

describe("work areas", () => {
  type Step = (monitor: Monitor) => Result;
  const temporary: Step = (monitor) => monitor.assign(1, { kind: "temporary" });
  const catalogued: Step = (monitor) => monitor.assign(1, { kind: "catalogued", name: "MAIN.SC" });
  const device: Step = (monitor) => monitor.assign(1, { kind: "device", name: "TY" });
  const equal: Step = (monitor) => monitor.assign(2, { kind: "equal", fileCode: 1 });
  const deletion: Step = (monitor) => monitor.deleteFileCode(1);
  const [LFT, PCT] = [13, 9];
  let program: Program;

  /** A monitor with just so many words free after some steps. Programs' tables fill the room that the steps needed. */
  function leaving(words: number, steps: Step[]) {
    const [files, programs] = [steps.some((step) => step === temporary || step === catalogued) ? 1 : 0, 26];
    const here = start({ dynamicWords: files * LFT + programs * PCT + words });
    for (const step of steps) ok(step(here.monitor));
    for (let count = 0; count < programs; count++)
      program = ok(here.monitor.load({ name: `P${count}`, memory: new Uint8Array(2) })).program;
    expect(here.monitor.freeWords).toBe(words);
    return here;
  }

  it.each<[string, number, Step[], Step]>([
    ["assignment: a device", 6, [], device],
    ["assignment: an equal code", 6, [temporary], equal],
    ["assignment: a temporary file", 6 + 215 + LFT, [], temporary],
    ["assignment: a catalogued file", 6 + 215 + LFT, [], catalogued],
    ["assignment: a device in place of a temporary file", 6 + 215, [temporary], device],
    ["DELPHO: a device's code", 9, [device], deletion],
    ["DELPHO: a catalogued file's code", 9, [catalogued], deletion],
    ["DELPHO: one of a temporary file's two codes", 9, [temporary, equal], deletion],
    ["DELPHO: a temporary file's last code", 9 + 215, [temporary], deletion],
    ["KEYPRO", 16, [], (monitor) => monitor.readKeyIn(program, { characters: "GO" })],
    ["D:SWF", 6, [], (monitor) => monitor.swapOut(program)],
    ["M:DMF: a sequential write", 508, [temporary], (monitor) => monitor.write(1, "X")],
    ["M:DMF: a sequential read", 508, [catalogued], (monitor) => monitor.read(1)],
  ])("%s needs %i words", (_, words, before, request) => {
    const short = leaving(words - 1, before);
    const tables = short.monitor.tables();
    expect([request(short.monitor).status, short.monitor.freeWords]).toEqual(["no-memory", words - 1]);
    expect(short.monitor.tables()).toEqual(tables);
    expect(short.finish()).toEqual(CONTENTS);
    const enough = leaving(words, before);
    ok(request(enough.monitor));
    enough.finish();
  });

  it("M:DMF reaches a random file with no buffer, and CANKEY needs no more room", () => {
    const { monitor, finish } = leaving(16, [temporary]);
    ok(monitor.readKeyIn(program, { characters: "GO" }));
    ok(monitor.writeSector(1, 9, Uint8Array.of(1)));
    ok(monitor.readSector(1, 9));
    ok(monitor.cancelKeyIn(program, "GO"));
    expect([monitor.freeWords, finish()]).toEqual([16, CONTENTS]);
  });

  it("lets a monitor close with no word free", () => {
    const { tables, finish } = leaving(0, [temporary]);
    const [{ freeGranules }] = tables("dct");
    expect([finish(), tables("dct")[0].freeGranules]).toEqual([CONTENTS, Number(freeGranules) + 1]);
  });
});

describe("disc files", () => {
  it("agrees with a plain model through reads, writes and rewinds (M:DMF)", () => {
    const { monitor, finish } = start();
    const random = seeded(5);
    const files = [1, 2].map((code) => ({ code, held: new Array<string>(), at: 0 }));
    for (const { code } of files) ok(monitor.assign(code, { kind: "temporary" }));
    for (let step = 0; step < 200; step++) {
      const [file, action] = [random.pick(files), random.below(8)];
      if (action === 0) [file.at] = [0, ok(monitor.rewind(file.code))];
      for (let count = action > 0 && action < 5 ? random.below(40) : 0; count > 0; count--) {
        const read = monitor.read(file.code);
        expect(read.status === "ok" ? textOf(read.record) : read.status).toBe(
          file.at < file.held.length ? file.held[file.at++] : "end-of-file",
        );
      }
      for (const line of action >= 5 ? [...lines(step, random.below(30)), "X".repeat(random.below(900))] : []) {
        ok(monitor.write(file.code, line));
        file.held.splice(file.at++, Infinity, line);
      }
    }
    for (const { code } of files) ok(monitor.keep(code, `K${code}.SC`));
    expect(finish()).toEqual({ ...CONTENTS, "K1.SC": files[0].held, "K2.SC": files[1].held });
  });

  it("reaches sectors at random, and allocates as far as they go (M:DMF)", () => {
    const { monitor, tables, finish } = start();
    const data = seeded(1).bytes(400);
    ok(monitor.assign(1, { kind: "catalogued", name: "MAIN.LM" }));
    expect(ok(monitor.readSector(1, 7)).data).toEqual(USERS.SAG["MAIN.LM"].slice(2800, 3200));
    expect([ok(monitor.absoluteSector(1, 7)).sector, ok(monitor.relativeSector(1, 57)).sector]).toEqual([57, 7]);
    ok(monitor.assign(1, { kind: "temporary" }));
    expect(monitor.readSector(1, 6).status).toBe("end-of-file");
    ok(monitor.writeSector(1, 30, data));
    expect(monitor.writeSector(1, 1598, data).status).toBe("file-full");
    expect([ok(monitor.readSector(1, 30)).data, tables("lft")[0].granules]).toEqual([data, 5]);
    expect(monitor.keep(1, "SUB.SC").status).toBe("name-in-use");
    ok(monitor.keep(1, "RANDOM.UF"));
    expect(finish()["RANDOM.UF"].slice(30 * 400)).toEqual(data);
  });

  it("reads around damage, and does not write to a damaged disc", () => {
    const { monitor, readAll } = start({}, new Model(USERS).set(17, 8, 24).disc());
    ok(monitor.assign(1, { kind: "catalogued", name: "MAIN.SC" }));
    const read = readAll(1);
    expect([read.filter((line) => line === "data-fault").length, read.at(-1)]).toEqual([
      1,
      USERS.SAG["MAIN.SC"].at(-1),
    ]);
    expect(monitor.write(1, "X").status).toBe("write-protected");
  });
});

describe("programs", () => {
  it("chains key-ins from CVTKEY, and counts their events (KEYPRO, CANKEY)", () => {
    const said: string[] = [];
    const { monitor, tables, finish } = start({
      devices: [{ name: "TY", write: (record) => said.push(textOf(record)) }],
    });
    const [one, two] = ["ONE", "TWO"].map((name) => ok(monitor.load({ name, memory: new Uint8Array(2) })).program);
    const words = monitor.freeWords;
    ok(monitor.readKeyIn(one, { characters: "AA", length: 3, onMessage: (message) => said.push(message) }));
    ok(monitor.readKeyIn(two, { characters: "BB" }));
    ok(monitor.readKeyIn(one, { characters: "CC" }));
    expect(monitor.readKeyIn(two, { characters: "AA" }).status).toBe("name-in-use");
    const [first, , third] = tables("key-in-block");
    expect([monitor.cvtkey, monitor.freeWords, third.next]).toEqual([first.at, words - 3 * 16, 0]);
    expect(tables("pct")).toMatchObject([{ eventCount: 2 }, { eventCount: 1 }]);
    expect([monitor.cancelKeyIn(one, "BB").a7, monitor.cancelKeyIn(two, "BB").a7, monitor.eventCount(two)]).toEqual([
      1, 0, 0,
    ]);
    expect(tables("key-in-block")[0].next).toBe(third.at);
    expect(ok(monitor.keyIn("AA", "GO ON")).program).toBe(one);
    expect([said, monitor.cvtkey, monitor.eventCount(one)]).toEqual([["AA", "BB", "CC", "GO "], third.at, 1]);
    finish();
  });

  it("swaps programs out to D:CI and back (D:SWF)", () => {
    const { monitor, tables, finish } = start();
    const memories = [seeded(1).bytes(9000), seeded(2).bytes(802)];
    const programs = memories.map((memory, index) => ok(monitor.load({ name: `P${index}`, memory })).program);
    for (const program of programs) ok(monitor.swapOut(program));
    expect(tables("pct")).toMatchObject([{ swappedOut: true, swapSector: 0, swapSectors: 23 }, { swapSector: 23 }]);
    expect([programs[0].memory, monitor.swapOut(programs[0]).status]).toEqual([undefined, "wrong-state"]);
    for (const program of programs) ok(monitor.swapIn(program));
    expect(programs.map(({ memory }) => memory)).toEqual(memories);
    const resident = ok(monitor.load({ name: "FIXED", memory: memories[1], swappable: false })).program;
    expect(monitor.swapOut(resident).status).toBe("wrong-state");
    expect(finish()["D:CI.UF"].slice(0, 9000)).toEqual(memories[0]);
  });
});
