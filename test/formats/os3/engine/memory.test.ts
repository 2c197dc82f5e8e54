import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/index.ts";
import { cdib, Deck, Listing, setImperative } from "../../../../formats/os3/index.ts";
import { expectSound, shortPack, textsOf } from "../packs.ts";
import { KEYED, program, symbols } from "./program.ts";
import { itemsOn, prepped, rawItems } from "./support.ts";

const { CDIB, RIB, RIB2, WORK, LABEL, KARG, SKAD, TAG, BUFF, BUFF2 } = symbols;

function staff(more = "") {
  const pack = shortPack(24);
  const p = program({ device: "disk", volumes: pack, create: true });
  p.open(KEYED + more);
  for (const record of ["030 SM  ", "010 JO  ", "020 SM  "]) {
    p.put(WORK, record);
    expect(p.call(WORK, "DMOUT")).toBe(0);
  }
  return { ...p, pack };
}

describe("the CDIB (appendix A.1)", () => {
  it("need not be the one that opened the file (4.1.1.1), and the RIB need not be kept (2.2.2)", () => {
    const p = program({ device: "reader", hopper: Deck.fromText("AB") });
    p.open("BFSZ=1");
    p.memory.fill(0xee, CDIB, WORK);
    p.memory.set(cdib.encode({ filename: "FILE" }), TAG);
    setImperative(p.memory, TAG, "DMINP");
    p.registers.set([WORK, TAG]);
    expect([p.job.call(p).conditionCode, p.hex(WORK, 2), p.hex(TAG + 14, 4)]).toEqual([0, "c100", "80000001"]);
  });

  it("keeps CD$INIT on, so that the next OPEN erases too", () => {
    const p = staff();
    cdib.set(p.memory, CDIB, "flags", { initialise: true });
    for (let turn = 0; turn < 2; turn++) {
      void [p.call(0, "CLOSE"), p.open(KEYED)];
      expect([p.hex(CDIB + 12, 1), p.hex(CDIB + 20, 1), p.hex(SKAD, 4)]).toEqual(["80", "09", "00000001"]);
      p.call(WORK, "DMOUT");
    }
    expectSound(p.pack);
  });

  it.each([
    ["RCSZ=80", 80],
    ["RCSZ=80,RCB=YES", 80],
    ["RCSZ=80,WKFM=VAR", 84],
    ["RCSZ=80,RCFM=VAR,WKFM=VARI", 80],
  ])("has for %s the size of the work area in CD$ORCSZ", (rib, size) => {
    const p = program({ device: "disk", volumes: shortPack(9), create: true });
    p.open(rib);
    expect(cdib.decode(p.memory, CDIB).independent).toMatchObject({ recordSize: size, bufferSize: 512 });
  });

  it("has the label's format, RCB and index buffer after the OPEN of an existing file", () => {
    const p = staff();
    p.call(0, "CLOSE");
    p.open("RCB=NO,INDS=256,KARG=KARG,SKAD=SKAD,BFSZ=1024");
    expect([p.hex(CDIB + 20, 6), p.hex(CDIB + 32, 3), p.hex(SKAD, 4)]).toEqual(["898000080400", "c00001", "00000004"]);
  });

  it("tells the operator of an error, unless CD$IMSUP is on, and has the message's id either way", () => {
    const lines: string[] = [];
    const p = program(undefined, { console: (line) => lines.push(line) });
    p.poke(CDIB + 2, "ee");
    p.job.call(p);
    p.poke(CDIB + 12, "10");
    expect([p.call(0, "CLOSE"), p.hex(CDIB + 20, 8)]).toEqual([1, "0600000000131300"]);
    expect(lines).toEqual(["DMA6 FILE the function code is unknown"]);
  });

  it("leaves the registers as they were (4.1.2)", () => {
    const p = staff();
    p.registers.fill(7, 2);
    for (const imperative of ["DMINP", "DMUPD", "DMFEV", "CLOSE"]) p.call(WORK, imperative);
    expect([...p.registers]).toEqual([WORK, CDIB, ...Array(14).fill(7)]);
  });

  it("has the completion data of a disk OPEN at the offsets of appendix A.1", () => {
    const p = program({ device: "disk", volumes: shortPack(9), create: true });
    expect(p.open(KEYED)).toBe(0);
    expect([p.hex(CDIB + 14, 4), p.hex(CDIB + 20, 12), p.hex(CDIB + 32, 3), p.hex(SKAD, 4)]).toEqual([
      "80000001",
      "09800008020000002000" + "0000",
      "c00001",
      "00000001",
    ]);
  });

  it("has those of a printer and of a numbered tape, and needs no RIB", () => {
    const printer = program({ device: "printer", listing: new Listing() });
    expect([printer.call(0, "OPEN"), printer.hex(CDIB + 22, 4), printer.hex(CDIB + 32, 2)]).toEqual([
      0,
      "00780078",
      "3c42",
    ]);
    const tape = program({ device: "tape", volumes: prepped() });
    expect([tape.open("FILABL=STD,TYPEFLE=OUTPUT,BKNO=YES"), tape.hex(CDIB + 32, 1)]).toEqual([0, "80"]);
  });

  it("has the status of an exception, an error and an optional file", () => {
    const p = program({ device: "reader", hopper: new Deck() });
    const status = () => `${p.hex(CDIB + 14, 2)} ${p.hex(CDIB + 20, 8)}`;
    expect([p.call(WORK, "DMINP"), status()]).toEqual([1, "0000 0200000000131300"]);
    p.call(0, "OPEN");
    expect([p.call(WORK, "DMINP"), status()]).toEqual([2, "2000 0000004000003400"]);
    p.put(CDIB + 4, "NONE");
    expect([p.open("OPTN=YES"), status()]).toEqual([0, "c000 0000000000000000"]);
    expect([p.call(WORK, "DMINP"), status()]).toEqual([2, "6000 0000000000000000"]);
  });

  it("is refused, as are a RIB and areas, where the bytes are wrong", () => {
    const p = program({ device: "reader", hopper: Deck.fromText("A") });
    expect([p.call(WORK, "OPEN"), p.hex(CDIB + 20, 4)]).toEqual([1, "08000000"]);
    p.call(0, "OPEN");
    expect([p.call(0x1ff0, "DMINP"), p.call(WORK, "DMINP"), p.text(WORK, 1)]).toEqual([1, 0, "A"]);
    expect([p.call(0, "DMOUT"), p.hex(CDIB + 20, 4)]).toEqual([1, "02000000"]);
    p.poke(CDIB + 2, "ee");
    expect([p.job.call(p).condition, p.hex(CDIB + 14, 2)]).toEqual(["invalid imperative", "0000"]);
    p.poke(CDIB, "12");
    expect(p.job.call(p).condition).toBe("invalid control structure");
  });

  it("may point to a file control block, which the emulator reads", () => {
    const p = program();
    cdib.set(p.memory, CDIB, "flags", { fcbInCore: true });
    expect(p.call(0, "OPEN")).toBe(1);
    p.poke(CDIB + 20, "00000700");
    const fileControlBlock = (at: number) =>
      at === TAG ? ({ device: "reader", hopper: new Deck() } as const) : undefined;
    expect(p.job.call({ ...p, fileControlBlock }).opened?.device).toBe("card");
  });

  it("is told of a wait that could never end", async () => {
    const disk = { device: "disk", volumes: shortPack(9), file: "BOTH", create: true } as const;
    const p = program(disk);
    p.job.assign("OTHER", disk).open();
    p.poke(CDIB + 14, "8000");
    expect([p.call(0, "OPEN"), p.hex(CDIB + 14, 2)]).toEqual([1, "8000"]);
    await p.job.wait(() => p.job.call(p));
    expect([p.hex(CDIB + 14, 2), p.hex(CDIB + 20, 4), p.hex(CDIB + 26, 1)]).toEqual(["0000", "09000000", "88"]);
  });
});

