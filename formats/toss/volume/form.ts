import type { TrackShape } from "../../media/medium.ts";
import type { Extent } from "../../media/source.ts";

/** A drive-level dump keeps one more word with each physical sector. */
export const FRAME_WORD = 2;

export interface Frame {
  /** The data bytes of a physical sector: 256 in format version 2, and 384 in version 3. */
  readonly data: number;
  /** The bytes before them: the extra word, or none if it follows. */
  readonly leading: number;
}

export interface Interlace {
  /** Each sector lies this many places after the one before it, or in the next free place. */
  readonly factor: number;
  readonly track: TrackShape;
  readonly firstTrack?: TrackShape;
}

/** How logical sectors lie in an image. With neither part it is the plain form. */
export interface Form {
  readonly frame?: Frame;
  readonly interlace?: Interlace;
}

export const PLAIN: Form = {};

/** The place on the track of each sector in turn. */
function interlaceOrder(sectors: number, factor: number): number[] {
  const taken = new Set<number>();
  for (let place = 0; taken.size < sectors; place = (place + factor) % sectors) {
    while (taken.has(place)) place = (place + 1) % sectors;
    taken.add(place);
  }
  return [...taken];
}

/** Maps a volume's byte address to the payload; the length is how far the bytes there run on unbroken. */
export type AddressMap = (address: number) => Extent;

function trackMap({ sectors, sectorSize }: TrackShape, factor: number, origin: number): AddressMap {
  const order = interlaceOrder(sectors, factor);
  return (address) => {
    const sector = Math.floor((address - origin) / sectorSize);
    const moved = order[sector % sectors] - (sector % sectors);
    return { offset: address + moved * sectorSize, length: origin + (sector + 1) * sectorSize - address };
  };
}

function interlaceMap({ factor, track, firstTrack = track }: Interlace): AddressMap {
  const boundary = firstTrack.sectors * firstTrack.sectorSize;
  const [first, rest] = [trackMap(firstTrack, factor, 0), trackMap(track, factor, boundary)];
  return (address) => (address < boundary ? first(address) : rest(address));
}

export function addressMap({ frame, interlace }: Form): AddressMap {
  const unframed: AddressMap =
    interlace === undefined ? (offset) => ({ offset, length: Infinity }) : interlaceMap(interlace);
  if (frame === undefined) return unframed;
  return (address) => {
    const { offset, length } = unframed(address);
    return {
      offset: offset + Math.floor(offset / frame.data) * FRAME_WORD + frame.leading,
      length: Math.min(length, frame.data - (offset % frame.data)),
    };
  };
}

/** The data bytes in a payload of this size. */
export function dataBytes({ frame }: Form, size: number): number {
  return frame === undefined ? size : Math.floor(size / (frame.data + FRAME_WORD)) * frame.data;
}

export function formText({ frame, interlace }: Form): string {
  const order =
    interlace === undefined
      ? undefined
      : `interlace factor ${interlace.factor} over ${interlace.track.sectorSize}-byte sectors`;
  if (frame === undefined) return order ?? "logical sectors in order";
  return `drive dump of ${frame.data + FRAME_WORD}-byte sectors${order === undefined ? "" : `, ${order}`}`;
}
