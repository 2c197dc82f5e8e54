// System Ten's addresses, partitions, instructions and signed numbers, as conversions of text.
import type { Field } from "../field.ts";
import { converted } from "../fields/interpreted.ts";
import { closedObject, hasOnlyKeys, isObject, type JsonObject } from "../json.ts";
import {
  formatAddress,
  formatInstruction,
  formatPartition,
  formatSigned,
  HIGHEST_LOCATION,
  isAddress,
  parseAddress,
  parseInstruction,
  parsePartition,
  parseSigned,
  PARTITIONS,
  type Instruction,
} from "../notations/system-ten.ts";
import { isWithin } from "../ranges.ts";

export const MOST_DIGITS = 15;

const integerSchema = (maximum: number, minimum: number = 0): JsonObject => ({ type: "integer", minimum, maximum });
const addressSchema = (): JsonObject => ({
  anyOf: [integerSchema(HIGHEST_LOCATION), { type: "string", pattern: "^\\d{4}C$" }],
});

/** Over four characters. */
export function asAddress(base: Field<string>): Field<number | string> {
  return converted(base, {
    conversion: { name: "system-ten-address" },
    label: "memory address",
    allowed: `a location from 0 to ${HIGHEST_LOCATION}, or one in common such as "1200C"`,
    schema: addressSchema(),
    recognises: isAddress,
    interpret: parseAddress,
    store: formatAddress,
  });
}

/** Over one character. */
export function asPartition(base: Field<string>): Field<number | string> {
  return converted(base, {
    conversion: { name: "system-ten-partition" },
    label: "partition number",
    allowed: `a partition from 0 to ${PARTITIONS - 1}`,
    schema: integerSchema(PARTITIONS - 1),
    recognises: (input) => typeof input === "number",
    interpret: parsePartition,
    store: formatPartition,
  });
}

/** Over ten characters. */
export function asInstruction(base: Field<string>): Field<Instruction | string> {
  const [digit, address] = [integerSchema(9), addressSchema()];
  const parts = { operation: integerSchema(15), a: address, la: digit, b: address, lb: digit };
  const isWellFormed = (value: Instruction): boolean =>
    hasOnlyKeys(value, Object.keys(parts)) && isWithin(value.la, 0, 9) && isWithin(value.lb, 0, 9);
  return converted(base, {
    conversion: { name: "system-ten-instruction" },
    label: "instruction",
    allowed: "an instruction: operation from 0 to 15, addresses a and b, and digits la and lb",
    schema: closedObject(parts, Object.keys(parts)),
    recognises: (input): input is Instruction => isObject(input),
    interpret: parseInstruction,
    store: (value) => (isWellFormed(value) ? formatInstruction(value) : undefined),
  });
}

export interface Signed {
  value: number;
  /** Left out, the number fills the room there is, or takes as few digits as it needs. */
  digits?: number;
}

function storeSigned(signed: Signed): string | undefined {
  const { value, digits = String(Math.abs(value)).length } = signed;
  const isWellFormed = hasOnlyKeys(signed, ["value", "digits"]) && isWithin(digits, 1, MOST_DIGITS);
  return isWellFormed ? formatSigned(value, digits) : undefined;
}

/** Over text of a fixed `length`, or text that takes the room there is. */
export function asSigned(base: Field<string>, length?: number): Field<Signed | string> {
  const most = 10 ** Math.min(length ?? MOST_DIGITS, MOST_DIGITS) - 1;
  return converted(base, {
    conversion: { name: "system-ten-signed" },
    label: "signed decimal digits",
    allowed: `a whole number that fits its digits, of which there are at most ${MOST_DIGITS}`,
    schema: closedObject({ value: integerSchema(most, -most), digits: integerSchema(MOST_DIGITS, 1) }, ["value"]),
    recognises: (input): input is Signed => isObject(input),
    interpret(stored): Signed | undefined {
      const value = stored.length === (length ?? stored.length) ? parseSigned(stored) : undefined;
      // JSON has no minus zero, so that stays as text.
      return value === undefined || Object.is(value, -0) ? undefined : { value, digits: stored.length };
    },
    store: storeSigned,
    fit: (value, digits) => (storeSigned(value) === undefined ? value : { ...value, digits }),
  });
}
