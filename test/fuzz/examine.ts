import { equalBytes } from "../../codecs/index.ts";
import * as platter from "../../formats/index.ts";
import { sha256 } from "../support/files.ts";
import type { Subject } from "./subjects.ts";

/** The result of a step, or undefined if it was refused in the proper way. Any other error is a crash, and passes on. */
function unlessRefused<Result>(step: () => Result) {
  try {
    return step();
  } catch (error) {
    if (error instanceof platter.PlatterError) return undefined;
    throw error;
  }
}

const FILL = "fill ";
const digestOf = (record: Uint8Array) => (record.every((byte) => byte === record[0]) ? FILL : "") + sha256(record);

/** Each file's name, its used records, and their order by each index. */
function readAll(volumes: platter.Volumes) {
  for (const file of [...volumes.files, ...volumes.deletedFiles])
    unlessRefused(() => [...volumes.records(file, { deleted: true })]);
  return volumes.files.map((file) => {
    const numbers = (index?: number) =>
      unlessRefused(() => Array.from(volumes.records(file, { index }), ({ number }) => number));
    const records = unlessRefused(() => Array.from(volumes.records(file), ({ bytes }) => digestOf(bytes)));
    return {
      name: file.name,
      isPart: file.partOf !== undefined,
      records,
      orders: (file.indexes ?? []).map((_, index) => numbers(index + 1)),
    };
  });
}

export type Contents = ReturnType<typeof readAll>;

export const contentsOf = ({ bytes, name, options }: Subject) =>
  readAll(platter.openVolumes(platter.openImage(bytes, name), options));

/** A file that is gone, or an index whose order changed while its records did not: the formats can tell both. */
function silentLoss(before: Contents, after: Contents) {
  if (after.length < before.length) return `${before.length - after.length} files are gone`;
  for (const file of before) {
    const now = after.find(({ name }) => name === file.name);
    const isSameData = JSON.stringify(now?.records) === JSON.stringify(file.records);
    if (isSameData && JSON.stringify(now?.orders) !== JSON.stringify(file.orders))
      return `${file.name} has another index order`;
  }
  return undefined;
}

function lostByRepair(subject: Subject, before: Contents, intact: Contents) {
  const draft = new platter.Draft(platter.openImage(subject.bytes, subject.name));
  if (!unlessRefused(() => platter.repair(draft))?.changes.length) return undefined;
  const mended = unlessRefused(() => draft.toBytes());
  if (mended === undefined) return undefined;
  const after = unlessRefused(() => contentsOf({ ...subject, bytes: mended })) ?? [];
  const kept = new Set(after.flatMap(({ records }) => records ?? []));
  // A wrong link can lead into free space, whose fill then reads as records that the file never had.
  const genuine = new Set(intact.flatMap(({ records }) => records ?? []));
  const isLost = (record: string) => !kept.has(record) && (genuine.has(record) || !record.startsWith(FILL));
  return before.find(({ isPart, records }) => !isPart && records?.some(isLost))?.name;
}

/** Does what identify, ls, extract, decode, validate and repair do. Returns what was not allowed, if anything. */
export function examine(subject: Subject, intact: Contents, withSalvage: boolean): string | undefined {
  const { name, options } = subject;
  const medium = unlessRefused(() => platter.openImage(subject.bytes, name));
  if (medium === undefined) return undefined;
  const bytes = medium.file.read(0, medium.file.size);
  platter.identify(medium);
  const findings = platter.validate(medium, options);
  const astray = findings.find(
    ({ offset, message }) =>
      !Number.isInteger(offset) || offset < 0 || offset > bytes.length || /undefined|NaN|^$/.test(message),
  );
  if (astray !== undefined) return `a finding has no proper place or message: ${JSON.stringify(astray)}`;
  const contents = unlessRefused(() => readAll(platter.openVolumes(medium, options)));
  if (withSalvage) unlessRefused(() => readAll(platter.salvageVolumes(medium)));
  if (!equalBytes(platter.encodeImage([...platter.decodeImage(medium, options)].join("")), bytes))
    return "the dump does not encode back";
  const loss =
    findings.length === 0 ? (contents === undefined ? "it cannot be opened" : silentLoss(intact, contents)) : undefined;
  if (loss !== undefined) return `${loss}, with no finding`;
  const victim = lostByRepair(subject, contents ?? [], intact);
  return victim && `repair dropped a record of ${victim}`;
}
