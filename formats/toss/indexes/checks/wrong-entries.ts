/** What entries that do not match their records can tell of the cause. */
import { equalBytes } from "../../../../codecs/bytes.ts";
import { keyOf, type Key } from "../../../access/keys.ts";
import type { Lost } from "../../../media/findings.ts";
import { FREE, type RecordFile } from "../../volume/record-file.ts";
import { compareKeys, keyAsText } from "../key-bytes.ts";
import type { IndexEntry } from "../record-index.ts";

type Claim = Pick<IndexEntry, "key" | "record">;

/** Fewer entries than this could agree on another place by chance. */
const CONVINCING = 4;

function isInFile(data: RecordFile, { record }: Pick<Claim, "record">): boolean {
  return record >= 1 && record <= data.capacity;
}

export function isFreeRecord(data: RecordFile, record: number): boolean {
  return isInFile(data, { record }) && data.status(record) === FREE;
}

/** Whether an entry would match its record, were that not marked free. */
export function isFreedRecordOf(data: RecordFile, key: Key, entry: Claim): boolean {
  return isFreeRecord(data, entry.record) && equalBytes(keyOf(key, data.read(entry.record)), entry.key);
}

/** For an entry whose key no other record has: whether its own record is now free, or has zeroes over its key. */
export function isLastTrace(data: RecordFile, key: Key, entry: Claim): boolean {
  if (!isInFile(data, entry)) return false;
  if (data.status(entry.record) === FREE) return true;
  const own = keyOf(key, data.read(entry.record));
  return !equalBytes(own, entry.key) && own.every((byte, at) => byte === entry.key[at] || byte === 0);
}

export function lossOf({ key, record }: Claim): Lost {
  return { records: [{ number: record, key: keyAsText(key) }] };
}

/** Another offset at which each of these entries' records has the entry's key. */
export function commonKeyOffset(data: RecordFile, { items }: Key, entries: readonly Claim[]): number | undefined {
  if (items.length > 1 || entries.length < CONVINCING || !entries.every((entry) => isInFile(data, entry)))
    return undefined;
  const [{ offset: defined, length }] = items;
  const holdsKeys = (offset: number): boolean =>
    entries.every(({ key, record }) => compareKeys(key, 0, data.read(record), offset, length) === 0);
  const isVaried = entries.some(({ key }) => !equalBytes(key, entries[0].key));
  if (!isVaried || holdsKeys(defined)) return undefined;
  for (let offset = 0; offset + length <= data.recordLength; offset++) if (holdsKeys(offset)) return offset;
  return undefined;
}
