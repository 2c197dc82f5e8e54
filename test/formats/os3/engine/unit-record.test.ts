import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/index.ts";
import { Deck, Listing, orThrow, type EngineOptions, type Form } from "../../../../formats/os3/index.ts";
import { ebcdic } from "../packs.ts";
import { everything, fileOn, fill, got, opened, rest, write } from "./support.ts";

const reader = (hopper: Deck) => ({ device: "reader", hopper }) as const;
const punch = (stacker: Deck, selectStacker?: Deck) => ({ device: "punch", stacker, selectStacker }) as const;
const cardOf = (...columns: number[]) => Uint16Array.from({ length: 80 }, (_, index) => columns[index] ?? 0);

describe("cards (4.1.1.2.5.2.4, 4.1.2.17, 4.1.2.18)", () => {
  it("are cut for WKFM=VARI, which only TRUNC=YES reports", () => {
    const read = (rib: string) => opened(reader(Deck.fromText("ABC")), `WKFM=VARI,${rib}`).input({ most: 2 });
    expect([read("TRUNC=NO"), read("TRUNC=YES")]).toMatchObject([
      { conditionCode: 0, record: ebcdic("AB") },
      { conditionCode: 2, record: ebcdic("AB"), errorCode: 0x34, filenameC: 0x04 },
    ]);
  });

  it.each([
    ["", 80, 80],
    ["BFSZ=200", 80, 80],
    ["BFSZ=33", 33, 34],
    ["CDMODE=BINARY", 160, 160],
    ["RCFM=VARBLK", 80, 84],
  ])("are punched with %j from records of %i bytes", (rib, recordSize, bufferSize) => {
    expect(opened(punch(new Deck()), rib).opened).toMatchObject({ recordSize, bufferSize, readable: false });
  });

  it("are read in column binary, six rows to a byte, and punched again", () => {
    const [deck, copy] = [new Deck([cardOf(0x881, 0xfff)]), new Deck()];
    const { record } = orThrow(opened(reader(deck), "CDMODE=BINARY").input());
    expect(toHex(record, 0, 5)).toBe("22013f3f00");
    orThrow(opened(punch(copy), "CDMODE=BINARY,WKFM=VAR").output(record.subarray(0, 4)));
    expect(copy.cards).toEqual(deck.cards);
  });

  it("fail a validity check, unless AUE leaves that to the operator", () => {
    const [deck, lines] = [new Deck([cardOf(0, 0x180), cardOf(0x900)]), new Array<string>()];
    expect(opened(reader(deck)).input()).toMatchObject({
      filenameC: 0x20200000,
      message: "card 1 has 1-2 in column 2",
    });
    expect(everything(opened(reader(deck), "AUE=YES", { console: (line) => lines.push(line) }))).toEqual(["A"]);
    expect(lines).toHaveLength(1);
  });

  it.each([51, 66])("may be stubs of %i columns", (columns) => {
    expect(rest(opened(reader(Deck.fromText("X".repeat(80))), `STUB=${columns}`))).toEqual(["X".repeat(columns)]);
  });

  it("are translated to ASCII, or by the program's tables", () => {
    expect(opened(reader(Deck.fromText("A1")), "TRANS=ASCII,BFSZ=2").input().record).toEqual(Uint8Array.of(0x41, 0x31));
    const [table, deck] = [Uint8Array.from({ length: 256 }, (_, byte) => (byte === 0xc1 ? 0xc2 : byte)), new Deck()];
    expect(rest(opened(reader(Deck.fromText("AC")), "TRANS=YES,CDMODE=BINARY", { inputTable: table }))).toEqual(["BC"]);
    write(opened(punch(deck), "TRANS=YES", { outputTable: table }), ["AC"]);
    write(opened(punch(deck), "TRANS=ASCII"), ["AC"]);
    expect(deck.toText()).toBe("BC\nAC\n");
    expect(got(fileOn(punch(deck)).open("TRANS=YES"))).toBe("invalid specification");
  });

  it("need the user's table for compressed code", () => {
    const deck = new Deck();
    expect(fileOn(punch(deck)).open("CDMODE=CC")).toMatchObject({
      condition: "table missing",
      message: expect.stringContaining("compressedCode"),
    });
    const compressedCode = Array.from({ length: 256 }, (_, byte) => byte << 4);
    opened(punch(deck), "CDMODE=CC,WKFM=VAR", { compressedCode }).output(Uint8Array.of(0x12));
    expect(deck.cards).toEqual([cardOf(0x120)]);
    expect(opened(reader(deck), "CDMODE=CC", { compressedCode }).input().record?.[0]).toBe(0x12);
  });

  it("cut a fixed record, and refuse a variable one that is too long", () => {
    const deck = new Deck();
    expect(opened(punch(deck), "RCSZ=200").output("X".repeat(200))).toMatchObject({ ok: true, truncated: true });
    expect(opened(punch(deck), "RCFM=VAR").output("X".repeat(77))).toMatchObject({ filenameC: 0x80000000 });
    expect(deck.cards).toHaveLength(1);
    expect(got(fileOn(reader(deck)).open("RCFM=VAR"))).toBe("invalid specification");
  });

  it("take a variable record's header, and not its block's", () => {
    const deck = new Deck();
    opened(punch(deck), "RCFM=VAR").output("AB");
    expect(opened(reader(deck), "BFSZ=7").input().record).toEqual(Uint8Array.of(0, 6, 0, 0, ...ebcdic("AB ")));
  });

  it("go to the selected stacker, where there is one", () => {
    const [normal, select, only] = [new Deck(), new Deck(), new Deck()];
    for (const file of [opened(punch(normal, select)), opened(punch(only))]) {
      void [file.output("A"), file.control("SS"), file.output("B"), file.breakpoint(), file.output("C")];
    }
    expect([normal, select, only].map((deck) => deck.toText())).toEqual(["A\nC\n", "B\n", "A\nB\nC\n"]);
    expect(only.breakpoints).toEqual([2]);
  });

  it("of a combined file are punched as they are read", () => {
    const [hopper, stacker, selectStacker] = [Deck.fromText("A\nB\nC"), new Deck(), new Deck()];
    const file = opened({ device: "read-punch", hopper, stacker, selectStacker }, "BFSZ=2,OUBLKSZ=6");
    expect(file.opened).toMatchObject({ bufferSize: 6, card: { inputBufferSize: 2 } });
    void [file.input(), file.output("  PAID"), file.input(), file.control("SS"), file.input(), file.close()];
    expect([hopper, stacker, selectStacker].map((deck) => deck.toText())).toEqual(["A\nB\nC\n", "A PAID\nC\n", "B\n"]);
  });
});

