import { printable } from "../../../../codecs/json.ts";
import type { Lost, Rule } from "../../../media/findings.ts";
import { vtocRecord } from "../../layouts/vtoc-record.ts";
import { rules } from "../../rules.ts";
import {
  blockSectors,
  extentUnit,
  formatFault,
  GRANULE,
  hasStatusBytes,
  isOrganisation,
  MOST_EXTENTS,
  MOST_SECTIONS,
  SECTOR,
} from "../blocking.ts";
import { legalFormat, type Entry, type VtocField } from "../entries.ts";
import type { ExtentFile, Part } from "../extent-file.ts";
import { isWellFormed, MOST_S_INDEXES } from "../names.ts";
import { FREE, USED } from "../record-file.ts";
import { endOf, runText, type SectorRun } from "../sector-runs.ts";
import { statusText } from "../selection.ts";
import { isBlank, likelihood } from "../slots.ts";
import type { Volume } from "../volume.ts";

/** A rule that a field of a VTOC record breaks. */
export interface EntryFault {
  readonly rule: Rule;
  readonly entry: Entry;
  readonly field: VtocField;
  readonly message: string;
  readonly lost?: Lost;
}

const MOST_BAD_SPOTS = 18;

export function reportEntry(file: ExtentFile, volume: Volume, { rule, entry, field, message, lost }: EntryFault): void {
  volume.report(rule, entry.address + vtocRecord.offsets[field], `${printable(file.name)}: ${message}`, {
    file: file.listedName,
    lost,
  });
  if (rule.severity === "error") file.errors.add(rule);
  file.blamed.set(rule, (file.blamed.get(rule) ?? new Set<Entry>()).add(entry));
}

/** Why a span cannot be an extent on this volume, and which of its two numbers is to blame. */
export function outsideFault(
  volume: Volume,
  span: SectorRun,
): { field: "base" | "length"; reason: string } | undefined {
  if (span.length === 0) return { field: "length", reason: "has no sectors" };
  if (span.base < volume.reserved.length) {
    return { field: "base", reason: `starts at sector ${span.base}, inside the reserved area` };
  }
  if (endOf(span) <= volume.sectors) return undefined;
  const field = span.length > volume.sectors - volume.reserved.length ? "length" : "base";
  return { field, reason: `takes ${runText(span)}, but the volume ends with sector ${volume.sectors - 1}` };
}

/** An extent that lies outside the volume or off the granules. Its true place is unknown. */
export function placementFault(volume: Volume, entry: Entry): EntryFault | undefined {
  const fault = (rule: Rule, field: VtocField, reason: string): EntryFault => {
    return { rule, entry, field, message: `extent ${entry.extent} ${reason}` };
  };
  const outside = outsideFault(volume, entry);
  if (outside !== undefined) return fault(rules.extentOutside, outside.field, outside.reason);
  if (entry.base % GRANULE !== 0) {
    return fault(rules.extentMisaligned, "base", `starts at sector ${entry.base}, which is no multiple of ${GRANULE}`);
  }
  if (entry.length % GRANULE === 0) return undefined;
  return fault(rules.extentMisaligned, "length", `has ${entry.length} sectors, which is no multiple of ${GRANULE}`);
}

function formatFaultOf(file: ExtentFile, entry: Entry): EntryFault | undefined {
  const { organisation, recordLength, blocking } = entry;
  // The manual keeps a file's parameters in its first VTOC record, and does not promise them in the others.
  if (entry !== file.head && recordLength === 0 && blocking === 0) return undefined;
  if (!isOrganisation(organisation)) {
    return {
      rule: rules.organisation,
      entry,
      field: "organisation",
      message: `"${printable(organisation)}" is not an organisation`,
    };
  }
  const illegal = organisation === "B" ? undefined : formatFault({ organisation, recordLength, blocking });
  if (illegal !== undefined)
    return { rule: rules[illegal.field], entry, field: illegal.field, message: illegal.reason };
  const own = legalFormat(entry);
  const field = (["organisation", "recordLength", "blocking"] as const).find((name) => own?.[name] !== file[name]);
  if (field === undefined) return undefined;
  const message = `extent ${entry.extent} is ${organisation}, ${recordLength} bytes by ${blocking}, and others are ${file.organisation}, ${file.recordLength} by ${file.blocking}`;
  return { rule: rules.formatDiffers, entry, field, message };
}

