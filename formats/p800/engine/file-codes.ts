import { checkRange } from "../../../codecs/ranges.ts";
import { aNumber, anything, aString, oneOf, optionsArgument, type Shape } from "../../media/options.ts";
import { MOST_GRANULES, TABLE_SECTOR } from "../layouts/grantb.ts";
import { dwt, fct, lft } from "../layouts/monitor.ts";
import { parseFileName, type FileName } from "../volume/structures.ts";
import type { DiscFile } from "./disc-file.ts";
import { withWorkAreas, type FirstFit, type TableImage } from "./memory.ts";
import type { MountedDisc } from "./mounted-disc.ts";
import { failure, OK, type Result } from "./outcome.ts";

/** A physical device. One without `read` or `write` cannot transfer in that direction. */
export interface PhysicalDevice {
  /** Two letters, such as `TY` or `LP`. */
  readonly name: string;
  readonly address?: number;
  /** The next record; undefined at the end. */
  read?(): Uint8Array | undefined;
  write?(record: Uint8Array): void;
}

/** The four kinds of assignment. A temporary file starts with `granules`, one by default, and grows as it is written. */
export type Assignment =
  | { readonly kind: "device"; readonly name: string }
  | { readonly kind: "temporary"; readonly granules?: number }
  | { readonly kind: "catalogued"; readonly name: string }
  | { readonly kind: "equal"; readonly fileCode: number };

const aKind = oneOf(["device", "temporary", "catalogued", "equal"] satisfies Assignment["kind"][]);
const ASSIGNMENT: Shape<Assignment> = { kind: anything, name: aString, granules: aNumber, fileCode: aNumber };

export interface DeviceUnit {
  readonly kind: "device";
  readonly address: number;
  readonly device: PhysicalDevice;
  lastLength: number;
}

export interface FileUnit {
  readonly kind: "disc file";
  readonly address: number;
  readonly file: DiscFile;
  /** Absent while the file is temporary. */
  name: FileName | undefined;
  buffer: number | undefined;
}

/** What a file code stands for: a DWT or an LFT. */
export type Unit = DeviceUnit | FileUnit;

/** Provisional, as are all the addresses of tables. The DWTs follow one another. */
export const ADDRESSES = { dct: 0x0100, fct: 0x0120, dwt: 0x0240, dynamicArea: 0x0400 } as const;
export const MOST_DEVICES: number = (ADDRESSES.dynamicArea - ADDRESSES.dwt) / dwt.size;
/** The entries that fit before the DWTs. */
const MOST_CODES = 64;
/** The manual's blocks in the dynamic allocation area. */
const WORDS = { assignment: 6, deletion: 9, discTransfer: 215, blockingBuffer: 508 } as const;

function workAreas(own: number, usesDisc: boolean): number[] {
  return usesDisc ? [own, WORDS.discTransfer] : [own];
}

/** The file code table, and the tables that it points to. */
export class FileCodes {
  readonly #units = new Map<number, Unit>();
  readonly #devices: readonly DeviceUnit[];

