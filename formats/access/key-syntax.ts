import { refuseArgument } from "../../codecs/arguments.ts";
import type { Charset } from "../../codecs/charset.ts";
import { iso646 } from "../../codecs/charsets.ts";
import { UsageError } from "../../codecs/errors.ts";
import { findByName } from "../../codecs/nearest.ts";
import { aBoolean, aNumber, anything, listOf, objectOf, optionsArgument, type Shape } from "../media/options.ts";
import type { Extent } from "../media/source.ts";
import type { Key, KeyCondition } from "./keys.ts";

export const KEY_SYNTAX = "AT:LENGTH[+AT:LENGTH][,dup][,chg][,if:AT=C or ,if:AT!=C]";

export interface KeyContext {
  /** For the character of a condition. */
  readonly charset?: Charset;
  /** Fields whose names may stand for places. */
  readonly fields?: readonly (Extent & { readonly name: string })[];
}

const ITEM: Shape<Extent> = { offset: aNumber, length: aNumber };
const CONDITION: Shape<KeyCondition> = { offset: aNumber, equal: anything, value: aNumber };
const KEY: Shape<Key> = {
  items: listOf(objectOf(ITEM, "offset", "length")),
  duplicates: aBoolean,
  changeable: aBoolean,
  condition: objectOf(CONDITION, "offset", "value"),
};

/** Checks a key that a caller gives as an object. */
export function aKey(what: string, given: unknown): unknown {
  if (typeof given !== "object") refuseArgument(what, "a key such as { items: [{ offset: 0, length: 6 }] }", given);
  return optionsArgument(what, given, KEY, "items");
}

/** Reads a key as `--key` spells it. A condition's value is one character, or a byte such as `0x4d`. */
export function parseKey(text: string, { charset = iso646, fields }: KeyContext = {}): Key {
  function wrong(part: string): UsageError {
    return new UsageError(`--key "${text}": "${part}" is not understood; the form is ${KEY_SYNTAX}, with AT from 0`);
  }

  function item(part: string): Extent {
    const place = /^(\d+):([1-9]\d*)$/.exec(part.trim());
    if (place !== null) return { offset: Number(place[1]), length: Number(place[2]) };
    if (fields === undefined) throw wrong(part);
    const { offset, length } = findByName("field", part.trim(), fields, (field) => field.name);
    return { offset, length };
  }

  function condition(part: string): KeyCondition {
    const [, place, sign, value] = /^\s*if[:=](.+?)(!=|=)(0x[0-9a-f]{2}|.)$/i.exec(part) ?? [];
    if (place === undefined) throw wrong(part);
    const offset = /^\d+$/.test(place) ? Number(place) : item(place).offset;
    return { offset, equal: sign === "=", value: value.length === 1 ? charset.codeAt(value, 0) : Number(value) };
  }

  const [places, ...traits] = text.split(",");
  let key: Key = { items: places.split("+").map(item), duplicates: false };
  for (const trait of traits) {
    if (/^\s*dup\s*$/i.test(trait)) key = { ...key, duplicates: true };
    else if (/^\s*chg\s*$/i.test(trait)) key = { ...key, changeable: true };
    else key = { ...key, condition: condition(trait) };
  }
  return key;
}
