// Mends the fields of labels that other fields, or the user, can tell. No record changes but by the user's word.
import type { Repairs } from "../../access/repairs.ts";
import type { Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { numberIn } from "../../media/labels/label.ts";
import { newVolumeLabel } from "./create.ts";
import { partsOn, type DataSetPart } from "./data-set.ts";
import { isBlank } from "./error-map.ts";
import { addressOf, formatOfSize, SLOT } from "./kinds.ts";
import { blockLengthField } from "./new-format.ts";
import { rules } from "./rules.ts";
import { inSlot, writeLabel } from "./space.ts";
import { Diskette, volumeLabelOffset } from "./volume.ts";

const BY_HAND = "`platter extract --salvage` gives its sectors, and `platter rm` deletes its label";

function mendVolumeLabel(draft: Draft, repairs: Repairs): void {
  const { disk, charset, volumeLabel, geometry } = new Diskette(draft.medium);
  if (volumeLabel !== undefined) return;
  const [offset, format] = [volumeLabelOffset(disk), formatOfSize(disk.payload.size)];
  const isEmpty = isBlank(disk, offset, SLOT) && damageIn(disk, offset, SLOT) === undefined;
  if (!isEmpty || format?.geometry.sectorSize !== geometry.sectorSize) {
    const reason = isEmpty ? "the diskette has none of IBM's formats" : "its sector is bad or holds something else";
    return repairs.leave(
      rules.noVolumeLabel,
      `VOL1 is not written, since ${reason}; the data sets are read without it`,
    );
  }
  const label = newVolumeLabel({ serial: "", owner: "", surface: format.surface }, format, charset);
  repairs.mend(rules.noVolumeLabel, "wrote VOL1, with a blank serial", () =>
    draft.payload.write(offset, inSlot(label)),
  );
}

/** The address of the sector that ends at an offset. */
function addressBefore({ geometry, indexBytes }: Diskette, offset: number): string {
  return addressOf(geometry, (offset - indexBytes) / geometry.sectorSize - 1);
}

function mendExtent(draft: Draft, part: DataSetPart, repairs: Repairs): void {
  const { diskette, label, fault, extent } = part;
  if (fault === undefined) return;
  const [last, end] = [label.last, label.endOfData].map((address) => diskette.offsetOf(address));
  const isOnlyLastWrong = extent.length > 0 && end !== undefined && (last === undefined || last < extent.offset);
  if (!isOnlyLastWrong || diskette.skipped.length > 0)
    return repairs.leave(rules.badExtent, `nothing shows which address of ${label.name} is wrong; ${BY_HAND}`);
  const address = addressBefore(diskette, end);
  repairs.mend(rules.badExtent, `ended the extent of ${label.name} with its data, at ${address}`, () =>
    writeLabel(draft, diskette, part, { last: address }),
  );
}

function mendBlockLength(draft: Draft, part: DataSetPart, repairs: Repairs, { recordLength }: Settings): void {
  const { diskette, label, statedLength, kind } = part;
  if (statedLength !== undefined) return;
  const isOneRecord = kind === "F" && label.attribute === "" && !label.moreReserved.startsWith("B");
  const length = isOneRecord ? Number(recordLength ?? numberIn(label.recordLength)) : 0;
  if (!length) {
    const remedy = isOneRecord ? "give it as --record-length" : BY_HAND;
    return repairs.leave(rules.badLength, `nothing shows the block length of ${label.name}; ${remedy}`);
  }
  repairs.mend(rules.badLength, `set the block length of ${label.name} to ${length}`, () =>
    writeLabel(draft, diskette, part, { blockLength: blockLengthField(length) }),
  );
}

/** An extent that reaches into the next with unused room alone gives that room up, if the next starts with data. */
function mendOverlaps(draft: Draft, repairs: Repairs): void {
  const diskette = new Diskette(draft.medium);
  const parts = partsOn(diskette, "HDR1")
    .filter(({ extent }) => extent.length > 0)
    .sort((left, right) => left.extent.offset - right.extent.offset);
  for (const [index, part] of parts.slice(0, -1).entries()) {
    const { extent, label } = parts[index + 1];
    if (part.extent.offset + part.extent.length <= extent.offset) continue;
    const { name } = part.label;
    const isUnused = part.endOfData <= extent.offset && part.extent.offset < extent.offset;
    const startsWithData = !isBlank(diskette.disk, extent.offset, diskette.geometry.sectorSize);
    if (!isUnused || !startsWithData || diskette.skipped.length > 0) {
      repairs.leave(
        rules.overlap,
        `${name} and ${label.name} both claim some data; extract both, and \`platter rm\` one`,
      );
      continue;
    }
    const last = addressBefore(diskette, extent.offset);
    repairs.mend(rules.overlap, `ended the extent of ${name} at ${last}, before that of ${label.name}`, () =>
      writeLabel(draft, diskette, part, { last }),
    );
  }
}

export function repairLabels(drafts: readonly Draft[], repairs: Repairs, settings: Settings): void {
  for (const draft of drafts) {
    const parts = (): DataSetPart[] => partsOn(new Diskette(draft.medium), "HDR1");
    mendVolumeLabel(draft, repairs);
    for (const part of parts()) mendExtent(draft, part, repairs);
    for (const part of parts()) mendBlockLength(draft, part, repairs, settings);
    mendOverlaps(draft, repairs);
  }
}
