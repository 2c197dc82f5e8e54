import { oneRecord, type RecordRun } from "../../access/records.ts";
import { damageIn } from "../../media/flaws.ts";
import type { Medium } from "../../media/medium.ts";
import { DATA, SECTOR } from "./sectors.ts";

/** A record in the image's own codes. `dataAt` is where the data starts in a sector. */
export function recordAt(
  medium: Medium,
  number: number,
  sectors: readonly number[],
  length: number,
  dataAt: number = 0,
): RecordRun {
  const bytes = new Uint8Array(Math.min(length, sectors.length * DATA));
  let doubt: string | undefined;
  sectors.forEach((sector, index) => {
    bytes.set(medium.payload.read(sector * SECTOR + dataAt, Math.min(DATA, length - index * DATA)), index * DATA);
    const flaw = damageIn(medium, sector * SECTOR, SECTOR);
    if (flaw !== undefined) doubt ??= `${flaw.place} is ${flaw.kind}`;
  });
  return oneRecord(number, bytes, doubt === undefined ? undefined : { doubt });
}