describe("MIRAM (4.1.1.2.5.2.1)", () => {
  it("opens a file again with the RIB that made it, though KEY1 had no index buffer (INDA)", () => {
    const p = program({ device: "disk", volumes: shortPack(9), create: true });
    const rib = "RCSZ=8,KEY1=(3,0)";
    expect([p.open(rib), p.call(0, "CLOSE"), p.open(rib), p.hex(CDIB + 32, 1)]).toEqual([0, 0, 0, "00"]);
  });

  it("lets DMAPY cancel an address with a direct zero (4.1.1.2.4)", () => {
    const p = staff();
    expect([p.call(p.rib("SKAD=0"), "DMAPY"), p.call(WORK, "DMINP"), p.hex(SKAD, 4)]).toEqual([0, 0, "00000003"]);
  });

  it("needs SKAD for index-only input and for access by number", () => {
    const p = staff();
    p.call(p.rib("SKAD=0"), "DMAPY");
    const calls = [
      ["DMINP", "INF", "INDO"],
      ["DMINP", "INF", "UNK", "RAN"],
      ["DMOUT", "UNK", "RAN"],
      ["DMSEL", "GE", undefined, "UNK"],
    ] as const;
    expect(calls.map(([imperative, ...operands]) => p.call(WORK, imperative, ...operands))).toEqual([1, 1, 1, 1]);
  });

  it("leaves SKAD and KARG alone for DMSEL EOF (4.1.2.10)", () => {
    const p = staff();
    p.put(KARG, "???");
    expect([p.call(0, "DMSEL", "EOF"), p.hex(SKAD, 4), p.text(KARG, 3), p.call(WORK, "DMINP")]).toEqual([
      0,
      "00000003",
      "???",
      2,
    ]);
  });

  it("updates an unkeyed record in the buffer, and a keyed one only from a work area (WORK)", () => {
    const p = staff();
    p.put(WORK, "UNKEYED ");
    p.call(WORK, "DMOUT", "UNK");
    p.call(p.rib("IORG=(5)"), "DMAPY");
    expect([p.call(0, "DMINP", "MOD"), p.call(0, "DMUPD"), p.call(0, "DMDEL")]).toEqual([0, 1, 1]);
    p.poke(SKAD, "00000004");
    p.call(0, "DMINP", "MOD", "UNK", "RAN");
    p.put(p.registers[5], "CHANGED");
    expect([p.call(0, "DMUPD"), textsOf(p.pack, "FILE")[3]]).toEqual([0, "CHANGED"]);
    expectSound(p.pack);
  });

  it("passes keys through KARG and record numbers through SKAD", () => {
    const p = staff();
    expect([p.hex(SKAD, 4), p.hex(CDIB + 32, 2)]).toEqual(["00000003", "0240"]);
    expect([p.call(WORK, "DMOUT"), p.hex(CDIB + 20, 4), p.hex(CDIB + 32, 2)]).toEqual([1, "00000002", "8100"]);
    p.put(KARG, "010");
    expect([p.call(WORK, "DMINP", "INF", "KEY", "RAN"), p.text(WORK, 8), p.hex(SKAD, 4)]).toEqual([
      0,
      "010 JO  ",
      "00000002",
    ]);
    p.put(KARG, "02?");
    expect([p.call(2, "DMSEL", "GT", "PKEY"), p.text(KARG, 3)]).toEqual([0, "030"]);
    p.put(KARG, "SM");
    p.call(2, "DMSEL", "EQ", "KREF");
    expect([p.call(WORK, "DMINP", "MOD"), p.text(WORK, 3), p.hex(CDIB + 32, 2), p.call(0, "DMDEL")]).toEqual([
      0,
      "030",
      "00a0",
      0,
    ]);
    p.poke(SKAD, "00000001");
    expect([p.call(WORK, "DMINP", undefined, "UNK", "RAN"), p.hex(CDIB + 26, 1)]).toEqual([1, "31"]);
    expectSound(p.pack);
  });

  it("leaves the work area alone for REP, and points IORG at the old record", () => {
    const p = staff(",IORG=(5),WORK=YES");
    p.put(WORK, "010 JO 2");
    expect([p.call(WORK, "DMINP", "REP"), p.registers[5], p.text(BUFF, 8), p.call(WORK, "DMUPD")]).toEqual([
      0,
      BUFF,
      "010 JO  ",
      0,
    ]);
    expect(textsOf(p.pack, "FILE")[1]).toBe("010 JO 2");
  });

  it("reads the last record back into the buffer for OUTF, and leaves IORG alone", () => {
    const p = staff(",IORG=(5),WORK=YES,OUTF=YES");
    p.call(WORK, "DMINP");
    p.put(WORK, "040 AB  ");
    expect([p.call(WORK, "DMOUT"), p.text(BUFF, 8), p.registers[5]]).toEqual([0, "010 JO  ", 0]);
  });

  it("allows no index operations without KARG", () => {
    const p = staff();
    p.call(0, "CLOSE");
    expect([
      p.open("INDS=256"),
      p.hex(CDIB + 32, 1),
      p.call(WORK, "DMINP", "INF", "KEY"),
      p.call(WORK, "DMINP"),
    ]).toEqual([0, "40", 1, 0]);
  });

  it("repeats DMAPY and DMQRY through indirect, base-relative specifications", () => {
    const p = staff();
    p.registers[11] = 0x800;
    p.call(p.rib("BASE=(11,TAG),SKAD=.TAG+4", RIB), "DMAPY", "REPEAT");
    p.call(p.rib("NUMREC=.TAG,KEY2=.TAG+4,KEY1=(1,1)", RIB2), "DMQRY", "REPEAT");
    expect(p.hex(TAG, 8)).toBe("0000000000000000");
    p.registers[11] = 0x900;
    p.poke(0x904, "000a00");
    p.put(WORK, "040 AB  ");
    expect([p.call(WORK, "DMOUT"), p.hex(0xa00, 4), p.hex(SKAD, 4), p.hex(TAG, 8)]).toEqual([
      0,
      "00000004",
      "00000003",
      "0000040000040280",
    ]);
    p.poke(0x904, "000000");
    expect([p.call(WORK, "DMINP", "INF", "UNK"), p.hex(0xa00, 4)]).toEqual([0, "00000004"]);
  });

  it("gives a variable work area its descriptor, and heeds one for VARI", () => {
    const p = staff();
    p.call(0, "CLOSE");
    p.open("WKFM=VARI,TRUNC=YES");
    p.poke(WORK, "00070000 ffffffff");
    expect([p.call(WORK, "DMINP"), p.hex(WORK, 8), p.hex(CDIB + 20, 4)]).toEqual([2, "00070000f0f3f0ff", "00000004"]);
    p.poke(WORK, "0050");
    expect([p.call(WORK, "DMINP"), p.hex(WORK, 2)]).toEqual([0, "000c"]);
  });
});

