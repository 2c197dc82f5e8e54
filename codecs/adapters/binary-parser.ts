import { Parser } from "binary-parser";
import type { Reader } from "../cursor.ts";
import type { Field, Fields } from "../field.ts";

type Values = Record<string, unknown>;
export type GroupDecoder = (from: Reader) => Values;

const NATIVE_INTEGERS: Readonly<Record<number, "uint8" | "uint16be" | "uint32be" | undefined>> = {
  8: "uint8",
  16: "uint16be",
  32: "uint32be",
};

/**
 * binary-parser adds two keys to its result and then deletes them, which leaves a slow dictionary object.
 * So the real result is nested in this shell, which swallows both, and the empty object that nesting starts with.
 */
function shellFor(fields: Fields): new () => { readonly values: Values } {
  // An object that is written out whole is smaller, and far quicker to make and to collect, than one that grows.
  const members = Object.keys(fields).map((name) => `${JSON.stringify(name)}: null`);
  const blank = new Function(`return { ${members.join(", ")} };`) as () => Values;
  return class Shell {
    readonly #values = blank();
    get values(): Values {
      return this.#values;
    }
    set values(_ignored: unknown) {}
    set $parent(_ignored: unknown) {}
    set $root(_ignored: unknown) {}
  };
}

function nativeInteger({ shape, bits }: Field, bit: number): "uint8" | "uint16be" | "uint32be" | undefined {
  const isPlain = shape.kind === "integer" && !shape.signed && !shape.littleEndian && bit % 8 === 0;
  return isPlain ? NATIVE_INTEGERS[bits ?? 0] : undefined;
}

/**
 * Compiles the decoder of a fixed-size group that starts on a byte boundary. Whole-byte integers are binary-parser's
 * own. Its strings are lossy and its bit fields stop at 32, so every other field reads itself from its position.
 */
export function compileDecoder(fields: Fields, bits: number): GroupDecoder {
  // Groups cannot contain themselves, so one call is under way at a time.
  let reader: Reader;
  let start = 0;
  const group = new Parser();
  let [bit, parsed] = [0, 0];
  for (const [name, field] of Object.entries(fields)) {
    const position = bit;
    const native = nativeInteger(field, position);
    bit += field.bits ?? 0;
    if (native === undefined) {
      group.saveOffset(name, {
        formatter(this: Values): unknown {
          reader.bit = start + position;
          reader.siblings = this;
          return field.read(reader);
        },
      });
    } else {
      if (position > parsed) group.seek((position - parsed) / 8);
      group[native](name);
      parsed = bit;
    }
  }
  const parser = new Parser()
    .create(shellFor(fields))
    .seek(() => start / 8)
    .nest("values", { type: group });

  return (from) => {
    const outer = from.siblings;
    reader = from;
    // The library does not check lengths, so claim the whole group first.
    start = from.take(bits);
    const { values } = parser.parse(from.bytes) as { values: Values };
    from.bit = start + bits;
    from.siblings = outer;
    return values;
  };
}
