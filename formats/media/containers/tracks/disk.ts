import { isFilledWith } from "../../../../codecs/bytes.ts";
import { commonest } from "../../../../codecs/commonest.ts";
import { InputError } from "../../../../codecs/errors.ts";
import type { Json } from "../../../../codecs/json.ts";
import { Findings } from "../../findings.ts";
import { firstFlawFrom } from "../../flaws.ts";
import { geometryText } from "../../geometry.ts";
import type { Disk, DiskContainer, Flaw, MediumOptions } from "../../medium.ts";
import { chunksOf, memorySource, type ByteSource, type Extent } from "../../source.ts";
import type { PlacedTrack, TrackImage } from "../../track-image.ts";
import { planDisk, type PlannedTrack } from "./plan.ts";
import { LARGEST_DISK, shortened, trackPlace, worthOf, type Sector, type TrackFile } from "./track.ts";

/** Where the sectors of a file lie in its payload. */
export interface Placement {
  /** Left out for a sector that has no place. */
  readonly offsets: ReadonlyMap<Sector, number>;
  /** The planned track that each placed sector is part of, and where that starts. */
  readonly homes: ReadonlyMap<Sector, { readonly offset: number; readonly slots: readonly number[] }>;
}

/** One sector of the payload. */
interface Slot extends Extent {
  readonly sector: Sector | undefined;
  readonly at: number;
}

function placedTrack(planned: PlannedTrack, start: number, usualMode: number): PlacedTrack {
  const { cylinder, head, slots, copies, sectorSize, track } = planned;
  let [offset, worth] = [start, 0];
  const sectors = slots.map((number) => {
    const sector = copies.get(number)?.[0];
    const id = sector ?? { cylinder, head, size: sectorSize };
    offset += id.size;
    worth += sector === undefined ? 0 : worthOf(sector) * id.size;
    return { cylinder: id.cylinder, head: id.head, number, size: id.size, offset: offset - id.size };
  });
  // They pass the head in the order of the read, and those that it lacks come last.
  const order = [...(track?.numbers ?? []), ...slots];
  sectors.sort((left, right) => order.indexOf(left.number) - order.indexOf(right.number));
  return { cylinder, head, mode: track?.mode ?? usualMode, sectors, worth };
}

class Slots implements Placement {
  readonly offsets = new Map<Sector, number>();
  readonly homes = new Map<Sector, { offset: number; slots: readonly number[] }>();
  readonly slots: Slot[] = [];
  readonly flaws: Flaw[] = [];
  readonly #starts = new Map<PlannedTrack, number>();
  size = 0;
  #latestPlace = 0;

  add(planned: PlannedTrack): void {
    const home = { offset: this.size, slots: planned.slots };
    this.#starts.set(planned, this.size);
    // A sector that the file lacks is reported at its track, or where that should have been.
    const trackAt = planned.track?.at ?? this.#latestPlace;
    this.#latestPlace = planned.track?.end ?? trackAt;
    for (const number of planned.slots) {
      const copies = planned.copies.get(number) ?? [];
      const sector = copies.at(0);
      const [offset, length] = [this.size, sector?.size ?? planned.sectorSize];
      const flaw = (kind: Flaw["kind"]): void =>
        void this.flaws.push({ kind, offset, length, place: `${trackPlace(planned)}, sector ${number}` });
      if (sector === undefined || sector.stored.length === 0) flaw("missing");
      else if (sector.isBad) flaw("bad");
      if (sector?.isDeleted === true) flaw("deleted");
      for (const copy of copies) {
        this.offsets.set(copy, this.size);
        this.homes.set(copy, home);
      }
      this.slots.push({ offset, length, sector, at: sector?.data ?? sector?.at ?? trackAt });
      this.size += length;
    }
  }

