import { toHex } from "../bytes.ts";
import type { Reader, Writer } from "../cursor.ts";
import { EncodeError, under } from "../errors.ts";
import type { JsonObject } from "../json.ts";
import { HEX_SCHEMA, hexInput } from "./bytes.ts";

/** Bytes that could not be read as fields. `note` says why, and is ignored by encoding. */
export interface Unexplained {
  raw: string;
  note?: string;
}

export const UNEXPLAINED_SCHEMA: JsonObject = {
  type: "object",
  properties: { raw: HEX_SCHEMA, note: { type: "string" } },
  required: ["raw"],
  additionalProperties: false,
};

/** The command-line spelling of a layout option: `keyLength` is `--key-length`. */
export function optionFlag(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function missingOptionNote(options: readonly string[]): string {
  return `${options.map(optionFlag).join(" and ")} would explain these bytes`;
}

export function readUnexplained(from: Reader, size: number, note: string): Unexplained {
  const start = from.take(size * 8) / 8;
  return { raw: toHex(from.bytes, start, start + size), note };
}

export function writeUnexplained(to: Writer, value: Record<string, unknown>, size: number | undefined): void {
  const stray = Object.keys(value).find((key) => key !== "raw" && key !== "note");
  if (stray !== undefined) throw new EncodeError(`has both "raw" and "${stray}"; give the bytes or the fields`);
  try {
    to.put(hexInput(value.raw, size));
  } catch (error) {
    throw under(error, "raw");
  }
}
