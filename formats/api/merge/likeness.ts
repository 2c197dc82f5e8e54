// How much each two reads have in common, counted while the units are voted on.
import { crc32 } from "../../media/compression/checksums.ts";
import { differingBytes, groupsOf, type Copy } from "./ballot.ts";
import { isFill } from "./fill.ts";

/** With this many different units seen, repeats can no longer tip the balance. */
const MOST_REMEMBERED = 10_000;

/** Of the units that both of two reads have without an error. */
export interface Overlap {
  /** Alike, and neither fill nor a repeat of an earlier unit. */
  alike: number;
  /** Unlike, where unmarked fill does not explain it; and their size, and the bytes in them that differ. */
  conflicts: number;
  conflictSize: number;
  differing: number;
  /** Data in the first read, where the second has unmarked fill. */
  unanswered: number;
}

export class Likeness {
  readonly #overlaps: Overlap[][];
  readonly #seen = new Set<number>();

  constructor(reads: number) {
    const none = (): Overlap => ({ alike: 0, conflicts: 0, conflictSize: 0, differing: 0, unanswered: 0 });
    this.#overlaps = Array.from({ length: reads }, () => Array.from({ length: reads }, none));
  }

  between(one: number, other: number): Readonly<Overlap> {
    return this.#overlaps[one][other];
  }

  add(copies: readonly Copy[]): void {
    const groups = groupsOf(copies.filter(({ state }) => state !== "bad"));
    for (const group of groups) {
      if (group.length > 1 && this.#isTelling(group[0].bytes))
        for (const one of group) for (const other of group) this.#overlaps[one.read][other.read].alike++;
      for (const rivals of groups) if (rivals !== group) this.#addDifference(group, rivals);
    }
  }

  #isTelling(bytes: Uint8Array): boolean {
    if (isFill(bytes)) return false;
    const { size } = this.#seen;
    return size >= MOST_REMEMBERED || this.#seen.add(crc32(bytes)).size > size;
  }

  #addDifference(group: readonly Copy[], rivals: readonly Copy[]): void {
    const [{ bytes }, { bytes: rival }] = [group[0], rivals[0]];
    const [isBlank, isRivalBlank, differing] = [isFill(bytes), isFill(rival), differingBytes(bytes, rival)];
    if (isBlank && isRivalBlank) return;
    for (const one of group) {
      for (const other of rivals) {
        const overlap = this.#overlaps[one.read][other.read];
        if (isRivalBlank && other.state === "unmarked") overlap.unanswered++;
        else if (!isBlank || one.state !== "unmarked") {
          overlap.conflicts++;
          overlap.conflictSize += bytes.length;
          overlap.differing += differing;
        }
      }
    }
  }
}
