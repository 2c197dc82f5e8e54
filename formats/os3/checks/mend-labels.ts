// Mends the labels that are not about tracks: the VTOC's own extent, the links between labels, and names.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { Repairs } from "../../access/repairs.ts";
import { format1, format2, FORMAT_1_ID } from "../layouts/file-labels.ts";
import { MIRAM_MARK, miramLabel } from "../layouts/miram-label.ts";
import { format4, FORMAT_4_ID, vol1 } from "../layouts/volume-labels.ts";
import { isLibrary, Library } from "../library/library.ts";
import { impliedLabel } from "../miram/implied-label.ts";
import { rules } from "../rules.ts";
import { offsetAt, SECTOR, sectorAddress, uncovered, VOL1_OFFSET } from "../volume/geometry.ts";
import { madeUpName, strayLabels, strayPartitionLabel } from "../volume/lost-labels.ts";
import { tableOf, type Section } from "../volume/section.ts";
import { countedVtoc, hasVol1, linkedFormat4 } from "../volume/vtoc.ts";
import { extentOf, type WritablePack } from "../volume/writable-pack.ts";

export function mendVolumeLabel(pack: WritablePack, repairs: Repairs): void {
  if (hasVol1(pack.surface) && linkedFormat4(pack.surface) !== undefined) return;
  repairs.mend(
    rules.volumeLabel,
    "restored the identifiers of VOL1 and the format 4 label, and the link between them",
    () => {
      pack.patch(vol1, VOL1_OFFSET, { key: "VOL1", vtoc: sectorAddress(pack.format4Offset) });
      pack.patch(format4, pack.format4Offset, { id: FORMAT_4_ID });
    },
  );
}

export function mendVtocExtent(pack: WritablePack, repairs: Repairs): void {
  if (!pack.faults.some(({ rule }) => rule === rules.vtocExtent)) return;
  const counted = countedVtoc(pack.surface, pack.format4, pack.format4Offset);
  if (counted === undefined && !repairs.acceptsLoss) return;
  const [beforeFiles] = uncovered(
    pack.vtoc,
    pack.sections.flatMap(({ table, extents, partitionLabel }) => (partitionLabel === undefined ? extents : table)),
  );
  const run = counted ?? (beforeFiles?.track === pack.vtoc.track ? beforeFiles : { ...pack.vtoc, tracks: 1 });
  const source = counted === undefined ? "as far as it was read" : "from its count of free labels";
  const { type, sequence } = pack.format4.extent;
  repairs.mend(rules.vtocExtent, `rewrote the VTOC's own extent, ${source}`, () =>
    pack.patch(format4, pack.format4Offset, { extent: { ...extentOf(run, sequence), type: type || 1 } }),
  );
}

/** Leads a file to its format 2 label again, or else lets it go without one. */
export function mendLinks(pack: WritablePack, repairs: Repairs): void {
  for (const section of pack.sections.filter(({ partitionLabel }) => partitionLabel === undefined)) {
    const { label, labels, faults } = section;
    const stray = strayPartitionLabel(pack, section);
    const rule = faults.find((fault) => fault === rules.chainBroken || fault === rules.chainLoop);
    if (stray !== undefined && !hidesBlocks(pack, section, stray) && (rule !== undefined || isPlatters(pack, stray))) {
      repairs.mend(
        rule ?? rules.noPartitions,
        `linked ${label.name} to the one stray format 2 label that fits its extents`,
        () => pack.patch(format1, labels[0], { format2: sectorAddress(stray) }),
      );
    } else if (rule !== undefined && repairs.acceptsLoss) {
      const description = `gave up the format 2 label of ${label.name}, which \`platter extract --salvage\` reads best without one`;
      repairs.mend(rule, description, () => pack.patch(format1, labels[0], { format2: {} }));
    }
  }
}

/**
 * A file without a format 2 label gives all its blocks. With this one it would not, if it is a library whose directory
 * is elsewhere, or if the label is Platter's and leaves out the data with which the file starts.
 */
