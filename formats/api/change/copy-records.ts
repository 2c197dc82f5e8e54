// The records of a file that is copied, in the character set that they are to have.
import type { Charset } from "../../../codecs/charset.ts";
import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { Key } from "../../access/keys.ts";
import { NumberList } from "../../access/number-list.ts";
import { RecordBatch, type Holding } from "../../access/record-batch.ts";
import { recordsIn, type DataRecord } from "../../access/records.ts";
import type { System } from "../../access/system.ts";
import type { Extent } from "../../media/source.ts";
import { fieldCharset } from "../../records/layout/field-bytes.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import type { RecordSource } from "../../records/source.ts";
import { fieldTranslation, isText, wholeTranslation, type Translate } from "./translation.ts";

export const TRANSLATIONS = ["all", "none"] as const;

export interface Passage {
  readonly source: RecordSource;
  readonly layout: RecordLayout | undefined;
  readonly translate: (typeof TRANSLATIONS)[number] | undefined;
  readonly system: System;
  readonly charset: Charset;
  warn(message: string): void;
}

export interface CopiedRecords {
  readonly records: RecordBatch;
  readonly numbers: readonly number[];
  /** Whether they are all text, in the target's character set. */
  readonly isText: boolean;
  /** How many end with something other than one line feed, as the lines of a print file may. */
  readonly endings: number;
  /** A key with the character of its condition as the copy has it. */
  keyFor(key: Key): Key;
}

const recordsOf = (source: RecordSource): Iterable<DataRecord> => recordsIn(source.runs({ isStreamed: true }));

function byFields(
  { source, system, charset, warn }: Passage,
  layout: RecordLayout,
  kept: Map<string, number>,
): Translate | undefined {
  const isSameSign = source.system?.zonedSign === system.zonedSign;
  if (isSameSign && [source.charset, layout.charset].includes(charset)) return undefined;
  if (layout.isWords) throw new UsageError("a layout of words cannot guide a translation; leave out --layout");
  const target = layout.with({ charset: fieldCharset(charset).name, sign: system.zonedSign });
  const change =
    layout.charset === charset
      ? "get the target's signs"
      : `are translated from ${layout.charset.name} to ${charset.name}`;
  warn(`the text and zoned fields ${change}; all other bytes are kept`);
  return fieldTranslation(layout, target, (field) => kept.set(field, (kept.get(field) ?? 0) + 1));
}

/** Without a layout, only a file that is all text is translated, since a number's bytes may pass for characters. */
function byBytes(
  { source, translate, charset, warn }: Passage,
  firstBinary: number | undefined,
): Translate | undefined {
  const from = source.charset;
  const isAlike = (code: number): boolean => from.units[code] === charset.units[code];
  const differs = (): boolean => {
    for (const { bytes } of recordsOf(source)) if (!bytes.every(isAlike)) return true;
    return false;
  };
  if (from === charset || translate === "none" || !differs()) return undefined;
  if (translate === undefined && firstBinary !== undefined) {
    warn(
      `the text stays in ${from.name} on a volume that has ${charset.name}, since record ${firstBinary} is not all text; --layout translates its text fields`,
    );
    return undefined;
  }
  if (translate === undefined)
    warn(
      `every record looks like text, and is translated from ${from.name} to ${charset.name}; --translate none keeps the bytes`,
    );
  return wholeTranslation(from, charset);
}

function firstBinaryIn(source: RecordSource): number | undefined {
  for (const { number, bytes } of recordsOf(source)) if (!isText(bytes, source.charset)) return number;
  return undefined;
}

export function copiedRecords(passage: Passage, holding: Holding): CopiedRecords {
  const { source, layout, translate, charset, warn } = passage;
  const kept = new Map<string, number>();
  const firstBinary = firstBinaryIn(source);
  const translated =
    layout !== undefined && translate === undefined ? byFields(passage, layout, kept) : byBytes(passage, firstBinary);
  const unit = layout && (layout.isWords ? "word" : "byte");
  const [records, numbers] = [RecordBatch.heldIn(holding, { unit }), new NumberList()];
  records.expect(source.bytes);
  let endings = 0;
  for (const { number, bytes, ending } of recordsOf(source)) {
    records.add(translated?.(bytes, number) ?? bytes);
    numbers.push(number);
    if (ending !== undefined) endings++;
  }
  for (const [field, count] of kept)
    warn(
      `in ${plural(count, "record")}, "${field}" is not translated: its bytes are not valid, or are another field's too`,
    );
  const keyFor = (key: Key): Key => {
    const { condition } = key;
    if (condition === undefined || translated === undefined) return key;
    const holds = ({ offset, length }: Extent): boolean =>
      condition.offset >= offset && condition.offset < offset + length;
    const isCharacter =
      translate === "all" ||
      (layout?.leaves.some((field) => holds(field) && ["text", "zoned"].includes(field.type)) ?? true);
    const value = isCharacter ? charset.codeOf(source.charset.units[condition.value]) : -1;
    return value < 0 ? key : { ...key, condition: { ...condition, value } };
  };
  const isInCharset = translated !== undefined || source.charset.space === charset.space;
  return { records, numbers: numbers.toArray(), isText: firstBinary === undefined && isInCharset, endings, keyFor };
}
