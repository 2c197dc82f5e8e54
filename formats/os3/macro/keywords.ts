import { EVERY_DEVICE, type DeviceClass } from "../layouts/codes.ts";
import { address, base, choice, count, key, register, registerOrNo, sizeOrRegister, type Operand } from "./operands.ts";

export interface KeywordRow<Value = unknown> {
  /** The high byte of the keyword's code. The low byte is the length of its data. */
  readonly number: number;
  readonly operand: Operand<Value>;
  /** The devices under which section 4.1.1.2.5 lists it. The others ignore it. */
  readonly devices: readonly DeviceClass[];
  readonly meaning: string;
}

function row<Value>(
  number: number,
  operand: Operand<Value>,
  devices: readonly DeviceClass[],
  meaning: string,
): KeywordRow<Value> {
  return { number, operand, devices, meaning };
}

const yesNo = choice("NO", "YES");
const size = count(2, 1, 0xffff);
const recordFormat = choice("FIX", "VAR", "FIXUNB", "FIXBLK", "VARUNB", "VARBLK", "UNDEF");

/**
 * Every keyword, in the order in which a RIB has them. Appendix B.1 gives the numbers and the order of BFSZ, WORK,
 * IOA1, MODE and KEY1. KEY2 to KEY5 fill the gap before MODE. The rest are provisional, and start at 40 hex so that
 * an entry of a real RIB, whose numbers seem to end near 31, shows as unknown and is not misread.
 */
export const keywords = {
  BASE: row(0x40, base, EVERY_DEVICE, "Register and tag from which the RIB's addresses count"),
  BFSZ: row(0x04, size, EVERY_DEVICE, "Size of the I/O buffer"),
  WORK: row(0x31, yesNo, EVERY_DEVICE, "Records pass through a work area"),
  IOA1: row(0x0b, address, EVERY_DEVICE, "The I/O buffer"),
  MODE: row(0x19, choice("SEQ", "RAN", "RANH"), ["disk"], "Default positioning"),
  KEY1: row(0x14, key, ["disk"], "Key 1"),
  KEY2: row(0x15, key, ["disk"], "Key 2"),
  KEY3: row(0x16, key, ["disk"], "Key 3"),
  KEY4: row(0x17, key, ["disk"], "Key 4"),
  KEY5: row(0x18, key, ["disk"], "Key 5"),
  ACCESS: row(0x41, choice("EXC", "SRDO", "EXCR", "SRD", "SADD"), ["disk"], "How the file is shared"),
  ASCII: row(0x42, choice("YES"), ["tape"], "Include the ASCII table"),
  AUE: row(0x43, yesNo, ["card"], "Leave validity errors to the operator"),
  AUTOIO: row(0x44, yesNo, ["disk", "tape"], "Finish every transfer at once"),
  BKNO: row(0x45, yesNo, ["tape"], "Number the blocks"),
  BUFOFF: row(0x46, count(1, 0, 99), ["tape"], "Length of an ASCII block's prefix"),
  CDMODE: row(0x47, choice("STD", "CC", "BINARY"), ["card"], "Card code"),
  CKPTREC: row(0x48, yesNo, ["tape"], "Pass over checkpoint blocks"),
  CLRW: row(0x49, choice("UNLOAD", "YES", "NO"), ["tape"], "Rewinding at CLOSE"),
  CONTROL: row(0x4a, choice("YES", "CTL"), ["printer", "card"], "Control by DMCTL or by characters"),
  ERROPT: row(0x4b, choice("NO", "SKIP", "IGNORE"), ["tape"], "What to do with a bad block"),
  FILABL: row(0x4c, choice("NO", "NSTD", "STD"), ["tape"], "Kind of labels"),
  INDA: row(0x4d, address, ["disk"], "The index buffer"),
  INDOUT: row(0x4e, yesNo, ["disk"], "Allow index-only output"),
  INDS: row(0x4f, count(2, 0, 0xffff), ["disk"], "Size of the index buffer"),
  IOA2: row(0x50, address, EVERY_DEVICE, "The second I/O buffer"),
  IORG: row(0x51, registerOrNo, EVERY_DEVICE, "Register that points to the record"),
  ITBL: row(0x52, address, ["card"], "Input translation table"),
  KARG: row(0x53, address, ["disk"], "The key argument"),
  LENCHK: row(0x54, yesNo, ["tape"], "Check ASCII block lengths"),
  NUMREC: row(0x55, count(3, 0, 0xffffff), ["disk"], "Where DMQRY puts the record count"),
  NWAIT: row(0x56, yesNo, ["disk"], "Report a share conflict at once"),
  OPRW: row(0x57, yesNo, ["tape"], "Rewind at OPEN"),
  OPTN: row(0x58, yesNo, EVERY_DEVICE, "The file is optional"),
  ORLP: row(0x59, yesNo, ["card"], "Overlap a combined file"),
  OTBL: row(0x5a, address, ["card"], "Output translation table"),
  OUBLKSZ: row(0x5b, size, ["card"], "Size of a combined file's second buffer"),
  OUTF: row(0x5c, yesNo, ["disk"], "Read the last record again after output"),
  PRAD: row(0x5d, count(1, 1, 15), ["printer"], "Lines to advance after printing"),
  PRINTOV: row(0x5e, choice("SKIP", "REPORT", "YES"), ["printer"], "What to do at forms overflow"),
  PROC: row(0x5f, choice("UNK", "KEY", "INDO"), ["disk"], "Default kind of processing"),
  RCB: row(0x60, yesNo, ["disk"], "Records have a control byte"),
  RCFM: row(0x61, recordFormat, EVERY_DEVICE, "Record format"),
  RCSZ: row(0x62, sizeOrRegister, EVERY_DEVICE, "Record size"),
  READ: row(0x63, choice("FORWARD", "BACK"), ["tape"], "Direction of reading"),
  RETR: row(0x64, choice("INF", "MOD", "REP"), ["disk"], "Default purpose of input"),
  SCSZ: row(0x65, count(2, 256, 0xffff), ["disk"], "Sector size"),
  SKAD: row(0x66, address, ["disk"], "The record number argument"),
  STUB: row(0x67, choice("NO", "51", "66"), ["card"], "Columns of a stub card"),
  TPMARK: row(0x68, yesNo, ["tape"], "Write a tape mark before the data"),
  TRANS: row(0x69, choice("NO", "YES", "ASCII"), ["tape", "card"], "Translation"),
  TRUNC: row(0x6a, yesNo, EVERY_DEVICE, "Report input that is cut short"),
  TYPEFLE: row(0x6b, choice("INPUT", "OUTPUT", "INOUT"), ["tape", "card"], "Direction of the file"),
  UCS: row(0x6c, choice("OFF", "ON"), ["printer"], "Report characters that the printer lacks"),
  ULABEL: row(0x6d, yesNo, ["tape"], "Process user labels"),
  VARBLD: row(0x6e, register, ["tape"], "Register that gets the room left in the block"),
  VMNT: row(0x6f, choice("NO", "ONE"), ["disk"], "Mount one volume at a time"),
  VRFY: row(0x70, yesNo, ["disk"], "Check after writing"),
  WKFM: row(0x71, choice("NO", "VAR", "VARI"), EVERY_DEVICE, "Format of the work area"),
};

