import { readUint, writeUint } from "../../../codecs/bytes.ts";
import { freeChainRecord } from "../layouts/e-index.ts";
import { FREE, type RecordFile } from "../volume/record-file.ts";
import { IndexDamage } from "./record-index.ts";

const LINK_AT = freeChainRecord.offsets.next;
const LINK_SIZE = freeChainRecord.sizes.next;

export function linkIn(slot: Uint8Array): number {
  return readUint(slot, LINK_AT, LINK_SIZE);
}

export function linkOf(file: RecordFile, key: number): number {
  return linkIn(file.slot(key));
}

/** The free records of a D-file or an I-file, linked from the VTOC's LRN (M23A 9.3.3). */
export class FreeChain {
  readonly #link = new Uint8Array(LINK_SIZE);

  constructor(private readonly file: RecordFile) {}

  /** The relative key that `take` would give. */
  get head(): number {
    return this.file.lrn;
  }

  /** Unlinks the first free record, or gives 0 if there is none. The caller must write it before taking another. */
  take(): number {
    const { file, head } = this;
    if (head === 0) return 0;
    const slot = head > file.capacity ? undefined : file.slot(head);
    if (slot?.[file.stride - 1] !== FREE) {
      throw new IndexDamage(`the free chain of ${file.name} leads to record ${head}, which is not a free record`);
    }
    file.lrn = linkIn(slot);
    return head;
  }

  /** Frees a record, which becomes the first of the chain. */
  give(key: number): void {
    this.#setLink(key, this.head);
    this.file.setStatus(key, FREE);
    this.file.lrn = key;
  }

  /** Formats the slots from `from` to the end of the file, and puts them at the front of the chain. */
  extend(from: number): void {
    const { file, head } = this;
    if (from > file.capacity) return;
    file.format(from, file.capacity, (key, bytes, at) =>
      writeUint(bytes, at + LINK_AT, LINK_SIZE, key === file.capacity ? head : key + 1),
    );
    file.lrn = from;
  }

  /** Lays the chain afresh through every free record, in rising order. */
  rebuild(): void {
    let next = 0;
    for (let key = this.file.capacity; key >= 1; key--) {
      if (this.file.status(key) !== FREE) continue;
      this.#setLink(key, next);
      next = key;
    }
    this.file.lrn = next;
  }

  #setLink(key: number, next: number): void {
    writeUint(this.#link, 0, LINK_SIZE, next);
    this.file.patch(key, LINK_AT, this.#link);
  }
}
