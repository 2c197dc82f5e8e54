import { isOrganisation, LARGEST_BLOCKING, formatFault, sameFormat, SECTOR, type RecordFormat } from "./blocking.ts";
import { legalFormat, type Entry } from "./entries.ts";
import { ExtentFile, nameOf, type Part } from "./extent-file.ts";
import { isWellFormed } from "./names.ts";
import { likelihood } from "./slots.ts";
import type { Volume } from "./volume.ts";

export const BY_THE_SECTOR: RecordFormat = { organisation: "X", recordLength: SECTOR, blocking: 1 };
/** Guessing is slow, so a VTOC full of broken records gets it only for the first few. */
const MOST_GUESSES = 16;
/** More rival formats than this, among one file's VTOC records, are not tried against the data. */
const MOST_RIVALS = 4;

function addTo<Item>(groups: Map<string, Item[]>, key: string, item: Item): void {
  const group = groups.get(key);
  if (group === undefined) groups.set(key, [item]);
  else group.push(item);
}

/** Whether an entry is just the extent that some others, of one name, lack. */
function completes(entries: readonly Entry[], stray: Entry): boolean {
  const [own, wanted] = [legalFormat(entries[0]), legalFormat(stray)];
  const count = [stray, ...entries].find(({ extent }) => extent === 0)?.extents ?? 0;
  const isAlike = own !== undefined && wanted !== undefined && sameFormat(own, wanted);
  const isLacked = entries.every(({ section, extent }) => section === stray.section && extent !== stray.extent);
  return isAlike && isLacked && stray.extent < count && entries.length < count;
}

/** On one volume, all VTOC records of one name are extents of one file. One whose name is broken joins the file that lacks it. */
function partsOn(volume: Volume): Part[] {
  const byName = new Map<string, Entry[]>();
  for (const entry of volume.entries) addTo(byName, entry.name, entry);
  const strays = [...byName].filter(([name, entries]) => entries.length === 1 && !isWellFormed(name));
  for (const [name, [stray]] of strays.slice(0, MOST_GUESSES)) {
    const homes = [...byName].filter(([other, entries]) => isWellFormed(other) && completes(entries, stray));
    if (homes.length !== 1) continue;
    homes[0][1].push(stray);
    byName.delete(name);
  }
  return [...byName.values()].map((entries) => {
    // Only the true first extent counts the others.
    entries.sort((left, right) => left.extent - right.extent || right.extents - left.extents);
    const sections = entries.map(({ section }) => section).sort((left, right) => left - right);
    return { volume, section: sections[(sections.length - 1) >> 1], entries };
  });
}

/** Joins the parts of one name into files. A second part with the same section number belongs to another file. */
function joinSections(parts: readonly Part[]): Part[][] {
  const files: Part[][] = [];
  for (const part of [...parts].sort((left, right) => left.section - right.section)) {
    const open = files.filter((file) => file.every(({ section }) => section < part.section));
    const file = open.find(([first]) => first.entries[0].recordLength === part.entries[0].recordLength) ?? open.at(0);
    if (file === undefined) files.push([part]);
    else file.push(part);
  }
  return files;
}

function likeliest(formats: readonly RecordFormat[], { volume, entries }: Part): [RecordFormat, number] | undefined {
  const scored = formats.map((format): [RecordFormat, number] => [format, likelihood(volume.disk, format, entries[0])]);
  return scored.sort((left, right) => right[1] - left[1]).at(0);
}

/** The format that the file's VTOC records give. Where they differ the data decides, or else the majority. */
function statedFormat(parts: readonly Part[]): RecordFormat | undefined {
  const stated = new Map<string, RecordFormat[]>();
  for (const format of parts.flatMap((part) => part.entries.map(legalFormat))) {
    if (format !== undefined) addTo(stated, `${format.organisation} ${format.recordLength} ${format.blocking}`, format);
  }
  const votes = [...stated.values()].sort((left, right) => right.length - left.length);
  const rivals = votes.slice(0, MOST_RIVALS).map(([format]) => format);
  return rivals.length > 1 ? likeliest(rivals, parts[0])?.[0] : rivals.at(0);
}

/** With one field of the format broken, the other two and the status bytes usually give it back. */
export function guessedFormat(
  part: Part,
  { organisation: code, recordLength, blocking }: Pick<Entry, keyof RecordFormat> = part.entries[0],
): RecordFormat | undefined {
  const organisation = isOrganisation(code) ? code : "S";
  const upTo = (most: number): number[] => Array.from({ length: most }, (_, at) => at + 1);
  // An L- or X-file that has lost only its organisation has no status bytes, and chance may put an FF anywhere.
  const mayBeBySector =
    organisation === "S" &&
    !isOrganisation(part.entries[0].organisation) &&
    formatFault({ organisation: "X", recordLength, blocking }) === undefined;
  const guesses = mayBeBySector
    ? [{ organisation, recordLength, blocking }]
    : [
        ...upTo(LARGEST_BLOCKING).map((guess) => ({ organisation, recordLength, blocking: guess })),
        ...upTo(8 * SECTOR).map((guess) => ({ organisation, recordLength: guess, blocking })),
      ];
  const legal = guesses.filter((format) => formatFault(format) === undefined);
  const [format, score = 0] = likeliest(legal, part) ?? [];
  return score > 0 ? format : undefined;
}

/** The files of a set of volumes, in the order in which the VTOCs first name them. */
export function assembleFiles(volumes: readonly Volume[]): ExtentFile[] {
  const byName = new Map<string, Part[]>();
  for (const part of volumes.flatMap(partsOn)) addTo(byName, nameOf(part), part);
  let guesses = 0;
  return [...byName.values()].flatMap(joinSections).map((parts) => {
    const stated = statedFormat(parts);
    if (stated !== undefined) return new ExtentFile(parts, stated);
    const guessed = guesses++ < MOST_GUESSES ? guessedFormat(parts[0]) : undefined;
    const file = new ExtentFile(parts, guessed ?? BY_THE_SECTOR);
    file.doubt = `the VTOC gives no usable record format, so it is read as ${file.recordLength} bytes, ${file.blocking} to a block`;
    return file;
  });
}
