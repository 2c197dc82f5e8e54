import { openEFile, type EFile } from "../indexes/e-file.ts";
import { isRefused, type Refused } from "../indexes/record-index.ts";
import { openSIndexes } from "../indexes/s-file.ts";
import { hasStatusBytes, SECTOR } from "../volume/blocking.ts";
import { FREE, USED, type FileStore, type RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import { BlockBuffer, type Slots } from "./block-buffer.ts";
import { LiveIndex, type Pending } from "./live-index.ts";
import { combined, DONE, DUPLICATE_KEY, failure, success, type Failure, type Success } from "./outcome.ts";

/** An index would not take a record's entry. Nothing has changed. */
export interface IndexRefusal {
  readonly ok: false;
  readonly reason: Refused;
  readonly index: LiveIndex;
  /** The record that has the key, if that is the reason. */
  readonly holder: number;
}

/** What all the tasks that have a file open share. It changes records and indexes, and knows nothing of locks or logs. */
export class OpenFile {
  readonly name: string;
  readonly recordLength: number;
  readonly hasStatus: boolean;
  /** Kept in memory until the last user closes the file (M23A 8.4.3). An E-file has none. */
  lrn: number;
  /** The number that stands for the file in the function log; 0 while no user logs it. */
  logReference = 0;
  /** Why its drive cannot be reached. */
  outage: Failure | undefined = undefined;
  /** One of its volumes has been taken away. The outage then lasts, and nothing more is read or written. */
  isStranded = false;
  readonly eFile: EFile | undefined;
  readonly #unchained = new Set<number>();
  #indexes: readonly LiveIndex[] | undefined;
  #slots: Slots;
  #isCorrupt: boolean;

  constructor(
    private readonly store: FileStore,
    readonly data: RecordFile,
    /** Names the file in locks. */
    readonly id: number,
    spareVolumes: readonly string[],
  ) {
    this.name = data.name;
    this.recordLength = data.recordLength;
    this.hasStatus = hasStatusBytes(data.organisation);
    this.eFile = data.organisation === "D" ? openEFile(store, data, spareVolumes) : undefined;
    this.lrn = this.eFile === undefined ? data.lrn : 0;
    this.#isCorrupt = this.eFile?.isCorrupt ?? false;
    this.#slots = data;
  }

  /** Opened on first use, since an indexed S-file may be opened as a standard file. */
  get indexes(): readonly LiveIndex[] {
    this.#indexes ??= (this.eFile?.indexes ?? openSIndexes(this.store, this.data)).map((index) => new LiveIndex(index));
    return this.#indexes;
  }

  get isCorrupt(): boolean {
    return this.#isCorrupt;
  }

  /** The last record that sequential reading reaches. */
  get end(): number {
    if (this.eFile !== undefined) return this.data.capacity;
    return Math.min(this.hasStatus ? this.lrn : Math.ceil((this.lrn * SECTOR) / this.recordLength), this.data.capacity);
  }

  /** Only an E-file has the mark, and it reaches the disk only for a task that may write. */
  markCorrupt(onDisk: boolean): void {
    if (this.eFile === undefined) return;
    this.#isCorrupt = true;
    if (onDisk && !this.isStranded) this.eFile.isCorrupt = true;
  }

  delayWrites(): void {
    if (this.#slots === this.data) this.#slots = new BlockBuffer(this.data);
  }

  /** What CLOSE has yet to write, a phrase each. */
  get unsaved(): string[] {
    return [
      ...(this.eFile === undefined && this.lrn !== this.data.lrn ? [`its LRN of ${this.lrn}`] : []),
      ...(this.#slots instanceof BlockBuffer && this.#slots.hasChanges ? ["its delayed block"] : []),
    ];
  }

  flushBlock(): void {
    if (this.#slots instanceof BlockBuffer && this.outage === undefined) this.#slots.flush();
  }

  saveLrn(): void {
    if (this.eFile === undefined && this.outage === undefined) this.data.lrn = this.lrn;
  }

  /** A view of the record and its status, or why they cannot be had or trusted. */
  slot(number: number): Uint8Array | Failure {
    return this.outage ?? this.storedSlot(number);
  }

  storedSlot(number: number): Uint8Array | Failure {
    const damage = this.data.damage(number);
    if (damage !== undefined) return this.#dataError(number, `lies in a ${damage.kind} sector (${damage.place})`);
    const slot = this.#slots.slot(number);
    const status = this.hasStatus ? slot[this.recordLength] : USED;
    if (status === USED || status === FREE) return slot;
    return this.#dataError(number, `has the status byte ${status.toString(16).toUpperCase().padStart(2, "0")}`);
  }

  isUsed(slot: Uint8Array): boolean {
    return !this.hasStatus || slot[this.recordLength] === USED;
  }

  /** Where a record goes that the program does not place: the head of the chain, or the first free record after the LRN. */
  nextFree(): number {
    if (this.eFile !== undefined) return this.eFile.freeRecords.head;
    for (let number = this.lrn + 1; number <= this.data.capacity; number++) {
      if (this.#slots.slot(number)[this.recordLength] !== USED) return number;
    }
    return 0;
  }

  /** Adds an extent to the last section or, failing that, a section on one of `volumes`. Says why if it cannot. */
  enlarge(records: number, volumes: readonly string[]): Refusal | undefined {
    const { capacity, sections } = this.data;
    const unused = volumes.filter((volume) => !sections.some(({ volumeName }) => volumeName === volume));
    let refusal: Refusal | undefined;
    for (const volume of [undefined, ...unused]) {
      try {
        this.store.enlarge(this.data, records, volume);
        this.eFile?.freeRecords.extend(capacity + 1);
        return undefined;
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusal = error;
      }
    }
    return refusal;
  }

  /** Takes the record's entries from one version to the other in all of `indexes`, or in none. */
  reindex(
    indexes: readonly LiveIndex[],
    number: number,
    before: Uint8Array | undefined,
    after: Uint8Array | undefined,
    pending: Pending,
  ): Success | IndexRefusal {
    let outcome: Success = DONE;
    let reinstated: LiveIndex[] | undefined;
    for (let place = 0; after !== undefined && place < indexes.length; place++) {
      const index = indexes[place];
      if (!index.onlyIn(after, before)) continue;
      const key = index.keyIn(after);
      const isRepeat = this.eFile !== undefined && !index.isUnique && index.holderOf(key, pending) !== 0;
      const added = index.add(key, number, pending);
      if (added !== "reinstated" && isRefused(added)) {
        for (const done of indexes.slice(0, place)) {
          if (!done.onlyIn(after, before)) continue;
          if (reinstated?.includes(done) === true) done.withdraw(done.keyIn(after), number, pending);
          else done.entries.remove(done.keyIn(after), number);
        }
        return { ok: false, reason: added, index, holder: index.holderOf(index.keyIn(after), pending) };
      }
      if (isRepeat) outcome = combined(outcome, DUPLICATE_KEY);
      if (added === "reinstated") (reinstated ??= []).push(index);
      else if (added !== "inserted") {
        outcome = combined(outcome, success(added === "enlarged" ? "index file enlarged" : "index block added"));
      }
    }
    if (before === undefined) return outcome;
    for (const index of indexes) {
      if (index.onlyIn(before, after)) index.withdraw(index.keyIn(before), number, pending);
    }
    return outcome;
  }

  /** Takes the record itself from one version to the other. A new record of an E-file is the head of the chain. */
  apply(number: number, before: Uint8Array | undefined, after: Uint8Array | undefined, pending: Pending): void {
    if (after !== undefined && before === undefined) this.eFile?.freeRecords.take();
    if (after === undefined) this.free(number, pending);
    else this.replace(number, after);
  }

  replace(number: number, record: Uint8Array): void {
    this.#slots.write(number, record);
    // L and X files are only ever written directly, and their LRN counts the sectors in use.
    if (!this.hasStatus) this.lrn = Math.max(this.lrn, (number * this.recordLength) / SECTOR);
  }

  /** Frees a record. In an E-file it joins the chain when `pending` is settled, unless it is used again by then. */
  free(number: number, pending: Pending): void {
    if (!this.hasStatus) return;
    this.#slots.setStatus(number, FREE);
    const chain = this.eFile?.freeRecords;
    if (chain === undefined || this.#unchained.has(number)) return;
    this.#unchained.add(number);
    pending.add(() => {
      this.#unchained.delete(number);
      if (this.data.status(number) === FREE) chain.give(number);
    });
  }

  #dataError(number: number, fault: string): Failure {
    return failure("data error", `record ${number} of ${this.name} ${fault}`);
  }
}
