import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { assembleCall, assembleFcb } from "../../../formats/dmf/index.ts";
import { platter, platterWith } from "../../support/cli.ts";
import { scratch } from "../../support/files.ts";
import { text } from "./support.ts";

const EXTFCB = "0PNAME FNAME1136404701080      010$$$$$$$$" + " ".repeat(52);
const CALL = "NAME=PNAME.FNAME1,USE=EXTEND,AREA=WKAREA,EXIT=EOF,BLKL=470,TYPE=LS";
const SYMBOLS = { WKAREA: 1364, EOF: 1080, WORKA2: 1834, KEY: 2022, SHARED: "0300C" } as const;
const assembled = (call: string) => text(assembleFcb(call, SYMBOLS).bytes);
const card = (statement: string, mark: string, number: string) => statement.padEnd(71) + mark + number;
const FIRST = "EXTFCB   FCB   NAME=PNAME.FNAME1,USE=EXTEND,AREA=WKAREA,EXIT=EOF,";

describe("the FCB macro", () => {
  it.each([
    ["bare operands", CALL],
    ["a label and the macro's name", `EXTFCB FCB ${CALL}`],
    ["a label that is the macro's name", `FCB FCB ${CALL}`],
    ["small letters and blanks", ` fcb ${CALL.toLowerCase().replaceAll(",", " , ").replaceAll("=", " = ")} `],
    ["another order", CALL.split(",").reverse().join(",")],
    ["a remark", `\tFCB\t${CALL}  *THE USER'S EXTEND FILE`],
    [
      "cards",
      `* A=COMMENT\r\n${card(FIRST, "X", "SAMPLE003200")}\r\n${card("               BLKL=470,TYPE=LS", " ", "SAMPLE003300")}\r\n`,
    ],
    ["cards that break inside an operand", `${card(`${FIRST}BLKL=4`, "X", "00000010")}\n               70,TYPE=LS`],
    ["a continuation mark in any column", `${FIRST} X\n BLKL=470, TYPE=LS`],
    ["a sequence number that lies across column 72", `${FIRST}\tXSAMPLE003200\n\t\tBLKL=470, TYPE=LS\tSAMPLE003300`],
    ["expressions", CALL.replace("470", "5*94").replace("=WKAREA", "=EOF + 300-0x10")],
  ])("gives the listing's EXTFCB from %s", (_, call) => {
    expect(assembleFcb(call, SYMBOLS)).toMatchObject({ provisional: [], warnings: [] });
    expect(assembled(call)).toBe(EXTFCB);
  });

  it("gives the listing's INDFCB, apart from the type that it does not show", () => {
    const call = "NAME=PNAME.FNAME2,USE=EXTEND,AREA=WORKA2,EXIT=EOF,BLKL=188,KEYAD=KEY,TYPE=ILS";
    expect(assembled(call).slice(1)).toBe("PNAME FNAME2183401881080      010$$$$$$$$2022" + " ".repeat(64));
    expect(assembleFcb(call, SYMBOLS).provisional).toEqual(["the type character 1 for TYPE=ILS"]);
    expect(assembled(call.replace("=KEY", "=SHARED+2")).slice(42, 46)).toBe("030R");
  });

  it("joins cards that are cut anywhere, even in a password with a blank", () => {
    const operands = "PASSW='A B',ALLOC=(0,10),NAME=P.F,AREA=1,EXIT=2,TYPE=LS";
    for (let cut = 1; cut < operands.length; cut++) {
      const first = card(`F FCB ${operands.slice(0, cut).padStart(65)}`, "X", "00000010");
      expect(assembled(`${first}\n${" ".repeat(15)}${operands.slice(cut)}`), first).toBe(assembled(operands));
    }
  });

  it("has Table B-1's defaults, passwords and allocations", () => {
    const least = "NAME=P.F,AREA=1,EXIT=2,TYPE=LS";
    expect(assembled(least).trimEnd()).toBe("0P     F     000100000002      000$$$$$$$$");
    expect(assembled(`${least},PASSW='A, B''C',ALLOC=( 0, 10 )`).slice(25, 42)).toBe("A, B'C00000100000");
    expect(assembled(`${least},PASSW=‘KEY’`).slice(25, 31)).toBe("KEY   ");
    expect(assembled(`${least},ALLOC=NO`).slice(34, 42)).toBe("////////");
    expect(assembleFcb(`${least},ALLOC=NO,USE=WORK,KEYAD=3`).warnings).toHaveLength(2);
  });

  it.each([
    [CALL.replace("BLKL", "BLKK"), /did you mean "BLKL"/],
    [CALL.replace("EXTEND", "EXTNED"), /did you mean "EXTEND"/],
    [CALL.replace("=WKAREA", "=WKARAE"), /WKARAE is not defined; did you mean "WKAREA"/],
    [CALL.replace("=WKAREA", "=SHARED"), /AREA=SHARED is in common/],
    [CALL.replace("470", "10000"), /must be from 0 to 9999/],
    [CALL.replace("470", "4/2"), /an expression is/],
    [CALL.replace("PNAME.", ""), /no default pool/],
    [CALL.replace("=LS", "=ILS"), /lacks KEYAD/],
    [CALL.replace(",BLKL", " BLKL"), /is not understood/],
    [`${CALL},EXTEND`, /not of the form KEYWORD=value/],
    [`${CALL},USE=WORK`, /USE is given twice/],
    [`${CALL},PASSW='TOOLONG'`, /7 characters; 6 fit/],
    [`${CALL},ALLOC=(1,2`, /is not closed/],
    ["FCB", /lacks NAME, AREA, EXIT, TYPE/],
  ])("refuses %s", (call, message) => expect(() => assembled(call)).toThrow(message));

  const WHOLE = "F        FCB   NAME=P.F,AREA=1,EXIT=2,TYPE=LS";
  it.each([
    card(`${WHOLE},`, "X", "SAMPLE003200"),
    card(`${WHOLE},`, "X", ""),
    card(WHOLE, "1", "00000010"),
    `${card(`${WHOLE},`, "X", "")}\n* BLKL=470\n\n`,
    `${card("F FCB NAME=PNAME.FNAME1,AREA=WKAREA,EXIT=EOF,TYPE=LS,USE=EXTEND,BLKL=47", "X", "00000010")}`,
    `${WHOLE}, X`,
    `${WHOLE}   X`,
    `${WHOLE}\tXSAMPLE003200`,
    card(`${WHOLE} A REMARK THAT FILLS IT UP`, "X", ""),
    card("F        FCB   AREA=1364,EXIT=1080,TYPE=LS,USE=EXTEND,BLKL=47,NAME=P.FN", "X", ""),
    card("F        FCB   AREA=1364,EXIT=1080,TYPE=LS,USE=EXTEND,NAME=P.FN,BLKL=47", "X", "SAMPLE003200"),
    `${WHOLE},`,
    `${WHOLE},  THE FIRST CARD`,
  ])("refuses %j, whose continuation is missing", (call) =>
    expect(() => assembled(call)).toThrow(/continuation is missing/),
  );

  it("warns of a full card whose last value may be cut", () => {
    const { warnings } = assembleFcb("F        FCB   AREA=1364,EXIT=1080,TYPE=LS,USE=EXTEND,NAME=P.FN,BLKL=47");
    expect(warnings).toEqual([expect.stringContaining("full to column 71")]);
  });
});