export function wholeBlocksFault(file: ExtentFile, entry: Entry): EntryFault | undefined {
  if (file.doubt !== undefined || entry.length % extentUnit(file) === 0) return undefined;
  const message = `extent ${entry.extent} has ${entry.length} sectors, which is no multiple of its ${blockSectors(file)}-sector block`;
  return { rule: rules.extentMisaligned, entry, field: "length", message };
}

function sectionFault({ section, entries }: Part): EntryFault | undefined {
  const entry = entries.find((own) => own.section >= MOST_SECTIONS) ?? entries.find((own) => own.section !== section);
  if (entry === undefined) return undefined;
  const instead =
    entry.section >= MOST_SECTIONS
      ? `sections are numbered 0 to ${MOST_SECTIONS - 1}`
      : `the file has section ${section} on this volume`;
  const message = `extent ${entry.extent} is in section ${entry.section}, but ${instead}`;
  return { rule: rules.sectionNumbering, entry, field: "section", message };
}

/** Whether the numbers in some VTOC records show that there were more. */
export function lacksExtents({ entries }: Part): boolean {
  const numbers = new Set(entries.map(({ extent }) => extent));
  const count = entries.find(({ extent }) => extent === 0)?.extents ?? MOST_EXTENTS;
  return numbers.size === entries.length && numbers.size < count && [...numbers].every((number) => number < count);
}

function numberingFault({ organisation }: ExtentFile, { entries }: Part): EntryFault | undefined {
  const most = { L: 1, B: MOST_BAD_SPOTS }[organisation as string] ?? MOST_EXTENTS;
  const fault = (entry: Entry, message: string): EntryFault => ({
    rule: rules.extentNumbering,
    entry,
    field: "extent",
    message,
  });
  const wrong = entries.findIndex((entry, at) => entry.extent !== at);
  if (wrong >= 0) {
    const { extent } = entries[wrong];
    const last = entries[entries.length - 1];
    if (extent < wrong) return fault(entries[wrong], `two extents have the number ${extent}`);
    return fault(
      last.extent > entries.length ? last : entries[wrong],
      `there is an extent ${last.extent}, but no extent ${wrong}`,
    );
  }
  if (entries.length > most)
    return fault(entries[most], `it has ${entries.length} extents here; organisation ${organisation} allows ${most}`);
  const [first] = entries;
  if (first.extents === entries.length) return undefined;
  const message = `its first VTOC record counts ${first.extents} extents on this volume, but there are ${entries.length}`;
  return { rule: rules.extentCount, entry: first, field: "extents", message };
}

function indexCountFault({ head, organisation }: ExtentFile): EntryFault | undefined {
  const most = organisation === "S" ? MOST_S_INDEXES : 0;
  if (head.indexes <= most || legalFormat(head) === undefined) return undefined;
  const message = `it has ${head.indexes} S indexes, but organisation ${organisation} allows ${most}`;
  return { rule: rules.indexCount, entry: head, field: "indexes", message };
}

function nameFault(entry: Entry): EntryFault | undefined {
  if (isWellFormed(entry.name)) return undefined;
  const message = `the VTOC record of extent ${entry.extent} has "${printable(entry.name)}", which is not a file name`;
  return { rule: rules.fileName, entry, field: "name", message };
}

/** The system gives two organisations names of their own. A B-file's sectors are never read, so a wrong B hides records. */
function oddOrganisation({ name, organisation, head: entry, doubt }: ExtentFile): EntryFault | undefined {
  const isOdd = organisation === "B" ? name !== "BADSPOT" : /^I\$\p{L}/u.test(name) && organisation !== "I";
  if (!isOdd || doubt !== undefined || !isWellFormed(name)) return undefined;
  const why = organisation === "B" ? "which is for BADSPOT, so its sectors are not read" : "but the name of an I-file";
  return {
    rule: rules.organisationOdd,
    entry,
    field: "organisation",
    message: `it has organisation ${organisation}, ${why}`,
  };
}

