import { observed } from "../../../codecs/evidence.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { asWordViews } from "../../../codecs/forms/words.ts";
import { layout } from "../../../codecs/layout.ts";
import { WORD_BITS } from "../../../codecs/notations/word-text.ts";

const IN_DUMPS = observed("tapes of the dps8m simulator, and University of Waterloo archive files");

export const plainWord = layout(
  "gcos8.word",
  { title: "Any 36-bit word", source: IN_DUMPS, words: 1, sample: { word: { ascii: "fass" } } },
  { word: asWordViews(uint(WORD_BITS, "The word", IN_DUMPS)) },
);
