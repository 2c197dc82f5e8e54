import { compareBytes, equalBytes } from "../../../codecs/bytes.ts";
import type { Rule } from "../../media/findings.ts";
import { labelOffset, type MiramContents } from "../miram/contents.ts";
import { dueEntries, storedIndex, type Entries, type StoredIndex } from "../miram/entries.ts";
import { IndexFault, isIndexOnly, recordOf } from "../miram/index-node.ts";
import { nextFreeBlock } from "../miram/index-reader.ts";
import { diskRules } from "./rules.ts";

export interface IndexAudit {
  /** What the index should hold, in order. */
  readonly due: Entries;
  readonly isSound: boolean;
}

function reportFault(contents: MiramContents, { message, block }: IndexFault, cause: string | number): void {
  const stretch = contents.index.locate(block);
  const part = stretch?.part ?? contents.parts[0];
  part.pack.report(diskRules.index, stretch?.spans[0].offset ?? labelOffset(part), message, {
    file: contents.name,
    cause,
  });
}

export function reportAtRecord(
  contents: MiramContents,
  rule: Rule,
  record: number,
  message: string,
  cause?: number,
): void {
  const stretch = contents.data.locate(record);
  const part = stretch?.part ?? contents.parts[0];
  part.pack.report(rule, stretch?.spans[0].offset ?? part.section.labels[0], message, { file: contents.name, cause });
}

function firstDifference(
  { entries, blocks }: StoredIndex,
  due: Entries,
): readonly [text: string, block: number] | undefined {
  if (equalBytes(entries.bytes, due.bytes)) return undefined;
  let at = 0;
  while (at < entries.count && at < due.count && equalBytes(entries.at(at), due.at(at))) at++;
  const isLacking = at === entries.count || (at < due.count && compareBytes(due.at(at), entries.at(at)) < 0);
  const text = isLacking
    ? `lacks the key of record ${recordOf(due.at(at))}`
    : `has a key that record ${recordOf(entries.at(at))} does not`;
  return [text, blocks[Math.min(at, blocks.length - 1)] ?? 0];
}

/** Compares one index with the records, and reports its first fault. */
export function auditIndex(contents: MiramContents, keyNumber: number, seen?: Set<number>): IndexAudit {
  // The blocks are numbered across the volumes, so with one missing none can be found.
  if (!contents.isWhole) return { due: dueEntries(contents, keyNumber), isSound: true };
  const stored = storedIndex(contents, keyNumber, seen);
  const due = dueEntries(contents, keyNumber, stored.entries);
  const counted = contents.head.keys[keyNumber - 1].entries;
  const miscount = [`has ${due.count} entries, but its label counts ${counted}`, 0] as const;
  const difference = firstDifference(stored, due) ?? (counted === due.count ? undefined : miscount);
  const fault =
    stored.faults.at(0) ??
    (difference && new IndexFault(`index ${keyNumber} of ${contents.name} ${difference[0]}`, difference[1]));
  // Where the labels or the image have already failed, the index only shows the same cause again.
  if (fault !== undefined && contents.isIntact) reportFault(contents, fault, keyNumber);
  const repeat = contents.format.keys[keyNumber - 1].duplicates || fault !== undefined ? undefined : due.firstRepeat();
  if (repeat !== undefined) {
    const message = `records ${repeat.join(" and ")} of ${contents.name} have the same key ${keyNumber}, which is NDUP`;
    reportAtRecord(contents, diskRules.duplicateKey, repeat[1], message, keyNumber);
  }
  return { due, isSound: fault === undefined };
}

export function indexOnlyCount(indexes: readonly Entries[]): number {
  let count = 0;
  for (const entries of indexes)
    for (let at = 0; at < entries.count; at++) count += Number(isIndexOnly(entries.at(at)));
  return count;
}

/** `seen` has the blocks of the trees. With the free ones they must be all that there are. */
function accountFault(contents: MiramContents, seen: Set<number>, indexOnly: number): IndexFault | undefined {
  const { head, index, name } = contents;
  try {
    for (let block = head.freeBlock; block !== 0; block = nextFreeBlock(contents, block)) {
      if (seen.has(block)) return new IndexFault(`the free index blocks of ${name} lead back to block ${block}`, block);
      seen.add(block);
    }
  } catch (error) {
    if (error instanceof IndexFault) return error;
    throw error;
  }
  if (seen.size !== index.count)
    return new IndexFault(`${index.count - seen.size} index blocks of ${name} are neither used nor free`, 0);
  if (indexOnly === head.indexOnlyEntries) return undefined;
  return new IndexFault(
    `${name} has ${indexOnly} index-only entries, but its label counts ${head.indexOnlyEntries}`,
    0,
  );
}

/** Checks all of a file's indexes, and says whether they are sound. */
export function checkIndexes(contents: MiramContents): boolean {
  if (!contents.isWhole) return true;
  const seen = new Set<number>();
  let [isSound, indexOnly] = [true, 0];
  for (let keyNumber = 1; keyNumber <= contents.format.keys.length; keyNumber++) {
    const audit = auditIndex(contents, keyNumber, seen);
    isSound &&= audit.isSound;
    indexOnly += indexOnlyCount([audit.due]);
  }
  const fault = isSound ? accountFault(contents, seen, indexOnly) : undefined;
  if (fault !== undefined && contents.isIntact) reportFault(contents, fault, "blocks");
  return isSound && fault === undefined;
}
