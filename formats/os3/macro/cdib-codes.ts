// The CDIB's declaration made again with a DSECT's function codes, device types and flags in place of ours.
import { InputError } from "../../../codecs/errors.ts";
import { partsOf, type Field, type Fields } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { tagged } from "../../../codecs/fields/tagged.ts";
import { Layout } from "../../../codecs/layout.ts";
import type { Case, Condition, Scalar } from "../../../codecs/terms.ts";
import { cdib } from "../layouts/cdib.ts";
import { deviceTypeCodes, functionCodes, namesByCode, type FunctionName } from "../layouts/codes.ts";
import { parseCdibEquates, type CdibEquate } from "./cdib-equates.ts";
import { perListing } from "./listing.ts";

/** A code, or a flag's bit counted from the left of its field. */
interface Code {
  readonly name: string;
  readonly symbol: string;
  readonly ours: number;
  /** From the listing, or else the manual. */
  readonly real: number | undefined;
}

const DOCUMENTED_FUNCTION: FunctionName = "DMOUT";
/** A remark that names one thing, such as `DMINP FUNCTION`. */
const SUBJECT = /^-?\s*(\w+)(?:\s+(?:FUNCTION|IMPERATIVE|MACRO|DEVICE|TYPE|CODE))*$/;

/** The manual shows that DMOUT's is CD$OUT, and names no other. */
export function symbolOf(name: string): string {
  return `CD$${name.toUpperCase().replace(/^DM/, "").slice(0, 5)}`;
}

/** The symbols that the declaration gives in the meanings of a field and its parts. */
function symbolsIn(field: Field): string[] {
  return [...(field.meaning.match(/C[A-Z]\$\w+/g) ?? []), ...partsOf(field).flatMap(symbolsIn)];
}

/** One of ours that the listing gives to something else takes another of ours that the listing has freed. */
function settled(codes: readonly Code[]): Record<string, number> {
  const taken = new Map<number, Code>();
  for (const code of codes) {
    if (code.real === undefined) continue;
    const twin = taken.get(code.real);
    if (twin !== undefined) throw new InputError(`the equates make ${code.symbol} the same as ${twin.symbol}`);
    taken.set(code.real, code);
  }
  const isDisplaced = ({ ours, real }: Code): boolean => real === undefined && taken.has(ours);
  const freed = codes.filter(({ ours, real }) => real !== undefined && !taken.has(ours)).map(({ ours }) => ours);
  const displaced = codes.filter(isDisplaced);
  return Object.fromEntries(
    codes.map((code) => [code.name, code.real ?? (isDisplaced(code) ? freed[displaced.indexOf(code)] : code.ours)]),
  );
}

/** Flags at these bits, with unnamed runs between them, and then the fields that followed the flags. */
function rearranged({ unnamed, ...fields }: Fields, bits: Readonly<Record<string, number>>): Fields {
  const width = Object.keys(bits).length + (unnamed.bits ?? 0);
  const run = (length: number): Field => uint(length, unnamed.meaning, unnamed.evidence);
  const laidOut: Record<string, Field> = {};
  let next = 0;
  for (const [name, bit] of Object.entries(bits).sort(([, left], [, right]) => left - right)) {
    if (bit > next) laidOut[`unnamed${next}`] = run(bit - next);
    laidOut[name] = fields[name];
    next = bit + 1;
  }
  if (width > next) laidOut.unnamed = run(width - next);
  return { ...laidOut, ...fields };
}

/** The CDIB under some codes: the manual's, then a listing's, and our provisional ones for the rest. */
export class CdibCodes {
  readonly layout: typeof cdib;
  /** The symbols that neither the manual nor the listing gives a value. */
  readonly provisional = new Set<string>();
  readonly #equates: ReadonlyMap<string, CdibEquate>;
  readonly #functions: Readonly<Record<string, number>>;
  readonly #devices: Readonly<Record<string, number>>;

  constructor(listing?: string) {
    this.#equates = listing === undefined ? new Map() : parseCdibEquates(listing);
    this.#functions = this.#table(functionCodes);
    this.#devices = this.#table(deviceTypeCodes);
    const fields = this.#fields(cdib.fields, 0) as typeof cdib.fields;
    this.layout = this.#equates.size === 0 ? cdib : new Layout(cdib.name, cdib.declaration, fields);
  }

