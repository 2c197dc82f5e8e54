// Members that hold others by name: groups, areas, unions and optional tails.
import type { Field, Fields, Shape } from "../../field.ts";
import { remarkOn, snakeCase } from "../target.ts";
import { byteArrayPart } from "./leaves.ts";
import { block, comment, functionLines, indented, memberName, memberScope } from "./names.ts";
import { structOf, through, type Header, type Member, type Part, type PartMaker, type Place } from "./part.ts";

/** A struct with a type of its own, and the functions that read, write and clear it. `type` may be given. */
export function groupPart(fields: Fields, path: string, header: Header, partOf: PartMaker, given?: string): Part {
  const members = new Map<string, Member>();
  const scope = memberScope(header.prefix);
  const siblings = header.siblings(members, "value->");
  for (const [key, field] of Object.entries(fields)) {
    const name = memberName(scope, key);
    members.set(key, {
      name,
      field,
      part: partOf(field, { path: `${path}_${snakeCase(key)}`, siblings, earlier: members }),
    });
  }
  const each = (step: "read" | "write" | "init"): string[] =>
    [...members.values()].flatMap(({ name, part }) => part[step](`value->${name}`));
  const declarations = [...members.values()].flatMap(({ name, field, part }) => {
    const lines = part.declare(name);
    return lines.length === 0 ? [] : [comment(remarkOn(field, header.layout)), ...lines];
  });
  const type = given ?? header.name(path);
  const [init, read, write] = ["init", "read", "write"].map((verb) => header.name(`${path}_${verb}`));
  header.lines.push(
    "",
    ...block(
      "typedef struct",
      declarations.length > 0 ? declarations : [`char nothing; ${comment("C has no empty struct")}`],
      `} ${type};`,
    ),
    ...functionLines("void", init, [`${type} *value`], ["memset(value, 0, sizeof *value);", ...each("init")]),
    ...functionLines("void", read, ["platter_cursor *cursor", `${type} *value`], each("read")),
    ...functionLines("void", write, ["platter_cursor *cursor", `const ${type} *value`], each("write")),
  );
  return {
    type,
    members,
    declare: (name) => [`${type} ${name};`],
    read: (at) => [`${read}(cursor, &${at});`],
    write: (at) => [`${write}(cursor, &${at});`],
    init: (at) => [`${init}(&${at});`],
  };
}

