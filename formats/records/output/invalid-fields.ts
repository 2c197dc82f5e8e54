import { plural } from "../../../codecs/wording.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import type { InvalidCell } from "../layout/row.ts";

const MOST_FOR_A_FIELD = 10;
const LONGEST_HEX = 64;

/** Gathers warnings of fields whose bytes are not valid: the first few records for each field, and then a count. */
export class InvalidFields {
  readonly #listed: string[] = [];
  readonly #seen = new Map<string, { count: number; latest: number }>();

  note(file: string, number: number, field: FieldDefinition, { hex }: InvalidCell): void {
    const subject = `${file}, field "${field.name}"`;
    const { count, latest } = this.#seen.get(subject) ?? { count: 0, latest: 0 };
    if (number === latest) return;
    this.#seen.set(subject, { count: count + 1, latest: number });
    if (count >= MOST_FOR_A_FIELD) return;
    const shown = hex.length > LONGEST_HEX ? `${hex.slice(0, LONGEST_HEX)}...` : hex;
    const fault =
      hex.length < 2 * field.length
        ? "the record ends before the field does"
        : `hex ${shown} is not a valid ${field.type} value`;
    this.#listed.push(`${file}, record ${number}, field "${field.name}": ${fault}`);
  }

  get warnings(): string[] {
    const more = [...this.#seen].filter(([, { count }]) => count > MOST_FOR_A_FIELD);
    return [
      ...this.#listed,
      ...more.map(
        ([subject, { count }]) => `${subject} is not valid in ${plural(count - MOST_FOR_A_FIELD, "more record")}`,
      ),
    ];
  }
}
