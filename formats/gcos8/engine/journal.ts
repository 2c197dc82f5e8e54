import { concatBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { packed72, packingNamed } from "../../../codecs/words36.ts";
import { draftArgument, imageArgument } from "../../media/arguments.ts";
import { mediumOf, wholeOrNothing, type Draft, type Image } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { listOf, objectWith } from "../../media/options.ts";
import { JOURNAL_MARK, JOURNAL_VERSION, journalHeader, type ImageKind } from "../layouts/journal.ts";
import { packWords, readWords } from "../volume/words.ts";
import { Intervals } from "./storage.ts";

export interface JournalEntry {
  readonly kind: ImageKind;
  readonly uniqueFileId: readonly number[];
  readonly interval: number;
  readonly words: readonly number[];
}

/** Each entry with the offset after it. Zeroes, or the end of the image, end the journal. */
function* scan(image: Image): Generator<{ entry: JournalEntry; end: number }> {
  const medium = mediumOf(image);
  for (let offset = 0; ;) {
    const head = medium.payload.read(offset, journalHeader.size);
    if (isFilledWith(head, 0)) return;
    const place = `${medium.name}: the journal entry at offset ${offset}`;
    if (head.length < journalHeader.size) throw new InputError(`${place} is cut short`);
    const { mark, version, kind, uniqueFileId, interval, length } = journalHeader.decode(head);
    if (mark !== JOURNAL_MARK) throw new InputError(`${place} does not start with "${JOURNAL_MARK}"`);
    if (version !== JOURNAL_VERSION) {
      throw new InputError(`${place} has version ${version}, and only version ${JOURNAL_VERSION} can be read`);
    }
    const words = readWords({ source: medium.payload, offset: offset + head.length, packing: packed72 }, 0, length);
    const size = head.length + packed72.sizeOf(length);
    if (words.length < length) throw new InputError(`${place} is cut short`);
    if (kind.name === null || length === 0 || damageIn(medium, offset, size) !== undefined) {
      throw new InputError(`${place} is damaged`);
    }
    offset += size;
    yield { entry: { kind: kind.name, uniqueFileId, interval, words }, end: offset };
  }
}

/** The entries of a before or after journal, oldest first. */
export function readJournal(journal: Image): JournalEntry[] {
  return Array.from(scan(imageArgument("the image of readJournal", journal)), ({ entry }) => entry);
}

/**
 * Puts one file's images into it, all or none: after images oldest first, which redoes the work, or before images
 * newest first, which undoes it. After images lengthen a tape as its loading did.
 */
export function applyJournal(entries: readonly JournalEntry[], file: Draft, packing?: string): void {
  listOf(objectWith("one that readJournal gave", "words"))("the entries of applyJournal", entries);
  draftArgument("the image of applyJournal", file);
  const [first] = entries;
  if (entries.some(({ kind, uniqueFileId }) => kind !== first.kind || `${uniqueFileId}` !== `${first.uniqueFileId}`)) {
    throw new InputError("the journal entries are of several files or kinds; pick those of one");
  }
  wholeOrNothing([file], () => {
    const added: Uint8Array[] = [];
    let intervals: Intervals | undefined;
    for (const { interval, words } of first?.kind === "before" ? entries.toReversed() : entries) {
      intervals = new Intervals(file, packingNamed(packing), words.length, added);
      // New blocks may be journalised out of order, but each has an entry.
      const isNew = first.kind === "after" && interval - intervals.count < entries.length - added.length;
      while (isNew && interval >= intervals.count && intervals.obstacleToGrowth === undefined) intervals.grow();
      if (interval >= intervals.count || !intervals.write(interval, words)) {
        throw new InputError(`${file.medium.name} cannot take control interval ${interval} of ${words.length} words`);
      }
    }
    if (added.length > 0) intervals?.storeAdded();
  });
}

/** Adds to a journal after whatever it already holds. */
export class Journal {
  #end = 0;

  constructor(readonly draft: Draft) {
    for (const { end } of scan(draft)) this.#end = end;
  }

  /** Says whether there was room. */
  append({ words, ...entry }: JournalEntry): boolean {
    const bytes = concatBytes([journalHeader.encode({ ...entry, length: words.length }), packWords(words, packed72)]);
    if (this.#end + bytes.length > this.draft.payload.size) return false;
    this.draft.payload.write(this.#end, bytes);
    this.#end += bytes.length;
    return true;
  }
}
