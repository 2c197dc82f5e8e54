// The equates of the CDIB's DSECT. By appendix A.3, each has a place as its value, and a byte or a mask as its length.
import { InputError } from "../../../codecs/errors.ts";
import { cdib } from "../layouts/cdib.ts";
import { evaluate } from "./expressions.ts";
import { readListing } from "./listing.ts";

export interface CdibEquate {
  readonly value: number;
  /** Its offset in the CDIB, or `NaN` where the listing does not show that. */
  readonly place: number;
  readonly remark: string;
}

/** Whatever an assembler prints to the left of the label is passed over. */
const STATEMENT = /(?:^|[\s+])(?:(C[A-Z]\$\S+)\s+)?(EQU|DS|ORG)\s+([^\s,]+)(?:\s*,\s*(\S+))?(.*)$/;
const LOCATION_COLUMN = /^\s*([0-9A-F]{6})\s/;
const SIZES: Readonly<Record<string, number | undefined>> = { H: 2, Y: 2, F: 4, A: 4 };

const FIELDS: Readonly<Record<string, number>> = {
  CD$CDIB: 0,
  CD$FCOD: cdib.offsets.function,
  CD$IFLG: cdib.offsets.flags,
  CD$ISTAT: cdib.offsets.status,
  CD$REQD: cdib.offsets.independent,
  CD$CS: cdib.offsets.independent,
  CD$OFLG: cdib.offsets.independent,
  CD$DDINF: cdib.offsets.dependent,
};

function bytesReserved(operand: string): number {
  const [, times, type, length] = /^(\d*)([A-Z])(?:L(\d+))?$/.exec(operand) ?? [];
  return type === undefined ? NaN : Number(times || 1) * Number(length ?? SIZES[type] ?? 1);
}

/** The equates by symbol. The location counter is followed, since it tells which byte of a field a flag is in. */
export function parseCdibEquates(listing: string): Map<string, CdibEquate> {
  const equates = new Map<string, CdibEquate>();
  const places = new Map(Object.entries(FIELDS));
  let counter = NaN;

  function placeOf(operand: string): number {
    const [, origin, distance = "0"] = /^([^+-]+)([+-]\d+)?$/.exec(operand) ?? [];
    return (origin === "*" ? counter : (places.get(origin) ?? NaN)) + Number(distance);
  }

  function addEquate(symbol: string, operand: string, length: string | undefined, remark: string): void {
    const stated = length ?? (/^(?:\d|[XB]')/.test(operand) ? operand : "");
    places.set(symbol, placeOf(operand));
    if (!/^(?:\d|[XB]')/.test(stated)) return;
    const value = evaluate(stated, {});
    if ((equates.get(symbol)?.value ?? value) !== value) throw new InputError(`${symbol} already has another value`);
    equates.set(symbol, { value, place: placeOf(operand), remark });
  }

  readListing(listing, (line) => {
    const [, symbol, operation, operand, length, remark] = STATEMENT.exec(line) ?? [];
    const [, location] = LOCATION_COLUMN.exec(line) ?? [];
    if (operation === undefined) return;
    if (symbol in FIELDS && (operation === "DS" || operand === "*")) counter = FIELDS[symbol];
    else if (location !== undefined && parseInt(location, 16) < cdib.size) counter = parseInt(location, 16);
    if (operation === "ORG") counter = placeOf(operand);
    else if (operation === "DS") {
      if (symbol !== undefined) places.set(symbol, counter);
      counter += bytesReserved(operand);
    } else if (symbol !== undefined) addEquate(symbol, operand, length, remark.trim());
  });
  return equates;
}
