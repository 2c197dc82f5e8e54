// A C++ program over the headers. For each line "structure charset options size hex" it prints one of JSON:
// the unpacked struct and its bytes packed again. On the way it calls every accessor, for the sanitizers to watch.
import { memberName, memberScope } from "../../../codecs/bindings/c/names.ts";
import { isDigits, isWide } from "../../../codecs/bindings/c/part.ts";
import { numberedOptions, snakeCase } from "../../../codecs/bindings/target.ts";
import { namedCharsets } from "../../../codecs/charsets.ts";
import { storedField, type Field, type Fields } from "../../../codecs/field.ts";
import type { Layout } from "../../../codecs/layout.ts";

const PRELUDE = String.raw`
#include <stdio.h>
#include <stdlib.h>
#include <type_traits>
static void say(const char *text) { fputs(text, stdout); }
static void number(long long value) { printf("%lld,", value); }
static void bytes_of(const uint8_t *bytes, size_t size) { say("["); for (size_t at = 0; at < size; at++) number(bytes[at]); say("],"); }
static void span(platter_span span) { bytes_of(span.bytes, span.size); }
static void chars(const char *text, const uint8_t *high, size_t length) {
  say("["); for (size_t at = 0; at < length; at++) number((uint8_t)text[at] | (high ? high[at] << 8 : 0)); say("],");
  if (text[length] != 0) abort();
}
static void text(platter_text text) { say("["); for (size_t at = 0; at < text.length; at++) number(platter_text_at(&text, at)); say("],"); }
static void words(platter_words words) { say("["); for (size_t at = 0; at < words.count; at++) number((long long)platter_word_at(&words, at)); say("],"); }
static void digits(const char *text, long long value) { if (value >= 0 && value != atoll(text)) abort(); }
static void entry(unsigned code, unsigned size, uint64_t value, platter_span data) {
  say("["); number(code >> 8); number(code & 255);
  for (unsigned at = 0; at < size; at++) number(size > 6 ? data.bytes[at] : (long long)(value >> 8 * (size - 1 - at) & 255));
  say("],");
}
static const size_t INDEXES[] = {0, 1, 7, 8, 41, 255, 256, 70000, (size_t)-1 / 8 + 1, (size_t)-1};
`;

const say = (text: string) => `say(${JSON.stringify(text)});`;
const escaped = (letter: string) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
const keyText = (key: string) => `"${key.replace(/\W/g, escaped)}"`;
const object = (members: [string, string][]) =>
  `${say("{")} ${members.map(([key, code]) => `${say(`${keyText(key)}:`)} ${code}`).join("\n")} ${say("},")}`;

/** Statements that print a member as JSON, with a comma after every value. */
function printer(prefix: string, header: string) {
  let variables = 0;
  const each = (list: string, print: (item: string) => string) => {
    const [rest, item] = [`rest${++variables}`, `item${variables}`];
    return `{ auto ${rest} = ${list}; std::decay_t<decltype(*${rest}.items)> ${item}; say("["); while (next(&${rest}, &${item})) { ${print(item)} } say("],"); }`;
  };

  function fields(members: Fields, at: string, own: Record<string, (at: string) => string> = {}): string {
    const scope = memberScope(prefix);
    const named = Object.entries(members).map(([key, part]) => [key, part, `${at}.${memberName(scope, key)}`] as const);
    const kept = named.filter(([, { shape }]) => shape.kind !== "keywordCall");
    return object(
      kept.map(([key, part, member]) => [key, Object.hasOwn(own, key) ? own[key](member) : field(part, member)]),
    );
  }

  function field(given: Field, at: string): string {
    const { shape, bits } = storedField(given);
    const items = (item: Field) => each(at, (one) => field(item, item.shape.kind === "group" ? one : `${one}.value`));
    const maybe = (part: Field, member: string) =>
      `if (${member}.present) { ${field(part, `${member}.value`)} } else say("null,");`;
    switch (shape.kind) {
      case "text": {
        if (typeof shape.length !== "number") return `text(${at});`;
        const [wide, digits] = [isWide(shape.charset), isDigits(given)];
        const check = digits ? `digits(${at}.text, ${at}.value);` : "";
        return `chars(${at}${wide || digits ? ".text" : ""}, ${wide ? `${at}.high` : "NULL"}, ${shape.length}); ${check}`;
      }
      case "bytes":
        return bits === undefined ? `span(${at});` : `bytes_of(${at}, ${bits / 8});`;
      case "group":
        return fields(shape.fields, at);
      case "area": {
        const raw: [string, string] = ["raw", `span(${at}.raw);`];
        return `if (${at}.is_raw) { ${object([raw])} } else { ${object([raw, ["fields", fields(shape.fields, `${at}.fields`)]])} }`;
      }
      case "tagged": {
        const scope = memberScope(prefix);
        const raw = object([["raw", `bytes_of(${at}.as.${scope.claim("raw")}, ${(bits ?? 0) / 8});`]]);
        const variants = Object.entries(shape.variants).map(([name, members]) =>
          object([
            ["variant", say(`${keyText(name)},`)],
            ["fields", fields(members, `${at}.as.${memberName(scope, name)}`)],
          ]),
        );
        return `switch ((int)${at}.variant) { ${[raw, ...variants].map((code, index) => `case ${index}: { ${code} } break;`).join("\n")} }`;
      }
      case "optional":
        return maybe(shape.part, at);
      case "array": {
        if (typeof shape.count !== "number") return items(shape.item);
        const index = `index${++variables}`;
        return `say("["); for (int ${index} = 0; ${index} < ${shape.count}; ${index}++) { ${field(shape.item, `${at}[${index}]`)} } say("],");`;
      }
      case "list":
      case "repeat":
        return items(shape.item);
      case "frontCoded":
        return each(at, (item) =>
          fields(shape.fields, item, { [shape.key]: (key) => `bytes_of(${key}.bytes, ${key}.size);` }),
        );
      case "wordRecords":
        return each(at, (item) =>
          object([
            ["control", field(shape.control, `${item}.control`)],
            ["words", `words(${item}.words);`],
            ["text", `text(${item}.text);`],
          ]),
        );
      case "backLinked":
        return object(Object.entries(shape.fields).map(([key, part]) => [key, maybe(part, `${at}.${snakeCase(key)}`)]));
      case "keywordList":
        return each(
          at,
          (item) => `entry(${item}.code, ${/\w+_data_size/.exec(header)}(${item}.code), ${item}.value, ${item}.data);`,
        );
      case "keywordListEnd":
        return `if (${at}.is_raw) { ${object([["raw", `span(${at}.raw);`]])} } else number(${at}.code);`;
      default:
        return `number((long long)${at});`;
    }
  }
  return fields;
}

