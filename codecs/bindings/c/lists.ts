// Members that are lists. One whose length varies is walked with its `_next` function, so nothing is allocated.
import { partsOf, storedField, type Field, type Shape } from "../../field.ts";
import { isStated } from "../../fields/count.ts";
import type { Conditions } from "../../terms.ts";
import { Inexpressible } from "../target.ts";
import { block, comment, functionLines } from "./names.ts";
import { numberOf, type Header, type Part, type PartMaker, type Place, type Siblings } from "./part.ts";

/** An item with a struct type, and whatever it keeps from one item to the next. */
export interface Item {
  readonly type: string;
  /** The statements have `value`, the item, and `list`. */
  readonly read: readonly string[];
  readonly write: readonly string[];
  readonly state?: readonly string[];
  /** What it needs to know of the fields before the list. */
  readonly captured?: readonly string[];
}

/** How a list ends. `walk` is the list so far, and `item` its latest item. */
export interface Ending {
  readonly before?: readonly string[];
  goesOn(walk: string): string;
  isLast?(item: string): string;
}

export function listPart(item: Item, { before = [], goesOn, isLast }: Ending, path: string, header: Header): Part {
  const { state = [], captured = [] } = item;
  const [type, next, readItem, writeItem] = ["list", "next", "read_item", "write_item"].map((word) =>
    header.name(`${path}_${word}`),
  );
  const members = [
    `const ${item.type} *items; ${comment("For pack. After unpack it is NULL, and the items are still in the input")}`,
    "size_t count;",
    "platter_cursor stored;",
    ...(captured.length > 0 ? [`int64_t known[${captured.length}];`] : []),
    ...state,
  ];
  header.lines.push(
    "",
    ...block("typedef struct", members, `} ${type};`),
    ...functionLines(
      "void",
      readItem,
      ["platter_cursor *cursor", `${type} *list`, `${item.type} *value`],
      ["memset(value, 0, sizeof *value);", ...item.read],
    ),
    ...functionLines(
      "void",
      writeItem,
      ["platter_cursor *cursor", `${type} *list`, `const ${item.type} *value`],
      item.write,
    ),
    "",
    comment("Takes the next item off a list, so give it a copy. False at the end."),
    ...functionLines(
      "bool",
      next,
      [`${type} *list`, `${item.type} *value`],
      [
        "if (list->count == 0) return false;",
        "list->count--;",
        "if (list->items != NULL) *value = *list->items++;",
        `else ${readItem}(&list->stored, list, value);`,
        "return list->items != NULL || list->stored.error == PLATTER_OK;",
      ],
    ).slice(1),
  );
  const [walk, rest, one, start] = ["walk", "rest", "item", "start"].map((stem) => header.variable(stem));
  const opening = [
    `${type} ${walk};`,
    `${item.type} ${one};`,
    `memset(&${walk}, 0, sizeof ${walk});`,
    ...captured.map((known, index) => `${walk}.known[${index}] = ${known};`),
  ];
  return {
    declare: (name) => [`${type} ${name};`],
    read: (at) =>
      block("", [
        ...opening,
        ...before,
        `${walk}.stored = *cursor;`,
        `${at} = ${walk};`,
        ...block(`while (cursor->error == PLATTER_OK && ${goesOn(walk)})`, [
          `uint64_t ${start} = cursor->bit;`,
          `${readItem}(cursor, &${walk}, &${one});`,
          `if (cursor->bit == ${start}) platter_fail(cursor, PLATTER_MALFORMED);`,
          `${walk}.count++;`,
          ...(isLast === undefined ? [] : [`if (${isLast(one)}) break;`]),
        ]),
        `${at}.count = ${walk}.count;`,
      ]),
    write: (at) =>
      block("", [
        `${type} ${rest} = ${at};`,
        ...opening,
        ...block(`while (cursor->error == PLATTER_OK && ${next}(&${rest}, &${one}))`, [
          `${walk}.count = ${rest}.count;`,
          `${writeItem}(cursor, &${walk}, &${one});`,
        ]),
        `if (${rest}.items == NULL) platter_fail(cursor, ${rest}.stored.error);`,
      ]),
    init: () => [],
  };
}

/** An item that is no group is the member `value` of a struct. */
function itemOf(
  field: Field,
  place: Place,
  header: Header,
  partOf: PartMaker,
): Item & { part: Part; within(item: string): string } {
  const captured: string[] = [];
  const known = (expression: string): string => `list->known[${captured.push(expression) - 1}]`;
  const siblings: Siblings = {
    number: (key) => known(place.siblings.number(key)),
    test: (condition) => `${known(`(${place.siblings.test(condition)})`)} != 0`,
  };
  const path = `${place.path}_item`;
  const part = partOf(field, { ...place, path, siblings });
  const type = part.type ?? header.name(path);
  if (part.type === undefined) header.lines.push("", ...block("typedef struct", part.declare("value"), `} ${type};`));
  const within = (item: string): string => (part.type === undefined ? `${item}.value` : item);
  const at = part.type === undefined ? "value->value" : "*value";
  return { type, part, within, captured, read: part.read(at), write: part.write(at) };
}

