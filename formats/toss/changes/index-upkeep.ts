// Keeps a file's indexes right while its records are changed.
import { equalBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { keyOf, keyText, meetsCondition, type Key } from "../../access/keys.ts";
import { keysOf } from "../indexes/companions.ts";
import { writeIFile } from "../indexes/e-file.ts";
import { buildIFile, DYNAMIC_LOAD, STATIC_LOAD } from "../indexes/e/bulk-load.ts";
import { iFileOf } from "../indexes/e/definition.ts";
import { isOurForm } from "../indexes/e/tree-form.ts";
import { checkUnique, columnOf, type SortedEntries } from "../indexes/key-column.ts";
import { rewriteSIndex, usableMaster, type ESurvey } from "../indexes/rebuilding.ts";
import { sIndexesOf } from "../indexes/s/definition.ts";
import type { RecordFile } from "../volume/record-file.ts";
import type { Store } from "../volume/store.ts";
import type { Growth } from "./growth.ts";

function hasSameEntry(key: Key, before: Uint8Array | undefined, after: Uint8Array): boolean {
  const [was, is] = [before !== undefined && meetsCondition(key, before), meetsCondition(key, after)];
  return before === undefined || !was || !is ? was === is : equalBytes(keyOf(key, before), keyOf(key, after));
}

/** Made before a file's records change, told of each change, and then asked to rewrite the indexes concerned. */
export class IndexUpkeep {
  readonly #keys: readonly Key[];
  /** For each index, the records whose entries are new, changed or gone, in the order of the changes. */
  readonly #moved: number[][];
  /** For an E-file: its I-file, and the records of each index in their old order. */
  readonly #trees: { iFile: RecordFile; isOurs: boolean; orders: Uint32Array[] } | undefined;

  /** `survey` is that of an E-file as it still is. */
  constructor(
    private readonly store: Store,
    private readonly data: RecordFile,
    survey: ESurvey | undefined,
  ) {
    const keys = (this.#keys = keysOf(store, data));
    this.#moved = keys.map(() => []);
    if (survey === undefined) return;
    const { forest, orderOf } = survey;
    const iFile = iFileOf(store, data);
    if (forest === undefined || iFile === undefined) {
      throw new InputError(
        `the I-file of ${data.name} cannot be read, so it could not be kept right; toss rebuild-indexes with --key replaces it`,
      );
    }
    const orders = keys.map((key, at) => orderOf(key, at + 1));
    this.#trees = { iFile, isOurs: isOurForm(forest.form), orders };
  }

  /** An S index cannot go on to another volume as its data file can, so it gets room for new entries first. */
  reserve(added: number, growth: Growth): void {
    if (added === 0) return;
    let entries = added;
    for (const { count } of this.data.usedRecords()) entries += count;
    for (const { file } of sIndexesOf(this.store, this.data)) if (file !== undefined) growth.inPlace(file, entries + 1);
  }

  /** `before` is undefined for a new record. */
  note(number: number, before: Uint8Array | undefined, after: Uint8Array): void {
    for (const [at, key] of this.#keys.entries()) if (!hasSameEntry(key, before, after)) this.#moved[at].push(number);
  }

  /** Returns how many indexes changed. `place` names a record in the user's terms, should two share a unique key. */
  finish(growth: Growth, place: (record: number) => string): number {
    const changed = this.#moved.filter((records) => records.length > 0).length;
    const entriesOf = (key: Key, number: number): SortedEntries => {
      const entries = this.#entries(key, number);
      checkUnique(key, number, entries, place);
      return entries;
    };
    if (this.#trees === undefined) this.#rewriteSIndexes(entriesOf);
    else if (changed > 0) this.#rewriteTrees(this.#trees, growth, entriesOf);
    return changed;
  }

  /** Equal keys lie in the order of the records in an S index, and in order of arrival in an E index. */
  #entries(key: Key, number: number): SortedEntries {
    const column = columnOf(this.data, key);
    if (this.#trees === undefined) return column.sorted();
    const moved = this.#moved[number - 1];
    const hasMoved = new Uint8Array(this.data.capacity + 1);
    for (const record of moved) hasMoved[record] = 1;
    const stayed = this.#trees.orders[number - 1].filter((record) => hasMoved[record] === 0);
    const arrivals = Uint32Array.from(moved).filter((record) => column.belongs[record] === 1);
    return column.inOrder(column.merged(stayed, column.sort(arrivals)));
  }

  #rewriteSIndexes(entriesOf: (key: Key, number: number) => SortedEntries): void {
    const { store, data } = this;
    for (const { number, file, key, master } of sIndexesOf(store, data)) {
      if (file === undefined || key === undefined || this.#moved[number - 1].length === 0) continue;
      const entries = entriesOf(key, number);
      rewriteSIndex(store, file, usableMaster(store, data, { number, key, file, master }), entries);
    }
  }

  #rewriteTrees(
    { iFile, isOurs }: { iFile: RecordFile; isOurs: boolean },
    growth: Growth,
    entriesOf: (key: Key, number: number) => SortedEntries,
  ): void {
    if (!isOurs) {
      const keys = this.#keys.map((key) => `--key ${keyText(key)}`).join(" ");
      throw new InputError(
        `${iFile.name} has another form than Platter writes, so it is left as it is; toss rebuild-indexes ${keys} replaces it`,
      );
    }
    const image = buildIFile(this.#keys, entriesOf, growth.isGenerous ? DYNAMIC_LOAD : STATIC_LOAD);
    growth.overVolumes(iFile, image.blocks);
    writeIFile(this.store, iFile, image);
  }
}
