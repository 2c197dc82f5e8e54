import { FREE, USED, type RecordFile } from "../../volume/record-file.ts";
import { linkOf } from "../free-chain.ts";
import type { Faults } from "./faults.ts";
import { rules } from "./rules.ts";

const [UNLINKED, LINKED] = [1, 2];

/** For each relative key: `UNLINKED` if the record is free. */
function freeRecords(file: RecordFile): Uint8Array {
  const states = new Uint8Array(file.capacity + 1);
  for (const { number, bytes, count, stride } of file.slots()) {
    for (let index = 0; index < count; index++) {
      if (bytes[(index + 1) * stride - 1] === FREE) states[number + index] = UNLINKED;
    }
  }
  return states;
}

/** `goesOn` says that the file has a section on a volume that was not given, where the chain cannot be followed. */
export function checkChain(file: RecordFile, goesOn: boolean, faults: Faults): void {
  const states = freeRecords(file);
  let [from, next] = [0, file.lrn];
  while (next <= file.capacity && states[next] === UNLINKED) {
    // What a lost sector held is not known, and the sector has its own finding.
    if (file.damage(next) !== undefined) return;
    states[next] = LINKED;
    [from, next] = [next, linkOf(file, next)];
  }
  if (next > file.capacity && goesOn) return;
  if (next !== 0) {
    const isOutside = next > file.capacity;
    if (!isOutside && states[next] !== LINKED && file.status(next) !== USED) return;
    const reason = isOutside ? "lies outside the file" : states[next] === LINKED ? "it has passed already" : "is used";
    const [place, origin] = from === 0 ? [file.entryPlace("lrn"), "the LRN"] : [file.place(from), `record ${from}`];
    const message = `The free chain of ${file.name} leads from ${origin} to record ${next}, which ${reason}`;
    faults.add(rules.chainBroken, file, place, message);
    return;
  }
  for (let key = states.indexOf(UNLINKED); key > 0; key = states.indexOf(UNLINKED, key + 1)) {
    if (file.damage(key) !== undefined) continue;
    const message = `Record ${key} of ${file.name} is free, but not in the free chain as Platter provisionally reads it`;
    faults.add(rules.chainShort, file, file.place(key), message);
  }
}
