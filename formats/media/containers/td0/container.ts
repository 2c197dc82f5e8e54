import { latin1 } from "../../../../codecs/charsets.ts";
import { commonest } from "../../../../codecs/commonest.ts";
import { InputError } from "../../../../codecs/errors.ts";
import type { DiskContainer } from "../../medium.ts";
import type { ByteSource } from "../../source.ts";
import type { TrackImage } from "../../track-image.ts";
import { batched } from "../frames.ts";
import { td0Header, td0TrackHeader } from "../layouts.ts";
import { openTracks, type TrackScan } from "../tracks/disk.ts";
import { formatted } from "../tracks/format.ts";
import { isSingleDensity, SECTOR_SIZES, trackPlace } from "../tracks/track.ts";
import { assembleTd0, td0Frames } from "./frames.ts";
import {
  ADVANCED,
  commentBytes,
  END_OF_TRACKS,
  HAS_COMMENT,
  hasSoundHeader,
  headerBytes,
  MODES,
  PLAIN,
  SINGLE_DENSITY,
} from "./header.ts";
import { scanTd0 } from "./scan.ts";
import { crcOf, sectorRecord } from "./sector.ts";

const VERSION = 21;
const [FIVE_INCH, EIGHT_INCH] = [1, 5];

function hasSignature(file: ByteSource): boolean {
  return [PLAIN, ADVANCED].includes(latin1.decode(file.read(0, td0Header.sizes.signature)));
}

/** With a damaged header, the zero after the signature and a likely version must do. */
function objection(file: ByteSource): string | undefined {
  if (!hasSignature(file)) return `there is no "${PLAIN}" or "${ADVANCED}" at offset 0`;
  const start = file.read(0, td0Header.size);
  const { sequence, version } = td0Header.offsets;
  const isLikely = start.length === td0Header.size && (start[sequence] === 0 || start[version] <= VERSION);
  return isLikely || hasSoundHeader(start) ? undefined : "the header at offset 0 fails its checksum";
}

function scan(file: ByteSource): TrackScan {
  const scanned = scanTd0(file);
  const traits = scanned.header.signature === ADVANCED ? ["advanced compression"] : [];
  return { ...scanned, traits, frames: (placement) => td0Frames(file, scanned, placement) };
}

function* written(image: TrackImage): Generator<Uint8Array> {
  const tracks = [...image.tracks];
  const usualMode = commonest(tracks.map(({ mode }) => mode))?.value ?? 0;
  yield headerBytes({
    signature: PLAIN,
    version: VERSION,
    density: MODES.findIndex((modes) => modes.includes(usualMode)),
    drive: tracks.at(-1)?.cylinder === 76 ? EIGHT_INCH : FIVE_INCH,
    stepping: HAS_COMMENT,
    sides: tracks.some(({ head }) => head > 0) ? 2 : 1,
  });
  yield commentBytes(image.label);
  for (const track of tracks) {
    const { mode, cylinder, head, sectors } = track;
    if (sectors.length >= END_OF_TRACKS || sectors.some(({ size }) => !SECTOR_SIZES.includes(size)))
      throw new InputError(`Teledisk cannot hold the number or the sizes of the sectors on ${trackPlace(track)}`);
    const header = td0TrackHeader.encode({
      sectors: sectors.length,
      cylinder,
      head: head | (isSingleDensity(mode) ? SINGLE_DENSITY : 0),
    });
    header[td0TrackHeader.offsets.checksum] = crcOf(header.subarray(0, td0TrackHeader.offsets.checksum));
    yield* [header, ...sectors.map((sector) => sectorRecord(sector))];
  }
  yield td0TrackHeader.encode({ sectors: END_OF_TRACKS });
}

/** Sydex's Teledisk: each track with the header, state and data of each sector, all perhaps compressed as one. */
export const td0: DiskContainer = {
  kind: "disk",
  name: "td0",
  title: "Teledisk file",
  endings: [".td0"],
  marksDamage: true,
  isEvident: (file) => hasSignature(file) && hasSoundHeader(file.read(0, td0Header.size)),
  objection,
  open: (name, file, options) => openTracks(td0, name, file, scan(file), options),
  assemble: (frames, payload) => batched(assembleTd0(frames, payload)),
  write: (payload, geometry, flaws, label) =>
    batched(written(formatted({ payload, geometry, flaws, label }, "Teledisk"))),
  writeTracks: (image) => batched(written(image)),
};
