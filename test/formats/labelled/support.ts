import { createVolume, Draft, imageBytes, importFile, openVolumes, validate } from "../../../formats/index.ts";
import type { Medium, ReadOptions, Selection } from "../../../formats/index.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { tapeIn } from "../media/support.ts";

export const newTape = (options: ReadOptions = {}) =>
  tapeIn(imageBytes(createVolume({ system: "labelled-tape", name: "TAPE01" }, options).image));

export function withFile(
  tape: Medium,
  name: string,
  records: string[] | Uint8Array[],
  options: ReadOptions = {},
  recordLength?: number,
) {
  const draft = new Draft(tape);
  importFile(draft, { name, records, recordLength }, { created: "1983-06-01", ...options });
  return tapeIn(draft.toBytes());
}

export function textsOf(media: Medium | Medium[], name: string, options: ReadOptions = {}, selection: Selection = {}) {
  const volumes = openVolumes(media, options);
  const charset = volumes.charsetOf(volumes.file(name));
  return [...volumes.records(name, selection)].map(({ bytes }) => charset.decode(bytes));
}

export const namesOn = (media: Medium | Medium[], options: ReadOptions = {}) =>
  openVolumes(media, options).files.map(({ name }) => name);

export const rulesBroken = (media: Medium | Medium[]) => validate(media).map(({ rule }) => rule.split(".")[1]);

export const expectDumpEncodesBack = ({ file }: Medium) => expectRoundTrip(file.read(0, file.size));
