import { describe, expect, it } from "vitest";
import { toHex } from "../../../../codecs/bytes.ts";
import { assembleRib, buildRib, rib, type RibOptions } from "../../../../formats/os3/index.ts";
import { keywordNames } from "../../../../formats/os3/macro/keywords.ts";

const symbols = { BUFF: 0x1000, TAG1: 0x10, TAG2: 0x20, TAG3: 0x30, TAG4: 0x40, TAG5: 0x50 };
const EXAMPLE_1 = "04020100" + "310101" + "0b03001000" + "190100" + "1404001a0a00";
const inner = (call: string, options?: RibOptions) =>
  toHex(assembleRib(call, { symbols, ...options }).bytes).slice(4, -4);
const entriesOf = (call: string, options: RibOptions = { symbols }) =>
  rib.decode(assembleRib(call, options).bytes).entries;
const card = (text: string, mark = " ", sequence = "") => text.padEnd(71) + mark + sequence;

describe("the examples of appendix B", () => {
  it("B.1, example 1, with the comma that its scan has lost", () => {
    expect(inner("RIB BFSZ=256,IOA1=BUFF, WORK=YES\nMODE=RAN, KEY1=(10,26,NDUP,NCHG)")).toBe(EXAMPLE_1);
  });

  it("B.1, example 2: three-byte addresses, in the same order", () => {
    const call = "RIB BFSZ=.TAG1,IOA1=.TAG2,WORK=.TAG3,  \nMODE=.TAG4,KEY1=.TAG5";
    expect(entriesOf(call).map(({ keyword, indirect }) => [keyword, indirect])).toEqual([
      ["BFSZ", 0x10],
      ["WORK", 0x30],
      ["IOA1", 0x20],
      ["MODE", 0x40],
      ["KEY1", 0x50],
    ]);
    expect(inner(call)).toHaveLength(2 * 5 * 5);
  });

  it("B.2: displacements of 1 and 4 from the tag", () => {
    const call = "RIB  BASE=(11,DYNMEM),MODE=RAN,RCB=NO,\n      IOA1=.BUFADDR,BFSZ=.SIZE";
    expect(entriesOf(call, { symbols: { DYNMEM: 0x800, BUFADDR: 0x801, SIZE: 0x804 } })).toMatchObject([
      { keyword: "BASE", value: { register: 11 } },
      { keyword: "BFSZ", indirect: 4 },
      { keyword: "IOA1", indirect: 1 },
      { keyword: "MODE", value: "RAN" },
      { keyword: "RCB", value: "NO" },
    ]);
  });

  it("uses the equates' values for modes and key traits", () => {
    expect(["SEQ", "RAN", "RANH"].map((mode) => inner(`MODE=${mode}`))).toEqual(["190108", "190100", "190104"]);
    expect(["(3,,DUP)", "(3,0,,CHG)", "(3,0,DUP,CHG)"].map((key) => inner(`KEY1=${key}`).slice(-2))).toEqual([
      "80",
      "40",
      "c0",
    ]);
  });
});

