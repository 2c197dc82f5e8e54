// Records that a file's LRN or its sectors vouch for, and that reading does not give.
import { printable } from "../../../codecs/json.ts";
import { plural } from "../../../codecs/wording.ts";
import { MOST_NAMED, type Lost, type LostRecord } from "../../media/findings.ts";
import { isFormatAttested, ownerOf } from "../indexes/companions.ts";
import { isLog } from "../logs/log-file.ts";
import { rules } from "../rules.ts";
import { blockSectors, hasStatusBytes, SECTOR } from "../volume/blocking.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { reportEntry } from "../volume/faults/vtoc.ts";
import { USED, type FileStore } from "../volume/record-file.ts";
import { discardedRecords, usedSectors } from "../volume/selection.ts";
import { wipedSlots } from "../volume/wiped.ts";

const SAMPLED_BLOCKS = 8;

/** The wiped slots of a file of a user's records: up to its LRN, where all were once written, and after it. */
export function wipedRecords(store: FileStore, file: ExtentFile): { written: number[]; beyond: number[] } {
  const isJudged = file.organisation === "S" && file.isSound && file.head.section === 0 && !isLog(file);
  const { keys = [], hasSpaces = false } = isJudged ? wipedSlots(file) : {};
  if (keys.length === 0 || isFormatAttested(store, file)) return { written: [], beyond: [] };
  return { written: keys.filter((key) => key <= file.lrn), beyond: keys.filter((key) => hasSpaces && key > file.lrn) };
}

function checkWiped(store: FileStore, file: ExtentFile): void {
  const { written, beyond } = wipedRecords(store, file);
  const zeroes = (keys: readonly number[]): string =>
    `${printable(file.name)}: zeroes cover ${plural(keys.length, "record")}, from record ${keys[0]}`;
  if (written.length > 0) {
    const message = `${zeroes(written)}, that the LRN counts as written; a discarded record keeps its data`;
    const lost = { records: written.map((number) => ({ number })) };
    store.report(rules.wiped, file, file.place(written[0]), message, "written", lost);
  }
  if (beyond.length > 0) {
    const message = `${zeroes(beyond)}, past the LRN, where formatting leaves spaces; any that were written directly are lost`;
    store.report(rules.wiped, file, file.place(beyond[0]), message, "beyond");
  }
}

/** A blocking factor that is too low leaves each block's last records in what then passes for padding. */
export function hidesRecords(file: ExtentFile): boolean {
  const { blocking, stride } = file;
  if ((blocking + 1) * stride > blockSectors(file) * SECTOR) return false;
  const blockEnds = Array.from(
    { length: Math.min(SAMPLED_BLOCKS, file.capacity / blocking) },
    (_, at) => (at + 1) * blocking,
  );
  const goesOn = (key: number): boolean => {
    const { volume, address } = file.locate(key);
    return volume.disk.read(address + 2 * stride - 1, 1)[0] === USED;
  };
  const full = blockEnds.filter((key) => file.status(key) === USED);
  return 2 * full.filter(goesOn).length >= Math.max(1, full.length);
}

function checkPadding(file: ExtentFile): void {
  if (!hidesRecords(file)) return;
  const message = `its blocks hold more used records than the ${file.blocking} that its blocking factor allows`;
  const fault = { rule: rules.formatMisfit, entry: file.head, field: "blocking", message, lost: {} } as const;
  reportEntry(file, file.parts[0].volume, fault);
}

function checkPastLrn(store: FileStore, file: ExtentFile): void {
  const keys = Array.from(discardedRecords(file), ({ number }) => number);
  if (keys.length === 0) return;
  const message = `${printable(file.name)}: data lies past the LRN, ${file.lrn}, in ${plural(keys.length, "record")}; extract --deleted gives it`;
  store.report(rules.dataPastLrn, file, file.place(keys[0]), message);
}

/** How many records, from the first, a file's LRN counts as written. */
function vouchedFor(file: ExtentFile): number {
  if (!file.hasFirstExtent) return 0;
  const written = file.organisation === "S" ? file.lrn : Math.ceil((usedSectors(file) * SECTOR) / file.recordLength);
  return Math.min(written, file.capacity);
}

/** Whether the end of an image is all that is wrong with a file of a user's records. */
function isCutOff(store: FileStore, file: ExtentFile): boolean {
  if (file.errors.size !== 1 || !file.errors.has(rules.imageCut)) return false;
  return file.organisation !== "I" && !isLog(file) && ownerOf(store, file) === undefined;
}

/** The records that went with the end of the image. A D-file's LRN is no count, so nothing shows how many it had. */
function cutRecords(file: ExtentFile, firstDamaged: number): Lost | undefined {
  if (file.organisation === "D") return {};
  const isGiven = new Uint8Array(vouchedFor(file) + 1);
  for (const { number, count } of file.usedRecords()) isGiven.fill(1, number, number + count);
  const records: LostRecord[] = [];
  let count = 0;
  for (let number = firstDamaged; number < isGiven.length; number++) {
    if (isGiven[number] === 1 || file.damage(number)?.kind !== "missing") continue;
    if (++count <= MOST_NAMED) records.push({ number });
  }
  return count === 0 ? undefined : { count, records };
}

/** A lost sector reads as free slots, so that without this its records would go unmissed. */
export function checkReadable(store: FileStore, file: ExtentFile): void {
  if (file.organisation === "B" || file.isKnownUnreadable || !file.touchesDamage) return;
  const key = file.firstDamagedKey();
  const flaw = key === undefined ? undefined : file.damage(key);
  if (key === undefined || flaw === undefined) return;
  file.isKnownUnreadable = true;
  const message = `${printable(file.name)} record ${key} lies in a ${flaw.kind} sector (${flaw.place}), so records may be lost or wrong`;
  const lost = isCutOff(store, file) ? cutRecords(file, key) : undefined;
  store.report(rules.unreadable, file, file.place(key), message, undefined, lost);
}

/** For a file whose status bytes have been checked. */
export function checkLostRecords(store: FileStore, file: ExtentFile): void {
  if (isCutOff(store, file)) return checkReadable(store, file);
  if (!file.isSound) return;
  if (!hasStatusBytes(file.organisation)) return checkPastLrn(store, file);
  checkPadding(file);
  return checkWiped(store, file);
}
