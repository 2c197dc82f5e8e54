import { firstReached } from "../../../codecs/bisect.ts";
import { fromHex } from "../../../codecs/bytes.ts";
import { EncodeError, InputError } from "../../../codecs/errors.ts";
import { suggestion } from "../../../codecs/nearest.ts";
import { storedCell } from "./columns.ts";
import type { When } from "./definition.ts";
import { namesIn, type Leaf, type Node } from "./tree.ts";

function valueIn(text: string): unknown {
  if (text === "") return null;
  return text.startsWith("hex:") && fromHex(text.slice(4)) !== undefined ? { hex: text.slice(4) } : text;
}

/** Finds the leaves that `dependingOn` and `when` name. */
export class LeafFinder {
  readonly #paths: readonly string[];
  readonly #matches = new Map<string, number[]>();

  constructor(private readonly leaves: readonly Leaf[]) {
    this.#paths = leaves.map(({ keys }) => `.${namesIn(keys).join(".").toLowerCase()}`);
  }

  /** The last leaf of that name before a place, and the first from there on. */
  #around(name: string, place: number): [before: number | undefined, after: number | undefined] {
    const ending = `.${name.toLowerCase()}`;
    const matches =
      this.#matches.get(ending) ?? [...this.#paths.keys()].filter((leaf) => this.#paths[leaf].endsWith(ending));
    this.#matches.set(ending, matches);
    if (matches.length === 0)
      throw new InputError(
        `there is no field "${name}"${suggestion(name, [...new Set(this.leaves.flatMap(({ keys }) => namesIn(keys).slice(-1)))])}`,
      );
    const next = firstReached(matches.length, (at) => matches[at] >= place);
    return [matches[next - 1], matches[next]];
  }

  counter(name: string, { first, offset }: Node): number {
    const [leaf] = this.#around(name, first);
    const column = leaf === undefined ? undefined : this.leaves[leaf].column;
    if (leaf === undefined || column === undefined || column.field.offset >= offset)
      throw new InputError(`"${name}" must come before the array that it counts`);
    if (column.kind !== "number" || column.scale !== 0)
      throw new InputError(`"${name}" is no whole number, so it cannot count elements`);
    return leaf;
  }

  when({ field, values }: When, { first, last }: Node): Node["when"] {
    const [before, after] = this.#around(field, first);
    const leaf = (after !== undefined && after < last ? after : (before ?? after)) as number;
    const { column } = this.leaves[leaf];
    try {
      return {
        leaf,
        cells: values.map((value) => storedCell(column, valueIn(value))),
      };
    } catch (error) {
      throw error instanceof EncodeError
        ? new InputError(`"${field}" cannot hold a value of "when": ${error.reason}`)
        : error;
    }
  }
}
