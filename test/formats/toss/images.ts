import { toHex } from "../../../codecs/bytes.ts";
import { openVolumes, type Medium, type Volumes } from "../../../formats/index.ts";

export const hexRecords = (media: Medium | Medium[], file: string) =>
  [...openVolumes(media).records(file)].map(({ bytes }) => toHex(bytes));

export const allRecords = (volumes: Volumes) => volumes.files.flatMap((file) => [...volumes.records(file)]);
