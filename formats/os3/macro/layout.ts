import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { EncodeError } from "../../../codecs/errors.ts";
import type { InputsOf } from "../../../codecs/field.ts";
import { isObject, type JsonObject } from "../../../codecs/json.ts";
import { Layout } from "../../../codecs/layout.ts";
import { nearest } from "../../../codecs/nearest.ts";
import { checkedOptions } from "../../../codecs/options.ts";
import { deviceIn, deviceOption } from "../layouts/device-option.ts";
import { cdi } from "../layouts/sources.ts";
import { assembleOperands } from "./assemble.ts";
import { parseMacroCall } from "./call.ts";
import { scanRib } from "./entries.ts";
import { codesIn, endMark, entries, macro, startMark, symbolsIn } from "./fields.ts";
import { keywordNames, keywords } from "./keywords.ts";
import { problemsIn, provisionalIn, provisionalNote, refuseProvisional } from "./review.ts";
import type { RibSpecification } from "./specification.ts";

const fields = { start: startMark, entries, end: endMark, macro };

/** A RIB is encoded from its entries as decoded, or from keywords or a macro call, which come out in the fixed order. */
class RibLayout extends Layout<typeof fields> {
  override encode(
    value: InputsOf<typeof fields> & RibSpecification = {},
    given: LayoutOptions = {},
    size?: number,
  ): Uint8Array {
    if (!isObject(value as unknown)) return super.encode(value, given, size);
    const options = checkedOptions(this.declaration.options, given);
    const { start, entries, end, macro, ...named } = value;
    const operands = Object.entries(named);
    for (const [key] of operands) {
      const meant = nearest(key, [...keywordNames, ...Object.keys(fields)]) ?? "";
      if (meant in fields) throw new EncodeError(`unknown key "${key}"; did you mean "${meant}"?`, [], this.name);
    }
    if (entries !== undefined && operands.length > 0) {
      throw new EncodeError(
        `has both "entries" and "${operands[0][0]}"; put every keyword in "entries", or none`,
        [],
        this.name,
      );
    }
    const bytes = super.encode(
      { start, entries: entries ?? this.#assemble(macro, operands, options), end },
      options,
      size,
    );
    if (options.strict !== undefined)
      refuseProvisional(provisionalIn(scanRib(bytes, 0, codesIn(options)), codesIn(options)));
    return bytes;
  }

  override schema(): JsonObject {
    const schema = super.schema();
    const named = keywordNames.flatMap((name) => {
      const { meaning, operand } = keywords[name];
      const property = { description: meaning, examples: operand.choices };
      return [name, name.toLowerCase()].map((spelling) => [spelling, property] as const);
    });
    return { ...schema, properties: { ...(schema.properties as JsonObject), ...Object.fromEntries(named) } };
  }

  #assemble(
    call: string | undefined,
    operands: [string, unknown][],
    options: LayoutOptions,
  ): InputsOf<typeof fields>["entries"] {
    const equates = options.equates === undefined ? undefined : String(options.equates);
    const all = [...parseMacroCall(String(call ?? "")).operands, ...operands];
    const { bytes } = assembleOperands(all, { equates, symbols: symbolsIn(options), device: deviceIn(options) });
    return scanRib(bytes, 0, codesIn(options)).entries;
  }
}

function notes(bytes: Uint8Array, options: LayoutOptions): string[] {
  const codes = codesIn(options);
  const scanned = scanRib(bytes, 0, codes);
  const provisional = provisionalIn(scanned, codes);
  return [
    ...(scanned.start === codes.start.code
      ? []
      : [`the first two bytes are not ${codes.start.symbol}, and are kept as they are`]),
    ...problemsIn(scanned, deviceIn(options)).map(({ message }) => message),
    ...(provisional.length === 0 ? [] : [provisionalNote(provisional)]),
  ];
}

export const rib = new RibLayout(
  "os3.rib",
  {
    title: "Resource information block",
    source: cdi("B.1"),
    options: {
      device: deviceOption,
      symbol: { meaning: "The value of a symbol in a RIB, as NAME=VALUE", flag: "many" },
      equates: { meaning: "A RIBEQU listing, whose codes replace the provisional ones", flag: "file" },
      strict: { meaning: "Refuse to encode a RIB that uses a provisional code", flag: "switch" },
    },
    notes,
    sample: {
      entries: [
        { keyword: "BFSZ", value: 256 },
        { keyword: "WORK", value: "YES" },
        { keyword: "IOA1", value: 0x1000 },
        { keyword: "MODE", value: "RAN" },
        { keyword: "KEY1", value: { size: 10, location: 26 } },
      ],
    },
  },
  fields,
);
