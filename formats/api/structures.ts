// Single structures, out of a dump of memory or any other file, and back.
import { checkOptionNames, refuseArgument } from "../../codecs/arguments.ts";
import type { LayoutOptions } from "../../codecs/cursor.ts";
import { declarationOf } from "../../codecs/declarations/export.ts";
import { UsageError } from "../../codecs/errors.ts";
import { restingOn } from "../../codecs/evidence.ts";
import { isObject, type JsonObject } from "../../codecs/json.ts";
import { Layout } from "../../codecs/layout.ts";
import { checkRange } from "../../codecs/ranges.ts";
import type { Span } from "../../codecs/spans.ts";
import { encodeStructures, joinStructures } from "../../codecs/structure-bytes.ts";
import { decodeStructures } from "../../codecs/structure-json.ts";
import { firstFew, withArticle } from "../../codecs/wording.ts";
import type { Medium, MediumOptions } from "../media/medium.ts";
import { dumpOfBytes, type MemoryDump } from "../records/listings/listing.ts";
import { catalogue, structureNamed } from "../registry.ts";
import type { ReadOptions } from "./detect.ts";
import { framedImage, isPayload } from "./framing.ts";
import { dumpArgument, machineOf, Memory, packingOf, roomFor } from "./memory/memory.ts";
import { structuresIn, type DecodedStructures, type MemoryQuery, type Remarks } from "./memory/structures.ts";
import { openImage } from "./open.ts";
import { bytesFromSector, type SectorAddress } from "./sector.ts";

export interface StructureRequest extends MemoryQuery {
  /** Labels messages. */
  readonly name?: string;
  /** For a file that turns out to be an image in a container. */
  readonly medium?: MediumOptions;
  /** Reads the file as an image, from this sector on. `offset` then counts from its start. */
  readonly sector?: SectorAddress;
  /** With `sector`: how to read the volume. */
  readonly volume?: ReadOptions;
}

export interface EncodedStructures extends Remarks {
  readonly bytes: Uint8Array;
}

const MOST_NAMED = 8;
/** The bytes that a word takes in the loosest packing. */
const WIDEST_WORD = 8;

const REQUEST_KEYS: readonly (keyof StructureRequest)[] = [
  ...(["offset", "count", "options", "spans", "name", "medium", "sector", "volume"] as const),
  ...(["origin", "address", "registers", "scan", "follow"] as const),
];

function layoutOf(structure: string | Layout): Layout {
  if (typeof structure === "string") return structureNamed(structure);
  return structure instanceof Layout ? structure : refuseArgument("the structure", "a name or a layout", structure);
}

const builtInLike = ({ name }: Layout): Layout | undefined =>
  catalogue.find((known) => known.name.toLowerCase() === name.toLowerCase());

/** The catalogue with a user's own layouts, which take the place of any that have their names. */
export function catalogueWith(own: readonly Layout[]): Layout[] {
  const replacing = new Map(own.map((layout) => [builtInLike(layout), layout]));
  return [...catalogue.map((known) => replacing.get(known) ?? known), ...own.filter((layout) => !builtInLike(layout))];
}

/** Whether a layout bears the name of one of ours, and says something else. */
function isChangedCopy(layout: Layout): boolean {
  const builtIn = builtInLike(layout);
  if (builtIn === undefined || builtIn === layout) return false;
  try {
    return JSON.stringify(declarationOf(layout)) !== JSON.stringify(declarationOf(builtIn));
  } catch (error) {
    if (error instanceof UsageError) return true;
    throw error;
  }
}

