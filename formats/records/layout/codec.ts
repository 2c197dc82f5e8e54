import type { Charset } from "../../../codecs/charset.ts";
import type { FieldDefinition, Sign } from "./definition.ts";
import type { Cell } from "./row.ts";
import type { Storage } from "./storage.ts";

/** What the volume supplies where a layout is silent. */
export interface Defaults {
  readonly charset: Charset;
  readonly sign: Sign | undefined;
}

/** A type of field as a reader and a writer of its bytes, which start at `at`. */
export interface Codec {
  readonly kind: "text" | "number" | "date" | "bytes";
  /** How many of the first bytes are the same however a value is stored. */
  readonly sortingBytes: number;
  /** The decimals of a number. A float has no end of them. */
  readonly scale?: number;
  /** The bytes of a field with no value, if it may have none. */
  readonly blank?: Uint8Array;
  /** Undefined for the rarer types, which only `read` and `write` know. */
  readonly storage?: Storage;
  /** Undefined if the bytes are not valid. */
  read(record: Uint8Array, at: number): string | number | undefined;
  write(record: Uint8Array, at: number, value: unknown): void;
}

/** A field that holds one value. `at` is its offset unless another is given. */
export interface Column extends Pick<Codec, "kind" | "sortingBytes" | "storage"> {
  readonly field: FieldDefinition;
  readonly charset: Charset;
  readonly scale: number;
  /** The characters that it holds, if it is text. */
  readonly width: number;
  /** The bytes of its hex. */
  readonly size: number;
  read(record: Uint8Array, at?: number): Cell;
  /** Checks the value, whatever its type, and throws an `EncodeError` if it does not fit. */
  write(record: Uint8Array, value: unknown, at?: number): void;
}
