import { equalBytes } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { plural } from "../../../codecs/wording.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import type { Lost, Rule } from "../../media/findings.ts";
import { entryTypes, libraryBlock, lineTypes, moduleHeader, textRecord } from "../layouts/library.ts";
import { rules } from "../rules.ts";
import { SECTOR } from "../volume/geometry.ts";
import type { DirectoryEntry, Library } from "./library.ts";
import { BOUNDARIES, headerAt, isHeader, TEXT_MODULES, type Modules } from "./modules.ts";
import {
  BLOCK_HEADER,
  expandLine,
  isLine,
  isText,
  itemsIn,
  linesAt,
  positionOf,
  RECORD_HEADER,
  usedEnd,
  type Gap,
  type StoredRecord,
} from "./text.ts";

const GAP_TEXTS: Record<Gap["fault"], string> = {
  unwritten: "is blank, or past the partition",
  absent: "is not in the image",
  misnumbered: "has another number, and no sound records",
  overrun: "has a record that runs past its used bytes",
  zeroes: "has zeroes among its used bytes",
};

const AFTER_A_GAP = "records before it are lost, so its number may be too low";

/** Whether a record's data could be a line, so that its type may be spoilt. */
function holdsText({ bytes }: StoredRecord): boolean {
  const data = bytes.subarray(RECORD_HEADER);
  return data.length > 0 && (isText(data) || isText(expandLine(data))) && !ebcdic037.decode(data).includes("ENDLIB");
}

/** Reads one module once. Its findings go under `file`, the name by which it is listed. */
class ModuleReader {
  readonly #library: Library;
  readonly #isText: boolean;
  #number = 1;
  #isAfterGap = false;

  constructor(
    private readonly modules: Modules,
    private readonly entry: DirectoryEntry,
    private readonly file: string,
  ) {
    this.#library = modules.library;
    this.#isText = TEXT_MODULES.includes(entry.type.code);
  }

