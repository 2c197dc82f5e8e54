// A structure as a plain struct, with `unpack` and `pack`.
import { storedField, type Field } from "../../field.ts";
import { uint } from "../../fields/integers.ts";
import { codeIdentifiers, Inexpressible, snakeCase } from "../target.ts";
import { frontCodedPart, keywordEndPart, keywordListPart, wordRecordsPart } from "./forms.ts";
import { areaPart, backLinkedPart, groupPart, optionalPart, unionPart } from "./groups.ts";
import { byteArrayPart, bytesPart, integerPart, textPart } from "./leaves.ts";
import { arrayPart, prefixedListPart, repeatPart } from "./lists.ts";
import { block, comment, functionLines, memberName, memberScope } from "./names.ts";
import type { Header, Part, PartMaker, Place } from "./part.ts";

const MOST_OPTIONS = 16;
const NO_MEMBER: Part = { declare: () => [], read: () => [], write: () => [], init: () => [] };

/** A field that is a user's code, as the bits that it takes. */
function opaquePart(field: Field, header: Header, { path }: Place): Part {
  const { bits, meaning, evidence } = field;
  if (bits === undefined) throw new Inexpressible(`the size of ${path.slice(1)} is found by code`);
  if (bits % 8 === 0) return byteArrayPart(bits / 8);
  if (bits > 48) throw new Inexpressible(`${path.slice(1)} is too wide for one integer`);
  return integerPart(uint(bits, meaning, evidence), header);
}

function partMaker(header: Header, isNamed: (path: string) => boolean): PartMaker {
  const partOf: PartMaker = (field, place) => {
    const stored = storedField(field);
    const { shape } = stored;
    switch (shape.kind) {
      case "integer":
      case "flag":
        for (const [code, name] of codeIdentifiers(field)) {
          const path = `${place.path}_is_${name}`;
          if (!isNamed(path)) header.lines.push(`#define ${header.constant(path)} ${code}`);
        }
        return integerPart(field, header);
      case "text":
        return textPart(field, shape, header, place);
      case "bytes":
        return bytesPart(field, shape, header, place);
      case "group":
        return groupPart(shape.fields, place.path, header, partOf);
      case "area":
        return areaPart(shape, header, place, partOf);
      case "tagged":
        return shape.cases === undefined
          ? opaquePart(field, header, place)
          : unionPart(field, shape, header, place, partOf);
      case "optional":
        return optionalPart(shape, header, place, partOf);
      case "backLinked":
        return backLinkedPart(shape, header, place, partOf);
      case "array":
        return arrayPart(shape, header, place, partOf);
      case "list":
        return prefixedListPart(shape, header, place, partOf);
      case "repeat":
        return repeatPart(shape, header, place, partOf);
      case "frontCoded":
        return frontCodedPart(field, shape, header, place, partOf);
      case "wordRecords":
        return wordRecordsPart(shape, header, place, partOf);
      case "keywordList":
        return keywordListPart(shape, header, place);
      case "keywordListEnd":
        return keywordEndPart(shape, place);
      case "keywordCall":
        return NO_MEMBER;
      default:
        return opaquePart(field, header, place);
    }
  };
  return partOf;
}

/** The struct of options, and the statements that put them in `cursor`. */
function optionsOf(header: Header): { type: string; giving: string[] } {
  const type = header.name("options");
  const scope = memberScope(header.prefix);
  const members = [
    comment("For text that has no set of its own; NULL for the structure's"),
    `const platter_charset *${scope.claim("charset")};`,
  ];
  const giving = header.options.map(({ name: key, meaning, least, most, choices }, index) => {
    const name = memberName(scope, key);
    const given = least > 0 ? undefined : memberName(scope, `has_${name}`);
    choices?.forEach((choice, at) =>
      header.lines.push(`#define ${header.constant(`${name}_${snakeCase(choice)}`)} ${at + 1}`),
    );
    members.push(
      comment(`${meaning} (${least} to ${most}${given ? "" : "; 0 if it is not given"})`),
      `long ${name};`,
      ...(given ? [`bool ${given};`] : []),
    );
    return `if (options != NULL && options->${given ?? `${name} != 0`}) platter_give_option(cursor, ${index}, options->${name}, ${least}, ${most});`;
  });
  header.lines.push("", ...block("typedef struct", members, `} ${type};`));
  return { type, giving };
}

/** Narrows `cursor` to the size that an option gives. */
function sizing(header: Header): string[] {
  const { size } = header.layout.declaration;
  if (typeof size !== "object") return [];
  const index = header.optionIndex(size.option);
  const narrowing = (given: string | number): string =>
    `*cursor = platter_enter(cursor, (uint64_t)platter_plus(${given}, ${size.plus ?? 0}));`;
  return [
    `if (cursor->options[${index}] >= 0) ${narrowing(`cursor->options[${index}]`)}`,
    ...(size.default === undefined ? [] : [`else ${narrowing(size.default)}`]),
  ];
}

/** `isNamed` says whether the accessors have a constant for a code already. */
export function writeStruct(header: Header, isNamed: (path: string) => boolean): void {
  const { layout } = header;
  if (header.options.length > MOST_OPTIONS) throw new Inexpressible(`it has more than ${MOST_OPTIONS} options`);
  if (layout.charset.bits !== 8) throw new Inexpressible("its character set is wider than a byte");
  const type = header.name(header.prefix.includes("_") ? "" : "struct");
  const [unpack, pack, start] = ["unpack", "pack", "start"].map((verb) => header.name(verb));
  const options = optionsOf(header);
  const root = groupPart(layout.fields, "", header, partMaker(header, isNamed), type);
  const given = `const ${options.type} *options`;
  const charset = `options != NULL && options->charset != NULL ? options->charset : ${header.charset(layout.charset)}`;
  const starting = [
    `platter_start(cursor, size, ${layout.declaration.words === undefined ? 8 : 36}, ${charset});`,
    ...options.giving,
    ...sizing(header),
  ];
  const opening = ["platter_cursor whole, *cursor = &whole;", `${start}(cursor, size, options);`];
  header.lines.push(
    ...functionLines("void", start, ["platter_cursor *cursor", "size_t size", given], starting),
    "",
    comment(
      "Reads the structure at the start of some bytes, and gives PLATTER_OK or an error. `options` and `used` may be NULL.",
    ),
    ...functionLines(
      "int",
      unpack,
      [`${type} *value`, "const uint8_t *bytes", "size_t size", given, "size_t *used"],
      [
        ...[...opening, "cursor->in = bytes;", "memset(value, 0, sizeof *value);"],
        ...[...root.read("*value"), "return platter_finish(cursor, PLATTER_MALFORMED, used);"],
      ],
    ).slice(1),
    "",
    comment("Writes it into a buffer of `size` bytes. After an error, the buffer may have been changed."),
    ...functionLines(
      "int",
      pack,
      [`const ${type} *value`, "uint8_t *bytes", "size_t size", given, "size_t *used"],
      [
        ...[...opening, "cursor->out = bytes;"],
        ...[...root.write("*value"), "return platter_finish(cursor, PLATTER_MISMATCH, used);"],
      ],
    ).slice(1),
  );
}
