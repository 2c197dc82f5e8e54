import { Struct } from "restructure";
import type { Writer } from "../cursor.ts";
import { under } from "../errors.ts";
import type { Field, Fields } from "../field.ts";

export type GroupEncoder = (to: Writer, values: Readonly<Record<string, unknown>>) => void;

/** restructure's own types wrap and shift values that do not fit, so each field writes and checks itself. */
class CheckedLeaf {
  constructor(
    private readonly name: string,
    private readonly field: Field,
  ) {}

  encode(to: Writer, value: unknown): void {
    try {
      this.field.write(to, value);
    } catch (error) {
      throw under(error, this.name);
    }
  }
}

/** A `Struct` measures itself before every encode to place pointers. Our layouts have none. */
class PointerlessStruct extends Struct<Writer> {
  override size(): number {
    return 0;
  }
}

export function compileEncoder(fields: Fields): GroupEncoder {
  const leaves = Object.entries(fields).map(([name, field]) => [name, new CheckedLeaf(name, field)] as const);
  const struct = new PointerlessStruct(Object.fromEntries(leaves));
  return (to, values) => struct.encode(to, values);
}
