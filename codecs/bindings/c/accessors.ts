// Functions that get and set one field in place, wherever its place can be worked out from counts alone.
import { storedField, type Field, type Fields } from "../../field.ts";
import type { Layout } from "../../layout.ts";
import type { Count } from "../../terms.ts";
import { codeIdentifiers, Inexpressible, orRaw, remarkOn, snakeCase } from "../target.ts";
import { comment, type GlobalNames } from "./names.ts";

/** A position in bits: a constant, plus C expressions. */
interface Position {
  readonly bit: number;
  readonly terms: readonly string[];
}

interface Context {
  /** The accessors' names so far, without the structure's. */
  readonly path: string;
  /** For each index that the accessors take, the test that it is in range. */
  readonly guards: readonly string[];
  /** Where the enclosing room ends. */
  readonly end: Position;
  /** Where what may be touched ends: the room, or the caller's bytes if they end first. */
  readonly limit: number | string;
  /** The C expression of each earlier integer in the group. */
  readonly earlier: Map<string, string>;
}

/** Each part of varying size doubles the expressions after it. */
const LONGEST_EXPRESSION = 8000;
const LONGEST_NAME = 63;

function expression({ bit, terms }: Position): string {
  if (terms.length === 0) return String(bit);
  const text = `${terms.join(" + ")}${bit === 0 ? "" : ` + ${bit}`}`;
  if (text.length > LONGEST_EXPRESSION) throw new Inexpressible("too many of its parts vary in size");
  return text;
}

function after(start: Position, count: number | string, bits: number): Position {
  return typeof count === "number"
    ? { ...start, bit: start.bit + count * bits }
    : { ...start, terms: [...start.terms, `(uint64_t)${count} * ${bits}`] };
}

/** The test that a field lies within the limit, unless that is certain. */
function withinTest(at: Position, bits: number, limit: number | string): string[] {
  const isCertain = at.terms.length === 0 && typeof limit === "number" && at.bit + bits <= limit;
  return isCertain ? [] : [`platter_within(${expression(at)}, ${bits}, ${limit})`];
}

function formOf({ shape }: Field): "" | "_signed" | "_little" {
  return shape.kind !== "integer" ? "" : shape.signed ? "_signed" : shape.littleEndian ? "_little" : "";
}

/** An integer that may count something; 0 if it lies past the limit. */
function storedNumber(field: Field, at: Position, limit: number | string): string | undefined {
  if (field.shape.kind !== "integer" && field.shape.kind !== "custom") return undefined;
  const value = `(uint64_t)platter_get${formOf(field)}(bytes, ${expression(at)}, ${field.bits})`;
  return withinTest(at, field.bits ?? 0, limit).map((test) => `(${test} ? ${value} : 0)`)[0] ?? value;
}

/** A definition, whose name is claimed once it is sure to be kept. */
interface Entry {
  readonly stem: string;
  readonly path: string;
  lineFor(name: string): string;
}

class AccessorWriter {
  readonly entries: (string | Entry)[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly prefix: string,
  ) {}

