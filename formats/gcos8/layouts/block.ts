import { ascii9, bcd } from "../../../codecs/charsets.ts";
import type { Reader, Writer } from "../../../codecs/cursor.ts";
import { EncodeError, refuse, under } from "../../../codecs/errors.ts";
import { describedSchema, type Field } from "../../../codecs/field.ts";
import { isObject } from "../../../codecs/json.ts";
import { layout, nested, type Input, type Value } from "../../../codecs/layout.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { charactersInWord, textToWords, WORD_BITS, wordsToText } from "./characters.ts";
import { ASCII_PAD, blockControlWord, charsetOfMedia, recordControlWord } from "./control-words.ts";
import { IN_MULTICS } from "./sources.ts";
import { octalWord, toOctal } from "./word.ts";

/** A record's words are given in one of three ways, padding included. */
interface Stored<Control> {
  control: Control;
  ascii?: string;
  bcd?: string;
  octal?: readonly (string | number)[];
}

type RecordValue = Stored<Value<typeof recordControlWord>>;
type RecordInput = Partial<Stored<Input<typeof recordControlWord>>>;

const control = nested(recordControlWord);
const plain = uint(WORD_BITS, "Data", IN_MULTICS);
const octal = octalWord("Data", IN_MULTICS);

/** One that runs past the end of its block is cut there. */
function readRecord(from: Reader, blockEnd: number): RecordValue {
  const head = from.child("control", control);
  const words: number[] = [];
  while (words.length < head.length && from.bit < blockEnd) words.push(plain.read(from));
  if (words.length === 0) return { control: head };
  const hasMedia = head.segment.name === "whole" || head.segment.name === "first";
  const charset = hasMedia ? charsetOfMedia(head.media.name) : undefined;
  if (charset === undefined) return { control: head, octal: words.map(toOctal) };
  return { control: head, [charset === bcd ? "bcd" : "ascii"]: wordsToText(words, charset) };
}

function wordsOf(record: RecordInput): readonly (string | number)[] {
  const forms = isObject(record) ? Object.keys(record).filter((key) => key !== "control") : undefined;
  if (forms?.length === 0) return [];
  if (forms?.length === 1) {
    if (typeof record.ascii === "string") return textToWords(record.ascii, ascii9, ASCII_PAD);
    if (typeof record.bcd === "string") return textToWords(record.bcd, bcd);
    if (Array.isArray(record.octal)) return record.octal;
  }
  return refuse(record, `a record: "control", with one of "ascii", "bcd" and "octal"`);
}

/** The control word's fields follow from the data, unless they are given. */
function writeRecord(to: Writer, record: RecordInput, isLast: boolean): void {
  const words = wordsOf(record);
  const { length = words.length } = record.control ?? {};
  if (length < words.length || (length > words.length && !isLast)) {
    throw new EncodeError(`is ${length}, but the data makes it ${words.length}; leave it out`, ["control", "length"]);
  }
  const implied: Input<typeof recordControlWord> =
    record.ascii === undefined
      ? { media: record.octal === undefined ? "BCD" : "binary" }
      : { media: "ASCII", lastCharacters: record.ascii.length % charactersInWord(ascii9) };
  try {
    control.write(to, { ...implied, ...record.control, length });
  } catch (error) {
    throw under(error, "control");
  }
  for (const word of words) octal.write(to, word);
}

function eachRecord<Result>(records: unknown, use: (record: RecordInput, isLast: boolean) => Result): Result[] {
  if (!Array.isArray(records)) refuse(records, "an array");
  return records.map((record: RecordInput, index) => {
    try {
      return use(record, index === records.length - 1);
    } catch (error) {
      throw under(error, index);
    }
  });
}

function wordsTaken(records: unknown = []): number {
  try {
    return eachRecord(records, (record) => 1 + wordsOf(record).length).reduce((sum, words) => sum + words, 0);
  } catch (error) {
    throw under(error, "records");
  }
}

const records: Field<RecordValue[], readonly RecordInput[]> = {
  meaning: "Records, each a control word and its data",
  evidence: IN_MULTICS,
  bits: undefined,
  shape: { kind: "custom", label: "records, as ASCII, BCD or octal by their media codes" },
  counter: { name: "length", valueFor: wordsTaken },
  schema: () => ({
    type: "array",
    items: {
      type: "object",
      properties: {
        control: describedSchema(control),
        ascii: { type: "string" },
        bcd: { type: "string" },
        octal: { type: "array", items: octal.schema() },
      },
      additionalProperties: false,
    },
  }),
  read(from) {
    const start = from.take(Number(from.siblings.length) * WORD_BITS);
    const end = from.bit;
    const one: Field<RecordValue, never> = { ...records, meaning: "A record", read: () => readRecord(from, end) };
    const found: RecordValue[] = [];
    for (from.bit = start; from.bit < end;) found.push(from.child(found.length, one));
    return found;
  },
  write: (to, value = []) => void eachRecord(value, (record, isLast) => writeRecord(to, record, isLast)),
};

/** Packed records start in the middle of bytes, so a whole block is the smallest thing that a dump can name. */
export const standardBlock = layout(
  "gcos8.block",
  {
    title: "Block of a file in standard system format",
    source: IN_MULTICS,
    words: "varies",
    sample: { serial: 1, records: [{ ascii: "a line" }, { bcd: "OBJECT" }, { control: { fileMark: 0o17 } }] },
  },
  { ...blockControlWord.fields, records },
);
