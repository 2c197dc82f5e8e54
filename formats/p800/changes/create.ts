import { UsageError } from "../../../codecs/errors.ts";
import { yymmdd } from "../../../codecs/forms/dates.ts";
import { findByName } from "../../../codecs/nearest.ts";
import { createdDay } from "../../access/file-date.ts";
import type { ChangeReport, CreateRequest, Settings } from "../../access/system.ts";
import { flat } from "../../media/containers/flat.ts";
import { Draft } from "../../media/draft.ts";
import type { NewImage } from "../../media/new-image.ts";
import { memorySource } from "../../media/source.ts";
import { CATALOGUE_SECTOR } from "../layouts/directory.ts";
import { volumeLabel } from "../layouts/label.ts";
import { SECTOR_SIZE } from "../layouts/sector-header.ts";
import { cylinderOf, DEVICES, geometryOf, sectorsOn, X1215 } from "../volume/devices.ts";
import { Bitab } from "../volume/disc/bitab.ts";
import { discSectors, formText, plainForm, slotOf, type DiscForm } from "../volume/disc/form.ts";
import { readDisc } from "../volume/disc/read.ts";
import { orderIn } from "../volume/settings.ts";
import {
  checkedName,
  checkedUser,
  CHOICES,
  DEFAULT_USER,
  entrySectors,
  labelSector,
  wordsOf,
  type LabelFields,
} from "../volume/structures.ts";
import { DiscWriter } from "../volume/writer.ts";

/** A disc with its cylinder words, a label and an empty catalogue. */
export function formatDisc(form: DiscForm, label: LabelFields): { writer: DiscWriter; image: NewImage } {
  const { device, sectorSize } = form;
  const bytes = new Uint8Array(sectorsOn(device) * sectorSize);
  const put = (sector: number, stored: Uint8Array): void => bytes.set(stored, (slotOf(form, sector) ?? 0) * sectorSize);
  for (let sector = 0; sector < sectorsOn(device); sector++) put(sector, wordsOf([cylinderOf(sector)]));
  put(0, labelSector({ ...label, driveType: device.driveType }, Bitab.of(device.bitabLength, [0])));
  put(CATALOGUE_SECTOR, entrySectors([], 1)[0]);
  const draft = new Draft(flat.open("the new disc", memorySource(bytes), {}));
  const writer = new DiscWriter(draft, readDisc(discSectors(draft.medium, form), form));
  return { writer, image: { kind: "disk", payload: draft.payload, geometry: geometryOf(device, sectorSize) } };
}

function dateIn(settings: Settings): LabelFields {
  if (settings.created !== undefined && settings.date !== undefined)
    throw new UsageError("--date is another name for --created; give one of them");
  const now = new Date();
  const today = { year: now.getUTCFullYear(), month: now.getUTCMonth() + 1, day: now.getUTCDate() };
  const date = createdDay(settings, yymmdd()) ?? createdDay(settings, yymmdd(), "date") ?? today;
  const [day, month, year] = [date.day, date.month, date.year % 100].map((part) => String(part).padStart(2, "0"));
  return { day, month, year };
}

export function create({ device = X1215.name, name, settings }: CreateRequest): ChangeReport & { image: NewImage } {
  const drive = findByName("device", device, DEVICES, (known) => known.name);
  const form = plainForm(drive, orderIn(settings), Number(settings.sectorSize ?? SECTOR_SIZE));
  const label = {
    name: checkedName("volume name", name, volumeLabel.sizes.name),
    ...dateIn(settings),
    packNumber: String(settings.packNumber ?? 1).padStart(volumeLabel.sizes.packNumber, "0"),
  };
  const { writer, image } = formatDisc(form, label);
  const { user } = writer.addUser(checkedUser(settings.user ?? DEFAULT_USER));
  const summary = `created ${label.name}, with user ${user}: ${formText(form)}`;
  return { image, summary, provisional: [CHOICES.bitab, CHOICES.catalogue, CHOICES.header] };
}
