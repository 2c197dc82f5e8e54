// Members of the special forms: front-coded entries, records of words, and keyword lists.
import type { Field, Shape } from "../../field.ts";
import type { KeywordCodes } from "../../terms.ts";
import { snakeCase } from "../target.ts";
import { groupPart } from "./groups.ts";
import { endingAt, listPart } from "./lists.ts";
import { block, comment, functionLines, stringLiteral } from "./names.ts";
import { structOf, type Header, type Member, type Part, type PartMaker, type Place } from "./part.ts";

type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

const failIf = (test: string, error: string): string => `if (${test}) platter_fail(cursor, PLATTER_${error});`;

export function frontCodedPart(
  field: Field,
  shape: ShapeOf<"frontCoded">,
  header: Header,
  place: Place,
  partOf: PartMaker,
): Part {
  const { keyLength, fields } = shape;
  const longest = Math.max(
    1,
    typeof keyLength === "number"
      ? keyLength
      : header.options[header.optionIndex(keyLength.option)].most + (keyLength.plus ?? 0),
  );
  const [length, lengthKey] = [header.count(keyLength, 8, place), fields[shape.key].counter?.name ?? ""];
  const keyPart = ({ siblings }: Place): Part => {
    const stored = siblings.number(lengthKey);
    const end = (at: string): string => `${at}.bytes + (${at}.size - (size_t)${stored}), (size_t)${stored}`;
    const isImpossible = (at: string): string => `!platter_is_count(${stored}, ${at}.size)`;
    return {
      declare: (name) => structOf(name, [`uint8_t bytes[${longest}];`, "size_t size;"]),
      read: (at) => [
        `${at}.size = (size_t)${length};`,
        failIf(isImpossible(at), "MALFORMED"),
        `else platter_read_bytes(cursor, ${end(at)});`,
      ],
      write: (at) => [
        failIf(`(int64_t)${at}.size != ${length} || ${isImpossible(at)}`, "MISMATCH"),
        `if (cursor->error == PLATTER_OK) platter_write_bytes(cursor, ${end(at)});`,
      ],
      init: () => [],
    };
  };
  const ownKey = { ...fields[shape.key] };
  const entry = groupPart({ ...fields, [shape.key]: ownKey }, `${place.path}_item`, header, (part, at) =>
    part === ownKey ? keyPart(at) : partOf(part, at),
  );
  const members = entry.members as ReadonlyMap<string, Member>;
  const key = `value->${members.get(shape.key)?.name}`;
  const shared = `${key}.size - (size_t)${header.siblings(members, "value->").number(lengthKey)}`;
  const keeping = [`memcpy(list->key, ${key}.bytes, sizeof list->key);`, "list->has_key = true;"];
  const item = {
    type: entry.type as string,
    state: [`uint8_t key[${longest}];`, "bool has_key;"],
    read: [
      `memcpy(${key}.bytes, list->key, sizeof list->key);`,
      ...entry.read("*value"),
      failIf(`!list->has_key && ${shared} != 0`, "MALFORMED"),
      ...keeping,
    ],
    write: [
      ...entry.write("*value"),
      "if (cursor->error != PLATTER_OK) return;",
      failIf(`list->has_key ? memcmp(list->key, ${key}.bytes, ${shared}) != 0 : ${shared} != 0`, "MISMATCH"),
      ...keeping,
    ],
  };
  return listPart(
    item,
    { ...endingAt(shape.until, field, entry, header), before: [`(void)${length};`] },
    place.path,
    header,
  );
}

export function wordRecordsPart(shape: ShapeOf<"wordRecords">, header: Header, place: Place, partOf: PartMaker): Part {
  const control = partOf(shape.control, { ...place, path: `${place.path}_control` });
  const siblings = header.siblings(control.members as ReadonlyMap<string, Member>, "value->control.");
  const [type, viewType] = ["item", "view"].map((word) => header.name(`${place.path}_${word}`));
  const views = shape.views.map((view) => ({
    ...view,
    constant: header.constant(`${place.path}_${snakeCase(view.name)}`),
    set: view.charset && header.charset(view.charset),
  }));
  const members = [
    ...control.declare("control"),
    `platter_words words; ${comment("Fewer than the control word counts, if the block ends first")}`,
    `${viewType} view; ${comment("This and the text are given by unpack, and ignored by pack")}`,
    "platter_text text;",
  ];
  header.lines.push(
    "",
    `typedef enum { ${views.map(({ constant }) => constant).join(", ")} } ${viewType};`,
    "",
    ...block("typedef struct", members, `} ${type};`),
  );
  const [claimed, count] = [siblings.number(shape.recordWords), "(int64_t)value->words.count"];
  const item = {
    type,
    read: [
      ...control.read("value->control"),
      `value->words = platter_read_words(cursor, (uint64_t)${claimed});`,
      ...views.flatMap(({ when, constant, set }) =>
        block(`if (${header.test(when, siblings)})`, [
          `value->view = ${constant};`,
          ...(set ? [`value->text = platter_words_text(&value->words, ${set});`] : []),
          "return;",
        ]),
      ),
    ],
    write: [
      failIf(`${claimed} < ${count} || (${claimed} > ${count} && list->count > 0)`, "MISMATCH"),
      ...control.write("value->control"),
      "platter_write_words(cursor, &value->words);",
    ],
  };
  const list = listPart(item, { goesOn: () => "cursor->bit < cursor->end" }, place.path, header);
  const [words, mark] = [place.siblings.number(shape.words), header.variable("mark")];
  return {
    ...list,
    read: (at) =>
      block(`if (platter_has(cursor, (uint64_t)${words}, 36))`, [
        `uint64_t ${mark} = cursor->end;`,
        `cursor->end = cursor->bit + (uint64_t)${words} * 36;`,
        ...list.read(at),
        `cursor->end = ${mark};`,
      ]),
    write: (at) =>
      block("", [
        `uint64_t ${mark} = cursor->bit;`,
        ...list.write(at),
        failIf(`(int64_t)(cursor->bit - ${mark}) / 36 != ${words}`, "MISMATCH"),
      ]),
  };
}

