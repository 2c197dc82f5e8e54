import { InputError } from "../../../../codecs/errors.ts";
import { Findings } from "../../findings.ts";
import { geometryText } from "../../geometry.ts";
import type { Disk, DiskContainer, Flaw, MediumOptions } from "../../medium.ts";
import type { ByteSource } from "../../source.ts";
import { batched } from "../frames.ts";
import { Segments } from "../segments.ts";
import { assembleImd, imdFrames, type Placed } from "./frames.ts";
import { planDisk, type PlannedTrack } from "./plan.ts";
import { imdObjection, scanImd } from "./scan.ts";
import { isBad, isCompressed, isDeleted, trackPlace, UNAVAILABLE } from "./track.ts";
import { checkedGeometry, writeImd } from "./write.ts";

/** Compressed and absent sectors cost the file next to nothing, so its size does not bound the disk's. */
const LARGEST_DISK = 2 ** 26;

/** The sectors of a disk in order, as the plan places them. */
class Sectors {
  readonly segments: Segments;
  readonly flaws: Flaw[] = [];
  /** The places in the file that hold a sector's one repeated byte. Other packed sectors are missing. */
  readonly #fills = new Set<number>();
  #latestPlace = 0;

  constructor(file: ByteSource, bytes: Uint8Array) {
    this.segments = new Segments(file, (place, length) =>
      new Uint8Array(length).fill(this.#fills.has(place) ? bytes[place] : 0),
    );
  }

  add(planned: PlannedTrack): Placed {
    const { segments } = this;
    const start = segments.size;
    // A sector that the file lacks is reported at its track, or where that should have been.
    const trackAt = planned.track?.at ?? this.#latestPlace;
    this.#latestPlace = planned.track?.end ?? trackAt;
    for (const number of planned.slots) {
      const sector = planned.sectors.get(number);
      const { type = UNAVAILABLE, size: length = planned.sectorSize, data = trackAt + 1 } = sector ?? {};
      const flaw = (kind: Flaw["kind"]): void =>
        void this.flaws.push({
          kind,
          offset: segments.size,
          length,
          place: `${trackPlace(planned)}, sector ${number}`,
        });
      if (type === UNAVAILABLE) flaw("missing");
      if (isBad(type)) flaw("bad");
      if (isDeleted(type)) flaw("deleted");
      if (isCompressed(type)) this.#fills.add(data);
      if (type === UNAVAILABLE) segments.addPacked(data - 1, length);
      else if (isCompressed(type)) segments.addPacked(data, length);
      else segments.add(data, length);
    }
    return { ...planned, offset: start };
  }
}

function open(name: string, file: ByteSource, options: MediumOptions): Disk {
  const scanned = scanImd(file);
  const plan = planDisk(scanned, options.geometry);
  const sectors = new Sectors(file, scanned.bytes);
  const { segments, flaws } = sectors;
  const placed = plan.tracks.map((planned) => {
    if (segments.size <= LARGEST_DISK) return sectors.add(planned);
    const at = planned.track?.at ?? 0;
    throw new InputError(
      `${name}: at offset ${at} the tracks claim more than ${LARGEST_DISK} bytes, which is the limit`,
    );
  });
  const findings = new Findings();
  for (const { rule, at, message, cause } of [...scanned.faults, ...plan.faults]) {
    findings.addInFile(rule, name, at, message, { cause });
  }
  const geometry = options.geometry ?? plan.geometry;
  const shape = plan.geometry === undefined ? `${placed.length} tracks` : geometryText(plan.geometry);
  return {
    kind: "disk",
    name,
    container: imd,
    description: `${imd.title}, ${shape}, ${segments.size} bytes`,
    file,
    payload: segments.source(),
    geometry,
    flaws,
    fileOffset: (offset) => segments.fileOffset(offset),
    findings: () => findings.list(),
    frames: () => imdFrames(file, scanned, placed),
  };
}

/** A comment, and then each track with its sector numbers and the state of each sector. */
export const imd: DiskContainer = {
  kind: "disk",
  name: "imd",
  title: "ImageDisk file",
  endings: [".imd"],
  marksDamage: true,
  objection: imdObjection,
  open,
  assemble: (frames, payload) => batched(assembleImd(frames, payload)),
  write: (payload, geometry, flaws) => batched(writeImd(payload, checkedGeometry(payload.size, geometry), flaws)),
};
