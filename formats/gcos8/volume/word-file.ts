// Files that have no block or record control words.
import { ascii9 } from "../../../codecs/charsets.ts";
import { toOctal } from "../../../codecs/notations/word-text.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { oneRecord, type RecordRun } from "../../access/records.ts";
import type { Lost, Rule } from "../../media/findings.ts";
import { BLOCK_WORDS } from "../layouts/control-words.ts";
import { rules } from "../rules.ts";
import { packWords } from "./words.ts";

/** Takes a fault at an offset in the payload. */
export type Report = (rule: Rule, offset: number, message: string, lost?: Lost) => void;

export interface WordFile {
  readonly words: readonly number[];
  offsetOf(word: number): number;
  /** Reports what shows that the words are not all there. */
  check(report: Report): void;
}

/** Words come packed 72, and read as octal. */
export function wordRecord(number: number, words: readonly number[], doubt?: string): RecordRun {
  return oneRecord(number, packWords(words, packed72), { text: words.map(toOctal).join(" "), doubt });
}

/** A record for each block of 320 words, numbered on from `before`. */
export function* wordRecords(words: readonly number[], before: number = 0, doubt?: string): Generator<RecordRun> {
  for (let at = 0; at < words.length; at += BLOCK_WORDS)
    yield wordRecord(before + 1 + at / BLOCK_WORDS, words.slice(at, at + BLOCK_WORDS), doubt);
}

/** Text comes as one character a byte. `onWide` is told of a record that a byte cannot hold. */
export function textRecord(
  number: number,
  codes: Uint16Array,
  doubt: string | undefined,
  onWide: (rule: Rule, message: string) => void,
): RecordRun {
  if (codes.every((code) => code <= 0xff)) return oneRecord(number, new Uint8Array(codes), { doubt });
  if (doubt === undefined) onWide(rules.characters, `record ${number} has a byte with its ninth bit set`);
  const wide = "a byte has its ninth bit set, which only the text and the dump keep";
  return oneRecord(number, new Uint8Array(codes), { text: ascii9.decode(codes), doubt: doubt ?? wide });
}
