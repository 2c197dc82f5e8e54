import { printable } from "../../../codecs/json.ts";
import { isFormatAttested } from "../indexes/companions.ts";
import { isLog } from "../logs/log-file.ts";
import { rules } from "../rules.ts";
import { hasStatusBytes } from "../volume/blocking.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { reportMisfit } from "../volume/faults/vtoc.ts";
import { FREE, USED, type FileStore, type Place } from "../volume/record-file.ts";
import { statusText } from "../volume/selection.ts";
import { isStatus } from "../volume/slots.ts";

/** Some of a file's slots: how many, and the first. */
class Tally {
  count = 0;
  first = 0;
  last = 0;

  add(key: number): void {
    if (this.count++ === 0) this.first = key;
    this.last = key;
  }
}

/** What one pass over a file's status bytes finds. Slots in missing or bad sectors are left out. */
export interface Census {
  readonly used: number;
  readonly usedPastLrn: Tally;
  readonly wrong: Tally;
  readonly wrongPastLrn: Tally;
}

export function takeCensus(file: ExtentFile): Census {
  const { stride, touchesDamage } = file;
  // Only an S-file's LRN marks an end.
  const end = file.organisation === "S" && file.head.section === 0 ? file.lrn : Infinity;
  const [usedPastLrn, wrong, wrongPastLrn] = [new Tally(), new Tally(), new Tally()];
  let used = 0;
  file.forEachSlot((key, bytes, at) => {
    const status = bytes[at + stride - 1];
    if (status === FREE) return;
    if (status === USED) {
      used++;
      if (key > end) usedPastLrn.add(key);
    } else if (!touchesDamage || file.damage(key) === undefined) (key > end ? wrongPastLrn : wrong).add(key);
  });
  return { used, usedPastLrn, wrong, wrongPastLrn };
}

/** The keys, from `first` on, of the slots whose status byte is neither used nor free. */
export function* wrongStatuses(file: ExtentFile, first: number, last: number): Generator<number> {
  for (const { number, bytes, count, stride } of file.slots(first, last)) {
    for (let index = 0; index < count; index++) {
      if (!isStatus(bytes[(index + 1) * stride - 1]) && file.damage(number + index) === undefined) yield number + index;
    }
  }
}

/** A sequential file that was never closed has whatever the disk held before, from its LRN to its very end. */
export function isUnformatted(file: ExtentFile, { wrongPastLrn }: Census): boolean {
  return wrongPastLrn.count > 1 && wrongPastLrn.count * 2 > file.capacity - file.lrn;
}

/** So few wrong status bytes are damage to those bytes, whatever the size of the file. */
const A_FEW = 3;

/** Whether the record format is to blame for the wrong status bytes, and not the sectors that hold them. */
function isMisfit(store: FileStore, file: ExtentFile, { used, wrong }: Census): boolean {
  if (wrong.count <= A_FEW || wrong.count <= 2 * used) return false;
  const isOneBlock = Math.ceil(wrong.first / file.blocking) === Math.ceil(wrong.last / file.blocking);
  return !(isOneBlock && used > 0) && !isFormatAttested(store, file);
}

/** Checks every status byte of a file whose VTOC records are sound. */
export function checkStatuses(store: FileStore, file: ExtentFile): void {
  if (!hasStatusBytes(file.organisation) || !file.isSound || file.isChecked) return;
  file.isChecked = true;
  const census = takeCensus(file);
  const { wrong, wrongPastLrn, usedPastLrn } = census;
  const name = printable(file.name);
  const statusPlace = (key: number): Place => file.place(key, file.stride - 1);
  if (isMisfit(store, file, census)) return reportMisfit(file);
  const isOpenEnded = isUnformatted(file, census);
  if (isOpenEnded) {
    const message = `${name}: ${wrongPastLrn.count} slots after the LRN, ${file.lrn}, were never formatted`;
    store.report(rules.unformatted, file, statusPlace(wrongPastLrn.first), message);
  }
  const first = wrong.count > 0 ? wrong.first : isOpenEnded ? 0 : wrongPastLrn.first;
  for (const key of first === 0 ? [] : wrongStatuses(file, first, isOpenEnded ? file.lrn : file.capacity)) {
    store.report(rules.statusByte, file, statusPlace(key), `${name} record ${key}: ${statusText(file.status(key))}`);
  }
  if (usedPastLrn.count > 0 && !isLog(file)) {
    const [count, are] =
      usedPastLrn.count === 1 ? ["a used record", "lies"] : [`${usedPastLrn.count} used records`, "lie"];
    const message = `${name}: ${count}, from record ${usedPastLrn.first}, ${are} past the LRN, ${file.lrn}, where sequential reading stops`;
    store.report(rules.pastLrn, file, file.place(usedPastLrn.first), message);
  }
  return undefined;
}
