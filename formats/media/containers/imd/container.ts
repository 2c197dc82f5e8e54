import type { ByteSource } from "../../source.ts";
import type { DiskContainer } from "../../medium.ts";
import { batched } from "../frames.ts";
import { openTracks, type TrackScan } from "../tracks/disk.ts";
import { formatted } from "../tracks/format.ts";
import { labelIn } from "./comment.ts";
import { assembleImd, imdFrames } from "./frames.ts";
import { imdObjection, isEvidentImd, scanImd } from "./scan.ts";
import { writeImd } from "./write.ts";

function scan(file: ByteSource): TrackScan {
  const scanned = scanImd(file);
  const { tracks, bytes, comment = "" } = scanned;
  const last = tracks.at(-1);
  return {
    ...scanned,
    label: labelIn(comment),
    isWhole: last?.end === bytes.length && last.sectors.length === last.numbers.length,
    traits: [],
    frames: (placement) => imdFrames(file, scanned, placement),
  };
}

/** A comment, and then each track with its sector numbers and the state of each sector. */
export const imd: DiskContainer = {
  kind: "disk",
  name: "imd",
  title: "ImageDisk file",
  endings: [".imd"],
  marksDamage: true,
  isEvident: isEvidentImd,
  objection: imdObjection,
  open: (name, file, options) => openTracks(imd, name, file, scan(file), options),
  assemble: (frames, payload) => batched(assembleImd(frames, payload)),
  write: (payload, geometry, flaws, label) =>
    batched(writeImd(formatted({ payload, geometry, flaws, label }, "ImageDisk"))),
  writeTracks: (image) => batched(writeImd(image)),
};
