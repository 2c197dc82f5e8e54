import { UsageError } from "../../../codecs/errors.ts";
import type { CreateRequest, Outcome, Settings } from "../../access/system.ts";
import type { Draft } from "../../media/draft.ts";
import type { NewImage } from "../../media/new-image.ts";
import { indexFilesOf, isIndexed } from "../indexes/companions.ts";
import { continuationOf } from "../indexes/continuation.ts";
import { createVolume, deviceFor } from "../volume/create.ts";
import { DEVICE_NAMES } from "../volume/devices.ts";
import { Refusal } from "../volume/refusal.ts";
import { openStore } from "../volume/store.ts";

export function create({ device: typed, name, settings }: CreateRequest): Outcome & { image: NewImage } {
  if (typed === undefined) throw new UsageError(`a TOSS volume needs --device: one of ${DEVICE_NAMES.join(", ")}`);
  const number = (setting: string): number | undefined =>
    settings[setting] === undefined ? undefined : Number(settings[setting]);
  const request = {
    device: typed,
    name,
    formatVersion: number("formatVersion"),
    vtocEntries: number("vtocEntries"),
    sectors: number("sectors"),
  };
  const image = createVolume(request);
  const device = deviceFor(request);
  return {
    image,
    summary: `TOSS volume ${name}: ${device.name} ${device.title}, ${device.sectors} sectors`,
    provisional: [
      "the TOSS label's format byte and release text",
      ...(device.isProvisional === true ? [`the geometry of the ${device.name}`] : []),
    ],
  };
}

/** Deletes a file together with its index files. */
export function removeFile(drafts: readonly Draft[], name: string, settings: Settings): Outcome {
  const store = openStore(drafts, settings);
  const file = store.named(name);
  store.assertWritable(file);
  if (file.organisation === "B") {
    throw new Refusal("bad-name", `${file.name} keeps the volume's defective sectors out of use, and is not deleted`);
  }
  const owner = store.files.find((other) => indexFilesOf(store, other).includes(file));
  if (owner !== undefined) {
    throw new Refusal(
      "bad-name",
      `${file.name} is an index file of ${owner.name}, and is deleted only together with it`,
    );
  }
  const indexFiles = indexFilesOf(store, file);
  if (isIndexed(file) && indexFiles.length === 0) {
    throw new Refusal(
      "incomplete",
      `the index files of ${file.name} are on another volume; give all its volumes to delete it`,
    );
  }
  const continued = continuationOf(store, file);
  if (continued !== undefined)
    throw new Refusal("incomplete", `${continued.message}; give all its volumes to delete it`);
  const freeBefore = store.freeSectors();
  store.deleteFiles([file, ...indexFiles]);
  const others = indexFiles.length === 0 ? "" : ` with ${indexFiles.map((own) => own.name).join(", ")}`;
  return {
    summary: `deleted ${file.name}${others}; ${store.freeSectors() - freeBefore} sectors are free again`,
    provisional: [],
  };
}
