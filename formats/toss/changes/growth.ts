import { extentUnit, recordsIn } from "../volume/blocking.ts";
import type { RecordFile } from "../volume/record-file.ts";
import { Refusal } from "../volume/refusal.ts";
import type { Store } from "../volume/store.ts";

/** Each enlargement takes a VTOC record, of which a diskette has 36, so a file gets more room than it needs at once. */
const GROWTH = 1 / 2;

function refusalOf(change: () => void): Refusal | undefined {
  try {
    change();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Gives files more room: generously, or just what they need. */
export class Growth {
  constructor(
    private readonly store: Store,
    readonly isGenerous: boolean,
  ) {}

  /** Enlarges a file on the volume where it ends, unless it holds so many records already. */
  inPlace(file: RecordFile, records: number): void {
    if (records > file.capacity) this.store.enlarge(file, this.#wanted(file, records) - file.capacity);
  }

  /** The same, but when that volume is full the file goes on in new sections on the others. */
  overVolumes(file: RecordFile, records: number): void {
    const { store } = this;
    if (records <= file.capacity) return;
    const wanted = this.#wanted(file, records);
    const own = file.sections.map(({ volumeName }) => volumeName);
    let first: Refusal | undefined;
    for (const volume of [own[own.length - 1], ...store.volumeNames.filter((name) => !own.includes(name))]) {
      const refusal = refusalOf(() => store.enlarge(file, wanted - file.capacity, volume));
      if (refusal === undefined) return;
      // Spare room is no reason to need another volume.
      if (this.isGenerous) throw refusal;
      first ??= refusal;
      const free = store.freeSectors(volume);
      const fitting = recordsIn(file, free - (free % extentUnit(file)));
      if (refusal.reason === "no-space" && fitting > 0) refusalOf(() => store.enlarge(file, fitting, volume));
    }
    throw first;
  }

  /** An L-file has one extent, so it grows by moving. Returns the file as it then is. */
  byMoving(file: RecordFile, records: number): RecordFile {
    if (records <= file.capacity) return file;
    const { name, organisation, recordLength, blocking, created, retention, lrn } = file;
    const contents = Array.from(file.slots(), ({ number, bytes }) => ({ number, bytes: bytes.slice() }));
    const sections = [{ volume: file.sections[0].volumeName, records }];
    this.store.deleteFiles([file]);
    const [moved] = this.store.createFiles([
      { name, organisation, recordLength, blocking, created, retention, sections },
    ]);
    for (const { number, bytes } of contents) moved.writeRecords(number, bytes);
    moved.lrn = lrn;
    return moved;
  }

  #wanted({ capacity }: RecordFile, records: number): number {
    return this.isGenerous ? Math.max(records, Math.ceil(capacity * (1 + GROWTH))) : records;
  }
}
