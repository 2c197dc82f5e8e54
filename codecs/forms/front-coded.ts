import { conditionsText } from "../conditions.ts";
import { Reader, Writer } from "../cursor.ts";
import { DecodeError, refuse, Unsound, within } from "../errors.ts";
import type { Evidence } from "../evidence.ts";
import { declared, type Field, type Fields, type InputsOf, type ValuesOf } from "../field.ts";
import { content, type Content } from "../fields/bytes.ts";
import { countToRead, storedCount } from "../fields/count.ts";
import { checkKeys, group, objectSchema } from "../fields/group.ts";
import { repeat } from "../fields/sequences.ts";
import { isWithin } from "../ranges.ts";
import type { FrontCoding } from "../terms.ts";

/**
 * Entries whose keys are stored without the bytes that they share with the key before, and shown whole. Encoding stores
 * as few bytes as it can, unless an entry gives its stored length.
 */
export function frontCoded<F extends Fields>(
  meaning: string,
  evidence: Evidence,
  coding: FrontCoding,
  fields: F,
): Field<ValuesOf<F>[], readonly InputsOf<F>[]> {
  const { key, keyLength, until } = coding;
  const stored = Object.hasOwn(fields, key) ? fields[key] : undefined;
  const count = stored?.shape.kind === "bytes" && stored.shape.isContent ? stored.shape.length : 0;
  if (stored === undefined || typeof count === "number" || !("from" in count) || (count.plus ?? 0) !== 0)
    throw new Unsound(`the key, "${key}", must be content whose length is an earlier field's value`, `"${meaning}"`);
  const [names, lengthName] = [Object.keys(fields), count.from];
  const shown = content(keyLength, stored.meaning, stored.evidence);
  // The list under way: its latest key, and the bytes of that which are stored.
  let [whole, storedLength, isFirst] = [new Uint8Array(0) as Uint8Array, 0, true];

  const keyEnd = declared<unknown, unknown>({
    ...shown,
    bits: undefined,
    shape: { kind: "custom", label: "the end of a key" },
    read(from) {
      storedLength = storedCount(from.siblings[lengthName], lengthName);
      if (!isWithin(storedLength, isFirst ? whole.length : 0, whole.length))
        throw new DecodeError("an entry has an impossible length");
      const start = from.take(storedLength * 8) / 8;
      whole.set(from.bytes.subarray(start, start + storedLength), whole.length - storedLength);
      isFirst = false;
      from.spend(whole.length >> 6);
      return shown.read(new Reader(whole, 0, whole.length * 8, from.charset, from.options));
    },
    write: (to) => to.put(whole.subarray(whole.length - storedLength)),
  });
  const entry = group(meaning, evidence, { ...fields, [key]: keyEnd } as Fields);

  function writeEntry(to: Writer, value: unknown = {}): void {
    checkKeys(value, names);
    const next = new Writer(new Uint8Array(0), undefined, to.charset, to.options);
    within(key, () => shown.write(next, value[key] as Content));
    const [bytes, length] = [next.written(), next.bit / 8];
    let least = length;
    while (!isFirst && least > 0 && bytes[length - least] === whole[length - least]) least--;
    const { [lengthName]: given = least } = value;
    if (!isWithin(given as number, least, length)) {
      const allowed = `from ${least} to ${length}, as this key needs after the one before; leave it out`;
      within(lengthName, () => refuse(given, allowed));
    }
    [whole, storedLength, isFirst] = [bytes, given as number, false];
    entry.write(to, { ...value, [lengthName]: given });
  }

  const entries = repeat({ ...entry, write: writeEntry }, until);
  const end = until === undefined ? "to the end of the room" : `up to the first whose ${conditionsText(until)}`;
  return declared<ValuesOf<F>[], readonly InputsOf<F>[]>({
    meaning,
    evidence,
    bits: undefined,
    shape: { kind: "frontCoded", label: `entries with packed keys, ${end}`, fields, key, keyLength, until },
    schema: () => ({ type: "array", items: objectSchema({ ...fields, [key]: shown } as Fields) }),
    read(from) {
      [whole, isFirst] = [new Uint8Array(countToRead(keyLength, from, 8)), true];
      return entries.read(from) as ValuesOf<F>[];
    },
    write(to, value) {
      isFirst = true;
      entries.write(to, value);
    },
  });
}
