import { LABEL } from "../../../media/labels/label.ts";
import { LONGEST_KEY } from "../../layouts/miram-label.ts";
import type { RibValues } from "../../macro/keywords.ts";
import type { Register } from "../../macro/operands.ts";
import { halt, type Completion, type Opened } from "../outcome.ts";
import { DESCRIPTOR, withDescriptor } from "../records.ts";
import type { DiskOptions } from "../requests.ts";
import { isVariable, type IoBuffer } from "../site.ts";
import type { Program } from "./program.ts";

const WORK_AREA = "the work area";

/** Why a record is handed back. For replacement, and for OUTF, it stays out of the work area. */
export type Purpose = "input" | "replacement" | "OUTF";

/** The places in a program that a RIB and register 0 name, for one imperative on an open file. */
export class Areas {
  constructor(
    private readonly program: Program,
    private readonly rib: RibValues,
    private readonly opened: Opened,
    private readonly buffer: IoBuffer,
    private readonly workArea: number,
  ) {}

  get arguments(): DiskOptions {
    const { KARG, SKAD } = this.rib;
    return {
      key: KARG === undefined ? undefined : this.program.memory.slice(KARG, KARG + LONGEST_KEY),
      recordNumber: SKAD === undefined ? undefined : this.program.word(SKAD, "SKAD"),
    };
  }

  /** Makes sure that a record can be stored before one is read. With WKFM=VARI, returns how much of it is wanted. */
  roomForInput(): number | undefined {
    const { program, opened, rib, workArea } = this;
    const most = rib.WKFM === "VARI" ? program.describedLength(workArea, WORK_AREA) : undefined;
    const longest = Math.min(most ?? Infinity, opened.recordSize - (isVariable(opened) ? DESCRIPTOR : 0));
    if (rib.WORK === "NO") this.#checkBuffers();
    else program.area(workArea, longest + (this.#isDescribed ? DESCRIPTOR : 0), WORK_AREA);
    return most;
  }

  record(): Uint8Array {
    const { program, opened } = this;
    const { RCSZ } = this.rib;
    if (this.#isDescribed) return program.described(this.#recordAddress, WORK_AREA);
    if (opened.recordFormat !== "UNDEF") return program.area(this.#recordAddress, opened.recordSize, WORK_AREA);
    if (typeof RCSZ !== "object") halt("invalid specification", "RCFM=UNDEF needs RCSZ=(r), which holds the length");
    return program.area(this.#recordAddress, program.addressIn(RCSZ.register), WORK_AREA);
  }

  label(): Uint8Array {
    const { program, workArea } = this;
    return this.rib.FILABL === "STD"
      ? program.area(workArea, LABEL, WORK_AREA)
      : program.described(workArea, WORK_AREA);
  }

  /** Stores what an imperative hands back. */
  store({ record, recordNumber, key, room, label, blockNumber }: Completion, purpose: Purpose): void {
    const { program, rib, workArea } = this;
    if (record !== undefined) this.#storeRecord(record, purpose);
    if (recordNumber !== undefined && rib.SKAD !== undefined) program.setWord(rib.SKAD, recordNumber, "SKAD");
    if (key !== undefined && rib.KARG !== undefined) this.#put(rib.KARG, key, "KARG");
    if (rib.WORK === "NO") this.#load(rib.IORG, this.#bufferAddress);
    if (rib.WORK === "NO" && room !== undefined && isVariable(this.opened)) this.#load(rib.VARBLD, room);
    const isStandard = rib.FILABL === "STD";
    if (label !== undefined) this.#put(workArea, isStandard ? label : withDescriptor(label), WORK_AREA);
    if (blockNumber !== undefined) program.setWord(workArea - (isStandard ? 4 : 0), blockNumber, "the block number");
  }

  get #isDescribed(): boolean {
    return isVariable(this.opened) || (this.rib.WKFM ?? "NO") !== "NO";
  }

  /** A combined card file reads into IOA1, and punches from IOA2. */
  get #isCombined(): boolean {
    const { device, readable, writable } = this.opened;
    return device === "card" && readable && writable;
  }

  /** Two buffers take turns only where IORG tells the program whose turn it is. */
  get #buffersInUse(): readonly ("IOA1" | "IOA2")[] {
    const { IOA2, IORG } = this.rib;
    return IOA2 !== undefined && typeof IORG === "object" && !this.#isCombined ? ["IOA1", "IOA2"] : ["IOA1"];
  }

  get #currentBuffer(): "IOA1" | "IOA2" {
    const buffers = this.#buffersInUse;
    return buffers[this.buffer.turn % buffers.length];
  }

  get #bufferAddress(): number {
    return (this.rib[this.#currentBuffer] ?? 0) + this.buffer.at;
  }

  get #recordAddress(): number {
    const { WORK, IOA2 } = this.rib;
    if (WORK !== "NO") return this.workArea;
    return this.#isCombined && IOA2 !== undefined ? IOA2 : this.#bufferAddress;
  }

  #checkBuffers(): void {
    const { bufferSize, card } = this.opened;
    const size = card?.inputBufferSize || bufferSize;
    for (const name of this.#buffersInUse) this.program.area(this.rib[name] ?? 0, size, name);
  }

  #storeRecord(record: Uint8Array, purpose: Purpose): void {
    const { rib, opened, buffer } = this;
    if (opened.recordFormat === "UNDEF") this.#load(rib.RCSZ, record.length);
    if (purpose === "input" && rib.WORK !== "NO") {
      this.#put(this.workArea, this.#isDescribed ? withDescriptor(record) : record, WORK_AREA);
    } else if (rib.IOA1 !== undefined) {
      const name = this.#currentBuffer;
      if (buffer.block !== undefined) this.#put(rib[name] ?? 0, buffer.block, name);
      this.#put(this.#bufferAddress, isVariable(opened) ? withDescriptor(record) : record, name);
      if (purpose === "replacement") this.#load(rib.IORG, this.#bufferAddress);
    }
  }

  #put(address: number, bytes: Uint8Array, what: string): void {
    this.program.area(address, bytes.length, what).set(bytes);
  }

  #load(operand: Register | string | number | undefined, value: number): void {
    if (typeof operand === "object") this.program.registers[operand.register] = value;
  }
}
