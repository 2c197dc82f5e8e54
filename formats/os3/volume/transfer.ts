import { concatBytes } from "../../../codecs/bytes.ts";
import { ebcdic037 } from "../../../codecs/charsets.ts";
import type { Outcome } from "../../access/system.ts";
import { Findings } from "../../media/findings.ts";
import { TAPE_MARK, type Medium, type Tape, type TapeItem } from "../../media/medium.ts";
import type { NewImage } from "../../media/new-image.ts";
import { dumpHeader } from "../layouts/dump.ts";
import { format4 } from "../layouts/volume-labels.ts";
import { DumpSurface } from "./dump-surface.ts";
import { geometryOf, HEADS, packSize, runEnd, SECTOR, TRACK, trackAddress } from "./geometry.ts";
import { Pack, packTypeOf } from "./pack.ts";
import { linkedFormat4 } from "./vtoc.ts";

type Transferred = Outcome & { readonly image: NewImage };

const LABEL_SIZE = 80;

/** It needs no VTOC, so that any dump can be restored. Without one the pack is taken for an 8418. */
function restore(tape: Tape): Transferred {
  const findings = new Findings();
  const surface = new DumpSurface(tape, findings);
  const label = linkedFormat4(surface);
  const type = packTypeOf(surface, label === undefined ? 0 : format4.get(surface.read(label, SECTOR), 0, "cylinders"));
  const size = packSize(type);
  const payload = {
    size,
    read: (offset: number, length: number) => surface.read(offset, Math.max(0, Math.min(length, size - offset))),
  };
  return {
    image: { kind: "disk", payload, geometry: geometryOf(type) },
    summary: `restored ${surface.headers.length} tracks to an ${type.name} pack; the rest is zeroes`,
    provisional: [],
    warnings: findings.list().map(({ offset, message }) => `${tape.name}, offset ${offset}: ${message}`),
  };
}

/** Every track that is in use or not blank, as far as its last sector that holds anything. */
function* dumpItems({ serial, surface, type, usedRuns }: Pack): Generator<TapeItem> {
  for (const label of [`VOL1${serial}`, "HDR1"]) yield ebcdic037.encode(label.padEnd(LABEL_SIZE));
  for (let track = 0; track < type.cylinders * HEADS && track * TRACK < surface.size; track++) {
    const bytes = surface.read(track * TRACK, TRACK);
    const filled = Math.ceil((bytes.findLastIndex((byte) => byte !== 0) + 1) / SECTOR);
    const sectors = Math.max(filled, Number(usedRuns.some((run) => run.track <= track && track < runEnd(run))));
    if (sectors === 0) continue;
    const header = dumpHeader.encode({ length: dumpHeader.size + sectors * SECTOR, sectors, ...trackAddress(track) });
    yield concatBytes([header, bytes.subarray(0, sectors * SECTOR)]);
  }
  yield* [TAPE_MARK, TAPE_MARK] as const;
}

/** Restores a pack from its dump tape, or makes such a tape of a pack. */
export function transferPack(medium: Medium): Transferred {
  if (medium.kind === "tape") return restore(medium);
  const pack = new Pack(medium);
  const extra = pack.surface.size - packSize(pack.type);
  return {
    image: { kind: "tape", items: { [Symbol.iterator]: () => dumpItems(pack) } },
    summary: `dumped the ${pack.type.name} pack ${pack.serial} to tape`,
    provisional: ["the dump's two labels, and the bytes of its track headers that the U9030 emulator does not read"],
    warnings: extra > 0 ? [`the ${extra} bytes past the end of the pack are not on the tape`] : [],
  };
}
