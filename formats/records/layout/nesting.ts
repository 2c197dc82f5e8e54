// Between a record's flat cells and its row, in which groups are objects and arrays are arrays.
import { EncodeError } from "../../../codecs/errors.ts";
import type { Placement } from "./placement.ts";
import type { Cell } from "./row.ts";
import type { Node } from "./tree.ts";

/** A record's values, one for each leaf. Those that it lacks are undefined. */
export interface Reading {
  readonly cells: readonly (Cell | undefined)[];
  readonly placement: Placement;
}

export interface Nester<Made> {
  cell(cell: Cell): Made;
  object(members: readonly (readonly [Node, Made])[]): Made;
  array(elements: Made[]): Made;
}

/** Undefined if the record has nothing of the node. */
export function nested<Made>(node: Node, reading: Reading, nester: Nester<Made>): Made | undefined {
  if (node.form === "group") {
    const members: [Node, Made][] = [];
    for (const member of node.members) {
      const made = nested(member, reading, nester);
      if (made !== undefined) members.push([member, made]);
    }
    return members.length > 0 ? nester.object(members) : undefined;
  }
  if (node.first === node.last) return undefined;
  if (node.form !== "array") {
    const cell = reading.cells[node.first];
    return cell === undefined ? undefined : nester.cell(cell);
  }
  const count = reading.placement.counts.get(node);
  if (count === undefined && node.counter !== undefined) return undefined;
  const elements = node.elements.slice(0, count).map((element) => nested(element, reading, nester));
  if (count === undefined && elements.every((made) => made === undefined)) return undefined;
  return nester.array(elements.map((made) => made ?? nester.cell(null)));
}

export interface Flattener {
  /** The key under which an object has a field. */
  keyOf(row: Record<string, unknown>, name: string): string | undefined;
  onUnused?(key: string): void;
}

/** A row's value for each leaf. Throws an `EncodeError` if the row is not nested as the layout is. */
export function flattened(root: Node, row: unknown, { keyOf, onUnused }: Flattener): unknown[] {
  const values = new Array<unknown>(root.last);
  function visit(node: Node, value: unknown, keys: readonly (string | number)[]): void {
    if (node.form === "leaf") values[node.first] = value;
    else if (value === undefined || value === null || node.form === "filler") return;
    else if (node.form === "array") {
      if (!Array.isArray(value) || value.length > node.elements.length)
        throw new EncodeError(`this must be an array of at most ${node.elements.length} elements`, keys);
      value.forEach((element, index) => visit(node.elements[index], element, [...keys, index]));
    } else {
      if (typeof value !== "object" || Array.isArray(value))
        throw new EncodeError("this must be an object, since it is a group", keys);
      const group = value as Record<string, unknown>;
      const keyFor = ({ name, form }: Node): string | undefined => {
        const key = form === "filler" ? undefined : keyOf(group, name);
        if (key === undefined || key === name) return key;
        // A loose spelling may be another field's exact one.
        return node.members.some((other) => other.name === key) ? undefined : key;
      };
      const used = node.members.map(keyFor);
      node.members.forEach((member, index) => {
        const key = used[index];
        if (key !== undefined) visit(member, group[key], member.form === "leaf" ? keys : [...keys, key]);
      });
      if (onUnused !== undefined) for (const key in group) if (!used.includes(key)) onUnused(key);
    }
  }
  visit(root, row, []);
  return values;
}
