import { iso646 } from "../charsets.ts";
import { storedField, type Field, type Fields } from "../field.ts";
import type { Layout } from "../layout.ts";
import type { Count } from "../terms.ts";
import { codeIdentifiers, Inexpressible, layoutRemark, orRaw, remarkOn, snakeCase, type Target } from "./target.ts";
import { yaml, type Node } from "./yaml.ts";

function countExpression(count: Count, itemBits: number): number | string {
  if (typeof count === "number") return count;
  if ("option" in count) throw new Inexpressible(`a size is given by the option ${count.option}`);
  if ("leaving" in count) {
    const bytes = `_io.size - _io.pos${count.leaving === 0 ? "" : ` - ${count.leaving}`}`;
    return itemBits === 8 ? bytes : `(${bytes}) * 8 / ${itemBits}`;
  }
  const [name, plus] = [snakeCase(count.from), count.plus ?? 0];
  return plus === 0 ? name : plus > 0 ? `${name} + ${plus}` : `${name} > ${-plus} ? ${name} - ${-plus} : 0`;
}

const isBitField = ({ type }: Node): boolean => /^b\d+$/.test(String(type));

class KaitaiWriter {
  readonly types: Record<string, Node> = {};
  readonly enums: Record<string, Node> = {};

  constructor(
    private readonly layout: Layout,
    private readonly onRaw: (reason: string) => void,
  ) {}

