import type { Draft } from "../../media/draft.ts";
import { damageIn } from "../../media/flaws.ts";
import { Pack } from "../volume/pack.ts";
import { MOST_SECTORS, SECTOR, type Sectors } from "../volume/sectors.ts";
import { Survey } from "../volume/survey.ts";

/** `error` is a parity or flag error that retrying does not cure. */
export type DiscFault = "error" | "not-ready";

/** Asked before every access to a sector; an emulator or a test answers with a fault. */
export type FaultSource = (access: "read" | "write", sector: number) => DiscFault | undefined;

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

  constructor(
    readonly number: number,
    readonly draft: Draft,
    private readonly faults?: FaultSource,
  ) {
    this.pack = Pack.of(draft);
    this.survey = new Survey(this.pack);
  }

  addressOf(sector: number): number {
    return this.number * MOST_SECTORS + sector;
  }

  /** A sector that the image's container marks as bad or missing gives an error too. */
  faultAt(access: "read" | "write", sector: number): DiscFault | undefined {
    const isDamaged = damageIn(this.pack.medium, sector * SECTOR, SECTOR) !== undefined;
    return this.faults?.(access, sector) ?? (isDamaged ? "error" : undefined);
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
    this.#access("read", sector);
    return this.#written.get(sector) ?? this.drive.pack.read(sector);
  }

  write(sector: number, ascii: Uint8Array): void {
    this.#access("write", sector);
    this.#written.set(sector, ascii);
  }

  commit(): void {
    for (const [sector, ascii] of this.#written) this.drive.pack.write(sector, ascii);
    this.#written.clear();
  }

  #access(access: "read" | "write", sector: number): void {
    for (let fault; (fault = this.drive.faultAt(access, sector)) !== undefined; this.awaitReady()) {
      if (fault === "error") throw new DiscError(this.drive.addressOf(sector));
    }
  }
}
