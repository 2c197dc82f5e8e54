import { isFilledWith } from "../../../../codecs/bytes.ts";
import { latin1 } from "../../../../codecs/charsets.ts";
import { UsageError } from "../../../../codecs/errors.ts";
import { firstFlawFrom } from "../../flaws.ts";
import { capacityOf, DISKETTES, geometryText } from "../../geometry.ts";
import type { Flaw, Geometry, TrackShape } from "../../medium.ts";
import type { ByteSource } from "../../source.ts";
import { END_OF_COMMENT, headingBytes, SECTOR_SIZES, sectorType, UNAVAILABLE } from "./track.ts";

/** Readers expect a date. It is a fixed one, so that the same disk always gives the same file. */
const COMMENT = "IMD 1.18: 01/01/1980 00:00:00\r\nWritten by Platter\r\n";

const FM_500 = 0;
const FM_250 = 2;
const MFM_500 = 3;
const MFM_250 = 5;

/** A flat image does not say how it was recorded: this is the lowest usual density that holds the track. */
function modeOf({ cylinders }: Geometry, { sectors, sectorSize }: TrackShape): number {
  const bytes = sectors * sectorSize;
  const isEightInch = (cylinders >= 74 && cylinders <= 77) || (sectorSize === 128 && sectors > 18);
  if (isEightInch) return bytes <= 4096 ? FM_500 : MFM_500;
  if (bytes <= 2560) return FM_250;
  return bytes <= 5120 ? MFM_250 : MFM_500;
}

/** The geometry to write with, if ImageDisk can hold it and the data fills it. */
export function checkedGeometry(size: number, given: Geometry | undefined): Geometry {
  const geometry = given ?? DISKETTES.find((known) => capacityOf(known) === size);
  if (geometry === undefined) {
    throw new UsageError(`no well-known diskette has ${size} bytes; give --geometry, such as 77x1x26x128`);
  }
  const { cylinders, heads, firstSector = 1, firstTrack = geometry } = geometry;
  const fits = ({ sectors, sectorSize }: TrackShape): boolean =>
    SECTOR_SIZES.includes(sectorSize) && sectors <= 255 && firstSector + sectors <= 256;
  if (cylinders > 256 || heads > 2 || !fits(geometry) || !fits(firstTrack)) {
    const limits = `256 cylinders, 2 heads and 255 sectors of ${SECTOR_SIZES.join(", ")} bytes`;
    throw new UsageError(`ImageDisk cannot hold the geometry ${geometryText(geometry)}; it takes up to ${limits}`);
  }
  if (capacityOf(geometry) !== size) {
    const holds = `${geometryText(geometry)} holds ${capacityOf(geometry)} bytes`;
    throw new UsageError(`the disk has ${size} bytes, but ${holds}; give the right --geometry`);
  }
  return geometry;
}

function sectorRecord(bytes: Uint8Array, offset: number, flaws: readonly Flaw[]): Uint8Array[] {
  const kinds = new Set<Flaw["kind"]>();
  for (let at = firstFlawFrom(flaws, offset); flaws[at]?.offset < offset + bytes.length; at++)
    kinds.add(flaws[at].kind);
  if (kinds.has("missing") && isFilledWith(bytes, 0)) return [Uint8Array.of(UNAVAILABLE)];
  const isCompressed = isFilledWith(bytes, bytes[0]);
  const type = sectorType({ isCompressed, isDeleted: kinds.has("deleted"), isBad: kinds.has("bad") });
  return [Uint8Array.of(type), isCompressed ? bytes.subarray(0, 1) : bytes];
}

export function* writeImd(payload: ByteSource, geometry: Geometry, flaws: readonly Flaw[]): Generator<Uint8Array> {
  const { cylinders, heads, firstSector = 1, firstTrack = geometry } = geometry;
  yield Uint8Array.of(...latin1.encode(COMMENT), END_OF_COMMENT);
  for (let track = 0, offset = 0; track < cylinders * heads; track++) {
    const shape = track === 0 ? firstTrack : geometry;
    const { sectors, sectorSize } = shape;
    const numbers = Array.from({ length: sectors }, (_, index) => firstSector + index);
    const address = { cylinder: Math.floor(track / heads), head: track % heads };
    yield headingBytes({ ...address, mode: modeOf(geometry, shape), sectorSize, numbers });
    for (const end = offset + sectors * sectorSize; offset < end; offset += sectorSize) {
      yield* sectorRecord(payload.read(offset, sectorSize), offset, flaws);
    }
  }
}
