import { checkOptionNames } from "../arguments.ts";
import { readBits, writeBits } from "../bytes.ts";
import { checkCharset, type Charset } from "../charset.ts";
import { refuse } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field } from "../field.ts";
import { charsetPattern } from "../patterns.ts";
import type { Count } from "../terms.ts";
import { counted, countToRead, countToWrite, isStated } from "./count.ts";

export interface TextOptions {
  /** Pins the character set. Without it, the layout's is used, which the `charset` option replaces. */
  readonly charset?: Charset;
  /** The code that pads; the space by default. */
  readonly pad?: number;
}

const PLAIN: TextOptions = {};

function unpacked(bytes: Uint8Array, bit: number, count: number, width: number): Uint16Array {
  return Uint16Array.from({ length: count }, (_, index) => readBits(bytes, bit + index * width, width));
}

/** Text, padded on the right. Decoding drops the padding where the length is fixed, and encoding puts it back. */
export function text(length: Count, meaning: string, evidence: Evidence, options: TextOptions = PLAIN): Field<string> {
  if (options !== PLAIN) checkOptionNames(`the text "${meaning}"`, options, ["charset", "pad"]);
  const { charset: pinned, pad } = options;
  if (pinned !== undefined) checkCharset(`the charset of "${meaning}"`, pinned);
  const width = pinned?.bits ?? 8;
  const isFixed = isStated(length);
  return declared<string, string>({
    meaning,
    evidence,
    ...counted(length, width, (input) => (typeof input === "string" ? input.length : 0)),
    shape: { kind: "text", length, charset: pinned, pad },
    schema: () => ({
      type: "string",
      maxLength: typeof length === "number" ? length : undefined,
      pattern: pinned && charsetPattern(pinned),
    }),
    read(from) {
      const charset = pinned ?? from.charset;
      const count = countToRead(length, from, width);
      const bit = from.take(count * width);
      const inPlace = width === 8 && (bit & 7) === 0;
      const codes = inPlace ? from.bytes : unpacked(from.bytes, bit, count, width);
      const start = inPlace ? bit / 8 : 0;
      const padding = pad ?? charset.space;
      let end = start + count;
      while (isFixed && end > start && codes[end - 1] === padding) end--;
      return charset.decode(codes, start, end);
    },
    write(to, value = "") {
      const charset = pinned ?? to.charset;
      const room = countToWrite(length, to, width);
      if (typeof value !== "string" || value.length > (room ?? Infinity)) {
        refuse(value, room === undefined ? "text" : `text of 0 to ${room} characters`);
      }
      const count = room ?? value.length;
      const bit = to.take(count * width);
      const inPlace = width === 8 && (bit & 7) === 0;
      for (let index = 0; index < count; index++) {
        const code = index < value.length ? charset.codeAt(value, index) : (pad ?? charset.space);
        if (inPlace) to.bytes[bit / 8 + index] = code;
        else writeBits(to.bytes, bit + index * width, width, code);
      }
    },
  });
}
