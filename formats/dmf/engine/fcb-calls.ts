import { InputError } from "../../../codecs/errors.ts";
import type { Value } from "../../../codecs/layout.ts";
import { isAddress } from "../../../codecs/notations/system-ten.ts";
import { DEFAULT_ALLOCATION, INDEXED_FCB, NO_ALLOCATION, PLAIN_FCB } from "../layouts/fcb-parts.ts";
import { NO_SECTOR } from "../layouts/fields.ts";
import { OPEN_FLAG, pofcb110, pofcb94 } from "../layouts/pofcb.ts";
import { ufcb94 } from "../layouts/ufcb.ts";
import { fitted, toAscii, toText } from "../volume/characters.ts";
import { DATA, END, sectorsPerRecord } from "../volume/sectors.ts";
import { SYSTEM_BUFFER, type Memory } from "./memory.ts";
import { DEFAULT_SECTORS, openJob, suitsFile, type Opened, type OpenRequest } from "./open.ts";
import { failed, NORMAL, openFailed, type Failed, type OpenStatus, type Result } from "./outcome.ts";
import type { OpenFile } from "./position.ts";
import { runSubroutine, type FileSubroutine } from "./subroutines.ts";
import type { Job, Task } from "./task.ts";

const HIGHEST_CONTROL = 9999;

function sectorsAsked(field: number | string): number {
  if (field === DEFAULT_ALLOCATION) return DEFAULT_SECTORS;
  return field === NO_ALLOCATION ? 0 : typeof field === "number" ? field : NaN;
}

/** Serves calls that name a file control block in a partition's memory. */
export class FcbCalls {
  constructor(
    private readonly task: Task,
    private readonly memory: Memory,
  ) {}

  open(address: number): Result {
    const block = this.memory.at(address, PLAIN_FCB, "the FCB");
    if (this.#controlled(block) !== undefined) return this.#withStatus(block, failed("B"));
    const ufcb = ufcb94.decode(block);
    const whole = ufcb.type.name === "ILS" ? this.memory.at(address, INDEXED_FCB, "the FCB") : block;
    const name = `${ufcb.pool}.${ufcb.file}`;
    const request = this.#requestIn(ufcb);
    const job: Job<Opened | Failed> =
      typeof request === "string" ? { run: () => openFailed(request, name) } : openJob(request, name);
    return this.task.start(job, (result) => {
      if (!result.ok) return this.#withStatus(block, result);
      this.#expand(whole, ufcb, result.opened);
      return NORMAL;
    });
  }

  call(name: FileSubroutine, address: number): Result {
    const block = this.memory.at(address, PLAIN_FCB, "the FCB");
    const { file, ufcb } = this.#controlled(block) ?? {};
    if (file === undefined || ufcb === undefined) return this.#withStatus(block, failed("B"));
    const whole = this.memory.at(address, ufcb.length, "the FCB");
    const workArea = name === "CLOSE" ? new Uint8Array(0) : this.#takeChanges(block, file);
    const keyLength = file.index?.keyLength ?? 0;
    const key = (): Uint8Array =>
      this.memory.at(pofcb110.get(whole, 0, "indexed").keyAddress, keyLength, "the key argument");
    const given = {
      record: () => fitted(toText(workArea), workArea.length, "the work area"),
      key: () => (keyLength === 0 ? "" : toText(key())),
    };
    return runSubroutine(this.task, file, name, given, (result) => {
      if ("record" in result && result.record !== undefined) {
        this.#bufferShortSector(file);
        workArea.set(toAscii(result.record));
      }
      if (file.state === "closed") whole.set(ufcb);
      else this.#showPosition(block, file);
      return this.#withStatus(block, result);
    });
  }

  /** The file of an open FCB. It goes by the control field, so a POFCB can be passed to another partition. */
  #controlled(block: Uint8Array): { file: OpenFile; ufcb: Uint8Array } | undefined {
    if (pofcb94.get(block, 0, "open") !== OPEN_FLAG) return undefined;
    const found = this.task.common.controlled.get(Number(pofcb94.get(block, 0, "control")));
    return found?.file.state === "closed" ? undefined : found;
  }

