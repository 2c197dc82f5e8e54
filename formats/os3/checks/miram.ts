import { format2 } from "../layouts/file-labels.ts";
import type { MiramPart } from "../miram/cells.ts";
import { labelOffset, type MiramContents } from "../miram/contents.ts";
import { miramRecords } from "../miram/read.ts";
import { endOfData } from "../miram/space.ts";
import { checkIndexes } from "./indexes.ts";
import { diskRules } from "./rules.ts";

/** The slots on each volume that hold no record. */
export function emptySlots({ data, slots, parts }: MiramContents): number[] {
  const counts = parts.map(() => 0);
  for (const { part, spans } of data.batches()) {
    const bytes = part.pack.surface.readSpans(spans);
    const volume = parts.indexOf(part);
    for (let at = 0; at < bytes.length; at += slots.size) if (slots.state(bytes, at) !== "used") counts[volume]++;
  }
  return counts;
}

function countFault(contents: MiramContents, part: MiramPart, empty: number, before: number): string | undefined {
  const { label } = part;
  if (label.emptySlots !== empty)
    return `has ${empty} slots without a record, but its label counts ${label.emptySlots}`;
  if (!contents.isWhole || label.recordsBefore === before) return undefined;
  return `has ${before} slots on its earlier volumes, but its label counts ${label.recordsBefore}`;
}

/** Checks what a file's description repeats of its slots, and says whether that is right. */
export function checkCounts(contents: MiramContents): boolean {
  const empty = emptySlots(contents);
  let [before, isRight] = [0, true];
  for (const [volume, part] of contents.parts.entries()) {
    const fault = countFault(contents, part, empty[volume], before);
    if (fault !== undefined)
      part.pack.report(diskRules.miramCounts, labelOffset(part), `${contents.name} ${fault}`, { file: contents.name });
    isRight &&= fault === undefined;
    before += part.label.records;
  }
  return isRight;
}

function checkEnds(contents: MiramContents): void {
  for (const part of contents.parts) {
    const [stated, due] = [part.section.partitionLabel?.partitions[0].endOfData, endOfData(contents.data, part)];
    if (stated === due) continue;
    const message = `the slots of ${contents.name} end before block ${due}, but its provisional end of data is ${stated}`;
    part.pack.report(diskRules.endOfData, part.section.labels[1] + format2.offsets.partitions, message, {
      file: contents.name,
    });
  }
}

export function checkMiram(contents: MiramContents): void {
  // Reading reports what is wrong with the records themselves.
  for (const run of miramRecords(contents, {})) void run;
  if (contents.isForeign) return;
  if (checkIndexes(contents) && contents.isIntact && checkCounts(contents)) checkEnds(contents);
}
