import { iso646 } from "../../../codecs/charsets.ts";
import { checkRange } from "../../../codecs/ranges.ts";
import { draftArgument } from "../../media/arguments.ts";
import type { Draft } from "../../media/draft.ts";
import {
  aFunction,
  aNumber,
  anything,
  aString,
  dataBytes,
  listOf,
  objectWith,
  optionsArgument,
  someBytes,
  type Shape,
} from "../../media/options.ts";
import { dct, dwt, pct } from "../layouts/monitor.ts";
import { checkedName, parseFileName } from "../volume/structures.ts";
import type { DiscFile } from "./disc-file.ts";
import { ADDRESSES, FileCodes, MOST_DEVICES, type Assignment, type PhysicalDevice } from "./file-codes.ts";
import { KeyIns, type KeyInRequest } from "./key-ins.ts";
import { FirstFit, type TableImage } from "./memory.ts";
import { MountedDisc } from "./mounted-disc.ts";
import { failure, OK, type Result } from "./outcome.ts";
import { Programs, type NewProgram, type Program } from "./programs.ts";

export interface MonitorOptions {
  /** Whose directory is searched for a name with no `USER/`; the disc's first by default. */
  readonly user?: string;
  /** The first is the system typewriter, which has file code /EF. By default that alone, with its output dropped. */
  readonly devices?: readonly PhysicalDevice[];
  /** The size of the dynamic allocation area; 16,384 by default. */
  readonly dynamicWords?: number;
}

const OPTIONS: Shape<MonitorOptions> = {
  user: anything,
  devices: listOf(objectWith("a device with a name", "name")),
  dynamicWords: aNumber,
};

const KEY_IN: Shape<KeyInRequest> = {
  characters: aString,
  length: aNumber,
  scheduledLabel: aNumber,
  onMessage: aFunction,
};

/** /EF, on which the operator is prompted. */
export const OPERATOR_CODE = 0xef;
const MOST_DYNAMIC_WORDS = (0x10000 - ADDRESSES.dynamicArea) / 2;
const SILENT_TYPEWRITER: PhysicalDevice = { name: "TY", write: () => undefined };

function checkSector(sector: number): void {
  checkRange("a sector number", sector, 0, 0xffff);
}

function sectorResult(sector: number | undefined): Result<{ sector: number }> {
  return sector === undefined ? failure("end-of-file") : { ...OK, sector };
}

/** The file services of the P800 disc monitor, on one disc. */
export class Monitor {
  readonly #disc: MountedDisc;
  readonly #memory: FirstFit;
  readonly #codes: FileCodes;
  readonly #programs: Programs;
  readonly #keyIns: KeyIns;

  constructor(disc: Draft, options: MonitorOptions = {}) {
    draftArgument("the image of new Monitor", disc);
    const {
      user,
      devices = [SILENT_TYPEWRITER],
      dynamicWords = 0x4000,
    } = optionsArgument("new Monitor", options, OPTIONS);
    checkRange("the dynamic area's size in words", dynamicWords, 16, MOST_DYNAMIC_WORDS);
    checkRange("the number of devices", devices.length, 1, MOST_DEVICES);
    for (const { name } of devices) checkedName("device name", name, dwt.sizes.name);
    this.#disc = new MountedDisc(disc, { user });
    this.#memory = new FirstFit(ADDRESSES.dynamicArea, 2 * dynamicWords);
    this.#codes = new FileCodes(this.#disc, this.#memory, devices);
    this.#programs = new Programs(this.#disc, this.#memory);
    this.#keyIns = new KeyIns(this.#memory);
    this.assign(OPERATOR_CODE, { kind: "device", name: devices[0].name });
  }

  /** The words of the dynamic allocation area that are free. */
  get freeWords(): number {
    return this.#memory.free / 2;
  }

  /** CVTKEY: the address of the first key-in block, or 0. */
  get cvtkey(): number {
    return this.#keyIns.head;
  }

  /** Assigns a file code, from 1 to 255. What it stood for before is let go as by `deleteFileCode`. */
  assign(fileCode: number, to: Assignment): Result {
    return this.#codes.assign(fileCode, to);
  }

  /** LKM 24. Frees a file's blocking buffer; with its last code go its LFT and, if it is temporary, its granules. */
  deleteFileCode(fileCode: number): Result {
    return this.#codes.delete(fileCode);
  }

  /** Catalogues a temporary file as `[USER/]NAME.TYPE`. The manual has no such request; without it no new file would last. */
  keep(fileCode: number, name: string): Result {
    const unit = this.#codes.unitOf(fileCode);
    if (unit?.kind !== "disc file") return failure(unit === undefined ? "not-assigned" : "wrong-medium");
    if (unit.name !== undefined) return failure("wrong-state");
    const parsed = parseFileName(typeof name === "number" ? String(name) : aString("the name of keep", name), "UF");
    const result = this.#disc.catalogue(unit.file, parsed);
    if (result.ok) unit.name = parsed;
    return result;
  }

