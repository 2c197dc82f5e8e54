import { isFilledWith, toHex } from "./bytes.ts";
import type { Charset } from "./charset.ts";
import { charsetNamed, iso646 } from "./charsets.ts";
import { OutOfRoom, Reader, Writer, type LayoutOptions, type TracedField } from "./cursor.ts";
import { DecodeError, EncodeError, under } from "./errors.ts";
import { citationText, documented, type Citation, type Evidence } from "./evidence.ts";
import type { Field, Fields, InputOf, InputsOf, ValueOf, ValuesOf } from "./field.ts";
import { HEX_SCHEMA, hexInput } from "./fields/bytes.ts";
import { group, objectSchema } from "./fields/group.ts";
import { isObject, type JsonObject } from "./json.ts";
import { checkedOptions, type OptionDeclarations } from "./options.ts";
import { spanOf, type Span } from "./spans.ts";
import { packed72, packingNamed, repack, type Packing } from "./words36.ts";

export interface LayoutDeclaration<Input> {
  /** What the structure is, in a few words. */
  readonly title: string;
  /** The manual's section, or the evidence where no manual describes the structure. */
  readonly source: Citation | Evidence;
  /** In bytes, checked against the fields. Left out where the data decides; a function where the options do. */
  readonly size?: number | ((options: LayoutOptions) => number | undefined);
  /** For a structure of 36-bit words, in place of `size`. The `packing` option says how a host stores them. */
  readonly words?: number | "varies";
  /** ISO 646 by default. */
  readonly charset?: Charset;
  /** Options beyond `charset` and `packing` that decoding takes. */
  readonly options?: OptionDeclarations;
  /** What a user should be told about these bytes, such as the provisional codes among them. */
  notes?(bytes: Uint8Array, options: LayoutOptions): readonly string[];
  /** A typical value, and the options that it needs. Samples, reference pages and binding tests are made from it. */
  readonly sample: Input;
  readonly sampleOptions?: LayoutOptions;
}

/** A decoded structure with the number of bytes that it took. */
export interface Decoded<Value> {
  readonly value: Value;
  readonly size: number;
}

const NO_OPTIONS: LayoutOptions = {};

/** One declared structure: its decoder, encoder, schema and byte ranges. */
export class Layout<F extends Fields = Fields> {
  readonly title: string;
  readonly evidence: Evidence;
  readonly charset: Charset;
  /** The size in bytes (for words, as packed 72); `NaN` where the data decides. */
  readonly size: number;
  /** The byte offset of each field, up to the first whose size varies; `NaN` after it. For loops that work in place. */
  readonly offsets: { readonly [Name in keyof F]: number };
  /** The size in bytes of each field; `NaN` where it varies. */
  readonly sizes: { readonly [Name in keyof F]: number };
  /** All the fields as one. */
  readonly root: Field<ValuesOf<F>, InputsOf<F>>;

  constructor(
    readonly name: string,
    readonly declaration: LayoutDeclaration<InputsOf<F>>,
    readonly fields: F,
  ) {
    const { title, source, size, words, charset = iso646 } = declaration;
    this.title = title;
    this.evidence = "level" in source ? source : documented(source);
    this.charset = charset;
    this.root = group(title, this.evidence, fields);
    const declared = typeof words === "number" ? words * 36 : typeof size === "number" ? size * 8 : undefined;
    if (declared !== this.root.bits)
      throw new RangeError(`${name} declares ${declared} bits and has ${this.root.bits}`);
    this.size = Math.ceil((declared ?? NaN) / 8);
    const offsets: Record<string, number> = {};
    const sizes: Record<string, number> = {};
    let bit = 0;
    for (const key in fields) {
      const { bits = NaN } = fields[key];
      offsets[key] = bit / 8;
      sizes[key] = bits / 8;
      bit += bits;
    }
    this.offsets = offsets as Layout<F>["offsets"];
    this.sizes = sizes as Layout<F>["sizes"];
  }

  /** The structure at `offset`. One whose last field takes all the room there is runs to the end of `bytes`. */
  decode(bytes: Uint8Array, offset: number = 0, options: LayoutOptions = NO_OPTIONS): ValuesOf<F> {
    return this.#read(bytes, offset, options, undefined).value;
  }

  /** Like `decode`, and also says how many bytes the structure took. */
  read(bytes: Uint8Array, offset: number = 0, options: LayoutOptions = NO_OPTIONS): Decoded<ValuesOf<F>> {
    return this.#read(bytes, offset, options, undefined);
  }