describe("a call as people type or paste it", () => {
  const rest = "MODE=RAN,KEY1=(10,26)";
  it.each([
    ["any order and case", "key1=(10,26,ndup,nchg),mode=ran,work=yes,ioa1=buff,bfsz=256"],
    ["a label, tabs and spaces", "MYRIB\tRIB\tBFSZ = 256 , IOA1 = BUFF, WORK=YES, MODE=RAN, KEY1=( 10, 26 )"],
    ["a listing's columns", `000100      14 IN  RIB  BFSZ=256,IOA1=BUFF,WORK=YES,${rest}`],
    ["a label that is RIB", `RIB RIB BFSZ=256,IOA1=BUFF,WORK=YES,${rest}`],
    ["expressions", `BFSZ=X'100',IOA1=BUFF+TAG1-0x10,WORK=YES,${rest},`],
    ["comments, a mark and CRLF", `\ufeff* MASTER FILE\r\n RIB BFSZ=256,IOA1=BUFF,   X\r\n\r\n  WORK=YES,${rest}\r\n`],
    ["shell continuations", `BFSZ=256,IOA1=BUFF,\\\n WORK=YES \\\n ${rest}`],
    ["a line break in a sublist", "BFSZ=256,IOA1=BUFF,WORK=YES,MODE=RAN,KEY1=(10,\n   26)"],
    ["remarks", `R1 RIB BFSZ=256,IOA1=BUFF,  THE BUFFER\n WORK=YES,${rest}  THE KEY`],
    [
      "cards with sequence numbers",
      [
        card("IN       RIB   BFSZ=256,IOA1=BUFF,", "X", "PAY00010"),
        card(`               WORK=YES,${rest}`, " ", "PAY00020"),
      ].join("\n"),
    ],
    [
      "a word cut at column 71",
      `${"IN       RIB   BFSZ=256,IOA1=BUFF,WORK=YES,MODE=RAN,KEY1=(10,26,NDUP,NC"}X\n               HG)`,
    ],
    ["a mark in column 72 with no comma", `${card(" RIB BFSZ=256,IOA1=BUFF", "X")}\n               WORK=YES,${rest}`],
  ])("%s", (_, call) => expect(inner(call)).toBe(EXAMPLE_1));

  it("says what it took for a remark", () => {
    expect(assembleRib("RIB BFSZ=256 ONE SECTOR").warnings).toEqual(['"ONE SECTOR" is taken as a remark']);
  });

  it.each([
    card("IN       RIB   BFSZ=256,", "X", "PAY00010"),
    card("IN       RIB   BFSZ=256", "X"),
    card("IN       RIB", "X"),
    `${card("IN       RIB   BFSZ=256,", "X")}\n${card("               WORK=YES,", "X")}\n* THE END`,
    card("IN       RIB   BFSZ=256   A REMARK THAT GOES ON TO THE VERY END OF LINE", "X"),
    "IN RIB BFSZ=256 X",
    "IN RIB BFSZ=256,",
    "BFSZ=256,\nWORK=YES,",
    "BFSZ=256 \\",
  ])("refuses %j, whose continuation is missing", (call) =>
    expect(() => inner(call)).toThrow(/continuation is missing/),
  );

  it("warns of bare operands that end with a comma", () => {
    expect(assembleRib("BFSZ=256,").warnings).toEqual([expect.stringContaining("ends with a comma")]);
  });

  it("makes just the marks of an empty call", () => expect(assembleRib("X RIB").bytes).toHaveLength(4));

  it.each([
    ["MOD=RAN", /MOD is not a RIB keyword; did you mean "MODE"/],
    ["IOAL=BUFF", /did you mean "IOA1"/],
    ["MODE=RANDOM", /not one of SEQ, RAN, RANH/],
    ["IOA1=BUFFER", /symbol BUFFER is not defined \(BUFF is\)/],
    ["BFSZ=256,BFSZ=512", /given twice/],
    ["BFSZ=65536", /from 1 to 65535/],
    ["IOA1=0x1000000", /from 0 to 16777215/],
    ["IORG=(13)", /from 2 to 12/],
    ["PRAD=16", /from 1 to 15.*4\.1\.1\.2\.5\.2\.3/],
    ["KEY1=(81,0)", /from 1 to 80.*4\.1\.1\.2\.5\.2\.1/],
    ["KEY6=(8,0)", /at most 5 keys.*4\.1\.1\.2\.5\.2\.1/],
    ["KEY1=(10,26", /closing bracket/],
    ["BFSZ=256,WORK", /WORK needs a value/],
    ["BFSZ=256 WORK YES", /WORK needs a value/],
    ["BFSZ=256 X WORK=YES", /stray word before WORK=/],
    ["BFSZ=", /BFSZ needs a value/],
    ["BASE=(11,BUFF),IOA1=TAG1", /before the tag/],
    ["BASE=11", /BASE=\(register,tag\)/],
  ])("refuses %s", (call, message) => expect(() => inner(call)).toThrow(message));
});

