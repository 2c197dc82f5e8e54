import { equalBytes } from "../../../../codecs/bytes.ts";
import type { IndexEntry } from "../../miram/index-node.ts";
import type { MiramFile, MiramRecord } from "../../miram/miram-file.ts";
import type { Relation } from "../requests.ts";

/** What a search came to. An index-only search has no record, and an unkeyed one no entry. */
export interface Found {
  readonly number: number;
  readonly record?: MiramRecord;
  readonly entry?: IndexEntry;
}

/** A place in an index, which holds good whatever others add or delete. */
type KeyedPosition = "start" | "end" | { readonly entry: IndexEntry; readonly isBefore: boolean };

/** One path's two sequential positions and its key of reference. Searching moves nothing; `moveTo` does. */
export class Positions {
  #keyNumber = 1;
  #keyed: KeyedPosition = "start";
  #unkeyed = 1;
  /** The record that a position was last set at. */
  #latest = 1;
  /** The volumes that DMFEV has closed. Their records are out of reach. */
  #closedVolumes = 0;

  constructor(private readonly file: MiramFile) {}

  get keyNumber(): number {
    return this.#keyNumber;
  }

  /** A new key of reference starts at its lowest key. */
  changeKey(keyNumber: number): void {
    [this.#keyNumber, this.#keyed] = [keyNumber, "start"];
  }

  nextUnkeyed(): Found | undefined {
    return this.byNumber("GE", this.#unkeyed);
  }

  nextKeyed(isIndexOnly: boolean): Found | undefined {
    const at = this.#keyed;
    if (at === "end") return undefined;
    const { file, keyNumber } = this;
    return this.#resolve(
      at === "start" ? file.first(keyNumber) : file.step(keyNumber, at.entry, at.isBefore),
      isIndexOnly,
    );
  }

  byNumber(relation: Exclude<Relation, "EOF">, number: number): Found | undefined {
    const start = Math.max(this.#firstInReach, relation === "BOF" ? 1 : relation === "GT" ? number + 1 : number);
    if (relation === "EQ" && start !== number) return undefined;
    const record = relation === "EQ" ? this.file.read(number) : this.file.readFrom(start);
    return record && { number: record.number, record };
  }

  byKey(relation: Exclude<Relation, "EOF">, key: Uint8Array, isIndexOnly: boolean): Found | undefined {
    const { file, keyNumber } = this;
    const found = this.#resolve(
      relation === "BOF" ? file.first(keyNumber) : file.seek(keyNumber, relation, key),
      isIndexOnly,
    );
    const isMiss = relation === "EQ" && found?.entry && !equalBytes(found.entry.key.subarray(0, key.length), key);
    return isMiss === true ? undefined : found;
  }

  moveTo({ number, entry }: Found, side: "before" | "after"): void {
    this.#latest = number;
    if (entry === undefined) this.#unkeyed = side === "before" ? number : number + 1;
    else this.#keyed = { entry, isBefore: side === "before" };
  }

  moveToEnd(isKeyed: boolean): void {
    if (isKeyed) this.#keyed = "end";
    else this.#unkeyed = this.file.recordCount + 1;
  }

  /** The volume that the last record came from, or else the first that is still open; from 0. */
  get volume(): number {
    return Math.max(this.#closedVolumes, this.file.volumeEnds.filter((end) => end < this.#latest).length);
  }

  leaveVolume(): void {
    this.#closedVolumes = Math.min(this.volume + 1, this.file.volumeEnds.length);
  }

  isDuplicateAhead(entry: IndexEntry): boolean {
    const next = this.file.step(this.#keyNumber, entry);
    return next !== undefined && equalBytes(next.key, entry.key);
  }

  get #firstInReach(): number {
    return this.#closedVolumes === 0 ? 1 : this.file.volumeEnds[this.#closedVolumes - 1] + 1;
  }

  /** An index-only entry need not point to a record, and keyed retrieval passes over one that does not. */
  #resolve(first: IndexEntry | undefined, isIndexOnly: boolean): Found | undefined {
    for (let entry = first; entry !== undefined; entry = this.file.step(this.#keyNumber, entry)) {
      if (entry.record < this.#firstInReach) continue;
      const record = isIndexOnly ? undefined : this.file.read(entry.record);
      if (isIndexOnly || record !== undefined) return { number: entry.record, record, entry };
    }
    return undefined;
  }
}
