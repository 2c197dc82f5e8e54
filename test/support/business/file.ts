// Invented files of business records, with their true layouts. One seed always gives one file.
import { concatBytes } from "../../../codecs/bytes.ts";
import type { Charset } from "../../../codecs/charset.ts";
import type { Key } from "../../../formats/access/keys.ts";
import type { Kind } from "../../../formats/records/inference/candidates.ts";
import { House } from "./house.ts";
import { OPENINGS, TOPICS } from "./topics.ts";

export interface TrueField {
  readonly offset: number;
  readonly length: number;
  readonly kind: Kind;
}

export interface BusinessFile {
  readonly records: Uint8Array[];
  readonly recordLength: number;
  readonly charset: Charset;
  readonly fields: TrueField[];
  readonly keys: Key[];
  readonly isFixed: boolean;
}

/** The weights are learnt from the first seeds, and choices were judged on the second. The last serve only to measure. */
export const SEEDS = { training: 0, tuning: 100_000, heldOut: 200_000 };

/** As some systems store text: without its last spaces. */
function trimmed(record: Uint8Array, space: number) {
  return record.subarray(0, Math.max(1, record.findLastIndex((byte) => byte !== space) + 1));
}

export function businessFile(seed: number): BusinessFile {
  const house = new House(seed);
  const { charset, random } = house;
  const topics = Array.from({ length: random.pick([2, 3, 4, 5, 6, 8, 10, 12, 16]) }, () => random.pick(TOPICS));
  const gap = house.usages.includes("binary") || house.chance(0.88) ? 0 : random.pick([1, 1, 2]);
  const items = [random.pick(OPENINGS), ...topics]
    .flatMap((topic) => topic(house))
    .flatMap((item, index) => (gap > 0 && index > 0 ? [house.filler(gap, charset.space), item] : [item]));
  if (house.chance(0.25)) {
    const index = random.below(items.length);
    items[index] = { ...items[index], bytes: house.remembered(items[index].bytes) };
    items.splice(house.between(index + 1, items.length), 0, items[index]);
  }
  if (house.chance(0.35)) items.push(house.filler(house.between(1, random.pick([10, 40, 200]))));

  let recordLength = 0;
  const fields = items.map(({ kind, length }) => ({ kind, length, offset: (recordLength += length) - length }));
  let records = Array.from({ length: house.rows }, (_, row) => concatBytes(items.map((item) => item.bytes(row))));
  if (house.chance(0.15)) records.sort(Buffer.compare);
  if (house.rows >= 10 && house.chance(0.06)) {
    const control = (text: string) => charset.encode(text.padEnd(recordLength).slice(0, recordLength));
    records = [control(`HDR${house.digits(8)}MASTER FILE`), ...records, control(`TRL${house.digits(6)}`)];
  }

  const isFixed = house.chance(0.9);
  if (!isFixed && house.chance(0.5)) records = records.map((record) => trimmed(record, charset.space));
  else if (!isFixed) {
    const ends = [recordLength, ...fields.slice(Math.ceil(fields.length / 2)).map(({ offset }) => offset)];
    records = records.map((record) => record.subarray(0, house.favoured(ends)));
  }
  recordLength = Math.max(...records.map(({ length }) => length));

  // A key is mostly a field, and sometimes only the start of one.
  const keyOn = ({ offset, length }: TrueField) => ({ items: [{ offset, length: Math.min(length, 12) }] });
  const keys = house.chance(0.15) ? [keyOn(fields[0]), keyOn(random.pick(fields))] : [];
  const reached = fields
    .filter(({ offset }) => offset < recordLength)
    .map((field) => ({ ...field, length: Math.min(field.length, recordLength - field.offset) }));
  return { records, recordLength, charset, fields: reached, keys, isFixed };
}
