import { equalBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { keyText, type Key } from "../../access/keys.ts";
import { recordsIn } from "../../access/records.ts";
import { checkForest, forestOf } from "../indexes/checks/e-file.ts";
import { Faults } from "../indexes/checks/faults.ts";
import { columnOf } from "../indexes/key-column.ts";
import type { FileStore, RecordFile } from "../volume/record-file.ts";

function mismatch(made: RecordFile, reason: string): InputError {
  return new InputError(`${made.name} does not read back as it was written, so nothing is saved: ${reason}`);
}

/** For each relative key of the new file, that of the same record in the old. */
function compareRecords(source: RecordFile, made: RecordFile): Uint32Array {
  const origins = new Uint32Array(made.capacity + 1);
  const copies = recordsIn(made.usedRecords());
  for (const { number, bytes } of recordsIn(source.usedRecords())) {
    const copy = copies.next();
    if (copy.done === true || !equalBytes(bytes, copy.value.bytes)) throw mismatch(made, `record ${number} differs`);
    origins[copy.value.number] = number;
  }
  if (copies.next().done !== true) throw mismatch(made, "it has too many records");
  return origins;
}

/** Throws unless a new E-file is sound, and has the source's records in their order and in the order of every key. */
export function readBack(source: RecordFile, store: FileStore, made: RecordFile, keys: readonly Key[]): void {
  const origins = compareRecords(source, made);
  const faults = new Faults();
  const forest = forestOf(store, made, faults);
  const spelling = (own: readonly Key[]): string => own.map((key) => keyText({ ...key, changeable: false })).join(" ");
  if (forest === undefined || spelling(forest.keys) !== spelling(keys)) throw mismatch(made, "its keys differ");
  checkForest(forest, { iFile: faults, dataChain: faults, index: () => faults }, ({ records, subject: { number } }) => {
    const wanted = columnOf(source, keys[number - 1]).sorted().records;
    const isSame = records.length === wanted.length && records.every((record, at) => origins[record] === wanted[at]);
    if (!isSame) throw mismatch(made, `index ${number} has another order`);
  });
  if (faults.worst !== undefined) throw mismatch(made, faults.worst.message);
}
