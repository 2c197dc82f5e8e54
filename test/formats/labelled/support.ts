import {
  createVolume,
  Draft,
  imageBytes,
  importFile,
  openImage,
  openVolumes,
  validate,
} from "../../../formats/index.ts";
import type { Medium, NewFile, ReadOptions, Selection } from "../../../formats/index.ts";
import { expectRoundTrip } from "../../support/round-trip.ts";
import { tapeIn } from "../media/support.ts";
import { reopened } from "../system-calls.ts";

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

export const newDiskette = (options: ReadOptions = {}, device?: string, container?: string) =>
  openImage(imageBytes(createVolume({ system: "ibm-diskette", name: "DISK01", device }, options).image, container));

export function withDataSet(
  disk: Medium,
  name: string,
  records: string[] | Uint8Array[],
  file: Partial<NewFile> = {},
  options: ReadOptions = {},
) {
  const draft = new Draft(disk);
  importFile(draft, { name, records, ...file }, { created: "1983-06-01", ...options });
  return reopened(draft);
}

const NAMES = ["ABEL", "BAKER", "CHARLIE", "DOG", "EASY", "FOX", "GEORGE"];

/** Lines of 20 characters, no two alike. */
export const numbered = (count: number) =>
  Array.from({ length: count }, (_, at) => `NO ${`${at + 1}`.padStart(4, "0")} ${NAMES[at % 7].padEnd(9)}END`);
