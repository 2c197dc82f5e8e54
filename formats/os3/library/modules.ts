// A library's modules, by its directory and by the headers in its text.
import { firstReached } from "../../../codecs/bisect.ts";
import type { Value } from "../../../codecs/layout.ts";
import { plural } from "../../../codecs/wording.ts";
import { entryTypes, moduleHeader } from "../layouts/library.ts";
import { rules } from "../rules.ts";
import { SECTOR } from "../volume/geometry.ts";
import { reportLacking } from "../volume/presence.ts";
import type { DirectoryEntry, Library } from "./library.ts";
import { BLOCK_HEADER, isLine, isText, itemsIn, positionOf, type StoredRecord } from "./text.ts";

export const TEXT_MODULES: readonly number[] = [entryTypes.source, entryTypes.proc];
const MODULES: readonly number[] = [...TEXT_MODULES, entryTypes.object, entryTypes.phase, entryTypes["block module"]];
/** The records that open or close something, and so end a module. */
export const BOUNDARIES: readonly number[] = [
  ...MODULES,
  entryTypes["group start"],
  entryTypes["group end"],
  entryTypes["end of file"],
];

type Header = Value<typeof moduleHeader>;

/** Whether a record has the type, the length and a name such as open a source or a proc. */
export function isHeader({ type, bytes }: Pick<StoredRecord, "type" | "bytes">): boolean {
  const name = bytes.subarray(moduleHeader.offsets.name, moduleHeader.offsets.name + moduleHeader.sizes.name);
  return TEXT_MODULES.includes(type) && bytes.length === moduleHeader.size && isText(name);
}

/** What an entry points to, taken for a source's or a proc's header. It reports nothing. */
export function headerAt(library: Library, { block, offset }: DirectoryEntry): Header | undefined {
  const bytes = offset + moduleHeader.size > SECTOR ? undefined : library.block(library.text, block);
  return bytes && moduleHeader.decode(bytes, offset);
}

/** Entries for the sources and procs that only the text shows. A deleted module is not among them. */
export function unlistedEntries(library: Library): DirectoryEntry[] {
  const known = new Set([...library.entries, ...library.deleted].map(positionOf));
  const end = library.end === undefined ? Infinity : positionOf(library.end);
  const entries: DirectoryEntry[] = [];
  for (let block = 1; block <= library.text.count; block++) {
    for (const item of itemsIn(library, block, BLOCK_HEADER)) {
      if ("fault" in item || !isHeader(item) || known.has(item.position) || item.position > end) continue;
      const [{ name, type }, offset] = [moduleHeader.decode(item.bytes), item.position % SECTOR];
      entries.push({
        name,
        type: type as DirectoryEntry["type"],
        block,
        offset,
        place: library.text.offsetOf(block) + offset,
      });
    }
  }
  return entries;
}

/** The entries that stand for a module, and where the directory says that things start in the text. */
export class Modules {
  readonly entries: readonly DirectoryEntry[];
  readonly hasBlockModules: boolean;
  /** Each module by its position. */
  readonly starts: ReadonlyMap<number, DirectoryEntry>;
  /** Where modules, groups and deleted modules start and where the text ends, in order. */
  readonly #marks: readonly number[];
  readonly #called = new Map<number, string[]>();
  #astray: ReadonlySet<string> | undefined;

