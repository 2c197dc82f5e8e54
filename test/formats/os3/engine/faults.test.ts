import { describe, expect, it } from "vitest";
import { Deck, Listing, orThrow, type Assignment, type HardwareFault } from "../../../../formats/os3/index.ts";
import { expectSound, shortPack, textsOf } from "../packs.ts";
import { program, symbols } from "./program.ts";
import { everything, fileOn, fill, got, opened, prepped, tapeOf, write } from "./support.ts";

/** A device that has one fault at one place, so many times. */
const failing = (access: string, place: number, fault: HardwareFault, times = 1) => ({
  faults: (asked: string, at: number) => (asked === access && at === place && times-- > 0 ? fault : undefined),
});

const OUTPUTS = {
  disk: () => ({ device: "disk", volumes: shortPack(9), create: true }),
  tape: () => ({ device: "tape", volumes: tapeOf(["*"]) }),
  card: () => ({ device: "punch", stacker: new Deck() }),
  printer: () => ({ device: "printer", listing: new Listing() }),
} satisfies Record<string, () => Assignment>;
const WRITING = "RCSZ=2,TYPEFLE=OUTPUT,TPMARK=NO";

describe("device faults (appendix A.2)", () => {
  // Byte 2 of filenameC, from bit 0.
  it.each([
    [
      "disk",
      "commandReject interventionRequired outputParityCheck equipmentCheck dataCheck overrun stopState deviceCheck",
    ],
    [
      "tape",
      "commandReject interventionRequired busOutCheck equipmentCheck dataCheck overrun wordCountZero dataConverterCheck",
    ],
    ["card", "commandReject interventionRequired busOutCheck cardJam dataCheck overrun stopState deviceCheck"],
    [
      "printer",
      "commandReject interventionRequired busOutCheck equipmentCheck dataCheck overrun stopState deviceCheck",
    ],
  ] as const)("set the bits that a %s has", (device, names) => {
    for (const [bit, name] of names.split(" ").entries()) {
      const file = opened({ ...OUTPUTS[device](), ...failing("write", 1, name as HardwareFault) }, WRITING);
      const outcome = file.output("AA");
      expect(outcome).toMatchObject({ conditionCode: 1, errorCode: 0x22 });
      expect(!outcome.ok && outcome.filenameC & 0x1000ff00).toBe(0x10000000 | (0x8000 >> bit));
    }
  });

  it("never set a bit that is reserved on the device", () => {
    const file = opened({ ...OUTPUTS.printer(), ...failing("write", 1, "cardJam") });
    expect(() => file.output("A")).toThrow(/no fault "cardJam"; its faults are error, not-ready, /);
  });

  it("change nothing, so that output can be issued again", () => {
    const units = [OUTPUTS.disk(), OUTPUTS.tape(), OUTPUTS.card(), OUTPUTS.printer()] as const;
    for (const unit of units) {
      const file = opened({ ...unit, ...failing("write", 2, "not-ready") }, WRITING);
      expect([file.output("AA"), file.output("XX"), file.output("BB"), file.close()]).toMatchObject([
        { ok: true },
        { condition: "device not ready", filenameC: 0x10004000 },
        { ok: true },
        { ok: true },
      ]);
    }
    const [disk, tape, punch, printer] = units;
    expect([textsOf(disk.volumes, "FILE"), everything(opened(tape, "RCSZ=2"))]).toEqual([
      ["AA", "BB"],
      ["AA", "BB"],
    ]);
    expect([punch.stacker.toText(), printer.listing.text]).toEqual(["AA\nBB\n", "AA\nBB\n"]);
    expectSound(disk.volumes);
  });

  it.each([
    ["not-ready", ["AA", "device not ready", "BB", "CC"]],
    ["overrun", ["AA", "device fault", "BB", "CC"]],
    ["error", ["AA", "data check", "CC"]],
  ] as const)("on input, %s gives %j", (fault, seen) => {
    const disk = OUTPUTS.disk();
    write(opened(disk, "RCSZ=2"), ["AA", "BB", "CC"]);
    const tape = { device: "tape", volumes: tapeOf(["AA", "BB", "CC", "*"]) } as const;
    for (const unit of [disk, tape, { device: "reader", hopper: Deck.fromText("AA\nBB\nCC") } as const])
      expect(everything(opened({ ...unit, ...failing("read", 2, fault) }, "RCSZ=2"))).toEqual(seen);
  });

  it.each([
    ["SKIP", ["AA"]],
    ["IGNORE", ["AA", "BB"]],
  ])("are excused by ERROPT=%s if they are parity errors (4.1.1.2.5.2.2)", (option, seen) => {
    const tape = { device: "tape", volumes: tapeOf(["AA", "BB", "*"]), ...failing("read", 2, "error") } as const;
    expect(everything(opened(tape, `RCSZ=2,ERROPT=${option}`))).toEqual(seen);
  });

  it("are found in a record just written only with VRFY=YES (4.1.1.2.5.2.1)", () => {
    const output = (rib: string) => opened({ ...OUTPUTS.disk(), ...failing("read", 1, "error") }, rib).output("A");
    expect([output("VRFY=NO"), output("VRFY=YES")]).toMatchObject([{ ok: true }, { filenameC: 0x10202000 }]);
  });

  it("stop an OPEN before it erases, and cost a CLOSE no records (4.1.2.2)", () => {
    const tape = { device: "tape", volumes: prepped() } as const;
    const rib = `FILABL=STD,${WRITING}`;
    const file = fill(opened({ ...tape, ...failing("write", 0, "equipmentCheck", Infinity) }, rib), ["AA"]);
    expect([file.close(), file.isOpen]).toMatchObject([{ filenameC: 0x14401000 }, false]);
    const second = fileOn({ ...tape, ...failing("read", 0, "not-ready") });
    expect(second.open(rib, { initialise: true })).toMatchObject({ filenameC: 0x18004000 });
    orThrow(second.open("FILABL=STD"));
    expect([got(second.input()), ...textsOf(tape.volumes, "FILE")]).toEqual(["AA", "AA"]);
    expectSound(tape.volumes);
  });

  it("reach the CDIB and the console", () => {
    const lines: string[] = [];
    const p = program(
      { ...OUTPUTS.card(), ...failing("write", 1, "cardJam") },
      { console: (line) => lines.push(line) },
    );
    expect([p.call(0, "OPEN"), p.call(symbols.WORK, "DMOUT"), p.hex(symbols.CDIB + 20, 4)]).toEqual([0, 1, "10401000"]);
    expect(lines).toEqual(["DM22 FILE cardJam at card 1 TYPE=08"]);
  });
});
