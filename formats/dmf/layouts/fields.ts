import type { Evidence } from "../../../codecs/evidence.ts";
import { withDefault, type Field } from "../../../codecs/field.ts";
import { digits, interpreted } from "../../../codecs/fields/interpreted.ts";
import { text } from "../../../codecs/fields/text.ts";
import { isObject } from "../../../codecs/json.ts";
import {
  formatAddress,
  formatInstruction,
  formatPartition,
  HIGHEST_LOCATION,
  isAddress,
  parseAddress,
  parseInstruction,
  parsePartition,
  type Instruction,
} from "./notation.ts";

/** The link of a chain's last sector. */
export const NO_SECTOR = "//////";
export const PARTITIONS = 20;

const ADDRESS_SCHEMA = {
  anyOf: [
    { type: "integer", minimum: 0, maximum: HIGHEST_LOCATION },
    { type: "string", pattern: "^\\d{4}C$" },
  ],
};
const DIGIT_SCHEMA = { type: "integer", minimum: 0, maximum: 9 };

export function address(meaning: string, evidence: Evidence): Field<number | string> {
  return interpreted(text(4, meaning, evidence), {
    label: "memory address",
    allowed: `a location from 0 to ${HIGHEST_LOCATION}, or one in common such as "1200C"`,
    schema: ADDRESS_SCHEMA,
    recognises: isAddress,
    interpret: parseAddress,
    store: formatAddress,
  });
}

/** A drive digit and a five-digit sector number. */
export function discAddress(meaning: string, evidence: Evidence): Field<number | string> {
  return withDefault(digits(NO_SECTOR.length, meaning, evidence), NO_SECTOR);
}

export function partitionNumber(meaning: string, evidence: Evidence): Field<number | string> {
  return interpreted(text(1, meaning, evidence), {
    label: "partition number",
    allowed: `a partition from 0 to ${PARTITIONS - 1}`,
    schema: { type: "integer", minimum: 0, maximum: PARTITIONS - 1 },
    recognises: (input) => typeof input === "number",
    interpret: parsePartition,
    store: formatPartition,
  });
}

export function instruction(meaning: string, evidence: Evidence): Field<Instruction | string> {
  const operation = { type: "integer", minimum: 0, maximum: 15 };
  const properties = { operation, a: ADDRESS_SCHEMA, la: DIGIT_SCHEMA, b: ADDRESS_SCHEMA, lb: DIGIT_SCHEMA };
  return interpreted(text(10, meaning, evidence), {
    label: "instruction",
    allowed: "an instruction: operation from 0 to 15, addresses a and b, and digits la and lb",
    schema: { type: "object", properties, required: Object.keys(properties), additionalProperties: false },
    recognises: (input): input is Instruction => isObject(input),
    interpret: parseInstruction,
    store: formatInstruction,
  });
}
