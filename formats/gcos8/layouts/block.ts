import type { Charset } from "../../../codecs/charset.ts";
import { ascii9, bcd } from "../../../codecs/charsets.ts";
import { wordRecords } from "../../../codecs/forms/word-records.ts";
import { layout, nested, type Input, type Value } from "../../../codecs/layout.ts";
import type { Conditions } from "../../../codecs/terms.ts";
import { ASCII_PAD, blockControlWord, mediaCodesIn, recordControlWord } from "./control-words.ts";
import { IN_MULTICS } from "./sources.ts";

/** A record's words are given in one of three ways, padding included. */
interface Stored<Control> {
  control: Control;
  ascii?: string;
  bcd?: string;
  octal?: readonly (string | number)[];
}

type RecordValue = Stored<Value<typeof recordControlWord>>;
type RecordInput = Partial<Stored<Input<typeof recordControlWord>>>;

/** In a later segment the bits of the media code hold the segment's number. */
function isTextIn(charset: Charset): Conditions {
  return [
    { field: "segment", is: [0, 1] },
    { field: "media", is: mediaCodesIn(charset) },
  ];
}

const records = wordRecords<RecordValue, RecordInput>(
  "Records, each a control word and its data",
  IN_MULTICS,
  {
    words: "length",
    recordWords: "length",
    views: [
      {
        name: "ascii",
        when: isTextIn(ascii9),
        charset: ascii9,
        pad: ASCII_PAD,
        implies: { media: "ASCII" },
        remainder: "lastCharacters",
      },
      { name: "bcd", when: isTextIn(bcd), charset: bcd, implies: { media: "BCD" } },
      { name: "octal", when: [], implies: { media: "binary" } },
    ],
  },
  nested(recordControlWord),
);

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
