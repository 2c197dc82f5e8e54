// The library's value of a structure, as C and Kaitai give it: with no names for codes, and no conversions.
import { fromHex, readBits } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { Reader, Writer, type LayoutOptions } from "../../../codecs/cursor.ts";
import { storedField, type Field, type Fields } from "../../../codecs/field.ts";
import { textToWords } from "../../../codecs/notations/word-text.ts";
import { content } from "../../../codecs/index.ts";

export interface Manner {
  readonly language: "c" | "kaitai";
  readonly charset: Charset;
  readonly options: LayoutOptions;
  /** What the language gives for a code of text. */
  character(charset: Charset, code: number): number;
}

type Values = Record<string, unknown>;

const matching = (test: (actual: never) => boolean, shown: unknown) => ({
  asymmetricMatch: test,
  toString: () => JSON.stringify(shown),
  toJSON: () => shown,
});

/** The library leaves out the padding at the end of a room. */
const padded = (codes: number[], pad: number) =>
  matching(
    (actual: number[]) => actual.length >= codes.length && actual.every((code, at) => code === (codes[at] ?? pad)),
    codes,
  );

function bitsOf(field: Field, value: unknown, { charset, options }: Manner) {
  const to = new Writer(new Uint8Array(0), undefined, charset, options);
  field.write(to, value);
  const codes = (width: number) =>
    Array.from({ length: to.bit / width }, (_, at) => readBits(to.bytes, at * width, width));
  return { codes, read: () => storedField(field).read(new Reader(to.bytes, 0, to.bit, charset, options)) };
}

export function storedFields(fields: Fields, values: Values, manner: Manner): Values {
  const kept = Object.entries(fields).filter(([, { shape }]) => shape.kind !== "keywordCall");
  return Object.fromEntries(kept.map(([key, field]) => [key, stored(field, values[key], manner)]));
}

function storedWordRecord({ shape }: Field, record: Values, manner: Manner) {
  if (shape.kind !== "wordRecords") throw new Error(shape.kind);
  const view = shape.views.find(({ name }) => name in record);
  const [data, set] = [view && record[view.name], view?.charset];
  const words = set
    ? textToWords(data as string, set, view.pad)
    : ((data ?? []) as string[]).map((word) => parseInt(word, 8));
  const text = set && Array.from(data as string, (_, at) => manner.character(set, set.codeAt(data as string, at)));
  return { control: stored(shape.control, record.control, manner), words, text: text ?? [] };
}

function stored(field: Field, value: unknown, manner: Manner): unknown {
  const { shape, bits } = storedField(field);
  const [values, items] = [value as Values, value as Values[]];
  const raw = () => [...fromHex(values.raw as string)];
  switch (shape.kind) {
    case "integer":
    case "flag":
      return Number(field.shape === shape ? value : bitsOf(field, value, manner).read());
    case "text":
    case "bytes": {
      const set = shape.kind === "text" ? (shape.charset ?? manner.charset) : undefined;
      const shown = (code: number) => (set ? manner.character(set, code) : code);
      const codes = bitsOf(field, value, manner)
        .codes(set?.bits ?? 8)
        .map(shown);
      const pad = shape.kind === "text" ? (shape.pad ?? set?.space) : shape.isContent ? manner.charset.space : 0;
      return typeof shape.length === "object" && "leaving" in shape.length ? padded(codes, shown(pad ?? 0)) : codes;
    }
    case "group":
      return storedFields(shape.fields, values, manner);
    case "area":
      // The library also keeps a room raw if it would not encode to the same bytes.
      if ("raw" in values) return matching((actual: Values) => String(actual.raw) === String(raw()), values);
      return { raw: matching(Array.isArray, "bytes"), fields: storedFields(shape.fields, values, manner) };
    case "tagged":
      if ("raw" in values) return { raw: raw() };
      return {
        variant: values.variant,
        fields: storedFields(shape.variants[values.variant as string], values, manner),
      };
    case "optional":
      return value === null ? null : stored(shape.part, value, manner);
    case "array":
    case "list":
    case "repeat":
      return items.map((item) => stored(shape.item, item, manner));
    case "frontCoded": {
      const key = content(shape.keyLength, "", field.evidence);
      return items.map((item) => {
        const entry = storedFields({ ...shape.fields, [shape.key]: key }, item, manner);
        const whole = entry[shape.key] as number[];
        const start = manner.language === "c" ? 0 : whole.length - Number(item[shape.fields[shape.key].counter!.name]);
        return { ...entry, [shape.key]: whole.slice(start) };
      });
    }
    case "wordRecords":
      return items.map((record) => storedWordRecord(field, record, manner));
    case "backLinked":
      if (manner.language === "kaitai") return bitsOf(field, value, manner).codes(8);
      return Object.fromEntries(
        Object.entries(shape.fields).map(([key, part]) => [
          key,
          key in values ? stored(part, values[key], manner) : null,
        ]),
      );
    case "keywordList":
      return items.map((entry) => bitsOf(field, [entry], manner).codes(8));
    case "keywordListEnd":
      return typeof value === "string" ? parseInt(value, 16) : { raw: raw() };
    default:
      throw new Error(`a ${shape.kind} of ${bits} bits`);
  }
}
