// Structures in a dump of memory: at an address or wherever they are likely, with what they point to.
import { DecodeError, UsageError } from "../../../codecs/errors.ts";
import { prettyJson, type JsonObject } from "../../../codecs/json.ts";
import type { Layout } from "../../../codecs/layout.ts";
import type { StructureQuery } from "../../../codecs/structure-json.ts";
import { plural } from "../../../codecs/wording.ts";
import { follow } from "./follow.ts";
import { roomFor, type Addressing, type Memory } from "./memory.ts";
import { scan } from "./scan.ts";

export interface MemoryQuery extends StructureQuery, Addressing {
  /** Finds every likely structure, and gives each its `$confidence`. */
  readonly scan?: boolean;
  /** Adds `$follows`: what each structure points to. */
  readonly follow?: boolean;
}

export interface Remarks {
  readonly warnings: readonly string[];
  /** How the bytes were taken, and the provisional choices that they rest on. */
  readonly notes: readonly string[];
}

export interface DecodedStructures extends Remarks {
  /** Each as JSON, which for a structure `encodeStructure` takes back. */
  values(): Iterable<JsonObject>;
}

export interface FoundStructures {
  readonly values: JsonObject[];
  readonly warnings: string[];
  readonly notes: string[];
}

const MOST_WARNINGS = 50;

function scanned(memory: Memory, layout: Layout, query: MemoryQuery, isChanged: boolean): JsonObject[] {
  const clash = (["address", "offset", "count"] as const).find((key) => query[key] !== undefined);
  if (clash !== undefined) throw new UsageError(`--scan looks everywhere, so it takes no --${clash}`);
  if (memory.roomAt(memory.origin) === 0) throw new DecodeError(`${memory.name} is empty`);
  return scan(memory, layout, query.options ?? {}).map(({ address, confidence, misfits }) => {
    const [json] = memory.structures(layout, address, query, roomFor(layout), isChanged);
    const entries = Object.entries(json);
    const afterHead = entries.findIndex(([key]) => key === "$offset") + 1;
    const verdict = {
      $confidence: Math.floor(confidence * 100) / 100,
      ...(misfits.length > 0 && { $doubt: `unusual for this structure: ${misfits.join(", ")}` }),
    };
    return Object.fromEntries(entries.toSpliced(afterHead, 0, ...Object.entries(verdict)));
  });
}

function addressed(memory: Memory, layout: Layout, query: MemoryQuery, isChanged: boolean): JsonObject[] {
  const address = memory.placeOf(query);
  const most = layout.root.bits === undefined ? Infinity : roomFor(layout) * (query.count ?? 1);
  try {
    return [...memory.structures(layout, address, query, most, isChanged)];
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    const end = address + memory.roomAt(address);
    const limit = `${memory.form.format(end)} ${memory.whyAbsent(end)}`;
    throw new DecodeError(`counting from address ${memory.form.format(address)}, ${error.message}; ${limit}`);
  }
}

export function structuresIn(memory: Memory, layout: Layout, query: MemoryQuery, isChanged: boolean): FoundStructures {
  const values = (query.scan ? scanned : addressed)(memory, layout, query, isChanged);
  const [warnings, notes] = [new Set<string>(), new Array<string>()];
  if (query.scan)
    notes.push(`found ${plural(values.length, `likely ${layout.name}`, `likely ${layout.name} structures`)}`);
  if (values.length === 0 && query.options?.charset === undefined && memory.packing === undefined)
    notes.push(`text was looked for in ${layout.charset.name}; --charset names another set`);
  for (const value of query.follow ? values : []) {
    const address = memory.parse(String(value.$address), "the address");
    const follows = follow(memory, { layout, address, value }, query.options ?? {});
    if (follows === undefined) warnings.add(`no pointers are known in a ${layout.name}, so there is nothing to follow`);
    else Object.assign(value, { $follows: follows });
    for (const { from, pointer, finding } of follows ?? [])
      if (finding !== undefined) warnings.add(`${String(pointer)} of the block at ${String(from)}: ${String(finding)}`);
  }
  const more = warnings.size > MOST_WARNINGS ? [`${warnings.size - MOST_WARNINGS} more findings are in the JSON`] : [];
  return { values, warnings: [...[...warnings].slice(0, MOST_WARNINGS), ...more], notes };
}

/** @internal As JSON: the first alone, or an array in which each starts a line, however short they are. */
export function* structuresText(values: Iterable<JsonObject>, isOne: boolean): Generator<string> {
  if (isOne) return yield `${prettyJson([...values][0])}\n`;
  let text = "[";
  for (const value of values) {
    yield `${text}\n  ${prettyJson(value, "  ")}`;
    text = ",";
  }
  yield text === "[" ? "[]\n" : "\n]\n";
}
