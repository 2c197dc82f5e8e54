import { inferred, observed } from "../../../codecs/evidence.ts";
import { text } from "../../../codecs/fields/text.ts";
import { asSigned, MOST_DIGITS } from "../../../codecs/forms/system-ten.ts";
import { layout } from "../../../codecs/layout.ts";
import { BRANCH } from "../../../codecs/notations/system-ten.ts";
import { address, instruction } from "./fields.ts";
import { processorManual } from "./sources.ts";

const QUEST = observed("the data files of Quest, a game begun on System Ten, and the program that reads them");
const IN_THE_LISTING = observed(
  "the assembled instructions in the sample listing of 40-340, read against their operands",
);
const AS_IN_INSTRUCTIONS = inferred(
  "as within an instruction; the sample listing of 40-340 has no constant that points into common",
);

export const signedNumber = layout(
  "dmf.signed-number",
  {
    title: "Signed decimal number",
    source: QUEST,
    size: { option: "length" },
    options: { length: { meaning: "Characters in a System Ten number", minimum: 1, maximum: MOST_DIGITS } },
    sample: { number: { value: -75, digits: 4 } },
  },
  { number: asSigned(text({ leaving: 0 }, "Digits; a minus sign turns the last into one of P to Y", QUEST)) },
);

export const memoryAddress = layout(
  "dmf.address",
  { title: "Memory address", source: AS_IN_INSTRUCTIONS, size: 4, sample: { address: "1200C" } },
  { address: address("Four digits; in common, the last is one of P to Y", AS_IN_INSTRUCTIONS) },
);

export const machineInstruction = layout(
  "dmf.instruction",
  {
    title: "Machine instruction",
    source: processorManual("instruction format"),
    size: 10,
    sample: { instruction: { operation: BRANCH, a: 31, la: 6, b: "1200C", lb: 5 } },
  },
  { instruction: instruction("An instruction; one that uses index registers stays as text", IN_THE_LISTING) },
);
