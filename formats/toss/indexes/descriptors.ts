import type { Input, Value } from "../../../codecs/layout.ts";
import type { Key } from "../../access/keys.ts";
import type { indexDescriptor } from "../layouts/index-descriptor.ts";

export function keyOfDescriptor(descriptor: Value<typeof indexDescriptor>): Key {
  const { type, conditional, condition, conditionDisplacement: offset, conditionValue: value, items } = descriptor;
  return {
    items: items.map(({ displacement, length }) => ({ offset: displacement, length })),
    duplicates: type.name !== "unique",
    ...(conditional.name === "no" ? {} : { condition: { offset, equal: condition.name === "equal", value } }),
  };
}

export function descriptorOfKey({ items, duplicates, condition }: Key, number: number): Input<typeof indexDescriptor> {
  return {
    number,
    type: duplicates === true ? "duplicates" : "unique",
    conditional: condition === undefined ? "no" : "yes",
    condition: condition?.equal === false ? "unequal" : "equal",
    conditionDisplacement: condition?.offset ?? 0,
    conditionValue: condition?.value ?? 0,
    items: items.map(({ offset, length }) => ({ displacement: offset, length })),
  };
}
