import { createHash } from "node:crypto";
import * as platter from "../../formats/index.ts";
import type { Subject } from "./subjects.ts";

/** The result of a step, or undefined if it was refused in the proper way. Any other error is a crash, and passes on. */
export function unlessRefused<Result>(step: () => Result) {
  try {
    return step();
  } catch (error) {
    if (error instanceof platter.PlatterError) return undefined;
    throw error;
  }
}

export const FILL = "fill ";
const digestOf = (record: Uint8Array) =>
  (record.every((byte) => byte === record[0]) ? FILL : "") + createHash("md5").update(record).digest("base64");

export const warns = (findings: readonly platter.Finding[]) => findings.some(({ severity }) => severity !== "note");

export interface FileContents {
  name: string;
  isPart: boolean;
  /** Undefined if reading it is refused. */
  records?: { number: number; length: number; digest: string }[];
  /** The record numbers in the order of each index. */
  orders: (number[] | undefined)[];
  /** Whether `extract` of this file warns or fails. */
  isSaid: boolean;
}

/** What `extract` gives of each file, and whether it has anything to say. */
export function readAll(volumes: platter.Volumes): FileContents[] {
  const isAnyWarned = warns(volumes.findingsMet);
  const files = volumes.files.map((file) => {
    const read = (selection?: platter.Selection) => [...volumes.records(file, selection)];
    return {
      name: file.name,
      isPart: file.partOf !== undefined,
      records: unlessRefused(() =>
        read().map(({ number, bytes }) => ({ number, length: bytes.length, digest: digestOf(bytes) })),
      ),
      orders: (file.indexes ?? []).map((_, index) =>
        unlessRefused(() => read({ index: index + 1 }).map(({ number }) => number)),
      ),
    };
  });
  for (const file of [...volumes.files, ...volumes.deletedFiles])
    unlessRefused(() => [...volumes.records(file, { deleted: true })]);
  const accounts = volumes.accounts(volumes.files.filter((_, index) => files[index].records !== undefined)).files;
  return files.map((file) => ({
    ...file,
    isSaid: isAnyWarned || accounts.find((account) => account.file === file.name)?.isComplete !== true,
  }));
}

export const volumesOf = ({ bytes, name, options }: Subject) =>
  platter.openVolumes(platter.openImage(bytes, name), options);

export const contentsOf = (subject: Subject) => readAll(volumesOf(subject));
