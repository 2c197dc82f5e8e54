import type { Input } from "../../../codecs/layout.ts";
import { format2, type format1 } from "../layouts/file-labels.ts";
import { MIRAM_MARK, miramLabel } from "../layouts/miram-label.ts";
import { SECTOR } from "../volume/geometry.ts";
import { madeUpName } from "../volume/lost-labels.ts";
import type { Pack } from "../volume/pack.ts";
import { tableOf } from "../volume/section.ts";
import { partitionSizes } from "./format.ts";

/** The format 1 label that a format 2 label implies. One that Platter wrote gives the sizes too. */
export function impliedLabel(pack: Pack, offset: number): Input<typeof format1> {
  const sector = pack.surface.read(offset, SECTOR);
  const partitionLabel = format2.decode(sector);
  const known = { name: madeUpName(tableOf(partitionLabel)), serial: pack.serial, volumeSequence: 1 };
  if (partitionLabel.mark !== MIRAM_MARK) return known;
  const partitions = partitionSizes(miramLabel.decode(sector, format2.offsets.extension));
  return { ...known, type: "MIRAM", partitionCount: partitions.length, partitions };
}
