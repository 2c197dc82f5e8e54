// The fields that hold characters, or any bytes.
import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { EncodeError, refuse } from "../../../codecs/errors.ts";
import { hexInput } from "../../../codecs/fields/bytes.ts";
import type { Codec } from "./codec.ts";
import type { FieldDefinition } from "./definition.ts";

/** Control characters but tab and line ends, and codes with no character: no spreadsheet would keep them. */
// eslint-disable-next-line no-control-regex -- control characters are what this finds
export const NOT_TEXT = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\uf700-\uf8ff]/;

function fittingText(value: unknown, width: number): string {
  if (typeof value !== "string") refuse(value, `text of at most ${width} characters`);
  if (value.length > width)
    throw new EncodeError(
      `${JSON.stringify(value.slice(0, 60))} has ${value.length} characters, and the field holds ${width}`,
    );
  return value;
}

function refuseControls(text: string): void {
  const at = text.search(NOT_TEXT);
  if (at >= 0) throw new EncodeError(`character ${at + 1} is a control character; give such a field as hex`);
}

export function textCodec({ length, pad, justified = false }: FieldDefinition, charset: Charset): Codec {
  const written = pad === "zeros" ? 0 : charset.space;
  const other = pad === "either" ? 0 : written;
  return {
    kind: "text",
    sortingBytes: justified || other !== written ? 0 : length,
    storage: { kind: "text", pads: [written, other], isJustified: justified },
    read(record, at) {
      let [start, end] = [at, at + length];
      if (justified) while (start < end && (record[start] === written || record[start] === other)) start++;
      else while (end > start && (record[end - 1] === written || record[end - 1] === other)) end--;
      const value = charset.decode(record, start, end);
      return NOT_TEXT.test(value) ? undefined : value;
    },
    write(record, at, value) {
      const text = fittingText(value, length);
      const start = justified ? at + length - text.length : at;
      record.fill(written, at, at + length);
      for (let index = 0; index < text.length; index++) record[start + index] = charset.codeAt(text, index);
      refuseControls(text);
    },
  };
}

/** UTF-16, big-endian. */
export function nationalCodec({ length }: FieldDefinition): Codec {
  const width = length / 2;
  return {
    kind: "text",
    sortingBytes: 0,
    read(record, at) {
      let text = "";
      for (let index = at; index < at + length; index += 2)
        text += String.fromCharCode(record[index] * 256 + record[index + 1]);
      let end = width;
      while (end > 0 && " \0".includes(text[end - 1])) end--;
      text = text.slice(0, end);
      return NOT_TEXT.test(text) || /\p{Surrogate}/u.test(text) ? undefined : text;
    },
    write(record, at, value) {
      const text = fittingText(value, width).padEnd(width);
      refuseControls(text);
      for (let index = 0; index < width; index++)
        record.set([text.charCodeAt(index) >> 8, text.charCodeAt(index) & 0xff], at + 2 * index);
    },
  };
}

export function bytesCodec({ length }: FieldDefinition): Codec {
  return {
    kind: "bytes",
    sortingBytes: length,
    storage: { kind: "bytes" },
    read: (record, at) => toHex(record, at, at + length),
    write: (record, at, value) => record.set(hexInput(value, length), at),
  };
}
