import type { Lost } from "../../media/findings.ts";
import { format2 } from "../layouts/file-labels.ts";
import { MIRAM_MARK, miramLabel } from "../layouts/miram-label.ts";
import { format4 } from "../layouts/volume-labels.ts";
import { rules } from "../rules.ts";
import { addressText, offsetAt, packSize, SECTOR, sectorAddress } from "../volume/geometry.ts";
import { lacksLabels, strayLabels, unknownLabels } from "../volume/lost-labels.ts";
import type { Pack } from "../volume/pack.ts";

/** The field of the format 4 label that is out of date, and how. A VTOC may well end before its stated last label. */
export function staleCount(pack: Pack): readonly [field: "lastFormat1" | "unusedLabels", message: string] | undefined {
  const { lastFormat1, unusedLabels } = pack.format4;
  const [last, free] = [pack.labelsOfKind(1).at(-1), pack.unusedLabels];
  if (last !== undefined && (offsetAt(lastFormat1, pack.type) ?? 0) < last) {
    return [
      "lastFormat1",
      `the last format 1 label is at ${addressText(sectorAddress(last))}, not ${addressText(lastFormat1)}`,
    ];
  }
  if (unusedLabels === free) return undefined;
  return ["unusedLabels", `the VTOC has ${free} free sectors, but its format 4 label counts ${unusedLabels}`];
}

/** The records that a stray label counts. Platter deletes a file's labels together; OS/3 may leave some behind. */
function lostWith(pack: Pack, offset: number): Lost | undefined {
  const sector = pack.surface.read(offset, SECTOR);
  if (pack.kinds.get(offset) !== 2 || format2.get(sector, 0, "mark") !== MIRAM_MARK) return undefined;
  const { records, emptySlots } = miramLabel.decode(sector, format2.offsets.extension);
  return records > emptySlots ? { count: records - emptySlots } : undefined;
}

/** A free track with data, if the format 4 label counts enough missing labels for it to be a file's. */
export function trackOfLostFile(pack: Pack): number | undefined {
  const [track] = lacksLabels(pack) ? pack.tracksWithData(pack.freeRuns) : [];
  return track;
}

function checkCounts(pack: Pack): void {
  const stale = staleCount(pack);
  if (stale === undefined) return;
  const [field, message] = stale;
  const track = trackOfLostFile(pack);
  const isFileLost = track !== undefined;
  const text = isFileLost ? `${message}; a file's labels may be lost, and free track ${track} holds data` : message;
  const lost = isFileLost && pack.isOwn ? {} : undefined;
  pack.report(rules.vtocCounts, pack.format4Offset + format4.offsets[field], text, { lost });
}

export function noteShortImage(pack: Pack): void {
  const { surface, type } = pack;
  if (pack.fault !== undefined || surface.medium.kind !== "disk" || surface.size >= packSize(type)) return;
  const message = `the image has ${surface.size} of an ${type.name}'s ${packSize(type)} bytes, and nothing in use lies past them`;
  pack.report(rules.shortImage, surface.size, message);
}

/** The rules of a pack's VTOC that opening it does not apply. */
export function checkVtoc(pack: Pack): void {
  // A broken chain strands the labels after the break, and has been reported.
  const isChainBroken = pack.sections.some(
    ({ faults }) => faults.includes(rules.chainBroken) || faults.includes(rules.chainLoop),
  );
  const strays = isChainBroken ? [] : strayLabels(pack);
  const isAnyBare = pack.sections.some(({ partitionLabel }) => partitionLabel === undefined);
  for (const offset of strays) {
    const message = `the format ${pack.kinds.get(offset)} label at ${addressText(sectorAddress(offset))} belongs to no file; a format 1 label may be lost`;
    pack.report(rules.strayLabel, offset, message, { lost: isAnyBare ? undefined : lostWith(pack, offset) });
  }
  for (const offset of isChainBroken || strays.length > 0 ? [] : unknownLabels(pack)) {
    const message = `the VTOC's sector at ${addressText(sectorAddress(offset))} is neither free nor a label; a file may be lost`;
    pack.report(rules.unknownLabel, offset, message);
  }
  if (pack.fault === undefined && strays.length === 0) checkCounts(pack);
}
