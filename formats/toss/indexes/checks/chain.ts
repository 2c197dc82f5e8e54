import { indexRules } from "../../rules.ts";
import { linkFormOf, linkIn, OUR_LINK, type LinkForm } from "../../volume/chain-link.ts";
import { FREE, USED, type RecordFile } from "../../volume/record-file.ts";
import { isBlank } from "../../volume/slots.ts";
import type { Faults } from "./faults.ts";

const [UNLINKED, LINKED] = [1, 2];

/** For each relative key: `UNLINKED` if the record is free. */
function freeRecords(file: RecordFile): Uint8Array {
  const states = new Uint8Array(file.capacity + 1);
  const { stride } = file;
  file.forEachSlot((key, bytes, at) => {
    if (bytes[at + stride - 1] === FREE) states[key] = UNLINKED;
  });
  return states;
}

/** A free chain, followed for as long as it leads to free records that it has not passed. */
export class FollowedChain {
  /** The last record that was reached, or 0 for the LRN, and where it leads. */
  readonly #from: number = 0;
  readonly #next: number;
  readonly #states: Uint8Array;
  readonly #form: LinkForm | undefined;

  constructor(private readonly file: RecordFile) {
    const states = (this.#states = freeRecords(file));
    const form = (this.#form = linkFormOf(file));
    let next = file.lrn;
    while (
      form !== undefined &&
      next <= file.capacity &&
      states[next] === UNLINKED &&
      file.damage(next) === undefined
    ) {
      states[next] = LINKED;
      this.#from = next;
      next = linkIn(file.slot(next), form);
    }
    this.#next = next;
  }

  get isEnded(): boolean {
    return this.#next === 0;
  }

  get leavesFile(): boolean {
    return this.#next > this.file.capacity;
  }

  /** Whether it has every free record here and then leads to the very next, as formatting does into a further section. */
  get goesOn(): boolean {
    return this.#next === this.file.capacity + 1 && !this.#states.includes(UNLINKED);
  }

  holds(key: number): boolean {
    return this.#states[key] === LINKED;
  }

  /** `mayGoOn` says that the file may have a section on a volume that was not given. */
  checkLinks(mayGoOn: boolean, faults: Faults): void {
    const { file, leavesFile } = this;
    const [from, next] = [this.#from, this.#next];
    if (this.#form !== OUR_LINK) this.#reportForm(faults);
    if (this.#form === undefined || next === 0 || (leavesFile && mayGoOn)) return;
    // A lost sector or a broken status byte has its own finding.
    if (!leavesFile && !this.holds(next) && file.status(next) !== USED) return;
    const reason = leavesFile ? "lies outside the file" : this.holds(next) ? "it has passed already" : "is used";
    const [place, origin] = from === 0 ? [file.entryPlace("lrn"), "the LRN"] : [file.place(from), `record ${from}`];
    const message = `The free chain of ${file.name} leads from ${origin} to record ${next}, which ${reason}`;
    faults.add(indexRules.chainBroken, file, place, message);
  }

  /** `isInIndex` tells the free records that an index leads to, which have been reported as that. */
  checkOmissions(isInIndex: (key: number) => boolean, faults: Faults): void {
    const { file } = this;
    const states = this.#states;
    const end = this.#unusedFrom();
    for (
      let key = states.indexOf(UNLINKED);
      this.isEnded && key > 0 && key < end;
      key = states.indexOf(UNLINKED, key + 1)
    ) {
      if (file.damage(key) !== undefined) continue;
      const message = `Record ${key} of ${file.name} is free, but not in the free chain as Platter provisionally reads it`;
      if (isInIndex(key)) faults.addKnown(indexRules.chainShort, message);
      else faults.add(indexRules.chainShort, file, file.place(key), message);
    }
  }

  /** Where the records start that were never used or linked. That a chain holds those too is only our choice. */
  #unusedFrom(): number {
    const { file } = this;
    let key = file.capacity;
    while (this.#states[key] === UNLINKED && isBlank("S", file.slot(key), 0, file.stride - 1)) key--;
    return key + 1;
  }

  #reportForm(faults: Faults): void {
    const [{ file }, form] = [this, this.#form];
    const [rule, what] =
      form === undefined
        ? [
            indexRules.chainUnknown,
            "hold no links that Platter can find, so their chain is neither checked nor changed",
          ]
        : [indexRules.differs, `have their links in ${form.size} bytes at offset ${form.offset}`];
    faults.add(rule, file, file.entryPlace("lrn"), `The free records of ${file.name} ${what}`, "links");
  }
}