  #settle(codes: readonly Code[]): Record<string, number> {
    for (const { symbol, real } of codes) if (real === undefined) this.provisional.add(symbol);
    return settled(codes);
  }

  /** An equate is found by its symbol, or else by the remark beside one that is not known as something else. */
  #table(table: Readonly<Record<string, number>>): Record<string, number> {
    const known = [...symbolsIn(cdib.root), ...Object.keys(table).map(symbolOf)];
    const others = [...this.#equates].filter(([symbol]) => symbol.startsWith("CD$") && !known.includes(symbol));
    const codes = Object.entries(table).map(([name, ours]) => {
      const symbol = symbolOf(name);
      const remarked = others.find(([, { remark }]) => SUBJECT.exec(remark)?.[1] === name.toUpperCase())?.[1];
      const { value } = this.#equates.get(symbol) ?? remarked ?? {};
      if (value !== undefined && (value < 0 || value > 0xff)) throw new InputError(`${symbol} does not fit in a byte`);
      return { name, symbol, ours, real: value ?? (name === DOCUMENTED_FUNCTION ? ours : undefined) };
    });
    return this.#settle(codes);
  }

  /** A flag whose byte the listing does not show stays in the byte where we have it. */
  #flags(fields: Fields, start: number): Record<string, number> {
    const flags = Object.entries(fields).filter(([, { shape }]) => shape.kind === "flag");
    const size = (flags.length + (fields.unnamed.bits ?? 0)) / 8;
    const codes = flags.map(([name, field], ours) => {
      const [symbol = name] = symbolsIn(field);
      const { value, place = NaN } = this.#equates.get(symbol) ?? {};
      if (value === undefined)
        return { name, symbol, ours, real: field.evidence.level === "documented" ? ours : undefined };
      const bit = Math.clz32(value) - 24;
      if (bit < 0 || value !== 0x80 >> bit || bit > 7)
        throw new InputError(`${symbol} is a flag, so its mask is one bit`);
      const byte = place >= start && place < start + size ? place - start : Math.floor(ours / 8);
      return { name, symbol, ours, real: 8 * byte + bit };
    });
    return this.#settle(codes);
  }

  /** `start` is the offset of the fields in the CDIB. A field of flags is known by its unnamed bits. */
  #fields(fields: Fields, start: number): Fields {
    if ("unnamed" in fields) return rearranged(fields, this.#flags(fields, start));
    const recoded: Record<string, Field> = {};
    let at = start;
    for (const [name, field] of Object.entries(fields)) {
      recoded[name] = this.#field(name, field, at);
      at += (field.bits ?? 0) / 8;
    }
    return recoded;
  }

  #field(name: string, field: Field, at: number): Field {
    const { meaning, evidence, shape, bits = 0 } = field;
    if (shape.kind === "enumeration" && (name === "function" || name === "deviceType")) {
      const codes = name === "function" ? this.#functions : this.#devices;
      return enumeration(shape.base as Field<number>, namesByCode(codes));
    }
    if (shape.kind === "group") return group(meaning, evidence, this.#fields(shape.fields, at));
    if (shape.kind !== "tagged") return field;
    const variants = Object.entries(shape.variants).map(([variant, fields]) => [variant, this.#fields(fields, at)]);
    const cases = (shape.cases ?? []).map(({ when, variant }): Case => ({ variant, when: when.map(this.#condition) }));
    const choice = { size: bits / 8, needs: shape.needs, cases };
    return tagged(meaning, evidence, choice, Object.fromEntries(variants) as Record<string, Fields>);
  }

  readonly #condition = (condition: Condition): Condition => {
    if (!("field" in condition) || condition.field !== "function") return condition;
    const names = namesByCode(functionCodes);
    const recoded = (codes: readonly Scalar[]): number[] => codes.map((code) => this.#functions[names[Number(code)]]);
    const { field } = condition;
    return "is" in condition ? { field, is: recoded(condition.is) } : { field, isNot: recoded(condition.isNot) };
  };
}

export const cdibCodes: (listing?: string) => CdibCodes = perListing((listing) => new CdibCodes(listing));
