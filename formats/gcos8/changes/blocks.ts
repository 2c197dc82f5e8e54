// Puts records into the numbered blocks of standard system format.
import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import { charactersInWord, textToWords } from "../../../codecs/notations/word-text.ts";
import { packed72, type Packing } from "../../../codecs/words36.ts";
import type { Input, Layout } from "../../../codecs/layout.ts";
import {
  ASCII_PAD,
  BLOCK_WORDS,
  blockControlWord,
  END_OF_FILE_MARK,
  recordControlWord,
} from "../layouts/control-words.ts";
import type { StoredRecord } from "../volume/records.ts";
import { packWords } from "../volume/words.ts";

/** A block's control word and a record's leave this many. */
const SEGMENT_WORDS = BLOCK_WORDS - 2;
const REPORT_CODES = 64;
/** A later segment keeps its number in the ten bits of the media and report codes. */
const MOST_SEGMENTS = 1024;

type Contents = Pick<StoredRecord, "words" | "lastCharacters">;

export function asciiContents(line: string): Contents {
  // A length of 0 would be a file mark, so an empty line is one character of padding.
  const text = line === "" ? String.fromCharCode(ASCII_PAD) : line;
  return { words: textToWords(text, ascii9, ASCII_PAD), lastCharacters: text.length % charactersInWord(ascii9) };
}

export function bcdContents(line: string): Contents {
  return { words: textToWords(line || " ", bcd), lastCharacters: 0 };
}

/** The record that `make` gives, checked to fit. What is wrong with it is put down to its place in the input. */
export function atPlace(place: string, make: () => StoredRecord): StoredRecord {
  const most = MOST_SEGMENTS * SEGMENT_WORDS;
  try {
    const record = make();
    const { length } = record.words;
    if (length > 0 && length <= most) return record;
    throw new EncodeError(`it has ${length} words, and 1 to ${most} fit`);
  } catch (error) {
    throw error instanceof EncodeError ? new InputError(`${place}: ${error.reason}`) : error;
  }
}

function wordOf<L extends Layout>(layout: L, fields: Input<L>): number {
  return packed72.wordAt(layout.encode(fields), 0);
}

/** Each segment of a record, with its control word first. */
function* segmentsOf({ media, report, words, lastCharacters }: StoredRecord): Generator<number[]> {
  const count = Math.ceil(words.length / SEGMENT_WORDS);
  for (let index = 0; index < count; index++) {
    const own = words.slice(index * SEGMENT_WORDS, (index + 1) * SEGMENT_WORDS);
    const isLast = index === count - 1;
    const control: Input<typeof recordControlWord> =
      index === 0
        ? { media, report, segment: isLast ? "whole" : "first" }
        : {
            media: Math.floor(index / REPORT_CODES),
            report: index % REPORT_CODES,
            segment: isLast ? "last" : "middle",
          };
    yield [
      wordOf(recordControlWord, { ...control, length: own.length, lastCharacters: isLast ? lastCharacters : 0 }),
      ...own,
    ];
  }
}

/** The blocks of a file, each only as long as its records, up to the end-of-file record. */
export function* blocksOf(records: Iterable<StoredRecord>, packing: Packing): Generator<Uint8Array> {
  function* segments(): Generator<number[]> {
    for (const record of records) yield* segmentsOf(record);
    yield [wordOf(recordControlWord, { media: 0, fileMark: END_OF_FILE_MARK })];
  }
  let serial = 0;
  let words: number[] = [];
  const block = (): Uint8Array =>
    packWords([wordOf(blockControlWord, { serial: ++serial, length: words.length }), ...words], packing);
  for (const segment of segments()) {
    if (1 + words.length + segment.length > BLOCK_WORDS) {
      yield block();
      words = [];
    }
    words.push(...segment);
  }
  yield block();
}

/** On a disc every block takes 320 words. */
export function* discBlocksOf(records: Iterable<StoredRecord>, packing: Packing): Generator<Uint8Array> {
  for (const block of blocksOf(records, packing)) {
    const whole = new Uint8Array(packing.sizeOf(BLOCK_WORDS));
    whole.set(block);
    yield whole;
  }
}