export function areaPart(
  shape: Extract<Shape, { kind: "area" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  const fields = groupPart(shape.fields, place.path, header, partOf);
  const [size, stated] = [false, true].map((isWriting) => header.count(shape.length, 8, place, isWriting));
  const missing = (shape.needs ?? []).map((option) => {
    const index = header.optionIndex(option);
    return index < 0 ? "true" : `cursor->options[${index}] < 0`;
  });
  const [room, length] = [header.variable("room"), header.variable("size")];
  const members = [
    `bool is_raw; ${comment("The bytes do not follow the layout, or an option is missing")}`,
    ...fields.declare("fields"),
    `platter_span slack; ${comment("What follows the fields; pack fills the rest of the room")}`,
    `platter_span raw; ${comment("The whole room, which pack writes only if is_raw")}`,
  ];
  return {
    declare: (name) => structOf(name, members),
    read: (at) =>
      block("", [
        `int64_t ${length} = ${size};`,
        `platter_cursor ${room} = platter_enter(cursor, (uint64_t)${length});`,
        `${at}.raw = platter_read_span(cursor, ${length});`,
        ...missing.map((test) => `if (${test}) platter_fail(&${room}, PLATTER_NEEDS_OPTION);`),
        ...through(room, [
          ...fields.read(`${at}.fields`),
          `${at}.slack = platter_read_span(cursor, platter_room(cursor, 0, 8));`,
        ]),
        `${at}.is_raw = ${room}.error != PLATTER_OK;`,
        `if (${at}.is_raw) memset(&${at}.fields, 0, sizeof ${at}.fields);`,
      ]),
    write: (at) =>
      block("", [
        `int64_t ${length} = ${stated};`,
        `platter_cursor ${room} = ${length} < 0 ? *cursor : platter_enter(cursor, (uint64_t)${length});`,
        ...through(room, [
          ...block(`if (${at}.is_raw)`, [`platter_write_span(cursor, ${at}.raw, ${length}, false, 0);`], "} else {"),
          ...indented([
            ...fields.write(`${at}.fields`),
            `platter_write_span(cursor, ${at}.slack, platter_stated_room(cursor, 0, 8), true, ${shape.fill ?? 0});`,
          ]),
          "}",
        ]),
        `cursor->bit = ${room}.bit;`,
        `platter_fail(cursor, ${room}.error);`,
      ]),
    init: (at) => fields.init(`${at}.fields`),
  };
}

export function unionPart(
  { bits }: Field,
  shape: Extract<Shape, { kind: "tagged" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  const scope = memberScope(header.prefix);
  const raw = {
    name: scope.claim("raw"),
    constant: header.constant(`${place.path}_raw`),
    part: byteArrayPart((bits ?? 0) / 8),
  };
  const variants = new Map(
    Object.entries(shape.variants).map(([key, fields]) => {
      const path = `${place.path}_${snakeCase(key)}`;
      return [
        key,
        {
          name: memberName(scope, key),
          constant: header.constant(path),
          part: groupPart(fields, path, header, partOf),
        },
      ];
    }),
  );
  const all = [raw, ...variants.values()];
  const type = header.name(`${place.path}_variant`);
  header.lines.push(
    "",
    ...block(
      "typedef enum",
      all.map(({ constant }, index) => constant + (index < variants.size ? "," : "")),
      `} ${type};`,
    ),
  );
  const { cases = [] } = shape;
  const rows = cases.map(
    ({ when, variant }) =>
      `  ${header.test(when, place.siblings)} ? ${(variants.get(variant as string) ?? raw).constant} :`,
  );
  const options = new Set(
    cases.flatMap(({ when }) => when.flatMap((test) => ("option" in test ? header.optionIndex(test.option) : []))),
  );
  const isKnown = [...options].map((index) => `cursor->options[${index}] >= 0`);
  const chosen = header.variable("chosen");
  const choosing = [`${type} ${chosen} =`, ...rows, `  ${raw.constant};`];
  const each = (at: string, step: "read" | "write"): string[] =>
    block(`switch (${at}.variant)`, [
      ...all.map(({ constant, name, part }) => `case ${constant}: ${part[step](`${at}.as.${name}`).join(" ")} break;`),
      "default: platter_fail(cursor, PLATTER_OUT_OF_RANGE);",
    ]);
  const mismatch = (at: string): string =>
    [
      ...isKnown,
      ...(bits === undefined ? [] : [`${at}.variant != ${raw.constant}`]),
      `${at}.variant != ${chosen}`,
    ].join(" && ");
  return {
    declare: (name) =>
      structOf(name, [
        `${type} variant;`,
        ...block(
          "union",
          all.flatMap(({ name, part }) => part.declare(name)),
          "} as;",
        ),
      ]),
    read: (at) => block("", [...choosing, `${at}.variant = ${chosen};`, ...each(at, "read")]),
    write: (at) =>
      block("", [...choosing, `if (${mismatch(at)}) platter_fail(cursor, PLATTER_MISMATCH);`, ...each(at, "write")]),
    init: () => [],
  };
}

/** A member that may be absent. */
function maybePart(part: Part, isThere: string): Part {
  return {
    declare: (name) => structOf(name, ["bool present;", ...part.declare("value")]),
    read: (at) => [`${at}.present = ${isThere};`, ...block(`if (${at}.present)`, part.read(`${at}.value`))],
    write: (at) => block(`if (${at}.present)`, part.write(`${at}.value`)),
    init: (at) => part.init(`${at}.value`),
  };
}

export function optionalPart(
  { part, when }: Extract<Shape, { kind: "optional" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  const room = "cursor->end - cursor->bit";
  return maybePart(
    partOf(part, place),
    `${room} == ${part.bits} || (${room} > ${part.bits} && ${header.test(when, place.siblings)})`,
  );
}

export function backLinkedPart(
  shape: Extract<Shape, { kind: "backLinked" }>,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  const { size, fields, origin, longest } = shape;
  const [room, frame, ends, start] = ["room", "frame", "ends", "start"].map((stem) => header.variable(stem));
  const parts = Object.entries(fields).map(([key, field]) => {
    const part = partOf(field, { ...place, path: `${place.path}_${snakeCase(key)}` });
    return { name: snakeCase(key), field, part: maybePart(part, "cursor->end > cursor->bit") };
  });
  const sizes = [fields.unfinished, fields.continuedFrom].map(({ bits = 0 }) => bits / 8);
  const used = place.siblings.number(shape.used);
  const entering = `platter_cursor ${room} = platter_enter(cursor, ${size});`;
  return {
    declare: (name) =>
      structOf(
        name,
        parts.flatMap(({ name, field, part }) => [comment(remarkOn(field, header.layout)), ...part.declare(name)]),
      ),
    read: (at) =>
      block("", [
        `const platter_frame ${frame} = {${[...sizes, longest, origin].join(", ")}};`,
        `size_t ${ends}[${parts.length}];`,
        `uint64_t ${start} = cursor->bit;`,
        entering,
        `platter_divide(platter_read_span(cursor, ${size}), ${used}, &${frame}, ${ends});`,
        ...through(
          room,
          parts.flatMap(({ name, part }, index) => [
            `cursor->end = ${start} + ${ends}[${index}] * 8;`,
            ...part.read(`${at}.${name}`),
          ]),
        ),
        `platter_fail(cursor, ${room}.error);`,
      ]),
    write: (at) =>
      block("", [
        entering,
        `${room}.end_is_stated = false;`,
        ...through(room, [
          ...parts.flatMap(({ name, part }) => part.write(`${at}.${name}`)),
          "platter_write_fill(cursor, 8, 0, (uint64_t)platter_room(cursor, 0, 8));",
        ]),
        `cursor->bit = ${room}.bit;`,
        `platter_fail(cursor, ${room}.error);`,
      ]),
    init: (at) => parts.flatMap(({ name, part }) => part.init(`${at}.${name}`)),
  };
}
