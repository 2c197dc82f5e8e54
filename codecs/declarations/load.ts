import { layout } from "../checked-layout.ts";
import { InputError, jsonPath, Unsound } from "../errors.ts";
import { documented, provisional } from "../evidence.ts";
import { weightOf } from "../field.ts";
import { widthOf } from "../fields/group.ts";
import { DEEPEST_JSON, parseJson, TOO_DEEP } from "../json-syntax.ts";
import { isObject } from "../json.ts";
import type { Layout } from "../layout.ts";
import type { OptionDeclarations } from "../options.ts";
import { schemaCheck } from "../schema-check.ts";
import { at, charsetOf, checkName, FieldBuilder, Misdeclared, type Keys } from "./build.ts";
import { DECLARATION_VERSION, LIMITS, type Declaration } from "./format.ts";
import { declarationSchema } from "./schema.ts";

const checkForm = schemaCheck(declarationSchema, "declaration");

/** Far more than the largest declaration that the limits allow has. */
const MOST_PARTS = 1 << 18;

/** A private copy, which a caller cannot change later. A value from a program may be of any depth, or a loop. */
function plainCopy(given: unknown): unknown {
  let parts = 0;
  const copy = (value: unknown, keys: Keys): unknown => {
    if (keys.length > DEEPEST_JSON) throw new Misdeclared(keys.slice(0, 8), TOO_DEEP);
    if (++parts > MOST_PARTS) throw new Misdeclared([], `it has more than ${MOST_PARTS} parts`);
    if (Array.isArray(value)) return Array.from(value, (item, index) => copy(item ?? null, [...keys, index]));
    if (typeof value === "function" || typeof value === "bigint") throw new Misdeclared(keys, "this is not JSON");
    if (!isObject(value)) return value;
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return Object.fromEntries(members.map(([key, member]) => [key, copy(member, [...keys, key])]));
  };
  return copy(given, []);
}

function optionsOf({ options }: Declaration): OptionDeclarations | undefined {
  const checked = Object.entries(options ?? {}).map(([name, option]) => {
    checkName(name, ["options", name]);
    if (name === "charset" || name === "packing")
      throw new Misdeclared(["options", name], "every layout has this option already");
    if ("minimum" in option && option.minimum > option.maximum)
      throw new Misdeclared(["options", name], "its minimum is above its maximum");
    return [name, { ...option, meaning: option.meaning ?? "" }];
  });
  return options && Object.fromEntries(checked);
}

function checked(given: unknown): Declaration {
  const json = plainCopy(given);
  if (isObject(json) && typeof json.version === "number" && json.version > DECLARATION_VERSION)
    throw new Misdeclared(["version"], `is ${json.version}, and this release reads version ${DECLARATION_VERSION}`);
  at([], () => checkForm(json));
  return json as Declaration;
}

function build(declaration: Declaration): Layout {
  const {
    name,
    title = "",
    source = provisional("a declaration of the user's"),
    sample = {},
    sampleOptions,
  } = declaration;
  const builder = new FieldBuilder();
  const evidence = "level" in source ? source : documented(source);
  const fields = builder.members(declaration.fields, { keys: [], evidence, depth: 0 });
  const bits = widthOf(fields);
  const { words } = declaration;
  const { size = words === undefined && bits !== undefined ? Math.ceil(bits / 8) : undefined } = declaration;
  const charset = declaration.charset === undefined ? undefined : charsetOf(declaration.charset, ["charset"]);
  const weight = Object.values(fields).reduce((sum, field) => sum + weightOf(field), 0);
  if (weight > LIMITS.values || (bits ?? 0) > LIMITS.size * 8)
    throw new Misdeclared(
      ["fields"],
      `it is too large: the limits are ${LIMITS.size} bytes and ${LIMITS.values} values`,
    );
  const heading = { title, source, size, words, charset, options: optionsOf(declaration), sample, sampleOptions };
  try {
    const made = layout(name, { ...heading, allowance: LIMITS.values }, fields);
    builder.checkDefaults(made);
    return made;
  } catch (error) {
    if (!(error instanceof Unsound)) throw error;
    const place = typeof error.field === "string" ? [error.field] : builder.places.get(error.field ?? {});
    throw new Misdeclared(place ?? [], error.reason);
  }
}

function loaded(given: unknown, source: string, keys: Keys): Layout {
  try {
    return build(checked(given));
  } catch (error) {
    if (!(error instanceof Misdeclared)) throw error;
    throw new InputError(`${source}: ${jsonPath([...keys, ...error.keys])}: ${error.message}`);
  }
}

/** The layout that a declaration describes. The declaration need not be trusted. `source` labels messages. */
export function layoutFrom(declaration: unknown, source: string = "declaration"): Layout {
  return loaded(typeof declaration === "string" ? parseJson(declaration, source) : declaration, source, []);
}

const MOST_DECLARATIONS = 1000;

/** Like `layoutFrom`, for one declaration or an array of them. It is `--structures`. */
export function layoutsFrom(declarations: unknown, source: string = "declarations"): Layout[] {
  const json = typeof declarations === "string" ? parseJson(declarations, source) : declarations;
  if (!Array.isArray(json)) return [loaded(json, source, [])];
  if (json.length > MOST_DECLARATIONS)
    throw new InputError(`${source}: $: there are more than ${MOST_DECLARATIONS} declarations`);
  const names = new Set<string>();
  return json.map((declaration, index) => {
    const made = loaded(declaration, source, [index]);
    if (names.has(made.name.toLowerCase()))
      throw new InputError(`${source}: ${jsonPath([index, "name"])}: "${made.name}" is declared twice`);
    names.add(made.name.toLowerCase());
    return made;
  });
}