describe("the printer (4.1.1.2.5.2.3, 4.1.2.15, 4.1.2.16)", () => {
  function printer(rib = "", form?: Form, options?: EngineOptions) {
    const listing = new Listing(form);
    return { listing, file: opened({ device: "printer", listing }, rib, options) };
  }
  const SHORT = { lines: 6, overflowLine: 3, channels: { 2: [4], 12: [5] } };

  it.each([
    ["", 120],
    ["CONTROL=CTL", 121],
    ["RCFM=VARUNB", 128],
    ["RCFM=VAR,CONTROL=CTL", 129],
    ["BFSZ=500", 132],
  ])("has with %j a buffer of %i", (rib, bufferSize) => {
    expect(printer(rib).file.opened).toMatchObject({ bufferSize, printer: { overflowLine: 60, formLines: 66 } });
  });

  it("spaces and skips, at once or after the next line", () => {
    const { file, listing } = printer("PRAD=2,PRINTOV=YES", SHORT);
    void [
      file.control({ code: "SK", immediate: 1 }),
      file.control({ code: "SP", delayed: 0 }),
      file.output("A"),
      file.output("_"),
    ];
    void [
      file.control({ code: "SK", immediate: 2, delayed: 2 }),
      file.output("B"),
      file.breakpoint(),
      file.output("C"),
      file.output("D"),
    ];
    expect(listing.text).toBe("A\r_\n\n\nB\n\f\n\n\nC\n\nD\n\f\n");
    expect(listing.breakpoints).toEqual([12]);
    expect([file.control({ code: "SK", immediate: 7 }), file.control({ code: "SP", delayed: 16 })].map(got)).toEqual([
      "invalid imperative",
      "invalid imperative",
    ]);
  });

  it("goes to the next page at overflow, or reports it, or waits for PRTOV", () => {
    const skipping = printer("", SHORT);
    expect(got(fill(skipping.file, [..."ABC"]).control("PRTOV"))).toBe("invalid macro sequence");
    expect(skipping.listing.text).toBe("A\nB\n\fC\n");
    const reporting = printer("PRINTOV=REPORT", SHORT);
    expect(fill(reporting.file, ["A"]).output("B")).toMatchObject({ conditionCode: 2, filenameC: 0x40 });
    expect(reporting.listing.text).toBe("A\nB\n");
    const { file, listing } = printer("PRINTOV=YES", SHORT);
    const ask = (channel: number) => got(file.control({ code: "PRTOV", channel, action: "REPORT" }));
    fill(file, [..."ABC"]);
    expect([ask(12), ask(9), ask(9)]).toEqual(["done", "forms overflow", "done"]);
    fill(file, ["D"]).control({ code: "PRTOV", channel: 12 });
    expect(listing.text).toBe("A\nB\nC\nD\n\f");
  });

  it("spaces by PRAD where SP gives no number", () => {
    const { file, listing } = printer("PRAD=2");
    void [file.control("SP"), file.output("A")];
    expect(listing.text).toBe("\n\nA\n\n");
  });

  it("needs a form with a home position", () => {
    expect(() => new Listing({ channels: { 1: [] } })).toThrow("a line for channel 1");
  });

  it("obeys control characters, ours or the user's", () => {
    const { file, listing } = printer("CONTROL=CTL,RCFM=VAR");
    const send = (code: number) => file.output(Uint8Array.of(code, ...ebcdic("A")));
    expect([0x02, 0x51, 0x11].map((code) => got(send(code)))).toEqual(["done", "done", "done"]);
    expect(send(0xf1)).toMatchObject({ filenameC: 0x40000000 });
    expect(listing.text).toBe("A\n\n\nA\n\f");
    const own = printer("CONTROL=CTL", {}, { controlCharacters: { 0xf3: { print: true, space: 3 } } });
    own.file.output("3B");
    expect(own.listing.text).toBe("B\n\n\n");
  });

  it("cuts a long line, and blanks what it cannot print", () => {
    const [quiet, strict] = ["", ",TRUNC=YES,UCS=ON"].map((more) => printer(`BFSZ=3${more}`, { characters: "AB" }));
    expect([quiet.file.output("ABAB"), quiet.file.output("AxB")].map(got)).toEqual(["done", "done"]);
    expect([strict.file.output("ABAB"), strict.file.output("AxB")]).toMatchObject([
      { conditionCode: 2, filenameC: 0x80000004 },
      { conditionCode: 1, filenameC: 0x20000000 },
    ]);
    expect([quiet.listing.text, strict.listing.text]).toEqual(["ABA\nA B\n", "ABA\nA B\n"]);
  });

  it("prints canned messages from the user's table", () => {
    const request = Uint8Array.of(0x5b, 0, 7, ...ebcdic("IN"));
    expect(got(printer("WKFM=VAR").file.output(request, { cannedMessage: true }))).toBe("table missing");
    const { file, listing } = printer("WKFM=VAR", {}, { cannedMessages: { 7: "FILE ___ IS FULL" } });
    void [
      file.output(request, { cannedMessage: true }),
      file.output("PLAIN", { cannedMessage: true }),
      file.output("$5"),
    ];
    expect(listing.text).toBe("FILE IN  IS FULL\nPLAIN\n$5\n");
  });
});
