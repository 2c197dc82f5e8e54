// What `ls` knows of each file beyond its directory entry.
import { InputError } from "../../codecs/errors.ts";
import { isoDateOf } from "../access/file-date.ts";
import type { FileEntry, VolumeSet } from "../access/system.ts";
import { hasErrors } from "../media/findings.ts";
import { objectWith } from "../media/options.ts";
import { settingsFor } from "./detect.ts";
import type { Volumes } from "./volumes.ts";

export interface ListedFile extends FileEntry {
  /** The bytes of the records in use, where `bytes` is the room that the file takes. */
  readonly size?: number;
  /** The bytes of the longest of them. It serves where `recordLength` is 0, since the volume states none. */
  readonly longest?: number;
  /** When it was made: `1983-06-15`, with a time if the volume has one. */
  readonly date?: string;
}

export interface Listing {
  /** Each has `records`, unless it cannot be read at all. */
  readonly files: readonly ListedFile[];
  readonly deletedFiles: readonly ListedFile[];
  readonly warnings: readonly string[];
}

interface Measure {
  readonly records?: number;
  readonly size?: number;
  readonly longest?: number;
  readonly isSure: boolean;
}

function measured(set: VolumeSet, file: FileEntry): Measure {
  let [records, size, longest, isSure] = [0, 0, 0, true];
  try {
    for (const { count, length, doubt } of set.records(file, { isStreamed: true })) {
      records += count;
      size += count * length;
      longest = Math.max(longest, length);
      isSure &&= doubt === undefined;
    }
  } catch (error) {
    if (error instanceof InputError) return { isSure: false };
    throw error;
  }
  return { records, size, longest, isSure: isSure && records === (file.records ?? records) };
}

/** The same files again, so that what reading them meets does not join the findings of the directory. */
function reopened({ owner, media, options, set, isSalvaged }: Volumes): VolumeSet {
  return owner === undefined || isSalvaged ? set : owner.open(media, settingsFor(owner, options));
}

/** The files of some volumes with their records counted, which takes reading them. It is `platter ls`. */
export function listFiles(volumes: Volumes): Listing {
  objectWith("what openVolumes gives", "summaries", "files")("the volumes of listFiles", volumes);
  const set = reopened(volumes);
  const measures = set.files.map((file) => measured(set, file));
  const faulty = new Set(set.findings.list().flatMap(({ severity, file }) => (severity === "note" ? [] : [file])));
  const unsure = set.files.filter(({ name }, at) => !measures[at].isSure || faulty.has(name)).map(({ name }) => name);
  return {
    files: volumes.files.map((file, at) => {
      const { records, size, longest } = measures[at];
      return { ...file, records: file.records ?? records, size, longest, date: isoDateOf(file) };
    }),
    deletedFiles: volumes.deletedFiles.map((file) => ({ ...file, date: isoDateOf(file) })),
    warnings:
      unsure.length === 0 || volumes.isSalvaged || hasErrors(volumes.findingsMet)
        ? []
        : [`the counts of ${unsure.join(", ")} may be wrong, since reading meets a fault; platter validate says why`],
  };
}
