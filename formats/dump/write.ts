import { jsonText } from "../../codecs/json.ts";
import { JsonOutput } from "../../codecs/transcription/json-output.ts";
import { Literal } from "../../codecs/transcription/literal.ts";
import type { VolumeSet } from "../access/system.ts";
import { tile } from "../access/tiling.ts";
import type { Medium } from "../media/medium.ts";
import { aFunction, anything, type Shape } from "../media/options.ts";
import { gapEntries } from "./entries.ts";
import { DUMP_FORMAT, DUMP_VERSION } from "./format.ts";
import { EntryPrinter, MARGIN } from "./printer.ts";

export interface DumpOptions {
  /** Adds each field's byte range and evidence. */
  readonly spans?: boolean;
  /** Told how many bytes of the payload are done. */
  readonly onProgress?: (done: number) => void;
}

export const DUMP_OPTIONS: Shape<DumpOptions> = { spans: anything, onProgress: aFunction };

const PIECE = 1 << 18;
const [FIRST_LINE, NEXT_LINE] = [new Literal(`\n${MARGIN}`), new Literal(`,\n${MARGIN}`)];

/** An array with an item on each line. */
class Lines {
  #isEmpty = true;

  constructor(
    private readonly json: JsonOutput,
    key: string,
  ) {
    json.raw(`,\n  "${key}": [`);
  }

  next(): void {
    this.json.literal(this.#isEmpty ? FIRST_LINE : NEXT_LINE);
    this.#isEmpty = false;
  }

  end(): void {
    this.json.raw(this.#isEmpty ? "]" : "\n  ]");
  }
}

function* regionChunks(medium: Medium, set: VolumeSet, json: JsonOutput, options: DumpOptions): Generator<Uint8Array> {
  const lines = new Lines(json, "regions");
  const printer = new EntryPrinter(json, medium.payload, set.charset, Boolean(options.spans));
  let done = 0;
  for (const region of tile(medium, set.regions(0))) {
    lines.next();
    if (region.gap !== true) printer.part(region);
    else if (!printer.filledGap(region)) {
      let isFirst = true;
      for (const entry of gapEntries(medium.payload, region, set.charset)) {
        if (!isFirst) lines.next();
        isFirst = false;
        json.raw(jsonText(entry));
        if (json.used >= PIECE) yield json.take();
      }
    }
    for (const { length } of region.extents) done += length;
    if (json.used < PIECE) continue;
    options.onProgress?.(done);
    yield json.take();
  }
  options.onProgress?.(done);
  lines.end();
}

function* frameChunks(medium: Medium, json: JsonOutput): Generator<Uint8Array> {
  const lines = new Lines(json, "frames");
  for (const frame of medium.frames()) {
    lines.next();
    json.raw(jsonText(frame));
    if (json.used >= PIECE) yield json.take();
  }
  lines.end();
}

/** The JSON of a whole image, in pieces of whole lines, each good until the next. `set` holds that image alone. */
export function* dumpChunks(
  medium: Medium,
  system: string | null,
  set: VolumeSet,
  options: DumpOptions,
): Generator<Uint8Array> {
  const head = {
    format: DUMP_FORMAT,
    version: DUMP_VERSION,
    system,
    volume: set.volumes[0].name,
    container: medium.container.name,
    size: medium.payload.size,
  };
  const json = new JsonOutput();
  json.raw(jsonText(head, 2).slice(0, -2));
  yield* regionChunks(medium, set, json, options);
  yield* frameChunks(medium, json);
  json.raw("\n}\n");
  yield json.take();
}
