// The sectors of the merged disk, and where each read has them. A read that lost tracks has another shape than the rest.
import { equalBytes } from "../../../codecs/bytes.ts";
import { formatted } from "../../media/containers/tracks/format.ts";
import { SECTOR_SIZES, trackPlace } from "../../media/containers/tracks/track.ts";
import { capacityOf, DISKETTES, geometryOfTracks } from "../../media/geometry.ts";
import type { Disk, Geometry } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";
import type { PlacedSector, PlacedTrack } from "../../media/track-image.ts";
import { isFill } from "./fill.ts";

export interface SectorMap {
  readonly count: number;
  readonly size: number;
  readonly geometry: Geometry | undefined;
  /** Left out if every read is flat. */
  readonly tracks?: readonly PlacedTrack[];
  extentOf(sector: number): Extent;
  placeOf(sector: number): string;
  /** Undefined if the read has no place for it. In a flat read that is cut short, it may lie past the end. */
  offsetIn(read: number, sector: number): number | undefined;
  /** The tracks of a read that hold data, and are formatted unlike the one that was taken. */
  readonly misfits: readonly { readonly read: number; readonly place: string }[];
}

const MOST_CYLINDERS = 256;
/** Where nothing tells a flat image's sectors, it is compared in pieces of the smallest usual size. */
const [PIECE] = SECTOR_SIZES;
/** The only volumes that have no geometry and yet have sectors are those of a decimal machine. */
const DECIMAL_SECTOR = 100;

function flatMap(size: number, geometry: Geometry | undefined, isVolume: boolean): SectorMap {
  const piece = isVolume && size % DECIMAL_SECTOR === 0 ? DECIMAL_SECTOR : PIECE;
  const step = Math.min(geometry?.firstTrack?.sectorSize ?? Infinity, geometry?.sectorSize ?? piece);
  const placeOf = (sector: number): string => {
    if (geometry === undefined || geometry.firstTrack !== undefined) return `offset ${sector * step}`;
    const { heads, sectors, firstSector = 1 } = geometry;
    const track = Math.floor(sector / sectors);
    const address = { cylinder: Math.floor(track / heads), head: track % heads };
    return `${trackPlace(address)}, sector ${firstSector + (sector % sectors)}`;
  };
  return {
    count: Math.ceil(size / step),
    size,
    geometry,
    extentOf: (sector) => ({ offset: sector * step, length: Math.min(step, size - sector * step) }),
    placeOf,
    offsetIn: (_read, sector) => sector * step,
    misfits: [],
  };
}

/** An empty diskette's tracks. They count for less than any that was read, and for more than a read's guess. */
function tracksOfGeometry(geometry: Geometry): PlacedTrack[] {
  const payload = { size: capacityOf(geometry), read: (_offset: number, length: number) => new Uint8Array(length) };
  return Array.from(formatted({ payload, geometry, flaws: [] }, "ImageDisk").tracks, (track) => ({
    ...track,
    sectors: track.sectors.map(({ cylinder, head, number, size }) => ({ cylinder, head, number, size, offset: 0 })),
    worth: 0.5,
  }));
}

/** The best read of a track, with the sectors that only the others have. */
function unitedTrack(versions: readonly PlacedTrack[]): PlacedTrack {
  const [best, ...others] = versions.toSorted((left, right) => right.worth - left.worth);
  const sectors = [...best.sectors];
  for (const sector of others.flatMap((track) => (track.worth > 0 ? track.sectors : []))) {
    const isNew = !sectors.some(({ number }) => number === sector.number);
    if (isNew && sector.size === best.sectors.at(0)?.size) sectors.push(sector);
  }
  return { ...best, sectors };
}