  #requestIn(ufcb: Value<typeof ufcb94>): OpenRequest | OpenStatus {
    const { pool, file, type, action, workArea, recordSize, eofRoutine, keyAddress } = ufcb;
    const { memory } = this;
    const [primary, secondary] = [ufcb.primary, ufcb.secondary].map(sectorsAsked);
    if (action.name === null) return "G";
    if (!memory.isInPartition(workArea)) return "K";
    if (typeof recordSize !== "number") return "L";
    if (!memory.isInPartition(eofRoutine)) return "M";
    if (type.name === "ILS" && !(isAddress(keyAddress) && memory.holds(keyAddress, 1))) return "N";
    if ((ufcb.primary === NO_ALLOCATION) !== (ufcb.secondary === NO_ALLOCATION)) return "Q";
    const room = memory.partition.length - workArea;
    return { pool, file, type: type.name, action: action.name, recordSize, room, index: 1, primary, secondary };
  }

  /** Turns a UFCB into a POFCB. */
  #expand(block: Uint8Array, ufcb: Value<typeof ufcb94>, file: OpenFile): void {
    const { controlled } = this.task.common;
    const { drive, pool, label, index, recordSize, secondary } = file;
    let control = 1;
    while (controlled.has(control) && controlled.get(control)?.file.state !== "closed") control++;
    if (control > HIGHEST_CONTROL) throw new InputError(`more than ${HIGHEST_CONTROL} FCBs are open`);
    controlled.set(control, { file, ufcb: Uint8Array.from(block) });
    const { workArea, eofRoutine, keyAddress } = ufcb;
    const labels = { poolLabel: drive.addressOf(pool.sector), fileLabel: drive.addressOf(label.sector) };
    const contention = ufcb.primary === NO_ALLOCATION ? NO_ALLOCATION : "";
    const fields = { ...labels, workArea, recordSize, eofRoutine, contention, control, secondary, open: OPEN_FLAG };
    if (index === undefined) block.set(pofcb94.encode(fields));
    else {
      const { keyDisplacement, keyLength, sector } = index;
      const indexed = { keyAddress, keyDisplacement, keyLength, index: drive.addressOf(sector) };
      block.set(pofcb110.encode({ ...fields, indexed }));
    }
    this.#showPosition(block, file);
  }

  /** Follows the fields that a program may change after OPEN, and returns the work area. */
  #takeChanges(block: Uint8Array, file: OpenFile): Uint8Array {
    const { workArea, recordSize, secondary } = pofcb94.decode(block);
    const wrong = (field: string, value: unknown): InputError =>
      new InputError(`the POFCB of ${file.label.name} has been given the ${field} ${JSON.stringify(value)}`);
    if (typeof recordSize !== "number" || !suitsFile(recordSize, file.label)) throw wrong("record size", recordSize);
    if (Number.isNaN(sectorsAsked(secondary))) throw wrong("secondary allocation", secondary);
    if (!this.memory.isInPartition(workArea)) throw wrong("work area", workArea);
    Object.assign(file, { recordSize, secondary: sectorsAsked(secondary), partition: this.task.partition });
    return this.memory.at(workArea, recordSize, "the work area");
  }

  /** A last sector that the record does not fill is read into the system buffer, and moved from there. */
  #bufferShortSector({ drive, at, recordSize }: OpenFile): void {
    if (recordSize % DATA === 0) return;
    this.memory.partition.set(drive.pack.read(at.current[sectorsPerRecord(recordSize) - 1]), SYSTEM_BUFFER);
  }

  #showPosition(block: Uint8Array, { drive, at }: OpenFile): void {
    const shown = (sector: number = END): number | string => (sector === END ? NO_SECTOR : drive.addressOf(sector));
    const pointers = { priorSector: shown(at.prior), currentSector: shown(at.current[0]), nextSector: shown(at.next) };
    const marks = { eofMark: shown(at.mark), extension: shown(at.extension?.first), allocated: at.spare.length };
    const recordProtect = at.locked === undefined ? "0" : "1";
    block.set(
      pofcb94.encode({ ...pofcb94.decode(block), ...pointers, ...marks, recordStart: pointers, recordProtect }),
    );
  }

  #withStatus(block: Uint8Array, result: Result): Result {
    if (result.exit === "error") pofcb94.set(block, 0, "status", result.status);
    return result;
  }
}
