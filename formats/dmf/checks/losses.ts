import { firstFew, plural } from "../../../codecs/wording.ts";
import { rules } from "../rules.ts";
import type { Fault } from "../volume/faults.ts";
import type { Survey } from "../volume/survey.ts";
import { straysOf, type Strays } from "./lost-files.ts";
import { lostRecords } from "./lost-records.ts";

const MOST_LISTED = 10;

/** A fault that hides file labels, with the records of those files. */
export function withStrays(fault: Fault, { files, areAll }: Strays): Fault {
  const count = files.reduce((sum, { records }) => sum + records, 0);
  const names = files.map(({ name }) => name);
  const listed = firstFew(names, MOST_LISTED, ", and more");
  const found = files.length === 0 ? "" : `; repair puts back ${plural(files.length, "file")} (${listed})`;
  const message = `${fault.message}${found}${areAll ? "" : "; whole files may be gone"}`;
  return { ...fault, message, lost: areAll ? (count > 0 ? { count } : undefined) : {} };
}

/** The fault that answers for files that are out of reach: the first in a directory or the list of pools. */
export function directoryFault({ tracer, faults }: Survey): Fault | undefined {
  const fault = tracer.chains.find(({ kind, fault }) => (kind === "pool" || kind === "file") && fault)?.fault;
  // One that follows from a bad volume label is reported as that.
  return fault === undefined || faults.includes(fault) ? fault : faults.find(({ rule }) => rule === rules.volumeLabel);
}

/** A survey's faults, each with the records that it costs. */
export function costedFaults(survey: Survey): Fault[] {
  const hiding = directoryFault(survey);
  const victims = new Map(survey.files.map((file) => [file.name, file]));
  return survey.faults.map((fault) => {
    if (fault === hiding) return withStrays(fault, straysOf(survey));
    const file = victims.get(fault.file ?? "");
    const isCostly = file !== undefined && (fault === file.data.fault || fault.rule === rules.partRecord);
    return isCostly ? { ...fault, lost: lostRecords(survey, file) } : fault;
  });
}
