// What a repair does only when loss is accepted: it keeps what can be read, and erases the traces of the rest.
import { plural } from "../../../codecs/wording.ts";
import type { Repairs } from "../../access/repairs.ts";
import { directoryEntry } from "../layouts/directory.ts";
import { TABLE_SECTOR } from "../layouts/grantb.ts";
import { rules } from "../rules.ts";
import { blockedRecords, blockedSectors, storedRecords, writeBlocked, type Blocked } from "../volume/blocked.ts";
import { contentsOf } from "../volume/contents.ts";
import { hasKnownType, madeUpName } from "../volume/directory.ts";
import type { Disc } from "../volume/disc/read.ts";
import { dataSectorsIn, faultText, fileAtFault, fileName, liveFiles, type StoredFile } from "../volume/model.ts";
import { headerEntry, wordsOf } from "../volume/structures.ts";
import { unlistedName } from "../volume/unlisted.ts";
import { granulesFor, MOST_DATA_SECTORS, type DiscWriter } from "../volume/writer.ts";

/** Erases the entries that lead to no table, or to one that is another's. */
export function giveUpEntries(disc: Disc, writer: DiscWriter, repairs: Repairs): void {
  for (const fault of disc.faults) {
    const { rule, file } = fault;
    if (file?.entry === undefined) continue;
    const { entry, granules } = file;
    const isSecond = liveFiles(disc).find((other) => other.granules[0] === granules[0]) !== file;
    if (rule !== rules.fileUnlocated && !(rule === rules.granuleShared && (granules[0] === undefined || isSecond)))
      continue;
    repairs.mend(rule, `${faultText(fault)}; erased its entry`, () => writer.eraseEntry(entry));
    repairs.giveUp(rule, fileName(file));
  }
}

/** Names that are no text, or are repeated, give way to ones made from their addresses. */
export function giveUpNames(disc: Disc, writer: DiscWriter, repairs: Repairs): void {
  for (const fault of disc.faults.filter(({ rule }) => rule === rules.badName || rule === rules.duplicateName)) {
    const file = fileAtFault(disc, fault);
    const directory = disc.directories.find(({ header }) => header?.sector === fault.sector && header.at === fault.at);
    if (file?.entry !== undefined) {
      const { entry, addresses, granules } = file;
      const madeUp = unlistedName(disc.sectors, addresses[0] ?? 0, granules);
      const name = { ...madeUp, ...(hasKnownType(entry) && { type: entry.type }) };
      repairs.mend(fault.rule, `${fault.message}; renamed it ${fileName(name)}`, () => writer.renameEntry(entry, name));
    } else if (directory !== undefined) {
      const catalogued = disc.catalogue?.find(({ words }) => words[0] === directory.granule);
      const user = catalogued?.wholeName ?? madeUpName("U", directory.granule);
      repairs.mend(fault.rule, `${fault.message}; set it to ${user}`, () => writer.patch(fault, headerEntry(user)));
    }
  }
}

function rewrite(writer: DiscWriter, file: StoredFile, kept: readonly number[], blocked: Blocked): void {
  // Every sector is written, so that nothing of the old data follows the new end.
  const sectors = dataSectorsIn(kept).map(() => undefined);
  const granules = writeBlocked(writer, fileName(file), blocked, { granules: kept, sectors });
  writer.writeTable(granules);
  const { entry } = file;
  if (entry === undefined || granules[0] === file.addresses[0]) return;
  writer.patch(
    { sector: entry.sector, at: entry.at + directoryEntry.offsets.words },
    wordsOf(writer.pointingAt(granules[0], entry.words)),
  );
  writer.writeSector(file.addresses[0] + TABLE_SECTOR);
}

/** Writes each file that has errors again, from the records or sectors that it still gives. */
export function rewriteFiles(disc: Disc, writer: DiscWriter, repairs: Repairs): void {
  const files = liveFiles(disc).filter(({ granules }) => granules[0] !== undefined);
  const damaged = files.flatMap((file) => {
    const contents = contentsOf(disc, file);
    const faults = [...disc.faults.filter((fault) => fault.file === file), ...contents.faults];
    const errors = faults.filter(({ rule }) => rule.severity === "error");
    return errors.length === 0 ? [] : [{ file, contents, errors }];
  });
  for (const { file, contents, errors } of damaged) {
    const { items, afterEnd, isSequential } = contents;
    const others = new Set(files.flatMap((other) => (other === file ? [] : other.granules)));
    const isKept = (granule: number | undefined, index: number): granule is number =>
      granule !== undefined && writer.isUsable(granule) && (index === 0 || !others.has(granule));
    const kept = file.granules.filter(isKept);
    const blocked = isSequential
      ? blockedRecords(storedRecords(contents))
      : blockedSectors(items.map(({ bytes }) => bytes));
    const needed = granulesFor(Math.min(blocked.count + 1, MOST_DATA_SECTORS));
    if (needed > kept.length + writer.freeGranules().length) continue;
    const doubtful = items.filter(({ doubt }) => doubt !== undefined).length;
    const remarks = [
      ...(doubtful > 0 ? [`, ${doubtful} of them doubtful`] : []),
      ...(afterEnd.length > 0 ? [`, and without the ${plural(afterEnd.length, "piece")} of data after its end`] : []),
    ];
    const description = `${faultText(errors[0])}; wrote it again from the ${blocked.amount} that it gives${remarks.join("")}`;
    repairs.mend(errors[0].rule, description, () => rewrite(writer, file, kept, blocked));
    for (const { rule } of errors) repairs.giveUp(rule, fileName(file));
  }
}
