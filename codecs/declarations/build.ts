// Makes fields from their declarations, with the builders that TypeScript uses.
import { Charset } from "../charset.ts";
import { charsetNamed, namedCharsets } from "../charsets.ts";
import { Writer } from "../cursor.ts";
import { EncodeError, PlatterError, Unsound } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { weightOf, withDefault, type Field, type Fields } from "../field.ts";
import { area } from "../fields/area.ts";
import { bytes, content } from "../fields/bytes.ts";
import { enumeration } from "../fields/enumeration.ts";
import { group } from "../fields/group.ts";
import { flag, int, uint, uintLittleEndian } from "../fields/integers.ts";
import { optional } from "../fields/optional.ts";
import { array, list, repeat } from "../fields/sequences.ts";
import { tagged } from "../fields/tagged.ts";
import { text } from "../fields/text.ts";
import { backLinked } from "../forms/back-linked.ts";
import { blankYyddd, cyyddd, date, yearAndDay, yyddd, yymmdd, type DateForm } from "../forms/dates.ts";
import { asDigits } from "../forms/digits.ts";
import { frontCoded } from "../forms/front-coded.ts";
import { keywordCall, keywordList, keywordListEnd } from "../forms/keyword-list.ts";
import { nullIfZero } from "../forms/null-if-zero.ts";
import { asPunchedCard } from "../forms/punched-card.ts";
import { asAddress, asInstruction, asPartition, asSigned } from "../forms/system-ten.ts";
import { wordRecords } from "../forms/word-records.ts";
import { asOctal, asWordViews } from "../forms/words.ts";
import { jsonText, printable } from "../json.ts";
import type { Layout } from "../layout.ts";
import { h16, h80 } from "../notations/card-forms.ts";
import { KeywordTable } from "../notations/keyword-table.ts";
import { conversionFault } from "../references.ts";
import type { Conversion, Count } from "../terms.ts";
import { LIMITS, type CharsetDeclaration, type FieldDeclaration, type Members } from "./format.ts";

export type Keys = readonly (string | number)[];

/** What is wrong with a declaration, and where in its JSON. */
export class Misdeclared extends Error {
  constructor(
    readonly keys: Keys,
    reason: string,
  ) {
    super(reason);
  }
}

/** Runs `make`, and gives its refusal this place. */
export function at<Made>(keys: Keys, make: () => Made): Made {
  try {
    return make();
  } catch (error) {
    if (error instanceof EncodeError) throw new Misdeclared([...keys, ...error.keys], error.reason);
    if (error instanceof Unsound) throw new Misdeclared(keys, error.reason);
    throw error instanceof PlatterError ? new Misdeclared(keys, error.message) : error;
  }
}

export function charsetOf(declared: CharsetDeclaration, keys: Keys): Charset {
  if (typeof declared === "string")
    return namedCharsets.find(({ name }) => name === declared.toLowerCase()) ?? at(keys, () => charsetNamed(declared));
  const { name, characters, bits = 8 } = declared;
  if (characters.length > 2 ** bits)
    throw new Misdeclared(keys, `has ${characters.length} characters, and ${bits} bits have ${2 ** bits} codes`);
  return new Charset(name, characters, bits);
}

/** A name becomes a key of decoded values, where some would be moved to the front or mean something else. */
export function checkName(name: string, keys: Keys): void {
  if (name in Object.prototype || /^\d+$/.test(name) || printable(name) !== name)
    throw new Misdeclared(
      keys,
      `${jsonText(name)} cannot be a name: it is reserved, a number, or has unseen characters`,
    );
}

function byName<Member extends { readonly name: string }, Made>(
  members: readonly Member[],
  keys: Keys,
  make: (member: Member, keys: Keys) => Made,
): Record<string, Made> {
  const made: Record<string, Made> = {};
  for (const [index, member] of members.entries()) {
    checkName(member.name, [...keys, index, "name"]);
    if (member.name in made) throw new Misdeclared([...keys, index, "name"], `"${member.name}" is declared twice`);
    made[member.name] = make(member, [...keys, index]);
  }
  return made;
}

function dateForm({ form, firstYear }: Extract<Conversion, { name: "date" }>): DateForm<string> {
  const windowed = { YYMMDD: yymmdd, YYDDD: yyddd, bYYDDD: blankYyddd };
  if (form !== "cYYDDD" && form !== "year-and-day") return windowed[form](firstYear);
  if (firstYear !== undefined) throw new Unsound(`the form ${form} says its century, so it takes no firstYear`);
  return form === "cYYDDD" ? cyyddd() : (yearAndDay() as DateForm<never>);
}

function respelt(stored: Field, conversion: Conversion): Field {
  const fault = conversionFault(conversion, stored);
  if (fault !== undefined) throw new Unsound(fault);
  const [characters, word] = [stored as Field<string>, stored as Field<number>];
  const { length } = stored.shape as { length?: Count };
  switch (conversion.name) {
    case "digits":
      return asDigits(characters, length as number);
    case "date":
      return date(characters, dateForm(conversion));
    case "null-if-zero":
      return nullIfZero(characters);
    case "octal":
      return asOctal(word);
    case "word-views":
      return asWordViews(word);
    case "system-ten-address":
      return asAddress(characters);
    case "system-ten-partition":
      return asPartition(characters);
    case "system-ten-instruction":
      return asInstruction(characters);
    case "system-ten-signed":
      return asSigned(characters, typeof length === "number" ? length : undefined);
    case "punched-card":
      return asPunchedCard(characters, conversion.form === "h16" ? h16 : h80);
  }
}

/** Where a field is declared, and what it inherits. */
interface Context {
  readonly keys: Keys;
  readonly meaning: string;
  readonly evidence: Evidence;
  readonly depth: number;
  /** The keyword lists earlier in its group. */
  readonly tables: Map<string, KeywordTable>;
}