describe("every keyword of section 4.1.1.2.5", () => {
  const operands =
    `BFSZ=512 WORK=NO IOA1=BUFF MODE=RANH KEY1=(80,4,DUP,CHG) KEY2=(1) KEY3=(2,3) KEY4=(4,5,DUP) KEY5=(6,7,,CHG)
    ACCESS=SADD ASCII=YES AUE=YES AUTOIO=YES BKNO=YES BUFOFF=4 CDMODE=BINARY CKPTREC=YES CLRW=UNLOAD CONTROL=CTL
    ERROPT=IGNORE FILABL=NSTD INDA=BUFF INDOUT=YES INDS=256 IOA2=BUFF IORG=(R2) IORG=NO ITBL=BUFF KARG=BUFF LENCHK=YES
    NUMREC=.TAG1 NWAIT=YES OPRW=NO OPTN=YES ORLP=YES OTBL=BUFF OUBLKSZ=80 OUTF=YES PRAD=15 PRINTOV=REPORT PROC=INDO RCB=YES
    RCFM=VARBLK RCSZ=80 RCSZ=(12) READ=BACK RETR=REP SCSZ=512 SKAD=BUFF STUB=51 TPMARK=NO TRANS=ASCII TRUNC=YES
    TYPEFLE=INOUT UCS=ON ULABEL=YES VARBLD=(3) VMNT=ONE VRFY=YES WKFM=VARI BASE=(0,0)`.split(/\s+/);

  it("is in the table", () =>
    expect(new Set(operands.map((operand) => operand.split("=")[0]))).toEqual(new Set(keywordNames)));

  it("assembles, directly and indirectly, to a call that gives the same bytes", () => {
    const indirect = keywordNames.filter((name) => name !== "BASE").map((name) => `${name}=.TAG2`);
    for (const operand of [...operands, ...indirect]) {
      const { bytes, macro } = assembleRib(operand, { symbols });
      expect(rib.decode(bytes).entries.map(({ keyword }) => keyword)).toEqual([operand.split("=")[0]]);
      expect(bytes[3], operand).toBe(bytes.length - 6);
      expect(assembleRib(macro).bytes).toEqual(bytes);
    }
  });
});

