import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/bytes.ts";
import { assembleCdib, cdib, Deck, Engine } from "../../../../formats/os3/index.ts";
import { platter, platterWith } from "../../../support/cli.ts";
import { scratch } from "../../../support/files.ts";
import { seeded } from "../../../support/random.ts";
import { program, symbols } from "../engine/program.ts";
import { ebcdic, shortPack } from "../packs.ts";

const { CDIB, WORK } = symbols;
const expansion = (name: string, code = "00") => `112c${code}00${toHex(ebcdic(name.padEnd(8)))}`.padEnd(88, "0");
const card = (text: string, mark = " ", sequence = "") => text.padEnd(71) + mark + sequence;

// Invented, but for the three of appendix A.3.
const DSECT = `
CD$CDIB  DSECT
CD$CDID  EQU   *,X'11'
CD$ID    DS    XL1
CD$LGTH  DS    XL1
CD$OPEN  EQU   *,X'81'
CD$INP   EQU   *,X'30'
CD$OUT   EQU   *,X'20'
CD$SHUT  EQU   *,X'82'       CLOSE FUNCTION
CD$FCOD  DS    XL1
CD$FCTL1 DS    XL1
CD$FNME  DS    CL8
CD$IFLG  DS    0XL2
CD$IMSUP EQU   *,X'10'
         DS    XL1
CD$INIT  EQU   *,X'02'       DISK
         DS    XL1
CD$ISUCC EQU   *,X'80'
* CD$IEXC EQU  *,X'01'       A COMMENT
CD$IEXC  EQU   *,X'40'
CD$ISTAT DS    XL2
CD$READ  EQU   CD$OFLG+1,X'04'
CD$DCRD  EQU   X'09'         CARD
`;

describe("the CDIB macro (4.1.1.1)", () => {
  it.each([
    ["MASTER CDIB", "MASTER"],
    ["MASTER\tCDIB\tFILENAME=PAYROLL1", "PAYROLL1"],
    [" cdib filename = pay$", "PAY$"],
    ["FILENAME=IN", "IN"],
    ["CDIB CDIB", "CDIB"],
    ["000100      14 IN  CDIB", "IN"],
    ["000100      14     CDIB FILENAME=IN", "IN"],
    [`* THE FILE\n${card("OUT      CDIB", " ", "PAY00010")}\n`, "OUT"],
    [`${card("OUT      CDIB", "X")}\n               FILENAME=LIST`, "LIST"],
  ])("expands %j", (call, filename) => {
    const { bytes, ...rest } = assembleCdib(call);
    expect([toHex(bytes), rest]).toEqual([expansion(filename), { filename, provisional: [], warnings: [] }]);
  });

  it("leaves the filename to the program if there is no name, and says what it took for a remark", () => {
    const { bytes, warnings } = assembleCdib(" CDIB   THE CDIB");
    expect([toHex(bytes), warnings]).toEqual([
      expansion(""),
      ['"THE CDIB" is taken as a remark', expect.stringContaining("blank")],
    ]);
  });

  it.each([
    ["PAYROLL1 CDIB", /more than 7 characters \(section 4.1.1.1\)/],
    ["PAYROLL1 CDIB FILENAME=A", /more than 7/],
    ["CDIB FILENAME=PAYROLL12", /more than 8/],
    ["MASTER", /write "MASTER CDIB"/],
    ["1ST CDIB", /not a symbol/],
    ["A B CDIB", /not a symbol/],
    ["CDIB FILENAM=A", /did you mean "FILENAME"/],
    ["CDIB FILENAME=A,FILENAME=B", /twice/],
    ["CDIB FILENAME=", /needs a value/],
    ["CDIB FILENAME='A'", /no apostrophes/],
    ["IN CDIB PAYROLL", /not of the form/],
    [card("OUT      CDIB", "X"), /continuation is missing/],
  ])("refuses %s", (call, message) => expect(() => assembleCdib(call)).toThrow(message));

  it("is a command, whose output decode reads", async () => {
    const path = scratch();
    expect(await platter("cdib", "IN", "CDIB", "--strict")).toMatchObject({
      code: 0,
      stdout: `${expansion("IN")}\n`,
      stderr: "",
    });
    const provisional = await platterWith({ input: "IN CDIB\n" }, "cdib", "-", "--imperative", "DMINP");
    expect(provisional.stderr).toContain("CD$INP (DMINP)");
    expect(await platter("cdib", "IN CDIB", "--imperative", "DMINP", "--strict")).toMatchObject({
      code: 1,
      stdout: "",
    });

    writeFileSync(path("dsect"), DSECT);
    const equates = ["--equates", path("dsect")];
    await platter("cdib", "IN CDIB", "--imperative", "DMINP", "--strict", ...equates, "-o", path("cdib"));
    expect(readFileSync(path("cdib")).toString("hex")).toBe(expansion("IN", "30"));
    const decoded = await platter("decode", path("cdib"), "--as", "os3.cdib", ...equates);
    expect(decoded.json().function).toEqual({ code: 0x30, name: "DMINP" });
    expect(toHex((await platterWith({ input: decoded.stdout }, "encode", "-", "-o", "-")).bytes)).toBe(
      expansion("IN", "30"),
    );
  });
});

