// A dump as its machine addressed it.
import { bytesArgument } from "../../../codecs/arguments.ts";
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { UsageError } from "../../../codecs/errors.ts";
import type { JsonObject } from "../../../codecs/json.ts";
import type { Layout } from "../../../codecs/layout.ts";
import type { Span } from "../../../codecs/spans.ts";
import { decodeStructures, type StructureQuery } from "../../../codecs/structure-json.ts";
import { packed72, packingNamed, repack, type Packing } from "../../../codecs/words36.ts";
import { addressForm, type AddressForm, type Machine } from "../../access/machine.ts";
import { dumpOfBytes, type MemoryDump, type Stretch } from "../../records/listings/listing.ts";
import { systems } from "../../registry.ts";

/** In the machine's own radix if it is text; `12(11)` is a displacement from a register. */
export type MachineAddress = string | number;

export interface Addressing {
  /** The address of the dump's first byte or word. By default a listing's own, or else 0. */
  readonly origin?: MachineAddress;
  /** Where to read, in place of `offset`. */
  readonly address?: MachineAddress;
  /** The contents of base registers, by number. */
  readonly registers?: Readonly<Record<number, MachineAddress>>;
}

/** The machine of a structure's system. One that has none gets hex, or octal for words. */
export function machineOf({ name, declaration }: Layout): Machine {
  const system = systems.find(({ layouts }) => layouts.some((layout) => layout.name === name));
  return system?.machine ?? { addresses: addressForm(declaration.words === undefined ? 16 : 8, 6) };
}

export function packingOf(layout: Layout, options: LayoutOptions): Packing | undefined {
  return layout.declaration.words === undefined ? undefined : packingNamed(options.packing);
}

/** A listing of bytes may be of a file of words, and the reverse; then its addresses are not the machine's. */
function stretchesOf({ unit, stretches }: MemoryDump, packing: Packing | undefined, name: string): readonly Stretch[] {
  if (unit === "word" && packing !== undefined && packing !== packed72)
    throw new UsageError(`${name} lists words, so --packing does not apply`);
  if ((unit === "word") === (packing !== undefined)) return stretches;
  if (stretches.length > 1)
    throw new UsageError(`${name} lists ${unit}s with gaps, and what is to be read is not made of ${unit}s`);
  return stretches.map(({ bytes }) => ({ address: 0, length: packing?.wordsIn(bytes.length) ?? bytes.length, bytes }));
}

export class Memory {
  readonly stretches: readonly Stretch[];
  readonly registers: ReadonlyMap<number, number> = new Map();
  readonly origin: number;

  /** `fileOffset` is for a dump that is the payload of a container. */
  constructor(
    dump: MemoryDump,
    readonly name: string,
    readonly form: AddressForm,
    readonly packing: Packing | undefined,
    { origin, registers = {} }: Addressing,
    private readonly fileOffset: (offset: number) => number = Number,
  ) {
    this.registers = new Map(
      Object.entries(registers).map(([number, value]) => [Number(number), this.parse(value, `register ${number}`)]),
    );
    const listed = stretchesOf(dump, packing, name);
    const first = listed[0]?.address ?? 0;
    this.origin = origin === undefined ? first : this.parse(origin, "the origin");
    this.stretches = listed.map((stretch) => ({ ...stretch, address: stretch.address - first + this.origin }));
  }

  parse(given: MachineAddress, what: string): number {
    const [, displacement = given, register] = /^(.+)\(R?(\d{1,2})\)$/i.exec(String(given)) ?? [];
    const address = typeof displacement === "string" ? this.form.parse(displacement) : displacement;
    if (address === undefined || !Number.isSafeInteger(address) || address < 0)
      throw new UsageError(`${what}, ${JSON.stringify(given)}, is no address; this machine's are ${this.form.name}`);
    const base = register === undefined ? 0 : this.registers.get(Number(register));
    if (base === undefined) throw new UsageError(`${what}, ${given}, needs --register ${register}=ADDRESS`);
    return base + address;
  }