function statusFault(entry: Entry): EntryFault | undefined {
  if (entry.status === USED) return undefined;
  const message = `the VTOC record of extent ${entry.extent} is taken as used, though ${statusText(entry.status)}`;
  return { rule: rules.vtocStatus, entry, field: "status", message };
}

/** Checks each VTOC record of a file, and how they fit together. */
export function checkEntries(file: ExtentFile): void {
  for (const part of file.parts) {
    const faults = part.entries.flatMap((entry) => [
      nameFault(entry),
      entry === file.head ? indexCountFault(file) : undefined,
      entry === file.head ? oddOrganisation(file) : undefined,
      statusFault(entry),
      formatFaultOf(file, entry),
      placementFault(part.volume, entry) ?? wholeBlocksFault(file, entry),
    ]);
    // What became of the other VTOC records has a finding of its own.
    const isFollowOn = part.volume.mayLackEntries && lacksExtents(part);
    if (isFollowOn) file.errors.add(rules.extentNumbering);
    for (const fault of [...faults, sectionFault(part), isFollowOn ? undefined : numberingFault(file, part)]) {
      if (fault !== undefined) reportEntry(file, part.volume, fault);
    }
  }
}

export function reportMisfit(file: ExtentFile): void {
  const message = `its sectors do not hold records of ${file.recordLength} bytes, ${file.blocking} to a block: the status bytes are not there`;
  file.doubt = "the file's record format does not fit its sectors";
  reportEntry(file, file.parts[0].volume, {
    rule: rules.formatMisfit,
    entry: file.head,
    field: "recordLength",
    message,
  });
}

/** Whether the last record has been written, as it must have been if the file goes on elsewhere. */
function isFull(file: ExtentFile): boolean {
  const { capacity, organisation, stride } = file;
  if (!hasStatusBytes(organisation) || file.damage(capacity) !== undefined) return true;
  return file.status(capacity) !== FREE || !isBlank(organisation, file.slot(capacity), 0, stride - 1);
}

/** Finds whether all of a file's sections are there, and whether its LRN lies inside them. */
export function checkSections(file: ExtentFile): void {
  const { head, parts, organisation, lrn } = file;
  const report = (rule: Rule, field: VtocField, message: string): void => {
    reportEntry(file, parts[0].volume, { rule, entry: head, field, message });
  };
  const absent = parts.findIndex((part, at) => part.section !== at);
  if (absent >= 0) {
    file.isComplete = false;
    const message = `section ${absent} is on a volume that was not given, so the records after it are numbered as if it were empty`;
    if (file.isSound) report(rules.sectionAbsent, "section", message);
    return;
  }
  const [end, unit] = hasStatusBytes(organisation)
    ? [file.capacity, "records"]
    : [(file.capacity * file.recordLength) / SECTOR, "sectors"];
  if (!file.isSound || lrn <= end || organisation === "B") return;
  // The capacity follows from the record format, so a wrong one must not be taken for a wrong LRN.
  if (likelihood(parts[0].volume.disk, file, head) < 0) return reportMisfit(file);
  const maySpan = organisation !== "L" && organisation !== "I" && parts.length < MOST_SECTIONS;
  if (maySpan && isFull(file)) {
    file.isComplete = false;
    report(
      rules.sectionAbsent,
      "lrn",
      `its LRN is ${lrn} and ${end} ${unit} are here, so it goes on on a volume that was not given`,
    );
  } else if (organisation !== "D" && organisation !== "I") {
    // In those two the LRN heads the free chain, which has rules of its own.
    report(rules.lrn, "lrn", `its LRN is ${lrn}, but it has room for only ${end} ${unit}`);
  }
}