describe("CD$ equates (A.3)", () => {
  const options = { equates: DSECT };

  it("give the engine its function codes, flags and device types", () => {
    const p = program({ device: "reader", hopper: new Deck() }, options);
    p.poke(CDIB + 2, "81");
    expect([p.job.call(p).ok, p.hex(CDIB + 14, 2), p.hex(CDIB + 20, 2), p.hex(CDIB + 28, 1)]).toEqual([
      true,
      "8000",
      "0804",
      "09",
    ]);
    expect([p.call(WORK, "DMINP"), p.hex(CDIB + 2, 1), p.hex(CDIB + 14, 2)]).toEqual([2, "30", "4000"]);
    p.poke(CDIB + 2, "02");
    expect(p.job.call(p).message).toBe("the function code is unknown");
    expect([p.call(0, "CLOSE"), p.hex(CDIB + 2, 1)]).toEqual([0, "82"]);
  });

  it("move CD$INIT, so that our bit no longer erases", () => {
    const p = program({ device: "disk", volumes: shortPack(9), create: true }, options);
    const recordsAfter = (flags: string) => {
      void [p.poke(CDIB + 12, flags), p.open("RCSZ=1"), p.call(WORK, "DMOUT")];
      return [p.job.file("FILE").query().answers?.NUMREC, p.call(0, "CLOSE")][0];
    };
    expect(["0000", "8000", "0002"].map(recordsAfter)).toEqual([1, 2, 1]);
    expect([p.call(0, "OPEN"), p.hex(CDIB + 28, 1)]).toEqual([0, "20"]);
  });

  it("leave the rest provisional, and the engine names those", () => {
    const engine = new Engine(options);
    engine.job().call({ memory: Uint8Array.of(0, ...assembleCdib("IN CDIB").bytes), registers: [0, 1] });
    expect(engine.provisional[0]).toMatch(/^CD\$UPD, CD\$DEL, .*CD\$IOPT/);
    expect(engine.provisional[0]).not.toMatch(/CD\$(INP|OUT|ISUCC|IEXC)\b/);
  });

  it("give a provisional code that they take the place of one that they free", () => {
    const bytes = cdib.encode({ function: "DMUPD", status: { optionalFile: true } }, options);
    expect([bytes[2], bytes[14]]).toEqual([0x01, 0x20]);
  });

  it("choose the areas by the real function code, and lose nothing", () => {
    const opened = cdib.encode({ function: "OPEN", status: { successful: true } }, options);
    expect([opened[2], cdib.decode(opened, 0, options).independent]).toMatchObject([0x81, { variant: "opened" }]);
    const { bytes, pick } = seeded(3);
    for (let turn = 0; turn < 200; turn++) {
      const block = bytes(cdib.size).with(2, pick([0x81, 0x30, 0x72]));
      const all = { ...options, device: pick(["disk", "tape"]) };
      expect(cdib.encode(cdib.decode(block, 0, all), all)).toEqual(block);
    }
  });

  it("take a flag's byte from a listing's locations, and may share the text with RB$ equates", () => {
    const equates = "00000F      41+CD$IEXC  EQU   *,X'08'\nRB$REND EQU X'FFFF'";
    expect(toHex(cdib.encode({ status: { exception: true } }, { equates }), 14, 16)).toBe("0008");
  });

  it.each([
    ["hello", /no line such as/],
    ["CD$INP EQU *,X'20'", /make CD\$OUT the same as CD\$INP/],
    ["CD$IEXC EQU *,X'03'", /one bit/],
    ["CD$INP EQU *,X'100'", /does not fit/],
    ["CD$INP EQU *,X'11'\nCD$INP EQU *,X'12'", /line 2: CD\$INP already has another value/],
  ])("are refused as %j", (equates, message) => expect(() => cdib.encode({}, { equates })).toThrow(message));
});
