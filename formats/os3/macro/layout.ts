// The RIB's declaration with the assembler around it: other codes by `equates`, and keywords by name.
import { checkOptionNames } from "../../../codecs/arguments.ts";
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import type { InputsOf, ValuesOf } from "../../../codecs/field.ts";
import { isObject, type JsonObject } from "../../../codecs/json.ts";
import { Layout, type Decoded } from "../../../codecs/layout.ts";
import { nearest } from "../../../codecs/nearest.ts";
import { codeText } from "../../../codecs/notations/keyword-table.ts";
import { checkedOptions, type OptionDeclarations } from "../../../codecs/options.ts";
import type { Span } from "../../../codecs/spans.ts";
import { deviceIn, deviceOption } from "../layouts/device-option.ts";
import { ribFields, ribHeading, type RibFields } from "../layouts/rib.ts";
import { assembleOperands, type RibOptions } from "./assemble.ts";
import { parseMacroCall } from "./call.ts";
import { codeTable, type CodeTable } from "./code-table.ts";
import { scanRib, type RibEntry } from "./entries.ts";
import { checkSymbols, parseSymbols } from "./expressions.ts";
import { keywordNames } from "./keywords.ts";
import { equatesOption } from "./listing.ts";
import { problemsIn, provisionalIn, provisionalNote, refuseProvisional } from "./review.ts";
import { ribSchema } from "./schema.ts";
import { keywordNamed, operandText, specified, type RibSpecification } from "./specification.ts";

/** An entry as `encode` takes it: as decoded, or with its value spelt in any way that a keyword's may be. */
export type RibEntryInput = Partial<Omit<RibEntry, "value" | "indirect">> & {
  value?: unknown;
  indirect?: number | string;
};

type Fields = RibFields<RibEntry, RibEntryInput>;

const NAME = "os3.rib";
const OPTIONS: OptionDeclarations = {
  device: deviceOption,
  symbol: { meaning: "The value of a symbol in a RIB, as NAME=VALUE", flag: "many" },
  equates: equatesOption,
  strict: { meaning: "Refuse to encode a RIB that uses a provisional code", flag: "switch" },
};

/** A layout's options, which are text, or those of `assembleRib`, as the latter. */
function ribOptions(given: LayoutOptions | RibOptions): RibOptions {
  checkOptionNames(NAME, given, [...Object.keys(OPTIONS), "symbols"]);
  const { symbols = {}, strict = false } = given;
  checkSymbols(symbols);
  const options = checkedOptions(OPTIONS, given as LayoutOptions);
  const { symbol, equates } = options as Readonly<Record<string, string | undefined>>;
  const named = parseSymbols(symbol === undefined ? [] : [symbol]);
  return { symbols: { ...symbols, ...named }, equates, strict: strict !== false, device: deviceIn(options) };
}

const plainLayouts = new WeakMap<CodeTable, Layout<Fields>>();

function plainRib(equates?: string): Layout<Fields> {
  const codes = codeTable(equates);
  const plain =
    plainLayouts.get(codes) ?? new Layout<Fields>(NAME, ribHeading, ribFields(codeText(codes.start.code), codes.list));
  plainLayouts.set(codes, plain);
  return plain;
}

/** An entry in the one spelling that the declaration takes. What is malformed is left for that to refuse. */
function exactEntry(given: RibEntryInput, { symbols = {}, equates }: RibOptions): RibEntryInput {
  if (!isObject(given) || given.data !== undefined || (given.value === undefined) === (given.indirect === undefined))
    return given;
  const { keyword, value, indirect, ...others } = given;
  try {
    const name = keywordNamed(String(keyword));
    if (name === "BASE" && typeof indirect === "number") return given;
    const exact = specified(name, operandText(name, value ?? { indirect }), symbols);
    // This explains a code that the listing has given away.
    codeTable(equates).codeOf(name, "indirect" in exact);
    return { ...others, ...exact };
  } catch (error) {
    throw error instanceof InputError ? new EncodeError(error.message) : error;
  }
}

class RibLayout extends Layout<Fields> {
  /** @internal */
  override get asDeclared(): Layout<Fields> {
    return plainRib();
  }

  override decode(bytes: Uint8Array, offset?: number, options: LayoutOptions | RibOptions = {}): ValuesOf<Fields> {
    return this.read(bytes, offset, options).value;
  }

  override read(
    bytes: Uint8Array,
    offset?: number,
    options: LayoutOptions | RibOptions = {},
  ): Decoded<ValuesOf<Fields>> {
    return plainRib(ribOptions(options).equates).read(bytes, offset);
  }

  override explain(
    bytes: Uint8Array,
    offset?: number,
    options: LayoutOptions | RibOptions = {},
  ): Decoded<ValuesOf<Fields>> & { spans: Span[] } {
    return plainRib(ribOptions(options).equates).explain(bytes, offset);
  }

  /** From its entries as decoded, or from keywords or a macro call, which come out in the fixed order. */
  override encode(
    value: InputsOf<Fields> & RibSpecification = {},
    given: LayoutOptions | RibOptions = {},
    size?: number,
  ): Uint8Array {
    const options = ribOptions(given);
    const plain = plainRib(options.equates);
    if (!isObject(value as unknown)) return plain.encode(value);
    const { start, entries, end, macro, ...named } = value;
    const operands = Object.entries(named);
    for (const [key] of operands) {
      const meant = nearest(key, [...keywordNames, ...Object.keys(this.fields)]) ?? "";
      if (meant in this.fields) throw new EncodeError(`unknown key "${key}"; did you mean "${meant}"?`, [], NAME);
    }
    if (entries !== undefined && operands.length > 0)
      throw new EncodeError(
        `has both "entries" and "${operands[0][0]}"; put every keyword in "entries", or none`,
        [],
        NAME,
      );
    const exact = entries === undefined ? assembled(macro, operands, options) : exactEntries(entries, options);
    const bytes = plain.encode({ start, entries: exact, end, macro }, undefined, size);
    const codes = codeTable(options.equates);
    if (options.strict === true) refuseProvisional(provisionalIn(scanRib(bytes, 0, codes), codes));
    return bytes;
  }

  override schema(): JsonObject {
    return ribSchema(super.schema(), codeTable());
  }
}

function exactEntries(entries: readonly RibEntryInput[], options: RibOptions): readonly RibEntryInput[] {
  if (!Array.isArray(entries)) return entries;
  return entries.map((entry, at) => {
    try {
      return exactEntry(entry, options);
    } catch (error) {
      throw error instanceof EncodeError ? new EncodeError(error.reason, ["entries", at], NAME) : error;
    }
  });
}

function assembled(call: string | undefined, operands: [string, unknown][], options: RibOptions): RibEntry[] {
  const all = [...parseMacroCall(String(call ?? "")).operands, ...operands];
  return scanRib(assembleOperands(all, { ...options, strict: false }).bytes, 0, codeTable(options.equates)).entries;
}

function notes(bytes: Uint8Array, given: LayoutOptions): string[] {
  const { equates, device } = ribOptions(given);
  const codes = codeTable(equates);
  const scanned = scanRib(bytes, 0, codes);
  const provisional = provisionalIn(scanned, codes);
  return [
    ...(scanned.start === codes.start.code
      ? []
      : [`the first two bytes are not ${codes.start.symbol}, and are kept as they are`]),
    ...problemsIn(scanned, device).map(({ message }) => message),
    ...(provisional.length === 0 ? [] : [provisionalNote(provisional)]),
  ];
}

export const rib = new RibLayout(NAME, { ...ribHeading, options: OPTIONS, notes }, plainRib().fields);
