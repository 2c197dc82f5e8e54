// A count of slots is checked against the data. Platter leaves nothing but zeroes after a file's last slot.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { TRACK, tracksIn } from "../volume/geometry.ts";
import { spansOf } from "../volume/partition.ts";
import { lackOf } from "../volume/presence.ts";
import { runsOf } from "../volume/section.ts";
import type { MiramPart, Stretch } from "./cells.ts";
import type { MiramContents } from "./contents.ts";
import { DATA_PARTITION } from "./format.ts";
import { isIndexOnly, recordOf } from "./index-node.ts";
import { IndexReader } from "./index-reader.ts";
import { endOfData } from "./space.ts";

/** A volume's slots, up to the last that is not blank. */
export function filledSlots({ data }: MiramContents, part: MiramPart): number {
  const runs = runsOf(part.section, DATA_PARTITION);
  const end = data.capacity(part) * data.size;
  for (let start = (tracksIn(runs) - 1) * TRACK; start >= 0; start -= TRACK) {
    const bytes = part.pack.surface.readSpans(spansOf(runs, start, Math.min(TRACK, end - start)));
    if (!isFilledWith(bytes, 0)) return Math.ceil((start + bytes.findLastIndex((byte) => byte !== 0) + 1) / data.size);
  }
  return 0;
}

/** Some of a volume's slots, whether it counts them or not. `from` counts from 0. */
function slotsOn({ data }: MiramContents, part: MiramPart, from: number, count: number): Stretch {
  const spans = spansOf(runsOf(part.section, DATA_PARTITION), from * data.size, count * data.size);
  return { part, first: part.label.recordsBefore + from + 1, count, spans };
}

/** The highest of a volume's first `limit` slots that the first index names, and whether that index is whole. */
function lastIndexed(contents: MiramContents, { label }: MiramPart, limit: number): { last: number; isWhole: boolean } {
  if (contents.format.keys.length === 0 || !contents.isWhole) return { last: 0, isWhole: false };
  let [last, entries] = [0, 0];
  const reader = new IndexReader(contents, 1);
  const faults = reader.walk((entry) => {
    const slot = recordOf(entry) - label.recordsBefore;
    if (!isIndexOnly(entry) && slot <= limit) last = Math.max(last, slot);
    entries++;
  });
  return { last, isWhole: faults.length === 0 && entries === reader.state.entries };
}

function areAllRecords(contents: MiramContents, { part, spans }: Stretch): boolean {
  const { slots } = contents;
  if (lackOf(part.pack.surface, spans) !== "none") return false;
  const bytes = part.pack.surface.readSpans(spans);
  for (let at = 0; at < bytes.length; at += slots.size) {
    const isSound = slots.allows(slots.length(bytes, at)) && !slots.overruns(bytes, at);
    if (!isSound || !slots.hasRecordControl(bytes, at)) return false;
  }
  return true;
}

/** The count that the data and one more witness agree on: the end of data, the next volume, an index or descriptors. */
function vouchedCount(contents: MiramContents, part: MiramPart, filled: number): number {
  const { data, parts, format } = contents;
  const [stated, held] = [contents.stated.get(part) ?? 0, part.label.records];
  if (filled === stated) return held;
  const fitsEnd = (count: number): boolean =>
    endOfData(data, part, count) === part.section.partitionLabel?.partitions[0].endOfData;
  const next = parts.at(parts.indexOf(part) + 1);
  const isNextAgreed = next !== undefined && next.label.recordsBefore === part.label.recordsBefore + filled;
  if (fitsEnd(filled) && (!fitsEnd(stated) || isNextAgreed)) return filled;
  if (filled < stated) {
    const index = contents.isAllKeyed && fitsEnd(filled) ? lastIndexed(contents, part, stated) : undefined;
    return index?.isWhole === true && index.last <= filled ? filled : held;
  }
  if (next !== undefined) return held;
  if (format.variable && areAllRecords(contents, slotsOn(contents, part, held, filled - held))) return filled;
  return Math.max(held, lastIndexed(contents, part, filled).last);
}

/** Corrects the counts in memory where the volume shows them wrong, and returns the data that is still past them. */
export function settleCounts(contents: MiramContents): Stretch[] {
  return contents.parts.flatMap((part) => {
    const filled = filledSlots(contents, part);
    const count = (part.label.records = vouchedCount(contents, part, filled));
    return filled > count ? [slotsOn(contents, part, count, filled - count)] : [];
  });
}