  /** Writes the accessors of fields laid end to end, and returns where they end. */
  fields(fields: Fields, start: Position, outer: Omit<Context, "earlier">): Position {
    const earlier = new Map<string, string>();
    return Object.entries(fields).reduce((at, [name, field]) => {
      const number = field.bits === undefined ? undefined : storedNumber(storedField(field), at, outer.limit);
      if (number !== undefined) earlier.set(name, number);
      return this.#field(field, at, {
        ...outer,
        earlier,
        path: outer.path === "" ? snakeCase(name) : `${outer.path}_${snakeCase(name)}`,
      });
    }, start);
  }

  #field(field: Field, at: Position, context: Context): Position {
    const stored = storedField(field);
    const { shape, bits } = stored;
    if (!("item" in shape)) this.entries.push("", comment(`${context.path}: ${remarkOn(field, this.layout)}`));
    switch (shape.kind) {
      case "integer":
      case "flag":
        for (const [code, name] of codeIdentifiers(field)) this.#define(`${context.path}_is_${name}`, code);
        this.#accessors(at, bits ?? 0, context, formOf(stored));
        return after(at, 1, bits ?? 0);
      case "text":
      case "bytes":
        return this.#codes(at, shape.length, shape.kind === "text" ? (shape.charset?.bits ?? 8) : 8, context);
      case "group":
        return this.fields(shape.fields, at, context);
      case "area":
        return this.#views(at, shape.length, { "": shape.fields }, context);
      case "tagged":
        if (bits === undefined) throw new Inexpressible(`the size of ${context.path} is chosen by code`);
        return this.#views(at, bits / 8, shape.variants, context);
      case "array":
        return this.#items(at, this.#count(shape.count, at, shape.item.bits ?? 8, context), shape.item, context);
      case "list": {
        const count = storedNumber(storedField(shape.prefix), at, context.limit);
        if (count === undefined) throw new Inexpressible(`the length of ${context.path} is not an integer`);
        return this.#items(after(at, 1, shape.prefix.bits ?? 0), `platter_count(${count}, 0)`, shape.item, context);
      }
      case "repeat":
        if (shape.endsByValue) throw new Inexpressible(`the end of ${context.path} is found by code`);
        return this.#items(at, this.#count({ leaving: 0 }, at, shape.item.bits ?? 8, context), shape.item, context);
      default:
        if (bits === undefined) throw new Inexpressible(`the size of ${context.path} is found by code`);
        if (bits % 8 === 0) return this.#codes(at, bits / 8, 8, context);
        if (bits > 48) throw new Inexpressible(`${context.path} is too wide for one integer`);
        this.#accessors(at, bits, context, "");
        return after(at, 1, bits);
    }
  }

  #count(count: Count, at: Position, itemBits: number, { earlier, end, path }: Context): number | string {
    if (typeof count === "number") return count;
    if ("leaving" in count)
      return `platter_left(${expression(at)}, ${itemBits}, ${count.leaving * 8}, ${expression(end)})`;
    if ("option" in count || !earlier.has(count.from))
      throw new Inexpressible(`the size of ${path} is not a stored integer`);
    return `platter_count(${earlier.get(count.from)}, ${count.plus ?? 0})`;
  }

  /** Text and bytes are arrays of codes. */
  #codes(at: Position, length: Count, width: number, context: Context): Position {
    const count = this.#count(length, at, width, context);
    if (at.terms.length === 0 && at.bit % 8 === 0 && width === 8) this.#define(`${context.path}_offset`, at.bit / 8);
    const inner = this.#counter(at, count, width, context);
    this.#accessors(after(at, `index${inner.guards.length}`, width), width, inner, "");
    return after(at, count, width);
  }

  #items(at: Position, count: number | string, item: Field, context: Context): Position {
    if (item.bits === undefined) throw new Inexpressible(`the items of ${context.path} differ in size`);
    this.entries.push("");
    const inner = this.#counter(at, count, item.bits, context);
    this.#field(item, after(at, `index${inner.guards.length}`, item.bits), { ...inner, path: `${context.path}_item` });
    return after(at, count, item.bits);
  }

  /** A room as its bytes, and each way to read them that accessors can follow. */
  #views(at: Position, length: Count, views: Readonly<Record<string, Fields>>, context: Context): Position {
    const end = this.#codes(at, length, 8, { ...context, path: `${context.path}_raw` });
    const isCertain = withinTest(end, 0, context.limit).length === 0;
    const limit = isCertain ? end.bit : `platter_least(${expression(end)}, ${context.limit})`;
    for (const [name, fields] of Object.entries(views)) {
      const path = name === "" ? context.path : `${context.path}_${snakeCase(name)}`;
      const written = this.entries.length;
      if (orRaw(path, String, () => this.fields(fields, at, { ...context, path, end, limit })) === undefined)
        this.entries.length = written;
    }
    return end;
  }

  #define(path: string, value: number): void {
    this.entries.push({
      stem: this.prefix.toUpperCase(),
      path: path.toUpperCase(),
      lineFor: (name) => `#define ${name} ${value}`,
    });
  }

  /** Counts only the items that are there. Gives the context of an item. */
  #counter(at: Position, count: number | string, bits: number, context: Context): Context {
    const isCertain = typeof count === "number" && withinTest(at, count * bits, context.limit).length === 0;
    const there = isCertain
      ? String(count)
      : `platter_least(${count}, platter_left(${expression(at)}, ${bits || 1}, 0, ${context.limit}))`;
    this.#function("size_t", "count", context, [], isCertain ? there : `(size_t)${there}`, []);
    return {
      ...context,
      guards: [...context.guards, there === "0" ? "0" : `index${context.guards.length + 1} < ${there}`],
    };
  }

  #accessors(at: Position, bits: number, context: Context, form: "" | "_signed" | "_little"): void {
    const type = form === "_signed" ? "int64_t" : "uint64_t";
    const place = `bytes, ${expression(at)}, ${bits}`;
    // An index that is in range leads to an item that is all there.
    const tests = context.guards.length > 0 && !place.includes("platter_") ? [] : withinTest(at, bits, context.limit);
    this.#function(type, "get", context, [], `platter_get${form}(${place})`, tests);
    this.#function("int", "set", context, [`${type} value`], `platter_set${form}(${place}, value)`, tests);
  }

  #function(
    type: string,
    verb: string,
    { path, guards }: Context,
    value: readonly string[],
    result: string,
    tests: readonly string[],
  ): void {
    const numbers = [
      ...(Number.isNaN(this.layout.size) ? ["size"] : []),
      ...guards.map((_, level) => `index${level + 1}`),
    ];
    const parameters = [
      `${value.length > 0 ? "" : "const "}uint8_t *bytes`,
      ...numbers.map((number) => `size_t ${number}`),
      ...value,
    ];
    const test = [...guards, ...tests].join(" && ");
    const body = test === "" ? result : `${test} ? ${result} : ${verb === "set" ? -1 : 0}`;
    const unused = ["bytes", ...numbers]
      .filter((name) => !new RegExp(`\\b${name}\\b`).test(body))
      .map((name) => `(void)${name}; `);
    const lineFor = (name: string): string =>
      `static inline ${type} ${name}(${parameters.join(", ")}) { ${unused.join("")}return ${body}; }`;
    this.entries.push({ stem: `${this.prefix}_${verb}`, path, lineFor });
  }
}

