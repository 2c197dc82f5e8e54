import { keyLength, type Key } from "../../access/keys.ts";
import { eDescriptorBlock } from "../layouts/e-index.ts";
import { SECTOR } from "../volume/blocking.ts";
import { linkFormOf, OUR_LINK } from "../volume/chain-link.ts";
import { iFileName } from "../volume/names.ts";
import type { FileStore, NewFile, RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import type { NewIndexedFile } from "./companions.ts";
import { buildIFile, STATIC_LOAD, type IFileImage } from "./e/bulk-load.ts";
import { DESCRIPTOR_BLOCK, E_FILE_CHOICES, iFileOf, isMarkedCorrupt, readDefinition } from "./e/definition.ts";
import { EIndex } from "./e/e-index.ts";
import { BLOCK, ENTRY_OVERHEAD, rootOf } from "./e/packed-block.ts";
import { TreeBlocks, type BlockSupply } from "./e/tree-blocks.ts";
import { treeFormOf } from "./e/tree-form.ts";
import { FreeChain } from "./free-chain.ts";
import { noEntries } from "./key-column.ts";
import { checkKeys } from "./key-rules.ts";
import { IndexDamage } from "./record-index.ts";

/** An I-file grows by this share of its size. Growing by a block at a time would soon use up its 64 extents. */
const GROWTH = 1 / 4;

/** Adds room to the last section or, failing that, on one of `volumes`. False if there is none to be had. */
function tryToEnlarge(store: FileStore, file: RecordFile, records: number, volumes: readonly string[]): boolean {
  const others = volumes.filter((name) => !file.sections.some(({ volumeName }) => volumeName === name));
  return [undefined, ...others].some((volume) => {
    try {
      store.enlarge(file, records, volume);
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  });
}

function growingSupply(store: FileStore, iFile: RecordFile, volumes: readonly string[]): BlockSupply {
  const chain = new FreeChain(iFile);
  function grow(): void {
    const { capacity } = iFile;
    for (let blocks = Math.ceil(capacity * GROWTH); blocks >= 1; blocks = Math.floor(blocks / 2)) {
      if (tryToEnlarge(store, iFile, blocks, volumes)) return chain.extend(capacity + 1);
    }
    return undefined;
  }
  return {
    take() {
      if (chain.head === 0) grow();
      return chain.take();
    },
    give: (number) => chain.give(number),
  };
}

/** An open E-file: its D-file with the free chain, and its I-file with the indexes. */
export class EFile {
  readonly indexes: readonly EIndex[];
  readonly freeRecords: FreeChain;
  #isCorrupt: boolean;

  constructor(
    readonly data: RecordFile,
    readonly iFile: RecordFile,
    readonly keys: readonly Key[],
    roots: readonly number[],
    supply: BlockSupply,
  ) {
    this.indexes = keys.map(
      (key, position) => new EIndex(key, roots[position], new TreeBlocks(iFile, keyLength(key), supply)),
    );
    this.freeRecords = new FreeChain(data);
    this.#isCorrupt = isMarkedCorrupt(iFile);
  }

  /** The first byte of the I-file (M23A 9.3.4). */
  get isCorrupt(): boolean {
    return this.#isCorrupt;
  }

  set isCorrupt(isCorrupt: boolean) {
    const block = this.iFile.slot(DESCRIPTOR_BLOCK).slice();
    eDescriptorBlock.set(block, 0, "fileStatus", isCorrupt ? "corrupt" : "correct");
    this.iFile.patch(DESCRIPTOR_BLOCK, 0, block);
    this.#isCorrupt = isCorrupt;
  }
}

/** When its own volume is full, the I-file goes on to one of `spareVolumes`. */
export function openEFile(
  store: FileStore,
  data: RecordFile,
  spareVolumes: readonly string[] = store.volumeNames,
): EFile {
  const iFile = iFileOf(store, data);
  if (iFile === undefined) throw new IndexDamage(`${iFileName(data.name)} is on none of the volumes given`);
  const definition = readDefinition(iFile, data.recordLength);
  if ("objection" in definition) throw new IndexDamage(`${iFile.name} cannot be read: ${definition.objection}`);
  const form = treeFormOf(data, iFile, definition.keys);
  if (form === undefined || form.hasOtherDummy)
    throw new IndexDamage(`${iFile.name} cannot be read: its blocks are damaged, or differ from Platter's`);
  const unlinked = [data, iFile].find((file) => linkFormOf(file) === undefined);
  if (unlinked !== undefined)
    throw new IndexDamage(`the free records of ${unlinked.name} hold no links that Platter knows`);
  store.provisional.add(E_FILE_CHOICES);
  return new EFile(data, iFile, definition.keys, form.roots, growingSupply(store, iFile, spareVolumes));
}

/** The size that M23A 9.3.2 gives to the I-file of so many records. */
export function standardIndexBlocks(keys: readonly Key[], records: number): number {
  const bytes = keys.reduce((sum, key) => sum + (keyLength(key) + ENTRY_OVERHEAD) * records * 3, 0);
  return rootOf(keys.length) + Math.ceil(bytes / (SECTOR - 2));
}

/** An I-file for a data file, without its sections. */
export function iFileFormat(dataName: string): Omit<NewFile, "sections"> {
  return { name: iFileName(dataName), organisation: "I", recordLength: BLOCK, blocking: 1 };
}

/** Puts built blocks into an I-file that has room for them, and frees and chains the rest. */
export function writeIFile(store: FileStore, iFile: RecordFile, { bytes, blocks }: IFileImage): void {
  const chain = new FreeChain(iFile, linkFormOf(iFile) ?? OUR_LINK);
  for (let number = 1; number <= blocks; number++) {
    iFile.patch(number, 0, bytes.subarray((number - 1) * BLOCK, number * BLOCK));
  }
  iFile.lrn = 0;
  chain.extend(blocks + 1);
  store.provisional.add(E_FILE_CHOICES);
}

/** Creates an empty D-file and its I-file, both or neither, and returns the D-file. */
export function createEFile(store: FileStore, request: NewIndexedFile & { readonly indexBlocks?: number }): RecordFile {
  const { data, keys, indexVolume, indexBlocks } = request;
  checkKeys(keys, data.recordLength, "E");
  const image = buildIFile(keys, noEntries, STATIC_LOAD);
  const records = data.sections.reduce((sum, section) => sum + section.records, 0);
  const blocks = Math.max(image.blocks, indexBlocks ?? standardIndexBlocks(keys, records));
  const { created, retention } = data;
  const [dFile, iFile] = store.createFiles([
    { ...data, organisation: "D", indexes: 0 },
    { ...iFileFormat(data.name), created, retention, sections: [{ volume: indexVolume, records: blocks }] },
  ]);
  new FreeChain(dFile).extend(1);
  writeIFile(store, iFile, image);
  return dFile;
}
