// Where an I-file has its roots, and how its blocks end. The manual says neither, so the blocks themselves must show.
import { equalBytes, isFilledWith } from "../../../../codecs/bytes.ts";
import { keyLength, keyOf, type Key } from "../../../access/keys.ts";
import { USED, type RecordFile } from "../../volume/record-file.ts";
import { HIGHEST } from "../key-bytes.ts";
import {
  BLOCK,
  entryAfter,
  faultIn,
  FIRST_ENTRY,
  LEVEL_AT,
  pointerOf,
  rootOf,
  STATUS_AT,
  unpackKey,
} from "./packed-block.ts";

export interface TreeForm {
  /** The root block of each index. */
  readonly roots: readonly number[];
  /** Whether the entry that ends a block is stored in another way than ours. */
  readonly hasOtherDummy: boolean;
}

export function isOurForm({ roots, hasOtherDummy }: TreeForm): boolean {
  return !hasOtherDummy && roots.every((root, at) => root === rootOf(at + 1));
}

function* entriesOf(block: Uint8Array): Generator<number> {
  for (let at = FIRST_ENTRY; pointerOf(block, at) !== 0; at = entryAfter(block, at)) yield at;
}

/** Whether the first entry of the tree under a block has this key of its record. An empty tree suits any key. */
function leadsToKey(data: RecordFile, iFile: RecordFile, root: number, key: Key, isAnyDummy: boolean): boolean {
  const length = keyLength(key);
  for (let number = root, level: number | undefined; number >= 1 && number <= iFile.capacity;) {
    const block = iFile.slot(number);
    if (faultIn(block, length, level, isAnyDummy) !== undefined) return false;
    number = pointerOf(block, FIRST_ENTRY);
    level = block[LEVEL_AT] - 1;
    if (level >= 0) continue;
    const first = block.slice(FIRST_ENTRY + 1, FIRST_ENTRY + 1 + length);
    return number === 0 || (number <= data.capacity && equalBytes(first, keyOf(key, data.read(number))));
  }
  return false;
}

/** Whether a block is a parent whose last key is all FF, as only those on a rightmost path are. */
function isRightmostParent(block: Uint8Array, length: number): boolean {
  const key = new Uint8Array(length);
  for (const at of entriesOf(block)) unpackKey(block, at, key);
  return block[LEVEL_AT] > 0 && isFilledWith(key, HIGHEST);
}

/** What one pass over the used blocks finds. */
interface BlockCensus {
  readonly leaves: number;
  /** The leaves that can be walked, and those of them that end as ours do. */
  readonly readable: number;
  readonly ours: number;
  /** The blocks that no other points at. */
  readonly parentless: readonly number[];
}

function censusOf(iFile: RecordFile, lengths: readonly number[]): BlockCensus {
  const [used, children] = [new Set<number>(), new Set<number>()];
  let [leaves, readable, ours] = [0, 0, 0];
  for (const { number, bytes, count } of iFile.slots(rootOf(1))) {
    for (let index = 0; index < count; index++) {
      const block = bytes.subarray(index * BLOCK, (index + 1) * BLOCK);
      if (block[STATUS_AT] !== USED) continue;
      used.add(number + index);
      const length = lengths.includes(block[FIRST_ENTRY]) ? block[FIRST_ENTRY] : lengths[0];
      const isReadable = faultIn(block, length, undefined, true) === undefined;
      if (block[LEVEL_AT] === 0) {
        leaves++;
        readable += Number(isReadable);
        ours += Number(faultIn(block, length) === undefined);
      } else if (isReadable) for (const at of entriesOf(block)) children.add(pointerOf(block, at));
    }
  }
  return { leaves, readable, ours, parentless: [...used].filter((number) => !children.has(number)) };
}

/** Undefined if the blocks are not understood. Damage to a few of them gives our own form, for the checker to fault. */
export function treeFormOf(data: RecordFile, iFile: RecordFile, keys: readonly Key[]): TreeForm | undefined {
  const [usual, lengths] = [keys.map((_, at) => rootOf(at + 1)), keys.map(keyLength)];
  const isPlainlyOurs = usual.every(
    (root, at) => leadsToKey(data, iFile, root, keys[at], false) && isRightmostParent(iFile.slot(root), lengths[at]),
  );
  if (isPlainlyOurs) return { roots: usual, hasOtherDummy: false };
  const { leaves, readable, ours, parentless } = censusOf(iFile, lengths);
  if (2 * readable < leaves) return undefined;
  const hasOtherDummy = 2 * ours < leaves;
  if (parentless.length === keys.length) {
    const left = new Set(parentless);
    const isEmpty = (root: number): boolean => pointerOf(iFile.slot(root), FIRST_ENTRY) === 0;
    const roots = keys.flatMap((key, at) => {
      const fitting = [...left].filter((root) => leadsToKey(data, iFile, root, key, hasOtherDummy));
      const root = fitting.find((own) => !isEmpty(own)) ?? fitting.find((own) => own === usual[at]) ?? fitting.at(0);
      return root !== undefined && left.delete(root) ? [root] : [];
    });
    if (roots.length === keys.length) return { roots, hasOtherDummy };
    if (parentless.some((root) => !usual.includes(root))) return undefined;
  }
  const hasRoot = usual.some(
    (root, at) => faultIn(iFile.slot(root), lengths[at], undefined, hasOtherDummy) === undefined,
  );
  return hasRoot ? { roots: usual, hasOtherDummy } : undefined;
}
