import { citationText, documented, manual, type Evidence } from "../../../codecs/evidence.ts";

/** Cites a section of the TOSS manual. */
export const m23a = manual("Philips", "PTS Programmer's Guide: Disk File Handling (M23A, release 12)");

/** The evidence of a field that a section of the manual describes. */
export function inSection(section: string): Evidence {
  return documented(m23a(section));
}

/** A section of the manual, as a rule's source. */
export function sourceIn(section: string): string {
  return citationText(m23a(section));
}