function hidesBlocks(pack: WritablePack, section: Section, stray: number): boolean {
  const partitionLabel = format2.decode(pack.surface.read(stray, SECTOR));
  const linked = { ...section, partitionLabel, labels: [section.labels[0], stray], table: tableOf(partitionLabel) };
  const [start] = pack.tracksWithData(section.extents.slice(0, 1));
  const isLeftOut = start !== undefined && uncovered({ track: start, tracks: 1 }, linked.table).length > 0;
  if (isLeftOut && isPlatters(pack, stray)) return true;
  const file = { name: section.label.name, parts: [{ pack, section: linked }] };
  return isLibrary(file) && new Library(file).end === undefined;
}

function isPlatters({ surface }: WritablePack, offset: number): boolean {
  return format2.get(surface.read(offset, SECTOR), 0, "mark") === MIRAM_MARK;
}

/** Platter's format 2 label says all that the format 1 label did, but for the name and the date. */
function restoreFormat1(pack: WritablePack, stray: number, repairs: Repairs): boolean {
  const { surface, type } = pack;
  const sector = surface.read(stray, SECTOR);
  const table = tableOf(format2.decode(sector));
  const isAlone = miramLabel.decode(sector, format2.offsets.extension).volumes === 1;
  const spoilt = pack
    .labelsOfKind("other")
    .find((offset) => offsetAt(format1.get(surface.read(offset, SECTOR), 0, "format2"), type) === stray);
  if (spoilt !== undefined) {
    repairs.mend(rules.strayLabel, "restored the identifier of a format 1 label", () =>
      pack.patch(format1, spoilt, { id: FORMAT_1_ID }),
    );
    return true;
  }
  const blank = pack.labelsOfKind("free").find((offset) => isFilledWith(surface.read(offset, SECTOR), 0));
  const areTracksFree = table.every((run) => uncovered(run, pack.freeRuns).length === 0);
  if (!repairs.acceptsLoss || blank === undefined || !isAlone || !areTracksFree) return false;
  const label = impliedLabel(pack, stray);
  repairs.mend(
    rules.strayLabel,
    `made a format 1 label for a file that had only its format 2, and named it ${label.name}`,
    () => {
      const section = pack.adoptSection(label, blank, stray);
      pack.saveExtents(section, table);
    },
  );
  return true;
}

/** OS/3 may leave labels behind when it deletes a file, so only Platter's own are touched. */
export function mendStrays(pack: WritablePack, repairs: Repairs): void {
  for (const stray of strayLabels(pack).filter((offset) => pack.kinds.get(offset) === 2 && isPlatters(pack, offset))) {
    if (restoreFormat1(pack, stray, repairs)) continue;
    if (repairs.acceptsLoss) {
      repairs.mend(rules.strayLabel, "cleared a format 2 label that no file can be made of", () =>
        pack.write(stray, new Uint8Array(SECTOR)),
      );
    } else {
      const reason =
        "a file has lost its name; `platter extract --salvage` reads it, and --accept-loss gives it a new one";
      repairs.leave(rules.strayLabel, reason);
    }
  }
}

/** What is legible of a name is kept. */
export function mendNames(pack: WritablePack, repairs: Repairs): void {
  const taken = new Set<string>();
  const isSpoilt = (name: string): boolean =>
    pack.faults.some(({ rule, files }) => rule === rules.fileName && files.includes(name));
  for (const { label, labels, extents } of repairs.acceptsLoss ? pack.sections : []) {
    const stored = pack.surface.read(labels[0], format1.sizes.name);
    const legible = ebcdic037.decode(stored.map((code) => (ebcdic037.isPrintable(code) ? code : ebcdic037.space)));
    const base = legible.trim().replace(/[ /]/g, "-") || madeUpName(extents);
    const isSound =
      !isSpoilt(label.name) || (legible.trimEnd() === label.name && label.name !== "" && !taken.has(label.name));
    const isFree = (own: string): boolean =>
      !taken.has(own) && !pack.sections.some((other) => other.label.name === own);
    let name = isSound ? label.name : base;
    for (let count = 2; !isSound && !isFree(name); count++) name = `${base.slice(0, format1.sizes.name - 5)}.${count}`;
    taken.add(name);
    if (!isSound)
      repairs.mend(rules.fileName, `renamed ${JSON.stringify(label.name)} to ${name}`, () =>
        pack.patch(format1, labels[0], { name }),
      );
  }
}