describe("the call macros (Figures 2-2 and 2-3)", () => {
  const symbols = { EXTFCB: 1160, INDFCB: 1254, ERROR: 1364, EOF: 1080, SHARED: "0300C" } as const;
  const called = (call: string, location?: number) => text(assembleCall(call, symbols, location).bytes);

  it.each([
    ["START    OPEN  EXTFCB,ERROR    *OPEN AN EXTEND FILE", 1000, "V0PS15120PP1QV091364"],
    ["\tGETUP\tEXTFCB,ERROR *GET AND LOCK A RECORD", 1040, "V0PS15122PP1QV091364"],
    ["updte extfcb, error", 1060, "V0PS15108PP1QV091364"],
    ["EOF INDFCB,*+10", 1080, "V0PS15112PP1RU491100"],
    ["EOF EOF EXTFCB,*+10", 1120, "V0PS15112PP1QV091140"],
    [card("         CLOSE INDFCB,ERROR", " ", "SAMPLE002400"), 1100, "V0PS15121PP1RU491364"],
  ])("give the listing's instructions for %j", (call, location, instructions) => {
    expect(called(call, location)).toBe(instructions);
  });

  it("lead to the entries that CLIOIN defines", () => {
    const entries = "GET 100P PUT 102P INSRT 104P DLETE 106P BOF 110P WRTEF 114P READ 116P WRITE 118P READU 123P";
    for (const [, name, entry] of entries.matchAll(/(\w+) (\w+)/g))
      expect(called(`${name} EOF,EOF`).slice(6, 10)).toBe(entry);
    expect(["LINK _LXR3,_OVLAY", "B OVLAY", "AGAIN B _RETRY"].map((call) => called(call))).toEqual([
      "V0PS15125P",
      "U1RUP00000",
      "U1RWP00000",
    ]);
  });

  it.each([
    ["GTE EXTFCB,ERROR", /"GTE" is not a macro of LIOCS-C; did you mean "GET"/],
    ["GET EXTFCB", /takes an FCB and an error routine/],
    ["GET EXTFCB,ERROR,EOF", /takes an FCB and an error routine/],
    ["GET SHARED,ERROR", /SHARED is in common/],
    ["GET EXTFCB,*+10", /--location/],
    ["GET EXTFCB,ERROR\nPUT EXTFCB,ERROR", /one statement/],
    ["LINK 21,_OVLAY", /LINK _LXR3,_OVLAY/],
    ["B _GET", /B _OVLAY/],
    [card(" GET EXTFCB,", "X", ""), /continuation is missing/],
  ])("refuse %j", (call, message) => expect(() => called(call)).toThrow(message));
});

