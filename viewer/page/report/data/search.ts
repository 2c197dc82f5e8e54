import type { Charset } from "../../../../codecs/charset.ts";
import { escaped } from "../../../../codecs/patterns.ts";
import { CHUNK } from "../../../report/model.ts";
import type { Contents } from "./contents.ts";
import type { UnpackedImage } from "./image.ts";
import type { Records } from "./records.ts";

const CONTEXT = { before: 16, after: 60 };
const RECORDS_AT_ONCE = 2000;

interface Match {
  readonly at: number;
  readonly excerpt: readonly [before: string, match: string, after: string];
}

/** `at` counts from the start of the record, or of the image. */
export type Hit = Match & ({ readonly records: Records; readonly row: number } | { readonly image: UnpackedImage });

function matchOf(text: string, at: number, length: number): Match {
  const end = at + length;
  return {
    at,
    excerpt: [
      text.slice(Math.max(0, at - CONTEXT.before), at),
      text.slice(at, end),
      text.slice(end, end + CONTEXT.after),
    ],
  };
}

function* hitsInRecords(records: Records, pattern: RegExp, length: number): Generator<Hit | undefined> {
  for (let row = 0; row < records.count; row++) {
    const text = records.text(row);
    const at = text.search(pattern);
    if (at >= 0) yield { ...matchOf(text, at, length), records, row };
    else if (row % RECORDS_AT_ONCE === 0) yield undefined;
  }
}

function* hitsInBytes(
  image: UnpackedImage,
  charset: Charset,
  pattern: RegExp,
  length: number,
): Generator<Hit | undefined> {
  for (let start = 0; start < image.payload.size; start += CHUNK) {
    const text = charset.decode(image.payload.read(start, CHUNK + length + CONTEXT.after));
    for (const { index } of text.matchAll(pattern)) {
      if (index < CHUNK) yield { ...matchOf(text, index, length), at: start + index, image };
    }
    yield undefined;
  }
}

/**
 * Finds text in any letter case: first in the records of the files, which may be compressed or scattered, and then in
 * all other bytes, such as labels, indexes and free space. It yields undefined now and then, so that it can be paused.
 */
export function* search(contents: Contents, query: string, charset: Charset): Generator<Hit | undefined> {
  const pattern = new RegExp(escaped(query), "gi");
  const found = new Set<string>();
  for (const file of contents.report.files) {
    for (const hit of hitsInRecords(contents.recordsOf(file), pattern, query.length)) {
      if (hit !== undefined && "records" in hit) {
        const image = hit.records.imageOf(hit.row);
        if (image !== undefined) found.add(`${image.volume} ${image.regions.at(hit.records.columns.place[hit.row])}`);
      }
      yield hit;
    }
  }
  for (const image of contents.images) {
    for (const hit of hitsInBytes(image, charset, pattern, query.length))
      yield hit !== undefined && found.has(`${image.volume} ${image.regions.at(hit.at)}`) ? undefined : hit;
  }
}
