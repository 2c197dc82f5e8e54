// restructure puts the parts together. Its own leaves wrap and shift values that do not fit, so ours are used.
import { Array as Sequence, Struct, VersionedStruct } from "restructure";
import type { Writer } from "../cursor.ts";
import { under } from "../errors.ts";
import type { Field } from "../field.ts";

type Writable = Pick<Field, "write">;
type Values = Readonly<Record<string, unknown>>;

class CheckedLeaf {
  constructor(
    private readonly name: string,
    private readonly field: Writable,
  ) {}

  encode(to: Writer, value: unknown): void {
    try {
      this.field.write(to, value);
    } catch (error) {
      throw under(error, this.name);
    }
  }
}

// Both measure themselves before every encode, to place pointers. Our layouts have none.
class PointerlessStruct extends Struct<Writer> {
  override size(): number {
    return 0;
  }
}

class PointerlessUnion extends VersionedStruct<Writer> {
  override size(): number {
    return 0;
  }
}

export function structEncoder(fields: Readonly<Record<string, Writable>>): (to: Writer, values: Values) => void {
  const leaves = Object.entries(fields).map(([name, field]) => [name, new CheckedLeaf(name, field)] as const);
  const struct = new PointerlessStruct(Object.fromEntries(leaves));
  return (to, values) => struct.encode(to, values);
}

export function arrayEncoder(item: Writable): (to: Writer, items: readonly unknown[]) => void {
  const sequence = new Sequence<Writer, { written: number }>({
    encode(to, value, progress): void {
      item.write(to, value);
      progress.written++;
    },
  });
  return (to, items) => {
    const progress = { written: 0 };
    try {
      sequence.encode(to, items, progress);
    } catch (error) {
      throw under(error, progress.written);
    }
  };
}

/** Each variant is one member of its version, since a field of its own may be named `version`. */
export function unionEncoder(variants: readonly Writable[]): (to: Writer, variant: number, values: Values) => void {
  const versions = variants.map(({ write }, version) => [version, { values: { encode: write } }] as const);
  const union = new PointerlessUnion("version", Object.fromEntries(versions));
  return (to, version, values) => union.encode(to, { version, values });
}
