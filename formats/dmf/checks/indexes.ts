import type { Rule } from "../../media/findings.ts";
import { rules } from "../rules.ts";
import type { Fault } from "../volume/faults.ts";
import { firstDescent, keysOf, readEntries, type IndexEntry } from "../volume/indexes.ts";
import type { IndexLabel } from "../volume/labels.ts";
import type { Pack } from "../volume/pack.ts";
import { DATA, END, isInside, LINK_AT, parseLink, SECTOR, sectorsPerRecord } from "../volume/sectors.ts";
import { recordsOf, type SurveyedFile, type SurveyedIndex } from "../volume/surveyed.ts";

/** The key of the record that a sector links to, wherever that is. */
function keyAfter(pack: Pack, prior: number, label: IndexLabel): string | undefined {
  const sectors: number[] = [];
  for (let at = prior; sectors.length * DATA < label.keyDisplacement + label.keyLength; sectors.push(at)) {
    at = isInside(pack, at) ? parseLink(pack.read(at), LINK_AT) : END;
    if (!isInside(pack, at)) return undefined;
  }
  return keysOf(pack, [sectors], label)[0];
}

/** That an entry holds the sector before its record is only inferred. */
function pointsAtRecords(
  entries: readonly IndexEntry[],
  records: readonly (readonly number[])[],
  keys: readonly string[],
): boolean {
  const keyAt = new Map(records.map(([first], at) => [first, keys[at]]));
  return entries.length > 0 && entries.every(({ key, prior }) => keyAt.get(prior) === key);
}

function hasGaps({ label, data }: SurveyedFile): boolean {
  return data.sectors.some((sector, at) => sector !== label.sector + 1 + at);
}

/** Compares an index with its file. If either chain is broken, that is the cause to report, and this finds nothing. */
export function indexFaults(pack: Pack, file: SurveyedFile, { label, entries: chain }: SurveyedIndex): Fault[] {
  if (label.problem !== undefined || chain.fault !== undefined || file.data.fault !== undefined) return [];
  const records = recordsOf(file);
  if (records.length * sectorsPerRecord(file.label.recordSize) !== file.data.sectors.length) return [];
  const keys = keysOf(pack, records, label);
  const entries = readEntries(pack, chain.sectors, label.keyLength);
  const recordAfter = new Map(records.map((sectors, at) => [sectors[sectors.length - 1], at + 1])).set(END, 0);
  const starts = entries.map(({ prior }) => recordAfter.get(prior) ?? -1);

  const where = { file: file.name, cause: label.sector };
  const ofEntry = (rule: Fault["rule"], { key, sector, offset }: IndexEntry, what: string): Fault => ({
    ...where,
    rule,
    offset: sector * SECTOR + offset - key.length,
    message: `${chain.title}: the entry for ${JSON.stringify(key)} ${what}`,
  });
  const ofRecord = (rule: Fault["rule"], at: number, what: string): Fault => ({
    ...where,
    rule,
    offset: records[at][0] * SECTOR,
    message: `${chain.title}: record ${at + 1}, with the key ${JSON.stringify(keys[at])}, ${what}`,
  });

  if (pointsAtRecords(entries, records, keys)) {
    const message = `${chain.title} holds each record's own sector, not the one before, so the engine cannot use it`;
    return [{ ...where, rule: rules.otherLayout, offset: label.sector * SECTOR, message }];
  }
  const lastWithKey = new Map(keys.map((key, at) => [key, at]));
  const astray = entries.filter((_, at) => starts[at] < 0);
  if (astray.length > 0) {
    return astray.map((entry) => {
      const { key, prior } = entry;
      if (keyAfter(pack, prior, label) !== key) return ofEntry(rules.indexPointer, entry, "leads out of the file");
      const what =
        "leads to its record, which by the file's chain and record size is none; extract --salvage may give it";
      const lost = lastWithKey.has(key) ? undefined : { records: [{ key: key.trimEnd() }] };
      return { ...ofEntry(rules.indexPointer, entry, what), lost };
    });
  }
  const misplaced = firstDescent(entries.map(({ key }) => key));
  if (misplaced >= 0) return [ofEntry(rules.indexOrder, entries[misplaced], "follows a higher one")];
  const descent = label.inSequence ? firstDescent(keys) : -1;
  if (descent >= 0) return [ofRecord(rules.keySequence, descent, "follows a higher key, so READ cannot find it")];

  // In a file that is in key order a search runs on from the entry; in any other it looks at one record.
  const finds = ({ key }: IndexEntry, at: number): boolean =>
    label.inSequence ? (lastWithKey.get(key) ?? -1) >= starts[at] : keys[starts[at]] === key;
  const indexed = new Set(starts.filter((_, at) => finds(entries[at], at)));
  const unindexed = label.inSequence ? [] : [...keys.keys()].filter((at) => !indexed.has(at));
  const stale = entries.filter((entry, at) => !finds(entry, at));
  // DLETE leaves an entry behind and a gap in the file's sectors, and PUT adds records after the indexed ones.
  const isFromUse = label.inSequence
    ? hasGaps(file) || entries.every((entry, at) => finds(entry, at) || starts[at] === records.length)
    : unindexed.every((at) => at >= indexed.size) && (stale.length === 0 || unindexed.length === 0 || hasGaps(file));
  const rule: Rule = isFromUse ? { ...rules.staleIndex, severity: "note" } : rules.staleIndex;
  if (stale.length > 0) return stale.map((entry) => ofEntry(rule, entry, "leads to no record with that key"));
  return unindexed.map((at) => ofRecord(rule, at, "has no entry"));
}
