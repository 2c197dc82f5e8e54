import { InputError, UsageError } from "../../../codecs/errors.ts";
import {
  HIGHEST_LOCATION,
  isAddress,
  isCommon,
  locationOf,
  type Address,
} from "../../../codecs/notations/system-ten.ts";
import { SPACE } from "../volume/characters.ts";

export const LARGEST_MEMORY = HIGHEST_LOCATION + 1;
/** LIOCS-C has places of its own in the first thousand locations of a partition. */
const SMALLEST_MEMORY = 1000;

export function blankMemory(size: number): Uint8Array {
  if (Number.isInteger(size) && size >= SMALLEST_MEMORY && size <= LARGEST_MEMORY)
    return new Uint8Array(size).fill(SPACE);
  throw new UsageError(`a partition has ${SMALLEST_MEMORY} to ${LARGEST_MEMORY} characters, not ${size}`);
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
