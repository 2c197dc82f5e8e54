// Formatting leaves spaces in a free record, and discarding leaves its data (M23A 8.5.1 and 2.3.1). Zeroes are neither.
import { isFilledWith } from "../../../codecs/bytes.ts";
import { TELLING_LENGTH } from "../../access/zeroed-records.ts";
import { FREE, USED, type RecordFile } from "./record-file.ts";
import { SPACE } from "./slots.ts";

export interface WipedSlots {
  /** The slots of an S-file that read as free because zeroes cover their status, in rising order. */
  readonly keys: readonly number[];
  /** Whether any free record is spaces, which shows that the file was not formatted with zeroes. */
  readonly hasSpaces: boolean;
}

function zeroesBefore(bytes: Uint8Array, end: number, most: number): number {
  let count = 0;
  while (count < most && bytes[end - count - 1] === 0) count++;
  return count;
}

/** A discarded record may end in as many zeroes as a used one does, so only more than that tell of damage. */
export function wipedSlots(file: RecordFile): WipedSlots {
  const { stride, recordLength, touchesDamage } = file;
  const candidates: [key: number, zeroes: number][] = [];
  let [usual, hasSpaces] = [0, false];
  for (const { number, bytes, count } of file.slots()) {
    for (let key = number, at = stride - 1; key < number + count; key++, at += stride) {
      const zeroes = bytes[at - 1] === 0 ? zeroesBefore(bytes, at, recordLength) : 0;
      if (bytes[at] === USED) usual = Math.max(usual, zeroes);
      else if (bytes[at] !== FREE) continue;
      else if (zeroes > 0 || bytes[at + 1] === 0) candidates.push([key, zeroes]);
      else hasSpaces ||= isFilledWith(bytes, SPACE, at - recordLength, at);
    }
  }
  const keys: number[] = [];
  for (const [key, zeroes] of candidates.reverse()) {
    if (touchesDamage && file.damage(key) !== undefined) continue;
    const isAllZeroes = zeroes === recordLength && zeroes >= TELLING_LENGTH && zeroes > usual;
    const isOdd = zeroes > usual || (keys.at(-1) === key + 1 && key % file.blocking !== 0);
    if (isAllZeroes || (isOdd && file.liesInZeroes(key, recordLength))) keys.push(key);
  }
  return { keys: keys.reverse(), hasSpaces };
}

/** Puts spaces over the zeroes of wiped records, which then pass for discarded. It gives their loss up. */
export function formatWiped(file: RecordFile, keys: readonly number[]): void {
  for (const key of keys) {
    const zeroes = zeroesBefore(file.read(key), file.recordLength, file.recordLength);
    file.patch(key, file.recordLength - zeroes, new Uint8Array(zeroes).fill(SPACE));
  }
}