function keywordConstants({ codes }: KeywordCodes, { path }: Place, header: Header): string[] {
  return codes.flatMap(({ code, keyword, values }) => {
    const define = (name: string, value: string | number): string =>
      `#define ${header.constant(`${path}_${snakeCase(keyword)}${name}`)} ${value}`;
    const parts = new Map(
      (values ?? []).flatMap((form) =>
        "parts" in form ? form.parts.map(({ name, shift }) => [name, shift] as const) : [],
      ),
    );
    return [
      define(values === undefined ? "_indirect" : "", `0x${code}`),
      ...(values ?? []).flatMap((form) => ("stored" in form ? define(`_is_${snakeCase(form.name)}`, form.stored) : [])),
      ...[...parts].filter(([, shift]) => shift > 0).map(([name, shift]) => define(`_${snakeCase(name)}_shift`, shift)),
      ...(values ?? []).flatMap((form) => ("plus" in form && form.plus ? define("_plus", form.plus) : [])),
    ];
  });
}

export function keywordListPart(shape: ShapeOf<"keywordList">, header: Header, place: Place): Part {
  const [type, sizeOf, nameOf] = ["item", "data_size", "keyword"].map((word) => header.name(`${place.path}_${word}`));
  const sizes = [{ code: shape.end, size: 0 }, ...shape.codes].filter(
    ({ code, size }) => size !== parseInt(code, 16) % 256,
  );
  const names = shape.codes.map(
    ({ code, keyword }) => `case 0x${code}: return ${stringLiteral(new TextEncoder().encode(keyword))};`,
  );
  const members = [
    "uint16_t code;",
    `uint64_t value; ${comment("Data of up to 6 bytes: a stored value, or its address")}`,
    `platter_span data; ${comment("Longer data")}`,
  ];
  header.lines.push(
    "",
    ...keywordConstants(shape, place, header),
    "",
    ...block("typedef struct", members, `} ${type};`),
    ...functionLines(
      "unsigned",
      sizeOf,
      ["unsigned code"],
      block("switch (code)", [
        ...sizes.map(({ code, size }) => `case 0x${code}: return ${size};`),
        "default: return code & 0xff;",
      ]),
    ),
    ...functionLines(
      "const char *",
      nameOf,
      ["unsigned code"],
      block("switch (code)", [...names, "default: return NULL;"]),
    ),
  );
  const size = `${sizeOf}(value->code)`;
  const item = {
    type,
    read: [
      "value->code = (uint16_t)platter_read(cursor, 16);",
      `if (${size} > 6) value->data = platter_read_span(cursor, ${size});`,
      `else if (${size} > 0) value->value = platter_read(cursor, 8 * ${size});`,
    ],
    write: [
      "platter_write(cursor, 16, value->code);",
      failIf(`${size} == 0`, "OUT_OF_RANGE"),
      `else if (${size} > 6) platter_write_span(cursor, value->data, ${size}, false, 0);`,
      `else platter_write(cursor, 8 * ${size}, value->value);`,
    ],
  };
  const next = `${sizeOf}((unsigned)platter_peek(cursor, 16))`;
  const goesOn = (): string => `${next} > 0 && platter_within(cursor->bit, 16 + 8 * ${next}, cursor->end)`;
  return { ...listPart(item, { goesOn }, place.path, header), keywords: { sizeOf, end: shape.end } };
}

export function keywordEndPart({ list }: ShapeOf<"keywordListEnd">, { earlier }: Place): Part {
  const { sizeOf, end } = earlier?.get(list)?.part.keywords ?? {};
  return {
    declare: (name) =>
      structOf(name, [
        `bool is_raw; ${comment("The input ends before an end mark")}`,
        "uint16_t code;",
        "platter_span raw;",
      ]),
    read: (at) => [
      `${at}.is_raw = !platter_within(cursor->bit, 16, cursor->end) || ${sizeOf}((unsigned)platter_peek(cursor, 16)) > 0;`,
      `if (${at}.is_raw) ${at}.raw = platter_read_span(cursor, platter_room(cursor, 0, 8));`,
      `else ${at}.code = (uint16_t)platter_read(cursor, 16);`,
    ],
    write: (at) => [
      `if (${at}.is_raw) platter_write_span(cursor, ${at}.raw, -1, false, 0);`,
      `else platter_write(cursor, 16, ${at}.code);`,
    ],
    init: (at) => [`${at}.code = 0x${end};`],
  };
}
