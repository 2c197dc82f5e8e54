// Members that are numbers, text or bytes.
import { readBits } from "../../bytes.ts";
import { latin1 } from "../../charsets.ts";
import { Reader, Writer } from "../../cursor.ts";
import { storedField, type Field, type Shape } from "../../field.ts";
import type { Count } from "../../terms.ts";
import { snakeCase } from "../target.ts";
import { hostValues } from "./charsets.ts";
import { comment, stringLiteral } from "./names.ts";
import { isDigits, isWide, structOf, type Header, type Part, type Place } from "./part.ts";

/** C99 need not take a longer literal than 4095. */
const LONGEST_LITERAL = 1000;

/** The bits that a field of fixed size holds by default. */
function defaultOf(field: Field, { layout }: Header): Uint8Array {
  const to = new Writer(new Uint8Array(0), undefined, layout.charset, {});
  field.write(to, undefined);
  return to.written();
}

/** Gives bytes that are zeroes other values. */
function filling(at: string, values: readonly number[]): string[] {
  const last = values.at(-1) ?? 0;
  const head = values.slice(0, values.findLastIndex((value) => value !== last) + 1);
  const lines = last === 0 ? [] : [`memset(${at}, ${last === 0x20 ? "' '" : last}, ${values.length});`];
  for (let start = 0; start < head.length; start += LONGEST_LITERAL) {
    const piece = head.slice(start, start + LONGEST_LITERAL);
    lines.push(`memcpy(${at}${start === 0 ? "" : ` + ${start}`}, ${stringLiteral(piece)}, ${piece.length});`);
  }
  return lines;
}

export function integerPart(field: Field, header: Header): Part {
  const stored = storedField(field);
  const { shape, bits = 0 } = stored;
  const { signed = false, littleEndian = false } = shape.kind === "integer" ? shape : {};
  const form = signed ? "_signed" : littleEndian ? "_little" : "";
  const type =
    shape.kind === "flag" ? "bool" : `${signed ? "" : "u"}int${[8, 16, 32, 64].find((width) => width >= bits)}_t`;
  const bytes = defaultOf(field, header);
  const initial =
    shape.kind === "integer" ? stored.read(new Reader(bytes, 0, bits, latin1, {})) : readBits(bytes, 0, bits);
  return {
    declare: (name) => [`${type} ${name};`],
    read: (at) => [
      `${at} = ${type === "bool" ? "platter_read(cursor, 1) != 0" : `(${type})platter_read${form}(cursor, ${bits})`};`,
    ],
    write: (at) => [`platter_write${form}(cursor, ${bits}, ${at});`],
    init: (at) => (initial === 0 ? [] : [`${at} = ${type === "bool" ? "true" : initial};`]),
  };
}

export function byteArrayPart(size: number, initial: Uint8Array = new Uint8Array(0)): Part {
  return {
    declare: (name) => [`uint8_t ${name}[${Math.max(size, 1)}];`],
    read: (at) => [`platter_read_bytes(cursor, ${at}, ${size});`],
    write: (at) => [`platter_write_bytes(cursor, ${at}, ${size});`],
    init: (at) => filling(at, [...initial]),
  };
}

const mayPad = (length: Count): boolean => typeof length === "number" || !("from" in length);

export function bytesPart(field: Field, shape: Extract<Shape, { kind: "bytes" }>, header: Header, place: Place): Part {
  const { length, isContent } = shape;
  if (typeof length === "number") return byteArrayPart(length, defaultOf(field, header));
  const [count, room] = [false, true].map((isWriting) => header.count(length, 8, place, isWriting));
  const pad = isContent ? "platter_code(cursor->charset, ' ')" : 0;
  return {
    declare: (name) => [`platter_span ${name};`],
    read: (at) => [`${at} = platter_read_span(cursor, ${count});`],
    write: (at) => [`platter_write_span(cursor, ${at}, ${room}, ${mayPad(length)}, ${pad});`],
    init: () => [],
  };
}

/** Constants for the named values of text. */
function defineNames({ shape }: Field, header: Header, { path }: Place): void {
  for (const [code, name] of shape.kind === "enumeration" ? shape.names : []) {
    const units = Array.from(String(code), (character) => character.charCodeAt(0));
    if (units.every((unit) => unit < 256))
      header.lines.push(`#define ${header.constant(`${path}_is_${snakeCase(name)}`)} ${stringLiteral(units)}`);
  }
}

export function textPart(field: Field, shape: Extract<Shape, { kind: "text" }>, header: Header, place: Place): Part {
  const { length } = shape;
  const [charset, width] = [header.charset(shape.charset), shape.charset?.bits ?? 8];
  defineNames(field, header, place);
  if (typeof length !== "number") {
    const [count, room] = [false, true].map((isWriting) => header.count(length, width, place, isWriting));
    const pad = shape.pad ?? `platter_code(${charset}, ' ')`;
    return {
      declare: (name) => [`platter_text ${name};`],
      read: (at) => [`${at} = platter_read_text(cursor, ${charset}, ${count});`],
      write: (at) => [`platter_write_text(cursor, ${charset}, &${at}, ${room}, ${mayPad(length)}, ${pad});`],
      init: () => [],
    };
  }
  const [wide, digits] = [isWide(shape.charset), isDigits(field)];
  const [bytes, hosts] = [defaultOf(field, header), hostValues(shape.charset ?? header.layout.charset)];
  const initial = Array.from({ length }, (_, index) => hosts[readBits(bytes, index * width, width)]);
  const number = /^\d{1,15}$/.exec(initial.map((value) => String.fromCharCode(value)).join(""))?.[0];
  const textAt = (at: string): string => (wide || digits ? `${at}.text` : at);
  const chars = (at: string): string =>
    `cursor, ${charset}, ${width}, ${textAt(at)}, ${wide ? `${at}.high` : "NULL"}, ${length}`;
  const members = [
    ...(digits ? [`int64_t value; ${comment("-1 unless the text is digits; pack writes the text only then")}`] : []),
    `char text[${length + 1}];`,
    ...(wide ? [`uint8_t high[${Math.max(length, 1)}]; ${comment("Each character's bits above the eighth")}`] : []),
  ];
  const isLow = (at: string): string => (wide ? `!platter_is_zero(${at}.high, ${length}) ? -1 : ` : "");
  return {
    declare: (name) => (wide || digits ? structOf(name, members) : [`char ${name}[${length + 1}];`]),
    read: (at) => [
      `platter_read_chars(${chars(at)});`,
      ...(digits ? [`${at}.value = ${isLow(at)}platter_digits_value(${at}.text, ${length});`] : []),
    ],
    write: (at) =>
      digits
        ? [
            `if (${at}.value < 0) platter_write_chars(${chars(at)});`,
            `else platter_write_digits(cursor, ${charset}, ${width}, ${at}.value, ${length});`,
          ]
        : [`platter_write_chars(${chars(at)});`],
    init: (at) => [
      ...filling(
        textAt(at),
        initial.map((value) => value & 0xff),
      ),
      ...(wide
        ? filling(
            `${at}.high`,
            initial.map((value) => value >> 8),
          )
        : []),
      ...(digits ? [`${at}.value = ${Number(number ?? -1)};`] : []),
    ],
  };
}
