import { InputError, UsageError } from "../../../codecs/errors.ts";
import {
  HIGHEST_LOCATION,
  isAddress,
  isCommon,
  locationOf,
  type Address,
} from "../../../codecs/notations/system-ten.ts";
import { isWithin } from "../../../codecs/ranges.ts";
import { SPACE } from "../volume/characters.ts";

const LARGEST_MEMORY = HIGHEST_LOCATION + 1;
/** LIOCS-C has places of its own in the first thousand locations of a partition, and needs 7K of common. */
const SMALLEST_MEMORY = { "a partition": 1000, common: 7000 };

/** Where LIOCS-C reads a sector that it cannot read straight into a work area. */
export const SYSTEM_BUFFER = 200;

/** The caller's own memory, or else a blank one. */
export function memoryFor(
  what: keyof typeof SMALLEST_MEMORY,
  own: Uint8Array | undefined,
  size: number = own?.length ?? LARGEST_MEMORY,
): Uint8Array {
  if (!isWithin(size, SMALLEST_MEMORY[what], LARGEST_MEMORY))
    throw new UsageError(`${what} has ${SMALLEST_MEMORY[what]} to ${LARGEST_MEMORY} characters, not ${size}`);
  if (own !== undefined && own.length !== size)
    throw new UsageError(`the memory has ${own.length} characters, and the size is given as ${size}`);
  return own ?? new Uint8Array(size).fill(SPACE);
}

/** What one partition can address, as one ASCII character a byte. */
export class Memory {
  constructor(
    readonly partition: Uint8Array,
    readonly common: Uint8Array,
  ) {}

  holds(address: Address, length: number): boolean {
    const location = locationOf(address);
    return Number.isInteger(location) && location >= 0 && location + length <= this.#areaOf(address).length;
  }

  isInPartition(address: unknown): address is number {
    return typeof address === "number" && this.holds(address, 1);
  }

  /** A view of some characters. `what` names them if they are not there. */
  at(address: number | string, length: number, what: string): Uint8Array {
    if (!isAddress(address) || !this.holds(address, length)) {
      throw new InputError(`${what}, ${length} characters at ${JSON.stringify(address)}, does not lie in memory`);
    }
    return this.#areaOf(address).subarray(locationOf(address), locationOf(address) + length);
  }

  #areaOf(address: Address): Uint8Array {
    return isCommon(address) ? this.common : this.partition;
  }
}
