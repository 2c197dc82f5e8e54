import { fromHex, toHex } from "../bytes.ts";
import type { Charset } from "../charset.ts";
import { refuse, under } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field } from "../field.ts";
import { closedObject, isObject, type JsonObject } from "../json.ts";
import type { Count } from "../terms.ts";
import { counted, countToRead, countToWrite } from "./count.ts";
import { text } from "./text.ts";

/** Hex of so many bytes, or of any number. */
export function hexSchema(size?: Count): JsonObject {
  return { type: "string", pattern: `^\\s*(?:(?:[0-9A-Fa-f]\\s*){2})${typeof size === "number" ? `{${size}}` : "*"}$` };
}

/** The bytes of a hex string, of exactly `size` if that is given. */
export function hexInput(value: unknown, size?: number): Uint8Array {
  const parsed = typeof value === "string" ? fromHex(value) : undefined;
  if (parsed === undefined || (size !== undefined && parsed.length !== size)) {
    refuse(value, size === undefined ? "hex, two digits a byte" : `${size} bytes of hex (${size * 2} digits)`);
  }
  return parsed;
}

function hexLength(input: unknown): number {
  return typeof input === "string" ? (fromHex(input)?.length ?? 0) : 0;
}

/** Bytes with no known meaning, as hex. They start on a byte boundary, and default to zeroes. */
export function bytes(length: Count, meaning: string, evidence: Evidence): Field<string> {
  return declared<string, string>({
    meaning,
    evidence,
    ...counted(length, 8, hexLength),
    shape: { kind: "bytes", length },
    schema: () => hexSchema(length),
    read(from) {
      const start = from.take(countToRead(length, from, 8) * 8) / 8;
      return toHex(from.bytes, start, from.bit / 8);
    },
    write(to, value) {
      const size = countToWrite(length, to, 8);
      if (value === undefined) to.take((size ?? 0) * 8);
      else to.put(hexInput(value, size));
    },
  });
}

/** A user's data: text where it reads as text, and hex otherwise. */
export type Content = { text: string } | { hex: string };

/** Whether at least three bytes in four are printable, so that a record with a binary field still reads as text. */
export function readsAsText(data: Uint8Array, start: number, end: number, charset: Charset): boolean {
  let unprintable = 0;
  for (let at = start; at < end; at++) if (!charset.isPrintable(data[at])) unprintable++;
  return unprintable * 4 <= end - start;
}

/** A record's or a key's bytes. Shorter text is padded with spaces where the room is known. */
export function content(length: Count, meaning: string, evidence: Evidence): Field<Content, Content | string> {
  const asText = text(length, meaning, evidence);
  const asHex = bytes(length, meaning, evidence);
  const lengthOf = (input: unknown): number => {
    const characters = isObject(input) ? input.text : input;
    return typeof characters === "string" ? characters.length : hexLength(isObject(input) ? input.hex : undefined);
  };
  return declared<Content, Content | string>({
    meaning,
    evidence,
    ...counted(length, 8, lengthOf),
    shape: { kind: "bytes", length, isContent: true },
    schema: () => ({
      anyOf: [
        asText.schema(),
        { ...closedObject({ text: asText.schema(), hex: asHex.schema() }), minProperties: 1, maxProperties: 1 },
      ],
    }),
    read(from) {
      const start = from.bit / 8;
      const end = Math.min(start + countToRead(length, from, 8), from.end / 8);
      return readsAsText(from.bytes, start, end, from.charset)
        ? { text: asText.read(from) }
        : { hex: asHex.read(from) };
    },
    write(to, value) {
      if (value === undefined || typeof value === "string") return asText.write(to, value);
      const keys = isObject(value) ? Object.keys(value) : [];
      if (keys.length !== 1 || (keys[0] !== "text" && keys[0] !== "hex"))
        refuse(value, `{"text": ...} or {"hex": ...}`);
      try {
        return "text" in value ? asText.write(to, value.text) : asHex.write(to, value.hex);
      } catch (error) {
        throw under(error, keys[0]);
      }
    },
  });
}
