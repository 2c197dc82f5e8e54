// Records on their way from one character set to another.
import type { Charset } from "../../../codecs/charset.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import type { Column } from "../../records/layout/columns.ts";
import { ABSENT } from "../../records/layout/placement.ts";
import type { RecordLayout } from "../../records/layout/record-layout.ts";
import { isInvalid, isSameCell } from "../../records/layout/row.ts";

/** Gives a record in the other character set. `number` is for messages. */
export type Translate = (record: Uint8Array, number: number) => Uint8Array;

const TAB = 9;

/** Whether a record holds nothing but characters that print, and tabs. */
export function isText(record: Uint8Array, charset: Charset): boolean {
  return record.every((code) => charset.isPrintable(code) || charset.units[code] === TAB);
}

function untranslatable(number: number, reason: string): InputError {
  return new InputError(`record ${number}: ${reason}; --translate none copies the bytes as they are`);
}

function recode(record: Uint8Array, target: Uint8Array, start: number, end: number, from: Charset, to: Charset): void {
  for (let at = start; at < Math.min(end, record.length); at++) {
    const code = to.codeOf(from.units[record[at]]);
    if (code < 0)
      throw new EncodeError(
        `${JSON.stringify(from.decode(record, at, at + 1))} is not in the ${to.name} character set`,
      );
    target[at] = code;
  }
}

/** Takes every byte for a character. */
export function wholeTranslation(from: Charset, to: Charset): Translate {
  return (record, number) => {
    const result = new Uint8Array(record.length);
    try {
      recode(record, result, 0, record.length, from, to);
    } catch (error) {
      throw error instanceof EncodeError ? untranslatable(number, error.reason) : error;
    }
    return result;
  };
}

/**
 * Rewrites only the fields that would not read the same in the target, so packed and binary ones and the bytes of no
 * field stay. `onKept` is told of a field that cannot: its bytes are not valid, or another field has them too.
 */
export function fieldTranslation(from: RecordLayout, to: RecordLayout, onKept: (field: string) => void): Translate {
  // Text goes first, so that a number with the same bytes has the last word.
  const isTextLeaf = (leaf: number): boolean => from.leaves[leaf].type === "text";
  const order = [...from.leaves.keys()].sort((left, right) => Number(isTextLeaf(right)) - Number(isTextLeaf(left)));
  const isCoded = ({ field }: Column): boolean => ["text", "zoned", "edited", "date"].includes(field.type);
  return (record, number) => {
    const { cells, placement } = from.read(record);
    const result = record.slice();
    const present = order.filter((leaf) => placement.offsets[leaf] !== ABSENT && cells[leaf] !== undefined);
    const isRight = (leaf: number): boolean =>
      isSameCell(to.columns[leaf].read(result, placement.offsets[leaf]), cells[leaf]);
    for (const leaf of present) {
      const [source, target, at] = [from.columns[leaf], to.columns[leaf], placement.offsets[leaf]];
      const end = at + source.field.length;
      if (isInvalid(cells[leaf]) || isRight(leaf)) continue;
      try {
        if (isTextLeaf(leaf) || end > record.length) recode(record, result, at, end, source.charset, target.charset);
        else if (isCoded(source)) target.write(result, cells[leaf], at);
        else result.set(record.subarray(at, end), at);
      } catch (error) {
        throw error instanceof EncodeError ? untranslatable(number, `${source.field.name}: ${error.reason}`) : error;
      }
    }
    for (const leaf of present) {
      const isOwn = from.tree.leaves[leaf].shared === undefined;
      if (isInvalid(cells[leaf]) ? isOwn && isCoded(from.columns[leaf]) : !isRight(leaf))
        onKept(from.leaves[leaf].name);
    }
    return result;
  };
}
