import type { JsonObject } from "../../../codecs/json.ts";
import type { RecordRun } from "../../access/records.ts";
import type { Region } from "../../access/regions.ts";
import type { FileEntry } from "../../access/system.ts";
import type { Medium } from "../../media/medium.ts";
import { continuesRecord, segmentsOf } from "./blocks.ts";
import type { Framing } from "./framing.ts";
import { recordsOf } from "./records.ts";
import { regionsOf } from "./regions.ts";
import type { Report } from "./word-file.ts";

/** A file of an image, before it has a name in its set. */
export interface FoundFile {
  /** The name that a label or a frozen file gives it. */
  readonly name?: string;
  /** Whether it takes the next of the names FILE1, FILE2 and so on. */
  readonly isNumbered: boolean;
  readonly entry: Omit<FileEntry, "name">;
  /** Absent unless it is in standard system format. */
  readonly framing?: Framing;
  records(report: Report, deleted: boolean): Iterable<RecordRun>;
  regions(name: string, report: Report): Iterable<Region>;
  /** Reports what is known of it without reading its records. */
  check?(report: Report): void;
}

/** The media codes of the first block's records, which is as much as listing reads. */
function mediaOf(framing: Framing): string {
  const [block] = framing.blocks();
  const starts = (block === undefined ? [] : segmentsOf(block)).filter((segment) => !continuesRecord(segment));
  const names = starts.flatMap(({ control: { length, media } }) => (length === 0 ? [] : [media.name ?? media.code]));
  return [...new Set(names)].filter((name) => name !== "header").join(", ");
}

/** A file in standard system format. */
export function standardFileIn(medium: Medium, framing: Framing, details: JsonObject): FoundFile {
  return {
    isNumbered: true,
    framing,
    entry: {
      organisation: "SSF",
      recordLength: 0,
      bytes: framing.extent.length,
      details: { media: mediaOf(framing), ...details },
    },
    records: (report, deleted) => recordsOf({ medium, framing, report }, deleted),
    regions: (name, report) => regionsOf(name, { medium, framing, report }),
  };
}
