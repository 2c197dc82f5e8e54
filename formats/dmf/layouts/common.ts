import { provisional } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { group } from "../../../codecs/fields/group.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout } from "../../../codecs/layout.ts";
import { BRANCH, type Instruction } from "../../../codecs/notations/system-ten.ts";
import { instruction, partitionNumber } from "./fields.ts";
import { cited, liocsC } from "./sources.ts";

/** Locations in common. */
export const RECORD_PROTECT_TABLE = 410;
export const DRIVE_LOCK_TABLE = 510;
export const TRANSFER_VECTOR = 1000;

export const PROTECTED_RECORDS = 10;
export const DRIVES = 10;

const entryForm = provisional(
  "40-340, section 2, Record Protection, says what an entry holds, and not how; its size is the room up to the next table",
);

export const recordProtectTable = layout(
  "dmf.record-protect-table",
  {
    title: "Record Protect Table, at 410 in common",
    source: entryForm,
    size: DRIVE_LOCK_TABLE - RECORD_PROTECT_TABLE,
    sample: { entries: [{ partition: 1, sector: 10521 }] },
  },
  {
    entries: array(
      PROTECTED_RECORDS,
      group("A locked record; blank when free", entryForm, {
        partition: partitionNumber("The partition that holds it", entryForm),
        sector: digits(6, "Disc address of its first sector", entryForm),
        spare: text(3, "Not used", entryForm),
      }),
    ),
  },
);

export const driveLockTable = layout(
  "dmf.drive-lock-table",
  {
    title: "Drive Lock Table, at 510 in common",
    source: liocsC("section 2, Drive Lock"),
    size: DRIVES,
    sample: { drives: [0, "", 4, 2] },
  },
  {
    drives: array(
      DRIVES,
      partitionNumber("The partition that holds the drive; blank when free", cited("section 2, Drive Lock")),
    ),
  },
);

function entry(instructions: number, name: string): Field<(Instruction | string)[], readonly (Instruction | string)[]> {
  return array(instructions, instruction(`Entry to ${name}`, cited("Figure 2-3")));
}

export const transferVector = layout(
  "dmf.transfer-vector",
  {
    title: "LIOCS-C transfer vector, at 1000 in common",
    source: liocsC("Figure 2-3"),
    size: 300,
    sample: { open: [{ operation: BRANCH, a: "2000C", la: 5, b: 0, lb: 0 }] },
  },
  {
    get: entry(2, "_GET"),
    put: entry(2, "_PUT"),
    insrt: entry(2, "_INSRT"),
    dlete: entry(2, "_DLETE"),
    updte: entry(2, "_UPDTE"),
    bof: entry(2, "_BOF"),
    eof: entry(2, "_EOF"),
    wrtef: entry(2, "_WRTEF"),
    read: entry(2, "_READ"),
    write: entry(2, "_WRITE"),
    open: entry(1, "_OPEN"),
    close: entry(1, "_CLOSE"),
    getup: entry(1, "_GETUP"),
    readu: entry(2, "_READU"),
    ovlay: entry(2, "_OVLAY"),
    retry: entry(3, "_RETRY"),
  },
);