  tracks(): PlacedTrack[] {
    const usualMode = commonest([...this.#starts.keys()].flatMap(({ track }) => track?.mode ?? []))?.value ?? 0;
    return Array.from(this.#starts, ([planned, start]) => placedTrack(planned, start, usualMode));
  }

  payload(): ByteSource {
    const bytes = new Uint8Array(this.size);
    for (const { sector, offset, length } of this.slots) {
      if (sector?.stored.length === length) bytes.set(sector.stored, offset);
      else bytes.fill(sector?.stored[0] ?? 0, offset, offset + length);
    }
    return memorySource(bytes);
  }

  /** Undefined past the end. */
  fileOffset(payloadOffset: number): number | undefined {
    const slot = this.slots.at(firstFlawFrom(this.slots, payloadOffset));
    if (slot === undefined) return undefined;
    const isInPlace = slot.sector?.data !== undefined && slot.sector.stored.length === slot.length;
    return slot.at + (isInPlace ? payloadOffset - slot.offset : 0);
  }
}

/** A sector with the bytes that the payload now has for it. */
function current(sector: Sector, offset: number | undefined, payload: ByteSource): Sector {
  if (offset === undefined) return sector;
  const stored = shortened(payload.read(offset, sector.size));
  return sector.stored.length === 0 && stored.length === 1 && stored[0] === 0 ? sector : { ...sector, stored };
}

/** What the containers of tracks differ in when they are read. */
export interface TrackScan extends TrackFile, Pick<TrackImage, "label"> {
  /** How this file departs from the usual form, for the description. */
  readonly traits: readonly string[];
  frames(placement: Placement): Iterable<Json>;
}

export function openTracks(
  container: DiskContainer,
  name: string,
  file: ByteSource,
  scan: TrackScan,
  options: MediumOptions,
): Disk {
  const plan = planDisk(scan, options.geometry);
  const placed = new Slots();
  for (const planned of plan.tracks) {
    placed.add(planned);
    if (placed.size <= LARGEST_DISK) continue;
    const at = planned.track?.at ?? 0;
    throw new InputError(
      `${name}: at offset ${at} the tracks claim more than ${LARGEST_DISK} bytes, which is the limit`,
    );
  }
  const findings = new Findings();
  for (const { rule, at, message, cause } of [...scan.faults, ...plan.faults]) {
    findings.addInFile(rule, name, at, message, { cause });
  }
  const geometry = options.geometry ?? plan.geometry;
  const shape = plan.geometry === undefined ? `${plan.tracks.length} tracks` : geometryText(plan.geometry);
  return {
    kind: "disk",
    name,
    container,
    description: [container.title, ...scan.traits, shape, `${placed.size} bytes`].join(", "),
    ...(scan.label && { label: scan.label }),
    file,
    payload: placed.payload(),
    geometry,
    flaws: placed.flaws,
    fileOffset: (offset) => placed.fileOffset(offset) ?? file.size,
    findings: () => findings.list(),
    frames: () => scan.frames(placed),
    placedTracks: () => placed.tracks(),
    asRead({ payload, flaws, geometry: now }) {
      if (payload.size !== placed.size || flaws !== placed.flaws || (geometry !== undefined && now !== geometry))
        return undefined;
      const tracks = scan.tracks.map((track) => ({
        ...track,
        sectors: track.sectors.map((sector) => current(sector, placed.offsets.get(sector), payload)),
      }));
      return { label: scan.label, tracks };
    },
  };
}

/** Data where the file has no sector would be lost, so it is refused. */
export function checkNothingLost(payload: ByteSource, used: readonly Extent[], title: string): void {
  let at = 0;
  for (const { offset, length } of [
    ...used.toSorted((a, b) => a.offset - b.offset),
    { offset: payload.size, length: 0 },
  ]) {
    for (const chunk of chunksOf(payload, at, offset)) {
      if (!isFilledWith(chunk, 0)) {
        const place = at + chunk.findIndex((byte) => byte !== 0);
        throw new InputError(
          `the data at offset ${place} of the disk belongs to a sector that the ${title} does not have; ` +
            `make a flat image with "platter image" and change that`,
        );
      }
      at += chunk.length;
    }
    at = Math.max(at, offset + length);
  }
}
