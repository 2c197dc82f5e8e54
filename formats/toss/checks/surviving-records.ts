import { oneRecord, recordsIn, type RecordRun } from "../../access/records.ts";
import { hasStatusBytes } from "../volume/blocking.ts";
import type { ExtentFile } from "../volume/extent-file.ts";
import { FREE, USED } from "../volume/record-file.ts";
import { flawText, statusText } from "../volume/selection.ts";
import { isBlank } from "../volume/slots.ts";
import type { Remains } from "./remains.ts";

const IN_ZEROES = "it touches a sector of zeroes, which may be a lost one";
const STATUS_LOST = "its status byte lies in a lost sector, so it may have been discarded";

function marked(key: number, record: Uint8Array, doubt: string | undefined): RecordRun {
  return oneRecord(key, record, doubt === undefined ? {} : { doubt });
}

/** Every record that has survived, whole or in part. `remains` holds those of each volume of the set. */
export function* survivingRecords(file: ExtentFile, remains: readonly Remains[]): Generator<RecordRun> {
  const { organisation, recordLength, stride } = file;
  const isInHole = (key: number, offset: number, length: number): boolean => {
    const { volume, address } = file.locate(key);
    return remains[volume.index].touchesHole(address + offset, length);
  };
  const holeDoubt = (key: number): string | undefined => {
    const flaw = file.damage(key);
    if (flaw !== undefined) return flawText(flaw);
    return isInHole(key, 0, stride) ? IN_ZEROES : undefined;
  };
  if (!hasStatusBytes(organisation)) {
    for (const { number, bytes } of recordsIn(file.usedRecords())) {
      const isWhollyLost = file.damage(number)?.kind === "missing" && isBlank(organisation, bytes, 0, bytes.length);
      if (!isWhollyLost) yield marked(number, bytes, holeDoubt(number) ?? file.doubt);
    }
    return;
  }
  for (const { number, bytes, count } of file.slots()) {
    for (let key = number, at = 0; key < number + count; key++, at += stride) {
      const [record, status] = [bytes.subarray(at, at + recordLength), bytes[at + stride - 1]];
      if (status === USED) yield marked(key, record, holeDoubt(key) ?? file.doubt);
      else if (isBlank(organisation, record, 0, stride - 1)) continue;
      else if (status !== FREE) yield marked(key, record, statusText(status));
      else if (isInHole(key, stride - 1, 1) && !isInHole(key, 0, stride - 1)) yield marked(key, record, STATUS_LOST);
    }
  }
}
