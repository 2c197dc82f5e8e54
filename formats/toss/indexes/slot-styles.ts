import type { Layout } from "../../../codecs/layout.ts";
import { keyLength } from "../../access/keys.ts";
import { eDescriptorBlock, eIndexBlock, freeChainRecord } from "../layouts/e-index.ts";
import { sIndexRecord, sMasterRecord } from "../layouts/s-index.ts";
import { linkFormOf, OUR_LINK } from "../volume/chain-link.ts";
import { FREE, type FileStore, type RecordFile, type SlotStyle } from "../volume/record-file.ts";
import { keysOf } from "./companions.ts";
import { DESCRIPTOR_BLOCK, iFileOf } from "./e/definition.ts";
import { BLOCK, entryAfter, faultIn, FIRST_ENTRY, LEVEL_AT, pointerOf, rootOf, STATUS_AT } from "./e/packed-block.ts";
import { treeFormOf } from "./e/tree-form.ts";
import { keyLengthOf, sIndexesOf, suitsIndex } from "./s/definition.ts";

/** For each block, the key length of the tree that leads to it, or 0. */
function keyLengthsByBlock(iFile: RecordFile, keyLengths: readonly number[], roots: readonly number[]): Uint8Array {
  const lengths = new Uint8Array(iFile.capacity + 1);
  roots.forEach((root, at) => (lengths[root] = keyLengths[at]));
  const pending = [...roots];
  for (const number of pending) {
    const block = iFile.slot(number);
    if (block[LEVEL_AT] === 0 || faultIn(block, lengths[number]) !== undefined) continue;
    for (let at = FIRST_ENTRY, child; (child = pointerOf(block, at)) !== 0; at = entryAfter(block, at)) {
      if (child > iFile.capacity || lengths[child] !== 0) continue;
      lengths[child] = lengths[number];
      pending.push(child);
    }
  }
  return lengths;
}

function iFileStyle(store: FileStore, iFile: RecordFile): SlotStyle | undefined {
  if (iFile.stride !== BLOCK) return undefined;
  const data = store.files.find((file) => file.organisation === "D" && iFileOf(store, file) === iFile);
  const keys = data === undefined ? [] : keysOf(store, data);
  const keyLengths = keys.map(keyLength);
  const form = data === undefined || keys.length === 0 ? undefined : treeFormOf(data, iFile, keys);
  const lengths = keyLengthsByBlock(iFile, keyLengths, form?.roots ?? keys.map((_, at) => rootOf(at + 1)));
  const parts = new Map(keyLengths.map((length) => [length, { layout: eIndexBlock, options: { keyLength: length } }]));
  return {
    role: "index",
    part(number, slot) {
      if (number === DESCRIPTOR_BLOCK) return { layout: eDescriptorBlock };
      if (slot[STATUS_AT] === FREE) return linkFormOf(iFile) === OUR_LINK ? { layout: freeChainRecord } : {};
      return parts.get(lengths[number]) ?? { layout: eIndexBlock };
    },
  };
}

function entryStyle(layout: Layout, indexFile: RecordFile): SlotStyle {
  const part = { layout, options: { keyLength: keyLengthOf(indexFile) } };
  return { role: "index", part: (_, slot) => (slot.at(-1) === FREE ? undefined : part) };
}

/** How a dump shows an index file, a master file or an I-file; undefined for any other. */
export function indexSlotStyle(store: FileStore, file: RecordFile): SlotStyle | undefined {
  if (file.organisation === "I") return iFileStyle(store, file);
  if (!/^[IM]\d/.test(file.name)) return undefined;
  for (const { file: indexFile, master, key } of store.files.flatMap((data) => sIndexesOf(store, data))) {
    if (indexFile === undefined || key === undefined) continue;
    if (indexFile === file) return entryStyle(sIndexRecord, indexFile);
    if (master === file && suitsIndex(master, indexFile)) return entryStyle(sMasterRecord, indexFile);
  }
  return undefined;
}
