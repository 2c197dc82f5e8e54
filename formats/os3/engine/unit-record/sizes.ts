import type { RibValues } from "../../rib/keywords.ts";
import { halt, type Opened } from "../outcome.ts";
import { DESCRIPTOR } from "../records.ts";

export interface UnitSizes extends Pick<Opened, "recordFormat" | "recordSize" | "bufferSize"> {
  /** The most bytes that reach the card or the paper. */
  readonly width: number;
}

export interface UnitLimits {
  readonly usual: number;
  readonly most: number;
  /** Bytes of a record that are not printed or punched. */
  readonly control: number;
  /** Bytes of the buffer that a variable-length record's headers take. */
  readonly headers: number;
}

/** The sizes of a card or printer file. A buffer larger than the device can use is rounded down. */
export function unitSizes(
  { RCFM = "FIX", RCSZ, BFSZ }: RibValues,
  { usual, most, control, headers }: UnitLimits,
): UnitSizes {
  const recordFormat = RCFM === "UNDEF" ? RCFM : RCFM.startsWith("VAR") ? "VARUNB" : "FIXUNB";
  const [inBuffer, inRecord] =
    recordFormat === "VARUNB" ? [control + headers, control + DESCRIPTOR] : [control, control];
  const byRecord = typeof RCSZ === "number" ? RCSZ - inRecord : undefined;
  const width = Math.min(most, BFSZ === undefined ? (byRecord ?? usual) : BFSZ - inBuffer, byRecord ?? most);
  if (width < 1) halt("invalid specification", "BFSZ or RCSZ leaves no room for data");
  return { recordFormat, width, recordSize: width + inRecord, bufferSize: width + (width % 2) + inBuffer };
}
