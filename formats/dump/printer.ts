// The lines of a dump. The common ones go straight from an image's bytes to the dump's.
import type { Charset } from "../../codecs/charset.ts";
import { charsetNamed } from "../../codecs/charsets.ts";
import type { LayoutOptions } from "../../codecs/cursor.ts";
import { isFilledWith } from "../../codecs/bytes.ts";
import { jsonText, prettyJson } from "../../codecs/json.ts";
import type { Layout } from "../../codecs/layout.ts";
import type { JsonOutput } from "../../codecs/transcription/json-output.ts";
import { Literal } from "../../codecs/transcription/literal.ts";
import type { Place, Step } from "../../codecs/transcription/step.ts";
import type { Gap, Part } from "../access/regions.ts";
import { bytesOf } from "../access/tiling.ts";
import type { ByteSource, Extent } from "../media/source.ts";
import { partEntry } from "./entries.ts";
import { KEYS, MOST_FORMS, plainForm, structuredForm } from "./line-forms.ts";

export const MARGIN = "    ";
/** A longer gap may be shown in several entries. */
const LONGEST_FILL = 1 << 16;

const END_OF_FILL = new Literal('"}');

/** By the very object that a system gives as options. Undefined where there is no quick way. */
type Forms = Map<LayoutOptions | undefined, Step | undefined>;

/** Writes an entry exactly as `jsonText` of `partEntry` or `gapEntries` would. */
export class EntryPrinter {
  readonly #forms = new Map<Layout | undefined, Forms>();
  readonly #place: Place = { bytes: new Uint8Array(0), at: 0, end: 0 };

  constructor(
    private readonly json: JsonOutput,
    private readonly payload: ByteSource,
    private readonly charset: Charset,
    private readonly withSpans: boolean,
  ) {}

  part(part: Part): void {
    const isCommon = !this.withSpans && part.role !== "system" && part.swapped !== true;
    if (isCommon && this.#quickly(part)) return;
    const entry = partEntry(this.payload, part, this.charset, this.withSpans);
    // Records take a line each, so that they can be searched and compared; labels are spread out to be read.
    this.json.raw(part.role === "system" && entry.value !== undefined ? prettyJson(entry, MARGIN) : jsonText(entry));
    // Only now are the options known to be right.
    if (isCommon && (entry.value !== undefined || part.layout === undefined)) this.#learn(part);
  }

  /** Writes a gap that is one byte over and over, and says whether it was. */
  filledGap({ name, extents: [extent] }: Gap): boolean {
    const bytes = extent.length <= LONGEST_FILL ? this.payload.read(extent.offset, extent.length) : undefined;
    if (bytes === undefined || !isFilledWith(bytes, bytes[0])) return false;
    const { json } = this;
    json.literal(KEYS.name);
    json.string(name);
    json.literal(KEYS.gap);
    this.#extent(extent);
    json.literal(KEYS.fill);
    json.hex(bytes, 0, 1);
    json.literal(END_OF_FILL);
    return true;
  }

  #learn({ layout, options }: Part): void {
    const forms: Forms = this.#forms.get(layout) ?? new Map();
    this.#forms.set(layout, forms);
    if (forms.has(options) || forms.size >= MOST_FORMS) return;
    const charset = options?.charset === undefined ? this.charset : charsetNamed(String(options.charset));
    forms.set(options, layout === undefined ? plainForm(charset) : structuredForm(layout, options));
  }

  #quickly(part: Part): boolean {
    const form = this.#forms.get(part.layout)?.get(part.options);
    if (form === undefined) return false;
    const { json } = this;
    const before = json.used;
    json.literal(KEYS.name);
    json.string(part.name);
    if (part.extents.length === 1) this.#extent(part.extents[0]);
    else json.raw(`,"extents":${jsonText(part.extents.map(({ offset, length }) => [offset, length]))}`);
    const place = this.#place;
    place.bytes = bytesOf(this.payload, part);
    place.at = 0;
    place.end = place.bytes.length;
    if (form.print(place, json)) return true;
    json.used = before;
    return false;
  }

  #extent({ offset, length }: Extent): void {
    const { json } = this;
    json.literal(KEYS.offset);
    json.number(offset);
    json.literal(KEYS.length);
    json.number(length);
  }
}
