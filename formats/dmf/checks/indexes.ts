import { firstDescent, keysOf, readEntries, type IndexEntry } from "../volume/indexes.ts";
import type { Pack } from "../volume/pack.ts";
import { END, SECTOR, sectorsPerRecord } from "../volume/sectors.ts";
import { recordsOf, type SurveyedFile, type SurveyedIndex } from "../volume/survey.ts";
import { rules, type Fault } from "./rules.ts";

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

  const astray = entries.filter((_, at) => starts[at] < 0);
  if (astray.length > 0) return astray.map((entry) => ofEntry(rules.indexPointer, entry, "leads out of the file"));
  const misplaced = firstDescent(entries.map(({ key }) => key));
  if (misplaced >= 0) return [ofEntry(rules.indexOrder, entries[misplaced], "follows a higher one")];
  const descent = label.inSequence ? firstDescent(keys) : -1;
  if (descent >= 0) return [ofRecord(rules.keySequence, descent, "follows a higher key, so READ cannot find it")];

  // In a file that is in key order a search runs on from the entry; in any other it looks at one record.
  const lastWithKey = new Map(keys.map((key, at) => [key, at]));
  const finds = ({ key }: IndexEntry, at: number): boolean =>
    label.inSequence ? (lastWithKey.get(key) ?? -1) >= starts[at] : keys[starts[at]] === key;
  const stale = entries.filter((entry, at) => !finds(entry, at));
  if (stale.length > 0 || label.inSequence) {
    return stale.map((entry) => ofEntry(rules.staleIndex, entry, "leads to no record with that key"));
  }
  const indexed = new Set(starts);
  return [...keys.keys()].filter((at) => !indexed.has(at)).map((at) => ofRecord(rules.staleIndex, at, "has no entry"));
}
