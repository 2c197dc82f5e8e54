import { fromHex, isFilledWith, toHex } from "../../../../codecs/bytes.ts";
import { latin1 } from "../../../../codecs/charsets.ts";
import { isObject, type Json, type JsonObject } from "../../../../codecs/json.ts";
import type { ByteSource, Extent } from "../../source.ts";
import { checkedFrames, rawFrames, type Frame } from "../frames.ts";
import { checkNothingLost, type Placement } from "../tracks/disk.ts";
import { SECTOR_SIZES } from "../tracks/track.ts";
import { expandRuns, numberRuns, typeRuns, typesIn } from "./runs.ts";
import type { ImdFile } from "./scan.ts";
import {
  END_OF_COMMENT,
  headingBytes,
  isCompressed,
  LARGEST_SECTOR,
  MODES,
  sectorType,
  storedSize,
  UNAVAILABLE,
  type ImdTrack,
  type TrackHeading,
} from "./track.ts";

const KINDS = {
  comment: [],
  cylinder: [
    "head",
    "mode",
    "sectorSize",
    "sizes",
    "sectors",
    "cylinderMap",
    "headMap",
    "types",
    "offset",
    "slots",
    "moved",
    "spare",
  ],
};

/** Where each number of `slots` lies, going by the sectors of one track that are not spare. */
function slotExtents(
  start: number,
  slots: readonly number[],
  sizes: ReadonlyMap<number, number>,
  usual: number,
): Map<number, Extent> {
  let offset = start;
  return new Map(
    slots.map((number) => {
      const length = sizes.get(number) ?? usual;
      return [number, { offset: (offset += length) - length, length }];
    }),
  );
}

/**
 * `slots` lists the sectors of the payload from `offset`. By their position on the track, `spare` holds the sectors
 * with no place in the payload, and `moved` the offsets of those that lie elsewhere in it.
 */
function trackFrame(track: ImdTrack, { offsets, homes }: Placement): JsonObject {
  const { cylinder, head, mode, sectorSize, sizes, numbers, cylinderMap, headMap, sectors } = track;
  const placed = sectors.filter((sector) => offsets.has(sector));
  const home = homes.get(placed[0]);
  const lengths = new Map(placed.map(({ number, size }) => [number, size]));
  const implied = slotExtents(home?.offset ?? 0, home?.slots ?? [], lengths, sectorSize);
  const spare = sectors.flatMap((sector, index) => (offsets.has(sector) ? [] : [[index + 1, toHex(sector.stored)]]));
  const moved = sectors.flatMap((sector, index) => {
    const [offset, extent] = [offsets.get(sector), implied.get(sector.number)];
    return offset === undefined || (offset === extent?.offset && sector.size === extent.length)
      ? []
      : [[index + 1, offset]];
  });
  return {
    cylinder,
    head,
    mode,
    ...(sizes === undefined ? { sectorSize } : { sizes }),
    sectors: numberRuns(numbers),
    ...(cylinderMap && { cylinderMap: numberRuns(cylinderMap) }),
    ...(headMap && { headMap: numberRuns(headMap) }),
    types: typeRuns(sectors.map((sector) => sector.type)),
    ...(home && { offset: home.offset, slots: numberRuns(home.slots) }),
    ...(moved.length === 0 ? {} : { moved: Object.fromEntries(moved) }),
    ...(spare.length === 0 ? {} : { spare: Object.fromEntries(spare) }),
  };
}

export function* imdFrames(file: ByteSource, imd: ImdFile, placement: Placement): Generator<Json> {
  const { comment, tracks } = imd;
  if (comment !== undefined) yield { comment };
  let at = comment === undefined ? 0 : comment.length + 1;
  for (const track of tracks) {
    yield* rawFrames(file, at, track.at, "not a track");
    yield trackFrame(track, placement);
    at = track.end;
  }
  yield* rawFrames(file, at, file.size, "not a track");
}

