import { concatBytes, toHex, writeUint } from "../../../codecs/bytes.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { Input } from "../../../codecs/layout.ts";
import { aString } from "../../media/options.ts";
import { catalogueEntry, directoryEntry, END_MARK, FILE_TYPES } from "../layouts/directory.ts";
import { volumeLabel } from "../layouts/label.ts";
import { DATA_SIZE, SECTOR_CORE, sectorHeader } from "../layouts/sector-header.ts";
import { inSectors } from "./blocking.ts";
import { ENTRIES_IN_SECTOR } from "./directory.ts";
import type { Bitab } from "./disc/bitab.ts";
import { CORE_ONLY } from "./label.ts";

/** What written bytes rest on, in the words of messages. */
export const CHOICES = {
  bitab: "the order of BITAB's bits",
  catalogue: "the catalogue's place (sector 7) and entry",
  entry: "the four words of a directory entry",
  header: "the user's name as the first entry of a disc's directory",
  endOfFile: "an empty sector as the only end-of-file mark",
  backPointer: "back pointers that count from the first data sector",
  deletion: "a deleted name's first two letters kept in its entry",
  tape: "the label's granule and each user in a tape file of their own",
} as const;

export const DEFAULT_USER = "SYSTEM";

export type LabelFields = Input<typeof volumeLabel>;

export function wordsOf(words: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(words.length * 2);
  words.forEach((word, index) => writeUint(bytes, 2 * index, 2, word));
  return bytes;
}

/** A sector's header and data. */
export function sectorOf(
  cylinder: number,
  data: Uint8Array = new Uint8Array(0),
  used: number = data.length,
): Uint8Array {
  const sector = new Uint8Array(SECTOR_CORE);
  sector.set(concatBytes([sectorHeader.encode({ cylinder, used }), data]));
  return sector;
}

/** The sectors, `most` at most, that hold some entries and, if there is room, the end mark. */
export function entrySectors(entries: readonly Uint8Array[], most: number): Uint8Array[] {
  const end = entries.length < most * ENTRIES_IN_SECTOR ? [wordsOf([END_MARK])] : [];
  return inSectors(concatBytes([...entries, ...end])).map((data) => sectorOf(0, data, DATA_SIZE));
}

export function headerEntry(user: string): Uint8Array {
  const { name } = directoryEntry.sizes;
  return directoryEntry.encode({ name: user.slice(0, name), type: user.slice(name) });
}

export function labelSector(fields: LabelFields, { bytes }: Bitab): Uint8Array {
  const bitab = toHex(bytes).padEnd(2 * volumeLabel.sizes.bitab, "0");
  return volumeLabel.encode({ ...fields, bitabLength: bytes.length, bitab }, CORE_ONLY);
}

/** A name in capitals. The monitor's own rules are not known; these keep a name fit to list and to type. */
export function checkedName(what: string, name: string, longest: number): string {
  const capitals = aString(`a ${what}`, name).toUpperCase();
  if (/^[A-Z0-9:$#@_-]+$/.test(capitals) && capitals.length <= longest) return capitals;
  throw new UsageError(`"${name}" is no ${what}: that is 1 to ${longest} letters, digits or : $ # @ _ -`);
}

export function checkedUser(name: string | number): string {
  return checkedName("user name", String(name), catalogueEntry.sizes.user);
}

export interface FileName {
  readonly user: string | undefined;
  readonly name: string;
  readonly type: string;
}

/** Reads `[USER/]NAME[.TYPE]`. */
export function parseFileName(text: string, usualType: string): FileName {
  const [, user, name, type = usualType] = /^(?:([^/]*)\/)?([^.]*)(?:\.(.*))?$/s.exec(text) ?? [];
  if (!FILE_TYPES.includes(type.toUpperCase())) {
    throw new UsageError(`"${text}" has the type "${type}"; a file is NAME.TYPE, with one of ${FILE_TYPES.join(", ")}`);
  }
  return {
    user: user === undefined ? undefined : checkedUser(user),
    name: checkedName("file name", name, directoryEntry.sizes.name),
    type: type.toUpperCase(),
  };
}
