import { readBits, toHex } from "../bytes.ts";
import type { Reader, Writer } from "../cursor.ts";
import { EncodeError, under } from "../errors.ts";
import { closedObject, type JsonObject } from "../json.ts";
import { optionFlag } from "../options.ts";
import { hexInput, hexSchema } from "./bytes.ts";

/** Bytes that could not be read as fields. `note` says why, and is ignored by encoding. */
export interface Unexplained {
  raw: string;
  note?: string;
}

export function unexplainedSchema(size?: number): JsonObject {
  return closedObject({ raw: hexSchema(size), note: { description: "Ignored" } }, ["raw"]);
}

export function missingOptionNote(options: readonly string[]): string {
  return `${options.map(optionFlag).join(" and ")} would explain these bytes`;
}

export function readUnexplained(from: Reader, size: number, note: string): Unexplained {
  const start = from.take(size * 8);
  if ((start & 7) === 0) return { raw: toHex(from.bytes, start / 8, start / 8 + size), note };
  return { raw: toHex(Uint8Array.from({ length: size }, (_, at) => readBits(from.bytes, start + at * 8, 8))), note };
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
