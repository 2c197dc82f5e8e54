// Compressed data cannot be made again bit for bit, so a dump keeps the whole file, and where its sectors lie.
import { concatBytes, equalBytes } from "../../../../codecs/bytes.ts";
import { InputError } from "../../../../codecs/errors.ts";
import type { Json } from "../../../../codecs/json.ts";
import { memorySource, type ByteSource, type Extent } from "../../source.ts";
import { checkedFrames, rawFrames, type Frame } from "../frames.ts";
import { checkNothingLost, type Placement } from "../tracks/disk.ts";
import { expandedBytes, shortened } from "../tracks/track.ts";
import { headerBytes, PLAIN } from "./header.ts";
import { scanTd0, type Td0File } from "./scan.ts";
import { NO_HEADER, sectorRecord } from "./sector.ts";

const NOWHERE = -1;

/** After the file's bytes comes a frame for each track, with the payload offset of each of its sectors. */
export function* td0Frames(file: ByteSource, { tracks }: Td0File, { offsets }: Placement): Generator<Json> {
  yield* rawFrames(file, 0, file.size);
  for (const { sectors } of tracks) yield { offsets: sectors.map((sector) => offsets.get(sector) ?? NOWHERE) };
}

/** The file as it was if no sector has changed, and otherwise with those replaced and without advanced compression. */
export function assembleTd0(frames: Iterable<Json>, payload: ByteSource): Uint8Array[] {
  const [parts, trackFrames] = [new Array<Uint8Array>(), new Array<Frame>()];
  for (const frame of checkedFrames(frames, { offsets: [] })) {
    const raw = frame.raw();
    if (raw === undefined) trackFrames.push(frame);
    else parts.push(raw);
  }
  const { header, body, tracks } = scanTd0(memorySource(concatBytes(parts)));
  if (tracks.length !== trackFrames.length)
    throw new InputError(
      `the container's frames have offsets for ${trackFrames.length} tracks, but there are ${tracks.length}`,
    );
  const [used, changed] = [new Array<Extent>(), new Array<Uint8Array>()];
  let kept = 0;
  for (const [index, { sectors }] of tracks.entries()) {
    const frame = trackFrames[index];
    const offsets = frame.numbers("offsets", NOWHERE, payload.size);
    if (offsets.length !== sectors.length) frame.wrong("offsets", "one for each sector");
    for (const [position, sector] of sectors.entries()) {
      if (offsets[position] === NOWHERE) continue;
      const bytes = payload.read(offsets[position], sector.size);
      if (bytes.length < sector.size) frame.refuse(`its sectors run past the ${payload.size} bytes of data`);
      used.push({ offset: offsets[position], length: sector.size });
      if (equalBytes(bytes, expandedBytes(sector))) continue;
      const record = sectorRecord({ ...sector, stored: shortened(bytes) }, sector.flags & NO_HEADER);
      changed.push(body.subarray(kept, sector.start), record);
      kept = sector.end;
    }
  }
  checkNothingLost(payload, used, "Teledisk file");
  return changed.length === 0 ? parts : [headerBytes({ ...header, signature: PLAIN }), ...changed, body.subarray(kept)];
}