  constructor(readonly library: Library) {
    const typed = new Set(library.entries.filter(({ type }) => MODULES.includes(type.code)).map(positionOf));
    this.entries = library.entries
      .map((entry) => this.#retyped(entry, typed))
      .filter(({ type }) => MODULES.includes(type.code));
    // Where a block module's entry points is not known.
    const placed = this.entries.filter(({ type }) => type.name !== "block module");
    this.hasBlockModules = placed.length < this.entries.length;
    this.starts = new Map(placed.map((entry) => [positionOf(entry), entry]));
    const groups = library.entries.filter(({ type }) => type.name === "group start" || type.name === "group end");
    const marked = [...placed, ...groups, ...library.deleted, ...(library.end === undefined ? [] : [library.end])];
    this.#marks = marked
      .filter(({ block }) => block > 0)
      .map(positionOf)
      .sort((left, right) => left - right);
    for (const entry of library.entries.filter(({ type }) => type.name === "proc name")) {
      const names = this.#called.get(positionOf(entry)) ?? [];
      names.push(entry.name);
      this.#called.set(positionOf(entry), names);
    }
  }

  /** A module's own name, and for a proc the names under which it is called. */
  namesOf(module: DirectoryEntry): string[] {
    return [module.name, ...(this.#called.get(positionOf(module)) ?? [])];
  }

  /** The first place that the directory points to, at or after a position. */
  markFrom(position: number): number | undefined {
    return this.#marks.at(firstReached(this.#marks.length, (at) => this.#marks[at] >= position));
  }

  /** Looks through the text for blocks that are gone, and for sources and procs that the directory lacks. */
  check(): void {
    const { library } = this;
    const deleted = library.deleted.filter((entry) => headerAt(library, entry)?.name === entry.name);
    const known = new Set([...this.entries, ...deleted].map(positionOf));
    const lastNeeded = [...this.starts.values()].reduce((last, { block }) => Math.max(last, block), 0);
    const end = library.end && positionOf(library.end);
    let stray: { record: StoredRecord; lines: number } | undefined;
    const close = (): void => {
      if (stray !== undefined) this.#reportStray(stray.record, stray.lines);
      stray = undefined;
    };
    for (let block = 1; block <= library.text.count; block++) {
      for (const item of itemsIn(library, block, BLOCK_HEADER)) {
        if (!("fault" in item) && isLine(item.type)) {
          if (stray !== undefined) stray.lines++;
          continue;
        }
        close();
        if ("fault" in item) {
          if (item.fault === "overrun" || item.fault === "zeroes") continue;
          if (block > lastNeeded && !this.#isFollowed(block)) return;
          if (item.fault !== "misnumbered") this.#reportGone(block);
        } else if (isHeader(item) && !known.has(item.position)) stray = { record: item, lines: 0 };
        // Packing a library leaves old text after its end.
        else if (block >= lastNeeded && (item.position === end || item.type === entryTypes["end of file"])) return;
      }
    }
    close();
    // The text runs to the partition's end, and the directory points further.
    const message = `the directory of ${library.name} needs text block ${lastNeeded}, and its table gives it ${library.text.count}`;
    if (
      lastNeeded > library.text.count &&
      (library.text.count === 0 || library.isWritten(library.text, library.text.count))
    )
      library.report(rules.libraryDirectory, library.offsetOf(library.text, lastNeeded), message, { lost: {} });
  }

  #isFollowed(block: number): boolean {
    const { library } = this;
    return block < library.text.count && library.isWritten(library.text, block + 1);
  }

  #reportGone(block: number): void {
    const { library } = this;
    const offset = library.text.offsetOf(block);
    if (reportLacking(library.part, library.name, [{ offset, length: SECTOR }])) return;
    library.report(rules.libraryBlock, offset, `text block ${block} of ${library.name} is blank`, { lost: {} });
  }

  #reportStray({ position, bytes }: StoredRecord, lines: number): void {
    const { library } = this;
    const [block, { name }] = [Math.floor(position / SECTOR), moduleHeader.decode(bytes)];
    // Reading the module reports an entry that points astray.
    this.#astray ??= new Set(
      this.entries.flatMap((entry) =>
        TEXT_MODULES.includes(entry.type.code) && headerAt(library, entry)?.name !== entry.name ? [entry.name] : [],
      ),
    );
    if (this.#astray.has(name)) return;
    const message = `text block ${block} of ${library.name} starts a module ${name} of ${plural(lines, "line")}, which has no directory entry; extracting ${library.name} itself gives it as it is stored`;
    library.report(rules.libraryEntry, library.text.offsetOf(block) + (position % SECTOR), message, {
      cause: position,
    });
  }

  /** An entry that points to a source or a proc of its own name is that module's, whatever its type. */
  #retyped(entry: DirectoryEntry, typed: ReadonlySet<number>): DirectoryEntry {
    const { library } = this;
    const { type, name, place } = entry;
    const isSpare = !MODULES.includes(type.code) && typed.has(positionOf(entry));
    const header = isSpare || type.name === "block module" ? undefined : headerAt(library, entry);
    const isOwn = header?.name === name && TEXT_MODULES.includes(header.type.code);
    if (isOwn ? header.type.code === type.code : type.name !== null) return entry;
    const what = isOwn
      ? `but its text is a ${header.type.name}, and is read as one`
      : "which is not known, so it is not read";
    const message = `the entry for ${name} in ${library.name} has the type ${type.code.toString(16)} hex, ${what}`;
    library.report(rules.libraryEntry, place, message, { cause: place });
    return isOwn ? { ...entry, type: header.type as DirectoryEntry["type"] } : entry;
  }
}
