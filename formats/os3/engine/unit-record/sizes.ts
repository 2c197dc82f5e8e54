import type { RibValues } from "../../macro/keywords.ts";
import { halt, type Opened } from "../outcome.ts";
import { DESCRIPTOR } from "../records.ts";

export interface UnitSizes extends Pick<Opened, "recordFormat" | "recordSize" | "bufferSize"> {
  /** The most bytes of data that reach the card or the paper. */
  readonly width: number;
  /** Where a record starts in the buffer. */
  readonly recordStart: number;
}

export interface UnitLimits {
  readonly usual: number;
  readonly most: number;
  /** Bytes of a record that are not printed or punched. */
  readonly control: number;
}

/** The sizes of a card or printer file. A buffer larger than the device can use is rounded down. */
export function unitSizes({ RCFM = "FIX", RCSZ, BFSZ }: RibValues, { usual, most, control }: UnitLimits): UnitSizes {
  const recordFormat = RCFM === "UNDEF" ? RCFM : RCFM.startsWith("VAR") ? "VARUNB" : "FIXUNB";
  // The buffer has a block header before a variable-length record's own.
  const header = recordFormat === "VARUNB" ? DESCRIPTOR : 0;
  const [inBuffer, inRecord] = [control + 2 * header, control + header];
  const byRecord = typeof RCSZ === "number" ? RCSZ - inRecord : undefined;
  const width = Math.min(most, BFSZ === undefined ? (byRecord ?? usual) : BFSZ - inBuffer, byRecord ?? most);
  if (width < 1) halt("invalid specification", "BFSZ or RCSZ leaves no room for data");
  const [recordSize, bufferSize] = [width + inRecord, width + (width % 2) + inBuffer];
  return { recordFormat, width, recordSize, bufferSize, recordStart: header };
}