  /** Like `read`, with every field's byte range and evidence. It generates no code, so it suits strict web pages. */
  explain(
    bytes: Uint8Array,
    offset: number = 0,
    options: LayoutOptions = NO_OPTIONS,
  ): Decoded<ValuesOf<F>> & { spans: Span[] } {
    const trace: TracedField[] = [];
    const decoded = this.#read(bytes, offset, options, trace);
    const packing = this.#packing(options);
    const origin = packing === undefined ? offset * 8 : 0;
    return { ...decoded, spans: trace.map((traced) => spanOf(traced, origin, offset, packing)) };
  }

  /** The bytes of a value. With `size`, the result has exactly that many or is refused. */
  encode(value: InputsOf<F> = {}, options: LayoutOptions = NO_OPTIONS, size?: number): Uint8Array {
    const settled = this.#settle(options);
    const packing = this.#packing(settled);
    const wanted = size ?? this.#sizeFrom(settled);
    try {
      const bytes =
        packing === undefined
          ? this.#write(value, settled, wanted).written()
          : this.#pack(value, settled, packing, wanted);
      if (wanted === undefined || bytes.length === wanted) return bytes;
      throw new EncodeError(`makes ${bytes.length} bytes, and must make exactly ${wanted}`);
    } catch (error) {
      throw error instanceof EncodeError ? new EncodeError(error.reason, error.keys, this.name) : error;
    }
  }

  /** Decodes one field of fixed place in the structure at `offset`. Words must be packed 72. */
  get<Name extends keyof F & string>(bytes: Uint8Array, offset: number, name: Name): ValueOf<F[Name]> {
    const from = new Reader(bytes, (offset + this.offsets[name]) * 8, bytes.length * 8, this.charset, NO_OPTIONS);
    return this.fields[name].read(from) as ValueOf<F[Name]>;
  }

  /** Encodes one field of fixed place into the structure at `offset`, and leaves every other bit alone. */
  set<Name extends keyof F & string>(bytes: Uint8Array, offset: number, name: Name, value: InputOf<F[Name]>): void {
    const start = offset + this.offsets[name];
    const [first, after] = [Math.floor(start), Math.ceil(start + this.sizes[name])];
    const to = new Writer(Uint8Array.from(bytes.subarray(first, after)), undefined, this.charset, NO_OPTIONS);
    if (first === start && after === start + this.sizes[name]) to.bytes.fill(0);
    to.bit = (start - first) * 8;
    try {
      this.fields[name].write(to, value);
    } catch (error) {
      throw error instanceof EncodeError ? new EncodeError(error.reason, [name, ...error.keys], this.name) : error;
    }
    bytes.set(to.bytes, first);
  }

  /** The JSON Schema of what `encode` takes. Keys that start with `$` carry a dump's version and options. */
  schema(): JsonObject {
    const { source, words } = this.declaration;
    return {
      $schema: "http://json-schema.org/draft-07/schema#",
      title: this.name,
      description: `${this.title}. ${"level" in source ? `${source.level}: ${source.basis}` : citationText(source)}`,
      ...objectSchema(this.fields, words === undefined ? {} : { $padding: HEX_SCHEMA }),
      patternProperties: { "^\\$(schema|structure|version|options|offset|size|spans)$": true },
    };
  }