export type Keyword = keyof typeof keywords;

/** What a RIB specifies, once every address and indirect value is known. */
export type RibValues = {
  -readonly [K in Keyword]?: (typeof keywords)[K] extends KeywordRow<infer Value> ? Value : never;
};

export const keywordNames = Object.keys(keywords) as Keyword[];
export const keyKeywords = ["KEY1", "KEY2", "KEY3", "KEY4", "KEY5"] as const;
export const documentedKeywords: readonly Keyword[] = ["BFSZ", "WORK", "IOA1", "MODE", "KEY1"];

/** Appendix B.1. */
export const documentedValues: Readonly<Record<string, number>> = {
  NO: 0x00,
  YES: 0x01,
  SEQ: 0x08,
  RAN: 0x00,
  RANH: 0x04,
};

/** Provisional. An indirect code is the keyword's number plus `indirect`, then 03 for the address. */
export const provisionalCodes = { start: 0xfe00, end: 0xff00, indirect: 0x80, firstValue: 0x10 } as const;

export function operandOf(keyword: Keyword): Operand<unknown> {
  return keywords[keyword].operand;
}

export const SECTIONS: Readonly<Record<DeviceClass, string>> = {
  disk: "4.1.1.2.5.2.1",
  tape: "4.1.1.2.5.2.2",
  printer: "4.1.1.2.5.2.3",
  card: "4.1.1.2.5.2.4",
};

/** Where the manual describes a keyword. */
export function sectionOf(keyword: Keyword): string {
  const { devices } = keywords[keyword];
  if (keyword === "BASE") return "appendix B.2";
  return `section ${devices.length === 1 ? SECTIONS[devices[0]] : "4.1.1.2.5.2"}`;
}
