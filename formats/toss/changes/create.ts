import { UsageError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import type { ChangeReport, CreateRequest } from "../../access/system.ts";
import { mediumOf } from "../../media/draft.ts";
import type { NewImage } from "../../media/new-image.ts";
import { parseSectors } from "../volume/bad-spots.ts";
import { createVolume, deviceFor, deviceNamed, type NewVolume } from "../volume/create.ts";
import { DEVICE_NAMES, OTHER_NAMES, type Device } from "../volume/devices.ts";
import { formText, type Form } from "../volume/form.ts";
import { formFor } from "../volume/new-form.ts";

function requestOf({ device, name, iplFrom, settings }: CreateRequest): NewVolume {
  if (device === undefined) throw new UsageError(`a TOSS volume needs --device: one of ${DEVICE_NAMES.join(", ")}`);
  const number = (setting: string): number | undefined =>
    settings[setting] === undefined ? undefined : Number(settings[setting]);
  const drive = { device, formatVersion: number("formatVersion"), sectors: number("sectors") };
  const { badSectors } = settings;
  return {
    ...drive,
    name,
    iplFrom,
    vtocEntries: number("vtocEntries"),
    interlace: number("interlace"),
    sectorSize: number("sectorSize"),
    badSectors: badSectors === undefined ? undefined : parseSectors(String(badSectors), deviceFor(drive)),
  };
}

function summaryOf({ name, device: typed, iplFrom, badSectors }: NewVolume, device: Device, form: Form): string {
  return [
    `TOSS volume ${name}: ${deviceNamed(typed)} ${device.title}, ${device.sectors} sectors`,
    (form.frame ?? form.interlace) && formText(form),
    iplFrom && `the loader of ${mediumOf(iplFrom).name}`,
    badSectors && plural(badSectors.length, "bad sector"),
  ]
    .filter((part) => part !== undefined)
    .join(", ");
}

function choicesFor({ device: typed, iplFrom, badSectors }: NewVolume, device: Device, form: Form): string[] {
  return [
    iplFrom === undefined ? "the TOSS label's format byte and release text" : "the TOSS label's release text",
    OTHER_NAMES[deviceNamed(typed)]?.choice,
    device.isProvisional === true ? `the geometry of the ${device.name}` : undefined,
    badSectors && "the record length and blocking of BADSPOT",
    form.interlace && "the TOSS interlace pattern",
    form.frame && "that each physical sector starts with its cylinder's number",
  ].filter((choice) => choice !== undefined);
}

export function create(given: CreateRequest): ChangeReport & { image: NewImage } {
  const request = requestOf(given);
  const image = createVolume(request);
  const device = deviceFor(request);
  const form = formFor(device, request.sectorSize, request.interlace);
  return { image, summary: summaryOf(request, device, form), provisional: choicesFor(request, device, form) };
}