  *read(): Generator<RecordRun> {
    const { block: first, offset: start } = this.entry;
    if (!this.#opens()) return;
    for (let block = first; ; block++) {
      let doubt: string | undefined | null = null;
      for (const item of itemsIn(this.#library, block, block === first ? start : BLOCK_HEADER)) {
        if ("fault" in item) {
          if (this.#crosses(item)) break;
          return;
        }
        const isOpening = item.position === positionOf(this.entry);
        if (!isOpening && this.#endsAt(item)) return;
        if (doubt === null) doubt = this.#blockDoubt(block);
        const ownDoubt = this.#lengthDoubt(item, isOpening);
        if (!isOpening || !this.#isText) yield this.#record(item, ownDoubt ?? doubt);
      }
      this.#checkUnused(block);
    }
  }

  #report(rule: Rule, position: number, message: string, lost?: Lost): void {
    const library = this.#library;
    const block = Math.floor(position / SECTOR);
    const offset = library.offsetOf(library.text, block) + (position % SECTOR);
    library.report(rule, offset, `text block ${block} of ${library.name} ${message}`, { file: this.file, lost });
  }

  /** Whether the module starts where its entry says. A header is known by its type or by its name. */
  #opens(): boolean {
    const [library, { name, type, block, offset, place }] = [this.#library, this.entry];
    const item = offset < BLOCK_HEADER ? undefined : itemsIn(library, block, offset).next().value;
    const header = this.#isText ? headerAt(library, this.entry) : undefined;
    const [isTyped, isNamed] = [header?.type.code === type.code, header?.name === name];
    const isThere = item !== undefined && !("fault" in item) && (!this.#isText || isTyped || isNamed);
    const where = `the directory of ${library.name} puts ${name} at byte ${offset} of block ${block}`;
    if (isThere && header !== undefined && !(isTyped && isNamed)) {
      const other = isTyped ? `the name ${JSON.stringify(header.name)}` : "another type";
      library.report(rules.libraryEntry, place, `${where}, whose header has ${other}`, { file: this.file });
    }
    // Where a block module's entry points is not known, so that is no fault.
    if (isThere || type.name === "block module") return isThere;
    const why = library.lacks(library.text, block) ? "which is not in the image" : "where no such module starts";
    library.report(rules.libraryDirectory, place, `${where}, ${why}`, { file: this.file, lost: {} });
    return false;
  }

  /** Reports a gap that costs the module something, and says whether the module may go on after it. */
  #crosses({ position, fault }: Gap): boolean {
    const [library, block] = [this.#library, Math.floor(position / SECTOR)];
    const mark = this.modules.markFrom(position);
    if (mark === position) return false;
    const isFollowed = block < library.text.count && library.isWritten(library.text, block + 1);
    const isNeeded = mark !== undefined && Math.floor(mark / SECTOR) <= library.text.count + 1;
    if (fault === "unwritten" && !isFollowed && !isNeeded) return false;
    const rule = fault === "absent" ? rules.dataMissing : rules.libraryBlock;
    const place = fault === "overrun" || fault === "zeroes" ? position : block * SECTOR;
    this.#report(rule, place, `${GAP_TEXTS[fault]}, after record ${this.#number - 1} of ${this.entry.name}`, {});
    this.#isAfterGap = true;
    return isFollowed && (mark === undefined || mark >= (block + 1) * SECTOR);
  }

  #endsAt(record: StoredRecord): boolean {
    const { position, type, rest } = record;
    const next = this.modules.starts.get(position);
    if (!this.#isText) {
      if (next !== undefined && !BOUNDARIES.includes(type))
        this.#report(rules.libraryEntry, position, `has no header where ${next.name} ends ${this.entry.name}`);
      return next !== undefined || BOUNDARIES.includes(type);
    }
    if (isLine(type)) return next !== undefined && headerAt(this.#library, next)?.name === next.name;
    if (this.modules.markFrom(position) === position || isHeader(record)) return true;
    const isLast = !isLine(rest[textRecord.offsets.type]);
    const isEnd = type === entryTypes["end of file"];
    if (!BOUNDARIES.includes(type) || holdsText(record) || !(isLast || isEnd)) return false;
    const isExpected = isEnd
      ? this.modules.markFrom(position) === undefined
      : type === entryTypes["block module"] && this.modules.hasBlockModules;
    const message = `ends ${this.entry.name} with a record of type ${type.toString(16)} hex, to which no entry points`;
    if (!isExpected) this.#report(rules.libraryEntry, position, message);
    return true;
  }

  #blockDoubt(block: number): string | undefined {
    const { text, part } = this.#library;
    const offset = text.offsetOf(block);
    const number = libraryBlock.get(part.pack.surface.read(offset, SECTOR), 0, "number");
    if (number === block) return part.pack.surface.doubt([{ offset, length: SECTOR }]);
    this.#report(rules.libraryBlock, block * SECTOR, `is numbered ${number}`);
    return `its block is numbered ${number}, not ${block}`;
  }

  /** A length that is too great takes in the next records, and shows nothing else if it ends where one of them does. */
  #lengthDoubt({ position, bytes }: StoredRecord, isOpening: boolean): string | undefined {
    const mark = this.modules.markFrom(position + 1);
    const next = mark !== undefined && mark < position + bytes.length ? this.modules.starts.get(mark) : undefined;
    let isTooLong = next !== undefined && headerAt(this.#library, next)?.name === next.name;
    const from = isOpening ? moduleHeader.size : RECORD_HEADER;
    for (let at = from; this.#isText && !isTooLong && at < bytes.length - RECORD_HEADER; at++)
      isTooLong =
        isLine(bytes[at + textRecord.offsets.type]) &&
        linesAt(bytes, at).end === bytes.length &&
        (isOpening || isText(bytes.subarray(from, at)));
    if (!isTooLong) return undefined;
    this.#report(rules.libraryText, position, `has a record of ${this.entry.name} that seems to take in the next`);
    return "its length seems to take in the records after it";
  }

  /** A buffer that was used again leaves an earlier block's lines past the used bytes; other lines are left behind. */
  #checkUnused(block: number): void {
    const library = this.#library;
    const bytes = this.#isText ? library.block(library.text, block) : undefined;
    if (bytes === undefined) return;
    const start = usedEnd(bytes);
    const { count, end } = linesAt(bytes, start);
    const isStale = (earlier: Uint8Array | undefined): boolean =>
      earlier !== undefined && equalBytes(earlier.subarray(start, end), bytes.subarray(start, end));
    if (count === 0 || [1, 2].some((back) => isStale(library.block(library.text, block - back)))) return;
    const message = `has ${plural(count, "line")} past its used bytes, after line ${this.#number - 1} of ${this.entry.name}; extracting ${library.name} itself gives them as they are stored`;
    this.#report(rules.libraryText, positionOf({ block, offset: start }), message);
  }

  #record({ position, type, bytes }: StoredRecord, known: string | undefined): RecordRun {
    const number = this.#number++;
    const data = this.#isText ? bytes.subarray(RECORD_HEADER) : bytes;
    const line = this.#isText && type === lineTypes["compressed line"] ? expandLine(data) : data;
    let doubt = known ?? (this.#isAfterGap ? AFTER_A_GAP : undefined);
    if (line === undefined || (this.#isText && !isLine(type))) {
      const fault = line === undefined ? "cannot be expanded" : `has the unknown type ${type.toString(16)} hex`;
      doubt = `line ${number} of ${this.entry.name} ${fault}, and is given as it is stored`;
      this.#report(line === undefined ? rules.libraryBlock : rules.libraryText, position, `has a fault: ${doubt}`);
    }
    return oneRecord(number, line ?? data, { doubt });
  }
}

/** The lines of a source or a proc. Any other module's records come as they are stored, with length and type. */
export function moduleRecords(modules: Modules, entry: DirectoryEntry, file: string): Iterable<RecordRun> {
  return new ModuleReader(modules, entry, file).read();
}
