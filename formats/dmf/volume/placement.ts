// Which sectors hold which record of a file, whether or not its chain is whole.
import { isFilledWith } from "../../../codecs/bytes.ts";
import type { Pack } from "./pack.ts";
import { wholeRecords, type PlacedRecord } from "./records.ts";
import { END, LINK_AT, NOT_A_LINK, parseLink, sectorsPerRecord } from "./sectors.ts";
import type { Survey } from "./survey.ts";
import type { SurveyedFile } from "./surveyed.ts";
import type { Traced } from "./tracer.ts";

/** A sector that is one byte throughout, link and all, holds nothing of what was written there. */
function isWiped(pack: Pack, sector: number): boolean {
  const ascii = pack.read(sector);
  return isFilledWith(ascii, ascii[0]);
}

/** Whether a broken chain has every sector all the same, so that only its label or its end mark is wrong. */
export function isComplete(survey: Survey, { sectors, stated }: Traced): boolean {
  const last = sectors.at(-1) ?? END;
  const hasEndMark = last === END ? stated.first === END : survey.tracer.links.next[last] === END;
  if (sectors.length === stated.sectors) return hasEndMark || last === stated.last;
  return hasEndMark && last === stated.last && (stated.sectors < sectors.length || survey.isAccountedFor);
}

/** Any link but one to the very next sector may be the wrong one. */
function doubtedFromFirstJump(records: readonly PlacedRecord[], sectors: readonly number[]): PlacedRecord[] {
  const jump = sectors.findIndex((sector, at) => at > 0 && sector !== sectors[at - 1] + 1);
  const doubt = `the chain is broken, and may have strayed after sector ${sectors[jump - 1]}`;
  return records.map((record) =>
    jump >= 0 && record.number * record.sectors.length > jump ? { ...record, doubt } : record,
  );
}

function acrossBreak(survey: Survey, data: Traced, span: number): PlacedRecord[] {
  const { start = data.sectors, strand, isOneLink = false } = survey.breaks.get(data) ?? {};
  if (strand === undefined) {
    const records = wholeRecords(start, span);
    if (!isComplete(survey, data)) return doubtedFromFirstJump(records, start);
    const doubt = "it lies past the count in the file's label";
    const count = data.stated.sectors < 0 ? Infinity : data.stated.sectors;
    return records.map((record) => (record.number * span > count ? { ...record, doubt } : record));
  }
  const doubt = "no link leads to it, so it is placed by its distance from the file's last sector";
  const doubted = (record: PlacedRecord): PlacedRecord =>
    record.number * span > strand.before ? { ...record, doubt } : record;
  if (isOneLink) return wholeRecords([...start, ...strand.sectors], span).map(doubted);
  const passed = Math.ceil(strand.before / span);
  return [
    ...doubtedFromFirstJump(wholeRecords(start, span), start),
    ...wholeRecords(strand.sectors.slice(passed * span - strand.before), span, passed + 1).map(doubted),
  ];
}

/** The records that a file can give. */
export function placedRecords(survey: Survey, { data, label }: SurveyedFile): PlacedRecord[] {
  const { pack, tracer } = survey;
  const span = sectorsPerRecord(label.recordSize);
  if (data.fault === undefined) return wholeRecords(data.sectors, span);
  return acrossBreak(survey, data, span).flatMap((record) => {
    const spoilt = record.sectors.find((sector) => tracer.links.next[sector] === NOT_A_LINK);
    if (spoilt === undefined) return [record];
    if (isWiped(pack, spoilt)) return [];
    // A link that only leads past the image's end is no sign of damage in its sector.
    if (parseLink(pack.read(spoilt), LINK_AT) !== NOT_A_LINK) return [record];
    return [{ ...record, doubt: `the link of sector ${spoilt} is spoilt, and its data may be too` }];
  });
}
