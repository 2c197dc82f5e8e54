// An image cannot grow in a repair, so a file that it cuts is made to end where the image does.
import { plural } from "../../../codecs/wording.ts";
import { keyText } from "../../access/keys.ts";
import type { Repairs } from "../../access/repairs.ts";
import { format1 } from "../layouts/file-labels.ts";
import { isLibrary, Library } from "../library/library.ts";
import { Audit } from "../miram/audit.ts";
import type { MiramPart } from "../miram/cells.ts";
import { ownContents, type MiramContents } from "../miram/contents.ts";
import { DATA_PARTITION, keysOf, partitionSizes } from "../miram/format.ts";
import { rightEntries } from "../miram/index-audit.ts";
import { buildIndexes } from "../miram/load.ts";
import { Space } from "../miram/space.ts";
import { rules } from "../rules.ts";
import type { DiskFile, Placed } from "../volume/files.ts";
import { TRACK, tracksIn, uncovered, type Run } from "../volume/geometry.ts";
import { makeWhole } from "../volume/remedies.ts";
import { runsOf, type PartitionRun } from "../volume/section.ts";
import type { WritablePack } from "../volume/writable-pack.ts";

function isCut({ pack, section }: Placed): boolean {
  return pack.faults.some(({ rule, files }) => rule === rules.dataMissing && files.includes(section.label.name));
}

/** Ends each partition at its first track from `endOf` on, and frees the tracks after that. */
function trim({ pack, section }: Placed<WritablePack>, endOf: (partition: number) => number): void {
  const [table, ended] = [new Array<PartitionRun>(), new Set<number>()];
  for (const run of section.table.filter(({ partition }) => endOf(partition) > 0)) {
    const tracks = ended.has(run.partition) ? 0 : Math.min(run.tracks, endOf(run.partition) - run.track);
    if (tracks > 0) table.push({ ...run, tracks });
    if (tracks < run.tracks) ended.add(run.partition);
  }
  const dropped: Run[] = section.table.flatMap((run) => uncovered(run, table));
  const past = { track: endOf(DATA_PARTITION), tracks: 2 ** 20 };
  pack.saveTracks(
    section,
    section.extents.flatMap((run) => uncovered(run, [past, ...dropped])),
    table,
  );
}

/** Counts every slot that is wholly in the image. What is left of the next stays, as data past the count. */
function trimSlots({ data }: MiramContents, part: MiramPart<WritablePack>): void {
  const { pack, section, label } = part;
  const whole = Math.floor(pack.surface.size / TRACK);
  trim(part, (partition) => (partition === DATA_PARTITION ? Math.ceil(pack.surface.size / TRACK) : whole));
  const runs = runsOf(section, DATA_PARTITION);
  const present =
    tracksIn(runs) * TRACK -
    (runs.some(({ track, tracks }) => track + tracks > whole) ? TRACK - (pack.surface.size % TRACK) : 0);
  label.records = Math.min(label.records, Math.floor(present / data.size));
}

function dropKeys(space: Space): void {
  const { parts, head } = space.contents;
  for (const part of parts) {
    const { pack, section, label } = part;
    for (const key of label.keys)
      Object.assign(key, { size: 0, location: 0, root: 0, entries: 0, duplicates: false, changeable: false });
    Object.assign(label, { indexBlockSectors: 0, indexBlocks: 0, freeBlock: 0, indexOnlyEntries: 0 });
    trim(part, (partition) => (partition === DATA_PARTITION ? Infinity : 0));
    pack.patch(format1, section.labels[0], { partitionCount: 1, partitions: partitionSizes(label) });
  }
  Object.assign(head, { hasUnkeyed: head.hasKeyed || head.hasUnkeyed, hasKeyed: false });
  space.save();
}

function mendMiramCut(packs: readonly WritablePack[], contents: MiramContents<WritablePack>, repairs: Repairs): void {
  const { name, format, parts, data } = contents;
  const space = new Space(contents, packs);
  const before = data.count;
  let isIndexed = true;
  repairs.mend(
    rules.dataMissing,
    `ended ${name} with the last of its ${plural(before, "slot")} that is in the image`,
    () => {
      for (const part of parts.filter(isCut)) trimSlots(contents, part);
      space.save();
      const indexes = format.keys.map((_, at) => rightEntries(contents, at + 1));
      space.truncate(contents.index, 0);
      for (const key of contents.head.keys) Object.assign(key, { root: 0, entries: 0 });
      isIndexed = indexes.length === 0 || buildIndexes(space, indexes);
      const { empty } = new Audit(contents);
      for (const part of parts) part.label.emptySlots = empty.get(part) ?? 0;
      space.save();
    },
  );
  if (isIndexed) return;
  const keys = keysOf(format).map((key) => `--key ${keyText(key)}`);
  const description = `dropped the keys of ${name} (${keys.join(" ")}), since the image has no room for its indexes; to keep them, make the image whole first`;
  repairs.mend(rules.index, description, () => dropKeys(space));
}

export function mendCut(packs: readonly WritablePack[], file: DiskFile<WritablePack>, repairs: Repairs): void {
  const cut = file.parts.filter(isCut);
  if (cut.length === 0) return;
  if (!repairs.acceptsLoss) {
    const reason = `the image ends before ${file.name} does; --accept-loss ends the file there, or ${makeWhole(cut[0].pack.name)}, with zeroes`;
    return repairs.leave(rules.dataMissing, reason);
  }
  const contents = ownContents(file);
  if (contents?.isWhole === true) return mendMiramCut(packs, contents, repairs);
  // A library with no end to its directory gives all its blocks only as long as it shows as damaged.
  const [held] = file.parts[0].pack.tracksWithData(file.parts[0].section.extents);
  if (held !== undefined && isLibrary(file) && new Library(file).end === undefined) return undefined;
  for (const part of cut) {
    const end = Math.floor(part.pack.surface.size / TRACK);
    const partial =
      uncovered({ track: end, tracks: 1 }, part.section.extents).length === 0 ? [{ track: end, tracks: 1 }] : [];
    // The records on a partial track would be dropped with it.
    if ([...part.pack.tracksWithData(partial)].length > 0) continue;
    repairs.mend(rules.dataMissing, `ended ${file.name} where the image does`, () => trim(part, () => end));
  }
  return undefined;
}
