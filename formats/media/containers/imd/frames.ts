import { fromHex, isFilledWith, toHex } from "../../../../codecs/bytes.ts";
import { latin1 } from "../../../../codecs/charsets.ts";
import { InputError } from "../../../../codecs/errors.ts";
import { isObject, type Json, type JsonObject } from "../../../../codecs/json.ts";
import { chunksOf, type ByteSource, type Extent } from "../../source.ts";
import { checkedFrames, rawFrames, type Frame } from "../frames.ts";
import type { PlannedTrack } from "./plan.ts";
import { expandRuns, numberRuns, typeRuns, typesIn } from "./runs.ts";
import type { ImdFile } from "./scan.ts";
import {
  END_OF_COMMENT,
  headingBytes,
  isCompressed,
  LARGEST_SECTOR,
  LAST_MODE,
  SECTOR_SIZES,
  sectorType,
  storedSize,
  UNAVAILABLE,
  type Track,
  type TrackHeading,
} from "./track.ts";

/** A planned track, and where it starts in the payload. */
export type Placed = PlannedTrack & { readonly offset: number };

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
    "spare",
  ],
};

/** `slots` lists the sectors of the payload from `offset`. `spare` holds those with no place there, by position. */
function trackFrame(bytes: Uint8Array, track: Track, placed: Placed | undefined): JsonObject {
  const { cylinder, head, mode, sectorSize, sizes, numbers, cylinderMap, headMap, sectors } = track;
  const spare = sectors.flatMap((sector, index) =>
    placed?.sectors.get(sector.number) === sector
      ? []
      : [[index + 1, toHex(bytes, sector.data, sector.data + storedSize(sector.type, sector.size))]],
  );
  return {
    cylinder,
    head,
    mode,
    ...(sizes === undefined ? { sectorSize } : { sizes }),
    sectors: numberRuns(numbers),
    ...(cylinderMap && { cylinderMap: numberRuns(cylinderMap) }),
    ...(headMap && { headMap: numberRuns(headMap) }),
    types: typeRuns(sectors.map((sector) => sector.type)),
    ...(placed && { offset: placed.offset, slots: numberRuns(placed.slots) }),
    ...(spare.length === 0 ? {} : { spare: Object.fromEntries(spare) }),
  };
}

export function* imdFrames(file: ByteSource, imd: ImdFile, placed: readonly Placed[]): Generator<Json> {
  const { bytes, comment, tracks } = imd;
  const places = new Map(placed.map((planned) => [planned.track, planned]));
  if (comment !== undefined) yield { comment };
  let at = comment === undefined ? 0 : comment.length + 1;
  for (const track of tracks) {
    yield* rawFrames(file, at, track.at, "not a track");
    yield trackFrame(bytes, track, places.get(track));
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
    mode: frame.number("mode", 0, LAST_MODE),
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
  const lengths = new Map(inPayload.map((index) => [numbers[index], sizes?.[index] ?? sectorSize]));
  const extents = new Map<number, Extent>();
  let offset = frame.number("offset", 0, payload.size, 0);
  for (const number of frame.has("slots") ? expandRuns(frame, "slots") : []) {
    const length = lengths.get(number) ?? sectorSize;
    extents.set(number, { offset, length });
    offset += length;
  }
  if (offset > payload.size) frame.refuse(`its sectors run past the ${payload.size} bytes of data`);
  yield headingBytes(heading);
  for (const [index, type] of types.entries()) {
    const given = spare[index + 1];
    if (given === undefined) {
      const extent = extents.get(numbers[index]) ?? frame.wrong("slots", `a list with sector ${numbers[index]}`);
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

/** Data where the file has no sector would be lost, so it is refused. */
function checkNothingLost(payload: ByteSource, used: Extent[]): void {
  let at = 0;
  for (const { offset, length } of [...used.sort((a, b) => a.offset - b.offset), { offset: payload.size, length: 0 }]) {
    for (const chunk of chunksOf(payload, at, offset)) {
      if (!isFilledWith(chunk, 0)) {
        const place = at + chunk.findIndex((byte) => byte !== 0);
        throw new InputError(
          `the data at offset ${place} of the disk belongs to a sector that the ImageDisk file does not have; ` +
            `make a flat image with "platter image" and change that`,
        );
      }
      at += chunk.length;
    }
    at = Math.max(at, offset + length);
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
  checkNothingLost(payload, used);
}
