// What a dump tape lacks. Platter dumps every track that is in use; OS/3 may leave out those that hold nothing.
import { equalBytes, isFilledWith } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import { plural } from "../../../codecs/wording.ts";
import { blockExtent } from "../../media/blocks.ts";
import { rules } from "../rules.ts";
import { PARTITIONS } from "../volume/blocks.ts";
import type { Placed } from "../volume/files.ts";
import { addressText, SECTOR, TRACK, trackAddress, tracksOf } from "../volume/geometry.ts";
import type { Pack } from "../volume/pack.ts";
import { isOwn, runsOf } from "../volume/section.ts";

const LABEL_SIZE = 80;

/** The two labels that Platter puts on a pack's dump. */
export function dumpLabels({ serial }: Pack): Uint8Array[] {
  return [`VOL1${serial}`, "HDR1"].map((label) => ebcdic037.encode(label.padEnd(LABEL_SIZE)));
}

function isOwnDump(pack: Pack): boolean {
  const { medium } = pack.surface;
  if (medium.kind !== "tape" || medium.blockCount < 2) return false;
  return dumpLabels(pack).every((label, block) => {
    const { offset, length } = blockExtent(medium, block);
    return equalBytes(medium.payload.read(offset, length), label);
  });
}

const isAbsent = ({ surface }: Pack, track: number): boolean => surface.lacks(track * TRACK, 1);

/** The tracks of a file that a dump should have had. */
function dueTracks({ pack, section }: Placed): number[] {
  if (isOwnDump(pack)) return tracksOf(section.extents);
  if (isOwn(section)) return [];
  const isFull = (track: number): boolean => !isFilledWith(pack.surface.read((track + 1) * TRACK - SECTOR, SECTOR), 0);
  return PARTITIONS.flatMap((partition) =>
    tracksOf(runsOf(section, partition)).filter((_, at, tracks) =>
      at === 0 ? partition === 1 : isFull(tracks[at - 1]),
    ),
  );
}

/** The tracks in use that a dump lacks though they may have held data. */
export function lackingTracks(pack: Pack): number[] {
  const own = isOwnDump(pack) ? tracksOf(pack.ownRuns) : [];
  const due = [...own, ...pack.sections.flatMap((section) => dueTracks({ pack, section }))];
  return due.filter((track) => isAbsent(pack, track));
}

function gapText(owner: string, tracks: readonly number[]): string {
  return `the tape lacks ${plural(tracks.length, "track")} of ${owner}, from ${addressText(trackAddress(tracks[0]))}`;
}

/** For after the file's own checks, which name the records where they can. */
export function checkDumpedFile(part: Placed, file: string): void {
  const { pack, section } = part;
  const tracks = pack.surface.medium.kind === "tape" ? dueTracks(part).filter((track) => isAbsent(pack, track)) : [];
  if (tracks.length === 0 || pack.hasReported(rules.dataMissing, file)) return;
  const isLost = isOwnDump(pack) && !isOwn(section);
  const rule = isLost ? rules.dataMissing : rules.dumpGap;
  pack.report(rule, tracks[0] * TRACK, gapText(file, tracks), { file, lost: isLost ? {} : undefined });
}

export function checkDump(pack: Pack): void {
  const { medium, size } = pack.surface;
  if (medium.kind !== "tape" || !isOwnDump(pack)) return;
  const tracks = tracksOf(pack.ownRuns).filter((track) => isAbsent(pack, track));
  if (tracks.length > 0) pack.report(rules.dumpGap, tracks[0] * TRACK, gapText("the VTOC", tracks));
  if (medium.tapeFiles.at(-1)?.terminated === false)
    pack.report(rules.dumpGap, size, "the dump ends without a tape mark, so later tracks may be gone", {
      cause: "end",
    });
}
