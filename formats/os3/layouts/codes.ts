/** CD$FCOD. Only DMOUT's code survives (appendix A.3); the others are provisional. */
export const functionCodes = {
  OPEN: 0x01,
  CLOSE: 0x02,
  DMINP: 0x10,
  DMOUT: 0x20,
  DMUPD: 0x30,
  DMDEL: 0x31,
  DMERS: 0x32,
  DMSEL: 0x40,
  DMAPY: 0x50,
  DMQRY: 0x51,
  DMFEV: 0x60,
  DMCTL: 0x70,
  DMBRK: 0x71,
  DMLAB: 0x72,
} as const;

export type FunctionName = keyof typeof functionCodes;

/** CD$ECOD, which the console shows as DM and two hex digits. Codes from A0 are provisional. */
export const errorCodes = {
  // The Release 4.2 supervisor uses these two under the older DTF interface.
  "file not open": 0x13,
  "input/output error": 0x22,
  // Appendix A.1, and NWAIT in 4.1.1.2.5.2.1.
  "record not found": 0x31,
  exception: 0x34,
  "share conflict": 0x88,
  "file already open": 0xa0,
  "file not assigned": 0xa1,
  "file not found": 0xa2,
  "invalid control structure": 0xa3,
  "invalid specification": 0xa4,
  "label mismatch": 0xa5,
  "invalid imperative": 0xa6,
  "invalid macro sequence": 0xa7,
  "invalid record size": 0xa8,
  "invalid record number": 0xa9,
  "record exists": 0xaa,
  "duplicate key": 0xab,
  "key changed": 0xac,
  "invalid index condition": 0xad,
  "no space": 0xae,
  "block not locked": 0xaf,
} as const;

export type ErrorName = keyof typeof errorCodes;

/** The first byte of CD$ODEV. The manual names the field and gives no values, so all are provisional. */
export const deviceTypeCodes = { card: 0x08, printer: 0x04, tape: 0x10, disk: 0x20 } as const;

export type DeviceClass = keyof typeof deviceTypeCodes;

export const EVERY_DEVICE: readonly DeviceClass[] = ["disk", "tape", "printer", "card"];

/** A table of codes turned round, as `enumeration` takes it. */
export function namesByCode<Name extends string>(codes: Readonly<Record<Name, number>>): Record<number, Name> {
  return Object.fromEntries(Object.entries<number>(codes).map(([name, code]) => [code, name as Name]));
}
