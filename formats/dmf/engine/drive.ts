import {
  DeviceFaults,
  type DeviceAccess,
  type DeviceFault,
  type FaultSource as AnyFaultSource,
} from "../../access/device-faults.ts";
import type { Draft } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { Pack } from "../volume/pack.ts";
import { MOST_SECTORS, SECTOR, type Sectors } from "../volume/sectors.ts";
import { Survey } from "../volume/survey.ts";

export type DiscFault = DeviceFault;

/** Asked before every access to a sector, with its number. */
export type FaultSource = AnyFaultSource;

export class DiscError extends Error {
  constructor(readonly address: number) {
    super(`disc error at ${address}`);
  }
}

/** A mounted pack. */
export class Drive {
  readonly pack: Pack;
  /** As the pack was when it was mounted. */
  readonly survey: Survey;
  readonly #faults: DeviceFaults;

  constructor(
    readonly number: number,
    readonly draft: Draft,
    faults?: FaultSource,
  ) {
    this.#faults = new DeviceFaults<never>(faults);
    this.pack = Pack.of(draft);
    this.survey = new Survey(this.pack);
  }

  addressOf(sector: number): number {
    return this.number * MOST_SECTORS + sector;
  }

  /** A sector that the image's container marks as bad or missing gives an error too. */
  check(access: DeviceAccess, sector: number, awaitReady: () => void): void {
    const fault = this.#faults.met(access, sector, awaitReady) ?? damageIn(this.pack.medium, sector * SECTOR, SECTOR);
    if (fault !== undefined) throw new DiscError(this.addressOf(sector));
  }
}

/** One operation's use of a drive. Its writes are held back, so an operation that fails leaves the pack as it was. */
export class Transfer implements Sectors {
  readonly count: number;
  readonly #written = new Map<number, Uint8Array>();

  /** `awaitReady` returns if the access is to be tried again. */
  constructor(
    readonly drive: Drive,
    private readonly awaitReady: () => void,
  ) {
    this.count = drive.pack.count;
  }

  read(sector: number): Uint8Array {
    this.drive.check("read", sector, this.awaitReady);
    return this.#written.get(sector) ?? this.drive.pack.read(sector);
  }

  write(sector: number, ascii: Uint8Array): void {
    this.drive.check("write", sector, this.awaitReady);
    this.#written.set(sector, ascii);
  }

  commit(): void {
    for (const [sector, ascii] of this.#written) this.drive.pack.write(sector, ascii);
    this.#written.clear();
  }
}