  #settle(options: LayoutOptions): LayoutOptions {
    return options === NO_OPTIONS ? options : checkedOptions(this.declaration.options, options);
  }

  #sizeFrom(options: LayoutOptions): number | undefined {
    const { size } = this.declaration;
    return typeof size === "function" ? size(options) : undefined;
  }

  #packing(options: LayoutOptions): Packing | undefined {
    return this.declaration.words === undefined ? undefined : packingNamed(options.packing);
  }

  #charset(options: LayoutOptions): Charset {
    return options.charset === undefined ? this.charset : charsetNamed(String(options.charset));
  }

  #read(
    bytes: Uint8Array,
    offset: number,
    given: LayoutOptions,
    trace: TracedField[] | undefined,
  ): Decoded<ValuesOf<F>> {
    const options = this.#settle(given);
    const packing = this.#packing(options);
    if (!Number.isInteger(offset) || offset < 0) throw new DecodeError(`${this.name}: ${offset} is not an offset`);
    const there = Math.max(0, bytes.length - offset);
    const size = this.#sizeFrom(options) ?? there;
    if (size > there) throw this.#tooShort(size, there, offset);
    const from =
      packing === undefined
        ? new Reader(bytes, offset * 8, (offset + size) * 8, this.#charset(options), options)
        : this.#unpack(bytes.subarray(offset), packing, options);
    const origin = from.bit;
    from.trace = trace;
    try {
      if (origin + (this.root.bits ?? 0) > from.end) throw new OutOfRoom(origin + (this.root.bits ?? 0));
      const decoded = { value: this.root.read(from), size: hostSize(from.bit - origin, packing) };
      if (packing !== undefined) keepPadding(decoded.value, bytes.subarray(offset, offset + decoded.size), packing);
      return decoded;
    } catch (error) {
      if (error instanceof OutOfRoom) throw this.#tooShort(hostSize(error.needed - origin, packing), size, offset);
      throw error instanceof DecodeError
        ? new DecodeError(`${this.name} at offset ${offset}: ${error.message}`)
        : error;
    }
  }

  #tooShort(needed: number, there: number, offset: number): DecodeError {
    const amount = this.root.bits === undefined ? `at least ${needed}` : needed;
    return new DecodeError(`${this.name} needs ${amount} bytes, but the input has only ${there} from offset ${offset}`);
  }

  #unpack(host: Uint8Array, packing: Packing, options: LayoutOptions): Reader {
    const words = Math.min(packing.wordsIn(host.length), (this.root.bits ?? LONGEST_IN_WORDS * 36) / 36);
    const stream = packing === packed72 ? host : repack(host, packing, packed72, words);
    return new Reader(stream, 0, words * 36, this.#charset(options), options);
  }

  #write(value: InputsOf<F>, options: LayoutOptions, size: number | undefined, end = size && size * 8): Writer {
    const to = new Writer(new Uint8Array(this.size || 64), end, this.#charset(options), options);
    this.root.write(to, value);
    return to;
  }

  #pack(value: InputsOf<F>, options: LayoutOptions, packing: Packing, size: number | undefined): Uint8Array {
    const { $padding, ...values } = isObject(value) ? (value as Record<string, unknown>) : { $padding: undefined };
    const to = this.#write(
      isObject(value) ? (values as InputsOf<F>) : value,
      options,
      size,
      size && packing.wordsIn(size) * 36,
    );
    const words = Math.ceil(to.bit / 36);
    try {
      const host = $padding === undefined ? undefined : hexInput($padding, packing.sizeOf(words));
      return repack(to.bytes, packed72, packing, words, host);
    } catch (error) {
      throw under(error, "$padding");
    }
  }
}

/** The bytes that hold so many bits of a structure. */
function hostSize(bits: number, packing: Packing | undefined): number {
  return packing === undefined ? Math.ceil(bits / 8) : packing.sizeOf(Math.ceil(bits / 36));
}

/** An 18-bit count and its own word: the most that any structure of words can describe. */
const LONGEST_IN_WORDS = 2 ** 18 + 1;

/** Host bits that belong to no word are zero on real media. Where they are not, `$padding` keeps them. */
function keepPadding(value: object, host: Uint8Array, packing: Packing): void {
  const padding = Uint8Array.from(host);
  for (let index = 0; index < packing.wordsIn(host.length); index++) packing.setWord(padding, index, 0);
  if (!isFilledWith(padding, 0)) Object.assign(value, { $padding: toHex(padding) });
}

/** Declares a structure. Its name is `system.structure`, and its fields follow one another with no gaps. */
export function layout<F extends Fields>(
  name: string,
  declaration: LayoutDeclaration<NoInfer<InputsOf<F>>>,
  fields: F,
): Layout<F> {
  return new Layout(name, declaration, fields);
}

/** Another layout as a field. Its text follows the outer layout's character set. */
export function nested<F extends Fields>(
  inner: Layout<F>,
  meaning: string = inner.title,
  evidence: Evidence = inner.evidence,
): Field<ValuesOf<F>, InputsOf<F>> {
  return { ...inner.root, meaning, evidence };
}

/** The type that a layout decodes to. */
export type Value<L> = L extends Layout<infer F> ? ValuesOf<F> : never;
/** The type that a layout encodes from. */
export type Input<L> = L extends Layout<infer F> ? InputsOf<F> : never;
