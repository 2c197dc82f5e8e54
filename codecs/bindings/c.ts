import { storedField, type Field, type Fields } from "../field.ts";
import { printable } from "../json.ts";
import type { Layout } from "../layout.ts";
import type { Count } from "../terms.ts";
import { SUPPORT_HEADER, SUPPORT_HEADER_NAME } from "./c-support.ts";
import { codeIdentifiers, Inexpressible, layoutRemark, orRaw, remarkOn, snakeCase, type Target } from "./target.ts";

/** A position in bits: a constant, plus C expressions. */
interface Position {
  readonly bit: number;
  readonly terms: readonly string[];
}

interface Context {
  /** The accessors' names so far, without the structure's. */
  readonly path: string;
  /** How many array indexes the accessors take. */
  readonly depth: number;
  /** Where the enclosing room ends. */
  readonly end: Position;
  /** The C expression of each earlier integer in the group. */
  readonly earlier: Map<string, string>;
}

function expression({ bit, terms }: Position): string {
  if (terms.length === 0) return String(bit);
  return `${terms.join(" + ")}${bit === 0 ? "" : ` ${bit < 0 ? "-" : "+"} ${Math.abs(bit)}`}`;
}

function after(start: Position, count: number | string, bits: number): Position {
  return typeof count === "number"
    ? { ...start, bit: start.bit + count * bits }
    : { ...start, terms: [...start.terms, `${count} * ${bits}`] };
}

const comment = (text: string): string => `/* ${printable(text).replaceAll("*/", "* /").replaceAll("/*", "/ *")} */`;

class HeaderWriter {
  lines: string[] = [];
  readonly #prefix: string;

  constructor(
    private readonly layout: Layout,
    private readonly onRaw: (reason: string) => void,
  ) {
    this.#prefix = snakeCase(layout.name);
  }

  /** Writes the accessors of fields laid end to end, and returns where they end. */
  fields(fields: Fields, start: Position, outer: Omit<Context, "earlier">): Position {
    const earlier = new Map<string, string>();
    return Object.entries(fields).reduce((at, [name, field]) => {
      earlier.set(name, `platter_get(bytes, ${expression(at)}, ${field.bits})`);
      return this.#field(field, at, {
        ...outer,
        earlier,
        path: outer.path === "" ? snakeCase(name) : `${outer.path}_${snakeCase(name)}`,
      });
    }, start);
  }

  #field(field: Field, at: Position, context: Context): Position {
    const { shape, bits } = storedField(field);
    if (!("item" in shape)) this.lines.push("", comment(`${context.path}: ${remarkOn(field, this.layout)}`));
    switch (shape.kind) {
      case "integer":
      case "flag":
        for (const [code, name] of codeIdentifiers(field)) this.#define(`${context.path}_is_${name}`, code);
        this.#accessors(
          at,
          bits ?? 0,
          context,
          shape.kind === "flag" ? "" : shape.signed ? "_signed" : shape.littleEndian ? "_little" : "",
        );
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
      case "list":
        return this.#items(
          after(at, 1, shape.prefix.bits ?? 0),
          `platter_count(platter_get(bytes, ${expression(at)}, ${shape.prefix.bits}), 0)`,
          shape.item,
          context,
        );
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
    if ("option" in count) throw new Inexpressible(`the size of ${path} is given by an option`);
    if ("from" in count) return `platter_count(${earlier.get(count.from)}, ${count.plus ?? 0})`;
    return `((${expression(after(end, -count.leaving, 8))} - (${expression(at)})) / ${itemBits})`;
  }

  /** Text and bytes are arrays of codes. */
  #codes(at: Position, length: Count, width: number, context: Context): Position {
    const count = this.#count(length, at, width, context);
    if (at.terms.length === 0 && at.bit % 8 === 0 && width === 8) this.#define(`${context.path}_offset`, at.bit / 8);
    this.#counter(count, context);
    this.#accessors(after(at, `index${context.depth + 1}`, width), width, { ...context, depth: context.depth + 1 }, "");
    return after(at, count, width);
  }

  #items(at: Position, count: number | string, item: Field, context: Context): Position {
    if (item.bits === undefined) throw new Inexpressible(`the items of ${context.path} differ in size`);
    this.lines.push("");
    this.#counter(count, context);
    const depth = context.depth + 1;
    this.#field(item, after(at, `index${depth}`, item.bits), { ...context, depth, path: `${context.path}_item` });
    return after(at, count, item.bits);
  }

  /** A room as its bytes, and each way to read them. */
  #views(at: Position, length: Count, views: Readonly<Record<string, Fields>>, context: Context): Position {
    const end = this.#codes(at, length, 8, { ...context, path: `${context.path}_raw` });
    for (const [name, fields] of Object.entries(views)) {
      const path = name === "" ? context.path : `${context.path}_${snakeCase(name)}`;
      const written = this.lines.length;
      if (orRaw(context.path, this.onRaw, () => this.fields(fields, at, { ...context, path, end })) === undefined)
        this.lines.length = written;
    }
    return end;
  }

  #define(name: string, value: number): void {
    this.lines.push(`#define ${`${this.#prefix}_${name}`.toUpperCase()} ${value}`);
  }

  #counter(count: number | string, context: Context): void {
    this.#function("size_t", `count_${context.path}`, context, [], String(count));
  }

  #accessors(at: Position, bits: number, context: Context, form: "" | "_signed" | "_little"): void {
    const type = form === "_signed" ? "int64_t" : "uint64_t";
    const place = `bytes, ${expression(at)}, ${bits}`;
    this.#function(type, `get_${context.path}`, context, [], `platter_get${form}(${place})`);
    this.#function("int", `set_${context.path}`, context, [`${type} value`], `platter_set${form}(${place}, value)`);
  }

  #function(type: string, name: string, { depth }: Context, value: readonly string[], body: string): void {
    const indexes = Array.from({ length: depth }, (_, level) => `index${level + 1}`);
    const numbers = [...(Number.isNaN(this.layout.size) ? ["size"] : []), ...indexes];
    const parameters = [
      `${value.length > 0 ? "" : "const "}uint8_t *bytes`,
      ...numbers.map((number) => `size_t ${number}`),
      ...value,
    ];
    const unused = ["bytes", ...numbers]
      .filter((parameter) => !body.includes(parameter))
      .map((parameter) => `(void)${parameter}; `);
    this.lines.push(
      `static inline ${type} ${this.#prefix}_${name}(${parameters.join(", ")}) { ${unused.join("")}return ${body}; }`,
    );
  }
}

export const c: Target = {
  support: { [SUPPORT_HEADER_NAME]: SUPPORT_HEADER },
  fileName: (layout) => `${snakeCase(layout.name)}.h`,
  write(layout, fields, onRaw) {
    const writer = new HeaderWriter(layout, onRaw);
    const isFixed = !Number.isNaN(layout.size);
    const end = isFixed ? { bit: layout.root.bits ?? 0, terms: [] } : { bit: 0, terms: ["size * 8"] };
    writer.fields(fields, { bit: 0, terms: [] }, { path: "", depth: 0, end });
    const name = snakeCase(layout.name).toUpperCase();
    return [
      comment(`${layout.name}: ${layoutRemark(layout)}`),
      `#ifndef PLATTER_${name}_H\n#define PLATTER_${name}_H\n\n#include "${SUPPORT_HEADER_NAME}"\n`,
      isFixed
        ? `#define ${name}_SIZE ${layout.size}`
        : comment("Its size varies, so every accessor takes the structure's size in bytes."),
      ...writer.lines,
      "\n#endif\n",
    ].join("\n");
  },
};
