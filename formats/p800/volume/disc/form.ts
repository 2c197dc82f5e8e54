import { plural } from "../../../../codecs/wording.ts";
import type { Medium } from "../../../media/medium.ts";
import { GEOMETRY } from "../../layouts/label.ts";
import { SECTOR_SIZE } from "../../layouts/sector-header.ts";
import { cylinderOf, HEADS, SECTORS_IN_TRACK, sectorsOn, trackOf, type Device } from "../devices.ts";
import { Sectors } from "../sectors.ts";

export const SECTOR_ORDERS = ["physical", "logical"] as const;
export type SectorOrder = (typeof SECTOR_ORDERS)[number];

/** How an image stores a disc. A slot is the room of one sector in the image, counted from its start. */
export interface DiscForm {
  readonly device: Device;
  readonly sectorSize: number;
  readonly swapped: boolean;
  readonly order: SectorOrder;
  /** For an image that has all of head 0 and then all of head 1: the tracks of one side. */
  readonly tracksInSide?: number;
  /** The slots by which every track is turned within itself. */
  readonly rotation: number;
  /** The slots by which the whole image is moved. */
  readonly displacement: number;
  /** For each track, by how many tracks it is moved besides; undefined for one that is lost. */
  readonly trackShifts?: readonly (number | undefined)[];
  /** The head whose data were recorded for both. */
  readonly onlyHead?: number;
}

export function plainForm(device: Device, order: SectorOrder = "physical", sectorSize: number = SECTOR_SIZE): DiscForm {
  return { device, sectorSize, swapped: false, order, rotation: 0, displacement: 0 };
}

/** The same form without the faults of its making. */
export function straightened(form: DiscForm): DiscForm {
  return { ...form, rotation: 0, displacement: 0, trackShifts: undefined };
}

export function slotOf(form: DiscForm, sector: number): number | undefined {
  const track = trackOf(sector);
  const head = track % HEADS;
  const shift = form.trackShifts === undefined ? 0 : form.trackShifts[track];
  if (shift === undefined || head !== (form.onlyHead ?? head)) return undefined;
  const stored = form.tracksInSide === undefined ? track : head * form.tracksInSide + cylinderOf(sector);
  const inTrack = (sector * (form.order === "physical" ? GEOMETRY.interlace : 1) + form.rotation) % SECTORS_IN_TRACK;
  return (stored + shift) * SECTORS_IN_TRACK + inTrack + form.displacement;
}

export function discSectors(medium: Medium, form: DiscForm): Sectors {
  return new Sectors(medium, form.sectorSize, form.swapped, sectorsOn(form.device), (sector) => {
    const slot = slotOf(form, sector);
    return slot === undefined ? undefined : slot * form.sectorSize;
  });
}

function moved(amount: number, unit: string): string {
  return `${plural(Math.abs(amount), unit)} ${amount > 0 ? "late" : "early"}`;
}

/** How sectors lie away from their places, a phrase each. */
export function displacements({ rotation, displacement, trackShifts }: DiscForm): string[] {
  const phrases: string[] = [];
  if (rotation !== 0) {
    const offset = rotation > SECTORS_IN_TRACK / 2 ? rotation - SECTORS_IN_TRACK : rotation;
    phrases.push(`sector offset: each track starts ${moved(offset, "sector")}`);
  }
  if (displacement % SECTORS_IN_TRACK !== 0)
    phrases.push(`sector offset: the disc starts ${moved(displacement, "sector")}`);
  else if (displacement !== 0)
    phrases.push(`shifted tracks: the disc starts ${moved(displacement / SECTORS_IN_TRACK, "track")}`);
  const uneven = trackShifts?.findIndex((shift) => shift !== trackShifts[0]) ?? -1;
  if (uneven >= 0)
    phrases.push(`shifted tracks: the shift changes at cylinder ${Math.floor(uneven / HEADS)}, head ${uneven % HEADS}`);
  return phrases;
}

export function formText(form: DiscForm): string {
  return [
    `${form.device.name} disc`,
    `${form.order} order`,
    `${form.sectorSize}-byte sectors`,
    ...(form.swapped ? ["byte-swapped"] : []),
    ...(form.tracksInSide === undefined ? [] : ["one side after the other"]),
    ...displacements(form),
    ...(form.onlyHead === undefined ? [] : [`head ${form.onlyHead} recorded for both heads`]),
  ].join(", ");
}
