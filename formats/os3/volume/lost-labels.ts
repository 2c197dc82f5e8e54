import { format2 } from "../layouts/file-labels.ts";
import { format4 } from "../layouts/volume-labels.ts";
import { SECTOR, uncovered, type Run } from "./geometry.ts";
import type { Pack } from "./pack.ts";
import { tableOf, type Section } from "./section.ts";

/** Format 2 and 3 labels that no file's chain reaches. */
export function strayLabels(pack: Pack): number[] {
  const claimed = new Set(pack.sections.flatMap(({ labels }) => labels));
  return [...pack.labelsOfKind(2), ...pack.labelsOfKind(3)].filter((offset) => !claimed.has(offset));
}

/** For a file that has no format 2 label: the stray one whose table lies in its extents, if there is just one. */
export function strayPartitionLabel(pack: Pack, { extents }: Section): number | undefined {
  const fitting = strayLabels(pack).filter((offset) => {
    const table = pack.kinds.get(offset) === 2 ? tableOf(format2.decode(pack.surface.read(offset, SECTOR))) : [];
    return table.length > 0 && uncovered(table[0], extents).length === 0;
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** A name for a file whose own is lost, from its first track. */
export function madeUpName([first]: readonly Run[]): string {
  return `TRACK${String(first?.track ?? 0).padStart(4, "0")}`;
}

/** Formats 4 to 6 describe the volume and its free space. They have their number where a format 1 label has F1. */
const VOLUME_LABEL_IDS: readonly number[] = [0xf4, 0xf5, 0xf6];

export function unknownLabels(pack: Pack): number[] {
  const idAt = (offset: number): number => pack.surface.read(offset + format4.offsets.id, 1)[0];
  return pack.labelsOfKind("other").filter((offset) => !VOLUME_LABEL_IDS.includes(idAt(offset)));
}

/** Whether the format 4 label counts so many more labels than there are that they could have been a file's. */
export function lacksLabels(pack: Pack): boolean {
  const blanked = pack.unusedLabels - pack.format4.unusedLabels;
  // A file has two labels, and the other may have been overwritten.
  return blanked > (pack.labelsOfKind("other").length > 0 ? 0 : 1);
}

/** Whether a file may have lost its labels, so that data in free space may be all that is left of it. */
export function mayHaveLostFile(pack: Pack): boolean {
  return lacksLabels(pack) || strayLabels(pack).length > 0 || unknownLabels(pack).length > 0;
}
