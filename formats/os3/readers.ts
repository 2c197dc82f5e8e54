import type { RecordRequest, RecordRun } from "../access/records.ts";
import type { FileEntry } from "../access/system.ts";
import { checkDumpedFile } from "./checks/dump.ts";
import { checkFileLabels } from "./checks/file-labels.ts";
import { checkMiram } from "./checks/miram.ts";
import { directoryBlock, libraryBlock } from "./layouts/library.ts";
import { DESCRIPTOR_SIZE } from "./layouts/slot-sizes.ts";
import { DIRECTORY_PARTITION, isLibrary, Library, TEXT_PARTITION } from "./library/library.ts";
import { moduleRecords } from "./library/module-reader.ts";
import { headerAt, Modules, TEXT_MODULES, unlistedEntries } from "./library/modules.ts";
import { Audit } from "./miram/audit.ts";
import { foreignContents, ownContents, type MiramContents } from "./miram/contents.ts";
import { formName, labelledRecordSize, type SlotForm } from "./miram/foreign.ts";
import { keysOf } from "./miram/format.ts";
import { provisionalFor } from "./miram/provisional.ts";
import { foreignRecords } from "./miram/read-foreign.ts";
import { miramRecords } from "./miram/read.ts";
import { miramRegions } from "./miram/regions.ts";
import { reportZeroed } from "./miram/reports.ts";
import { asWarning, rules } from "./rules.ts";
import {
  blockRecords,
  checkUnreadBlocks,
  partitionBlocks,
  PARTITIONS,
  recordSizeIn,
  usedBlocks,
} from "./volume/blocks.ts";
import type { DiskFile, Placed } from "./volume/files.ts";
import { SECTOR, TRACK, tracksIn } from "./volume/geometry.ts";
import type { Pack } from "./volume/pack.ts";
import type { Blocks } from "./volume/partition.ts";
import { sectorAt, type PackRegion } from "./volume/regions.ts";

/** What a volume set needs of a file or a module, whatever its organisation. */
export interface FileReader {
  readonly entry: FileEntry;
  /** `name` is the one that the set lists, here and in `check`. */
  records(selection: RecordRequest, name: string): Iterable<RecordRun>;
  regions(pack: Pack): Iterable<PackRegion>;
  check(name: string): void;
}

export interface ReaderContext {
  readonly form: SlotForm | undefined;
  readonly provisional: Set<string>;
}

function drain(runs: Iterable<RecordRun>): void {
  for (const run of runs) void run;
}

function* doubted(runs: Iterable<RecordRun>, doubt: string): Generator<RecordRun> {
  for (const run of runs) yield { ...run, doubt: run.doubt ?? doubt };
}

function entryOf({ name, parts }: DiskFile, recordLength: number, more: Partial<FileEntry> = {}): FileEntry {
  const { type, created } = parts[0].section.label;
  return {
    name,
    organisation: type.name ?? `type ${type.code.toString(16).padStart(2, "0")}`,
    recordLength,
    bytes: tracksIn(parts.flatMap(({ section }) => section.extents)) * TRACK,
    ...more,
    details: { ...more.details, created: typeof created === "string" ? created : undefined },
  };
}

function ownEntry(file: DiskFile, { format, parts }: MiramContents): FileEntry {
  const start = format.variable ? DESCRIPTOR_SIZE : 0;
  const records = parts.reduce((sum, { label }) => sum + Math.max(0, label.records - label.emptySlots), 0);
  return entryOf(file, format.recordSize - start, {
    records,
    indexes: keysOf(format),
    details: { rcfm: format.variable ? "VAR" : "FIX", rcb: format.rcb },
  });
}

function miramReader(file: DiskFile, { form, provisional }: ReaderContext): FileReader {
  let known = ownContents(file);
  let audit: Audit | undefined;
  const guessed = file.parts[0].section.guess?.slots;
  const contents = (): MiramContents => (known ??= foreignContents(file, form ?? (guessed && formName(guessed))));
  const audited = (): Audit => (audit ??= new Audit(contents()));
  return {
    entry: known === undefined ? entryOf(file, labelledRecordSize(file)) : ownEntry(file, known),
    records(selection) {
      for (const choice of provisionalFor(contents(), selection.index !== undefined)) provisional.add(choice);
      if (!contents().isForeign) return miramRecords(audited(), selection);
      return selection.deleted === true ? [] : foreignRecords(contents());
    },
    regions: (pack) => miramRegions(contents(), pack),
    check() {
      if (contents().isForeign) return reportZeroed(contents(), () => foreignRecords(contents()));
      checkMiram(audited());
      const { keys, rcb, variable } = contents().format;
      // In any other file, the audit can tell a blank slot from a record.
      if (keys.length === 0 && !rcb && !variable) reportZeroed(contents(), () => miramRecords(audited(), {}));
    },
  };
}

