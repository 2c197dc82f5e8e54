import { iso646 } from "../../../codecs/charsets.ts";
import { CAPTIONS, GEOMETRY, volumeLabel } from "../layouts/label.ts";
import { SECTOR_CORE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import type { Fault, Label } from "./model.ts";
import type { Sectors } from "./sectors.ts";

/** The options with which a whole-sector layout takes what `Sectors` reads and writes. */
export const CORE_ONLY = { sectorSize: SECTOR_CORE } as const;

/** A caption with more wrong letters than one word holds is another text. */
const MOST_SPOILT = 2;

type Caption = keyof typeof CAPTIONS;

function hasCaption(sector: Uint8Array, caption: Caption): boolean {
  const at = volumeLabel.offsets[caption];
  return iso646.decode(sector, at, at + CAPTIONS[caption].length) === CAPTIONS[caption];
}

/** A label is known by its first caption, or failing that by both the others. */
export function labelAt(sectors: Sectors, sector: number): Label | undefined {
  const bytes = sectors.read(sector);
  if (bytes === undefined) return undefined;
  const isLabel =
    hasCaption(bytes, "labelCaption") || (hasCaption(bytes, "dateCaption") && hasCaption(bytes, "packCaption"));
  return isLabel ? { sector, fields: volumeLabel.decode(bytes, 0, CORE_ONLY) } : undefined;
}

/** Whether other text stands where a caption should. The fields' places are known from one label only. */
export function isWordedOtherwise({ fields }: Label): boolean {
  return (["dateCaption", "packCaption"] as const).some((caption) => {
    const [usual, found] = [CAPTIONS[caption], fields[caption].padEnd(CAPTIONS[caption].length)];
    return /^[ -~]+$/.test(found) && [...usual].filter((letter, at) => letter !== found[at]).length > MOST_SPOILT;
  });
}

export function labelFaults(label: Label): Fault[] {
  const { sector, fields } = label;
  if (isWordedOtherwise(label)) {
    const message = "the label is not worded as the one that has been seen, so only its name can be relied on";
    return [{ rule: rules.labelUnusual, sector, at: volumeLabel.offsets.dateCaption, message }];
  }
  const faults: Fault[] = [];
  for (const [name, usual] of Object.entries({ ...CAPTIONS, ...GEOMETRY })) {
    const field = name as Caption | keyof typeof GEOMETRY;
    // An image of 512-byte sectors may say so.
    if (fields[field] === usual || (field === "bytesPerSector" && fields[field] === 512)) continue;
    const message = `the label has ${JSON.stringify(fields[field])} for ${field}, where a real one has ${JSON.stringify(usual)}`;
    faults.push({
      rule: field in CAPTIONS ? rules.labelDamaged : rules.labelUnusual,
      sector,
      at: volumeLabel.offsets[field],
      message,
    });
  }
  return faults;
}
