import { USED, type RecordFile } from "../volume/record-file.ts";

/** What instructions read and write records through. */
export type Slots = Pick<RecordFile, "slot" | "write" | "setStatus">;

/** SDM's delay option: changes stay in a buffer until another block is needed or the file is closed (M23A 8.9.2). */
export class BlockBuffer implements Slots {
  readonly #changed = new Map<number, Uint8Array>();
  #block = 0;

  constructor(private readonly file: RecordFile) {}

  get hasChanges(): boolean {
    return this.#changed.size > 0;
  }

  slot(key: number): Uint8Array {
    const block = Math.ceil(key / this.file.blocking);
    if (block !== this.#block) this.flush();
    this.#block = block;
    return this.#changed.get(key) ?? this.file.slot(key);
  }

  write(key: number, record: Uint8Array, status: number = USED): void {
    this.setStatus(key, status);
    this.slot(key).set(record);
  }

  setStatus(key: number, status: number): void {
    const slot = this.slot(key).slice();
    slot[this.file.recordLength] = status;
    this.#changed.set(key, slot);
  }

  flush(): void {
    for (const [key, slot] of this.#changed) this.file.patch(key, 0, slot);
    this.#changed.clear();
  }
}
