// The CDIB's declaration, with other codes by `equates`.
import { checkOptionNames } from "../../../codecs/arguments.ts";
import type { LayoutOptions } from "../../../codecs/cursor.ts";
import type { InputsOf, ValuesOf } from "../../../codecs/field.ts";
import { Layout, type Decoded } from "../../../codecs/layout.ts";
import type { OptionDeclarations } from "../../../codecs/options.ts";
import type { Span } from "../../../codecs/spans.ts";
import { cdib as plain } from "../layouts/cdib.ts";
import { cdibCodes } from "./cdib-codes.ts";
import { equatesOption } from "./listing.ts";

type Fields = typeof plain.fields;

const OPTIONS: OptionDeclarations = { ...plain.declaration.options, equates: equatesOption };

function layoutFor(options: LayoutOptions = {}): Layout<Fields> {
  checkOptionNames(plain.name, options, Object.keys(OPTIONS));
  return options.equates === undefined ? plain : cdibCodes(String(options.equates)).layout;
}

class CdibLayout extends Layout<Fields> {
  /** @internal */
  override get asDeclared(): Layout<Fields> {
    return plain;
  }

  override decode(bytes: Uint8Array, offset?: number, options?: LayoutOptions): ValuesOf<Fields> {
    return layoutFor(options).decode(bytes, offset, options);
  }

  override read(bytes: Uint8Array, offset?: number, options?: LayoutOptions): Decoded<ValuesOf<Fields>> {
    return layoutFor(options).read(bytes, offset, options);
  }

  override explain(
    bytes: Uint8Array,
    offset?: number,
    options?: LayoutOptions,
  ): Decoded<ValuesOf<Fields>> & { spans: Span[] } {
    return layoutFor(options).explain(bytes, offset, options);
  }

  override encode(value?: InputsOf<Fields>, options?: LayoutOptions, size?: number): Uint8Array {
    return layoutFor(options).encode(value, options, size);
  }
}

export const cdib: Layout<Fields> = new CdibLayout(
  plain.name,
  { ...plain.declaration, options: OPTIONS },
  plain.fields,
);
