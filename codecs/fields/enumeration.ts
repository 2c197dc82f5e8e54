import { refuseArgument } from "../arguments.ts";
import { EncodeError, refuse, under } from "../errors.ts";
import { checkField, declared, type Field } from "../field.ts";
import { closedObject, isObject, type JsonObject } from "../json.ts";
import { suggestion } from "../nearest.ts";
import { anyCase } from "../patterns.ts";

/** A code beside its name. An unknown code is kept, with the name `null`. */
export interface Named<Code, Name extends string = string> {
  code: Code;
  name: Name | null;
}

export type NamedInput<Code, Name extends string = string> = Code | Name | Partial<Named<Code, Name>>;

type NameIn<Table> = Table[keyof Table] & string;

/** Names the values of an integer or text field. Encoding takes the name, the code, or both if they agree. */
export function enumeration<Code extends number | string, const Table extends Readonly<Record<string, string>>>(
  base: Field<Code>,
  table: Table,
): Field<Named<Code, NameIn<Table>>, NamedInput<Code, NameIn<Table>>> {
  type Name = NameIn<Table>;
  checkField("what enumeration is given", base);
  if (!isObject(table)) refuseArgument("the table of an enumeration", "an object of names by code", table);
  const isNumeric = base.shape.kind === "integer";
  const names = new Map(
    Object.entries(table).map(([key, name]) => [(isNumeric ? Number(key) : key) as Code, name as Name]),
  );

  const length = base.shape.kind === "text" && typeof base.shape.length === "number" ? base.shape.length : Infinity;
  const longestCode = isNumeric ? -1 : length;
  const show = (code: Code): Named<Code, Name> => ({ code, name: names.get(code) ?? null });

  function codeNamed(name: unknown): Code | undefined {
    if (typeof name !== "string") return undefined;
    for (const [code, known] of names) if (known.toLowerCase() === name.toLowerCase()) return code;
    return undefined;
  }

  function unknownName(name: unknown): EncodeError {
    return new EncodeError(`${JSON.stringify(name)} is not a known name${suggestion(String(name), names.values())}`);
  }

  function codeOfPair(pair: Record<string, unknown>): Code | undefined {
    const { code, name } = pair as Partial<Named<Code>>;
    for (const key in pair) if (key !== "code" && key !== "name") refuse(pair, `a code, a name, or {"code", "name"}`);
    if (name === undefined || name === null || (code !== undefined && names.get(code) === name)) return code;
    const named = codeNamed(name);
    if (named === undefined) throw under(unknownName(name), "name");
    if (code === undefined || names.get(code)?.toLowerCase() === name.toLowerCase()) return code ?? named;
    const both = `"${name}" is code ${JSON.stringify(named)}, not ${JSON.stringify(code)}`;
    throw new EncodeError(`the code and the name disagree: ${both}. Change both, or give only one`);
  }

  function codeOf(value: unknown): Code | undefined {
    if (isObject(value)) return codeOfPair(value);
    if (typeof value !== "string" || names.has(value as Code)) return value as Code | undefined;
    const named = codeNamed(value);
    if (named === undefined && value.length > longestCode) throw unknownName(value);
    return named ?? (value as Code);
  }

  return declared<Named<Code, Name>, NamedInput<Code, Name>>({
    meaning: base.meaning,
    evidence: base.evidence,
    bits: base.bits,
    shape: { kind: "enumeration", base, names },
    schema: () => enumerationSchema(base, names),
    show,
    read: (from) => show(base.read(from)),
    write: (to, value) => base.write(to, codeOf(value)),
  });
}

/** Any of some names, in any letter case. */
export function nameSchema(names: Iterable<string>): JsonObject {
  const listed = [...names];
  return listed.length === 0 ? { not: {} } : { type: "string", pattern: `^${anyCase(listed)}$` };
}

function enumerationSchema(base: Field, names: ReadonlyMap<number | string, string>): JsonObject {
  const agreeing = [...names].map(([code, name]) => ({
    properties: { code: { const: code }, name: nameSchema([name]) },
  }));
  const pair = {
    ...closedObject({ code: base.schema(), name: {} }),
    anyOf: [{ properties: { name: { type: "null" } } }, ...agreeing],
  };
  return { anyOf: [pair, nameSchema(names.values()), base.schema()], examples: [...new Set(names.values())] };
}