  constructor(
    private readonly disc: MountedDisc,
    private readonly memory: FirstFit,
    devices: readonly PhysicalDevice[],
  ) {
    this.#devices = devices.map((device, index) => ({
      kind: "device",
      address: ADDRESSES.dwt + index * dwt.size,
      device,
      lastLength: 0,
    }));
  }

  get files(): FileUnit[] {
    return [...new Set(this.#units.values())].filter((unit) => unit.kind === "disc file");
  }

  unitOf(fileCode: number): Unit | undefined {
    checkRange("a file code", fileCode, 1, 0xff);
    return this.#units.get(fileCode);
  }

  assign(fileCode: number, to: Assignment): Result {
    const former = this.unitOf(fileCode);
    to = optionsArgument(
      "assign",
      to,
      ASSIGNMENT,
      to?.kind === "device" || to?.kind === "catalogued" ? "name" : "kind",
    );
    if (former === undefined && this.#units.size === MOST_CODES) return failure("table-full");
    const usesDisc = to.kind === "temporary" || to.kind === "catalogued" || this.#freesGranules(former);
    return withWorkAreas(this.memory, workAreas(WORDS.assignment, usesDisc), () => {
      const found = this.#unitFor(to);
      if (!found.ok) return found;
      this.#units.set(fileCode, found.unit);
      if (former !== undefined) this.#letGo(former);
      return OK;
    });
  }

  delete(fileCode: number): Result {
    const unit = this.unitOf(fileCode);
    if (unit === undefined) return failure("not-assigned");
    return withWorkAreas(this.memory, workAreas(WORDS.deletion, this.#freesGranules(unit)), () => {
      this.#units.delete(fileCode);
      this.#letGo(unit);
      return OK;
    });
  }

  /** Takes no work area, so that a full dynamic area cannot leave a temporary file on the disc. */
  deleteAll(): void {
    const { files } = this;
    this.#units.clear();
    for (const unit of files) this.#letGo(unit);
  }

  /** Whether the file has its blocking buffer, which the first sequential request allocates. */
  ensureBuffer(unit: FileUnit): boolean {
    unit.buffer ??= this.memory.take(2 * WORDS.blockingBuffer);
    return unit.buffer !== undefined;
  }

  *tables(): Generator<TableImage> {
    const entries = [...this.#units].map(([fileCode, { kind, address }]) => ({ fileCode, kind, table: address }));
    yield { structure: fct.name, address: ADDRESSES.fct, bytes: fct.encode({ entries }) };
    for (const unit of this.#devices) {
      const { device, address, lastLength } = unit;
      const bytes = dwt.encode({ name: device.name, address: device.address, ascnt: this.#ascnt(unit), lastLength });
      yield { structure: dwt.name, address, bytes };
    }
    for (const unit of this.files) {
      const { file, name, buffer, address } = unit;
      const bytes = lft.encode({
        name: name?.name,
        type: name?.type,
        temporary: name === undefined,
        ascnt: this.#ascnt(unit),
        dct: ADDRESSES.dct,
        grantb: (file.granules[0] ?? 0) + TABLE_SECTOR,
        granules: file.granules.length,
        buffer,
        ...file.position,
      });
      yield { structure: lft.name, address, bytes };
    }
  }

  #ascnt(unit: Unit): number {
    return [...this.#units.values()].filter((other) => other === unit).length;
  }

  #unitFor(to: Assignment): Result<{ unit: Unit }> {
    if (to.kind === "equal") {
      const unit = this.unitOf(to.fileCode);
      return unit === undefined ? failure("not-assigned") : { ...OK, unit };
    }
    if (to.kind === "device") {
      const unit = this.#devices.find(({ device }) => device.name.toUpperCase() === to.name.toUpperCase());
      return unit === undefined ? failure("no-such-device") : { ...OK, unit };
    }
    if (to.kind === "temporary") {
      const { granules = 1 } = to;
      checkRange("a file's number of granules", granules, 1, MOST_GRANULES);
      return this.#newUnit(undefined, () => this.disc.createTemporary(granules));
    }
    const name = to.name === undefined ? undefined : parseFileName(to.name, "UF");
    const file = name && this.disc.find(name);
    // A name that is in the catalogue leaves no doubt of the kind.
    if (file === undefined) aKind('"kind" of assign', to.kind);
    if (file === undefined) return failure("no-such-file");
    // One file has one LFT, so that two writers cannot disagree about its granules.
    const unit = this.files.find((open) => open.file === file);
    return unit === undefined ? this.#newUnit(name, () => ({ ...OK, file })) : { ...OK, unit };
  }

  #newUnit(name: FileName | undefined, open: () => Result<{ file: DiscFile }>): Result<{ unit: Unit }> {
    const address = this.memory.take(lft.size);
    if (address === undefined) return failure("no-memory");
    const opened = open();
    if (!opened.ok) {
      this.memory.release(address);
      return opened;
    }
    opened.file.rewind();
    return { ...OK, unit: { kind: "disc file", address, file: opened.file, name, buffer: undefined } };
  }

  /** Whether taking one code from it means reading its GRANTB. */
  #freesGranules(unit: Unit | undefined): boolean {
    return unit?.kind === "disc file" && unit.name === undefined && this.#ascnt(unit) === 1;
  }

  /** After one of its codes has gone. The buffer holds nothing unwritten, so a code that remains just takes another. */
  #letGo(unit: Unit): void {
    if (unit.kind === "device") return;
    if (unit.buffer !== undefined) this.memory.release(unit.buffer);
    unit.buffer = undefined;
    if (this.#ascnt(unit) > 0) return;
    if (unit.name === undefined) this.disc.dropTemporary(unit.file);
    this.memory.release(unit.address);
  }
}
