import { writeUint } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { linkFormOf, linkIn, type LinkForm } from "../volume/chain-link.ts";
import { FREE, type RecordFile } from "../volume/record-file.ts";
import { IndexDamage } from "./record-index.ts";

const KEYS_BY_LINK_SIZE = [0, 1, 2, 3, 4].map((size) => 256 ** size);

/** The free records of a D-file or an I-file, linked from the VTOC's LRN (M23A 9.3.3). */
export class FreeChain {
  #knownForm: LinkForm | undefined;

  /** `form` is by default the one that the file has. */
  constructor(
    private readonly file: RecordFile,
    form?: LinkForm,
  ) {
    this.#knownForm = form;
  }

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
    file.lrn = linkIn(slot, this.#form);
    return head;
  }

  /** Frees a record, which becomes the first of the chain. */
  give(key: number): void {
    this.#setLink(key, this.head);
    this.file.setStatus(key, FREE);
    this.file.lrn = key;
  }

  /** Takes some records out of a sound chain, wherever they are in it. The others keep their order. */
  withdraw(keys: readonly number[]): void {
    const { file } = this;
    const isLeaving = new Uint8Array(file.capacity + 1);
    for (const key of keys) isLeaving[key] = 1;
    const isFree = (key: number): boolean => key >= 1 && key <= file.capacity && file.status(key) === FREE;
    const linkFrom = (key: number): number => (key === 0 ? this.head : linkIn(file.slot(key), this.#form));
    let kept = 0;
    for (let steps = 0, key = this.head; steps <= file.capacity; steps++, key = linkFrom(key)) {
      if (isLeaving[key] === 1) continue;
      if (kept === 0) file.lrn = key;
      else if (linkFrom(kept) !== key) this.#setLink(kept, key);
      if (!isFree(key)) return;
      kept = key;
    }
  }

  /** Formats the slots from `from` to the end of the file, and puts them at the front of the chain. */
  extend(from: number): void {
    const { file, head } = this;
    if (from > file.capacity) return;
    const { offset, size } = this.#form;
    file.format(from, file.capacity, (key, bytes, at) =>
      writeUint(bytes, at + offset, size, key === file.capacity ? head : key + 1),
    );
    file.lrn = from;
  }

  /** Lays the chain afresh through every free record, in rising order. */
  rebuild(): void {
    let next = 0;
    for (let key = this.file.capacity; key >= 1; key--) {
      if (this.file.status(key) !== FREE || this.file.damage(key) !== undefined) continue;
      this.#setLink(key, next);
      next = key;
    }
    this.file.lrn = next;
  }

  get #form(): LinkForm {
    const { file } = this;
    const form = (this.#knownForm ??= linkFormOf(file));
    if (form !== undefined && file.capacity < KEYS_BY_LINK_SIZE[form.size]) return form;
    throw new InputError(
      `the free chain of ${file.name} has links that Platter cannot write, so it is left as it is; cp copies the records to a new file`,
    );
  }

  #setLink(key: number, next: number): void {
    const { offset, size } = this.#form;
    const link = new Uint8Array(size);
    writeUint(link, 0, size, next);
    this.file.patch(key, offset, link);
  }
}