describe("tape and cards (4.1.1.2.5.2.2 to 4.1.1.2.5.2.4, 4.1.2.19)", () => {
  it("build variable blocks in the buffer, with IORG and VARBLD", () => {
    const tape = prepped();
    const p = program({ device: "tape", volumes: tape });
    p.open("FILABL=STD,TYPEFLE=OUTPUT,RCFM=VARBLK,BFSZ=20,IOA1=BUFF,IORG=(4),VARBLD=(6)");
    expect([p.registers[4], p.registers[6]]).toEqual([BUFF + 4, 16]);
    p.poke(p.registers[4], "00060000c1c2");
    expect([
      p.call(0, "DMOUT"),
      p.registers[6],
      p.call(0, "DMCTL", "TRUNC"),
      p.registers[6],
      p.call(0, "CLOSE"),
    ]).toEqual([0, 10, 0, 16, 0]);
    expect(toHex(rawItems(tape)[4] as Uint8Array)).toBe("000a000000060000c1c2");
    expectSound(tape);
  });

  it("step IORG through a whole block in IOA1", () => {
    const p = program({ device: "tape", volumes: prepped() });
    const rib = "FILABL=STD,RCFM=FIXBLK,RCSZ=2,BFSZ=4,IOA1=BUFF,IORG=(4)";
    p.open(`${rib},TYPEFLE=OUTPUT`);
    const places = ["AA", "BB", "CC"].map((record) => {
      const place = p.registers[4];
      p.put(place, record);
      p.call(0, "DMOUT");
      return place - BUFF;
    });
    expect(places).toEqual([0, 2, 0]);
    p.call(0, "CLOSE");
    p.memory.fill(0, BUFF);
    p.open(rib);
    const read = () => [p.call(0, "DMINP"), p.registers[4] - BUFF, p.text(BUFF, 4)].join();
    expect([read(), read(), read()]).toEqual(["0,0,AABB", "0,2,AABB", "0,0,CCBB"]);
  });

  it("pass an undefined record's length in a register, and user labels through their own work area", () => {
    const tapes = [prepped("ONE"), prepped("TWO")];
    const p = program({ device: "tape", volumes: tapes, reelBytes: 1 });
    const rib = "FILABL=STD,RCFM=UNDEF,RCSZ=(7),ULABEL=YES";
    expect([p.open(`${rib},TYPEFLE=OUTPUT`), p.hex(CDIB + 32, 2)]).toEqual([2, "80d6"]);
    p.put(LABEL, "UHL1".padEnd(80));
    expect([p.call(LABEL, "DMLAB", "IO"), p.call(LABEL, "DMLAB", "END"), p.registers[0], p.hex(CDIB + 22, 2)]).toEqual([
      0,
      0,
      RIB,
      "0100",
    ]);
    p.put(WORK, "ABCDE");
    for (const length of [2, 5]) {
      p.registers[7] = length;
      p.call(WORK, "DMOUT");
    }
    p.job.close();
    expect(tapes.map((tape) => itemsOn(tape).slice(3, 6))).toEqual([
      ["UHL1", "*", "AB"],
      ["*", "ABCDE", "*"],
    ]);

    p.memory.fill(0, WORK, KARG);
    p.open(rib);
    expect([p.call(LABEL, "DMLAB"), p.text(LABEL, 4), p.call(LABEL, "DMLAB"), p.hex(CDIB + 32, 1)]).toEqual([
      0,
      "UHL1",
      2,
      "60",
    ]);
    p.call(0, "DMLAB", "END");
    expect([p.call(WORK, "DMINP"), p.registers[7], p.call(WORK, "DMINP"), p.hex(CDIB + 32, 2)]).toEqual([
      0,
      2,
      2,
      "a0e5",
    ]);
    expect([
      p.call(0, "DMLAB", "END"),
      p.call(0, "DMLAB", "END"),
      p.registers[0],
      p.registers[7],
      p.text(WORK, 5),
    ]).toEqual([2, 0, WORK, 5, "ABCDE"]);
  });

  it("translate cards through a table in memory, and control the printer", () => {
    const p = program({ device: "reader", hopper: Deck.fromText("A") });
    p.memory[TAG + 0xc1] = 0x77;
    p.open("TRANS=YES,ITBL=TAG,IOA1=BUFF,WORK=NO,ACCESS=.WORK");
    expect([p.call(0, "DMINP"), p.hex(BUFF, 1)]).toEqual([0, "77"]);
    const listing = new Listing();
    const q = program({ device: "printer", listing });
    q.put(WORK, "HI");
    void [q.open("BFSZ=2"), q.call(0, "DMCTL", "SP", 1, 3), q.call(WORK, "DMOUT")];
    expect(listing.text).toBe("\nHI\n\n\n");
  });
});