/** A field's width once the options are known; undefined if the data decides it. */
function widthExpression(field: Field, header: Header): string | undefined {
  const { bits, shape } = storedField(field);
  if (bits !== undefined) return String(bits);
  const parts = partsOf(field).map((part) => widthExpression(part, header));
  const count =
    "length" in shape ? shape.length : "count" in shape ? shape.count : shape.kind === "group" ? 1 : undefined;
  if (count === undefined || !isStated(count)) return undefined;
  const each =
    "length" in shape
      ? String(shape.kind === "text" ? (shape.charset?.bits ?? 8) : 8)
      : parts.includes(undefined)
        ? undefined
        : `(${parts.join(" + ")})`;
  return each && `(uint64_t)${header.count(count, 8, {} as Place)} * ${each}`;
}

function fixedArrayPart(count: number, item: Part, header: Header): Part {
  const index = header.variable("index");
  const each = (step: "read" | "write" | "init") => (at: string) => {
    const lines = count === 0 ? [] : item[step](`${at}[${index}]`);
    return lines.length === 0 ? [] : block(`for (size_t ${index} = 0; ${index} < ${count}; ${index}++)`, lines);
  };
  return {
    declare: (name) => item.declare(`${name}[${Math.max(count, 1)}]`),
    read: each("read"),
    write: each("write"),
    init: each("init"),
  };
}

export function arrayPart(
  { count, item: field }: Extract<Shape, { kind: "array" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  if (typeof count === "number")
    return fixedArrayPart(count, partOf(field, { ...place, path: `${place.path}_item` }), header);
  const item = itemOf(field, place, header, partOf);
  const unit = "leaving" in count ? (widthExpression(field, header) ?? 8) : 8;
  const [wanted, padding, blank, fill] = ["count", "padding", "blank", "fill"].map((stem) => header.variable(stem));
  const before = [`int64_t ${wanted} = ${header.count(count, unit, place)};`];
  const list = listPart(item, { before, goesOn: (walk) => `(int64_t)${walk}.count < ${wanted}` }, place.path, header);
  const room = header.count(count, unit, place, true);
  if ("from" in count)
    return { ...list, write: (at) => [`platter_padding(cursor, ${at}.count, ${room}, false);`, ...list.write(at)] };
  const writeBlanks = (at: string): string[] => [
    `${item.type} ${blank};`,
    ...list.declare(fill),
    `memset(&${blank}, 0, sizeof ${blank});`,
    ...item.part.init(item.within(blank)),
    `${fill} = ${at};`,
    `${fill}.items = &${blank};`,
    `${fill}.count = 1;`,
    ...block(`for (; ${padding} > 0 && cursor->error == PLATTER_OK; ${padding}--)`, list.write(fill)),
  ];
  return {
    ...list,
    write: (at) =>
      block("", [
        `uint64_t ${padding} = platter_padding(cursor, ${at}.count, ${room}, true);`,
        ...list.write(at),
        ...writeBlanks(at),
      ]),
  };
}

export function prefixedListPart(
  { prefix, item }: Extract<Shape, { kind: "list" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  const length = partOf(prefix, { ...place, path: `${place.path}_length` });
  const [stored, wanted] = [header.variable("length"), header.variable("count")];
  const before = [
    ...length.declare(stored),
    ...length.read(stored),
    `int64_t ${wanted} = ${numberOf(prefix, stored)};`,
  ];
  const list = listPart(
    itemOf(item, place, header, partOf),
    { before, goesOn: (walk) => `(int64_t)${walk}.count < ${wanted}` },
    place.path,
    header,
  );
  const writeLength = (at: string): string[] =>
    prefix.shape.kind === "integer"
      ? length.write(`${at}.count`)
      : block("", [
          ...length.declare(stored),
          ...length.init(stored),
          `${stored}.value = (int64_t)${at}.count;`,
          ...length.write(stored),
        ]);
  return { ...list, write: (at) => [...writeLength(at), ...list.write(at)] };
}

/** To the first item that meets `until`, or without it to the end of the room. */
export function endingAt(
  until: Conditions | undefined,
  field: Field,
  part: Part,
  header: Header,
  within: (item: string) => string = String,
): Ending {
  if (until === undefined) return { goesOn: () => "cursor->bit < cursor->end" };
  const of = (item: string): Siblings => ({
    number: String,
    test: (condition) => header.testOf(condition, { field, part }, within(item), [condition.field].flat()),
  });
  return { goesOn: () => "true", isLast: (item) => header.test(until, of(item)) };
}

export function repeatPart(
  shape: Extract<Shape, { kind: "repeat" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  if (shape.endsByValue && shape.until === undefined)
    throw new Inexpressible(`the end of ${place.path.slice(1)} is found by code`);
  const item = itemOf(shape.item, place, header, partOf);
  return listPart(item, endingAt(shape.until, shape.item, item.part, header, item.within), place.path, header);
}
