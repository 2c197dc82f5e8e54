// Lines the reads of a tape up. A column holds the items that are reads of one block or tape mark.
import { align, SAME } from "./align.ts";
import { QUARTERS, type TapeRead } from "./tape-read.ts";

export const ABSENT = -1;

/** For each read, its item in each column, or `ABSENT`. */
export type Rows = readonly Int32Array[];

function resemblance(one: TapeRead, item: number, other: TapeRead, otherItem: number): number {
  if (one.keys[item] === other.keys[otherItem]) return SAME;
  if (one.isMark(item) || other.isMark(otherItem) || one.isNoise(item) !== other.isNoise(otherItem)) return 0;
  let score = one.lengthOf(item) === other.lengthOf(otherItem) ? 3 : 1;
  const difference = one.sketches[item] ^ other.sketches[otherItem];
  for (let quarter = 0; quarter < QUARTERS; quarter++) if (((difference >>> (8 * quarter)) & 0xff) === 0) score++;
  return score;
}

/** For each column, the key of its first good item, or else of a bad one. */
function keysOf(rows: Rows, reads: readonly TapeRead[]): Int32Array {
  return rows[0].map((_, column) => {
    let key = 0;
    for (let read = 0; read < rows.length; read++) {
      const item = rows[read][column];
      if (item === ABSENT) continue;
      key = reads[read].keys[item];
      if (!reads[read].isBad(item)) break;
    }
    return key;
  });
}

function withNextRead(rows: Rows, reads: readonly TapeRead[]): Rows {
  const next = reads[rows.length];
  const score = (column: number, item: number): number => {
    let best = 0;
    for (let read = 0; read < rows.length && best < SAME; read++)
      if (rows[read][column] !== ABSENT)
        best = Math.max(best, resemblance(reads[read], rows[read][column], next, item));
    return best;
  };
  const partners = align({ left: keysOf(rows, reads), right: next.keys, score });
  const width = partners.reduce((count, partner) => count + Number(partner === ABSENT), rows[0].length);
  const widened = Array.from({ length: rows.length + 1 }, () => new Int32Array(width).fill(ABSENT));
  let [from, to] = [0, 0];
  const copyUpTo = (end: number): void => {
    for (; from < end; from++, to++)
      for (let read = 0; read < rows.length; read++) widened[read][to] = rows[read][from];
  };
  // What comes before a read's first partner belongs next to that, however late the read starts.
  copyUpTo(partners.find((partner) => partner !== ABSENT) ?? rows[0].length);
  for (let item = 0; item < partners.length; item++) {
    if (partners[item] === ABSENT) to++;
    else copyUpTo(partners[item] + 1);
    widened[rows.length][to - 1] = item;
  }
  copyUpTo(rows[0].length);
  return widened;
}

/**
 * Among identical blocks, a read's may have been paired with any of them. All are moved to the front, or two reads that
 * lack a repeated block could each seem to have one of the copies.
 */
function closeUp(rows: Rows, reads: readonly TapeRead[], read: number): void {
  const row = rows[read];
  const holds = (column: number, key: number): boolean =>
    rows.some((other, index) => other[column] !== ABSENT && reads[index].keys[other[column]] === key);
  let free = row.findIndex((item) => item !== ABSENT) + 1;
  for (let column = free; column < row.length; column++) {
    const item = row[column];
    if (item === ABSENT) continue;
    const isMovable = free < column && !reads[read].isMark(item) && holds(free, reads[read].keys[item]);
    if (isMovable) [row[free], row[column]] = [item, ABSENT];
    free = (isMovable ? free : column) + 1;
  }
}

export function lineUp(reads: readonly TapeRead[]): Rows {
  let rows: Rows = [reads[0].keys.map((_, item) => item)];
  while (rows.length < reads.length) rows = withNextRead(rows, reads);
  for (const read of reads.keys()) closeUp(rows, reads, read);
  const isUsed = (_item: number, column: number): boolean => rows.some((row) => row[column] !== ABSENT);
  return rows[0].every(isUsed) ? rows : rows.map((row) => row.filter(isUsed));
}
