// What a declaration says of a structure's bytes: constants, codes, digits and text, at fixed places.
import { readBits } from "../bytes.ts";
import type { Charset } from "../charset.ts";
import { charsetNamed } from "../charsets.ts";
import { Writer, type LayoutOptions } from "../cursor.ts";
import { PlatterError } from "../errors.ts";
import { storedField, type Field, type Fields } from "../field.ts";
import type { Layout } from "../layout.ts";
import type { Conversion } from "../terms.ts";

/** A character, or a byte or less of a number. */
export interface Clue {
  readonly path: string;
  readonly bit: number;
  readonly bits: number;
  /** For each value, in bits: how much likelier it is in the structure than in random data. */
  readonly weights: Float32Array;
  /** Codes and digits are marks: they tell the structure from ordinary text too. */
  readonly kind: "code" | "digit" | "text";
  /** The value beside zero with which memory is filled. */
  readonly blank: number;
  /** In an array, past its first item. */
  readonly isLaterItem: boolean;
}

/** A weight below this is a misfit. */
export const MISFIT = -2;

export const isMark = ({ kind }: Clue): boolean => kind !== "text";
export const isFill = ({ blank }: Clue, value: number): boolean => value === 0 || value === blank;

/** The most that a clue gives for anything but blanks. */
export function strengthOf({ weights, blank }: Clue): number {
  return weights.reduce((most, weight, value) => (value === blank ? most : Math.max(most, weight)), 0);
}

/** How often a sound structure has something else than its declaration expects. Our own codes are often wrong. */
const SURPRISE = { documented: 0.02, observed: 0.02, inferred: 0.05, provisional: 0.2 } as const;

const DIGITS = "0123456789";
const MARKED_DIGITS = `${DIGITS}PQRSTUVWXY`;
const ALPHABETS: Partial<Record<Conversion["name"], string>> = {
  digits: DIGITS,
  date: DIGITS,
  "system-ten-address": MARKED_DIGITS,
  "system-ten-partition": MARKED_DIGITS,
  "system-ten-instruction": MARKED_DIGITS,
  "system-ten-signed": MARKED_DIGITS,
};

/** Enough for any label, and it bounds the work on a declaration with long text. */
const MOST_CLUES = 400;

type Share = readonly [holds: (value: number) => boolean, share: number];

/** Each value takes part in the first share that holds it. What is left goes to all the others. */
function weightsOf(bits: number, shares: readonly Share[]): Float32Array {
  const kinds = Array.from({ length: 2 ** bits }, (_, value) => shares.findIndex(([holds]) => holds(value)));
  const rest = shares.reduce((left, [, share]) => left - share, 1);
  const sizes = new Map<number, number>();
  for (const kind of kinds) sizes.set(kind, (sizes.get(kind) ?? 0) + 1);
  return Float32Array.from(kinds, (kind) =>
    Math.log2(((shares[kind]?.[1] ?? rest) * kinds.length) / (sizes.get(kind) ?? 1)),
  );
}

function textShares(charset: Charset): Share[] {
  const matching = (pattern: RegExp) => (code: number) => pattern.test(String.fromCharCode(charset.units[code]));
  return [
    [(code) => code === charset.space, 0.22],
    [matching(/[A-Z\d]/), 0.62],
    [matching(/[!-~]/), 0.11],
    [(code) => code === 0, 1 / charset.units.length],
    [(code) => charset.isPrintable(code), 0.02],
  ];
}

/** The characters that a conversion reads, if the field has one. */
function alphabetOf({ shape }: Field): string | undefined {
  if (shape.kind === "enumeration") return alphabetOf(shape.base);
  return shape.kind === "interpreted" && shape.conversion ? ALPHABETS[shape.conversion.name] : undefined;
}

/** The result, unless the input is refused. */
function orNothing<Result>(make: () => Result): Result[] {
  try {
    return [make()];
  } catch (error) {
    if (error instanceof PlatterError) return [];
    throw error;
  }
}

/** Undefined if the declaration has no sample. Words are packed two in nine bytes. */
export function sampleBytes(layout: Layout, given: LayoutOptions): Uint8Array | undefined {
  const { sample, sampleOptions } = layout.declaration;
  const options = { ...sampleOptions, ...given, packing: undefined };
  return Object.keys(sample).length === 0 ? undefined : orNothing(() => layout.encode(sample, options))[0];
}

