import { equalBytes, isFilledWith, toHex } from "../../codecs/bytes.ts";
import type { Charset } from "../../codecs/charset.ts";
import { charsetNamed, charsets, iso646 } from "../../codecs/charsets.ts";
import type { LayoutOptions } from "../../codecs/cursor.ts";
import { InputError } from "../../codecs/errors.ts";
import { readsAsText } from "../../codecs/fields/bytes.ts";
import type { Gap, Part } from "../access/regions.ts";
import { bytesOf } from "../access/tiling.ts";
import type { ByteSource, Extent } from "../media/source.ts";
import type { DumpEntry } from "./format.ts";

/** A gap is examined this much at a time, and shown in rows. */
const WINDOW = 1 << 16;
const ROW = 256;

function plainly(bytes: Uint8Array, charset: Charset): DumpEntry {
  // Encoding finds a character set by its name, which it cannot do for a plugin's own.
  if (!charsets.includes(charset) || !readsAsText(bytes, 0, bytes.length, charset)) return { hex: toHex(bytes) };
  return { charset: charset === iso646 ? undefined : charset.name, text: charset.decode(bytes) };
}

export function shownOptions(options: LayoutOptions = {}): LayoutOptions | undefined {
  return Object.values(options).some((option) => option !== undefined) ? options : undefined;
}

/** The part as its structure, if that encodes back to the very same bytes. */
function structured({ layout, options }: Part, bytes: Uint8Array, withSpans: boolean): DumpEntry | undefined {
  if (layout === undefined) return undefined;
  try {
    const { value, spans } = withSpans
      ? layout.explain(bytes, 0, options)
      : { value: layout.decode(bytes, 0, options), spans: undefined };
    if (!equalBytes(layout.encode(value, options, bytes.length), bytes)) return undefined;
    return { structure: layout.name, options: shownOptions(options), value, spans };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function partEntry(payload: ByteSource, part: Part, charset: Charset, withSpans: boolean): DumpEntry {
  const { name, extents, swapped, options } = part;
  const bytes = bytesOf(payload, part);
  const isScattered = extents.length > 1;
  return {
    name,
    offset: isScattered ? undefined : extents[0].offset,
    length: isScattered ? undefined : extents[0].length,
    extents: isScattered ? extents.map(({ offset, length }) => [offset, length] as const) : undefined,
    swapped: swapped === true ? true : undefined,
    ...(structured(part, bytes, withSpans) ??
      plainly(bytes, options?.charset === undefined ? charset : charsetNamed(String(options.charset)))),
  };
}

/** The length of the shortest pattern that the bytes repeat (by the Knuth-Morris-Pratt prefix function). */
function periodOf(bytes: Uint8Array): number {
  const borders = new Int32Array(bytes.length);
  for (let at = 1, border = 0; at < bytes.length; at++) {
    while (border > 0 && bytes[at] !== bytes[border]) border = borders[border - 1];
    if (bytes[at] === bytes[border]) border++;
    borders[at] = border;
  }
  return bytes.length - borders[bytes.length - 1];
}

function* gapPieces(payload: ByteSource, { offset, length }: Extent, charset: Charset): Generator<DumpEntry & Extent> {
  for (let start = offset; start < offset + length; start += WINDOW) {
    const window = payload.read(start, Math.min(WINDOW, offset + length - start));
    const period = isFilledWith(window, window[0]) ? 1 : periodOf(window);
    if (period === 1 || period * 2 <= window.length) {
      yield { offset: start, length: window.length, fill: toHex(window, 0, period) };
      continue;
    }
    for (let at = 0; at < window.length; at += ROW) {
      const row = window.subarray(at, at + ROW);
      yield {
        offset: start + at,
        length: row.length,
        ...(isFilledWith(row, row[0]) ? { fill: toHex(row, 0, 1) } : plainly(row, charset)),
      };
    }
  }
}

/** A gap in as few entries as keep it readable: formatting and other repeated bytes are given once. */
export function* gapEntries(payload: ByteSource, { name, extents }: Gap, charset: Charset): Generator<DumpEntry> {
  let held: (DumpEntry & Extent) | undefined;
  for (const piece of gapPieces(payload, extents[0], charset)) {
    if (held?.fill !== undefined && held.fill === piece.fill && held.length % (held.fill.length / 2) === 0) {
      held = { ...held, length: held.length + piece.length };
      continue;
    }
    if (held !== undefined) yield { name, gap: true, ...held };
    held = piece;
  }
  if (held !== undefined) yield { name, gap: true, ...held };
}
