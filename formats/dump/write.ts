import { jsonText, prettyJson } from "../../codecs/json.ts";
import type { VolumeSet } from "../access/system.ts";
import { tile } from "../access/tiling.ts";
import type { Medium } from "../media/medium.ts";
import { aFunction, anything, type Shape } from "../media/options.ts";
import { gapEntries, partEntry } from "./entries.ts";
import { DUMP_FORMAT, DUMP_VERSION } from "./format.ts";

export interface DumpOptions {
  /** Adds each field's byte range and evidence. */
  readonly spans?: boolean;
  /** Told how many bytes of the payload are done. */
  readonly onProgress?: (done: number) => void;
}

export const DUMP_OPTIONS: Shape<DumpOptions> = { spans: anything, onProgress: aFunction };

const MARGIN = "    ";
const PIECE = 1 << 16;

function* arrayText(key: string, items: Iterable<string>): Generator<string> {
  let [text, separator] = [`  "${key}": [`, ""];
  for (const item of items) {
    text += `${separator}\n${MARGIN}${item}`;
    separator = ",";
    if (text.length < PIECE) continue;
    yield text;
    text = "";
  }
  yield `${text}${separator === "" ? "" : "\n  "}]`;
}

function* regionTexts(medium: Medium, set: VolumeSet, { spans = false, onProgress }: DumpOptions): Generator<string> {
  let done = 0;
  for (const region of tile(medium, set.regions(0))) {
    if (region.gap === true) for (const entry of gapEntries(medium.payload, region, set.charset)) yield jsonText(entry);
    else {
      const entry = partEntry(medium.payload, region, set.charset, spans);
      // Records take a line each, so that they can be searched and compared; labels are spread out to be read.
      yield region.role === "system" && entry.value !== undefined ? prettyJson(entry, MARGIN) : jsonText(entry);
    }
    for (const { length } of region.extents) done += length;
    onProgress?.(done);
  }
}

function* frameTexts(medium: Medium): Generator<string> {
  for (const frame of medium.frames()) yield jsonText(frame);
}

/** The JSON text of a whole image, in pieces. `set` holds that image alone. */
export function* dumpText(
  medium: Medium,
  system: string | null,
  set: VolumeSet,
  options: DumpOptions,
): Generator<string> {
  const head = {
    format: DUMP_FORMAT,
    version: DUMP_VERSION,
    system,
    volume: set.volumes[0].name,
    container: medium.container.name,
    size: medium.payload.size,
  };
  yield `${jsonText(head, 2).slice(0, -2)},\n`;
  yield* arrayText("regions", regionTexts(medium, set, options));
  yield ",\n";
  yield* arrayText("frames", frameTexts(medium));
  yield "\n}\n";
}
