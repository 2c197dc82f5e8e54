// Turns the audit of a file that Platter made into findings.
import { plural } from "../../../codecs/wording.ts";
import type { Rule, Whereabouts } from "../../media/findings.ts";
import { format2 } from "../layouts/file-labels.ts";
import { SLOT_FAULTS, type Audit, type SlotFault } from "../miram/audit.ts";
import type { MiramPart } from "../miram/cells.ts";
import { labelOffset, type MiramContents } from "../miram/contents.ts";
import { endOfData } from "../miram/space.ts";
import { asWarning, diskRules } from "../rules.ts";

const RULES_OF_FAULTS: Partial<Record<SlotFault, Rule>> = {
  descriptor: diskRules.recordDescriptor,
  erased: diskRules.slotContents,
  unmarked: diskRules.slotContents,
  overrun: diskRules.slotContents,
  control: diskRules.slotContents,
};

export function reportAtRecord(
  contents: MiramContents,
  rule: Rule,
  record: number,
  message: string,
  more: Whereabouts = {},
): void {
  const stretch = contents.data.locate(record);
  const part = stretch?.part ?? contents.parts[0];
  part.pack.report(rule, stretch?.spans[0].offset ?? part.section.labels[0], message, { file: contents.name, ...more });
}

function reportLoss(audit: Audit): void {
  const { contents, lost, tallies } = audit;
  if (lost === undefined) return;
  const first = lost.records?.at(0)?.number ?? tallies.get("absent")?.first[0] ?? 0;
  const fault = audit.faultOf(first);
  const slot = contents.data.read(first);
  const isDeleted = slot !== undefined && contents.slots.state(slot, 0) === "deleted";
  const why = isDeleted
    ? "it is marked as deleted, and extract --deleted gives it"
    : slot === undefined
      ? "it has no slot"
      : SLOT_FAULTS[fault ?? "erased"];
  const message =
    first === 0
      ? `${contents.name} has fewer records than its label counts`
      : `record ${first} of ${contents.name} should be there, but ${why}`;
  const rule = fault === "absent" || fault === "cut" ? diskRules.dataMissing : diskRules.lostRecords;
  reportAtRecord(contents, rule, first, message, { cause: "slots", lost });
}

/** What is wrong with the records themselves. */
export function reportSlots(audit: Audit): void {
  const { contents, tallies, strays } = audit;
  const { name: file, stated, data } = contents;
  reportLoss(audit);
  for (const [fault, { count, first }] of tallies) {
    const rule = RULES_OF_FAULTS[fault];
    const more = count > 1 ? `; so it is with ${plural(count - 1, "more slot")}` : "";
    const message = `record ${first[0]} of ${file}: ${SLOT_FAULTS[fault]}${more}`;
    if (rule !== undefined) reportAtRecord(contents, rule, first[0], message, { cause: fault });
  }
  for (const part of contents.parts) {
    const count = stated.get(part) ?? 0;
    // Opening has reported a count that the partition cannot hold.
    if (count === part.label.records || count > data.capacity(part)) continue;
    const message = `${file} has ${plural(part.label.records, "slot")}, but its label counts ${count}`;
    part.pack.report(diskRules.miramCounts, labelOffset(part), message, { file, cause: "slots" });
  }
  for (const { part, spans, first, count } of strays) {
    const message = `${file} has data in the ${plural(count, "slot")} from ${first}, past those that its label counts; it is given as doubtful records, in no index`;
    part.pack.report(diskRules.pastCount, spans[0].offset, message, { file });
  }
}

/** What is wrong with one index, or with all. */
export function reportIndexes({ contents, indexes, lost }: Audit, only?: number): void {
  const isWanted = (keyNumber: number): boolean => keyNumber === (only ?? keyNumber);
  for (const [keyNumber, { message, block }] of indexes.faults) {
    // Where the labels, the image or the records have already failed, the index only shows the same cause again.
    const isEcho = !contents.isIntact || (lost !== undefined && indexes.whole.has(keyNumber));
    if (isEcho || !isWanted(keyNumber)) continue;
    const stretch = contents.index.locate(block);
    const part = stretch?.part ?? contents.parts[0];
    const where = { file: contents.name, cause: keyNumber };
    part.pack.report(diskRules.index, stretch?.spans[0].offset ?? labelOffset(part), message, where);
  }
  for (const [keyNumber, repeat] of indexes.repeats) {
    const message = `records ${repeat.join(" and ")} of ${contents.name} have the same key ${keyNumber}, which is NDUP`;
    if (isWanted(keyNumber)) reportAtRecord(contents, diskRules.duplicateKey, repeat[1], message, { cause: keyNumber });
  }
}

/** The volumes whose descriptions are wrong in what they repeat of the slots, and how. */
export function countFaults({ contents, empty }: Audit): (readonly [MiramPart, string])[] {
  let before = 0;
  return contents.parts.flatMap((part): (readonly [MiramPart, string])[] => {
    const [{ label }, found, earlier] = [part, empty.get(part) ?? 0, before];
    before += label.records;
    if (label.emptySlots !== found)
      return [[part, `has ${found} slots without a record, but its label counts ${label.emptySlots}`]];
    if (!contents.isWhole || label.recordsBefore === earlier) return [];
    return [[part, `has ${earlier} slots on its earlier volumes, but its label counts ${label.recordsBefore}`]];
  });
}

export function checkMiram(audit: Audit): void {
  const { contents } = audit;
  const where = { file: contents.name };
  reportSlots(audit);
  reportIndexes(audit);
  if (audit.lost !== undefined || !contents.isIntact) return;
  const { head, parts, data } = contents;
  const unmarked = `${contents.name} has records, but its label says that none, keyed or unkeyed, was written`;
  if (data.count > 0 && !head.hasKeyed && !head.hasUnkeyed)
    parts[0].pack.report(asWarning(diskRules.miramLabel), labelOffset(parts[0]), unmarked, { ...where, cause: "kind" });
  for (const [part, fault] of countFaults(audit))
    part.pack.report(diskRules.miramCounts, labelOffset(part), `${contents.name} ${fault}`, where);
  for (const part of contents.parts) {
    const [stated, due] = [part.section.partitionLabel?.partitions[0].endOfData, endOfData(contents.data, part)];
    const message = `the slots of ${contents.name} end before block ${due}, but its provisional end of data is ${stated}`;
    const offset = part.section.labels[1] + format2.offsets.partitions;
    if (stated !== due) part.pack.report(diskRules.endOfData, offset, message, where);
  }
}
