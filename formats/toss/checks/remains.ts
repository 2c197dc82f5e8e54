import { isFilledWith } from "../../../codecs/bytes.ts";
import { HALF_SECTOR, SECTOR } from "../volume/blocking.ts";
import type { Volume } from "../volume/volume.ts";

/** Salvage holds the volume in memory, and stops here: at over three times the largest device. */
const MOST_SECTORS = 2 ** 20;

/** A volume's bytes, and the places where nothing survives. In a flat image a lost sector is just zeroes. */
export class Remains {
  readonly sectors: number;
  readonly bytes: Uint8Array;
  readonly #unit: number;
  readonly #isHole: Uint8Array;

  constructor({ disk, device }: Volume) {
    this.sectors = Math.min(disk.sectors, MOST_SECTORS);
    this.bytes = disk.read(0, this.sectors * SECTOR);
    const unit = (this.#unit = Math.min(device?.physical.sectorSize ?? HALF_SECTOR, SECTOR));
    this.#isHole = new Uint8Array(this.bytes.length / unit).map((_, at) =>
      isFilledWith(this.bytes, 0, at * unit, (at + 1) * unit) ? 1 : 0,
    );
  }

  /** Whether any byte of a range lies in a sector of zeroes, or past the end. */
  touchesHole(address: number, length: number = 1): boolean {
    const last = Math.floor((address + length - 1) / this.#unit);
    for (let at = Math.floor(address / this.#unit); at <= last; at++) if (this.#isHole[at] !== 0) return true;
    return false;
  }
}
