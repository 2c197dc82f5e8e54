// What a merge reports. All of it is plain data.
import type { Finding } from "../../media/findings.ts";
import type { ImageLabel } from "../../media/medium.ts";

/**
 * Why a version was taken.
 * - `good`: the other reads have it bad, or lack it.
 * - `majority`: most reads have it, or each of its bytes.
 * - `checks`: the volume has the fewest faults with it.
 * - `fill`: a read that has no marks gives only fill there, which may stand for a sector that it could not read.
 * - `length`: the other reads have the block cut short, split or joined to the next.
 * - `noise`: the block is too short to be data, and other reads lack it.
 * - `none`: nothing decides.
 */
export type MergeReason = "good" | "majority" | "checks" | "fill" | "length" | "noise" | "none";

/**
 * - `settled`: there is no cause for doubt.
 * - `doubtful`: the likeliest version was taken, and it may be wrong.
 * - `tie`: nothing tells the versions apart. One was taken, and is marked bad.
 * - `bad`: no read has it without an error.
 * - `missing`: no read has it at all.
 */
export type MergeOutcome = "settled" | "doubtful" | "tie" | "bad" | "missing";

/** A sector, block or tape mark that not every read gives alike and without an error. */
export interface Dispute {
  /** In the merged image: "cylinder 9, head 0, sector 14", or "tape file 2, block 7". */
  readonly place: string;
  /** In the merged image's payload. A tape mark, and a block that was left out, have no length. */
  readonly offset: number;
  readonly length: number;
  /** 1, but in a very long list one entry stands for this many in a row that fared alike. */
  readonly count: number;
  readonly outcome: MergeOutcome;
  readonly reason: MergeReason;
  /** The reads that have it as it was taken. For what was composed, those that voted. */
  readonly from: readonly string[];
  /** Whether it was put together byte by byte, so that no read has it as it is. */
  readonly composed: boolean;
  /** Whether it is a block or a tape mark that is not in the merged image. `from` then has the reads that lack it. */
  readonly leftOut: boolean;
  /** The files that lie there. They are looked for unless it is settled. */
  readonly files: readonly string[];
}

export interface MergedRead {
  /** A name that two reads share gets a number. */
  readonly name: string;
  readonly container: string;
  readonly label?: ImageLabel;
  /** How many disputed sectors or blocks it has as they were taken. */
  readonly supplied: number;
}

export interface MergeReport {
  readonly kind: "disk" | "tape";
  /** That of the merged image. */
  readonly container: string;
  readonly label?: ImageLabel;
  /** In the order given. */
  readonly reads: readonly MergedRead[];
  /** In sectors, or in blocks and tape marks. Each outcome counts its disputes. */
  readonly totals: Readonly<Record<"all" | "disputed" | "composed" | MergeOutcome, number>>;
  readonly disputes: readonly Dispute[];
  /** The files that a tie, or what is still bad or missing, touches. */
  readonly damagedFiles: readonly string[];
  /** What the volume's checks find in the merged image. Offsets are those of its payload. */
  readonly findings: readonly Finding[];
  /** Whether nothing is tied, bad or missing, and the checks find no error. */
  readonly isSound: boolean;
  readonly warnings: readonly string[];
  readonly notes: readonly string[];
}

export interface MergedImage {
  readonly report: MergeReport;
  /** The new file, in pieces. The reads must still be open. */
  chunks(): Iterable<Uint8Array>;
  bytes(): Uint8Array;
}
