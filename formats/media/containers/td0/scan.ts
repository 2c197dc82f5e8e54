import { isFilledWith, readUintLittleEndian } from "../../../../codecs/bytes.ts";
import { plural } from "../../../../codecs/wording.ts";
import { BrokenStream } from "../../compression/bits.ts";
import type { ByteSource } from "../../source.ts";
import type { TrackImage } from "../../track-image.ts";
import { td0Header, td0SectorHeader, td0TrackHeader } from "../layouts.ts";
import { rules, type Fault } from "../rules.ts";
import {
  LARGEST_DISK,
  LONGEST_READ,
  MOST_TRACKS,
  shortened,
  trackPlace,
  type Sector,
  type Track,
  type TrackFile,
} from "../tracks/track.ts";
import {
  ADVANCED,
  END_OF_TRACKS,
  HAS_COMMENT,
  hasSoundHeader,
  MODES,
  readComment,
  SINGLE_DENSITY,
  type Header,
} from "./header.ts";
import { expandLzh } from "./lzh.ts";
import { expandLzw } from "./lzw.ts";
import { Output } from "./output.ts";
import {
  crcOf,
  DELETED,
  LARGEST_SIZE_CODE,
  NO_DATA,
  READ_BADLY,
  sectorBytes,
  SKIPPED,
  SMALLEST_SECTOR,
} from "./sector.ts";

const FIRST_WITH_LZH = 20;
const UNUSED_FLAGS = 0x88;

export interface Td0Sector extends Sector {
  readonly flags: number;
  /** Where its header and data lie in the body. */
  readonly start: number;
  readonly end: number;
}

interface Td0Track extends Track {
  readonly sectors: readonly Td0Sector[];
}

/** All that follows the header, expanded. */
interface Body {
  readonly bytes: Uint8Array;
  fileOffset(offset: number): number;
}

export interface Td0File extends TrackFile, Pick<TrackImage, "label"> {
  readonly header: Header;
  readonly body: Uint8Array;
  readonly tracks: readonly Td0Track[];
}

function bodyOf(file: ByteSource, { signature, version }: Header): Body {
  const start = td0Header.size;
  if (signature !== ADVANCED)
    return { bytes: file.read(start, LONGEST_READ), fileOffset: (offset) => Math.min(start + offset, file.size) };
  const output = new Output();
  try {
    (version < FIRST_WITH_LZH ? expandLzw : expandLzh)(file, start, output);
  } catch (error) {
    // The tracks show whether the data was all there.
    if (!(error instanceof BrokenStream)) throw error;
  }
  return { bytes: output.bytes, fileOffset: (offset) => Math.min(output.originOf(offset), file.size) };
}

class TrackReader {
  readonly tracks: Td0Track[] = [];
  #claimed = 0;

  constructor(
    private readonly body: Body,
    private readonly density: number,
    private readonly faults: Fault[],
  ) {}