  /** `aligned` says whether the first field surely starts on a byte boundary. */
  sequence(fields: Fields, path: string, aligned: boolean): Node[] {
    let spareBits = aligned ? 0 : NaN;
    const placed = Object.entries(fields).flatMap(([name, field]) => {
      const [id, isAligned] = [snakeCase(name), spareBits === 0];
      spareBits = (spareBits + (field.bits ?? (this.layout.declaration.words === undefined ? 0 : NaN))) % 8;
      return this.#attributes(id, field, path === "" ? id : `${path}_${id}`, isAligned).map((node) => ({
        node,
        isAligned,
      }));
    });
    // The compiler skips to the next byte between a bit field and a nested type, but not between two nested types.
    for (let at = placed.length - 2; at >= 0; at--) {
      const next = placed[at + 1];
      if (!isBitField(placed[at].node) || isBitField(next.node) || next.isAligned) continue;
      this.#nest(
        placed[at].node,
        placed.slice(at + 1).map(({ node }) => node),
      );
    }
    return placed.map(({ node }) => node);
  }

  /** Moves a bit field into a type of its own, as `value`. */
  #nest(node: Node, later: readonly Node[]): void {
    node.type = this.#define(`${String(node.enum ?? node.type)}_bits`, {
      seq: [{ id: "value", type: node.type, enum: node.enum }],
    });
    node.enum = undefined;
    for (const other of later) {
      for (const key of ["size", "repeat-expr"].filter((name) => typeof other[name] === "string")) {
        other[key] = String(other[key]).replace(new RegExp(`(?<![.\\w])${String(node.id)}\\b`, "g"), "$&.value");
      }
    }
  }

  #attributes(id: string, field: Field, path: string, aligned: boolean): Node[] {
    const { shape } = field;
    const doc = remarkOn(field, this.layout);
    if (!("item" in shape)) return [{ id, ...this.#single(field, path, aligned), doc }];
    const item = this.#item(
      shape.item,
      path,
      aligned && (shape.item.bits ?? 0) % 8 === 0 && ("prefix" in shape ? (shape.prefix.bits ?? 0) % 8 === 0 : true),
    );
    if (shape.kind === "array")
      return [{ id, ...item, repeat: "expr", "repeat-expr": countExpression(shape.count, shape.item.bits ?? 8), doc }];
    if (shape.kind === "list") {
      return [
        ...this.#attributes(`num_${id}`, shape.prefix, `num_${path}`, aligned),
        { id, ...item, repeat: "expr", "repeat-expr": `num_${id}`, doc },
      ];
    }
    if (shape.endsByValue) throw new Inexpressible(`the end of ${path} is found by code`);
    return [{ id, ...item, repeat: "eos", doc }];
  }

  /** An attribute cannot repeat twice, so an item that is itself a list gets a type of its own. */
  #item(item: Field, path: string, aligned: boolean): Node {
    const attributes = this.#attributes("items", item, `${path}_item`, aligned);
    if (attributes.length > 1 || "repeat" in attributes[0])
      return { type: this.#define(`${path}_list`, { seq: attributes }) };
    return Object.fromEntries(Object.entries(attributes[0]).filter(([key]) => key !== "id" && key !== "doc"));
  }

  #single(field: Field, path: string, aligned: boolean): Node {
    const { shape, bits } = storedField(field);
    switch (shape.kind) {
      case "integer":
        return this.#integer(field, path, aligned, shape);
      case "flag":
        return { type: "b1" };
      case "text": {
        const charset = shape.charset ?? this.layout.charset;
        if (charset.bits !== 8 || !aligned)
          return {
            type: `b${charset.bits}`,
            repeat: "expr",
            "repeat-expr": countExpression(shape.length, charset.bits),
          };
        // Few of Kaitai's runtimes know EBCDIC, so such text stays as bytes.
        return {
          ...(charset === iso646 && { type: "str", encoding: "ISO-8859-1" }),
          size: countExpression(shape.length, 8),
        };
      }
      case "bytes":
        return { size: countExpression(shape.length, 8) };
      case "group":
        return { type: this.#define(`${path}_type`, { seq: this.sequence(shape.fields, path, aligned) }) };
      case "area":
        return this.#views(countExpression(shape.length, 8), { fields: shape.fields }, path, aligned);
      case "tagged":
        if (bits === undefined) throw new Inexpressible(`the size of ${path} is chosen by code`);
        return this.#views(bits / 8, shape.variants, path, aligned);
      default:
        if (bits === undefined) throw new Inexpressible(`the size of ${path} is found by code`);
        return aligned && bits % 8 === 0
          ? { size: bits / 8 }
          : this.#integer(field, path, aligned, { signed: false, littleEndian: false });
    }
  }

  #integer(
    field: Field,
    path: string,
    aligned: boolean,
    { signed, littleEndian }: { signed: boolean; littleEndian: boolean },
  ): Node {
    const bits = field.bits ?? 0;
    const codes = codeIdentifiers(field);
    const isNative = aligned && [8, 16, 32].includes(bits);
    if (!isNative && (littleEndian || bits > 48))
      throw new Inexpressible(`${path} is an integer of ${bits} bits in a form that it lacks`);
    if (!isNative && (signed || bits > 32)) return { type: this.#wideInteger(bits, signed) };
    const type = isNative ? `${signed ? "s" : "u"}${bits / 8}${littleEndian && bits > 8 ? "le" : ""}` : `b${bits}`;
    if (codes.length === 0 || bits === 1) return { type };
    this.enums[`${path}_code`] = Object.fromEntries(codes);
    return { type, enum: `${path}_code` };
  }

  /** Bit fields have no sign, and stop at 32 bits in JavaScript, so the value is made from two halves. */
  #wideInteger(bits: number, signed: boolean): string {
    const [high, low] = [Math.ceil(bits / 2), Math.floor(bits / 2)];
    const upper = signed ? `(high >= ${2 ** (high - 1)} ? high - ${2 ** high} : high)` : "high";
    const seq = [
      { id: "high", type: `b${high}` },
      { id: "low", type: `b${low}` },
    ];
    return this.#define(`${signed ? "int" : "uint"}${bits}`, {
      seq,
      instances: { value: { value: `${upper} * ${2 ** low} + low` } },
    });
  }

  /** A room with its bytes as `raw`, and each way to read them as an instance, parsed only when asked for. */
  #views(size: number | string, views: Readonly<Record<string, Fields>>, path: string, aligned: boolean): Node {
    if (!aligned) throw new Inexpressible(`${path} is a union that may start inside a byte`);
    const instances = Object.entries(views).flatMap(([name, fields]) => {
      const inner = `${path}_${snakeCase(name)}`;
      const seq = orRaw(path, this.onRaw, () => this.sequence(fields, inner, true));
      return seq === undefined ? [] : [[snakeCase(name), { pos: 0, type: this.#define(`${inner}_type`, { seq }) }]];
    });
    return {
      size,
      type: this.#define(`${path}_type`, {
        seq: [{ id: "raw", "size-eos": true }],
        instances: Object.fromEntries(instances),
      }),
    };
  }

  #define(name: string, type: Node): string {
    this.types[name] = type;
    return name;
  }
}

export const kaitai: Target = {
  support: {},
  fileName: (layout) => `${snakeCase(layout.name)}.ksy`,
  write(layout, fields, onRaw) {
    const writer = new KaitaiWriter(layout, onRaw);
    const seq = writer.sequence(fields, "", true);
    const meta = {
      id: snakeCase(layout.name),
      title: layout.title,
      license: "MIT",
      "ks-version": "0.9",
      endian: "be",
      "bit-endian": "be",
    };
    return yaml({ meta, doc: layoutRemark(layout), seq, types: writer.types, enums: writer.enums });
  },
};
