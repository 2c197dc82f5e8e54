import { Parser } from "binary-parser";
import { chosenVariant } from "../conditions.ts";
import type { Reader } from "../cursor.ts";
import { consultedBy, isDeclared, partsOf, type Field, type Fields } from "../field.ts";
import { canGenerateCode } from "./code-generation.ts";
import { functionOf, type Values } from "./parser-code.ts";
import { isShort, ShortValues } from "./short-values.ts";

type Formatter = (this: Values, value: number, reader: Reader) => unknown;
type Step = (name: string, options: { formatter?: Formatter }) => Parser;

/** Reads the fields of fixed size that open a group, from a byte boundary. */
export type GroupDecoder = (from: Reader) => Values;

/** binary-parser writes a name into its code as a key, so it is given no other. */
const PLAIN_NAME = /^[A-Za-z]\w*$/;
/** It recurses once for each step of a parser. */
const MOST_FIELDS = 300;

function namesOf(field: Field): string[] {
  const { shape } = field;
  const groups = "variants" in shape ? Object.values(shape.variants) : "fields" in shape ? [shape.fields] : [];
  return [...groups.flatMap((fields) => Object.keys(fields)), ...partsOf(field).flatMap(namesOf)];
}

/** For what binary-parser cannot read exactly, the field reads itself. */
function interpreted(field: Field, lead: number, siblings?: () => Values): Formatter {
  return function (offset, reader): unknown {
    reader.bit = offset * 8 + lead;
    reader.siblings = siblings?.() ?? this;
    return field.read(reader);
  };
}

/** A short field reads itself only for bytes that it has not met. A code's name is added afresh, in an object. */
function recalled(field: Field): Formatter | undefined {
  const { shape } = field;
  const stored = shape.kind === "enumeration" && isDeclared(field) ? shape.base : field;
  if (!isShort(stored)) return undefined;
  const values = new ShortValues(stored);
  if (stored === field) return (offset, reader) => values.at(reader, offset);
  const show = field.show as (code: unknown) => unknown;
  return (offset, reader) => show(values.at(reader, offset));
}

/** The steps of one parser. Positions are in bits, from the byte at which the group starts. */
class Steps {
  readonly parser = new Parser();

  /** `byte` is where binary-parser's own offset stands. */
  constructor(private byte: number) {}

  fields(fields: Fields, start: number): this {
    let bit = start;
    for (const [name, field] of Object.entries(fields)) {
      this.#field(name, field, bit);
      bit += field.bits ?? 0;
    }
    return this;
  }

  #seek(bit: number): this {
    const byte = Math.floor(bit / 8);
    if (byte !== this.byte) this.parser.seek(byte - this.byte);
    this.byte = byte;
    return this;
  }

  /** An array's item has the empty name. */
  #field(name: string, field: Field, bit: number): this {
    this.#seek(bit);
    const isNative = isDeclared(field) && (this.#number(name, field, bit) || this.#compound(name, field, bit));
    return isNative ? this : this.#byOffset(name, (bit % 8 === 0 && recalled(field)) || interpreted(field, bit % 8));
  }

  #byOffset(name: string, formatter: Formatter): this {
    (this.parser.saveOffset as Step)(name, { formatter });
    return this;
  }

  #number(name: string, field: Field, bit: number): boolean {
    const stored = "base" in field.shape ? field.shape.base : field;
    const { shape, bits = 0 } = stored;
    if (!isDeclared(stored) || (shape.kind !== "integer" && (shape.kind !== "flag" || stored !== field))) return false;
    const { signed = false, littleEndian = false } = shape.kind === "integer" ? shape : {};
    const formatter = shape.kind === "flag" ? (value: number) => value === 1 : (field.show as Formatter | undefined);
    const step = (parser: Parser, type: string): Step => (parser as unknown as Record<string, Step>)[type].bind(parser);
    const lead = bit % 8;
    if (lead === 0 && [8, 16, 32].includes(bits)) {
      const order = bits === 8 ? "" : littleEndian ? "le" : "be";
      step(this.parser, `${signed ? "" : "u"}int${bits}${order}`)(name, { formatter });
    } else if (!signed && !littleEndian && lead + bits <= 32) {
      // Runs of bit fields go wrong past 32 bits, so each has a run of its own. The bits before it are overwritten.
      const run = new Parser();
      if (lead > 0) step(run, `bit${lead}`)(name, {});
      this.parser.nest({ type: step(run, `bit${bits}`)(name, { formatter }) });
    } else return false;
    this.byte += Math.ceil((lead + bits) / 8);
    return true;
  }

  #compound(name: string, field: Field, bit: number): boolean {
    const { shape, bits = 0 } = field;
    const inner = (): Steps => new Steps(this.byte);
    if (shape.kind === "group") {
      this.parser.nest(name, {
        type: inner()
          .fields(shape.fields, bit)
          .#seek(bit + bits).parser,
      });
    } else if (name === "") return false;
    else if (shape.kind === "array" && typeof shape.count === "number" && bits > 0) {
      const { item, count: length } = shape;
      if (bits % (8 * length) !== 0 || consultedBy(item)?.length !== 0) return false;
      const type = inner()
        .#field("", item, bit)
        .#seek(bit + bits / length).parser;
      this.parser.array(name, { type, length });
    } else if (shape.kind === "tagged" && shape.cases !== undefined) {
      const { cases, variants } = shape;
      const names = Object.keys(variants);
      let earlier: Values;
      const choices = names.map((variant) => {
        const steps = inner();
        steps.parser.saveOffset("variant", { formatter: () => variant });
        return steps.fields(variants[variant], bit).#seek(bit + bits).parser;
      });
      const raw = inner().#byOffset(
        "",
        interpreted(field, bit % 8, () => earlier),
      );
      const tag = function (this: Values, _root: unknown, { options }: Reader): number {
        // eslint-disable-next-line @typescript-eslint/no-this-alias -- binary-parser passes the group as `this`
        earlier = this;
        return names.indexOf(chosenVariant(cases, earlier, options) as string);
      };
      this.parser.choice(name, {
        tag: tag as () => number,
        choices: { ...choices },
        defaultChoice: raw.#seek(bit + bits).parser,
      });
    } else return false;
    this.byte = Math.floor((bit + bits) / 8);
    return true;
  }
}

/** Compiles fields of fixed size, which take `bits` in all. Undefined if they are left to the interpreter. */
export function compileDecoder(fields: Fields, bits: number): GroupDecoder | undefined {
  const names = [...Object.keys(fields), ...Object.values(fields).flatMap(namesOf)];
  if (names.length > MOST_FIELDS || !names.every((name) => PLAIN_NAME.test(name)) || !canGenerateCode())
    return undefined;
  const parse = functionOf(new Steps(0).fields(fields, 0).parser, Object.keys(fields));
  if (parse === undefined) return undefined;

  return (from) => {
    const outer = from.siblings;
    // The library does not check lengths, so claim all the fields first.
    const start = from.take(bits);
    const values = parse(from, start / 8);
    from.bit = start + bits;
    from.siblings = outer;
    return values;
  };
}
