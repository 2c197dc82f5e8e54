// Makes a field of a segment: the type that reads most of its values and writes them back alike, a name, and samples.
import { toHex } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import { FOLDED_SIGNS } from "../copybook/options.ts";
import { invalidCellText } from "../csv/cells.ts";
import { columnOf } from "../layout/columns.ts";
import { DATE_FORMATS, type FieldDefinition } from "../layout/definition.ts";
import { keepingBytes } from "../layout/exact.ts";
import { hasSign } from "../layout/numerals.ts";
import { isInvalid, type Cell } from "../layout/row.ts";
import type { Kind } from "./candidates.ts";
import { DIGIT, LETTER, MARK, ONES, SPACE } from "./characters.ts";
import { momentAt } from "./moments.ts";
import type { Segment } from "./segmentation.ts";
import type { Survey } from "./survey.ts";

export interface InferredField extends FieldDefinition {
  /** From 0 to 1: how likely it is that a field starts and ends just here, and that its type reads a value. */
  readonly confidence: number;
  /** Its commonest values. */
  readonly samples: readonly string[];
}

/** A type of field, with the keys that belong to it. */
type Storage = Omit<FieldDefinition, "name" | "offset" | "length">;

/** The bytes of a field, and the share of the records that hold them. */
interface Value {
  readonly bytes: Uint8Array;
  readonly share: number;
}

interface Reading {
  readonly storage: Storage;
  /** One for each value. */
  readonly cells: readonly Cell[];
  /** The share of the records whose value is valid. */
  readonly fit: number;
}

const SAMPLES = 3;
const LONGEST_SAMPLE = 60;
const MOST_FLAG_VALUES = 8;
/** It takes so many values for a number to show that it is a date, if it has no century. */
const FEWEST_DATES = 10;

/** Spreadsheets, and most readers of JSON, round a number that has more. */
const MOST_DIGITS = 15;
/** The share of a field's values that must be plain characters for it to be text after all. */
const MOSTLY = 0.8;
/** No machine had a longer integer. */
const LONGEST_INTEGER = 8;

const TEXTS: readonly Storage[] = [{ type: "text" }, { type: "text", pad: "zeros" }];

const mayBeBlank = (storages: readonly Storage[]): Storage[] => [
  ...storages,
  ...storages.map((storage): Storage => ({ ...storage, blank: "spaces" })),
  ...storages.map((storage): Storage => ({ ...storage, blank: "zeros" })),
];

/** IBM's fraction starts with a hexadecimal digit that is not 0, unless the number is 0. */
const isIbmFloat = (start: number, records: readonly Uint8Array[]): boolean =>
  records.every((record) => record[start] === 0 || !(record[start + 1] < 0x10));

/** The better first. */
function storagesFor({ kind, start, end }: Segment, { charset, columns, records }: Survey): Storage[] {
  const zoned = (signs: readonly Storage["sign"][]): Storage[] =>
    mayBeBlank(signs.map((sign) => ({ type: "zoned", sign })));
  switch (kind) {
    case "digits":
    case "moment":
      return [...zoned(["none"]), ...TEXTS];
    case "signed":
      return [...zoned(FOLDED_SIGNS.filter((sign) => hasSign(sign, charset))), ...TEXTS];
    case "edited":
      return [...zoned(end - start > 1 ? ["leading", "trailing"] : []), ...TEXTS];
    case "packed":
      return mayBeBlank([{ type: "packed" }, { type: "packed", sign: "none" }]);
    case "binary":
      return [{ type: end - start > 1 && columns[start].share(ONES) > 0 ? "int" : "uint" }];
    case "float":
      return [{ type: "float", encoding: isIbmFloat(start, records) ? "ibm" : "ieee" }];
    case "text":
    case "filler":
      return [...TEXTS];
    case "unknown":
      return [];
  }
}

/** The commonest first. */
function valuesOf({ start, end }: Segment, records: readonly Uint8Array[]): Value[] {
  const values = new Map<string, { bytes: Uint8Array; share: number }>();
  for (const record of records) {
    const key = toHex(record, start, end);
    const value = values.get(key) ?? { bytes: record.subarray(start, end), share: 0 };
    value.share += 1 / records.length;
    values.set(key, value);
  }
  return [...values.values()].sort((left, right) => right.share - left.share);
}

function readingOf(storage: Storage, length: number, values: readonly Value[], charset: Charset): Reading {
  const field = { ...storage, name: "value", offset: 0, length };
  const column = keepingBytes(columnOf(field, { charset, sign: undefined }), { inferred: true });
  const cells = values.map(({ bytes }) => column.read(bytes));
  const misfit = values.reduce((sum, { share }, index) => sum + (isInvalid(cells[index]) ? share : 0), 0);
  return { storage, cells, fit: 1 - misfit };
}

