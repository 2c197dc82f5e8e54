// How well a layout suits the first records of a file.
import type { Charset } from "../../codecs/charset.ts";
import { ebcdic037, iso646 } from "../../codecs/charsets.ts";
import { recordsIn, type RecordRun } from "../access/records.ts";
import { endOf } from "./layout/definition.ts";
import { invalidLeaves, shownBytes } from "./layout/faults.ts";
import { fieldBytes } from "./layout/field-bytes.ts";
import type { RecordLayout } from "./layout/record-layout.ts";

const MOST_RECORDS = 200;
const MOST_CELLS = 50_000;

/** How many records a trial takes. Wide layouts get fewer, so that it stays quick. */
export function sampleSize({ leaves }: RecordLayout): number {
  return Math.max(3, Math.min(MOST_RECORDS, Math.floor(MOST_CELLS / leaves.length)));
}

export function sampleOf(runs: Iterable<RecordRun>, layout: RecordLayout, charset: Charset): Uint8Array[] {
  const sample: Uint8Array[] = [];
  for (const record of recordsIn(runs)) {
    if (record.doubt === undefined) sample.push(fieldBytes(record, charset, layout.isWords).slice());
    if (sample.length === sampleSize(layout)) break;
  }
  return sample;
}

export interface Trial {
  /** Of all values, the share that are not valid. A count out of range is one. */
  readonly invalid: number;
  /** The names of the fields most of whose values are not valid. */
  readonly failing: readonly string[];
}

/** Fields that end past `reach` are not held against it. */
export function trial(layout: RecordLayout, records: readonly Uint8Array[], reach: number = Infinity): Trial {
  const [present, invalid] = [new Uint32Array(layout.leaves.length), new Uint32Array(layout.leaves.length)];
  let [values, faults] = [0, 0];
  for (const record of records) {
    const reading = layout.read(record);
    reading.cells.forEach((cell, leaf) => (present[leaf] += Number(cell !== undefined)));
    const leaves = invalidLeaves(layout, reading).filter((leaf) => endOf(layout.leaves[leaf]) <= reach);
    for (const leaf of leaves) invalid[leaf]++;
    values += reading.cells.filter((cell) => cell !== undefined).length;
    faults += leaves.length + reading.placement.miscounted.length;
  }
  const share = faults / Math.max(values, 1);
  // One or two bad values are no pattern, unless little else is right.
  const isFailing = (leaf: number): boolean =>
    2 * invalid[leaf] > present[leaf] && (invalid[leaf] > 2 || (share > 0.5 && faults > 2));
  return { invalid: share, failing: layout.leaves.filter((_, leaf) => isFailing(leaf)).map(({ name }) => name) };
}

/** The bytes that no field or filler claims, and that are neither blank nor zero digits. */
function strayBytes(layout: RecordLayout, records: readonly Uint8Array[]): number {
  const idle = [0, layout.charset.space, layout.charset.codeAt("0", 0)];
  let count = 0;
  for (const record of layout.isWords ? [] : records) {
    const reading = layout.read(record);
    const shown = shownBytes(layout, reading, record.length);
    for (const [{ offset, end }, at] of reading.placement.fillers) shown.fill(1, at, at + end - offset);
    count += record.filter((byte, at) => shown[at] === 0 && !idle.includes(byte)).length;
  }
  return count;
}

/** Below 0 if the first reading is the better. */
export function compareFits(...readings: [RecordLayout, readonly Uint8Array[]][]): number {
  const [first, second] = readings;
  return trial(...first).invalid - trial(...second).invalid || strayBytes(...first) - strayBytes(...second);
}

/** ASCII for EBCDIC, or the other way round, if that makes far more values valid. */
export function betterCharset(layout: RecordLayout, records: readonly Uint8Array[]): Charset | undefined {
  const { invalid } = trial(layout, records);
  if (invalid === 0 || layout.isWords) return undefined;
  const other = layout.charset.space === ebcdic037.space ? iso646 : ebcdic037;
  return trial(layout.with({ charset: other.name }), records).invalid < invalid / 2 ? other : undefined;
}

/** IBM's machines store a float with a first hexadecimal digit that is not 0. One in sixteen IEEE floats has a 0 there. */
export function hasForeignFloats(layout: RecordLayout, records: readonly Uint8Array[]): boolean {
  const floats = [...layout.leaves.entries()].filter(
    ([leaf, { type, encoding, byteOrder }]) =>
      type === "float" && encoding !== "ieee" && byteOrder !== "little" && !layout.tree.leaves[leaf].shared,
  );
  return (
    floats.length > 0 &&
    records.some((record) => {
      const { offsets } = layout.place(record);
      return floats.some(([leaf, { length }]) => {
        const fraction = record.subarray(offsets[leaf] + 1, offsets[leaf] + length);
        return offsets[leaf] >= 0 && fraction[0] < 0x10 && fraction.some((byte) => byte !== 0);
      });
    })
  );
}
