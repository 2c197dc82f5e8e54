import { readUint, writeUint } from "../../../../codecs/bytes.ts";
import { recordDescriptor } from "../../layouts/records.ts";
import { halt } from "../outcome.ts";
import { DESCRIPTOR } from "../records.ts";

/** The sixteen general registers. */
export type Registers = { [register: number]: number; readonly length: number };

const ADDRESS_MASK = 0xffffff;

/** A program's memory and registers. An area that does not lie in the memory fails the imperative. */
export class Program {
  constructor(
    readonly memory: Uint8Array,
    readonly registers: Registers,
  ) {}

  addressIn(register: number): number {
    return this.registers[register] & ADDRESS_MASK;
  }

  /** A view of some bytes. `what` names them if they are not there. */
  area(address: number, length: number, what: string): Uint8Array {
    if (address > 0 && address + length <= this.memory.length) return this.memory.subarray(address, address + length);
    const place = address.toString(16).toUpperCase();
    return halt("invalid control structure", `${what}, ${length} bytes at ${place} hex, does not lie in memory`);
  }

  word(address: number, what: string): number {
    return readUint(this.area(address, 4, what), 0, 4);
  }

  setWord(address: number, value: number, what: string): void {
    writeUint(this.area(address, 4, what), 0, 4, value);
  }

  /** The bytes of data that the record descriptor at an address speaks of. */
  describedLength(address: number, what: string): number {
    const length = readUint(this.area(address, DESCRIPTOR, what), 0, recordDescriptor.sizes.length);
    if (length < DESCRIPTOR) halt("invalid record size", `the descriptor in ${what} gives the length ${length}`);
    return length - DESCRIPTOR;
  }

  described(address: number, what: string): Uint8Array {
    return this.area(address + DESCRIPTOR, this.describedLength(address, what), what);
  }
}
