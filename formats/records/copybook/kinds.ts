// Which records have which alternative. COBOL leaves that to the program, so the user says, or the VALUE clauses do.
import { UsageError } from "../../../codecs/errors.ts";
import { findByName } from "../../../codecs/nearest.ts";
import type { Entry } from "./entries.ts";
import { isNamed } from "./items.ts";
import { placedUnder, type Placed } from "./offsets.ts";
import type { Token } from "./tokens.ts";

export const KIND_SYNTAX = "ALTERNATIVE:FIELD=VALUE[,VALUE], or ALTERNATIVE:CONDITION";

export interface Kind {
  readonly field: Placed;
  readonly values: readonly string[];
}

/** A value as CSV would show it in that field; undefined for one that has no such spelling, such as a range. */
function valueText({ text, word, prefix }: Token, { storage, length }: Placed): string | undefined {
  if (word === "") return prefix === "X" ? `hex:${text}` : text;
  if (word.startsWith("SPACE")) return "";
  if (word.startsWith("ZERO")) return storage?.type === "text" ? "0".repeat(length) : "0";
  if (/^(LOW|HIGH)-VALUE/.test(word)) return `hex:${(word[0] === "L" ? "00" : "ff").repeat(length)}`;
  return /^[+-]?[\d.]+$/.test(word) ? word : undefined;
}

function kindOf(field: Placed, { values = [] }: Entry): Kind | undefined {
  const texts = values.flatMap((value) => valueText(value, field) ?? []);
  return texts.length > 0 && texts.length === values.length ? { field, values: texts } : undefined;
}

const named = (all: readonly Placed[]): Placed[] => all.filter(({ item }) => item.name !== undefined);
const nameOf = ({ item }: Placed): string => item.name ?? "";

function stated(text: string, all: readonly Placed[]): [Placed, Kind] {
  const [left, list] = text.split(/=(.*)/s);
  // A name may have colons of its own.
  const known = named(all).find((placed) => left.toUpperCase().startsWith(`${nameOf(placed).toUpperCase()}:`));
  if (!left.includes(":")) throw new UsageError(`--kind takes ${KIND_SYNTAX}, not "${text}"`);
  const alternative = known ?? findByName("item", left.slice(0, left.indexOf(":")).trim(), named(all), nameOf);
  const wanted = left.slice(left.indexOf(":", known === undefined ? 0 : nameOf(known).length) + 1).trim();
  const fields = named([...placedUnder(alternative), ...all]).filter(({ storage }) => storage !== undefined);
  if (list !== undefined) {
    const own = fields.find(({ item }) => isNamed(item, wanted.toUpperCase()));
    return [alternative, { field: own ?? findByName("field", wanted, fields, nameOf), values: list.split(",") }];
  }
  const conditions = fields.flatMap((field) => field.item.conditions.map((entry) => ({ field, entry })));
  const own = conditions.find(({ entry }) => isNamed(entry, wanted.toUpperCase()));
  const { field, entry } = own ?? findByName("condition", wanted, conditions, ({ entry }) => entry.name ?? "");
  const kind = kindOf(field, entry);
  if (kind === undefined)
    throw new UsageError(`--kind ${text}: the condition is no plain list of values; give FIELD=VALUE`);
  return [alternative, kind];
}

/** By the place of each field that has a VALUE, or just one condition. */
function constantsOf(record: Placed): Map<string, Kind> {
  const constants = new Map<string, Kind>();
  for (const field of named(placedUnder(record)).filter(({ storage }) => storage !== undefined)) {
    const { item, offset, length } = field;
    const kind = kindOf(field, item.values === undefined && item.conditions.length === 1 ? item.conditions[0] : item);
    if (kind !== undefined && kind.values.every((value) => value.length <= length && value !== ""))
      constants.set(`${offset}:${length}`, kind);
  }
  return constants;
}

/** Several records that all have a constant in one place, and no two the same, are told apart by it. */
function evident(records: readonly Placed[]): Map<Placed, Kind> {
  const constants = records.length > 1 ? records.map(constantsOf) : [];
  for (const place of constants[0]?.keys() ?? []) {
    const kinds = constants.flatMap((known) => known.get(place) ?? []);
    const values = kinds.flatMap((kind) => kind.values);
    if (kinds.length === records.length && new Set(values).size === values.length)
      return new Map(records.map((record, index) => [record, kinds[index]]));
  }
  return new Map();
}

export function kindsOf(records: readonly Placed[], given: readonly string[]): Map<Placed, Kind> {
  if (given.length === 0) return evident(records);
  const [kinds, all] = [new Map<Placed, Kind>(), records.flatMap(placedUnder)];
  for (const text of given) {
    const [alternative, { field, values }] = stated(text, all);
    const earlier = kinds.get(alternative) ?? { field, values: [] };
    if (earlier.field !== field)
      throw new UsageError(`--kind ${text}: ${nameOf(earlier.field)} already chooses ${nameOf(alternative)}`);
    kinds.set(alternative, { field, values: [...earlier.values, ...values] });
  }
  return kinds;
}
