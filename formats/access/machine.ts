// What a system knows of its machine's memory: how addresses are written, and what its blocks point to.
import type { Charset } from "../../codecs/charset.ts";
import type { LayoutOptions } from "../../codecs/cursor.ts";
import type { JsonObject } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";

/** An address counts bytes or, in a machine of 36-bit words, words. */
export interface AddressForm {
  /** For messages, such as "hex". */
  readonly name: string;
  parse(text: string): number | undefined;
  format(address: number): string;
}

const RADIX_NAMES = { 8: "octal", 10: "decimal", 16: "hex" } as const;

/** Plain digits are in the machine's radix. `0x`, `X'...'`, Philips's `/` and `0o` name another. */
export function addressForm(radix: keyof typeof RADIX_NAMES, digits: number): AddressForm {
  const plain = { 8: "0o", 10: "", 16: "0x" }[radix];
  return {
    name: RADIX_NAMES[radix],
    parse(text) {
      const spelt = text.trim().replace(/^(?:X'(.*)'|\/(.*))$/i, "0x$1$2");
      if (!/^(0[xo])?[\da-f]{1,12}$/i.test(spelt)) return undefined;
      const literal = /^0[xo]/i.test(spelt) ? spelt : plain + spelt;
      return /^(0x.+|0o[0-7]+|\d+)$/i.test(literal) ? Number(literal) : undefined;
    },
    format: (address) => address.toString(radix).toUpperCase().padStart(digits, "0"),
  };
}

/** Something that a block points to. Without a `structure` or a `value`, its contents are shown as they are. */
export interface Pointer {
  /** The field or keyword that holds it. */
  readonly name: string;
  /** Undefined if it depends on a register that was not given. */
  readonly address: number | undefined;
  readonly structure?: Layout;
  /** Left out where the block does not say. */
  readonly length?: number;
  value?(bytes: Uint8Array): JsonObject[string] | undefined;
  /** The register that it depends on. */
  readonly register?: number;
}

export interface PointingBlock {
  readonly structure: string;
  readonly address: number;
  readonly value: JsonObject;
  readonly options: LayoutOptions;
  readonly registers: ReadonlyMap<number, number>;
  /** Undefined unless the dump has all of it. */
  read(address: number, length: number): Uint8Array | undefined;
}

export interface Machine {
  readonly addresses: AddressForm;
  /** Of the text in its areas, where that is not the block's own. */
  readonly charset?: Charset;
  /** Undefined for a structure that has no pointers. */
  pointersOf?(block: PointingBlock): Pointer[] | undefined;
}

/** A pointer for a field that holds an address; none if that is zero. */
export function pointerIn(name: string, address: unknown, target: Omit<Pointer, "name" | "address"> = {}): Pointer[] {
  return typeof address === "number" && address !== 0 ? [{ name, address, ...target }] : [];
}
