import type { Reader, Writer } from "../cursor.ts";
import { DecodeError, EncodeError, refuse, under } from "../errors.ts";
import { describedSchema, type Count, type Field } from "../field.ts";
import { counted, countToRead, countToWrite } from "./count.ts";

type Sequence<Value, Input> = Field<Value[], readonly Input[]>;

function readItems<Value>(from: Reader, item: Field<Value, never>, count: number): Value[] {
  const items: Value[] = [];
  while (items.length < count) items.push(from.child(items.length, item));
  return items;
}

function checkedItems<Input>(value: readonly Input[] | undefined, most: number | undefined): readonly Input[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) refuse(value, "an array");
  if (value.length > (most ?? Infinity)) throw new EncodeError(`has ${value.length} items; 0 to ${most} fit`);
  return value;
}

function writeItems<Input>(to: Writer, item: Field<unknown, Input>, items: readonly Input[], count: number): void {
  for (let index = 0; index < count; index++) {
    try {
      item.write(to, items[index]);
    } catch (error) {
      throw under(error, index);
    }
  }
}

/** `count` items. Items left out at the end take their default. */
export function array<Value, Input>(count: Count, item: Field<Value, Input>): Sequence<Value, Input> {
  const itemBits = item.bits ?? 8;
  return {
    meaning: item.meaning,
    evidence: item.evidence,
    ...counted(count, item.bits, (input) => (Array.isArray(input) ? input.length : 0)),
    shape: { kind: "array", item, count },
    schema: () => ({
      type: "array",
      items: describedSchema(item),
      maxItems: typeof count === "number" ? count : undefined,
    }),
    read: (from) => readItems(from, item, countToRead(count, from, itemBits)),
    write(to, value) {
      const room = countToWrite(count, to, itemBits);
      const items = checkedItems(value, room);
      writeItems(to, item, items, room ?? items.length);
    },
  };
}

/** A count and then that many items. The count is not shown: it is the array's length. */
export function list<Value, Input>(prefix: Field<number>, item: Field<Value, Input>): Sequence<Value, Input> {
  const most = 2 ** (prefix.bits ?? 0) - 1;
  return {
    meaning: item.meaning,
    evidence: item.evidence,
    bits: undefined,
    shape: { kind: "list", item, prefix },
    schema: () => ({ type: "array", items: describedSchema(item), maxItems: most }),
    read: (from) => readItems(from, item, from.child("length", prefix)),
    write(to, value) {
      const items = checkedItems(value, most);
      prefix.write(to, items.length);
      writeItems(to, item, items, items.length);
    },
  };
}

/** Items up to and including the first that `isLast` accepts; without it, to the end of the room. */
export function repeat<Value, Input>(
  item: Field<Value, Input>,
  isLast?: (item: Value) => boolean,
): Sequence<Value, Input> {
  return {
    meaning: item.meaning,
    evidence: item.evidence,
    bits: undefined,
    shape: { kind: "repeat", item, endsByValue: isLast !== undefined },
    schema: () => ({ type: "array", items: describedSchema(item) }),
    read(from) {
      const items: Value[] = [];
      while (isLast !== undefined || from.bit < from.end) {
        const start = from.bit;
        const value = from.child(items.length, item);
        if (from.bit === start) throw new DecodeError(`item ${items.length} takes no room, so the list has no end`);
        items.push(value);
        if (isLast?.(value) === true) break;
      }
      return items;
    },
    write(to, value) {
      const items = checkedItems(value, undefined);
      writeItems(to, item, items, items.length);
    },
  };
}