  /** The next record, as it is stored. */
  read(fileCode: number): Result<{ record: Uint8Array }> {
    const unit = this.#codes.unitOf(fileCode);
    if (unit === undefined) return failure("not-assigned");
    if (unit.kind === "disc file") return this.#codes.ensureBuffer(unit) ? unit.file.read() : failure("no-memory");
    if (unit.device.read === undefined) return failure("wrong-medium");
    const record = unit.device.read();
    unit.lastLength = record?.length ?? 0;
    return record === undefined ? failure("end-of-file") : { ...OK, record };
  }

  /** On a disc the record becomes the file's last, and an odd length is made even with a blank. */
  write(fileCode: number, record: Uint8Array | string): Result {
    const unit = this.#codes.unitOf(fileCode);
    const bytes = typeof record === "string" ? iso646.encode(record) : dataBytes("the record of write", record);
    if (unit === undefined) return failure("not-assigned");
    if (unit.kind === "disc file")
      return this.#codes.ensureBuffer(unit) ? unit.file.write(bytes) : failure("no-memory");
    if (unit.device.write === undefined) return failure("wrong-medium");
    unit.device.write(bytes);
    unit.lastLength = bytes.length;
    return OK;
  }

  rewind(fileCode: number): Result {
    return this.#onFile(fileCode, (file) => {
      file.rewind();
      return OK;
    });
  }

  /** The 400 data bytes of a relative sector. Sector 0 is the first after the GRANTB. */
  readSector(fileCode: number, relative: number): Result<{ data: Uint8Array }> {
    checkSector(relative);
    return this.#onFile(fileCode, (file) => file.readSector(relative));
  }

  /** Short data are filled with zeroes, and granules are allocated as far as the sector. */
  writeSector(fileCode: number, relative: number, data: Uint8Array): Result {
    checkSector(relative);
    return this.#onFile(fileCode, (file) => file.writeSector(relative, someBytes("the data of writeSector", data)));
  }

  absoluteSector(fileCode: number, relative: number): Result<{ sector: number }> {
    checkSector(relative);
    return this.#onFile(fileCode, (file) => sectorResult(file.absoluteSector(relative)));
  }

  relativeSector(fileCode: number, absolute: number): Result<{ sector: number }> {
    checkSector(absolute);
    return this.#onFile(fileCode, (file) => sectorResult(file.relativeSector(absolute)));
  }

  /** Gives a program a PCT. */
  load(program: NewProgram): Result<{ program: Program }> {
    return this.#programs.load(program);
  }

  /** D:SWF: writes a program's memory to the D:CI file, and gives the memory up. */
  swapOut(program: Program): Result {
    return this.#programs.swapOut(this.#programs.own(program));
  }

  swapIn(program: Program): Result {
    return this.#programs.swapIn(this.#programs.own(program));
  }

  /** LKM 25. Chains a block, raises the program's event count, and writes the special characters on /EF. */
  readKeyIn(program: Program, request: KeyInRequest): Result {
    if (this.#programs.own(program).memory === undefined) return failure("wrong-state");
    request = optionsArgument("readKeyIn", request, KEY_IN, "characters");
    const added = this.#keyIns.add(program, request);
    if (!added.ok) return added;
    const prompted = this.write(OPERATOR_CODE, request.characters);
    if (!prompted.ok) this.#keyIns.cancel(program, request.characters);
    return prompted;
  }

  /** LKM 26. A7 is 0, or 1 if the program has no request with these characters. */
  cancelKeyIn(program: Program, characters: string): Result {
    return this.#keyIns.cancel(this.#programs.own(program), characters);
  }

  /** The operator answers a prompt, which completes its request. */
  keyIn(characters: string, message: string): Result<{ program: Program; message: string }> {
    return this.#keyIns.answer(characters, aString("the message of keyIn", message));
  }

  eventCount(program: Program): number {
    return this.#keyIns.eventsOf(this.#programs.own(program)).length;
  }

  /** Every table as bytes, in the order of their addresses. `platter decode --as` reads them. */
  tables(): TableImage[] {
    const control = dct.encode({ ...this.#disc.controlTable, assignedFiles: this.#codes.files.length });
    const programs = this.#programs.loaded.map((program) => {
      const { name, address, swappable, level, words, swap } = program;
      const events = this.#keyIns.eventsOf(program);
      const state = { swappedOut: swap !== undefined, swapSector: swap?.first, swapSectors: swap?.count };
      const bytes = pct.encode({
        name,
        swappable,
        level,
        words,
        eventCount: events.length,
        ecbact: events.at(-1),
        ...state,
      });
      return { structure: pct.name, address, bytes };
    });
    const all = [
      { structure: dct.name, address: ADDRESSES.dct, bytes: control },
      ...this.#codes.tables(),
      ...programs,
      ...this.#keyIns.tables(),
    ];
    return all.sort((a, b) => a.address - b.address);
  }

  /** Deletes every file code, so that no temporary file stays on the disc. Call it before the draft is saved. */
  close(): void {
    this.#codes.deleteAll();
  }

  #onFile<Given>(fileCode: number, request: (file: DiscFile) => Result<Given>): Result<Given> {
    const unit = this.#codes.unitOf(fileCode);
    if (unit === undefined) return failure("not-assigned");
    return unit.kind === "disc file" ? request(unit.file) : failure("wrong-medium");
  }
}
