import { writeUint } from "../../../codecs/bytes.ts";
import type { Repairs } from "../../access/repairs.ts";
import { recordDescriptor } from "../layouts/records.ts";
import { Audit, type SlotFault } from "../miram/audit.ts";
import { ownContents } from "../miram/contents.ts";
import { indexOnlyCount, rightEntries } from "../miram/index-audit.ts";
import { buildIndexes } from "../miram/load.ts";
import { Space } from "../miram/space.ts";
import { rules } from "../rules.ts";
import type { DiskFile } from "../volume/files.ts";
import type { WritablePack } from "../volume/writable-pack.ts";
import { countFaults } from "./miram.ts";

/** Rewrites each slot that has one kind of fault. */
function rewrite(space: Space, audit: Audit, fault: SlotFault, mended: (slot: Uint8Array) => Uint8Array): void {
  const { data } = space.contents;
  for (let record = 1, last = audit.isClean ? 0 : data.count; record <= last; record++) {
    const slot = audit.faultOf(record) === fault ? data.read(record) : undefined;
    if (slot !== undefined) space.write(data, record, mended(slot));
  }
}

/** No record's data is changed: a damaged one stays, and only a slot that is blank already is marked as empty. */
function mendSlots(space: Space, audit: Audit, repairs: Repairs): void {
  const { name, slots, format } = space.contents;
  repairs.mend(rules.slotContents, `restored the control bytes of records of ${name} that its indexes vouch for`, () =>
    rewrite(space, audit, "unmarked", (slot) => slots.marked(slot, true)),
  );
  if (format.rcb) {
    repairs.mend(rules.lostRecords, `marked the blank slots of ${name} as empty`, () =>
      rewrite(space, audit, "erased", () => slots.fillers(1)),
    );
  }
  if (!format.variable || !repairs.acceptsLoss) return;
  const filled = (slot: Uint8Array): Uint8Array => {
    const copy = slot.slice();
    if (!slots.allows(slots.length(slot, 0))) writeUint(copy, 0, recordDescriptor.sizes.length, slots.size);
    return copy;
  };
  repairs.mend(rules.recordDescriptor, `gave records of ${name} that had lost their length the whole slot`, () => {
    for (const fault of ["descriptor", "changed"] as const) rewrite(space, audit, fault, filled);
  });
}

/** A damaged record whose key has become another's stays in the file, but out of the indexes. */
function unkeyRepeats(space: Space, audit: Audit, repairs: Repairs): void {
  const { name, format, data, slots } = space.contents;
  const repeated = [...audit.indexes.repeats.keys()].flatMap((keyNumber) =>
    [...rightEntries(space.contents, keyNumber).repeats()].flat(),
  );
  const damaged = repeated.filter((record) => audit.faultOf(record) === "changed");
  if (damaged.length > 0 && !format.rcb)
    return repairs.leave(
      rules.duplicateKey,
      `${name} has no control bytes, so no record can be left out of its indexes`,
    );
  return repairs.mend(
    rules.duplicateKey,
    `took damaged records of ${name} that repeat a key out of its indexes`,
    () => {
      for (const record of damaged) {
        const slot = data.read(record);
        if (slot !== undefined) space.write(data, record, slots.marked(slot, false));
      }
    },
  );
}

function mendIndexes(space: Space, repairs: Repairs): void {
  const { name, format, head } = space.contents;
  const indexes = format.keys.map((_, at) => rightEntries(space.contents, at + 1));
  const lost = head.indexOnlyEntries - indexOnlyCount(indexes);
  const description = `rebuilt the indexes of ${name} from its records${lost > 0 ? `; ${lost} index-only entries could not be read` : ""}`;
  repairs.mend(rules.index, description, () => {
    if (!buildIndexes(space, indexes))
      repairs.leave(
        rules.index,
        `there is no room to rebuild the indexes of ${name}; \`platter rm\` of another file makes some`,
      );
  });
}

/** Mends a file that Platter made. Where that erases the trace of a loss, the caller weighs it. */
export function mendMiram(packs: readonly WritablePack[], file: DiskFile<WritablePack>, repairs: Repairs): void {
  const contents = ownContents(file);
  if (contents === undefined) return;
  const { name, parts, stated } = contents;
  const found = new Audit(contents);
  const isMiscounted = contents.fault !== undefined || parts.some((part) => part.label.records !== stated.get(part));
  const hasIndexFault = found.indexes.faults.size > 0;
  if (!contents.isWhole || (found.isClean && !isMiscounted && !hasIndexFault && countFaults(found).length === 0))
    return;
  if (!contents.isIntact || parts.some(({ pack }) => pack.fault !== undefined)) {
    const rule = hasIndexFault ? rules.index : rules.miramCounts;
    return repairs.leave(rule, `${name} is not mended, since its labels or the image are damaged too`);
  }
  const space = new Space(contents, packs);
  const changes = repairs.changes.length;
  mendSlots(space, found, repairs);
  unkeyRepeats(space, found, repairs);
  const audit = repairs.changes.length === changes ? found : new Audit(contents);
  if (isMiscounted || countFaults(audit).length > 0) {
    repairs.mend(rules.miramCounts, `counted the slots of ${name} again`, () => {
      for (const part of parts) part.label.emptySlots = audit.empty.get(part) ?? 0;
      space.save();
    });
  }
  if (hasIndexFault || audit.indexes.faults.size > 0) mendIndexes(space, repairs);
  return undefined;
}
