// What a backup or a restored disc lacks of its source, or has inherited.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { plural } from "../../../codecs/wording.ts";
import { fullMessage } from "../../access/losses.ts";
import { allocationFaults, unownedWithData } from "../checks/allocation.ts";
import { fileFaults } from "../checks/files.ts";
import { CATALOGUE_SECTOR } from "../layouts/directory.ts";
import { SECTOR_CORE, SECTOR_SIZE } from "../layouts/sector-header.ts";
import { rules } from "../rules.ts";
import { ownCatalogue } from "../volume/catalogue.ts";
import { isDisc } from "../volume/disc/read.ts";
import type { StoredFile, Volume } from "../volume/model.ts";
import { qualifiedName } from "../volume/names.ts";
import { sectorsOfGranule } from "../volume/sectors.ts";

const MOST_TOLD = 10;

/** These concern structures that a transfer makes anew, and cost nothing. */
const HARMLESS = [rules.displaced, rules.labelUnusual, rules.catalogueUnknown, rules.bitabUnknown, rules.granuleFree];

function namesOf(files: readonly StoredFile[]): string {
  const more = files.length > MOST_TOLD ? [`and ${files.length - MOST_TOLD} more`] : [];
  return [...files.slice(0, MOST_TOLD).map(qualifiedName), ...more].join(", ");
}

function sectorsOf({ granules }: StoredFile): number[] {
  return granules.flatMap((granule) => (granule === undefined ? [] : sectorsOfGranule(granule)));
}

function faultWarnings(
  volume: Volume,
  copied: readonly StoredFile[],
  isWanted: (file: StoredFile) => boolean,
): string[] {
  const all = [...volume.faults, ...allocationFaults(volume), ...copied.flatMap((file) => fileFaults(volume, file))];
  const faults = all
    .filter(({ rule, file }) => rule.severity !== "note" && !HARMLESS.includes(rule) && (!file || isWanted(file)))
    .sort((left, right) => Number(right.lost !== undefined) - Number(left.lost !== undefined));
  const told = faults.slice(0, MOST_TOLD).map((fault) => {
    const state = fault.rule.severity === "error" ? "is damaged" : "may not be whole";
    const owner = fault.file === undefined ? "" : `${qualifiedName(fault.file)}: `;
    return `the source ${state}, and what could be read was copied: ${owner}${fullMessage(fault)}`;
  });
  return faults.length > MOST_TOLD
    ? [...told, `\`platter validate\` lists ${faults.length - MOST_TOLD} more faults`]
    : told;
}

function markWarnings({ sectors }: Volume, copied: readonly StoredFile[]): string[] {
  const { medium } = sectors;
  const framing = medium.findings().filter(({ severity }) => severity !== "note");
  const warnings = framing.length === 0 ? [] : [`the source's container is damaged: ${framing[0].message}`];
  const [flaw] = medium.flaws.filter(({ kind }) => kind !== "deleted");
  if (flaw === undefined) return warnings;
  const hit = copied.filter((file) => sectorsOf(file).some((sector) => sectors.flawIn(sector) !== undefined));
  const kept = hit.length === 0 ? "" : `, except in ${namesOf(hit)}, where a container that can mark them does`;
  return [...warnings, `missing or bad data are not marked in the result${kept}; the first are at ${flaw.place}`];
}

/** Data in places that belong to no file, or whose use is not known. */
function placesLeftBehind(volume: Volume, copied: readonly StoredFile[]): string[] {
  const { sectors, label } = volume;
  const besideLabel = label === undefined ? [] : sectorsOfGranule(label.sector).slice(1);
  const isOurCatalogue = (sector: number): boolean =>
    sector === (label?.sector ?? 0) + CATALOGUE_SECTOR && ownCatalogue(sectors, label?.sector) !== undefined;
  const inLabel = besideLabel.filter((sector) => sectors.holdsData(sector) && !isOurCatalogue(sector));
  const unowned = isDisc(volume) ? unownedWithData(volume) : [];
  const spareSize = Math.min(sectors.size, SECTOR_SIZE) - SECTOR_CORE;
  const spare = copied.flatMap(sectorsOf).filter((sector) => {
    const offset = sectors.offsetOf(sector);
    return offset !== undefined && !isFilledWith(sectors.medium.payload.read(offset + SECTOR_CORE, spareSize), 0);
  });
  return [
    ...(inLabel.length > 0 ? [`${plural(inLabel.length, "sector")} of the label's granule`] : []),
    ...(unowned.length > 0 ? [`${plural(unowned.length, "allocated granule")} that nothing owns`] : []),
    ...(spare.length > 0 ? [`the last three words of ${plural(spare.length, "sector")}`] : []),
  ];
}

/** `user` is the only one whose files were asked for. */
export function transferWarnings(volume: Volume, copied: readonly StoredFile[], user: string | undefined): string[] {
  const isWanted = ({ directory }: StoredFile): boolean => user === undefined || (directory?.user ?? user) === user;
  const deleted = volume.files.filter((file) => file.isDeleted && file.granules.length > 0 && isWanted(file));
  const places = placesLeftBehind(volume, copied);
  return [
    ...faultWarnings(volume, copied, isWanted),
    ...markWarnings(volume, copied),
    ...(deleted.length > 0
      ? [`deleted files are not copied, and \`platter extract --deleted\` can still read these: ${namesOf(deleted)}`]
      : []),
    ...(places.length > 0 ? [`data of unknown use are not copied: ${places.join("; ")}`] : []),
  ];
}