/** Every track of a disk of at least `size` bytes, in order. One that no read has is shaped like the one before. */
function unitedTracks(given: readonly PlacedTrack[], size: number): PlacedTrack[] {
  const versions = new Map<string, PlacedTrack[]>();
  for (const track of given) versions.set(trackPlace(track), [...(versions.get(trackPlace(track)) ?? []), track]);
  const heads = [...new Set(given.map(({ head }) => head))].sort();
  const last = Math.max(...given.map(({ cylinder }) => cylinder));
  const tracks: PlacedTrack[] = [];
  for (let cylinder = 0, offset = 0; cylinder <= last || (offset < size && cylinder < MOST_CYLINDERS); cylinder++) {
    for (const head of heads) {
      const known = versions.get(trackPlace({ cylinder, head }));
      const track = known === undefined ? (tracks.at(-1) ?? given[0]) : unitedTrack(known);
      const offsets = new Map<number, number>();
      for (const { number, size: length } of track.sectors.toSorted(byNumber)) {
        offsets.set(number, offset);
        offset += length;
      }
      const address = known === undefined ? { cylinder, head } : {};
      const sectors = track.sectors.map((one) => ({ ...one, ...address, offset: offsets.get(one.number) ?? 0 }));
      tracks.push({ ...track, cylinder, head, sectors });
    }
  }
  return tracks;
}

function byNumber(left: PlacedSector, right: PlacedSector): number {
  return left.number - right.number;
}

function placed(tracks: readonly PlacedTrack[]): (PlacedSector & { readonly place: string })[] {
  return tracks.flatMap((track) =>
    track.sectors.toSorted(byNumber).map((one) => ({ ...one, place: `${trackPlace(track)}, sector ${one.number}` })),
  );
}

function trackMap(tracks: readonly PlacedTrack[], own: readonly (readonly PlacedTrack[] | undefined)[]): SectorMap {
  const sectors = placed(tracks);
  const keyOf = ({ place, size }: (typeof sectors)[number]): string => `${place} ${size}`;
  const offsets = own.map((read) => read && new Map(placed(read).map((sector) => [keyOf(sector), sector.offset])));
  const keys = new Set(sectors.map(keyOf));
  const fits = (track: PlacedTrack): boolean =>
    track.worth === 0 || placed([track]).every((one) => keys.has(keyOf(one)));
  return {
    count: sectors.length,
    size: sectors.reduce((sum, { size }) => sum + size, 0),
    geometry: geometryOfTracks(
      tracks.map((track) => track.sectors.toSorted(byNumber)),
      new Set(tracks.map(({ head }) => head)).size,
    ),
    tracks,
    extentOf: (sector) => ({ offset: sectors[sector].offset, length: sectors[sector].size }),
    placeOf: (sector) => sectors[sector].place,
    offsetIn: (read, sector) => (offsets[read] ? offsets[read].get(keyOf(sectors[sector])) : sectors[sector].offset),
    misfits: own.flatMap((all = [], read) =>
      all.filter((one) => !fits(one)).map((one) => ({ read, place: trackPlace(one) })),
    ),
  };
}

/** How many sectors of data a flat read has just where a read of tracks does. */
function matchesUnder(map: SectorMap, disks: readonly Disk[]): number {
  let matches = 0;
  for (let sector = 0; sector < map.count; sector++) {
    const [flat, tracked] = [new Array<Uint8Array>(), new Array<Uint8Array>()];
    for (const [read, { payload, placedTracks }] of disks.entries()) {
      const offset = map.offsetIn(read, sector);
      if (offset !== undefined) (placedTracks ? tracked : flat).push(payload.read(offset, map.extentOf(sector).length));
    }
    if (flat.some((one) => !isFill(one) && tracked.some((other) => equalBytes(one, other)))) matches++;
  }
  return matches;
}

/** `stated` is the geometry that the user or the volume's system gives. */
export function sectorMapOf(disks: readonly Disk[], stated: Geometry | undefined, isVolume: boolean): SectorMap {
  const own = disks.map((disk) => disk.placedTracks?.());
  const tracks = own.flatMap((read) => read ?? []);
  const flatSize = Math.max(0, ...disks.map(({ payload }, read) => (own[read] === undefined ? payload.size : 0)));
  const bySize = DISKETTES.filter((known) => capacityOf(known) === flatSize);
  if (tracks.length === 0) return flatMap(flatSize, stated ?? bySize.at(0), isVolume);
  // The reads of tracks may all lack a side, or a first track of another density, that a flat read has.
  const shapes = [[], ...bySize.map(tracksOfGeometry)];
  const maps = shapes.map((shape) => trackMap(unitedTracks([...tracks, ...shape], flatSize), own));
  const matches = maps.map((map) => (maps.length > 1 ? matchesUnder(map, disks) : 0));
  return maps[matches.indexOf(Math.max(...matches))];
}
