// Layouts of every kind of field, and records for them that are mostly valid and often awkward. One seed gives one case.
import type { Column } from "../../../formats/records/layout/columns.ts";
import {
  DATE_FORMATS,
  type FieldDefinition,
  type RecordLayoutDefinition,
} from "../../../formats/records/layout/definition.ts";
import { ABSENT, placementOf } from "../../../formats/records/layout/placement.ts";
import { recordLayout, type RecordLayout } from "../../../formats/records/layout/record-layout.ts";
import type { Random } from "../../support/random.ts";
import { outcomeOf } from "../../support/outcomes.ts";

type Unplaced = Omit<FieldDefinition, "name" | "offset">;

const SIGNS = ["minus", "none", "overpunch", "system-ten", "lower-case", "leading", "trailing", "embedded"] as const;
const WORDS = [..."AZh019 ,,;\"'=+-@.|:\t\r\n\\ÄÉ§\u00a0", "hex:", "  ", "SMITH", "12"];

export const oneIn = (random: Random, times: number) => random.below(times) === 0;
const perhaps = <T>(random: Random, ...values: T[]) => (oneIn(random, 3) ? random.pick(values) : undefined);

function anyField(random: Random): Unplaced {
  const upTo = (most: number) => 1 + random.below(most);
  const scale = random.pick([0, 0, 0, 1, 2, 2, 3, 3, 7, -2]);
  const blank = perhaps(random, "spaces" as const, "zeros" as const);
  const format = random.pick(DATE_FORMATS);
  const dateLengths = [format.length, Math.floor(format.length / 2) + 1, Math.ceil(format.length / 2)];
  const text: Unplaced = {
    type: "text",
    length: upTo(14),
    pad: perhaps(random, "zeros" as const, "either" as const),
    justified: perhaps(random, true),
    charset: oneIn(random, 8) ? "latin1" : undefined,
  };
  const sign = random.pick(SIGNS);
  const signFirst = sign === "overpunch" ? perhaps(random, true) : undefined;
  const rare: Unplaced[] = [
    { type: "float", length: 4 },
    { type: "national", length: 4 },
    { type: "edited", length: 6, picture: "-Z9.99" },
    { type: "uint", length: 2, bit: 3, bits: 7 },
    { type: "zoned", length: 3, blankWhenZero: true },
    { type: "filler", length: 3, value: perhaps(random, "AB") },
    { type: "bytes", length: upTo(4) },
  ];
  return random.pick<Unplaced>([
    text,
    text,
    { type: "zoned", length: 1 + upTo(18), sign, signFirst, scale, blank },
    { type: "packed", length: upTo(10), sign: perhaps(random, "none" as const, "absent" as const), scale, blank },
    { type: random.pick(["int", "uint"]), length: upTo(9), byteOrder: perhaps(random, "little" as const), scale },
    { type: "date", length: random.pick(dateLengths), format, firstYear: perhaps(random, 1900, 1972), blank },
    random.pick(rare),
  ]);
}

class Fields {
  #count = 0;

  constructor(
    private readonly random: Random,
    private readonly isNested: boolean,
  ) {}

  /** Some fields, one after the other. */
  from(offset: number, depth: number) {
    const fields: FieldDefinition[] = [];
    for (let left = 1 + this.random.below(depth === 0 ? 7 : 2); left > 0; left--) {
      fields.push(...this.#some(offset, depth));
      offset = endOf(fields) + (oneIn(this.random, 10) ? 1 : 0);
    }
    return fields;
  }

  #some(offset: number, depth: number): FieldDefinition[] {
    const { random } = this;
    const one = (at: number): FieldDefinition => {
      const name = `f${this.#count++}`;
      if (!this.isNested || depth > 1 || !oneIn(random, 3)) return { ...anyField(random), name, offset: at };
      const fields = this.from(at, depth + 1);
      return { name, offset: at, length: endOf(fields) - at, type: "group", fields };
    };
    const guide = { name: `n${this.#count++}`, offset, length: 1, type: "zoned", sign: "none" } as const;
    const when = (value: string) => ({ field: guide.name, values: [value] });
    const form = this.isNested ? random.below(9) : -1;
    if (form === 0) return [{ ...one(offset), occurs: 2 }];
    if (form === 1) return [guide, { ...one(offset + 1), occurs: 3, dependingOn: guide.name }];
    const first = one(form === 2 ? offset + 1 : offset);
    const second = () => ({ ...one(first.offset), redefines: first.name });
    if (form === 2) return [guide, { ...first, when: when("1") }, { ...second(), when: when("2") }];
    return form === 3 ? [first, second()] : [first];
  }
}