function headingIn(frame: Frame): TrackHeading {
  const numbers = expandRuns(frame, "sectors");
  function oneEach(key: string, read: () => number[]): number[] | undefined {
    const values = frame.has(key) ? read() : undefined;
    return values === undefined || values.length === numbers.length ? values : frame.wrong(key, "one for each sector");
  }
  if (numbers.length > 255) frame.wrong("sectors", "at most 255 numbers");
  const sizes = oneEach("sizes", () => frame.numbers("sizes", 1, LARGEST_SECTOR));
  const sectorSize = sizes === undefined ? frame.number("sectorSize", 1, LARGEST_SECTOR) : sizes[0];
  if (sizes === undefined && !SECTOR_SIZES.includes(sectorSize)) frame.wrong("sectorSize", SECTOR_SIZES.join(", "));
  return {
    mode: frame.number("mode", 0, Math.max(...MODES)),
    cylinder: frame.number("cylinder", 0, 255),
    head: frame.number("head", 0, 1),
    sectorSize,
    numbers,
    cylinderMap: oneEach("cylinderMap", () => expandRuns(frame, "cylinderMap")),
    headMap: oneEach("headMap", () => expandRuns(frame, "headMap")),
    sizes,
  };
}

/** A sector's record, of the type that it had unless its bytes no longer allow that. */
function sectorRecord(type: number, bytes: Uint8Array): Uint8Array[] {
  if (type === UNAVAILABLE) {
    return isFilledWith(bytes, 0) ? [Uint8Array.of(type)] : [Uint8Array.of(sectorType({ isCompressed: false })), bytes];
  }
  if (!isCompressed(type)) return [Uint8Array.of(type), bytes];
  return isFilledWith(bytes, bytes[0]) ? [Uint8Array.of(type, bytes[0])] : [Uint8Array.of(type - 1), bytes];
}

function* trackBytes(frame: Frame, payload: ByteSource, used: Extent[]): Generator<Uint8Array> {
  const heading = headingIn(frame);
  const { numbers, sizes, sectorSize } = heading;
  const types = typesIn(frame, numbers.length);
  const spare = frame.value("spare") ?? {};
  if (!isObject(spare)) return frame.wrong("spare", "an object");
  const inPayload = types.flatMap((_, index) => (spare[index + 1] === undefined ? [index] : []));
  const moved = frame.value("moved") ?? {};
  if (!isObject(moved)) return frame.wrong("moved", "an object");
  const lengths = new Map(inPayload.map((index) => [numbers[index], sizes?.[index] ?? sectorSize]));
  const slots = frame.has("slots") ? expandRuns(frame, "slots") : [];
  const extents = slotExtents(frame.number("offset", 0, payload.size, 0), slots, lengths, sectorSize);
  function extentOf(index: number): Extent {
    const offset = (moved as Record<number, unknown>)[index + 1];
    if (offset === undefined)
      return extents.get(numbers[index]) ?? frame.wrong("slots", `a list with sector ${numbers[index]}`);
    if (typeof offset !== "number" || !Number.isInteger(offset) || offset < 0)
      frame.wrong("moved", "offsets by position");
    return { offset, length: sizes?.[index] ?? sectorSize };
  }
  yield headingBytes(heading);
  for (const [index, type] of types.entries()) {
    const given = spare[index + 1];
    if (given === undefined) {
      const extent = extentOf(index);
      if (extent.offset + extent.length > payload.size)
        frame.refuse(`its sectors run past the ${payload.size} bytes of data`);
      used.push(extent);
      yield* sectorRecord(type, payload.read(extent.offset, extent.length));
      continue;
    }
    const size = storedSize(type, sizes?.[index] ?? sectorSize);
    const bytes = typeof given === "string" ? fromHex(given) : undefined;
    if (bytes?.length !== size) return frame.refuse(`"spare" must give ${size} bytes of hex for position ${index + 1}`);
    yield* [Uint8Array.of(type), bytes];
  }
}

function commentBytes(frame: Frame): Uint8Array {
  const codes = Array.from(frame.text("comment"), (character) => latin1.codeOf(character.charCodeAt(0)));
  if (codes.includes(-1) || codes.includes(END_OF_COMMENT)) frame.wrong("comment", "Latin-1 text without U+001A");
  return Uint8Array.from([...codes, END_OF_COMMENT]);
}

export function* assembleImd(frames: Iterable<Json>, payload: ByteSource): Generator<Uint8Array> {
  const used: Extent[] = [];
  for (const frame of checkedFrames(frames, KINDS)) {
    if (frame.kind === "cylinder") yield* trackBytes(frame, payload, used);
    else yield frame.raw() ?? commentBytes(frame);
  }
  checkNothingLost(payload, used, "ImageDisk file");
}
