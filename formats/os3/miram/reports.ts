import { plural } from "../../../codecs/wording.ts";
import type { RecordRun } from "../../access/records.ts";
import { zeroedRecords } from "../../access/zeroed-records.ts";
import type { FindingContext, Rule } from "../../media/findings.ts";
import { rules } from "../rules.ts";
import { SLOT_FAULTS, type Audit, type SlotFault } from "./audit.ts";
import { labelOffset, type MiramContents } from "./contents.ts";

const RULES_OF_FAULTS: Partial<Record<SlotFault, Rule>> = {
  descriptor: rules.recordDescriptor,
  erased: rules.slotContents,
  unmarked: rules.slotContents,
  overrun: rules.slotContents,
  control: rules.slotContents,
};

export function reportAtRecord(
  contents: MiramContents,
  rule: Rule,
  record: number,
  message: string,
  more: FindingContext = {},
): void {
  const stretch = contents.data.locate(record);
  const part = stretch?.part ?? contents.parts[0];
  part.pack.report(rule, stretch?.spans[0].offset ?? part.section.labels[0], message, { file: contents.name, ...more });
}

export function reportZeroed(contents: MiramContents, read: () => Iterable<RecordRun>): void {
  const zeroed = zeroedRecords(read);
  if (zeroed !== undefined) reportAtRecord(contents, rules.zeroedRecords, zeroed.first, zeroed.message);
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
  const rule = fault === "absent" || fault === "cut" ? rules.dataMissing : rules.lostRecords;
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
    part.pack.report(rules.miramCounts, labelOffset(part), message, { file, cause: "slots" });
  }
  for (const { part, spans, first, count } of strays) {
    const message = `${file} has data in the ${plural(count, "slot")} from ${first}, past those that its label counts; it is given as doubtful records, in no index`;
    part.pack.report(rules.pastCount, spans[0].offset, message, { file });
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
    part.pack.report(rules.index, stretch?.spans[0].offset ?? labelOffset(part), message, where);
  }
  for (const [keyNumber, repeat] of indexes.repeats) {
    const message = `records ${repeat.join(" and ")} of ${contents.name} have the same key ${keyNumber}, which is NDUP`;
    if (isWanted(keyNumber)) reportAtRecord(contents, rules.duplicateKey, repeat[1], message, { cause: keyNumber });
  }
}