/** Each setter stores what its getter gives, so the bytes must not change. */
function accessorCalls(header: string, layout: Layout) {
  const functions = [...header.matchAll(/^static inline \w+ (\w+)\((const )?uint8_t \*bytes(.*?)\) \{ .*\}$/gm)];
  const calls = functions.map(([, name, isConstant, parameters], at) => {
    const args = [
      "bytes",
      ...(parameters.match(/\b(size|index\d+)\b/g) ?? []).map((word) => (word === "size" ? word : "index")),
    ];
    return `${name}(${args}${isConstant ? "" : `, ${functions[at - 1][1]}(${args})`});`;
  });
  return `if (size >= ${layout.size || 0}) for (size_t index : INDEXES) { ${calls.join("\n")} }`;
}

function runner(layout: Layout, file: string, header: string, at: number) {
  const prefix = file.replace(/\.h$/, "");
  const [[, unpack, type, optionsType], [, pack]] = header.matchAll(
    /int (\w+)\((?:const )?(\w+) \*value, [^)]* const (\w+) \*options/g,
  );
  const scope = memberScope(prefix);
  scope.claim("charset");
  const giving = numberedOptions(layout.asDeclared).map(({ name: key, least }, index) => {
    const name = memberName(scope, key);
    return `if (given[${index}] >= 0) { options.${name} = given[${index}]; ${least > 0 ? "" : `options.${memberName(scope, `has_${name}`)} = true;`} }`;
  });
  const nexts = [...header.matchAll(/bool (\w+)\((\w+) \*list, (\w+) \*value\)/g)].map(
    ([, name, list, item]) => `static bool next(${list} *list, ${item} *item) { return ${name}(list, item); }`,
  );
  return `${nexts.join("\n")}
static void run${at}(uint8_t *bytes, size_t size, const platter_charset *charset, const long *given) {
  ${accessorCalls(header, layout)}
  static ${type} value;
  ${optionsType} options = {};
  options.charset = charset;
  ${giving.join("\n")}
  size_t used = 0, again = 0;
  if (${unpack}(&value, bytes, size, &options, &used) != PLATTER_OK) return say("null");
  uint8_t *out = (uint8_t *)calloc(used, 1);
  if (used > 0 && ${pack}(&value, out + 1, used - 1, &options, NULL) == PLATTER_OK) abort();
  memset(out, 0, used);
  int error = ${pack}(&value, out, used, &options, &again);
  ${object([
    ["value", printer(prefix, header)(layout.fields, "value")],
    ["error", "number(error);"],
    ["written", "bytes_of(out, again);"],
  ])}
  free(out);
}`;
}

/** `headers` has the file of each layout, in the same order. */
export function driverSource(layouts: Layout[], headers: [string, string][]) {
  return `${headers.map(([file]) => `#include "${file}"`).join("\n")}${PRELUDE}
${layouts.map((layout, at) => runner(layout, ...headers[at], at)).join("\n")}
int main() {
  void (*const runs[])(uint8_t *, size_t, const platter_charset *, const long *) = {${layouts.map((_, at) => `run${at}`)}};
  const platter_charset *charsets[] = {NULL, ${namedCharsets.map(({ name }) => `platter_charset_${snakeCase(name)}()`)}};
  for (size_t run, charset, count, size; scanf("%zu %zu %zu", &run, &charset, &count) == 3; say("\\n")) {
    long given[16];
    for (size_t at = 0; at < count; at++) if (scanf("%ld", &given[at]) != 1) abort();
    if (scanf("%zu", &size) != 1) abort();
    uint8_t *bytes = (uint8_t *)malloc(size);
    for (size_t at = 0; at < size; at++) if (scanf("%2hhx", &bytes[at]) != 1) abort();
    runs[run](bytes, size, charsets[charset], given);
    free(bytes);
  }
}
`;
}
