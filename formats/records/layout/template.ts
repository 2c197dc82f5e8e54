import type { Charset } from "../../../codecs/charset.ts";
import { isObject } from "../../../codecs/json.ts";
import type { System } from "../../access/system.ts";
import { anything, type Shape } from "../../media/options.ts";
import type { RecordLayoutDefinition } from "./definition.ts";
import { fieldCharset } from "./field-bytes.ts";
import { RecordLayout } from "./record-layout.ts";
import { bytesIn } from "./words.ts";

/** What a layout leaves to the volume. */
export interface LayoutSetting {
  readonly system: Pick<System, "zonedSign"> | undefined;
  readonly charset: Charset;
  readonly recordLength: number | undefined;
}

/** A layout that has yet to learn its character set and length from a volume. */
export interface LayoutTemplate {
  /** The bytes in a record that it states, if it does. */
  readonly statedLength: number | undefined;
  /** Fits it to a file of a volume. */
  fit(setting: LayoutSetting): RecordLayout;
}

/** `layout` is a definition, not yet checked, or a `RecordLayout`, which is taken as it is. `name` labels messages. */
export function layoutTemplate(layout: unknown, name?: string): LayoutTemplate {
  if (layout instanceof RecordLayout) return { statedLength: layout.recordLength, fit: () => layout };
  const length = isObject(layout) ? Number(layout.recordLength) : NaN;
  return {
    statedLength:
      Number.isInteger(length) && length > 0 ? bytesIn(length, isObject(layout) && layout.unit === "word") : undefined,
    fit: ({ system, charset, recordLength }) =>
      new RecordLayout(layout, { name, charset: fieldCharset(charset).name, sign: system?.zonedSign, recordLength }),
  };
}

/** How a request names the fields of its records. */
export interface WithLayout {
  /** What a definition leaves out comes from the volume: the character set, the sign and the record length. */
  readonly layout?: RecordLayoutDefinition | RecordLayout;
  /** Labels messages about the layout. */
  readonly layoutName?: string;
}

export const WITH_LAYOUT: Shape<WithLayout> = { layout: anything, layoutName: anything };

export function templateIn({ layout, layoutName }: WithLayout): LayoutTemplate | undefined {
  return layout === undefined ? undefined : layoutTemplate(layout, layoutName);
}
