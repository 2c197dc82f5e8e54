import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";

const MOST_LISTED = 50;

/** What is wrong with an input, gathered so that one run shows it all. */
export class FaultList {
  readonly #lines: string[] = [];
  readonly #topics = new Set<string>();
  #count = 0;

  constructor(private readonly input: string) {}

  /** `place` is such as "line 3, column 2". Of the faults on one `topic`, only the first is listed. */
  add(place: string, message: string, topic?: string): void {
    this.#count++;
    if (this.#lines.length >= MOST_LISTED || (topic !== undefined && this.#topics.has(topic))) return;
    if (topic !== undefined) this.#topics.add(topic);
    this.#lines.push(`${this.input}, ${place}: ${message}`);
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  throwIfAny(): void {
    if (this.#count === 0) return;
    const unlisted = this.#count - this.#lines.length;
    const total = `${plural(this.#count, "fault")}${unlisted > 0 ? `, ${unlisted} more than are listed` : ""}`;
    throw new InputError([...this.#lines, `${total}; nothing was imported`].join("\n"));
  }
}
