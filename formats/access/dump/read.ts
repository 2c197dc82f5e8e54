import { charsetNamed, iso646 } from "../../../codecs/charsets.ts";
import { EncodeError, InputError, refuse, under, UsageError } from "../../../codecs/errors.ts";
import { hexInput } from "../../../codecs/fields/bytes.ts";
import { isObject, type Json } from "../../../codecs/json.ts";
import type { Layout } from "../../../codecs/layout.ts";
import { encodeJson, schemaCheck } from "../../../codecs/schema-check.ts";
import { containerNamed } from "../../media/open.ts";
import { memorySource, type Extent } from "../../media/source.ts";
import { Coverage } from "../coverage.ts";
import { swapPairs } from "../tiling.ts";
import { DUMP_FORMAT, DUMP_SCHEMA, DUMP_VERSION, ENTRY_SCHEMA, type DumpEntry } from "./format.ts";

type LayoutNamed = (name: string) => Layout;

const checkHead = schemaCheck(() => DUMP_SCHEMA, "dump");
const checkEntry = schemaCheck(() => ENTRY_SCHEMA, "dump");
const CONTENTS = ["value", "text", "hex", "fill"] as const;

export function isDump(json: unknown): json is Record<string, unknown> {
  return isObject(json) && (json.format === DUMP_FORMAT || ("regions" in json && "container" in json));
}

function extentsOf({ offset, length, extents }: DumpEntry): Extent[] {
  if (extents !== undefined) return extents.map(([start, size]) => ({ offset: start, length: size }));
  if (offset === undefined || length === undefined) throw new EncodeError(`needs "offset" and "length", or "extents"`);
  return [{ offset, length }];
}

function filled(pattern: Uint8Array, length: number): Uint8Array {
  if (pattern.length === 0) refuse("", "at least one byte of hex");
  const bytes = new Uint8Array(length);
  bytes.set(pattern.subarray(0, length));
  for (let done = pattern.length; done < length; done *= 2) bytes.copyWithin(done, 0, done);
  return bytes;
}

function paddedText({ text = "", charset: name }: DumpEntry, length: number): Uint8Array {
  const charset = name === undefined ? iso646 : charsetNamed(name);
  if (text.length > length) refuse(text, `text of 0 to ${length} characters`);
  return charset.encode(text.padEnd(length));
}

function entryBytes(entry: DumpEntry, length: number, layoutNamed: LayoutNamed): Uint8Array {
  const given = CONTENTS.filter((key) => entry[key] !== undefined);
  if (given.length !== 1) throw new EncodeError(`needs exactly one of ${CONTENTS.map((key) => `"${key}"`).join(", ")}`);
  try {
    if (entry.hex !== undefined) return hexInput(entry.hex, length);
    if (entry.fill !== undefined) return filled(hexInput(entry.fill), length);
    if (entry.text !== undefined) return paddedText(entry, length);
    return encodeJson(layoutNamed(entry.structure ?? ""), entry.value, entry.options, length);
  } catch (error) {
    throw under(error instanceof UsageError ? new EncodeError(error.message) : error, given[0]);
  }
}

function place(entry: DumpEntry, payload: Uint8Array, coverage: Coverage, layoutNamed: LayoutNamed): void {
  const extents = extentsOf(entry);
  if (!coverage.claim(extents)) {
    throw new EncodeError(`overlaps an earlier region, or lies outside the ${payload.length} bytes of the image`);
  }
  const encoded = entryBytes(
    entry,
    extents.reduce((length, extent) => length + extent.length, 0),
    layoutNamed,
  );
  const bytes = entry.swapped === true ? swapPairs(encoded) : encoded;
  let done = 0;
  for (const { offset, length } of extents) payload.set(bytes.subarray(done, (done += length)), offset);
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** The image file that a dump describes, in pieces. Every region is checked before the first piece is given. */
export function imageOfDump(dump: Record<string, unknown>, layoutNamed: LayoutNamed): Iterable<Uint8Array> {
  if (typeof dump.version === "number" && dump.version > DUMP_VERSION) {
    throw new InputError(
      `this dump has version ${dump.version}, and this release reads up to ${DUMP_VERSION}; upgrade Platter`,
    );
  }
  const { regions, frames = [] } = dump;
  // The two arrays may be too long to hold, so their items are checked one by one.
  checkHead({ ...dump, regions: isIterable(regions) ? [] : regions, frames: isIterable(frames) ? [] : frames });
  const container = containerNamed(dump.container as string);
  const payload = new Uint8Array(dump.size as number);
  const coverage = new Coverage(payload.length);
  let index = 0;
  for (const entry of regions as Iterable<DumpEntry>) {
    try {
      checkEntry(entry);
      place(entry, payload, coverage, layoutNamed);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      throw new EncodeError(
        error.reason,
        ["regions", index, ...error.keys],
        isObject(entry) ? String(entry.name ?? "dump") : "dump",
      );
    }
    index++;
  }
  const [hole] = coverage.unclaimed();
  if (hole !== undefined)
    throw new InputError(`no region of the dump gives the ${hole.length} bytes at offset ${hole.offset}`);
  return container.assemble(frames as Iterable<Json>, memorySource(payload));
}
