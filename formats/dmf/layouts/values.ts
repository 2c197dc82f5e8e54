import { inferred, observed } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { interpreted } from "../../../codecs/fields/interpreted.ts";
import { text } from "../../../codecs/fields/text.ts";
import { isObject } from "../../../codecs/json.ts";
import { layout } from "../../../codecs/layout.ts";
import { address, instruction } from "./fields.ts";
import { BRANCH, formatSigned, parseSigned } from "./notation.ts";
import { processorManual } from "./sources.ts";

const QUEST = observed("the data files of Quest, a game begun on System Ten, and the program that reads them");
const IN_THE_LISTING = inferred("the instructions of the LIOCS-C manual's sample listing, read against their operands");
const MOST_DIGITS = 15;

interface Signed {
  value: number;
  /** Left out, the number fills the room there is, or takes as few digits as it needs. */
  digits?: number;
}

const signed = interpreted(text({ leaving: 0 }, "Digits; a minus sign turns the last into one of P to Y", QUEST), {
  label: "signed decimal digits",
  allowed: `a whole number that fits its digits, of which there are at most ${MOST_DIGITS}`,
  schema: {
    type: "object",
    properties: { value: { type: "integer" }, digits: { type: "integer", minimum: 1, maximum: MOST_DIGITS } },
    required: ["value"],
    additionalProperties: false,
  },
  recognises: (input): input is Signed => isObject(input),
  interpret(stored): Signed | undefined {
    const value = parseSigned(stored);
    // JSON has no minus zero, so that stays as text.
    return value === undefined || Object.is(value, -0) ? undefined : { value, digits: stored.length };
  },
  store: ({ value, digits = String(Math.abs(value)).length }) =>
    digits > MOST_DIGITS ? undefined : formatSigned(value, digits),
});

const signedToFit: Field<Signed | string> = {
  ...signed,
  write(to, value) {
    const fills = typeof value === "object" && to.end !== undefined;
    signed.write(to, fills ? { ...value, digits: ((to.end ?? 0) - to.bit) / 8 } : value);
  },
};

export const signedNumber = layout(
  "dmf.signed-number",
  {
    title: "Signed decimal number",
    source: QUEST,
    size: ({ length }) => (length === undefined ? undefined : Number(length)),
    options: { length: { meaning: "Characters in a System Ten number", minimum: 1, maximum: MOST_DIGITS } },
    sample: { number: { value: -75, digits: 4 } },
  },
  { number: signedToFit },
);

export const memoryAddress = layout(
  "dmf.address",
  { title: "Memory address", source: IN_THE_LISTING, size: 4, sample: { address: "1200C" } },
  { address: address("Four digits; in common, the last is one of P to Y", IN_THE_LISTING) },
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
