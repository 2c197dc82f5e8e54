import { ascii9 } from "../../../codecs/charsets.ts";
import { inferred } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { flag, uint } from "../../../codecs/fields/integers.ts";
import { text } from "../../../codecs/fields/text.ts";
import { octalWord } from "../../../codecs/forms/words.ts";
import { layout, nested } from "../../../codecs/layout.ts";
import { blockControlWord } from "./control-words.ts";
import { IN_ARCHIVES } from "./sources.ts";

export const PREAMBLE_WORDS = 11;
export const [FROZEN_HEAD_WORDS, FROZEN_MEMBER_WORDS] = [5, 10];
export const ALL_ONES = "777777777777";

const ascii = (length: number, meaning: string): Field<string> =>
  text(length, meaning, IN_ARCHIVES, { charset: ascii9 });
const day = ascii(8, "Date of the last change, as mm/dd/yy");
const time = uint(36, "Time of day, in 64,000ths of a second", IN_ARCHIVES);

export const archivePreamble = layout(
  "gcos8.archive-preamble",
  {
    title: "Start of each block of a Waterloo archive file; the path and a description follow",
    source: IN_ARCHIVES,
    words: PREAMBLE_WORDS,
    sample: {
      control: { serial: 1, length: 333 },
      one: 1,
      length: 14,
      date: 2_500_000_000,
      blocks: 1,
      owner: "stores",
    },
  },
  {
    control: nested(blockControlWord),
    one: uint(18, "1", IN_ARCHIVES),
    length: uint(18, "Words before the data, the control word included", IN_ARCHIVES),
    tape: uint(18, "The number of the archive tape", IN_ARCHIVES),
    file: uint(18, "The file's number on that tape", IN_ARCHIVES),
    archived: uint(36, "When it was archived", inferred("it is never before the file's own date")),
    date: uint(36, "The file's date, in seconds since 1900, GMT", IN_ARCHIVES),
    unknown: octalWord("Not known", IN_ARCHIVES),
    flags: uint(17, "Not known", IN_ARCHIVES),
    isRandom: flag("A random file, which has no control words", inferred("set in every file that has none")),
    blocks: uint(18, "The file's size, in blocks of 320 words", IN_ARCHIVES),
    owner: text(16, "The owner's name", IN_ARCHIVES, { charset: ascii9, pad: 0 }),
  },
);

export const frozenHead = layout(
  "gcos8.frozen-head",
  {
    title: "Start of a frozen file, which holds several others",
    source: IN_ARCHIVES,
    words: FROZEN_HEAD_WORDS,
    sample: { words: 40, members: 1, day: "11/09/79" },
  },
  {
    words: uint(36, "Words in use", IN_ARCHIVES),
    unknown: uint(18, "Not known", IN_ARCHIVES),
    members: uint(18, "Members, whose entries follow", IN_ARCHIVES),
    day,
    time,
  },
);

export const frozenMember = layout(
  "gcos8.frozen-member",
  {
    title: "A frozen file's entry for one member",
    source: IN_ARCHIVES,
    words: FROZEN_MEMBER_WORDS,
    sample: { name: "stock", day: "11/09/79", first: 15, words: 25 },
  },
  {
    name: ascii(8, "Its name"),
    day,
    time,
    type: withDefault(ascii(4, "asc"), "asc"),
    unknown: octalWord("Not known", IN_ARCHIVES),
    first: uint(36, "Its first word in the frozen file", IN_ARCHIVES),
    words: uint(36, "Its words", IN_ARCHIVES),
    end: withDefault(octalWord("All ones", IN_ARCHIVES), ALL_ONES),
  },
);
