import { toHex } from "../../../../codecs/bytes.ts";
import { parseKey } from "../../../../formats/access/key-syntax.ts";
import { RecordBatch } from "../../../../formats/access/record-batch.ts";
import { recordsIn } from "../../../../formats/access/records.ts";
import type { ImportRequest } from "../../../../formats/access/system.ts";
import type { Image } from "../../../../formats/media/draft.ts";
import { Draft, openImage } from "../../../../formats/media/index.ts";
import { importFile } from "../../../../formats/toss/changes/import.ts";
import { checkContents, checkVolumes } from "../../../../formats/toss/checks/check.ts";
import { recordsByIndex } from "../../../../formats/toss/indexes/reading.ts";
import type { IndexEntry, RecordIndex } from "../../../../formats/toss/indexes/record-index.ts";
import { openStore } from "../../../../formats/toss/volume/store.ts";
import { sharedBytes } from "../../../support/shared.ts";
import { newDraft } from "../support.ts";

export const ascii = (text: string) => new TextEncoder().encode(text);
export const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
export const keysFrom = (...texts: string[]) => texts.map((text) => parseKey(text));
export const fixture = (name: string) => openImage(sharedBytes(`fixtures/${name}`), name);
export const reopened = (draft: Draft) => openImage(draft.toBytes(), draft.medium.name);
export const copyOf = (draft: Draft) => new Draft(reopened(draft));

/** The file of Figure 8-2 in the manual: surname 0:12, sex 12:1 and number 13:3. */
export const FIGURE = [
  "Clayton M826, Shaw M743, Wilcocks M657, Coleman M815, Anderson F732, Bloch M882, Watkins F537, Smith M791",
  "Lewis M229, Williams M207, Berry F888, Hillary M330, Richardson M772, Wathke F022, Hanhurst M647",
  "Hartman M863, Oswald M251, Burket M596",
]
  .flatMap((line) => line.split(", "))
  .map((person) => ascii(person.replace(/^\w+ /, (name) => name.padEnd(12))));

/** Records of 16 bytes: a unique number 0:6 in no order, one of 23 towns 6:9, and F or M at 15. */
export const people = (count: number) =>
  Array.from({ length: count }, (_, at) =>
    ascii(
      `${String((at * 7919 + 13) % 1000003)
        .padStart(7, "0")
        .slice(1)}${`TOWN${(at * 5) % 23}`.padEnd(9)}${"FMM"[at % 3]}`,
    ),
  );

type More = Partial<Omit<ImportRequest, "records" | "keys">>;

export function load(drafts: Draft[], records: Uint8Array[], keys: string[], more: More = {}) {
  const request = { name: "PEOPLE", records: RecordBatch.of(records), keys: keysFrom(...keys), settings: {}, ...more };
  return importFile(drafts, request);
}

/** A new volume with the file PEOPLE on it. */
export function volumeWith(records: Uint8Array[], keys: string[], more: More = {}, device?: string) {
  const draft = newDraft(device);
  load([draft], records, keys, more);
  return draft;
}

export function readAll(images: Image[], name = "PEOPLE", index?: number) {
  const store = openStore(images);
  const file = store.named(name);
  const records = [...recordsIn(index === undefined ? file.usedRecords() : recordsByIndex(store, file, { index }))];
  if (index !== undefined) checkContents(store, [file]);
  return {
    numbers: records.map(({ number }) => number),
    hex: records.map(({ bytes }) => toHex(bytes)),
    findings: store.findings.list(),
  };
}

/** The relative keys of records in the order of some of their bytes, by a plain stable sort. */
export function sortedBy(records: Uint8Array[], start: number, end: number) {
  const keyed = records.map((record, at) => ({ key: toHex(record, start, end), number: at + 1 }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0)).map(({ number }) => number);
}

export function entriesOf(index: RecordIndex) {
  const entries: IndexEntry[] = [];
  for (let entry = index.first(); entry !== undefined; entry = index.next(entry)) entries.push(entry);
  return entries;
}

/** Each finding as "severity rule". */
export const verdicts = (...images: Image[]) =>
  checkVolumes(images).map(({ severity, rule }) => `${severity} ${rule.replace("toss.", "")}`);