/** What a structure's bytes rest on: the layout's own notes, or else its provisional fields. */
function notesOn(layout: Layout, structures: readonly Uint8Array[], options: LayoutOptions): string[] {
  const { notes } = layout.declaration;
  if (notes !== undefined) return [...new Set(structures.flatMap((bytes) => notes(bytes, options)))];
  const isOurOwn = layout.root.evidence.level === "provisional" && layout.evidenceCounts.provisional > 0;
  if (isOurOwn) return [restingOn([`the layout of ${layout.name}`])];
  const guessed = layout.explain(structures[0], 0, options).spans.filter(({ evidence }) => evidence === "provisional");
  const names = [...new Set(guessed.map(({ path }) => path.replace(/[.[].*/, "")))];
  return names.length > 0 ? [restingOn([`${firstFew(names, MOST_NAMED)} in ${layout.name}`])] : [];
}

function changedNotes(layout: Layout): string[] {
  return isChangedCopy(layout)
    ? [`this is read by your own declaration of ${layout.name}, which encoding will need too`]
    : [];
}

function decodeInMemory(
  dump: MemoryDump,
  layout: Layout,
  request: StructureRequest,
  image?: Medium,
): DecodedStructures {
  const { name = "the input", options = {} } = request;
  if (image !== undefined && request.offset !== undefined)
    throw new UsageError(
      `${name} is ${withArticle(image.container.title)}; give an --address in its contents, not an --offset in the file`,
    );
  const contents = image === undefined ? dump : dumpOfBytes(image.payload.read(0, image.payload.size));
  const fileOffset = image && ((offset: number): number => image.fileOffset(offset));
  const memory = new Memory(
    contents,
    name,
    machineOf(layout).addresses,
    packingOf(layout, options),
    request,
    fileOffset,
  );
  const changed = changedNotes(layout);
  const { values, warnings, notes } = structuresIn(memory, layout, request, changed.length > 0);
  const bytes = encodeStructures(values, layout).map((structure) => structure.bytes);
  const framing =
    image === undefined ? [] : [`${name} is ${withArticle(image.container.title)}, so addresses count its contents`];
  return {
    values: () => values,
    warnings,
    notes: [...changed, ...framing, ...notes, ...(bytes.length > 0 ? notesOn(layout, bytes, options) : [])],
  };
}

function decodeAtSector(
  file: Uint8Array,
  layout: Layout,
  sector: SectorAddress,
  request: StructureRequest,
): DecodedStructures {
  const { name = "the input", offset = 0, count = 1, options = {} } = request;
  const medium = openImage(file, name, request.medium);
  const wanted = offset + count * roomFor(layout) * (layout.declaration.words === undefined ? 1 : WIDEST_WORD);
  const { bytes, fileOffset, flawIn } = bytesFromSector(medium, sector, wanted, request.volume ?? {});
  const changed = changedNotes(layout);
  const values = Array.from(decodeStructures(layout, bytes, request, changed.length > 0), (value): JsonObject => {
    const { $offset, $spans } = value as { $offset?: number; $spans?: Span[] };
    return {
      ...value,
      ...($offset !== undefined && { $offset: fileOffset($offset) }),
      ...($spans && { $spans: $spans.map((span) => ({ ...span, offset: fileOffset(span.offset) })) }),
    };
  });
  const { size } = layout.read(bytes, offset, options);
  const flaw = flawIn(offset + size * count);
  return {
    values: () => values,
    warnings: flaw === undefined ? [] : [`${flaw.place} of ${name} is ${flaw.kind}, so these values may be wrong`],
    notes: [...changed, ...notesOn(layout, [bytes.subarray(offset, offset + size)], options)],
  };
}

/** One structure, `count` in a row or every likely one, from a file's bytes or a listing. It is `platter decode --as`. */
export function decodeStructure(
  input: Uint8Array | MemoryDump,
  structure: string | Layout,
  request: StructureRequest = {},
): DecodedStructures {
  const [dump, layout] = [dumpArgument("decodeStructure", input), layoutOf(structure)];
  checkOptionNames("decodeStructure", request, REQUEST_KEYS);
  const { name = "the input", offset = 0, count = 1, options = {} } = request;
  checkRange("the count of decodeStructure", count, 1, Number.MAX_SAFE_INTEGER);
  const isPlain = dump.unit === "byte" && dump.stretches.length === 1;
  const file = dump.stretches[0]?.bytes;
  const isInMemory = !isPlain || request.scan || request.follow || (request.address ?? request.origin) !== undefined;
  if (request.sector !== undefined) {
    if (isInMemory) throw new UsageError("--sector is for an image, and goes with no flag that is for memory");
    return decodeAtSector(file, layout, request.sector, request);
  }
  const image = isPlain ? framedImage(file, name, layout, request.medium ?? {}) : undefined;
  if (isInMemory) return decodeInMemory(dump, layout, request, image);
  // An offset that the user gives is one in the file, as a finding's is.
  const bytes = image !== undefined && request.offset === undefined ? image.payload.read(0, image.payload.size) : file;
  // A first pass finds input that is too short before any value is given.
  for (const value of decodeStructures(layout, bytes, { offset, count, options })) void value;
  const { size } = layout.read(bytes, offset, options);
  const [warnings, notes] = [new Array<string>(), notesOn(layout, [bytes.subarray(offset, offset + size)], options)];
  if (image !== undefined) {
    const what = `${name} is ${withArticle(image.container.title)}`;
    if (bytes !== file)
      notes.unshift(`${what}, so this is read from its first ${image.kind === "disk" ? "sector" : "block"}`);
    else if (!isPayload(image, { offset, length: size * count }))
      warnings.push(
        `${what}, and these bytes include its framing; \`platter decode\` without --as shows all that it holds`,
      );
  }
  const changed = changedNotes(layout);
  return {
    values: () => decodeStructures(layout, bytes, request, changed.length > 0),
    warnings,
    notes: [...changed, ...notes],
  };
}

/** The bytes of a structure's JSON, or of an array of them. What it leaves out takes its default. */
export function encodeStructure(json: unknown, structure: string | Layout, options?: LayoutOptions): EncodedStructures {
  const layout = layoutOf(structure);
  // The same keys may lie elsewhere in a changed copy, so that ours would write other bytes without a word.
  if (catalogue.includes(layout) && [json].flat().some((item) => isObject(item) && item.$declaration !== undefined))
    throw new UsageError(`this JSON was read by a changed declaration of ${layout.name}; give that with --structures`);
  const structures = encodeStructures(json, layout, options);
  const warnings = structures.flatMap(({ warnings }, at) =>
    warnings.map((warning) => (Array.isArray(json) ? warning.replace("$", () => `$[${at}]`) : warning)),
  );
  const each = structures.map(({ bytes }) => bytes);
  const notes = structures.length === 0 ? [] : notesOn(layout, each, structures[0].options);
  return { bytes: joinStructures(structures), warnings, notes };
}
