import { keyLength, keyText, type Key } from "../../access/keys.ts";
import { eDescriptorBlock, freeChainRecord } from "../layouts/e-index.ts";
import { indexDescriptor } from "../layouts/index-descriptor.ts";
import { LONGEST_KEY } from "../layouts/index-fields.ts";
import { MOST_S_INDEXES } from "../volume/names.ts";
import { Refusal } from "../volume/refusal.ts";
import { descriptorOfKey } from "./descriptors.ts";

export type IndexType = "S" | "E";

const MOST_E_INDEXES = 10;
const MOST_ITEMS: Record<IndexType, number> = { S: 1, E: 16 };
const MOST_INDEXES: Record<IndexType, number> = { S: MOST_S_INDEXES, E: MOST_E_INDEXES };

export interface KeyObjection {
  readonly fault:
    | "index-count"
    | "item-count"
    | "key-definition"
    | "prime-duplicates"
    | "prime-conditional"
    | "descriptors-too-large"
    | "record-length";
  readonly message: string;
}

function objectionToKey(key: Key, number: number, recordLength: number, type: IndexType): KeyObjection | undefined {
  const { items, condition } = key;
  const object = (fault: KeyObjection["fault"], reason: string): KeyObjection => ({
    fault,
    message: `key ${number} (${keyText(key)}) ${reason}`,
  });
  if (items.length < 1 || items.length > MOST_ITEMS[type]) {
    return object("item-count", `has ${items.length} items; an S-file's key has one, and an E-file's up to 16`);
  }
  const parts = condition === undefined ? items : [...items, { offset: condition.offset, length: 1 }];
  const isOutside = parts.some(({ offset, length }) => !(offset >= 0 && length > 0 && offset + length <= recordLength));
  if (isOutside) return object("key-definition", `does not lie within the ${recordLength} bytes of a record`);
  if (keyLength(key) > LONGEST_KEY) {
    return object("key-definition", `has ${keyLength(key)} bytes; the limit is ${LONGEST_KEY}`);
  }
  if (condition !== undefined && type === "S") return object("key-definition", "has a condition; that needs an E-file");
  if (number > 1) return undefined;
  if (key.duplicates === true) return object("prime-duplicates", "is the prime key, and must be unique");
  return condition === undefined ? undefined : object("prime-conditional", "is the prime key, and takes no condition");
}

function objectionToEFile(keys: readonly Key[], recordLength: number): KeyObjection | undefined {
  const shortest = freeChainRecord.sizes.next;
  if (recordLength < shortest) {
    const message = `the records have ${recordLength} bytes; an E-file's need ${shortest}, to link the free ones`;
    return { fault: "record-length", message };
  }
  const size = keys.reduce((sum, key) => sum + indexDescriptor.encode(descriptorOfKey(key, 0)).length, 0);
  const room = eDescriptorBlock.sizes.body - 1;
  if (size <= room) return undefined;
  const message = `the keys' descriptors take ${size} bytes, and an I-file has room for ${room}; use fewer key items`;
  return { fault: "descriptors-too-large", message };
}

/** Why TOSS cannot index a file by these keys (M23A 5.4, 8.4.1 and 9.6); undefined if it can. */
export function keyObjection(keys: readonly Key[], recordLength: number, type: IndexType): KeyObjection | undefined {
  if (keys.length < 1 || keys.length > MOST_INDEXES[type]) {
    return {
      fault: "index-count",
      message: `an indexed ${type}-file has 1 to ${MOST_INDEXES[type]} keys, not ${keys.length}`,
    };
  }
  for (const [position, key] of keys.entries()) {
    const objection = objectionToKey(key, position + 1, recordLength, type);
    if (objection !== undefined) return objection;
  }
  return type === "E" ? objectionToEFile(keys, recordLength) : undefined;
}

export function checkKeys(keys: readonly Key[], recordLength: number, type: IndexType): void {
  const objection = keyObjection(keys, recordLength, type);
  if (objection !== undefined) throw new Refusal("bad-parameters", objection.message);
}
