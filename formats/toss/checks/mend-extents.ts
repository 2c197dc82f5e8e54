// Extents whose VTOC records put them where they cannot be.
import type { Repairs } from "../../access/repairs.ts";
import type { Rule } from "../../media/findings.ts";
import { ownerOf } from "../indexes/companions.ts";
import { rules } from "../rules.ts";
import { extentUnit, GRANULE, hasStatusBytes, SECTOR } from "../volume/blocking.ts";
import type { Entry } from "../volume/entries.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { dataArea } from "../volume/faults/lost-sectors.ts";
import { placementFault } from "../volume/faults/vtoc.ts";
import { aligned, endOf, runText, without, type SectorRun } from "../volume/sector-runs.ts";
import { formattedBlock, likelihood } from "../volume/slots.ts";
import type { Store } from "../volume/store.ts";
import type { Volume } from "../volume/volume.ts";

interface Stray {
  readonly file: ExtentFile;
  readonly volume: Volume;
  readonly entry: Entry;
  readonly rule: Rule;
}

/** The VTOC record cannot be right. With the other rules it may be, and another record or the FSAT wrong. */
const IMPOSSIBLE: readonly Rule[] = [rules.extentOutside, rules.extentMisaligned];
const DISPUTED: readonly Rule[] = [rules.extentsOverlap, rules.extentMisplaced, rules.extentShort];

function straysIn(store: Store, among: readonly Rule[]): Stray[] {
  return store.files.flatMap((file) =>
    file.stretches.flatMap(({ volume, entry }) => {
      const rule = among.find((own) => file.blamed.get(own)?.has(entry));
      return rule === undefined ? [] : [{ file, volume, entry, rule }];
    }),
  );
}

function othersThan({ volume, entry }: Stray): Entry[] {
  return volume.entries.filter((other) => other !== entry && placementFault(volume, other) === undefined);
}

function looksLikeFile({ file, volume }: Stray, span: SectorRun): boolean {
  return !hasStatusBytes(file.organisation) || likelihood(volume.disk, file, span) > 0;
}

/** Without a sound FSAT, a gap after an extent's start may be mostly free space. */
function mayEndWith({ file, volume }: Stray, span: SectorRun): boolean {
  const length = extentUnit(file);
  const hasFsat = volume.free.length > 0 && !volume.errors.has(rules.freeExtent);
  return hasFsat || likelihood(volume.disk, file, { base: endOf(span) - length, length }) > 0;
}

function move({ volume, entry }: Stray, { base, length }: SectorRun): void {
  volume.setField(entry, "base", base);
  volume.setField(entry, "length", length);
}

/** The only sectors that nothing else accounts for, that agree with one of the extent's two numbers, and look like it. */
function homeOf(stray: Stray): SectorRun | undefined {
  const { file, volume, entry } = stray;
  const homes = without([dataArea(volume)], [...othersThan(stray), ...volume.free]).filter(
    (gap) =>
      (gap.base === entry.base) !== (gap.length === entry.length) &&
      gap.base % GRANULE === 0 &&
      gap.length % extentUnit(file) === 0 &&
      looksLikeFile(stray, gap) &&
      (gap.length === entry.length || mayEndWith(stray, gap)),
  );
  return homes.length === 1 ? homes[0] : undefined;
}

/** Puts extents back where the FSAT and the rest of the VTOC leave room for them. */
export function mendExtents(store: Store, repairs: Repairs): void {
  for (const stray of straysIn(store, repairs.acceptsLoss ? [...IMPOSSIBLE, ...DISPUTED] : IMPOSSIBLE)) {
    const home = homeOf(stray);
    if (home === undefined) continue;
    const description = `${stray.file.name}: put extent ${stray.entry.extent} in ${runText(home)}, which nothing else accounts for`;
    repairs.mend(stray.rule, description, () => move(stray, home));
  }
}

/** The whole blocks at the start of an extent that no other has. */
function undisputedStart(stray: Stray): SectorRun | undefined {
  const { file, volume, entry } = stray;
  const gap = without([dataArea(volume)], othersThan(stray)).find(
    (run) => run.base <= entry.base && entry.base < endOf(run),
  );
  if (gap === undefined || entry.base % GRANULE !== 0) return undefined;
  const free = volume.free.filter(({ base }) => base > entry.base).map(({ base }) => base);
  const sectors = Math.min(endOf(gap), endOf(entry), ...free) - entry.base;
  const start = { base: entry.base, length: sectors - (sectors % extentUnit(file)) };
  while (start.length > extentUnit(file) && !mayEndWith(stray, start)) start.length -= extentUnit(file);
  return start.length > 0 && looksLikeFile(stray, start) ? start : undefined;
}

/** Free sectors for an extent of the same length or, if that makes no sense, for the shortest. */
function newRoom({ file, volume, entry }: Stray): SectorRun | undefined {
  const unit = extentUnit(file);
  const area = dataArea(volume);
  const unlisted = without([area], volume.free);
  const taken = volume.entries.filter((other) => placementFault(volume, other) === undefined);
  const free = aligned(without([area], [...unlisted, ...taken]), GRANULE);
  for (const length of [entry.length, unit].filter((sectors) => sectors > 0 && sectors % unit === 0)) {
    const room = free.find((run) => run.length >= length && !volume.disk.damage(run.base * SECTOR, length * SECTOR));
    if (room !== undefined) return { base: room.base, length };
  }
  return undefined;
}

function fill({ file, volume: { disk } }: Stray, room: SectorRun, from: number | undefined): void {
  const block = formattedBlock(file);
  for (let at = 0; at < room.length * SECTOR; at += block.length) {
    const bytes = from === undefined ? block : disk.read(from * SECTOR + at, block.length).slice();
    disk.write(room.base * SECTOR + at, bytes);
  }
}

function giveUp(stray: Stray, isIndexFile: boolean, repairs: Repairs): void {
  const { file, volume, entry, rule } = stray;
  const extent = `extent ${entry.extent}`;
  const mend = (what: string, action: () => void): void => repairs.mend(rule, `${file.name}: ${what}`, action);
  const start = undisputedStart(stray);
  if (start !== undefined) {
    if (start.length === entry.length) return;
    const later = file.stretches.at(-1)?.entry === entry ? "" : ", so the records after it have lower numbers";
    return mend(`cut ${extent} to ${runText(start)}${later}`, () => move(stray, start));
  }
  const room = newRoom(stray);
  if (room === undefined) return mend(`dropped ${extent}, whose place is lost`, () => volume.removeEntry(entry));
  // Where two files may each own the sectors, each keeps the records.
  const isCopied = rule === rules.extentsOverlap && !isIndexFile && looksLikeFile(stray, entry);
  const contents = isCopied
    ? `a copy of ${runText({ ...entry, length: room.length })}`
    : "no records, since its place is lost";
  return mend(`gave ${extent} ${runText(room)}, with ${contents}`, () => {
    fill(stray, room, isCopied ? entry.base : undefined);
    move(stray, room);
  });
}

/** Gives each extent that cannot be put back some sectors of its own, with as much of its contents as is certain. */
export function giveUpExtents(store: Store, repairs: Repairs): void {
  const strays = straysIn(store, [...IMPOSSIBLE, rules.extentsOverlap]);
  const indexFiles = new Set(strays.map(({ file }) => file).filter((file) => ownerOf(store, file) !== undefined));
  for (const stray of strays) giveUp(stray, indexFiles.has(stray.file), repairs);
}
