import { format4 } from "../layouts/volume-labels.ts";
import { addressText, offsetAt, packSize, sectorAddress } from "../volume/geometry.ts";
import type { Pack } from "../volume/pack.ts";
import { checkFileLabels } from "./file-labels.ts";
import { diskRules } from "./rules.ts";

/** Format 2 and 3 labels that no file's chain reaches. */
function strayLabels(pack: Pack): number[] {
  const claimed = new Set(pack.sections.flatMap(({ labels }) => labels));
  return [...pack.labelsOfKind(2), ...pack.labelsOfKind(3)].filter((offset) => !claimed.has(offset));
}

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

/** Formats 4 to 6 describe the volume and its free space. They have their number where a format 1 label has F1. */
const VOLUME_LABEL_IDS: readonly number[] = [0xf4, 0xf5, 0xf6];

function checkUnknownLabels(pack: Pack): void {
  for (const offset of pack.labelsOfKind("other")) {
    const [id] = pack.surface.read(offset + format4.offsets.id, 1);
    if (offset === pack.format4Offset || VOLUME_LABEL_IDS.includes(id)) continue;
    const message = `the VTOC's sector at ${addressText(sectorAddress(offset))} is neither free nor a label; a file may be lost`;
    pack.report(diskRules.unknownLabel, offset, message);
  }
}

/** The rules of a pack that opening it does not apply. */
export function checkVtoc(pack: Pack): void {
  const { surface, type } = pack;
  if (pack.fault === undefined && surface.medium.kind === "disk" && surface.size < packSize(type)) {
    const message = `the image has ${surface.size} of an ${type.name}'s ${packSize(type)} bytes, and nothing in use lies past them`;
    pack.report(diskRules.shortImage, surface.size, message);
  }
  for (const section of pack.sections) checkFileLabels({ pack, section });
  // A broken chain strands the labels after the break, and has been reported.
  const isChainBroken = pack.sections.some(
    ({ faults }) => faults.includes(diskRules.chainBroken) || faults.includes(diskRules.chainLoop),
  );
  const strays = isChainBroken ? [] : strayLabels(pack);
  for (const offset of strays) {
    const message = `the format ${pack.kinds.get(offset)} label at ${addressText(sectorAddress(offset))} belongs to no file; a format 1 label may be lost`;
    pack.report(diskRules.strayLabel, offset, message);
  }
  if (!isChainBroken && strays.length === 0) checkUnknownLabels(pack);
  const stale = pack.fault === undefined && strays.length === 0 ? staleCount(pack) : undefined;
  if (stale !== undefined) pack.report(diskRules.vtocCounts, pack.format4Offset + format4.offsets[stale[0]], stale[1]);
}
