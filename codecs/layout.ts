import { bytesArgument, checkOptionNames, refuseArgument } from "./arguments.ts";
import { isFilledWith, toHex } from "./bytes.ts";
import type { Charset } from "./charset.ts";
import { charsetNamed, iso646 } from "./charsets.ts";
import { LARGEST_STRUCTURE, OutOfRoom, Reader, Writer, type LayoutOptions, type TracedField } from "./cursor.ts";
import { fieldRows, gradeText } from "./describe.ts";
import { DecodeError, EncodeError, under, Unsound, UsageError } from "./errors.ts";
import {
  countLevels,
  documented,
  weakestLevel,
  type Citation,
  type Evidence,
  type EvidenceCounts,
} from "./evidence.ts";
import {
  consultedBy,
  type Field,
  type Fields,
  type InputOf,
  type InputsOf,
  type ValueOf,
  type ValuesOf,
} from "./field.ts";
import { hexInput } from "./fields/bytes.ts";
import { group } from "./fields/group.ts";
import { isObject, type JsonObject } from "./json.ts";
import { layoutSchema } from "./layout-schema.ts";
import { suggestion } from "./nearest.ts";
import { checkedOptions, type OptionDeclarations } from "./options.ts";
import { checkRange, isWithin } from "./ranges.ts";
import { spanOf, type Span } from "./spans.ts";
import type { SizeOption } from "./terms.ts";
import { hostSize, packed72, packingNamed, repack, type Packing } from "./words36.ts";

export interface LayoutDeclaration<Input> {
  /** What the structure is, in a few words. */
  readonly title: string;
  /** The manual's section, or the evidence where none lays the structure out. Its grade comes from its fields. */
  readonly source: Citation | Evidence;
  /** In bytes, checked against the fields. Left out where the data decides; an option may give it. */
  readonly size?: number | SizeOption | ((options: LayoutOptions) => number | undefined);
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
  /** @internal How many values the lists of one structure may hold, in a declaration that is not trusted. */
  readonly allowance?: number;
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
  readonly charset: Charset;
  /** The size in bytes (for words, as packed 72); `NaN` where the data decides. */
  readonly size: number;
  /** The byte offset of each field, up to the first whose size varies; `NaN` after it. For loops that work in place. */
  readonly offsets: { readonly [Name in keyof F]: number };
  /** The size in bytes of each field; `NaN` where it varies. */
  readonly sizes: { readonly [Name in keyof F]: number };
  /** All the fields as one, with the evidence of the source. */
  readonly root: Field<ValuesOf<F>, InputsOf<F>>;
  readonly #optionNames: readonly string[];
  /** The fields that can be read without the others. */
  #lone: ReadonlySet<string> | undefined;
  #counts: EvidenceCounts | undefined;

  constructor(
    readonly name: string,
    readonly declaration: LayoutDeclaration<InputsOf<F>>,
    readonly fields: F,
  ) {
    const { title, source, size, words, options, charset = iso646 } = declaration;
    this.title = title;
    this.charset = charset;
    this.root = group(title, "level" in source ? source : documented(source), fields);
    const declared = typeof words === "number" ? words * 36 : typeof size === "number" ? size * 8 : undefined;
    if (declared !== this.root.bits)
      throw new Unsound(
        `${name} declares ${declared ?? "a varying number of"} bits and has ${this.root.bits ?? "a varying number"}`,
        "",
        words === undefined ? "size" : "words",
      );
    this.#optionNames = ["charset", "packing", ...Object.keys(options ?? {})];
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

  /** The structure's grade, which is that of its weakest field. The basis is its source. */
  get evidence(): Evidence {
    const { level, basis } = this.root.evidence;
    return { level: weakestLevel(this.evidenceCounts) ?? level, basis };
  }

  /** How many fields have each level. A group or a list counts once, and so does each of its parts. */
  get evidenceCounts(): EvidenceCounts {
    return (this.#counts ??= Object.freeze(countLevels(fieldRows(this).map(({ evidence }) => evidence))));
  }

  /** @internal The layout without whatever a subclass puts around it. */
  get asDeclared(): Layout<F> {
    return this;
  }

  /** The structure at `offset`. One whose last field takes all the room there is runs to the end of `bytes`. */
  decode(bytes: Uint8Array, offset: number = 0, options: LayoutOptions = NO_OPTIONS): ValuesOf<F> {
    return this.#read(bytes, offset, options, undefined).value;
  }

  /** Like `decode`, and also says how many bytes the structure took. */
  read(bytes: Uint8Array, offset: number = 0, options: LayoutOptions = NO_OPTIONS): Decoded<ValuesOf<F>> {
    return this.#read(bytes, offset, options, undefined);
  }

  /** Like `read`, with every field's byte range and evidence. */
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
    if (size !== undefined) checkRange(`the size of a ${this.name}`, size, 0, LARGEST_STRUCTURE);
    const wanted = size ?? this.statedSize(settled);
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

  /**
   * One field of the structure at `offset`, as `decode` gives it. Of a field that has a fixed place and depends on no
   * other, only its own bytes are read.
   */
  get<Name extends keyof F & string>(
    bytes: Uint8Array,
    offset: number,
    name: Name,
    options: LayoutOptions = NO_OPTIONS,
  ): ValueOf<F[Name]> {
    this.#lone ??= new Set(
      Object.keys(this.fields).filter((key) => this.#isPlaced(key) && consultedBy(this.fields[key])?.length === 0),
    );
    const isInPlace =
      bytes instanceof Uint8Array &&
      isWithin(offset * 8, 0, (bytes.length - this.offsets[name] - this.sizes[name]) * 8);
    if (!isInPlace || !this.#lone.has(name) || options !== NO_OPTIONS) {
      this.#checkName(name);
      return this.decode(bytes, offset, options)[name];
    }
    const from = new Reader(bytes, (offset + this.offsets[name]) * 8, bytes.length * 8, this.charset, NO_OPTIONS);
    return this.fields[name].read(from) as ValueOf<F[Name]>;
  }

  /** Encodes one field of fixed place into the structure at `offset`, and leaves every other bit alone. */
  set<Name extends keyof F & string>(given: Uint8Array, offset: number, name: Name, value: InputOf<F[Name]>): void {
    const bytes = bytesArgument("the bytes to change", given);
    this.#checkName(name);
    if (!this.#isPlaced(name))
      throw new UsageError(`${name} has no fixed place and size in ${this.name}; encode the whole structure`);
    const start = offset + this.offsets[name];
    if (!isWithin(offset * 8, 0, (bytes.length - this.offsets[name] - this.sizes[name]) * 8))
      throw new UsageError(`${name} of a ${this.name} at offset ${offset} lies outside the ${bytes.length} bytes`);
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
    const { words } = this.declaration;
    return {
      $schema: "http://json-schema.org/draft-07/schema#",
      title: this.name,
      description: `${this.title}. Evidence: ${gradeText(this)}. Source: ${this.evidence.basis}`,
      ...layoutSchema(this.fields, this.charset, words !== undefined),
    };
  }

  #isPlaced(name: string): boolean {
    return !Number.isNaN(this.offsets[name] + this.sizes[name]);
  }

  #checkName(name: string): void {
    if (!Object.hasOwn(this.fields, name))
      throw new UsageError(`${this.name} has no field "${name}"${suggestion(String(name), Object.keys(this.fields))}`);
  }

  #settle(options: LayoutOptions): LayoutOptions {
    if (options === NO_OPTIONS) return options;
    checkOptionNames(this.name, options, this.#optionNames);
    return checkedOptions(this.declaration.options, options);
  }

  /** @internal The size that the options give the structure, if they give it one. */
  statedSize(options: LayoutOptions): number | undefined {
    const { size } = this.declaration;
    if (typeof size !== "object") return typeof size === "function" ? size(options) : undefined;
    const given = options[size.option] ?? size.default;
    return given === undefined ? undefined : Math.max(0, Number(given) + (size.plus ?? 0));
  }

  #packing(options: LayoutOptions): Packing | undefined {
    return this.declaration.words === undefined ? undefined : packingNamed(options.packing);
  }