class ClueFinder {
  readonly clues: Clue[] = [];
  readonly #charset: Charset;
  /** Options can change a constant, as a RIBEQU listing does, so they are taken from a new structure. */
  readonly #fresh: Uint8Array | undefined;
  readonly #sample: Uint8Array | undefined;

  constructor(
    layout: Layout,
    private readonly options: LayoutOptions,
  ) {
    this.#charset = options.charset === undefined ? layout.charset : charsetNamed(String(options.charset));
    this.#fresh = orNothing(() => layout.encode({}, { ...options, packing: undefined }))[0];
    this.#sample = sampleBytes(layout, options);
  }

  /** Places end at the first field whose size varies. */
  addFields(fields: Fields, start: number, prefix: string): void {
    let bit = start;
    for (const [name, field] of Object.entries(fields)) {
      this.#add(field, bit, prefix + name);
      if (field.bits === undefined) return;
      bit += field.bits;
    }
  }

  #add(field: Field, bit: number, path: string): void {
    const { shape, bits } = storedField(field);
    if (shape.kind === "group") this.addFields(shape.fields, bit, `${path}.`);
    else if (bits === undefined) return;
    else if (shape.kind === "array") {
      const step = shape.item.bits ?? bits;
      for (let at = 0; at * step < bits && at < MOST_CLUES; at++)
        this.#add(shape.item, bit + at * step, `${path}[${at}]`);
    } else if (shape.kind === "text") this.#addLeaf(field, bit, path, shape.charset ?? this.#charset);
    else if (shape.kind === "integer" || shape.kind === "bytes") this.#addLeaf(field, bit, path);
  }

  #bitsOf(field: Field, value: unknown): Uint8Array[] {
    const to = new Writer(new Uint8Array(0), undefined, this.#charset, this.options);
    return orNothing(() => (field.write(to, value), to.written()));
  }

  /** What the field should hold: its codes, or else its default. Each gives any run of its bits. */
  #expected(field: Field, bit: number): ((at: number, width: number) => number)[] {
    const reading = (bytes: Uint8Array, start: number) => (at: number, width: number) =>
      readBits(bytes, start + at, width);
    const { shape } = field;
    if (shape.kind === "enumeration") {
      const codes = [...shape.names.keys()].flatMap((code) => this.#bitsOf(field, { code }));
      // The sample may show a usual value that has no name.
      return [...codes.map((bytes) => reading(bytes, 0)), ...(this.#sample ? [reading(this.#sample, bit)] : [])];
    }
    if (field.default === undefined || field.default === null) return [];
    return this.#fresh ? [reading(this.#fresh, bit)] : this.#bitsOf(field, undefined).map((bytes) => reading(bytes, 0));
  }

  #addLeaf(field: Field, bit: number, path: string, charset?: Charset): void {
    const { bits = 0, evidence } = field;
    const [expected, surprise] = [this.#expected(field, bit), SURPRISE[evidence.level]];
    const alphabet = charset && alphabetOf(field);
    if (charset === undefined && expected.length === 0) return;
    const [unit, blank] = [charset?.bits ?? 8, (charset ?? this.#charset).space];
    for (let at = 0; at < bits && this.clues.length < MOST_CLUES; at += unit) {
      const width = Math.min(unit, bits - at);
      const values = new Set(expected.map((bitsAt) => bitsAt(at, width)));
      for (const character of alphabet ?? "") values.add(charset?.codeOf(character.charCodeAt(0)) ?? -1);
      // A number that was never given is blank, or zeroes.
      const unset: Share[] = alphabet ? [[(value) => value === blank || value === 0, 0.15]] : [];
      const marks: Share[] = [[(value) => values.has(value), 1 - surprise - (unset[0]?.[1] ?? 0)], ...unset];
      const kind = alphabet ? "digit" : values.size > 0 ? "code" : "text";
      const shares = kind === "text" && charset ? textShares(charset) : marks;
      this.clues.push({
        path,
        bit: bit + at,
        bits: width,
        weights: weightsOf(width, shares),
        kind,
        blank,
        isLaterItem: /\[[1-9]/.test(path),
      });
    }
  }
}

/** In the order in which they lie. */
export function cluesOf(layout: Layout, options: LayoutOptions): Clue[] {
  const finder = new ClueFinder(layout, options);
  finder.addFields(layout.fields, 0, "");
  return finder.clues;
}
