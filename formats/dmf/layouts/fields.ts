import type { Evidence } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { asAddress, asInstruction, asPartition } from "../../../codecs/forms/system-ten.ts";
import type { Instruction } from "../../../codecs/notations/system-ten.ts";

/** The link of a chain's last sector. */
export const NO_SECTOR = "//////";

export function address(meaning: string, evidence: Evidence): Field<number | string> {
  return asAddress(text(4, meaning, evidence));
}

/** A drive digit and a five-digit sector number. */
export function discAddress(meaning: string, evidence: Evidence): Field<number | string> {
  return withDefault(digits(NO_SECTOR.length, meaning, evidence), NO_SECTOR);
}

export function partitionNumber(meaning: string, evidence: Evidence): Field<number | string> {
  return asPartition(text(1, meaning, evidence));
}

export function instruction(meaning: string, evidence: Evidence): Field<Instruction | string> {
  return asInstruction(text(10, meaning, evidence));
}