/** Throws `Inexpressible` if the place of some field cannot be worked out. */
export function accessorLines(layout: Layout, fields: Fields, prefix: string, names: GlobalNames): string[] {
  const writer = new AccessorWriter(layout, prefix);
  const unit = layout.declaration.words === undefined ? 8 : 36;
  const limit = layout.root.bits ?? (unit === 8 ? "(uint64_t)size * 8" : "(uint64_t)size * 8 / 36 * 36");
  const end = typeof limit === "number" ? { bit: limit, terms: [] } : { bit: 0, terms: [limit] };
  writer.fields(fields, { bit: 0, terms: [] }, { path: "", guards: [], end, limit });
  const aliases: string[] = [];
  const lines = writer.entries.map((entry) => {
    if (typeof entry === "string") return entry;
    const [name, whole] = [names.claim(entry.stem, entry.path), `${entry.stem}_${entry.path}`];
    if (whole.length > LONGEST_NAME) aliases.push(`#define ${names.claimWhole(whole)} ${name}`);
    return entry.lineFor(name);
  });
  const remark = comment("Whole names for those that were shortened, since C99 need only tell 63 characters apart.");
  return aliases.length === 0 ? lines : [...lines, "", remark, "#ifndef PLATTER_NO_LONG_NAMES", ...aliases, "#endif"];
}