describe("IOA2 (4.1.1.2.5.2)", () => {
  const TWO = "IOA1=BUFF,IOA2=BUFF2,IORG=(4)";
  type Program = ReturnType<typeof program>;
  const write = (p: Program, records: string[]) =>
    records.map((record) => {
      const place = p.registers[4];
      p.put(place, record);
      expect(p.call(0, "DMOUT")).toBe(0);
      return place;
    });
  const read = (p: Program, count: number) =>
    Array.from({ length: count }, () => (p.call(0, "DMINP"), [p.registers[4], p.text(p.registers[4], 2)]));

  it("takes every other block of a tape", () => {
    const tape = prepped();
    const p = program({ device: "tape", volumes: tape });
    const [rib, records] = [`FILABL=STD,RCFM=FIXBLK,RCSZ=2,BFSZ=4,${TWO}`, ["AA", "BB", "CC", "DD", "EE"]];
    const places = [BUFF, BUFF + 2, BUFF2, BUFF2 + 2, BUFF];
    p.open(`${rib},TYPEFLE=OUTPUT`);
    expect(write(p, records)).toEqual(places);
    void [p.call(0, "CLOSE"), p.memory.fill(0, BUFF), p.open(rib)];
    expect(read(p, 5)).toEqual(places.map((place, at) => [place, records[at]]));
    expectSound(tape);
  });

  it("takes every other card, line and disk record, and so leaves the last one in its place", () => {
    const [deck, listing, pack] = [new Deck(), new Listing(), shortPack(9)];
    for (const p of [program({ device: "punch", stacker: deck }), program({ device: "printer", listing })]) {
      p.open(`BFSZ=2,${TWO}`);
      expect(write(p, ["AA", "BB", "CC"])).toEqual([BUFF, BUFF2, BUFF]);
    }
    expect([deck.toText(), listing.text]).toEqual(["AA\nBB\nCC\n", "AA\nBB\nCC\n"]);
    const disk = program({ device: "disk", volumes: pack, create: true });
    const file = disk.job.file("FILE");
    void [file.open("RCSZ=2"), file.output("AA"), file.output("BB"), file.close()];
    for (const p of [program({ device: "reader", hopper: deck }), disk]) {
      p.open(TWO);
      expect([...read(p, 2), p.text(BUFF, 2)]).toEqual([[BUFF, "AA"], [BUFF2, "BB"], "AA"]);
    }
  });

  it("is what a combined file punches from (OUBLKSZ)", () => {
    const stacker = new Deck();
    const p = program({ device: "read-punch", hopper: Deck.fromText("A"), stacker });
    p.open("BFSZ=2,OUBLKSZ=6,WORK=NO,IOA1=BUFF,IOA2=BUFF2");
    p.put(BUFF2, "  PAID");
    expect([p.call(0, "DMINP"), p.text(BUFF, 1), p.call(0, "DMOUT"), stacker.toText()]).toEqual([
      0,
      "A",
      0,
      "A PAID\n",
    ]);
  });

  it("is not used without IORG, which OPEN says, and must lie in memory", () => {
    const p = program({ device: "reader", hopper: Deck.fromText("A\nB") });
    void [p.rib("WORK=NO,IOA1=BUFF,IOA2=BUFF2"), p.job.setImperative(p.memory, CDIB, "OPEN"), (p.registers[0] = RIB)];
    expect(p.job.call(p).noEffect).toEqual({ IOA2: expect.stringContaining("without IORG") });
    expect([p.call(0, "DMINP"), p.call(0, "DMINP"), p.text(BUFF, 1), p.call(0, "CLOSE")]).toEqual([0, 0, "B", 0]);
    expect([p.open("IORG=(4),IOA1=BUFF,IOA2=8190"), p.call(0, "DMINP")]).toEqual([0, 1]);
  });

  it("keeps DMAPY from moving a printer's IOA1 (B.4, note 2)", () => {
    const p = program({ device: "printer", listing: new Listing() });
    const move = () => [p.call(p.rib("IOA1=TAG", RIB2), "DMAPY"), p.registers[4], p.call(0, "CLOSE")];
    expect([p.open(TWO), ...move(), p.open("IOA1=BUFF,IORG=(4)"), ...move()]).toEqual([0, 1, BUFF, 0, 0, 0, TAG, 0]);
  });
});
