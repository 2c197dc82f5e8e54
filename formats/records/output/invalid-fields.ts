import { plural } from "../../../codecs/wording.ts";
import type { FieldDefinition } from "../layout/definition.ts";
import type { InvalidCell } from "../layout/row.ts";

const MOST_FOR_A_FIELD = 10;
const MOST_FIELDS = 50;
const LONGEST_HEX = 64;

/** Gathers warnings of fields whose bytes are not valid: the first few records for each field, and then a count. */
export class InvalidFields {
  readonly #listed: string[] = [];
  readonly #seen = new Map<string, { count: number; latest: number }>();
  readonly #remarks = new Map<string, { file: string; first: number; remark: string; count: number }>();
  #unlisted = 0;

  /** Each remark is given once, with its first record and a count. */
  remark(file: string, number: number, remark: string): void {
    const key = `${file} ${remark}`;
    const known = this.#remarks.get(key);
    if (known === undefined) this.#remarks.set(key, { file, first: number, remark, count: 1 });
    else known.count++;
  }

  /** `size` is the bytes of the field's hex, if the record has all of it. */
  note(file: string, number: number, field: FieldDefinition, { hex }: InvalidCell, size: number = field.length): void {
    const subject = `${file}, field "${field.name}"`;
    if (this.#seen.size >= MOST_FIELDS && !this.#seen.has(subject)) return void this.#unlisted++;
    const { count, latest } = this.#seen.get(subject) ?? { count: 0, latest: 0 };
    if (number === latest) return;
    this.#seen.set(subject, { count: count + 1, latest: number });
    if (count >= MOST_FOR_A_FIELD) return;
    const shown = hex.length > LONGEST_HEX ? `${hex.slice(0, LONGEST_HEX)}...` : hex;
    const fault =
      hex.length < 2 * size
        ? "the record ends before the field does"
        : `hex ${shown} is not a valid ${field.type} value`;
    this.#listed.push(`${file}, record ${number}, field "${field.name}": ${fault}`);
  }

  get warnings(): string[] {
    const more = [...this.#seen].filter(([, { count }]) => count > MOST_FOR_A_FIELD);
    const remarks = [...this.#remarks.values()].map(
      ({ file, first, remark, count }) =>
        `${file}, record ${first}${count > 1 ? ` and ${count - 1} more` : ""}: ${remark}`,
    );
    return [
      ...remarks.slice(0, MOST_FIELDS),
      ...(remarks.length > MOST_FIELDS ? [`there are ${remarks.length - MOST_FIELDS} more such warnings`] : []),
      ...this.#listed,
      ...more.map(
        ([subject, { count }]) => `${subject} is not valid in ${plural(count - MOST_FOR_A_FIELD, "more record")}`,
      ),
      ...(this.#unlisted > 0 ? [`in other fields, ${plural(this.#unlisted, "more value")} cannot be read either`] : []),
    ];
  }
}
