// A frozen file holds several files of text, in 7-bit characters.
import { calendarDate, fullYear, isoDate } from "../../../codecs/calendar.ts";
import { ascii9 } from "../../../codecs/charsets.ts";
import type { Value } from "../../../codecs/layout.ts";
import { textToWords } from "../../../codecs/notations/word-text.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import { ALL_ONES, FROZEN_HEAD_WORDS, FROZEN_MEMBER_WORDS, frozenHead, frozenMember } from "../layouts/archive.ts";
import { rules } from "../rules.ts";
import { wordRecords, type Report, type WordFile } from "./word-file.ts";
import { structureIn } from "./words.ts";

const DAY = /^(\d\d)\/(\d\d)\/(\d\d)$/;
const TICKS_IN_SECOND = 64_000;
const SECONDS_IN_DAY = 86_400;
const [IN_FIRST_WORD, IN_LATER_WORD] = [3, 5];
const [TYPE_WORD] = textToWords("asc ", ascii9);
const CARRIAGE_RETURN = 0x0d;
/** Enough to tell a frozen file by, even if its first entries are lost. */
export const FROZEN_GLANCE = FROZEN_HEAD_WORDS + 32 * FROZEN_MEMBER_WORDS;

export interface Member extends Value<typeof frozenMember> {
  /** Where its entry starts. */
  readonly entry: number;
}

function marksOf({ type, end }: Value<typeof frozenMember>): number {
  return Number(type === "asc") + Number(end === ALL_ONES);
}

/** Where the first entry with both its marks lies among some words. */
function firstSoundEntry(words: readonly number[]): number | undefined {
  for (let entry = FROZEN_HEAD_WORDS; entry < Math.min(words.length, FROZEN_GLANCE); entry += FROZEN_MEMBER_WORDS)
    if (marksOf(structureIn(frozenMember, words, entry)) === 2) return entry;
  return undefined;
}

export function isFrozen(words: readonly number[]): boolean {
  // Probing meets every image, so one cheap look comes before any decoding.
  if (!words.includes(TYPE_WORD) && !words.includes(2 ** 36 - 1)) return false;
  const [head, first] = [structureIn(frozenHead, words), structureIn(frozenMember, words, FROZEN_HEAD_WORDS)];
  return (DAY.test(head.day) && marksOf(first) > 0) || firstSoundEntry(words) !== undefined;
}

/** In the local time of the machine that froze it. */
export function dateOfMember({ day, time }: Member): string | undefined {
  const [month, dayOfMonth, year] = DAY.exec(day)?.slice(1).map(Number) ?? [];
  const date = calendarDate(fullYear(year, 1950), month, dayOfMonth);
  const seconds = Math.floor(time / TICKS_IN_SECOND);
  return date && isoDate(date) + (seconds < SECONDS_IN_DAY ? new Date(seconds * 1000).toISOString().slice(10, 19) : "");
}

/** The entries themselves say how many there are, and the head's count is checked against them. */
export function membersOf({ words, offsetOf }: WordFile, report: Report): Member[] {
  const head = structureIn(frozenHead, words);
  const [members, firstSound] = [new Array<Member>(), firstSoundEntry(words) ?? 0];
  for (let entry = FROZEN_HEAD_WORDS; entry + FROZEN_MEMBER_WORDS <= words.length; entry += FROZEN_MEMBER_WORDS) {
    const member = { ...structureIn(frozenMember, words, entry), entry };
    const marks = marksOf(member);
    const isCounted = members.length < head.members && entry < (members.at(0)?.first ?? Infinity);
    if (marks < 2 && !isCounted && entry > firstSound) break;
    if (marks > 0) members.push(member);
  }
  const fault = (word: number, message: string): void => report(rules.frozen, offsetOf(word), message);
  if (members.length !== head.members)
    fault(1, `the frozen file counts ${head.members} members, and has ${members.length}`);
  let reached = members.at(0)?.first ?? head.words;
  for (const { first, words: count, entry, name } of members.toSorted((left, right) => left.first - right.first)) {
    if (first !== reached) fault(entry, `${name} starts at word ${first}, and what comes before it ends at ${reached}`);
    reached = first + count;
  }
  if (reached !== head.words) fault(0, `the frozen file uses ${head.words} words, and its members end at ${reached}`);
  return members;
}

/** The line that starts at a word, without its closing CR, and its size in words; undefined if there is none. */
function lineAt(
  words: readonly number[],
  start: number,
  end: number,
): { bytes(): Uint8Array; size: number } | undefined {
  const length = Math.floor(words[start] / 2 ** (7 * IN_FIRST_WORD));
  const size = 1 + Math.ceil((length - IN_FIRST_WORD) / IN_LATER_WORD);
  if (length === 0 || start + size > end) return undefined;
  const characterAt = (index: number): number => {
    const place = index + IN_LATER_WORD - IN_FIRST_WORD;
    const word = words[start + Math.floor(place / IN_LATER_WORD)];
    return Math.floor(word / 2 ** (7 * (IN_LATER_WORD - 1 - (place % IN_LATER_WORD)))) % 128;
  };
  if (characterAt(length - 1) !== CARRIAGE_RETURN) return undefined;
  return { bytes: () => Uint8Array.from({ length: length - 1 }, (_, index) => characterAt(index)), size };
}

/** Whether the last words of a line make a whole line of their own. */
function endsWithLine(words: readonly number[], start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) if (lineAt(words, at, end)?.size === end - at) return true;
  return false;
}

const LINES_AS_PROOF = 8;

/** Whether some words hold a run of a frozen file's lines, which chance does not bring about. */
export function holdsLines(words: readonly number[]): boolean {
  return words.some((_, start) => {
    let [at, count] = [start, 0];
    for (let line; count < LINES_AS_PROOF && (line = lineAt(words, at, words.length)) !== undefined; count++)
      at += line.size;
    return count === LINES_AS_PROOF;
  });
}

/** Words that make no line come as doubtful words, up to the next place where two lines follow one another. */
export function* linesOf({ words, offsetOf }: WordFile, member: Member, report: Report): Generator<RecordRun> {
  const end = Math.min(member.first + member.words, words.length);
  if (end < member.first + member.words)
    report(
      rules.frozen,
      offsetOf(member.entry),
      `${member.first + member.words - Math.max(end, member.first)} of its ${member.words} words are past the end`,
      {},
    );
  const resumesAt = (at: number): boolean => {
    const size = lineAt(words, at, end)?.size;
    return size !== undefined && (at + size === end || lineAt(words, at + size, end) !== undefined);
  };
  for (let at = member.first, number = 0; at < end;) {
    const line = lineAt(words, at, end);
    if (line !== undefined) {
      const bytes = line.bytes();
      const isSeveral = bytes.includes(CARRIAGE_RETURN) && endsWithLine(words, at, at + line.size);
      if (isSeveral) report(rules.frozen, offsetOf(at), `the length of line ${number + 1} takes in the lines after it`);
      yield oneRecord(++number, bytes, isSeveral ? { doubt: "it seems to hold several lines" } : {});
      at += line.size;
      continue;
    }
    const start = at++;
    while (at < end && !resumesAt(at)) at++;
    report(rules.frozen, offsetOf(start), `${at - start} words after line ${number} make no line`);
    const runs = [...wordRecords(words.slice(start, at), number, "these words make no line")];
    number += runs.length;
    yield* runs;
  }
}
