import { ascii9 } from "../../../codecs/charsets.ts";
import { inferred, type Evidence } from "../../../codecs/evidence.ts";
import { regraded, withDefault, type Field } from "../../../codecs/field.ts";
import { enumeration, type Named, type NamedInput } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, uint } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { nullIfZero } from "../../../codecs/forms/null-if-zero.ts";
import { nested } from "../../../codecs/layout.ts";
import { BITS_UNKNOWN, CODES_UNKNOWN, FROM_TEXT, WIDTH_UNKNOWN } from "./sources.ts";
import { statusWord } from "./status.ts";

const LEVELS = { 1: "process", 2: "work station", 3: "system" } as const;
const DOMAINS = { 1: "Buffer Management", 2: "UFAS", 3: "IDS", 4: "Before Journal", 5: "Indexed Access" } as const;
const RESERVATION_TYPES = {
  0: "none",
  1: "exclusive file",
  2: "shared file",
  3: "shared and exclusive intervals",
  4: "shared intervals",
  5: "exclusive intervals",
} as const;

export type Level = (typeof LEVELS)[keyof typeof LEVELS];
export type DomainName = (typeof DOMAINS)[keyof typeof DOMAINS];
export type ReservationType = (typeof RESERVATION_TYPES)[keyof typeof RESERVATION_TYPES];

export interface LocalFileId {
  sctAddress: number;
  descriptorSector: number;
}

const LISTED_FIRST = inferred("the figure is lost; every figure that survives opens with these two words");

/** The two words that open every command block. */
export const statuses = {
  immediateStatus: nested(statusWord, "DIMM: immediate status", LISTED_FIRST),
  originalStatus: nested(statusWord, "DORG: original status", LISTED_FIRST),
};

/** The same, in a block whose figure survives. */
export function statusesIn(figure: Evidence): typeof statuses {
  return regraded(statuses, figure);
}

export function reserved(bits: number, evidence: Evidence): Field<number> {
  return uint(bits, "Reserved for future use", evidence);
}

export function level(bits: number): Field<Named<number, Level>, NamedInput<number, Level>> {
  return withDefault(enumeration(uint(bits, "DLVL: level (DPRY, DWSY, DSYY)", CODES_UNKNOWN), LEVELS), "process");
}

export const domain = withDefault(
  enumeration(uint(18, "DDOM: access method (DBMY, DUFY, DIDY, DBJY, DIXY)", CODES_UNKNOWN), DOMAINS),
  "Buffer Management",
);

export const reservationType = enumeration(
  uint(9, "DRST: reservation type (DNOY, DEFY, DSFY, DSEY, DSCY, DECY)", CODES_UNKNOWN),
  RESERVATION_TYPES,
);

export function fileCode(evidence: Evidence): Field<string> {
  return text(8, "DFLC: file code", evidence, { charset: ascii9 });
}

export function poolName(evidence: Evidence): Field<string | null> {
  return withDefault(nullIfZero(text(12, "DBPI: buffer pool name", evidence, { charset: ascii9 })), null);
}

export function localFileId(evidence: Evidence): Field<LocalFileId, Partial<LocalFileId>> {
  return group("DLFI: local file identifier", evidence, {
    sctAddress: uint(36, "Address of the device's SCT entry", evidence),
    descriptorSector: uint(36, "Sector number of the file descriptor", evidence),
  });
}

export function uniqueFileId(evidence: Evidence): Field<number[], readonly number[]> {
  return array(2, uint(36, "DUFI: unique file identifier", evidence));
}

/** The flags that the FRCB and the FICB both start with. */
export const protectionFlags = {
  sharable: flag("DSHZ: several processes may use the file", BITS_UNKNOWN),
  beforeJournal: flag("DBFZ: before images are journalised", BITS_UNKNOWN),
  afterJournal: flag("DAFZ: after images are journalised", BITS_UNKNOWN),
  duplicated: flag("DDUZ: the file is kept in two copies", BITS_UNKNOWN),
  permanent: flag("DPMZ: a permanent file", BITS_UNKNOWN),
};

export const defectFlags = {
  copyADefective: flag("DCAZ: copy A is defective", BITS_UNKNOWN),
  copyBDefective: flag("DCBZ: copy B is defective", BITS_UNKNOWN),
};

export const fileId = uint(18, "DFID: Buffer Management's identifier of the file", FROM_TEXT);
export const fileSet = uint(36, "DFST: file set identifier", WIDTH_UNKNOWN);
export const intervalsPerBuffer = uint(18, "DNCI: control intervals in a buffer", FROM_TEXT);

export const bufferCounts = {
  buffers: uint(18, "DNBF: buffers wanted for the file set", FROM_TEXT),
  mostLocked: uint(18, "DMLK: the most of them that may be locked at once", FROM_TEXT),
};
