// binary-parser's `parse` makes a DataView at each call, grows its result key by key, and deletes two keys from it. That
// costs more than the fields do, so the steps that it generates are run in a function of our own.
import type { Parser } from "binary-parser";
import type { Reader } from "../cursor.ts";

export type Values = Record<string, unknown>;

/** What binary-parser generates. Its code calls the formatters as `imports[0]` and so on. */
interface Generated {
  readonly code: string;
  readonly imports: readonly unknown[];
}

const STEPS = /^vars\.\$root = vars;$([^]*)^delete vars\.\$parent;$/m;
const FORMATTER_CALL = /imports\[(\d+)\]\.call\(([^()]*)\)/g;

/** The part of a DataView that the steps use. It costs nothing to make. */
class ByteView {
  constructor(private readonly bytes: Uint8Array) {}

  getUint8(at: number): number {
    return this.bytes[at];
  }

  getUint16(at: number, littleEndian?: boolean): number {
    const { bytes } = this;
    return littleEndian ? bytes[at] | (bytes[at + 1] << 8) : (bytes[at] << 8) | bytes[at + 1];
  }

  getUint32(at: number, littleEndian?: boolean): number {
    return this.getInt32(at, littleEndian) >>> 0;
  }

  getInt8(at: number): number {
    return (this.bytes[at] << 24) >> 24;
  }

  getInt16(at: number, littleEndian?: boolean): number {
    return (this.getUint16(at, littleEndian) << 16) >> 16;
  }

  getInt32(at: number, littleEndian?: boolean): number {
    const { bytes } = this;
    return littleEndian
      ? bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)
      : (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  }
}

/**
 * A parser as a function that reads from a byte offset, into an object with these keys. Each formatter is given the
 * reader after its value. Undefined if a later binary-parser writes its code in another way.
 */
export function functionOf(
  parser: Parser,
  keys: readonly string[],
): ((reader: Reader, offset: number) => Values) | undefined {
  const generated = (parser as unknown as { getContext?(name: string): Generated }).getContext?.("imports");
  const steps = STEPS.exec(generated?.code ?? "")?.[1];
  if (generated === undefined || steps === undefined) return undefined;
  const code = `return function (reader, offset) {
    var dataView = new ByteView(reader.bytes);
    var vars = { ${keys.map((key) => `${key}: null`).join(", ")} };
    ${steps.replace(FORMATTER_CALL, "format$1.call($2, reader)")}
    return vars;
  };`;
  const formatters = generated.imports.map((_, place) => `format${place}`);
  return new Function("ByteView", ...formatters, code)(ByteView, ...generated.imports);
}