/** The first of those that fit most records, if it fits half. */
function bestReading(storages: readonly Storage[], read: (storage: Storage) => Reading): Reading | undefined {
  let best: Reading | undefined;
  for (const storage of storages) {
    if (best?.fit === 1) break;
    const reading = read(storage);
    // Anything can be read as text, so a number may have some faults and still be a number.
    const margin = storage.type === best?.storage.type ? 0 : 0.1;
    if (reading.fit > (best === undefined ? 0.5 : best.fit + margin)) best = reading;
  }
  return best;
}

/** The form of the dates or times that a field holds, as characters or as a number. */
function momentForm({ kind, start, end }: Segment, { texts }: Survey, { cells }: Reading): string | undefined {
  if (kind === "moment") return momentAt(texts, start, end - start)?.form;
  if (kind !== "packed" && kind !== "binary") return undefined;
  const numbers = cells.filter((cell) => cell !== null).map(String);
  const length = numbers.reduce((longest, { length }) => Math.max(longest, length), kind === "packed" ? 5 : 6);
  const withDigits = (count: number): string[] => numbers.map((number) => number.padStart(count, "0"));
  // A number has lost the leading zero of its first part.
  const moment = momentAt(withDigits(length), 0, length) ?? momentAt(withDigits(length + 1), 0, length + 1);
  const isShown = moment !== undefined && (moment.isSpeltOut || moment.values >= FEWEST_DATES);
  return isShown && moment.form.includes("Y") ? moment.form : undefined;
}

function datesFor(form: string | undefined, { kind, start, end }: Segment): Storage[] {
  const format = DATE_FORMATS.find((known) => known === form);
  if (format === undefined || kind === "binary") return [];
  if (kind === "packed" && end - start !== Math.floor(format.length / 2) + 1) return [];
  return [
    { type: "date", format },
    { type: "date", format, blank: "zeros" },
  ];
}

function roleOf(kind: Kind, { storage: { type }, cells }: Reading, length: number, records: number): string {
  if (kind === "filler") return kind;
  if (cells.length === 1 && records > 2) return "constant";
  if (type === "bytes") return type;
  if (type !== "text" || kind === "edited") return "number";
  return length === 1 && cells.length <= MOST_FLAG_VALUES ? "flag" : "text";
}

function samplesOf(cells: readonly Cell[]): string[] {
  const shown = cells.map((cell) => (isInvalid(cell) ? invalidCellText(cell) : String(cell ?? "")));
  const filled = shown.filter((text) => text !== "");
  return (filled.length > 0 ? filled : [""]).slice(0, SAMPLES).map((text) => text.slice(0, LONGEST_SAMPLE));
}

/** What a segment is by its whole values. Its columns alone may make a number of what nobody would count with. */
function kindOf({ kind, start, end }: Segment, values: readonly Value[], { charset, sorts }: Survey): Kind {
  const isLong = (digits: string): boolean => digits.replace(/^\W*0*/, "").length > MOST_DIGITS;
  if (kind === "digits") return values.some(({ bytes }) => isLong(charset.decode(bytes))) ? "text" : kind;
  if (kind !== "binary" || end - start === 1) return kind;
  // One odd character in a printout lets its column pass for binary.
  const printed = values.filter(({ bytes }) => bytes.every((byte) => sorts[byte] & (SPACE | DIGIT | LETTER | MARK)));
  const isTelling = printed.length * (end - start) > LONGEST_INTEGER;
  if (isTelling && printed.reduce((sum, { share }) => sum + share, 0) > MOSTLY) return "text";
  return end - start > LONGEST_INTEGER ? "unknown" : kind;
}

/** Its name tells what it seems to hold and where it starts: `date_30`. */
export function fieldOf(found: Segment, survey: Survey): InferredField {
  const { start, end, probability } = found;
  const reaching = survey.records.filter(({ length }) => length >= end);
  const [length, values] = [end - start, valuesOf(found, reaching)];
  const kind = kindOf(found, values, survey);
  const segment = { ...found, kind };
  const read = (storage: Storage): Reading => readingOf(storage, length, values, survey.charset);
  const typed = bestReading(storagesFor(segment, survey), read);
  const plain = typed ?? read({ type: "bytes" });
  const form = momentForm(segment, survey, plain);
  const dated = bestReading(datesFor(form, segment), read);
  const reading = dated !== undefined && dated.fit > plain.fit - 0.1 ? dated : plain;
  const role =
    form === undefined ? roleOf(kind, reading, length, reaching.length) : form.includes("Y") ? "date" : "time";
  return {
    name: `${role}_${start}`,
    offset: start,
    length,
    ...reading.storage,
    ...(form === undefined || reading === dated ? {} : { description: `Seems to be ${form}` }),
    confidence: Math.round(100 * Math.min(1, probability) * reading.fit) / 100,
    samples: samplesOf(reading.cells),
  };
}