  /** Where the request says to read, which must be in the dump. */
  placeOf({ address, offset }: { readonly address?: MachineAddress; readonly offset?: number }): number {
    if (address !== undefined && offset !== undefined) throw new UsageError("give --address or --offset, not both");
    const units = this.packing === undefined ? (offset ?? 0) : Math.round(((offset ?? 0) * 2) / this.packing.sizeOf(2));
    if (address === undefined && Math.floor(this.#bytesIn(units)) !== Math.floor(offset ?? 0))
      throw new UsageError(`no word starts at offset ${offset}`);
    const place = address === undefined ? this.origin + units : this.parse(address, "the address");
    if (this.stretchAt(place) === undefined)
      throw new UsageError(`${this.form.format(place)} ${this.whyAbsent(place)}`);
    return place;
  }

  stretchAt(address: number): Stretch | undefined {
    return this.stretches.find((stretch) => address >= stretch.address && address < stretch.address + stretch.length);
  }

  /** The bytes or words from an address to the next gap. */
  roomAt(address: number): number {
    const stretch = this.stretchAt(address);
    return stretch === undefined ? 0 : stretch.address + stretch.length - address;
  }

  whyAbsent(address: number): string {
    const last = this.stretches.at(-1);
    const end = last === undefined ? this.origin : last.address + last.length;
    if (end === this.origin) return `is not in ${this.name}, which is empty`;
    if (address >= this.origin && address < end) return `lies in a gap of ${this.name}`;
    return `lies outside ${this.name}, which runs from ${this.form.format(this.origin)} to ${this.form.format(end - 1)}`;
  }

  #bytesIn(units: number): number {
    return this.packing === undefined ? units : (units * this.packing.sizeOf(2)) / 2;
  }

  /** Counted from the first byte, gaps included. Every other packed word starts in the middle of a byte. */
  offsetOf(address: number): number {
    return this.fileOffset(this.#bytesIn(address - this.origin));
  }

  /** As much of `length` as there is. Words come packed two in nine bytes. */
  read(address: number, length: number): Uint8Array {
    const { bytes = new Uint8Array(0), address: first = address } = this.stretchAt(address) ?? {};
    const [start, count] = [address - first, Math.min(length, this.roomAt(address))];
    const { packing } = this;
    if (packing === undefined) return bytes.subarray(start, start + count);
    const words = {
      ...packing,
      wordAt: (host: Uint8Array, index: number): number => packing.wordAt(host, start + index),
    };
    return repack(bytes, words, packed72, count);
  }

  /** Structures in a row from an address, each with its place. `most` limits the bytes or words that they may take. */
  *structures(
    layout: Layout,
    address: number,
    query: StructureQuery,
    most: number,
    isChangedCopy?: boolean,
  ): Generator<JsonObject> {
    const { packing } = this;
    const bytes = this.read(address, most);
    const host =
      packing === undefined || packing === packed72
        ? bytes
        : repack(bytes, packed72, packing, packed72.wordsIn(bytes.length));
    const start = this.#bytesIn(address - this.origin);
    for (const json of decodeStructures(layout, host, { ...query, offset: 0 }, isChangedCopy)) {
      const { $structure, $version, $declaration, $options, $offset = 0, $spans, ...value } = json;
      const at = address + Number($offset) / this.#bytesIn(1);
      // The rest of a packed structure's last byte is the next word.
      if (packing === packed72) Reflect.deleteProperty(value, "$padding");
      const spans = ($spans as unknown as Span[] | undefined)?.map((span) => ({
        ...span,
        offset: this.fileOffset(Math.floor(start + span.offset)),
      }));
      const head = { $structure, $version, ...($declaration && { $declaration }), ...($options && { $options }) };
      yield {
        ...head,
        $address: this.form.format(at),
        $offset: this.offsetOf(at),
        ...value,
        ...(spans && { $spans: spans }),
      };
    }
  }
}

/** No control block comes near this many bytes or words. It ends the search for the end of one whose size varies. */
const LONGEST_BLOCK = 4096;

/** The most bytes or words that a structure which is found or pointed to may take. */
export function roomFor({ root, declaration }: Layout): number {
  return root.bits === undefined ? LONGEST_BLOCK : root.bits / (declaration.words === undefined ? 8 : 36);
}

/** Bytes, or what `readListing` gave. */
export function dumpArgument(call: string, input: Uint8Array | MemoryDump): MemoryDump {
  return Array.isArray((input as MemoryDump | undefined)?.stretches)
    ? (input as MemoryDump)
    : dumpOfBytes(bytesArgument(`the file of ${call}`, input));
}