  #charset(options: LayoutOptions): Charset {
    return options.charset === undefined ? this.charset : charsetNamed(String(options.charset));
  }

  #read(
    input: Uint8Array,
    offset: number,
    given: LayoutOptions,
    trace: TracedField[] | undefined,
  ): Decoded<ValuesOf<F>> {
    const bytes = bytesArgument("the bytes to decode", input);
    if (typeof offset !== "number")
      refuseArgument(`the offset of a ${this.name}`, "a number, before the options", offset);
    const options = this.#settle(given);
    const packing = this.#packing(options);
    if (!Number.isInteger(offset) || offset < 0) throw new DecodeError(`${this.name}: ${offset} is not an offset`);
    const there = Math.max(0, bytes.length - offset);
    const stated = this.statedSize(options);
    const size = stated ?? there;
    if (size > there) throw this.#tooShort(size, there, offset);
    const from =
      packing === undefined
        ? new Reader(bytes, offset * 8, (offset + size) * 8, this.#charset(options), options)
        : this.#unpack(bytes.subarray(offset), packing, options);
    const origin = from.bit;
    from.trace = trace;
    from.isEndStated = stated !== undefined;
    from.allowance = this.declaration.allowance ?? Infinity;
    try {
      if (origin + (this.root.bits ?? 0) > from.end) throw new OutOfRoom(origin + (this.root.bits ?? 0));
      const decoded = { value: this.root.read(from), size: hostSize(from.bit - origin, packing) };
      if (decoded.size < (stated ?? 0))
        throw new DecodeError(`its fields take only ${decoded.size} of the ${stated} bytes that the options give it`);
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
    to.allowance = this.declaration.allowance ?? Infinity;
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

/** An 18-bit count and its own word: the most that any structure of words can describe. */
const LONGEST_IN_WORDS = 2 ** 18 + 1;

/** Host bits that belong to no word are zero on real media. Where they are not, `$padding` keeps them. */
function keepPadding(value: object, host: Uint8Array, packing: Packing): void {
  const padding = Uint8Array.from(host);
  for (let index = 0; index < packing.wordsIn(host.length); index++) packing.setWord(padding, index, 0);
  if (!isFilledWith(padding, 0)) Object.assign(value, { $padding: toHex(padding) });
}

/** Declares one of our own structures. The tests check these, so that a command need not as it starts. */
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
  meaning: string = inner?.title,
  evidence: Evidence = inner?.root?.evidence,
): Field<ValuesOf<F>, InputsOf<F>> {
  if (inner?.root === undefined) refuseArgument("what nested is given", "a layout", inner);
  return { ...inner.root, meaning, evidence };
}

/** The type that a layout decodes to. */
export type Value<L> = L extends Layout<infer F> ? ValuesOf<F> : never;
/** The type that a layout encodes from. */
export type Input<L> = L extends Layout<infer F> ? InputsOf<F> : never;
