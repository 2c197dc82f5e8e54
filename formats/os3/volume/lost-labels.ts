import { format4 } from "../layouts/volume-labels.ts";
import type { Pack } from "./pack.ts";

/** Format 2 and 3 labels that no file's chain reaches. */
export function strayLabels(pack: Pack): number[] {
  const claimed = new Set(pack.sections.flatMap(({ labels }) => labels));
  return [...pack.labelsOfKind(2), ...pack.labelsOfKind(3)].filter((offset) => !claimed.has(offset));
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
