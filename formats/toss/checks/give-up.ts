// With --accept-loss: what cannot be derived is made legal, keeping what can be read, so that the volume takes changes again.
import type { Repairs } from "../../access/repairs.ts";
import { indexFilesOf } from "../indexes/companions.ts";
import { volumeLabel } from "../layouts/volume-label.ts";
import { rules } from "../rules.ts";
import { hasStatusBytes, MOST_SECTIONS, SECTOR } from "../volume/blocking.ts";
import { unusedEntry, type Entry } from "../volume/entries.ts";
import { nameOf, type ExtentFile, type Part } from "../volume/extent-file.ts";
import { abandonedEntry, lostSpans } from "../volume/faults/lost-sectors.ts";
import { isWellFormed } from "../volume/names.ts";
import { USED } from "../volume/record-file.ts";
import { endOf, runText } from "../volume/sector-runs.ts";
import type { Store } from "../volume/store.ts";
import type { Volume } from "../volume/volume.ts";
import { amendLabel } from "./mend-directory.ts";

function settleLabel(volume: Volume, repairs: Repairs): void {
  const { label, directory, errors, title } = volume;
  if (label === undefined || directory === undefined) return;
  if (errors.has(rules.volumeName)) {
    const name = label.name
      .replace(/[^!-~]/gu, "X")
      .padEnd(1, "X")
      .slice(0, volumeLabel.sizes.name);
    repairs.mend(rules.volumeName, `named the volume ${name}`, () => amendLabel(volume, { name }));
  }
  if (!errors.has(rules.labelArithmetic)) return;
  const { vtoc } = directory;
  const isBaseRight = label.fsatBase + label.directorySectors === endOf(vtoc);
  const fsatBase = isBaseRight ? label.fsatBase : vtoc.base - label.fsatSectors;
  if (fsatBase < 1 || fsatBase >= vtoc.base) return;
  const figures = { fsatBase, fsatSectors: vtoc.base - fsatBase, directorySectors: endOf(vtoc) - fsatBase };
  const description = `${title}: made the label lead to the VTOC in ${runText(vtoc)}`;
  repairs.mend(rules.labelArithmetic, description, () => amendLabel(volume, figures));
}

export function settleLabels(store: Store, repairs: Repairs): void {
  for (const volume of store.volumes) settleLabel(volume, repairs);
}

/** Makes every VTOC record either free or used. */
export function settleVtocRecords(store: Store, repairs: Repairs): void {
  for (const volume of store.volumes) {
    repairs.mend(rules.vtocGarbled, `${volume.title}: freed the VTOC records that describe no extent`, () => {
      for (const { address } of volume.garbled) volume.disk.write(address, unusedEntry());
    });
    const unmarked = volume.entries.filter(({ status }) => status !== USED);
    const abandoned = abandonedEntry(volume, lostSpans(volume));
    for (const entry of abandoned === undefined ? unmarked : [...unmarked, abandoned]) {
      const description = `${entry.name}: marked the VTOC record of extent ${entry.extent} as used`;
      repairs.mend(rules.vtocStatus, description, () => volume.setField(entry, "status", USED));
    }
  }
}

/** Gives a made-up name to each file that has lost its own, or has come to share another's. */
export function settleNames(store: Store, repairs: Repairs): void {
  const taken = new Set(store.files.map(({ name }) => name));
  let count = 0;
  function madeUpName(): string {
    do count++;
    while (taken.has(`LOST${count}`));
    return `LOST${count}`;
  }
  function rename({ volume }: Part, entries: readonly Entry[], name: string): void {
    const description = `gave the name ${name} to the extent in ${entries.map(runText).join(" and ")}`;
    repairs.mend(rules.fileName, description, () => entries.forEach((entry) => volume.setField(entry, "name", name)));
  }
  for (const part of store.files.flatMap((file) => file.parts)) {
    const broken = part.entries.filter(({ name }) => !isWellFormed(name));
    if (broken.length > 0) rename(part, broken, isWellFormed(nameOf(part)) ? nameOf(part) : madeUpName());
    const [, ...namesakes] = part.entries.filter(({ extent, extents }) => extent === 0 && extents > 0);
    for (const entry of namesakes) rename(part, [entry], madeUpName());
  }
}

function renumber({ volume, entries }: Part, section: number): void {
  // Only the true first extent counts the others.
  const inOrder = entries.toSorted((left, right) => Math.sign(right.extents) - Math.sign(left.extents));
  for (const [extent, entry] of inOrder.entries()) {
    volume.setField(entry, "section", section);
    volume.setField(entry, "extent", extent);
  }
  volume.setField(inOrder[0], "extents", inOrder.length);
}

export function settleNumbering(store: Store, repairs: Repairs): void {
  for (const file of store.files) {
    const rule = [rules.extentNumbering, rules.extentCount, rules.sectionNumbering].find((own) => file.errors.has(own));
    if (rule === undefined) continue;
    repairs.mend(rule, `${file.name}: numbered and counted the extents that are there`, () =>
      file.parts.forEach((part, at) => renumber(part, part.section < MOST_SECTIONS ? part.section : at)),
    );
  }
}

/** Makes a file, and its index files, end with the sections that are here. */
export function giveUpAbsentSections(store: Store, data: ExtentFile, repairs: Repairs): void {
  const family = new Set([data, ...indexFilesOf(store, data)]);
  for (const file of store.files.filter((own) => family.has(own) && !own.isComplete)) {
    const { organisation, capacity, recordLength } = file;
    const end = hasStatusBytes(organisation) ? capacity : (capacity * recordLength) / SECTOR;
    repairs.mend(rules.sectionAbsent, `${file.name}: made a whole file of the sections that are here`, () => {
      const lrn = file.hasFirstExtent ? Math.min(file.lrn, end) : end;
      file.parts.forEach(renumber);
      file.lrn = organisation === "D" || organisation === "I" ? 0 : lrn;
    });
  }
}