export class FieldBuilder {
  /** Where each field was declared. */
  readonly places = new Map<object, Keys>();

  members(members: Members, { keys, evidence, depth }: Pick<Context, "keys" | "evidence" | "depth">): Fields {
    const tables = new Map<string, KeywordTable>();
    return byName(members, [...keys, "fields"], (member, keys) =>
      this.#field(member, { keys, meaning: "", evidence, depth, tables }, member.name),
    );
  }

  /** Refuses a default that its field cannot store, even under the options that give it most room. */
  checkDefaults({ charset, declaration }: Layout): void {
    const greatest = Object.entries(declaration.options ?? {}).flatMap(([name, option]) =>
      "maximum" in option ? [[name, option.maximum] as const] : [],
    );
    for (const [field, keys] of this.places as Map<Field, Keys>) {
      if (field.default === undefined) continue;
      const to = new Writer(new Uint8Array(0), undefined, charset, Object.fromEntries(greatest));
      to.allowance = LIMITS.values;
      at([...keys, "default"], () => field.write(to, undefined));
    }
  }

  #field(declared: FieldDeclaration, outer: Context, name: string = ""): Field {
    const { keys } = outer;
    const { meaning = outer.meaning, evidence = outer.evidence } = declared;
    if (outer.depth >= LIMITS.depth) throw new Misdeclared(keys, `fields nest more than ${LIMITS.depth} deep`);
    if (this.places.size >= LIMITS.fields) throw new Misdeclared(keys, `there are more than ${LIMITS.fields} fields`);
    let field = at(keys, () => this.#kind(declared, { ...outer, meaning, evidence, depth: outer.depth + 1 }, name));
    const stored = field;
    if ("as" in declared && declared.as !== undefined)
      field = at([...keys, "as"], () => respelt(stored, declared.as as Conversion));
    if ("names" in declared && declared.names !== undefined) {
      const stray = Object.keys(declared.names).find(
        (code) => field.shape.kind === "integer" && !/^-?(\d+|0x[\da-f]+)$/i.test(code),
      );
      if (stray !== undefined)
        throw new Misdeclared([...keys, "names"], `${jsonText(stray)} is not a number, as the codes here are`);
      field = enumeration(field as Field<string>, declared.names);
    }
    if (declared.default !== undefined) field = withDefault(field, declared.default);
    field = { ...field, meaning, evidence };
    if (weightOf(field) > LIMITS.values || (field.bits ?? 0) > LIMITS.size * 8)
      throw new Misdeclared(keys, `it is too large: the limits are ${LIMITS.size} bytes and ${LIMITS.values} values`);
    this.places.set(field, keys);
    return field;
  }

  #kind(declared: FieldDeclaration, context: Context, name: string): Field {
    const { keys, meaning, evidence, tables } = context;
    const part = (key: string, inner: FieldDeclaration): Field =>
      this.#field(inner, { ...context, keys: [...keys, key] });
    const tableOf = (list: string): KeywordTable => {
      const table = tables.get(list);
      if (table === undefined) throw new Unsound(`"${list}" is not a keyword list earlier in its group`);
      return table;
    };
    switch (declared.type) {
      case "uint":
        return (declared.littleEndian === true ? uintLittleEndian : uint)(declared.bits, meaning, evidence);
      case "int":
        return int(declared.bits, meaning, evidence);
      case "flag":
        return flag(meaning, evidence);
      case "text": {
        const charset = declared.charset === undefined ? undefined : charsetOf(declared.charset, [...keys, "charset"]);
        return text(declared.length, meaning, evidence, { charset, pad: declared.pad });
      }
      case "bytes":
        return bytes(declared.length, meaning, evidence);
      case "content":
        return content(declared.length, meaning, evidence);
      case "group":
        return group(meaning, evidence, this.members(declared.fields, context));
      case "area":
        return area(meaning, evidence, declared, this.members(declared.fields, context));
      case "tagged": {
        const variants = byName(declared.variants, [...keys, "variants"], ({ fields }, keys) =>
          this.members(fields, { ...context, keys }),
        );
        return tagged(meaning, evidence, declared, variants);
      }
      case "array":
        return array(declared.count, part("item", declared.item));
      case "list":
        return list(part("prefix", declared.prefix) as Field<number>, part("item", declared.item));
      case "repeat":
        return repeat(part("item", declared.item), declared.until);
      case "optional":
        return optional(declared.when, part("part", declared.part));
      case "frontCoded":
        return frontCoded(meaning, evidence, declared, this.members(declared.fields, context));
      case "wordRecords": {
        const { words, recordWords } = declared;
        const views = declared.views.map((view, index) => {
          checkName(view.name, [...keys, "views", index, "name"]);
          const place = [...keys, "views", index, "charset"];
          return { ...view, charset: view.charset === undefined ? undefined : charsetOf(view.charset, place) };
        });
        return wordRecords(meaning, evidence, { words, recordWords, views }, part("control", declared.control));
      }
      case "backLinked": {
        const { size, used, origin, longest } = declared;
        const parts = this.members(declared.fields, context) as Parameters<typeof backLinked>[3];
        return backLinked(meaning, evidence, { size, used, origin, longest }, parts);
      }
      case "keywordList":
        tables.set(name, new KeywordTable({ end: declared.end, codes: declared.codes }));
        return keywordList(meaning, evidence, tableOf(name));
      case "keywordListEnd":
        return keywordListEnd(meaning, evidence, declared.list, tableOf(declared.list));
      case "keywordCall":
        return keywordCall(meaning, evidence, declared, tableOf(declared.list));
    }
  }
}