const endOf = (fields: readonly FieldDefinition[]) =>
  Math.max(...fields.map(({ offset, length, occurs = 1 }) => offset + length * occurs));

export function anyLayout(random: Random): RecordLayout {
  const isNested = oneIn(random, 2);
  const fields = new Fields(random, isNested).from(0, 0);
  const definition = {
    version: 2,
    charset: random.pick(["ebcdic-037", "ebcdic-037", "iso646", "iso646-de", "latin1", "sixbit"]),
    recordLength: endOf(fields),
    arrays: random.pick(["full", "shrunk"]),
    inferred: !isNested && oneIn(random, 5) ? true : undefined,
    varyingLength: !isNested && oneIn(random, 5) ? true : undefined,
    fields,
  };
  const given: RecordLayoutDefinition = JSON.parse(JSON.stringify(definition));
  return outcomeOf(() => recordLayout(given)).result ?? anyLayout(random);
}

export const anyText = (random: Random) => Array.from({ length: random.below(5) }, () => random.pick(WORDS)).join("");

function anyValue(random: Random, { kind, field, scale }: Column) {
  const pair = (most: number) => String(1 + random.below(most)).padStart(2, "0");
  if (field.name[0] === "n") return random.below(5);
  if (kind === "text") return anyText(random);
  if (oneIn(random, 8)) return null;
  if (kind === "date") return `${1950 + random.below(70)}-${pair(12)}-${pair(31)}`;
  const digits = Array.from({ length: 1 + random.below(2 * field.length) }, () => random.pick([..."001234567899"]));
  return `${oneIn(random, 3) ? "-" : ""}${digits.join("")}e${Number.isFinite(scale) ? -scale : 0}`;
}

/** `isSound`: no byte is spoilt, and the record is as long as its layout. */
export function anyRecord(random: Random, layout: RecordLayout, isSound: boolean) {
  const record = new Uint8Array(layout.recordLength + 3).fill(layout.charset.space);
  const written = new Set<number>();
  const write = (leaf: number, offset: number) => {
    const column = layout.columns[leaf];
    for (let tries = 0; tries < 8 && !written.has(leaf); tries++)
      if ("result" in outcomeOf(() => column.write(record, anyValue(random, column), offset))) written.add(leaf);
    return column.read(record, offset);
  };
  const { offsets, fillers } = placementOf(layout.tree, { cellAt: write });
  offsets.forEach((offset, leaf) => offset !== ABSENT && write(leaf, offset));
  for (const [{ bytes }, at] of fillers) record.set(bytes ?? [], at);
  if (isSound) return record.slice(0, layout.recordLength);
  // Half a byte reaches the other forms of a sign.
  for (let left = random.below(3); left > 0; left--)
    record[random.below(record.length)] ^= random.below(256) & random.pick([0xff, 0xf0, 0x0f]);
  return record.slice(0, oneIn(random, 4) ? random.below(record.length + 1) : layout.recordLength);
}

/** One of each common type. */
export const commonLayout = (): RecordLayout =>
  recordLayout({
    charset: "ebcdic-037",
    fields: [
      { name: "name", offset: 0, length: 6, type: "text" },
      { name: "sum", offset: 6, length: 3, type: "packed", scale: 2 },
      { name: "size", offset: 9, length: 2, type: "zoned" },
      { name: "count", offset: 11, length: 2, type: "int" },
      { name: "day", offset: 13, length: 3, type: "date" },
    ],
  });

/** `A,"Ä`, -0.05, -12, -256 and 3 April 1983. */
export const COMMON_RECORD = "c16b7f634040" + "00005d" + "f1d2" + "ff00" + "83093f";
