import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { assembleFcb } from "../../../formats/dmf/index.ts";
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
