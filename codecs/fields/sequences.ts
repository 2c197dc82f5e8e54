import { arrayEncoder } from "../adapters/restructure.ts";
import { holds } from "../conditions.ts";
import type { Reader, Writer } from "../cursor.ts";
import { DecodeError, EncodeError, refuse } from "../errors.ts";
import { checkField, declared, describedSchema, weightOf, type Field } from "../field.ts";
import type { JsonObject } from "../json.ts";
import type { Conditions, Count } from "../terms.ts";
import { counted, countToRead, countToWrite, storedCount, widthGiven } from "./count.ts";

type Sequence<Value, Input> = Field<Value[], readonly Input[]>;

/** What the three kinds of sequence share. Those whose length varies spend the allowance. */
class Items<Value, Input> {
  readonly #weight: number;
  #encode: ReturnType<typeof arrayEncoder> | undefined;

  constructor(
    private readonly item: Field<Value, Input>,
    private readonly varies: boolean,
  ) {
    checkField("the item of a sequence", item);
    this.#weight = varies ? weightOf(item) : 0;
  }

  /** Reads one more into `items`. */
  readNext(from: Reader, items: Value[]): Value {
    const start = from.bit;
    from.spend(this.#weight);
    const value = from.child(items.length, this.item);
    if (this.varies && from.bit === start)
      throw new DecodeError(`item ${items.length} takes no room, so the list has no end`);
    items.push(value);
    return value;
  }

  read(from: Reader, count: number): Value[] {
    const items: Value[] = [];
    while (items.length < count) this.readNext(from, items);
    return items;
  }

  /** Items past those given, up to `count`, take their default. */
  write(to: Writer, items: readonly Input[], count: number = items.length): void {
    to.spend(count * this.#weight);
    this.#encode ??= arrayEncoder(this.item);
    this.#encode(to, count === items.length ? items : Object.assign(new Array<Input>(count), items));
  }

  schema(most?: number): JsonObject {
    return { type: "array", items: describedSchema(this.item), maxItems: most };
  }
}

export function checkedItems<Input>(value: readonly Input[] | undefined, most?: number): readonly Input[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) refuse(value, "an array");
  if (value.length > (most ?? Infinity)) throw new EncodeError(`has ${value.length} items; 0 to ${most} fit`);
  return value;
}

/** `count` items. Items left out at the end take their default. */
export function array<Value, Input>(count: Count, item: Field<Value, Input>): Sequence<Value, Input> {
  const items = new Items(item, typeof count !== "number");
  const itemBits = ({ options }: Reader | Writer): number => item.bits ?? widthGiven(item, options) ?? 8;
  return declared<Value[], readonly Input[]>({
    meaning: item.meaning,
    evidence: item.evidence,
    ...counted(count, item.bits, (input) => (Array.isArray(input) ? input.length : 0)),
    shape: { kind: "array", item, count },
    schema: () => items.schema(typeof count === "number" ? count : undefined),
    read: (from) => items.read(from, countToRead(count, from, itemBits(from))),
    write(to, value) {
      const room = countToWrite(count, to, itemBits(to));
      items.write(to, checkedItems(value, room), room);
    },
  });
}

/** A count and then that many items. The count is not shown: it is the array's length. */
export function list<Value, Input>(prefix: Field<number>, item: Field<Value, Input>): Sequence<Value, Input> {
  checkField("the count of a list", prefix);
  const items = new Items(item, true);
  const most = 2 ** (prefix.bits ?? 0) - 1;
  return declared<Value[], readonly Input[]>({
    meaning: item.meaning,
    evidence: item.evidence,
    bits: undefined,
    shape: { kind: "list", item, prefix },
    schema: () => items.schema(most),
    read: (from) => items.read(from, storedCount(from.child("length", prefix), "a list's length")),
    write(to, value) {
      const given = checkedItems(value, most);
      prefix.write(to, given.length);
      items.write(to, given);
    },
  });
}

/** Items up to and including the first that meets `isLast`; without it, to the end of the room. */
export function repeat<Value, Input>(
  item: Field<Value, Input>,
  isLast?: Conditions | ((item: Value) => boolean),
): Sequence<Value, Input> {
  const items = new Items(item, true);
  const until = typeof isLast === "function" ? undefined : isLast;
  return declared<Value[], readonly Input[]>({
    meaning: item.meaning,
    evidence: item.evidence,
    bits: undefined,
    shape: { kind: "repeat", item, endsByValue: isLast !== undefined, until },
    schema: () => items.schema(),
    read(from) {
      const found: Value[] = [];
      while (isLast !== undefined || from.bit < from.end) {
        const value = items.readNext(from, found);
        if (typeof isLast === "function" ? isLast(value) : isLast && holds(isLast, value, from.options)) break;
      }
      return found;
    },
    write: (to, value) => items.write(to, checkedItems(value)),
  });
}
