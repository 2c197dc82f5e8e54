import { refuseArgument } from "../arguments.ts";
import type { Charset } from "../charset.ts";
import { namedCharsets } from "../charsets.ts";
import { UsageError } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { isDeclared, type Field, type Fields } from "../field.ts";
import type { Room } from "../fields/area.ts";
import type { Json } from "../json.ts";
import type { Layout } from "../layout.ts";
import {
  DECLARATION_VERSION,
  type CharsetDeclaration,
  type Declaration,
  type FieldDeclaration,
  type FieldKind,
  type Members,
} from "./format.ts";

/** A part that is a user's code. The message is the reason. */
class IsCode extends Error {}

function charsetDeclaration(charset: Charset): CharsetDeclaration {
  if (namedCharsets.includes(charset)) return charset.name;
  return { name: charset.name, characters: String.fromCharCode(...charset.units), bits: charset.bits };
}

/** What a field leaves unsaid if it is the same. */
interface Outer {
  readonly path: string;
  readonly evidence: Evidence;
  readonly meaning: string;
}

function membersOf(fields: Fields, { path, evidence }: Outer): Members {
  return Object.entries(fields).map(([name, field]) => ({
    name,
    ...fieldDeclaration(field, { path: path === "" ? name : `${path}.${name}`, evidence, meaning: "" }),
  }));
}

function respelling(field: Field, base: Field, outer: Outer): FieldKind & { readonly default?: Json } {
  const { shape } = field;
  const stored = { ...kindOf(base, outer), ...(base.default !== undefined && { default: base.default as Json }) };
  const isStored = ["uint", "int", "text", "bytes"].includes(stored.type) && !("names" in stored);
  if (shape.kind === "enumeration" && isStored)
    return { ...stored, names: Object.fromEntries(shape.names) } as FieldKind;
  if (shape.kind === "interpreted" && shape.conversion === undefined)
    throw new IsCode(`the field ${outer.path} is interpreted by functions (${shape.label})`);
  if (shape.kind === "interpreted" && isStored && !("as" in stored))
    return { ...stored, as: shape.conversion } as FieldKind;
  throw new IsCode(`the field ${outer.path} respells what is not a stored number, text or bytes`);
}

function kindOf(field: Field, outer: Outer): FieldKind {
  const { shape, bits = 0, meaning, evidence } = field;
  const here = { path: outer.path, meaning, evidence };
  const item = (part: Field): FieldDeclaration => fieldDeclaration(part, { ...here, path: `${outer.path}[]` });
  const needs = "needs" in shape && shape.needs?.length ? shape.needs : undefined;
  if (!isDeclared(field) || shape.kind === "custom")
    throw new IsCode(`the field ${outer.path} is read or written by functions of its own`);
  switch (shape.kind) {
    case "integer":
      return shape.signed
        ? { type: "int", bits }
        : { type: "uint", bits, littleEndian: shape.littleEndian || undefined };
    case "flag":
      return { type: "flag" };
    case "text":
      return {
        type: "text",
        length: shape.length,
        charset: shape.charset && charsetDeclaration(shape.charset),
        pad: shape.pad,
      };
    case "bytes":
      return { type: shape.isContent ? "content" : "bytes", length: shape.length };
    case "enumeration":
    case "interpreted":
      return respelling(field, shape.base, outer);
    case "group":
      return { type: "group", fields: membersOf(shape.fields, here) };
    case "area": {
      const [size, fill] = [shape.length as Room["size"], shape.fill || undefined];
      return { type: "area", size, fill, needs, fields: membersOf(shape.fields, here) };
    }
    case "tagged": {
      if (shape.cases === undefined)
        throw new IsCode(`the variant of ${outer.path} is chosen by a function; "cases" would be data`);
      const variants = Object.entries(shape.variants).map(([name, fields]) => ({
        name,
        fields: membersOf(fields, here),
      }));
      return { type: "tagged", size: field.bits && field.bits / 8, needs, cases: shape.cases, variants };
    }
    case "array":
      return { type: "array", count: shape.count, item: item(shape.item) };
    case "list":
      return { type: "list", prefix: item(shape.prefix), item: item(shape.item) };
    case "repeat":
      if (shape.endsByValue && shape.until === undefined)
        throw new IsCode(`the end of ${outer.path} is found by a function; conditions would be data`);
      return { type: "repeat", until: shape.until, item: item(shape.item) };
    case "optional":
      return { type: "optional", when: shape.when, part: fieldDeclaration(shape.part, here) };
    case "frontCoded": {
      const { key, keyLength, until } = shape;
      return { type: "frontCoded", key, keyLength, until, fields: membersOf(shape.fields, here) };
    }
    case "wordRecords": {
      const { words, recordWords } = shape;
      const views = shape.views.map((view) => ({ ...view, charset: view.charset && charsetDeclaration(view.charset) }));
      return { type: "wordRecords", words, recordWords, views, control: item(shape.control) };
    }
    case "backLinked": {
      const { size, used, origin, longest } = shape;
      return { type: "backLinked", size, used, origin, longest, fields: membersOf(shape.fields, here) };
    }
    case "keywordList":
      return { type: "keywordList", end: shape.end, codes: shape.codes };
    case "keywordListEnd":
      return { type: "keywordListEnd", list: shape.list };
    case "keywordCall":
      return { type: "keywordCall", list: shape.list, operation: shape.operation };
  }
}

function fieldDeclaration(field: Field, outer: Outer): FieldDeclaration {
  const { meaning, evidence } = field;
  const isInherited = evidence.level === outer.evidence.level && evidence.basis === outer.evidence.basis;
  const { type, ...details } = kindOf(field, outer);
  return {
    type,
    meaning: meaning === outer.meaning ? undefined : meaning,
    evidence: isInherited ? undefined : evidence,
    ...details,
    ...(field.default !== undefined && { default: field.default }),
  } as FieldDeclaration;
}

/** A layout as plain data, from which `layoutFrom` makes it again. One that holds a user's functions is refused. */
export function declarationOf(layout: Layout): Declaration {
  if (layout?.asDeclared === undefined) refuseArgument("what declarationOf is given", "a layout", layout);
  const { name, title, root, charset, fields, declaration } = layout.asDeclared;
  const { source, size, words, options, sample, sampleOptions } = declaration;
  try {
    if (typeof size === "function") throw new IsCode(`its size is given by a function; {"option": ...} would be data`);
    const members = membersOf(fields, { path: "", evidence: root.evidence, meaning: "" });
    const plainOptions =
      options && Object.entries(options).map(([key, option]) => [key, { ...option, flag: undefined }]);
    const value = {
      ...{ version: DECLARATION_VERSION, name, title, source, size, words, charset: charsetDeclaration(charset) },
      ...{ options: plainOptions && Object.fromEntries(plainOptions), fields: members, sample, sampleOptions },
    };
    // A copy, and one with nothing undefined in it.
    return JSON.parse(JSON.stringify(value)) as Declaration;
  } catch (error) {
    throw error instanceof IsCode
      ? new UsageError(`${name} cannot be given as a declaration: ${error.message}`)
      : error;
  }
}
