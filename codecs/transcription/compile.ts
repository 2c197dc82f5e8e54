// Layouts are data, so the common kinds of field can go between bytes and JSON with no objects on the way.
import type { Charset } from "../charset.ts";
import { charsetNamed, charsets } from "../charsets.ts";
import { Reader, Writer, type LayoutOptions } from "../cursor.ts";
import { InputError } from "../errors.ts";
import { consultedBy, isDeclared, type Field, type Fields, type Shape } from "../field.ts";
import { countFromOption } from "../fields/count.ts";
import { isObject, jsonText } from "../json.ts";
import type { Layout } from "../layout.ts";
import type { Count } from "../terms.ts";
import { spellingsOf } from "./characters.ts";
import { AreaStep, FrontCodedStep, GroupStep, KeyEndStep, ListStep, SlackStep } from "./compounds.ts";
import { ContentStep, HexStep, NumberStep, TableStep } from "./leaves.ts";
import { Literal } from "./literal.ts";
import type { Step } from "./step.ts";

type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

interface Setting {
  readonly charset: Charset;
  readonly options: LayoutOptions;
  /** An option gives the structure its size, or the field lies in an area of fixed size. */
  readonly isEndStated: boolean;
}

/** JavaScript puts keys that are numbers first, and treats this one apart. */
const isOrdinaryKey = (name: string): boolean => !/^(\d+|__proto__)$/.test(name);

function numberStep(field: Field | undefined): NumberStep | undefined {
  if (field === undefined || !isDeclared(field)) return undefined;
  const { shape, bits = 0 } = field;
  const isPlain = shape.kind === "integer" && !shape.signed && !shape.littleEndian && bits % 8 === 0;
  return isPlain ? new NumberStep(bits / 8) : undefined;
}

function tableStep(field: Field, { charset, options }: Setting): TableStep {
  const literalOf = (byte: number): Literal | undefined => {
    try {
      const value = field.read(new Reader(Uint8Array.of(byte), 0, 8, charset, options));
      const again = new Writer(new Uint8Array(1), 8, charset, options);
      field.write(again, value);
      return isObject(value) && again.written()[0] === byte ? new Literal(jsonText(value)) : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  return new TableStep(Array.from({ length: 256 }, (_, byte) => literalOf(byte)));
}

function statedLength(count: Count, { options }: Setting): number | undefined {
  return typeof count === "number" ? count : "option" in count ? countFromOption(count, options) : undefined;
}

function contentStep(count: Count, setting: Setting): ContentStep | undefined {
  const spellings = spellingsOf(setting.charset);
  if (typeof count === "object" && "leaving" in count) return new ContentStep(spellings, undefined, count.leaving);
  const length = statedLength(count, setting);
  return length === undefined ? undefined : new ContentStep(spellings, length);
}

/** `made` has the steps of fields that are not left to `stepOf`. */
function groupStep(fields: Fields, setting: Setting, tail?: Step, made?: ReadonlyMap<string, Step>): Step | undefined {
  const members = new Map<string, Step>();
  for (const [name, field] of Object.entries(fields)) {
    const step = made?.get(name) ?? stepOf(field, setting);
    if (step === undefined || !isOrdinaryKey(name)) return undefined;
    members.set(name, step);
  }
  return members.size === 0 ? undefined : new GroupStep(members, tail);
}

function areaStep({ length, fields, fill = 0, needs = [] }: ShapeOf<"area">, setting: Setting): Step | undefined {
  if (needs.some((option) => setting.options[option] === undefined)) return undefined;
  if (typeof length !== "number" && !("leaving" in length)) return undefined;
  const isEndStated = setting.isEndStated || typeof length === "number";
  const inner = groupStep(fields, { ...setting, isEndStated }, new SlackStep(fill, isEndStated));
  return inner && new AreaStep(inner, length);
}

function listStep({ prefix, item }: ShapeOf<"list">, setting: Setting): Step | undefined {
  const members = item.shape.kind === "group" ? Object.values(item.shape.fields) : [item];
  const takesRoom = members.some(({ bits = 0 }) => bits > 0);
  const [count, step] = [numberStep(prefix), takesRoom ? stepOf(item, setting) : undefined];
  return count && step && new ListStep(count, step);
}

function frontCodedStep(
  { fields, key, keyLength, until = [] }: ShapeOf<"frontCoded">,
  setting: Setting,
): Step | undefined {
  const [ending] = until;
  if (until.length !== 1 || !("field" in ending && "is" in ending) || ending.is.length !== 1) return undefined;
  const [lengthName = "", lastName, [end]] = [fields[key].counter?.name, String(ending.field), ending.is];
  const [stored, last, length] = [
    numberStep(fields[lengthName]),
    numberStep(fields[lastName]),
    statedLength(keyLength, setting),
  ];
  if (!stored || !last || !length || typeof end !== "number" || lengthName === lastName) return undefined;
  const keyEnd = new KeyEndStep(stored, new ContentStep(spellingsOf(setting.charset), length), length);
  const made = new Map<string, Step>([
    [lengthName, stored],
    [key, keyEnd],
    [lastName, last],
  ]);
  const entry = groupStep(fields, setting, undefined, made);
  return entry && new FrontCodedStep(entry, keyEnd, last, end);
}

function stepOf(field: Field, setting: Setting): Step | undefined {
  const { shape, bits } = field;
  if (!charsets.includes(setting.charset) || !isDeclared(field) || consultedBy(field)?.length !== 0) return undefined;
  if (shape.kind === "integer") return numberStep(field);
  if (bits === 8 && (shape.kind === "enumeration" || shape.kind === "group")) return tableStep(field, setting);
  if (shape.kind === "bytes" && shape.isContent === true) return contentStep(shape.length, setting);
  if (shape.kind === "bytes") return typeof shape.length === "number" ? new HexStep(shape.length) : undefined;
  if (shape.kind === "group") return groupStep(shape.fields, { ...setting, charset: shape.charset ?? setting.charset });
  if (shape.kind === "area") return areaStep(shape, setting);
  if (shape.kind === "list") return listStep(shape, setting);
  return shape.kind === "frontCoded" ? frontCodedStep(shape, setting) : undefined;
}

/**
 * The step for a whole structure, if all its fields are of the common kinds. What it prints is the text of what `decode`
 * gives, and encodes back; what it scans is what `encode` makes, with no warning. The options must have been checked.
 */
export function transcriberOf(layout: Layout, options: LayoutOptions = {}): Step | undefined {
  const { size, words, allowance } = layout.declaration;
  if (layout.asDeclared !== layout || words !== undefined || allowance !== undefined || typeof size === "function")
    return undefined;
  const charset = options.charset === undefined ? layout.charset : charsetNamed(String(options.charset));
  const stated = layout.statedSize(options);
  const step = stepOf(layout.root, { charset, options, isEndStated: stated !== undefined });
  if (step === undefined || stated === undefined) return step;
  return {
    print: (from, json) => from.end - from.at === stated && step.print(from, json),
    scan: (json, to) => to.end - to.at === stated && step.scan(json, to),
  };
}