function blockReader(file: DiskFile, { provisional }: ReaderContext): FileReader {
  const [first] = file.parts;
  return {
    entry: entryOf(file, recordSizeIn(first, 1, partitionBlocks(first, 1))),
    records({ deleted }) {
      provisional.add(`${file.name} is given as its blocks, as far as they hold data`);
      return deleted === true ? [] : blockRecords(file, partitionBlocks);
    },
    *regions(pack) {
      const part = file.parts.find((each) => each.pack === pack);
      if (part === undefined) return;
      for (const partition of PARTITIONS) {
        const blocks = partitionBlocks(part, partition);
        for (let block = 1, used = usedBlocks(part, blocks); block <= used; block++) {
          const extents = [{ offset: blocks.offsetOf(block), length: blocks.size }];
          yield { name: `${file.name} partition ${partition} block ${block}`, role: "data", extents, file: file.name };
        }
      }
    },
    check() {
      drain(blockRecords(file, partitionBlocks));
      for (const part of file.parts) checkUnreadBlocks(part, file.name);
    },
  };
}

function* libraryRegions(library: Library): Generator<PackRegion> {
  const { name: file, directory, text } = library;
  const partitions = [
    ["directory", "index", directoryBlock, directory],
    ["text", "data", libraryBlock, text],
  ] as const;
  for (const [what, role, layout, blocks] of partitions) {
    for (let block = 1; block <= blocks.count; block++) {
      const extents = sectorAt(blocks.offsetOf(block));
      if (library.isWritten(blocks, block))
        yield { name: `${file} ${what} block ${block}`, role, layout, extents, file };
    }
  }
}

/** The library itself, whose records are its blocks, and then each of its modules as `LIBRARY/MODULE`. */
function libraryReaders(file: DiskFile): FileReader[] {
  const library = new Library(file);
  for (const entry of library.part.pack.isSalvaged ? unlistedEntries(library) : []) {
    library.entries.push(entry);
    const message = `${file.name}/${entry.name} has no directory entry, and was found by its header; it may be an old copy`;
    library.report(rules.salvaged, entry.place, message, { file: `${file.name}/${entry.name}` });
  }
  const known: Readonly<Record<number, Blocks | undefined>> = {
    [DIRECTORY_PARTITION]: library.directory,
    [TEXT_PARTITION]: library.text,
  };
  const blocksOf = (part: Placed, partition: number): Blocks =>
    (part === library.part ? known[partition] : undefined) ?? partitionBlocks(part, partition);
  const all = new Modules(library);
  const taken = new Set<string>();
  const modules = all.entries.map((module): FileReader => {
    const [plain, organisation] = [`${file.name}/${module.name}`, String(module.type.name)];
    const found = TEXT_MODULES.includes(module.type.code) ? headerAt(library, module) : undefined;
    const header = found?.type.code === module.type.code ? found : undefined;
    const name = taken.has(plain) ? `${plain}.${organisation.split(" ")[0].toUpperCase()}` : plain;
    taken.add(plain);
    const aliases = all.namesOf(module).flatMap((own) => [`${file.name}/${own}`, own]);
    const details = {
      created: header?.date.includes("-") ? header.date : undefined,
      comment: header?.comment || undefined,
    };
    return {
      entry: { name, aliases, organisation, recordLength: 0, details },
      records: ({ deleted }, listed) => (deleted === true ? [] : moduleRecords(all, module, listed)),
      regions: () => [],
      check: (listed) => drain(moduleRecords(all, module, listed)),
    };
  });
  const isSound = (): boolean => {
    all.check();
    for (const { entry, check } of modules) check(entry.name);
    return !library.hasFindings && library.part.section.faults.length === 0;
  };
  const usedIn = (part: Placed, partition: number, blocks: Blocks): number => {
    const filled = usedBlocks(part, blocks);
    const own = part === library.part ? library.lastUsed(partition, filled) : filled;
    if (own === filled) return filled;
    // In a damaged library any block may be the last copy of something.
    const isGiven = !isSound();
    // A bad block of its own is the same cause, and has been reported.
    if (part.pack.hasReported(rules.libraryBlock, file.name)) return filled;
    const what = isGiven ? "which is given too, since the library is damaged" : "which is old, and is not given";
    const message = `partition ${partition} of ${file.name} has data after its last block, ${own}, ${what}`;
    const rule = isGiven ? asWarning(rules.librarySlack) : rules.librarySlack;
    part.pack.report(rule, blocks.offsetOf(own + 1), message, { file: file.name, cause: partition });
    return isGiven ? filled : own;
  };
  const whole: FileReader = {
    entry: entryOf(file, SECTOR, { organisation: "SAT library", details: { modules: modules.length } }),
    records: ({ deleted }) => (deleted === true ? [] : blockRecords(file, blocksOf, usedIn)),
    regions: (pack) => (pack === library.part.pack ? libraryRegions(library) : []),
    check() {
      all.check();
      drain(blockRecords(file, blocksOf, usedIn));
    },
  };
  return [whole, ...modules];
}

/** The file's own reader, which checks its labels too, and then those of any modules. */
export function readersOf(file: DiskFile, context: ReaderContext): FileReader[] {
  const isMiram = file.parts[0].section.label.type.name === "MIRAM";
  const [own, ...modules] = isLibrary(file)
    ? libraryReaders(file)
    : [(isMiram ? miramReader : blockReader)(file, context)];
  const check = (name: string): void => {
    for (const part of file.parts) if (part.section.guess === undefined) checkFileLabels(part, name);
    own.check(name);
    for (const part of file.parts) checkDumpedFile(part, name);
  };
  const doubt = file.parts[0].section.guess?.doubt;
  const records: FileReader["records"] =
    doubt === undefined ? own.records : (selection, name) => doubted(own.records(selection, name), doubt);
  return [{ ...own, records, check }, ...modules];
}
