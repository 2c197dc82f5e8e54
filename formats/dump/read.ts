import { repeatInto } from "../../codecs/bytes.ts";
import { charsetNamed, iso646 } from "../../codecs/charsets.ts";
import { EncodeError, InputError, refuse, under, UsageError } from "../../codecs/errors.ts";
import { hexInput } from "../../codecs/fields/bytes.ts";
import { isObject, type Json } from "../../codecs/json.ts";
import type { Input, Layout } from "../../codecs/layout.ts";
import { schemaCheck } from "../../codecs/schema-check.ts";
import { shortText, unheededIn } from "../../codecs/unheeded.ts";
import { plural } from "../../codecs/wording.ts";
import { Coverage } from "../access/coverage.ts";
import { notLoaded } from "../access/plugin-error.ts";
import { swapPairs } from "../access/tiling.ts";
import { containers } from "../media/containers/index.ts";
import type { Container } from "../media/medium.ts";
import { containerNamed } from "../media/open.ts";
import type { Extent } from "../media/source.ts";
import type { Scratch } from "../media/spool.ts";
import { DUMP_FORMAT, DUMP_SCHEMA, DUMP_VERSION, ENTRY_SCHEMA, type DumpEntry } from "./format.ts";
import { LongArray, TAKEN } from "./long-array.ts";
import { DumpPayload } from "./payload.ts";
import { EntryScanner } from "./scanner.ts";

type LayoutNamed = (name: string) => Layout;

const checkHead = schemaCheck(() => DUMP_SCHEMA, "dump");
const checkEntry = schemaCheck(() => ENTRY_SCHEMA, "dump");
const CONTENTS = ["value", "text", "hex", "fill"] as const;
const NO_BYTES = new Uint8Array(0);
const LONGEST_HELD = 1 << 26;
const MOST_WARNINGS = 20;

export function isDump(json: unknown): json is Record<string, unknown> {
  return isObject(json) && (json.format === DUMP_FORMAT || ("regions" in json && "container" in json));
}

function extentsOf({ offset, length, extents }: DumpEntry): Extent[] {
  if (extents !== undefined) return extents.map(([start, size]) => ({ offset: start, length: size }));
  if (offset === undefined || length === undefined) throw new EncodeError(`needs "offset" and "length", or "extents"`);
  return [{ offset, length }];
}

/** What a region holds: bytes, and then a pattern up to its length. */
interface Contents {
  readonly bytes: Uint8Array;
  readonly pattern?: Uint8Array;
  readonly warnings?: readonly string[];
}

function textContents({ text = "", charset: name }: DumpEntry, length: number): Contents {
  const charset = name === undefined ? iso646 : charsetNamed(name);
  if (text.length > length) refuse(text, `text of 0 to ${length} characters`);
  const warnings = text.length < length ? [shortText(length - text.length)] : [];
  return { bytes: charset.encode(text), pattern: Uint8Array.of(charset.space), warnings };
}

function structureContents(
  { structure = "", value, options }: DumpEntry,
  length: number,
  named: LayoutNamed,
): Contents {
  const layout = named(structure);
  const bytes = layout.encode(value as Input<Layout>, options, length);
  return { bytes, warnings: unheededIn(layout, value, { bytes, options, wasDecoded: true }) };
}

function contentsOf(entry: DumpEntry, length: number, layoutNamed: LayoutNamed): Contents {
  const given = CONTENTS.filter((key) => entry[key] !== undefined);
  if (given.length !== 1) throw new EncodeError(`needs exactly one of ${CONTENTS.map((key) => `"${key}"`).join(", ")}`);
  try {
    if (entry.hex !== undefined) return { bytes: hexInput(entry.hex, length) };
    if (entry.text !== undefined) return textContents(entry, length);
    if (entry.fill === undefined) return structureContents(entry, length, layoutNamed);
    const pattern = hexInput(entry.fill);
    if (pattern.length === 0) refuse("", "at least one byte of hex");
    const warnings = pattern.length > length ? [`the fill is cut to ${plural(length, "byte")}`] : [];
    return { bytes: NO_BYTES, pattern, warnings };
  } catch (error) {
    throw under(error instanceof UsageError ? new EncodeError(error.message) : error, given[0]);
  }
}

