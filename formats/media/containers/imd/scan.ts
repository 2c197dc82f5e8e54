import { latin1 } from "../../../../codecs/charsets.ts";
import type { ByteSource } from "../../source.ts";
import { imdTrackHeader } from "../layouts.ts";
import { rules, type Fault } from "../rules.ts";
import { LONGEST_READ, MOST_TRACKS, trackPlace } from "../tracks/track.ts";
import { END_OF_COMMENT, SECTOR_TYPES, sectorsClaimed, trackAt, type ImdTrack } from "./track.ts";

const LONGEST_COMMENT = 2 ** 16;
/** How far the first track is sought in a file that has lost its signature. */
const SEARCHED = 2048;
const FEWEST_CONVINCING = 4;

export interface ImdFile {
  readonly bytes: Uint8Array;
  /** The opening text, without the byte that ends it; undefined if that byte is lost. */
  readonly comment: string | undefined;
  readonly tracks: readonly ImdTrack[];
  readonly faults: readonly Fault[];
}

function hasSignature(bytes: Uint8Array): boolean {
  return latin1.decode(bytes.subarray(0, 4)) === "IMD ";
}

function areDistinct(bytes: Uint8Array, start: number, count: number): boolean {
  for (let at = start + 1; at < start + count; at++) {
    for (let earlier = at - 1; earlier >= start; earlier--) if (bytes[earlier] === bytes[at]) return false;
  }
  return true;
}

/** A track that is unlikely to be chance: whole, with distinct sector numbers, and followed by another or the end. */
function convincingTrackAt(bytes: Uint8Array, at: number): ImdTrack | undefined {
  const count = sectorsClaimed(bytes, at);
  if (count < FEWEST_CONVINCING || !areDistinct(bytes, at + imdTrackHeader.size, count)) return undefined;
  const track = trackAt(bytes, at);
  if (track?.sectors.length !== count) return undefined;
  return track.end === bytes.length || sectorsClaimed(bytes, track.end) > 0 ? track : undefined;
}

function nextTrack(bytes: Uint8Array, start: number, end: number = bytes.length): ImdTrack | undefined {
  for (let at = start; at < end; at++) {
    const track = convincingTrackAt(bytes, at);
    if (track !== undefined) return track;
  }
  return undefined;
}

/** A TOSS volume may be named IMD, but then more spaces follow. */
export function isEvidentImd(file: ByteSource): boolean {
  return /^IMD [^ ]/.test(latin1.decode(file.read(0, 5)));
}

export function imdObjection(file: ByteSource): string | undefined {
  const bytes = file.read(0, LONGEST_COMMENT);
  if (hasSignature(bytes)) return undefined;
  const first = nextTrack(bytes, 0, Math.min(SEARCHED, bytes.length));
  const second = first && convincingTrackAt(bytes, first.end);
  const isSequel = first !== undefined && second !== undefined && second.cylinder - first.cylinder + second.head === 1;
  return isSequel ? undefined : `there is no "IMD " at offset 0`;
}

/** Where the tracks start, and whether the comment ends there as it should. */
function startOfTracks(bytes: Uint8Array): { start: number; isMarked: boolean } {
  const marked = bytes.subarray(0, LONGEST_COMMENT).indexOf(END_OF_COMMENT) + 1;
  // The mark is also the number 26, so the first one found may be a track's count of sectors.
  const earlier = nextTrack(bytes, 0, marked === 0 ? bytes.length : marked);
  if (earlier === undefined && marked > 0) return { start: marked, isMarked: true };
  return { start: earlier?.at ?? bytes.length, isMarked: false };
}

function breakIn(bytes: Uint8Array, at: number, track: ImdTrack | undefined, resumed: number): Fault {
  const isCut =
    track === undefined
      ? at + imdTrackHeader.size > bytes.length || sectorsClaimed(bytes, at) > 0
      : !(bytes[at] >= SECTOR_TYPES.length);
  const place =
    track === undefined ? "a track's header" : `${trackPlace(track)}, sector ${track.numbers[track.sectors.length]}`;
  if (isCut && resumed === bytes.length) return { rule: rules.cutDisk, at, message: `the file ends inside ${place}` };
  const message = `${place} cannot be read; ${resumed - at} bytes are skipped, up to offset ${resumed}`;
  return { rule: rules.brokenTrack, at, message, cause: at };
}

/** Reads every track that can be found. What lies between them is damage. */
export function scanImd(file: ByteSource): ImdFile {
  const bytes = file.read(0, Math.min(file.size, LONGEST_READ));
  const { start, isMarked } = startOfTracks(bytes);
  const tracks: ImdTrack[] = [];
  const faults: Fault[] = [];
  if (!hasSignature(bytes)) faults.push({ rule: rules.badComment, at: 0, message: `the file does not start "IMD "` });
  else if (start === bytes.length) faults.push({ rule: rules.cutDisk, at: start, message: "the file holds no track" });
  else if (!isMarked) faults.push({ rule: rules.badComment, at: start - 1, message: "the comment has no end mark" });
  const seen = new Set<string>();
  let at = start;
  while (at < bytes.length && tracks.length + faults.length < MOST_TRACKS) {
    const found = trackAt(bytes, at);
    // Zeroes read as one empty track over and over, and other bytes may read as a header with nothing after it.
    const isChance = found?.sectors.length === 0 && (found.numbers.length > 0 || seen.has(trackPlace(found)));
    const track = isChance ? undefined : found;
    if (track !== undefined) {
      tracks.push(track);
      seen.add(trackPlace(track));
      at = track.end;
      if (track.sectors.length === track.numbers.length) continue;
    }
    const resumed = nextTrack(bytes, at)?.at ?? bytes.length;
    faults.push(breakIn(bytes, at, track, resumed));
    at = resumed;
  }
  if (at < file.size) {
    const message = `the file has more than ${MOST_TRACKS} tracks or ${LONGEST_READ} bytes; the rest is not read`;
    faults.push({ rule: rules.limit, at, message });
  }
  return { bytes, comment: isMarked ? latin1.decode(bytes, 0, start - 1) : undefined, tracks, faults };
}
