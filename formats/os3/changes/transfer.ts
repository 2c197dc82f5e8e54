import { concatBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { tracedDamage } from "../../access/damage.ts";
import { fullMessage } from "../../access/losses.ts";
import type { ChangeReport, Settings } from "../../access/system.ts";
import { Findings, type Finding } from "../../media/findings.ts";
import { damageIn } from "../../media/flaws.ts";
import { TAPE_MARK, type Flaw, type Medium, type Tape, type TapeItem } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import { dumpLabels, lackingTracks } from "../checks/dump.ts";
import { dumpHeader } from "../layouts/dump.ts";
import { rules } from "../rules.ts";
import { Os3VolumeSet } from "../volume-set.ts";
import { DumpSurface } from "../volume/dump-surface.ts";
import {
  addressText,
  geometryOf,
  packSize,
  runEnd,
  SECTOR,
  sectorAddress,
  TRACK,
  trackAddress,
} from "../volume/geometry.ts";
import { packTypeOf, type Pack } from "../volume/pack.ts";

type Transferred = ChangeReport & { readonly image: NewImage };

function warningOf(finding: Finding): string {
  return `${finding.image}, offset ${finding.offset}: ${fullMessage(finding)}`;
}

/** All that is wrong with the source, since the copy may have no place to show it. Each volume is copied alone. */
function faultsOf(medium: Medium, set: Os3VolumeSet): string[] {
  set.check();
  return [...tracedDamage([medium], set), ...set.findings.list()]
    .filter(({ severity, rule }) => severity !== "note" && rule !== rules.volumeMissing.id)
    .map(warningOf);
}

function excessOf(held: number, size: number, where: string): string[] {
  return held > size ? [`the ${held - size} bytes past the end of the pack are not ${where}`] : [];
}

/** The sectors that come from bad or cut blocks, and those of `lacking` tracks. */
function flawsOf(surface: DumpSurface, lacking: ReadonlySet<number>, size: number): Flaw[] {
  const flaws: Flaw[] = [];
  for (let start = 0; start < size; start += TRACK) {
    const isLeftOut = surface.lacks(start, 1) && !lacking.has(start / TRACK);
    if (isLeftOut || surface.doubt([{ offset: start, length: TRACK }]) === undefined) continue;
    for (let offset = start; offset < start + TRACK; offset += SECTOR) {
      if (surface.doubt([{ offset, length: SECTOR }]) === undefined) continue;
      const kind = surface.extentsOf(offset, SECTOR).length === 0 ? "missing" : "bad";
      flaws.push({ kind, offset, length: SECTOR, place: addressText(sectorAddress(offset)) });
    }
  }
  return flaws;
}

function openedDump(tape: Tape, settings: Settings): Os3VolumeSet | undefined {
  try {
    return new Os3VolumeSet([tape], settings);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** It needs no VTOC, so that any dump can be restored. Without one the pack is taken for an 8418. */
function restore(tape: Tape, settings: Settings): Transferred {
  const findings = new Findings();
  const surface = new DumpSurface(tape, findings);
  if (surface.headers.length === 0)
    throw new InputError(`${tape.name} is no dump tape of an OS/3 pack: no block starts with a track's header`);
  const set = openedDump(tape, settings);
  const pack = set?.packs[0];
  const type = packTypeOf(surface, pack?.format4.cylinders ?? 0);
  const size = packSize(type);
  const payload = {
    size,
    read: (offset: number, length: number) => surface.read(offset, Math.max(0, Math.min(length, size - offset))),
  };
  const flaws = flawsOf(surface, new Set(pack && lackingTracks(pack)), size);
  const faults =
    set === undefined
      ? [...findings.list().map(warningOf), `${tape.name} has no VTOC, so what else it lacks cannot be told`]
      : faultsOf(tape, set);
  const doubted =
    flaws.length === 0
      ? []
      : [
          `zeroes or doubtful bytes stand for ${plural(flaws.length, "sector")}, from ${flaws[0].place}; a flat image cannot mark them, so keep the tape`,
        ];
  return {
    image: { kind: "disk", payload, geometry: geometryOf(type), flaws },
    summary: `restored ${surface.headers.length} tracks to an ${type.name} pack; the rest is zeroes`,
    provisional: [],
    warnings: [...faults, ...doubted, ...excessOf(surface.size, size, "restored")],
  };
}

interface DumpedTrack {
  readonly track: number;
  readonly sectors: number;
  readonly isDamaged: boolean;
}

/** Every track that is in use, damaged or not blank, as far as its last sector that holds anything. */
function dumpedTracks({ surface, type, usedRuns }: Pack): DumpedTrack[] {
  const tracks: DumpedTrack[] = [];
  for (let track = 0; track * TRACK < Math.min(packSize(type), surface.size); track++) {
    const filled = Math.ceil((surface.read(track * TRACK, TRACK).findLastIndex((byte) => byte !== 0) + 1) / SECTOR);
    const isDamaged = damageIn(surface.medium, track * TRACK, TRACK) !== undefined;
    const isUsed = usedRuns.some((run) => run.track <= track && track < runEnd(run));
    const sectors = isDamaged ? TRACK / SECTOR : Math.max(filled, Number(isUsed));
    if (sectors > 0) tracks.push({ track, sectors, isDamaged });
  }
  return tracks;
}

function dump(medium: Medium, settings: Settings): Transferred {
  const set = new Os3VolumeSet([medium], settings);
  const [pack] = set.packs;
  const [labels, tracks] = [dumpLabels(pack), dumpedTracks(pack)];
  function* items(): Generator<TapeItem> {
    yield* labels;
    for (const { track, sectors } of tracks) {
      const header = dumpHeader.encode({ length: dumpHeader.size + sectors * SECTOR, sectors, ...trackAddress(track) });
      yield concatBytes([header, pack.surface.read(track * TRACK, sectors * SECTOR)]);
    }
    yield* [TAPE_MARK, TAPE_MARK] as const;
  }
  const badBlocks = new Set(tracks.flatMap(({ isDamaged }, at) => (isDamaged ? [labels.length + at] : [])));
  const deleted = medium.flaws.filter(({ kind }) => kind === "deleted").length;
  return {
    image: { kind: "tape", items: { [Symbol.iterator]: items }, badBlocks },
    summary: `dumped the ${pack.type.name} pack ${pack.serial} to tape`,
    provisional: ["the dump's two labels, and the bytes of its track headers that the U9030 emulator does not read"],
    warnings: [
      ...faultsOf(medium, set),
      ...(badBlocks.size > 0
        ? [`a tape marks only whole tracks as bad, here ${badBlocks.size}, and not which sectors`]
        : []),
      ...(deleted > 0 ? [`the deleted-data marks of ${plural(deleted, "sector")} are not on the tape`] : []),
      ...excessOf(pack.surface.size, packSize(pack.type), "on the tape"),
    ],
  };
}

/** Restores a pack from its dump tape, or makes such a tape of a pack. */
export function transfer(medium: Medium, settings: Settings = {}): Transferred {
  return medium.kind === "tape" ? restore(medium, settings) : dump(medium, settings);
}
