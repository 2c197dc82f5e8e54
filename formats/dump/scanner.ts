// Takes the common lines of a dump straight into the payload. Whatever it declines is parsed and checked in full.
import { charsetNamed, iso646 } from "../../codecs/charsets.ts";
import { jsonText } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import type { JsonInput } from "../../codecs/transcription/json-input.ts";
import { Literal } from "../../codecs/transcription/literal.ts";
import type { Place, Step } from "../../codecs/transcription/step.ts";
import type { Coverage } from "../access/coverage.ts";
import type { DumpEntry } from "./format.ts";
import { KEYS, MOST_FORMS, plainForm, structuredForm } from "./line-forms.ts";
import type { DumpPayload } from "./payload.ts";

/** A longer fill is better kept as a pattern. */
const [LONGEST, LONGEST_FILL] = [1 << 16, 4096];
const [QUOTE, END_OF_FILL] = [new Literal('"'), new Literal('"}')];

export class EntryScanner {
  /** The latest to have served comes first. */
  readonly #forms: Step[] = [];
  readonly #met = new Set<string>();
  /** Not the payload itself, where a line that is declined halfway would have left its mark. */
  readonly #place: Place = { bytes: new Uint8Array(LONGEST), at: 0, end: 0 };

  constructor(
    private readonly payload: DumpPayload,
    private readonly coverage: Coverage,
    private readonly layoutNamed: (name: string) => Layout,
  ) {}

  /** Prepares for more entries like one that has been placed, and whose names and options are therefore right. */
  learn({ structure, options, value, charset, fill }: DumpEntry): void {
    if (fill !== undefined || this.#met.size >= MOST_FORMS) return;
    const kind = jsonText(value === undefined ? { charset } : { structure, options });
    if (this.#met.has(kind)) return;
    this.#met.add(kind);
    const form =
      value === undefined
        ? plainForm(charset === undefined ? iso646 : charsetNamed(charset))
        : structuredForm(this.layoutNamed(structure ?? ""), options);
    if (form !== undefined) this.#forms.push(form);
  }

  /** Places the entry that comes next, or says that it has not. */
  take(json: JsonInput): boolean {
    if (!json.take(KEYS.name) || !json.take(QUOTE) || !json.skipPlain() || !json.take(QUOTE)) return false;
    json.take(KEYS.gap);
    const offset = json.take(KEYS.offset) ? json.number() : -1;
    const length = offset >= 0 && json.take(KEYS.length) ? json.number() : -1;
    if (length < 1 || length > LONGEST) return false;
    const isRead = json.take(KEYS.fill) ? this.#fill(json, length) : this.#contents(json, length);
    if (!isRead || !this.coverage.claim([{ offset, length }])) return false;
    this.payload.set(offset, this.#place.bytes.subarray(0, length));
    return true;
  }

  #fill(json: JsonInput, length: number): boolean {
    const { bytes } = this.#place;
    if (length > LONGEST_FILL || json.hex(bytes, 0, 1) !== 1) return false;
    bytes.fill(bytes[0], 1, length);
    return json.take(END_OF_FILL);
  }

  #contents(json: JsonInput, length: number): boolean {
    const [forms, place, start] = [this.#forms, this.#place, json.at];
    for (let tried = 0; tried < forms.length; tried++) {
      json.at = start;
      place.at = 0;
      place.end = length;
      if (!forms[tried].scan(json, place)) continue;
      if (tried > 0) forms.unshift(...forms.splice(tried, 1));
      return true;
    }
    return false;
  }
}