describe("rules that span keywords", () => {
  it.each([
    ["RCB=NO,RCSZ=256", 256],
    ["RCB=NO,RCSZ=128", 256],
    ["RCB=NO,RCSZ=80", 512],
    ["RCB=YES,RCSZ=255", 256],
    ["RCB=YES,RCSZ=256", 512],
    ["RCB=YES,RCFM=VAR,RCSZ=512", 512],
    ["RCB=NO,RCSZ=300", 768],
    ["SCSZ=400,RCSZ=500", 800],
  ])("%s needs a buffer of %i", (call, least) => {
    const sector = call.startsWith("SCSZ") ? 400 : 256;
    expect(assembleRib(`${call},BFSZ=${least}`).warnings).toEqual([]);
    if (least > sector)
      expect(() => assembleRib(`${call},BFSZ=${least - sector}`)).toThrow(`at least ${least} (section 4.1.1.2.5.2.1)`);
  });

  it("refuses only what no likely device takes", () => {
    expect(assembleRib("BFSZ=80,RCSZ=80").warnings).toEqual([expect.stringMatching(/^for a disk file, BFSZ=80/)]);
    expect(assembleRib("BFSZ=80,RCSZ=80,FILABL=STD").warnings).toEqual([]);
    expect(() => assembleRib("BFSZ=80,RCSZ=80", { device: "disk" })).toThrow(/multiple of the sector size/);
    expect(() => assembleRib("BFSZ=256,RCSZ=300")).toThrow(/at least 768/);
  });

  it.each([
    ["RCSZ=20,KEY1=(10,11)", /record of 21 bytes/],
    ["RCFM=VAR,KEY1=(10)", /record descriptor/],
    ["INDS=300", /multiple of 256/],
    ["AUTOIO=YES,IOA2=BUFF", /one buffer/],
    ["NUMREC=5", /must be indirect/],
    ["WKFM=VAR,WORK=NO", /needs a work area/],
    ["VARBLD=(2),WORK=YES", /VARBLD/],
    ["AUTOIO=YES,BKNO=NO,RCFM=FIXBLK", /unblocked/],
    ["CDMODE=STD,RCFM=VARUNB,TYPEFLE=INPUT", /punched/],
  ])("refuses %s", (call, message) => expect(() => inner(call)).toThrow(message));

  it.each([
    ["KEY1=(10,26)", /lacks INDA, INDS, KARG \(section/],
    ["INDA=BUFF,INDS=256,KARG=TAG1,KEY1=(4),IOA1=BUFF+512", /follow the index buffer directly, at X'001100'/],
    ["KEY2=(4)", /without KEY1/],
    ["IOA1=0", /cancels it \(section 4.1.1.2.4\)/],
    ["BKNO=YES,IOA1=BUFF+2", /4-byte boundary/],
    ["IORG=(2),WORK=YES", /IORG is ignored/],
    ["CDMODE=STD,TRANS=YES", /ITBL or OTBL/],
    ["FILABL=STD,TPMARK=NO", /^TPMARK has no effect with FILABL=STD \(section 4.1.1.2.5.2.2\)$/],
    ["READ=BACK,TYPEFLE=OUTPUT", /READ has no effect on an output file/],
    ["RCB=NO,TRUNC=YES", /TRUNC has no effect without WKFM=VARI/],
  ])("warns of %s", (call, message) => expect(assembleRib(call, { symbols }).warnings.join()).toMatch(message));

  it("says that a keyword has no effect only where that is sure (2.2.2)", () => {
    for (const call of ["RCB=YES,PRAD=2", "TRUNC=YES", "FILABL=.8,ULABEL=YES"])
      expect(assembleRib(call).warnings).toEqual([]);
    expect(assembleRib("RCB=YES,PRAD=2", { device: "disk" }).warnings).toEqual([
      expect.stringMatching(/^PRAD has no effect on a disk file/),
    ]);
  });
});

it("builds the same bytes from typed keywords", () => {
  const built = buildRib(
    { KEY1: { size: 10, location: 26 }, MODE: "RAN", WORK: true, IOA1: "BUFF", BFSZ: 256 },
    { symbols },
  );
  expect(toHex(built.bytes).slice(4, -4)).toBe(EXAMPLE_1);
  const based = buildRib(
    { BASE: { register: 11, tag: "TAG1" }, BFSZ: { indirect: "TAG2" }, IORG: { register: 3 } },
    { symbols },
  );
  expect(based.macro).toBe("RIB BASE=(11,0),BFSZ=.X'000010',IORG=(3)");
});

describe("provisional codes", () => {
  // Invented values, in the forms that an assembler's listing and its source take.
  const equates = `* RB$STRT EQU X'1111' IS A COMMENT
                    12+RB$STRT  EQU   X'ABCD'        RIB START
    RB$REND EQU X'FFFF'
    RB$BFSZ	EQU	X'0402',2	BFSZ
    RB$BFSZD EQU X'0503',3
    RB$ACC   EQU X'0101',1    ACCESS
    RB$SAD   EQU X'07'        -SADD
    RB$ACCD  EQU RB$ACC+X'0102',3
    RB$KLC   EQU *,2          -KEY LOC`;

  it("are named once each", () => {
    expect(assembleRib("BFSZ=.8,ACCESS=SADD,RCB=YES").provisional).toEqual([
      "RB$STRT (start mark)",
      "RB$BFSZD",
      "RB$ACCESS",
      "RB$SADD (ACCESS=SADD)",
      "RB$RCB",
      "RB$REND (end mark)",
    ]);
  });

  it("give way to a listing's", () => {
    const { bytes, provisional } = assembleRib("BFSZ=.8,ACCESS=SADD", { equates, strict: true });
    expect([toHex(bytes), provisional]).toEqual(["abcd" + "0503000008" + "010107" + "ffff", []]);
    expect(rib.decode(bytes, 0, { equates }).macro).toBe("RIB BFSZ=.X'000008',ACCESS=SADD");
    expect(inner("ACCESS=.9", { equates })).toBe("0203000009");
  });

  it("are refused when strict, so always without a listing", () => {
    expect(() => assembleRib("BFSZ=256", { strict: true })).toThrow(/RB\$STRT.*RB\$REND/);
    expect(() => assembleRib("RCB=YES", { equates, strict: true })).toThrow(/: RB\$RCB;/);
  });

  it("are not used where a listing gives them another meaning", () => {
    const taken = `RB$OPTN EQU X'${inner("RCB=NO").slice(0, 4)}',1`;
    expect(() => inner("RCB=NO", { equates: taken })).toThrow(/equates lack RB\$RCB/);
  });

  it.each([
    ["hello", /no line such as/],
    ["\nRB$BFSZ EQU X'ZZ'", /line 2/],
    ["RB$BFSZ EQU X'0402',2\nRB$RCSZ EQU X'0402',2", /same code/],
  ])("refuses the listing %j", (listing, message) =>
    expect(() => inner("BFSZ=256", { equates: listing })).toThrow(message),
  );
});
