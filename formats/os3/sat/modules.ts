import { concatBytes } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { Value } from "../../../codecs/layout.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import { diskRules } from "../checks/rules.ts";
import { entryTypes, libraryBlock, lineTypes, moduleHeader, textRecord } from "../layouts/library.ts";
import { SECTOR } from "../volume/geometry.ts";
import type { DirectoryEntry, Library } from "./library.ts";

const BLOCK_HEADER = libraryBlock.offsets.data;
const RECORD_HEADER = textRecord.offsets.data;

const TEXT_MODULES: readonly number[] = [entryTypes.source, entryTypes.proc];
const CODE_MODULES: readonly number[] = [entryTypes.object, entryTypes.phase];
/** The records that open or close something, and so end an object module or a phase. */
const BOUNDARIES: readonly number[] = [
  ...TEXT_MODULES,
  ...CODE_MODULES,
  entryTypes["block module"],
  entryTypes["group start"],
  entryTypes["group end"],
  entryTypes["end of file"],
];

/** The entries that stand for a module, and not for a name in one. */
export function modulesOf({ entries }: Library): DirectoryEntry[] {
  return entries.filter(({ type }) =>
    [...TEXT_MODULES, ...CODE_MODULES, entryTypes["block module"]].includes(type.code),
  );
}

/** Gives a module's own name, and for a proc the names under which it is called. */
export function moduleNames({ entries }: Library): (module: DirectoryEntry) => string[] {
  const placeOf = ({ block, offset }: DirectoryEntry): number => block * SECTOR + offset;
  const called = new Map<number, string[]>();
  for (const entry of entries.filter(({ type }) => type.code === entryTypes["proc name"])) {
    const names = called.get(placeOf(entry)) ?? [];
    names.push(entry.name);
    called.set(placeOf(entry), names);
  }
  return (module) => [module.name, ...(called.get(placeOf(module)) ?? [])];
}

interface StoredRecord {
  readonly type: number;
  /** With its length and type. */
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly doubt: string | undefined;
}

/** The text partition's records from a module's start, for as long as they can be followed. */
function* recordsFrom(library: Library, { block: first, offset: start }: DirectoryEntry): Generator<StoredRecord> {
  for (let block = first, at = start; ; block++, at = BLOCK_HEADER) {
    const bytes = library.block(library.text, block);
    if (bytes === undefined || bytes === "unwritten") return;
    const offset = library.text.offsetOf(block);
    const end = Math.min(SECTOR, BLOCK_HEADER + libraryBlock.get(bytes, 0, "used"));
    const doubt = library.part.pack.surface.doubt([{ offset, length: SECTOR }]);
    if (block === first && (at < BLOCK_HEADER || at >= end)) return;
    while (at < end) {
      const after = at + RECORD_HEADER + bytes[at + textRecord.offsets.length];
      const type = bytes[at + textRecord.offsets.type];
      if (after > end && type !== entryTypes["end of file"]) {
        const message = `a record runs past the used bytes of text block ${block} of ${library.name}; the rest of the block is lost`;
        library.report(diskRules.libraryBlock, offset + at, message, `text block ${block}`);
        break;
      }
      yield { type, bytes: bytes.subarray(at, after), offset: offset + at, doubt };
      at = after;
    }
  }
}

/** Each piece is its text's length less one, the blanks before the text, and the text. Undefined if one overruns. */
export function expandLine(pieces: Uint8Array): Uint8Array | undefined {
  const parts: Uint8Array[] = [];
  for (let at = 0; at < pieces.length;) {
    const after = at + 2 + pieces[at] + 1;
    if (after > pieces.length) return undefined;
    parts.push(new Uint8Array(pieces[at + 1]).fill(ebcdic037.space), pieces.subarray(at + 2, after));
    at = after;
  }
  return concatBytes(parts);
}

/** A source's or a proc's header, if it is where the directory says. It reports nothing. */
export function headerOf(
  library: Library,
  { type, block, offset }: DirectoryEntry,
): Value<typeof moduleHeader> | undefined {
  if (
    !TEXT_MODULES.includes(type.code) ||
    block < 1 ||
    block > library.text.count ||
    offset + moduleHeader.size > SECTOR
  )
    return undefined;
  const header = moduleHeader.decode(
    library.part.pack.surface.read(library.text.offsetOf(block) + offset, moduleHeader.size),
  );
  return header.type.code === type.code ? header : undefined;
}

function* lines(library: Library, entry: DirectoryEntry, records: Iterable<StoredRecord>): Generator<RecordRun> {
  let number = 1;
  for (const { type, bytes, offset, doubt } of records) {
    if (type !== lineTypes.line && type !== lineTypes["compressed line"]) return;
    const data = bytes.subarray(RECORD_HEADER);
    const line = type === lineTypes.line ? data : expandLine(data);
    const fault = `line ${number} of ${entry.name} cannot be expanded, and is given as it is stored`;
    if (line === undefined) library.report(diskRules.libraryBlock, offset, fault, entry.name);
    yield oneRecord(number++, line ?? data, { doubt: line === undefined ? fault : doubt });
  }
}

/** The lines of a source or a proc. Any other module's records come as they are stored, with length and type. */
export function* moduleRecords(library: Library, entry: DirectoryEntry): Generator<RecordRun> {
  const records = recordsFrom(library, entry);
  const opening = records.next();
  const isText = TEXT_MODULES.includes(entry.type.code);
  if (opening.done === true || (isText && opening.value.type !== entry.type.code)) {
    const isBlockSound = library.block(library.text, entry.block) !== undefined;
    const message = `the directory of ${library.name} puts ${entry.name} at byte ${entry.offset} of block ${entry.block}, where no such module starts`;
    // Where a block module's entry points is not known, so that is no fault.
    if (isBlockSound && entry.type.name !== "block module")
      library.report(diskRules.libraryDirectory, entry.place, message, entry.name);
    return;
  }
  if (isText) return yield* lines(library, entry, records);
  let number = 1;
  yield oneRecord(number++, opening.value.bytes, { doubt: opening.value.doubt });
  for (const { type, bytes, doubt } of records) {
    if (BOUNDARIES.includes(type)) return;
    yield oneRecord(number++, bytes, { doubt });
  }
}