  /** Reads tracks from `start` on. Returns the offset of the mark that ends them, unless that is not reached. */
  run(start: number): number | undefined {
    const { bytes } = this.body;
    let at = start;
    while (bytes[at] !== END_OF_TRACKS) {
      if (this.tracks.length + this.faults.length >= MOST_TRACKS || this.#claimed > LARGEST_DISK) {
        this.#report(
          rules.limit,
          at,
          `the file has more than ${MOST_TRACKS} tracks or ${LARGEST_DISK} bytes; the rest is not read`,
        );
        return undefined;
      }
      const read = this.#isTrackAt(at) ? this.#readTrack(at) : { end: at, place: "a track's header" };
      at = read.end;
      if (read.place === undefined) continue;
      const resumed = this.#nextTrack(at + 1);
      const outcome = resumed === undefined ? "nothing after it is read" : `${resumed - at} bytes are skipped`;
      this.#report(rules.brokenTeledisk, at, `the file ends or breaks at ${read.place}; ${outcome}`);
      if (resumed === undefined) return undefined;
      at = resumed;
    }
    return at;
  }

  hasTrackAfter(offset: number = Infinity): boolean {
    return this.#nextTrack(offset) !== undefined;
  }

  #report(rule: Fault["rule"], at: number, message: string): void {
    this.faults.push({ rule, at: this.body.fileOffset(at), message, cause: at });
  }

  #isTrackAt(at: number): boolean {
    const { bytes } = this.body;
    const { head, checksum } = td0TrackHeader.offsets;
    if (at + td0TrackHeader.size > bytes.length || (bytes[at + head] & ~SINGLE_DENSITY) > 1) return false;
    // Zeroes pass for an empty first track, over and over.
    if (this.tracks.length > 0 && isFilledWith(bytes, 0, at, at + td0TrackHeader.size)) return false;
    return (crcOf(bytes.subarray(at, at + checksum)) & 0xff) === bytes[at + checksum];
  }

  /** One byte of checksum is often right by chance, so the first sector must bear the track's cylinder too. */
  #nextTrack(start: number): number | undefined {
    const { bytes } = this.body;
    const { cylinder } = td0TrackHeader.offsets;
    for (let at = start; at < bytes.length; at++) {
      const first = at + td0TrackHeader.size;
      if (bytes[at] === 0 || bytes[at] === END_OF_TRACKS || bytes[at + cylinder] !== bytes[first]) continue;
      const sector = this.#isTrackAt(at) ? this.#sectorAt(first) : undefined;
      if (sector !== undefined && sector.stored.length > 0 && !sector.isBad) return at;
      if (this.#claimed > LARGEST_DISK) break;
    }
    return undefined;
  }

  /** `place` says where it broke off, if it did. */
  #readTrack(start: number): { end: number; place?: string } {
    const { bytes, fileOffset } = this.body;
    const { sectors: count, cylinder, head } = td0TrackHeader.decode(bytes, start);
    const sectors: Td0Sector[] = [];
    let end = start + td0TrackHeader.size;
    for (let sector; sectors.length < count && (sector = this.#sectorAt(end)) !== undefined; end = sector.end)
      sectors.push(sector);
    const isSingle = ((head | this.density) & SINGLE_DENSITY) !== 0;
    const mode = (MODES[this.density & 7] ?? MODES[0])[isSingle ? 0 : 1];
    const numbers = sectors.map(({ number }) => number);
    const track = { mode, cylinder, head: head & 1, sectors, numbers, at: fileOffset(start), end: fileOffset(end) };
    this.tracks.push(track);
    return sectors.length === count
      ? { end }
      : { end, place: `${trackPlace(track)}, after ${plural(sectors.length, "sector")}` };
  }

  #sectorAt(start: number): Td0Sector | undefined {
    const { bytes, fileOffset } = this.body;
    const block = start + td0SectorHeader.size + 2;
    if (start + td0SectorHeader.size > bytes.length) return undefined;
    const { cylinder, head, number, sizeCode, flags, checksum } = td0SectorHeader.decode(bytes, start);
    if ((flags & UNUSED_FLAGS) !== 0) return undefined;
    const size = SMALLEST_SECTOR << (sizeCode > LARGEST_SIZE_CODE ? 0 : sizeCode);
    const sector = {
      cylinder,
      head,
      number,
      size,
      flags,
      start,
      at: fileOffset(start),
      isDeleted: (flags & DELETED) !== 0,
    };
    if ((flags & (SKIPPED | NO_DATA)) !== 0 || sizeCode > LARGEST_SIZE_CODE)
      return { ...sector, stored: new Uint8Array(0), isBad: false, end: block - 2 };
    const end = block + readUintLittleEndian(bytes, block - 2, 2);
    if (!(end <= bytes.length) || this.#claimed > LARGEST_DISK) return undefined;
    this.#claimed += size;
    const data = sectorBytes(bytes.subarray(block, end), size);
    const isSound = data.isExact && (crcOf(data.bytes) & 0xff) === checksum;
    // A block of the wrong size that also fails its checksum shows that this is no sector's header at all.
    if (!data.isExact && (crcOf(data.bytes) & 0xff) !== checksum) return undefined;
    return { ...sector, stored: shortened(data.bytes), isBad: !isSound || (flags & READ_BADLY) !== 0, end };
  }
}

/** Reads every track that can be found. */
export function scanTd0(file: ByteSource): Td0File {
  const start = file.read(0, td0Header.size);
  const header = td0Header.decode(Uint8Array.from({ length: td0Header.size }, (_, at) => start[at] ?? 0));
  const body = bodyOf(file, header);
  const faults: Fault[] = [];
  if (!hasSoundHeader(start)) faults.push({ rule: rules.badChecksum, at: 0, message: "the header fails its checksum" });
  const none = { label: undefined, end: 0, isSound: true };
  const { label, ...opening } = (header.stepping & HAS_COMMENT) === 0 ? none : readComment(body.bytes);
  if (!opening.isSound)
    faults.push({
      rule: rules.badChecksum,
      at: body.fileOffset(0),
      message: "the comment fails its checksum",
      cause: "comment",
    });
  const reader = new TrackReader(body, header.density, faults);
  const end = reader.run(opening.end);
  const { tracks } = reader;
  const skipped = tracks.flatMap(({ sectors }) => sectors.filter(({ flags }) => (flags & SKIPPED) !== 0));
  if (skipped.length > 0) {
    const message = `${plural(skipped.length, "sector")} that DOS had not allocated were never read`;
    faults.push({ rule: rules.skipped, at: skipped[0].at, message });
  }
  const rest = body.bytes.subarray((end ?? Infinity) + td0TrackHeader.size);
  // Compressed data ends in a few bits that mean nothing, and so does padding once it is expanded.
  const isMore = header.signature === ADVANCED ? reader.hasTrackAfter(end) : !isFilledWith(rest, rest[0]);
  if (end !== undefined && isMore)
    faults.push({
      rule: rules.afterLastTrack,
      at: body.fileOffset(end),
      message: "data follows the end mark, and is not read",
    });
  return { header, body: body.bytes, label, tracks, faults, isWhole: end !== undefined };
}
