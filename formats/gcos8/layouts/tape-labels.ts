import { bcd } from "../../../codecs/charsets.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { blankYyddd, date } from "../../../codecs/forms/dates.ts";
import { octalWord } from "../../../codecs/forms/words.ts";
import { layout } from "../../../codecs/layout.ts";
import { IN_LABEL_CODE } from "./sources.ts";

export const LABEL_WORDS = 14;
export const HEADER_MARK = "GE  600 BTL";

function words(count: number, meaning: string): Field<string> {
  return text(6 * count, meaning, IN_LABEL_CODE, { charset: bcd });
}

export const headerLabel = layout(
  "gcos8.header-label",
  {
    title: "Tape header label",
    source: IN_LABEL_CODE,
    words: LABEL_WORDS,
    sample: { reel: " 12345", firstReel: " 12345", reelSequence: "  0001", created: "1979-11-09", name: "PAYROLL" },
  },
  {
    identifier: withDefault(words(2, HEADER_MARK), HEADER_MARK),
    installation: words(1, "The site that wrote the tape"),
    reel: words(1, "Serial of this reel"),
    firstReel: words(1, "File serial: that of the file's first reel"),
    reelSequence: words(1, "Which reel of the file this is"),
    created: date(words(1, "Creation date"), blankYyddd()),
    retention: words(1, "Days for which it is to be kept"),
    name: words(2, "File name"),
    free: words(3, "Free"),
    error: words(1, "Blank, or PRVERR"),
  },
);

export const trailerLabel = layout(
  "gcos8.trailer-label",
  { title: "Tape trailer label", source: IN_LABEL_CODE, words: LABEL_WORDS, sample: { blockCount: "000000000012" } },
  {
    identifier: withDefault(words(1, "EOF, or EOR if the file goes on, after a blank"), " EOF"),
    blockCount: octalWord("Data blocks; whether in binary or in BCD is not known", IN_LABEL_CODE),
    free: array(11, octalWord("Free", IN_LABEL_CODE)),
    nextReel: words(1, "Serial of the next reel"),
  },
);
