import { oneRecord, type RecordRun } from "../../access/records.ts";
import { damageIn } from "../../media/flaws.ts";
import { firstStranger, SPACE } from "./characters.ts";
import type { Pack } from "./pack.ts";
import { DATA, SECTOR } from "./sectors.ts";

/** The column of the last text that a record's sectors hold past `length`, or 0. `dataAt` is where a sector's data starts. */
export function textPast(pack: Pack, sectors: readonly number[], length: number, dataAt: number = 0): number {
  const before = (sectors.length - 1) * DATA;
  const ascii = pack.read(sectors[sectors.length - 1]);
  for (let column = before + DATA; column > length; column--) {
    if (ascii[dataAt + column - before - 1] !== SPACE) return column;
  }
  return 0;
}

/** A record in the image's own codes. */
export function recordAt(pack: Pack, placed: PlacedRecord, length: number, dataAt: number = 0): RecordRun {
  const { medium } = pack;
  const { number, sectors } = placed;
  const bytes = new Uint8Array(Math.min(length, sectors.length * DATA));
  let doubt: string | undefined;
  sectors.forEach((sector, index) => {
    bytes.set(medium.payload.read(sector * SECTOR + dataAt, Math.min(DATA, length - index * DATA)), index * DATA);
    const flaw = damageIn(medium, sector * SECTOR, SECTOR);
    if (flaw !== undefined) doubt ??= `${flaw.place} is ${flaw.kind}`;
  });
  doubt ??= placed.doubt;
  if (firstStranger(pack.toAscii(bytes)) >= 0) doubt ??= "it holds a byte that is none of the 64 characters";
  const reach = textPast(pack, sectors, length, dataAt);
  if (reach > 0) doubt ??= `its last sector has text up to column ${reach}`;
  return oneRecord(number, bytes, doubt === undefined ? undefined : { doubt });
}

export interface PlacedRecord {
  /** Its place in the file, from 1. A lost record leaves a gap. */
  readonly number: number;
  readonly sectors: readonly number[];
  readonly doubt?: string;
}

export function wholeRecords(sectors: readonly number[], span: number, first: number = 1): PlacedRecord[] {
  return Array.from({ length: Math.floor(sectors.length / span) }, (_, at) => ({
    number: first + at,
    sectors: sectors.slice(at * span, (at + 1) * span),
  }));
}
