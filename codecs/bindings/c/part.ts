// What the writers of a struct's members share.
import type { Charset } from "../../charset.ts";
import { valuesOf } from "../../conditions.ts";
import { isDeclared, storedField, type Field } from "../../field.ts";
import type { Layout } from "../../layout.ts";
import { isWithin } from "../../ranges.ts";
import type { Condition, Conditions, Count } from "../../terms.ts";
import {
  codesOfValue,
  Inexpressible,
  numberedOptions,
  optionNumber,
  snakeCase,
  type NumberedOption,
} from "../target.ts";
import { charsetFunction, hostValues } from "./charsets.ts";
import { block, stringLiteral, type GlobalNames } from "./names.ts";

/** One member of a struct. `at` is its C expression; the statements move `cursor`. */
export interface Part {
  declare(name: string): string[];
  read(at: string): string[];
  write(at: string): string[];
  /** What must be done to a member that is all zeroes, to give it its default. */
  init(at: string): string[];
  /** For a group: its type, and its members by key. */
  readonly type?: string;
  readonly members?: ReadonlyMap<string, Member>;
  /** For a keyword list: the function that gives a code's size of data, which is 0 for an end mark, and its own mark. */
  readonly keywords?: { readonly sizeOf: string; readonly end: string };
}

export interface Member {
  readonly name: string;
  readonly field: Field;
  readonly part: Part;
}

/** The earlier fields of a group, as C expressions. */
export interface Siblings {
  /** An `int64_t`. */
  number(key: string): string;
  test(condition: Extract<Condition, { field: unknown }>): string;
}

export interface Place {
  /** For the names of its types and constants. */
  readonly path: string;
  readonly siblings: Siblings;
  readonly earlier?: ReadonlyMap<string, Member>;
}

export type PartMaker = (field: Field, place: Place) => Part;

/** One header in the making. */
export class Header {
  readonly lines: string[] = [];
  readonly options: readonly NumberedOption[];
  #variables = 0;

  constructor(
    readonly layout: Layout,
    readonly prefix: string,
    readonly names: GlobalNames,
    private readonly charsets: Map<Charset, string>,
  ) {
    this.options = numberedOptions(layout);
  }

  name(path: string): string {
    return this.names.claim(this.prefix, path);
  }

  constant(path: string): string {
    return this.names.constant(this.prefix, path);
  }

  /** A local variable that hides no other. */
  variable(stem: string): string {
    return `${stem}${++this.#variables}`;
  }

  /** Without a set of its own, text is in that of the layout or the options. */
  charset(charset: Charset | undefined): string {
    if (charset === undefined) return "cursor->charset";
    if (!this.charsets.has(charset)) {
      const name = this.name(`charset_${snakeCase(charset.name)}`);
      this.charsets.set(charset, name);
      this.lines.push(...charsetFunction(name, charset));
    }
    return `${this.charsets.get(charset)}()`;
  }

  optionIndex(name: string): number {
    return this.options.findIndex((option) => option.name === name);
  }

  /** A count to read or, where `isWriting`, the room to fill: -1 if the value decides. */
  count(count: Count, unit: number | string, { siblings }: Place, isWriting: boolean = false): string {
    if (typeof count === "number") return String(count);
    if ("from" in count) return `platter_plus(${siblings.number(count.from)}, ${count.plus ?? 0})`;
    if ("option" in count) return `platter_option(cursor, ${this.optionIndex(count.option)}, ${count.plus ?? 0})`;
    return `platter_${isWriting ? "stated_" : ""}room(cursor, ${count.leaving}, ${unit})`;
  }

  test(conditions: Conditions, siblings: Siblings): string {
    const tests = conditions.map((condition) => {
      if (!("option" in condition)) return siblings.test(condition);
      const index = this.optionIndex(condition.option);
      const numbers = valuesOf(condition).flatMap((value) => optionNumber(this.options[index], value) ?? []);
      return anyOf(
        condition,
        numbers.map((number) => `cursor->options[${index}] == ${number}`),
      );
    });
    return tests.join(" && ") || "true";
  }

  /** The members of the struct at `at`, which ends with `.` or `->`. */
  siblings(members: ReadonlyMap<string, Member>, at: string): Siblings {
    return {
      number(key) {
        const { name, field } = members.get(key) as Member;
        return numberOf(field, at + name);
      },
      test: (condition) => {
        const [first, ...rest] = [condition.field].flat();
        const member = members.get(first) as Member;
        return this.testOf(condition, member, at + member.name, rest);
      },
    };
  }

  /** Tests what lies at the end of a path from a member. */
  testOf(condition: Condition, { field, part }: Omit<Member, "name">, at: string, path: readonly string[]): string {
    const inner = part.members?.get(path[0]);
    if (inner !== undefined) return this.testOf(condition, inner, `${at}.${inner.name}`, path.slice(1));
    const { shape, bits = 0 } = storedField(field);
    const tests = valuesOf(condition).flatMap((value) => {
      if (shape.kind === "flag") return value === true ? at : `!${at}`;
      if (shape.kind === "integer") {
        const least = shape.signed ? -(2 ** (bits - 1)) : 0;
        return isWithin(value as number, least, least + 2 ** bits - 1) ? `${at} == ${value}` : [];
      }
      const codes = codesOfValue(field, value, this.layout.charset);
      if (codes === undefined) return [];
      const isSame = (member: string, bytes: number[]): string =>
        `memcmp(${member}, ${stringLiteral(bytes)}, ${bytes.length}) == 0`;
      if (shape.kind !== "text") return isSame(at, codes);
      const hosts = hostValues(shape.charset ?? this.layout.charset);
      const [low, high] = [0, 8].map((shift) => codes.map((code) => (hosts[code] >> shift) & 0xff));
      return isWide(shape.charset)
        ? `(${isSame(`${at}.text`, low)} && ${isSame(`${at}.high`, high)})`
        : isSame(at, low);
    });
    return anyOf(condition, tests);
  }
}

function anyOf(condition: Condition, tests: readonly string[]): string {
  const any = [...new Set(tests)].join(" || ") || "false";
  return "is" in condition ? (tests.length > 1 ? `(${any})` : any) : `!(${any})`;
}

export function isWide(charset: Charset | undefined): boolean {
  return (charset?.bits ?? 8) > 8;
}

export function isDigits({ shape }: Field): boolean {
  return shape.kind === "enumeration"
    ? isDigits(shape.base)
    : shape.kind === "interpreted" && shape.conversion?.name === "digits";
}

/** The value of a member that counts, as an `int64_t`. */
export function numberOf(field: Field, at: string): string {
  if (isDigits(field)) return `platter_digit_count(cursor, ${at}.value)`;
  if (field.shape.kind !== "integer" || !isDeclared(field)) throw new Inexpressible("a length is worked out by code");
  return `(int64_t)${at}`;
}

/** A struct with no name, as a member. */
export function structOf(name: string, members: readonly string[]): string[] {
  return block("struct", members, `} ${name};`);
}

/** The statements, with `cursor` pointing at the cursor `other` for their length. */
export function through(other: string, lines: readonly string[]): string[] {
  return [`platter_cursor *outer_${other} = cursor;`, `cursor = &${other};`, ...lines, `cursor = outer_${other};`];
}