describe("platter fcb", () => {
  const symbols = ["--symbol", "WKAREA=1364", "--symbol", "eof=0x438"];

  it("prints hex, or writes the characters", async () => {
    expect(await platter("fcb", CALL, ...symbols)).toMatchObject({
      code: 0,
      stdout: `${Buffer.from(EXTFCB).toString("hex")}\n`,
      stderr: "",
    });
    const output = scratch()("fcb.bin");
    expect((await platterWith({ input: CALL }, "fcb", "-", ...symbols, "-o", output)).code).toBe(0);
    expect(readFileSync(output, "latin1")).toBe(EXTFCB);
    expect((await platter("fcb", CALL, ...symbols, "-o", output)).code).toBe(2);
    expect((await platter("decode", output, "--as", "dmf.ufcb")).json()).toMatchObject({ file: "FNAME1" });
  });

  it("assembles a call, even of an FCB named FCB", async () => {
    const flags = ["--symbol", "FCB=1160", "--location", "1120", "--text"];
    expect(await platter("fcb", "EOF FCB,*+10", ...flags)).toMatchObject({
      stdout: "V0PS15112PP1QV091140\n",
      stderr: "",
    });
    expect((await platter("fcb", `GET FCB ${CALL}`, ...symbols, "--text")).stdout).toBe(`${EXTFCB}\n`);
    expect((await platter("fcb", "EOF FCB,*+10", "--location", "HERE")).code).toBe(2);
  });

  it("names provisional codes once, and refuses them under --strict", async () => {
    const call = CALL.replace("EXTEND", "FIXED");
    expect((await platter("fcb", call, ...symbols)).stderr).toMatch(/^note: [^\n]*001 for USE=FIXED\n$/);
    expect(await platter("fcb", call, ...symbols, "--strict")).toMatchObject({ code: 1, stdout: "" });
  });

  it("names a symbol that is missing or malformed", async () => {
    expect((await platter("fcb", CALL)).stderr).toContain("--symbol WKAREA=");
    expect((await platter("fcb", CALL, "--symbol", "WKAREA")).code).toBe(2);
  });
});
