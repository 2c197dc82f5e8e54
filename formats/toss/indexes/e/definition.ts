import type { Key } from "../../../access/keys.ts";
import { eDescriptorBlock } from "../../layouts/e-index.ts";
import { iFileName } from "../../volume/names.ts";
import type { FileStore, RecordFile } from "../../volume/record-file.ts";
import { keyOfDescriptor } from "../descriptors.ts";
import { keyObjection } from "../key-rules.ts";
import { BLOCK, rootOf } from "./packed-block.ts";

export const DESCRIPTOR_BLOCK = 1;

/** What an E-file's bytes rest on, for `provisional` lists. */
export const E_FILE_CHOICES = "the places of an E-file's index descriptors, root blocks and free-chain links";

export function iFileOf(store: FileStore, data: RecordFile): RecordFile | undefined {
  const file = store.companion(iFileName(data.name), data);
  return file?.organisation === "I" ? file : undefined;
}

/** The keys that an I-file's first block defines, or why it defines none. */
export function readDefinition(iFile: RecordFile, recordLength: number): { keys: Key[] } | { objection: string } {
  if (iFile.stride !== BLOCK || iFile.capacity < DESCRIPTOR_BLOCK) return { objection: "it has no 256-byte blocks" };
  const { fileStatus, body, status } = eDescriptorBlock.decode(iFile.slot(DESCRIPTOR_BLOCK));
  if (fileStatus.name === null || status.name !== "used" || "raw" in body) {
    return { objection: "its first block holds no descriptors" };
  }
  const odd = body.indexes.findIndex(
    ({ number, type, conditional, condition }, position) =>
      number !== position + 1 || [type, conditional, condition].some(({ name }) => name === null),
  );
  if (odd >= 0) return { objection: `descriptor ${odd + 1} has a number or a code that is not known` };
  const keys = body.indexes.map(keyOfDescriptor);
  const objection = keyObjection(keys, recordLength, "E")?.message;
  if (objection !== undefined) return { objection };
  return rootOf(keys.length) > iFile.capacity ? { objection: "it is too short to hold its roots" } : { keys };
}

export function isMarkedCorrupt(iFile: RecordFile): boolean {
  return eDescriptorBlock.get(iFile.slot(DESCRIPTOR_BLOCK), 0, "fileStatus").name !== "correct";
}
