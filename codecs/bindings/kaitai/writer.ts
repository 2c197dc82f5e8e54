// A layout's fields as the attributes of a .ksy file.
import { iso646 } from "../../charsets.ts";
import { consultedBy, storedField, type Field, type Fields, type Shape } from "../../field.ts";
import { array } from "../../fields/sequences.ts";
import type { Layout } from "../../layout.ts";
import type { Conditions, Count } from "../../terms.ts";
import { codeIdentifiers, Inexpressible, remarkOn, snakeCase, type Scope } from "../target.ts";
import { Definitions, idScope, safeText } from "./definitions.ts";
import type { Attribute, Attributes, Expressions } from "./expressions.ts";
import {
  inside,
  isBitField,
  isNativeInteger,
  isRunOfCodes,
  itemPhase,
  needsOwnType,
  roomExpression,
  shiftOf,
  type Place,
} from "./places.ts";
import type { Node } from "./yaml.ts";

/** How a field is read: its attribute without the id, and what an expression must know to reach its value. */
export interface Reading extends Omit<Attribute, "field" | "access"> {
  readonly node: Node;
  readonly steps?: string;
}

/** Writes the kinds of field that the writer leaves alone; undefined for one that stays as bytes. */
export type FormWriter = (field: Field, place: Place, writer: KaitaiWriter) => Reading | undefined;

const NOTES: Partial<Record<Shape["kind"], string>> = {
  backLinked: "Kaitai cannot search, so this is given as bytes.",
  frontCoded: "Each key is given as stored: only its end, whose start is that of the key before.",
  keywordList: "The last entry is the end mark.",
};

interface Entry {
  readonly key: string;
  readonly id: string;
  readonly field: Field;
  readonly doc: string;
}

/** Some languages work a count out again for each item, so one that depends on the position becomes an instance. */
function withSettledCount(node: Node, idFor: () => string, instances: Record<string, Node>): Node {
  const value = node["repeat-expr"];
  if (typeof value !== "string" || !value.includes("_io.pos")) return node;
  const id = idFor();
  instances[id] = { value };
  return { ...node, "repeat-expr": id };
}

export class KaitaiWriter {
  readonly definitions = new Definitions();

  constructor(
    readonly layout: Layout,
    readonly expressions: Expressions,
    private readonly writeForm: FormWriter,
    readonly onRaw: (reason: string) => void,
  ) {}

  /** A type with the fields laid end to end. */
  sequence(fields: Fields, start: Place, ids: Scope = idScope()): { type: Node; members: Attributes } {
    const [seq, instances, attributes] = [new Array<Node>(), {} as Record<string, Node>, new Map<string, Attribute>()];
    const entries = this.#entries(fields, ids);
    const places: Place[] = [];
    entries.reduce((place, { id, field }) => {
      places.push({ ...place, path: start.path === "" ? id : `${start.path}_${id}`, earlier: { attributes, way: "" } });
      return { ...place, phase: (place.phase + shiftOf(field)) % 8, bit: place.bit + (field.bits ?? NaN) };
    }, start);
    for (let at = entries.length - 1; at >= 0; at--) {
      const next = places.at(at + 1);
      const isBeforeType =
        next !== undefined &&
        next.phase !== 0 &&
        (next.wrapsBits === true || !isBitField(entries[at + 1].field, next.phase));
      places[at] = { ...places[at], wrapsBits: isBeforeType && isBitField(entries[at].field, places[at].phase) };
    }
    for (const [at, { key, id, field, doc }] of entries.entries()) {
      if (field.shape.kind === "keywordCall") continue;
      const { node, steps = "", ...traits } = this.reading(field, places[at]);
      attributes.set(key, { field, access: id + steps, ...traits });
      const isChosenEnd =
        start.path === "" && at === entries.length - 1 && ["tagged", "optional"].includes(field.shape.kind);
      if (isChosenEnd && field.bits === undefined && places[at].bit % 8 === 0 && !start.isInWords) {
        const value = ids.claim(`${id}_value`);
        seq.push({
          id,
          size: "_io.size - _io.pos",
          doc: `${doc} These are the bytes from here on; ${value} reads them.`,
        });
        instances[value] = { pos: places[at].bit / 8, ...node, doc };
      } else if ("value" in node) instances[id] = { ...node, doc };
      else seq.push({ id, ...withSettledCount(node, () => ids.claim(`num_${id}`), instances), doc });
    }
    return { type: { seq, instances }, members: attributes };
  }