function swapped({ bytes, pattern = NO_BYTES }: Contents, length: number): Contents {
  const whole = new Uint8Array(length);
  whole.set(bytes);
  repeatInto(whole.subarray(bytes.length), pattern);
  return { bytes: swapPairs(whole) };
}

/** Returns warnings. */
function place(entry: DumpEntry, payload: DumpPayload, coverage: Coverage, named: LayoutNamed): readonly string[] {
  const extents = extentsOf(entry);
  if (!coverage.claim(extents)) {
    throw new EncodeError(`overlaps an earlier region, or lies outside the ${payload.size} bytes of the image`);
  }
  const total = extents.reduce((length, extent) => length + extent.length, 0);
  if (total > LONGEST_HELD && (entry.value !== undefined || entry.swapped === true))
    throw new EncodeError(`has ${total} bytes; a structure or a swapped region may have ${LONGEST_HELD}`);
  const contents = contentsOf(entry, total, named);
  const { bytes, pattern } = entry.swapped === true ? swapped(contents, total) : contents;
  let done = 0;
  for (const { offset, length } of extents) {
    const own = bytes.subarray(done, done + length);
    payload.set(offset, own);
    if (pattern !== undefined)
      payload.fill({ offset: offset + own.length, length: length - own.length }, pattern, done);
    done += length;
  }
  return contents.warnings ?? [];
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

function containerOf(name: string): Container {
  try {
    return containerNamed(name);
  } catch (error) {
    const known = containers.map((container) => container.name);
    throw error instanceof UsageError ? notLoaded("container", name, known) : error;
  }
}

/** The image file that a dump describes, in pieces. Every region is checked before the first piece is given. */
export function imageOfDump(
  dump: Record<string, unknown>,
  layoutNamed: LayoutNamed,
  onWarning: (message: string) => void = () => undefined,
  scratch?: Scratch,
): Iterable<Uint8Array> {
  if (typeof dump.version === "number" && dump.version > DUMP_VERSION) {
    throw new InputError(
      `this dump has version ${dump.version}, and this release reads up to ${DUMP_VERSION}; upgrade Platter`,
    );
  }
  const { regions, frames = [] } = dump;
  // The two arrays may be too long to hold, so their items are checked one by one.
  checkHead({ ...dump, regions: isIterable(regions) ? [] : regions, frames: isIterable(frames) ? [] : frames });
  const container = containerOf(dump.container as string);
  const payload = new DumpPayload(dump.size as number, scratch);
  const coverage = new Coverage(payload.size);
  let [index, warned] = [-1, 0];
  const scanner = regions instanceof LongArray ? new EntryScanner(payload, coverage, layoutNamed) : undefined;
  const entries = regions instanceof LongArray ? regions.items((json) => scanner?.take(json) === true) : regions;
  for (const entry of entries as Iterable<DumpEntry | typeof TAKEN>) {
    index++;
    if (entry === TAKEN) continue;
    try {
      checkEntry(entry);
      for (const warning of place(entry, payload, coverage, layoutNamed))
        if (warned++ < MOST_WARNINGS) onWarning(`region ${index} (${entry.name ?? "unnamed"}): ${warning}`);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      throw new EncodeError(
        error.reason,
        ["regions", index, ...error.keys],
        isObject(entry) ? String(entry.name ?? "dump") : "dump",
      );
    }
    scanner?.learn(entry);
  }
  const [hole] = coverage.unclaimed();
  if (hole !== undefined)
    throw new InputError(`no region of the dump gives the ${hole.length} bytes at offset ${hole.offset}`);
  if (warned > MOST_WARNINGS) onWarning(`and ${warned - MOST_WARNINGS} more such`);
  return container.assemble(frames as Iterable<Json>, payload.source());
}
