// Turns the audit of a file that Platter made into findings.
import { format2 } from "../layouts/file-labels.ts";
import type { Audit } from "../miram/audit.ts";
import type { MiramPart } from "../miram/cells.ts";
import { labelOffset } from "../miram/contents.ts";
import { reportIndexes, reportSlots } from "../miram/reports.ts";
import { endOfData } from "../miram/space.ts";
import { asWarning, rules } from "../rules.ts";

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
    parts[0].pack.report(asWarning(rules.miramLabel), labelOffset(parts[0]), unmarked, { ...where, cause: "kind" });
  for (const [part, fault] of countFaults(audit))
    part.pack.report(rules.miramCounts, labelOffset(part), `${contents.name} ${fault}`, where);
  for (const part of contents.parts) {
    const [stated, due] = [part.section.partitionLabel?.partitions[0].endOfData, endOfData(contents.data, part)];
    const message = `the slots of ${contents.name} end before block ${due}, but its provisional end of data is ${stated}`;
    const offset = part.section.labels[1] + format2.offsets.partitions;
    if (stated !== due) part.pack.report(rules.endOfData, offset, message, where);
  }
}
