// What a broken chain costs its file.
import type { Lost, LostRecord } from "../../media/findings.ts";
import { keysOf, readEntries } from "../volume/indexes.ts";
import { isComplete, placedRecords } from "../volume/placement.ts";
import type { PlacedRecord } from "../volume/records.ts";
import { END, sectorsPerRecord } from "../volume/sectors.ts";
import type { Survey } from "../volume/survey.ts";
import { usableIndexes, type SurveyedFile } from "../volume/surveyed.ts";

const MOST_NAMED = 1000;

/** The number of the record that follows a sector, where the chain shows it. */
function numbering(
  { data, label }: SurveyedFile,
  placed: readonly PlacedRecord[],
): (prior: number) => number | undefined {
  const { first, last, sectors } = data.stated;
  const span = sectorsPerRecord(label.recordSize);
  const after = new Map(placed.map((record) => [record.sectors[span - 1], record.number + 1])).set(END, 1);
  const isInStretch = (prior: number): boolean =>
    last - first + 1 === sectors && prior >= first && prior < last && (prior - first + 1) % span === 0;
  return (prior) => after.get(prior) ?? (isInStretch(prior) ? (prior - first + 1) / span + 1 : undefined);
}

/** The records that the indexes name and the file lacks. An earlier index's key is preferred. */
function keyedRecords({ pack }: Survey, file: SurveyedFile, placed: readonly PlacedRecord[]): LostRecord[] {
  const numberAfter = numbering(file, placed);
  const sectors = placed.map((record) => record.sectors);
  const given = new Set(placed.map(({ number }) => number));
  return usableIndexes(file).flatMap(({ label, entries }) => {
    const keys = new Set(keysOf(pack, sectors, label));
    return readEntries(pack, entries.sectors, label.keyLength).flatMap(({ key, prior }) => {
      const number = numberAfter(prior);
      const isLost = number === undefined ? prior >= 0 && !keys.has(key) : !given.has(number);
      return isLost ? [{ ...(number !== undefined && { number }), key: key.trimEnd() }] : [];
    });
  });
}

/** What the label of a file counts, and its sectors do not give. */
export function lostRecords(survey: Survey, file: SurveyedFile): Lost | undefined {
  const { data, label } = file;
  const placed = placedRecords(survey, file);
  const hasAll = survey.breaks.get(data)?.strand === undefined && isComplete(survey, data);
  const sectors = hasAll ? data.sectors.length : data.stated.sectors;
  const isCounted = sectors >= 0 && sectors < survey.statedSectors;
  const total = Math.ceil(sectors / sectorsPerRecord(label.recordSize));
  if (!isCounted) return {};
  if (total <= placed.length) return hasAll || data.stated.last === placed.at(-1)?.sectors.at(-1) ? undefined : {};
  const keyed = keyedRecords(survey, file, placed);
  const keys = new Map(keyed.toReversed().map(({ number, key }) => [number, key]));
  const given = new Set(placed.map(({ number }) => number));
  const records = keyed.filter(({ number }) => number === undefined);
  for (let number = 1; number <= total && records.length < MOST_NAMED; number++) {
    if (!given.has(number)) records.push({ number, ...(keys.has(number) && { key: keys.get(number) }) });
  }
  return { count: total - placed.length, records };
}
