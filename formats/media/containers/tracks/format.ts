// Lays a flat image out in tracks.
import { isFilledWith } from "../../../../codecs/bytes.ts";
import { UsageError } from "../../../../codecs/errors.ts";
import { firstFlawFrom } from "../../flaws.ts";
import { capacityOf, DISKETTES, geometryText } from "../../geometry.ts";
import { OWN_COMMENT } from "../../image-label.ts";
import type { Disk, Flaw, Geometry, TrackShape } from "../../medium.ts";
import type { ByteSource } from "../../source.ts";
import type { PlacedTrack, SectorData, SectorId, TrackImage, TrackOf } from "../../track-image.ts";
import { SECTOR_SIZES, shortened } from "./track.ts";

const FM_500 = 0;
const FM_250 = 2;
const MFM_500 = 3;
const MFM_250 = 5;
const MFM_1000 = 9;

/** A flat image does not say how it was recorded: this is the lowest usual density that holds the track. */
function modeOf({ cylinders }: Geometry, { sectors, sectorSize }: TrackShape): number {
  const bytes = sectors * sectorSize;
  const isEightInch = (cylinders >= 74 && cylinders <= 77) || (sectorSize === 128 && sectors > 18);
  if (isEightInch) return bytes <= 4096 ? FM_500 : MFM_500;
  if (bytes <= 2560) return FM_250;
  return bytes <= 5120 ? MFM_250 : bytes <= 12_288 ? MFM_500 : MFM_1000;
}

/** The geometry to write with, if the containers can hold it and the data fills it. */
function checkedGeometry(size: number, given: Geometry | undefined, title: string): Geometry {
  const geometry = given ?? DISKETTES.find((known) => capacityOf(known) === size);
  if (geometry === undefined) {
    throw new UsageError(`no well-known diskette has ${size} bytes; give --geometry, such as 77x1x26x128`);
  }
  const { cylinders, heads, firstSector = 1, firstTrack = geometry } = geometry;
  const fits = ({ sectors, sectorSize }: TrackShape): boolean =>
    SECTOR_SIZES.includes(sectorSize) && sectors <= 255 && firstSector + sectors <= 256;
  if (cylinders > 256 || heads > 2 || !fits(geometry) || !fits(firstTrack)) {
    const limits = `256 cylinders, 2 heads and 255 sectors of ${SECTOR_SIZES.join(", ")} bytes`;
    throw new UsageError(`${title} cannot hold the geometry ${geometryText(geometry)}; it takes up to ${limits}`);
  }
  if (capacityOf(geometry) !== size) {
    const holds = `${geometryText(geometry)} holds ${capacityOf(geometry)} bytes`;
    throw new UsageError(`the disk has ${size} bytes, but ${holds}; give the right --geometry`);
  }
  return geometry;
}

function dataOf(bytes: Uint8Array, offset: number, flaws: readonly Flaw[]): SectorData {
  const kinds = new Set<Flaw["kind"]>();
  for (let at = firstFlawFrom(flaws, offset); flaws[at]?.offset < offset + bytes.length; at++)
    kinds.add(flaws[at].kind);
  const stored = kinds.has("missing") && isFilledWith(bytes, 0) ? bytes.subarray(0, 0) : shortened(bytes);
  return { stored, isDeleted: kinds.has("deleted"), isBad: kinds.has("bad") };
}

function* tracksOf(
  payload: ByteSource,
  geometry: Geometry,
  flaws: readonly Flaw[],
): Generator<TrackOf<SectorId & SectorData>> {
  const { cylinders, heads, firstSector = 1, firstTrack = geometry } = geometry;
  for (let track = 0, start = 0; track < cylinders * heads; track++) {
    const shape = track === 0 ? firstTrack : geometry;
    const [cylinder, head, size] = [Math.floor(track / heads), track % heads, shape.sectorSize];
    const sectors = Array.from({ length: shape.sectors }, (_, index) => {
      const offset = start + index * size;
      const { stored, isDeleted, isBad } = dataOf(payload.read(offset, size), offset, flaws);
      return { cylinder, head, number: firstSector + index, size, stored, isDeleted, isBad };
    });
    yield { cylinder, head, mode: modeOf(geometry, shape), sectors };
    start += shape.sectors * size;
  }
}

/** Tracks whose shape is known, with the data that a payload has for them. */
export function tracksFilled(
  tracks: readonly PlacedTrack[],
  payload: ByteSource,
  flaws: readonly Flaw[],
): TrackImage["tracks"] {
  return tracks.map((track) => ({
    ...track,
    sectors: track.sectors.map((id) => ({ ...id, ...dataOf(payload.read(id.offset, id.size), id.offset, flaws) })),
  }));
}

/** `title` names the container in a refusal. */
export function formatted(
  { payload, geometry, flaws, label }: Pick<Disk, "payload" | "geometry" | "flaws" | "label">,
  title: string,
): TrackImage {
  const tracks = tracksOf(payload, checkedGeometry(payload.size, geometry, title), flaws);
  return { label: label ?? { comment: OWN_COMMENT }, tracks };
}