  /** A list is a count and an array. */
  #entries(fields: Fields, ids: Scope): Entry[] {
    const docOf = (field: Field): string =>
      safeText(`${remarkOn(field, this.layout).replace(/\.?$/, ".")} ${NOTES[field.shape.kind] ?? ""}`.trim());
    const named = Object.entries(fields).map(([key, field]) => ({
      key,
      id: ids.claim(snakeCase(key)),
      field,
      doc: docOf(field),
    }));
    return named.flatMap((entry) => {
      const { shape } = entry.field;
      if (shape.kind !== "list") return entry;
      const id = ids.claim(`num_${entry.id}`);
      const key = `\0${id}`;
      return [
        { key, id, field: shape.prefix, doc: docOf(shape.prefix) },
        { ...entry, field: array({ from: key }, shape.item) },
      ];
    });
  }

  count(count: Count, item: number | string, place: Place): number | string {
    if (typeof count === "number" || !("leaving" in count)) return this.expressions.count(count, place.earlier);
    if (place.phase !== 0 || place.isInWords) return `(${roomExpression(place)} - ${count.leaving * 8}) / ${item}`;
    const bytes = `_io.size - _io.pos${count.leaving === 0 ? "" : ` - ${count.leaving}`}`;
    return item === 8 ? bytes : `(${bytes}) * 8 / ${item}`;
  }

  reading(field: Field, place: Place): Reading {
    const stored = storedField(field);
    const { shape, bits } = stored;
    switch (shape.kind) {
      case "integer":
        return this.#integer(field, place, shape);
      case "flag":
        return this.#bitField("b1", undefined, place);
      case "text": {
        const charset = shape.charset ?? this.layout.charset;
        const count = this.count(shape.length, charset.bits, place);
        if (!isRunOfCodes(field, place.phase)) {
          const isString = charset === iso646;
          return { node: { ...(isString && { type: "str", encoding: "ISO-8859-1" }), size: count }, isString };
        }
        const { node, steps } = this.#bitField(`b${charset.bits}`, undefined, place);
        return { node: { ...node, repeat: "expr", "repeat-expr": count }, codeSteps: steps };
      }
      case "bytes":
        return { node: { size: this.count(shape.length, 8, place) } };
      case "group": {
        const { type, members } = this.sequence(shape.fields, place);
        return { node: { type: this.definitions.type(`${place.path}_type`, type) }, members };
      }
      case "array": {
        const count = this.count(shape.count, shape.item.bits ?? this.expressions.width(shape.item) ?? 8, place);
        return { node: { ...this.item(shape.item, place).node, repeat: "expr", "repeat-expr": count } };
      }
      case "repeat":
        if (shape.endsByValue && shape.until === undefined)
          throw new Inexpressible(`the end of ${place.path} is found by code`);
        return this.repeated(shape.item, shape.until, place);
      default: {
        const form = this.writeForm(stored, place, this);
        if (form !== undefined) return form;
        if (bits === undefined) throw new Inexpressible(`the size of ${place.path} is found by code`);
        if (place.phase === 0 && bits % 8 === 0) return { node: { size: bits / 8 } };
        return this.#integer(field, place, { signed: false, littleEndian: false });
      }
    }
  }

  /** One of several, or with `isOnly` one that may be absent. */
  item(item: Field, outer: Place, isOnly: boolean = false): Reading {
    const place = {
      ...outer,
      path: `${outer.path}_item`,
      phase: itemPhase(item, outer.phase),
      bit: isOnly ? outer.bit : NaN,
    };
    if (!needsOwnType(item, place.phase)) return this.reading(item, place);
    const within = inside(place);
    if (item.shape.kind === "list") {
      if (consultedBy(item)?.length !== 0)
        throw new Inexpressible(`the items of ${place.path} depend on a field outside its list`);
      return {
        node: {
          type: this.definitions.type(
            `${outer.path}_list`,
            this.sequence({ items: item }, { ...within, path: outer.path }).type,
          ),
        },
      };
    }
    const { node, ...traits } = this.reading(item, within);
    const instances = {};
    const seq = [{ id: "items", ...withSettledCount(node, () => "num_items", instances) }];
    return {
      ...traits,
      node: { type: this.definitions.type(`${outer.path}_list`, { seq, instances }) },
      steps: ".items",
    };
  }

  repeated(item: Field, until: Conditions | undefined, place: Place): Reading {
    const { node, steps = "", ...traits } = this.item(item, place);
    if (until !== undefined) {
      const test = this.expressions.test(
        until,
        { attributes: new Map(), way: "" },
        { field: item, access: `_${steps}`, ...traits },
      );
      return { node: { ...node, repeat: "until", "repeat-until": test } };
    }
    if (!place.isInWords) return { node: { ...node, repeat: "eos" } };
    if (item.bits === undefined)
      throw new Inexpressible(`the items of ${place.path} differ in size, and run to the last word`);
    return { node: { ...node, repeat: "expr", "repeat-expr": this.count({ leaving: 0 }, item.bits, place) } };
  }

  #bitField(type: string, codes: string | undefined, { wrapsBits }: Place): Reading {
    const isEnum = codes !== undefined;
    if (wrapsBits !== true) return { node: { type, enum: codes }, isEnum };
    const own = this.definitions.sharedType(`${codes ?? type}_bits`, { seq: [{ id: "value", type, enum: codes }] });
    return { node: { type: own }, steps: ".value", isEnum };
  }

  #integer(field: Field, place: Place, { signed, littleEndian }: { signed: boolean; littleEndian: boolean }): Reading {
    const { bits = 0 } = field;
    const isNative = isNativeInteger(bits, place.phase);
    if (bits > 48) throw new Inexpressible(`${place.path} is too wide for one integer`);
    if (!isNative && (littleEndian || signed || bits > 32)) {
      const type = littleEndian
        ? this.definitions.littleEndianInteger(bits)
        : this.definitions.wideInteger(bits, signed);
      return { node: { type }, steps: ".value", isComputed: true };
    }
    const named = codeIdentifiers(field);
    const codes = named.length === 0 || bits === 1 ? undefined : this.definitions.enum(`${place.path}_code`, named);
    if (!isNative) return this.#bitField(`b${bits}`, codes, place);
    return {
      node: { type: `${signed ? "s" : "u"}${bits / 8}${littleEndian && bits > 8 ? "le" : ""}`, enum: codes },
      isEnum: codes !== undefined,
    };
  }
}
