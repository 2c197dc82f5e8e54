// How the records of two files differ.
import { toHex } from "../../../codecs/bytes.ts";
import { keyOf, keyText, type Key } from "../../access/keys.ts";
import type { DataRecord } from "../../access/records.ts";
import { fieldBytes, fieldCharset } from "../../records/layout/field-bytes.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import { isSameCell, type Cell } from "../../records/layout/row.ts";
import type { RecordSource } from "../../records/source.ts";
import { pairedByKey, pairedByNumber, sameRecordTest, textOf, type Pair } from "./pairing.ts";

/** One of the two files. */
export interface Side {
  readonly source: RecordSource;
  readonly layout: RecordLayout | undefined;
}

export interface ShownRecord {
  readonly number: number;
  readonly text: string;
  readonly hex: string;
}

/** A value is absent where the record has no such field. */
export interface FieldDifference {
  readonly name: string;
  readonly before?: Cell;
  readonly after?: Cell;
}

export interface RecordDifference {
  /** A record that has `moved` has the same key and bytes under another number. */
  readonly change: "added" | "removed" | "changed" | "moved";
  /** As text, or as `0x` and hex where it is none. */
  readonly key?: string;
  readonly before?: ShownRecord;
  readonly after?: ShownRecord;
  /** With a layout, those that differ. There are none if the change is in bytes that no field shows. */
  readonly fields?: readonly FieldDifference[];
}

export interface RecordDifferences {
  /** `number`, or the key as `--key` spells it. */
  readonly matchedBy: string;
  readonly counts: Readonly<Record<RecordDifference["change"], number>>;
  /** The first few. Those that have only moved come last. */
  readonly records: readonly RecordDifference[];
}

function changeIn([before, after]: Pair, isSame: boolean): RecordDifference["change"] | undefined {
  if (before === undefined) return "added";
  if (after === undefined) return "removed";
  if (!isSame) return "changed";
  return before.number === after.number ? undefined : "moved";
}

function shown(record: DataRecord, { source }: Side): ShownRecord {
  return { number: record.number, text: textOf(record, source), hex: toHex(record.bytes) };
}

function shownKey(key: Key, record: DataRecord, { source }: Side): string {
  const [value, charset] = [keyOf(key, fieldBytes(record, source.charset)), fieldCharset(source.charset)];
  return value.every((code) => charset.isPrintable(code)) ? charset.decode(value) : `0x${toHex(value)}`;
}

function cellsOf(record: DataRecord, { source, layout }: Side): readonly (Cell | undefined)[] {
  return layout?.read(fieldBytes(record, source.charset, layout.isWords)).cells ?? [];
}

function changedFields(
  before: DataRecord,
  after: DataRecord,
  [left, right]: readonly Side[],
): FieldDifference[] | undefined {
  const [was, is] = [cellsOf(before, left), cellsOf(after, right)];
  return left.layout?.leaves.flatMap(({ name }, leaf) =>
    isSameCell(was[leaf], is[leaf]) ? [] : [{ name, before: was[leaf], after: is[leaf] }],
  );
}

function described(
  [before, after]: Pair,
  sides: readonly Side[],
  key: Key | undefined,
): Omit<RecordDifference, "change"> {
  const [left, right] = sides;
  return {
    key: key && (before ? shownKey(key, before, left) : after && shownKey(key, after, right)),
    before: before && shown(before, left),
    after: after && shown(after, right),
    fields: before && after && changedFields(before, after, sides),
  };
}

/** Counts every difference, and describes up to `limit` of them. */
export function recordDifferences(sides: readonly Side[], key: Key | undefined, limit: number): RecordDifferences {
  const [before, after] = sides.map(({ source }) => source);
  const isSame = sameRecordTest(before, after);
  const counts = { added: 0, removed: 0, changed: 0, moved: 0 };
  const [records, moved] = [new Array<RecordDifference>(), new Array<RecordDifference>()];
  for (const pair of key === undefined ? pairedByNumber(before, after) : pairedByKey(before, after, key)) {
    const change = changeIn(pair, isSame(pair));
    if (change === undefined) continue;
    counts[change]++;
    const list = change === "moved" ? moved : records;
    if (list.length < limit) list.push({ change, ...described(pair, sides, key) });
  }
  return {
    matchedBy: key === undefined ? "number" : keyText(key),
    counts,
    records: [...records, ...moved].slice(0, limit),
  };
}
