// A layout as a JSON value. docs/structures.md describes it, and schemas/declaration.schema.json checks it.
import type { LayoutOptions } from "../cursor.ts";
import type { Citation, Evidence } from "../evidence.ts";
import type { Room } from "../fields/area.ts";
import type { Json, JsonObject } from "../json.ts";
import type { OptionDeclarations } from "../options.ts";
import type {
  BackLinking,
  Case,
  Conditions,
  Conversion,
  Count,
  FrontCoding,
  KeywordCodes,
  Needs,
  SizeOption,
  WordRecordRules,
} from "../terms.ts";

export const DECLARATION_VERSION = 1;

/** The limits of a declaration that is loaded. */
export const LIMITS = {
  /** Fields in all, and fields within fields. */
  fields: 4096,
  depth: 16,
  /** Of a length, a count, an option, and a structure of fixed size in bytes. */
  size: 2 ** 20,
  /** In one decoded structure. */
  values: 2 ** 20,
} as const;

/** A name, or a table with the character of each code from 0. */
export type CharsetDeclaration =
  string | { readonly name: string; readonly characters: string; readonly bits?: number };

export type Members = readonly ({ readonly name: string } & FieldDeclaration)[];

/** What can be said of a stored number, text or bytes. The conversion comes first. */
interface Respelling {
  readonly as?: Conversion;
  readonly names?: Readonly<Record<string, string>>;
}

export type FieldKind =
  | ({ readonly type: "uint"; readonly bits: number; readonly littleEndian?: boolean } & Respelling)
  | ({ readonly type: "int"; readonly bits: number } & Respelling)
  | { readonly type: "flag" }
  | ({
      readonly type: "text";
      readonly length: Count;
      readonly charset?: CharsetDeclaration;
      readonly pad?: number;
    } & Respelling)
  | ({ readonly type: "bytes"; readonly length: Count } & Respelling)
  | { readonly type: "content"; readonly length: Count }
  | { readonly type: "group"; readonly fields: Members }
  | ({ readonly type: "area"; readonly size: Room["size"]; readonly fill?: number; readonly fields: Members } & Needs)
  | ({
      readonly type: "tagged";
      readonly size?: number;
      readonly cases: readonly Case[];
      readonly variants: readonly { readonly name: string; readonly fields: Members }[];
    } & Needs)
  | { readonly type: "array"; readonly count: Count; readonly item: FieldDeclaration }
  | { readonly type: "list"; readonly prefix: FieldDeclaration; readonly item: FieldDeclaration }
  | { readonly type: "repeat"; readonly until?: Conditions; readonly item: FieldDeclaration }
  | { readonly type: "optional"; readonly when: Conditions; readonly part: FieldDeclaration }
  | ({ readonly type: "frontCoded"; readonly fields: Members } & FrontCoding)
  | ({ readonly type: "wordRecords"; readonly control: FieldDeclaration } & WordRecordRules<CharsetDeclaration>)
  | ({ readonly type: "backLinked"; readonly fields: Members } & BackLinking)
  | ({ readonly type: "keywordList" } & KeywordCodes)
  | { readonly type: "keywordListEnd"; readonly list: string }
  | { readonly type: "keywordCall"; readonly list: string; readonly operation: string };

/** Evidence that is left out is that of what encloses the field. So is the meaning of an item. */
export type FieldDeclaration = FieldKind & {
  readonly meaning?: string;
  readonly evidence?: Evidence;
  readonly default?: Json;
};

/** One layout, as plain data. */
export interface Declaration {
  readonly version: number;
  readonly name: string;
  readonly title?: string;
  readonly source?: Citation | Evidence;
  /** In bytes. A number is checked against the fields, and may be left out. */
  readonly size?: number | SizeOption;
  readonly words?: number | "varies";
  readonly charset?: CharsetDeclaration;
  readonly options?: OptionDeclarations;
  readonly fields: Members;
  readonly sample?: JsonObject;
  readonly sampleOptions?: LayoutOptions;
}
