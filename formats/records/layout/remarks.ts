// What a record holds that its values do not show.
import type { Charset } from "../../../codecs/charset.ts";
import { packed72 } from "../../../codecs/words36.ts";
import { holdsAt } from "./field-bytes.ts";
import { ABSENT, type Placement } from "./placement.ts";
import type { RecordLayout } from "./record-layout.ts";
import type { Node } from "./tree.ts";

/** From the start of a record. */
type Stretch = readonly [from: number, to: number];

/** Bytes that no value shows, and what is said if they hold data. */
interface Hidden {
  readonly remark: string;
  readonly stretches: readonly Stretch[];
  /** 1 for each byte that is not data. Without it, the stretches count 36-bit words. */
  readonly idle?: Uint8Array;
  /** What the layout says stands there. */
  readonly expected?: { readonly at: number; readonly bytes: Uint8Array };
}

const LEFTOVERS =
  "it has data in room that its count or kind leaves unused; that is left out, but --format raw gives it";

function setOf(bytes: readonly number[]): Uint8Array {
  const set = new Uint8Array(256);
  for (const byte of bytes) set[byte] = 1;
  return set;
}

/** What a program leaves in fields that it has cleared: blanks, low or high values, and the digits and signs of zero. */
function clearedBytes(charset: Charset): number[] {
  return [0, 0x0c, 0x0f, 0xff, charset.space, ...["0", "{"].map((zero) => charset.codeOf(zero.charCodeAt(0)))];
}

const idleBytes = new WeakMap<Charset, { blank: Uint8Array; cleared: Uint8Array }>();

function idleBytesOf(charset: Charset): { blank: Uint8Array; cleared: Uint8Array } {
  const sets = idleBytes.get(charset) ?? { blank: setOf([0, charset.space]), cleared: setOf(clearedBytes(charset)) };
  idleBytes.set(charset, sets);
  return sets;
}

/** The stretches of ones between two places. */
function stretchesIn(marks: Uint8Array, from: number, to: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (let at = from; at < to; at++) {
    const start = at;
    while (at < to && marks[at] === 1) at++;
    if (at > start) stretches.push([start, at]);
  }
  return stretches;
}

/** Marks each byte that no value shows. */
function unshownBytes({ leaves, tree }: RecordLayout, { offsets }: Placement): Uint8Array {
  const unshown = new Uint8Array(tree.root.end).fill(1);
  for (let leaf = 0; leaf < offsets.length; leaf++)
    if (offsets[leaf] !== ABSENT) unshown.fill(0, offsets[leaf], offsets[leaf] + leaves[leaf].length);
  return unshown;
}

/** Where only a record with a higher count, or of another kind, has a value. */
function unusedRoom({ leaves }: RecordLayout, { offsets, fillers, end }: Placement, unshown: Uint8Array): Stretch[] {
  const unused = new Uint8Array(unshown.length).fill(1, end);
  leaves.forEach(({ offset, length }, leaf) => {
    if (offsets[leaf] === ABSENT) unused.fill(1, offset, offset + length);
  });
  for (const [filler, at] of fillers) unused.fill(0, at, at + filler.end - filler.offset);
  for (let at = 0; at < unused.length; at++) unused[at] &= unshown[at];
  return stretchesIn(unused, 0, unused.length);
}

/** Zero, and the spaces of BCD and of ASCII. */
const IDLE_WORDS = [0, 0o202020202020, 0o040040040040];

function holdsWords(stretches: readonly Stretch[], record: Uint8Array): boolean {
  for (const [from, to] of stretches)
    for (let word = from; word < Math.min(to, packed72.wordsIn(record.length)); word++)
      if (!IDLE_WORDS.includes(packed72.wordAt(record, word))) return true;
  return false;
}

function holdsData({ stretches, idle }: Hidden, bytes: Uint8Array, start: number, length: number): boolean {
  if (idle === undefined) return holdsWords(stretches, bytes.subarray(start, start + length));
  for (const stretch of stretches) {
    const end = start + Math.min(stretch[1], length);
    for (let at = start + stretch[0]; at < end; at++) if (idle[bytes[at]] === 0) return true;
  }
  return false;
}

function isExpected({ expected }: Hidden, bytes: Uint8Array, start: number, length: number): boolean {
  return (
    expected !== undefined &&
    expected.at + expected.bytes.length <= length &&
    holdsAt(bytes, start + expected.at, expected.bytes)
  );
}

function unmatchedRemark({ name }: Node): string {
  return `it is of no kind that the layout names, so its bytes are given as hex in "${name}"`;
}

/** The remarks on the records that have one placement. Each is a sentence that may hold for many. */
export class Remarks {
  readonly #ofAll: readonly string[];
  readonly #hidden: Hidden[] = [];

  constructor(layout: RecordLayout, placement: Placement) {
    const { offsets, fillers, miscounted, unmatched } = placement;
    const { isWords, charset } = layout;
    const [unshown, { blank, cleared }] = [unshownBytes(layout, placement), idleBytesOf(charset)];
    this.#ofAll = [
      ...miscounted.map(
        ({ name, elements }) =>
          `the count of "${name}" is not from 0 to ${elements.length}, so all its elements are given`,
      ),
      ...(isWords ? unmatched.map(unmatchedRemark) : []),
    ];
    for (const node of isWords ? [] : unmatched) {
      const at = offsets[node.first];
      this.#hidden.push({ remark: unmatchedRemark(node), stretches: [[at, at + node.end - node.offset]], idle: blank });
    }
    if (offsets.includes(ABSENT))
      this.#hidden.push({
        remark: LEFTOVERS,
        stretches: unusedRoom(layout, placement, unshown),
        idle: isWords ? undefined : cleared,
      });
    for (const [{ name, offset, end, bytes }, at] of fillers)
      this.#hidden.push({
        remark: `the filler "${name}" at offset ${offset} is not blank, and is left out; --keep-filler, or another type, gives it`,
        stretches: stretchesIn(unshown, at, at + end - offset),
        idle: isWords ? undefined : blank,
        expected: bytes && { at, bytes },
      });
  }

  /** For the record at `start`. */
  on(bytes: Uint8Array, start: number, length: number): readonly string[] {
    let found: string[] | undefined;
    for (const hidden of this.#hidden)
      if (holdsData(hidden, bytes, start, length) && !isExpected(hidden, bytes, start, length))
        (found ??= [...this.#ofAll]).push(hidden.remark);
    return found ?? this.#ofAll;
  }
}

const known = new WeakMap<Placement, Remarks>();

export function remarksFor(layout: RecordLayout, placement: Placement): Remarks {
  if (!known.has(placement)) known.set(placement, new Remarks(layout, placement));
  return known.get(placement) as Remarks;
}
